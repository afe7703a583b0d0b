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
# # The Pontianak SIRC paper: cirrhosis and vaccination
#
# A paper on the transmission of hepatitis B and liver cirrhosis in the city of Pontianak, with an
# SIRC model. Our copy lacks its title, authors and journal. It cites sources accessed in June 2023.

# %% [markdown]
# The paper adds cirrhosis and vaccination to an SIR model. It finds $R_0$ and two equilibria,
# states a theorem on the stability of each, and simulates two cases.
#
# **Its conclusion stands, if $N$ is held fixed.** The formula for $R_0$ is right. The infection
# then dies out when $R_0 < 1$, and settles at an endemic level when $R_0 > 1$. We show that this
# holds from any non-negative start with some infection.
#
# Several steps on the way need repair. The printed endemic point is not an equilibrium, and each
# proof has a step that does not hold, so we derive the true point and prove both theorems. The
# analysis holds with $N$ as a fixed scale, which is not the total population. Two steps towards
# $R_0$ do not follow, and a number of lines have a slip of the pen. The tables leave out five
# values and the initial state, so the printed values of $R_0$ and the figures cannot be checked.
# The authors have not reviewed these findings.
#
# > **Ringkasan.** Makalah ini memodelkan hepatitis B dan sirosis hati di Kota Pontianak dengan
# > model SIRC yang memuat vaksinasi. Penulis menentukan $R_0$ dan dua titik kesetimbangan,
# > menyatakan teorema kestabilan untuk masing-masing titik, lalu menyimulasikan dua kasus.
# > **Kesimpulannya tetap berlaku apabila $N$ dianggap konstan.** Rumus $R_0$ sudah benar; penyakit
# > akan hilang jika $R_0 < 1$ dan menjadi endemik jika $R_0 > 1$. Kami menunjukkan bahwa hal itu
# > berlaku untuk setiap nilai awal tak negatif yang memuat individu terinfeksi.
# >
# > Namun, beberapa langkahnya perlu diperbaiki. Titik endemik yang tercetak bukan titik
# > kesetimbangan, dan bukti kedua teorema belum sahih, sehingga kami menurunkan titik yang benar
# > dan membuktikan ulang kedua teorema. Analisisnya berlaku apabila $N$ dipandang sebagai konstanta
# > skala, bukan total populasi. Dua langkah dalam penurunan $R_0$ belum tepat, dan sejumlah baris
# > memuat salah tulis. Lima nilai parameter dan nilai awal tidak dicantumkan dalam tabel, sehingga
# > nilai $R_0$ dan grafik yang tercetak tidak dapat diverifikasi. Temuan ini belum ditinjau oleh
# > para penulis.
#
# The parameters cell matters only to "Your scenario" at the end. No change in it can alter a
# verdict.

# %% tags=["parameters"]
scenario = "endemic"  # the file in parameters/pontianak_sirc/ to start from
values = {}  # replaces some of its values, such as {"beta": 0.0005}
initial = {}  # replaces some of its initial state
t_end = None
interventions = []  # such as [{"at": 20, "values": {"beta": 0.0005}}]

# %% tags=["run"]
import numpy as np
import sympy as sp
from scipy.integrate import solve_ivp

import hepnb
from hepnb.notebook import (Paper, critical_value, factor, hurwitz, plot, positive, say, table,
                            vary_inputs)

paper = Paper("pontianak_sirc")
model = paper.model

# %% [markdown]
# ## What if?
#
# Suppose that hepatitis B is endemic. How many infections would faster vaccination avoid, or faster
# recovery? The sliders start from the paper's Table 3. It lacks five values, and **those are
# assumed by us**, so the answer describes the model and says nothing about Pontianak. This far
# above the threshold, it takes a large change to make a difference: try the marks for $R_0 = 1$.

# %%
paper.explore(sliders=["gamma", "alpha", "beta"])

# %% [markdown]
# ## 3.1 The model (*model matematika*)
#
# People are susceptible ($S$, *rentan*), infected ($I$, *terinfeksi*), living with cirrhosis ($C$,
# *sirosis hati*) or immune ($R$, *sembuh*). Both $I$ and $C$ infect. The susceptible are vaccinated
# at the rate $\gamma$, at any age. The abstract also speaks of infection from mother to child, but
# in the model every baby is born susceptible. This is system (1).

# %%
S, I, C, R = X = model.states
beta, zeta, Lambda, gamma, alpha, omega, sigma, tau, mu, delta, N = model.parameters
paper.show_system(model.equations)

# %% [markdown]
# In the diagram each term is an arrow. Vaccination is the short cut from $S$ to $R$.

# %%
table2, table3 = paper.scenario("disease_free"), paper.scenario("endemic")
paper.figure("figure-1", plot.diagram(table3))

# %% [markdown]
# The paper gives values for six of the eleven parameters. **The five marked "assumed" are round
# numbers of ours**, and no verdict depends on them. Tables 2 and 3 describe $\alpha$ as the death
# rate from cirrhosis, which Table 1 calls $\delta$; we go by the symbol.

# %%
paper.show_symbols({"Table 2": table2, "Table 3": table3})

# %% [markdown]
# Two sums recur all through the paper. We name them, in its formulas too: $k$ is the rate at which
# people leave $I$, and $h$ the rate at which they leave $C$.

