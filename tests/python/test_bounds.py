"""The paper's inequalities, against exact values."""

from fractions import Fraction

import literal
import pandas as pd
import pytest
from support import table

ROUNDING = 1e-12


@pytest.fixture(scope="module")
def grid():
    sizes = {
        2: "0:1",
        3: "0:2",
        5: "0:4",
        10: "0:9",
        50: "0:49",
        163: "0:162",
        1000: "0:990:10,841:849,999",
    }
    parts = [
        table(f"drift --n {n} --ones {ones} --lambda 1:8,16,33,100,1000")
        for n, ones in sizes.items()
    ]
    rows = pd.concat(parts, ignore_index=True)
    return rows.assign(p_fallback=rows.p_fallback.map(float), one=1.0)


def violations(rows, smaller, larger):
    stated = rows.dropna(subset=[smaller, larger])
    assert len(stated) > 10
    return stated[stated[smaller] > stated[larger] + ROUNDING * abs(stated[larger])]


@pytest.mark.parametrize("problem", ["onemax", "twomax", "cliff:3"])
def test_transitions_match_rational_arithmetic(problem):
    fitness = literal.by_ones(problem, 9)
    for _, row in table(f"drift --problem {problem} --n 9 --ones 1:8 --lambda 1,4").iterrows():
        law = literal.selected_law(problem, 9, row.ones, row["lambda"], Fraction)
        changes = [(fitness(k) - fitness(row.ones), p) for k, p in enumerate(law)]
        for sign, chance, size in [
            (1, "p_success", "forward_drift"),
            (-1, "p_fallback", "backward_drift"),
        ]:
            moves = [(abs(change), p) for change, p in changes if change * sign > 0]
            assert row[chance] == pytest.approx(float(sum(p for _, p in moves)), rel=1e-12)
            if moves:
                assert row[size] * row[chance] == pytest.approx(float(sum(d * p for d, p in moves)))
        assert row.p_success + row.p_equal + row.p_fallback == pytest.approx(1)


@pytest.mark.parametrize(
    ("smaller", "larger"),
    [
        ("success_lower_weak", "success_lower"),
        ("success_lower", "p_success"),
        ("p_success", "success_upper"),
        ("success_upper", "success_upper_weak"),
        ("p_fallback", "fallback_upper"),
        ("fallback_upper", "fallback_upper_weak"),
        ("one", "backward_drift"),
        ("backward_drift", "backward_upper"),
        ("one", "forward_drift"),
        ("forward_drift", "forward_upper"),
        ("forward_drift", "forward_upper_log"),
        ("fallback_lower", "p_fallback"),
    ],
)
def test_the_first_lemma_holds(grid, smaller, larger):
    assert violations(grid, smaller, larger)[["n", "ones", "lambda", smaller, larger]].empty
