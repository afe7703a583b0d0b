# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown] tags=["run"]
# # Muniroh et al. 2022: hepatitis B with cirrhosis
#
# M. A. Muniroh, Trisilowati and W. M. Kusumawinahyu, "Analisis Dinamik Model Hepatitis B dengan
# Sirosis Hati", *Limits* 19(1), 101, 2022.
# [doi:10.12962/limits.v19i1.11060](https://doi.org/10.12962/limits.v19i1.11060)

# %% [markdown]
# The paper follows hepatitis B from exposure through acute and chronic infection to cirrhosis, with
# vaccination of newborns and infection at birth. It finds $R_0$ and two equilibria, studies their
# local and global stability, and simulates both cases.
#
# **What holds.** The algebra is sound: $R_0$, both equilibria and both characteristic polynomials
# are exactly right. Provided $b\omega\eta \le \mu$, which Table 1 meets but the paper does not
# state, the infection dies out when $R_0 < 1$. We also prove the Routh–Hurwitz condition that the
# paper leaves open.
#
# **What does not.** The printed numbers follow only if two entries of Table 1, $\mu_0$ and $\mu_1$,
# are ten times larger than printed. The proof that the endemic point is *globally* stable fails,
# and the statement is false for some parameters with $b\omega\eta > \mu$. For $b\omega\eta \le \mu$
# we have neither a proof nor a counterexample, and at the paper's own values the point is locally
# stable. The birth term can drive $S$ below zero. The authors have not reviewed these findings.
#
# > **Ringkasan.** Makalah ini memodelkan hepatitis B dengan sirosis hati, vaksinasi bayi, dan
# > penularan vertikal. Rumus $R_0$, kedua titik kesetimbangan, dan kedua persamaan karakteristik
# > terbukti benar. Analisis kestabilannya memerlukan syarat $b\omega\eta \le \mu$, yang tidak
# > disebutkan tetapi dipenuhi oleh Tabel 1. Angka-angka yang tercetak baru diperoleh apabila
# > $\mu_0$ dan $\mu_1$ pada Tabel 1 dikalikan sepuluh. Bukti kestabilan global titik endemik tidak
# > berlaku, dan pernyataannya memiliki contoh penyangkal; pada parameter makalah, titik itu tetap
# > stabil lokal. Para penulis belum meninjau temuan ini.
#
# The next cell matters only to "Your scenario" at the end. The paper's own sections always use the
# published table, so no change here can alter a verdict.

# %% tags=["parameters"]
scenario = "endemic"  # the file in parameters/muniroh2022/ to start from
values = {}  # replaces some of its values, such as {"beta": 0.3}
initial = {}  # replaces some of its initial state
t_end = None
interventions = []  # such as [{"at": 50, "values": {"omega": 0.1}}]

# %% tags=["run"]
import numpy as np
import sympy as sp

from hepnb import simulate
from hepnb.notebook import (Paper, critical_value, factor, hurwitz, plot, positive, say, table,
                            vary_inputs)

paper = Paper("muniroh2022")
model = paper.model

# %% [markdown]
# ## 3.1 The model (*konstruksi model*)
#
# People are susceptible ($S$, *rentan*), exposed but not yet infectious ($E$), acutely infected
# ($I$, *akut*), chronically infected ($C$, *kronis*), living with cirrhosis ($L_C$, *sirosis hati*)
# or immune ($R$, *sembuh*). Every newborn is vaccinated, and the vaccine fails in a share $\omega$.
# Of those babies, a share $\eta C$ catch the virus from their mothers and go straight to $C$. Acute
# cases infect others at the full rate $\beta$; chronic cases and people with cirrhosis do so at the
# fractions $\alpha_1$ and $\alpha_2$ of it.
#
# The equations are written once, in `models/muniroh2022.yaml`, and everything below is derived from
# that file. This is system (1), with the values of Table 1.

# %%
S, E, I, C, L_C, R = model.states
beta, b, omega, eta, sigma, delta, q, mu = model.symbols("beta b omega eta sigma delta q mu")
gamma1, alpha1, alpha2 = model.symbols("gamma1 alpha1 alpha2")
table1 = paper.scenario("endemic")

paper.show_system(model.equations)
paper.show_symbols({"Table 1": table1})

# %% [markdown]
# The diagram is drawn from those equations, by pairing each loss from one compartment with the same
# gain in another. What has no partner is a birth or a death.

# %%
paper.figure("figure-1", plot.diagram(table1), "Figure 1. The six compartments and the flows "
             "between them. Infected compartments are orange, with a bold border.")

# %% [markdown]
# ### The reduction to five equations
#
# Nobody leaves $R$ except by dying, so $R$ should have no effect on the rest. If so, its equation
# can be set aside. To keep the remaining five short, we use the paper's four sums from its section
# 3.2. Each is the net rate at which one infected compartment empties.

# %%
X = [S, E, I, C, L_C]
d1, d2, d3, d4 = model.symbols("d1 d2 d3 d4")
f = model.abbreviate(sp.Matrix([model.equations[x] for x in X]))

paper.show(model.definitions)
paper.show_system(dict(zip(X, f, strict=True)))
paper.statement("eq. (2)", "The first five equations do not contain $R$",
                paper.identical(f.diff(R)),
                "Their derivatives with respect to $R$ are all 0.")

# %% [markdown]
# ### The invariant region (*daerah invarian*)
#
# Add the five equations, and write $N = S + E + I + C + L_C$. Every move between these compartments
# cancels, which leaves births, deaths and recoveries. Each printed formula in this notebook is
# typed as text and compared with the derived one as an identity, for all values at once.

# %%
N = paper.let("N", sum(X))
dN = sp.collect(sp.expand(model.spell_out(sum(f)) + mu * sum(X)), X, factor) - mu * N

paper.show({r"\frac{dN}{dt}": dN})
paper.formula("eq. (3)", "$dN/dt$",
              "b*omega - (1 - q)*gamma1*I - (gamma2 + mu0)*C - (gamma3 + mu1)*L_C - mu*N", dN)

# %% [markdown]
# The paper now drops the three middle terms. They are losses as long as no state is negative and
# the share $q$ is below 1. We build that in by writing $q = 1/(1 + k)$ with $k > 0$. A polynomial
# whose coefficients are all positive is itself positive, which is a proof and not a sample.
# Grönwall's inequality then says that $N$ stays below the solution of $n' = b\omega - \mu n$.

