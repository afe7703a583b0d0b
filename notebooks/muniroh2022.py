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

# %% [markdown] tags=["summary"]
# This paper models hepatitis B with cirrhosis, vaccination and infection at birth. **Its conclusion
# holds under a condition that it does not state: the rate of infected births per chronic case must
# not exceed the natural death rate.** The paper's values meet this condition. If the population
# starts within the paper's bound, the infection dies out when each case infects fewer than one
# person, and persists when each infects more.
#
# The proof of the second result is not valid, so we give another. The printed numbers follow after
# two death rates are multiplied by ten. The authors have not reviewed these findings.

# %% [markdown] tags=["remove-cell"]
# > **Ringkasan.** Makalah ini memodelkan hepatitis B dengan sirosis hati, vaksinasi, dan penularan
# > vertikal. **Kesimpulannya berlaku dengan satu syarat yang tidak disebutkan dalam makalah: laju
# > kelahiran bayi terinfeksi per penderita kronis tidak boleh melebihi laju kematian alami.** Nilai
# > parameter dalam makalah memenuhi syarat ini. Jika populasi awal tidak melebihi batas dalam
# > makalah, penyakit akan hilang apabila setiap penderita menulari kurang dari satu orang, dan
# > menetap apabila setiap penderita menulari lebih dari satu orang.
# >
# > Bukti dalam makalah untuk hasil yang kedua belum sahih, sehingga kami menyajikan bukti lain.
# > Angka yang tercantum dalam makalah diperoleh setelah dua laju kematian dikalikan sepuluh. Temuan
# > ini belum ditinjau oleh para penulis.

# %% [markdown] tags=["remove-cell"]
# The next cell holds the parameters of "Your scenario", the last section. No change in it can alter
# a verdict.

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
# The basic reproduction number $R_0$ is the number of people whom one case infects in a population
# that has no other infection. Here it is above 1, so hepatitis B is endemic: it stays in the
# population. Try immunising more newborns (a lower $\omega$), and then try curing chronic cases
# faster (a higher $\gamma_2$). Only one of the two can bring $R_0$ below 1.
#
# The values are those of the paper's Table 1, with the two death rates corrected. The paper states
# no unit of time, and you may read it as a year.

# %%
paper.explore("corrected", sliders=["omega", "gamma2", "beta"])

# %% [markdown]
# ## 3.1 The model (*konstruksi model*)
#
# The model divides the population into six groups, which are called compartments. The size of each
# compartment is a *state* of the model.
#
# - $S$: susceptible people, who can be infected (*rentan*).
# - $E$: exposed people, who are infected but do not yet infect others.
# - $I$: people with an acute infection (*akut*).
# - $C$: people with a chronic infection (*kronis*).
# - $L_C$: people with cirrhosis of the liver (*sirosis hati*).
# - $R$: immune people, who have recovered or were immunised (*sembuh*).
#
# Babies are born at the rate $b$. Every newborn is vaccinated, but the vaccine fails in a share
# $\omega$ of them. Of those babies, a share $\eta C$ are infected by their mothers and enter $C$.
# The others enter $S$.
#
# Susceptible people are infected by contact. Acute cases transmit the virus at the rate $\beta$.
# Chronic cases transmit it at the lower rate $\alpha_1\beta$, and people with cirrhosis at the rate
# $\alpha_2\beta$. Everybody has the natural death rate $\mu$.
#
# The table explains all the parameters, and the equations under it are the paper's system (1). We
# derive everything on this page from these equations. Then we compare each formula in the paper
# with ours, for all values of the parameters at once, and show the verdict. Our section numbers are
# the paper's.

# %%
table1 = paper.scenario("endemic")
paper.show_symbols({"Table 1": table1})
paper.show_system(model.equations)

# %%
S, E, I, C, L_C, R = model.states
beta, b, omega, eta, sigma, delta, q, mu = model.symbols("beta b omega eta sigma delta q mu")
gamma1, gamma2, alpha1, alpha2 = model.symbols("gamma1 gamma2 alpha1 alpha2")

# %% [markdown]
# The diagram shows the same equations. An arrow between two compartments is a term that one
# equation loses and the other gains. An arrow that comes from outside shows births, and an arrow
# that points outside shows deaths.

# %%
paper.figure("figure-1", plot.diagram(table1))

# %% [markdown]
# ### The reduction to five equations
#
# In its section 3.2, the paper gives names to four sums. We use them already here, to keep the
# equations short. They are the net rates at which $E$, $I$, $C$ and $L_C$ lose people.

# %%
d1, d2, d3, d4 = model.symbols("d1 d2 d3 d4")
paper.show(model.definitions)

# %% [markdown]
# People leave $R$ only by dying, and neither births nor infections depend on $R$. So $R$ has no
# effect on the other compartments, and we can leave out its equation. The five equations that
# remain are system (2). We write $X = (S, E, I, C, L_C)$ for the five states, and a prime for a
# derivative with respect to time, as in $S' = dS/dt$.

# %%
X = [S, E, I, C, L_C]
f = model.abbreviate(sp.Matrix([model.equations[x] for x in X]))
paper.show_system(dict(zip(X, f, strict=True)))
paper.printed("eq. (2)", paper.identical(f.diff(R), 0))

# %% [markdown]
# ### The invariant region (*daerah invarian*)
#
# A region is *invariant* if a solution that starts in it never leaves it. To find such a region,
# the paper looks at the total $N = S + E + I + C + L_C$. When we add the five equations, every
# movement between these compartments cancels. Only births, deaths and recoveries remain.

# %%
N = paper.let("N", sum(X))
dN = paper.let("dN", sum(f), tex="N'", state=True)
paper.printed("eq. (3)", dN)

# %% [markdown]
# The paper now leaves out the three terms with $I$, $C$ and $L_C$. These terms can only lower $N'$,
# provided that no state is negative and the share $q$ is at most 1. So $N' \le b\omega - \mu N$.
#
# We prove such signs by a method that we will use often. First we write each condition with a new
# positive symbol. Here $q < 1$ becomes $q = 1/(1 + k)$ with $k > 0$, and $q = 1$ is the limit
# $k \to 0$. Then we multiply the expression out. If all its coefficients are positive, it is
# positive for all positive values of its symbols.

# %%
k = paper.let("k")
only_losses = positive(paper.spell_out(b * omega - mu * N - dN).subs(q, 1 / (1 + k)))
paper.printed("inequality (3)", only_losses)

# %% [markdown]
# Now compare $N$ with the solution $n(t)$ of the equation $n' = b\omega - \mu n$ that starts at the
# same value, $N(0)$. Grönwall's inequality says that $N(t) \le n(t)$ at all later times. The
# equation for $n$ is linear, so we can solve it. Its solution, shown next, tends to $b\omega/\mu$.

# %%
t, N0 = paper.let("t"), paper.let("N0", tex="N(0)")
(level,) = sp.solve(b * omega - mu * N, N)
paper.printed("bound on N", level + (N0 - level) * sp.exp(-mu * t))

# %% [markdown]
# So if $N$ starts at or below $b\omega/\mu$, it does not rise above that bound. The paper's region
# $\Omega$ is the set of points with $N \le b\omega/\mu$. The paper writes
# $\Omega \subset \mathbb R^5$, but inequality (3) needs states that are not negative. So we take
# $\Omega$ to contain only such states.
#
# For $\Omega$ to be invariant, we must then also check that no state can become negative. When a
# state is zero, its derivative must not be negative. Here is each derivative when its own state is
# zero.

# %%
paper.show({rf"{paper.tex(x)} = 0: \quad {paper.tex(x)}'": rate.subs(x, 0)
            for x, rate in zip(X, f, strict=True)})

# %% [markdown]
# The last four are never negative. But the first, $b\omega(1 - \eta C)$, is negative when
# $C > 1/\eta$. In $\Omega$, the largest possible value of $C$ is $b\omega/\mu$, so we need
# $b\omega/\mu \le 1/\eta$. Therefore, with $q \le 1$, **$\Omega$ is invariant exactly when
# $b\omega\eta \le \mu$**.
#
# The paper asks only that the parameters are positive. To see that this is not enough, we raise the
# birth rate in Table 1 to $b = 5$, and put the whole population in $C$.

# %%
many_births = table1.replace(values={"b": 5})
fall = paper.value(f[0].subs({S: 0, C: level}), many_births)
paper.printed("invariant region", fall >= 0,
              found=rf"With $b = 5$, $S' = {fall:.3f}$ where $S = 0$ and $C = b\omega/\mu$.")

# %% [markdown]
# We write $v = b\omega\eta$ for the rate of infected births per chronic case. The condition is then
# $v \le \mu$, and the paper's own values meet it.

# %%
v = paper.let("v", b * omega * eta)
its_v, its_mu = paper.value([v, mu], table1)
paper.confirm(rf"Table 1 has $v = {its_v:.4f}$, below $\mu = {its_mu:.2f}$.", its_v <= its_mu)

# %% [markdown]
# ## 3.2 Equilibria and $R_0$ (*titik kesetimbangan dan angka reproduksi dasar*)
#
# An equilibrium point is a point at which all five derivatives are zero, so that a solution that
# starts there stays there. The paper finds two: one without infection, and one with infection.
#
# ### The disease-free point (*titik bebas penyakit*)
#
# Put $I = 0$, and set the derivatives to zero. The last three equations then give
# $E = C = L_C = 0$. The first equation becomes $b\omega - \mu S = 0$, so $S = b\omega/\mu$. The
# paper calls this value $S^0$, and the point $X_0$.

# %%
(free,) = sp.solve([f[0], *f[2:], I], X, dict=True)
S0 = paper.let("S0", free[S], tex="S^0")
X0 = free | {S: S0}
paper.printed("X0", tuple(X0[x] for x in X))

# %% [markdown]
# ### The next generation matrix (*matriks generasi selanjutnya*)
#
# How many people does one case infect? To find out, we take the four infected states,
# $Z = (E, I, C, L_C)$, and write their equations as $Z' = \mathcal F - \mathcal V$. The vector
# $\mathcal F$ holds the new infections, and $\mathcal V$ holds all other movement.
#
# The paper counts only infections by contact as new. These are the terms with $\beta$. Infection at
# birth stays in $\mathcal V$, as a part of $d_3$. Exercise 1 tries the other choice.

# %%
Z, moves = X[1:], -f[1:, :].subs(beta, 0)
new = f[1:, :] + moves
paper.printed("new infections", new)
paper.printed("other movement", moves)