# %%
k, h = model.symbols("k h")
f = model.abbreviate(sp.Matrix(list(model.equations.values())))
paper.show(model.definitions)

# %% [markdown]
# ## 3.2 The disease-free point (*titik kesetimbangan bebas penyakit*)
#
# Put $I = C = 0$, and solve the first and last equations. The paper lists the states in the order
# $S, I, R, C$ here and in its Jacobians, so we do too.

# %%
order = [S, I, R, C]
(E1,) = sp.solve([f[0], I, C, f[3]], X, dict=True)
S1 = paper.let("S1", E1[S])
paper.printed("E1", tuple(factor(E1[x]) for x in order))

# %% [markdown]
# ### What is $N$?
#
# The paper calls $N$ the total population, and treats it as a constant. But in both tables the
# birth rate is far above the death rate, so the total moves. Add up the four compartments at $E_1$.

# %%
total = factor(sum(E1.values()))
paper.printed("N", paper.identical(total, N),
              found=f"At $E_1$ the total is ${paper.tex(total)}$, which is "
              f"${paper.value(total / N, table3)}N$ with either table.")

# %% [markdown]
# With a fixed $N$, births are a steady stream $\Lambda N$, and $\beta/N$ is a mass-action constant.
# That is a sound model, and it is the one that the paper analyses. But the reading matters, so the
# verdicts on the theorems say that $N$ is held fixed. Section 3.6 and the last exercise show what
# changes if $N$ is the total.
#
# ## 3.3 The endemic point (*titik kesetimbangan endemik*)
#
# The third equation gives $C$ as a multiple of $I$. Then $I$ cancels from the second, which fixes
# $S$. The sum of the first two gives $I$, and the last gives $R$.

# %%
C_of_I = sp.solve(f[2], C)[0]
S_end = factor(sp.solve(f[1].subs(C, C_of_I) / I, S)[0])
S2 = paper.let("S2", S_end)
I_end = sp.solve(f[0] + f[1], I)[0].subs(S, S2)
I2 = paper.let("I2", I_end)

# %%
E2 = {S: S2, I: I2, C: C_of_I.subs(I, I2)}
E2[R] = sp.solve(f[3], R)[0].subs(E2)
paper.show(S2=S_end, I2=I_end, C2=E2[C], R2=E2[R])

# %% [markdown]
# The test of an equilibrium is to put it back into the equations, where every rate must be zero.
# Ours passes. The printed point has no $\zeta$ in it, although people with cirrhosis infect others,
# and it does not pass.

# %%
assert paper.identical(f.subs(E2), 0)
stated = {x: paper.quoted(f"{x}2") for x in X}
moving = [f"${x}'$" for x, rate in zip(X, f.subs(stated), strict=True)
          if not paper.identical(rate, 0)]
paper.printed("E2 is an equilibrium", paper.identical(f.subs(stated), 0),
              found=f"At that point, {', '.join(moving)} are not zero.")

# %% [markdown]
# Here are its four coordinates, each followed by the true one. The error starts in $S_2$. The other
# three are calculated from $S_2$ and inherit it, so all four verdicts are `differs`, with one
# cause.

# %%
paper.printed("S2", S_end)
paper.printed("I2", I_end)
paper.printed("C2", E2[C])
paper.printed("R2", E2[R])

# %% [markdown]
# How near is it? Try the simpler model in which cirrhosis is not infectious, $\zeta = 0$. The long
# denominator of the printed $C_2$ should then be $\beta kh$, multiplied out.

# %%
def right_without_zeta(formula, x):
    return paper.identical(paper.spell_out(formula - E2[x]).subs(zeta, 0), 0)


top, bottom = sp.fraction(stated[C])
assert not right_without_zeta(stated[R], R)
paper.confirm(r"For $\zeta = 0$, the printed $S_2$ and $I_2$ are right. So is $C_2$, once "
              r"$\alpha\tau$ is added to the sum in its denominator. $R_2$ is not.",
              [right_without_zeta(stated[S], S), right_without_zeta(stated[I], I),
               right_without_zeta(top / (bottom + beta * alpha * tau), C)])

# %% [markdown]
# ## 3.4 The reproduction number (*bilangan reproduksi dasar*)
#
# Only the infected compartments matter at the start of an outbreak. Linearise their two equations:
# differentiate each with respect to $I$ and to $C$. Then put in the disease-free point.

# %%
J_infected = f[1:3, :].jacobian([I, C])
paper.printed("C'", f[2])
paper.printed("J(I, C)", J_infected)
paper.printed("J(I, C) at E1", J_infected.subs(E1))

# %% [markdown]
# Split that matrix as $F - V$, where $F$ holds the new infections and $V$ all other movement.

# %%
F = sp.Matrix([model.new_infections[I], 0]).jacobian([I, C]).subs(E1)
V = F - J_infected.subs(E1)
paper.printed("F", F)
paper.printed("V", V)

# %% [markdown]
# The entries of $V^{-1}$ are the times that a case can expect to spend in each compartment, so none
# can be negative. Each printed one has a minus sign. The paper's next step uses the right first
# column, so $R_0$ is unharmed.

# %%
paper.printed("inverse of V", V.inv())

