# System (5) of Side (2015), as reconstructed from its prose. Our copy lost every Greek letter,
# so those here are our choice. The paper gives no values and no unit of time.
# This is the first of two readings: the lost letter in the flow from S to E is a constant, beta.
# The second is variants/side2015_force_of_infection.yaml.
name: SEIR with vaccination and migration, read with a constant rate of infection (Side 2015)
equations:
  S: (1 - rho)*mu*N*S + p1*S - (beta + p2 + mu)*S
  E: beta*S + p1*E - (sigma + p2 + mu)*E
  I: sigma*E + p1*I - (gamma + p2 + mu)*I
  R: rho*mu*N*S + gamma*I + p1*R - (p2 + mu)*R
definitions:
  N: S + E + I + R
infected: [E, I]
symbols:
  t: {meaning: time, unit: year}
  S: {meaning: susceptible, position: [0, 0]}
  E: {meaning: showing symptoms, position: [1.1, 0]}
  I: {meaning: infected, position: [2.2, 0]}
  R: {meaning: recovered or vaccinated, position: [3.3, 0]}
  beta: {meaning: transmission rate, unit: 1/year, range: [0, 1]}
  sigma: {meaning: rate of moving from exposed to infected, unit: 1/year, range: [0, 10]}
  gamma: {meaning: recovery rate, unit: 1/year, range: [0, 1]}
  rho: {meaning: share of newborns vaccinated, range: [0, 1]}
  mu: {meaning: birth and death rate, unit: 1/year, range: [0, 0.1]}
  p1: {meaning: immigration rate, unit: 1/year, range: [0, 0.1]}
  p2: {meaning: emigration rate, unit: 1/year, range: [0, 0.1]}
scenario: illustrative
