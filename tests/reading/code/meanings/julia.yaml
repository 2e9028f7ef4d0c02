a number before a name:
  system: scalar
  code: |
    function step(x, v, dt)
        return x + 2dt^2*v + 1/2dt*dt^2 - (dt + dt)^2 + 2^3^0*(dt), v
    end
  lines: [x: x + 2*dt^2*v + dt/2 - 4*dt^2 + 2*dt]
a minus before parentheses:
  system: scalar
  code: step(x, v, dt) = (-(dt)^2 + x, v)
  language: julia
  lines: [x: x - dt^2]
an update without a dot rebinds:
  code: |
    function step(q, p, dt)
        old = q
        q += dt*p
        return q, p + dt*F(old)
    end
  lines: euler
with a dot it is in place:
  code: |
    function step!(q, p, dt)
        old = q
        q .+= dt .* p
        p .+= dt .* F(old)
    end
  lines: drift kick
a slice is a copy:
  code: |
    function step!(q, p, dt)
        old = q[:]
        @. q += dt*p
        p .+= dt*F(old)
        nothing
    end
  lines: euler
and a view is not:
  code: |
    function step!(q, p, dt)
        old = @view q[1:end]
        @. q += dt*p
        p .+= dt*F(old)
        nothing
    end
  lines: drift kick
a rebinding is not seen by the caller:
  code: |
    function step!(q, p, dt)
        q .+= dt*p
        p += dt*F(q)
        return nothing
    end
  refusal: [4, stays inside this function]
the variables of a loop are its own:
  system: scalar
  code: |
    function step(x, v, dt)
        k = 1
        for k in 1:3
            x += dt/3*v
        end
        return x, k*v
    end
  lines: scalar drift
fields:
  code: |
    function step!(s::System, dt)
        (; q, p) = s
        for i in eachindex(q)
            q[i] += dt*p[i]
        end
    end
  lines: drift
a product of arrays needs its dot:
  code: |
    function step!(q, p, dt)
        q .+= dt*(p*p)
    end
  refusal: [2, write it with a dot]
two languages disagree:
  code: s.q[1] += dt*s.p[1]
  refusal: [1, "`language: python`"]
