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
# # Asriyah et al. 2024: hepatitis B passed from mother to baby
#
# D. Asriyah, N. Muhtar and Arman, "Model Matematika Penyakit Hepatitis B dengan Pengaruh Transmisi
# Vertikal", Universitas Halu Oleo, accepted December 2024. Our copy does not name the journal.

# %% [markdown] tags=["summary"]
# The paper models hepatitis B that spreads by contact and from mother to baby. **Its conclusion is
# right: a small outbreak ends if each case causes fewer than one new case, and the disease stays if
# each causes more.** This needs infected people to recover or die faster than they have infected
# babies, which is true in both parameter tables.
#
# The two printed reproduction numbers do not follow from the model, but they lead to the right
# conclusion. There are also two typos, and our copy lacks one table. The authors have not reviewed
# these findings.

# %% [markdown] tags=["remove-cell"]
# > **Ringkasan.** Makalah ini memodelkan hepatitis B yang menular melalui kontak dan dari ibu ke
# > bayi. **Kesimpulannya benar: wabah kecil akan berakhir jika setiap kasus menimbulkan kurang dari
# > satu kasus baru, dan penyakit akan menetap jika setiap kasus menimbulkan lebih dari satu.**
# > Syaratnya, laju individu terinfeksi sembuh atau meninggal harus lebih besar daripada laju mereka
# > melahirkan bayi terinfeksi. Kedua tabel parameter memenuhi syarat ini.
# >
# > Kedua bilangan reproduksi yang tercantum tidak dapat diturunkan dari model, tetapi keduanya
# > mengarah pada kesimpulan yang benar. Selain itu, terdapat dua salah tulis, dan satu tabel tidak
# > ada dalam salinan kami. Temuan ini belum ditinjau oleh para penulis.
#
# The parameters cell below is used only by "Your scenario" at the end. Changing it cannot change a
# verdict.

# %% tags=["parameters"]
scenario = "endemic"  # the file in parameters/asriyah2024/ to start from
values = {}  # replaces some of its values, such as {"beta": 0.05}
initial = {}  # replaces some of its initial state
t_end = None
interventions = []  # such as [{"at": 20, "values": {"beta": 0.05}}]

# %% tags=["run"]
import numpy as np
import sympy as sp

from hepnb import compare, simulate
from hepnb.notebook import Paper, critical_value, factor, plot, positive, say, table, vary_inputs

paper = Paper("asriyah2024")
model = paper.model

# %% [markdown]
# ## What if?
#
# Hepatitis B is endemic here, which means that it stays in the population, and the sliders open
# with the recovery rate doubled from month 12. Move them, and watch the *basic reproduction number*
# $R_0$: the number of new cases that one case causes when everyone else can be infected. How much
# faster recovery, or how much less contact, brings $R_0$ below 1, so that the disease disappears?

# %%
paper.explore(sliders=["omega", "beta", "ay"])

# %% [markdown]
# ## 3 The model (*asumsi*)
#
# Of the five papers, this is a good one to read first. Most of the ideas in the other four appear
# here in their simplest form. The numbered headings follow the sections of the paper.
#
# The model divides the population into three groups, called *compartments*. People are susceptible
# ($S$, *rentan*), infected ($I$, *terinfeksi*) or recovered ($R$, *sembuh*). A susceptible person
# is one who can still be infected. The three numbers together are the *state* of the model, and
# they change with the time $t$.
#
# Each compartment has one equation. It says how many people enter the compartment in a month, minus
# how many leave it.
#
# - **Birth.** Each month, $\alpha + \mathit{ax}$ healthy babies enter $S$.
# - **Infection by contact.** This needs a susceptible person and an infected person to meet. So it
#   happens at the rate $\beta SI$, where $\beta$ is the contact rate.
# - **Infection at birth.** Each month, $\mathit{ay}\,I$ babies are born infected. This is the
#   *vertical transmission* in the title of the paper.
# - **Recovery.** Infected people recover at the rate $\omega$.
# - **Death.** Everyone dies of natural causes at the rate $\mu$. Infected people also die of
#   hepatitis, at the rate $\sigma$.

# %%
low, high = paper.scenario("disease_free"), paper.scenario("endemic")
paper.show_system(model.equations)

# %% [markdown]
# The symbols $\mathit{ax}$ and $\mathit{ay}$ look like products, but each is a single parameter
# with its own line in the paper's tables. Their units are different. The first is a number of
# babies per month. The second is a number of babies per month *for each infected person*.
#
# The paper has two tables of values, one with a low contact rate and one with a high contact rate.
# The tables give no units. We measure time in months, because the paper does so when it describes
# its figures.

# %%
paper.show_symbols({"Table 4.2": low, "Table 4.4": high})

# %% [markdown]
# We can also draw the equations. Each box is a compartment, and each arrow is a flow of people. A
# term that is subtracted in one equation and added in another is an arrow from one box to another.

# %%
paper.figure("diagram", plot.diagram(high))

# %% [markdown]
# One sum appears in many formulas below, so we give it the name $m$. It is the rate at which
# infected people recover or die, minus the rate at which they have infected babies. With this name,
# the second equation becomes shorter.

# %%
S, I, R = X = model.states
alpha, ax, ay, beta, mu, sigma, omega, m = model.symbols("alpha ax ay beta mu sigma omega m")
f = model.abbreviate(sp.Matrix(list(model.equations.values())))
paper.show(model.definitions)
paper.show_system(dict(zip(X, f, strict=True)))

