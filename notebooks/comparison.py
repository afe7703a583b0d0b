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
# The papers ask one question, whether hepatitis persists, and answer it with five different models.
# This notebook compares what each assumes, where its $R_0$ comes from, and what would bring that
# below 1. None of it is the authors' claim.
#
# For each paper we take the case in which the infection persists. Two need care. The Pontianak
# values are partly **assumed** by us. Side's model has no $R_0$ and no values, so past the diagrams
# we use **our mass-action extension** of it, with illustrative values.
#
# > **Ringkasan.** Pada kelima model, laju kontak menentukan apakah hepatitis menetap; pada tiga
# > model yang memuat vaksinasi, vaksinasi juga menentukan. Nilai $R_0$-nya tidak dapat dibandingkan
# > satu sama lain, dan tidak satu pun merupakan ramalan, karena parameternya diasumsikan dan tidak
# > dicocokkan dengan data kasus.

# %%
import sympy as sp

from hepnb.notebook import Paper, critical_value, factor, plot, say, table

# %%
papers = {
    "Asriyah 2024": Paper("asriyah2024"),
    "Ristiawan 2023": Paper("ristiawan2023"),
    "Muniroh 2022": Paper("muniroh2022"),
    "Pontianak (partly assumed)": Paper("pontianak_sirc"),
    "Side 2015 (our extension)": Paper("side2015", variant="mass_action"),
}
cases = {name: paper.scenario() for name, paper in papers.items()}
asriyah, ristiawan, muniroh, pontianak, side = papers
page = papers[asriyah]  # any of them can show a figure

# %% [markdown]
# ## The diagrams
#
# Each is drawn from its model's equations. All have the same spine, from susceptible through
# infected (orange) to immune. They differ in how many stages of infection they keep, and in the
# side doors: infection at birth, vaccination and migration.

# %%
drawn = {name: cases[name] for name in (asriyah, ristiawan, muniroh, pontianak)}
drawn["Side 2015 (as reconstructed)"] = Paper("side2015").scenario()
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
# | Who infects | $I$ | $E$, $I$ | $I$, $C$, $L_C$ | $I$, $C$ | nobody |
# | New infections | mass action | by shares | mass action | mass action | $\beta S$ |
# | Births | constant | $\mu N$ | constant | constant | $\mu NS$ |
# | Infection at birth | yes | no | yes | no | no |
# | Vaccination | none | none | newborns | any age | newborns |
# | Deaths from disease | yes | yes | yes | yes | no |
# | Unit of time | month | day | not stated | month | not stated |
#
# In all five, immunity lasts for life and everyone mixes evenly. None has ages, although the chance
# that hepatitis B turns chronic depends strongly on the age at infection.
#
# ## $R_0$, route by route
#
# In each model every infection by contact enters the same first compartment. So $R_0$ is a sum over
# the stages of infection: how fast a person in that stage infects others, times how long a new case
# can expect to spend there.

# %%
def routes(model):
    nobody = dict.fromkeys(model.infected, 0)
    healthy = [x for x in model.states if x not in nobody]
    free = nobody | sp.solve([model.rates[x].subs(nobody) for x in healthy], healthy, dict=True)[0]
    new = sp.Matrix([model.new_infections.get(x, 0) for x in nobody])
    F = new.jacobian(model.infected).subs(free)
    moves = (new - sp.Matrix([model.rates[x] for x in nobody])).expand()
    V = model.abbreviate(moves).jacobian(model.infected)
    times = V.LUsolve(sp.eye(V.rows)[:, 0])
    return {x: rate * time for x, rate, time in zip(model.infected, F[0, :], times, strict=True)
            if rate != 0}

# %%
split = {name: routes(paper.model) for name, paper in papers.items()}
R0 = {name: float(cases[name].at(sum(parts.values()))) for name, parts in split.items()}

# %%
say(table(["Model", "$R_0$", "Stage", "Its part of $R_0$", "Share"], [
    [name * (n == 0), f"{R0[name]:.3f}" * (n == 0), f"${papers[name].tex(x)}$",
     rf"$\displaystyle {papers[name].tex(part)}$", f"{float(cases[name].at(part)) / R0[name]:.2%}"]
    for name, parts in split.items() for n, (x, part) in enumerate(parts.items())]))
