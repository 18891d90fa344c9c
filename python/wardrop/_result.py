"""What a run gives back."""

from __future__ import annotations

import ctypes
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy
import pandas

from ._library import ColumnType, Event, decode


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """The results of a run. Printing it shows the findings and the names of the tables.

    summary:  what the program writes to summary.json
    tables:   a frame for each of its CSV files, by name; `frame.attrs["units"]` has the units
    findings: the closing summary that it prints
    """

    summary: dict[str, Any]
    tables: Mapping[str, pandas.DataFrame]
    findings: str

    def __repr__(self) -> str:
        return f"{self.findings}\nTables: {', '.join(self.tables) or 'none'}".lstrip()


class Table:
    """Gathers the batches of a table's rows."""

    def __init__(self, first: Event):
        columns = [first.columns[i].contents for i in range(first.column_count)]
        self.names = [decode(column.name) for column in columns]
        self.units = [decode(column.unit or b"") for column in columns]
        self.types = [column.type for column in columns]
        self.cells = [bytearray() for _ in columns]  # each text ends in a NUL

    def extend(self, batch: Event) -> None:
        rows = batch.row_count
        for i, cells in enumerate(self.cells if rows else ()):
            column = batch.columns[i].contents
            if column.type == ColumnType.TEXT:
                cells += b"\0".join(column.texts[:rows]) + b"\0"
            else:
                cells += ctypes.string_at(column.numbers, rows * ctypes.sizeof(ctypes.c_double))

    @cached_property
    def frame(self) -> pandas.DataFrame:
        columns = dict(enumerate(map(_column, self.types, self.cells)))
        frame = pandas.DataFrame(columns, copy=False)
        frame.columns = self.names
        frame.attrs["units"] = {name: unit for name, unit in zip(self.names, self.units) if unit}
        return frame


class Frames(Mapping[str, pandas.DataFrame]):
    """The tables by name. A frame is made when it is first asked for, since many never are."""

    def __init__(self, tables: dict[str, Table]):
        self._tables = tables

    def __getitem__(self, name: str) -> pandas.DataFrame:
        return self._tables[name].frame

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)

    def __repr__(self) -> str:
        return repr(dict(self))


def _column(kind: int, cells: bytearray) -> Any:
    if kind == ColumnType.TEXT:
        return numpy.array(decode(bytes(cells)).split("\0")[:-1], dtype=object)
    numbers = numpy.frombuffer(cells, dtype=numpy.double)
    if kind != ColumnType.FLAG:
        return numbers
    blank = numpy.isnan(numbers)
    return pandas.arrays.BooleanArray(numbers != 0, blank) if blank.any() else numbers != 0