# %% [markdown]
# The next generation matrix, $FV^{-1}$, counts the new cases that each kind of case causes. The
# printed one has the right first entry, and lacks only its second: the people whom one person with
# cirrhosis infects.

# %%
K = F * V.inv()
paper.printed("next generation matrix", K)

# %% [markdown]
# A triangular matrix has its eigenvalues on its diagonal: here 0, and the first entry, which we
# call $R_0$. The paper goes by way of the characteristic equation, with two slips of the pen.

# %%
lam, R0 = paper.let("lambda"), paper.let("R0", K[0, 0])
paper.printed("first entry", lam - K[0, 0])
paper.printed("characteristic equation", (lam * sp.eye(2) - K).det())

# %% [markdown]
# Its first eigenvalue is a fraction that cancels to $-1$. That would itself set the spectral radius
# whenever $R_0 < 1$. But the paper takes the second as $R_0$, and the second is right.

# %%
paper.printed("other eigenvalue", K[1, 1])
paper.printed("R0", K.trace())

# %% [markdown]
# The two terms of $R_0$ are the people whom a case infects before cirrhosis, and during it.
# Written with $R_0$, the endemic point is short.

# %%
paper.show(R0=K[0, 0])
paper.confirm(r"$S_2 = S_1/R_0$ and $I_2 = \Lambda N(1 - 1/R_0)/k$, so the endemic point is "
              "positive exactly when $R_0 > 1$.",
              [paper.identical(S2, S1 / R0), paper.identical(I2, Lambda * N * (1 - 1 / R0) / k)])

# %% [markdown]
# ## 3.5 Stability (*analisis titik kesetimbangan*)
#
# An equilibrium is locally stable if every eigenvalue of the Jacobian there has a negative real
# part. The paper's Jacobian lacks one term: the susceptible are also infected by people with
# cirrhosis. The proof of Theorem 2 calculates with this matrix, and its results are wrong without
# the term, so the verdict is `differs`.

# %%
J = sp.Matrix([f[0], f[1], f[3], f[2]]).jacobian(order)
paper.printed("eq. (11)", J)

# %% [markdown]
# ### Theorem 1: the disease-free point
#
# The theorem says that $E_1$ is locally stable if $R_0 < 1$. It adds a second inequality, which is
# $R_0 < 1$ again with the fraction cleared. The term that (11) lacks is zero at $E_1$, so the next
# matrix is right.

# %%
J_E1 = J.subs(E1)
paper.printed("second hypothesis", R0)
paper.printed("J(E1)", J_E1)

# %% [markdown]
# The proof splits off the first entry as an eigenvalue, and keeps a $3 \times 3$ block. That is
# allowed, since the column of $R$ gives an eigenvalue of its own, and the first column then has
# nothing below its first entry.

# %%
J1 = J_E1[1:, 1:]
split_off = J_E1.charpoly(lam).as_expr() / J1.charpoly(lam).as_expr()
paper.printed("first eigenvalue", lam - factor(split_off))
paper.printed("J1", J1)
paper.printed("trace", J1.trace())

# %% [markdown]
# It then asks for a negative trace and a positive determinant. That is the test for a $2 \times 2$
# matrix. For three eigenvalues it is the wrong way round: if all three are negative, so is their
# product. Indeed the true determinant is negative exactly when $R_0 < 1$.

# %%
det_J1 = -mu * k * h * (1 - R0)
assert paper.identical(J1.det(), det_J1)
paper.printed("determinant", det_J1)

# %% [markdown]
# The printed determinant may have lost a minus before its $\zeta$ factor, perhaps only in our copy.
# With that minus, the formula is $-\det J_1$, so it differs in either reading. But this sign and
# the reversed test then cancel, and the paper reaches the right condition.

# %%
assert paper.identical(mu * ((F - V)[0, 0] * -h - F[0, 1] * omega), -det_J1)
paper.printed("fraction below 1", R0)

# %% [markdown]
# To test a sign for all values at once, we write "$R_0 < 1$" as $R_0 = 1/(1 + u)$ with $u > 0$, and
# multiply out. A polynomial in positive numbers whose coefficients are all positive is positive.

# %%
u = paper.let("u")
paper.printed("proof of Theorem 1", positive(det_J1.subs(R0, 1 / (1 + u))))

# %% [markdown]
# The repair is one more step. The column of $R$ splits off the eigenvalue $-\mu$, and leaves
# $F - V$, which *is* $2 \times 2$. So the test of trace and determinant applies to that. To say
# that $R_0 < 1$ in positive numbers alone, write its two terms as $u_1/U$ and $u_2/U$, with
# $U = u_0 + u_1 + u_2$.

# %%
u0, u1, u2 = sp.symbols("u0:3")
acute, cirrhotic = K[0, 0].subs(zeta, 0), K[0, 0].subs(beta, 0)
below = {beta: u1 / (u0 + u1 + u2) * beta / acute, zeta: u2 / (u0 + u1 + u2) * zeta / cirrhotic}
block = (F - V).subs(below).applyfunc(factor)
paper.show({"F - V": block, r"\det(F - V)": factor(block.det())})

# %% [markdown]
# Both diagonal entries are negative, and the determinant is positive. That proves the theorem.

