# A model of six states with every kind of matrix and theorem. It is ours, and all its results are right.
equations:
  S: Lambda - beta*S*(I + theta*A) - mu*S
  E: beta*S*(I + theta*A) - k1*E
  A: p*sigma*E - k2*A
  I: (1 - p)*sigma*E - k3*I
  H: eta*I - k4*H
  R: gamma*A + rho*I + tau*H - mu*R
definitions: {k1: sigma + mu, k2: gamma + mu, k3: rho + eta + mu, k4: tau + delta + mu, N: S + E + A + I + H + R}
infected: [E, A, I]
printed:
  F: [[0, theta*beta*S0, beta*S0], [0, 0, 0], [0, 0, 0]]
  V: [[k1, 0, 0], [-p*sigma, k2, 0], [-(1 - p)*sigma, 0, k3]]
  jacobian:
    general:
      - [-beta*(I + theta*A) - mu, 0, -beta*theta*S, -beta*S, 0, 0]
      - [beta*(I + theta*A), -k1, beta*theta*S, beta*S, 0, 0]
      - [0, p*sigma, -k2, 0, 0, 0]
      - [0, (1 - p)*sigma, 0, -k3, 0, 0]
      - [0, 0, 0, eta, -k4, 0]
      - [0, 0, gamma, rho, tau, -mu]
  characteristic:
    disease_free:
      - k1 + k2 + k3
      - k1*k2 + k1*k3 + k2*k3 - beta*S0*sigma*(p*theta + 1 - p)
      - k1*k2*k3*(1 - R0)
  invariant: N <= Lambda/mu
  exists: {endemic: R0 > 1}
  stable: {disease_free: R0 < 1, endemic: R0 > 1}
  bifurcation: forward
  lyapunov:
    disease_free:
      function: E + beta*S0*(theta*A/k2 + I/k3)
      derivative: beta*(S - S0)*(I + theta*A) + k1*(R0 - 1)*E
      if: R0 < 1
    endemic:
      function: >-
        S - S^* * log(S) + E - E^* * log(E)
        + beta*S^* * (theta*(A - A^* * log(A))/k2 + (I - I^* * log(I))/k3)
      if: R0 > 1