# %% [markdown]
# ## 4.1 The disease-free point (*titik kesetimbangan bebas penyakit*)
#
# An *equilibrium*, or equilibrium point, is a state at which nothing changes. To find one, we set
# the right-hand sides of all three equations to zero. The second equation becomes
# $(\beta S - m)I = 0$. This has two solutions: either $I = 0$, or $\beta S = m$.
#
# We take $I = 0$ first, so nobody is infected. The first equation is then
# $\alpha + \mathit{ax} - \mu S = 0$, which gives $S$. The third is $-\mu R = 0$, which gives
# $R = 0$. The paper calls this point $E_1^*$.
#
# We check every result in the same way. We derive it ourselves, compare it with what the paper
# prints, and show a *verdict*. The verdict "reproduced" means that the two agree. The word "exact"
# beside it means that no rounding was involved. Two formulas are then equal for all values of the
# parameters, and not only for the values in the tables.

# %% [markdown] tags=["remove-cell"]
# In the code, `f` is the vector of the three right-hand sides. `paper.printed` compares our result
# with the paper's, which is typed in `models/printed/asriyah2024.yaml`.

# %%
(E1,) = sp.solve([f[0], I, f[2]], X, dict=True)
paper.printed("E1", (E1[S], E1[I], E1[R]))

# %% [markdown]
# The first coordinate is the number of births divided by the death rate. It is the size of the
# population when nobody is infected. We call it $S_1$, as the paper does.
#
# Our copy of the paper has a Latin $a$ in place of $\alpha$ in this formula. The copy confuses
# these two letters in many places, and in both directions. So we take this as a fault of the copy,
# and not of the paper.
#
# ## 4.2 The endemic point (*titik kesetimbangan endemik*)
#
# The other solution is $\beta S = m$. Here the infection stays in the population, so this
# equilibrium is called *endemic*. The paper writes it as $E_2^* = (S_2, I_2, R_2)$, and finds it
# with the program Maple.
#
# We can find it by hand in three steps. The second equation gives $S_2 = m/\beta$. With this value,
# the first equation gives $I_2 = (\alpha + \mathit{ax} - \mu S_2)/m$. Then the third gives
# $R_2 = \omega I_2/\mu$. When we write $m$ out in full, we get the paper's three formulas.

# %%
E2 = {S: sp.solve(f[1] / I, S)[0]}
E2[I] = factor(sp.solve(f[0].subs(E2), I)[0])
E2[R] = factor(sp.solve(f[2].subs(E2), R)[0])
for x in X:
    paper.printed(f"{x}2", E2[x])

# %% [markdown]
# ## The reproduction number (*bilangan reproduksi dasar*)
#
# The basic reproduction number $R_0$ is the number of new cases that one case causes when everyone
# else is susceptible. The paper uses $R_0$ but gives no formula for it, so we derive one.
#
# Suppose that a few infected people enter a population at the disease-free point. Then $S$ is still
# close to $S_1$. We put $S = S_1$ in the second equation and divide by $I$. The result is the
# *growth rate* of the infection. A prime means a derivative with respect to time, so $I' = dI/dt$.

# %%
S1 = paper.let("S1", E1[S])
growth = f[1].diff(I).subs(S, S1)
paper.show({"I'/I": growth})

# %% [markdown]
# We write this growth rate as $F - V$. Here $F$ is the rate at which one case causes new
# infections, and $V$ is the rate at which a case ends. A case lasts for $1/V$ months on average,
# and causes $F$ new cases in each month. So the reproduction number is $F/V$. In larger models $F$
# and $V$ are matrices, and this is called the *next generation method*.
#
# There are two ways to count the infected babies, and they give two different numbers.
#
# - We can count an infected baby as a new infection. Then $F = \beta S_1 + \mathit{ay}$ and
#   $V = \mu + \sigma + \omega$. We call the result $\tilde R_0$.
# - We can count the baby as a continuation of its mother's case, so that the case lasts longer.
#   Then $F = \beta S_1$ and $V = m$. We call the result $R_0$.

# %%
def reproduction_number(F):
    V = F - growth.subs(model.definitions)
    return F / V

# %%
R0_births = reproduction_number(beta * S1 + ay)
R0_contact = model.abbreviate(reproduction_number(beta * S1))
R0 = paper.let("R0", R0_contact)
paper.show({r"\tilde R_0": R0_births, R0: R0_contact})

# %% [markdown]
# Each of the two numbers is greater than 1 exactly when $F > V$, that is, when the growth rate
# $F - V$ is positive. The growth rate is the same for both. So the two numbers always agree on
# whether the infection spreads. We say that 1 is the *threshold*.
#
# This argument needs $V > 0$. For $R_0$, that is the condition $m > 0$, which both tables meet. If
# $m$ were negative, infected births alone would make the infection grow. Here is an example.

# %%
fertile = high.replace(values={"ay": 0.12})
its_m, its_R0, its_growth = paper.value([m, R0, growth], fertile)
paper.confirm(rf"If we change Table 4.4 to $\mathit{{ay}} = 0.12$, then $m = {its_m:.2f}$. The "
              f"formula gives $R_0 = {its_R0:.1f}$. This negative number has no meaning, and in "
              "fact the infection grows.",
              [its_R0 < 0, its_growth > 0, paper.value(m, low) > 0, paper.value(m, high) > 0])

# %% [markdown]
# From here on we use $R_0$, and we assume that $m > 0$. The formula for $R_0$ can be rearranged to
# $\beta = mR_0/S_1$. When we substitute this for $\beta$, the endemic point becomes much easier to
# read. The factor $R_0 - 1$ shows that the number of cases $I_2$ is positive exactly when
# $R_0 > 1$.

# %%
by_R0 = {beta: R0 * m / E1[S]}
E2_short = {x: factor(E2[x].subs(by_R0)) for x in X}
paper.show(S2=E2_short[S], I2=E2_short[I], R2=E2_short[R])

