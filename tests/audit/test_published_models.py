"""Published models that the project was not built on, with right values derived without hepnb.

Each test says where its printed results were read. Values marked illustrative are ours.
"""

import numpy as np
import pytest
from checking import check, computed, flagged
from scipy.optimize import fsolve


def endemic_points(report):
    return [found for found in report.as_json()["equilibria"] if found["kind"] == "endemic"]


HIV = """\
equations:
  T: s - mu_T*T + r*T*(1 - (T + L + A)/T_max) - k1*V*T
  L: k1*V*T - mu_T*L - k2*L
  A: k2*L - mu_b*A
  V: N*mu_b*A - k1*V*T - mu_V*V
definitions:
  p: r - mu_T
  gamma: r/T_max
  k3: k2 + mu_T
  alpha: k1*(N*k2/k3 - 1)
  beta: gamma/k3*(1 + k2/mu_b)
infected: [L, A, V]
values: {s: 10, r: 0.03, T_max: 1500, mu_T: 0.02, mu_b: 0.24, mu_V: 2.4, k1: 2.4e-5, k2: 3e-3,
  N: 1000}
printed:
  disease_free: {T: (p + sqrt(p^2 + 4*s*gamma))/(2*gamma)}
  endemic:
    T: mu_V*k3/(k1*(N*k2 - k3))
    L: mu_V*V/(N*k2 - k3)
    A: k2*mu_V*V/(mu_b*(N*k2 - k3))
    V: (s*alpha^2 + p*alpha*mu_V - gamma*mu_V^2)/(k1*mu_V*(alpha + beta*mu_V))
  eigenvalues: {disease_free: [p - 2*T0*gamma]}
  stable: {disease_free: unstable, endemic: stable}
  critical: {N: k3*(mu_V + k1*T0)/(k2*k1*T0)}
  cases:
    table-1: {disease_free: {T: 1000}, critical: {N: 774}}
"""


def test_hiv_within_a_host():
    """Perelson, Kirschner and De Boer (1993), doi:10.1016/0025-5564(93)90043-a, (12) to (18).

    Read in an extracted text of the paper. Most of Table 1 was read in a program that cites it.
    """

    def rates(state):
        T, L, A, V = state
        growth = 10 - 0.02 * T + 0.03 * T * (1 - (T + L + A) / 1500)
        contact = 2.4e-5 * V * T
        return [
            growth - contact,
            contact - 0.023 * L,
            0.003 * L - 0.24 * A,
            240 * A - contact - 2.4 * V,
        ]

    report = check(HIV)
    (point,) = endemic_points(report)
    assert flagged(report) == {}
    assert list(point["state"].values()) == pytest.approx(fsolve(rates, [800, 200, 3, 300]))
    assert computed(report, "table-1.critical.N") == pytest.approx(0.023 * 2.424 / (0.003 * 0.024))


DENGUE = """\
equations:
  s_h: mu_h*(1 - s_h) - alpha*s_h*i_v
  e_h: alpha*s_h*i_v - beta*e_h
  i_h: nu_h*e_h - gamma*i_h
  e_v: delta*(1 - e_v - i_v)*i_h - (mu_v + nu_v)*e_v
  i_v: nu_v*e_v - mu_v*i_v
definitions:
  alpha: b*beta_h*pi_v/(N_h*mu_v)
  beta: nu_h + mu_h
  gamma: gamma_h + mu_h
  delta: b*beta_v
infected: [e_h, i_h, e_v, i_v]
values: {N_h: 5071126, b: 0.5, beta_h: 0.75, beta_v: 0.375, mu_h: 0.000046, mu_v: 0.25,
  nu_h: 0.1667, nu_v: 0.1428, gamma_h: 0.328833, pi_v: 2500000}
printed:
  r0_formula: sqrt(alpha*delta*nu_h*nu_v/(beta*gamma*mu_v*(mu_v + nu_v)))
  elasticities: {pi_v: +0.5, b: +1, beta_v: +0.5, mu_v: -1.31823, nu_v: +0.318228, beta_h: +0.5,
    gamma_h: -0.49993, mu_h: -0.000208, nu_h: +0.000138}
"""


def test_dengue_with_a_vector():
    """Phaijoo and Gurung (2018), GAMS J. Math. Math. Biosci. 6(a), 41-50.

    Read in a replication. The indices follow from the values of the paper's simulations.
    """
    report = check(DENGUE)
    assert flagged(report) == {} and not endemic_points(report)
    assert computed(report, "elasticities.mu_v") == pytest.approx(-1 - 0.25 / 0.3928 / 2)
    assert computed(report, "elasticities.nu_h") == pytest.approx(0.000046 / 0.166746 / 2)

    # With Table 1's own death rate of mosquitoes, two indices are -1.0854 and 0.0854.
    other = check(DENGUE.replace("mu_v: 0.25", "mu_v: 0.02941"))
    assert flagged(other) == {"elasticities.mu_v": "differs", "elasticities.nu_v": "differs"}
    assert computed(other, "elasticities.nu_v") == pytest.approx(0.02941 / 0.17221 / 2)


