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
# **What holds.** The disease-free point, the formula for $R_0$, and the statements of both theorems
# (the second for the true endemic point). So the paper's conclusion stands: a small outbreak dies
# out when $R_0 < 1$, and the endemic point is locally stable when $R_0 > 1$.
#
# **What does not.** The printed endemic point is not an equilibrium, and neither proof is valid; we
# derive the true point and prove both theorems. The constant $N$ is not the size of the population.
# The tables leave out five values and the initial state, so the printed $R_0$ and the figures
# cannot be checked. The authors have not reviewed these findings.
#
# > **Ringkasan.** Makalah ini memodelkan hepatitis B dan sirosis hati di Pontianak dengan model
# > SIRC. Titik bebas penyakit, rumus $R_0$, dan pernyataan kedua teorema terbukti benar. Titik
# > endemik yang tercetak bukan titik kesetimbangan, dan kedua bukti tidak sahih; kami menurunkan
# > titik yang benar serta membuktikan kedua teorema. Tabel 2 dan 3 tidak memuat $\sigma$, $\tau$,
# > $\delta$, $\zeta$, $N$, dan nilai awal, sehingga nilai $R_0$ dan gambarnya tidak dapat
# > diperiksa. Para penulis belum meninjau temuan ini.
#
# The next cell matters only to "Your scenario" at the end.

# %% tags=["parameters"]
scenario = "endemic"  # the file in parameters/pontianak_sirc/ to start from
values = {}  # replaces some of its values, such as {"beta": 0.0005}
initial = {}  # replaces some of its initial state
t_end = None
interventions = []  # such as [{"at": 20, "values": {"beta": 0.0005}}]

# %% tags=["run"]
import numpy as np
import sympy as sp
from ruamel.yaml import YAML

from hepnb import simulate
from hepnb.notebook import (Paper, critical_value, factor, hurwitz, plot, positive, say, table,
                            vary_inputs)

paper = Paper("pontianak_sirc")
model = paper.model

# %% [markdown]
# ## 3.1 The model (*model matematika*)
#
# People are susceptible ($S$, *rentan*), infected ($I$, *terinfeksi*), living with cirrhosis ($C$,
# *sirosis hati*) or immune ($R$, *sembuh*). Both $I$ and $C$ infect. The susceptible are vaccinated
# at the rate $\gamma$, at any age. This is system (1).
#
# The paper gives values for six of the eleven parameters. **The five marked "assumed" are round
# numbers of ours**, and no verdict depends on them. Tables 2 and 3 describe $\alpha$ as the death
# rate from cirrhosis, which Table 1 calls $\delta$; we go by the symbol.

# %%
S, I, C, R = X = model.states
beta, zeta, Lambda, gamma, alpha, omega, sigma, tau, mu, delta, N = model.parameters
table2, table3 = paper.scenario("disease_free"), paper.scenario("endemic")

paper.show_system(model.equations)
paper.show_symbols({"Table 2": table2, "Table 3": table3})

# %%
paper.figure("figure-1", plot.diagram(table3),
             "Figure 1. The four compartments and the flows between them.")

# %% [markdown]
# Two sums recur all through the paper. We name them: $k$ is the rate at which people leave $I$, and
# $h$ the rate at which they leave $C$.

# %%
k, h = model.symbols("k h")
f = model.abbreviate(sp.Matrix(list(model.equations.values())))

paper.show(model.definitions)
paper.show_system(dict(zip(X, f, strict=True)))

# %% [markdown]
# ## 3.2 The disease-free point (*titik kesetimbangan bebas penyakit*)
#
# Put $I = C = 0$, and solve the first and last equations. The paper lists the states in the order
# $S, I, R, C$ here and in its Jacobians, so we do too.

# %%
order = [S, I, R, C]
E1 = {x: factor(size) for x, size in sp.solve([f[0], I, C, f[3]], X, dict=True)[0].items()}
S1 = paper.let("S1", E1[S])

paper.show(E1=tuple(E1[x] for x in order))
paper.formula("§3.2", "$E_1$", "Lambda*N/(gamma + mu), 0, gamma*Lambda*N/((gamma + mu)*mu), 0",
              tuple(E1[x] for x in order))

# %% [markdown]
# ### What is $N$?
#
# The paper calls $N$ the total population, and treats it as a constant. It cannot be both. Add up
# the four compartments at $E_1$:

# %%
total = factor(sum(E1.values()))
ratio, share = paper.value([total / N, S1 / N], table3)

paper.show({"S_1 + R_1": total})
paper.statement("§3.1", "$N$ is the total population", paper.identical(total, N),
                rf"At $E_1$ the total is $\Lambda N/\mu$, which is ${ratio}N$ with either table.",
                decisive=True,
                note="The analysis holds with $N$ as a fixed scale, and we read it so. But $R_0$ "
                f"is then that of a city with ${share}N$ susceptible people.")

# %% [markdown]
# If $N$ were the true total, then without disease it would grow at the rate $\Lambda - \mu$ and
# there would be no equilibrium in numbers of people. In shares there would be one, with
# $S/N = \Lambda/(\gamma + \Lambda)$, which is below 1. So the choice matters a great deal. With a
# fixed $N$, births are a steady stream $\Lambda N$, and $\beta/N$ is a mass-action constant.
#
# ## 3.4 The reproduction number (*bilangan reproduksi dasar*)
#
# We take this before section 3.3, because the endemic point is short in terms of $R_0$. Linearise
# the two infected equations at $E_1$, and split the result into new infections, $F$, and all other
# movement, $V$.

# %%
J_infected = f[1:3, :].jacobian([I, C])
F = sp.Matrix([model.new_infections[I], 0]).jacobian([I, C]).subs(E1)
V = F - J_infected.subs(E1)

# %%
paper.show(F=F, V=V)
paper.formula("§3.4", r"The function differentiated for $\partial C'/\partial I$",
              "omega*I - (mu + delta)*C", f[2], corrected="omega*I - tau*C - (mu + delta)*C",
              note="The derivative is the same.")
paper.formula("§3.4", "$J_{(I,C)}$", "beta/N*S - k, zeta/N*S; omega, -h", J_infected)
paper.formula("§3.4", "$J_{(I,C)}$ at $E_1$",
              "beta/N*(Lambda*N/(gamma + mu)) - k, zeta/N*(Lambda*N/(gamma + mu)); omega, -h",
              F - V)
paper.formula("§3.4", "$F$", "beta*Lambda/(gamma + mu), zeta*Lambda/(gamma + mu); 0, 0", F)
paper.formula("§3.4", "$V$", "k, 0; -omega, h", V)

# %% [markdown]
# The entries of $V^{-1}$ are times spent in each compartment, so none can be negative. The printed
# ones all are. The printed $FV^{-1}$ nevertheless has the right first entry, and lacks only its
# second.

# %%
K = F * V.inv()
paper.formula("§3.4", "$V^{-1}$", """-h*(gamma + mu)/(k*h), -zeta*Lambda/(k*h);
              -omega*(gamma + mu)/(k*h), -k*(gamma + mu)/(k*h)""", V.inv())
paper.formula("§3.4", "$FV^{-1}$", """beta*Lambda/(gamma + mu) * h*(gamma + mu)/(k*h*(gamma + mu))
              + zeta*Lambda/(gamma + mu) * omega*(gamma + mu)/(k*h*(gamma + mu)), 0; 0, 0""", K,
              note="The matrix is triangular either way, so its eigenvalues are not affected.")

# %% [markdown]
# A triangular matrix has its eigenvalues on its diagonal: 0, and the first entry. The paper's other
# eigenvalue, a fraction that equals $-1$, is wrong, and would itself set the spectral radius
# whenever $R_0 < 1$. But the paper takes the right one as $R_0$. Its two terms are the people
# infected by a case before cirrhosis and during it.

# %%
lam, R0 = paper.let("lambda"), paper.let("R0", K[0, 0])
sums = "Lambda*(zeta*omega + tau*beta + mu*beta + delta*beta)"
printed_equation = f"(k*h*(gamma + mu)*lambda - {sums}*lambda)/(k*h*(gamma + mu))"

paper.show(R0=K[0, 0])
paper.formula("§3.4", r"The first entry of $\lambda I - FV^{-1}$", "lambda + R0", lam - K[0, 0],
              corrected="lambda - R0")
paper.formula("§3.4", "The characteristic equation of $FV^{-1}$", printed_equation,
              lam * (lam - R0),
              corrected=printed_equation.replace("lambda", "lambda^2", 1),
              note=r"The first $\lambda$ lacks its square.")
