# Table 4.2 (Figure 4.1)
# Assumed: the final time.
scenario: disease_free
values: {alpha: 0.07, ax: 0.01, ay: 0.02, beta: 0.0031, sigma: 0.02, mu: 0.09, omega: 0.01}
initial: {S: 50, I: 2, R: 2}
t_end: 100
