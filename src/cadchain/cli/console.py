"""Printing results to standard output and messages to standard error, on any console."""

import codecs
import errno
import io
import json
import os
import sys
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TextIO, TypeVar

from cadchain.cli.stand_ins import stand_in
from cadchain.locale import language_for
from cadchain.model.route.solution import Solution
from cadchain.model.text import Language, say
from cadchain.reports.record import JSON_FORMAT, Record
from cadchain.reports.render.text import printable

HOLDS, FAILS, UNUSABLE = 0, 1, 2
ISX_LOSES = say("An .isx keeps no operation names, norms file or ratio limit.")
# Windows may report a closed pipe as EINVAL (CPython issue 79935).
_READER_LEFT = (errno.EPIPE, errno.EINVAL) if os.name == "nt" else (errno.EPIPE,)

Result = TypeVar("Result")


class Console:
    """Speaks to the user of one command. `flags` gives the flag of each setting that the command offers."""

    def __init__(self, code: str, flags: Mapping[str, str], *, as_json: bool = False) -> None:
        self._flags, self.as_json = flags, as_json
        self.language = replace(language_for(code), where_to_give=self._where_to_give)

    def _where_to_give(self, setting: str) -> str | None:
        return say("The option is {flag}.", flag=self._flags[setting]) if setting in self._flags else None

    def tell(self, *messages: object) -> None:
        """Print each message on a line of standard error."""
        for message in messages:
            put(printable(self.language.text(message)), sys.stderr)

    def complain(self, message: object) -> None:
        """Tell of an error, under the program's name."""
        self.tell(f"cadchain: {self.language.text(message)}")

    def wrote(self, *paths: object) -> None:
        """Tell which files were written. None stands for an output that was not asked for."""
        self.tell(*(say("Wrote {path}", path=path) for path in paths if path))

    def record(self, record: Record) -> None:
        """Print a record as JSON, if JSON was asked for."""
        if self.as_json:
            put(json_text(record))

    def show(
        self,
        result: Result,
        record: Callable[[Result], Record],
        text: Callable[[Result, Language], str],
        **files: str | None,
    ) -> None:
        """Print a result as JSON or as text, and then tell of the files, which are also keys of the JSON."""
        put(json_text({**record(result), **files}) if self.as_json else text(result, self.language))
        self.wrote(*files.values())


def put(text: str, stream: TextIO | None = None, *, end: str = "\n") -> None:
    """Print to a stream, by default standard output. If its reader has left, as `head` does, the work goes on."""
    stream = stream or sys.stdout
    try:
        print(text, end=end, file=stream, flush=True)
    except OSError as error:
        # Python would fail once more as it ends, on what the stream still holds.
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        if error.errno not in _READER_LEFT:
            raise


def prepare_streams() -> None:
    """Make the streams spell in ASCII what the console's code page lacks."""
    codecs.register_error("cadchain", stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="cadchain")


def json_text(record: Record) -> str:
    """Return a record as JSON, with the version of its format."""
    return json.dumps({"format": JSON_FORMAT, **record}, indent=2, allow_nan=False)


def status_of(solution: Solution | None) -> int:
    """Return the exit status for a route: FAILS if it cannot be held, has a fault or has a failing variant."""
    return FAILS if solution and (solution.failure or solution.faults or solution.failed_variants) else HOLDS


class Progress:
    """Shows progress as a bar on a terminal. Elsewhere it prints a line for each tenth, so that a log stays short."""

    WIDTH = 30

    def __init__(self, total: int) -> None:
        self._total, self._done = total, 0
        self._live = sys.stderr.isatty()
        if self._live:
            self._show()

    def advance(self) -> None:
        """Count one more step as done, and show that if it is time to."""
        self._done += 1
        if self._live or self._done * 10 // self._total > (self._done - 1) * 10 // self._total:
            self._show()

    def _show(self) -> None:
        bar = ("#" * (self.WIDTH * self._done // self._total)).ljust(self.WIDTH, ".")
        end = "\r" if self._live and self._done < self._total else "\n"
        put(f"[{bar}] {self._done}/{self._total}", sys.stderr, end=end)
