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
# # Check your own paper
#
# With the model of N. Chitnis, J. M. Hyman and J. M. Cushing, "Determining Important Parameters in
# the Spread of Malaria Through the Sensitivity Analysis of a Mathematical Model", *Bulletin of
# Mathematical Biology* 70 (2008), 1272–1296,
# [doi:10.1007/s11538-008-9299-0](https://doi.org/10.1007/s11538-008-9299-0).

# %% [markdown]
# The five notebooks found slips after publication. You can find yours before. Type your equations,
# your table of values and your printed results into one small file, and hepnb works out the rest
# and compares. This notebook shows how, on a published paper about malaria.
#
# **Every result that we typed from that paper is reproduced.** So, to show what a mistake looks
# like, we make some ourselves in sections 4 and 5. None of them is the authors'. Our copy is
# extracted text without figures, in which some Greek letters of the tables are garbled; we matched
# those rows by their order.
#
# > **Ringkasan.** Ketik persamaan, nilai parameter, dan hasil makalah Anda dalam satu berkas, lalu
# > hepnb menghitung ulang dan membandingkannya. *Notebook* ini memperagakan caranya dengan model
# > malaria dari Chitnis, Hyman, dan Cushing (2008). **Semua hasil yang kami salin dari makalah itu
# > ternyata sesuai.** Kesalahan pada bagian 4 dan 5 sengaja kami buat sebagai contoh, dan bukan
# > kesalahan para penulis. Salinan kami berupa teks tanpa gambar, dan sebagian huruf Yunani pada
# > tabelnya rusak, sehingga baris-baris itu kami cocokkan menurut urutannya.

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
# Malaria is endemic in a village of about 500 people. Would you rather halve the mosquitoes' bites
# with bed nets, or double the rate of recovery with treatment? Try both. The count of infections
# is for the people alone, and leaves out the mosquitoes.

# %%
paper.explore(sliders=["sigma_v", "gamma_h", "beta_hv"])

# %% [markdown]
# ## 1. Type the paper
#
# Those sliders, and all that follows, come from the file below. Only `equations` is required. Every
# name in them that is not a state or a definition is a parameter, and `infected` lists the states
# that $R_0$ is about. Under `printed`, copy what the paper says with all of its digits, trailing
# zeros too: they tell hepnb how closely to compare. A second table of values is a *case*, and lists
# only what it changes.

# %%
say(f"```yaml\n{paper.model.path.read_text(encoding='utf-8')}```")

# %% [markdown]
# You may write names and numbers as the paper does: `β` or `beta` or `\beta`, `0,14`, `1/70`,
# `9×10^-5`. Products need their sign, so `β*S*I` and not `βSI`.
#
# ## 2. See that it says what you meant
#
# A verdict is only as good as the typing, so set these equations beside the paper's.

# %%
paper.model

# %% [markdown]
# The diagram pairs each loss from one compartment with the same gain in another. What has no
# partner is a birth or a death, so an arrow to nowhere is the quickest sign of a mistyped term.

# %%
typed = paper.scenario()
paper.figure("diagram", plot.diagram(typed), "The flows that the typed equations describe.")

# %% [markdown]
# ## 3. Read the verdicts
#
# At a terminal, `hepnb check your_model` gives them all at once. Here we take one kind at a time. A
# **formula** must be the same as the derived one for all values, and that is decided by algebra.

# %%
paper.verdicts("disease_free")

# %% [markdown]
# A **number** is reproduced if ours rounds, or is cut off, to the printed digits. Each table of
# values has its own $R_0$. It counts the step from person to mosquito as one generation, as the
# paper does, so one person's illness leads to $R_0^2$ more.

# %%
paper.verdicts("r0")

# %% [markdown]
# **Stability** is read from the eigenvalues of the Jacobian. A point is stable if all their real
# parts are negative.

# %%
paper.verdicts("stable")

# %% [markdown]
# An **elasticity**, or sensitivity index, is the percentage by which $R_0$ changes when a parameter
# grows by one per cent. The biting rate $\sigma_v$ leads, because passing on malaria takes two
# bites.

# %%
paper.verdicts("elasticities")

# %% [markdown]
# What the file has no key for, a cell can check. The paper's eq. (8) gives the endemic point in
# shares of each population, where we have counts. So we divide, and then compare.

# %%
endemic = typed.replace(initial="endemic")
count = endemic.initial
people = count["S_h"] + count["E_h"] + count["I_h"] + count["R_h"]

