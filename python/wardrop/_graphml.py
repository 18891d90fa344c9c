"""Writes a NetworkX graph as GraphML, the way OSMnx saves one: every value as text.

NetworkX's own writer refuses the lists and shapes that an OSMnx graph holds.
"""

from __future__ import annotations

import math
from typing import Any, Iterable, Iterator, Mapping
from xml.sax.saxutils import escape, quoteattr

from ._text import id_text, plain

# networkx.read_graphml keeps a file's <default> values among the graph's attributes.
_DEFAULTS = ("node_default", "edge_default")


def is_graph(value: object) -> bool:
    return all(hasattr(value, name) for name in ("nodes", "edges", "is_multigraph"))


def _text(name: str, value: object) -> str:
    if name == "coefficients" and isinstance(value, Iterable) and not isinstance(value, str):
        return " ".join(str(plain(item)) for item in value)
    if isinstance(value, list):
        return str([plain(item) for item in value])
    return str(plain(value))


class _Attributes:
    """The attributes of the graph, of its nodes or of its edges."""

    def __init__(self, domain: str, rows: Iterable[Mapping[Any, Any]], defaults: Mapping[Any, Any]):
        self.domain = domain
        self.defaults = defaults
        self.keys: dict[Any, str] = {}
        self.textual = set()
        for row in (defaults, *rows):
            for name, value in row.items():
                self.keys.setdefault(name, f"{domain}{len(self.keys)}")
                if isinstance(value, str):
                    self.textual.add(name)

    def declarations(self) -> Iterator[str]:
        for name, key in self.keys.items():
            yield (f'<key id="{key}" for="{self.domain}" attr.name={quoteattr(str(name))} '
                   'attr.type="string"/>')

    def _is_missing(self, name: Any, value: object) -> bool:
        # pandas puts NaN where a text is missing. Among numbers, the library must see it.
        return value is None or (
            name in self.textual and isinstance(value, float) and math.isnan(value))

    def data(self, row: Mapping[Any, Any]) -> str:
        return "".join(
            f'<data key="{self.keys[name]}">{escape(_text(name, value))}</data>'
            for name, value in {**self.defaults, **row}.items()
            if not self._is_missing(name, value))


def _edges(graph: Any) -> list[tuple[Any, Any, Any, dict[Any, Any]]]:
    """Each edge's ends, its id or None, and its other attributes."""
    edges = (graph.edges(keys=True, data=True) if graph.is_multigraph()
             else ((tail, head, None, row) for tail, head, row in graph.edges(data=True)))
    return [(tail, head, row.get("id", key), {name: row[name] for name in row if name != "id"})
            for tail, head, key, row in edges]


def _lines(graph: Any) -> Iterator[str]:
    edges = _edges(graph)
    own = {name: value for name, value in graph.graph.items() if name not in _DEFAULTS}
    of_graph = _Attributes("graph", [own], {})
    of_nodes = _Attributes("node", graph.nodes.values(), graph.graph.get("node_default", {}))
    of_edges = _Attributes("edge", (edge[3] for edge in edges), graph.graph.get("edge_default", {}))
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    for attributes in (of_graph, of_nodes, of_edges):
        yield from attributes.declarations()
    yield f'<graph edgedefault="{"directed" if graph.is_directed() else "undirected"}">'
    yield of_graph.data(own)
    for node, row in graph.nodes.items():
        yield f"<node id={quoteattr(id_text(node))}>{of_nodes.data(row)}</node>"
    for tail, head, name, row in edges:
        label = "" if name is None else f" id={quoteattr(id_text(name))}"
        yield (f"<edge{label} source={quoteattr(id_text(tail))} target={quoteattr(id_text(head))}>"
               f"{of_edges.data(row)}</edge>")
    yield "</graph></graphml>\n"


def graphml(graph: Any) -> str:
    return "\n".join(_lines(graph))
