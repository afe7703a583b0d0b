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
# **The conclusion stands, under one condition on the parameters that the paper does not state:**
# $b\omega\eta \le \mu$, which its Table 1 meets. (Its results on existence and local stability need
# only $d_3 > 0$, which follows from that condition.) From a non-negative start in the paper's
# region $\Omega$, an infection then dies out when $R_0 < 1$, and settles at the endemic point when
# $R_0 > 1$. From a start outside $\Omega$, a solution can grow without bound. The formulas for
# $R_0$, both equilibria and both characteristic polynomials are exactly right.
#
# Two other things need mending. The proof that the endemic point is globally stable does not hold,
# so we give another. And the printed numbers follow once two entries of Table 1, $\mu_0$ and
# $\mu_1$, are multiplied by ten. The authors have not reviewed these findings.
#
# > **Ringkasan.** Makalah ini memodelkan hepatitis B dari masa inkubasi, infeksi akut, dan infeksi
# > kronis hingga sirosis hati, dengan vaksinasi bayi dan penularan vertikal. Penulis menentukan
# > $R_0$ dan dua titik kesetimbangan, menganalisis kestabilan lokal dan globalnya, lalu
# > menyimulasikan kedua kasus.
# >
# > **Simpulannya tetap berlaku, dengan satu syarat parameter yang tidak disebutkan dalam makalah,**
# > yaitu $b\omega\eta \le \mu$. Syarat ini dipenuhi oleh Tabel 1. (Hasil tentang eksistensi dan
# > kestabilan lokal hanya memerlukan $d_3 > 0$, yang merupakan akibat dari syarat itu.) Dengan
# > syarat tersebut, dan untuk nilai awal tak negatif di dalam daerah $\Omega$, penyakit akan hilang
# > jika $R_0 < 1$, dan solusi menuju titik kesetimbangan endemik jika $R_0 > 1$. Untuk nilai awal
# > di luar $\Omega$, solusi dapat membesar tanpa batas. Rumus $R_0$, kedua titik kesetimbangan, dan
# > kedua persamaan karakteristik sudah tepat.
# >
# > Ada dua hal lain yang perlu diperbaiki. Bukti kestabilan global titik endemik belum sahih,
# > sehingga kami menyajikan bukti lain. Selain itu, hasil numerik dalam makalah baru diperoleh
# > apabila nilai $\mu_0$ dan $\mu_1$ pada Tabel 1 dikalikan sepuluh. Temuan ini belum ditinjau oleh
# > para penulis.
#
# The parameters cell matters only to "Your scenario" at the end. No change in it can alter a
# verdict.

# %% tags=["parameters"]
scenario = "endemic"  # the file in parameters/muniroh2022/ to start from
values = {}  # replaces some of its values, such as {"beta": 0.3}
initial = {}  # replaces some of its initial state
t_end = None
interventions = []  # such as [{"at": 50, "values": {"omega": 0.1}}]

# %% tags=["run"]
import numpy as np
import sympy as sp

from hepnb import SolveError, compare, simulate
from hepnb.notebook import Paper, critical_value, factor, hurwitz, plot, positive, say, table
from hepnb.notebook import vary_inputs

paper = Paper("muniroh2022")
model = paper.model

# %% [markdown]
# ## What if?
#
# Hepatitis B is endemic, at the level that the paper finds. What would change it? Try immunising
# more newborns, which lowers $\omega$, and then try curing chronic cases faster, which raises
# $\gamma_2$. Only one of the two can bring $R_0$ below 1. The values are those of Table 1, with the
# two corrections of section 3.4. The paper states no unit of time. If you take it to be a year, as
# we do further down, "next year" is $t = 1$, and a yearly campaign comes every 1.

# %%
paper.explore("corrected", sliders=["omega", "gamma2", "beta"])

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
# This is system (1), with the values of Table 1. Everything below is derived from these equations.
# Each formula that the paper prints is then compared with ours as an identity, for all values at
# once, and shown with its verdict.

# %%
table1 = paper.scenario("endemic")
paper.show_system(model.equations)
paper.show_symbols({"Table 1": table1})

# %%
S, E, I, C, L_C, R = model.states
beta, b, omega, eta, sigma, delta, q, mu = model.symbols("beta b omega eta sigma delta q mu")
gamma1, gamma2, alpha1, alpha2 = model.symbols("gamma1 gamma2 alpha1 alpha2")

# %% [markdown]
# The diagram is drawn from the equations, by pairing each loss from one compartment with the same
# gain in another. What has no partner is a birth or a death.

# %%
paper.figure("figure-1", plot.diagram(table1))

# %% [markdown]
# ### The reduction to five equations
#
# To keep the equations short, we bring forward four sums from the paper's section 3.2. Each is the
# net rate at which one infected compartment empties.

# %%
d1, d2, d3, d4 = model.symbols("d1 d2 d3 d4")
paper.show(model.definitions)

# %% [markdown]
# Nobody leaves $R$ except by dying, and neither births nor infections depend on it. So $R$ has no
# effect on the rest, and its equation can be set aside. That leaves system (2), which we write
# $X' = f(X)$.

# %%
X = [S, E, I, C, L_C]
f = model.abbreviate(sp.Matrix([model.equations[x] for x in X]))
paper.show_system(dict(zip(X, f, strict=True)))
paper.printed("eq. (2)", paper.identical(f.diff(R), 0))

# %% [markdown]
# ### The invariant region (*daerah invarian*)
#
# Add the five equations, and write $N = S + E + I + C + L_C$. Every move between these compartments
# cancels, which leaves births, deaths and recoveries.

# %%
N = paper.let("N", sum(X))
dN = paper.let("dN", sum(f), tex="N'", state=True)
paper.printed("eq. (3)", dN)

# %% [markdown]
# The paper now drops the three terms with $I$, $C$ and $L_C$. They are losses as long as no state
# is negative and the share $q$ is below 1. We build that in by writing $q = 1/(1 + k)$ with
# $k > 0$, a trick that will serve often. A polynomial whose coefficients are all positive is itself
# positive, so `positive` gives a proof and not a sample.

# %%
k = paper.let("k")
only_losses = positive(paper.spell_out(b * omega - mu * N - dN).subs(q, 1 / (1 + k)))
paper.printed("inequality (3)", only_losses)

# %% [markdown]
# Grönwall's inequality then says that $N$ stays below the solution of $n' = b\omega - \mu n$ that
# starts at $N(0)$. That equation is at rest at one level, and any gap to that level decays at the
# rate $\mu$.

# %%
t, N0 = paper.let("t"), paper.let("N0", tex="N(0)")
(level,) = sp.solve(b * omega - mu * N, N)
paper.printed("bound on N", level + (N0 - level) * sp.exp(-mu * t))

# %% [markdown]
# So no solution leaves $\Omega = \{N \le b\omega/\mu\}$ through its top. The paper writes
# $\Omega \subset \mathbb R^5$; since (3) needs it, we read this as states that are not negative.
# Then the other faces must hold too: a state at zero must not be able to fall.

# %%
paper.show({rf"\text{{at }} {paper.tex(x)} = 0: \quad {paper.tex(x)}'": rate.subs(x, 0)
            for x, rate in zip(X, f, strict=True)})

# %% [markdown]
# Four faces are safe. The first is not: the births $b\omega(1 - \eta C)$ turn negative once
# $C > 1/\eta$. Inside $\Omega$, $C$ can be as large as $b\omega/\mu$, so **$\Omega$ is invariant
# exactly when $b\omega\eta \le \mu$**. The paper asks only that the parameters be positive. To see
# the difference, raise the birth rate and put everyone in $C$.

# %%
crowded = table1.replace(values={"b": 5})
fall = paper.value(f[0].subs({S: 0, C: level}), crowded)
paper.printed("invariant region", fall >= 0,
              found=rf"With $b = 5$, $S' = {fall:.3f}$ where $S = 0$ and $C = b\omega/\mu$.")

