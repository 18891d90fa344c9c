"""What a run gives back."""

from __future__ import annotations

import ctypes
from dataclasses import dataclass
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
    tables: dict[str, pandas.DataFrame]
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
        self.cells: list[Any] = [[] if kind == ColumnType.TEXT else bytearray()
                                 for kind in self.types]

    def extend(self, batch: Event) -> None:
        rows = batch.row_count
        for i, cells in enumerate(self.cells if rows else ()):
            column = batch.columns[i].contents
            if column.type == ColumnType.TEXT:
                cells += decode(b"\0".join(column.texts[:rows])).split("\0")
            else:
                cells += ctypes.string_at(column.numbers, rows * ctypes.sizeof(ctypes.c_double))

    def frame(self) -> pandas.DataFrame:
        frame = pandas.DataFrame(dict(enumerate(map(_column, self.types, self.cells))))
        frame.columns = self.names
        frame.attrs["units"] = {name: unit for name, unit in zip(self.names, self.units) if unit}
        return frame


def _column(kind: int, cells: Any) -> Any:
    if kind == ColumnType.TEXT:
        return numpy.array(cells, dtype=object)
    numbers = numpy.frombuffer(cells, dtype=numpy.double)
    if kind != ColumnType.FLAG:
        return numbers
    blank = numpy.isnan(numbers)
    return pandas.arrays.BooleanArray(numbers != 0, blank) if blank.any() else numbers != 0