# %% [markdown]
# ## Stability (*sifat kestabilan*)
#
# An equilibrium is *locally stable* if every solution that starts close to it stays close, and
# returns to it. Textbooks call this locally asymptotically stable, and the paper simply says
# stable.
#
# Close to an equilibrium, the model is almost linear. The matrix of this linear model is the
# *Jacobian* $J$. Each row of $J$ belongs to one equation, and holds the derivatives of its
# right-hand side with respect to $S$, $I$ and $R$.
#
# A small distance from the equilibrium grows or shrinks like $e^{\lambda t}$, where $\lambda$ is an
# eigenvalue of $J$ at that point. So the point is locally stable if every eigenvalue has a negative
# real part. If some real parts are negative and others positive, the point is a *saddle*. A saddle
# is unstable: some solutions that start close to it move away.
#
# Here is the Jacobian, first at any state and then at the disease-free point.

# %%
J = f.jacobian(X)
J1 = J.subs(E1 | {S: S1})
paper.show({"J": J, "J(E_1^*)": J1})

# %% [markdown]
# The eigenvalues are the roots of the *characteristic polynomial* of the matrix. For $J(E_1^*)$
# they are easy to find. In the first column and in the third, only the entry on the diagonal is not
# zero. So each of these columns gives the eigenvalue $-\mu$.
#
# The remaining eigenvalue is the middle entry, $\beta S_1 - m$, which is the growth rate from the
# last section. Since $\beta S_1 = mR_0$, it equals $m(R_0 - 1)$. So it is negative if $R_0 < 1$,
# and positive if $R_0 > 1$.

# %%
lam = sp.Symbol("lambda")
expected = (lam + mu) ** 2 * (lam - m * (R0 - 1))
paper.printed("stability of E1", paper.identical(J1.charpoly(lam).as_expr(), expected))

# %% [markdown]
# At the endemic point $E_2^*$, the third column again gives the eigenvalue $-\mu$. The other two
# eigenvalues belong to the $2 \times 2$ block at the top left of $J$, which we call $B$. At this
# point $\beta S_2 = m$ and $\beta I_2 = \mu(R_0 - 1)$, and we substitute both.
#
# The *trace* $\operatorname{tr} B$ is the sum of the diagonal entries, and it equals the sum of the
# two eigenvalues. The *determinant* $\det B$ equals their product. So both eigenvalues have
# negative real parts exactly when the trace is negative and the determinant is positive.

# %%
block = J[:2, :2].subs(E2).subs(by_R0).applyfunc(factor)
trace, determinant = block.trace(), factor(block.det())
paper.show({"B": block, r"\operatorname{tr} B": trace, r"\det B": determinant})

# %% [markdown]
# If $m > 0$ and $R_0 > 1$, the trace is negative and the determinant is positive. So the endemic
# point is locally stable.
#
# The computer can prove these signs too. We write the two conditions as $R_0 = 1 + k_1$ and
# $m = k_2$, where $k_1$ and $k_2$ are any positive numbers. Then the trace is $-\mu(1 + k_1)$ and
# the determinant is $\mu k_1 k_2$. A formula that only adds, multiplies and divides positive
# numbers is always positive.

# %%
k1, k2 = sp.symbols("k1 k2")
conditions = {R0: 1 + k1, m: k2}
signs = [formula.subs(conditions) for formula in (-trace, determinant, *E2_short.values())]
paper.printed("stability of E2", positive(*signs))

# %% [markdown]
# ## Simulation of the disease-free case (*simulasi numerik*)
#
# ### Table 4.3: a low contact rate
#
# Now we check the paper's numbers. A printed number counts as reproduced if our number gives the
# same digits when it is rounded or cut off at the same place. Otherwise the verdict is "differs".
#
# Table 4.3 gives the results for the parameters of Table 4.2. The equilibrium and its three
# eigenvalues, $\lambda_1$, $\lambda_2$ and $\lambda_3$, agree with ours. The value of $R_0$ does
# not, and we look at it more closely below.

# %%
paper.printed("Table 4.3")

# %% [markdown]
# The paper solves the equations numerically with the fourth-order Runge–Kutta method, and so do we.
# [Muniroh's notebook](muniroh2022.ipynb) explains that method step by step. We call one numerical
# solution a *run*.
#
# The paper gives no step size and no final time, so we chose them. With the high contact rate, the
# state changes very quickly in the first days, so the step must be small. We check each run against
# a different solver, which chooses its own step sizes.

# %%
times = np.union1d(np.linspace(0, 1, 201), np.linspace(1, 150, 597))

def solved(case):
    run = simulate(case, times, rk4_step=0.01)
    assert abs(run.y - simulate(case, times).y).max() < 1e-4 * run.y.max()
    return run

# %% [markdown]
# The paper's text calls its figures 4.2, 4.4, 4.6 and 4.7, but their captions say 4.1 to 4.4. We
# use the numbers in the captions. To test where a run ends, we continue it for ten times as long as
# our figure shows.

# %%
first, free_point = solved(low), {x: float(paper.value(E1[x], low)) for x in X}
paper.figure("figure-4.1", plot.courses({"Table 4.2": first}, limit=free_point))
paper.printed("Figure 4.1", ([first], free_point))

# %% [markdown]
# The paper says that all three groups decrease to their equilibrium. $S$ and $R$ decrease from the
# start. But $I$ first increases a little, although $R_0 < 1$. Exercise 1 asks why.
#
# We read the paper's sentence as a description of the general shape of the curve. So we accept it
# if three things are true. Any increase ends within the first tenth of the run. After that, the
# curve only decreases. And it goes at least 99% of the way from its peak to the equilibrium.

# %%
def declines(curve, level):
    top = curve.argmax()
    return [times[top] < times[-1] / 10, np.diff(curve[top:]).max() < 0,
            abs(curve[-1] - level) < (curve[top] - level) / 100]

# %%
def peak(run, x):
    size, month = run[x].max(), times[run[x].argmax()]
    return f"${x}$ reaches its largest value, {size:.3g}, at $t = {month:.2g}$."

# %%
paper.printed("Figure 4.1, S and R", [np.diff(first[x]).max() < 0 for x in (S, R)])
paper.printed("Figure 4.1, I", declines(first[I], free_point[I]),
              found=f"It declines after a short increase. {peak(first, I)}")