# %%
k, t, N0 = paper.let("k"), paper.let("t"), paper.let("N0", tex="N(0)")
dropped = positive((b * omega - mu * N - dN).subs(q, 1 / (1 + k)))
paper.statement("eq. (3)", r"$dN/dt \le b\omega - \mu N$, for states that are not negative",
                dropped, dropped.how)

level = sp.solve(b * omega - mu * N, N)[0]
bound = level + (N0 - level) * sp.exp(-mu * t)  # the gap to that level decays at the rate mu
assert sp.expand(bound.diff(t) - (b * omega - mu * bound)) == 0 and bound.subs(t, 0) == N0
paper.show({"n(t)": bound})
paper.formula("§3.1", "The bound on $N(t)$", "N0*exp(-mu*t) + b*omega/mu - b*omega/mu*exp(-mu*t)",
              bound)

# %% [markdown]
# So no solution leaves $\Omega = \{N \le b\omega/\mu\}$ through its top. The paper writes
# $\Omega \subset \mathbb R^5$; since (3) needs it, we read this as states that are not negative.
# Then the other faces must hold too: a state at zero must not be able to fall.

# %%
paper.show({rf"\left.{paper.tex(x)}'\right|_{{{paper.tex(x)} = 0}}": rate.subs(x, 0)
            for x, rate in zip(X, f, strict=True)})

# %% [markdown]
# Four faces are safe. The first is not: the births $b\omega(1 - \eta C)$ turn negative once
# $C > 1/\eta$. Inside $\Omega$, $C$ can be as large as $b\omega/\mu$, so **$\Omega$ is invariant
# exactly when $b\omega\eta \le \mu$**. The paper states no such condition. To see it fail, raise
# the birth rate and put everyone in $C$.

# %%
crowded = table1.replace(values={"b": 5})
corner = dict.fromkeys(X, 0) | {C: b * omega / mu}
fall, births = paper.value(f[0].subs(corner), crowded), paper.value(b * omega * eta, table1)
assert births <= paper.value(mu, table1)

paper.statement("§3.1", r"$\Omega$ is invariant for all positive parameters", fall >= 0,
                rf"With Table 1 and $b = 5$, $S' = {fall:.3f}$ at the corner of $\Omega$ where "
                r"$S = 0$ and $C = b\omega/\mu$.",
                note=r"It is invariant when $b\omega\eta \le \mu$. Table 1 meets that, with "
                rf"$b\omega\eta = {births:.4f}$.")

# %% [markdown]
# ## 3.2 Equilibria and $R_0$ (*titik kesetimbangan dan angka reproduksi dasar*)
#
# ### The disease-free point (*titik bebas penyakit*)
#
# Put $I = 0$. The last three equations then force $E = C = L_C = 0$, and the first gives $S$.

# %%
(solution,) = sp.solve([f[0], *f[2:], I], X, dict=True)
S0 = paper.let("S0", solution[S], tex="S^0")
X0 = solution | {S: S0}

paper.show(X0=tuple(solution[x] for x in X))
paper.formula("§3.2", "The disease-free point $X_0$", "b*omega/mu, 0, 0, 0, 0",
              tuple(solution[x] for x in X))

# %% [markdown]
# ### The next generation matrix (*matriks generasi selanjutnya*)
#
# How many people does one case infect? Split the four infected equations into new infections,
# $\mathcal F$, and all other movement, $\mathcal V$, so that $Z' = \mathcal F - \mathcal V$ for
# $Z = (E, I, C, L_C)$. The paper counts only infection by contact as new. Infection at birth stays
# in $\mathcal V$, inside $d_3$; we try the other choice further down.

# %%
Z = X[1:]
new = sp.Matrix([model.new_infections.get(z, 0) for z in Z])
moves = new - f[1:, :]

paper.show({r"\mathcal F": new, r"\mathcal V": moves})
paper.formula("§3.2", r"New infections $\mathcal F$", "beta*(I + alpha1*C + alpha2*L_C)*S; 0; 0; 0",
              new)
paper.formula("§3.2", r"Other movement $\mathcal V$",
              "d1*E; d2*I - sigma*E; d3*C - q*gamma1*I; d4*L_C - delta*C", moves)

# %% [markdown]
# Early in an outbreak almost nobody is infected, so we linearise both at $X_0$, where
# $S = S^0 = b\omega/\mu$.

# %%
F, V = new.jacobian(Z).subs(X0), moves.jacobian(Z).subs(X0)

paper.show(F=F, V=V)
paper.formula("§3.2", "$F(X_0)$",
              """0, beta*b*omega/mu, alpha1*beta*b*omega/mu, alpha2*beta*b*omega/mu;
              0, 0, 0, 0; 0, 0, 0, 0; 0, 0, 0, 0""", F)
paper.formula("§3.2", "$V(X_0)$",
              "d1, 0, 0, 0; -sigma, d2, 0, 0; 0, -q*gamma1, d3, 0; 0, 0, -delta, d4", V)

# %% [markdown]
# The first column of $V^{-1}$ lists the time that a newly exposed person can expect to spend in
# each infected compartment. $F$ has one nonzero row, which says how fast each compartment infects.
# So the only nonzero eigenvalue of $FV^{-1}$ is that row times that column. It is a sum of three
# routes: people infected during the acute stage, during the chronic stage and during cirrhosis.

# %%
routes = [rate * time for rate, time in zip(F[0, 1:], V.inv()[1:, 0], strict=True)]
R0 = paper.let("R0", sum(routes))

paper.show(R0=sum(routes))
paper.formula("eq. (4)", "$R_0$", "b*omega/mu * beta*sigma*((d3 + q*gamma1*alpha1)*d4 + "
              "delta*q*gamma1*alpha2)/(d1*d2*d3*d4)",
              (F * V.inv()).trace())

# %% [markdown]
# ### An assumption that the paper does not state
#
# Three of the four sums are plainly positive. But $d_3$ subtracts the rate $b\omega\eta$ at which
# chronic cases give birth to new ones. If $d_3 \le 0$, births alone keep the infection going,
# $1/d_3$ is no length of time, and formula (4) is no threshold. Here is such a case, with all
# parameters positive. The determinant of $V - F$ is the product of its eigenvalues, so a negative
# one means that $F - V$ has a positive eigenvalue.

