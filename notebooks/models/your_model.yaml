# N. Chitnis, J. M. Hyman and J. M. Cushing, Bulletin of Mathematical Biology 70 (2008), 1272–1296
name: Malaria (Chitnis, Hyman and Cushing 2008)
equations:  # system (1)
  S_h: Λ_h + ψ_h*N_h + ρ_h*R_h - λ_h*S_h - f_h*S_h
  E_h: λ_h*S_h - ν_h*E_h - f_h*E_h
  I_h: ν_h*E_h - γ_h*I_h - f_h*I_h - δ_h*I_h
  R_h: γ_h*I_h - ρ_h*R_h - f_h*R_h
  S_v: ψ_v*N_v - λ_v*S_v - f_v*S_v
  E_v: λ_v*S_v - ν_v*E_v - f_v*E_v
  I_v: ν_v*E_v - f_v*I_v
definitions:
  N_h: S_h + E_h + I_h + R_h
  N_v: S_v + E_v + I_v
  f_h: μ_1h + μ_2h*N_h
  f_v: μ_1v + μ_2v*N_v
  λ_h: σ_v*σ_h*β_hv*I_v/(σ_v*N_v + σ_h*N_h)
  λ_v: σ_v*σ_h*(β_vh*I_h + β_tilde_vh*R_h)/(σ_v*N_v + σ_h*N_h)
infected: [E_h, I_h, R_h, E_v, I_v]
values: {  # Table 3, high transmission
  Λ_h: 0.033, ψ_h: 1.1e-4, ψ_v: 0.13, σ_v: 0.50, σ_h: 19, β_hv: 0.022,
  β_vh: 0.48, β_tilde_vh: 0.048, ν_h: 0.10, ν_v: 0.091, γ_h: 0.0035, δ_h: 9.0e-5,
  ρ_h: 5.5e-4, μ_1h: 1.6e-5, μ_2h: 3.0e-7, μ_1v: 0.033, μ_2v: 2.0e-5}
initial: {S_h: 500, E_h: 10, I_h: 30, R_h: 0, S_v: 4000, E_v: 100, I_v: 50}
t_end: 1200  # this run is Figure 3
printed:
  r0: 4.4  # §3.2
  disease_free: {S_v: (ψ_v - μ_1v)/μ_2v}  # eq. (4)
  stable: {disease_free: no, endemic: yes}  # §2 and §3.2
  elasticities: {  # the seven largest in Table 4
    σ_v: +0.80, β_hv: +0.50, ψ_v: -0.39, β_vh: +0.34, μ_2v: -0.30, γ_h: -0.30, ν_v: +0.29}
  cases:
    low transmission:  # the other column of Table 3, and §3.1
      values: {
        Λ_h: 0.041, ψ_h: 5.5e-5, σ_v: 0.33, σ_h: 4.3, β_vh: 0.24, β_tilde_vh: 0.024,
        ν_v: 0.083, δ_h: 1.8e-5, ρ_h: 2.7e-3, μ_1h: 8.8e-6, μ_2h: 2.0e-7, μ_2v: 4.0e-5}
      r0: 1.1
symbols:  # optional: labels for the sliders and figures
  t: {meaning: time, unit: day}
  S_h: {meaning: susceptible people}
  E_h: {meaning: exposed people}
  I_h: {meaning: infectious people}
  R_h: {meaning: immune carriers}
  S_v: {meaning: susceptible mosquitoes}
  E_v: {meaning: exposed mosquitoes}
  I_v: {meaning: infectious mosquitoes}
  σ_v: {meaning: biting rate of a mosquito, unit: 1/day, range: [0.05, 1]}
  γ_h: {meaning: recovery rate, unit: 1/day, range: [0.0014, 0.017]}
  β_hv: {meaning: chance that a bite infects a person, range: [0.001, 0.27]}
