"""The library as a guest in Python's process."""

from __future__ import annotations

import locale
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import networkx
import pandas
import pytest

import wardrop

RING, WEEKDAY = "networks/brussels-ring.graphml", "scenarios/weekday.ini"
ENDLESS = {"hours": 2000, "step": "1s", "reference": "none"}


def test_ctrl_c_stops_a_run_and_keeps_earlier_results() -> None:
    wardrop.solve(RING, out="results", no_plots=True)
    earlier = {path: path.read_bytes() for path in Path("results").iterdir()}
    script = f"""if True:
        import signal, wardrop
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            wardrop.track({RING!r}, out="results", **{ENDLESS},
                          progress=lambda work, done: print("running", flush=True))
        except KeyboardInterrupt:
            print("then", wardrop.solve({RING!r}).summary["converged"])"""
    child = subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True)
    try:
        assert child.stdout and child.stdout.readline() == "running\n"
        child.send_signal(signal.SIGINT)
        assert child.communicate(timeout=300)[0].endswith("then True\n")
    finally:
        child.kill()
    assert {path: path.read_bytes() for path in Path("results").iterdir()} == earlier


def test_an_exception_in_progress_stops_the_run() -> None:
    def give_up(work: str, done: float) -> None:
        raise TimeoutError(work)

    with pytest.raises(TimeoutError, match="Tracking"):
        wardrop.track(RING, progress=give_up, **ENDLESS)


def objective(growth: int) -> float:
    """On a grid that is large enough for the solver to start a second thread."""
    grid = networkx.convert_node_labels_to_integers(networkx.grid_2d_graph(20, 20))
    networkx.set_edge_attributes(grid, 1, "free_flow_time")
    networkx.set_edge_attributes(grid, 500, "capacity")
    demand = {(origin, 399 - origin): 100 for origin in range(40)}
    result = wardrop.solve(grid, demand=demand, growth=f"{growth}%", threads=2, gap=1e-3)
    return float(result.summary["objective"])


def test_threads_and_forked_workers_agree_with_the_parent() -> None:
    expected = [objective(0), objective(10)]
    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(objective, [0, 10])) == expected
    with multiprocessing.get_context("fork").Pool(2) as workers:
        assert workers.map_async(objective, [0, 10]).get(timeout=300) == expected


def process_state() -> Any:
    handlers = [line for line in Path("/proc/self/status").read_text().splitlines()
                if line.startswith(("SigIgn", "Umask"))]
    return (time.localtime(1_720_000_000), locale.setlocale(locale.LC_ALL), os.getcwd(), handlers)


def test_a_time_zone_holds_for_its_run_alone() -> None:
    times = pandas.date_range("2024-01-01", periods=24 * 16, freq=pandas.Timedelta(hours=1),
                              tz="UTC")
    counts = pandas.Series(100 + times.hour * 10 + times.day % 3, times)
    before, during = process_state(), []
    result = wardrop.forecast(counts, time_zone="Asia/Tokyo",
                              progress=lambda work, done: during.append(process_state()))
    assert result.tables["forecast"]["time"].iloc[-1].startswith("2024-01-17 08:00")
    assert all(state == before for state in [*during, process_state()])