# %%
printed = {"$N_h$": "490", "$i_h$": "0.16", "$r_h$": "0.77"}
paper.numbers("eq. (8)", printed, [people, count["I_h"] / people, count["R_h"] / people])

# %% [markdown]
# ## 4. Find a misprint
#
# **We now plant a mistake.** Suppose that two digits of the recovery rate had been swapped on the
# way into the table. The results were computed with the right value, so some no longer follow.
# hepnb then tries the typos that people make when they copy numbers, in every parameter.

# %%
report = hepnb.check(typed.replace(values={"gamma_h": "0.0053"}))
value = report.corrections["gamma_h"]
paper.confirm(f"It proposes $\\gamma_h = {value}$, which is what Table 3 says.",
              report.corrections == {"gamma_h": typed.values["gamma_h"]})

# %% [markdown]
# It offers a correction only if that explains more independent results than the values that it
# changes. One result alone is never enough. So the more results you type in, the more it can tell
# you.
#
# ## 5. Meet the other verdicts
#
# You need no file and no project: `hepnb.read_model` takes the same text in any cell. Here is **a
# paper that we made up**, with two more kinds of result: eigenvalues, and the critical value at
# which $R_0 = 1$. We gave it three faults. Its formula for $R_0$ forgets deaths. Its Table 2 prints
# 0.14 for a rate of 1/7. And its Table 3 claims stability just where $R_0 = 1$.

# %%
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
# Its report leads with the findings, and then shows the working.

# %%
report = hepnb.check(hepnb.load_scenario(made_up))
assert len({claim.verdict for claim in report.claims}) == 4
report

# %% [markdown]
# | Verdict | Meaning | What to do |
# |:--|:--|:--|
# | ✓ reproduced | It follows from the equations and values. | Nothing. |
# | ✎ corrected | A typo, or a table's rounding, explains it. | Correct it, or print more digits. |
# | ✗ differs | It does not follow. | Check your typing first, then the paper. |
# | ? unverifiable | The equations and values cannot settle it. | Read the note. |
#
# ## 6. Ask what if
#
# Back to the village, and the question at the top. Start from the endemic point, make each change
# on day 365, and watch until day 1825.

# %%
as_now = endemic.replace(t_end=5 * 365)
nets = as_now.replace(interventions=[{"at": 365, "values": {"sigma_v": "sigma_v/2"}}])
treatment = as_now.replace(interventions=[{"at": 365, "values": {"gamma_h": "2*gamma_h"}}])
outcomes = hepnb.compare({"as now": as_now, "bed nets": nets, "treatment": treatment})

# %% [markdown]
# On a line of its own, `outcomes` displays a figure and a full table. We want just three numbers of
# each run.

# %%
r0 = {name: outcome["r0"] for name, outcome in outcomes.items()}
ill = {name: outcome["final"]["I_h"] for name, outcome in outcomes.items()}
rows = [[name, f"{r0[name]:.2f}", f"{outcome['infections']:.0f}", f"{ill[name]:.0f}"]
        for name, outcome in outcomes.items()]
say(table(["Scenario", "$R_0$", "People infected by bites", "Infectious people at the end"], rows))

# %%
paper.confirm("Bed nets lower $R_0$ more, and only they avert infections. But treatment leaves "
              "fewer people ill.",
              [r0["bed nets"] < r0["treatment"], ill["treatment"] < ill["bed nets"],
               outcomes["bed nets"]["averted"] > 0 > outcomes["treatment"]["averted"]])

# %% [markdown]
# That is the paper's own message for places of high transmission: $R_0$ is most sensitive to the
# biting rate, and the share of infectious people to the rate of recovery. These are a model's
# numbers, and no forecast.
#
# ### A slider of your own
#
# You can also build a slider yourself, with plain ipywidgets and `simulate`. The function `update`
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
# ## 7. Start on your own
#
# Type your paper into `my_paper.yaml`, and run `hepnb check my_paper.yaml` until you understand
# every verdict. Then `hepnb new my_paper --from my_paper.yaml` makes a notebook that derives each
# result step by step, and `hepnb reproduce my_paper` makes its page.
#
# A check of this kind confirms that results follow from equations. It does not read proofs, and it
# cannot say whether the equations suit the disease. These are the claims that we took from the
# malaria paper; our planted mistakes are not among them.

# %%
paper.scoreboard()

# %% [markdown] tags=["run"]
# ## Your scenario
#
# This part follows the parameters cell at the top.

# %% tags=["run"]
run = paper.your_scenario(scenario, values, initial, t_end, interventions)