# %%
assert paper.identical(J1.charpoly(lam).as_expr(), (lam + mu) * (F - V).charpoly(lam).as_expr())
stable_below = positive(-block.trace(), block.det())
paper.printed("Theorem 1", stable_below)

# %% [markdown]
# Above the threshold the same determinant, $kh(1 - R_0)$, changes sign. One sentence of the English
# abstract says otherwise.

# %%
paper.printed("Abstract", positive((det_J1 / -mu).subs(R0, 1 + u)), corrected=stable_below)

# %% [markdown]
# ### Theorem 2: the endemic point
#
# Here the paper switches to a point written with $R_0$, whose $S$ and $I$ are the true ones. (The
# first matrix that it shows is $J(E_1)$ once more, and the list of entries after it labels every
# row as the first.) It abbreviates four entries as $p$, $q$, $r$ and $s$. By their places in the
# matrix, these must be $\beta I_2/N$, $\zeta C_2/N$, $\beta S_2/N$ and $\zeta S_2/N$.

# %%
meanings = {"p": beta * I2 / N, "q": zeta * E2[C] / N, "r": beta * S2 / N, "s": zeta * S2 / N}
for name, meaning in meanings.items():
    paper.printed(name, meaning)

# %% [markdown]
# From here on we give the four letters these meanings, which is the reading most favourable to the
# paper. The true Jacobian at $E_2$ is then short.

# %%
p, q, r, s = (paper.let(name, meaning) for name, meaning in meanings.items())
J2 = J.subs({I: p * N / beta, C: q * N / zeta}).subs({beta * S / N: r, zeta * S / N: s})
assert paper.identical(J2, J.subs(E2))
paper.show({"J(E_2)": J2})

# %% [markdown]
# The printed matrix lacks the same term as (11). It also has two typos: the factor $\omega$ is
# missing, as it is from $q$, and two entries have an extra $N$. There is no other difference.

# %%
three_errors = sp.zeros(4)
three_errors[0, 0] = q
three_errors[1, :] = [[q / omega - q, (N - 1) * r, 0, (N - 1) * s]]
assert paper.identical(paper.quoted("J(E2)"), J2 + three_errors)
with_R0 = {S2: E1[S] / R0, I2: Lambda * N * (1 - 1 / R0) / k}
in_R0 = {sp.Symbol(name): factor(meaning.subs(with_R0)) for name, meaning in meanings.items()}
paper.printed("J(E2)", J2.subs(in_R0))

# %% [markdown]
# The paper multiplies out the characteristic polynomial,
# $\lambda^4 + a_1\lambda^3 + a_2\lambda^2 + a_3\lambda + a_4$. To be fair to that work, we expand
# the paper's own matrix too, which lacks $q$ in its first entry. The difference is what each
# coefficient inherits from (11). It explains $a_1$ and $a_2$ in full.

# %%
a = J2.subs(model.definitions).charpoly(lam).all_coeffs()
own = (J2 + sp.diag(q, 0, 0, 0)).subs(model.definitions).charpoly(lam).all_coeffs()
for n in (1, 2):
    assert paper.identical(paper.quoted(f"a{n}"), own[n])
    paper.printed(f"a{n}", a[n])

# %% [markdown]
# In $a_3$ there is one more error: the product $\omega s(p + q)$ is subtracted where it should be
# added. That runs on into $a_4$, where several other terms are lost or changed as well.

# %%
wrong_sign = sp.expand(2 * omega * s * (p + q))
assert paper.identical(paper.quoted("a3") + wrong_sign, own[3])
paper.printed("a3", a[3])
paper.printed("a4", a[4])

# %% [markdown]
# The proof now uses the Routh–Hurwitz criterion. It rightly asks for positive Hurwitz determinants,
# and then lists four conditions: $a_0 > 0$, $a_1 > 0$, $a_4 > 0$ and
# $a_3(a_1a_2 - a_0a_3) - a_1^2a_4 > 0$, where $a_0 = 1$. That list is one condition short. **The
# full test for a quartic also needs $a_3 > 0$.** Here is a polynomial that shows why.

# %%
quartic = sp.Poly(lam**4 + lam**3 - 10 * lam**2 - lam + 1, lam)
b0, b1, b2, b3, b4 = quartic.all_coeffs()
assert min(b0, b1, b4, b3 * (b1 * b2 - b0 * b3) - b1**2 * b4) > 0
roots = " and ".join(f"{float(root):.2f}" for root in quartic.real_roots() if root > 0)
paper.printed("Routh-Hurwitz test", sp.Eq(quartic.count_roots(0), 0),
              found=f"${sp.latex(quartic.as_expr())}$ meets all four, and has the positive roots "
              f"{roots}.")

# %% [markdown]
# The paper starts with $a_1$, and restates it three times. The second and third forms each have two
# errors of their own. Before the fourth, the paper rearranges the formula for $R_0$.

# %%
paper.printed("a1, second form", a[1])
paper.printed("a1, third form", a[1])
paper.printed("R0 rearranged", Lambda * zeta * omega + beta * Lambda * h)

# %% [markdown]
# The last form is a long sum over $\zeta\omega + \beta h$, so we compare the numerators. The paper
# has a lone $R_0$ in brackets there, six times. Read as $(R_0 - 1)$, it is exactly the first form,
# and it does show that $a_1 > 0$ when $R_0 > 1$.

