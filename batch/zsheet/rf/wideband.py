"""Maximally flat and equal-ripple matches between unequal resistances.

A lossless network's power ratio, available over delivered, is 1 + K². Both families have

    K(x) = K0 Tn(x/u) / Tn(1/u)

where K0 is the K of a direct connection, Tn the Chebyshev polynomial and n the `order`, or number
of sections. x is 1 - ω² for an LC ladder, and cos θ for quarter-wave sections θ long. The band is
|x| ≤ u. The maximally flat response is the limit u = 0, where K = K0 xⁿ. K, x and u are plain
ratios, and ω is relative to the design frequency.

Sources:
    Orfanidis: S. J. Orfanidis, the MATLAB functions of "Electromagnetic Waves and Antennas",
        www.ece.rutgers.edu/~orfanidi/ewa: `chebtr3`, `bkwrec` and `r2n`, which follow Collin and
        Riblet. His e0 is K0, his e1 is K at the band's edge, and his x0 is 1/u.
    Pozar: D. M. Pozar, "Microwave Engineering", 4th edition, as quoted under "Verified math" in
        the README of https://github.com/Waltzy27/BrowserSmithChart.
    RF Essentials: "What is the Bode-Fano limit and how does it constrain broadband matching network
        design?", in the knowledge base at https://rfessentials.com.
    Microwave Software: program manual, "Fano Bandwidth Limit",
        http://www.microwavesoftware.com/manuals/utilpg16.html.
    Muret: P. Muret, `y11pb` in "Non-dissipative ladder filters", MATLAB File Exchange 38842.
"""

import numpy as np

from zsheet.core.arrays import Complexes, Floats, Numbers
from zsheet.core.constants import DB_PER_NP, MAX_RETURN_LOSS_DB

# An order this little above a whole number is only rounding.
_ORDER_ROUNDING = 1e-9


def k_of_direct_connection(rg: Floats, rl: Floats) -> Floats:
    """Return K0 = |RL - Rg| / (2 sqrt(Rg RL)), for resistances in ohms (Orfanidis's e0).

    >>> float(k_of_direct_connection(50.0, 200.0))
    0.75
    """
    return np.asarray(np.abs(rl - rg) / (2 * np.sqrt(rg * rl)))


def loss_db_from_k(k: Floats) -> Floats:
    """Return the transducer loss in dB, 10 log10(1 + K²), which is what defines K."""
    return np.asarray(10 * np.log10(1 + k**2))


def reflection_from_k(k: Floats) -> Floats:
    """Return |Γ| = K / sqrt(1 + K²). Derived from the power balance 1 - |Γ|² = 1/(1 + K²).

    >>> float(reflection_from_k(0.75))
    0.6
    """
    return np.asarray(k / np.hypot(1, k))


def return_loss_from_k(mismatch: Floats) -> Floats:
    """Return the return loss in dB, 10 log10(1 + 1/K²). Derived from `reflection_from_k`."""
    return np.asarray(10 * np.log10(1 + 1 / mismatch**2))


def k_from_return_loss(return_loss_db: Floats) -> Floats:
    """Return K = 1 / sqrt(10^(RL/10) - 1), with RL in dB: the inverse of `return_loss_from_k`."""
    return np.asarray(1 / np.sqrt(np.expm1(return_loss_db * np.log(10) / 10)))


def return_loss_db_of_ripple(ripple_db: Floats) -> Floats:
    """Return the return loss, in dB, of a lossless network whose mismatch loses `ripple_db`.

        RL = -10 log10(1 - 10^(-ripple/10))

    Derived from the power balance: what is not delivered is reflected.

    >>> round(float(return_loss_db_of_ripple(0.1)), 2)
    16.43
    """
    return np.asarray(-10 * np.log10(-np.expm1(-ripple_db * np.log(10) / 10)))


def return_loss_db_of_vswr(vswr: Floats) -> Floats:
    """Return the return loss of a standing-wave ratio S: 20 log10((S + 1)/(S - 1)) dB.

    It follows from |Γ| = (S - 1)/(S + 1). A ratio of 2 reflects a ninth of the power:

    >>> round(float(return_loss_db_of_vswr(np.array(2.0))), 2)
    9.54
    """
    return np.asarray(20 * np.log10((vswr + 1) / (vswr - 1)))


def _scaled_chebyshev(order: Floats | int, x: Numbers | float, u: Floats) -> Floats:
    """Return uⁿ Tn(x/u), which stays finite as u goes to 0."""
    root = np.sqrt(x**2 - u**2 + 0j)
    return np.asarray((((x + root) ** order + (x - root) ** order) / 2).real)


