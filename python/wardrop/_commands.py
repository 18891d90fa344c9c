"""Makes a function of each command, from the library's own description of it."""

from __future__ import annotations

import difflib
import keyword
import textwrap
from inspect import Parameter, Signature
from typing import Any, Mapping, Protocol, Sequence

from ._arguments import Arguments
from ._library import describe
from ._result import Result
from ._run import Progress, Routes, execute

_FOR_THE_TERMINAL = ("help", "version", "quiet")
_OWN_HELP = {"out": "also write the program's files to this folder (default: write nothing)"}
_PROGRESS_HELP = "called now and then with the name of the work and the share that is done"


class Function(Protocol):
    """The type of wardrop.solve and the other commands."""

    def __call__(self, *operands: Any, progress: Progress | None = ..., **options: Any) -> Result:
        ...


def _identifier(name: str) -> str:
    word = name.lower().replace("-", "_")
    return word + "_" if keyword.iskeyword(word) else word


def _operand(usage: str) -> Parameter:
    """From NETWORK, [SCENARIO] or ALT..."""
    name = _identifier(usage.strip("[.]"))
    if "..." in usage:
        return Parameter(name, Parameter.VAR_POSITIONAL)
    return Parameter(name, Parameter.POSITIONAL_OR_KEYWORD,
                     default=None if usage.startswith("[") else Parameter.empty)


def _entry(name: str, kind: str, text: str) -> str:
    return f"{name} : {kind}\n" + textwrap.fill(text, 80, initial_indent="    ",
                                                subsequent_indent="    ")


class Command:
    def __init__(self, description: Mapping[str, Any]):
        self.description = description
        self.name: str = description["name"]
        self.operands = [_operand(usage) for usage in description["operands"].split()]
        self.options = {_identifier(option["name"]): option for option in description["options"]
                        if option["name"] not in _FOR_THE_TERMINAL}
        keywords = [Parameter(name, Parameter.KEYWORD_ONLY,
                              default=None if option["argument"] else False)
                    for name, option in self.options.items()]
        progress = Parameter("progress", Parameter.KEYWORD_ONLY, default=None)
        self.signature = Signature([*self.operands, *keywords, progress], return_annotation=Result)

    def check_keywords(self, names: Mapping[str, Any]) -> None:
        known = self.signature.parameters
        for name in names:
            if name not in known:
                similar = difflib.get_close_matches(name, known, 1)
                advice = (f'did you mean "{similar[0]}"?' if similar
                          else f"see help(wardrop.{_identifier(self.name)})")
                raise TypeError(f'{self.name} has no option "{name}"; {advice}')

    def arguments(self, operands: Sequence[Any], options: Mapping[str, Any]) -> Arguments:
        self.check_keywords(options)
        given = self.signature.bind(*operands, **options).arguments
        arguments = Arguments()
        for operand in self.operands:
            value = given.get(operand.name, operand.default)
            if operand.kind == Parameter.VAR_POSITIONAL:
                for item in given.get(operand.name, ()):
                    arguments.add_operand(operand.name, item)
            elif value is not None or operand.default is not None:
                arguments.add_operand(operand.name, value)
        for name, option in self.options.items():
            value = given.get(name)
            if value is None:
                continue
            if not option["argument"]:
                arguments.add_switch(option["name"], value)
            elif option["repeats"]:
                arguments.add_assignments(option["name"], value)
            else:
                arguments.add_option(option["name"], value, option["argument"] == "FILE")
        return arguments

    def documentation(self) -> str:
        summary = self.description["summary"]
        entries = [_entry(name, option["argument"] or "bool", _OWN_HELP.get(name, option["help"]))
                   for name, option in self.options.items()]
        return "\n\n".join(filter(None, [
            f"{summary[0].upper()}{summary[1:]}.",
            f"This is `wardrop-track {self.name} {self.description['operands']}`. It returns a "
            "Result,\nwhose tables are the CSV files that the program would write.",
            self.description["details"],
            "\n".join(["Parameters", "----------", *entries,
                       _entry("progress", "callable", _PROGRESS_HELP)])]))

    def function(self) -> Function:
        def run(*operands: Any, progress: Progress | None = None, **options: Any) -> Result:
            return execute(self.name, self.arguments(operands, options), progress, Routes())

        run.__name__ = run.__qualname__ = _identifier(self.name)
        run.__module__ = "wardrop"
        run.__doc__ = self.documentation()
        setattr(run, "__signature__", self.signature)
        return run


_description = describe()
VERSION: str = _description["version"]
COMMANDS = {_identifier(each["name"]): Command(each) for each in _description["commands"]}