# %%
odd = crowded.replace(values={"beta": "0.001"})
odd_d3, odd_R0, odd_det = paper.value([d3, R0, (V - F).det()], odd)
assert odd_R0 < 1 and paper.value(d3, table1) > 0

paper.statement("§3.1–3.3", "Positive parameters are all that the threshold at $R_0 = 1$ needs",
                odd_det > 0,
                rf"With Table 1, $b = 5$ and $\beta = 0.001$: $d_3 = {odd_d3:.3f}$ and formula "
                f"(4) gives ${odd_R0:.3f}$, yet $X_0$ is unstable.",
                note="Everything needs $d_3 > 0$. Table 1 meets that, and the other verdicts "
                "assume it.")

# %% [markdown]
# ### The endemic point (*titik endemik*)
#
# Now let $I \ne 0$. The last three equations are linear, and give $E$, $C$ and $L_C$ as multiples
# of $I$. With these, $I$ cancels from the second equation, which fixes $S$. The first then gives
# $I$. We trade $\beta$ for $R_0$ on the way, which is what makes the result short.

# %%
chain = sp.solve(f[2:], [E, C, L_C], dict=True)[0]
by_R0 = {beta: beta * R0 / factor(sum(routes).subs(S0, solution[S]))}
first, second = (rate.subs(chain).subs(by_R0) for rate in f[:2])
S_end = factor(sp.solve(second / I, S)[0])
I_end = factor(sp.solve(sp.expand(first + second).subs(S, S_end), I)[0])

S_star, I_star = paper.let("S_star", S_end), paper.let("I_star", I_end)
star = {S: S_star, I: I_star} | {x: share.subs(I, I_star) for x, share in chain.items()}
paper.show(S_star=S_end, I_star=I_end, E_star=star[E], C_star=star[C], L_C_star=star[L_C])

# %% [markdown]
# Before comparing with the paper, we put the point back into all five equations.

# %%
assert paper.identical(f.subs(star))
paper.formula("§3.2", "$S^*$", "b*omega/mu * 1/R0", S_star)
paper.formula("§3.2", "$E^*$", "d2/sigma*I_star", star[E])
paper.formula("§3.2", "$I^*$",
              "b*omega*sigma*d3/(b*omega*eta*sigma*q*gamma1 + d1*d2*d3) * (1 - 1/R0)", I_star)
paper.formula("§3.2", "$C^*$", "q*gamma1/d3*I_star", star[C])
paper.formula("§3.2", "$L_C^*$", "delta*q*gamma1/(d3*d4)*I_star", star[L_C])
paper.statement("§3.2", "$X^*$ exists when $R_0 > 1$",
                positive(S_end, I_end.subs(R0, 1 + k), *chain.values()),
                "With $R_0 = 1 + k$, all five states have only positive coefficients.")

# %% [markdown]
# ## 3.3 Stability (*analisis kestabilan*)
#
# ### 3.3.1 The disease-free point, locally (*kestabilan lokal*)
#
# A point is locally stable when every eigenvalue of the Jacobian there has a negative real part.

# %%
J0 = f.jacobian(X).subs(X0)

paper.show({"J(X_0)": J0})
paper.formula("eq. (5)", "$J(X_0)$",
              """-mu, 0, -beta*S0, -beta*alpha1*S0 - b*omega*eta, -beta*alpha2*S0;
              0, -d1, beta*S0, beta*alpha1*S0, beta*alpha2*S0;
              0, sigma, -d2, 0, 0; 0, 0, q*gamma1, -d3, 0; 0, 0, 0, delta, -d4""", J0)

# %% [markdown]
# The first column has a single entry, so that entry is an eigenvalue. The other four are the roots
# of $\lambda^4 + a_1\lambda^3 + a_2\lambda^2 + a_3\lambda + a_4$, the characteristic polynomial of
# the remaining block. Without infection its coefficients would be the sums of products of
# $d_1, \dots, d_4$. We show what infection takes away from each.

# %%
lam = paper.let("lambda")
a = J0[1:, 1:].charpoly(lam).all_coeffs()[1:]
paper.show({f"a_{i}": term.subs(beta, 0) + factor(term - term.subs(beta, 0))
            for i, term in enumerate(a, 1)})

assert not any(J0[1:, 0])
paper.formula("§3.3.1", r"$\lambda_1$", "-mu", J0[0, 0])
paper.formula("eq. (6)", "$a_1$", "d1 + d2 + d3 + d4", a[0])
paper.formula("eq. (6)", "$a_2$", "(d1 + d2)*(d3 + d4) + d1*d2 + d3*d4 - beta*sigma*S0", a[1])
paper.formula("eq. (6)", "$a_3$",
              "d1*d2*(d3 + d4) + d3*d4*(d1 + d2) - beta*sigma*(q*gamma1*alpha1 + d3 + d4)*S0", a[2])
paper.formula("eq. (6)", "$a_4$", "d1*d2*d3*d4*(1 - R0)", a[3])

# %% [markdown]
# The Routh–Hurwitz criterion decides the signs of the roots without finding them: all have negative
# real parts exactly when the Hurwitz determinants $\Delta_1, \dots, \Delta_4$ are positive. As
# $\Delta_4 = a_4\Delta_3$, that comes to i) $a_1, a_4 > 0$, ii) $\Delta_2 > 0$ and iii)
# $\Delta_3 > 0$.

# %%
a1, a2, a3, a4 = (paper.let(f"a{i}", term) for i, term in enumerate(a, 1))
_, Delta2, Delta3, _ = hurwitz([a1, a2, a3, a4])

paper.show(Delta2=Delta2.expand(), Delta3=Delta3.expand())
paper.formula("§3.3.1", "Conditions ii) and iii)", "a1*a2 - a3; a1*a2*a3 - a3^2 - a1^2*a4",
              sp.Matrix([Delta2, Delta3]))