# %% [markdown]
# ### Table 4.5: a high contact rate (*kasus* $\beta = 0.85$)
#
# Table 4.5 gives the results for the parameters of Table 4.4. The contact rate $\beta$ is now much
# higher, and one eigenvalue at the disease-free point becomes positive. Again the printed
# eigenvalues agree with ours, and the printed $R_0$ does not.

# %%
paper.printed("Table 4.5")
roots1 = paper.value(J1, high).eigenvals()
paper.printed("Table 4.5, saddle", [min(roots1) < 0, max(roots1) > 0])

# %% [markdown]
# Table 4.4 also has a lower death rate $\mu$. This changes $S_1$, but Table 4.5 repeats the old
# value from Table 4.3. The printed $\lambda_3$ depends on the new $S_1$, and it is right. So this
# typo affects no other result. The verdict for such a typo is "corrected".

# %%
paper.printed("Table 4.5, S1", [paper.value(S1, high)], corrected=[paper.value(S1, low)])

# %% [markdown]
# ### A closer look at the printed $R_0$
#
# Could a typo in the parameter tables explain the two printed values of $R_0$? That is unlikely,
# because the same tables give the printed eigenvalues correctly. The other reproduction number,
# $\tilde R_0$, does not give the printed values either.
#
# We did notice that both printed values equal $(\alpha + \beta\,\mathit{ax})/\mu$, to the last
# digit. We cannot know whether the authors used this expression. The table compares all four
# numbers.

# %%
other = (alpha + beta * ax) / mu
rows = []
for name, case in {"Table 4.3": low, "Table 4.5": high}.items():
    printed = paper.quoted(name)["$R_0$"]
    assert f"{paper.value(other, case):.3f}" == printed
    ours = [float(number) for number in paper.value([R0, R0_births, other], case)]
    assert all((number < 1) == (float(printed) < 1) for number in ours)
    rows.append([name, printed, *ours])
say(table(["", "Printed", "$R_0$", r"$\tilde R_0$", f"${paper.tex(other)}$"], rows))

# %% [markdown]
# In the first row all four numbers are below 1, and in the second row all four are above 1. This is
# why the paper's conclusion is still right.
#
# For other parameter values, the expression in the last column can give the wrong answer. It does
# not contain the recovery rate $\omega$, so it ignores how long people stay infected. Here is an
# example.

# %%
quick = high.replace(values={"omega": 1})
paper.confirm(r"If we change Table 4.4 to $\omega = 1$, the expression is still "
              f"{paper.value(other, quick):.3f}, which is above 1. But "
              f"$R_0 = {paper.value(R0, quick):.3f}$, and the infection dies out.",
              [paper.value(other, quick) > 1, paper.value(growth, quick) < 0])

# %% [markdown]
# ### The solution moves away from the saddle
#
# The paper shows the next run in its section on the disease-free point. But that point is now a
# saddle, and the solution does not go to it. Nearly everyone is infected within days, and then the
# population slowly becomes smaller. The run ends at the endemic point $E_2^*$, where about one
# person is infected.
#
# The peak is about fifty cases, and on an ordinary scale one case would look like zero. So we draw
# the whole run on a logarithmic scale, on which each labelled step multiplies the number by ten.

# %%
end_point = {x: float(paper.value(E2[x], high)) for x in X}

def early_and_late(run):
    figure, (early, late) = plot.panels(1, 2, width_ratios=[2, 3])
    plot.together(run, early)
    plot.together(run, late)
    for curve, x in zip(list(late.lines), X, strict=True):
        late.axhline(end_point[x], color=curve.get_color(), linestyle=":", linewidth=1)
    early.set(xlim=(0, 0.5), title="The first half month")
    late.set(xlim=(-3, times[-1]), yscale="log", title="The whole run", ylabel="")
    late.yaxis.set_major_formatter("{x:g}")
    late.legend(loc="upper right")
    return figure

# %%
second = solved(paper.scenario("saddle"))
paper.figure("figure-4.2", early_and_late(second))

# %% [markdown]
# The paper describes each of the three curves in words. Our run agrees with each description.

# %%
def rises_then_falls(curve):
    return curve[0] < np.interp(1, times, curve) > curve[-1]

# %%
paper.printed("Figure 4.2, S", second[S][1:].max() < second[S][0],
              found=f"It falls quickly to {second[S].min():.4f}, and then rises slowly to its "
              f"equilibrium value, $S_2 = {end_point[S]:.3f}$.")
for x in (I, R):
    paper.printed(f"Figure 4.2, {x}", rises_then_falls(second[x]), found=peak(second, x))
paper.printed("Figure 4.2", ([second], end_point))

# %% [markdown]
# ## 4.3 Simulation of the endemic case
#
# The paper says that this case has the values of Table 4.4 "except $\beta$", but it then gives the
# same $\beta$ as that table. So only the initial state is new. The printed endemic point agrees
# with ours in all ten digits.

# %%
paper.printed("§4.3")

# %% [markdown]
# The paper gives the eigenvalues at this point in Table 4.6, which is missing from our copy. So the
# verdict is "unverifiable". If you have the whole paper, you can compare its table with our values.

# %%
roots2 = sorted(paper.value(J.subs(E2), high).eigenvals(), reverse=True)
listed = ", ".join(f"${float(root):.4f}$" for root in roots2)
paper.printed("Table 4.6", found=f"Ours are {listed}.")

# %% [markdown]
# The new initial state has more people, so the outbreak is larger than before. The run still ends
# at the same endemic point.

# %%
third = solved(high)
paper.figure("figure-4.3", early_and_late(third))

# %% [markdown]
# The paper's description of these curves also agrees with our run. It mentions only the decrease of
# $I$. Before that, $I$ increases, but only for a few days.

