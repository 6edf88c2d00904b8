"""One call into the library: its options, its callbacks, and Ctrl-C."""

import contextlib
import logging
import math
import os
import threading
import weakref
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ._errors import BY_STATUS, BadInput, Error
from ._library import ERROR, NOTICE, PROGRESS, library

_LIMITS = {"max-generations", "max-evaluations", "lambda-max"}
_log = logging.getLogger("commasim")


def encoded(text: str | os.PathLike[str]) -> bytes:
    data = os.fsencode(text)
    if b"\0" in data:
        raise BadInput(f"{text!r} holds a NUL character")
    return data


def _spelled(value: object) -> str:
    if isinstance(value, str | bytes | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Iterable):
        return ",".join(map(_spelled, value))
    return str(value)


class Call:
    def __init__(self, options: Mapping[str, object]) -> None:
        self.options = library.commasim_options_new()
        if not self.options:
            raise MemoryError
        weakref.finalize(self, library.commasim_options_free, self.options)
        self.error = ERROR()
        self._stop = stop = threading.Event()
        self._raised: BaseException | None = None
        self._watchers = (
            PROGRESS(lambda _user, _done, _total: stop.is_set()),
            NOTICE(lambda _user, text: _log.info("%s", text.decode(errors="replace"))),
        )
        library.commasim_options_watch(self.options, *self._watchers, None)
        for name, value in options.items():
            self._set(name.rstrip("_").replace("_", "-"), value)

    def _set(self, name: str, value: object) -> None:
        if name in _LIMITS and (value is None or (isinstance(value, float) and value == math.inf)):
            value = "none"
        text = None if value is None else encoded(_spelled(value))
        self.check(library.commasim_options_set(self.options, encoded(name), text, self.error))

    def guarded(self, callback: Callable[..., None]) -> Callable[..., int]:
        """An exception cannot cross C. It is kept, and the call is asked to end."""

        def guard(_user: object, *arguments: object) -> int:
            try:
                if not self._stop.is_set():
                    callback(*arguments)
                    return 0
            except BaseException as raised:
                self._raised = self._raised or raised
            return 1

        return guard

    def check(self, status: int) -> None:
        if status == 0:
            return
        message = self.error.value.decode(errors="replace")
        if self._raised and not isinstance(self._raised, Exception):
            raise self._raised
        if self._raised:
            message = f"{message.split(', returning')[0]}: {self._raised!r}"
        raise BY_STATUS.get(status, Error)(message) from self._raised

    def perform(self, function: Callable[..., int], *arguments: Any) -> None:
        """Calls from another thread, since Python handles signals only between its own steps."""
        statuses: list[int] = []
        done = threading.Event()

        def work() -> None:
            try:
                statuses.append(function(*arguments, self.error))
            finally:
                done.set()

        thread = threading.Thread(target=work, name="commasim")
        thread.start()
        try:
            while not done.wait(0.1):
                continue
        finally:
            self._stop.set()
            while not done.is_set():
                with contextlib.suppress(KeyboardInterrupt):
                    done.wait()
            thread.join()
        self.check(statuses[0])
