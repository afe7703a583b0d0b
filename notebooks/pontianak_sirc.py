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
# # The Pontianak paper: hepatitis B, cirrhosis and vaccination
#
# Our copy of this paper lacks its title, authors and journal. It cites sources accessed in
# June 2023.

# %% [markdown] tags=["summary"]
# The paper models hepatitis B and liver cirrhosis in the city of Pontianak, with vaccination. **Its
# conclusion is right if the population size in the equations is held fixed: the infection dies out
# if a first case causes fewer than one new case, and persists if it causes more.**
#
# However, the printed endemic equilibrium does not satisfy the equations, and both proofs of
# stability contain errors. We derive the correct equilibrium and prove both theorems. The
# simulations cannot be checked, because five parameter values and the initial state are not given.
# The authors have not reviewed these findings.

# %% [markdown] tags=["remove-cell"]
# > **Ringkasan.** Makalah ini memodelkan hepatitis B dan sirosis hati di Kota Pontianak, dengan
# > vaksinasi. **Kesimpulannya benar apabila ukuran populasi dalam persamaan dianggap konstan:
# > infeksi akan hilang jika kasus pertama menimbulkan kurang dari satu kasus baru, dan akan menetap
# > jika menimbulkan lebih dari satu.** Namun, titik kesetimbangan endemik yang tercantum tidak
# > memenuhi persamaannya, dan kedua bukti kestabilan memuat kesalahan. Kami menurunkan titik
# > kesetimbangan yang benar dan membuktikan kedua teorema. Simulasinya tidak dapat diperiksa karena
# > lima nilai parameter dan nilai awal tidak dicantumkan. Temuan ini belum ditinjau oleh para
# > penulis.
#
# The next cell holds the settings for "Your scenario", the last section of this notebook. Changing
# them cannot change a verdict.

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
# Suppose that hepatitis B is endemic, which means that it stays in the population. How many
# infections would faster vaccination or faster recovery prevent? The infection dies out if the
# *basic reproduction number* $R_0$ is below 1. This is the number of new cases that one case causes
# in a population that is free of the disease.
#
# The sliders start from the paper's Table 3. **We assumed the five values that it lacks**, so the
# answer describes the model and not Pontianak. Only a large change has much effect, so try the
# marks where $R_0 = 1$.

# %%
paper.explore(sliders=["gamma", "alpha", "beta"])

# %% [markdown]
# ## 3.1 The model (*model matematika*)
#
# The paper divides the population into four groups, which are called compartments. Their letters
# give the model its name, SIRC.
#
# - $S$ is the number of people who are susceptible (*rentan*), which means that they can be
#   infected.
# - $I$ is the number who are infected (*terinfeksi*).
# - $C$ is the number who have cirrhosis of the liver (*sirosis hati*).
# - $R$ is the number who are immune, because they recovered (*sembuh*) or were vaccinated.
#
# Babies are born at the rate $\Lambda N$, where $\Lambda$ is the birth rate and $N$ is the size of
# the population. The abstract mentions infection from mother to child, but in the model every baby
# is born susceptible. Susceptible people of any age are vaccinated at the rate $\gamma$. They are
# infected by people in $I$ with the contact rate $\beta$, and by people in $C$ with the contact
# rate $\zeta$.
#
# Infected people recover at the rate $\alpha$, develop cirrhosis at the rate $\omega$, and die of
# the infection at the rate $\sigma$. People with cirrhosis recover at the rate $\tau$, and die of
# cirrhosis at the rate $\delta$. In every compartment, people die of other causes at the rate
# $\mu$. These assumptions give the paper's system (1).

# %%
S, I, C, R = X = model.states
beta, zeta, Lambda, gamma, alpha, omega, sigma, tau, mu, delta, N = model.parameters
paper.show_system(model.equations)

# %% [markdown]
# The diagram shows the same system. Each box is a compartment, and each arrow is a flow of people.
# For example, vaccination is the arrow $\gamma S$, which leads directly from $S$ to $R$.

# %%
table2, table3 = paper.scenario("disease_free"), paper.scenario("endemic")
paper.figure("figure-1", plot.diagram(table3))

# %% [markdown]
# The paper has two sets of values, in its Tables 2 and 3. They give six of the eleven parameters.
# **For the other five we chose round numbers, which are marked "assumed" below.** No verdict
# depends on our choice.
#
# Tables 2 and 3 describe $\alpha$ as the death rate from cirrhosis, but in Table 1 that rate is
# $\delta$. We follow the symbol, so we use those values for the recovery rate $\alpha$.

# %%
paper.show_symbols({"Table 2": table2, "Table 3": table3})

# %% [markdown]
# Two sums appear many times in the paper, so we give them short names. The first, $k$, is the total
# rate at which people leave $I$. The second, $h$, is the total rate at which they leave $C$. We
# also use these names when we quote the paper's formulas.

# %%
k, h = model.symbols("k h")
f = model.abbreviate(sp.Matrix(list(model.equations.values())))
paper.show(model.definitions)

# %% [markdown]
# ## 3.2 The disease-free point (*titik kesetimbangan bebas penyakit*)
#
# An *equilibrium point* is a state that does not change, so all four derivatives are zero there. We
# write a derivative with a prime: $S'$ means $dS/dt$.
#
# At the disease-free point nobody is infected, so $I = C = 0$. The equation $S' = 0$ then gives
# $S$, and the equation $R' = 0$ gives $R$. The paper calls this point $E_1 = (S_1, I_1, R_1, C_1)$.
# It puts $R$ before $C$ here and in its matrices, so we do the same.

# %%
order = [S, I, R, C]
(E1,) = sp.solve([f[0], I, C, f[3]], X, dict=True)
S1 = paper.let("S1", E1[S])
paper.printed("E1", tuple(factor(E1[x]) for x in order))

# %% [markdown]
# ### What is $N$?
#
# The paper says that $N$ is the total population, and it treats $N$ as a constant. These two things
# cannot both be true. In both tables the birth rate is far above the death rate, so the total
# population changes. We can see this by adding the four compartments at $E_1$. If $N$ were the
# total, the sum would be $N$.

# %%
total = factor(sum(E1.values()))
paper.printed("N", paper.identical(total, N),
              found=f"At $E_1$ the total is ${paper.tex(total)}$, which is "
              f"${paper.value(total / N, table3)}N$ with either table.")

# %% [markdown]
# With a fixed $N$, the same number of babies, $\Lambda N$, is born in every month, and $\beta/N$
# and $\zeta/N$ are constants. This is a valid model, and it is the one that the paper analyses.
#
# The choice changes the results, so our verdicts on the two theorems state that $N$ is held fixed.
# Section 3.6 and the last exercise show what happens if $N$ is the changing total.
#
# ## 3.3 The endemic point (*titik kesetimbangan endemik*)
#
# At the endemic point $E_2$ the infection is present, so $I > 0$. We find its coordinates $S_2$,
# $I_2$, $C_2$ and $R_2$ in four steps.
#
# 1. The equation $C' = 0$ gives $C = \omega I/h$.
# 2. We substitute this into $I' = 0$ and divide by $I$. That leaves
#    $(\beta + \zeta\omega/h)S/N = k$, which gives $S_2$.
# 3. We add $S' = 0$ and $I' = 0$. The infection terms cancel, which leaves
#    $\Lambda N - (\gamma + \mu)S - kI = 0$. This gives $I_2$.
# 4. The equation $R' = 0$ gives $R_2$.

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
# To test an equilibrium, we substitute it into the equations and check that every derivative is
# zero. The point above passes this test. The point that the paper prints does not. One sign of the
# problem is that the printed formulas do not contain $\zeta$, although people with cirrhosis infect
# others.

