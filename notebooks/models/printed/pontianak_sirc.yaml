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
    note: The analysis holds with $N$ as a fixed scale, and we read it so.
    cause: N is called the total population, but serves as a fixed scale

  # Section 3.3
  E2 is an equilibrium:
    where: §3.3
    statement: The printed $E_2$ is an equilibrium
    note: An endemic point does exist, exactly when $R_0 > 1$, if $N$ is held fixed. It is the one derived above.
    cause: &endemic The printed endemic point is not an equilibrium, though a true one exists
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
    where: §3.4
    statement: The function differentiated for $\partial C'/\partial I$
    formula: omega*I - (mu + delta)*C
    corrected: omega*I - tau*C - (mu + delta)*C
    note: The derivative is the same.
    cause: The term τC is dropped inside one derivative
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
    cause: &steps Two steps on the way to R₀ do not follow, though R₀ is right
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
    note: The matrix is triangular either way, so its eigenvalues are not affected.
    cause: One entry is dropped from FV⁻¹, which leaves R₀ as it is
  first entry:  # R0 is short for the first entry of the matrix above
    where: §3.4
    statement: The first entry of $\lambda I - FV^{-1}$
    formula: lambda + R0
    corrected: lambda - R0
    note: The next line has the minus.
    cause: A plus stands for a minus in λI − FV⁻¹
  characteristic equation:
    where: §3.4
    statement: The characteristic equation of $FV^{-1}$
    formula: >-
      (k*h*(gamma + mu)*lambda - Lambda*(zeta*omega + tau*beta + mu*beta + delta*beta)*lambda)
      /(k*h*(gamma + mu))
    corrected: >-
      (k*h*(gamma + mu)*lambda^2 - Lambda*(zeta*omega + tau*beta + mu*beta + delta*beta)*lambda)
      /(k*h*(gamma + mu))
    cause: A λ lacks its square in the characteristic equation of FV⁻¹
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
    cause: &jacobian The Jacobian's first entry lacks ζC/N, and the proof of Theorem 2 inherits that
  J(E1):
    where: Theorem 1
    statement: $J(E_1)$
    formula: >-
      -gamma - mu, -beta/N*S1, 0, -zeta/N*S1;
      0, beta/N*S1 - k, 0, zeta/N*S1;
      gamma, alpha, -mu, tau;
      0, omega, 0, -h
  second hypothesis:  # the left side of the inequality over its right side
    where: Theorems 1, 2
    statement: The second hypothesis restates the first
    formula: beta*Lambda*(zeta*omega/beta + h)/(k*h*(gamma + mu))
  first eigenvalue:
    where: Theorem 1
    statement: $\lambda_1$
    formula: -gamma - mu
  J1:
    where: Theorem 1
    statement: The block $J_1$
    formula: beta/N*S1 - k, 0, zeta/N*S1; alpha, -mu, tau; omega, 0, -h
  trace:
    where: Theorem 1
    statement: The trace of $J_1$
    formula: beta*Lambda/(gamma + mu) - (alpha + omega + sigma + tau + delta + 3*mu)
  determinant:
    where: Theorem 1
    statement: The determinant of $J_1$
    formula: mu*(beta*Lambda/(gamma + mu) - k)*(-h)*(zeta*Lambda/(gamma + mu))*omega
    cause: &test The proof of Theorem 1 treats a 3 × 3 block as if it were 2 × 2; the theorem is true
  fraction below 1:
    where: Theorem 1
    statement: The fraction that must be below 1
    formula: mu*(beta*Lambda*h + zeta*Lambda*omega)/((gamma + mu)*h*k)
    corrected: (beta*Lambda*h + zeta*Lambda*omega)/((gamma + mu)*h*k)
    note: The paper's next line drops the $\mu$.
    cause: A stray μ stands in the last fraction of the proof of Theorem 1
  proof of Theorem 1:
    where: Theorem 1
    statement: 'The proof of Theorem 1: $\det J_1 > 0$ when $R_0 < 1$'
    found: The determinant is then negative, and the test does not apply to a matrix of this size.
    note: The theorem is true; a proof follows.
    cause: *test
  Theorem 1:
    statement: If $R_0 < 1$, $E_1$ is locally stable
    given: &fixed that $N$ is held fixed
    found: The trace of $F - V$ is negative, and its determinant positive.
    note: The further condition on the trace, with which the paper's proof ends, is not needed.
    conclusion: yes
  Abstract:
    statement: 'In the English abstract: $E_1$ is stable if $R_0 > 1$ too'
    given: *fixed
    found: The determinant of $F - V$ is then negative, so $E_1$ is a saddle.
    note: >-
      The sentence repeats the one before it, which has $R_0 < 1$ and is right. The Indonesian
      abstract does not have it.
    cause: The English abstract repeats a sentence, with R₀ > 1 for R₀ < 1

  # Section 3.5, Theorem 2
  p:
    where: Theorem 2
    statement: $p$
    formula: Lambda*(R0 - 1)/(R0*k)
    corrected: beta*Lambda*(R0 - 1)/(R0*k)
    note: The paper's matrix has the $\beta$.
    cause: The definition of p lacks a factor β
  q:
    where: Theorem 2
    statement: $q$
    formula: zeta*Lambda*(R0 - 1)/(R0*k*h)
    corrected: omega*zeta*Lambda*(R0 - 1)/(R0*k*h)
    cause: The definition of q lacks a factor ω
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
      The first entry inherits the error of (11). There are also two typos in the second row: the
      $\omega$ that $q$ lacks, and an extra $N$ in two entries.
    cause: *jacobian
  a1:
    where: Theorem 2
    statement: $a_1$
    formula: alpha + delta + gamma + 4*mu + omega + p - r + sigma + tau
    note: &inherited This is right for the paper's own matrix. Its only error is inherited from (11).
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
    note: It inherits the error of (11). Its only error of its own is the sign of $\omega s(p + q)$.
    cause: The product ωs(p + q) has the wrong sign in a₃, and a₄ inherits that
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
    cause: &terms Terms are lost or changed in the long sums of the proof of Theorem 2; the theorem is true
  Routh-Hurwitz test:
    where: Theorem 2
    statement: The four conditions that the proof lists are enough for stability
    note: The list also needs $a_3 > 0$, or else $a_1a_2 - a_0a_3 > 0$.
    cause: The Routh–Hurwitz test in the proof of Theorem 2 lacks a condition; the theorem is true
  a1, second form:
    where: Theorem 2
    statement: $a_1$, second form
    formula: alpha + delta + gamma + 4*mu + omega + p - q + sigma
    note: It has $q$ for $r$, and lacks $\tau$.
    cause: *terms
  a1, third form:
    where: Theorem 2
    statement: $a_1$, third form
    formula: >-
      alpha + delta + gamma + 4*mu + omega + Lambda*(R0 - 1)/(R0*k) - beta*N*Lambda/R0 + sigma + tau
    note: Where $r$ is written out, it gains an $N$ and loses its $\gamma + \mu$.
    cause: *terms
  R0 rearranged:
    where: Theorem 2
    statement: $R_0$ rearranged
    formula: k*h*(gamma + mu)*R0/Lambda
    corrected: k*h*(gamma + mu)*R0
    cause: One side is divided by Λ where R₀ is rearranged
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
      It inherits the error of (11). It also has $(R_0)$ for $(R_0 - 1)$, but the "$-1$" may have
      been lost from our copy alone.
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
      It is not, even with $q$ read as $r$ and $\zeta = 0$. Nor does the paper show that the
      fraction exceeds 1.
    note: The theorem is true; a proof follows.
    cause: *terms
  Theorem 2:
    statement: If $R_0 > 1$, the endemic point is locally stable
    given: *fixed
    note: The point meant here is the true one, derived in section 3.3.
    conclusion: yes
  last line:
    where: Theorem 2
    statement: "The proof's last line: stable when $R_0 > 0$"
    given: *fixed
    found: For $R_0 < 1$, $c_3$ is negative, and so is $I_2$.
    note: Read $R_0 > 1$, as the theorem itself says.
    cause: The proof of Theorem 2 ends with R₀ > 0, where R₀ > 1 is meant

  # Section 3.6
  Table 2:
    statement: $R_0$
    says: "0.3423993061"
    missing: The table lacks $\sigma$, $\tau$, $\delta$ and $\zeta$.
    cause: &values The tables give no σ, τ, δ, ζ, N or initial state
  Table 3:
    statement: $R_0$
    says: "6.332562986"
    missing: The table lacks $\sigma$, $\tau$, $\delta$ and $\zeta$.
    cause: *values
  Figure 2:
    statement: The course of the disease-free run
    says: $S$ and $R$ rise; $I$ nears zero by month 25, and $C$ by month 10
    missing: Five values and the initial state are missing.
    cause: *values
  Figure 3:
    statement: The course of the endemic run
    says: >-
      $S$ is flat to month 25, rises to 50, falls from then (printed as 5) to 75, rises again and
      settles near 125; $I$, $R$ and $C$ rise from the start; in the end transmission is reduced
    missing: The same values are missing.
    cause: *values

figures:
  figure-1: Figure 1. The four compartments and the flows between them.
  r0-range: >-
    The values of R₀ that the missing rates allow (ours). Every crossing of the dotted line would
    give the printed value.
  figure-2: >-
    Figure 2. With Table 2, the infection fades. Assumed: σ, τ, δ, ζ, N and the initial state.
  figure-3: >-
    Figure 3. With Table 3, the solution goes to the true endemic point. Time is on a logarithmic
    scale, and the months that the paper discusses are shaded. Assumed: σ, τ, δ, ζ, N and the
    initial state.
  levers: 'Elasticities of R₀ at Table 3. Assumed: σ, τ, δ and ζ.'
  threshold: >-
    R₀ against vaccination and contact. The infection dies out in the blue region. Assumed: σ, τ, δ
    and ζ.
  uncertainty: >-
    Cases over 125 years when every parameter varies by ±20%, and the parameters that decide where
    they end. Assumed: σ, τ, δ, ζ, N and the initial state.
