# Example values, all assumed by us because the paper gives none
scenario: illustrative
values: {beta: 0.5, sigma: 4, gamma: 0.1, rho: 0.5, mu: 0.02, p1: 0.01, p2: 0.005}
initial: {S: 0.49, E: 0, I: 0.01, R: 0.5}  # in units of the whole initial population
t_end: 40
