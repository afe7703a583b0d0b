"""Five more published models, typed in the LaTeX of their sources, with one error planted in each.

Each test says where its printed results were read. Values marked illustrative are ours. The right
values are derived without hepnb.
"""

import numpy as np
import pytest
from checking import check, computed, flagged
from scipy.integrate import odeint


def endemic_points(report):
    found = report.as_json()["equilibria"]
    return [list(point["state"].values()) for point in found if point["kind"] == "endemic"]


def settled(rates, start):
    """The state that another solver reaches after a long time."""
    end = odeint(lambda state, _: rates(*state), start, [0, 2000], mxstep=100_000)[-1]
    return pytest.approx(end, rel=1e-5, abs=1e-7)


VIROTHERAPY = r"""
equations:
  \dot x &= r x (1 - x - y) - a x v,
  \dot y &= a x v - c y z - y, \\
  \dot v &= b y - a x v - d v z - e v,
  \dot z &= m y z - n z .
definitions:
  N = n/m
  b_{s1} = 1 + e/a
infected: [y, v]
values: {r: 0.4, a: 0.1, b: 9, c: 0.5, d: 0.2, e: 0.2, m: 0.6, n: 0.03}
printed:
  disease_free: E_1 = (1, 0, 0, 0)
  eigenvalues: {disease_free: [-r, -n]}
  critical:
    b: b_{s1}
  cases:
    E0:
      disease_free: E_0 = (0,0,0,0)
      eigenvalues: {disease_free: [r, -1, -e, -n]}
      stable: {disease_free: unstable}
    E2:
      endemic: E_2 = \Big( \frac{e}{a(b-1)},\ \frac{r e (ab - a - e)}{a(b-1)(ab - a + re)},
        \frac{r(ab - a - e)}{a(ab - a + re)},\ 0 \Big).
      eigenvalues: {endemic: [m*y - n]}
    immune:
      endemic:
        y: N
        x: $1 - N - a v / r$
        z: \big((b-1)N - e v\big)/(cN + dv)
"""


def test_virotherapy_with_four_kinds_of_equilibrium():
    """Phan and Tian (2017), doi:10.1155/2017/6587258, as a summary of it quotes them.

    The values are illustrative.
    """

    def rates(x, y, v, z):
        return [
            0.4 * x * (1 - x - y) - 0.1 * x * v,
            0.1 * x * v - 0.5 * y * z - y,
            9 * y - 0.1 * x * v - 0.2 * v * z - 0.2 * v,
            0.6 * y * z - 0.03 * z,
        ]

    report = check(VIROTHERAPY)
    assert flagged(report) == {}
    assert settled(rates, [0.5, 0.1, 1, 0]) in endemic_points(report)
    assert settled(rates, [0.5, 0.1, 1, 0.1]) in endemic_points(report)
    planted = VIROTHERAPY.replace("{a(ab - a + re)}", "{a(ab + re)}")
    assert flagged(check(planted)) == {"E2.endemic.v": "differs"}


TWO_STRAINS = r"""
equations:
  \dot S &= -\tfrac{\beta_1}{N}SI_1 - \tfrac{\beta_2}{N}SI_2 - \lambda S + \alpha R,
  \dot I_1 &= \tfrac{\beta_1}{N}SI_1 - \gamma I_1,\\
  \dot I_2 &= \tfrac{\beta_2}{N}(S + R)I_2 - \gamma I_2,
  \dot R &= \gamma(I_1 + I_2) - \tfrac{\beta_2}{N}RI_2 + \lambda S - \alpha R,
definitions:
  N = S + I_1 + I_2 + R
  \mathcal R_1 = \frac{\beta_1}{\gamma}\cdot\frac{\alpha}{\alpha + \lambda}
  \mathcal R_2 = \frac{\beta_2}{\gamma}
infected: [I_1, I_2]
initial: {S: 990, I_1: 5, I_2: 5, R: 0}
printed:
  r0_formula: \mathcal R_0 = \max\{\mathcal R_1, \mathcal R_2\},
  r0_of:
    I_1: \mathcal R_1 = \frac{\beta_1}{\gamma}\cdot\frac{\alpha}{\alpha + \lambda},
    I_2: \mathcal R_2 = \frac{\beta_2}{\gamma},
  disease_free:
    S: N \alpha/(\alpha + \lambda)
  cases:
    strain-2:
      endemic:
        I_1: 0
        S: N \alpha\gamma/(\beta_2(\alpha + \beta_2 + \lambda - \gamma))
        R: N \gamma/\beta_2 - S
"""