# %%
denominator = zeta * omega + beta * h
assert paper.identical(paper.quoted("a1, fourth form").subs(R0, R0 - 1), own[1] * denominator)
p_and_r = {p: beta * h * (gamma + mu) * (R0 - 1) / denominator, r: beta * h * k / denominator}
numerator = sp.expand(sp.cancel(a[1].subs(p_and_r) * denominator).subs(model.definitions))
assert paper.identical(numerator, a[1] * denominator)
paper.printed("a1, fourth form", numerator)

# %% [markdown]
# Next it restates $a_4$, and turns $a_4 > 0$ into a fraction that should exceed 1. For the fraction
# to serve, its numerator less its denominator must be $a_4/\mu$.

# %%
paper.printed("a4, second form", a[4])
paper.printed("a4, fraction", sp.expand(a[4] / mu))

# %% [markdown]
# The last condition becomes a fraction too, built from eight sums, $m_1, \dots, m_4$ and
# $n_1, \dots, n_4$. None of them contains $r$ or $s$. They come closest to the simpler model with
# $\zeta = 0$, where the true $q$ and $s$ vanish, if the printed $q$ plays the part of $r$.

# %%
sums = {}
for name in ("m1", "m2", "m3", "m4", "n1", "n2", "n3", "n4"):
    sums[paper.let(name)] = paper.quoted(name)
no_zeta, difference = {q: 0, s: 0}, paper.quoted("m4") - paper.quoted("n4")
paper.confirm("Read so, $m_4 - n_4$ is exactly $a_4$.",
              paper.identical(difference.subs(q, r), a[4].subs(no_zeta)))

# %% [markdown]
# So we test the fraction both ways: as printed, and in that reading. (The paper then writes the
# condition once as "$> 1$", where "$> 0$" is meant.)

# %%
fraction, condition = paper.quoted("last fraction").xreplace(sums), hurwitz(a[1:])[2]
assert not paper.identical(fraction.xreplace({q: r}), condition.xreplace(no_zeta))
paper.printed("proof of Theorem 2", paper.identical(fraction, condition))

# %% [markdown]
# A proof needs none of that expansion. Split off $-\mu$ again, which leaves a cubic,
# $\lambda^3 + c_1\lambda^2 + c_2\lambda + c_3$. Then use what is special about $E_2$: there each
# case exactly replaces itself.

# %%
paper.confirm(r"At $E_2$, $r + \omega s/h = k$, and $p + q = (\gamma + \mu)(R_0 - 1)$.",
              [paper.identical(r + omega * s / h, k),
               paper.identical(p + q, (gamma + mu) * (R0 - 1))])

# %% [markdown]
# So the force of infection, $\varphi = p + q$, is positive exactly when $R_0 > 1$. Let the two
# routes of infection share $k$ in the ratio $u_1 : u_2$. Then no minus sign is left.

# %%
phi = paper.let("phi", tex=r"\varphi")
at_E2 = {r: k * u1 / (u1 + u2), s: k * h * u2 / ((u1 + u2) * omega), p: phi - q}
cubic = J2.extract([0, 1, 3], [0, 1, 3]).charpoly(lam).all_coeffs()
c1, c2, c3 = (sp.collect(factor(c.subs(at_E2)).expand(), phi, factor) for c in cubic[1:])
paper.show(c1=c1, c2=c2, c3=c3)

# %% [markdown]
# For a cubic, the Routh–Hurwitz conditions are $c_1 > 0$, $c_3 > 0$ and $c_1c_2 > c_3$.

# %%
stable_above = positive(*hurwitz([c1, c2, c3]))
paper.printed("Theorem 2", stable_above, found=stable_above.how)

# %% [markdown]
# The paper's proof closes by saying that the point is stable when $R_0 > 0$. Below 1 the force of
# infection would be negative, and $c_3$ with it.

# %%
c3_below = c3.subs(phi, (gamma + mu) * (R0 - 1)).subs(R0, 1 / (1 + u))
paper.printed("last line", positive(c3_below), corrected=stable_above)

# %% [markdown]
# ## 3.6 Simulation (*simulasi numerik*)
#
# ### The two printed values of $R_0$
#
# The text takes its values from "Table 1" and "Table 2", where Tables 2 and 3 are meant. $R_0$ also
# depends on $\sigma$, $\tau$, $\delta$ and $\zeta$, and the tables give none of them. The last
# three enter only through the ratio $z = \zeta/h$, so there are two unknowns.

# %%
z, unknown_sigma = paper.let("z"), paper.let("sigma_unknown", tex=r"\sigma")
in_two_unknowns = paper.spell_out(K[0, 0].subs(zeta, z * h)).subs(sigma, unknown_sigma)
allowed = {"Table 2": paper.value(in_two_unknowns, table2),
           "Table 3": paper.value(in_two_unknowns, table3)}
printed_R0 = {name: sp.Rational(paper.quoted(name)) for name in allowed}

# %% [markdown]
# A large $\sigma$ takes $R_0$ as near to zero as we like, and a large $z$ as high. So the missing
# rates allow *any* positive value, and the printed ones can be neither confirmed nor refuted. We
# can find a $\sigma$ that gives each, but that is a calibration and no reproduction.