paper.formula("§3.4", r"$\lambda_1$", "-k*h*(gamma + mu)/(k*h*(gamma + mu))", K[1, 1])
paper.formula("§3.4", r"$R_0 = \lambda_2$", f"{sums}/(k*h*(gamma + mu))", K.trace())

# %% [markdown]
# ## 3.3 The endemic point (*titik kesetimbangan endemik*)
#
# The third equation gives $C$ as a multiple of $I$. Then $I$ cancels from the second, which fixes
# $S$. The sum of the first two gives $I$, and the last gives $R$. We put the result back into all
# four equations.

# %%
C_of_I = {C: sp.solve(f[2], C)[0]}
assert paper.identical(sp.solve(f[1].subs(C_of_I) / I, S)[0], S1 / R0)
I_end = factor(sp.solve((f[0] + f[1]).subs(S, E1[S] / R0), I)[0])
S2, I2 = paper.let("S2", E1[S] / R0), paper.let("I2", I_end)
E2 = {S: S2, I: I2, C: C_of_I[C].subs(I, I2)}
E2[R] = sp.solve(f[3], R)[0].subs(E2)
assert paper.identical(f.subs(E2))

paper.show(S2=E1[S] / R0, I2=I_end, C2=E2[C], R2=E2[R])

# %% [markdown]
# The printed point has no $\zeta$ in it, although people with cirrhosis infect others. That is a
# first sign. The plain test is to put it into the equations, where every rate should be zero.

# %%
top = """(Lambda*beta - alpha*gamma - alpha*mu - gamma*mu - gamma*omega - gamma*sigma - mu^2
          - mu*omega - mu*sigma)"""
bottom = """(alpha*delta + alpha*mu + delta*mu + delta*omega + delta*sigma + mu^2 + mu*omega
             + mu*sigma + mu*tau + omega*tau + sigma*tau)"""
printed_E2 = {S: "k*N/beta", I: f"N*{top}/(beta*k)", C: f"N*omega*{top}/(beta*{bottom})",
              R: f"gamma*N*k/(beta*mu) + N*alpha*omega*{top}/(beta*mu*{bottom})"}
stated = {x: paper.read(text) for x, text in printed_E2.items()}
moving = [f"${x}'$" for x, rate in zip(X, f.subs(stated), strict=True) if not paper.identical(rate)]

# %%
paper.statement("§3.3", "The printed $E_2$ is an equilibrium", paper.identical(f.subs(stated)),
                f"At that point, {', '.join(moving)} are not zero.",
                note=r"The true point has $S_2 = S_1/R_0$ and $I_2 = \Lambda N(1 - 1/R_0)/k$. It "
                "is positive exactly when $R_0 > 1$, so an endemic state does exist.",
                decisive=True)

# %% [markdown]
# Now each coordinate. The first two are those of a simpler model, with $\zeta = 0$. The third would
# be too, but its denominator, which should be $\beta kh$ multiplied out, lacks the term
# $\alpha\tau$. The fourth is wrong even then.

# %%
def right_without_zeta(text, x):
    return bool(paper.identical(paper.spell_out(paper.read(text) - E2[x]).subs(zeta, 0)))


assert [right_without_zeta(text, x) for x, text in printed_E2.items()] == [True, True, False, False]
assert right_without_zeta(printed_E2[C].replace("sigma*tau", "sigma*tau + alpha*tau"), C)

notes = {S: r"It is right for $\zeta = 0$.", I: r"It is right for $\zeta = 0$.",
         C: r"It is right for $\zeta = 0$ once $\alpha\tau$ is added to the denominator.",
         R: r"It is wrong even for $\zeta = 0$."}
for x in X:
    paper.formula("§3.3", f"${x}_2$", printed_E2[x], ({S: E1[S] / R0, I: I_end}).get(x, E2[x]),
                  note=notes[x])

# %% [markdown]
# ## 3.5 Stability (*analisis titik kesetimbangan*)
#
# The general Jacobian (11) lacks one term in its first entry: the susceptible are also infected by
# people with cirrhosis. The term is zero at $E_1$, so the next matrix is right. It matters at
# $E_2$.

# %%
J = sp.Matrix([f[X.index(x)] for x in order]).jacobian(order)
J_E1 = J.subs(E1)
printed_J = """-beta*I/N - gamma - mu, -beta/N*S, 0, -zeta/N*S;
              beta*I/N + zeta/N*C, beta/N*S - k, 0, zeta/N*S;
               gamma, alpha, -mu, tau; 0, omega, 0, -h"""