def test_two_strains_in_a_closed_population():
    """Johnston, Pell, Pemberton and Rubel (2025), doi:10.1007/s11538-024-01378-x.

    Read in a summary of the paper, which gives the points as shares of N. The initial sizes and the
    values are illustrative.
    """

    def rates(S, I, R):
        return [
            -0.0003 * S * I - 0.1 * S + 0.05 * R,
            0.0003 * (S + R) * I - 0.2 * I,
            0.2 * I - 0.0003 * R * I + 0.1 * S - 0.05 * R,
        ]

    assert flagged(check(TWO_STRAINS)) == {}
    planted = TWO_STRAINS.replace(r"{\alpha + \lambda},", r"{\alpha + \gamma},")
    assert flagged(check(planted)) == {"r0_of.I_1": "differs"}

    values = "values: {beta_1: 0.5, beta_2: 0.3, gamma: 0.2, alpha: 0.05, lambda: 0.1}"
    ((S, first, second, R),) = endemic_points(check(TWO_STRAINS + values))
    assert first == 0 and settled(rates, [990, 10, 0]) == [S, second, R]


PRIONS = r"""
equations:
  \frac{dV}{dt} = \lambda - \gamma V + \big(-\tau_1 V U_1 + \beta_1 x_1^2 U_1\big)
    + \big(-\tau_2 V U_2 + \beta_2 x_2^2 U_2\big),
  \dot U_1 = \beta_1 P_1 - (\mu_1 + 2\beta_1 x_1) U_1
  \dot P_1 = \tau_1 V U_1 - \mu_1 P_1 - \beta_1 x_1^2 U_1
  \dot U_2 = \beta_2 P_2 - (\mu_2 + 2\beta_2 x_2) U_2
  \dot P_2 = \tau_2 V U_2 - \mu_2 P_2 - \beta_2 x_2^2 U_2
infected: [U_1, P_1, U_2, P_2]
printed:
  r0_of:
    U_1: \frac{\lambda \beta_1 \tau_1}{\gamma (\mu_1 + \beta_1 x_1)^2}
    U_2: \frac{\lambda \beta_2 \tau_2}{\gamma (\mu_2 + \beta_2 x_2)^2}
  disease_free: (\lambda/\gamma, 0, 0, 0, 0)
  endemic:
    V^* = \frac{(\mu_1 + \beta_1 x_1)^2}{\beta_1 \tau_1}, \quad
    U_1^* = \frac{\lambda \beta_1 \tau_1 - \gamma (\mu_1 + \beta_1 x_1)^2}
      {\mu_1 \tau_1 (\mu_1 + 2\beta_1 x_1)}, \quad
    P_1^* = \frac{\lambda \beta_1 \tau_1 - \gamma (\mu_1 + \beta_1 x_1)^2}{\mu_1 \beta_1 \tau_1},
    U_2^* = 0
    P_2^* = 0
"""


def test_two_prion_strains_with_no_values():
    """Lemarre, Pujo-Menjouet and Sindi (2019), doi:10.1007/s00285-018-1280-4, Theorem 1.

    Read in a summary of the paper. It allows any number of strains, and we write out two.
    """

    def rates(V, U, P):
        return [20 - V - V * U + 4 * U, P - 5 * U, V * U - P - 4 * U]

    assert flagged(check(PRIONS)) == {}
    planted = PRIONS.replace(r"\tau_1 (\mu_1 + 2\beta_1", r"\tau_1 (\mu_1 + \beta_1")
    assert flagged(check(planted)) == {"endemic.U_1": "differs"}

    # The values are illustrative, and only the first strain can persist at them.
    values = """values: {lambda: 20, gamma: 1, tau_1: 1, beta_1: 1, mu_1: 1, x_1: 2,
      tau_2: 0.1, beta_2: 1, mu_2: 1, x_2: 2}"""
    (point,) = endemic_points(check(PRIONS + values))
    assert point[:3] == settled(rates, [20, 1, 5]) and point[3:] == [0, 0]


