"""Spells Python's values as options and scenario keys take them."""

from __future__ import annotations

import datetime
import os
import re
from typing import Iterable, Mapping

import numpy

from ._notes import InputError

_BARE_ITEM = re.compile(r"[\w.:%+-]+")
_ITEMS_A_LINE = 100


def plain(value: object) -> object:
    """A NumPy scalar as Python's own; anything else as it is."""
    return value.item() if isinstance(value, (numpy.number, numpy.bool_, numpy.str_)) else value


def id_text(value: object) -> str:
    """An id. pandas turns 7 into 7.0 at the least excuse, so those two are the same."""
    value = plain(value)
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _item(value: object) -> str:
    text = value_text(value)
    if '"' in text:
        raise InputError(f"an item of a list cannot hold a double quote: {text}")
    return text if _BARE_ITEM.fullmatch(text) else f'"{text}"'


def _list(values: Iterable[object], line_break: str) -> str:
    items = [_item(value) for value in values]
    if isinstance(values, (set, frozenset)):
        items.sort()
    if len(items) == 1 and items[0].startswith('"'):
        return items[0] + ","  # a scenario takes off quotes that span a whole value
    return line_break.join(", ".join(items[first:first + _ITEMS_A_LINE])
                           for first in range(0, len(items), _ITEMS_A_LINE))


def is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes))


def value_text(value: object, line_break: str = " ") -> str:
    """A value on its own. `line_break` parts the lines of a long list."""
    value = plain(value)
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, float):
        return id_text(value) if abs(value) < 2**53 else repr(value)
    if isinstance(value, datetime.timedelta):
        return value_text(value.total_seconds()) + "s"
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    if isinstance(value, Mapping):
        return ",".join(f"{key}={value_text(item)}" for key, item in value.items())
    if isinstance(value, Iterable):
        return _list(value, line_break)
    return str(value)
