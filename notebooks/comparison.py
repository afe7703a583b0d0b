# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # The five models side by side
#
# The papers describe the spread of hepatitis with five different models. This notebook compares
# what each assumes, where its $R_0$ comes from, and what would bring that below 1. None of it is
# the authors' claim.
#
# In all five, the rate of contact decides whether the infection persists, and so does vaccination
# in the three that have it. The threshold $R_0 = 1$ holds globally, for starts that are not
# negative. For that, the two models with infection at birth need a bound on it, Muniroh's also
# needs a start in its region $\Omega$, and the Pontianak model needs $N$ held fixed. But the values
# of $R_0$ cannot be compared, and none is a forecast, since no paper reports a fit to counts of
# cases.
#
# For each paper we take the case in which the infection persists. Three need care. Muniroh's table
# has our two corrections, with which it gives that paper's numbers. The Pontianak values are partly
# **assumed** by us. Side's paper has no values, and our copy of its equations can be read in two
# ways, so past the assumptions we use **our extension** of it, with illustrative values.
#
# > **Ringkasan.** Di sini kelima model dibandingkan dari segi asumsi, susunan $R_0$, dan cara
# > menurunkannya hingga kurang dari 1. Perbandingan ini kami susun sendiri dan bukan pernyataan
# > para penulis. Pada semua model, laju kontak menentukan apakah hepatitis menjadi endemik;
# > demikian pula vaksinasi pada tiga model yang memuatnya. Ambang $R_0 = 1$ berlaku secara global
# > untuk nilai awal tak negatif. Untuk itu, kedua model dengan penularan vertikal memerlukan batas
# > pada laju penularan tersebut, model Muniroh juga memerlukan nilai awal di dalam daerah $\Omega$,
# > dan pada model Pontianak $N$ harus konstan. Namun, nilai $R_0$ antarmodel tidak dapat
# > dibandingkan dan tidak dapat dipakai untuk meramal, karena tidak ada makalah yang melaporkan
# > pencocokan model dengan data kasus.
# >
# > Untuk setiap makalah kami memakai kasus endemiknya. Tabel Muniroh dipakai dengan dua koreksi
# > kami, sehingga sesuai dengan hasil numerik makalahnya. Sebagian nilai parameter model Pontianak
# > kami asumsikan. Makalah Side tidak memuat nilai parameter, dan persamaannya dalam salinan kami
# > dapat ditafsirkan dengan dua cara, sehingga kami memakai pengembangan model tersebut dengan
# > nilai ilustrasi.

# %%
import sympy as sp

from hepnb.notebook import Paper, critical_value, plot, say, table

# %%
papers = {
    "Asriyah 2024": Paper("asriyah2024"),
    "Ristiawan 2023": Paper("ristiawan2023"),
    "Muniroh 2022 (corrected)": Paper("muniroh2022"),
    "Pontianak (partly assumed)": Paper("pontianak_sirc"),
    "Side 2015 (our extension)": Paper("side2015", variant="mass_action"),
}
cases = {name: paper.scenario() for name, paper in papers.items()}
asriyah, ristiawan, muniroh, pontianak, side = papers
cases[muniroh] = papers[muniroh].scenario("corrected")
page = papers[asriyah]  # any of them can show a figure

# %% [markdown]
# ## The diagrams
#
# Each is drawn from its model's equations. All have the same spine, from susceptible through
# infected (orange) to immune. They differ in how many stages of infection they keep, and in the
# side doors: infection at birth, vaccination and migration.

# %%
drawn = {name: cases[name] for name in (asriyah, ristiawan, muniroh, pontianak)}
drawn["Side 2015 (as reconstructed; βS may be βSI/N)"] = Paper("side2015").scenario()
figure, rows = plot.panels(5, height=11.5, height_ratios=[1.45, 1.45, 2.5, 2.45, 1.6])
for axes, (name, case) in zip(rows, drawn.items(), strict=True):
    plot.diagram(case, axes)
    axes.set_title(name, weight="bold", loc="center")
page.figure("diagrams", figure, "The flow diagrams of the five models. The same letter can mean "
            "different things in different papers.")