RELAPSE = r"""
equations:
  \dot s = \mu - \beta g(\tilde s)sa - \mu s, \qquad
  \dot a = \beta g(\tilde s)sa + \phi\tilde s a - (\mu + \gamma)a, \qquad
  \dot{\tilde s} = \gamma a - \phi\tilde s a - \mu\tilde s,
definitions:
  g(\tilde s) = \kappa/(1 + \nu\tilde s)
infected: [a]
printed:
  r0_formula: R_0 = \frac{\beta\kappa}{\mu + \gamma},
  disease_free: (1, 0, 0)
  eigenvalues:
    disease_free: [-\mu, -\mu, \beta\kappa - (\mu + \gamma)]
  cases:
    no-willingness:
      values: {\nu = 0}
      endemic:
        s^* = \mu/(\beta\kappa a + \mu)
        \tilde s^* = \gamma a/(\phi a + \mu)
"""


@pytest.mark.slow
def test_addiction_with_relapse_and_no_values():
    """Sanchez, Arroyo-Esquivel and Calvo (2023), doi:10.1080/17513758.2023.2192238.

    Read in a summary of the paper.
    """
    assert flagged(check(RELAPSE)) == {}
    planted = RELAPSE.replace(r"(\phi a + \mu)", r"(\phi a + \gamma)")
    assert flagged(check(planted)) == {"no-willingness.endemic.s_tilde": "differs"}

    # The values are illustrative. At them R0 = 0.9, R_phi = 4 and R_mu = 0.1, and the paper's
    # quadratic in a has two positive roots.
    values = "values: {mu: 0.1, gamma: 0.9, beta: 0.9, kappa: 1, phi: 4, nu: 0}"
    addicted = [point[1] for point in endemic_points(check(RELAPSE + values))]
    roots = np.roots([4 * 0.9, 0.9 * (1 - 4) + 0.1 * 4, 0.1 * (1 - 0.9)])
    assert sorted(addicted) == pytest.approx(sorted(roots))


