"""A model that is solved again and again."""

from __future__ import annotations

from typing import Any, Mapping

from ._arguments import as_file
from ._commands import COMMANDS
from ._result import Result
from ._run import Progress, Routes, execute


class Model:
    """A network and a scenario that are solved many times, each time from the last routes.

    It takes the operands and options of `solve`. A graph is copied now; files and the scenario
    are read at each solve.

    >>> model = Model("city.graphml", gap=1e-6, skims="csv")
    >>> times = model.solve(trips).tables["skims"]
    """

    def __init__(self, network: Any, scenario: Any = None, **options: Any):
        COMMANDS["solve"].check_keywords(options)
        self._given = {"network": as_file(network), "scenario": scenario, **options}
        self._routes = Routes()

    def solve(self, demand: Any = None, **options: Any) -> Result:
        """The equilibrium for `demand`, or for the model's own.

        `scenario` and any option of `solve` may be given too, and hold for this call only. A dict
        for `set` adds to the model's.
        """
        given = {**self._given, **options}
        if demand is not None:
            given["demand"] = demand
        if isinstance(self._given.get("set"), Mapping) and isinstance(options.get("set"), Mapping):
            given["set"] = {**self._given["set"], **options["set"]}
        progress: Progress | None = given.pop("progress", None)
        return execute("solve", COMMANDS["solve"].arguments((), given), progress, self._routes)
