# What Muniroh, Trisilowati and Kusumawinahyu (2022) print, in the paper's order.
# S0 is S⁰, and S_star is S*. The sentences and captions are ours.
claims:
  # 3.1 The model
  eq. (2):
    statement: The first five equations do not contain $R$
    found: Their derivatives with respect to $R$ are all 0.
  eq. (3):
    statement: $dN/dt$
    formula: b*omega - (1 - q)*gamma1*I - (gamma2 + mu0)*C - (gamma3 + mu1)*L_C - mu*N
  inequality (3):
    where: eq. (3)
    statement: $dN/dt \le b\omega - \mu N$, for states that are not negative
    given: $q \le 1$
    found: The terms left out have only positive coefficients.
  bound on N:
    where: §3.1
    statement: The bound on $N(t)$
    formula: N0*exp(-mu*t) + b*omega/mu - b*omega/mu*exp(-mu*t)
  invariant region:
    where: §3.1
    statement: $\Omega$ is invariant for all positive parameters
    cause: A condition such as bωη ≤ μ is needed but not stated; Table 1 meets it

  # 3.2 Equilibria and R₀
  X0:
    where: §3.2
    statement: The disease-free point $X_0$
    formula: b*omega/mu, 0, 0, 0, 0
  new infections:
    where: §3.2
    statement: New infections $\mathcal F$
    formula: beta*(I + alpha1*C + alpha2*L_C)*S; 0; 0; 0
  other movement:
    where: §3.2
    statement: Other movement $\mathcal V$
    formula: d1*E; d2*I - sigma*E; d3*C - q*gamma1*I; d4*L_C - delta*C
  F:
    where: §3.2
    statement: $F(X_0)$
    formula: >-
      0, beta*b*omega/mu, alpha1*beta*b*omega/mu, alpha2*beta*b*omega/mu;
      0, 0, 0, 0;
      0, 0, 0, 0;
      0, 0, 0, 0
  V:
    where: §3.2
    statement: $V(X_0)$
    formula: >-
      d1, 0, 0, 0;
      -sigma, d2, 0, 0;
      0, -q*gamma1, d3, 0;
      0, 0, -delta, d4
  eq. (4):
    statement: $R_0$
    given: $d_3 > 0$
    formula: >-
      b*omega/mu * beta*sigma*((d3 + q*gamma1*alpha1)*d4 + delta*q*gamma1*alpha2)/(d1*d2*d3*d4)
  S*:
    where: §3.2
    statement: $S^*$
    formula: b*omega/mu * 1/R0
  E*:
    where: §3.2
    statement: $E^*$
    formula: d2/sigma*I_star
  I*:
    where: §3.2
    statement: $I^*$
    formula: b*omega*sigma*d3/(b*omega*eta*sigma*q*gamma1 + d1*d2*d3) * (1 - 1/R0)
  C*:
    where: §3.2
    statement: $C^*$
    formula: q*gamma1/d3*I_star
  L_C*:
    where: §3.2
    statement: $L_C^*$
    formula: delta*q*gamma1/(d3*d4)*I_star
  X* exists:
    where: §3.2
    statement: $X^*$ exists when $R_0 > 1$
    given: $d_3 > 0$
    found: It solves all five equations, and with $R_0 = 1 + k$ every state is positive.
    conclusion: yes

  # 3.3.1 The disease-free point, locally
  eq. (5):
    statement: $J(X_0)$
    formula: >-
      -mu, 0, -beta*S0, -beta*alpha1*S0 - b*omega*eta, -beta*alpha2*S0;
      0, -d1, beta*S0, beta*alpha1*S0, beta*alpha2*S0;
      0, sigma, -d2, 0, 0;
      0, 0, q*gamma1, -d3, 0;
      0, 0, 0, delta, -d4
  lambda1:
    where: §3.3.1
    statement: $\lambda_1$
    formula: -mu
  a1:
    where: eq. (6)
    statement: $a_1$
    formula: d1 + d2 + d3 + d4
  a2:
    where: eq. (6)
    statement: $a_2$
    formula: (d1 + d2)*(d3 + d4) + d1*d2 + d3*d4 - beta*sigma*S0
  a3:
    where: eq. (6)
    statement: $a_3$
    formula: d1*d2*(d3 + d4) + d3*d4*(d1 + d2) - beta*sigma*(q*gamma1*alpha1 + d3 + d4)*S0
  a4:
    where: eq. (6)
    statement: $a_4$
    formula: d1*d2*d3*d4*(1 - R0)
  conditions at X0:
    where: §3.3.1
    statement: Conditions ii) and iii)
    formula: a1*a2 - a3; a1*a2*a3 - a3^2 - a1^2*a4
  a1 a2 - a3:
    where: §3.3.1
    statement: The expansion of $a_1a_2 - a_3$
    formula: >-
      beta*sigma*q*gamma1*alpha1*S0 + (d1 + d2)*(d3 + d4)*(d1 + d2 + d3 + d4) + d3*d4*(d3 + d4)
      + d1*d2*(d1 + d2)*(q*gamma1*alpha1*d4 + delta*q*gamma1*alpha2 + d3*d4*(1 - R0))
      / ((d3 + q*gamma1*alpha1)*d4 + delta*q*gamma1*alpha2)
  i) and ii) hold:
    where: §3.3.1
    statement: If $R_0 < 1$, conditions i) and ii) hold
    given: $d_3 > 0$
  X0 is locally stable:
    where: §3.3.1
    statement: If $R_0 < 1$, $X_0$ is locally stable exactly when iii) holds
    given: $d_3 > 0$
    note: So $d_3 > 0$ and $R_0 < 1$ are enough to make $X_0$ locally stable, and iii) follows.

  # 3.3.2 The disease-free point, globally
  weights:
    where: §3.3.2
    statement: The weights $A_2$, $A_3$, $A_4$
    formula: d1/sigma, (beta*alpha1/d3 + beta*delta*alpha2/(d3*d4))*S0, beta*alpha2/d4*S0
  L1':
    where: §3.3.2
    statement: $\mathcal L_1'$, collected by state
    formula: >-
      (beta*S - A2*d2 + A3*q*gamma1)*I + (beta*alpha1*S - A3*d3 + A4*delta)*C
      + (beta*alpha2*S - A4*d4)*L_C + (A2*sigma - d1)*E
  line 1:
    where: §3.3.2
    statement: The bound on $\mathcal L_1'$, line 1
    formula: >-
      (beta*S0 - A2*d2 + A3*q*gamma1)*I + (beta*alpha1*S0 - A3*d3 + A4*delta)*C
      + (beta*alpha2*S0 - A4*d4)*L_C + (A2*sigma - d1)*E
  line 2:
    where: §3.3.2
    statement: The bound on $\mathcal L_1'$, line 2
    formula: >-
      (beta*S0 - d1*d2/sigma + (beta*q*gamma1*alpha1/d3 + beta*delta*q*gamma1*alpha2/(d3*d4))*S0)*I
      + (beta*alpha1*S0 - beta*alpha1*S0 - beta*delta*alpha2/d4*S0 + beta*delta*alpha2/d4*S0)*C
      + (beta*alpha2*S0 - beta*alpha2*S0)*L_C + (d1 - d1)*E
  line 3:
    where: §3.3.2
    statement: The bound on $\mathcal L_1'$, line 3
    formula: >-
      (beta*S0 - d1*d2/sigma + beta*S0*(q*gamma1*alpha1/d3 + delta*q*gamma1*alpha2/(d3*d4)))*I
  line 4:
    where: §3.3.2
    statement: The bound on $\mathcal L_1'$, line 4
    formula: beta*S0*((1 + q*gamma1*alpha1/d3 + delta*q*gamma1*alpha2/(d3*d4)) - d1*d2/sigma)*I
    corrected: (beta*S0*(1 + q*gamma1*alpha1/d3 + delta*q*gamma1*alpha2/(d3*d4)) - d1*d2/sigma)*I
    cause: A bracket is misplaced in two middle lines; the result is right
  line 5:
    where: §3.3.2
    statement: The bound on $\mathcal L_1'$, line 5
    formula: >-
      beta*S0*((d3*d4 + q*gamma1*alpha1*d4 + delta*q*gamma1*alpha2)/(d3*d4) - d1*d2/sigma)*I
    corrected: >-
      (beta*S0*(d3*d4 + q*gamma1*alpha1*d4 + delta*q*gamma1*alpha2)/(d3*d4) - d1*d2/sigma)*I
    cause: A bracket is misplaced in two middle lines; the result is right
  line 6:
    where: §3.3.2
    statement: The bound on $\mathcal L_1'$, line 6
    formula: >-
      d1*d2/sigma*(beta*sigma*S0*(d3*d4 + q*gamma1*alpha1*d4 + delta*q*gamma1*alpha2)
      /(d1*d2*d3*d4) - 1)*I
  line 7:
    where: §3.3.2
    statement: The result, $\mathcal L_1' \le \frac{d_1d_2}{\sigma}(R_0 - 1)I$
    given: $S \le S^0$
    formula: d1*d2/sigma*(R0 - 1)*I
  proof for X0:
    where: §3.3.2
    statement: The Lyapunov proof for $X_0$
    given: $q \le 1$ and $b\omega\eta \le \mu$ (so $d_3 > 0$)
    found: >-
      The weights are positive, the bound holds for $S \le S^0$, and only $X_0$ stays where
      $\mathcal L_1' = 0$.
    note: These conditions make $\Omega$ invariant (section 3.1), which the proof relies on.
  theorem for X0:
    where: §3.3.2
    statement: If $R_0 < 1$, $X_0$ is globally stable in $\Omega$
    given: a non-negative start, $q \le 1$ and $b\omega\eta \le \mu$ (so $d_3 > 0$)
    found: The conditions make $\Omega$ invariant and $d_3$ positive, so the paper's proof applies.
    note: >-
      The condition $b\omega\eta \le \mu$ is our addition. Section 3.3.4 shows that some such
      condition is needed.
    conclusion: yes

  # 3.3.3 The endemic point, locally
  d5:
    where: §3.3.3
    statement: $d_5$
    formula: (R0 - 1)*mu*d1*d2*d3/(b*omega*eta*q*alpha*gamma1 + d1*d2*d3)
    corrected: (R0 - 1)*mu*d1*d2*d3/(b*omega*eta*q*sigma*gamma1 + d1*d2*d3)
    cause: α stands for σ in d₅, perhaps only in our copy
  J(X*):
    where: §3.3.3
    statement: $J(X^*)$
    # The paper writes d5 out in the first column.
    formula: >-
      -d5 - mu, 0, -beta*S_star, -beta*alpha1*S_star - b*omega*eta, -beta*alpha2*S_star;
      d5, -d1, beta*S_star, beta*alpha1*S_star, beta*alpha2*S_star;
      0, sigma, -d2, 0, 0;
      0, 0, q*gamma1, -d3, 0;
      0, 0, 0, delta, -d4
  b1:
    where: eq. (7)
    statement: $b_1$
    formula: mu + d1 + d2 + d3 + d4 + d5
  b2:
    where: eq. (7)
    statement: $b_2$
    formula: >-
      d1*d2 + d3*d4 + (d1 + d2)*(d3 + d4) + (mu + d5)*(d1 + d2 + d3 + d4) - beta*sigma*S_star
  b3:
    where: eq. (7)
    statement: $b_3$
    formula: >-
      d1*d2*(d3 + d4) + d3*d4*(d1 + d2) + (mu + d5)*(d1*d2 + d3*d4 + (d1 + d2)*(d3 + d4))
      - beta*sigma*(mu + d3 + d4 + q*gamma1*alpha1)*S_star
  b4:
    where: eq. (7)
    statement: $b_4$
    formula: >-
      b*omega*eta*q*sigma*gamma1*d5 + (mu + d5)*(d1*d2*(d3 + d4) + d3*d4*(d1 + d2))
      - beta*sigma*mu*(d3 + d4 + q*gamma1*alpha1)*S_star
  b5:
    where: eq. (7)
    statement: $b_5$
    formula: mu*d1*d2*d3*d4*(R0 - 1)
  conditions at X*:
    where: §3.3.3
    statement: Conditions i), ii) and iii)
    formula: >-
      b1*b2 - b3;
      b3*(b1*b2 - b3) + b1*(b5 - b1*b4);
      (b1*b2 - b3)*(b3*b4 - b2*b5) - (b5 - b1*b4)^2
  b1 b2 - b3:
    where: §3.3.3
    statement: The expansion of $b_1b_2 - b_3$
    formula: >-
      beta*sigma*S_star*q*alpha1*gamma1 + d3*d4*(d3 + d4)
      + (d1 + d2)*(d3 + d4)*(mu + d1 + d2 + d3 + d4 + d5)
      + mu*(d1 + d2)^2 + d5*(d1^2 + d1*d2 + d2^2)
      + (mu + d5)*(d1 + d2 + d3 + d4)*(mu + d3 + d4 + d5)
      + beta*sigma*S_star*(delta*q*alpha2*gamma1 + q*alpha1*d4*gamma1)/(d3*d4)*(d1 + d2 + d5)
  X* is locally stable:
    where: §3.3.3
    statement: If $R_0 > 1$, $X^*$ is locally stable exactly when ii) and iii) hold
    given: $d_3 > 0$
    found: With $R_0 = 1 + k$, $d_5$ is positive, and with it $b_1$, $b_5$ and every term of i).
    conclusion: yes

  # 3.3.4 The endemic point, globally
  L2':
    where: §3.3.4
    statement: $\mathcal L_2' = (N - N^*)\,N'$
    formula: (N - N_star)*dN
  N* is in Omega:
    where: §3.3.4
    statement: $N^* \le b\omega/\mu$
    given: $R_0 > 1$, $q \le 1$ and $d_3 > 0$
    found: The states of $X^*$ are then positive, so (3) applies, and $N' = 0$ there.
  proof for X*:
    where: §3.3.4
    statement: "The proof for $X^*$: $\\mathcal L_2' \\le 0$ throughout $\\Omega$"
    cause: The function ℒ₂ does not prove global stability of X*; another function does
  L2' vanishes:
    where: §3.3.4
    statement: $\mathcal L_2' = 0$ only at $X^*$
    found: With Table 1 it is exactly 0 at that other point too.
    cause: The function ℒ₂ does not prove global stability of X*; another function does
  no further condition:
    where: §3.3.2, §3.3.4
    statement: Both theorems on global stability hold for all positive parameters
    note: >-
      Both examples are far from hepatitis B, and have $b\omega\eta > \mu$. For $X^*$ the abstract
      and the conclusion do say "under certain conditions", but no condition is named beyond $R_0 > 1$.
    cause: A condition such as bωη ≤ μ is needed but not stated; Table 1 meets it
    decisive: yes
  theorem for X*:
    where: §3.3.4
    statement: If $R_0 > 1$, $X^*$ is globally stable in $\Omega$
    given: a non-negative start with some infection, $q \le 1$ and $b\omega\eta \le \mu$
    found: >-
      The identities of the proof above and the signs of its weights are checked exactly. Its last
      step is an argument in words.
    note: The condition $b\omega\eta \le \mu$ and the proof are ours, and have not been reviewed.
    conclusion: yes

  # 3.4 Simulation
  §3.4.1:
    numbers:
      $R_0$ at $\beta = 0.05$: 0.7383
      $S^0$: 3.3
      Condition iii) at $X_0$: 0.0066
    correction: $\mu_0 = 0.05$, $\mu_1 = 0.06$
    cause: μ₀ and μ₁ each have one zero too many in Table 1
  §3.4.2:
    numbers:
      $R_0$: 2.3625
      $S^*$: 1.3968
      $E^*$: 0.3353
      $I^*$: 0.6333
      $C^*$: 0.1627
      $L_C^*$: 0.1092
      Condition ii) at $X^*$: 0.0260
      Condition iii) at $X^*$: 0.0001
    correction: $\mu_0 = 0.05$, $\mu_1 = 0.06$
    cause: μ₀ and μ₁ each have one zero too many in Table 1
  Table 1:
    statement: The printed $\mu_0$ and $\mu_1$ are the values behind the results
    cause: μ₀ and μ₁ each have one zero too many in Table 1
  locally stable at Table 1:
    where: §3.4.2
    statement: At the paper's values $X^*$ is locally stable
    found: Conditions ii) and iii) hold in exact fractions, with the table as printed and as corrected.
  Figure 2:
    statement: The three solutions converge to $X_0$
  Figure 3:
    statement: The three solutions converge to $X^*$, despite vaccination
  globally stable at Table 1:
    where: §3.4.2
    statement: At the paper's values $X^*$ is globally stable
    given: a non-negative start in $\Omega$ with some infection
    found: >-
      Table 1 meets the theorem's conditions, as printed and as corrected. The last step of the
      theorem's proof is an argument in words.
    note: From a start outside $\Omega$, the solution need not converge. An example follows.

figures:
  figure-1: >-
    Figure 1. The six compartments and the flows between them. Infected compartments are orange,
    with a bold border.
  counterexample: >-
    A counterexample with bωη > μ (ours). The swings around the endemic point grow instead of dying
    away.
  figure-2: >-
    Figure 2. With the corrected Table 1 and β = 0.05, all three initial states lead to the
    disease-free point.
  figure-3: >-
    Figure 3. With the corrected Table 1, all three initial states lead to the endemic point.
  negative-s: >-
    The susceptible compartment from N₃, close up (ours). With Table 1 as printed it falls below
    zero; with the corrected table it does not.
  lyapunov: >-
    The two functions along one solution in Ω (ours). The paper's ℒ₂ rises at first, while our ℒ only
    falls.
  levers: >-
    The ten largest elasticities of R₀. Bars to the right raise it, and bars to the left lower it.
  threshold: >-
    R₀ against vaccine failure and transmission. The infection dies out in the blue region.
  uncertainty: >-
    Chronic cases when every parameter varies by ±20%, and the parameters that decide their final
    number.
