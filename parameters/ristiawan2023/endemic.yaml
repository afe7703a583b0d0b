# Table 3 as printed (section 3.3, R₀ > 1)
# Assumed: the final time.
scenario: endemic
values:
  mu: 0.00625
  beta: 0.14
  delta: 0.2
  sigma: 0.1429
  alpha: 0.000044
  omega: 0.000011
  gamma: 0.005555
  rho: 0.03333
initial: {s: 0.5, e: 0.25, i: 0.25, r: 0}
t_end: 600