# %%
paper.printed("Figure 4.3, S and R", [third[S][1] < third[S][0], rises_then_falls(third[R])],
              found=peak(third, R))
paper.printed("Figure 4.3, I", declines(third[I], end_point[I]),
              found=f"It declines after a short increase. {peak(third, I)}")

# %% [markdown]
# The paper's last figure shows the same run in three dimensions, with one axis for each of $S$, $I$
# and $R$. The path of the state in this space is called an *orbit*. The straight part at the start
# is the outbreak, which takes less than a month. The long curved part is the slow decline.

# %%
figure, space = plot.panels(height=4.4, subplot_kw={"projection": "3d"})
space.plot(*third.y, label="the solution")
space.plot(*third.y[:, 0], "ks", label="its start")
space.plot(*end_point.values(), "ro", markerfacecolor="none", markersize=12, label="$E_2^*$")
space.set(xlabel="$S$, susceptible", ylabel="$I$, infected", zlabel="$R$, recovered")
space.view_init(22, -50)
space.set_box_aspect(None, zoom=0.92)
figure.legend(loc="center left")
paper.figure("figure-4.4", figure)
paper.printed("Figure 4.4", ([third], end_point))

# %% [markdown]
# ## 5.1 The conclusion (*kesimpulan*)
#
# The paper's conclusion repeats the model, both equilibria and their stability. We have checked
# these above, but one term of the model is now different. Infection at birth is written as
# $p\alpha I$, in place of $\mathit{ay}\,I$. The symbol $p$ appears nowhere else in the paper.
#
# The two versions are the same model if $\mathit{ay} = p\alpha$, that is, if $\mathit{ay}$ is a
# fraction $p$ of the birth rate. All the paper's results use $\mathit{ay}$. In the comparison
# below, each row is the right-hand side of one equation, and a box marks the difference.

# %%
paper.let("p")
paper.printed("model, restated", f)
paper.printed("E1, restated", (E1[S], E1[I], E1[R]))

# %% [markdown]
# ## All claims
#
# A *claim* is one result that the paper prints, and a *finding* is a reason why some claims were
# not reproduced. None of the findings changes the paper's conclusion.

# %%
paper.scoreboard()

# %% [markdown]
# ## Beyond the paper
#
# The rest of this page is our own work, and the authors do not claim any of it. We use the values
# of Table 4.4. The paper gives no source for them, so our results describe the model and are not a
# forecast.
#
# ### How many infections could we avoid?
#
# Suppose that the population is at the endemic point. From month 12, a health service can follow
# one of three plans.
#
# - **Double treatment.** The recovery rate $\omega$ is doubled.
# - **Yearly campaign.** Every 12 months, 30% of the susceptible people are immunised, and move to
#   $R$.
# - **Halve contact.** The contact rate $\beta$ is halved.
#
# How many infections does each plan avoid by month 120? In the figure and the table, "as now" is
# the run without any plan. The row "averted" gives the infections that a plan avoids.

# %% tags=["show-code"]
now = high.replace(initial="endemic", t_end=120)
plans = {"double treatment": {"at": 12, "values": {"omega": "2*omega"}},
         "yearly campaign": {"at": 12, "every": 12, "states": {"S": "0.7*S", "R": "R + 0.3*S"}},
         "halve contact": {"at": 12, "values": {"beta": "beta/2"}}}

# %%
futures = {name: now.replace(interventions=[plan]) for name, plan in plans.items()}
outcomes = compare({"as now": now} | futures)
outcomes

# %%
share = {name: outcomes[name]["averted"] / outcomes["as now"]["infections"] for name in plans}
treating, campaign, distancing = share.values()
paper.confirm(f"**Each plan avoids only a few infections.** Treatment avoids {treating:.1%} of "
              f"them, the campaign avoids {campaign:.1%}, and halving contact avoids "
              f"{distancing:.1%}.", [0 < part < 0.1 for part in share.values()])

# %% [markdown]
# The endemic point explains why. There, a susceptible person is infected at the rate
# $\beta I_2 = \mu(R_0 - 1)$, and dies at the rate $\mu$. So the fraction of healthy babies who are
# infected at some time in their lives is
#
# $$\frac{\beta I_2}{\beta I_2 + \mu} = 1 - \frac{1}{R_0}.$$
#
# When $R_0$ is far above 1, this fraction is close to 1. If we halve $R_0$, most people are still
# infected, but later in life.
#
# Treatment makes each illness shorter, so fewer people are infected at any one time, as the curve
# of $I$ shows. There are then fewer infected mothers. Most of the infections that treatment avoids
# are infections at birth.

# %%
before, after = (outcomes[name]["infections_by"] for name in ("as now", "double treatment"))
babies, others = (before[route] - after[route] for route in ("at birth", "by contact"))
paper.confirm(f"Treatment avoids {babies:.2f} infections at birth, and {others:.2f} by contact.",
              babies > others)

# %% [markdown]
# ### How much does infection at birth matter?
#
# Infection at birth is the subject of the paper. To measure its effect, we remove it by setting
# $\mathit{ay} = 0$. The effect on the reproduction number depends on which of our two definitions
# we use. The effect on the number of cases $I_2$ does not depend on a definition, so it is the
# better answer.

# %%
without = high.replace(values={"ay": 0})
rows = []
for name, formula in {"$R_0$": R0, r"$\tilde R_0$": R0_births, "Cases, $I_2$": E2[I]}.items():
    before, after = float(paper.value(formula, high)), float(paper.value(formula, without))
    rows.append([name, f"{before:.3f}", f"{after:.3f}", f"{1 - after / before:.0%}"])
say(table(["", "Table 4.4", "No infection at birth", "Falls by"], rows))

# %% [markdown]
# ### What would end the infection?
#
# To end the infection, we must bring $R_0$ below 1. Which parameters change $R_0$ most? The
# *elasticity* of $R_0$ to a parameter is the percentage by which $R_0$ changes when that parameter
# increases by 1%. For example, an elasticity of $-2$ means that $R_0$ decreases by about 2%. An
# elasticity has no unit, so we can compare parameters that have different units.