# %%
for name, formula in allowed.items():
    at_zero = float(formula.subs({unknown_sigma: 0, z: 0}))
    (calibrated,) = sp.solve(formula.subs(z, 0) - printed_R0[name], unknown_sigma)
    paper.printed(name, note=rf"With all four at zero, $R_0 = {at_zero:.4g}$. With $\zeta = 0$, "
                  rf"$\sigma = {float(calibrated):.6f}$ would give the printed value.")

# %% [markdown]
# The figure shows how wide the choice is. Each curve fixes $z$ and lets $\sigma$ vary.

# %%
deaths = np.geomspace(1e-4, 1, 200)
figure, both = plot.panels(1, 2, sharey=True)
for axes, (name, formula) in zip(both, allowed.items(), strict=True):
    curve = sp.lambdify([unknown_sigma, z], formula)
    for ratio in (0, 10, 100):
        axes.loglog(deaths, curve(deaths, ratio), label=rf"$\zeta/h = {ratio}$")
    axes.axhline(float(printed_R0[name]), color="black", linestyle=":", label="printed")
    axes.set(title=name, xlabel=r"$\sigma$, death rate from infection (1/month)")
both[0].set_ylabel("$R_0$")
both[0].legend()
paper.figure("r0-range", figure)

# %% [markdown]
# One thing can be said. If both runs used the same missing rates, the two printed values would be
# two linear equations for $\sigma$ and $z$.

# %%
equations = [sp.numer(sp.together(allowed[name] - printed_R0[name])) for name in allowed]
(shared,) = sp.solve(equations, [unknown_sigma, z], dict=True)
paper.confirm(rf"Their only solution has $\zeta/h = {float(shared[z]):.2f}$, which is negative. So "
              "the runs differ in a rate that is not printed, or a printed value has a slip.",
              shared[z] < 0)

# %% [markdown]
# ### The two figures
#
# To draw anything we must **assume** the missing rates, $N$ and the initial state. We use the round
# numbers listed at the top for both tables, and did not fit them to the paper. The curves show how
# this model behaves; they are not the paper's curves.

# %%
low, high = paper.value(R0, table2), paper.value(R0, table3)
paper.confirm(f"Our values give $R_0 = {float(low):.3f}$ for Table 2 and ${float(high):.1f}$ for "
              "Table 3, each on the side of 1 that the paper intends.", [low < 1, high > 1])

# %% [markdown]
# Below the threshold the few cases fade, while births fill $S$ and vaccination fills $R$. The paper
# describes the same four directions.

# %%
fading = hepnb.simulate(table2)
paper.figure("figure-2", plot.courses({"Table 2, with assumed values": fading}))

# %%
S_change, I_change, C_change, R_change = np.diff(fading.y)
assert min(S_change.min(), R_change.min()) > 0 > max(I_change.max(), C_change.max())
I_left = np.interp(25, fading.t, fading[I]) / fading[I][0]
paper.printed("Figure 2", note="Our curves go the same ways, but more slowly: "
              f"{I_left:.0%} of $I$ is left at month 25.")

# %% [markdown]
# With Table 3 our run takes thousands of months to settle, because the natural death rate is so
# low. A logarithmic axis shows both the first outbreak and the equilibrium.

# %%
spreading = hepnb.simulate(table3, np.geomspace(1, 20_000, 400))
end_point = {x: paper.value(E2[x], table3) for x in X}
figure = plot.courses({"Table 3, with assumed values": spreading}, limit=end_point, log_time=True)
for axes in figure.axes:
    axes.axvspan(1, 125, color="0.92", zorder=0)
paper.figure("figure-3", figure)

# %%
crest = spreading.t[spreading[S].argmax()]
first_wave = spreading.t < crest
I_least, C_least = spreading[I][first_wave].min(), spreading[C][first_wave].min()
assert I_least < table3.initial["I"] and C_least < table3.initial["C"]
paper.printed("Figure 3", note="In ours $S$ also rises, falls and settles, but later: it does not "
              f"turn until about month {round(crest, -1):.0f}. Our $I$ and $C$ do not rise from "
              f"the start: $I$ first falls from {table3.initial['I']:.0f} to {I_least:.0f}, and "
              f"$C$ from {table3.initial['C']:.0f} to {C_least:.1f}.")

# %% [markdown]
# This run holds $N$ fixed. To see how much that matters, we solve the same equations with $N$ as
# the changing total, $S + I + C + R$.

# %%
with_total = sp.lambdify([X], list(paper.value(f.subs(N, sum(X)), table3)))
start = [table3.initial[x.name] for x in X]
changing = solve_ivp(lambda t, state: with_total(state), (0, 600), start, rtol=1e-9, atol=1e-12)
cases_left = changing.y[X.index(I), -1]
paper.confirm(f"The infection then dies out: $I = {cases_left:.3f}$ at month 600. With $N$ held "
              f"fixed, it settles at $I = {float(end_point[I]):.0f}$.",
              [cases_left < 1, end_point[I] > 1])

# %% [markdown]
# With our values, this is how far the printed formulas for $E_2$ are from the point that the run
# reaches. The first two are close only because we assumed a small $\zeta$.

# %%
say(table(["", "$S_2$", "$I_2$", "$C_2$", "$R_2$"],
          [["true point", *map(float, end_point.values())],
           ["printed formulas", *(float(paper.value(stated[x], table3)) for x in X)]]))

