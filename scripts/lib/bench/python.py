"""python.py PROGRAM TNTP_FOLDER THREADS: the benchmark of a kept model.

Each of twenty matrices of Chicago Sketch differs from the one before by up to 1% in every cell.
The program reads each from a TNTP file. The model's time includes its first, cold solve.
"""

import json
import resource
import subprocess
import sys
import time
import warnings
from pathlib import Path
from typing import Any

import numpy
import pandas

import wardrop

SOLVES = 20


def read_trips(path: Path) -> Any:
    wardrop.convert(path, "trips.csv", format="square-csv", force=True)
    return pandas.read_csv("trips.csv", index_col=0).fillna(0).to_numpy()


def as_files(matrices: list[Any]) -> list[str]:
    zones = numpy.arange(1, len(matrices[0]) + 1)
    paths = [f"trips-{i}.tntp" for i in range(len(matrices))]
    for matrix, path in zip(matrices, paths):
        origins, destinations = matrix.nonzero()
        trips = pandas.DataFrame({"origin": zones[origins], "destination": zones[destinations],
                                  "volume": matrix[origins, destinations]})
        wardrop.convert(trips, path, force=True)
    return paths


def compare_times(program: str, data: Path, threads: int) -> None:
    network = data / "ChicagoSketch_net.tntp"
    options = {"toll_factor": 0.02, "distance_factor": 0.04, "threads": threads}
    random = numpy.random.default_rng(1)
    matrices = [read_trips(data / "ChicagoSketch_trips.tntp")]
    while len(matrices) < SOLVES:
        matrices.append((matrices[-1] * random.uniform(0.99, 1.01, matrices[0].shape)).round(4))
    paths = as_files(matrices)
    words = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]

    start = time.perf_counter()
    for path in paths:
        subprocess.run([program, "solve", network, "--demand", path, *words, "--no-plots",
                        "--quiet", "--out", "results"], check=True)
    middle = time.perf_counter()
    model = wardrop.Model(network, **options)
    summaries = [model.solve(matrix).summary for matrix in matrices]
    end = time.perf_counter()

    last = json.loads(Path("results/summary.json").read_text())
    assert all(summary["converged"] for summary in summaries)
    assert abs(summaries[-1]["objective"] / last["objective"] - 1) < 2e-8
    print(f"\n| {SOLVES} solves of Chicago Sketch | seconds | iterations of the last |")
    print("|---|---|---|")
    print(f"| the program | {middle - start:.2f} | {last['iterations']} |")
    print(f"| a kept model | {end - middle:.2f} | {summaries[-1]['iterations']} |")
    print(f"\nRatio of the times: {(end - middle) / (middle - start):.2f} (target: under 0.33)")


def watch_memory(data: Path, threads: int) -> None:
    trips = read_trips(data / "SiouxFalls_trips.tntp")
    model = wardrop.Model(data / "SiouxFalls_net.tntp", threads=threads)
    random = numpy.random.default_rng(1)
    for solve in range(1, 1001):
        model.solve(trips * random.uniform(0.9, 1.1, trips.shape))
        if solve in (100, 1000):
            pages = int(Path("/proc/self/statm").read_text().split()[1])
            print(f"Memory after {solve} solves of Sioux Falls: "
                  f"{pages * resource.getpagesize() / 1e6:.1f} MB")


if __name__ == "__main__":
    warnings.simplefilter("ignore", wardrop.AssumptionWarning)
    compare_times(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]))
    watch_memory(Path(sys.argv[2]), int(sys.argv[3]))