# %% [markdown]
# We call $v = b\omega\eta$ the rate of infection at birth. The paper's own values are safe.

# %%
v = paper.let("v", b * omega * eta)
its_v, its_mu = paper.value([v, mu], table1)
paper.confirm(rf"Table 1 has $v = {its_v:.4f}$, below $\mu = {its_mu:.2f}$.", its_v <= its_mu)

# %% [markdown]
# ## 3.2 Equilibria and $R_0$ (*titik kesetimbangan dan angka reproduksi dasar*)
#
# ### The disease-free point (*titik bebas penyakit*)
#
# Put $I = 0$. The last three equations then force $E = C = L_C = 0$, and the first gives the number
# of susceptible people, which the paper calls $S^0$.

# %%
(free,) = sp.solve([f[0], *f[2:], I], X, dict=True)
S0 = paper.let("S0", free[S], tex="S^0")
X0 = free | {S: S0}
paper.printed("X0", tuple(X0[x] for x in X))

# %% [markdown]
# ### The next generation matrix (*matriks generasi selanjutnya*)
#
# How many people does one case infect? Split the four infected equations into new infections,
# $\mathcal F$, and all other movement, $\mathcal V$, so that $Z' = \mathcal F - \mathcal V$ for
# $Z = (E, I, C, L_C)$. The paper counts only infection by contact as new, and those are the terms
# with $\beta$. Infection at birth stays in $\mathcal V$, inside $d_3$; exercise 1 tries the other
# choice.

# %%
Z, moves = X[1:], -f[1:, :].subs(beta, 0)
new = f[1:, :] + moves
paper.printed("new infections", new)
paper.printed("other movement", moves)

# %% [markdown]
# Early in an outbreak almost nobody is infected, so we linearise both at $X_0$.

# %%
F, V = new.jacobian(Z).subs(X0), moves.jacobian(Z).subs(X0)
paper.printed("F", F)
paper.printed("V", V)

# %% [markdown]
# $R_0$ is the largest eigenvalue of $FV^{-1}$. As $F$ has one nonzero row, the only nonzero
# eigenvalue is the trace.

# %%
R0 = paper.let("R0", (F * V.inv()).trace())
paper.printed("eq. (4)", R0)

# %% [markdown]
# The formula has a plain meaning. The first column of $V^{-1}$ lists the time that a newly exposed
# person can expect to spend in each compartment, and the row of $F$ says how fast each compartment
# infects. So $R_0$ is a sum of three routes: people infected during the acute stage, during the
# chronic stage and during cirrhosis.

# %%
routes = [rate * time for rate, time in zip(F[0, 1:], V.inv()[1:, 0], strict=True)]
paper.show(R0=sum(routes))

# %% [markdown]
# **A remark on $d_3$.** Three of the four sums are plainly positive. But $d_3$ subtracts the rate
# $v$ at which chronic cases give birth to new ones. If $d_3 \le 0$, births alone keep the infection
# going, $1/d_3$ is no length of time, and formula (4) is no threshold. The condition that we met
# above rules this out, as we see by writing $\mu = v + k$. Each verdict that needs $d_3 > 0$ says
# so.

# %%
d3_positive = positive(d3.subs(model.definitions).subs(mu, b * omega * eta + k))
paper.confirm(r"If $v \le \mu$, then $d_3 > 0$.", d3_positive)

# %% [markdown]
# ### The endemic point (*titik endemik*)
#
# Now let $I \ne 0$. The last three equations are linear, and give $E$, $C$ and $L_C$ as multiples
# of $I$. We put these into the first two, and trade $\beta$ for $R_0$, which is what makes the
# result short.

# %%
(chain,) = sp.solve(f[2:], [E, C, L_C], dict=True)
by_R0 = {beta: beta * R0 / factor(sum(routes).subs(S0, free[S]))}
first, second = f[:2, :].subs(chain).subs(by_R0)

# %% [markdown]
# $I$ cancels from the second equation, which fixes $S$. In the sum of the two, the infection term
# drops out, and what remains is linear in $I$.

# %%
S_end = factor(sp.solve(second / I, S)[0])
I_end = factor(sp.solve(sp.expand(first + second).subs(S, S_end), I)[0])
endemic = {S: S_end, I: I_end} | {x: size.subs(I, I_end) for x, size in chain.items()}
star = {x: paper.let(f"{x}_star", endemic[x]) for x in X}

# %% [markdown]
# The paper gives $S^*$ and $I^*$ in terms of $R_0$, and the other three as multiples of $I^*$.

# %%
for x in X:
    paper.printed(f"{x}*", star[x])

# %% [markdown]
# The point means something only if its states are positive. Four of them carry the factor
# $R_0 - 1$.

# %%
above = [size.subs(R0, 1 + k) for size in endemic.values()]
exists = [paper.identical(f.subs(star), 0), positive(*above)]
paper.printed("X* exists", exists)

# %% [markdown]
# The condition $d_3 > 0$ is needed, as the example with the high birth rate in section 3.1 shows.

# %%
its_d3, its_R0, its_I = paper.value([d3, R0, star[I]], crowded)
paper.confirm(f"With $b = 5$, $d_3 = {its_d3:.3f}$. Formula (4) gives $R_0 = {its_R0:.2f}$, yet "
              f"$I^* = {its_I:.2f}$.", [its_d3 < 0, its_R0 > 1, its_I < 0])

# %% [markdown]
# ## 3.3 Stability (*analisis kestabilan*)
#
# ### 3.3.1 The disease-free point, locally (*kestabilan lokal*)
#
# A point is locally stable when every eigenvalue of the Jacobian there has a negative real part.

# %%
J0 = f.jacobian(X).subs(X0)
paper.printed("eq. (5)", J0)

# %% [markdown]
# The first column has a single entry, so that entry is an eigenvalue. The other four are the roots
# of $\lambda^4 + a_1\lambda^3 + a_2\lambda^2 + a_3\lambda + a_4$, the characteristic polynomial of
# the remaining block. Notice that $a_4$ changes sign exactly at $R_0 = 1$.

# %%
paper.printed("lambda1", J0[0, 0])
quartic = J0[1:, 1:].charpoly().all_coeffs()[1:]
a = [paper.let(f"a{n}", coefficient) for n, coefficient in enumerate(quartic, 1)]
for name in a:
    paper.printed(str(name), name)

# %% [markdown]
# The Routh–Hurwitz criterion decides the signs of the roots without finding them: all have negative
# real parts exactly when the Hurwitz determinants $\Delta_1, \dots, \Delta_4$ are positive. As
# $\Delta_1 = a_1$ and $\Delta_4 = a_4\Delta_3$, that comes to i) $a_1, a_4 > 0$, ii) $\Delta_2 > 0$
# and iii) $\Delta_3 > 0$. The paper writes $\Delta_2$ as a sum of terms that are positive when
# $R_0 < 1$.

# %%
_, Delta2, Delta3, _ = hurwitz(a)
paper.printed("conditions at X0", sp.Matrix([Delta2, Delta3]))
paper.printed("a1 a2 - a3", Delta2)

# %% [markdown]
# The paper leaves iii) as a condition to be checked case by case. **It always holds when $R_0 < 1$
# and $d_3 > 0$.** To prove that, we must express "$R_0 < 1$" through positive numbers alone. With
# $d_3 > 0$ the three routes are positive. They add up to less than 1 exactly when they can be
# written $p_1/P$, $p_2/P$ and $p_3/P$, with $P = p_0 + p_1 + p_2 + p_3$ and every $p_i > 0$. Solve
# that for $\beta$, $\alpha_1$ and $\alpha_2$.

# %%
p = sp.symbols("p0:4")
by_shares = {beta: beta * p[1] / (sum(p) * routes[0]),
             alpha1: alpha1 * p[2] * routes[0] / (p[1] * routes[1]),
             alpha2: alpha2 * p[3] * routes[0] / (p[1] * routes[2])}