paper.formula("§3.3.1", "The expansion of $a_1a_2 - a_3$", """beta*sigma*q*gamma1*alpha1*S0
              + (d1 + d2)*(d3 + d4)*(d1 + d2 + d3 + d4) + d3*d4*(d3 + d4)
              + d1*d2*(d1 + d2)*(q*gamma1*alpha1*d4 + delta*q*gamma1*alpha2 + d3*d4*(1 - R0))
              / ((d3 + q*gamma1*alpha1)*d4 + delta*q*gamma1*alpha2)""", Delta2, show=True)

# %% [markdown]
# The paper shows that i) and ii) hold when $R_0 < 1$, and leaves iii) as a condition to be checked
# case by case. **It always holds.** To prove that, we need to express "$R_0 < 1$" through positive
# numbers alone. Three positive routes add up to less than 1 exactly when they can be written
# $u_1/U$, $u_2/U$ and $u_3/U$, with $U = u_0 + u_1 + u_2 + u_3$ and every $u_i > 0$. Solve that for
# $\beta$, $\alpha_1$ and $\alpha_2$, and each coefficient becomes a function of the $d_i$ and $u_i$
# only.

# %%
u = sp.symbols("u0:4")
shares = {beta: u[1] / sum(u) * beta / routes[0],
          alpha1: u[2] / u[1] * alpha1 * routes[0] / routes[1],
          alpha2: u[3] / u[1] * alpha2 * routes[0] / routes[2]}
assert paper.identical(sum(routes).subs(shares), 1 - u[0] / sum(u))

below = [factor(term.subs(shares)) for term in a]
paper.show(shares | {a4: below[3]})

# %% [markdown]
# Now multiply the conditions out. If no coefficient is negative, they hold for every choice of
# rates.

# %%
conditions = hurwitz(below)
first_two, third = positive(below[0], below[3], conditions[1]), positive(conditions[2])

paper.statement("§3.3.1", "If $R_0 < 1$, conditions i) and ii) hold", first_two, first_two.how)
paper.statement("§3.3.1", "If $R_0 < 1$, $X_0$ is locally stable exactly when iii) holds",
                [first_two, third],
                f"Condition iii) is never an obstacle. {third.how} So $R_0 < 1$ alone makes $X_0$ "
                "locally stable.")

# %% [markdown]
# ### 3.3.2 The disease-free point, globally (*kestabilan global*)
#
# A Lyapunov function is a measure of the outbreak that can only fall. The paper's is a weighted
# count of the infected, $\mathcal L_1 = E + A_2 I + A_3 C + A_4 L_C$. The weights are not a guess.
# Ask that $E$, $C$ and $L_C$ drop out of $\mathcal L_1'$ when $S = S^0$, and there is only one
# choice.

# %%
A = [paper.let(f"A{i}") for i in (2, 3, 4)]
L1_rate = sp.collect(sp.expand(sp.Matrix([1, *A]).dot(f[1:, :])), Z)
weights = sp.solve([L1_rate.subs(S, S0).coeff(z) for z in (E, C, L_C)], A, dict=True)[0]

paper.show({r"\mathcal L_1'": L1_rate} | weights)
paper.formula("§3.3.2", "The weights $A_2$, $A_3$, $A_4$",
              """d1/sigma; (beta*alpha1/d3 + beta*delta*alpha2/(d3*d4))*S0;
              beta*alpha2/d4*S0""", sp.Matrix([weights[weight] for weight in A]))
paper.formula("§3.3.2", r"$\mathcal L_1'$, collected by state", """(beta*S - A2*d2 + A3*q*gamma1)*I
              + (beta*alpha1*S - A3*d3 + A4*delta)*C + (beta*alpha2*S - A4*d4)*L_C + (A2*sigma
              - d1)*E""", L1_rate)

# %% [markdown]
# In $\Omega$ we have $S \le S^0$, and $\mathcal L_1'$ grows with $S$, so its value at $S^0$ is an
# upper bound. The paper simplifies that bound over seven lines. In the fourth and fifth, a bracket
# closes too late and takes in the term $d_1d_2/\sigma$. The slip does not carry on, and one so
# small may belong to our copy of the text rather than to the paper.

# %%
ceiling = L1_rate.subs(weights).subs(S, S0)

paper.formula("§3.3.2", r"The bound on $\mathcal L_1'$, line 1",
              """(beta*S0 - A2*d2 + A3*q*gamma1)*I
              + (beta*alpha1*S0 - A3*d3 + A4*delta)*C + (beta*alpha2*S0 - A4*d4)*L_C + (A2*sigma
              - d1)*E""", L1_rate.subs(S, S0))

# %%
paper.formula("§3.3.2", r"The bound on $\mathcal L_1'$, line 2",
              """(beta*S0 - d1*d2/sigma + (beta*q*gamma1*alpha1/d3
              + beta*delta*q*gamma1*alpha2/(d3*d4))*S0)*I
              + (beta*alpha1*S0 - beta*alpha1*S0 - beta*delta*alpha2/d4*S0
              + beta*delta*alpha2/d4*S0)*C
              + (beta*alpha2*S0 - beta*alpha2*S0)*L_C + (d1 - d1)*E""", ceiling)
paper.formula("§3.3.2", r"The bound on $\mathcal L_1'$, line 3",
              "(beta*S0 - d1*d2/sigma + beta*S0*(q*gamma1*alpha1/d3 + "
              "delta*q*gamma1*alpha2/(d3*d4)))*I", ceiling)

# %%
inner = {4: "(1 + q*gamma1*alpha1/d3 + delta*q*gamma1*alpha2/(d3*d4))",
         5: "((d3*d4 + q*gamma1*alpha1*d4 + delta*q*gamma1*alpha2)/(d3*d4))"}
for line, text in inner.items():
    paper.formula("§3.3.2", rf"The bound on $\mathcal L_1'$, line {line}",
                  f"beta*S0*({text} - d1*d2/sigma)*I", ceiling,
                  corrected=f"(beta*S0*{text} - d1*d2/sigma)*I",
                  note="The bracket belongs before the last term.")
paper.formula("§3.3.2", r"The bound on $\mathcal L_1'$, line 6",
              "d1*d2/sigma*(beta*sigma*S0*(d3*d4 + q*gamma1*alpha1*d4 + "
              "delta*q*gamma1*alpha2)/(d1*d2*d3*d4) - 1)*I", ceiling)
