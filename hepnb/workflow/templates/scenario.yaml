# Example values; replace them with your paper's table
scenario: baseline
values:
  Lambda: 10
  beta: 0.0003
  gamma: 0.1
  mu: 0.01
initial: {S: 990, I: 10, R: 0}
t_end: 400