# %%
assert paper.identical(f.subs(E2), 0)
stated = {x: paper.quoted(f"{x}2") for x in X}
moving = [f"${x}'$" for x, rate in zip(X, f.subs(stated), strict=True)
          if not paper.identical(rate, 0)]
paper.printed("E2 is an equilibrium", paper.identical(f.subs(stated), 0),
              found=f"At that point, the derivatives {', '.join(moving)} are not zero.")

# %% [markdown]
# We now compare the four coordinates one by one. In each comparison, "printed" is the paper's
# formula and "derived" is ours. Boxes mark the parts that differ.
#
# The error begins in $S_2$. The other three coordinates are calculated from $S_2$, so the error
# passes into them. For this reason all four have the verdict "differs", and we count them as one
# finding.

# %%
paper.printed("S2", S_end)
paper.printed("I2", I_end)
paper.printed("C2", E2[C])
paper.printed("R2", E2[R])

# %% [markdown]
# The printed point is close to the equilibrium of a simpler model, in which people with cirrhosis
# infect nobody. To see this, we set $\zeta = 0$ in our formulas and compare again. The long
# denominator of the printed $C_2$ should then be the product $\beta kh$, multiplied out.

# %%
def right_without_zeta(formula, x):
    return paper.identical(paper.spell_out(formula - E2[x]).subs(zeta, 0), 0)


top, bottom = sp.fraction(stated[C])
assert not right_without_zeta(stated[R], R)
paper.confirm(r"For $\zeta = 0$, the printed $S_2$ and $I_2$ are right. The printed $C_2$ is right "
              r"if we also add the term $\alpha\tau$ to the sum in its denominator. The printed "
              "$R_2$ still differs from ours.",
              [right_without_zeta(stated[S], S), right_without_zeta(stated[I], I),
               right_without_zeta(top / (bottom + beta * alpha * tau), C)])

# %% [markdown]
# ## 3.4 The reproduction number (*bilangan reproduksi dasar*)
#
# The paper finds $R_0$ with the *next generation matrix*. The method has three steps.
#
# 1. Linearise the equations of the infected compartments, $I$ and $C$, at the disease-free point.
# 2. Write the resulting matrix as $F - V$, where $F$ holds the new infections.
# 3. Calculate $FV^{-1}$. Then $R_0$ is its *spectral radius*, which is the largest absolute value
#    of its eigenvalues.
#
# For the first step, we differentiate $I'$ and $C'$ with respect to $I$ and $C$. The four partial
# derivatives form the Jacobian matrix $J_{(I,C)}$. Then we substitute the disease-free point, where
# $S = S_1$.

# %%
J_infected = f[1:3, :].jacobian([I, C])
paper.printed("C'", f[2])
paper.printed("J(I, C)", J_infected)
paper.printed("J(I, C) at E1", J_infected.subs(E1))

# %% [markdown]
# For the second step, we write that matrix as $F - V$. The matrix $F$ holds the terms for new
# infections, which are those with $\beta$ and $\zeta$. The matrix $V$ holds all other changes:
# recovery, death, and the development of cirrhosis.

# %%
F = sp.Matrix([model.new_infections[I], 0]).jacobian([I, C]).subs(E1)
V = F - J_infected.subs(E1)
paper.printed("F", F)
paper.printed("V", V)

# %% [markdown]
# The third step needs the inverse $V^{-1}$. Each of its entries is the average time that a case
# spends in a compartment, so no entry can be negative. In the paper, every entry has a minus sign.
# However, the paper's next line uses the correct first column, so this error does not affect $R_0$.

# %%
paper.printed("inverse of V", V.inv())

# %% [markdown]
# The product $FV^{-1}$ is the next generation matrix. Its first entry is the number of new cases
# that are caused by a person who starts in $I$. The second entry of that row is the number for a
# person who starts in $C$. The paper has the first entry right, but it prints 0 for the second.

# %%
K = F * V.inv()
paper.printed("next generation matrix", K)

# %% [markdown]
# This matrix is triangular, so its eigenvalues are the entries on its diagonal. One eigenvalue
# is 0. The other is the first entry, which is therefore $R_0$.
#
# The paper finds the eigenvalues $\lambda$ from the characteristic equation
# $\det(\lambda I - FV^{-1}) = 0$. In this equation and in the next claim, $I$ means the identity
# matrix. The calculation has two typos.

# %%
lam, R0 = paper.let("lambda"), paper.let("R0", K[0, 0])
paper.printed("first entry", lam - K[0, 0])
paper.printed("characteristic equation", (lam * sp.eye(2) - K).det())

# %% [markdown]
# The paper calls the two eigenvalues $\lambda_1$ and $\lambda_2$. Its $\lambda_1$ is a fraction
# that simplifies to $-1$, but the correct value is 0. With an eigenvalue of $-1$, the spectral
# radius could never be below 1. However, the paper takes $\lambda_2$ as $R_0$, and its $\lambda_2$
# is right.

# %%
paper.printed("other eigenvalue", K[1, 1])
paper.printed("R0", K.trace())

# %% [markdown]
# We can write $R_0$ as a sum of two terms. The term with $\beta$ counts the people whom a case
# infects while in $I$. The term with $\zeta$ counts those whom the case infects later, while in
# $C$. With $R_0$, we can also write the endemic point in a shorter form.

# %%
paper.show(R0=K[0, 0])
paper.confirm(r"The endemic point has $S_2 = S_1/R_0$ and $I_2 = \Lambda N(1 - 1/R_0)/k$. So its "
              "coordinates are all positive if and only if $R_0 > 1$.",
              [paper.identical(S2, S1 / R0), paper.identical(I2, Lambda * N * (1 - 1 / R0) / k)])

# %% [markdown]
# ## 3.5 Stability (*analisis titik kesetimbangan*)
#
# An equilibrium is *locally stable* if solutions that start near it stay near it and tend to it. To
# test this, we use the Jacobian matrix $J$, which holds the partial derivatives of all four
# equations. The equilibrium is locally stable if every eigenvalue of $J$ at that point has a
# negative real part.
#
# The paper prints $J$ as its equation (11). The first entry lacks the term $-\zeta C/N$, which
# describes infection by people with cirrhosis. This is only one term, but the proof of Theorem 2
# uses this matrix, and its results are wrong without the term. So the verdict is "differs", and not
# "corrected".

# %%
J = sp.Matrix([f[0], f[1], f[3], f[2]]).jacobian(order)
paper.printed("eq. (11)", J)