RIFT_VALLEY_FEVER = r"""
equations:
  N_h: \mu_h (C_0 - N_h) - \delta_h i_h N_h,
  a_h: \theta_h H - \left(\tilde{\gamma}_h + \mu_h \frac{C_0}{N_h}\right) a_h + \delta_h i_h a_h,
  i_h: (1-\theta_h) H - \left( \gamma_h + \delta_h + \mu_h \frac{C_0}{N_h} \right) i_h
    + \delta_h i_h^2,
  r_h: \tilde{\gamma}_h a_h + \gamma_h i_h - r_h \mu_h \frac{C_0}{N_h} + \delta_h i_h r_h,
  e_v: W - (\nu_v+\mu_v)e_v,
  i_v: \nu_v e_v - (1 - \varphi_v) \mu_v i_v.
definitions:
  H: \frac{\sigma_v M_0 \sigma_h \beta_{hv} i_v}{\sigma_v M_0 + \sigma_h N_h} (1-a_h-i_h-r_h)
  W: \frac{\sigma_v\sigma_hN_h}{\sigma_vM_0+\sigma_hN_h}
    (\tilde{\beta}_{vh}a_h+\beta_{vh}i_h)(1-e_v-i_v)
  \zeta: \frac{\sigma_v\sigma_h}{\sigma_v M_0 + \sigma_h C_0}
  R_{hv}: \frac{\nu_v}{\nu_v+\mu_v}\frac{\beta_{hv}\zeta C_0}{\mu_v},
  R_{vh}: \zeta M_0 \left( \frac{(1-\theta_h)\beta_{vh}}{\gamma_h+\delta_h+\mu_h}
    + \frac{\theta_h\tilde{\beta}_{vh}}{\tilde{\gamma}_h+\mu_h} \right)
infected: [a_h, i_h, e_v, i_v]
new_infections: {a_h: \theta_h H, i_h: (1-\theta_h) H, e_v: W, i_v: \mu_v\varphi_v i_v}
values: {μ_h: 1/2190, μ_v: 1/20, φ_v: 0.1, θ_h: 0.4, σ_v: 0.33, σ_h: 19, β_hv: 0.21, β_vh: 0.7,
  β̃_vh: 0.3, ν_v: 1/14, γ_h: 1/4, γ̃_h: 1/4, δ_h: 0.10, M_0: 20000, C_0: 1000}
printed:
  r0: 2.28
  r0_formula: \mathcal{R}_0 = \frac{\varphi_v}{2} + \sqrt{R_{hv}R_{vh} + \frac{\varphi_v^2}{4}},
  disease_free: x_{dfe}=(C_0, 0, 0, 0, 0, 0)
  stable: {disease_free: unstable}
  elasticities: {σ_v: +0.73, μ_v: -0.69, β_hv: +0.49, β_vh: +0.35, σ_h: +0.25, γ_h: -0.25,
    C_0: -0.24, M_0: +0.24, ν_v: +0.20, β̃_vh: +0.14, γ̃_h: -0.14, δ_h: -0.10, θ_h: -0.09,
    φ_v: +0.022, μ_h: -0.0007}
  cases:
    dry:
      values: {μ_v: 1/14, σ_v: 0.25, M_0: 4000}
      r0: 0.798
      stable: {disease_free: locally asymptotically stable}
      elasticities: {σ_v: +0.89, μ_v: -0.70, β_hv: +0.47, C_0: -0.42, M_0: +0.42, β_vh: +0.33,
        γ_h: -0.24, ν_v: +0.23, β̃_vh: +0.13, γ̃_h: -0.13, δ_h: -0.095, θ_h: -0.089, φ_v: +0.067,
        σ_h: -0.047, μ_h: -0.0007}
"""


@pytest.mark.slow
def test_rift_valley_fever_with_infection_at_birth():
    """Chitnis, Hyman and Manore (2013), doi:10.1080/17513758.2012.733427, (7) and Tables 3 to 5.

    Read in an extracted text of the authors' manuscript, whose damaged symbols we restored. The
    short names H and W are ours, and the new infections are those of its matrix (16). In that text
    one index has a minus sign that does not follow. We have not seen the printed page.
    """

    def dry_r0(sigma_h):
        zeta = 0.25 * sigma_h / (0.25 * 4000 + sigma_h * 1000)
        F = np.zeros((4, 4))
        F[:, 3] = [0.4 * 0.21 * 4000 * zeta, 0.6 * 0.21 * 4000 * zeta, 0, 0.1 / 14]
        F[2, :2] = [0.3 * 1000 * zeta, 0.7 * 1000 * zeta]
        V = np.diag([1 / 2190 + 0.25, 1 / 2190 + 0.35, 2 / 14, 1 / 14])
        V[3, 2] = -1 / 14
        return max(abs(np.linalg.eigvals(F @ np.linalg.inv(V))))

    report = check(RIFT_VALLEY_FEVER)
    sign = {"dry.elasticities.sigma_h": "differs"}
    assert flagged(report) == sign
    assert computed(report, "dry.r0") == pytest.approx(dry_r0(19))
    index = np.log(dry_r0(19.001) / dry_r0(18.999)) / np.log(19.001 / 18.999)
    assert computed(report, "dry.elasticities.sigma_h") == pytest.approx(index)
    planted = RIFT_VALLEY_FEVER.replace("r0: 2.28", "r0: 2.82")
    assert flagged(check(planted)) == sign | {"r0": "differs"}