# %% [markdown]
# At the beginning of an outbreak, the state is close to $X_0$. So we differentiate $\mathcal F$ and
# $\mathcal V$ with respect to the four infected states, and evaluate the derivatives at $X_0$. This
# gives two matrices, $F$ and $V$.

# %%
F, V = new.jacobian(Z).subs(X0), moves.jacobian(Z).subs(X0)
paper.printed("F", F)
paper.printed("V", V)

# %% [markdown]
# The product $FV^{-1}$ is the next generation matrix, and $R_0$ is its largest eigenvalue. Only the
# first row of $F$ is not zero, so the same is true of $FV^{-1}$. Its eigenvalues are therefore the
# first entry of that row, and zero.

# %%
R0 = paper.let("R0", (F * V.inv()).trace())
paper.printed("eq. (4)", R0)

# %% [markdown]
# This formula has a simple meaning. The first column of $V^{-1}$ gives the average time that one
# new infection spends in each infected compartment. The first row of $F$ gives the rate at which a
# person in each compartment infects others.
#
# When we multiply each rate by its time and add, $R_0$ becomes a sum of three terms. They count the
# people who are infected from the acute stage, from the chronic stage and from cirrhosis. We call
# these the three *routes* of infection.

# %%
routes = [rate * time for rate, time in zip(F[0, 1:], V.inv()[1:, 0], strict=True)]
paper.show(R0=sum(routes))

# %% [markdown]
# **A remark on $d_3$.** The sums $d_1$, $d_2$ and $d_4$ are always positive. But $d_3$ subtracts
# the rate $v$ of infected births. So $d_3 > 0$ means that chronic cases end faster than infected
# births replace them. If $d_3 \le 0$, births alone keep the infection in the population. Then
# $1/d_3$ is not a length of time, and formula (4) does not tell us whether the infection dies out.
#
# The condition $v \le \mu$ prevents this, because $d_3 = \delta + \gamma_2 + \mu_0 + (\mu - v)$. To
# prove this, we write $\mu = v + k$. Each verdict that needs $d_3 > 0$ says so.

# %%
d3_positive = positive(d3.subs(model.definitions).subs(mu, b * omega * eta + k))
paper.confirm(r"If $v \le \mu$, then $d_3 > 0$.", d3_positive)

# %% [markdown]
# ### The endemic point (*titik endemik*)
#
# Now we look for an equilibrium with $I \ne 0$. The paper calls it $X^*$, and marks each of its
# states with a star. When we set the last three equations to zero, they give $E$, $C$ and $L_C$ as
# multiples of $I$.

# %%
(chain,) = sp.solve(f[2:], [E, C, L_C], dict=True)
by_R0 = {beta: beta * R0 / factor(sum(routes).subs(S0, free[S]))}
first, second = f[:2, :].subs(chain).subs(by_R0)
paper.show(chain)

# %% [markdown]
# We substitute these into the first two equations. The result is shorter if we use formula (4) to
# write $\beta$ in terms of $R_0$. Here are the second equation and the sum of the first two, in
# which the infections by contact cancel.

# %%
paper.show({"E'": factor(second), "S' + E'": sp.expand(first + second).collect(I)})

# %% [markdown]
# Both must be zero. Since $I \ne 0$, the equation $E' = 0$ gives $S^*$. We put that value into
# $S' + E' = 0$, which is linear in $I$, and solve for $I^*$. The other three states are the
# multiples of $I^*$ that we found above.

# %%
S_end = factor(sp.solve(second / I, S)[0])
I_end = factor(sp.solve(sp.expand(first + second).subs(S, S_end), I)[0])
endemic = {S: S_end, I: I_end} | {x: size.subs(I, I_end) for x, size in chain.items()}
star = {x: paper.let(f"{x}_star", endemic[x]) for x in X}

# %%
for x in X:
    paper.printed(f"{x}*", star[x])

# %% [markdown]
# The point describes a population only if all its states are positive. This is what the paper means
# when it says that the point *exists*. The four infected states contain the factor $1 - 1/R_0$,
# which is positive when $R_0 > 1$. To prove the signs, we write $R_0 = 1 + k$ with $k > 0$.

# %%
above = [size.subs(R0, 1 + k) for size in endemic.values()]
exists = [paper.identical(f.subs(star), 0), positive(*above)]
paper.printed("X* exists", exists)

# %% [markdown]
# The condition $d_3 > 0$ is needed. The example with the high birth rate from section 3.1 shows
# what happens without it.

# %%
its_d3, its_R0, its_I = paper.value([d3, R0, star[I]], many_births)
paper.confirm(f"With $b = 5$, $d_3 = {its_d3:.3f}$. Formula (4) gives $R_0 = {its_R0:.2f}$, yet "
              f"$I^* = {its_I:.2f}$.", [its_d3 < 0, its_R0 > 1, its_I < 0])

# %% [markdown]
# ## 3.3 Stability (*analisis kestabilan*)
#
# An equilibrium is *locally stable* if solutions that start near it stay near it and converge to
# it. It is *globally stable* in a region if, in addition, the solutions from all starts in that
# region converge to it. On this page, "stable" always means what the paper calls asymptotically
# stable.
#
# ### 3.3.1 Local stability of the disease-free point (*kestabilan lokal*)
#
# The Jacobian $J$ is the matrix of the derivatives of the five right-hand sides with respect to the
# five states. An equilibrium is locally stable if every eigenvalue of $J$ at that point has a
# negative real part. Here is the Jacobian at $X_0$.

# %%
J0 = f.jacobian(X).subs(X0)
paper.printed("eq. (5)", J0)

# %% [markdown]
# In the first column, only the entry on the diagonal is not zero. So that entry is an eigenvalue,
# $\lambda_1$. The other four eigenvalues belong to the matrix that remains without the first row
# and column. They are the roots of its characteristic polynomial,
#
# $$\lambda^4 + a_1\lambda^3 + a_2\lambda^2 + a_3\lambda + a_4.$$
#
# In the coefficients below, notice that $a_4$ changes its sign at $R_0 = 1$.

# %%
paper.printed("lambda1", J0[0, 0])
quartic = J0[1:, 1:].charpoly().all_coeffs()[1:]
a = [paper.let(f"a{n}", coefficient) for n, coefficient in enumerate(quartic, 1)]
for name in a:
    paper.printed(str(name), name)

# %% [markdown]
# The Routh–Hurwitz criterion tells us the signs of the real parts without finding the roots. For a
# polynomial of degree four, all roots have negative real parts exactly when three conditions hold.
# Condition i) is that $a_1$ and $a_4$ are positive. Conditions ii) and iii) are that the two
# expressions shown next are positive.
#
# The paper then rewrites the expression of ii) as a sum. Each term of that sum is positive when
# $R_0 < 1$ and $d_3 > 0$.

# %%
_, Delta2, Delta3, _ = hurwitz(a)
paper.printed("conditions at X0", sp.Matrix([Delta2, Delta3]))
paper.printed("a1 a2 - a3", Delta2)

# %% [markdown]
# The paper leaves iii) as a condition that must be checked for each set of values. We can show
# more: **condition iii) always holds when $R_0 < 1$ and $d_3 > 0$.**
#
# To prove it, we write the condition $R_0 < 1$ with positive symbols. With $d_3 > 0$, the three
# routes in $R_0$ are positive. Their sum is less than 1 exactly when we can write them as $p_1/P$,
# $p_2/P$ and $p_3/P$. Here $p_0$, $p_1$, $p_2$ and $p_3$ are positive numbers, and $P$ is the sum
# of all four. We solve these three equations for $\beta$, $\alpha_1$ and $\alpha_2$.

# %%
p = sp.symbols("p0:4")
by_shares = {beta: beta * p[1] / (sum(p) * routes[0]),
             alpha1: alpha1 * p[2] * routes[0] / (p[1] * routes[1]),
             alpha2: alpha2 * p[3] * routes[0] / (p[1] * routes[2])}
paper.show(by_shares)
paper.confirm("With these substitutions, $R_0 = 1 - p_0/P$, which is less than 1.",
              paper.identical(sum(routes).subs(by_shares), 1 - p[0] / sum(p)))

# %% [markdown]
# After these substitutions, $a_1, \dots, a_4$ contain only $d_1, \dots, d_4$ and $p_0, \dots, p_3$,
# which are all positive. We multiply out the expressions in the three conditions. If all their
# coefficients are positive, the conditions hold for every choice of the rates.

# %%
below = [factor(coefficient.subs(by_shares)) for coefficient in quartic]
_, ii, iii, _ = hurwitz(below)
first_two, third = positive(below[0], below[3], ii), positive(iii)

# %%
paper.printed("i) and ii) hold", first_two, found=first_two.how)
paper.printed("X0 is locally stable", [first_two, third],
              found=f"We check the expression of iii) in the same way. {third.how}")

# %% [markdown]
# ### 3.3.2 Global stability of the disease-free point (*kestabilan global*)
#
# The paper uses [the Lyapunov method](asriyah2024.ipynb#The-Lyapunov-method). It looks for a
# function of the states that never increases along a solution, and then asks where that function
# can stop decreasing. Its function is a sum of the infected states, with positive weights $A_2$,
# $A_3$ and $A_4$:
#
# $$\mathcal L_1 = E + A_2 I + A_3 C + A_4 L_C.$$
#
# The derivative is $\mathcal L_1' = E' + A_2 I' + A_3 C' + A_4 L_C'$. We substitute system (2), and
# collect the terms of each state.

# %%
A = [paper.let("A2"), paper.let("A3"), paper.let("A4")]
L1_rate = sp.Matrix([1, *A]).dot(f[1:, :])
paper.printed("L1'", L1_rate)

# %% [markdown]
# We can compute the weights. Put $S = S^0$, and require that the coefficients of $E$, $C$ and $L_C$
# are zero. These three linear equations have exactly one solution, and it is the paper's choice.

# %%
at_S0 = L1_rate.subs(S, S0)
(weights,) = sp.solve([at_S0.diff(x) for x in (E, C, L_C)], A, dict=True)
paper.printed("weights", tuple(weights[name] for name in A))

# %% [markdown]
# In $\Omega$ we have $S \le S^0$. The derivative $\mathcal L_1'$ increases with $S$, so its value
# at $S = S^0$ is an upper bound. The paper simplifies this bound in seven lines, and we check each
# line.
#
# Lines 4 and 5 have a misplaced bracket: the factor $\beta S^0$ also multiplies $d_1d_2/\sigma$.
# The lines after them are right. The typo is so small that it may exist only in our copy of the
# paper.