VACCINATION = r"""
equations:
  S: (1-\alpha)d-dS-\beta SI-\phi S+\theta(1-S-I-R)+\nu R
  I: \beta SI+\sigma\beta(1-S-I-R)I -(d+\gamma)I
  R: \gamma I-(d+\nu)R
definitions:
  A: -sigma*beta^2*(d + nu + gamma)/(d + nu)
  B: sigma*beta^2 - beta*(d + theta + sigma*(d + gamma + phi))
    - beta*gamma/(d + nu)*(d + theta + sigma*phi)
  C: (d + theta + sigma*phi - d*alpha*(1 - sigma))*beta - (d + gamma)*(d + theta + phi)
infected: [I]
values: {alpha: 0.9, d: 0.00004, beta: 0.4, phi: 0.05, theta: 0.0005, nu: 0.03, gamma: 0.048,
  sigma: 0.1}
printed:
  r0_formula: \frac{\beta}{d+\gamma}\frac{d+\theta+\sigma\phi-d\alpha(1-\sigma)}{d+\theta+\phi}
  disease_free:
    S: \frac{\theta+d(1-\alpha)}{d+\theta+\phi}
  endemic:
    S: ((1 - alpha)*d + (nu - theta)*gamma*I/(d + nu) + (1 - I)*theta)/(d + beta*I + phi + theta)
    R: \frac{\gamma I^\star}{d+\nu}
  cases:
    upper: {endemic: {I: (-B - sqrt(B^2 - 4*A*C))/(2*A)}, stable: {endemic: yes}}
    lower: {endemic: {I: (-B + sqrt(B^2 - 4*A*C))/(2*A)}, stable: {endemic: no}}
"""


@pytest.mark.slow
def test_vaccination_with_a_backward_bifurcation():
    """Arino, McCluskey and van den Driessche (2003), doi:10.1137/S0036139902413829.

    Read in Arino's lecture slides. The values are illustrative.
    """

    def rates(state):
        S, I, V = state
        R = 1 - S - I - V
        return [
            0.000004 - 0.05004 * S - 0.4 * S * I + 0.0005 * V + 0.03 * R,
            0.4 * (S + 0.1 * V) - 0.04804,
            0.000036 + 0.05 * S - 0.00054 * V - 0.04 * V * I,
        ]

    report = check(VACCINATION)
    assert flagged(report) == {} and "convention" not in str(report)
    susceptible = 0.000504 / 0.05054
    r0 = 0.4 * (susceptible + 0.1 * (1 - susceptible)) / 0.04804
    assert report.as_json()["r0"]["value"] == pytest.approx(r0)
    right = [fsolve(rates, start)[1] for start in ([0.02, 0.01, 0.95], [0.07, 0.2, 0.4])]
    assert sorted(found["state"]["I"] for found in endemic_points(report)) == pytest.approx(right)
    assert any("backward bifurcation" in warning for warning in report.warnings)


CHOLERA = """\
equations:
  S: n*(H - S) - a*B/(K + B)*S
  I: a*B/(K + B)*S - r*I
  B: B*net_growth + e*I
infected: [I, B]
values: {H: 10000, n: 0.0001, a: 1, K: 10^6, r: 0.2, net_growth: -0.33, e: 10}
printed:
  critical: {H: -K*r*net_growth/(e*a)}
  cases:
    community-2: {critical: {H: 6600}}
"""


def test_cholera_with_a_reservoir():
    """Codeço (2001), doi:10.1186/1471-2334-1-1, as a program that cites it quotes its Table 2."""
    report = check(CHOLERA)
    assert flagged(report) == {}
    assert report.as_json()["r0"]["value"] == pytest.approx(10000 * 10 / (1e6 * 0.2 * 0.33))
    (point,) = endemic_points(report)
    infected = 0.0001 * (10000 - 6600) / (0.2 * (1 + 0.0001))
    assert point["state"]["I"] == pytest.approx(infected)


TREATMENT = """\
equations:
  S: A - beta*S*I/(1 + alpha*I) - d*S - u1*S
  I: beta*S*I/(1 + alpha*I) - D*I - r*u2*I/(1 + b*u2*I)
  R: r*u2*I/(1 + b*u2*I) + gamma*I + u1*S - d*R
definitions:
  D: d + delta + gamma
  C1: b*u2*D*(beta + alpha*(d + u1))
  C2: b*u2*((d + u1)*D - beta*A) + (D + r*u2)*(beta + alpha*(d + u1))
  C3: (d + u1)*(D + r*u2) - beta*A
infected: [I]
printed:
  r0_formula: beta*A/((d + u1)*(D + r*u2))
  disease_free: [A/(d + u1), 0, u1*A/(d*(d + u1))]
  endemic: {I: (-C2 + sqrt(C2^2 - 4*C1*C3))/(2*C1)}
  eigenvalues: {disease_free: [beta*A/(d + u1) - (D + r*u2), -(d + u1), -d]}
  critical: {u2: beta*A/(r*(d + u1)) - D/r}
"""


@pytest.mark.slow
def test_saturated_treatment_with_no_values():
    """Ghosh, Ghosh, Biswas and Sarkar (2018), arXiv:1807.05954, as a summary of it quotes them."""
    assert flagged(check(TREATMENT)) == {}
    planted = TREATMENT.replace("- 4*C1*C3", "- 2*C1*C3").replace("- D/r", "- D")
    assert flagged(check(planted)) == {"endemic.I": "differs", "critical.u2": "differs"}

    # The values are illustrative.
    values = "values: {A: 8, beta: 1, alpha: 1, d: 1, u1: 0, delta: 0, gamma: 0, r: 1, u2: 1, b: 1}"
    (point,) = endemic_points(check(TREATMENT + values))
    # Here S = 2 + I from the second equation, and so (2 + I)(1 + 2I) = 8(1 + I) from the first.
    assert point["state"]["I"] == pytest.approx(max(np.roots([2, -3, -6])))
