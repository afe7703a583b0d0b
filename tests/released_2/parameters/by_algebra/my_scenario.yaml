# With γ at 0.2 instead of 0.1 and 5% of S moved to R every year from day 100, saved from the explorer
scenario: baseline
values:
  beta: 0.5
  sigma: 0.2
  gamma: 0.1
  mu: 4e-05
initial:
  endemic:
    S: 1000 - I
    E: 0
    I: 10
    R: 0
t_end: 1000.0
interventions:
- at: 100.0
  values:
    gamma: 0.2
- at: 100.0
  every: 365.0
  states:
    S: 19*S/20
    R: R + S/20