# %%
paper.printed("line 1", at_S0)
upper_bound = at_S0.subs(weights)
for line in range(2, 8):
    paper.printed(f"line {line}", upper_bound)

# %% [markdown]
# So when $R_0 < 1$, we have $\mathcal L_1' \le 0$, and $\mathcal L_1'$ can be zero only where
# $I = 0$. By LaSalle's principle, every solution in $\Omega$ approaches the solutions that keep
# $I = 0$ for all time. What are those solutions?
#
# If $I$ stays zero, then $I' = \sigma E$ is zero, so $E$ stays zero too. Then $E' = 0$, so there
# are no infections by contact. The equations that remain are linear in $(C, L_C, S)$, and their
# matrix is $M$.

# %%
rest = sp.Matrix([f[3], f[4], f[0] + f[1]]).subs({I: 0, E: 0}).jacobian([C, L_C, S])
paper.show(M=rest)

# %% [markdown]
# This matrix is triangular, so its eigenvalues are the entries on its diagonal. They are all
# negative, so the only solution that stays in $\Omega$ with $I = 0$ for all time, past and future,
# is $X_0$. This completes the paper's proof. The two verdicts below check its parts together.

# %%
margin = upper_bound - L1_rate.subs(weights)
steps = [only_losses, d3_positive, positive(*weights.values()), positive(margin.subs(S0, S + k)),
         paper.identical(upper_bound, paper.quoted("line 7")),
         paper.identical(rest.upper_triangular(1), 0), positive(*-rest.diagonal())]
paper.printed("proof for X0", steps)
paper.printed("theorem for X0", steps)

# %% [markdown]
# ### 3.3.3 Local stability of the endemic point
#
# The *force of infection* is the rate at which each susceptible person is infected. At $X^*$ it is
# $d_5 = \beta(I^* + \alpha_1 C^* + \alpha_2 L_C^*)$.
#
# The paper also gives a short formula for $d_5$. That formula contains an $\alpha$ without an
# index, which is not a parameter of the model. With $\sigma$ in its place, the formula is right.
# The two letters look similar, so this typo too may exist only in our copy.

# %%
force, _ = new[0] / S, paper.let("alpha")
d5_end = factor(force.subs(endemic).subs(by_R0))
d5 = paper.let("d5", d5_end)
paper.printed("d5", d5)

# %% [markdown]
# The Jacobian at $X^*$ differs from the Jacobian at $X_0$ in two ways. It has $S^*$ in place of
# $S^0$, and its first column contains $d_5$.

# %%
J = f.jacobian(X).subs(force, d5).subs(S, star[S])
paper.printed("J(X*)", J)

# %% [markdown]
# The first column now has two entries that are not zero, so we cannot read an eigenvalue from it.
# We need the whole characteristic polynomial, which has degree five:
#
# $$\lambda^5 + b_1\lambda^4 + b_2\lambda^3 + b_3\lambda^2 + b_4\lambda + b_5.$$
#
# To get the paper's short forms of $b_4$ and $b_5$, we must substitute the formulas for $S^*$ and
# $d_5$. The comparison below does so.

# %%
quintic = J.charpoly().all_coeffs()[1:]
bs = [paper.let(f"b{n}", coefficient) for n, coefficient in enumerate(quintic, 1)]
for name in bs:
    paper.printed(str(name), name)

# %% [markdown]
# For degree five, the Routh–Hurwitz criterion requires that $b_1$, $b_5$ and the three expressions
# shown next are positive. These three are the paper's conditions i), ii) and iii) for the endemic
# point. The paper proves i) by writing its expression as a sum of positive terms.

# %%
_, H2, H3, H4, _ = hurwitz(bs)
paper.printed("conditions at X*", sp.Matrix([H2, H3, H4]))
paper.printed("b1 b2 - b3", H2)

# %% [markdown]
# The paper leaves ii) and iii) to be checked for each set of values. This time the check is really
# needed, because iii) can fail. The next section gives an example.

# %%
forms = sp.Matrix([paper.quoted(key) for key in ("b1", "b5", "b1 b2 - b3")])
are_right = paper.identical(forms, sp.Matrix([bs[0], bs[4], H2]))
at_endemic = forms.subs({d5: d5_end, star[S]: S_end})
are_positive = positive(d5_end.subs(R0, 1 + k), *at_endemic.subs(R0, 1 + k))
paper.printed("X* is locally stable", [are_right, are_positive])

# %% [markdown]
# ### 3.3.4 Global stability of the endemic point
#
# Here the paper uses the function $\mathcal L_2 = \frac12 (N - N^*)^2$, where $N^*$ is the total of
# the five states at $X^*$. The chain rule gives its derivative. The paper also notes that $N^*$ is
# at most $b\omega/\mu$. Both steps are right.

# %%
N_star = paper.let("N_star", sum(star.values()))
L2 = (sum(X) - N_star) ** 2 / 2
L2_rate = sp.Matrix([L2]).jacobian(X).dot(f)
paper.printed("L2'", L2_rate)
paper.printed("N* is in Omega", [*exists, only_losses])

# %% [markdown]
# The next step is not valid. In the product $(N - N^*)\,N'$, the paper replaces $N'$ by its upper
# bound $b\omega - \mu N$, and $N^*$ by its upper bound $b\omega/\mu$. It concludes that
# $\mathcal L_2' \le 0$. But the second replacement makes the factor $N - N^*$ smaller, so the new
# product need not be an upper bound.
#
# Take a total $N$ between $N^*$ and $b\omega/\mu$, with only a few infected people. Then $N - N^*$
# is positive. The population is still growing, so $N'$ is positive too, and so is the product. One
# such point of $\Omega$ is enough to show that $\mathcal L_2$ can increase. We compute it with
# exact fractions.

# %%
few_infected = dict.fromkeys(Z, sp.Rational("0.01")) | {S: sp.Rational("2.9")}
assert sum(few_infected.values()) < paper.value(S0, table1)
rise = paper.value(L2_rate.subs(few_infected), table1)
paper.printed("proof for X*", rise <= 0, found=rf"With Table 1, $\mathcal L_2' = {rise:+.4f}$ "
              "where $S = 2.9$ and the other states are $0.01$.")

# %% [markdown]
# There is a second problem. The paper says that $\mathcal L_2'$ is zero only at $X^*$. But the
# factor $N - N^*$ is zero at every point that has the total $N^*$. For example, start from $X^*$
# and move 1% of the susceptible people to $E$. This is a different point with the same total.

# %%
shifted = star | {S: star[S] * 99 / 100, E: star[E] + star[S] / 100}
paper.printed("L2' vanishes", sp.Ne(paper.value(L2_rate.subs(shifted), table1), 0))

# %% [markdown]
# The section ends with the theorem that $X^*$ is globally stable. (The paper writes "disease-free"
# there, where "endemic" is meant.) A theorem can be true even if its proof is not valid. This
# theorem is true when $v \le \mu$, like the theorem for $X_0$. We prove it after section 3.4.
#
# Neither theorem is true for all positive parameters. A globally stable point must also be locally
# stable. So for each theorem, it is enough to find one example in which the point is unstable.
#
# For $X_0$, we take the high birth rate from section 3.1 and a low transmission rate. For $X^*$, we
# make infection at birth very common. More infections then lead, after a delay, to more chronic
# cases and so to fewer susceptible newborns. Such a delayed effect can make a solution oscillate.
# The examples use Table 1 with the following changes.

# %%
changes = [{"b": 5, "beta": 0.001},
           {"b": 10, "beta": 0.1, "sigma": 1, "gamma1": 1, "gamma2": 3, "eta": 0.5, "q": 0.9,
            "omega": 0.5}]
by_birth, oscillating = (table1.replace(values=change) for change in changes)
for number, change in enumerate(changes, 1):
    settings = [f"${paper.tex(sp.Symbol(name))} = {value}$" for name, value in change.items()]
    say(f"**Example {number}:** {', '.join(settings)}.")

# %% [markdown]
# In example 1, $d_3 < 0$ and $a_4 < 0$, so condition i) fails at $X_0$. In example 2, condition
# iii) fails at $X^*$. We compute both signs exactly. The verdict also gives the eigenvalue with the
# largest real part. That real part is positive in both examples, so both points are unstable.

# %%
def leading(jacobian, case):
    eigenvalues = np.linalg.eigvals(np.array(paper.value(jacobian, case), float))
    return eigenvalues[eigenvalues.real.argmax()]

# %%
low_R0, high_R0 = paper.value(R0, by_birth), paper.value(R0, oscillating)
assert low_R0 < 1 < high_R0
growth, oscillation = leading(J0, by_birth), leading(J, oscillating)
paper.printed("no further condition",
              [paper.value(a[3], by_birth) > 0, paper.value(H4, oscillating) > 0],
              found=f"In example 1, formula (4) gives ${low_R0:.3f}$, but $J(X_0)$ has the "
              f"eigenvalue ${growth.real:+.4f}$. In example 2, $R_0 = {high_R0:.3f}$, but $J(X^*)$ "
              rf"has the eigenvalues ${oscillation.real:+.4f} \pm {abs(oscillation.imag):.4f}i$.")

# %% [markdown]
# A simulation of example 2, which does not use the Jacobian, agrees. We start with every state 1%
# below its value at $X^*$. The solution oscillates around $X^*$, and the oscillations grow.

# %%
def endemic_point(case):
    return {x: float(paper.value(star[x], case)) for x in X}

# %%
centre = endemic_point(oscillating)
nearby = oscillating.replace(initial={x: 0.99 * centre[x] for x in X})
spiral = simulate(nearby, np.linspace(0, 250, 1001))
paper.figure("counterexample", plot.courses({"started 1% below": spiral}, [S, I], limit=centre))

# %% [markdown]
# ## 3.4 Numerical simulation (*simulasi numerik*)
#
# ### The printed numbers, and two misprints
#
# The paper prints eleven numbers. Three are for Table 1 with $\beta = 0.05$ (section 3.4.1), and
# eight are for Table 1 itself (section 3.4.2). We have just confirmed the formula for each of them.
# But when we put Table 1 into those formulas, most of the results differ from the printed numbers.
# Some differ a little, and some by a factor of two or more.
#
# If the formulas are right and the numbers differ, the table may contain a typo. So we try common
# typos in one or two of its entries: a moved decimal point, and digits that are swapped, left out
# or repeated. This search uses only the six printed numbers for $R_0$ and $X^*$ in section 3.4.2.

