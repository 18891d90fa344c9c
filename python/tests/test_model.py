"""A model that is kept."""

from __future__ import annotations

import ctypes
import gc
import os
import pickle
from pathlib import Path
from typing import Any

import numpy
import pandas
import pytest

import wardrop

RING = "networks/brussels-ring.graphml"


def test_it_follows_the_demand_and_the_scenario(two_roads: Any) -> None:
    model = wardrop.Model(two_roads, gap=1e-12)

    def fast_flow(demand: float, **options: Any) -> float:
        return float(model.solve([[0, demand], [0, 0]], **options).tables["links"]["flow"][0])

    assert [fast_flow(demand) for demand in (10, 1, 0, 20)] == pytest.approx([6, 1, 0, 11])
    assert fast_flow(10, scenario={"change": {"links": "fast", "close": True}}) == 0
    assert fast_flow(10) == pytest.approx(6)
    model = pickle.loads(pickle.dumps(model))
    assert fast_flow(10) == pytest.approx(6)


def test_it_starts_warm_even_after_a_refusal() -> None:
    trips = pandas.read_csv("networks/brussels-ring-commute.csv")
    model = wardrop.Model(RING, gap=1e-12, growth="100%")
    assert model.solve(trips).summary["iterations"] > 3
    with pytest.raises(wardrop.InputError):
        model.solve(trips.assign(volume=-1))
    assert model.solve(trips).summary["iterations"] == 1

    other = trips.iloc[::2].rename(columns={"origin": "destination", "destination": "origin"})
    changed = pandas.concat([trips.iloc[5:], other]).groupby(["origin", "destination"]).sum()
    fresh = wardrop.solve(RING, demand=changed, gap=1e-12, growth="100%")
    assert model.solve(changed).summary["objective"] == pytest.approx(fresh.summary["objective"],
                                                                      rel=1e-11)


class HeapUse(ctypes.Structure):
    _fields_ = [(name, ctypes.c_size_t) for name in (
        "arena ordblks smblks hblks hblkhd usmblks fsmblks uordblks fordblks keepcost".split())]


def footprint() -> Any:
    """The bytes that malloc has handed out, Python's objects, the threads and the open files."""
    gc.collect()
    mallinfo = ctypes.CDLL(None).mallinfo2
    mallinfo.restype = HeapUse
    heap = mallinfo()
    return numpy.array([heap.uordblks + heap.hblkhd, len(gc.get_objects()),
                        len(os.listdir("/proc/self/task")), len(os.listdir("/proc/self/fd"))])


@pytest.mark.skipif("asan" in os.environ.get("LD_PRELOAD", ""), reason="ASan has its own heap")
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("solver, solves", [("native", 1000), ("glpk", 100)])
def test_many_solves_do_not_grow_in_memory(solver: str, solves: int) -> None:
    model = wardrop.Model(Path("networks/braess.graphml"), solver=solver)
    links = model.solve().tables["links"]
    pair = links["from"].iloc[0], links["to"].iloc[-1]
    for count in (50, solves):
        before = footprint()
        for i in range(count):
            model.solve({pair: 1000 + i})
    assert (footprint() - before <= [32 * 1024, 100, 1, 0]).all(), footprint() - before