paper.formula("§3.3.2", r"The result, $\mathcal L_1' \le \frac{d_1d_2}{\sigma}(R_0 - 1)I$",
              "d1*d2/sigma*(R0 - 1)*I", ceiling)

# %% [markdown]
# So $\mathcal L_1' \le 0$ when $R_0 < 1$, and it is zero only where $I = 0$. LaSalle's principle
# says that solutions approach the largest set that stays inside $I = 0$. Staying there needs
# $I' = \sigma E = 0$. What remains of the system is linear and triangular in $C$, $L_C$ and $S$,
# and if its diagonal is negative, it leads to $X_0$ alone.

# %%
gap = factor(ceiling - L1_rate.subs(weights))
rest = sp.Matrix([f[3], f[4], f[0] + f[1]]).subs({I: 0, E: 0}).jacobian([C, L_C, S])
paper.show({r"\text{bound} - \mathcal L_1'": gap, r"\text{the rest}": rest})

steps = [positive(*weights.values()), positive(gap.subs(S0, S + k)),
         paper.identical(rest.upper_triangular(1)), positive(*-rest.diagonal())]
paper.statement("§3.3.2", "The Lyapunov proof for $X_0$", steps,
                r"The weights are positive, the bound holds for $S \le S^0$, and only $X_0$ stays "
                r"where $\mathcal L_1' = 0$.")
paper.statement("§3.3.2", r"If $R_0 < 1$, $X_0$ is globally stable in $\Omega$",
                [*steps, paper.identical(ceiling, d1 * d2 / sigma * (R0 - 1) * I)],
                r"It follows by LaSalle's principle wherever $\Omega$ is invariant, that is, for "
                r"$b\omega\eta \le \mu$.")

# %% [markdown]
# ### 3.3.3 The endemic point, locally
#
# At $X^*$ each susceptible person is infected at the rate
# $d_5 = \beta(I^* + \alpha_1 C^* + \alpha_2 L_C^*)$, the force of infection. The paper's short form
# of $d_5$ has an $\alpha$ without an index, which is not a parameter of the model. With $\sigma$ in
# its place the formula is right; the two letters look alike, so this too may come from our copy.

# %%
force = new[0] / S
d5 = paper.let("d5", factor(force.subs(star).subs(by_R0).subs(I_star, I_end)))
paper.let("alpha")
printed_d5 = "(R0 - 1)*mu*d1*d2*d3/(b*omega*eta*q*alpha*gamma1 + d1*d2*d3)"
paper.formula("§3.3.3", "$d_5$", printed_d5, force.subs(star),
              corrected=printed_d5.replace("alpha", "sigma"), note=r"Read $\sigma$ for $\alpha$.")

J = f.jacobian(X).subs(force, d5).subs(S, S_star)
paper.show({"J(X^*)": J})
paper.formula("§3.3.3", "$J(X^*)$", """-d5 - mu, 0, -beta*S_star, -beta*alpha1*S_star
              - b*omega*eta, -beta*alpha2*S_star;
              d5, -d1, beta*S_star, beta*alpha1*S_star, beta*alpha2*S_star;
              0, sigma, -d2, 0, 0; 0, 0, q*gamma1, -d3, 0; 0, 0, 0, delta, -d4""", J)

# %% [markdown]
# Now no eigenvalue splits off, and the characteristic polynomial has degree five. Written out it
# fills a page, but it has a short form. Expand the determinant along its first column, and let
# $D = (\lambda + d_1)(\lambda + d_2)(\lambda + d_3)(\lambda + d_4)$. Below, the term with $D$ is
# the plain decay of all five compartments, the one with $\eta$ is infection at birth, and the one
# with $\beta$ is infection by contact.

# %%
characteristic = J.charpoly(lam).as_expr().expand()
D = paper.let("D", sp.prod(lam + d for d in (d1, d2, d3, d4)))
decay = characteristic.subs({beta: 0, eta: 0})
contact, birth = characteristic.coeff(beta) * beta, characteristic.coeff(eta) * eta
assert paper.identical(decay, (lam + mu + d5) * D)
assert paper.identical(characteristic, decay + contact + birth)

routes_at = sp.collect(sp.cancel(-contact / (beta * sigma * S_star * (lam + mu))), [alpha1, alpha2],
                       factor)
paper.show({r"\det(\lambda I - J)": (lam + mu + d5) * D - beta * sigma * S_star * (lam + mu)
            * routes_at + factor(birth)})

# %% [markdown]
# Its coefficients are the paper's $b_1, \dots, b_5$. The last two shrink to the printed forms only
# because $S^*$ and $d_5$ take their equilibrium values, and the comparison uses those.

# %%
b1, b2, b3, b4, b5 = (paper.let(f"b{i}", term)
                      for i, term in enumerate(sp.Poly(characteristic, lam).all_coeffs()[1:], 1))
pairs, triples = "(d1*d2 + d3*d4 + (d1 + d2)*(d3 + d4))", "(d1*d2*(d3 + d4) + d3*d4*(d1 + d2))"

paper.formula("eq. (7)", "$b_1$", "mu + d1 + d2 + d3 + d4 + d5", b1, show=True)
paper.formula("eq. (7)", "$b_2$", f"{pairs} + (mu + d5)*(d1 + d2 + d3 + d4) - beta*sigma*S_star",
              b2, show=True)
paper.formula("eq. (7)", "$b_3$", f"{triples} + (mu + d5)*{pairs} - beta*sigma*(mu + d3 + d4 + "
              "q*gamma1*alpha1)*S_star", b3, show=True)
paper.formula("eq. (7)", "$b_4$", f"b*omega*eta*q*sigma*gamma1*d5 + (mu + d5)*{triples} - "
              "beta*sigma*mu*(d3 + d4 + q*gamma1*alpha1)*S_star", b4, show=True)
paper.formula("eq. (7)", "$b_5$", "mu*d1*d2*d3*d4*(R0 - 1)", b5, show=True)

# %% [markdown]
# For degree five, Routh–Hurwitz asks for $b_1, b_5 > 0$ and three determinants, the paper's i), ii)
# and iii). The paper settles i) by writing it as a sum of positive terms, and leaves ii) and iii)
# to be checked for given values. This time that is as far as one can go: iii) can fail, as the next
# section shows.