# %%
formulas = [R0, *star.values(), H3, H4]
printed = list(paper.quoted("§3.4.2").values())
found = paper.find_misprint(table1, printed[:6], formulas[:6])
found

# %% [markdown]
# The search finds two typos. Each of the death rates $\mu_0$ and $\mu_1$ has one zero too many
# after the decimal point. The next two tables show all eleven numbers. The column "Computed" uses
# Table 1 as printed, and the column after it uses the two corrections. A number counts as
# reproduced if our value gives the printed digits when it is rounded or truncated (cut off).

# %%
corrected = table1.replace(values=found.corrections)
assert corrected.values == paper.scenario("corrected").values
low, low_corrected = (case.replace(values={"beta": 0.05}) for case in (table1, corrected))

# %%
at_X0 = [R0, S0, Delta3]
paper.printed("§3.4.1", paper.value(at_X0, low), corrected=paper.value(at_X0, low_corrected))
paper.printed("§3.4.2", paper.value(formulas, table1), corrected=paper.value(formulas, corrected))

# %% [markdown]
# The search did not use the three numbers for the Routh–Hurwitz conditions, but the corrected table
# reproduces them too. This is an independent test of the two corrections.
#
# The search did not use the first two numbers of section 3.4.1 either, but they are not a further
# test. The value $S^0$ contains neither $\mu_0$ nor $\mu_1$. And $R_0$ is proportional to $\beta$,
# so its value at $\beta = 0.05$ follows from its other value.

# %%
verdicts = [claim.verdict for claim in paper.claims if claim.where in ("§3.4.1", "§3.4.2")]
hits = verdicts.count("reproduced")
paper.printed("Table 1", hits == len(verdicts), corrected="differs" not in verdicts,
              found=f"As printed, the table gives {hits} of the {len(verdicts)} numbers.",
              note="One of these, $E^*$, matches only if it is truncated. With the two corrections "
              "the table gives them all.")

# %% [markdown]
# That match of $E^*$ is probably a coincidence. Our general rule accepts a truncated number, but
# this paper rounds its numbers.

# %%
def rounds_to(digits, number):
    return f"{number:.4f}" == digits

E_printed, E_ours = paper.quoted("§3.4.2")["$E^*$"], paper.value(star[E], table1)
all_round = all(map(rounds_to, printed, paper.value(formulas, corrected)))
paper.confirm(f"The table as printed gives $E^* = {E_ours:.6f}$, which does not round to "
              f"{E_printed}. With the corrected table, all eight numbers of section 3.4.2 round to "
              "the printed digits.", [not rounds_to(E_printed, E_ours), all_round])

# %% [markdown]
# The two typos change no conclusion. With the printed table and with the corrected table, $d_3$ is
# positive, $R_0$ is above 1, and conditions ii) and iii) hold.

# %%
must_be_positive = [d3, R0 - 1, H3, H4]
signs = paper.value(must_be_positive, table1) + paper.value(must_be_positive, corrected)
paper.printed("locally stable at Table 1", [sign > 0 for sign in signs])

# %% [markdown]
# ### The Runge–Kutta method (*metode Runge-Kutta orde 4*)
#
# The paper solves the equations with the classical Runge–Kutta method of order four, RK4. Write
# system (2) as $X' = f(X)$. To move the state $X$ forward by a time step $\Delta t$, the method
# computes four slopes. The first is at the start of the step, the next two are at estimates of its
# middle, and the last is at an estimate of its end:
#
# $$
# \begin{aligned}
#   K_1 &= f(X), \\
#   K_2 &= f(X + \tfrac12 \Delta t\,K_1), \\
#   K_3 &= f(X + \tfrac12 \Delta t\,K_2), \\
#   K_4 &= f(X + \Delta t\,K_3).
# \end{aligned}
# $$
#
# The new state uses an average of the four slopes, in which the two middle ones count twice:
#
# $$X + \frac{\Delta t}{6}\,(K_1 + 2K_2 + 2K_3 + K_4).$$

# %% tags=["show-code"]
def rk4_step(f, X, dt):
    K1 = f(X)
    K2 = f(X + dt / 2 * K1)
    K3 = f(X + dt / 2 * K2)
    K4 = f(X + dt * K3)
    return X + dt * (K1 + 2 * K2 + 2 * K3 + K4) / 6

# %% [markdown]
# A simulation repeats this step many times. The paper gives no step size, so we must choose one. We
# test three sizes with the corrected table. We start from the paper's first initial state and stop
# at $t = 1$, because the solution changes fastest at the beginning.

# %%
system = sp.lambdify([X], sp.Array(list(paper.value(f, corrected))))

def state_at_1(step, count):
    y = np.array([corrected.initial[str(x)] for x in X])
    for _ in range(count):
        y = step(system, y, 1 / count)
    return y

# %% [markdown]
# To measure the error, we compare with an accurate solver that uses another method and chooses its
# own steps. The error is the largest difference in any of the five states. "Order four" means that
# halving a small step divides the error by about $2^4 = 16$. The column "Ratio" shows the error
# with a step twice as large, divided by the error in that row.

# %%
reference = simulate(corrected, [1]).y[:5, -1]

def error(step, count):
    return abs(state_at_1(step, count) - reference).max()

