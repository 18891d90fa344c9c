"""The functions, their results, and what they say."""

from __future__ import annotations

import inspect
import json
import os
import pydoc
import re
import shutil
import subprocess
import warnings
from pathlib import Path
from typing import Any

import pandas
import pytest

import wardrop

RING, WEEKDAY = "networks/brussels-ring.graphml", "scenarios/weekday.ini"


def program(*arguments: str) -> str:
    return subprocess.run([os.environ["WARDROP_PROGRAM"], *arguments], check=True, text=True,
                          capture_output=True).stdout


def test_sioux_falls_meets_its_objective(public_data: Path) -> None:
    result = wardrop.solve(public_data / "tntp/SiouxFalls_net.tntp", gap=1e-12)
    assert result.summary["objective"] == pytest.approx(4231335.28710744, rel=1e-11)
    assert len(result.tables["links"]) == 76


def test_every_command_and_option_of_the_program_is_there() -> None:
    commands = re.findall(r"^  ([a-z]+) ", program("--help"), re.MULTILINE)
    assert len(commands) >= 7
    for command in commands:
        function = getattr(wardrop, command)
        options = set(re.findall(r"^  --([a-z-]+)", program(command, "--help"), re.MULTILINE))
        keywords = {name.rstrip("_").replace("_", "-")
                    for name in inspect.signature(function).parameters}
        assert options - keywords == {"help", "version", "quiet"}
        assert f"{command}(" in pydoc.plain(pydoc.render_doc(wardrop))
    assert wardrop.__version__ in program("--version")


@pytest.mark.parametrize("command, operands, options", [
    ("solve", [RING, WEEKDAY], {"at": "08:00", "skims": "csv"}),
    ("track", [RING, WEEKDAY], {"step": "10min", "reference": "none"}),  # in several batches
    ("compare", [RING, WEEKDAY, "scenarios/viaduct-closed.ini"], {"step": "2h"}),
    ("experiment", ["quadratic"], {})])
def test_results_are_those_of_the_program(command: str, operands: list[str],
                                          options: dict[str, str]) -> None:
    words = [f"--{name}={value}" for name, value in options.items()]
    program(command, *operands, *words, "--no-plots", "--out", "files")
    result = getattr(wardrop, command)(*operands, no_plots=True, **options)
    assert result.summary == json.loads(Path("files/summary.json").read_text())
    assert set(result.tables) == {path.stem for path in Path("files").glob("*.csv")}
    for name, frame in result.tables.items():
        texts = [column for column in frame if frame[column].dtype == object]
        written = pandas.read_csv(f"files/{name}.csv", converters=dict.fromkeys(texts, str),
                                  true_values=["yes"], false_values=["no"])
        pandas.testing.assert_frame_equal(frame, written, check_dtype=False, rtol=1e-4,
                                          check_index_type=False)


def test_files_are_written_only_on_request(folder: Path) -> None:
    result = wardrop.solve(RING)
    assert sorted(os.listdir()) == ["networks", "scenarios"]
    assert result.tables["links"].attrs["units"]["flow"] == "veh/h"
    assert "Tables: links" in repr(result)
    wardrop.solve(RING, out=folder / "results", no_plots=True)
    assert Path("results/links.csv").exists()


def test_a_path_may_start_with_a_dash() -> None:
    shutil.copy("networks/pigou.graphml", "--gap")
    wardrop.solve("--gap", out="-x", no_plots=True)
    assert Path("-x/links.csv").exists()


def test_a_sweep_takes_a_dict(two_roads: Any) -> None:
    base = {"run": {"hours": 1}, "demand": {"matrix": {(1, 2): 4}}}
    table = wardrop.compare(two_roads, base, vary={"growth": ["0%", "100%"]}).tables["comparison"]
    assert list(table["vehicle_hours"])[-2:] == pytest.approx([4 * 4 / 60, 8 * 6 / 60])


def test_a_slip_in_a_call_is_a_type_error() -> None:
    with pytest.raises(TypeError, match='did you mean "toll_factor"'):
        wardrop.solve(RING, tol_factor=1)
    with pytest.raises(TypeError, match="True or False"):
        wardrop.solve(RING, drop_unreachable="no")
    with pytest.raises(TypeError, match="network must be"):
        wardrop.solve(None)


@pytest.mark.parametrize("command", ["solve", "check"])
def test_bad_input_raises_every_fault(command: str) -> None:
    with pytest.raises(wardrop.InputError) as raised:
        getattr(wardrop, command)(RING, {"run": {"gpa": 1, "growth": "much"}})
    assert str(raised.value).count('did you mean "gap"') == 1
    assert "much" in str(raised.value)


def test_a_missing_file_is_named() -> None:
    with pytest.raises(ValueError, match="absent.graphml: no such file"):
        wardrop.solve("absent.graphml")
    with pytest.raises(wardrop.InputError, match="null character"):
        wardrop.solve(RING + "\0.bak")


def test_notes_are_warnings_at_the_callers_line(two_roads: Any) -> None:
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        wardrop.solve(two_roads, demand={(1, 1): 5, (1, 2): 4})
        missed = wardrop.solve(RING, max_iterations=1)
    category_of = {word: each.category for each in heard for word in ("intrazonal", "not reached")
                   if word in str(each.message)}
    assert category_of == {"intrazonal": wardrop.AssumptionWarning,
                           "not reached": wardrop.WardropWarning}
    assert {each.filename for each in heard} == {__file__}
    assert missed.summary["converged"] is False


def test_the_examples_in_the_docs_run() -> None:
    page = Path(__file__).resolve().parents[2] / "docs/python.md"
    blocks = re.findall(r"^```python\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)
    names: dict[str, Any] = {}
    for block in blocks:
        exec(block, names)
    assert names["change"] < 1e-4
    assert list(names["both"].tables["comparison"]["scenario"]) == ["base", "works"]