def k_at(order: Floats | int, k0: Floats, u: Floats, x: Floats) -> Floats:
    """Return |K(x)| = K0 |Tn(x/u)| / Tn(1/u): the response that Orfanidis's `chebtr3` designs."""
    at_x = np.abs(_scaled_chebyshev(order, x, u))
    return np.asarray(k0 * at_x / _scaled_chebyshev(order, 1.0, u))


def order_for(k0: Floats, allowed: Floats, edge: Floats, equal_ripple: bool) -> Floats:
    """Return the fewest sections that keep K within `allowed` for |x| ≤ edge.

        equal ripple:    n ≥ arccosh(K0/allowed) / arccosh(1/edge)
        maximally flat:  n ≥ ln(K0/allowed) / ln(1/edge)

    It is 0 where a direct connection is enough. Derived from `k_at`, solved for n at x = edge.
    """
    ratio = np.maximum(k0 / allowed, 1)
    if equal_ripple:
        exact = np.arccosh(ratio) / np.arccosh(1 / edge)
    else:
        exact = np.log(ratio) / -np.log(edge)
    # `abs` turns -0 into 0.
    return np.asarray(np.abs(np.ceil(exact - _ORDER_ROUNDING)))


def band_edge_for(order: Floats, k0: Floats, ripple: Floats) -> Floats:
    """Return the u at which K ripples up to exactly `ripple`.

        1/u = cosh(arccosh(K0/ripple) / n)

    This is x0 in Orfanidis's `chebtr3`.
    """
    return np.asarray(1 / np.cosh(np.arccosh(np.maximum(k0 / ripple, 1)) / order))


def _angles(order: int) -> Floats:
    """Return φ = (2m + 1)π/2n for m = 0 to n - 1, along a first axis."""
    return np.asarray((2 * np.arange(order)[:, np.newaxis] + 1) * np.pi / (2 * order))


def reflection_zeros(order: int, u: Floats) -> Floats:
    """Return the n values of x at which K is 0: u cos((2m + 1)π/2n) (Orfanidis, `chebtr3`)."""
    return np.asarray(u * np.cos(_angles(order)))


def poles(order: int, k0: Floats, u: Floats) -> Complexes:
    """Return the n values of x above the real axis at which K² = -1.

        x = (w + u²/w)/2,  w = (h + sqrt(h² + u^2n))^(1/n) e^(j(2m + 1)π/2n),  h = uⁿ Tn(1/u) / K0

    The other n are their conjugates, which are also their negatives. Derived from the poles in
    Orfanidis's `chebtr3`, by writing the cosines as exponentials so that u may be 0.
    """
    h = _scaled_chebyshev(order, 1.0, u) / k0
    w = (h + np.hypot(h, u**order)) ** (1 / order) * np.exp(1j * _angles(order))
    return np.asarray((w + u**2 / w) / 2)


def polynomial(factors: Numbers) -> Numbers:
    """Return the coefficients of a product of polynomials, given as (factor, coefficient, row).

    >>> polynomial(np.array([[[1], [2]], [[1], [3]]])).ravel().tolist()
    [1, 5, 6]
    """
    product = factors[0]
    for factor in factors[1:]:
        longer = np.zeros((len(product) + len(factor) - 1, *product.shape[1:]), dtype=factors.dtype)
        for power, coefficient in enumerate(factor):
            longer[power : power + len(product)] += coefficient * product
        product = longer
    return np.asarray(product)


def _continued_fraction(upper: Floats, lower: Floats, count: int) -> list[Floats]:
    """Return the first `count` terms g of upper/lower = g1 s + 1/(g2 s + ...).

    Each polynomial holds the coefficients of every other power of s, the highest first.
    """
    terms = []
    for _ in range(count):
        term = upper[0] / lower[0]
        terms.append(term)
        remainder = upper[1:].copy()
        remainder[: len(lower) - 1] -= term * lower[1:]
        upper = lower
        lower = remainder
    return terms


def ladder_polynomials(order: int, k0: Floats, u: Floats) -> tuple[Floats, Floats]:
    """Return the coefficients of a low-pass ladder's Γ = ±F/E, the highest power first.

    F is a polynomial in s², and E in s. Derived from x = 1 + s²: each of the `poles` gives E a
    quadratic factor, and each of the `reflection_zeros` gives F one.
    """
    roots = np.sqrt(poles(order, k0, u) - 1)
    ones = np.ones_like(roots.real)
    e = polynomial(np.stack([ones, 2 * roots.real, np.abs(roots) ** 2], axis=1))
    f = polynomial(np.stack([ones, 1 - reflection_zeros(order, u)], axis=1))
    return f, e