# %%
rows = []
for count in (10, 20, 40):
    gain = error(rk4_step, count // 2) / error(rk4_step, count)
    assert round(np.log2(gain)) == 4
    rows.append([1 / count, f"{error(rk4_step, count):.6f}", f"{gain:.0f}"])
say(table(["Step", "Error", "Ratio"], rows))

# %% [markdown]
# The middle step size is accurate enough for a figure. We use it to draw the paper's figures.

# %%
STEP = 1 / 20
built_in = simulate(corrected, [1], rk4_step=STEP).y[:5, -1]
paper.confirm("The solver that draws those figures agrees with the RK4 formulas above to ten "
              "decimals.", abs(built_in - state_at_1(rk4_step, 20)).max() < 1e-10)

# %% [markdown]
# ### 3.4.1 Simulation with $R_0 < 1$
#
# The paper's Figures 2 and 3 each show the solutions from three initial states. The paper calls
# these states $N_1$, $N_2$ and $N_3$. We draw the figures with the corrected table, because that
# table gives the paper's numbers.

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
# The final time and the scale are our choices. The values range from about a hundred down to zero,
# so the vertical scale is logarithmic, except for a linear part near zero. To test that the
# solutions converge, we continue each one ten times as far as the figure shows.

# %%
fading = from_each_start(low_corrected)
free_point = {x: paper.value(X0[x], low_corrected) for x in X}
paper.figure("figure-2", plot.courses(fading, X, limit=free_point, linear_below=0.1))
paper.printed("Figure 2", (fading.values(), free_point))

# %% [markdown]
# ### 3.4.2 Simulation with $R_0 > 1$
#
# Now $\beta$ has its value from Table 1 again. The solutions from the same three initial states
# converge to the endemic point.

# %%
lasting, limit = from_each_start(corrected), endemic_point(corrected)
paper.figure("figure-3", plot.courses(lasting, X, limit=limit, linear_below=0.1))
paper.printed("Figure 3", (lasting.values(), limit))

# %% [markdown]
# **A remark on negative numbers.** All three initial states are far outside $\Omega$, and there $S$
# can become negative. You will see this if you simulate Table 1 as printed, from $N_3$. The number
# of chronic cases rises above $1/\eta$. Then the births $b\omega(1 - \eta C)$ are negative, and $S$
# falls below zero. This is not an error of RK4, because the next figure uses the other solver.

# %%
close = np.linspace(4, 16, 601)
dips = {"Table 1 as printed": simulate(table1.replace(initial=starts["$N_3$"]), close),
        "corrected": simulate(corrected.replace(initial=starts["$N_3$"]), close)}
figure = plot.courses(dips, [S])
figure.axes[0].axhline(0, color="black", linewidth=0.8)
paper.figure("negative-s", figure)

# %%
least = min(run.y.min() for run in [*fading.values(), *lasting.values(), dips["corrected"]])
paper.confirm("With the corrected table, no state is negative in any of the six runs.", least >= 0)

# %% [markdown]
# ## A proof for the endemic point
#
# The paper's theorem on the global stability of $X^*$ still has no proof, so this section gives
# one. The proof is ours, and nobody has reviewed it. The computer algebra system SymPy checks its
# identities and signs exactly. The last step is an argument in words. The proof is long, and you
# can go on to "All claims" without it.
#
# > **Theorem.** Let all parameters be positive, with $q \le 1$, $v = b\omega\eta \le \mu$ and
# > $R_0 > 1$. Then $X^*$ is stable. Every solution that starts in $\Omega$, with no negative state
# > and with some infection, converges to $X^*$.
#
# A population that starts with no infection never gets any, so the theorem must leave out such a
# start. Neither this theorem nor the paper's theorem for $X_0$ covers the case $R_0 = 1$.
#
# ### Outline of the proof
#
# We use [the Lyapunov method](asriyah2024.ipynb#The-Lyapunov-method). We build a function
# $\mathcal L$ that is zero at $X^*$ and positive elsewhere, and we show that it decreases along
# solutions. Its terms have the form
#
# $$h(Y) = Y - Y^* - Y^* \ln\frac{Y}{Y^*}.$$
#
# Here $Y$ is any positive quantity that depends on the states, and $Y^*$ is its value at $X^*$. The
# term $h(Y)$ is zero when $Y = Y^*$, and positive otherwise. So it measures how far $Y$ is from
# $Y^*$.
#
# If the births into $S$ were constant, one such term for each compartment would be enough. But here
# these births are $B = b\omega - vC$, which changes with $C$. This adds a positive term $h(B)$ to
# the derivative. To cancel it, we give $\mathcal L$ three more terms, for three new quantities
# $U_1$, $U_2$ and $W$.
#
# We first define these quantities, and prove two rules for $h$. Then the proof has six steps.
#
# 1. We bound the derivative of the terms for the five compartments. The bound contains $+h(B)$.
# 2. We bound the derivatives of $h(U_1)$ and $h(U_2)$.
# 3. We bound the derivative of $h(W)$. This is the only bound that contains $-h(B)$.
# 4. We add the four bounds, with weights that make their sum zero.
# 5. We check the signs that the bounds need. This shows that $\mathcal L' \le 0$.
# 6. We show that $\mathcal L' = 0$ only at $X^*$, and conclude that solutions converge to $X^*$.
#
# ### Three new quantities
#
# We define
#
# $$
# \begin{aligned}
#   U_1 &= S + E, \\
#   U_2 &= S + E + I, \\
#   W &= B - vqU_2.
# \end{aligned}
# $$
#
# These are useful because their equations are *linear*. When we add the equations for $S$ and $E$,
# the infections by contact cancel, and we get $U_1' = B - \mu S - d_1E$. We substitute
# $E = U_1 - S$. For $U_2'$, we add $I'$ and substitute $I = U_2 - U_1$ too.
#
# For the third equation, we start from $W' = -vC' - vqU_2'$. We substitute $I = U_2 - U_1$, then
# $vC = b\omega - B$ and $vqU_2 = B - W$. With the constant $\theta = d_3 + vq - \mu$, the results
# are as follows.

# %%
B = paper.let("B", b * omega - v * C, state=True)
U1, U2 = paper.let("U1", S + E, state=True), paper.let("U2", S + E + I, state=True)
W = paper.let("W", B - v * q * U2, state=True)
theta = paper.let("theta", d3 + v * q - mu)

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
paper.confirm("These three equations follow from system (2).", proof)

# %% [markdown]
# The term $h(W)$ contains a logarithm, so we need $W > 0$. This is where we use the condition
# $v \le \mu$. We write $W$ as a sum of three terms.

# %%
proof.append(paper.identical(W, (b * omega - mu * N) + (mu - v) * N + v * ((1 - q) * U2 + L_C)))
paper.confirm(r"$W = (b\omega - \mu N) + (\mu - v)N + v\,((1 - q)U_2 + L_C)$.", proof[-1])

# %% [markdown]
# The first term is not negative in $\Omega$, and the second is not negative because $v \le \mu$.
# The third is positive when the states are positive, because $q \le 1$. So $W > 0$, and then
# $B = W + vqU_2$ is positive too.
#
# ### Two rules for $h$
#
# We divide each quantity by its value at $X^*$, and write a small letter for the ratio. For
# example, $s = S/S^*$. At $X^*$, every ratio is 1.
#
# | Quantity | $S$ | $E$ | $I$ | $C$ | $L_C$ | $B$ | $U_1$ | $U_2$ | $W$ |
# |:--|:--|:--|:--|:--|:--|:--|:--|:--|:--|
# | Ratio | $s$ | $e$ | $i$ | $c$ | $l$ | $y$ | $u_1$ | $u_2$ | $w$ |
#
# We also use the function $g(u) = u - 1 - \ln u$. It is zero at $u = 1$, and positive for every
# other $u > 0$. If a quantity $Y$ has the ratio $r$, then $h(Y) = Y^* g(r)$, and the chain rule
# gives $h(Y)' = (1 - 1/r)\,Y'$. A constant factor can be taken out of $h$: for example,
# $h(\sigma S) = \sigma h(S)$.

# %%
s, e, i, c, l, y, u1, u2, w = letters = sp.symbols("s e i c l y u1 u2 w")
ratio = dict(zip([*X, B, U1, U2, W], letters, strict=True))
at_X_star = {Y: paper.let(f"{Y}_star", paper.spell_out(Y).subs(star)) for Y in (B, U1, U2, W)}
starred = star | at_X_star
in_ratios = {Y: starred[Y] * ratio[Y] for Y in ratio}

# %% [markdown] tags=["remove-cell"]
# In the code, `g` and `h` stay undefined functions, so that the formulas are easy to read. We write
# them out only to check an identity.
#
# An identity of the proof holds only because the starred values are an equilibrium. So `vanishes`
# solves each equilibrium equation for one symbol, and substitutes the result. It treats every
# logarithm as a separate unknown. What remains is a ratio of polynomials, which must cancel
# exactly.

# %%
g, h = sp.Function("g"), sp.Function("h")

def h_rate(Y):
    return (1 - 1 / ratio[Y]) * rates[Y].subs(in_ratios)

def written_out(formula):
    formula = formula.replace(h, lambda Y: starred[Y] * g(ratio[Y]))
    return formula.replace(g, lambda u: u - 1 - sp.expand_log(sp.log(u), force=True))

# %%
at_equilibrium = {Y: rate.subs(starred) for Y, rate in rates.items()}

def vanishes(difference, equations, unknowns):
    plain = written_out(difference).replace(sp.log, lambda u: sp.Symbol(f"ln_{u}"))
    (known,) = sp.solve(equations, unknowns, dict=True)
    return paper.identical(plain.xreplace(known), 0)

# %% [markdown]
# Both rules come from one identity for two positive numbers $z$ and $r$. To check it, write out
# each $g$. The logarithms cancel, because $\ln(z/r) = \ln z - \ln r$.

# %%
z, r = sp.symbols("z r")
right_side = written_out(g(z) - g(r) - g(z / r)).expand()
proof.append(paper.identical((1 - 1 / r) * (z - r), right_side))
paper.confirm("**The basic identity:** $(1 - 1/r)(z - r) = g(z) - g(r) - g(z/r)$.", proof[-1])

# %% [markdown]
# **Rule 1, for a differential equation.** Suppose that $Y' = \sum_j Q_j - \rho Y$, where $\rho$ is
# a constant. We call the terms $Q_j$ the *inputs*. Let $z_j = Q_j/Q_j^*$ be their ratios, and let
# $r$ be the ratio of $Y$. At $X^*$ we have $Y' = 0$, so $\rho Y^* = \sum_j Q_j^*$. Therefore
# $Y' = \sum_j Q_j^*(z_j - r)$. We multiply by $1 - 1/r$, and use the basic identity in each term:
#
# $$
# \begin{aligned}
#   h(Y)' = {} & \sum_j h(Q_j) - \rho\,h(Y) \\
#   & - \sum_j Q_j^*\,g(z_j/r).
# \end{aligned}
# $$
#
# In words, $h(Y)$ obeys the same equation as $Y$, except that we subtract one term with $g$ for
# each input. The rule also holds for a negative input $-Q$, if we write $h(-Q) = -h(Q)$.
#
# **Rule 2, for a sum.** Suppose that $Y = \sum_j Q_j$. Then $Y^* = \sum_j Q_j^*$, and so
# $\sum_j Q_j^*(z_j - r) = Y - Y = 0$. We multiply by $1 - 1/r$, and use the basic identity in the
# same way:
#
# $$h(Y) = \sum_j h(Q_j) - \sum_j Q_j^*\,g(z_j/r).$$
#
# Steps 1 to 3 each write a derivative as a *bound* minus a *gap*. The gap, which we call $G$, is a
# sum of values of $g$ and $h$ with weights that are not negative. So the gap is never negative, and
# the derivative is at most the bound.
#
# ### Step 1: the five compartments
#
# We take the weights $A_2$, $A_3$ and $A_4$ from section 3.3.2, but with $S^*$ in place of $S^0$.
# Let
#
# $$
# \begin{aligned}
#   \mathcal L_0 = {} & h(S) + h(E) + A_2\,h(I) \\
#   & + A_3\,h(C) + A_4\,h(L_C).
# \end{aligned}
# $$
#
# The infections by the three routes are $\beta SI$, $\beta\alpha_1 SC$ and $\beta\alpha_2 SL_C$. We
# write $f_1$, $f_2$ and $f_3$ for their values at $X^*$. Their ratios are the products $si$, $sc$
# and $sl$. At $X^*$, the equations of system (2) and the formulas for the weights give
#
# $$
# \begin{aligned}
#   d_1E^* = A_2d_2I^* &= f_1 + f_2 + f_3, \\
#   A_3d_3C^* &= f_2 + f_3, \\
#   A_4d_4L_C^* &= f_3.
# \end{aligned}
# $$

# %%
A2, A3, A4 = (weights[name].subs(S0, star[S]) for name in A)
L0_weights = {S: 1, E: 1, I: A2, C: A3, L_C: A4}
f1, f2, f3 = sp.symbols("f1:4")
by_route = {name: (x * new[0].diff(x)).subs(star) for name, x in ((f1, I), (f2, C), (f3, L_C))}

# %% [markdown]
# Now we apply rule 1 to each equation of system (2). The inputs of $S$ are $B$ and, with a minus
# sign, the three routes. The inputs of $E$ are the three routes. So the terms $h$ of the routes
# cancel when we add $h(S)'$ and $h(E)'$. Each of the other three equations has only one input. The
# results are these four lines.

# %%
bound1 = h(B) - mu * h(S)
S_and_E_gap = starred[B] * g(y / s) + f1 * g(s * i / e) + f2 * g(s * c / e) + f3 * g(s * l / e)
lines = {"h(S)' + h(E)'": bound1 + f1 * g(i) + f2 * g(c) + f3 * g(l) - (f1 + f2 + f3) * g(e)
                          - S_and_E_gap,
         r"A_2\,h(I)'": (f1 + f2 + f3) * (g(e) - g(i) - g(e / i)),
         r"A_3\,h(C)'": (f2 + f3) * (g(i) - g(c) - g(i / c)),
         r"A_4\,h(L_C)'": f3 * (g(c) - g(l) - g(c / l))}
paper.show(lines)

# %% [markdown]
# We add the four lines to get $\mathcal L_0'$. The terms with $g(e)$, $g(i)$, $g(c)$ and $g(l)$
# cancel. For example, the weights of $g(i)$ are $f_1$, $-(f_1 + f_2 + f_3)$ and $f_2 + f_3$. The
# other terms with $g$ all have a minus sign, and together they form the gap $G_1$.

# %%
gap1 = S_and_E_gap + (f1 + f2 + f3) * g(e / i) + (f2 + f3) * g(i / c) + f3 * g(c / l)
paper.show(G1=gap1)

# %%
left_sides = [h_rate(S) + h_rate(E), A2 * h_rate(I), A3 * h_rate(C), A4 * h_rate(L_C)]
differences = (sp.Matrix(left_sides) - sp.Matrix(list(lines.values()))).subs(by_route)
proof.append(vanishes(differences, [at_equilibrium[x] for x in X], [mu, d1, d2, d3, d4]))
proof.append(paper.identical(sp.expand(sum(lines.values()) - bound1 + gap1), 0))
paper.confirm(r"The four lines hold, and their sum is $\mathcal L_0' = h(B) - \mu h(S) - G_1$.",
              proof[-2:])

# %% [markdown]
# ### Step 2: the quantities $U_1$ and $U_2$
#
# We apply rule 1 to the equation $U_1' = B + \sigma S - d_1U_1$. Its inputs are $B$ and $\sigma S$,
# whose ratios are $y$ and $s$.

# %%
bound2 = sigma * h(S) + h(B) - d1 * h(U1)
gap2 = sigma * star[S] * g(s / u1) + starred[B] * g(y / u1)
proof.append(vanishes(h_rate(U1) - bound2 + gap2, [at_equilibrium[U1]], [d1]))
paper.show({"h(U_1)'": bound2 - sp.Symbol("G2")}, G2=gap2)
paper.confirm("This equation for $h(U_1)'$ holds.", proof[-1])

# %% [markdown]
# In the same way, the equation $U_2' = B + \gamma_1U_1 - d_2U_2$ has the inputs $B$ and
# $\gamma_1U_1$, whose ratios are $y$ and $u_1$.

# %%
bound3 = gamma1 * h(U1) + h(B) - d2 * h(U2)
gap3 = gamma1 * starred[U1] * g(u1 / u2) + starred[B] * g(y / u2)
proof.append(vanishes(h_rate(U2) - bound3 + gap3, [at_equilibrium[U2]], [d2]))
paper.show({"h(U_2)'": bound3 - sp.Symbol("G3")}, G3=gap3)
paper.confirm("This equation for $h(U_2)'$ holds.", proof[-1])

# %% [markdown]
# Notice the pattern. The negative $h(S)$ of step 1 can cancel the positive $h(S)$ in the bound for
# $h(U_1)'$. The negative $h(U_1)$ in that bound can cancel the positive $h(U_1)$ in the bound for
# $h(U_2)'$. A negative $h(U_2)$ remains, and so do three positive terms $h(B)$.
#
# ### Step 3: the quantity $W$
#
# We now want a bound with a positive $h(U_2)$ and a negative $h(B)$. We will find a positive
# constant $\kappa$ such that
#
# $$\kappa\,h(W)' \le \mu h(U_2) - h(B).$$
#
# First we apply rule 2 to the sum $B = W + vqU_2$, and solve for $h(W)$. We will use the result to
# replace $h(W)$ by $h(B)$ and $h(U_2)$.

# %%
bound4, W_definition = mu * h(U2) - h(B), W - (B - v * q * U2)
given = [at_equilibrium[W], theta - (d3 + v * q - mu), W_definition.subs(starred),
         W_definition.subs(in_ratios)]
unknowns = [b, theta, starred[U2], w]
h_of_W = h(B) - v * q * h(U2) + starred[W] * g(w / y) + v * q * starred[U2] * g(u2 / y)
paper.show({"h(W)": h_of_W})

# %% [markdown]
# The equation for $W$ is $W' = b\omega d_3 - \theta B - \mu W$. There are two cases, because
# $\theta$ can have either sign.
#
# **Case 1: $\theta \ge 0$,** as in Table 1. The input $-\theta B$ is not positive, so rule 1 could
# give the gap a negative weight. We calculate directly instead. Let
#
# $$\kappa = \frac{W^*}{b\omega d_3}, \qquad \tau = \frac{\theta B}{b\omega d_3}.$$
#
# At $X^*$ we have $W' = 0$, so $\mu W^* = b\omega d_3 - \theta B^*$. We use this to replace
# $\mu W = \mu W^* w$ in the equation for $W$. With $B^* = B/y$, we get
#
# $$\kappa W' = W^*(1 - w) + W^*\tau\,(w/y - 1).$$
#
# To get $\kappa\,h(W)'$, we multiply by $1 - 1/w$. For the first term we use the basic identity
# with $z = 1$ and $r = w$, where $g(1) = 0$. For the second term we use
# $(1 - 1/w)(w/y - 1) = g(w/y) + g(1/w) - g(1/y)$, which you can check by writing out each $g$. The
# result is the next equation.

# %%
assert paper.value(theta, table1) >= 0
tau, kappa_plus = sp.Symbol("tau"), starred[W] / (b * omega * d3)
case1 = (-h(W) - starred[W] * (1 - tau) * g(1 / w) + starred[W] * tau * g(w / y)
         - starred[W] * tau * g(1 / y))
paper.show({r"\kappa\,h(W)'": case1})

# %% [markdown]
# Now we replace $h(W)$ by its formula from rule 2. That gives the term $vq\,h(U_2)$, which we write
# as $\mu h(U_2) - (\mu - vq)\,h(U_2)$. Everything except $\mu h(U_2) - h(B)$ goes into the gap
# $G_4$.

# %%
gap4 = ((mu - v * q) * h(U2) + v * q * starred[U2] * g(u2 / y)
        + starred[W] * (1 - tau) * (g(1 / w) + g(w / y)) + starred[W] * tau * g(1 / y))
paper.show(G4=gap4)

# %%
by_tau = {tau: theta * in_ratios[B] / (b * omega * d3)}
scaled_rate = starred[W] * (1 - w) + starred[W] * tau * (w / y - 1)
differences = sp.Matrix([h(W) - h_of_W, kappa_plus * rates[W].subs(in_ratios) - scaled_rate,
                         kappa_plus * h_rate(W) - case1, case1 - bound4 + gap4])
proof.append(vanishes(differences.subs(by_tau), given, unknowns))
paper.confirm(r"These equations hold, so $\kappa\,h(W)' = \mu h(U_2) - h(B) - G_4$.", proof[-1])

# %% [markdown]
# No weight in $G_4$ is negative. The conditions $v \le \mu$ and $q \le 1$ give $\mu - vq \ge 0$. It
# follows that $\theta = d_3 - (\mu - vq)$ is at most $d_3$. We also know that $0 < B \le b\omega$.
# So $\tau$ lies between 0 and 1.
#
# **Case 2: $\theta < 0$.** Now both inputs of $W$ are positive, so we use rule 1. One input is
# $-\theta B$. The other is the constant $b\omega d_3$, whose ratio is 1 and whose $h$ is zero.

# %%
case2 = -theta * h(B) - mu * h(W) - d3 * b * omega * g(1 / w) + theta * starred[B] * g(y / w)
paper.show({"h(W)'": case2})

# %% [markdown]
# Again we replace $h(W)$ by its formula from rule 2. The weight of $h(B)$ becomes
# $-(\theta + \mu) = -(d_3 + vq)$, so we choose $\kappa = 1/(d_3 + vq)$. The weight of $h(U_2)$
# becomes $\mu vq$, which we write as $\mu/\kappa - \mu d_3$. Everything except
# $(\mu h(U_2) - h(B))/\kappa$ goes into the gap $G_5$. All its weights are positive, because
# $-\theta > 0$.

# %%
kappa_minus = 1 / (d3 + v * q)
gap5 = (mu * d3 * h(U2) + d3 * b * omega * g(1 / w) - theta * starred[B] * g(y / w)
        + mu * v * q * starred[U2] * g(u2 / y) + mu * starred[W] * g(w / y))
paper.show(G5=gap5)

# %%
differences = sp.Matrix([h_rate(W) - case2, kappa_minus * (case2 + gap5) - bound4])
proof.append(vanishes(differences, given, unknowns))
paper.confirm(r"These equations hold, so $\kappa\,h(W)' = \mu h(U_2) - h(B) - \kappa G_5$.",
              proof[-1])

# %% [markdown]
# ### Step 4: the sum of the four bounds
#
# Our Lyapunov function is
#
# $$
# \begin{aligned}
#   \mathcal L = {} & \mathcal L_0 + m_1 h(U_1) + m_2 h(U_2) \\
#   & + m_3\,\kappa\,h(W),
# \end{aligned}
# $$
#
# with three positive weights $m_1$, $m_2$ and $m_3$ that we must still choose. We multiply the
# bounds of steps 2 and 3 by these weights, and add them to the bound of step 1. In the sum, each
# $h$ has the following coefficient.
#
# | Term | Coefficient |
# |:--|:--|
# | $h(S)$ | $-\mu + m_1\sigma$ |
# | $h(U_1)$ | $-m_1d_1 + m_2\gamma_1$ |
# | $h(U_2)$ | $-m_2d_2 + m_3\mu$ |
# | $h(B)$ | $1 + m_1 + m_2 - m_3$ |
#
# We set the first three coefficients to zero, one after the other. This gives the three weights.

# %%
m1, m2, m3 = mu / sigma, mu * d1 / (sigma * gamma1), d1 * d2 / (sigma * gamma1)
paper.show(m1=m1, m2=m2, m3=m3)

# %% [markdown]
# The last coefficient is then zero too. Since $d_1 = \sigma + \mu$, we have $1 + m_1 = d_1/\sigma$.
# Adding $m_2$ gives $d_1(\gamma_1 + \mu)/(\sigma\gamma_1)$. This is $m_3$, because
# $d_2 = \gamma_1 + \mu$.

# %%
total = bound1 + m1 * bound2 + m2 * bound3 + m3 * bound4
proof.append(paper.identical(total.replace(h, lambda Y: sp.Symbol(f"h_{Y}")), 0))
paper.confirm(r"The bounds add up to 0. So in case 1, $\mathcal L' = -G_1 - m_1G_2 - m_2G_3 - "
              r"m_3G_4$. In case 2, $\kappa G_5$ takes the place of $G_4$.", proof[-1])

# %% [markdown]
# ### Step 5: the signs of the weights
#
# The identities above do not depend on the theorem's inequalities, but the signs do. We have given
# reasons for the signs in words, and now we prove them by algebra too. We collect the weight of
# every $g$ and $h$ in the five gaps, and the weights in $\mathcal L$. Each weight is a product, so
# it is enough to check its factors. We check $B$ and $W$ as well.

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
# As in section 3.1, we write each condition with a new symbol that is not negative.
#
# | Condition | Substitution |
# |:--|:--|
# | $R_0 > 1$ | $R_0 = 1 + k_0$ |
# | $q \le 1$ | $q = 1/(1 + k_1)$ |
# | $v \le \mu$ | $\mu = v + k_2$ |
# | The point is in $\Omega$. | $b\omega = \mu N + k_3$ |
# | $\theta \ge 0$, in $G_4$ | $\theta = k$ |
# | $\theta < 0$, in $G_5$ | $\theta = -k$ |
#
# We also use the value of $v$ as a parameter in place of $\eta$. We call it $v_0$, so
# $\eta = v_0/(b\omega)$.

# %%
k0, k1, k2, k3, v_value = sp.symbols("k0:4 v0")
at_point = {starred[Y]: paper.spell_out(Y).subs(endemic) for Y in ratio}

def under_conditions(formula):
    formula = paper.spell_out(formula.xreplace(at_point).xreplace({R0: 1 + k0}))
    formula = formula.xreplace({eta: v_value / (b * omega)})
    formula = formula.xreplace({b: (mu * sum(X) + k3) / omega})
    return formula.xreplace({q: 1 / (1 + k1), mu: v_value + k2})

# %% [markdown]
# After these substitutions, we multiply each factor out. All its coefficients are positive, so the
# factor is never negative.
#
# Three of the conditions allow equality, so $k_1$, $k_2$ and $k_3$ may be zero. Then the factor
# $\mu - vq$ may be zero. The factor $\tau$ is zero when $\theta = 0$. This does no harm, because
# both occur only in $G_4$. We check all the other factors once more with $k_1 = k_2 = k_3 = 0$, and
# they are still positive. So the theorem includes these cases, although the notes below speak only
# of positive values.

# %%
in_the_interior = [under_conditions(part) for part in factors]
on_the_boundary = [under_conditions(part).xreplace({k1: 0, k2: 0, k3: 0})
                   for part in factors - {mu - v * q}]
proof.append(positive(*in_the_interior, *on_the_boundary))
paper.confirm(r"No weight is negative. The weights in $G_1$ and in $\mathcal L$ are positive, and "
              "so are $B$ and $W$.", proof[-1])

# %% [markdown]
# ### Step 6: solutions converge to $X^*$
#
# This step is an argument in words. No gap is negative, so $\mathcal L' \le 0$. Where can
# $\mathcal L'$ be zero? All weights in $G_1$ are positive, so every $g$ in $G_1$ must then be zero.
# And $g(u)$ is zero only at $u = 1$.
#
# - The terms $g(e/i)$, $g(i/c)$ and $g(c/l)$ give $e = i = c = l$.
# - The term $g(si/e)$ then gives $s = 1$.
# - The term $g(y/s)$ then gives $y = 1$, which means $B = B^*$.
# - Since $B = b\omega - vC$, it follows that $c = 1$. So every ratio is 1, and the point is $X^*$.
#
# So $\mathcal L' < 0$ at every point of $\Omega$ with positive states, except at $X^*$, where
# $\mathcal L$ has its minimum.
#
# Now take a solution that starts in $\Omega$ with some infection. All its states are positive at
# every later time, and it stays in $\Omega$. No state can come arbitrarily close to zero, because
# $\mathcal L$ would then tend to infinity, and $\mathcal L$ never increases. So Lyapunov's theorem
# applies: $X^*$ is stable, and the solution converges to it. This completes the proof.
#
# ### A numerical test of the proof
#
# An argument can contain a mistake, so we also test its result, $\mathcal L' < 0$, with numbers.
# The test computes $\mathcal L'$ directly from system (2). It uses none of the bounds or gaps.

# %%
kappa = sp.Piecewise((kappa_plus, theta >= 0), (kappa_minus, True))
L_weights = L0_weights | {U1: m1, U2: m2, W: m3 * kappa}
L_terms = [weight * (1 - starred[Y] / Y) * along(Y) for Y, weight in L_weights.items()]

# %%
def evaluated(formulas, numbers):
    spelled = [paper.spell_out(formula) for formula in formulas]
    return np.array(sp.lambdify(list(numbers), spelled, cse=True)(*numbers.values()))

# %% [markdown]
# We draw random sets of parameters. Each value lies between a tenth of its value in the corrected
# Table 1 and ten times that value. There are three exceptions. The shares $q$ and $\omega$ may have
# any value between 0 and 1, and $\eta$ may have any value that keeps $v \le \mu$.

# %%
random, COUNT = np.random.default_rng(0), 20_000
drawn = {x: corrected.values[str(x)] * 10 ** random.uniform(-1, 1, COUNT) for x in model.parameters}
drawn[q], drawn[omega] = random.uniform(size=(2, COUNT))
drawn[eta] = random.uniform(size=COUNT) * drawn[mu] / (drawn[b] * drawn[omega])

# %% [markdown]
# We keep only the sets with $R_0 > 1$. For each set we test two kinds of point. For the first kind,
# we choose a random point of $\Omega$, and move it a random part of the way towards $X^*$. Such
# points are good at finding a wrong weight in $\mathcal L_0$.

# %%
R0s, thetas, tops, *centres = evaluated([R0, theta, S0, *star.values()], drawn)
anywhere = tops * random.dirichlet(np.ones(6), COUNT).T[:5]
moved_closer = centres + 10 ** random.uniform(-2, 0, COUNT) * (anywhere - centres)

# %% [markdown]
# But such points do not test steps 2 and 3, because there the gap $G_1$ is usually much larger than
# $h(B)$. The gap is small when the four infected states have the same ratio, $e = i = c = l$, and
# $s$ is near 1. So for the second kind, we start from $X^*$ and multiply all four infected states
# by the same random factor. We change $S$ only a little, and keep the points that lie in $\Omega$.

# %%
S_factor, common_factor = 10 ** random.uniform([-0.1, -1], [0.1, 1], (COUNT, 2)).T
scaled = np.array(centres) * [S_factor, *[common_factor] * 4]

def terms_at(points):
    kept = (R0s > 1) & (points.sum(axis=0) <= tops)
    return evaluated(L_terms, drawn | dict(zip(X, points, strict=True)))[:, kept]

terms = np.hstack([terms_at(moved_closer), terms_at(scaled)])

# %%
paper.confirm(rf"$\mathcal L' < 0$ at all {terms.shape[1]} points. They come from "
              rf"{(R0s > 1).sum()} parameter sets, of which {(thetas[R0s > 1] < 0).sum()} have "
              r"$\theta < 0$.", terms.sum(axis=0).max() < 0)

# %% [markdown]
# A test is useful only if it can fail. So we give it two wrong functions. The first is
# $\mathcal L_0$ alone, without the three terms of steps 2 and 3. The second is $\mathcal L$ with
# the weight of $h(I)$ multiplied by 1.5.

# %%
L0_alone = terms[:len(X)].sum(axis=0)
wrong_weight = terms.sum(axis=0) + terms[X.index(I)] / 2
paper.confirm(f"The test rejects both. The first increases at {(L0_alone > 0).sum()} of the "
              f"points, and the second at {(wrong_weight > 0).sum()}.",
              [L0_alone.max() > 0, wrong_weight.max() > 0])

# %% [markdown]
# The test cannot find every change of a weight, because a function with other weights may also
# decrease at all of these points. So the test supports the proof, but it does not replace the exact
# checks of steps 1 to 5.
#
# The next figure compares the paper's function with ours along one solution. This solution uses the
# corrected table, and starts at the point with few infected people from section 3.3.4.

# %%
outbreak = simulate(corrected.replace(initial=few_infected, t_end=80))
L_sum = written_out(sum(weight * h(Y) for Y, weight in L_weights.items()))
L_of_X = L_sum.subs({ratio[Y]: Y / starred[Y] for Y in ratio})
numbers = {x: corrected.values[str(x)] for x in model.parameters} | {x: outbreak[x] for x in X}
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
# ### What the proof shows
#
# The paper's theorem for $X^*$ is true, under the same conditions on $q$ and $v$ that we added to
# its theorem for $X_0$.

# %%
paper.printed("theorem for X*", proof)

# %% [markdown]
# Section 3.4.2 of the paper says that $X^*$ is globally stable at the values of Table 1. It names
# no region. For a start in $\Omega$, we only need to check that these values meet the theorem's
# three conditions: $q \le 1$, $v \le \mu$ and $R_0 > 1$.

# %%
conditions = [1 - q, mu - v, R0 - 1]
margins = paper.value(conditions, table1) + paper.value(conditions, corrected)
paper.printed("globally stable at Table 1", [*proof, *(margin > 0 for margin in margins)])

# %% [markdown]
# If a start outside $\Omega$ has very many chronic cases, the births $b\omega(1 - \eta C)$ are
# negative. Then $S$ becomes negative, and other states become negative after it. The solution can
# even become infinite in a finite time. Here is such a start, with the corrected table.

# %%
outside = dict(zip(X, [3, 1, 1, 100, 1], strict=True))
failure = ""
try:
    simulate(corrected.replace(initial=outside))
except SolveError as stop:
    failure = str(stop)
paper.confirm(f"From $X = {tuple(outside.values())}$, the solution grows without bound.",
              "grows without bound" in failure)

# %% [markdown]
# The three solutions in Figure 3 also start outside $\Omega$. But they enter $\Omega$ later, and
# from that time the theorem applies to them.

# %%
entered = []
for run in lasting.values():
    inside = sum(run[x] for x in X) <= float(paper.value(S0, corrected))
    entered.append(run.t[inside][0])
say(rf"All three are in $\Omega$ by $t = {np.ceil(max(entered)):.0f}$.")

# %% [markdown]
# ## All claims
#
# The paper's conclusion (*simpulan*) says that the model has two equilibria, and that they are
# locally stable when the Routh–Hurwitz conditions hold. It also says that $X_0$ is globally stable
# when $R_0 < 1$, and that $X^*$ is globally stable "under certain conditions".
#
# One more condition on the parameters is enough for all of this: $b\omega\eta \le \mu$. The results
# on existence and local stability need only $d_3 > 0$, which follows from that condition. Global
# stability holds for starts in $\Omega$ that have no negative state. The formulas for $R_0$, for
# both equilibria and for both characteristic polynomials are exactly right.

# %%
paper.scoreboard()

# %% [markdown]
# ## Beyond the paper
#
# The rest of this page is our own work, and the authors claim none of it. It uses the corrected
# Table 1, in which many values are assumed and not measured. So the results describe the model, and
# they are not forecasts.
#
# ### Is it better to treat or to vaccinate?
#
# Suppose that the population is at the endemic point. The paper states no unit of time, and here we
# take it to be a year. From next year, $t = 1$, a health service can follow one of three plans.
#
# - **Double treatment:** cure chronic cases twice as fast, which doubles $\gamma_2$.
# - **Halve vaccine failure:** make $\omega$ half as large.
# - **Yearly campaign:** once a year, immunise a tenth of the susceptible people, who move from $S$
#   to $R$.
#
# Which plan prevents the most infections in thirty years? In the results, "as now" means that
# nothing changes, and "averted" counts the infections that a plan prevents.

# %% tags=["show-code"]
now = corrected.replace(initial="endemic", t_end=30)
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
paper.confirm(f"**Vaccination prevents more.** Halving vaccine failure prevents {newborns:.1%} of "
              f"all infections, and the campaign prevents {campaign:.1%}. Doubling treatment "
              f"prevents {treating:.1%}.", min(newborns, campaign) > 10 * abs(treating))

# %% [markdown]
# Treatment prevents so few infections because, at these values, nearly all infections come from
# acute cases (see exercise 2). Treatment still helps the people who are treated, and a count of
# infections does not show that. The campaign changes no parameter, so it does not change $R_0$.
#
# ### What if no baby were infected at birth?
#
# We set $\eta$ to 0 from the start. The babies who would have been infected are now susceptible
# instead, and most of them are infected by contact later. So the total number of infections falls
# by much less than the number of those babies.

# %%
spared = now.replace(interventions=[{"at": 0, "values": {"eta": 0}}])
as_now, without = compare({"as now": now, "none at birth": spared}).values()
babies, averted = as_now["infections_by"]["at birth"], without["averted"]
share_at_birth, share_averted = babies / as_now["infections"], averted / as_now["infections"]
paper.confirm(f"Over thirty years, {share_at_birth:.1%} of all infections happen at birth. If none "
              f"happens at birth, the total falls by only {share_averted:.1%}.",
              0 < averted < babies / 2)

# %% [markdown]
# ### Which parameters change $R_0$ most?
#
# The *elasticity* of $R_0$ to a parameter is the percentage by which $R_0$ changes when that
# parameter increases by 1%. A health service can change vaccine failure $\omega$ and transmission
# $\beta$. Both have an elasticity of about 1, so $R_0$ is almost proportional to each. The
# parameters of chronic infection and cirrhosis have very little effect.

# %%
paper.figure("levers", plot.elasticities(corrected))

# %% [markdown]
# ### How much vaccination is enough?
#
# The paper observes that its level of vaccination does not end the disease. The next figure shows
# which values would end it. The colour gives $R_0$ for each pair of $\omega$ and $\beta$, and the
# circle marks the values of Table 1. On the solid line $R_0 = 1$, and below that line $R_0 < 1$.

# %%
paper.figure("threshold", plot.threshold_map(corrected, "omega", "beta"))
needed = critical_value(corrected, "omega")
say(rf"With $\beta$ as in Table 1, $R_0 = 1$ at $\omega = {needed:.4f}$. So more than "
    f"{1 - needed:.1%} of newborns must be immunised. In Table 1, only "
    f"{1 - corrected.values['omega']:.0%} are immunised.")

# %% [markdown]
# ### What if every value is uncertain by 20%?
#
# We run the model many times from the endemic point. In each run, all fifteen parameters have
# random values within 20% of the corrected table. The left panel shows the chronic cases. The
# narrow band contains the middle 50% of the runs, and the wide band contains the middle 90%. The
# solid line is the run with unchanged values.
#
# The right panel shows which parameters cause the differences in the final number of chronic cases.
# A *Sobol index* is the share of the variance of that number that is due to one parameter. The
# index "alone" counts the effect of that parameter by itself. The index "in all" also counts its
# effects in combination with other parameters. The indices are estimated from a random sample, and
# the short lines show their 95% confidence intervals.

# %%
settled = corrected.replace(initial=limit, t_end=80)
varied = vary_inputs(settled, "C", samples=1024)
paper.figure("uncertainty", plot.uncertainty(varied))
few, many = np.percentile(varied.runs.final["C"], [5, 95])
say(f"In 90% of the runs, the final value of $C$ is between {few:.2f} and {many:.2f}.")

# %% [markdown]
# ## Exercises
#
# **1. Is infection at birth a new infection?** Move the term $vC$ from $\mathcal V$ to
# $\mathcal F$, and find the new $R_0$ for the corrected table. Then set $\omega$ to the value at
# which the paper's $R_0$ is 1, which we found above. Why must the two versions of $R_0$ agree
# there?

# %% [markdown] tags=["solution"]
# The equation for $C$ becomes $C' = vC - ((d_3 + v)\,C - q\gamma_1 I)$. So we add $v$ to the third
# entry on the diagonal of both $F$ and $V$. Call the new matrices $\tilde F$ and $\tilde V$.
#
# New infections now enter $E$ and $C$. So only the first and third rows of $\tilde F\tilde V^{-1}$
# are not zero. To find its largest eigenvalue, we need only the first and third entries of these
# two rows. They form a matrix $K$, whose largest eigenvalue is
#
# $$\frac{T + \sqrt{T^2 - 4D}}{2},$$
#
# where $T$ is the trace of $K$ and $D$ is its determinant. With the corrected table, we get these
# values.

# %% tags=["solution"]
at_birth = sp.diag(0, 0, v, 0)
next_generation = (F + at_birth) * (V + at_birth).inv()
K = paper.value(next_generation.extract([0, 2], [0, 2]), corrected)
T, D = float(K.trace()), float(K.det())
new_R0 = (T + np.sqrt(T**2 - 4 * D)) / 2
on_threshold = leading(next_generation, corrected.replace(values={"omega": needed})).real
entries = [f"{float(entry):.4f}" for entry in K]
say(rf"$$K = \begin{{pmatrix}} {entries[0]} & {entries[1]} \\ {entries[2]} & {entries[3]} "
    r"\end{pmatrix}$$")
paper.confirm(f"So $T = {T:.4f}$ and $D = {D:.4f}$. The new $R_0$ is {new_R0:.4f}, and the "
              rf"paper's is {paper.value(R0, corrected):.4f}. At $\omega = {needed:.4f}$, both "
              "are 1.", [abs(new_R0 - leading(next_generation, corrected)) < 1e-9,
                         abs(on_threshold - 1) < 1e-6])

# %% [markdown] tags=["solution"]
# They must agree there because $\tilde F - \tilde V = F - V$. Near $X_0$, the infected states obey
# $Z' = (F - V)Z$, so this difference alone decides whether an outbreak grows. Each version of $R_0$
# is above 1 exactly when the outbreak grows. So both pass through 1 at the same value of $\omega$.

# %% [markdown]
# **2. Could treatment alone end the disease?** Suppose that chronic cases are cured immediately.
# Find the limit of $R_0$ as $\gamma_2 \to \infty$.

# %% [markdown] tags=["solution"]
# In the formula for $R_0$, the parameter $\gamma_2$ occurs only in $d_3$. So $\gamma_2 \to \infty$
# means $d_3 \to \infty$. Write $R_0$ as the sum of its three routes, as in section 3.2. The routes
# from the chronic stage and from cirrhosis have $d_3$ in the denominator, so they tend to zero.
# Only the route from the acute stage remains.

# %% tags=["solution"]
instant = sum(routes).subs(d3, sp.oo)
lowest = paper.value(instant, corrected)
say(rf"$$\lim_{{\gamma_2 \to \infty}} R_0 = {paper.tex(instant)} = {lowest:.3f}$$")
paper.confirm(f"With the corrected table, this is {lowest / paper.value(R0, corrected) * 100:.0f}% "
              "of the present $R_0$, and it is still above 1. So treatment alone cannot end the "
              "disease.", [paper.identical(instant, routes[0]), lowest > 1])

# %% [markdown]
# **3. Why not use Euler's method?** Euler's method uses only the first of the four slopes of RK4.
# Write down one step of it, and find its order. With four times as many steps, it does as much work
# as RK4. Is it then as accurate?

# %% [markdown] tags=["solution"]
# One step of Euler's method moves the state from $X$ to $X + \Delta t\,f(X)$. If a method has order
# $n$, halving the step divides the error by about $2^n$. So we measure the error at $t = 1$ with 80
# steps and with 160 steps, and take the logarithm to base 2 of their ratio.
#
# Euler's method with 80 steps computes 80 slopes. RK4 with 20 steps computes the same number, so we
# compare those two.

# %% tags=["solution"]
def euler_step(f, X, dt):
    return X + dt * f(X)

euler_80, euler_160, rk4_20 = error(euler_step, 80), error(euler_step, 160), error(rk4_step, 20)
say(table(["Method", "Steps", "Error"], [["Euler", 80, f"{euler_80:.4f}"],
                                         ["Euler", 160, f"{euler_160:.4f}"],
                                         ["RK4", 20, f"{rk4_20:.6f}"]]))
order, worse = np.log2(euler_80 / euler_160), euler_80 / rk4_20
paper.confirm(rf"The order of Euler's method is $\log_2({euler_80:.4f}/{euler_160:.4f}) = "
              f"{order:.1f}$. For the same work, its error is about {round(worse, -2):.0f} times "
              "the error of RK4.", [round(order) == 1, worse > 1])

# %% [markdown]
# **4. Does local stability need the condition $v \le \mu$?** In example 2 of section 3.3.4, lower
# $\eta$ until $X^*$ is locally stable. Then compare $v$ with $\mu$.

# %% [markdown] tags=["solution"]
# We lower $\eta$ in steps of 0.01. For each value, we compute $X^*$, the Jacobian $J(X^*)$ and the
# largest real part of its eigenvalues. We stop when that real part is negative. The table also
# shows the ratio $v/\mu = b\omega\eta/\mu$.

# %% tags=["solution"]
rows = []
for hundredths in range(50, 0, -1):
    case = oscillating.replace(values={"eta": hundredths / 100})
    real_part, excess = leading(J, case).real, paper.value(v / mu, case)
    rows.append([f"{hundredths / 100:.2f}", f"${real_part:+.4f}$", f"{float(excess):.1f}"])
    if real_part < 0:
        break
say(table([r"$\eta$", "Largest real part", r"$v/\mu$"], rows))
paper.confirm(rf"The point is locally stable at $\eta = {hundredths / 100}$, where $v$ is still "
              rf"{excess:.0f} times $\mu$. So local stability does not need $v \le \mu$. We do not "
              r"know for which values with $v > \mu$ the point is globally stable.",
              [paper.value(H4, case) > 0, excess > 1])

# %% [markdown] tags=["run", "remove-cell"]
# ## Your scenario
#
# This section uses the parameters cell at the top. Change the values there and run the notebook
# again, or use `hepnb run muniroh2022 --set beta=0.3`.

# %% tags=["run", "remove-cell"]
run = paper.your_scenario(scenario, values, initial, t_end, interventions)