paper.formula("eq. (11)", "The Jacobian $J$", printed_J, J,
              corrected=printed_J.replace("- gamma", "- zeta*C/N - gamma", 1),
              note=r"The first entry lacks $-\zeta C/N$.")
paper.show({"J(E_1)": J_E1})
paper.formula("Theorem 1", "$J(E_1)$", "-gamma - mu, -beta/N*S1, 0, -zeta/N*S1; 0, beta/N*S1 - k, "
              "0, zeta/N*S1; gamma, alpha, -mu, tau; 0, omega, 0, -h", J_E1)

# %% [markdown]
# ### Theorem 1: the disease-free point
#
# The theorem says that $E_1$ is locally stable if $R_0 < 1$. It adds a second inequality, which is
# $R_0 < 1$ again with the fraction cleared. The proof splits off one eigenvalue and keeps a
# $3 \times 3$ block $J_1$. So far all is well.

# %%
J1 = J_E1[1:, 1:]
assert paper.identical(J_E1.charpoly(lam).as_expr(),
                       (lam - J_E1[0, 0]) * J1.charpoly(lam).as_expr())

paper.formula("Theorems 1, 2", "The second hypothesis restates the first",
              "beta*Lambda*(zeta*omega/beta + h)/(k*h*(gamma + mu))", R0)
paper.formula("Theorem 1", r"$\lambda_1$", "-gamma - mu", J_E1[0, 0])
paper.formula("Theorem 1", "The block $J_1$",
              "beta/N*S1 - k, 0, zeta/N*S1; alpha, -mu, tau; omega, 0, -h", J1)
paper.formula("Theorem 1", "The trace of $J_1$",
              "beta*Lambda/(gamma + mu) - (alpha + omega + sigma + tau + delta + 3*mu)", J1.trace())

# %% [markdown]
# It then asks for a negative trace and a positive determinant. That is the test for a $2 \times 2$
# matrix. For three eigenvalues it is the wrong way round: if all three are negative, so is their
# product. Indeed the true determinant is negative exactly when $R_0 < 1$.

# %%
u = paper.let("u")
det_J1 = -mu * k * h * (1 - R0)
assert paper.identical(J1.det(), det_J1)
printed_ratio = "mu*(beta*Lambda*h + zeta*Lambda*omega)/((gamma + mu)*h*k)"

# %%
paper.formula("Theorem 1", "The determinant of $J_1$",
              "mu*(beta*Lambda/(gamma + mu) - k)*(-h)*(zeta*Lambda/(gamma + mu))*omega", det_J1,
              note=r"With a minus before the $\zeta$ factor, which our copy may have lost, it is "
              r"$-\det J_1$. That is positive exactly when $R_0 < 1$, so the condition that the "
              "paper reaches is the right one.")
assert paper.identical(mu * ((F - V)[0, 0] * -h - F[0, 1] * omega), -det_J1)
paper.formula("Theorem 1", "The fraction that must be below 1", printed_ratio, R0,
              corrected=printed_ratio.removeprefix("mu*"),
              note=r"The paper's next line drops the $\mu$.")
paper.statement("Theorem 1", r"The proof of Theorem 1: $\det J_1 > 0$ when $R_0 < 1$",
                positive(det_J1.subs(R0, 1 / (1 + u))),
                "The determinant is then negative, and the test does not apply to a matrix of "
                "this size.", note="The theorem is true; a proof follows.")

# %% [markdown]
# The repair is one more step. The column of $R$ splits off the eigenvalue $-\mu$, and leaves
# $F - V$, which *is* $2 \times 2$. To express "$R_0 < 1$" through positive numbers alone, write its
# two terms as $u_1/U$ and $u_2/U$, with $U = u_0 + u_1 + u_2$. A polynomial with only positive
# coefficients is positive.

# %%
u0, u1, u2 = sp.symbols("u0:3")
acute, cirrhotic = K[0, 0].subs(zeta, 0), K[0, 0].subs(beta, 0)
below = {beta: u1 / (u0 + u1 + u2) * beta / acute, zeta: u2 / (u0 + u1 + u2) * zeta / cirrhotic}
block = (F - V).subs(below).applyfunc(factor)
assert paper.identical(J1.charpoly(lam).as_expr(), (lam + mu) * (F - V).charpoly(lam).as_expr())

