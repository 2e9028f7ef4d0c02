fill alias:
  system: q and p of 2
  code: |
    function step!(q, p, dt)
        ks = fill(zeros(length(q)), 2)
        ks[1] .= F(q)
        q .+= dt*p + dt^2/2*ks[1]
        ks[2] .= F(q)
        p .+= dt/2*(ks[1] + ks[2])
        nothing
    end
  refusal: [2, this fills an array with one array]
foreach:
  system: q and p of 2
  code: |
    function step!(q, p, dt)
        p .+= dt*F(q)
        foreach(i -> q[i] += dt*p[i], 1:3)
        nothing
    end
  refusal: [3, undeclared function 'foreach']
linear index:
  system: q and p of 2
  code: |
    function step!(q, p, dt)
        A = [0.1 0.2; 0.3 0.4]
        q .+= dt*A[2]*p
        nothing
    end
  refusal: [3, one subscript counts all entries of a matrix]
matrix functions:
  system: q and p of 2
  code: |
    function step!(q, p, dt)
        A = [0.0 1.0; -1.0 0.0]
        E = exp(dt*A)
        q .= E[1,1]*q + (E[1,2]-1)*p
        nothing
    end
  refusal: [3, 'in Julia, this is exp of a matrix']
matrix product:
  system: q and p of 2
  code: |
    function step!(q, p, dt)
        A = [0.0 1.0; -1.0 0.0]
        E = A*A
        q .+= dt*E[1,2]*p
        nothing
    end
  refusal: [3, this product of matrices]
sum dims:
  system: q and p of 2
  code: |
    function step!(q, p, dt)
        q .+= dt .* (p .- sum(p, dims=2))
    end
  refusal: [2, sum cannot be followed with these arguments]
randn svector:
  system: q and p of 6 with masses with noise
  code: |
    function step!(q::Vector{SVector{3,Float64}},p::Vector{SVector{3,Float64}},dt)
        f = F(q)
        for i in eachindex(q)
            p[i] += dt*(f[i] - gamma*p[i]) + sigma*sqrt(m[i]*dt)*randn(SVector{3,Float64})
            q[i] += dt*p[i]/m[i]
        end
    end
  order: 1
array 2 draw:
  system: q and p of 6 with masses with noise
  code: |
    function step!(q::Array{Float64,2},p::Array{Float64,2},dt)
        p .+= dt*(F(q) - gamma*p) .+ sigma*sqrt.(m*dt).*randn(size(p,1))
        q .+= dt*p./m
    end
  refusal: [2, this draws one number for all members]
bang last local force:
  system: q and p of 3
  code: |
    function step!(s,dt)
        s.q .+= dt .* s.p .+ dt^2/2 .* s.f
        g = F(s.q)
        s.p .+= dt/2 .* (s.f .+ g)
        f = g
    end
  carried: {f_i: F_i(q)}
  order: 0
bang last rebinding:
  system: q and p of 3
  code: |
    function step!(q,p,dt)
        q .+= dt/2 .* p
        p .+= dt .* F(q)
        q += dt/2 .* p
    end
  order: 0
linear index again:
  system: q and p of 3
  code: |
    function step!(q::Matrix{Float64},p::Matrix{Float64},dt)
        f = F(q)
        for i in 1:size(q,2)
            p[i] += dt*f[i]
            q[i] += dt*p[i]
        end
    end
  refusal: [5, one subscript counts all entries of a matrix]
sum of stages:
  system: y of 3
  code: |
    function step(y,h)
        b = [0.5,0.5]
        k1 = F(y)
        k2 = F(y+h*k1)
        k = [k1,k2]
        return y + h*sum(b[i]*k[i] for i in 1:2)
    end
  order: 2
svector one draw:
  system: q and p of 6 with masses with noise
  code: |
    function step!(q::Vector{SVector{3,Float64}},p::Vector{SVector{3,Float64}},dt)
        f = F(q)
        for i in eachindex(q)
            p[i] = p[i] .+ dt*(f[i] - gamma*p[i]) .+ sigma*sqrt(m[i]*dt)*randn()
            q[i] += dt*p[i]/m[i]
        end
    end
  refusal: [4, this draws one number for all members]
vector of vectors copy:
  system: q and p of 3
  code: |
    function step!(q::Vector{Vector{Float64}},p::Vector{Vector{Float64}},dt)
        q0 = copy(q)
        for i in eachindex(q)
            q[i] .+= dt*p[i]
        end
        p .+= dt*F((q0+q)/2)
    end
  refusal: [4, this changes an array in place that may be one array with another]
an integer beyond 64 bits:
  system: q and p of 2
  code: |
    function step!(q, p, dt)
        q .+= (10^19/1e19)*dt*p
    end
  refusal: [2, this integer is beyond the range of its type]
implicit struct:
  system: q and p of 3
  code: |
    function step(s, dt)
        p = s.p + dt*F(s.q)
        q = s.q + dt*p
        State(q, p)
    end
  order: 1
stages times weights:
  system: y of any
  code: |
    function step(y, dt)
        b = [0.5, 0.5]
        K = zeros(length(y), 2)
        K[:,1] = F(y)
        K[:,2] = F(y + dt*K[:,1])
        y + dt*(K*b)
    end
  order: 2
view:
  system: y of 3
  code: |
    function step!(y, dt)
        K = zeros(length(y), 2)
        f!(view(K,:,1), y)
        y .+= dt*K[:,1]
    end
  names: {'f!(du, u)': {du: F_i(u)}}
  order: 1
matrix one subscript:
  system: y of 3
  code: |
    function step(y, dt)
        n = length(y)
        K = zeros(2, n)
        K[1,:] = F(y)
        K[2,:] = F(y .+ dt*K[1])
        y .+ dt/2*(K[1,:] .+ K[2,:])
    end
  refusal: [5, one subscript counts all entries of a matrix]
randn dot rng:
  system: x of 3 with noise
  code: |
    function step!(rng,x,dt)
        z = randn.(rng)
        x .+= dt*F(x) .+ sigma*sqrt(dt)*z
    end
  refusal: [2, this draws one number for all members]
work array julia:
  system: q and p of 3
  code: |
    function step!(s, dt)
        s.q .+= dt*s.p + dt^2/2*s.f
        forces!(s.fnew, s.q)
        s.p .+= dt/2*(s.f+s.fnew)
        s.f = s.fnew
        return nothing
    end
  names: {'forces!(out, x)': {out: F_i(x)}}
  carried: {f_i: F_i(q)}
  refusal: [1, fnew and f are one array after the step]
