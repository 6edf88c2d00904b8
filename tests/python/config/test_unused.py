"""An option that does nothing gets a warning."""

import ctypes
import warnings

import commasim
import pytest
from commasim._call import Call
from commasim._library import WRITE, library, options_of
from support import invoke

VALUES = {"law": "power", "budgets": "7,30", "confidence": "0.5", "seed": "5", "per": "n"}
VALUES |= {"trial": "1", "points": "16", "x": "generations", "y": "evaluations", "with_exact": True}


@pytest.mark.parametrize(
    ("line", "option"),
    [
        *(
            (f"--algorithm {name}", "--c 2")
            for name in ("ga", "sa-ga", "two-rate", "self-adaptive")
        ),
        ("--mutation heavy:1.5,flip:2", "--c 2"),
        ("--algorithm plus,comma", "--s 2"),
        ("--algorithm plus", "--F 2"),
        ("--algorithm plus", "--lambda-max 9"),
        ("--algorithm plus", "--lambda-cap 9"),
        ("--algorithm plus", "--lambda-arithmetic double"),
        ("--algorithm plus", "--rounding up"),
        ("--algorithm sa-ga", "--lambda-max 2n"),
        ("--algorithm sa-ga", "--lambda-cap 2n"),
        ("", "--mutant-competes no"),
        ("--engine level", "--eval full"),
        ("--out study", "--noisy"),
        ("", "--save-every 5"),
    ],
)
def test_an_option_that_no_cell_uses_is_named(line, option):
    line, words = (
        f"run --n 9 --trials 1 --max-evaluations 9 {line}",
        f"{option.split()[0]} does nothing",
    )
    assert words in invoke(f"{line} {option}").stderr


def test_an_option_that_some_cell_uses_gets_no_word():
    line = (
        "run --n 9,30 --algorithm plus,sa-ga --c 2 --s 3 --lambda-max 20 --rounding up --trials 1"
    )
    assert "does nothing" not in invoke(line).stderr


@pytest.mark.parametrize("command", ["summary", "plot"])
def test_an_option_of_analysis_is_named_exactly_where_it_changes_nothing(command):
    commasim.run(n=[16, 20], s=[1, 2], trials=9, seed=1, levels=True, out="study")

    def result(**options):
        with warnings.catch_warnings(record=True, action="always") as said:
            call = Call(options)
            if command == "summary":
                found = commasim.summary("study", **options)
            else:
                found = []
                write = WRITE(lambda _, text, size: found.append(ctypes.string_at(text, size)) or 0)
                call.perform(library.commasim_plot_report, call.options, b"study", write, None)
        return str(found), "".join(str(each.message) for each in said)

    deciding = "show" if command == "summary" else "kind"
    known = {each.name.decode(): each.allows.decode() for each in options_of(command)}
    for choice in known[deciding].split(", "):
        base = {deciding: choice} | ({"x": "fitness", "y": "drift"} if choice == "curve" else {})
        base |= {"fit": {"law": "power"}, "means": {"x": "s"}}.get(choice, {})
        plain, said = result(**base)
        assert "does nothing" not in said
        measure = "evaluations" if choice in ("threshold", "trace") else "generations"
        others = {"measure": measure} | ({"x": "n"} if choice == "means" else {})
        for name, value in (VALUES | others).items():
            if name.replace("_", "-") in known and base.get(name) != value:
                found, said = result(**base | {name: value})
                assert (found == plain) == ("does nothing" in said), (choice, name)
