"""Makes docs/reference.md from the installed library's table of options, and the docstrings."""

import inspect
import re
from collections.abc import Iterator

import commasim
from commasim import _commands
from commasim._library import Option, options_of
from keywords import FUNCTIONS, PARTS, keyword_of

COMMANDS = [name for name in FUNCTIONS.split() if name not in PARTS]
HEAD = """# Reference

<!-- scripts/manual.py writes this page. -->

Every option, and every Python function. A LIST is values with commas between them, ranges or
formulas, as [sweeps](studies.md#sweeps) explains. In Python an option is a keyword,
with `_` for `-`.
"""


def _cell(text: bytes | None) -> str:
    return re.sub(r"([|*<\[_])", r"\\\1", (text or b"").decode())


def _row(option: Option) -> str:
    spelled = f"--{option.name.decode()} {(option.placeholder or b'').decode()}".strip()
    details = (option.allows, option.preset) if option.placeholder else (None, None)
    return f"| `{spelled}` | {' | '.join(map(_cell, (option.meaning, *details)))} |"


def _options() -> Iterator[str]:
    """One has several rows if commands take it in different ways."""
    takers: dict[str, list[str]] = {}
    for command in COMMANDS:
        for option in options_of(command):
            takers.setdefault(_row(option), []).append(command)
    yield "\n| option | meaning | takes | default | commands |\n| --- | --- | --- | --- | --- |"
    for row in sorted(takers, key=lambda row: row.split("`")[1].split()[0].lower()):
        yield f"{row} {', '.join(takers[row])} |"


def _function(name: str) -> Iterator[str]:
    function = getattr(_commands, name, None) or getattr(commasim, name)
    parameters = inspect.signature(function).parameters.values()
    own = [p.replace(annotation=p.empty) for p in parameters]
    yield f"\n### {name}\n\n`commasim.{name}{inspect.Signature(own)}`\n\n{inspect.getdoc(function)}"
    if name in FUNCTIONS.split():
        command = PARTS[name][0] if name in PARTS else name
        words = [keyword_of(name, option) for option in options_of(command)]
        listed = [word for word in words if word and word not in [p.name for p in own]]
        yield "\nOptions: " + ", ".join(f"`{word}`" for word in [*listed, "progress"]) + "."


def reference() -> str:
    lines = [HEAD, "## Options", *_options(), "\n## Python"]
    for name in commasim.__all__:
        if inspect.isfunction(getattr(commasim, name)):
            lines += _function(name)
    return "\n".join(lines) + "\n"
