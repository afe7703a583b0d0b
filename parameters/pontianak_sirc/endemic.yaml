# Table 3, with assumed values for five parameters and the initial state (Figure 3)
# The assumed values are round numbers of ours. They are not fitted to the printed R₀.
scenario: endemic
values:
  Lambda: 0.06
  beta: 0.009
  mu: 0.0005
  gamma: 0.001
  omega: 0.003
  alpha: 0.002
  sigma: 0.02  # assumed
  tau: 0.01  # assumed
  delta: 0.02  # assumed
  zeta: 0.0001  # assumed
  N: 1000  # assumed
initial: {S: 900, I: 50, C: 10, R: 40}  # assumed
t_end: 150  # assumed: the text describes events up to month 125
