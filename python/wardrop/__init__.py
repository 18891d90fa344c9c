"""Traffic assignment: each command of wardrop-track as a function.

>>> import wardrop
>>> result = wardrop.solve("net.graphml", "works.ini", gap=1e-10)
>>> result.summary["relative_gap"], result.tables["links"]["flow"]

An option is a keyword: --toll-factor 0.02 is toll_factor=0.02. In place of a file, a network may
be a NetworkX or OSMnx graph, demand an array or a frame, any other table a frame, and a scenario
a dict of sections. Nothing is written to disk unless `out` names a folder.
"""

from typing import TYPE_CHECKING

from ._commands import COMMANDS as _COMMANDS
from ._commands import VERSION as __version__
from ._model import Model
from ._notes import AssumptionWarning, Error, InputError, WardropWarning
from ._result import Result

__all__ = ["AssumptionWarning", "Error", "InputError", "Model", "Result", "WardropWarning",
           "__version__"]

if TYPE_CHECKING:
    from ._commands import Function

    def __getattr__(command: str) -> Function:
        ...
else:
    globals().update({name: command.function() for name, command in _COMMANDS.items()})
    __all__ += list(_COMMANDS)
    for _class in (AssumptionWarning, Error, InputError, Model, Result, WardropWarning):
        _class.__module__ = __name__