# %%
paper.show({"F - V": block, r"\det": factor(block.det())})
paper.statement("Theorem 1", "If $R_0 < 1$, $E_1$ is locally stable",
                positive(-block.trace(), block.det()),
                "The trace of $F - V$ is negative and its determinant positive.",
                note="So the further condition on the trace, with which the proof ends, follows "
                "from $R_0 < 1$.")
paper.statement("Abstract", "In the English abstract: $E_1$ is stable if $R_0 > 1$ too",
                positive((det_J1 / -mu).subs(R0, 1 + u)),
                "The determinant of $F - V$ is then negative, so $E_1$ is a saddle.",
                note="The sentence repeats the one before it. The Indonesian abstract does not "
                "have it.")

# %% [markdown]
# ### Theorem 2: the endemic point
#
# Here the paper switches to a point written with $R_0$, which is close to the
# true one. (The first matrix that it shows is $J(E_1)$ once more, and the list of entries after it
# labels every row as the first.) It abbreviates four entries as $p$, $q$, $r$ and $s$. By their
# places in the matrix these must be $\beta I_2/N$, $\zeta C_2/N$, $\beta S_2/N$ and $\zeta S_2/N$.

# %%
meanings = {"p": beta * I2 / N, "q": zeta * E2[C] / N, "r": beta * S2 / N, "s": zeta * S2 / N}
printed_p, printed_q = "Lambda*(R0 - 1)/(R0*k)", "zeta*Lambda*(R0 - 1)/(R0*k*h)"

paper.formula("Theorem 2", "$p$", printed_p, meanings["p"], corrected=f"beta*{printed_p}",
              note=r"It lacks a factor $\beta$.")
paper.formula("Theorem 2", "$q$", printed_q, meanings["q"], corrected=f"omega*{printed_q}",
              note=r"It lacks a factor $\omega$.")
paper.formula("Theorem 2", "$r$", "beta*Lambda/(R0*(gamma + mu))", meanings["r"])
paper.formula("Theorem 2", "$s$", "zeta*Lambda/(R0*(gamma + mu))", meanings["s"])

# %% [markdown]
# From here on we give the four letters these meanings, which is the reading most favourable to the
# paper. The true Jacobian at $E_2$ is then short. The printed one inherits the missing term of (11)
# and the missing $\omega$, and has a stray $N$ in two entries.

# %%
p, q, r, s = (paper.let(name, meaning) for name, meaning in meanings.items())
J2 = J.subs({I: p * N / beta, C: q * N / zeta}).subs({beta * S / N: r, zeta * S / N: s})
assert paper.identical(J2, J.subs(E2))

paper.show({"J(E_2)": J2})
paper.formula("Theorem 2", "The entries of $J(E_2)$",
              f"""-beta*{printed_p} - gamma - mu, -beta*Lambda/(R0*(gamma
              + mu)), 0, -zeta*Lambda/(R0*(gamma + mu));
              beta*{printed_p} + {printed_q}, beta*N*Lambda/(R0*(gamma + mu))
              - k, 0, zeta*N*Lambda/(R0*(gamma + mu));
              gamma, alpha, -mu, tau; 0, omega, 0, -h""", J2)

# %% [markdown]
# The paper multiplies out the characteristic polynomial
# $\lambda^4 + a_1\lambda^3 + a_2\lambda^2 + a_3\lambda + a_4$. Its coefficients run to fifty terms,
# so they are typed in `models/printed/pontianak_sirc.yaml`. For the long ones, the verdict shows
# only the terms by which they differ from the true ones.

# %%
long = YAML(typ="base").load(model.path.parent / "printed" / model.path.name)
printed_a = [long[f"a{n}"] for n in (1, 2, 3, 4)]
a = J2.charpoly(lam).all_coeffs()[1:]
for n in range(4):
    paper.formula("Theorem 2", f"$a_{n + 1}$", printed_a[n], a[n],
                  note="It is right for the paper's own matrix, so the only cause is the term "
                  "missing from (11)." * (n < 2))

# %% [markdown]
# Is the missing $\zeta C/N$, which is $q$, the only cause? Take it out of the first entry, as the
# paper does. Then $a_1$ and $a_2$ come out as printed. But $a_3$ is still off in its $\omega s$
# terms, and so is $a_4$, among others.

# %%
own = (J2 + sp.diag(q, 0, 0, 0)).charpoly(lam).all_coeffs()[1:]
left_over = [sp.expand(paper.read(text) - model.spell_out(term))
             for text, term in zip(printed_a, own, strict=True)]
