equations:
  S: Lambda - beta*S*I - mu*S
  E1: beta*S*I - (k + mu)*E1
  E2: k*E1 - (k + mu)*E2
  E3: k*E2 - (k + mu)*E3
  E4: k*E3 - (k + mu)*E4
  E5: k*E4 - (k + mu)*E5
  E6: k*E5 - (k + mu)*E6
  E7: k*E6 - (k + mu)*E7
  E8: k*E7 - (k + mu)*E8
  E9: k*E8 - (k + mu)*E9
  E10: k*E9 - (k + mu)*E10
  E11: k*E10 - (k + mu)*E11
  I: k*E11 - (gamma + mu)*I
infected: [E1, E2, E3, E4, E5, E6, E7, E8, E9, E10, E11, I]
values: {Lambda: 10, beta: 0.0003, k: 1, gamma: 0.1, mu: 0.01}
initial: {S: 990, E1: 0, E2: 0, E3: 0, E4: 0, E5: 0, E6: 0, E7: 0, E8: 0, E9: 0, E10: 0, E11: 0, I: 10}
t_end: 100
printed: {r0: 2.4445, stable: {disease_free: no}}
