"""The declarations of wardrop.h, for ctypes."""

from __future__ import annotations

import ctypes
import enum
import json
import os
from ctypes import POINTER, c_bool, c_char_p, c_double, c_int, c_size_t, c_void_p
from typing import Any

import numpy

from ._notes import Error, InputError

_BAD_INPUT = 2


class Failure(ctypes.Structure):
    _fields_ = [("status", c_int), ("message", ctypes.c_char * 1024)]

    def exception(self, message: str | None = None) -> Error:
        kind = InputError if self.status == _BAD_INPUT else Error
        return kind(message or decode(self.message))


class ColumnType(enum.IntEnum):
    NUMBER = 0
    TEXT = 1
    FLAG = 2


class Column(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("unit", c_char_p), ("type", c_int), ("digits", c_int),
                ("numbers", c_void_p), ("texts", POINTER(c_char_p))]


class EventKind(enum.IntEnum):
    PROGRESS = 0
    FINDING = 1
    NOTE = 2
    WARNING = 3
    ERROR = 4
    ROWS = 5


class Event(ctypes.Structure):
    _fields_ = [("kind", c_int), ("text", c_char_p), ("done", c_double), ("row_count", c_size_t),
                ("column_count", c_int), ("columns", POINTER(POINTER(Column)))]


Listener = ctypes.CFUNCTYPE(c_bool, c_void_p, POINTER(Event))


def decode(text: bytes) -> str:
    return text.decode("utf-8", "replace")


def _array_of(kind: type) -> Any:
    return numpy.ctypeslib.ndpointer(kind, ndim=1, flags="C_CONTIGUOUS")


def _load() -> ctypes.CDLL:
    # A wheel holds the library here. Every other installation has a link to it.
    path = os.path.join(os.path.dirname(__file__), "libwardrop.so.1")
    try:
        loaded = ctypes.CDLL(path)
    except OSError as cause:
        raise ImportError(f"wardrop cannot load its C library: {cause}. "
                          "docs/python.md says how to install it and what it needs.") from None
    texts, failure = POINTER(c_char_p), POINTER(Failure)
    ends = _array_of(numpy.intc)
    declarations: dict[str, tuple[Any, list[Any]]] = {
        "wt_commands_describe": (c_size_t, [c_char_p, c_size_t]),
        "wt_run_create": (c_void_p, [c_char_p, texts, failure]),
        "wt_run_free": (None, [c_void_p]),
        "wt_run_supply_file": (c_bool, [c_void_p, c_char_p, c_char_p, c_size_t, failure]),
        "wt_run_supply_demand": (c_bool, [c_void_p, c_char_p, c_int, texts, c_size_t, ends, ends,
                                          _array_of(numpy.double), failure]),
        "wt_run_take_routes": (None, [c_void_p, c_void_p]),
        "wt_run_execute": (c_char_p, [c_void_p, Listener, c_void_p, failure]),
    }
    for name, (result, arguments) in declarations.items():
        function = getattr(loaded, name)
        function.restype, function.argtypes = result, arguments
    return loaded


library = _load()


def text_list(texts: list[bytes]) -> ctypes.Array[c_char_p]:
    """A C array of the texts, and then NULL."""
    for text in texts:
        if b"\0" in text:
            raise InputError(f"{decode(text)!r} holds a null character; take it out")
    return (c_char_p * (len(texts) + 1))(*texts)


def describe() -> dict[str, Any]:
    """The version, and the commands with their operands and options."""
    text = ctypes.create_string_buffer(library.wt_commands_describe(None, 0))
    if not library.wt_commands_describe(text, len(text)):
        raise MemoryError
    description: dict[str, Any] = json.loads(text.value)
    return description
