# Table 4.4, from (70, 5, 4) (section 4.3, Figures 4.3 and 4.4)
# Assumed: the final time.
scenario: endemic
values: {alpha: 0.07, ax: 0.01, ay: 0.02, beta: 0.85, sigma: 0.02, mu: 0.07, omega: 0.01}
initial: {S: 70, I: 5, R: 4}
t_end: 100