# %%
_, H2, H3, H4, _ = hurwitz([b1, b2, b3, b4, b5])
paper.formula("§3.3.3", "Conditions i), ii) and iii)",
              """b1*b2 - b3; b3*(b1*b2 - b3) + b1*(b5 - b1*b4);
              (b1*b2 - b3)*(b3*b4 - b2*b5) - (b5 - b1*b4)^2""", sp.Matrix([H2, H3, H4]), show=True)
expansion = """beta*sigma*S_star*q*alpha1*gamma1 + d3*d4*(d3 + d4) + (d1 + d2)*(d3 + d4)*(mu + d1
              + d2 + d3 + d4 + d5)
    + mu*(d1 + d2)^2 + d5*(d1^2 + d1*d2 + d2^2) + (mu + d5)*(d1 + d2 + d3 + d4)*(mu + d3 + d4 + d5)
    + beta*sigma*S_star*(delta*q*alpha2*gamma1 + q*alpha1*d4*gamma1)/(d3*d4)*(d1 + d2 + d5)"""
paper.formula("§3.3.3", "The expansion of $b_1b_2 - b_3$", expansion, H2, show=True)

# %%
signs = positive(paper.read(printed_d5.replace("alpha", "sigma")).subs(R0, 1 + k),
                 paper.read(expansion))
paper.statement("§3.3.3", "If $R_0 > 1$, $X^*$ is locally stable exactly when ii) and iii) hold",
                [signs, paper.identical(paper.read(expansion), H2),
                 paper.identical(b5, mu * d1 * d2 * d3 * d4 * (R0 - 1))],
                "With $R_0 = 1 + k$, $d_5$ is positive, and with it $b_1$, $b_5$ and every term "
                "of i).")

# %% [markdown]
# ### 3.3.4 The endemic point, globally
#
# The paper takes $\mathcal L_2 = \frac12 (N - N^*)^2$, where $N^*$ is the total at $X^*$. Its
# derivative is $(N - N^*)\,N'$. The paper then replaces each factor by a bound: $N'$ by
# $b\omega - \mu N$, and $N^*$ by $b\omega/\mu$. But bounds on two factors bound their product only
# when the signs are right, and here they are not. Between $N^*$ and $b\omega/\mu$, a population
# with few infected is still growing, *away* from $N^*$. One point is enough to show it, and we
# compute it in exact fractions.

# %%
N_star = paper.let("N_star", sum(star.values()))
L2_rate = ((N - N_star) ** 2 / 2).diff(N) * dN
paper.formula("§3.3.4", r"$\mathcal L_2' = (N - N^*)\,N'$",
              "(N - N_star)*(b*omega - (1 - q)*gamma1*I - (gamma2 + mu0)*C - (gamma3 + mu1)*L_C - "
              "mu*N)", L2_rate)
paper.statement("§3.3.4", r"$N^* \le b\omega/\mu$",
                [paper.identical(dN.subs(N, sum(X)).subs(star)), dropped],
                "At $X^*$, $N' = 0$, and (3) does the rest.")

# %%
point = dict.fromkeys(Z, sp.Rational("0.01")) | {S: sp.Rational("2.9")}
rise = paper.value(L2_rate.subs(N, sum(X)).subs(point), table1)
assert sum(point.values()) < paper.value(S0, table1)
paper.statement("§3.3.4", r"The proof for $X^*$: $\mathcal L_2' \le 0$ throughout $\Omega$",
                rise <= 0,
                rf"With Table 1, $\mathcal L_2' = {rise:+.4f}$ at "
                r"$(2.9, 0.01, 0.01, 0.01, 0.01)$, which is inside $\Omega$.")

# %% [markdown]
# There is a second gap. $\mathcal L_2$ sees only the total, so both it and its derivative vanish on
# the whole plane $N = N^*$, and not only at $X^*$. Move one person in a hundred from $S^*$ to
# $E^*$:

# %%
shifted = star | {S: S_star * 99 / 100, E: star[E] + S_star / 100}
paper.statement("§3.3.4", r"$\mathcal L_2' = 0$ only at $X^*$",
                sp.Ne(paper.value(L2_rate.subs(N, sum(X)).subs(shifted), table1), 0),
                r"It is exactly 0 at that other point too.")

# %% [markdown]
# The section ends by stating that $X^*$ is globally stable. (It calls the point disease-free there,
# where endemic is meant.) A failed proof may still belong to a true theorem. This one does not. A
# globally stable point must be locally stable, so one set of values with $R_0 > 1$ that breaks
# condition iii) refutes it. Strong infection at birth does that: it drains $S$ after a delay, and a
# delayed brake makes a system swing.

# %%
changes = {"b": "10", "beta": "0.1", "sigma": "1", "gamma1": "1", "gamma2": "3", "eta": "0.5",
           "q": "0.9", "omega": "0.5"}
swinging = table1.replace(values=changes)
its_R0, its_d3, its_H4 = paper.value([R0, d3, H4], swinging)
root = max(np.linalg.eigvals(np.array(paper.value(J, swinging), float)),
           key=lambda z: (z.real, z.imag))
assert its_R0 > 1 and its_d3 > 0

# %%
listed = ", ".join(f"${paper.tex(sp.Symbol(name))} = {value}$" for name, value in changes.items())
paper.statement("§3.3.4", r"If $R_0 > 1$, $X^*$ is globally stable in $\Omega$", its_H4 > 0,
                f"Take Table 1 with {listed}. Then $R_0 = {its_R0:.3f}$, but condition iii) is "
                f"${its_H4:.2f}$, and $J(X^*)$ has the eigenvalues "
                rf"${root.real:.4f} \pm {root.imag:.4f}i$.",
                decisive=True,
                note=r"These values are far from hepatitis B, and have $b\omega\eta > \mu$. At "
                "the paper's own, $X^*$ is locally stable. The abstract and the conclusion say "
                "'under certain conditions', but the section names none beyond $R_0 > 1$.")

# %% [markdown]
# A simulation, which uses none of this algebra, agrees. Started close to $X^*$, the solution
# spirals out.

