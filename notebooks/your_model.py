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
# # Check your own paper: an example on malaria
#
# You can use hepnb to find mistakes in your own paper before it is published. You type your
# equations, your table of values and your printed results into one small file. Then hepnb derives
# the results again and compares them with yours. This page shows each step, with a published paper
# about malaria as the example.

# %% [markdown]
# The example is the model of N. Chitnis, J. M. Hyman and J. M. Cushing, "Determining Important
# Parameters in the Spread of Malaria Through the Sensitivity Analysis of a Mathematical Model",
# *Bulletin of Mathematical Biology* 70 (2008), 1272–1296,
# [doi:10.1007/s11538-008-9299-0](https://doi.org/10.1007/s11538-008-9299-0).
#
# **Every result that we typed from that paper is reproduced.** To show what a mistake looks like,
# we make some mistakes ourselves in sections 4 and 5. None of them was made by the authors.
#
# Our copy of the paper is extracted text without figures. Some Greek letters in its tables cannot
# be read, so we identified those rows by their order.

# %% [markdown] tags=["remove-cell"]
# > **Ringkasan.** Anda dapat memakai hepnb untuk menemukan kesalahan dalam makalah Anda sebelum
# > terbit. Ketik persamaan, nilai parameter, dan hasil yang tercantum dalam satu berkas, lalu hepnb
# > menghitung ulang dan membandingkannya. *Notebook* ini memperagakan caranya dengan model malaria
# > dari Chitnis, Hyman, dan Cushing (2008).
# >
# > **Semua hasil yang kami salin dari makalah itu ternyata sesuai.** Kesalahan pada bagian 4 dan 5
# > sengaja kami buat sebagai contoh, dan bukan kesalahan para penulis. Salinan kami berupa teks
# > tanpa gambar, dan sebagian huruf Yunani pada tabelnya rusak, sehingga baris-baris itu kami
# > cocokkan menurut urutannya.

# %% tags=["parameters"]
scenario = None  # None takes the numbers in the model file
values = {}  # replaces some of its values, such as {"sigma_v": 0.25}
initial = {}  # replaces some of its initial state
t_end = None
interventions = []  # such as [{"at": 365, "values": {"sigma_v": 0.25}}]

# %% tags=["run"]
import ipywidgets

import hepnb
from hepnb.notebook import Paper, plot, say, table

paper = Paper("your_model")

# %% [markdown]
# ## What if?
#
# Malaria is endemic in a village of about 500 people. Bed nets could halve the biting rate of the
# mosquitoes, $\sigma_v$. Treatment could double the recovery rate of the people, $\gamma_h$. Which
# would you choose? Try both with the sliders. The count of infections includes people only, and not
# mosquitoes.
#
# The *basic reproduction number* $R_0$ is the number of new cases that one case causes in a
# population without the disease. If it is above 1, the disease can spread.

# %%
paper.explore(sliders=["sigma_v", "gamma_h", "beta_hv"])

# %% [markdown]
# ## 1. Type the paper into a file
#
# The sliders above, and the results for malaria below, come from one *model file*. It is a text
# file in the YAML format, and it has these parts.
#
# - `equations` gives the derivative of each state. It is the only part that is required.
# - `definitions` holds abbreviations. Every other name in the equations that is not a state is a
#   parameter.
# - `infected` lists the infected states, which are needed to compute $R_0$.
# - `values`, `initial` and `t_end` give the parameters, the initial state and the end time.
# - `printed` holds the paper's results. Copy every digit, including zeros at the end, because the
#   digits tell hepnb how closely to compare.
# - `cases`, under `printed`, holds any further tables of values. Each *case* lists only the values
#   that it changes.
#
# In this model, the subscript $h$ means humans and $v$ means mosquitoes (the vectors of the
# disease). The states are susceptible ($S$), exposed ($E$), infectious ($I$) and recovered ($R$).
# Recovered people are immune, but they can still infect mosquitoes.

# %%
say(f"```yaml\n{paper.model.path.read_text(encoding='utf-8')}```")

# %% [markdown]
# You may write names and numbers as the paper does. For example, `β`, `beta` and `\beta` are the
# same name, and `0,14`, `1/70` and `9×10^-5` are all read as numbers. But a product needs a
# multiplication sign, so write `β*S*I` and not `βSI`.

# %% [markdown]
# ## 2. Check what you typed
#
# If you type an equation wrongly, the results will be wrong too. So compare these equations, which
# hepnb read from the file, with those in the paper.

# %%
paper.model

# %% [markdown]
# The diagram is drawn from the equations. If the same term is subtracted in one equation and added
# in another, an arrow joins the two compartments. Any other term is drawn as a birth or a death. So
# if you see a birth or a death that you did not expect, look for a typo in that term.

# %%
typed = paper.scenario()
paper.figure("diagram", plot.diagram(typed), "The flows that the typed equations describe.")