def darlington_ladder(order: int, k0: Floats, u: Floats) -> Floats:
    """Return the 2n values of a low-pass ladder: series henries, shunt farads, and so on in turn.

    They are for ω = 1 rad/s, and start from the lower resistance, which is 1 Ω. With Γ = F/E, where
    F has the `reflection_zeros` and E the stable `poles`,

        z11 = (even part of E + F) / (odd part of E)

    and its continued fraction gives the values: Cauer's synthesis, which Muret applies to 1/z11.
    That loses accuracy at every step, so only half is expanded; the ladder is antimetric, which
    gives the rest.

    No published form of that last step, or table of values, was checked. The ladders are tested by
    analysing them with scikit-rf. One maximally flat section is the L section, here from 1 Ω to 5 Ω
    with Q = 2:

    >>> darlington_ladder(1, k_of_direct_connection(1.0, 5.0), np.zeros(1)).round(9).tolist()
    [[2.0], [0.4]]
    """
    f, e = ladder_polynomials(order, k0, u)
    half = _continued_fraction(e[::2] + f, e[1::2], order)
    load_ohm = (k0 + np.hypot(k0, 1)) ** 2
    # A capacitor's mirror image is an inductor, and an inductor's a capacitor.
    mirrored = [
        value * load_ohm if index % 2 else value / load_ohm for index, value in enumerate(half)
    ]
    return np.array(half + mirrored[::-1])


def _delay_polynomial(roots: Complexes) -> Floats:
    """Return the real coefficients of the product of (1 - root w), the lowest power of w first."""
    return polynomial(np.stack([np.ones_like(roots), -roots], axis=1)).real


def stepped_impedances(order: int, k0: Floats, u: Floats) -> Floats:
    """Return the impedances, in ohms, of n quarter-wave sections from the lower resistance of 1 Ω.

    The reflection is F/E, two polynomials in a section's round-trip delay w = e^(-2jθ). At w = 0
    only the first junction is seen, as in Richards' theorem, so it reflects r = F(0)/E(0) and steps
    the impedance by (1 + r)/(1 - r). Taking it away leaves E - rF and (F - rE)/w for the next. See
    Orfanidis's `chebtr3`, `bkwrec` and `r2n`.

    Pozar's Table 5.1, for three maximally flat sections and a ratio of 2:

    >>> stepped_impedances(3, k_of_direct_connection(1.0, 2.0), np.zeros(1)).round(4).tolist()
    [[1.0907], [1.4142], [1.8337]]
    """
    # Each x = cos θ becomes e^(2jθ). A stable pole's lies inside the unit circle.
    pole_x = poles(order, k0, u)
    pole_roots = (pole_x + np.sqrt(pole_x**2 - 1 + 0j)) ** 2
    pole_roots = np.where(np.abs(pole_roots) < 1, pole_roots, 1 / pole_roots)
    zero_x = reflection_zeros(order, u)
    zero_roots = (zero_x + 1j * np.sqrt(1 - zero_x**2)) ** 2
    e = _delay_polynomial(pole_roots)
    f = _delay_polynomial(zero_roots)
    # At zero frequency, where w = 1, the reflection is that of a direct connection.
    f = f * reflection_from_k(k0) * e.sum(axis=0) / f.sum(axis=0)
    steps = []
    for _ in range(order):
        junction = f[0] / e[0]
        steps.append((1 + junction) / (1 - junction))
        next_e = (e - junction * f)[:-1]
        f = (f - junction * e)[1:]
        e = next_e
    return np.cumprod(steps, axis=0)


def bode_fano_db(load: Numbers, band: Floats) -> Floats:
    """Return the best return loss, in dB, that any lossless network can hold over a band.

    `load` is in ohms at the design frequency, and is taken as R in series with L or C. `band` holds
    the lower and upper edge, each over the design frequency. With |Γ| constant in the band and 1
    outside it:

        series L:  ∫ ln(1/|Γ|) dω ≤ πR/L
        series C:  ∫ ln(1/|Γ|) dω/ω² ≤ πRC

    Derived from Bode and Fano's limit of π/RC for R in parallel with C, as given by RF Essentials:
    the first is its dual, and the second follows by putting 1/ω for ω. Microwave Software finds a
    VSWR of 1.269 for 15 Ω and 0.5 pF from 8 to 18 GHz:

    >>> load = 15 + 1 / (2j * np.pi * 10e9 * 0.5e-12)
    >>> reflection = 10 ** (-float(bode_fano_db(load, np.array([0.8, 1.8]))) / 20)
    >>> round((1 + reflection) / (1 - reflection), 3)
    1.269
    """
    width = np.where(load.imag > 0, band[1] - band[0], 1 / band[0] - 1 / band[1])
    limit_db = DB_PER_NP * np.pi * load.real / (np.abs(load.imag) * width)
    return np.asarray(np.minimum(limit_db, MAX_RETURN_LOSS_DB))