assert all(max(map(cases[name].at, parts.values())) > 0.9 * R0[name]
           for name, parts in split.items())
assert all(str(max(parts, key=lambda x: cases[name].at(parts[x]))).upper() == "I"
           for name, parts in split.items())

# %% [markdown]
# In every model, the stage called $I$ causes over nine tenths of the infections. Chronic infection
# and cirrhosis, which two of the papers set out to study, add little at these values. Infection at
# birth is not a route of its own here, because it lengthens the chain that starts from a contact.
# We measure it by switching it off.

# %%
rows = []
for name, parameter in ((asriyah, "ay"), (muniroh, "eta")):
    without = float(cases[name].replace(values={parameter: 0}).at(sum(split[name].values())))
    rows.append([name, f"{R0[name]:.3f}", f"{without:.3f}", f"{1 - without / R0[name]:.1%}"])
say(table(["Model", "$R_0$", "Without infection at birth", "Fall"], rows))

# %% [markdown]
# ## The strongest levers
#
# An elasticity is the percentage by which $R_0$ changes for one per cent more of a parameter. It
# has no unit, so unlike $R_0$'s ingredients it can be compared across papers. The contact rate
# $\beta$ is at or next to $+1$ everywhere. Where births are constant, births or natural deaths are
# at least as strong, because they set the size of the population.

# %%
figure, grid = plot.panels(2, 3, height=4.2)
for axes, (name, case) in zip(grid.flat, cases.items(), strict=False):
    plot.levers(case, axes, most=5)
    axes.set(title=name, xlim=(-3, 2.1))
grid[1, 2].remove()
page.figure("levers", figure, "The five largest elasticities of R₀ in each model. Bars to the "
            "right raise it, and bars to the left lower it.")

beta = sp.Symbol("beta")
assert all(0.99 < cases[name].at(beta * factor(sum(parts.values())).diff(beta)) / R0[name] < 1.01
           for name, parts in split.items())

# %% [markdown]
# ## What would end the infection
#
# Three of the models have vaccination, and in each, enough of it brings $R_0$ to 1. In all five, so
# does a large enough cut in contact.

# %%
failure = critical_value(cases[muniroh], "omega")
rate = critical_value(cases[pontianak], "gamma")
coverage = critical_value(cases[side], "rho")
vaccination = {
    muniroh: (f"{1 - cases[muniroh].values['omega']:.0%} of newborns", f"{1 - failure:.1%}"),
    pontianak: (f"{cases[pontianak].values['gamma']:.1%} of the susceptible a month",
                f"{rate:.2%}"),
    side: (f"{cases[side].values['rho']:.0%} of newborns", f"{coverage:.1%}"),
}
say(table(["Model", "Cut in $\\beta$ needed", "Vaccination now", "Vaccination needed"],
          [[name, f"{1 - critical_value(case, 'beta') / case.values['beta']:.1%}",
            *vaccination.get(name, ("none in the model", ""))] for name, case in cases.items()]))

# %% [markdown]
# ## What they agree on
#
# Wherever there is an $R_0$, it is a threshold: below 1 a small outbreak dies out, and above 1
# there is one endemic state. Contact acts on it directly, and so does vaccination where a model has
# it. These conclusions come from the *shape* of the equations, which the five share, so their
# agreement is less of a confirmation than it may seem. That one stage causes most infections is a
# property of the chosen values, and two of the models have only one infectious stage.
#
# ## Why none of them is a forecast
#
# No paper fits its model to counts of cases, and many of the values are marked as assumed or have
# no source of their own. One check makes the point. The reciprocal of the natural death rate is the
# mean length of a life.

# %%
units = {name: paper.model.label("t").unit or "unit" for name, paper in papers.items()}
say(table(["Model", r"$1/\mu$"], [[name, f"{1 / case.values['mu']:.4g} {units[name]}s"]
    for name, case in cases.items()]))

# %% [markdown]
# Of the four that come from the papers, one has no unit, and the others range from months to well
# over a century. The values of $R_0$ above differ because these inputs differ, and say nothing
# about which disease or place is worse. The models show how transmission, recovery and vaccination
# trade against one another. Saying what will happen in Indonesia would take measured rates, ages,
# and a test against data that the model has not seen.