# %% [markdown]
# ## All claims (*kesimpulan*)
#
# Most of the findings lie in the steps of the two proofs. Both theorems, and so the paper's
# conclusion, are true if $N$ is held fixed.

# %%
paper.scoreboard()

# %% [markdown]
# ## Beyond the paper
#
# Nothing from here on is the authors' claim. The numbers use Table 3 **with our assumed values**,
# so they describe the model and say nothing about Pontianak.
#
# ### A policy question
#
# The infection is endemic. From month 12 we could double the rate of vaccination. Or we could run a
# campaign every 12 months that reaches 30% of all who are still susceptible. How many infections
# does each avoid by month 240?

# %%
as_now = table3.replace(initial="endemic", t_end=240)
doubled = as_now.replace(interventions=[{"at": 12, "values": {"gamma": "2*gamma"}}])
campaign = as_now.replace(interventions=[
    {"at": 12, "every": 12, "states": {"S": "0.7*S", "R": "R + 0.3*S"}}])
outcomes = hepnb.compare({"as now": as_now, "doubled vaccination": doubled, "campaign": campaign})
outcomes

# %%
cases = outcomes["as now"]["infections"]
by_doubling = outcomes["doubled vaccination"]["averted"]
by_campaign = outcomes["campaign"]["averted"]
say(f"As now there are {cases:,.0f} infections. Doubling vaccination avoids "
    f"{by_doubling / cases:.0%} of them, and the campaign {by_campaign / cases:.0%}.")

# %% [markdown]
# Doubling does little, because Table 3 vaccinates only 0.1% of the susceptible a month, and
# infection reaches most of them first. The table's $R_0$ does not see the campaign, which moves
# people and changes no rate.
#
# ### Which levers are strongest?
#
# The elasticity of $R_0$ is the percentage by which it changes for one per cent more of a
# parameter. Those of $\Lambda$ and $\gamma$ follow from printed values alone. The large one of
# $\sigma$ shows how much hangs on a value that the paper omits.

# %%
paper.figure("levers", plot.elasticities(table3))

# %% [markdown]
# The map shows two of them over their whole ranges. Vaccination and less contact can stand in for
# each other along the black line.

# %%
paper.figure("threshold", plot.threshold_map(table3, "gamma", "beta"))

# %% [markdown]
# ### What if every value is off by a fifth?
#
# We draw all parameters within ±20%, which understates our uncertainty about the assumed ones. A
# Sobol index is the share of the variance in the final number of cases that is due to one
# parameter.

# %%
varied = vary_inputs(table3.replace(t_end=1500), "I", samples=1024)
paper.figure("uncertainty", plot.uncertainty(varied))

# %%
leading = sorted(varied.total, key=varied.total.get)[-3:]
paper.confirm(r"The final number depends most on $N$, $\Lambda$ and $\sigma$. Contact hardly "
              "affects it: this far above the threshold, nearly everyone is infected in time.",
              [set(leading) == {"N", "Lambda", "sigma"}, varied.total["beta"] < 0.05])

# %% [markdown]
# ### Global stability
#
# The paper's theorems are local: they speak of starts near an equilibrium. Its conclusion expects
# more, that below the threshold the population becomes free of the disease. That is true.
#
# **Theorem.** Let all rates be positive, let $N$ be held fixed, and let no state be negative at the
# start. If $R_0 \le 1$, the solution tends to $E_1$. If $R_0 > 1$ and the start has some infection,
# it tends to the true $E_2$. This result and its proof are ours, and nobody has reviewed them.
#
# We need a Lyapunov function: one that is least at the equilibrium, and falls along every solution.
# Its building block is $H(X) = X - X^* - X^*\ln(X/X^*)$, which is zero at $X^*$, positive
# elsewhere, and grows without bound towards $0$ and $\infty$. The chain rule gives its rate.

# %%
def H(state, centre):
    return state - centre - centre * sp.log(state / centre)


def rate_of(function):
    return (sp.Matrix([function]).jacobian(X) * f)[0]

# %% [markdown]
# **Below the threshold**, take $L = H(S) + I + wC$, centred on $S_1$. The weight
# $w = \zeta S_1/(Nh)$ is the number of people whom one person with cirrhosis goes on to infect, and
# it makes $C$ cancel.

# %%
falling = rate_of(H(S, S1) + I + zeta * S1 / (N * h) * C)
paper.confirm(r"$$L' = -(\gamma + \mu)\frac{(S - S_1)^2}{S} - k(1 - R_0)\,I$$",
              paper.identical(falling, -(gamma + mu) * (S - S1) ** 2 / S - k * (1 - R0) * I))

# %% [markdown]
# **Above the threshold**, take $L = H(S) + H(I) + wH(C)$, centred on $E_2$, with $S_2$ in the
# weight, so that $w = s/h$. Write $x$, $y$ and $v$ for the ratios $S/S_2$, $I/I_2$ and $C/C_2$.

# %%
def endemic_rate(weight):
    return rate_of(H(S, S2) + H(I, I2) + weight * H(C, E2[C]))