# %% [markdown]
# ### Theorem 1: the disease-free point
#
# Theorem 1 says that $E_1$ is locally stable if $R_0 < 1$. The theorem is true, but one step of its
# proof is not valid. We first follow the paper's proof, and then give a correct one.
#
# The theorem has a second hypothesis, which is an inequality between two products. If we divide its
# left side by its right side, we get $R_0$, as shown below. So this hypothesis only repeats that
# $R_0 < 1$.
#
# The proof begins with $J(E_1)$, the Jacobian at the disease-free point. There $C = 0$, so the term
# that is missing from (11) is zero, and the printed matrix is right.

# %%
J_E1 = J.subs(E1)
paper.printed("second hypothesis", R0)
paper.printed("J(E1)", J_E1)

# %% [markdown]
# Next, the proof takes the first entry of $J(E_1)$ as an eigenvalue, $\lambda_1$. It removes the
# first row and column, and calls the remaining $3 \times 3$ matrix $J_1$.
#
# This step is valid. The third column, which belongs to $R$, is zero except for $-\mu$ on the
# diagonal. So $-\mu$ is an eigenvalue, and we can remove the third row and column. After that, the
# first column is also zero except on the diagonal, so its first entry is an eigenvalue too.

# %%
J1 = J_E1[1:, 1:]
split_off = J_E1.charpoly(lam).as_expr() / J1.charpoly(lam).as_expr()
paper.printed("first eigenvalue", lam - factor(split_off))
paper.printed("J1", J1)
paper.printed("trace", J1.trace())

# %% [markdown]
# The proof then says that $E_1$ is stable if $J_1$ has a negative trace and a positive determinant.
# **This test is for a $2 \times 2$ matrix, and it is not valid for a $3 \times 3$ matrix.**
#
# The determinant is the product of the eigenvalues, and the product of three negative numbers is
# negative. So a stable $3 \times 3$ matrix has a *negative* determinant. (Exercise 2 shows that
# this also holds with complex eigenvalues.) The formula that we derive agrees with this: it is
# negative if and only if $R_0 < 1$.

# %%
det_J1 = -mu * k * h * (1 - R0)
assert paper.identical(J1.det(), det_J1)
paper.printed("determinant", det_J1)

# %% [markdown]
# The printed determinant is one product. It may have lost a minus sign, perhaps only in our copy,
# so that the paper means a difference:
#
# $$\mu\left[-h\left(\frac{\beta\Lambda}{\gamma + \mu} - k\right) -
# \frac{\zeta\Lambda\omega}{\gamma + \mu}\right].$$
#
# This equals $-\det J_1$. So the printed formula differs from the determinant with or without that
# minus sign.
#
# However, with that minus sign, the wrong formula and the wrong test cancel each other. The paper
# then requires $-\det J_1 > 0$, which is the correct condition. It rewrites this condition as a
# fraction that must be below 1. Apart from one typo, that fraction is $R_0$.

# %%
assert paper.identical(mu * ((F - V)[0, 0] * -h - F[0, 1] * omega), -det_J1)
paper.printed("fraction below 1", R0)

# %% [markdown]
# We can show that the paper's test fails for *all* parameter values with $R_0 < 1$. Every number
# between 0 and 1 can be written as $1/(1 + u)$ for some $u > 0$. We substitute $R_0 = 1/(1 + u)$
# into the determinant:
#
# $$\det J_1 = -\mu kh(1 - R_0) = -\mu kh\,\frac{u}{1 + u}.$$
#
# Every letter on the right side is positive, so the determinant is negative.

# %%
u = paper.let("u")
assert paper.identical(det_J1.subs(R0, 1 / (1 + u)), -mu * k * h * u / (1 + u))
paper.printed("proof of Theorem 1", positive(det_J1.subs(R0, 1 / (1 + u))))

# %% [markdown]
# ### A correct proof of Theorem 1
#
# The proof needs only one more step. We have seen that $-\mu$ is an eigenvalue. When we remove its
# row and column from $J_1$, the matrix that remains is $F - V$. This is a $2 \times 2$ matrix, so
# the test with the trace and the determinant is valid for it.
#
# To see the signs, we express the condition $R_0 < 1$ with positive numbers only. The two terms of
# $R_0$ are positive, and their sum is below 1. So there are positive numbers $u_0$, $u_1$ and $u_2$
# such that
#
# $$\frac{\beta\Lambda}{k(\gamma + \mu)} = \frac{u_1}{u_0 + u_1 + u_2},$$
#
# $$\frac{\zeta\Lambda\omega}{hk(\gamma + \mu)} = \frac{u_2}{u_0 + u_1 + u_2}.$$
#
# We solve these two equations for $\beta$ and $\zeta$, and substitute the results into $F - V$.

# %%
u0, u1, u2 = sp.symbols("u0:3")
acute, cirrhotic = K[0, 0].subs(zeta, 0), K[0, 0].subs(beta, 0)
below = {beta: u1 / (u0 + u1 + u2) * beta / acute, zeta: u2 / (u0 + u1 + u2) * zeta / cirrhotic}
block = (F - V).subs(below).applyfunc(factor)
paper.show({"F - V": block, r"\det(F - V)": factor(block.det())})

# %% [markdown]
# Both entries on the diagonal are negative, so the trace is negative. The determinant is positive.
# Therefore both eigenvalues of $F - V$ have negative real parts. The other two eigenvalues of
# $J(E_1)$ are $-\gamma - \mu$ and $-\mu$, which are negative too. This proves Theorem 1.

# %%
assert paper.identical(J1.charpoly(lam).as_expr(), (lam + mu) * (F - V).charpoly(lam).as_expr())
stable_below = positive(-block.trace(), block.det())
paper.printed("Theorem 1", stable_below)

# %% [markdown]
# What happens if $R_0 > 1$? The determinant of $F - V$ equals $kh(1 - R_0)$, which is then
# negative. (To check this, substitute $R_0 = 1 + u$ with $u > 0$.) So one eigenvalue is positive,
# and $E_1$ is unstable. One sentence of the English abstract says that it is stable.

# %%
paper.printed("Abstract", positive((det_J1 / -mu).subs(R0, 1 + u)), corrected=stable_below)

# %% [markdown]
# ### Theorem 2: the endemic point
#
# Theorem 2 says that $E_2$ is locally stable if $R_0 > 1$. This theorem is also true, but its proof
# has several errors. The paper's proof has three steps.
#
# 1. It writes the Jacobian at the endemic point, $J(E_2)$.
# 2. It multiplies out the characteristic polynomial of that matrix.
# 3. It applies the Routh–Hurwitz criterion, which uses the coefficients of a polynomial to decide
#    whether all its roots have negative real parts.
#
# We check each step. If you only want to see why the theorem is true, go on to "A correct proof of
# Theorem 2".
#
# **Step 1: the Jacobian.** Here the paper does not use the endemic point that it printed in section
# 3.3. It uses a point that is written with $R_0$, and this point has the correct $S_2$ and $I_2$.
# The first matrix that the paper shows is $J(E_1)$ again, so we use the list of entries that
# follows it. That list labels every row as row 1, and we read the rows in order.
#
# The paper gives the short names $p$, $q$, $r$ and $s$ to four terms of the matrix. Their positions
# in the matrix show what they must be:
#
# $$p = \frac{\beta I_2}{N}, \quad q = \frac{\zeta C_2}{N},$$
#
# $$r = \frac{\beta S_2}{N}, \quad s = \frac{\zeta S_2}{N}.$$
#
# We compare these four formulas with the paper's definitions.