paper.confirm("With these, $R_0 = 1 - p_0/P$.",
              paper.identical(sum(routes).subs(by_shares), 1 - p[0] / sum(p)))

# %% [markdown]
# Each $a_i$ is now a function of the $d_i$ and $p_i$ only. Multiply the conditions out: if no
# coefficient is negative, they hold for every choice of rates.

# %%
below = [factor(coefficient.subs(by_shares)) for coefficient in quartic]
_, ii, iii, _ = hurwitz(below)
first_two, third = positive(below[0], below[3], ii), positive(iii)

# %%
paper.printed("i) and ii) hold", first_two, found=first_two.how)
paper.printed("X0 is locally stable", [first_two, third], found=f"Take iii). {third.how}")

# %% [markdown]
# ### 3.3.2 The disease-free point, globally (*kestabilan global*)
#
# A Lyapunov function is a measure of the outbreak that can only fall. The paper's is a weighted
# count of the infected, $\mathcal L_1 = E + A_2 I + A_3 C + A_4 L_C$. Its derivative is the same
# weighted sum of their equations.

# %%
A = [paper.let("A2"), paper.let("A3"), paper.let("A4")]
L1_rate = sp.Matrix([1, *A]).dot(f[1:, :])
paper.printed("L1'", L1_rate)

# %% [markdown]
# The weights are not a guess. Ask that $E$, $C$ and $L_C$ drop out of $\mathcal L_1'$ when
# $S = S^0$, and there is only one choice.

# %%
at_S0 = L1_rate.subs(S, S0)
(weights,) = sp.solve([at_S0.diff(x) for x in (E, C, L_C)], A, dict=True)
paper.printed("weights", tuple(weights[name] for name in A))

# %% [markdown]
# In $\Omega$ we have $S \le S^0$, and $\mathcal L_1'$ grows with $S$, so its value at $S^0$ is an
# upper bound. The paper simplifies that bound over seven lines. In the fourth and fifth, the factor
# $\beta S^0$ stands outside a bracket that also holds $d_1d_2/\sigma$. The slip does not carry on,
# and one so small may belong to our copy of the text.

# %%
paper.printed("line 1", at_S0)
ceiling = at_S0.subs(weights)
for line in range(2, 8):
    paper.printed(f"line {line}", ceiling)

# %% [markdown]
# So $\mathcal L_1' \le 0$ when $R_0 < 1$, and it is zero only where $I = 0$. LaSalle's principle
# says that solutions approach the largest set that stays inside $I = 0$. Staying there needs
# $I' = \sigma E = 0$. What remains of the system is linear in $C$, $L_C$ and $S$. Its matrix is
# triangular with a negative diagonal, so it leads to $X_0$ alone.

# %%
rest = sp.Matrix([f[3], f[4], f[0] + f[1]]).subs({I: 0, E: 0}).jacobian([C, L_C, S])
paper.show({r"\text{matrix}": rest})

# %% [markdown]
# That completes the paper's proof. We check its three parts together: the weights are positive, the
# bound is a bound, and nothing but $X_0$ can stay where $I = 0$.

# %%
margin = ceiling - L1_rate.subs(weights)
steps = [only_losses, d3_positive, positive(*weights.values()), positive(margin.subs(S0, S + k)),
         paper.identical(ceiling, paper.quoted("line 7")),
         paper.identical(rest.upper_triangular(1), 0), positive(*-rest.diagonal())]
paper.printed("proof for X0", steps)
paper.printed("theorem for X0", steps)

# %% [markdown]
# ### 3.3.3 The endemic point, locally
#
# At $X^*$ each susceptible person is infected at the rate
# $d_5 = \beta(I^* + \alpha_1 C^* + \alpha_2 L_C^*)$, the force of infection. The paper's short form
# of $d_5$ has an $\alpha$ without an index, which is not a parameter of the model. With $\sigma$ in
# its place the formula is right. The two letters look alike, so this too may come from our copy.

# %%
force, _ = new[0] / S, paper.let("alpha")
d5_end = factor(force.subs(endemic).subs(by_R0))
d5 = paper.let("d5", d5_end)
paper.printed("d5", d5)

# %% [markdown]
# The Jacobian is that at $X_0$, with $S^*$ for $S^0$ and with $d_5$ in the first column.

# %%
J = f.jacobian(X).subs(force, d5).subs(S, star[S])
paper.printed("J(X*)", J)

# %% [markdown]
# That one new entry below the diagonal means that no eigenvalue splits off. The characteristic
# polynomial, $\lambda^5 + b_1\lambda^4 + \dots + b_5$, has degree five. Its last two coefficients
# shrink to the printed forms only because $S^*$ and $d_5$ take their values at the equilibrium, and
# the comparison uses those.

# %%
quintic = J.charpoly().all_coeffs()[1:]
bs = [paper.let(f"b{n}", coefficient) for n, coefficient in enumerate(quintic, 1)]
for name in bs:
    paper.printed(str(name), name)

# %% [markdown]
# For degree five, Routh–Hurwitz asks for $b_1, b_5 > 0$ and three determinants, the paper's i), ii)
# and iii). The paper settles i) by writing it as a sum of positive terms.

# %%
_, H2, H3, H4, _ = hurwitz(bs)
paper.printed("conditions at X*", sp.Matrix([H2, H3, H4]))
paper.printed("b1 b2 - b3", H2)

# %% [markdown]
# It leaves ii) and iii) to be checked for given values. This time the caution is needed: iii) can
# fail, as the next section shows.

# %%
forms = sp.Matrix([paper.quoted(key) for key in ("b1", "b5", "b1 b2 - b3")])
are_right = paper.identical(forms, sp.Matrix([bs[0], bs[4], H2]))
at_endemic = forms.subs({d5: d5_end, star[S]: S_end})
are_positive = positive(d5_end.subs(R0, 1 + k), *at_endemic.subs(R0, 1 + k))
paper.printed("X* is locally stable", [are_right, are_positive])

# %% [markdown]
# ### 3.3.4 The endemic point, globally
#
# The paper takes $\mathcal L_2 = \frac12 (N - N^*)^2$, where $N^*$ is the total at $X^*$. Its
# derivative follows from the chain rule.

# %%
N_star = paper.let("N_star", sum(star.values()))
L2 = (sum(X) - N_star) ** 2 / 2
L2_rate = sp.Matrix([L2]).jacobian(X).dot(f)
paper.printed("L2'", L2_rate)
paper.printed("N* is in Omega", [*exists, only_losses])

# %% [markdown]
# The paper then replaces each factor by a bound: $N'$ by $b\omega - \mu N$, and $N^*$ by
# $b\omega/\mu$. But bounds on two factors bound their product only when the signs are right, and
# here they are not. Between $N^*$ and $b\omega/\mu$, a population with few infected is still
# growing, *away* from $N^*$. One point of $\Omega$ is enough to show it, and we compute it in exact
# fractions.

# %%
few_infected = dict.fromkeys(Z, sp.Rational("0.01")) | {S: sp.Rational("2.9")}
assert sum(few_infected.values()) < paper.value(S0, table1)
rise = paper.value(L2_rate.subs(few_infected), table1)
paper.printed("proof for X*", rise <= 0, found=rf"With Table 1, $\mathcal L_2' = {rise:+.4f}$ "
              "where $S = 2.9$ and the other states are $0.01$.")

# %% [markdown]
# There is a second gap. $\mathcal L_2$ sees only the total, so both it and its derivative vanish on
# the whole plane $N = N^*$. For a point on that plane other than $X^*$, move one person in a
# hundred from $S^*$ to $E^*$.

# %%
shifted = star | {S: star[S] * 99 / 100, E: star[E] + star[S] / 100}
paper.printed("L2' vanishes", sp.Ne(paper.value(L2_rate.subs(shifted), table1), 0))