x, y, v = S / S2, I / I2, C / E2[C]
brackets = (gamma + mu + p) * (2 - x - 1 / x) + q * (3 - 1 / x - x * v / y - y / v)
paper.confirm(r"$$\frac{L'}{S_2} = (\gamma + \mu + p)\left(2 - x - \frac1x\right)"
              r" + q\left(3 - \frac1x - \frac{xv}y - \frac yv\right)$$",
              paper.identical(endemic_rate(s / h) / S2, brackets))

# %% [markdown]
# The rest is an argument in words. In each bracket the subtracted terms have the product 1. A mean
# of positive numbers is never below their geometric mean, so two such terms add up to at least 2,
# and three to at least 3. Neither bracket is positive, and $L$ cannot rise.
#
# No state can become negative, because its rate is not negative when it is zero. Where $S = 0$ we
# have $S' = \Lambda N > 0$, so $S$ is positive at every time after the start. That is all that we
# need for $R_0 \le 1$. If the start has some infection, $I$ and $C$ are positive after the start
# too. So $L$ is finite from then on. As $L$ cannot rise, the solution stays bounded, and away from
# zero in each state that $H$ measures. LaSalle's principle then says that it approaches solutions
# along which $L' = 0$ for ever.
#
# For $R_0 > 1$ those have $x = 1$ and $y = v$. So $S$ is constant, and its equation forces $y = 1$.
# For $R_0 \le 1$ they have $S = S_1$, and the equation for $S$ forces $I = C = 0$. In both cases
# $R$ follows, as its equation is linear and its inflow settles. ∎
#
# As a separate check, we evaluate $L'$ at seeded random states and parameters. To see that the
# check can fail, we also plant a wrong weight.

# %%
right = paper.sample(endemic_rate(s / h), R0 > 1)
planted = paper.sample(endemic_rate(2 * s / h), R0 > 1)
paper.confirm(f"Above the threshold, $L' < 0$ at all {len(right):,} points. With the weight "
              f"doubled, $L' > 0$ at {(planted > 0).sum():,} of them. Below the threshold, "
              "$L' < 0$ at every point too.",
              [right.max() < 0, planted.max() > 0, paper.sample(falling, R0 < 1).max() < 0])

# %% [markdown]
# ## Exercises
#
# **1.** Suppose that the printed $R_0$ of Table 3 is right. What rate of vaccination would bring it
# to 1? You need none of the missing rates.

# %% tags=["solution"]
needed = R0 * (gamma + mu) - mu
by_printed = float(paper.value(needed.subs(R0, printed_R0["Table 3"]), table3))
paper.confirm(r"$R_0$ is proportional to $1/(\gamma + \mu)$, so the rate is "
              rf"$R_0(\gamma + \mu) - \mu = {by_printed:.4f}$ a month. That is "
              f"{by_printed / table3.values['gamma']:.0f} times the rate in Table 3.",
              np.isclose(float(paper.value(needed, table3)), critical_value(table3, "gamma")))

# %% [markdown]
# **2.** Find a $3 \times 3$ matrix with a negative trace and a positive determinant that is not
# stable. Can a stable one ever pass that test?

# %% tags=["solution"]
example = sp.diag(1, -2, -2)
paper.confirm(r"$\operatorname{diag}(1, -2, -2)$ passes, and has a positive eigenvalue. No stable "
              "one passes: its eigenvalues are three negative numbers, or one and a conjugate "
              "pair, and either way their product is negative.",
              [example.trace() < 0, example.det() > 0, max(example.eigenvals()) > 0])

# %% [markdown]
# **3.** Does faster progress to cirrhosis, a higher $\omega$, raise $R_0$ or lower it? Find the
# condition, and say what it means.

# %% tags=["solution"]
slope = paper.spell_out(R0).diff(omega)
gain = zeta / h - beta / (k - omega)
paper.confirm(r"It raises $R_0$ exactly when $\zeta/h > \beta/(\alpha + \sigma + \mu)$: when a "
              "person with cirrhosis goes on to infect more people than one who never gets it.",
              paper.identical(slope, gain * (k - omega) * S1 / (N * k**2)))

# %% [markdown]
# **4.** Suppose that $N$ were the true total. Without disease it would grow at the rate
# $\Lambda - \mu$. Find the susceptible *share* at which such a population settles, and compare it
# with $S_1/N$.

# %% tags=["solution"]
share_rate = f[0].subs({I: 0, C: 0}) / N - (Lambda - mu) * S / N  # the quotient rule
share = factor(sp.solve(share_rate, S)[0] / N)
true_share, as_fixed = map(float, paper.value([share, S1 / N], table3))
paper.confirm(f"The share is ${paper.tex(share)} = {true_share:.3f}$, against {as_fixed:.0f} for a "
              f"fixed $N$. So new cases would arise about {as_fixed / true_share:.0f} times more "
              "slowly.", paper.identical(share, Lambda / (Lambda + gamma)))

# %% [markdown] tags=["run"]
# ## Your scenario
#
# This part follows the parameters cell at the top. Change it there and run the notebook again, or
# use `hepnb run pontianak_sirc --set beta=0.0005`. The scenarios include our assumed values. They
# stop at month 150, which for Table 3 is early in the first outbreak; set `t_end = 1500` to see the
# swings die away.

# %% tags=["run"]
run = paper.your_scenario(scenario, values, initial, t_end, interventions)