# %%
meanings = {"p": beta * I2 / N, "q": zeta * E2[C] / N, "r": beta * S2 / N, "s": zeta * S2 / N}
for name, meaning in meanings.items():
    paper.printed(name, meaning)

# %% [markdown]
# From here on, $p$, $q$, $r$ and $s$ have their correct meanings, also when we quote the paper.
# This is the reading that is most favourable to the paper. With these letters, the correct Jacobian
# at $E_2$ is short.

# %%
p, q, r, s = (paper.let(name, meaning) for name, meaning in meanings.items())
J2 = J.subs({I: p * N / beta, C: q * N / zeta}).subs({beta * S / N: r, zeta * S / N: s})
assert paper.identical(J2, J.subs(E2))
paper.show({"J(E_2)": J2})

# %% [markdown]
# The printed matrix differs from this one in exactly three ways.
#
# 1. Its first entry lacks the term $-q$. This is the term that was already missing from (11).
# 2. In the first entry of the second row, the term $q$ lacks its factor $\omega$. The paper's
#    definition of $q$ has the same typo.
# 3. In the second row, the terms $r$ and $s$ each have an extra factor $N$.
#
# The comparison below writes the four letters out in full, as the paper does.

# %%
three_errors = sp.zeros(4)
three_errors[0, 0] = q
three_errors[1, :] = [[q / omega - q, (N - 1) * r, 0, (N - 1) * s]]
assert paper.identical(paper.quoted("J(E2)"), J2 + three_errors)
with_R0 = {S2: E1[S] / R0, I2: Lambda * N * (1 - 1 / R0) / k}
in_R0 = {sp.Symbol(name): factor(meaning.subs(with_R0)) for name, meaning in meanings.items()}
paper.printed("J(E2)", J2.subs(in_R0))

# %% [markdown]
# **Step 2: the characteristic polynomial.** The eigenvalues of $J(E_2)$ are the roots $\lambda$ of
# a polynomial of degree four:
#
# $$a_0\lambda^4 + a_1\lambda^3 + a_2\lambda^2 + a_3\lambda + a_4.$$
#
# Here $a_0 = 1$, and the paper prints the other four coefficients as long sums. In a long
# comparison, we count the terms that both sides share and show only the others.
#
# We want to separate new errors from the earlier error in (11). So we calculate the coefficients
# twice: from the correct matrix, and from the matrix without $-q$ in its first entry. The printed
# $a_1$ and $a_2$ agree exactly with the second calculation. Their only error is therefore the one
# that comes from (11).

# %%
a = J2.subs(model.definitions).charpoly(lam).all_coeffs()
own = (J2 + sp.diag(q, 0, 0, 0)).subs(model.definitions).charpoly(lam).all_coeffs()
for n in (1, 2):
    assert paper.identical(paper.quoted(f"a{n}"), own[n])
    paper.printed(f"a{n}", a[n])

# %% [markdown]
# The coefficient $a_3$ has one new error: the product $\omega s(p + q)$ is subtracted, but it
# should be added. The same wrong sign appears in $a_4$, where several other terms are also missing
# or changed.

# %%
wrong_sign = sp.expand(2 * omega * s * (p + q))
assert paper.identical(paper.quoted("a3") + wrong_sign, own[3])
paper.printed("a3", a[3])
paper.printed("a4", a[4])

# %% [markdown]
# **Step 3: the Routh–Hurwitz criterion.** The proof correctly says that the Hurwitz determinants,
# which are built from the coefficients, must be positive. It then lists four conditions. They are
# $a_0 > 0$, $a_1 > 0$, $a_4 > 0$, and
#
# $$a_3(a_1a_2 - a_0a_3) - a_1^2a_4 > 0.$$
#
# **One condition is missing from this list: a polynomial of degree four also needs $a_3 > 0$.** The
# next example shows that the four conditions alone are not enough.

# %%
quartic = sp.Poly(lam**4 + lam**3 - 10 * lam**2 - lam + 1, lam)
b0, b1, b2, b3, b4 = quartic.all_coeffs()
assert min(b0, b1, b4, b3 * (b1 * b2 - b0 * b3) - b1**2 * b4) > 0
roots = " and ".join(f"{float(root):.2f}" for root in quartic.real_roots() if root > 0)
paper.printed("Routh-Hurwitz test", sp.Eq(quartic.count_roots(0), 0),
              found=f"The polynomial ${sp.latex(quartic.as_expr())}$ satisfies all four "
              f"conditions, but it has the positive roots {roots}.")

# %% [markdown]
# To show that $a_1 > 0$, the paper rewrites $a_1$ three times. We call the formula of step 2 the
# first form, and the new ones the second, third and fourth forms. The second and third forms each
# have two new errors. Before the fourth form, the paper also rearranges the formula for $R_0$.

# %%
paper.printed("a1, second form", a[1])
paper.printed("a1, third form", a[1])
paper.printed("R0 rearranged", Lambda * zeta * omega + beta * Lambda * h)

# %% [markdown]
# The fourth form is a fraction with the denominator $\zeta\omega + \beta h$. We write the correct
# $a_1$ with the same denominator, and compare the numerators.
#
# In our copy, the numerator contains $(R_0)$ six times, alone in brackets. If we read each of these
# as $(R_0 - 1)$, the fourth form is exactly equal to the first form. All its terms are then
# positive when $R_0 > 1$, so it does show that $a_1 > 0$.

# %%
denominator = zeta * omega + beta * h
assert paper.identical(paper.quoted("a1, fourth form").subs(R0, R0 - 1), own[1] * denominator)
p_and_r = {p: beta * h * (gamma + mu) * (R0 - 1) / denominator, r: beta * h * k / denominator}
numerator = sp.expand(sp.cancel(a[1].subs(p_and_r) * denominator).subs(model.definitions))
assert paper.identical(numerator, a[1] * denominator)
paper.printed("a1, fourth form", numerator)

# %% [markdown]
# Next, the paper writes $a_4$ in a second form. It then replaces the condition $a_4 > 0$ by the
# condition that a fraction is greater than 1.
#
# The idea is to divide $a_4$ by $\mu$, and to put the positive terms in the numerator and the
# subtracted terms in the denominator. So the numerator minus the denominator should equal
# $a_4/\mu$. The second comparison below tests this.

# %%
paper.printed("a4, second form", a[4])
paper.printed("a4, fraction", sp.expand(a[4] / mu))

# %% [markdown]
# The paper also writes the last of its four conditions as a fraction that must be greater than 1.
# This fraction is built from eight expressions, which the paper calls $m_1, \dots, m_4$ and
# $n_1, \dots, n_4$.
#
# None of the eight contains $r$ or $s$, although the coefficients do. We found one reading that
# explains part of this. Take the simpler model with $\zeta = 0$, in which the correct $q$ and $s$
# are zero, and read the printed letter $q$ as $r$.