# %% [markdown]
# ## The assumptions
#
# | | Asriyah | Ristiawan | Muniroh | Pontianak | Side |
# |:--|:--|:--|:--|:--|:--|
# | Disease | hepatitis B | acute non-A–E | hepatitis B | hepatitis B | hepatitis B |
# | Who infects | $I$ | $E$, $I$ | $I$, $C$, $L_C$ | $I$, $C$ | not known |
# | New infections | mass action | standard incidence | mass action | mass action | $\lambda S$ |
# | Births | constant | $\mu N$ | constant | constant | $\mu NS$ |
# | Infection at birth | yes | no | yes | no | no |
# | Vaccination | none | none | newborns | any age | newborns |
# | Deaths from disease | yes | yes | yes | yes | no |
# | Unit of time | month | day | not stated | month | not stated |
#
# Under mass action a case meets more people in a larger population, and under standard incidence it
# does not. The Pontianak paper divides by $N$, but holds $N$ fixed, which makes it mass action.
#
# Side's $\lambda$ stands for a letter that our copy lost. If it is a force of infection,
# $\beta I/N$, the model has standard incidence. If it is a constant, nobody infects, and there is
# no $R_0$. [Our copy cannot decide](side2015.ipynb). Our extension takes the force of infection,
# and births $\mu N$.
#
# In all five, immunity lasts for life and everyone mixes evenly. None has ages, although the chance
# that hepatitis B turns chronic depends strongly on the age at infection.
#
# ## $R_0$, route by route
#
# In each model every infection by contact enters the same first compartment. So $R_0$ is a sum over
# the stages of infection: how fast a person in that stage infects others, times how long a new case
# can expect to spend there. The first factor is read at the disease-free point.

# %%
def infectiousness(model):
    nobody = dict.fromkeys(model.infected, 0)
    healthy = [x for x in model.states if x not in nobody]
    (free,) = sp.solve([model.rates[x].subs(nobody) for x in healthy], healthy, dict=True)
    new = model.new_infections[model.infected[0]]
    return [new.diff(x).subs(nobody | free) for x in model.infected]

# %% [markdown]
# The times are the first column of $V^{-1}$, where $V$ holds all movement that is not a new
# infection.

# %%
def times_spent(model):
    moves = sp.Matrix([model.new_infections.get(x, 0) - model.rates[x] for x in model.infected])
    V = model.abbreviate(moves.expand()).jacobian(model.infected)
    return V.LUsolve(sp.eye(V.rows)[:, 0])

# %% [markdown]
# A route is their product, for a stage that infects at all. In the table, $m$, $g$,
# $d_1, \dots, d_4$, $k$ and $h$ are the net rates at which the stages empty, as in each paper's
# notebook.

# %%
def routes_of(model):
    stages = zip(model.infected, infectiousness(model), times_spent(model), strict=True)
    return {stage: rate * time for stage, rate, time in stages if rate != 0}


routes = {name: routes_of(paper.model) for name, paper in papers.items()}
formulas = {name: sum(parts.values()) for name, parts in routes.items()}
R0 = {name: float(paper.value(formulas[name], cases[name])) for name, paper in papers.items()}

# %%
rows, shares_of_I = [], []
for name, paper in papers.items():
    heading = [name, f"{R0[name]:.3f}"]
    for stage, part in routes[name].items():
        share = float(paper.value(part, cases[name])) / R0[name]
        rows.append([*heading, f"${paper.tex(stage)}$", rf"$\displaystyle {paper.tex(part)}$",
                     f"{share:.2%}"])
        heading = ["", ""]
        if stage.name in ("I", "i"):
            shares_of_I.append(share)
say(table(["Model", "$R_0$", "Stage", "Its part of $R_0$", "Share"], rows))

# %%
page.confirm("In every model, the stage called $I$ causes over nine tenths of the infections.",
             [len(shares_of_I) == len(papers), min(shares_of_I) > 0.9])

