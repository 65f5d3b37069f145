"""The search's seams, used with no sheet: a goal of several cases, and a new objective."""

from functools import partial
from itertools import product

import numpy as np
from pytest import approx

from zsheet.network.bench import Bench
from zsheet.network.goal import Case, Goal, assess
from zsheet.network.model import ladder, resistor, series, shunt
from zsheet.network.specification import Specification
from zsheet.network.tolerance.variation import yield_pct
from zsheet.network.tolerance.worst_case import find_worst_case
from zsheet.parts.eseries import preferred_values
from zsheet.parts.policy import OwnParts, PartPolicy
from zsheet.search.objectives import NOMINAL, Objective
from zsheet.search.problem import Problem
from zsheet.search.propose import propose
from zsheet.search.series_parts import series_problems
from zsheet.search.solve import best_few

LOSS_DB = np.linspace(8, 20, 13)
SIZE = len(LOSS_DB)


def full(value):
    return np.full(SIZE, value, dtype=object if isinstance(value, str) else None)


def case(load_ohm, tolerance_db, return_loss_db=20.0):
    bench = Bench(full(50.0), full(load_ohm), full(np.nan))
    return Case(
        bench, Specification(LOSS_DB, full(tolerance_db), full(return_loss_db), full(np.nan))
    )


def search(goal, objective, series_name):
    """The best Pi pads. Their shunts start a little apart, so that each has its own slot."""
    k = 10 ** (LOSS_DB / 20)
    shunt_ohm, series_ohm = 50 * (k + 1) / (k - 1), 25 * (k - 1 / k)
    pad = ladder(
        shunt(resistor(shunt_ohm)), series(resistor(series_ohm)), shunt(resistor(1.001 * shunt_ohm))
    )
    blank, unknown = full(""), full(np.nan)
    policy = PartPolicy(
        full(series_name), blank, full(1.0), blank, full("Yageo"), full(False), unknown, full(0.5),
        unknown, unknown, blank, blank, full(0.0), OwnParts(None, {}, {}),
    )  # fmt: skip
    request = Problem(np.arange(SIZE), pad, goal, policy)
    (selection,) = propose(partial(series_problems, request), SIZE, objective)
    return selection


def by_ohms_law(first, middle, last, load_ohm):
    """A Pi pad's loss in dB and its reflection, from 50 Ω."""
    at_load = 1 / (1 / last + 1 / load_ohm)
    at_input = 1 / (1 / first + 1 / (middle + at_load))
    volts = at_input / (50 + at_input) * at_load / (middle + at_load)
    return -10 * np.log10(200 * volts**2 / load_ohm), abs(at_input - 50) / (at_input + 50)


def score_by_ohms_law(ohms, loads_ohm, loss_db, tolerance_db):
    figures = [by_ohms_law(*ohms, load) for load in loads_ohm]
    return np.max(
        [np.maximum(abs(db - loss_db) / tolerance_db, 10 * gamma) for db, gamma in figures], axis=0
    )


def test_parts_for_two_loads_are_the_best_that_there_are():
    loads_ohm = (50.0, 100.0)
    goal = Goal(tuple(case(load, 0.3) for load in loads_ohm))
    selection = search(goal, NOMINAL, "E12")
    values = preferred_values("E12")
    every = np.array(list(product(values[(values >= 22) & (values <= 1000)], repeat=3))).T
    best = [score_by_ohms_law(every, loads_ohm, each, 0.3).min() for each in LOSS_DB]
    found = score_by_ohms_law(selection.network.values, loads_ohm, LOSS_DB, 0.3)
    assert found == approx(best) and selection.score() == approx(found)
    for_one = search(Goal(goal.cases[:1]), NOMINAL, "E12")
    assert (assess(for_one.network, goal).score > found + 0.1).any()


def test_every_case_counts_in_the_performance_the_worst_case_and_the_yield():
    easy, hard = case(50.0, 0.5), case(75.0, 0.15)
    built = search(Goal((easy,)), NOMINAL, "E96").network
    both, alone = Goal((easy, hard)), Goal((hard,))
    loss_db, _ = by_ohms_law(*built.values, 75.0)
    assert assess(built, Goal((easy,))).meets_spec.all()
    assert assess(built, both).judged.loss_db == approx(loss_db)
    assert assess(built, both).meets_spec.tolist() == (abs(loss_db - LOSS_DB) <= 0.15).tolist()
    assert find_worst_case(built, None, both).most_loss_db == approx(
        find_worst_case(built, None, alone).most_loss_db
    )
    assert yield_pct(built, both, 100, 0) == approx(yield_pct(built, alone, 100, 0))
    assert 0 < yield_pct(built, both, 100, 0).mean() < 100


class HighestYield(Objective):
    def keys(self, problem, network):
        return (-yield_pct(network, problem.goal, runs=400, seed=0),)


def test_a_new_objective_needs_only_its_keys():
    goal = Goal((case(50.0, 0.1, return_loss_db=33.0),))
    shares = np.random.default_rng(1).uniform(0.99, 1.01, (3, 20_000, 1))

    def yield_of(objective):
        ohms = np.array(search(goal, objective, "E96").network.values)[:, np.newaxis] * shares
        loss_db, gamma = by_ohms_law(*ohms, 50.0)
        return ((abs(loss_db - LOSS_DB) <= 0.1) & (gamma <= 10 ** (-33 / 20))).mean(axis=0)

    gain = yield_of(HighestYield(NOMINAL)) - yield_of(NOMINAL)
    assert gain.min() > -0.02 and gain.max() > 0.02


def test_the_best_few_are_the_best_in_specification():
    selection = search(Goal((case(50.0, 0.1),)), NOMINAL, "E24")
    problem = selection.problem
    few, many = (best_few(problem, NOMINAL, selection.picks.first, count) for count in (3, 1000))
    scores = score_by_ohms_law(problem.values_of(many.parts), [50.0], LOSS_DB[many.rows], 0.1)
    assert scores.max() <= 1 and np.bincount(many.rows).max() > 3
    for row in range(SIZE):
        assert sorted(few.keys[0, few.rows == row]) == approx(sorted(scores[many.rows == row])[:3])