# %%
sums = {}
for name in ("m1", "m2", "m3", "m4", "n1", "n2", "n3", "n4"):
    sums[paper.let(name)] = paper.quoted(name)
no_zeta, difference = {q: 0, s: 0}, paper.quoted("m4") - paper.quoted("n4")
paper.confirm("In this reading, $m_4 - n_4$ is exactly equal to $a_4$.",
              paper.identical(difference.subs(q, r), a[4].subs(no_zeta)))

# %% [markdown]
# So we test the fraction twice: as it is printed, and in this reading. Its numerator minus its
# denominator should equal $a_3(a_1a_2 - a_0a_3) - a_1^2a_4$. (In one place the paper says that this
# expression must be greater than 1, where 0 is meant.)

# %%
fraction, condition = paper.quoted("last fraction").xreplace(sums), hurwitz(a[1:])[2]
assert not paper.identical(fraction.xreplace({q: r}), condition.xreplace(no_zeta))
paper.printed("proof of Theorem 2", paper.identical(fraction, condition))

# %% [markdown]
# ### A correct proof of Theorem 2
#
# The theorem can be proved without the long sums. Our proof has three steps.
#
# 1. We remove one eigenvalue that we already know, which leaves a polynomial of degree three.
# 2. We use two facts about $E_2$ to write its coefficients with positive terms only.
# 3. We check the Routh–Hurwitz conditions.
#
# **Step 1.** As before, the third column of $J(E_2)$ shows that $-\mu$ is an eigenvalue. We remove
# the third row and column. The other three eigenvalues are the roots of the characteristic
# polynomial of the remaining matrix. We call its coefficients $c_1$, $c_2$ and $c_3$:
#
# $$\lambda^3 + c_1\lambda^2 + c_2\lambda + c_3.$$
#
# **Step 2.** These coefficients contain minus signs, so we cannot yet see whether they are
# positive. Two facts will remove the minus signs. The first is the equation $I' = 0$, divided by
# $I_2$. The second comes from the equation $S' = 0$, divided by $S_2$.

# %%
paper.confirm(r"At $E_2$, the first fact is $r + \omega s/h = k$. The second fact is "
              r"$p + q = (\gamma + \mu)(R_0 - 1)$.",
              [paper.identical(r + omega * s / h, k),
               paper.identical(p + q, (gamma + mu) * (R0 - 1))])

# %% [markdown]
# We write $\varphi = p + q$. This is the *force of infection*, the rate at which one susceptible
# person is infected. By the second fact, $\varphi$ is positive if and only if $R_0 > 1$.
#
# The first fact says that two positive numbers, $r$ and $\omega s/h$, add up to $k$. So each of
# them is a fraction of $k$, and the two fractions add up to 1. This means that there are new
# positive numbers $u_1$ and $u_2$ such that
#
# $$r = \frac{u_1}{u_1 + u_2}\,k, \qquad \frac{\omega s}{h} = \frac{u_2}{u_1 + u_2}\,k.$$
#
# We use these two equations to replace $r$ and $s$ in the coefficients, and we replace $p + q$ by
# $\varphi$. After this substitution, no minus sign remains.

# %%
phi = paper.let("phi", tex=r"\varphi")
at_E2 = {r: k * u1 / (u1 + u2), s: k * h * u2 / ((u1 + u2) * omega), p: phi - q}
cubic = J2.extract([0, 1, 3], [0, 1, 3]).charpoly(lam).all_coeffs()
c1, c2, c3 = (sp.collect(factor(c.subs(at_E2)).expand(), phi, factor) for c in cubic[1:])
paper.show(c1=c1, c2=c2, c3=c3)

# %% [markdown]
# **Step 3.** For a polynomial of degree three, the Routh–Hurwitz conditions are $c_1 > 0$,
# $c_3 > 0$ and $c_1c_2 > c_3$. The first two hold when $R_0 > 1$, because every letter in the
# formulas above is then positive.

# %%
paper.confirm(r"The formulas also show that $c_1 > h$ and $c_2 > k\varphi$. Therefore "
              r"$c_1c_2 > hk\varphi = c_3$, which is the third condition. This proves Theorem 2.",
              [positive(c1 - h, c2 - k * phi), paper.identical(c3, h * k * phi)])
stable_above = positive(*hurwitz([c1, c2, c3]))
paper.printed("Theorem 2", stable_above,
              found="We also checked the Routh–Hurwitz conditions directly, as formulas in "
              rf"$\varphi$, $u_1$, $u_2$ and the parameters. {stable_above.how}")

# %% [markdown]
# The last line of the paper's proof says that the endemic point is stable when $R_0 > 0$. This must
# mean $R_0 > 1$. For $R_0$ between 0 and 1, we can again write $R_0 = 1/(1 + u)$ with $u > 0$. Then
# $\varphi$ is negative, and so the condition $c_3 > 0$ fails.

# %%
c3_below = c3.subs(phi, (gamma + mu) * (R0 - 1)).subs(R0, 1 / (1 + u))
paper.printed("last line", positive(c3_below), corrected=stable_above)

# %% [markdown]
# ## 3.6 Simulation (*simulasi numerik*)
#
# ### The two printed values of $R_0$
#
# The paper prints one value of $R_0$ for Table 2 and one for Table 3. (Its text refers to "Table 1"
# and "Table 2", but Tables 2 and 3 are meant.) We cannot simply calculate these values, because
# $R_0$ also depends on $\sigma$, $\tau$, $\delta$ and $\zeta$, which the tables do not give.
#
# The last three of these affect $R_0$ only through one ratio, which we call $z = \zeta/h$. So there
# are only two unknowns, $\sigma$ and $z$:
#
# $$R_0 = \frac{\Lambda(\beta + \omega z)}{(\gamma + \mu)(\alpha + \omega + \sigma + \mu)}.$$

# %%
z, unknown_sigma = paper.let("z"), paper.let("sigma_unknown", tex=r"\sigma")
assert paper.identical(K[0, 0].subs(zeta, z * h), Lambda * (beta + omega * z) / ((gamma + mu) * k))
in_two_unknowns = paper.spell_out(K[0, 0].subs(zeta, z * h)).subs(sigma, unknown_sigma)
allowed = {"Table 2": paper.value(in_two_unknowns, table2),
           "Table 3": paper.value(in_two_unknowns, table3)}
printed_R0 = {name: sp.Rational(paper.quoted(name)) for name in allowed}

# %% [markdown]
# A large $\sigma$ makes $R_0$ as small as we like, and a large $z$ makes it as large as we like. So
# the missing rates allow *any* positive value of $R_0$, and we can neither confirm nor refute the
# printed values.
#
# For each table, we give a value of $\sigma$ that would produce the printed number. We chose it to
# fit that number, so it is not a check of the paper.