# %%
its_star = {x: paper.value(size, swinging) for x, size in star.items()}
nudged = swinging.replace(initial={x: 0.99 * float(size) for x, size in its_star.items()})
paper.figure("counterexample",
             plot.courses({"started 1% below $X^*$": simulate(nudged, np.linspace(0, 250, 1001))},
                 [S, I], limit=its_star),
             "The counterexample (ours). The swings around the endemic point grow instead of "
             "dying away.")

# %% [markdown]
# ## 3.4 Numerical simulation (*simulasi numerik*)
#
# ### The printed numbers, and two misprints
#
# The paper prints ten numbers that depend on the whole table: two for $\beta = 0.05$ (section
# 3.4.1) and eight for Table 1 itself (section 3.4.2). We have a formula for each, and every one of
# those formulas has just been confirmed. Yet Table 1 misses all but one: some narrowly, and some by
# half or more.
#
# Right formulas with wrong numbers suggest a slip in the table. So we try the slips that people
# make, in one entry or in two: a moved decimal point, and swapped, dropped or doubled digits. The
# search is given $R_0$ and $X^*$ only. The other four numbers are held back, as a test of whatever
# it finds.

# %%
printed = {"$R_0$": "2.3625", "$S^*$": "1.3968", "$E^*$": "0.3353", "$I^*$": "0.6333",
           "$C^*$": "0.1627", "$L_C^*$": "0.1092"}
formulas = [R0, *(star[x] for x in X)]

found = paper.find_misprint(table1, list(printed.values()), formulas)
mended = table1.replace(values=found.corrections)
assert mended.values == paper.scenario("corrected").values
assert all(mended.exact[m] == 10 * table1.exact[m] for m in model.symbols("mu0 mu1"))
found

# %% [markdown]
# Read "digits" as powers of ten: a slip would match all the printed values by luck about once in
# ten to the first number, and we tried only ten to the second.
#
# Both death rates have one zero too many. Here are all the numbers, from the table as printed and
# as corrected. A number counts as reproduced when ours rounds or truncates to the printed digits.

# %%
fix = ", ".join(f"${paper.tex(sp.Symbol(name))} = {value}$"
                for name, value in found.corrections.items())
low = paper.scenario("disease_free")
low_formulas = [R0, S0, Delta3]

# %%
paper.numbers("§3.4.1",
              {r"$R_0$ at $\beta = 0.05$": "0.7383", "$S^0$": "3.3",
               "Condition iii) at $X_0$": "0.0066"}, paper.value(low_formulas, low),
              corrected=paper.value(low_formulas, low.replace(values=found.corrections)),
              correction=fix)
paper.numbers("§3.4.2",
              printed | {"Condition ii) at $X^*$": "0.0260", "Condition iii) at $X^*$": "0.0001"},
              paper.value([*formulas, H3, H4], table1),
              corrected=paper.value([*formulas, H3, H4], mended), correction=fix)

# %% [markdown]
# The four numbers that the search never saw come out right as well. Note that $R_0$ alone would
# have been no diagnosis, because five digits are easy to hit among thousands of slips. No
# conclusion changes: with either table, $R_0$ is on the same side of 1 and conditions ii) and iii)
# hold.

# %%
assert not paper.find_misprint(table1, [printed["$R_0$"]], [R0]).corrections
verdicts = [c.verdict for c in paper.claims
            if c.where in ("§3.4.1", "§3.4.2") and c.evidence == "numeric"
            and c.statement != "$S^0$"]
assert (len(verdicts), verdicts.count("reproduced")) == (10, 1)

# %%
paper.statement("Table 1", r"The printed $\mu_0$ and $\mu_1$ are the values behind the results",
                set(verdicts) == {"reproduced"},
                "As printed, the table gives one of the ten numbers, $E^*$, and that by "
                "truncation.", corrected="differs" not in verdicts,
                note=f"With {fix} it gives all ten.")
paper.statement("§3.4.2", "At the paper's values $X^*$ is locally stable",
                [x > 0 for s in (table1, mended) for x in paper.value([R0 - 1, H3, H4], s)],
                "Conditions ii) and iii) hold in exact fractions, with the table as printed and "
                "as corrected.")

# %% [markdown]
# ### The Runge–Kutta method (*metode Runge-Kutta orde 4*)
#
# The paper simulates with the classical fourth-order Runge–Kutta method, RK4, and gives no step
# size. We use the same method, and test it first against LSODA, an unrelated solver that chooses
# its own steps. If RK4 has order four, halving the step divides the error by $2^4 = 16$. The test
# covers the first ten units of time from $N_1$, where the solution changes fastest.

# %%
early, steps = np.arange(11.0), 0.05 / 2 ** np.arange(4)
reference = simulate(table1, early).y
errors = np.array([abs(simulate(table1, early, rk4_step=h).y - reference).max() for h in steps])
orders = np.log2(errors[:-1] / errors[1:])
assert abs(orders - 4).max() < 0.25 and errors[0] < 1e-3

say(table(["Step", "Largest gap from LSODA", "Observed order"],
          zip(steps, [f"{error:.0e}" for error in errors],
              ["", *(f"{order:.1f}" for order in orders)], strict=True)))

# %% [markdown]
# ### 3.4.1 Below the threshold
#
# The figures use Table 1 as printed, and the largest step in that test. The horizon and the scale
# are our choices. The values run from about a hundred down to zero, so the scale is logarithmic,
# with a linear stretch near zero. To test convergence, we follow each run ten times as far as the
# figure shows.

# %%
times = np.linspace(0, table1.t_end, 751)
starts = {"$N_1$": "", "$N_2$": "_n2", "$N_3$": "_n3"}
fading = {label: simulate(paper.scenario(f"disease_free{end}"), times, rk4_step=steps[0])
          for label, end in starts.items()}
free_point = {x: paper.value(size, low) for x, size in X0.items()}

paper.figure("figure-2", plot.courses(fading, X, limit=free_point, linear_below=0.1),
             "Figure 2. With β = 0.05, all three initial states lead to the disease-free point.")
paper.ends_at("Figure 2", "The three solutions converge to $X_0$", fading.values(), free_point)

# %% [markdown]
# ### 3.4.2 Above the threshold

# %%
lasting = {label: simulate(paper.scenario(f"endemic{end}"), times, rk4_step=steps[0])
           for label, end in starts.items()}
end_point = {x: paper.value(size, table1) for x, size in star.items()}