# %% [markdown]
# The section ends by stating that $X^*$ is globally stable. (It calls the point disease-free there,
# where endemic is meant.) A proof that fails may still belong to a true theorem. This theorem turns
# out to be like the one for $X_0$: true when $v \le \mu$, as we prove after section 3.4, and not
# true for all positive parameters.
#
# To see that some condition is needed, note that a globally stable point must be locally stable. So
# one example for each theorem will do. For $X_0$, take the crowded population from above, with
# little contact. For $X^*$, make infection at birth strong. It drains $S$ after a delay, and a
# delayed brake makes a system swing.

# %% tags=["show-code"]
by_birth = table1.replace(values={"b": 5, "beta": 0.001})
swinging = table1.replace(values={"b": 10, "beta": 0.1, "sigma": 1, "gamma1": 1, "gamma2": 3,
                                  "eta": 0.5, "q": 0.9, "omega": 0.5})

# %% [markdown]
# In the first example $d_3 < 0$, and $a_4$, the product of four eigenvalues, is negative. In the
# second, condition iii) fails. Both signs are exact. The eigenvalue furthest to the right says how
# each point loses its stability.

# %%
def leading(jacobian, case):
    eigenvalues = np.linalg.eigvals(np.array(paper.value(jacobian, case), float))
    return eigenvalues[eigenvalues.real.argmax()]

# %%
low_R0, high_R0 = paper.value(R0, by_birth), paper.value(R0, swinging)
assert low_R0 < 1 < high_R0
growth, swing = leading(J0, by_birth), leading(J, swinging)
paper.printed("no further condition",
              [paper.value(a[3], by_birth) > 0, paper.value(H4, swinging) > 0],
              found=f"In the first example (4) gives ${low_R0:.3f}$, yet $J(X_0)$ has the "
              f"eigenvalue ${growth.real:+.4f}$. In the second, $R_0 = {high_R0:.3f}$, yet "
              rf"$J(X^*)$ has the eigenvalues ${swing.real:+.4f} \pm {abs(swing.imag):.4f}i$.")

# %% [markdown]
# A simulation, which uses none of this algebra, agrees. Started close to $X^*$, the solution of the
# second example spirals out.

# %%
def endemic_point(case):
    return {x: float(paper.value(star[x], case)) for x in X}

# %%
centre = endemic_point(swinging)
nudged = swinging.replace(initial={x: 0.99 * centre[x] for x in X})
spiral = simulate(nudged, np.linspace(0, 250, 1001))
paper.figure("counterexample", plot.courses({"started 1% below": spiral}, [S, I], limit=centre))

# %% [markdown]
# ## 3.4 Numerical simulation (*simulasi numerik*)
#
# ### The printed numbers, and two misprints
#
# The paper prints eleven numbers: three for $\beta = 0.05$ (section 3.4.1) and eight for Table 1
# itself (section 3.4.2). We have a formula for each, and every one of those formulas has just been
# confirmed. Yet Table 1 misses most of the numbers, some narrowly and some by half.
#
# Right formulas with wrong numbers suggest a slip in the table. So we try the slips that people
# make, in one entry or in two: a moved decimal point, and swapped, dropped or doubled digits. The
# search is given $R_0$ and $X^*$ only.

# %%
formulas = [R0, *star.values(), H3, H4]
printed = list(paper.quoted("§3.4.2").values())
found = paper.find_misprint(table1, printed[:6], formulas[:6])
found

# %% [markdown]
# The search finds one pair of slips: a zero too many in each of the two death rates. Here are all
# the numbers, from the table as printed and as corrected. A number counts as reproduced when ours
# rounds or truncates to the printed digits.

# %%
mended = table1.replace(values=found.corrections)
assert mended.values == paper.scenario("corrected").values
low, low_mended = table1.replace(values={"beta": 0.05}), mended.replace(values={"beta": 0.05})

# %%
at_X0 = [R0, S0, Delta3]
paper.printed("§3.4.1", paper.value(at_X0, low), corrected=paper.value(at_X0, low_mended))
paper.printed("§3.4.2", paper.value(formulas, table1), corrected=paper.value(formulas, mended))

# %% [markdown]
# The three Routh–Hurwitz numbers, which the search never saw, come out right as well. They are the
# independent test. The other two that it never saw are not: $S^0$ contains neither death rate, and
# $R_0$ is proportional to $\beta$, so its second value follows from its first.

# %%
verdicts = [claim.verdict for claim in paper.claims if claim.where in ("§3.4.1", "§3.4.2")]
hits = verdicts.count("reproduced")
paper.printed("Table 1", hits == len(verdicts), corrected="differs" not in verdicts,
              found=f"As printed, the table gives {hits} of the {len(verdicts)} numbers.",
              note="One of these, $E^*$, matches only if it is truncated. With the two corrections "
              "the table gives them all.")

# %% [markdown]
# The match of $E^*$ with the table as printed is probably a coincidence. Our general rule accepts a
# truncated number, but this paper rounds its numbers.

# %%
def rounds_to(digits, number):
    return f"{number:.4f}" == digits

E_printed, E_ours = paper.quoted("§3.4.2")["$E^*$"], paper.value(star[E], table1)
paper.confirm(f"The table as printed gives $E^* = {E_ours:.6f}$, which does not round to "
              f"{E_printed}. With the corrected table, all eight numbers of section 3.4.2 round to "
              "the printed digits.", [not rounds_to(E_printed, E_ours),
                                      *map(rounds_to, printed, paper.value(formulas, mended))])

# %% [markdown]
# No conclusion changes. With either table, $d_3$ is positive, $R_0$ is above 1, and conditions ii)
# and iii) hold.

# %%
signs = paper.value([d3, R0 - 1, H3, H4], table1) + paper.value([d3, R0 - 1, H3, H4], mended)
paper.printed("locally stable at Table 1", [sign > 0 for sign in signs])

# %% [markdown]
# ### The Runge–Kutta method (*metode Runge-Kutta orde 4*)
#
# The paper simulates with the classical fourth-order Runge–Kutta method, RK4. To move the state $y$
# forward by a step $h$, it takes four slopes: one at the start, two at trial midpoints and one at a
# trial end. It then steps along their average, in which the midpoints count double.

# %% tags=["show-code"]
def rk4_step(slope, y, h):
    k1 = slope(y)
    k2 = slope(y + h / 2 * k1)
    k3 = slope(y + h / 2 * k2)
    k4 = slope(y + h * k3)
    return y + h * (k1 + 2 * k2 + 2 * k3 + k4) / 6

# %% [markdown]
# Our slope is system (2) with the corrected table. A simulation is the same step, over and over. We
# start from the paper's first initial state, $N_1$, and stop at $t = 1$, since the solution changes
# fastest at the beginning.

# %% tags=["show-code"]
system = sp.lambdify([X], sp.Array(list(paper.value(f, mended))))

def state_at_1(step, count):
    y = np.array([mended.initial[str(x)] for x in X])
    for _ in range(count):
        y = step(system, y, 1 / count)
    return y

# %% [markdown]
# The paper gives no step size. To choose one, we compare with `simulate`, whose solver is unrelated
# and picks its own steps. If RK4 has order four, halving a small step divides the error by about
# $2^4 = 16$.

# %%
reference = simulate(mended, [1]).y[:5, -1]

def error(step, count):
    return abs(state_at_1(step, count) - reference).max()