assert [gap == 0 for gap in left_over] == [True, True, False, False]

paper.show({r"\text{printed } a_3 - \text{that of the paper's own matrix}": factor(left_over[2])})

# %% [markdown]
# The proof then restates $a_1$ three times and $a_4$ once, each in a new form, and turns two of the
# Routh–Hurwitz conditions into fractions that should exceed 1. For such a fraction to serve, its
# numerator less its denominator must be the condition itself. We type them all as printed, and test
# each as an identity. The numbers shown only illustrate the gap, at Table 3 with our assumed
# values.

# %%
restated = [("$a_1$, second form", "a1_second", a[0]),
            ("$a_1$, third form", "a1_third", a[0]),
            ("$a_1$, fourth form", "a1_fourth", a[0]),
            ("$a_4$, second form", "a4_second", a[3]),
            ("The fraction for $a_4 > 0$", "a4_fraction", a[3] / mu)]
for label, key, derived in restated:
    paper.formula("Theorem 2", label, long[key], derived, example=table3)
paper.formula("Theorem 2", "$R_0$ rearranged", "k*h*(gamma + mu)*R0/Lambda",
              Lambda * zeta * omega + beta * Lambda * h, corrected="k*h*(gamma + mu)*R0")

# %% [markdown]
# The last fraction is built from eight sums, $m_1, \dots, m_4$ and $n_1, \dots, n_4$. None of them
# contains $r$ or $s$, though the condition does. (The paper then writes the condition once as
# "$> 1$", where "$> 0$" is meant.)

# %%
for name in ("m1", "m2", "m3", "m4", "n1", "n2", "n3", "n4"):
    paper.let(name, paper.read(long[name]))
paper.statement("Theorem 2",
                "The proof of Theorem 2: its last fraction is the Routh–Hurwitz condition",
                paper.identical(paper.read(long["last_fraction"]), hurwitz(a)[2]),
                "It is not, and the paper gives no argument that the fraction exceeds 1.",
                note="The theorem is true; a proof follows.")

# %% [markdown]
# A proof needs none of that expansion. Split off $-\mu$ again, which leaves a cubic
# $\lambda^3 + c_1\lambda^2 + c_2\lambda + c_3$. Then use what is special about $E_2$: each case
# exactly replaces itself, so $r + \omega s/h = k$. Let $u_1/U$ and $u_2/U$ be the shares of the two
# routes, now with $U = u_1 + u_2$. The force of infection is $\varphi = p + q$, and it is positive
# exactly when $R_0 > 1$.

# %%
phi = paper.let("phi", tex=r"\varphi")
assert paper.identical(r + omega * s / h, k) and paper.identical(p + q, (gamma + mu) * (R0 - 1))
at_E2 = {r: k * u1 / (u1 + u2), s: k * h * u2 / ((u1 + u2) * omega), p: phi - q}
c = J2.extract([0, 1, 3], [0, 1, 3]).charpoly(lam).all_coeffs()[1:]
c = [sp.collect(sp.expand(factor(term.subs(at_E2))), phi, factor) for term in c]

# %%
paper.show({phi: (gamma + mu) * (R0 - 1), "c_1": c[0], "c_2": c[1], "c_3": c[2]})
proof = positive(*hurwitz(c))
paper.statement("Theorem 2", "If $R_0 > 1$, the endemic point is locally stable", proof,
                f"The conditions are $c_1, c_3 > 0$ and $c_1c_2 > c_3$. {proof.how}")
paper.statement("Theorem 2", "The proof's last line: stable when $R_0 > 0$",
                positive(c[2].subs(phi, (gamma + mu) * (R0 - 1)).subs(R0, 1 / (1 + u))),
                "For $R_0 < 1$, $c_3$ is negative, and so is $I_2$.", corrected=proof,
                note="Read $R_0 > 1$, as the theorem itself says.")

# %% [markdown]
# ## 3.6 Simulation (*simulasi numerik*)
#
# ### The two printed values of $R_0$
#
# $R_0$ depends on $\sigma$, $\tau$, $\delta$ and $\zeta$, and the tables give none of them. With
# $\zeta = 0$, it is largest when $\sigma = 0$, and falls towards zero as $\sigma$ grows. With
# $\zeta > 0$ it has no upper limit. So the missing rates allow *any* positive value, and the
# printed ones can be neither confirmed nor refuted. For the same reason it is no use searching for
# short decimals that fit: with four free rates, a match would show nothing.