# %%
paper.figure("levers", plot.elasticities(high))

# %% [markdown]
# A health service cannot choose the birth rate or the natural death rate, and the model has no
# vaccination. It can reduce the contact rate $\beta$, or increase the recovery rate $\omega$ by
# treatment. The next figure shows $R_0$ for each pair of these two values. Either parameter would
# have to change a lot.

# %%
paper.figure("threshold", plot.threshold_map(high, "omega", "beta"))
say(rf"To reach $R_0 = 1$, the contact rate $\beta$ must fall from {high.values['beta']} to "
    rf"{critical_value(high, 'beta'):.3g}. Or else the recovery rate $\omega$ must rise from "
    f"{high.values['omega']} to {critical_value(high, 'omega'):.3g}.")

# %% [markdown]
# ### What if every value is uncertain by 20%?
#
# Parameter values are never known exactly. So we make many runs from the endemic point of Table
# 4.4. In each run, all seven parameters take random values within 20% of those in the table. We do
# not let $\beta$ exceed 1.
#
# The left panel shows the number of cases. The solid line is the run with the unchanged values. The
# narrow band holds the middle 50% of the runs, and the wide band holds the middle 90%.
#
# The right panel shows which parameters cause the differences between the runs. A *Sobol index* is
# the fraction of the variance of the final number of cases that is due to one parameter. "Alone"
# counts only the effect of that parameter by itself. "In all" also counts the effects that it has
# together with other parameters. The indices are estimated from a random sample, and the lines show
# their 95% confidence intervals.

# %%
varied = vary_inputs(high.replace(initial=end_point), "I", samples=1024)
paper.figure("uncertainty", plot.uncertainty(varied))
paper.confirm(r"The natural death rate $\mu$ matters most. The contact rate $\beta$ explains less "
              "than 1% of the variance. It has a strong effect on $R_0$, but when $R_0$ is far "
              "above 1 it has little effect on the number of cases.",
              [max(varied.total, key=varied.total.get) == "mu", varied.total["beta"] < 0.01])

# %% [markdown]
# ### The Lyapunov method
#
# Eigenvalues tell us only about solutions that start close to an equilibrium. But the paper's runs
# start far from both equilibria. An equilibrium is *globally stable* in a region if it is stable,
# and every solution that starts in that region goes to it. No number of runs can prove this,
# because we cannot try every start. The Lyapunov method can prove it, without solving the
# equations.
#
# **The idea.** We look for a function $L$ of the state that measures how far the state is from the
# equilibrium. It must be zero at the equilibrium and positive elsewhere. If $L$ never increases
# along any solution, it is called a *Lyapunov function*. A solution can then never reach a state
# where $L$ is larger than it was at the start.
#
# **The function $h$.** In epidemic models, $L$ is often a sum with one term for each compartment.
# Let $x$ be the size of a compartment, and let $x^*$ be its size at the equilibrium. If $x^* = 0$,
# the term is simply $x$. If $x^* > 0$, the term is
#
# $$h(x) = x - x^* - x^* \ln\frac{x}{x^*}.$$
#
# Each term may be multiplied by a positive constant, called its *weight*. A compartment that does
# not affect the others can be left out of $L$, and studied afterwards.
#
# The derivative of $h$ is $1 - x^*/x$. This is negative for $x < x^*$ and positive for $x > x^*$.
# So $h$ has its smallest value at $x^*$, where it is zero. Also, $h$ tends to infinity when $x$
# tends to zero or to infinity. So if $L$ never increases, $x$ can neither approach zero nor grow
# without limit.
#
# **The derivative along solutions.** As the state changes with time, so does $L$. The chain rule
# gives its derivative with respect to time. For our three compartments it is
#
# $$L' = \frac{\partial L}{\partial S} S' + \frac{\partial L}{\partial I} I' +
# \frac{\partial L}{\partial R} R'.$$
#
# We replace $S'$, $I'$ and $R'$ by the right-hand sides of the model. Then $L'$ is a formula in the
# state and the parameters, and we do not need to know the solution. The main task is to write this
# formula in a form which shows that $L' \le 0$.

# %% tags=["show-code"]
def h(x, x_star):
    return x - x_star - x_star * sp.log(x / x_star)

def derivative_along_solutions(L):
    return sum(L.diff(x) * rate for x, rate in zip(X, f, strict=True))

# %% [markdown]
# **LaSalle's principle.** Often $L'$ is zero not only at the equilibrium, but at other states too.
# LaSalle's invariance principle deals with this. It says that a bounded solution approaches the set
# of those solutions on which $L' = 0$ *at all times*. So we assume that $L'$ stays zero, and see
# what the equations then require. If only the equilibrium is possible, the solution goes to the
# equilibrium.
#
# **Two more tests.** The computer checks each formula for $L'$ exactly. But the argument about its
# sign is written in words, and it could contain a mistake. So we also calculate $L'$ at thousands
# of random states, with random parameters, and check that it is never positive. This is not a
# proof, but one positive value would show that the proof is wrong.
#
# A test is useful only if it can fail. So we also give the same test a function that is wrong on
# purpose, such as one with a wrong weight. The test should find a state at which this function
# increases.
#
# ### Global stability in this model
#
# We now use the method to prove the following theorem. The proof is ours, and nobody has reviewed
# it.
#
# > **Theorem.** Suppose that all parameters are positive, that $m > 0$, and that no compartment is
# > negative at the start. If $R_0 \le 1$, the solution goes to $E_1^*$. If $R_0 > 1$ and
# > $I(0) > 0$, it goes to $E_2^*$.
#
# The proof has four steps. Step 1 shows that the logarithms in $h$ are defined. Steps 2 and 3 find
# the limits of $S$ and $I$, first for $R_0 \le 1$ and then for $R_0 > 1$. These steps can ignore
# $R$, because it does not appear in the equations for $S$ and $I$. Step 4 finds the limit of $R$.
#
# **Step 1: the signs of $S$ and $I$.** If $S = 0$, then $S' = \alpha + \mathit{ax}$, which is
# positive. So $S$ is positive at every time after the start, even if $S(0) = 0$. The derivative
# $I'$ is a multiple of $I$. So a positive $I$ stays positive, and $I = 0$ stays zero. We can
# therefore begin the argument just after the start, when the logarithms below are finite.

