"""Large chains, and those of the GA and of the algorithms that adjust their rate."""

import math
from decimal import Decimal

import pandas as pd
import pytest
from support import DATA, PLAIN, SIGNIFICANT, failure, misfit, output, peak_mib, table

RELEASED = pd.read_csv(DATA / "released-exact.csv", comment="#", dtype=str)
REFERENCE = pd.read_csv(DATA / "family.csv", comment="#")
FAMILY = REFERENCE[
    REFERENCE.options.str.contains(
        r"--n (?:50|100) --algorithm (?:ga|sa-ga|two-rate|self-adaptive)"
    )
    & ~REFERENCE.options.str.contains("--problem")
]


@pytest.mark.parametrize("row", list(FAMILY.itertuples()), ids=list(FAMILY.options))
def test_the_family_agrees_with_other_simulators(row):
    found = table(f"exact {row.options}", program=PLAIN).iloc[0]
    for measure in ("generations", "evaluations"):
        mean, sd = getattr(row, f"mean_{measure}"), found[f"sd_{measure}"]
        assert math.isnan(mean) or (
            abs(found[f"mean_{measure}"] - mean) < SIGNIFICANT * sd / math.sqrt(row.runs)
        )


@pytest.mark.parametrize(
    "model",
    [
        "--n 12 --algorithm sa-ga --problem jump:2",
        "--n 20 --algorithm sa-ga --mutation resample",
        "--n 20 --algorithm ga --lambda 3.5 --mutant-competes no --problem twomax",
        "--n 20 --algorithm ga --lambda heavy:2.5",
        "--n 20 --algorithm two-rate --lambda 5 --problem zeromax",
        "--n 40 --algorithm self-adaptive --lambda 20",
        "--n 14 --algorithm sa-rate --s 2 --problem plateau:2",
    ],
)
def test_the_family_agrees_with_bit_strings(model):
    rows = table(f"run {model} --trials 6000 --seed 1 --max-generations none", program=PLAIN)
    assert misfit(rows, table(f"exact {model}").iloc[0]) < SIGNIFICANT


def test_a_planted_bias_in_the_gas_chain_is_caught():
    model = "--n 20 --algorithm ga --lambda 2"
    rows = table(f"run {model} --trials 6000 --seed 1", program=PLAIN)
    assert misfit(rows, table(f"exact {model} --mutant-competes no").iloc[0]) > SIGNIFICANT


@pytest.mark.parametrize("row", list(RELEASED.itertuples()), ids=list(RELEASED.options))
def test_released_values_are_unchanged(row):
    found = table(f"exact {row.options}", program=PLAIN, read={"dtype": str}).iloc[0]
    for name in RELEASED.columns[1:]:
        assert abs(Decimal(found[name]) / Decimal(getattr(row, name)) - 1) < 1e-9


def test_the_one_plus_one_ea_follows_its_expansion():
    """Of Hwang, Panholzer, Rolin, Tsai and Chen, whose next term is of order log(n) / n."""
    n = 20_000
    expansion = math.e * (n + 0.5) * math.log(n) - 1.89254178834468682 * n + 0.59789875
    found = table(f"exact --n {n} --algorithm plus", program=PLAIN).mean_generations[0]
    assert found == pytest.approx(expansion, abs=0.01)


def test_memory_hardly_grows_with_n():
    """Stored whole, this chain would take several times as much."""
    assert peak_mib("exact --n 2e4 --threads 1") < 100


@pytest.mark.parametrize("model", ["--n 24 --s 3.4", "--n 2500", "--n 50 --algorithm sa-ga"])
def test_threads_change_no_digit_of_one_chain(model):
    line = f"exact {model} --format csv"
    assert output(f"{line} --threads 1", program=PLAIN) == output(f"{line} --threads 3")


def test_a_chain_that_is_too_large_is_refused_with_its_size():
    assert "GiB" in failure("exact --n 1e4 --s 1001/100 --F 1.01 --max-memory 1")