# %%
z, printed_R0 = paper.let("z"), {"Table 2": "0.3423993061", "Table 3": "6.332562986"}
# Only sigma, written u, and z = zeta/h are unknown.
free = paper.spell_out(K[0, 0].subs(zeta, z * h)).subs(sigma, u)
allowed = {name: paper.value(free, case)
           for name, case in zip(printed_R0, (table2, table3), strict=True)}

for name, digits in printed_R0.items():
    calibrated = sp.solve(allowed[name].subs(z, 0) - sp.Rational(digits), u)[0]
    paper.unverifiable(name, "$R_0$", digits, r"The table lacks $\sigma$, $\tau$, $\delta$ and "
                       r"$\zeta$. With all four at zero, "
                       f"$R_0 = {float(allowed[name].subs({u: 0, z: 0})):.4g}$. With "
                       rf"$\zeta = 0$, $\sigma = {calibrated:.6f}$ would give the printed value, "
                       "but that is a calibration and no reproduction.")

# %%
deaths = np.geomspace(1e-4, 1, 200)
figure, both = plot.panels(1, 2, sharey=True)
for axes, (name, digits) in zip(both, printed_R0.items(), strict=True):
    for ratio in (0, 10, 100):
        axes.loglog(deaths, sp.lambdify(u, allowed[name].subs(z, ratio))(deaths),
                    label=rf"$\zeta/h = {ratio}$")
    axes.axhline(float(digits), color="black", linestyle=":", label="printed")
    axes.set(title=name, xlabel=r"$\sigma$, death rate of the infected (1/month)")
both[0].set_ylabel("$R_0$")
both[0].legend()

paper.figure("r0-range", figure, "The values of R₀ that the missing rates allow (ours). Every "
             "crossing of the dotted line would give the printed value.")

# %% [markdown]
# One thing can be said. If both runs used the same missing rates, the two printed values would be
# two linear equations for $\sigma$ and $\zeta/h$. Their solution has a negative $\zeta$. So either
# the runs differ in a rate that is not printed, or a printed value has a slip.

# %%
(shared,) = sp.solve([sp.numer(sp.together(allowed[name] - sp.Rational(digits)))
                      for name, digits in printed_R0.items()], [u, z], dict=True)
assert shared[z] < 0
say(rf"The only shared solution is $\sigma = {shared[u]:.4f}$, $\zeta/h = {shared[z]:.2f}$.")

# %% [markdown]
# ### The two figures
#
# To draw anything we must **assume** the missing rates, $N$ and the initial state. We use the round
# numbers listed at the top for both tables, and did not fit them to the paper. They put each table
# on the side of the threshold that the paper intends. The curves show how this model behaves; they
# are not the paper's curves.

# %%
fading, spreading = simulate(table2), simulate(table3)
ours = paper.value(R0, table2), paper.value(R0, table3)
assert ours[0] < 1 < ours[1]
assumed = "Assumed: σ, τ, δ, ζ, N and the initial state"

# %%
paper.figure("figure-2", plot.courses({"Table 2, with assumed values": fading}),
             f"Figure 2. The disease-free case. {assumed}, which give R₀ = {ours[0]:.3f}.")
left = {x: fading[x][np.searchsorted(fading.t, month)] / fading[x][0]
        for x, month in ((I, 25), (C, 10))}
assert all((np.diff(fading[x]) > 0).all() for x in (S, R))
assert all((np.diff(fading[x]) < 0).all() for x in (I, C))
paper.unverifiable("Figure 2", "The course of the disease-free run",
                   "$S$ and $R$ rise; $I$ nears zero by month 25, and $C$ by month 10",
                   "Five values and the initial state are missing. Our curves have the same "
                   f"directions but are much slower: {left[I]:.0%} of $I$ is left at month 25, "
                   f"and {left[C]:.0%} of $C$ at month 10. The paper's pace would need far higher "
                   "rates of leaving $I$ and $C$.")

# %%
paper.figure("figure-3", plot.courses({"Table 3, with assumed values": spreading}),
             f"Figure 3. The endemic case. {assumed}, which give R₀ = {ours[1]:.1f}.")