# %% [markdown]
# **Step 2: the case $R_0 \le 1$.** We take $L = h(S) + I$, where $h$ has $x^* = S_1$. Since
# $\alpha + \mathit{ax} = \mu S_1$, the first equation is $S' = \mu(S_1 - S) - \beta SI$. The chain
# rule gives
#
# $$L' = \left(1 - \frac{S_1}{S}\right) S' + (\beta S - m) I.$$
#
# When we multiply this out, the two terms with $\beta SI$ cancel. We then substitute
# $\beta S_1 = mR_0$, and get the following.

# %%
L1 = h(S, S1) + I
derivative1 = derivative_along_solutions(L1)
simplified1 = -mu * (S - S1) ** 2 / S + m * (R0 - 1) * I
paper.confirm(f"$$L' = {paper.tex(simplified1)}$$", paper.identical(derivative1, simplified1))

# %% [markdown]
# Since $R_0 \le 1$, neither term is positive. So $L$ never increases, and therefore $S$ and $I$ are
# bounded. Now we use LaSalle's principle. If $L'$ stays zero, then $S$ stays equal to $S_1$, so
# $S' = 0$. The first equation then says that $\beta S_1 I = 0$, so $I = 0$. Therefore $S$ goes to
# $S_1$, and $I$ goes to zero.
#
# **Step 3: the case $R_0 > 1$.** We take $L = h(S) + h(I)$, with $x^* = S_2$ in the first term and
# $x^* = I_2$ in the second. Since $m = \beta S_2$, the second equation is $I' = \beta(S - S_2)I$.
# The chain rule gives
#
# $$L' = \left(1 - \frac{S_2}{S}\right) S' + \beta (S - S_2)(I - I_2).$$
#
# When we multiply this out, all the terms with $I$ cancel. At the equilibrium, the first equation
# says that $\mu + \beta I_2 = (\alpha + \mathit{ax})/S_2$. We substitute this, and only one term
# remains.

# %%
S2, I2 = paper.let("S2", E2[S]), paper.let("I2", E2[I])
L2 = h(S, S2) + h(I, I2)
derivative2 = derivative_along_solutions(L2)
simplified2 = -(alpha + ax) * (S - S2) ** 2 / (S * S2)
paper.confirm(f"$$L' = {paper.tex(simplified2)}$$", paper.identical(derivative2, simplified2))

# %% [markdown]
# Again $L$ never increases, so $S$ and $I$ are bounded and do not approach zero. Here $L' = 0$ on
# the whole line $S = S_2$, so we need LaSalle's principle. A solution that stays on this line has
# $S' = 0$, and the first equation then gives $I = I_2$. Therefore $S$ goes to $S_2$, and $I$ goes
# to $I_2$.
#
# **Step 4: the recovered.** The equation $R' = \omega I - \mu R$ is linear in $R$. In both cases
# $I$ has a limit, so $R$ goes to $\omega/\mu$ times that limit. This is the value of $R$ at the
# equilibrium, and the proof is complete. ∎
#
# The second case needs $I(0) > 0$. If nobody is infected at the start, nobody is ever infected, and
# the solution goes to $E_1^*$.
#
# The figure shows the function $L$ of step 3, with the values of Table 4.4. On each grey curve $L$
# is constant, and it is smaller on the inner curves. The two solutions cross these curves only from
# the outside to the inside.

# %%
height = sp.lambdify([S, I], paper.value(L2, high))
grid = np.meshgrid(np.geomspace(0.01, 1, 80), np.geomspace(0.05, 5, 80))
figure, plane = plot.panels(height=3.4)
plane.contour(*grid, height(*grid), [0.02, 0.1, 0.3, 0.6, 1, 1.5], colors="0.75", linewidths=0.8)
for start in ({S: 0.6, I: 0.1}, {S: 0.5, I: 3}):
    path = simulate(high.replace(initial=start), times)
    plane.plot(path[S], path[I], marker="s", markevery=[0])
plane.plot(end_point[S], end_point[I], "ko")
plane.set(xscale="log", yscale="log", xlabel="$S$, susceptible", ylabel="$I$, infected")
paper.figure("bowl", figure)

# %% [markdown]
# Now we make the two tests that are described above. First we calculate both derivatives at
# thousands of random states. Each state has its own random parameters, which meet the conditions of
# the theorem.

# %%
below, above = (m > 0) & (R0 < 1), (m > 0) & (R0 > 1)
paper.confirm("For both Lyapunov functions, $L' < 0$ at every sampled state.",
              [paper.sample(derivative1, below).max() < 0,
               paper.sample(derivative2, above).max() < 0])

# %% [markdown]
# Then we try two wrong functions for the case $R_0 > 1$. One is the function of step 2, which is
# meant for $R_0 \le 1$. The other is $h(S) + 2h(I)$, which is the function of step 3 with a wrong
# weight.

# %%
wrong = [derivative1, derivative_along_solutions(L2 + h(I, I2))]
paper.confirm("The test rejects both wrong functions: each increases at some sampled state.",
              [paper.sample(derivative, above).max() > 0 for derivative in wrong])

# %% [markdown]
# ## Exercises
#
# **1.** In Figure 4.1, $I$ increases at first, although $R_0 < 1$. Why is this not a contradiction?
# Find the number of susceptible people below which $I$ stops increasing, and compare it with the
# run.