# %%
for name, formula in allowed.items():
    at_zero = float(formula.subs({unknown_sigma: 0, z: 0}))
    (calibrated,) = sp.solve(formula.subs(z, 0) - printed_R0[name], unknown_sigma)
    paper.printed(name, note=f"If all four are zero, then $R_0 = {at_zero:.4g}$. The choice "
                  rf"$\zeta = 0$ and $\sigma = {float(calibrated):.6f}$ would give the printed "
                  "value.")

# %% [markdown]
# The figure shows that many other choices are possible. Each curve has one fixed value of
# $z = \zeta/h$, and shows how $R_0$ falls as $\sigma$ grows. The dotted line is the printed value.
# Both axes are logarithmic.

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
# We can still test one thing: did both simulations use the same values for the missing rates? If
# they did, we can put each table and its printed $R_0$ into the formula above. After we multiply by
# the denominator, this gives two linear equations for the two unknowns $\sigma$ and $z$.

# %%
equations = [sp.numer(sp.together(allowed[name] - printed_R0[name])) for name in allowed]
(shared,) = sp.solve(equations, [unknown_sigma, z], dict=True)
paper.confirm(rf"The only solution of these equations has $z = {float(shared[z]):.2f}$, but a "
              "ratio of rates cannot be negative. So either the two simulations differ in a rate "
              "that is not printed, or one of the printed values has a typo.", shared[z] < 0)

# %% [markdown]
# ### The two figures
#
# To simulate the model, we must **assume** values for the four missing rates, for $N$ and for the
# initial state. For both tables we use the round numbers of section 3.1, and the same initial
# state: 900 susceptible, 50 infected, 10 with cirrhosis and 40 immune. We did not fit any of these
# to the paper. So our curves show how the model behaves, but they are not the paper's curves.

# %%
assert table2.initial == table3.initial == {"S": 900, "I": 50, "C": 10, "R": 40}
low, high = paper.value(R0, table2), paper.value(R0, table3)
paper.confirm(f"Our values give $R_0 = {float(low):.3f}$ for Table 2 and ${float(high):.1f}$ for "
              "Table 3. As in the paper, the first is below 1 and the second is above 1.",
              [low < 1, high > 1])

# %% [markdown]
# With Table 2 we have $R_0 < 1$, so $I$ and $C$ fall towards zero. At the same time, births
# increase $S$ and vaccination increases $R$. The paper describes the same direction of change for
# all four compartments.

# %%
fading = hepnb.simulate(table2)
paper.figure("figure-2", plot.courses({"Table 2, with assumed values": fading}))

# %%
S_change, I_change, C_change, R_change = np.diff(fading.y)
assert min(S_change.min(), R_change.min()) > 0 > max(I_change.max(), C_change.max())
I_left = np.interp(25, fading.t, fading[I]) / fading[I][0]
paper.printed("Figure 2", note="Our curves move in the same directions, but more slowly. At month "
              f"25, our $I$ is still {I_left:.0%} of its initial value.")

# %% [markdown]
# With Table 3 we have $R_0 > 1$. Our solution needs thousands of months to come close to the
# endemic point, because the natural death rate is very low. We use a logarithmic time axis, so that
# both the first outbreak and the equilibrium are visible. In each panel, the horizontal line marks
# the correct endemic point.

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
paper.printed("Figure 3", note="In our simulation $S$ also rises, falls and then becomes steady, "
              f"but later: it begins to fall at about month {round(crest, -1):.0f}. Our $I$ and "
              "$C$ do not rise from the start. First $I$ falls from "
              f"{table3.initial['I']:.0f} to {I_least:.0f}, and $C$ falls from "
              f"{table3.initial['C']:.0f} to {C_least:.1f}.")

# %% [markdown]
# That simulation holds $N$ fixed. To see how much this matters, we solve the same equations again
# with $N = S + I + C + R$, the changing total population.

# %%
with_total = sp.lambdify([X], list(paper.value(f.subs(N, sum(X)), table3)))
start = [table3.initial[x.name] for x in X]
changing = solve_ivp(lambda t, state: with_total(state), (0, 600), start, rtol=1e-9, atol=1e-12)
cases_left = changing.y[X.index(I), -1]
paper.confirm(f"With the changing total, the infection dies out: $I = {cases_left:.3f}$ at month "
              f"600. With $N$ held fixed, the solution tends to $I = {float(end_point[I]):.0f}$.",
              [cases_left < 1, end_point[I] > 1])

# %% [markdown]
# Finally, how large is the error in the printed endemic point? The table compares it with the
# correct point, for Table 3 with our assumed values. The printed $S_2$ and $I_2$ are close to the
# correct values only because we assumed a small $\zeta$.

# %%
say(table(["", "$S_2$", "$I_2$", "$C_2$", "$R_2$"],
          [["correct point", *map(float, end_point.values())],
           ["printed formulas", *(float(paper.value(stated[x], table3)) for x in X)]]))

# %% [markdown]
# ## All claims (*kesimpulan*)
#
# Most of our findings concern steps in the two proofs. Both theorems are true if $N$ is held fixed,
# and so the paper's conclusion is true under the same condition.

# %%
paper.scoreboard()

# %% [markdown]
# ## Beyond the paper
#
# The rest of this page is our own work, and the authors do not claim any of it. The numbers use
# Table 3 **with our assumed values**, so they describe the model and not Pontianak.
#
# ### A policy question
#
# Suppose that the population is at the endemic point. We compare two policies, which both begin in
# month 12. The first doubles the vaccination rate $\gamma$. The second is a campaign, repeated
# every 12 months, that vaccinates 30% of the people who are susceptible at that time. How many
# infections does each policy prevent by month 240?
#
# In the figure and the table, "as now" means that nothing is changed. The row "averted" gives the
# infections that a policy prevents.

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
say(f"If nothing is changed, there are {cases:.0f} new infections. Doubling the vaccination rate "
    f"prevents {by_doubling / cases:.0%} of them, and the campaign prevents "
    f"{by_campaign / cases:.0%}.")

# %% [markdown]
# Doubling the rate has little effect, because the rate is very low. In Table 3, only 0.1% of the
# susceptible people are vaccinated in a month, so most of them are infected before they are
# vaccinated.
#
# The campaign does not change $R_0$ in the table above. It moves people from $S$ to $R$ at certain
# times, but it changes none of the parameters from which $R_0$ is calculated.
#
# ### Which parameters affect $R_0$ most?
#
# The *elasticity* of $R_0$ with respect to a parameter is the percentage by which $R_0$ changes
# when that parameter grows by 1%. In the chart, a bar to the right means that $R_0$ rises, and a
# bar to the left means that it falls.
#
# The elasticities for $\Lambda$ and $\gamma$ depend only on values that the paper prints. The
# elasticity for $\sigma$ is large, so $R_0$ depends strongly on a value that the paper does not
# give.

# %%
paper.figure("levers", plot.elasticities(table3))

# %% [markdown]
# An elasticity describes a small change. The next figure shows $R_0$ for large changes in two
# parameters, the vaccination rate $\gamma$ and the contact rate $\beta$. The circle marks Table 3,
# and the solid line marks $R_0 = 1$. We can reach that line with more vaccination, with less
# contact, or with some of each.

# %%
paper.figure("threshold", plot.threshold_map(table3, "gamma", "beta"))

