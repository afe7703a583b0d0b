# The long formulas in the proof of Theorem 2 of the Pontianak paper, term for term as printed.
# A fraction that should exceed 1 is given as its numerator less its denominator.
a1: >-
  alpha + delta + gamma + 4*mu + omega + p - r + sigma + tau
a2: >-
  delta*alpha + alpha*gamma + 3*mu*alpha + p*alpha + tau*alpha + delta*gamma + 3*mu*delta
  + delta*omega + delta*p - delta*r + delta*sigma + 3*gamma*mu + gamma*omega - gamma*r
  + gamma*sigma + gamma*tau + 6*mu^2 + 3*mu*omega + 3*mu*p - 3*mu*r + 3*mu*sigma + 3*mu*tau
  + omega*p - omega*s + tau*omega + p*sigma + tau*p + q*r - tau*r + tau*sigma
a3: >-
  alpha*delta*gamma + 2*alpha*delta*mu + alpha*delta*p + 2*alpha*gamma*mu + alpha*gamma*tau
  + 3*mu^2*alpha + 2*alpha*mu*p + 2*alpha*mu*tau + alpha*p*tau + 2*delta*gamma*mu
  + delta*gamma*omega - delta*gamma*r + delta*gamma*sigma + 3*mu^2*delta + 2*delta*mu*omega
  + 2*delta*mu*p - 2*delta*mu*r + 2*delta*mu*sigma + delta*omega*p + delta*p*sigma + delta*q*r
  + 3*gamma*mu^2 + 2*gamma*mu*omega - 2*gamma*mu*r + 2*gamma*mu*sigma + 2*gamma*mu*tau
  - gamma*omega*s + gamma*omega*tau - gamma*r*tau + gamma*sigma*tau + 4*mu^3 + 3*mu^2*omega
  + 3*mu^2*p - 3*mu^2*r + 3*mu^2*sigma + 3*mu^2*tau + 2*mu*omega*p - 2*mu*omega*s + 2*mu*omega*tau
  + 2*mu*p*sigma + 2*mu*p*tau + 2*mu*q*r - 2*mu*r*tau + 2*mu*sigma*tau - 2*omega*p*s + omega*p*tau
  - omega*q*s + p*sigma*tau + q*r*tau
a4: >-
  alpha*delta*gamma*mu + alpha*delta*mu^2 + alpha*mu^2*p + alpha*mu^2*tau + alpha*mu*p*tau
  + delta*gamma*mu^2 + delta*gamma*mu*omega - delta*gamma*mu*r + delta*gamma*mu*sigma
  + delta*mu^2*omega + delta*mu^2*p - delta*mu^2*r + delta*mu^2*sigma + delta*mu*omega*p
  + delta*mu*p*sigma + delta*mu*q*r + gamma*mu^3 + gamma*mu^2*omega - gamma*mu^2*r
  + gamma*mu^2*sigma + gamma*mu^2*tau + gamma*mu^2*p*alpha - gamma*mu*omega*s + gamma*mu*omega*tau
  - gamma*mu*r*tau + gamma*mu*sigma*tau + mu^4 + mu^3*omega + mu^3*p - mu^3*r + mu^3*sigma
  + mu^3*tau + mu^3*tau*alpha + mu^2*omega*p - mu^2*omega*s + mu^2*omega*tau + mu^2*p*sigma
  + mu^2*p*tau + mu^2*q*r - mu^2*r*tau + mu^2*sigma*tau - 2*mu*omega*p*s + mu*omega*p*tau
  - mu*omega*q*s + mu*p*sigma*tau + mu*q*r*tau + alpha*delta*mu + alpha*gamma*mu
a1_second: >-
  alpha + delta + gamma + 4*mu + omega + p - q + sigma
a1_third: >-
  alpha + delta + gamma + 4*mu + omega + Lambda*(R0 - 1)/(R0*k) - beta*N*Lambda/R0 + sigma + tau
a1_fourth: >-
  (gamma*zeta*omega + gamma*beta*delta + gamma*beta*mu + gamma*beta*tau + gamma*R0*beta*delta
  + gamma*R0*beta*mu + gamma*R0*beta*tau + mu*R0*beta*delta + mu*R0*beta*mu + mu*R0*beta*tau
  + zeta*alpha*omega + zeta*delta*omega + 4*zeta*mu*omega + zeta*omega^2 + zeta*omega*sigma
  + zeta*omega*tau + beta*delta^2 + 4*beta*delta*mu + 2*beta*delta*tau + 3*beta*mu^2
  + 4*beta*mu*tau + beta*tau^2)/(zeta*omega + delta*beta + mu*beta + tau*beta)