paper.figure("figure-3", plot.courses(lasting, X, limit=end_point, linear_below=0.1),
             "Figure 3. With Table 1, all three initial states lead to the endemic point.")
paper.ends_at("Figure 3", "The three solutions converge to $X^*$, despite vaccination",
              lasting.values(), end_point)

# %% [markdown]
# The warnings above both figures are real. All three initial states lie far outside $\Omega$, where
# nothing protects $S$. From $N_3$, the chronic compartment passes $1/\eta$, births become negative,
# and so does the number of susceptible people. It is no error of RK4: here is LSODA, close up, with
# both versions of the table.

# %%
close = np.linspace(4, 16, 601)
n3 = paper.scenario("endemic_n3")
dips = {"Table 1 as printed": simulate(n3, close),
        "corrected": simulate(n3.replace(values=found.corrections), close)}
figure = plot.courses(dips, [S])
figure.axes[0].axhline(0, color="black", linewidth=0.8)
paper.figure("negative-s", figure, "The susceptible compartment from N₃, close up (ours). With "
             "Table 1 as printed it falls below zero.")

# %%
totals = [sum(run.scenario.initial.values()) for run in lasting.values()]
assert min(totals) > paper.value(S0, table1)
six = [*fading.values(), *lasting.values()]
least = min(run.y.min() for run in six)
mended_least = min(simulate(run.scenario.replace(values=found.corrections), times).y.min()
                   for run in six)
dip = dips["Table 1 as printed"]["S"]

# %%
paper.statement("Figures 2, 3",
                "The simulated compartments are sizes of populations, never negative", least >= 0,
                f"From $N_3$, $S$ falls to ${dip.min():.4f}$ near $t = {close[dip.argmin()]:.1f}$ "
                f"in Figure 3, and to ${least:.4f}$ in Figure 2.",
                corrected=mended_least >= 0, note=f"With {fix} all six runs stay positive.")
paper.unverifiable("§3.4.2", "At the paper's values $X^*$ is globally stable",
                   "the simulation agrees with global stability",
                   "A proof is missing. Three runs cannot supply one, and they start with "
                   rf"{min(totals):g} to {max(totals):g} people, while $\Omega$ holds at most "
                   f"{paper.value(S0, table1):.1f}. We know of no counterexample at these values.")

# %% [markdown]
# ## All claims (*simpulan*)
#
# The paper's conclusion lists its two equilibria, their local stability under the Routh–Hurwitz
# conditions, and their global stability, that of $X^*$ "under certain conditions". Given
# $b\omega\eta \le \mu$, which also makes $d_3$ positive, all of it stands except the last, which
# remains unproved.

# %%
paper.scoreboard()

# %% [markdown]
# ## Beyond the paper
#
# Nothing from here on is the authors' claim. It uses Table 1 as printed, in which many values are
# assumed, so it describes the model and forecasts nothing.
#
# ### Is infection at birth a new infection?
#
# One may move $b\omega\eta C$ from $\mathcal V$ to $\mathcal F$. That changes what a "generation"
# means, and so the value of $R_0$. It cannot change the threshold, because $F - V$ stays the same.

# %%
at_birth = sp.diag(0, 0, b * omega * eta, 0)
K = np.array(paper.value((F + at_birth) * (V + at_birth).inv(), table1), float)
say(f"Counting births as new infections gives $R_0 = {abs(np.linalg.eigvals(K)).max():.6f}$, "
    f"against ${paper.value(R0, table1):.6f}$ by the paper's convention.")

# %% [markdown]
# ### Which levers are strongest?
#
# The elasticity of $R_0$ to a parameter is the percentage by which $R_0$ changes when that
# parameter grows by one per cent. Among the things that a health service can change, vaccine
# failure $\omega$ and transmission $\beta$ act almost in proportion. The rates that concern
# cirrhosis hardly matter.

# %%
paper.figure("levers", plot.levers(table1), "The ten largest elasticities of R₀. Bars to the "
             "right raise it, and bars to the left lower it.")

# %% [markdown]
# ### How much vaccination is enough?
#
# The paper observes that its level of vaccination does not end the disease. The map shows what
# would: any pair of $\omega$ and $\beta$ below the black line.

# %%
needed, needed_mended = critical_value(table1, "omega"), critical_value(mended, "omega")
say(rf"$R_0 = 1$ at $\omega = {needed:.4f}$ (${needed_mended:.4f}$ with the corrected table). So "
    f"more than {1 - needed:.1%} of newborns must be immunised, against "
    f"{1 - table1.values['omega']:.0%} in Table 1.")
paper.figure("threshold", plot.threshold_map(table1, "omega", "beta"),
             "R₀ against vaccine failure and transmission. The infection dies out in the blue "
             "region.")

# %% [markdown]
# ### What if every value is off by a fifth?
#
# We draw all fifteen parameters within ±20% of Table 1 and follow the chronic cases. A Sobol index
# is the share of the variance in the final number that is due to one parameter, alone or in total
# with its interactions. These are rough estimates from a seeded sample. The runs start from a small
# outbreak of our choosing, since the paper's initial states can make $S$ negative.

# %%
varied = vary_inputs(table1.replace(initial={"S": 2, "E": 0, "I": 0.1, "C": 0, "L_C": 0}), "C")
paper.figure("uncertainty", plot.uncertainty(varied), "Chronic cases when every parameter varies "
             "by ±20%, and the parameters that decide their final number.")
few, many = np.percentile(varied.runs.final["C"], [5, 95])
say(f"Nine runs in ten end with $C$ between {few:.2f} and {many:.2f}. The largest share of that "
    f"spread is due to ${paper.tex(sp.Symbol(max(varied.total, key=varied.total.get)))}$.")

# %% [markdown]
# ### The explorer
#
# Move a slider, or type a value. Try bringing $\omega$ down past the threshold found above, or
# raise $b$ until $d_3$ turns negative.

# %%
paper.explore()

# %% [markdown] tags=["run"]
# ## Your scenario
#
# This part follows the parameters cell at the top. Change it there and run the notebook again, or
# use `hepnb run muniroh2022 --set beta=0.3`.

# %% tags=["run"]
run = paper.your_scenario(scenario, values, initial, t_end, interventions)