# %% [markdown]
# ### What if every value is wrong by up to 20%?
#
# We simulate the model many times. Each time, every parameter gets a random value within 20% of its
# usual value. The five values that we assumed are more uncertain than this, so the true uncertainty
# is larger than the figure shows.
#
# The left panel shows the number of infected people, $I$, over time. The solid line is the solution
# with unchanged values. At each time, the narrow band contains the middle 50% of the simulations,
# and the wide band contains the middle 90%.
#
# The right panel shows *Sobol indices*. A Sobol index is the fraction of the variance of the final
# value that is due to one parameter. The index marked "alone" counts only the effect of that
# parameter by itself. The index marked "in all" also counts its joint effects with other
# parameters. The indices are estimated from a sample, and the horizontal lines are their 95%
# confidence intervals.

# %%
varied = vary_inputs(table3.replace(t_end=1500), "I", samples=1024)
paper.figure("uncertainty", plot.uncertainty(varied))

# %%
leading = sorted(varied.total, key=varied.total.get)[-3:]
paper.confirm(r"The final value of $I$ depends most on $N$, $\Lambda$ and $\sigma$. The contact "
              r"rate $\beta$ has little effect on it. When $R_0$ is so far above 1, nearly "
              "everyone is infected at some time, even if there is a little less contact.",
              [set(leading) == {"N", "Lambda", "sigma"}, varied.total["beta"] < 0.05])

# %% [markdown]
# ### Global stability
#
# The paper's theorems are local: they describe only solutions that start near an equilibrium. Its
# conclusion says more, namely that the population becomes free of the disease when $R_0 < 1$. We
# now prove that this is true for starting points that are far from the equilibrium too.
#
# **Theorem.** Suppose that all rates are positive, that $N$ is held fixed, and that no compartment
# is negative at the start. If $R_0 \le 1$, the solution tends to $E_1$. If $R_0 > 1$ and $I$ or $C$
# is positive at the start, the solution tends to the correct endemic point $E_2$.
#
# This theorem and its proof are ours, and nobody has reviewed them. We use
# [the Lyapunov method](asriyah2024.ipynb#The-Lyapunov-method): we find a function $L$ that is
# smallest at the equilibrium and never increases along a solution. The proof has four steps.
#
# 1. We choose $L$ for $R_0 \le 1$, and calculate its derivative $L'$ along solutions.
# 2. We do the same for $R_0 > 1$.
# 3. We check that $L$ is defined along every solution that the theorem covers.
# 4. We use LaSalle's principle to show that the solution tends to the equilibrium.
#
# Both functions are built from the function $H$ below. (It is called $h$ in the explanation of the
# method, but on this page $h$ is already a rate.) Here $X$ is a compartment, and $X^*$ is its value
# at the equilibrium:
#
# $$H(X) = X - X^* - X^*\ln\frac{X}{X^*}.$$
#
# This function is zero at $X = X^*$ and positive for every other $X > 0$. It grows without bound as
# $X$ tends to 0 or to infinity. By the chain rule, its derivative along a solution is
# $(1 - X^*/X)\,X'$.

# %%
def H(state, centre):
    return state - centre - centre * sp.log(state / centre)


def rate_of(function):
    return (sp.Matrix([function]).jacobian(X) * f)[0]

# %% [markdown]
# **Step 1: the case $R_0 \le 1$.** We take $L = H(S) + I + wC$, with $S^* = S_1$ and the weight
# $w = \zeta S_1/(Nh)$. This weight is the number of people whom one person with cirrhosis infects.
# We choose it because it makes the terms with $C$ cancel in $L'$.
#
# We substitute the equations of the model into $L' = (1 - S_1/S)\,S' + I' + wC'$, and simplify. In
# the result below, neither term is positive when $R_0 \le 1$.

# %%
falling = rate_of(H(S, S1) + I + zeta * S1 / (N * h) * C)
paper.confirm(r"$$L' = -(\gamma + \mu)\frac{(S - S_1)^2}{S} - k(1 - R_0)\,I$$",
              paper.identical(falling, -(gamma + mu) * (S - S1) ** 2 / S - k * (1 - R0) * I))

# %% [markdown]
# **Step 2: the case $R_0 > 1$.** We take $L = H(S) + H(I) + wH(C)$, where $S^* = S_2$, $I^* = I_2$
# and $C^* = C_2$. The weight is now $w = \zeta S_2/(Nh)$, which is $s/h$.
#
# The derivative is shorter if we write it with the ratios $x = S/S_2$, $y = I/I_2$ and $v = C/C_2$.
# As before, $p = \beta I_2/N$ and $q = \zeta C_2/N$, and both are positive.

# %%
def endemic_rate(weight):
    return rate_of(H(S, S2) + H(I, I2) + weight * H(C, E2[C]))


x, y, v = S / S2, I / I2, C / E2[C]
brackets = (gamma + mu + p) * (2 - x - 1 / x) + q * (3 - 1 / x - x * v / y - y / v)
paper.confirm(r"$$\frac{L'}{S_2} = (\gamma + \mu + p)\left(2 - x - \frac1x\right)"
              r" + q\left(3 - \frac1x - \frac{xv}y - \frac yv\right)$$",
              paper.identical(endemic_rate(s / h) / S2, brackets))

# %% [markdown]
# To find the sign, we use the inequality of arithmetic and geometric means. It says that if $n$
# positive numbers have the product 1, their sum is at least $n$. The sum equals $n$ only if all the
# numbers are 1.
#
# In the first bracket, $x$ and $1/x$ have the product 1, so their sum is at least 2. In the second
# bracket, the three subtracted terms have the product 1, so their sum is at least 3. Therefore
# neither bracket is positive, and $L' \le 0$.
#
# **Step 3: $L$ is defined along the solution.** The function $H$ contains a logarithm, so it needs
# positive values. No compartment can become negative, because its derivative is not negative when
# the compartment is zero. If $S = 0$, then $S' = \Lambda N > 0$, so $S$ is positive at every time
# after the start. This is all that we need for $R_0 \le 1$.
#
# For $R_0 > 1$, the theorem assumes that $I$ or $C$ is positive at the start. Each of these
# compartments produces new members of the other, so both are positive at every later time.
#
# So in both cases $L$ is finite after the start, and it never increases. It follows that $S$, $I$
# and $C$ stay bounded, and that the compartments inside $H$ do not come close to zero.
#
# **Step 4: the limit.** LaSalle's principle now says that the solution approaches the set of
# solutions along which $L' = 0$ at all times. We show that along those solutions, $S$, $I$ and $C$
# have their equilibrium values.
#
# For $R_0 \le 1$, the condition $L' = 0$ requires $S = S_1$. So $S' = 0$, and the equation for $S$
# becomes $\beta I + \zeta C = 0$. Therefore $I = C = 0$.
#
# For $R_0 > 1$, the condition $L' = 0$ requires $x = 1$ and $y = v$. Again $S' = 0$, and the
# equation for $S$ becomes $py + qv = p + q$. Therefore $y = v = 1$.
#
# It remains to consider $R$. Its equation is $R' = \tau C + \gamma S + \alpha I - \mu R$. This is
# linear in $R$, and the first three terms tend to constants. So $R$ also tends to its equilibrium
# value. ∎
#
# **A numerical check.** As a separate check of the algebra, we calculate $L'$ at many random states
# and parameter values. To show that this check can detect an error, we repeat it with a wrong
# function, in which the weight $w$ is doubled.