a4_second: >-
  alpha*delta*gamma*mu + alpha*delta*mu^2 + alpha*delta*mu*p + alpha*gamma*mu^2
  + alpha*gamma*mu*tau + alpha*mu^3 + 2*mu^2*p + alpha*mu^2*tau + alpha*mu*p*tau
  + delta*gamma*mu^2 + delta*gamma*mu*omega - delta*gamma*mu*q + delta*gamma*mu*q
  + delta*gamma*mu*sigma + delta + delta*mu^2*omega + delta*p - delta*mu^2*q + delta*mu^2*sigma
  + delta*mu*omega*p + delta*mu*p*sigma + delta*mu*q*r + gamma*mu^3 + gamma*mu^2*omega
  - gamma*mu^2*q + gamma*mu^2*sigma + gamma*mu^2*tau + gamma*mu*omega*tau - gamma*mu*q*tau
  + gamma*mu*sigma*tau + mu^4 + mu^3*omega + mu^3*p - mu^3*q + mu^3*tau + mu^2*omega*p
  + mu^2*p*sigma + mu^2*p*tau + mu^2*q*r - mu^2*q*tau + mu^2*sigma*tau + mu*omega*p*tau
  + mu*p*sigma*tau + mu*q*r*tau
a4_fraction: >-
  alpha*delta*gamma + alpha*delta*mu + alpha*mu*p + alpha*mu*tau + alpha*p*tau + gamma*delta*mu
  + omega*gamma*delta + sigma*gamma*delta + delta*mu*omega + delta*mu*p + delta*mu*sigma
  + omega*p*delta + sigma*p*delta + q*r*delta + gamma*mu^2 + omega*gamma*mu + gamma*mu*sigma
  + gamma*mu*tau + gamma*mu*p*alpha + omega*gamma*tau + sigma*gamma*tau + mu^3 + omega*mu^2
  + p*mu^2 + mu^2*sigma + tau*mu^2 + mu^2*tau*alpha + omega*p*mu + mu*omega*tau + mu*p*sigma
  + p*tau*mu + mu*q*r + mu*sigma*tau + omega*p*tau + sigma*p*tau + q*r*tau + alpha*delta
  + alpha*gamma - (gamma*r*delta + delta*mu*r + gamma*mu*r + gamma*omega*s + gamma*r*tau + mu^2*r
  + mu*omega*s + mu*r*tau + 2*omega*p*s + omega*q*s)
m1: >-
  alpha*delta*gamma + 2*alpha*delta*mu + alpha*delta*p + 2*alpha*gamma*mu + alpha*gamma*tau
  + 3*alpha*mu^2 + 2*alpha*mu*p + 2*alpha*mu*tau + alpha*p*tau + 2*delta*gamma*mu
  + delta*gamma*omega
m2: >-
  alpha + delta + gamma + 4*mu + omega + p + sigma
m3: >-
  alpha*delta + alpha*gamma + 3*alpha*mu + alpha*p + alpha*tau + delta*gamma + 3*delta*mu
  + delta*omega + delta*p + delta*sigma + 3*gamma*mu + gamma*omega + gamma*sigma + gamma*tau
  + 6*mu^2 + 3*mu*omega + 3*mu*sigma + 3*mu*tau + omega*p + omega*tau + p*q + p*tau + q*tau
  + sigma*tau
m4: >-
  alpha*delta*gamma*mu + alpha*delta*mu^2 + alpha*delta*mu*p + alpha*gamma*mu^2
  + alpha*gamma*mu*tau + alpha*mu^3 + alpha*mu^2*p + alpha*mu^2*tau + alpha*mu*p*tau
  + delta*gamma*mu^2 + delta*gamma*mu*omega + delta*gamma*mu*sigma + delta*mu^3 + delta*mu^2*omega
  + delta*mu^2*p + delta*mu^2*sigma + delta*mu*omega*p + delta*mu*p*sigma + gamma*mu^3
  + gamma*mu^2*omega + gamma*mu^2*sigma + gamma*mu^2*tau + gamma*mu*omega*tau + gamma*mu*sigma*tau
  + mu^4 + mu^3*omega + mu^3*p + mu^3*sigma + mu^3*tau + mu^2*omega*p + mu^2*omega*tau
  + mu^2*p*sigma + mu^2*p*tau + mu^2*tau*sigma + mu*omega*p*tau + mu*p*sigma*tau
n1: >-
  q
n2: >-
  delta*q + gamma*q + 3*mu*p + 3*mu*q + q*tau
n3: >-
  delta*gamma*q + 2*gamma*mu*q + gamma*q*tau + 3*mu^2*q + 2*mu*q*tau
n4: >-
  delta*gamma*mu*q + delta*mu^2*q + gamma*mu^2*q + gamma*mu*q*tau + mu^3*q + mu^2*q*tau
last_fraction: >-
  m1^2*n4 + m1*m2*m3 + 2*m1*m4*n1 + m1*n2*n3 + m2*n1*n3 + m3*n1*n2 + n1^2*n4 + 2*m3*n3 - (m1^2*m4
  + m1*m3*n3 + m1*m3*n2 + 2*m1*n1*n4 + m1*m3*n1 + m4*n1^2 + n1*n2*n3 + m3^2 + n3^2)