dip = {x: spreading.t[spreading[x].argmin()] for x in (I, C)}
assert (np.diff(spreading[S]) > 0).all() and spreading[C][1] < spreading[C][0]
assert all(0 < month < table3.t_end for month in dip.values())
paper.unverifiable("Figure 3", "The course of the endemic run",
                   "$S$ is flat to month 25, rises to 50, falls from then (printed as 5) to 75, "
                   "rises again and settles near 125; $I$, $R$ and $C$ rise from the start; in "
                   "the end transmission is reduced",
                   "The same values are missing. In ours, $S$ rises throughout these months, and "
                   f"$I$ and $C$ first fall, until months {dip[I]:.0f} and {dip[C]:.0f}. "
                   "Nothing has settled by month 125.")

# %% [markdown]
# The rise and fall that the paper describes do appear in our run, but only after the months that it
# discusses. With so low a death rate, $R$ needs centuries to reach its equilibrium.

# %%
long_run = simulate(table3, np.linspace(0, 3000, 601))
end_point = {x: paper.value(E2[x], table3) for x in X}
paper.figure("long-run", plot.courses({"Table 3, with assumed values": long_run}, limit=end_point),
             f"The endemic case over 250 years (ours), with the true endemic point. {assumed}.")
say(table(["With our assumed values", *(f"${x}_2$" for x in X)],
          [["true point", *map(float, end_point.values())],
           ["printed formulas", *(float(paper.value(stated[x], table3)) for x in X)]]))

# %% [markdown]
# ## All claims (*kesimpulan*)
#
# Many formulas differ, but most of them are steps of the two proofs. Both theorems, and so the
# paper's conclusion, are true.

# %%
paper.scoreboard()

# %% [markdown]
# ## Beyond the paper
#
# Nothing from here on is the authors' claim. It uses Table 3 **with our assumed values**, so it
# describes the model and says nothing about Pontianak.
#
# ### Which levers are strongest?
#
# The elasticity of $R_0$ is the percentage by which it changes for one per cent more of a
# parameter. Those of $\Lambda$ and $\gamma$ follow from printed values alone. The large one of
# $\sigma$ shows how much hangs on a value that the paper omits.

# %%
paper.figure("levers", plot.levers(table3), "Elasticities of R₀ at Table 3. Assumed: σ, τ, δ, ζ.")

# %% [markdown]
# ### How much vaccination is enough?
#
# $R_0$ is proportional to $1/(\gamma + \mu)$. So whatever the missing rates are, the rate of
# vaccination that brings it to 1 is $R_0(\gamma + \mu) - \mu$.

# %%
needed, now = critical_value(table3, "gamma"), table3.values
assert np.isclose(needed, float(ours[1]) * (now["gamma"] + now["mu"]) - now["mu"])
by_printed = float(printed_R0["Table 3"]) * (now["gamma"] + now["mu"]) - now["mu"]

say(rf"With our assumed values that is $\gamma = {needed:.4f}$ a month. If the printed $R_0$ is "
    f"right it is ${by_printed:.4f}$, {by_printed / now['gamma']:.0f} times the rate in Table 3.")
paper.figure("threshold", plot.threshold_map(table3, "gamma", "beta"),
             "R₀ against vaccination and contact. The infection dies out in the blue region. "
             "Assumed: σ, τ, δ, ζ.")

# %% [markdown]
# ### What if every value is off by a fifth?
#
# We draw all parameters within ±20%, which understates our uncertainty about the assumed ones. A
# Sobol index is the share of the variance in the final number of cases that is due to one
# parameter.

# %%
varied = vary_inputs(table3.replace(t_end=1500), "I")
paper.figure("uncertainty", plot.uncertainty(varied),
             f"Cases over 125 years when every parameter varies by ±20%. {assumed}.")
leading = sorted(varied.total, key=varied.total.get)[:-4:-1]
say("The final number depends most on "
    + ", ".join(f"${paper.tex(sp.Symbol(name))}$" for name in leading)
    + ". Contact sets the timing of the first wave, and hardly affects where it ends.")
assert varied.total["beta"] < 0.05

# %% [markdown]
# ### The explorer
#
# Move a slider, or type a value. Can you find missing rates that give the paper's description of
# Figure 3?

# %%
paper.explore()

# %% [markdown] tags=["run"]
# ## Your scenario
#
# This part follows the parameters cell at the top. Change it there and run the notebook again, or
# use `hepnb run pontianak_sirc --set beta=0.0005`. The scenarios include our assumed values.

# %% tags=["run"]
run = paper.your_scenario(scenario, values, initial, t_end, interventions)
