"""Turns arrays and frames of trips into what wt_run_supply_demand takes.

The library checks the volumes and the ids, as it does those of a file.
"""

from __future__ import annotations

from typing import Any, Mapping, NamedTuple

import numpy
import pandas

from ._notes import InputError
from ._text import id_text

_LONG_COLUMNS = ["origin", "destination", "volume"]


class Trips(NamedTuple):
    end_count: int
    ids: list[str] | None  # None stands for the network's zones, in order
    origins: Any
    destinations: Any
    volumes: Any


def _numbers(values: Any) -> Any:
    try:
        if numpy.iscomplexobj(values):
            raise TypeError("they are complex")
        numbers = numpy.asarray(values, dtype=numpy.double)
    except (TypeError, ValueError) as cause:
        raise InputError(f"the volumes of the demand must be numbers: {cause}") from None
    masked = isinstance(values, numpy.ma.MaskedArray)
    return numpy.where(values.mask, numpy.nan, numbers) if masked else numbers


def _trips(end_count: int, ids: list[str] | None, origins: Any, destinations: Any,
           volumes: Any) -> Trips:
    return Trips(end_count, ids, numpy.ascontiguousarray(origins, numpy.intc),
                 numpy.ascontiguousarray(destinations, numpy.intc),
                 numpy.ascontiguousarray(volumes).ravel())


def _number_ends(labels: Any, number_of_id: dict[str, int]) -> Any:
    codes, distinct = pandas.factorize(labels.to_numpy())
    if (codes < 0).any():
        raise InputError("an origin or a destination of the demand is missing; give its id")
    numbers = [number_of_id.setdefault(id_text(label), len(number_of_id)) for label in distinct]
    return numpy.array(numbers, numpy.intc)[codes]


def _from_array(array: Any) -> Trips:
    cells = _numbers(array)
    if cells.ndim != 2 or cells.shape[0] != cells.shape[1]:
        raise InputError(f"the demand has the shape {cells.shape}; give a square array with a row "
                         "and a column for each zone, or a frame")
    taken = numpy.flatnonzero(cells != 0)
    origins, destinations = numpy.divmod(taken.astype(numpy.intc), max(len(cells), 1))
    return _trips(len(cells), None, origins, destinations, cells.ravel()[taken])


def _from_square(frame: pandas.DataFrame) -> Trips:
    if (frame.index.name, frame.columns.name) == ("destination", "origin"):
        frame = frame.T
    ids: dict[str, int] = {}
    of_row, of_column = _number_ends(frame.index, ids), _number_ends(frame.columns, ids)
    cells = _numbers(frame.to_numpy())
    rows, columns = numpy.nonzero(cells)
    return _trips(len(ids), list(ids), of_row[rows], of_column[columns], cells[rows, columns])


def _from_long(origins: Any, destinations: Any, volumes: Any) -> Trips:
    ids: dict[str, int] = {}
    ends = _number_ends(origins, ids), _number_ends(destinations, ids)
    return _trips(len(ids), list(ids), *ends, _numbers(volumes.to_numpy()))


def _is_unlabelled(axis: pandas.Index) -> bool:
    return isinstance(axis, pandas.RangeIndex) and (axis.start, axis.step) == (0, 1)


def _from_frame(frame: pandas.DataFrame) -> Trips | None:
    if len(frame.columns) == 3 and set(frame.columns) == set(_LONG_COLUMNS):
        return _from_long(*(frame[name] for name in _LONG_COLUMNS))
    if _is_unlabelled(frame.columns) and _is_unlabelled(frame.index):
        return _from_array(frame.to_numpy())
    if _is_unlabelled(frame.index) and any(isinstance(name, str) for name in frame.columns):
        return None  # the ids, if any, are in a column
    pivoted = frame.columns.name is not None and frame.index.nlevels == 1
    if pivoted or set(map(id_text, frame.columns)) & set(map(id_text, frame.index)):
        return _from_square(frame)
    return None


def as_trips(value: Any) -> Trips | None:
    """The trips in `value`, or None if it is a table whose columns the library must make out."""
    if isinstance(value, Mapping):
        if not all(isinstance(pair, tuple) and len(pair) == 2 for pair in value):
            raise InputError("a dict of demand has (origin, destination) for its keys")
        return _from_frame(pandas.DataFrame([(*pair, volume) for pair, volume in value.items()],
                                            columns=_LONG_COLUMNS, dtype=object))
    if isinstance(value, pandas.Series):
        if value.index.nlevels != 2:
            raise InputError("a series of demand has origin and destination for its index")
        levels = (1, 0) if value.index.names == ["destination", "origin"] else (0, 1)
        origins, destinations = (value.index.get_level_values(level) for level in levels)
        return _from_long(origins, destinations, value)
    if isinstance(value, pandas.DataFrame):
        return _from_frame(value)
    return _from_array(value.toarray() if hasattr(value, "toarray") else value)
