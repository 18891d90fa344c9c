"""Turns a Python call into a command line, and the inputs that it hands over in memory."""

from __future__ import annotations

import json
import os
import re
from typing import Any, Iterator, Mapping, NamedTuple

import numpy
import pandas

from ._demand import Trips, as_trips
from ._graphml import graphml, is_graph
from ._notes import InputError
from ._text import is_list, value_text

_DEMAND_KEYS = ("demand", "matrix")


class File(NamedTuple):
    """The contents of an input that is no file on disk."""

    contents: bytes


def _csv(table: pandas.DataFrame | pandas.Series) -> str:
    # Mere row numbers would be one more column for the reader to make sense of.
    numbered = table.index.names == [None] and pandas.api.types.is_integer_dtype(table.index)
    return str(table.to_csv(index=not numbered))


def _geojson(shape: Any) -> str:
    return json.dumps(shape.__geo_interface__, default=str)


def _is_table(value: object) -> bool:
    return isinstance(value, (pandas.DataFrame, pandas.Series))


def _ini_line(key: object, text: str) -> str:
    if re.search(r"(^|\s)[;#]", text) and '"' not in text:
        text = f'"{text}"'  # or the rest would be a comment
    return f"{key} = {text}"


def _check_line(text: object) -> None:
    if isinstance(text, str) and re.search("[\r\n]", text):
        raise InputError(f"{text!r} in the scenario holds a line break; take it out")


def as_file(network: Any) -> Any:
    """A graph as the text that the library reads, so that it is written only once."""
    return File(graphml(network).encode()) if is_graph(network) else network


class Arguments:
    """`words` name each of `supplies` as <NAME>, which is how messages then call it."""

    def __init__(self) -> None:
        self.options: list[str] = []
        self.operands: list[str] = []
        self.supplies: dict[str, File | Trips] = {}

    def words(self) -> list[bytes]:
        return [os.fsencode(word) for word in (*self.options, "--", *self.operands)]

    def _supply(self, label: str, contents: File | Trips) -> str:
        stem = re.sub(r"[^\w+%-]+", "-", label.rstrip("_"))
        name, copies = f"<{stem}>", 1
        while name in self.supplies:
            copies += 1
            name = f"<{stem}-{copies}>"
        self.supplies[name] = contents
        return name

    def _supply_data(self, label: str, value: Any, is_demand: bool) -> str | None:
        """Hands over `value` if it is a matrix, a table or a shape."""
        if label.endswith("area") and hasattr(value, "__geo_interface__"):
            return self._supply(label, File(_geojson(value).encode()))
        if is_demand and is_list(value):
            trips = as_trips(value)
            if trips:
                return self._supply(label, trips)
        if isinstance(value, pandas.DataFrame) or (_is_table(value) and label.endswith("series")):
            return self._supply(label, File(_csv(value).encode()))
        return None

    def _key_text(self, title: str, key: str, value: Any, line_break: str = " ") -> str:
        is_demand = key.lower() in _DEMAND_KEYS
        return (self._supply_data(f"{title} {key}".strip(), value, is_demand)
                or value_text(value, line_break))

    def _scenario_lines(self, scenario: Mapping[Any, Any]) -> Iterator[str]:
        for title, section in scenario.items():
            if title == "name" and isinstance(section, str):
                continue
            if not isinstance(section, Mapping):
                raise InputError(f'"{title}" in the scenario is not a section; write a dict of '
                                 'dicts, such as {"run": {"growth": "10%"}}')
            _check_line(title)
            yield f"[{title}]"
            for key, value in section.items():
                _check_line(key)
                _check_line(value)
                yield _ini_line(key, self._key_text(str(title), str(key), value, "\n    "))

    def add_operand(self, label: str, value: Any) -> None:
        value = as_file(value)
        if isinstance(value, Mapping):
            text = "\n".join(self._scenario_lines(value)) or "[run]"
            word = self._supply(str(value.get("name", label)), File(text.encode()))
        elif isinstance(value, File):
            word = self._supply(label, value)
        elif _is_table(value):
            word = self._supply(label, File(_csv(value).encode()))
        elif isinstance(value, (str, bytes, os.PathLike)):
            word = os.fsdecode(value)
        else:
            raise TypeError(f"{label} must be a path, a graph, a frame or a dict, "
                            f"not {type(value).__name__}")
        self.operands.append(word)

    def add_switch(self, name: str, value: Any) -> None:
        if not isinstance(value, (bool, numpy.bool_)):
            raise TypeError(f"{name.replace('-', '_')} must be True or False, not {value!r}")
        if value:
            self.options.append(f"--{name}")

    def add_option(self, name: str, value: Any, takes_file: bool) -> None:
        if takes_file and isinstance(value, pandas.Series) and name not in _DEMAND_KEYS:
            value = value.to_frame()
        self.options.append(f"--{name}={self._key_text('', name, value)}")

    def add_assignments(self, name: str, value: Any) -> None:
        """For --set and --vary: a dict, one KEY=VALUE, or a list of those."""
        if not isinstance(value, Mapping):
            self.options += [f"--{name}={item}" for item in (value if is_list(value) else [value])]
            return
        for key, item in value.items():
            if name == "vary" and is_list(item):
                text = ",".join(map(value_text, item))
            else:
                title, _, last = key.rpartition(".")
                text = self._key_text(title, last, item)
            self.options.append(f"--{name}={key}={text}")
