"""Carries out one run of the library.

Each run has a thread of its own, for two reasons. Python raises KeyboardInterrupt only in the main
thread, and would lose one that fell inside a ctypes callback; here the caller only waits. And
OpenMP's workers end with the thread that started them, so none is left to hang a forked child.
"""

from __future__ import annotations

import json
import os
import threading
import warnings
import weakref
from typing import Any, Callable

from ._arguments import Arguments, File
from ._library import EventKind, Failure, Listener, decode, library, text_list
from ._notes import AssumptionWarning, WardropWarning
from ._result import Frames, Result, Table

Progress = Callable[[str, float], object]

_SECONDS_BETWEEN_REPORTS = 0.1
_CATEGORIES = {EventKind.NOTE: AssumptionWarning, EventKind.WARNING: WardropWarning}

# Some of the libraries under ours keep global state, so runs take turns.
_turn = threading.Lock()


def _forget_other_threads() -> None:
    global _turn
    _turn = threading.Lock()


os.register_at_fork(after_in_child=_forget_other_threads)


class _Handle:
    """A wt_run, with its supplies."""

    def __init__(self, command: str, arguments: Arguments):
        failure, words = Failure(), text_list(arguments.words())
        self.pointer = library.wt_run_create(command.encode(), words, failure)
        if not self.pointer:
            raise failure.exception()
        weakref.finalize(self, library.wt_run_free, self.pointer).atexit = False
        for name, given in arguments.supplies.items():
            if isinstance(given, File):
                done = library.wt_run_supply_file(self.pointer, os.fsencode(name), given.contents,
                                                  len(given.contents), failure)
            else:
                ids = None if given.ids is None else text_list([id.encode() for id in given.ids])
                done = library.wt_run_supply_demand(
                    self.pointer, os.fsencode(name), given.end_count, ids, len(given.volumes),
                    given.origins, given.destinations, given.volumes, failure)
            if not done:
                raise failure.exception()


class Routes:
    """Keeps the routes of one run for the next."""

    def __init__(self) -> None:
        self._holder: _Handle | None = None

    def __reduce__(self) -> tuple[type[Routes], tuple[()]]:
        return Routes, ()  # a copy starts afresh

    def hand_to(self, run: _Handle) -> None:
        if self._holder:
            library.wt_run_take_routes(run.pointer, self._holder.pointer)
        self._holder = run


class _Work:
    """What the run's thread does, and all that it hears."""

    def __init__(self) -> None:
        self.ended = threading.Event()
        self.cancelled = False
        self.exception: BaseException | None = None
        self.progress: tuple[str, float] | None = None
        self.said: list[tuple[int, str]] = []
        self.tables: dict[str, Table] = {}
        self.summary = b""

    def texts(self, kind: EventKind) -> list[str]:
        return [text for of_kind, text in self.said if of_kind == kind]

    def _hear(self, context: object, pointer: Any) -> bool:
        try:
            event = pointer.contents
            text = decode(event.text or b"")
            if event.kind == EventKind.PROGRESS:
                self.progress = text, min(max(event.done, 0.0), 1.0)
            elif event.kind == EventKind.ROWS:
                if text not in self.tables:
                    self.tables[text] = Table(event)
                self.tables[text].extend(event)
            else:
                self.said.append((event.kind, text))
        except BaseException as exception:  # ctypes would print it and go on
            self.exception, self.cancelled = exception, True
        return not self.cancelled

    def _message(self, last: str) -> str:
        """Every fault that was found. `check` lists them among its findings."""
        lines = self.texts(EventKind.ERROR) or self.texts(EventKind.FINDING)
        told = any(line.partition("\n")[0] in last for line in self.texts(EventKind.ERROR))
        return "\n".join(lines if told else [*lines, last])

    def run(self, command: str, arguments: Arguments, routes: Routes) -> None:
        try:
            with _turn:
                if self.cancelled:
                    return
                handle, failure = _Handle(command, arguments), Failure()
                routes.hand_to(handle)
                self.summary = library.wt_run_execute(handle.pointer, Listener(self._hear), None,
                                                      failure)
            if not self.summary:
                raise failure.exception(self._message(decode(failure.message)))
        except BaseException as exception:
            self.exception = self.exception or exception
        finally:
            self.ended.set()


def _wait(work: _Work, progress: Progress | None) -> None:
    reported, ended = None, False
    while not ended:
        ended = work.ended.wait(_SECONDS_BETWEEN_REPORTS)
        latest = work.progress
        if progress and latest and latest != reported:
            progress(*latest)
            reported = latest


def execute(command: str, arguments: Arguments, progress: Progress | None,
            routes: Routes) -> Result:
    """Its warnings point at the caller of its caller."""
    work = _Work()
    thread = threading.Thread(target=work.run, args=(command, arguments, routes),
                              name=f"wardrop {command}", daemon=True)
    try:
        thread.start()
        _wait(work, progress)
    finally:
        work.cancelled = True
        if thread.is_alive():
            thread.join()  # a second Ctrl-C leaves it to stop by itself
    os.sched_yield()  # lets it end, so that the next run's thread inherits its memory
    for kind, text in work.said:
        if kind in _CATEGORIES:
            warnings.warn(text, _CATEGORIES[EventKind(kind)], stacklevel=3)
    if work.exception:
        raise work.exception
    return Result(json.loads(work.summary), Frames(work.tables),
                  "\n".join(work.texts(EventKind.FINDING)).strip())
