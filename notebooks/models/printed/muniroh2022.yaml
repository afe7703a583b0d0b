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
    found: The three terms that the paper leaves out can only lower $dN/dt$.
  bound on N:
    where: §3.1
    statement: The bound on $N(t)$
    formula: N0*exp(-mu*t) + b*omega/mu - b*omega/mu*exp(-mu*t)
  invariant region:
    where: §3.1
    statement: $\Omega$ is invariant for all positive parameters
    note: With $q \le 1$, the region is invariant exactly when $b\omega\eta \le \mu$.
    cause: >-
      The paper needs a limit on infection at birth, but does not state one. Its own values meet the
      limit that we give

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
    id: 3-2-x-star-exists-when-r0-above-1
    where: §3.2
    statement: If the basic reproduction number is above 1, the endemic equilibrium exists
    given: that chronic cases end faster than infected births replace them
    found: >-
      The point $X^*$ solves all five equations. When $R_0 > 1$ and $d_3 > 0$, each of its states is
      positive.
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
    note: So iii) always holds, and $X_0$ is locally stable whenever $d_3 > 0$ and $R_0 < 1$.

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
    cause: >-
      A bracket is misplaced in two lines of the proof for the disease-free equilibrium. The result
      is right
  line 5:
    where: §3.3.2
    statement: The bound on $\mathcal L_1'$, line 5
    formula: >-
      beta*S0*((d3*d4 + q*gamma1*alpha1*d4 + delta*q*gamma1*alpha2)/(d3*d4) - d1*d2/sigma)*I
    corrected: >-
      (beta*S0*(d3*d4 + q*gamma1*alpha1*d4 + delta*q*gamma1*alpha2)/(d3*d4) - d1*d2/sigma)*I
    cause: >-
      A bracket is misplaced in two lines of the proof for the disease-free equilibrium. The result
      is right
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
      The weights are positive, and the bound holds for $S \le S^0$. The only solution that keeps
      $\mathcal L_1' = 0$ for all time is $X_0$.
    note: The proof needs $\Omega$ to be invariant, and these conditions make it so (section 3.1).
  theorem for X0:
    id: 3-3-2-if-r0-below-1-x0-is-globally-stable-in-omega
    where: §3.3.2
    statement: >-
      If the basic reproduction number is below 1, the infection dies out (the disease-free
      equilibrium is globally stable)
    given: >-
      a non-negative start within the paper's bound on the population, and a rate of infected births
      per chronic case that does not exceed the natural death rate
    found: >-
      In symbols: if $R_0 < 1$, $q \le 1$ and $b\omega\eta \le \mu$, then $X_0$ is globally stable
      in $\Omega$. These conditions make $\Omega$ invariant and give $d_3 > 0$, so the paper's proof
      applies.
    note: >-
      We added the condition $b\omega\eta \le \mu$. Section 3.3.4 shows that a condition of this
      kind is needed.
    conclusion: yes

  # 3.3.3 The endemic point, locally
  d5:
    where: §3.3.3
    statement: $d_5$
    formula: (R0 - 1)*mu*d1*d2*d3/(b*omega*eta*q*alpha*gamma1 + d1*d2*d3)
    corrected: (R0 - 1)*mu*d1*d2*d3/(b*omega*eta*q*sigma*gamma1 + d1*d2*d3)
    cause: >-
      One letter is wrong in the formula for the force of infection, perhaps only in our copy of the
      paper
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
    id: 3-3-3-if-r0-above-1-x-star-is-locally-stable-exactly-when-ii-and-iii-hold
    where: §3.3.3
    statement: >-
      If the basic reproduction number is above 1, the endemic equilibrium is locally stable exactly
      when the paper's last two Routh–Hurwitz conditions hold
    given: that chronic cases end faster than infected births replace them
    found: >-
      In symbols, the condition is $d_3 > 0$. We write $R_0 > 1$ as $R_0 = 1 + k$. Then $d_5$, $b_1$,
      $b_5$ and the expression of i) are positive.
      So $X^*$ is locally stable exactly when ii) and iii) hold.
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
    found: >-
      The states of $X^*$ are then positive, so inequality (3) applies. At $X^*$ we have $N' = 0$,
      so $0 \le b\omega - \mu N^*$.
  proof for X*:
    where: §3.3.4
    statement: "The proof for $X^*$: $\\mathcal L_2' \\le 0$ throughout $\\Omega$"
    cause: >-
      The paper's proof that the endemic equilibrium is globally stable is not valid. We give
      another proof
  L2' vanishes:
    where: §3.3.4
    statement: $\mathcal L_2' = 0$ only at $X^*$
    found: With Table 1, $\mathcal L_2'$ is exactly 0 at that other point too.
    cause: >-
      The paper's proof that the endemic equilibrium is globally stable is not valid. We give
      another proof
  no further condition:
    where: §3.3.2, §3.3.4
    statement: Both theorems on global stability hold for all positive parameters
    note: >-
      Neither example is realistic for hepatitis B, and both have $b\omega\eta > \mu$. The paper's
      abstract and conclusion do say that $X^*$ is globally stable "under certain conditions". But
      the only condition that the paper names is $R_0 > 1$.
    cause: >-
      The paper needs a limit on infection at birth, but does not state one. Its own values meet the
      limit that we give
    decisive: yes
  theorem for X*:
    id: 3-3-4-if-r0-above-1-x-star-is-globally-stable-in-omega
    where: §3.3.4
    statement: >-
      If the basic reproduction number is above 1, the infection persists (the endemic equilibrium
      is globally stable)
    given: >-
      a non-negative start with some infection within the paper's bound on the population, and a
      rate of infected births per chronic case that does not exceed the natural death rate
    found: >-
      In symbols: if $R_0 > 1$, $q \le 1$ and $b\omega\eta \le \mu$, then $X^*$ is globally stable
      in $\Omega$, for starts with some infection. The identities and signs of the proof above are
      checked exactly. Its last step is an argument in words.
    note: The condition $b\omega\eta \le \mu$ and the proof are ours, and have not been reviewed.
    conclusion: yes

  # 3.4 Simulation
  §3.4.1:
    numbers:
      $R_0$ at $\beta = 0.05$: 0.7383
      $S^0$: 3.3
      Condition iii) at $X_0$: 0.0066
    correction: $\mu_0 = 0.05$, $\mu_1 = 0.06$
    cause: >-
      In Table 1, the death rates from chronic infection and from cirrhosis each have one zero too
      many after the decimal point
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
    cause: >-
      In Table 1, the death rates from chronic infection and from cirrhosis each have one zero too
      many after the decimal point
  Table 1:
    id: table-1-the-printed-mu0-and-mu1-are-the-values-behind-the-results
    statement: The printed values of $\mu_0$ and $\mu_1$ give the paper's results
    cause: >-
      In Table 1, the death rates from chronic infection and from cirrhosis each have one zero too
      many after the decimal point
  locally stable at Table 1:
    where: §3.4.2
    statement: At the paper's values $X^*$ is locally stable
    found: >-
      We computed conditions ii) and iii) with exact fractions. They hold with the table as printed
      and as corrected.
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
    Example 2, in which bωη > μ (our figure). The dotted lines mark the endemic point. The solution
    starts 1% below it, and its oscillations grow.
  figure-2: >-
    Figure 2. With the corrected Table 1 and β = 0.05, the solutions from the initial states N₁, N₂
    and N₃ converge to the disease-free point, which the dotted lines mark.
  figure-3: >-
    Figure 3. With the corrected Table 1, the solutions from the initial states N₁, N₂ and N₃
    converge to the endemic point, which the dotted lines mark.
  negative-s: >-
    The susceptible people in the solution from N₃, near their lowest number (our figure). With
    Table 1 as printed, the number falls below zero. With the corrected table, it does not.
  lyapunov: >-
    The two functions along one solution in Ω (our figure). The paper's function, on the left,
    increases at first. Our function, on the right, always decreases.
  levers: >-
    The ten largest elasticities of R₀. A bar to the right means that R₀ increases with the
    parameter, and a bar to the left means that it decreases.
  threshold: >-
    R₀ for different values of vaccine failure and transmission. The infection dies out in the blue
    region.
  uncertainty: >-
    Left: the chronic cases when every parameter varies by up to 20%. Right: how much each parameter
    contributes to the variance of their final number.
