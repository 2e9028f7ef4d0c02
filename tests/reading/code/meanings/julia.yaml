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
a block under one dot:
  code: |
    function step(q, p, dt)
        old = q
        @. begin
            q = q + dt*p
        end
        p = p + dt*F(old)
        return q, p
    end
  lines: drift kick
float gives its array back:
  code: |
    function step!(q, p, dt)
        old = float(q)
        q .+= dt*p
        p .+= dt*F(old)
        nothing
    end
  lines: drift kick
the value of a last copyto is no result:
  code: |
    function step!(q, p, qold, dt)
        tmp = copy(q)
        q .+= dt .* p
        copyto!(qold, tmp)
    end
  lines: drift
let makes new variables:
  code: |
    function step!(q, p, dt)
        c = 1.0
        let c
            c = 0.25
        end
        q .+= c*dt*p
    end
  lines: drift
a table in reverse:
  code: |
    function step!(q, p, dt)
        c = (0.0, 1.0)
        for (a, b) in zip(c[end:-1:1], c)
            q .+= dt*a*p
            p .+= dt*b*F(q)
        end
    end
  lines: drift kick
a space before a minus sign in a row:
  code: |
    function step!(q, p, dt)
        c = [1.0 -0.5]
        A = [0 0 0; 1/2 0 0; 1/2 -1 2]
        q .+= (1/2)dt*c[1]*A[3, 3]*p
    end
  lines: drift
an assignment that is shown:
  code: |
    function step(q::Vector{T}, p::Vector{T}, dt::T) where T
        @show q = q + T(1)*dt*p
        return q, p
    end
  lines: drift
a rounded number of substeps:
  code: |
    function step!(q, p, dt)
        for k in 1:round(Int, 2.2)
            q .+= dt/2*p
        end
    end
  lines: drift
all entries of a matrix by one subscript:
  code: |
    function step!(q::Matrix{Float64}, p::Matrix{Float64}, dt)
        for i in eachindex(q)
            q[i] += dt*p[i]
        end
    end
  lines: drift
an update with an operator that is not followed:
  language: julia
  code: q .&= p
  refusal: [1, cannot be read]
a parameter that is no name:
  code: |
    function step((q, p), dt)
        return q + dt*p, p
    end
  refusal: [1, give it a name]