# %% [markdown]
# Chronic infection and cirrhosis, which two of the papers set out to study, add little at these
# values. For Pontianak that says nothing about the paper, since it follows from the small $\zeta$
# that we assumed.
#
# Infection at birth is not a route of its own here: it lengthens the chain that starts from a
# contact. One can as well count it as a new infection, which gives another $R_0$ with the same
# threshold. So we measure it by what no convention changes, the number infected at the endemic
# point, with and without it.

# %%
def endemic_level(case):
    point = case.replace(initial="endemic").initial
    return sum(point[stage.name] for stage in case.model.infected)


rows = []
for name, parameter in ((asriyah, "ay"), (muniroh, "eta")):
    level, without = map(endemic_level, [cases[name], cases[name].replace(values={parameter: 0})])
    rows.append([name, f"{level:.3f}", f"{without:.3f}", f"{1 - without / level:.1%}"])
say(table(["Model", "Infected", "Without infection at birth", "Fall"], rows))

# %% [markdown]
# In Muniroh's model the number infected *rises* a little, although fewer people become infected.
# Most of the babies who are spared are infected by contact later. They then pass through the
# exposed and the acute stage, so on average they stay infected for longer than a baby does.

# %%
model = cases[muniroh].model
losses = sp.Matrix([model.new_infections.get(x, 0) - model.rates[x] for x in model.infected])
stays = papers[muniroh].value(losses.jacobian(model.infected).subs("eta", 0), cases[muniroh]).inv()
from_contact, from_birth = (float(sum(stays.col(model.infected.index(first))))
                            for first in model.symbols("E C"))
page.confirm(f"An infection by contact lasts {from_contact:.1f} units of time on average, and one "
             f"from birth lasts {from_birth:.1f}.", from_contact > from_birth)

# %% [markdown]
# ## The strongest levers
#
# An elasticity is the percentage by which $R_0$ changes for one per cent more of a parameter. It
# has no unit, so unlike $R_0$'s ingredients it can be compared across papers. That of the contact
# rate $\beta$ is at or next to $+1$ everywhere. Where births are constant, births or natural deaths
# are at least as strong, because they set the size of the population.

# %%
figure, grid = plot.panels(2, 3, height=4.2)
for axes, (name, case) in zip(grid.flat, cases.items(), strict=False):
    plot.elasticities(case, axes, most=5)
    axes.set(title=name, xlim=(-3, 2.1))
grid[1, 2].remove()
page.figure("levers", figure, "The five largest elasticities of R₀ in each model. Bars to the "
            "right raise it, and bars to the left lower it.")

# %% [markdown]
# ## What would end the infection
#
# Three of the models have vaccination, and in each, enough of it brings $R_0$ to 1. Muniroh's
# $\omega$ is the share of newborns who are *not* immunised.

# %%
def now_and_needed(name, parameter):
    return cases[name].values[parameter], critical_value(cases[name], parameter)


vaccination = {
    muniroh: [f"{1 - share:.1%} of newborns" for share in now_and_needed(muniroh, "omega")],
    pontianak: [f"{rate:.2%} a month" for rate in now_and_needed(pontianak, "gamma")],
    side: [f"{share:.1%} of newborns" for share in now_and_needed(side, "rho")],
}

# %% [markdown]
# In all five, so does a large enough cut in contact.

# %%
cuts, rows = {}, []
for name in papers:
    now, needed = now_and_needed(name, "beta")
    cuts[name] = 1 - needed / now
    rows.append([name, f"{cuts[name]:.1%}", *vaccination.get(name, ["none in the model", ""])])
say(table(["Model", r"Cut in $\beta$ needed", "Vaccination now", "Vaccination needed"], rows))