# %%
rows = []
for count in (10, 20, 40):
    gain = error(rk4_step, count // 2) / error(rk4_step, count)
    assert round(np.log2(gain)) == 4
    rows.append([1 / count, f"{error(rk4_step, count):.0e}", f"{gain:.0f}"])
say(table(["Step", "Error", "Gain from the last halving"], rows))

# %% [markdown]
# The middle step is fine for a picture. `simulate` runs the same method when it is given
# a step, and that is how we draw the paper's figures.

# %%
STEP = 1 / 20
built_in = simulate(mended, [1], rk4_step=STEP).y[:5, -1]
paper.confirm("`simulate` with `rk4_step` agrees with our six lines to ten decimals.",
              abs(built_in - state_at_1(rk4_step, 20)).max() < 1e-10)

# %% [markdown]
# ### 3.4.1 Below the threshold
#
# Each figure has three initial states. We draw them with the corrected table, since that is the one
# behind the paper's numbers.

# %%
files = {"$N_1$": "endemic", "$N_2$": "endemic_n2", "$N_3$": "endemic_n3"}
starts = {name: paper.scenario(file).initial for name, file in files.items()}
rows = [[name, *list(start.values())[:5]] for name, start in starts.items()]
say(table(["", "$S$", "$E$", "$I$", "$C$", "$L_C$"], rows))

# %%
def from_each_start(case):
    runs = {}
    for name, start in starts.items():
        runs[name] = simulate(case.replace(initial=start), rk4_step=STEP)
    return runs

# %% [markdown]
# The horizon and the scale are our choices. The values run from about a hundred down to zero, so
# the scale is logarithmic, with a linear stretch near zero. To test convergence, we follow each run
# ten times as far as the figure shows.

# %%
fading = from_each_start(low_mended)
free_point = {x: paper.value(X0[x], low_mended) for x in X}
paper.figure("figure-2", plot.courses(fading, X, limit=free_point, linear_below=0.1))
paper.printed("Figure 2", (fading.values(), free_point))

# %% [markdown]
# ### 3.4.2 Above the threshold
#
# With $\beta$ back at its value in Table 1, the same three starts lead to the endemic point.

# %%
lasting = from_each_start(mended)
paper.figure("figure-3", plot.courses(lasting, X, limit=endemic_point(mended), linear_below=0.1))
paper.printed("Figure 3", (lasting.values(), endemic_point(mended)))

# %% [markdown]
# **A remark on negative numbers.** All three initial states lie far outside $\Omega$, where nothing
# protects $S$. A reader who types in Table 1 as printed will notice. From $N_3$ the chronic
# compartment passes $1/\eta$, births become negative, and so does the number of susceptible people.
# It is no error of RK4, for this close-up uses the other solver.

# %%
close = np.linspace(4, 16, 601)
dips = {"Table 1 as printed": simulate(table1.replace(initial=starts["$N_3$"]), close),
        "corrected": simulate(mended.replace(initial=starts["$N_3$"]), close)}
figure = plot.courses(dips, [S])
figure.axes[0].axhline(0, color="black", linewidth=0.8)
paper.figure("negative-s", figure)

# %%
least = min(run.y.min() for run in [*fading.values(), *lasting.values(), dips["corrected"]])
paper.confirm("With the corrected table, no state is negative in any of the six runs.", least >= 0)

# %% [markdown]
# ## A proof for the endemic point
#
# One of the paper's conclusions is still without a proof. This section supplies one. It is ours,
# and nobody has reviewed it. SymPy checks every identity and the sign of every weight. The last
# step is an argument in words. The proof is long, and you may skip to "All claims".
#
# > **Theorem.** Let all parameters be positive, with $q \le 1$, $v = b\omega\eta \le \mu$ and
# > $R_0 > 1$. Then $X^*$ is stable, and attracts every non-negative point of $\Omega$ that has some
# > infection.
#
# A start with no infection never gains any, so it has to be left out. Neither this theorem nor the
# paper's theorem for $X_0$ covers the case $R_0 = 1$.
#
# ### The plan
#
# The usual tool is $g(u) = u - 1 - \ln u$, which is zero at $u = 1$ and positive for all other
# $u > 0$. For any positive quantity $Y$ with the value $Y^*$ at the endemic point,
# $h(Y) = Y^* g(Y/Y^*)$ measures how far it is from there. With constant births, a weighted sum of
# $h(S), \dots, h(L_C)$ would do. The obstacle is that the births into $S$, $B = b\omega - vC$,
# vary. They leave a term $+h(B)$ in the derivative, and we need something to cancel it. Three more
# quantities pass it along a chain until it meets its own negative.

# %%
B = paper.let("B", b * omega - v * C, state=True)
U1, U2 = paper.let("U1", S + E, state=True), paper.let("U2", S + E + I, state=True)
W = paper.let("W", B - v * q * U2, state=True)
theta = paper.let("theta", d3 + v * q - mu)

# %% [markdown]
# They are $U_1 = S + E$, $U_2 = S + E + I$ and $W = B - vqU_2$, and we write
# $\theta = d_3 + vq - \mu$. The infection term cancels from all three, so they obey *linear*
# equations.

# %%
def along(Y):
    """The rate at which Y changes along a solution."""
    return sp.Matrix([paper.spell_out(Y)]).jacobian(X).dot(f)

# %%
linear = {U1: sigma * S + B - d1 * U1,
          U2: gamma1 * U1 + B - d2 * U2,
          W: d3 * b * omega - theta * B - mu * W}
paper.show_system(linear)

# %%
rates = dict(zip(X, f, strict=True)) | {S: B - force * S - mu * S} | linear
proof = [paper.identical(along(Y), rate) for Y, rate in rates.items()]
paper.confirm("These follow from system (2).", proof)

# %% [markdown]
# To take its logarithm we need $W > 0$, and this is where $v \le \mu$ comes in. Each term below is
# at least zero in $\Omega$, and the last is positive when $L_C$ is. Then $B = W + vqU_2$ is
# positive too.

# %%
proof.append(paper.identical(W, (b * omega - mu * N) + (mu - v) * N + v * ((1 - q) * U2 + L_C)))
paper.confirm(r"$W = (b\omega - \mu N) + (\mu - v)N + v\,((1 - q)U_2 + L_C)$.", proof[-1])

# %% [markdown]
# ### The tools
#
# We measure each quantity as a ratio to its value at $X^*$: $s = S/S^*$ and likewise $e$, $i$, $c$
# and $l$; then $y$ for $B$, $u_1$ and $u_2$ for $U_1$ and $U_2$, and $w$ for $W$. By the chain
# rule, $h(Y)' = (1 - Y^*/Y)\,Y'$.

# %%
s, e, i, c, l, y, u1, u2, w = letters = sp.symbols("s e i c l y u1 u2 w")
ratio = dict(zip([*X, B, U1, U2, W], letters, strict=True))
at_X_star = {Y: paper.let(f"{Y}_star", paper.spell_out(Y).subs(star)) for Y in (B, U1, U2, W)}
starred = star | at_X_star
in_ratios = {Y: starred[Y] * ratio[Y] for Y in ratio}

# %% [markdown]
# We keep $g$ and $h$ as names, so that the formulas stay readable, and write them out only to check
# an identity.

# %%
g, h = sp.Function("g"), sp.Function("h")

def h_rate(Y):
    return (1 - 1 / ratio[Y]) * rates[Y].subs(in_ratios)

def written_out(formula):
    formula = formula.replace(h, lambda Y: starred[Y] * g(ratio[Y]))
    return formula.replace(g, lambda u: u - 1 - sp.expand_log(sp.log(u), force=True))

# %% [markdown]
# Each step will say that a derivative equals a *bound* minus a *gap*. The gap is a sum of $g$'s
# with positive weights, so it is never negative, and the derivative is at most the bound.
#
# Such an equation needs the fact that the starred values are at rest. So we solve those equations
# for a symbol each, as one would by hand. Every logarithm becomes an unknown of its own. What is
# left is a ratio of polynomials, which must cancel exactly.

# %%
at_rest = {Y: rate.subs(starred) for Y, rate in rates.items()}

def vanishes(difference, equations, unknowns):
    plain = written_out(difference).replace(sp.log, lambda u: sp.Symbol(f"ln_{u}"))
    (known,) = sp.solve(equations, unknowns, dict=True)
    return paper.identical(plain.xreplace(known), 0)

# %% [markdown]
# ### Step 1: the five compartments
#
# The paper's own weights serve, once they are taken at $S^*$ in place of $S^0$. Let
#
# $$\mathcal L_0 = h(S) + h(E) + A_2\,h(I) + A_3\,h(C) + A_4\,h(L_C).$$
#
# Write $f_1$, $f_2$ and $f_3$ for the new infections at $X^*$ by the three routes.

# %%
A2, A3, A4 = (weights[name].subs(S0, star[S]) for name in A)
L0_weights = {S: 1, E: 1, I: A2, C: A3, L_C: A4}
L0_rate = sum(weight * h_rate(Y) for Y, weight in L0_weights.items())
f1, f2, f3 = sp.symbols("f1:4")
by_route = {name: (x * new[0].diff(x)).subs(star) for name, x in ((f1, I), (f2, C), (f3, L_C))}

# %% [markdown]
# The gap has one term for each arrow along which people move or infect. It compares the ratio at
# the arrow's source with the ratio at its head.

# %%
bound1 = h(B) - mu * h(S)
gap1 = (starred[B] * g(y / s) + f1 * g(s * i / e) + f2 * g(s * c / e) + f3 * g(s * l / e)
        + (f1 + f2 + f3) * g(e / i) + (f2 + f3) * g(i / c) + f3 * g(c / l))
paper.show(G1=gap1)

# %%
difference = (L0_rate - bound1 + gap1).subs(by_route)
proof.append(vanishes(difference, [at_rest[x] for x in X], [mu, d1, d2, d3, d4]))
paper.confirm(r"$\mathcal L_0' = h(B) - \mu h(S) - G_1$.", proof[-1])

# %% [markdown]
# ### Step 2: down the chain
#
# In a linear equation with positive inputs, the distances $h$ obey the same equation as the
# quantities themselves, less a gap. So $h(U_1)$ and $h(U_2)$ each cost one more $h(B)$, and hand on
# a negative term to the next.

# %%
bound2 = sigma * h(S) + h(B) - d1 * h(U1)
gap2 = sigma * star[S] * g(s / u1) + starred[B] * g(y / u1)
proof.append(vanishes(h_rate(U1) - bound2 + gap2, [at_rest[U1]], [d1]))
paper.confirm(f"$h(U_1)' = {paper.tex(bound2)} - G_2$, with $G_2 = {paper.tex(gap2)}$.", proof[-1])

# %%
bound3 = gamma1 * h(U1) + h(B) - d2 * h(U2)
gap3 = gamma1 * starred[U1] * g(u1 / u2) + starred[B] * g(y / u2)
proof.append(vanishes(h_rate(U2) - bound3 + gap3, [at_rest[U2]], [d2]))
paper.confirm(f"$h(U_2)' = {paper.tex(bound3)} - G_3$, with $G_3 = {paper.tex(gap3)}$.", proof[-1])

# %% [markdown]
# ### Step 3: paying back
#
# The last quantity turns the negative $h(U_2)$ into the negative $h(B)$ that we need. We show that
# $\kappa\,h(W)' \le \mu h(U_2) - h(B)$ for a positive constant $\kappa$. This uses the definitions
# of $\theta$ and of $W$, and that $W$ is at rest at $X^*$.

# %%
bound4, W_tie = mu * h(U2) - h(B), W - (B - v * q * U2)
given = [at_rest[W], theta - (d3 + v * q - mu), W_tie.subs(starred), W_tie.subs(in_ratios)]
unknowns = [b, theta, starred[U2], w]

# %% [markdown]
# There are two cases. **If $\theta \ge 0$,** as in Table 1, take $\kappa = W^*/(b\omega d_3)$, and
# write $\tau = \theta B/(b\omega d_3)$. In words: $\mu - vq \ge 0$ by the theorem's conditions.
# That also gives $\theta \le d_3$, and as $0 < B \le b\omega$, $\tau$ lies between 0 and 1. So no
# weight in this gap is negative.

# %%
assert paper.value(theta, table1) >= 0
tau, kappa_plus = sp.Symbol("tau"), starred[W] / (b * omega * d3)
gap4 = ((mu - v * q) * h(U2) + v * q * starred[U2] * g(u2 / y)
        + starred[W] * (1 - tau) * (g(1 / w) + g(w / y)) + starred[W] * tau * g(1 / y))
paper.show(G4=gap4)

# %%
by_tau = {tau: theta * in_ratios[B] / (b * omega * d3)}
proof.append(vanishes(kappa_plus * h_rate(W) - bound4 + gap4.subs(by_tau), given, unknowns))
paper.confirm(r"$\kappa\,h(W)' = \mu h(U_2) - h(B) - G_4$.", proof[-1])

# %% [markdown]
# **If $\theta < 0$,** then $B$ is a positive input to $W$, as in step 2. Take
# $\kappa = 1/(d_3 + vq)$. Every weight in this gap is positive, that with $-\theta$ too.

# %%
kappa_minus = 1 / (d3 + v * q)
gap5 = (mu * d3 * h(U2) + d3 * b * omega * g(1 / w) - theta * starred[B] * g(y / w)
        + mu * v * q * starred[U2] * g(u2 / y) + mu * starred[W] * g(w / y))
paper.show(G5=gap5)

# %%
proof.append(vanishes(kappa_minus * (h_rate(W) + gap5) - bound4, given, unknowns))
paper.confirm(r"$\kappa\,h(W)' = \mu h(U_2) - h(B) - \kappa G_5$.", proof[-1])

# %% [markdown]
# ### Step 4: adding up
#
# Choose each weight so that it cancels the negative term that the step before handed on:
#
# $$\mathcal L = \mathcal L_0 + \frac{\mu}{\sigma}h(U_1) + \frac{\mu d_1}{\sigma\gamma_1}h(U_2)
#       + \frac{d_1d_2}{\sigma\gamma_1}\,\kappa\,h(W).$$
#
# No freedom is left to deal with $h(B)$, and none is needed: it cancels as well.

# %%
m1, m2, m3 = mu / sigma, mu * d1 / (sigma * gamma1), d1 * d2 / (sigma * gamma1)
total = bound1 + m1 * bound2 + m2 * bound3 + m3 * bound4
proof.append(paper.identical(total.replace(h, lambda Y: sp.Symbol(f"h_{Y}")), 0))
paper.confirm(r"The bounds add up to 0, so $\mathcal L'$ is minus a sum of gaps.", proof[-1])

# %% [markdown]
# ### Step 5: the signs of the weights
#
# The identities above hold for any values of the parameters. It is the signs that need the
# theorem's conditions, so we now prove them too. First we collect the weight of every $g$ and $h$
# in the five gaps, and the weights in $\mathcal L$. Each weight is a product, so it is enough to
# look at its factors. The sign of $\theta$ is known in each case: we write $\theta = k$ in $G_4$
# and $\theta = -k$ in $G_5$.

# %%
products = [A2, A3, A4, m1, m2, m3, kappa_plus, kappa_minus]
for gap in (gap1.subs(by_route), gap2, gap3, gap4, gap5.subs(theta, -k)):
    products += [gap.diff(term) for term in gap.atoms(g, h)]

tau_value = theta * B / (b * omega * d3)
without_tau = {1 - tau: 1 - tau_value, tau: tau_value.subs(theta, k)}
factors = {B, W}  # these two must be positive because we take their logarithms
for product in products:
    factors |= {without_tau.get(part, part) for part in sp.Mul.make_args(product)}

# %% [markdown]
# Next we write each condition with a positive symbol, as we did before: $R_0 = 1 + k_0$,
# $q = 1/(1 + k_1)$ and $\mu = v + k_2$. A point of $\Omega$ has $b\omega = \mu N + k_3$. The last
# three conditions allow equality, so $k_1$, $k_2$ and $k_3$ may also be zero. We use the
# value of $v$, which we call $v_0$, as a parameter in place of $\eta$.

# %%
k0, k1, k2, k3, v_value = sp.symbols("k0:4 v0")
at_point = {starred[Y]: paper.spell_out(Y).subs(endemic) for Y in ratio}

def under_conditions(formula):
    formula = paper.spell_out(formula.xreplace(at_point).xreplace({R0: 1 + k0}))
    formula = formula.xreplace({eta: v_value / (b * omega)})
    formula = formula.xreplace({b: (mu * sum(X) + k3) / omega})
    return formula.xreplace({q: 1 / (1 + k1), mu: v_value + k2})

# %% [markdown]
# Multiplied out, every factor has only positive coefficients, so it is never negative. The factor
# $\mu - vq$ may be zero, and so may $\tau$, when $\theta = 0$. The other factors must not be zero,
# so we check them once more with $k_1 = k_2 = k_3 = 0$.

# %%
in_the_interior = [under_conditions(part) for part in factors]
on_the_boundary = [under_conditions(part).xreplace({k1: 0, k2: 0, k3: 0})
                   for part in factors - {mu - v * q}]
proof.append(positive(*in_the_interior, *on_the_boundary))
paper.confirm(r"No weight is negative. The weights in $G_1$ and in $\mathcal L$ are positive, and "
              "so are $B$ and $W$.", proof[-1])

# %% [markdown]
# **The last step, in words.** No gap is negative, so $\mathcal L' \le 0$. For $\mathcal L' = 0$,
# every $g$ in $G_1$ must vanish. That forces $e = i = c = l$, then $s = 1$ and $y = 1$; and $y = 1$
# means $C = C^*$, so that every ratio is 1. So $\mathcal L' < 0$ at every positive point of
# $\Omega$ but $X^*$, where $\mathcal L$ has its minimum.
#
# A solution in $\Omega$ with some infection has all its states positive at every later time. It
# stays in $\Omega$, and it stays away from the faces where a state is zero, because $\mathcal L$ is
# infinite there. By Lyapunov's theorem $X^*$ is stable, and the solution converges to it. ∎
#
# ### A test that could fail
#
# Words can hide a mistake, so we also test the conclusion $\mathcal L' < 0$ with numbers. The test
# uses system (2) itself, and none of the bounds or gaps. First we need each $h(Y)'$ and its weight
# as functions of the parameters and the state.

# %%
kappa = sp.Piecewise((kappa_plus, theta >= 0), (kappa_minus, True))
L_weights = L0_weights | {U1: m1, U2: m2, W: m3 * kappa}
L_terms = [weight * (1 - starred[Y] / Y) * along(Y) for Y, weight in L_weights.items()]

# %%
def evaluated(formulas, numbers):
    spelled = [paper.spell_out(formula) for formula in formulas]
    return np.array(sp.lambdify(list(numbers), spelled, cse=True)(*numbers.values()))

# %% [markdown]
# We draw parameter sets up to ten times above or below Table 1. The shares $q$ and $\omega$ may be
# anything up to 1, and $\eta$ anything that keeps $v \le \mu$.

# %%
random, COUNT = np.random.default_rng(0), 20_000
drawn = {x: mended.values[str(x)] * 10 ** random.uniform(-1, 1, COUNT) for x in model.parameters}
drawn[q], drawn[omega] = random.uniform(size=(2, COUNT))
drawn[eta] = random.uniform(size=COUNT) * drawn[mu] / (drawn[b] * drawn[omega])

# %% [markdown]
# Only the sets with $R_0 > 1$ count. For each of them we test two kinds of point. The first is any
# point of $\Omega$, pulled a random part of the way towards $X^*$. There a wrong weight in
# $\mathcal L_0$ shows most clearly.

# %%
R0s, thetas, tops, *centres = evaluated([R0, theta, S0, *star.values()], drawn)
anywhere = tops * random.dirichlet(np.ones(6), COUNT).T[:5]
pulled_in = centres + 10 ** random.uniform(-2, 0, COUNT) * (anywhere - centres)

# %% [markdown]
# Such points do not test steps 2 and 3, because the gap $G_1$ is large there and hides the term
# $h(B)$. The gap is small when the four infected states have the same ratio to their values at
# $X^*$, and $S$ is near $S^*$. So for the second kind we multiply all four by one random factor,
# and change $S$ only a little. We keep the points that lie in $\Omega$.

# %%
S_factor, common_factor = 10 ** random.uniform([-0.1, -1], [0.1, 1], (COUNT, 2)).T
scaled = np.array(centres) * [S_factor, *[common_factor] * 4]

def terms_at(points):
    kept = (R0s > 1) & (points.sum(axis=0) <= tops)
    return evaluated(L_terms, drawn | dict(zip(X, points, strict=True)))[:, kept]

terms = np.hstack([terms_at(pulled_in), terms_at(scaled)])

# %%
paper.confirm(rf"$\mathcal L' < 0$ at all {terms.shape[1]:,} points. They come from "
              rf"{(R0s > 1).sum():,} parameter sets, of which {(thetas[R0s > 1] < 0).sum()} have "
              r"$\theta < 0$.", terms.sum(axis=0).max() < 0)

# %% [markdown]
# Would the test notice a wrong function? We try two. The first is $\mathcal L_0$ alone, without the
# three terms that steps 2 and 3 add. The second is $\mathcal L$ with the weight of $h(I)$
# multiplied by 1.5.

# %%
L0_alone = terms[:len(X)].sum(axis=0)
wrong_weight = terms.sum(axis=0) + terms[X.index(I)] / 2
paper.confirm(f"The test rejects both. The first increases at {(L0_alone > 0).sum()} of the "
              f"points, and the second at {(wrong_weight > 0).sum()}.",
              [L0_alone.max() > 0, wrong_weight.max() > 0])

# %% [markdown]
# The test does not notice every change of a weight, because a function with other weights may also
# decrease at all of these points. The proof rests on the exact checks of steps 1 to 5.
#
# Here are the paper's function and ours, along the solution that starts at the point of section
# 3.3.4.

# %%
outbreak = simulate(mended.replace(initial=few_infected, t_end=80))
L_sum = written_out(sum(weight * h(Y) for Y, weight in L_weights.items()))
L_of_X = L_sum.subs({ratio[Y]: Y / starred[Y] for Y in ratio})
numbers = {x: mended.values[str(x)] for x in model.parameters} | {x: outbreak[x] for x in X}
L2_curve, L_curve = evaluated([L2, L_of_X], numbers)

# %%
figure, (left, right) = plot.panels(1, 2, height=2.4)
left.plot(outbreak.t, L2_curve)
left.set(title=r"The paper's $\mathcal{L}_2$", xlabel="time")
right.plot(outbreak.t, L_curve)
right.set(title=r"Our $\mathcal{L}$", xlabel="time")
paper.figure("lyapunov", figure)
assert L2_curve[1] > L2_curve[0] and np.diff(L_curve).max() < 0

# %% [markdown]
# ### What this settles
#
# The paper's theorem is true, under the same condition as its theorem for $X_0$.

# %%
paper.printed("theorem for X*", proof)

# %% [markdown]
# Section 3.4.2 says the same of the paper's own values, and names no region. For a start in
# $\Omega$, we need only check the theorem's three conditions on the parameters.

# %%
conditions = [1 - q, mu - v, R0 - 1]
margins = paper.value(conditions, table1) + paper.value(conditions, mended)
paper.printed("globally stable at Table 1", [*proof, *(margin > 0 for margin in margins)])

# %% [markdown]
# The region matters. If a start has very many chronic cases, the births $b\omega(1 - \eta C)$ are
# negative. Then $S$ becomes negative, other states follow, and the solution can reach infinity in a
# finite time. Here is such a start, with the corrected table.

# %%
outside = dict(zip(X, [3, 1, 1, 100, 1], strict=True))
failure = ""
try:
    simulate(mended.replace(initial=outside))
except SolveError as stop:
    failure = str(stop)
paper.confirm(f"From ${tuple(outside.values())}$, the solution grows without bound.",
              "grows without bound" in failure)

# %% [markdown]
# The three runs of Figure 3 also start outside $\Omega$. But they enter it, and from then on the
# theorem applies.

# %%
entered = []
for run in lasting.values():
    inside = sum(run[x] for x in X) <= float(paper.value(S0, mended))
    entered.append(run.t[inside][0])
say(rf"All three are in $\Omega$ by $t = {np.ceil(max(entered)):.0f}$.")

# %% [markdown]
# ## All claims
#
# The paper's conclusion (*simpulan*) lists its two equilibria, their local stability under the
# Routh–Hurwitz conditions, and their global stability, that of $X^*$ "under certain conditions".
# One further condition on the parameters is enough for all of it: $b\omega\eta \le \mu$. Global
# stability holds for non-negative starts in $\Omega$.

# %%
paper.scoreboard()

# %% [markdown]
# ## Beyond the paper
#
# Nothing from here on is the authors' claim. It uses the corrected Table 1, in which many values
# are assumed, so it describes the model and forecasts nothing.
#
# ### Treat, or vaccinate?
#
# Hepatitis B is endemic. From next year on, a health service can do one of three things: cure
# chronic cases twice as fast, halve the share of newborns whom the vaccine fails, or immunise a
# tenth of the susceptible in a campaign every year. Which avoids the most infections in thirty
# years? The paper states no unit of time; here we take it to be a year.

# %% tags=["show-code"]
now = mended.replace(initial="endemic", t_end=30)
plans = {"double treatment": {"at": 1, "values": {"gamma2": "2*gamma2"}},
         "halve vaccine failure": {"at": 1, "values": {"omega": "omega/2"}},
         "yearly campaign": {"at": 1, "every": 1, "states": {"S": "0.9*S", "R": "R + 0.1*S"}}}

# %%
futures = {name: now.replace(interventions=[plan]) for name, plan in plans.items()}
outcomes = compare({"as now": now} | futures)
outcomes

# %%
share = {name: outcomes[name]["averted"] / outcomes["as now"]["infections"] for name in plans}
treating, newborns, campaign = share.values()
paper.confirm(f"**Vaccinate.** Halving vaccine failure avoids {newborns:.1%} of all infections, "
              f"and the campaign {campaign:.1%}. Doubling treatment avoids "
              f"{treating:.1%}.", min(newborns, campaign) > 10 * abs(treating))

# %% [markdown]
# Treatment does so little for transmission because, at these values, nearly all infection comes
# from acute cases (exercise 2). It still helps those who are treated, which a count of infections
# does not show. The campaign changes no parameter, so it leaves $R_0$ as it was.
#
# ### What if no baby were infected at birth?
#
# We set $\eta$ to 0 from the start. The babies who are spared are susceptible instead, and most of
# them are infected by contact later. So the total falls by much less than the number of those
# babies.

# %%
spared = now.replace(interventions=[{"at": 0, "values": {"eta": 0}}])
as_now, without = compare({"as now": now, "none at birth": spared}).values()
babies, averted = as_now["infections_by"]["at birth"], without["averted"]
paper.confirm(f"Over thirty years, {babies / as_now['infections']:.1%} of all infections happen at "
              f"birth. Ending them avoids {averted / as_now['infections']:.1%} of all infections.",
              0 < averted < babies / 2)

# %% [markdown]
# ### Which levers are strongest?
#
# The elasticity of $R_0$ to a parameter is the percentage by which $R_0$ changes when that
# parameter grows by one per cent. Among the things that a health service can change, vaccine
# failure $\omega$ and transmission $\beta$ act almost in proportion. The rates that concern chronic
# infection and cirrhosis hardly matter.

# %%
paper.figure("levers", plot.elasticities(mended))

# %% [markdown]
# ### How much vaccination is enough?
#
# The paper observes that its level of vaccination does not end the disease. The map shows what
# would: any pair of $\omega$ and $\beta$ below the black line.

# %%
paper.figure("threshold", plot.threshold_map(mended, "omega", "beta"))
needed = critical_value(mended, "omega")
say(rf"$R_0 = 1$ at $\omega = {needed:.4f}$. So more than {1 - needed:.1%} of newborns must be "
    f"immunised, against {1 - mended.values['omega']:.0%} in Table 1.")

# %% [markdown]
# ### What if every value is off by a fifth?
#
# We start at the endemic point, draw all fifteen parameters within ±20%, and follow the chronic
# cases. A Sobol index is the share of the variance in their final number that is due to one
# parameter, alone or in total with its interactions. The indices are estimates from a seeded
# sample, and the lines show their 95% intervals.

# %%
settled = mended.replace(initial=endemic_point(mended), t_end=80)
varied = vary_inputs(settled, "C", samples=1024)
paper.figure("uncertainty", plot.uncertainty(varied))
few, many = np.percentile(varied.runs.final["C"], [5, 95])
say(f"Nine runs in ten end with $C$ between {few:.2f} and {many:.2f}.")

# %% [markdown]
# ## Exercises
#
# **1. Is infection at birth a new infection?** Move the term $vC$ from $\mathcal V$ to
# $\mathcal F$, and find $R_0$ for the corrected table. Then set $\omega$ to its critical value from
# above. Why must the two versions agree there?

# %% tags=["solution"]
at_birth = sp.diag(0, 0, v, 0)
K = (F + at_birth) * (V + at_birth).inv()
on_threshold = leading(K, mended.replace(values={"omega": needed})).real
paper.confirm(f"It is {leading(K, mended).real:.4f}, against {paper.value(R0, mended):.4f}. What "
              "counts as a generation has changed, but $F - V$ has not, and that decides whether "
              "an outbreak grows. So both versions are 1 at the same $\\omega$.",
              abs(on_threshold - 1) < 1e-6)

# %% [markdown]
# **2. Could treatment alone end the disease?** Find the limit of $R_0$ as the cure of chronic cases
# becomes instant, $\gamma_2 \to \infty$.

# %% tags=["solution"]
instant = sum(routes).subs(d3, sp.oo)  # gamma2 occurs only in d3
floor = paper.value(instant, mended)
paper.confirm(f"No. The acute route remains, ${paper.tex(instant)} = {floor:.3f}$. That is "
              f"{floor / paper.value(R0, mended) * 100:.0f}% of $R_0$, and still above 1.",
              [paper.identical(instant, routes[0]), floor > 1])

# %% [markdown]
# **3. Why not Euler?** Euler's method steps along the first slope alone. Write it in the form of
# `rk4_step`, and find its order. With four times as many steps it does as much work as RK4. Is it
# then as good?

# %% tags=["solution"]
def euler_step(slope, y, h):
    return y + h * slope(y)

order = np.log2(error(euler_step, 80) / error(euler_step, 160))
worse = error(euler_step, 80) / error(rk4_step, 20)
paper.confirm(f"Its order is {order:.1f}. For the same work, its error is about "
              f"{round(worse, -2):,.0f} times that of RK4.", [round(order) == 1, worse > 1])

# %% [markdown]
# **4. Is the condition sharp?** In the swinging example, lower $\eta$ until $X^*$ is locally stable
# again. Compare $v$ with $\mu$ at that point.

# %% tags=["solution"]
for hundredths in range(50, 0, -1):
    calmer = swinging.replace(values={"eta": hundredths / 100})
    if leading(J, calmer).real < 0:
        break
excess = paper.value(v / mu, calmer)
paper.confirm(rf"It is stable at $\eta = {hundredths / 100}$, where $v$ is still {excess:.0f} "
              r"times $\mu$. So local stability does not need $v \le \mu$. How far global "
              "stability reaches beyond it is open.", [paper.value(H4, calmer) > 0, excess > 1])

# %% [markdown] tags=["run"]
# ## Your scenario
#
# This part follows the parameters cell at the top. Change it there and run the notebook again, or
# use `hepnb run muniroh2022 --set beta=0.3`.

# %% tags=["run"]
run = paper.your_scenario(scenario, values, initial, t_end, interventions)