# %% [markdown]
# ## 3. Read the verdicts
#
# Each printed result gets a *verdict*, which says whether it follows from the equations and values.
# In a terminal, the command `hepnb check your_model` gives all the verdicts at once. Here we look
# at one kind of result at a time.
#
# A **formula** is reproduced if it equals the derived formula for all values of the parameters.
# This is decided by algebra. Our example is the number of mosquitoes at the *disease-free point*,
# which is the equilibrium without infection.

# %%
paper.verdicts("disease_free")

# %% [markdown]
# A **number** is reproduced if our number gives the printed digits when it is rounded or cut off.
# The paper has two sets of values, and each has its own $R_0$.
#
# Like the paper, we count the step from a person to a mosquito as one generation, and the step back
# to a person as another. So one infected person leads to $R_0^2$ new infected people.

# %%
paper.verdicts("r0")

# %% [markdown]
# **Stability** is decided by the eigenvalues of the Jacobian, which is the matrix of the partial
# derivatives of the equations. An equilibrium is locally stable if every eigenvalue has a negative
# real part. The *endemic point* is the equilibrium at which the disease is present.

# %%
paper.verdicts("stable")

# %% [markdown]
# An **elasticity**, or sensitivity index, is the percentage by which $R_0$ changes when a parameter
# grows by one per cent. The biting rate $\sigma_v$ has the largest one. This is because malaria
# needs two bites to pass from one person to another.

# %%
paper.verdicts("elasticities")

# %% [markdown]
# Some results have no place in the model file. You can check those with a few lines of Python. For
# example, the paper's eq. (8) gives the endemic point as shares of each population, but our states
# are numbers of people. So we add them to get the population $N_h$, and compute the shares
# $i_h = I_h/N_h$ and $r_h = R_h/N_h$. Then we compare.

# %% tags=["show-code"]
endemic = typed.replace(initial="endemic")
count = endemic.initial
people = count["S_h"] + count["E_h"] + count["I_h"] + count["R_h"]

# %% tags=["show-code"]
printed = {"$N_h$": "490", "$i_h$": "0.16", "$r_h$": "0.77"}
paper.numbers("eq. (8)", printed, [people, count["I_h"] / people, count["R_h"] / people])

# %% [markdown]
# ## 4. Find a misprint
#
# **We now make a mistake on purpose.** Suppose that two digits of the recovery rate $\gamma_h$ were
# swapped in the table, so that it shows 0.0053. The printed results were computed with the correct
# value, so some of them no longer follow from the table. When that happens, hepnb tries common
# typos in every parameter, to see whether one of them explains the results.

# %% tags=["show-code"]
report = hepnb.check(typed.replace(values={"gamma_h": "0.0053"}))
value = report.corrections["gamma_h"]
paper.confirm(f"The suggested correction is $\\gamma_h = {value}$, which is the value in Table 3.",
              report.corrections == {"gamma_h": typed.values["gamma_h"]})

# %% [markdown]
# A correction is suggested only if it explains more independent results than the number of values
# that it changes. So one result alone is never enough. The more results you type in, the more hepnb
# can tell you.

# %% [markdown]
# ## 5. The other verdicts
#
# You can also check a model without a file. The function `hepnb.read_model` reads the same text
# from a Python string. Here is **a paper that we invented**. It has two more kinds of result:
# eigenvalues, and the *critical value* of a parameter, at which $R_0 = 1$. We gave it three faults.
#
# 1. Its formula for $R_0$ leaves out the death rate $\mu$.
# 2. Its Table 2 prints the recovery rate $\gamma$ as 0.14, but its result was computed with 1/7.
# 3. Its Table 3 says that the disease-free point is stable. But there $R_0$ is exactly 1, and the
#    eigenvalues cannot decide this.

# %% tags=["show-code"]
made_up = hepnb.read_model("""
name: A made-up paper
equations: {S: μ - β*S*I - μ*S, I: β*S*I - (γ + μ)*I}
infected: [I]
values: {β: 0.52, γ: 0.24, μ: 0.01}
printed:
  r0_formula: β/γ
  eigenvalues: {disease_free: [0.27, -0.01]}
  critical: {β: 0.25}
  cases:
    Table 2: {values: {β: 1/3, γ: 0.14}, r0: 2.18}
    Table 3: {values: {β: 0.25}, stable: {disease_free: yes}}
""")

# %% [markdown]
# The report first lists the findings. Then it shows how each result was computed.

# %% tags=["show-code"]
report = hepnb.check(hepnb.load_scenario(made_up))
assert len({claim.verdict for claim in report.claims}) == 4
report

# %% [markdown]
# This report has all four verdicts.
#
# | Verdict | Meaning | What to do |
# |:--|:--|:--|
# | ✓ reproduced | It follows from the equations and values. | Nothing. |
# | ✎ corrected | A typo or a rounded value explains it. | Correct it, or print more digits. |
# | ✗ differs | It does not follow. | Check your typing first, then the paper. |
# | ? unverifiable | The equations and values cannot decide it. | Read the note. |

