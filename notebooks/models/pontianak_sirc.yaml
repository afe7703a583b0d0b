# System (1) of the SIRC paper on hepatitis B and cirrhosis in Pontianak. N is a constant.
name: Hepatitis B and cirrhosis in Pontianak (SIRC)
equations:
  S: Lambda*N - beta/N*S*I - gamma*S - mu*S - zeta/N*S*C
  I: beta/N*S*I - alpha*I - omega*I - sigma*I - mu*I + zeta/N*S*C
  C: omega*I - tau*C - (mu + delta)*C
  R: tau*C + gamma*S + alpha*I - mu*R
definitions:  # our names for the total rates at which people leave I and C
  k: alpha + omega + sigma + mu
  h: tau + mu + delta
infected: [I, C]
new_infections:
  I: beta/N*S*I + zeta/N*S*C
symbols:
  t: {meaning: time, unit: month}
  S: {meaning: susceptible, unit: people, position: [0, 1]}
  I: {meaning: infected, unit: people, position: [1.5, 1]}
  C: {meaning: cirrhosis, unit: people, position: [3, 1]}
  R: {meaning: immune, unit: people, position: [1.5, 0]}
  beta: {meaning: contact rate, unit: 1/month, range: [0.00001, 0.02]}
  zeta: {meaning: assumed contact rate with cirrhosis, unit: 1/month, range: [0.000001, 0.1]}
  Lambda: {meaning: birth rate, unit: 1/month, range: [0.0001, 0.2]}
  gamma: {meaning: vaccination rate, unit: 1/month, range: [0, 0.05]}
  alpha: {meaning: recovery rate, unit: 1/month, range: [0.00001, 0.5]}
  omega: {meaning: rate of developing cirrhosis, unit: 1/month, range: [0.000001, 0.1]}
  sigma: {meaning: assumed death rate from infection, unit: 1/month, range: [0, 0.2]}
  tau: {meaning: assumed recovery rate from cirrhosis, unit: 1/month, range: [0, 0.2]}
  mu: {meaning: natural death rate, unit: 1/month, range: [0.0001, 0.1]}
  delta: {meaning: assumed death rate from cirrhosis, unit: 1/month, range: [0, 0.2]}
  N: {meaning: assumed fixed population size, unit: people, range: [100, 1000000]}
scenario: endemic
