"""A progress bar, for calls that take more than a second."""

import sys
from typing import NoReturn

from tqdm import tqdm


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())


class Progress:
    """The library's thread sets the fields, and the caller's draws them."""

    def __init__(self, wanted: bool | None) -> None:
        self.done = self.total = 0
        self.detail = ""
        self._is_shown = _is_watched() if wanted is None else wanted
        self._bar: tqdm[NoReturn] | None = None
        self._turns = 0

    def draw(self) -> None:
        """Call it ten times a second."""
        self._turns += 1
        if not self._is_shown or self._turns < 10:
            return
        if self._bar is None:
            self._bar = tqdm(total=self.total or None, initial=self.done, unit="", miniters=0)
        self._bar.total = self.total or None
        self._bar.set_postfix_str(self.detail, refresh=False)
        self._bar.update(self.done - self._bar.n)

    def close(self, is_complete: bool) -> None:
        if self._bar is not None:
            if is_complete:
                self.done, self.detail = self.total, ""
                self.draw()
            self._bar.close()
