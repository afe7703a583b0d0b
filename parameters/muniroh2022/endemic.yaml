# Table 1 as printed, from N₁ (section 3.4.2, Figure 3)
# We assume the final time. We also assume R(0) = 0, because the paper's system (2) has no R.
scenario: endemic
values:
  b: 0.6
  mu: 0.08
  omega: 0.44
  eta: 0.11
  beta: 0.16
  alpha1: 0.16
  alpha2: 0.00693
  sigma: 0.36
  gamma1: 0.11059
  gamma2: 0.025
  q: 0.5155
  delta: 0.096
  mu0: 0.005
  mu1: 0.006
  gamma3: 0.003
initial: {S: 30, E: 15, I: 15, C: 5, L_C: 2, R: 0}
t_end: 150