# %% [markdown]
# ## From any start
#
# $R_0$ is defined by the first few cases. Could a large outbreak behave otherwise, or swing for
# ever? Under the conditions below, it cannot. Let all rates be positive, and let no state be
# negative at the start. If $R_0 < 1$ the solution tends to the disease-free point, and if $R_0 > 1$
# a solution with some infection tends to the endemic point. At $R_0 = 1$ the infection dies out in
# four models; the proofs for Muniroh's leave that case open. Only Muniroh's paper states such a
# theorem, and its proof of the first half holds under the condition that we add. The other proofs
# are ours, and nobody has reviewed them.
#
# | Proof | For | Further condition |
# |:--|:--|:--|
# | [Asriyah](asriyah2024.ipynb) | the paper's model | $m = \mu + \sigma + \omega - ay > 0$ |
# | [Ristiawan](ristiawan2023.ipynb) | system (2), in shares | none |
# | [Muniroh](muniroh2022.ipynb) | starts in the paper's region $\Omega$ | $b\omega\eta \le \mu$ |
# | [Pontianak](pontianak_sirc.ipynb) | the paper's model, with our endemic point | $N$ held fixed |
# | [Side](side2015.ipynb) | our extension | none |
#
# All five proofs build a Lyapunov function from the same block, $X - X^* - X^*\ln(X/X^*)$. The two
# inequalities arise in the two models with infection at birth, and both say that it must not be too
# strong. Without them the statement can fail.

# %%
m, mu, b, omega, eta = sp.symbols("m mu b omega eta")
page.confirm("The papers' own values meet both inequalities.",
             [papers[asriyah].value(m, cases[asriyah]) > 0,
              papers[muniroh].value(mu - b * omega * eta, cases[muniroh]) >= 0])

# %% [markdown]
# So the five agree on a great deal. But these conclusions come from the *shape* of the equations,
# which they share, so their agreement is less of a confirmation than it may seem. That one stage
# causes most infections is a property of the chosen values, and two of the models have only one
# infectious stage.
#
# ## Why none of them is a forecast
#
# No paper reports a fit of its model to counts of cases, and many of the values are marked as
# assumed or have no source of their own. One check makes the point. The reciprocal of the natural
# death rate is the mean length of a life.

# %%
rows = []
for name, case in cases.items():
    unit = case.model.label("t").unit or "unit"
    rows.append([name, f"{1 / case.values['mu']:.4g} {unit}s"])
say(table(["Model", r"$1/\mu$"], rows))

# %% [markdown]
# Of the four that come from the papers, one has no unit, and the others range from months to well
# over a century. The values of $R_0$ above differ because these inputs differ, and say nothing
# about which disease or place is worse. The models show how transmission, recovery and vaccination
# trade against one another. Saying what will happen in Indonesia would take measured rates, ages,
# and a test against data that the model has not seen.
#
# ## Exercises
#
# **1.** In which model is the elasticity of $\beta$ not exactly 1, and why?

# %% tags=["solution"]
beta = sp.Symbol("beta")
elasticity = {}
for name, formula in formulas.items():
    elasticity[name] = papers[name].value(beta * formula.diff(beta) / formula, cases[name])
page.confirm(f"In the Pontianak model it is {float(elasticity[pontianak]):.4f}, because people "
             r"with cirrhosis infect at a rate of their own, $\zeta$.",
             [[name for name in papers if elasticity[name] != 1] == [pontianak],
              elasticity[pontianak] > 0.99])

# %% [markdown]
# **2.** Predict the cut in $\beta$ that each model needs from its $R_0$ alone.

# %% tags=["solution"]
misses = {name: abs(cuts[name] - (1 - 1 / R0[name])) for name in papers}
page.confirm(r"If $R_0$ is proportional to $\beta$, the cut is $1 - 1/R_0$. That is exact for four "
             "of the models, and a little too small for Pontianak's.",
             [[name for name in papers if misses[name] > 1e-9] == [pontianak],
              cuts[pontianak] > 1 - 1 / R0[pontianak]])

# %% [markdown]
# **3.** Halve the natural death rate $\mu$ in every model. Where does $R_0$ change most, and why?

# %% tags=["solution"]
growth = {}
for name, case in cases.items():
    longer_lives = case.replace(values={"mu": case.values["mu"] / 2})
    growth[name] = float(papers[name].value(formulas[name], longer_lives)) / R0[name]
say(table(["Model", "$R_0$ is multiplied by"], [[name, f"{growth[name]:.2f}"] for name in papers]))
page.confirm("In Asriyah's and Muniroh's. Their births are constant and only death removes the "
             "susceptible, so longer lives double their number.",
             [name for name in papers if growth[name] > 2] == [asriyah, muniroh])