# %% [markdown]
# ### Check a theorem
#
# Many papers state theorems, and not only numbers. A theorem is about all positive values of the
# parameters, so it needs no table of values. You type only the condition under which it is said to
# hold. Our invented paper states two theorems about its endemic point.
#
# 1. The point is locally stable if $R_0 > 1$. This is true.
# 2. The point exists, which means that its values are positive, if $\beta > \gamma$. This is false,
#    because the condition again leaves out the death rate $\mu$.

# %% tags=["show-code"]
theorems = hepnb.read_model("""
name: A made-up paper
equations: {S: μ - β*S*I - μ*S, I: β*S*I - (γ + μ)*I}
infected: [I]
printed:
  stable: {endemic: R0 > 1}
  exists: {endemic: β > γ}
""")

# %% [markdown]
# For the first theorem, hepnb shows a proof. It writes the condition as $R_0 = 1 + k_1$ with
# $k_1 > 0$, and solves this for $\beta$. After that, each formula whose sign matters has only
# positive terms. For the second theorem, it shows a *counterexample*: values that meet the
# condition, but at which the theorem fails.

# %% tags=["show-code"]
report = hepnb.check(hepnb.load_scenario(theorems))
verdicts = {claim.id: claim.verdict for claim in report.claims}
assert verdicts == {"stable.endemic": "reproduced", "exists.endemic": "differs"}
report

# %% [markdown]
# If hepnb finds neither a proof nor a counterexample, the verdict is "unverifiable". You can also
# type a Jacobian, a characteristic polynomial, an invariant region, a bifurcation or a Lyapunov
# function. [The manual](../docs/theorems.md) says how.

# %% [markdown]
# ## 6. Compare two interventions
#
# We return to the village, and to the choice between bed nets and treatment. An *intervention* is a
# change in a parameter during a simulation. We start at the endemic point, make each change on day
# 365, and continue until day 1825.

# %% tags=["show-code"]
as_now = endemic.replace(t_end=5 * 365)
nets = as_now.replace(interventions=[{"at": 365, "values": {"sigma_v": "sigma_v/2"}}])
treatment = as_now.replace(interventions=[{"at": 365, "values": {"gamma_h": "2*gamma_h"}}])
outcomes = hepnb.compare({"as now": as_now, "bed nets": nets, "treatment": treatment})

# %% [markdown]
# In a notebook, a cell that ends with `outcomes` shows a figure and a full table. Here we show only
# three numbers from each simulation.

# %%
r0 = {name: outcome["r0"] for name, outcome in outcomes.items()}
ill = {name: outcome["final"]["I_h"] for name, outcome in outcomes.items()}
rows = [[name, f"{r0[name]:.2f}", f"{outcome['infections']:.0f}", f"{ill[name]:.0f}"]
        for name, outcome in outcomes.items()]
say(table(["Scenario", "$R_0$", "People infected by bites", "Infectious people at the end"], rows))

# %%
paper.confirm("Bed nets lower $R_0$ more than treatment does, and only bed nets reduce the number "
              "of new infections. But with treatment, fewer people are infectious at the end.",
              [r0["bed nets"] < r0["treatment"], ill["treatment"] < ill["bed nets"],
               outcomes["bed nets"]["averted"] > 0 > outcomes["treatment"]["averted"]])

# %% [markdown]
# This agrees with what the paper finds for places with high transmission. There, $R_0$ is most
# sensitive to the biting rate, and the share of infectious people is most sensitive to the recovery
# rate. These are a model's numbers, not a forecast.

# %% [markdown]
# ### A slider of your own
#
# You can also build a slider yourself, with ipywidgets and `hepnb.simulate`. The function `update`
# runs whenever the slider moves. Run the notebook to try it.

# %% tags=["show-code", "remove-output"]
bites = ipywidgets.FloatSlider(0.5, min=0.05, max=1, step=0.05, description="bites a day")
answer = ipywidgets.Label("Move the slider.")


def update(change):
    plan = [{"at": 365, "values": {"sigma_v": change.new}}]
    run = hepnb.simulate(as_now.replace(interventions=plan))
    answer.value = f"{run['I_h'][-1]:.0f} infectious people on day {run.t[-1]:.0f}"


bites.observe(update, "value")
ipywidgets.HBox([bites, answer])

# %% [markdown]
# ## 7. Start with your own paper
#
# 1. Type your paper into a file called `my_paper.yaml`.
# 2. Run `hepnb check my_paper.yaml`. Correct any typing mistakes, and run it again until you
#    understand every verdict.
# 3. Run `hepnb new my_paper --from my_paper.yaml`. It makes a notebook that derives each result
#    step by step.
# 4. Run `hepnb reproduce my_paper`. It makes a web page from that notebook.
#
# Such a check confirms that results follow from equations. It tests your theorems, but it does not
# read your proofs of them. It also cannot say whether the equations describe the disease well.
#
# Finally, here are all the results that we took from the malaria paper. The mistakes that we made
# on purpose are not included.

# %%
paper.scoreboard()

# %% [markdown] tags=["run", "remove-cell"]
# ## Your scenario
#
# This section simulates the values that you set in the parameters cell at the top.

# %% tags=["run", "remove-cell"]
run = paper.your_scenario(scenario, values, initial, t_end, interventions)