# %%
right = paper.sample(endemic_rate(s / h), R0 > 1)
planted = paper.sample(endemic_rate(2 * s / h), R0 > 1)
paper.confirm(f"For $R_0 > 1$, we find $L' < 0$ at all {len(right)} random points. The wrong "
              f"function increases at {(planted > 0).sum()} of them, so the check rejects it. "
              "For $R_0 < 1$, the function of step 1 also has $L' < 0$ at every random point.",
              [right.max() < 0, planted.max() > 0, paper.sample(falling, R0 < 1).max() < 0])

# %% [markdown]
# ## Exercises
#
# **1.** Suppose that the value of $R_0$ that the paper prints for Table 3 is right. Which
# vaccination rate would reduce $R_0$ to 1? You do not need any of the missing rates.

# %% tags=["solution"]
needed = R0 * (gamma + mu) - mu
paper.confirm(r"In the formula for $R_0$, the rate $\gamma$ appears only in the factor "
              r"$1/(\gamma + \mu)$. So the product $R_0(\gamma + \mu)$ stays the same when we "
              r"change $\gamma$.",
              paper.identical(paper.spell_out(R0 * (gamma + mu)).diff(gamma), 0))
say(r"Let $\gamma_1$ be the rate at which the reproduction number is 1. Then "
    r"$1 \cdot (\gamma_1 + \mu) = R_0(\gamma + \mu)$, where the right side has the values of "
    r"Table 3. We solve this for $\gamma_1$.")
paper.show({r"\gamma_1": needed})
by_printed = float(paper.value(needed.subs(R0, printed_R0["Table 3"]), table3))
rate_now, death_rate = table3.values["gamma"], table3.values["mu"]
paper.confirm(rf"With $R_0 = {float(printed_R0['Table 3']):.4f}$, $\gamma = {rate_now:g}$ and "
              rf"$\mu = {death_rate:g}$, this gives $\gamma_1 = {by_printed:.4f}$ per month. That "
              f"is {by_printed / rate_now:.0f} times the rate in Table 3.",
              np.isclose(float(paper.value(needed, table3)), critical_value(table3, "gamma")))

# %% [markdown]
# **2.** The proof of Theorem 1 tests a $3 \times 3$ matrix for a negative trace and a positive
# determinant. Find a $3 \times 3$ matrix that passes this test but is not stable. Can a stable
# $3 \times 3$ matrix ever pass the test?

# %% tags=["solution"]
example = sp.diag(1, -2, -2)
say("The simplest choice is a diagonal matrix $A$, because its eigenvalues are the entries on its "
    "diagonal. We choose one positive entry and two negative entries.")
paper.show({"A": example})
paper.confirm(f"The trace is the sum of these entries, ${example.trace()}$, and the determinant is "
              f"their product, ${example.det()}$. So $A$ passes the test. But it has the positive "
              f"eigenvalue ${max(example.eigenvals())}$, so it is not stable.",
              [example.trace() < 0, example.det() > 0, max(example.eigenvals()) > 0])
say("A stable matrix can never pass the test. Its eigenvalues may be three negative numbers, and "
    "then their product is negative. Otherwise they are one negative number and two complex "
    r"numbers $a \pm bi$. The product of those two is $a^2 + b^2 > 0$, so the product of all three "
    "is again negative. In both cases the determinant is negative.")

# %% [markdown]
# **3.** Suppose that infected people develop cirrhosis faster, so that $\omega$ is larger. Does
# $R_0$ rise or fall? Find the condition that decides this, and explain what it means.

# %% tags=["solution"]
derivative = paper.spell_out(R0).diff(omega)
gain = zeta / h - beta / (k - omega)
paper.confirm(r"Write $b = \alpha + \sigma + \mu$, so that $k = b + \omega$. The formula for $R_0$ "
              "is then\n\n" r"$$R_0 = \frac{S_1}{N}\,\frac{\beta + \omega\zeta/h}{b + \omega}.$$",
              paper.identical(R0, S1 / N * (beta + omega * zeta / h) / k))
paper.confirm(r"Neither $S_1$ nor $h$ contains $\omega$, so the quotient rule gives" "\n\n"
              r"$$\frac{\partial R_0}{\partial\omega} = \frac{S_1}{N}\,\frac{b}{k^2}"
              r"\left(\frac{\zeta}{h} - \frac{\beta}{b}\right).$$",
              paper.identical(derivative, gain * (k - omega) * S1 / (N * k**2)))
say(r"So $R_0$ rises if and only if $\zeta/h > \beta/b$. Each side is a contact rate multiplied by "
    "the average time for which a person is infectious. The condition says that a person with "
    "cirrhosis infects more people than an infected person would if cirrhosis did not exist.")

# %% [markdown]
# **4.** Suppose that $N$ is the changing total population. Without the disease, it then satisfies
# $N' = (\Lambda - \mu)N$. Find the limit of the susceptible *share* $S/N$. Compare it with $S_1/N$,
# the value for a fixed $N$.

# %% tags=["solution"]
share_rate = f[0].subs({I: 0, C: 0}) / N - (Lambda - mu) * S / N  # the quotient rule
paper.confirm(r"Without the disease, $S' = \Lambda N - (\gamma + \mu)S$. We put this and "
              r"$N' = (\Lambda - \mu)N$ into the quotient rule:" "\n\n"
              r"$$\left(\frac SN\right)' = \frac{S'}{N} - \frac SN\,\frac{N'}{N}"
              r" = \Lambda - (\Lambda + \gamma)\frac SN.$$",
              paper.identical(share_rate, Lambda - (Lambda + gamma) * S / N))
share = factor(sp.solve(share_rate, S)[0] / N)
true_share, as_fixed = map(float, paper.value([share, S1 / N], table3))
paper.confirm(f"The share tends to the value at which this derivative is zero. That value is "
              f"${paper.tex(share)} = {true_share:.3f}$ for Table 3. With a fixed $N$, we have "
              f"$S_1/N = {as_fixed:.0f}$ instead. The rate at which a case infects others is "
              "proportional to $S/N$. So with the changing total, that rate is about "
              f"{as_fixed / true_share:.0f} times smaller.",
              paper.identical(share, Lambda / (Lambda + gamma)))

# %% [markdown] tags=["run", "remove-cell"]
# ## Your scenario
#
# This section simulates the scenario that is set in the parameters cell at the top. Change that
# cell and run the notebook again, or use the command `hepnb run pontianak_sirc --set beta=0.0005`.
#
# Both scenarios include our assumed values, and both stop at month 150. For Table 3, that is early
# in the first outbreak. Set `t_end = 1500` to see the oscillations become smaller.

# %% tags=["run", "remove-cell"]
run = paper.your_scenario(scenario, values, initial, t_end, interventions)
