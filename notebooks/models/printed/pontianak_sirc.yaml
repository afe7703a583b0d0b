# What the Pontianak paper prints, term for term. It writes out two sums, which are shortened here
# to k = alpha + omega + sigma + mu and h = tau + mu + delta. In a Jacobian, S1 is short for
# Lambda*N/(gamma + mu). Matrices and points have the paper's order of states: S, I, R, C.
claims:
  E1:
    where: §3.2
    statement: $E_1$
    formula: Lambda*N/(gamma + mu), 0, gamma*Lambda*N/((gamma + mu)*mu), 0
  N:
    where: §3.1
    statement: $N$ is the total population
    note: The paper's analysis is valid if $N$ is a fixed parameter, so we read it in that way.
    cause: The paper calls one constant the total population, but the total population changes

  # Section 3.3
  E2 is an equilibrium:
    where: §3.3
    statement: The printed $E_2$ is an equilibrium
    note: >-
      If $N$ is held fixed, an endemic point does exist if and only if $R_0 > 1$. We derive it in section 3.3.
    cause: &endemic >-
      The printed endemic equilibrium does not satisfy the equations, but a correct one exists
    decisive: yes
  S2:
    where: §3.3
    statement: $S_2$
    formula: k*N/beta
    cause: *endemic
  I2:
    where: §3.3
    statement: $I_2$
    formula: >-
      N*(Lambda*beta - alpha*gamma - alpha*mu - gamma*mu - gamma*omega - gamma*sigma - mu^2
      - mu*omega - mu*sigma)/(beta*k)
    cause: *endemic
  C2:
    where: §3.3
    statement: $C_2$
    formula: >-
      N*omega*(Lambda*beta - alpha*gamma - alpha*mu - gamma*mu - gamma*omega - gamma*sigma - mu^2
      - mu*omega - mu*sigma)/(beta*(alpha*delta + alpha*mu + delta*mu + delta*omega + delta*sigma
      + mu^2 + mu*omega + mu*sigma + mu*tau + omega*tau + sigma*tau))
    cause: *endemic
  R2:
    where: §3.3
    statement: $R_2$
    formula: >-
      gamma*N*k/(beta*mu) + N*alpha*omega*(Lambda*beta - alpha*gamma - alpha*mu - gamma*mu
      - gamma*omega - gamma*sigma - mu^2 - mu*omega - mu*sigma)/(beta*mu*(alpha*delta + alpha*mu
      + delta*mu + delta*omega + delta*sigma + mu^2 + mu*omega + mu*sigma + mu*tau + omega*tau
      + sigma*tau))
    cause: *endemic

  # Section 3.4
  C':
    id: 3-4-the-function-differentiated-for-partial-c-prime-partial-i
    where: §3.4
    statement: The formula for $C'$ that the paper differentiates with respect to $I$
    formula: omega*I - (mu + delta)*C
    corrected: omega*I - tau*C - (mu + delta)*C
    note: The term $-\tau C$ is missing. It does not contain $I$, so the derivative is not affected.
    cause: One term is missing inside a derivative, which does not change the result
  J(I, C):
    where: §3.4
    statement: $J_{(I,C)}$
    formula: beta/N*S - k, zeta/N*S; omega, -h
  J(I, C) at E1:
    where: §3.4
    statement: $J_{(I,C)}$ at $E_1$
    formula: beta/N*S1 - k, zeta/N*S1; omega, -h
  F:
    where: §3.4
    statement: $F$
    formula: beta*Lambda/(gamma + mu), zeta*Lambda/(gamma + mu); 0, 0
  V:
    where: §3.4
    statement: $V$
    formula: k, 0; -omega, h
  inverse of V:
    where: §3.4
    statement: $V^{-1}$
    formula: >-
      -h*(gamma + mu)/(k*h), -zeta*Lambda/(k*h); -omega*(gamma + mu)/(k*h), -k*(gamma + mu)/(k*h)
    cause: &steps >-
      An inverse matrix and an eigenvalue are wrong, but the reproduction number that is derived
      after them is right
  next generation matrix:
    where: §3.4
    statement: $FV^{-1}$
    formula: >-
      beta*Lambda/(gamma + mu) * h*(gamma + mu)/(k*h*(gamma + mu))
      + zeta*Lambda/(gamma + mu) * omega*(gamma + mu)/(k*h*(gamma + mu)), 0; 0, 0
    corrected: >-
      beta*Lambda/(gamma + mu) * h*(gamma + mu)/(k*h*(gamma + mu))
      + zeta*Lambda/(gamma + mu) * omega*(gamma + mu)/(k*h*(gamma + mu)),
      zeta*Lambda/((gamma + mu)*h); 0, 0
    note: The matrix is triangular with or without this entry, so its eigenvalues are not affected.
    cause: >-
      One entry of the next generation matrix is missing, which does not change the reproduction
      number
  first entry:  # R0 is short for the first entry of the matrix above
    where: §3.4
    statement: The first entry of $\lambda I - FV^{-1}$
    formula: lambda + R0
    corrected: lambda - R0
    note: The paper's next line has the correct minus sign.
    cause: In the calculation of the reproduction number, a plus sign should be a minus sign
  characteristic equation:
    where: §3.4
    statement: The characteristic equation of $FV^{-1}$
    formula: >-
      (k*h*(gamma + mu)*lambda - Lambda*(zeta*omega + tau*beta + mu*beta + delta*beta)*lambda)
      /(k*h*(gamma + mu))
    corrected: >-
      (k*h*(gamma + mu)*lambda^2 - Lambda*(zeta*omega + tau*beta + mu*beta + delta*beta)*lambda)
      /(k*h*(gamma + mu))
    note: The first $\lambda$ should be $\lambda^2$.
    cause: In the calculation of the reproduction number, a square is missing
  other eigenvalue:
    where: §3.4
    statement: $\lambda_1$
    formula: -k*h*(gamma + mu)/(k*h*(gamma + mu))
    cause: *steps
  R0:
    where: §3.4
    statement: $R_0 = \lambda_2$
    formula: Lambda*(zeta*omega + tau*beta + mu*beta + delta*beta)/(k*h*(gamma + mu))

  # Section 3.5, Theorem 1
  eq. (11):
    statement: The Jacobian $J$
    formula: >-
      -beta*I/N - gamma - mu, -beta/N*S, 0, -zeta/N*S;
      beta*I/N + zeta/N*C, beta/N*S - k, 0, zeta/N*S;
      gamma, alpha, -mu, tau;
      0, omega, 0, -h
    cause: &jacobian >-
      One term is missing from the Jacobian matrix, and this error passes into the proof for the
      endemic equilibrium
  J(E1):
    where: Theorem 1
    statement: $J(E_1)$
    formula: >-
      -gamma - mu, -beta/N*S1, 0, -zeta/N*S1;
      0, beta/N*S1 - k, 0, zeta/N*S1;
      gamma, alpha, -mu, tau;
      0, omega, 0, -h
  second hypothesis:  # the left side of the inequality over its right side
    id: theorems-1-2-the-second-hypothesis-restates-the-first
    where: Theorems 1, 2
    statement: The second hypothesis says the same as the first
    formula: beta*Lambda*(zeta*omega/beta + h)/(k*h*(gamma + mu))
  first eigenvalue:
    where: Theorem 1
    statement: $\lambda_1$
    formula: -gamma - mu
  J1:
    id: theorem-1-the-block-j1
    where: Theorem 1
    statement: The remaining matrix $J_1$
    formula: beta/N*S1 - k, 0, zeta/N*S1; alpha, -mu, tau; omega, 0, -h
  trace:
    where: Theorem 1
    statement: The trace of $J_1$
    formula: beta*Lambda/(gamma + mu) - (alpha + omega + sigma + tau + delta + 3*mu)
  determinant:
    where: Theorem 1
    statement: The determinant of $J_1$
    formula: mu*(beta*Lambda/(gamma + mu) - k)*(-h)*(zeta*Lambda/(gamma + mu))*omega
    cause: &test >-
      The proof for the disease-free equilibrium uses a test that is valid only for a smaller
      matrix, but the theorem is true
  fraction below 1:
    where: Theorem 1
    statement: The fraction that must be below 1
    formula: mu*(beta*Lambda*h + zeta*Lambda*omega)/((gamma + mu)*h*k)
    corrected: (beta*Lambda*h + zeta*Lambda*omega)/((gamma + mu)*h*k)
    note: The factor $\mu$ should not be there. The paper's next line does not have it.
    cause: In the proof for the disease-free equilibrium, one fraction has an extra factor
  proof of Theorem 1:
    where: Theorem 1
    statement: 'The proof of Theorem 1: $\det J_1 > 0$ when $R_0 < 1$'
    found: >-
      When $R_0 < 1$, the determinant is negative. The test is not valid for a matrix of this size.
    note: The theorem itself is true, and we give another proof.
    cause: *test
  Theorem 1:
    id: theorem-1-if-r0-below-1-e1-is-locally-stable
    statement: >-
      The disease-free equilibrium is locally stable if the basic reproduction number is below one
    given: &fixed that the population size in the equations is held fixed
    found: >-
      In symbols, $E_1$ is locally stable if $R_0 < 1$ and $N$ is held fixed. The trace of $F - V$
      is then negative, and its determinant is positive.
    note: The paper's proof ends with an extra condition on the trace of $J_1$, which is not needed.
    conclusion: yes
  Abstract:
    statement: 'In the English abstract: $E_1$ is stable if $R_0 > 1$ too'
    given: *fixed
    found: >-
      The determinant of $F - V$ is then negative, so $E_1$ is a saddle point, which is unstable.
    note: >-
      This sentence repeats the sentence before it, which has $R_0 < 1$ and is right. The Indonesian
      abstract does not contain the repeated sentence.
    cause: The English abstract repeats one sentence with its inequality reversed

  # Section 3.5, Theorem 2
  p:
    where: Theorem 2
    statement: $p$
    formula: Lambda*(R0 - 1)/(R0*k)
    corrected: beta*Lambda*(R0 - 1)/(R0*k)
    note: The factor $\beta$ is missing from this definition, but the paper's matrix has it.
    cause: In the proof for the endemic equilibrium, one definition lacks the contact rate
  q:
    where: Theorem 2
    statement: $q$
    formula: zeta*Lambda*(R0 - 1)/(R0*k*h)
    corrected: omega*zeta*Lambda*(R0 - 1)/(R0*k*h)
    note: The factor $\omega$ is missing.
    cause: >-
      In the proof for the endemic equilibrium, one definition lacks the rate of developing
      cirrhosis
  r:
    where: Theorem 2
    statement: $r$
    formula: beta*Lambda/(R0*(gamma + mu))
  s:
    where: Theorem 2
    statement: $s$
    formula: zeta*Lambda/(R0*(gamma + mu))
  J(E2):  # without the -lambda on the diagonal
    where: Theorem 2
    statement: The entries of $J(E_2)$
    formula: >-
      -beta*Lambda*(R0 - 1)/(R0*k) - gamma - mu, -beta*Lambda/(R0*(gamma + mu)), 0,
      -zeta*Lambda/(R0*(gamma + mu));
      beta*Lambda*(R0 - 1)/(R0*k) + zeta*Lambda*(R0 - 1)/(R0*k*h),
      beta*N*Lambda/(R0*(gamma + mu)) - k, 0, zeta*N*Lambda/(R0*(gamma + mu));
      gamma, alpha, -mu, tau;
      0, omega, 0, -h
    note: >-
      The first entry has the error of (11). The second row also has two typos: a factor $\omega$ is
      missing, and two entries have an extra factor $N$.
    cause: *jacobian
  a1:
    where: Theorem 2
    statement: $a_1$
    formula: alpha + delta + gamma + 4*mu + omega + p - r + sigma + tau
    note: &inherited >-
      This coefficient is calculated correctly, but from a matrix that has the error of (11).
    cause: *jacobian
  a2:
    where: Theorem 2
    statement: $a_2$
    formula: >-
      delta*alpha + alpha*gamma + 3*mu*alpha + p*alpha + tau*alpha + delta*gamma + 3*mu*delta
      + delta*omega + delta*p - delta*r + delta*sigma + 3*gamma*mu + gamma*omega - gamma*r
      + gamma*sigma + gamma*tau + 6*mu^2 + 3*mu*omega + 3*mu*p - 3*mu*r + 3*mu*sigma + 3*mu*tau
      + omega*p - omega*s + tau*omega + p*sigma + tau*p + q*r - tau*r + tau*sigma
    note: *inherited
    cause: *jacobian
  a3:
    where: Theorem 2
    statement: $a_3$
    formula: >-
      alpha*delta*gamma + 2*alpha*delta*mu + alpha*delta*p + 2*alpha*gamma*mu + alpha*gamma*tau
      + 3*mu^2*alpha + 2*alpha*mu*p + 2*alpha*mu*tau + alpha*p*tau + 2*delta*gamma*mu
      + delta*gamma*omega - delta*gamma*r + delta*gamma*sigma + 3*mu^2*delta + 2*delta*mu*omega
      + 2*delta*mu*p - 2*delta*mu*r + 2*delta*mu*sigma + delta*omega*p + delta*p*sigma + delta*q*r
      + 3*gamma*mu^2 + 2*gamma*mu*omega - 2*gamma*mu*r + 2*gamma*mu*sigma + 2*gamma*mu*tau
      - gamma*omega*s + gamma*omega*tau - gamma*r*tau + gamma*sigma*tau + 4*mu^3 + 3*mu^2*omega
      + 3*mu^2*p - 3*mu^2*r + 3*mu^2*sigma + 3*mu^2*tau + 2*mu*omega*p - 2*mu*omega*s
      + 2*mu*omega*tau + 2*mu*p*sigma + 2*mu*p*tau + 2*mu*q*r - 2*mu*r*tau + 2*mu*sigma*tau
      - 2*omega*p*s + omega*p*tau - omega*q*s + p*sigma*tau + q*r*tau
    note: >-
      This coefficient has the error of (11). Its only new error is the sign of $\omega s(p + q)$,
      which also passes into $a_4$.
    cause: >-
      In the proof for the endemic equilibrium, one product has the wrong sign in two coefficients
  a4:
    where: Theorem 2
    statement: $a_4$
    formula: >-
      alpha*delta*gamma*mu + alpha*delta*mu^2 + alpha*mu^2*p + alpha*mu^2*tau + alpha*mu*p*tau
      + delta*gamma*mu^2 + delta*gamma*mu*omega - delta*gamma*mu*r + delta*gamma*mu*sigma
      + delta*mu^2*omega + delta*mu^2*p - delta*mu^2*r + delta*mu^2*sigma + delta*mu*omega*p
      + delta*mu*p*sigma + delta*mu*q*r + gamma*mu^3 + gamma*mu^2*omega - gamma*mu^2*r
      + gamma*mu^2*sigma + gamma*mu^2*tau + gamma*mu^2*p*alpha - gamma*mu*omega*s
      + gamma*mu*omega*tau - gamma*mu*r*tau + gamma*mu*sigma*tau + mu^4 + mu^3*omega + mu^3*p
      - mu^3*r + mu^3*sigma + mu^3*tau + mu^3*tau*alpha + mu^2*omega*p - mu^2*omega*s
      + mu^2*omega*tau + mu^2*p*sigma + mu^2*p*tau + mu^2*q*r - mu^2*r*tau + mu^2*sigma*tau
      - 2*mu*omega*p*s + mu*omega*p*tau - mu*omega*q*s + mu*p*sigma*tau + mu*q*r*tau
      + alpha*delta*mu + alpha*gamma*mu
    cause: &terms >-
      Terms are missing or changed in the long sums of the proof for the endemic equilibrium, but
      the theorem is true
  Routh-Hurwitz test:
    where: Theorem 2
    statement: The four conditions that the proof lists are enough for stability
    note: The list also needs $a_3 > 0$. The condition $a_1a_2 - a_0a_3 > 0$ could be used instead.
    cause: >-
      The proof for the endemic equilibrium omits one of the Routh–Hurwitz conditions for stability,
      but the theorem is true
  a1, second form:
    where: Theorem 2
    statement: $a_1$, second form
    formula: alpha + delta + gamma + 4*mu + omega + p - q + sigma
    note: This form has $q$ in place of $r$, and it lacks the term $\tau$.
    cause: *terms
  a1, third form:
    where: Theorem 2
    statement: $a_1$, third form
    formula: >-
      alpha + delta + gamma + 4*mu + omega + Lambda*(R0 - 1)/(R0*k) - beta*N*Lambda/R0 + sigma + tau
    note: >-
      In this form $r$ is written out in full. It has an extra factor $N$, and its denominator lacks
      the factor $\gamma + \mu$. The term $p$ lacks its factor $\beta$, as in its definition.
    cause: *terms
  R0 rearranged:
    id: theorem-2-r0-rearranged
    where: Theorem 2
    statement: The rearranged formula for $R_0$
    formula: k*h*(gamma + mu)*R0/Lambda
    corrected: k*h*(gamma + mu)*R0
    note: The left side is divided by $\Lambda$, but the right side is not.
    cause: >-
      When the formula for the reproduction number is rearranged, only one side is divided by the
      birth rate
  a1, fourth form:  # the sum that the paper divides by zeta*omega + delta*beta + mu*beta + tau*beta
    where: Theorem 2
    statement: $a_1$, fourth form
    formula: >-
      gamma*zeta*omega + gamma*beta*delta + gamma*beta*mu + gamma*beta*tau + gamma*(R0)*beta*delta
      + gamma*(R0)*beta*mu + gamma*(R0)*beta*tau + mu*(R0)*beta*delta + mu*(R0)*beta*mu
      + mu*(R0)*beta*tau + zeta*alpha*omega + zeta*delta*omega + 4*zeta*mu*omega + zeta*omega^2
      + zeta*omega*sigma + zeta*omega*tau + beta*delta^2 + 4*beta*delta*mu + 2*beta*delta*tau
      + 3*beta*mu^2 + 4*beta*mu*tau + beta*tau^2
    note: >-
      This form has the error of (11). It also has $(R_0)$ in place of $(R_0 - 1)$, but the $-1$ may
      be missing only from our copy.
    cause: *jacobian
  a4, second form:
    where: Theorem 2
    statement: $a_4$, second form
    formula: >-
      alpha*delta*gamma*mu + alpha*delta*mu^2 + alpha*delta*mu*p + alpha*gamma*mu^2
      + alpha*gamma*mu*tau + alpha*mu^3 + 2*mu^2*p + alpha*mu^2*tau + alpha*mu*p*tau
      + delta*gamma*mu^2 + delta*gamma*mu*omega - delta*gamma*mu*q + delta*gamma*mu*q
      + delta*gamma*mu*sigma + delta + delta*mu^2*omega + delta*p - delta*mu^2*q + delta*mu^2*sigma
      + delta*mu*omega*p + delta*mu*p*sigma + delta*mu*q*r + gamma*mu^3 + gamma*mu^2*omega
      - gamma*mu^2*q + gamma*mu^2*sigma + gamma*mu^2*tau + gamma*mu*omega*tau - gamma*mu*q*tau
      + gamma*mu*sigma*tau + mu^4 + mu^3*omega + mu^3*p - mu^3*q + mu^3*tau + mu^2*omega*p
      + mu^2*p*sigma + mu^2*p*tau + mu^2*q*r - mu^2*q*tau + mu^2*sigma*tau + mu*omega*p*tau
      + mu*p*sigma*tau + mu*q*r*tau
    cause: *terms
  a4, fraction:  # a fraction that should exceed 1, as its numerator less its denominator
    where: Theorem 2
    statement: The fraction for $a_4 > 0$
    formula: >-
      alpha*delta*gamma + alpha*delta*mu + alpha*mu*p + alpha*mu*tau + alpha*p*tau + gamma*delta*mu
      + omega*gamma*delta + sigma*gamma*delta + delta*mu*omega + delta*mu*p + delta*mu*sigma
      + omega*p*delta + sigma*p*delta + q*r*delta + gamma*mu^2 + omega*gamma*mu + gamma*mu*sigma
      + gamma*mu*tau + gamma*mu*p*alpha + omega*gamma*tau + sigma*gamma*tau + mu^3 + omega*mu^2
      + p*mu^2 + mu^2*sigma + tau*mu^2 + mu^2*tau*alpha + omega*p*mu + mu*omega*tau + mu*p*sigma
      + p*tau*mu + mu*q*r + mu*sigma*tau + omega*p*tau + sigma*p*tau + q*r*tau + alpha*delta
      + alpha*gamma - (gamma*r*delta + delta*mu*r + gamma*mu*r + gamma*omega*s + gamma*r*tau
      + mu^2*r + mu*omega*s + mu*r*tau + 2*omega*p*s + omega*q*s)
    cause: *terms
  m1:
    formula: >-
      alpha*delta*gamma + 2*alpha*delta*mu + alpha*delta*p + 2*alpha*gamma*mu + alpha*gamma*tau
      + 3*alpha*mu^2 + 2*alpha*mu*p + 2*alpha*mu*tau + alpha*p*tau + 2*delta*gamma*mu
      + delta*gamma*omega
  m2:
    formula: alpha + delta + gamma + 4*mu + omega + p + sigma
  m3:
    formula: >-
      alpha*delta + alpha*gamma + 3*alpha*mu + alpha*p + alpha*tau + delta*gamma + 3*delta*mu
      + delta*omega + delta*p + delta*sigma + 3*gamma*mu + gamma*omega + gamma*sigma + gamma*tau
      + 6*mu^2 + 3*mu*omega + 3*mu*sigma + 3*mu*tau + omega*p + omega*tau + p*q + p*tau + q*tau
      + sigma*tau
  m4:
    formula: >-
      alpha*delta*gamma*mu + alpha*delta*mu^2 + alpha*delta*mu*p + alpha*gamma*mu^2
      + alpha*gamma*mu*tau + alpha*mu^3 + alpha*mu^2*p + alpha*mu^2*tau + alpha*mu*p*tau
      + delta*gamma*mu^2 + delta*gamma*mu*omega + delta*gamma*mu*sigma + delta*mu^3
      + delta*mu^2*omega + delta*mu^2*p + delta*mu^2*sigma + delta*mu*omega*p + delta*mu*p*sigma
      + gamma*mu^3 + gamma*mu^2*omega + gamma*mu^2*sigma + gamma*mu^2*tau + gamma*mu*omega*tau
      + gamma*mu*sigma*tau + mu^4 + mu^3*omega + mu^3*p + mu^3*sigma + mu^3*tau + mu^2*omega*p
      + mu^2*omega*tau + mu^2*p*sigma + mu^2*p*tau + mu^2*tau*sigma + mu*omega*p*tau
      + mu*p*sigma*tau
  n1:
    formula: q
  n2:
    formula: delta*q + gamma*q + 3*mu*p + 3*mu*q + q*tau
  n3:
    formula: delta*gamma*q + 2*gamma*mu*q + gamma*q*tau + 3*mu^2*q + 2*mu*q*tau
  n4:
    formula: >-
      delta*gamma*mu*q + delta*mu^2*q + gamma*mu^2*q + gamma*mu*q*tau + mu^3*q + mu^2*q*tau
  last fraction:  # again its numerator less its denominator
    formula: >-
      m1^2*n4 + m1*m2*m3 + 2*m1*m4*n1 + m1*n2*n3 + m2*n1*n3 + m3*n1*n2 + n1^2*n4 + 2*m3*n3
      - (m1^2*m4 + m1*m3*n3 + m1*m3*n2 + 2*m1*n1*n4 + m1*m3*n1 + m4*n1^2 + n1*n2*n3 + m3^2 + n3^2)
  proof of Theorem 2:
    where: Theorem 2
    statement: 'The proof of Theorem 2: its last fraction is the Routh–Hurwitz condition'
    found: >-
      The two are different, even if we read $q$ as $r$ and set $\zeta = 0$. The paper also does not
      show that the fraction is greater than 1.
    note: The theorem itself is true, and we give another proof.
    cause: *terms
  Theorem 2:
    id: theorem-2-if-r0-above-1-the-endemic-point-is-locally-stable
    statement: >-
      The endemic equilibrium is locally stable if the basic reproduction number is above one
    given: *fixed
    note: >-
      In symbols, $E_2$ is locally stable if $R_0 > 1$ and $N$ is held fixed. Here $E_2$ is the
      correct point, which we derived in section 3.3.
    conclusion: yes
  last line:
    id: theorem-2-the-proof-prime-s-last-line-stable-when-r0-above-0
    where: Theorem 2
    statement: >-
      In the last line of the proof: the endemic point is stable when $R_0 > 0$
    given: *fixed
    found: For $R_0 < 1$, both $c_3$ and $I_2$ are negative.
    note: The line should say $R_0 > 1$, as the theorem itself does.
    cause: >-
      The last line of the proof for the endemic equilibrium compares the reproduction number with
      zero instead of one

  # Section 3.6
  Table 2:
    statement: $R_0$
    says: "0.3423993061"
    missing: The table lacks $\sigma$, $\tau$, $\delta$ and $\zeta$.
    cause: &values >-
      The paper does not give five parameter values or the initial state, so its simulations cannot
      be checked
  Table 3:
    statement: $R_0$
    says: "6.332562986"
    missing: The table lacks $\sigma$, $\tau$, $\delta$ and $\zeta$.
    cause: *values
  Figure 2:
    id: figure-2-the-course-of-the-disease-free-run
    statement: The simulation with Table 2
    says: $S$ and $R$ rise. $I$ is near zero by month 25, and $C$ is near zero by month 10
    missing: &absent >-
      The paper does not give $\sigma$, $\tau$, $\delta$, $\zeta$, $N$ or the initial state.
    cause: *values
  Figure 3:
    id: figure-3-the-course-of-the-endemic-run
    statement: The simulation with Table 3
    says: >-
      $S$ is steady until month 25, rises until month 50, and falls from month 50 (printed as 5) to
      month 75. It then rises again, and becomes steady near month 125. $I$, $R$ and $C$ rise from
      the start. In the end, transmission is reduced
    missing: *absent
    cause: *values

figures:
  figure-1: >-
    Figure 1. The four compartments and the flows between them.
  r0-range: >-
    The values of the reproduction number that the missing rates allow (our figure). Every point
    where a curve crosses the dotted line gives the printed value.
  figure-2: >-
    Figure 2. With Table 2, the infection dies out. We assumed five parameter values and the initial
    state.
  figure-3: >-
    Figure 3. With Table 3, the solution tends to the correct endemic point. The shaded months are
    those that the paper discusses. We assumed five parameter values and the initial state.
  levers: >-
    The elasticities of the reproduction number for Table 3. We assumed the four missing rates. An
    elasticity that is too small to show has no bar.
  threshold: >-
    The reproduction number for different rates of vaccination and contact. The infection dies out
    in the blue region, and persists in the orange region. We assumed the four missing rates.
  uncertainty: >-
    The number of infected people over 125 years when every parameter varies by up to 20%, and the
    effect of each parameter on the final number. We assumed five parameter values and the initial
    state.
