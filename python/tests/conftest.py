from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import networkx
import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    """Each test runs in a folder of its own, with the shipped examples."""
    for name in ("networks", "scenarios"):
        (tmp_path / name).symlink_to(ROOT / name)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def public_data() -> Path:
    data = ROOT / os.environ.get("WARDROP_TEST_DATA", "../shared/data")
    if not data.is_dir():
        pytest.skip(f"no public data at {data}")
    return data


@pytest.fixture
def two_roads() -> Any:
    """From 1 to 2 in 1 + x or 3 + x. A demand of d, from 2 up, puts d / 2 + 1 on the first."""
    graph = networkx.MultiDiGraph()
    graph.add_edge(1, 2, key="fast", free_flow_time=1, slope=1)
    graph.add_edge(1, 2, key="slow", free_flow_time=3, slope=1)
    return graph


def pytest_terminal_summary(terminalreporter: Any) -> None:
    """Ends as the C suites do, for scripts/test to add up."""
    stats = terminalreporter.stats
    for report in stats.get("skipped", []):
        terminalreporter.write_line(f"{report.nodeid} skipped: {report.longrepr[2]}")
    passed, failed, skipped = (len(stats.get(kind, [])) for kind in ("passed", "failed", "skipped"))
    terminalreporter.write_line(f"{passed} passed, {failed} failed, {skipped} skipped")