# %% [markdown] tags=["solution"]
# The second equation is $I' = (\beta S - m)I$. So $I$ increases when $\beta S - m > 0$, that is,
# when
#
# $$S > \frac{m}{\beta}.$$
#
# The condition $R_0 < 1$ says that $S_1 < m/\beta$. So it tells us that $I$ decreases when $S$ is
# close to $S_1$. It does not tell us what happens when $S$ is much larger.

# %% tags=["solution"]
turning = float(paper.value(sp.solve(f[1] / I, S)[0], low))
at_peak = first[S][first[I].argmax()]
paper.confirm(rf"With Table 4.2, $S_1 = {free_point[S]:.2f}$ and $m/\beta = {turning:.1f}$. The "
              f"run starts with $S = {first[S][0]:.0f}$, so $I$ increases at first. In the run, "
              f"$I$ is largest when $S$ is about {at_peak:.0f}, as we predicted.",
              [first[S][0] > turning, abs(at_peak / turning - 1) < 0.02])

# %% [markdown]
# **2.** Add vaccination to the model: a fraction $c$ of the healthy babies enters $R$ in place of
# $S$. With Table 4.4, how large must $c$ be to end the infection?

# %% [markdown] tags=["solution"]
# The number of babies who enter $S$ each month is now $(1 - c)(\alpha + \mathit{ax})$. So at the
# disease-free point, the number of susceptible people is $(1 - c)S_1$. The equation for $I$ does
# not change, so the new reproduction number is
#
# $$\frac{\beta (1 - c) S_1}{m} = (1 - c) R_0.$$
#
# This is below 1 when $1 - c < 1/R_0$, that is, when $c > 1 - 1/R_0$.

# %% tags=["solution"]
c = sp.Symbol("c")
vaccinated = {alpha: (1 - c) * alpha, ax: (1 - c) * ax}
(needed,) = sp.solve(paper.spell_out(R0).subs(vaccinated) - 1, c)
paper.confirm(f"With Table 4.4, $R_0 = {paper.value(R0, high):.2f}$. So $c$ must be greater than "
              f"$1 - 1/R_0 = {paper.value(needed, high):.3f}$.",
              paper.identical(needed, 1 - 1 / R0))

# %% [markdown]
# **3.** The elasticity of $R_0$ to a parameter $x$ is
# $\frac{x}{R_0}\frac{\partial R_0}{\partial x}$. Find it by hand for $\mathit{ay}$. The elasticity
# to the contact rate is 1. When is the elasticity to $\mathit{ay}$ greater than that?

# %% [markdown] tags=["solution"]
# In $R_0 = \beta S_1/m$, only $m$ depends on $\mathit{ay}$. Since
# $m = \mu + \sigma + \omega - \mathit{ay}$, its derivative with respect to $\mathit{ay}$ is $-1$.
# The chain rule gives
#
# $$\frac{\partial R_0}{\partial \mathit{ay}} = \frac{\beta S_1}{m^2} = \frac{R_0}{m}.$$
#
# We multiply by $\mathit{ay}/R_0$, and find that the elasticity is $\mathit{ay}/m$. It is greater
# than 1 when $\mathit{ay} > m$. With $m$ written out, this condition is
# $\mathit{ay} > (\mu + \sigma + \omega)/2$.

# %% tags=["solution"]
elasticity = ay / R0 * paper.spell_out(R0).diff(ay)
paper.confirm("With Table 4.4, the elasticity is "
              rf"$\mathit{{ay}}/m = {paper.value(elasticity, high):.2f}$, which is less than 1.",
              [paper.identical(elasticity, ay / m), paper.value(elasticity, high) < 1])

# %% [markdown]
# **4.** With Table 4.4 the eigenvalues at $E_2^*$ are real, so the solution does not oscillate as
# it approaches that point. The eigenvalues of the block $B$ are complex when
# $(\operatorname{tr} B)^2 < 4\det B$. Change $\beta$, and keep the other values. For which values
# of $R_0$ does the solution oscillate?

# %% [markdown] tags=["solution"]
# In the section on stability we found $\operatorname{tr} B = -\mu R_0$ and
# $\det B = \mu m(R_0 - 1)$. So the condition is $\mu^2 R_0^2 < 4\mu m(R_0 - 1)$. We divide by
# $\mu$, and move all terms to the left:
#
# $$\mu R_0^2 - 4mR_0 + 4m < 0.$$
#
# Changing $\beta$ changes $R_0$, but not $\mu$ or $m$. So the left side is a quadratic in $R_0$,
# and it is negative between its two roots,
#
# $$R_0 = \frac{2}{\mu}\left(m \pm \sqrt{m(m - \mu)}\right).$$

# %% tags=["solution"]
least, most = (2 * (m + sign * sp.sqrt(m * (m - mu))) / mu for sign in (-1, 1))
discriminant = trace**2 - 4 * determinant
assert all(sp.expand(discriminant.subs(R0, root)) == 0 for root in (least, most))
its_m, least, most = map(float, paper.value([m, least, most], high))
wavy = high.replace(values={"beta": 0.14})
paper.confirm(rf"Table 4.4 has $\mu = {high.values['mu']}$ and $m = {its_m}$. So the solution "
              f"oscillates for $R_0$ between {least:.2f} and {most:.2f}. For example, "
              rf"$\beta = 0.14$ gives $R_0 = {paper.value(R0, wavy)}$ and two complex eigenvalues.",
              [not root.is_real for root in paper.value(block, wavy).eigenvals()])

# %% [markdown] tags=["run", "remove-cell"]
# ## Your scenario
#
# This section uses the parameters cell at the top. Change the values there and run the notebook
# again, or use the command `hepnb run asriyah2024 --set beta=0.05`.

# %% tags=["run", "remove-cell"]
run = paper.your_scenario(scenario, values, initial, t_end, interventions)
