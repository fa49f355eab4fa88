"""The DOT language. Graphviz's own parser prints its errors instead of raising them, and cannot be cancelled."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple, NoReturn

from desgui.formats.common import limits
from desgui.formats.common.source import Source, quoted
from desgui.formats.dot.graphviz_attributes import FOR_SHOW

Attributes = dict[str, str]
"""Values keep their backslashes, which mean more in a label than elsewhere."""

_TOKEN = re.compile(
    r"""(?:\s|//[^\n]*+|\#[^\n]*+|/\*.*?\*/)*+
    (?: (?P<quoted>"(?:[^"\\]++|\\.)*+")
      | (?P<sign>->|--|[{}\[\]=;,:+<])
      | (?P<bare>-?(?:[\w.]|[^\x00-\x7f\s])++)
      | (?P<end>\Z)
      | (?P<stray>.) )""",
    re.VERBOSE | re.DOTALL,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_ANGLE = re.compile("[<>]")
_NAME = "a name"
_END = "the end of the file"


class Arc(NamedTuple):
    source: str
    target: str
    attributes: Attributes
    line: int


@dataclass
class Graph:
    name: str
    line: int
    attributes: Attributes = field(default_factory=dict)
    nodes: dict[str, Attributes] = field(default_factory=dict)
    arcs: list[Arc] = field(default_factory=list)
    subgraphs: list[tuple[str, set[str]]] = field(default_factory=list)
    """The nodes of each, under its label and under its name."""


class Html(str):
    """The text of a label that was written as HTML."""

    markup: str


def plain(value: str) -> str:
    return re.sub(r'\\([\\"])', r"\1", value) if "\\" in value else value


def parse(source: Source) -> list[Graph]:
    return _Parser(source).graphs()


def _tokens(source: Source) -> Iterator[tuple[str, str, int]]:
    """Each token's kind, text and line. A sign or a keyword is its own kind."""
    text, offset, line, count = source.text, 0, 1, 0
    while match := _TOKEN.match(text, offset):
        group = match.lastgroup or "end"
        word = match[group]
        line += text.count("\n", offset, match.start(group))
        offset = match.end()
        count += 1
        if not count & 0xFFF:
            source.report(offset, len(text))
        if group == "bare":
            yield word.lower() if word.lower() in _KEYWORDS else _NAME, word, line
        elif group == "quoted":
            yield _NAME, re.sub(r"(\\\\)|\\\n", r"\1", word[1:-1]) if "\n" in word else word[1:-1], line
        elif word == "<":
            offset = _end_of_html(source, offset, line)
            yield _NAME, _html_as_text(text[match.end() : offset - 1]), line
        elif group == "stray":
            cause = "A quote is not closed." if word == '"' else f"{quoted(word)} does not belong here."
            raise source.error(cause, line)
        else:
            yield word or _END, word, line
        line += text.count("\n", match.start(group), offset)


def _end_of_html(source: Source, offset: int, line: int) -> int:
    depth = 1
    for match in _ANGLE.finditer(source.text, offset):
        depth += 1 if match[0] == "<" else -1
        if not depth:
            return match.end()
    raise source.error("A label that starts with < is not closed.", line)


def _html_as_text(markup: str) -> Html:
    words = " ".join(markup.replace("\\", "\\\\").split())
    text = Html(re.sub("<[^<>]*>", "", re.sub(r"(?i)<(?:br|/tr)\b[^<>]*>", "\n", words)))
    text.markup = markup
    return text


class _Parser:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._tokens = _tokens(source)
        self._kind, self._text, self._line = next(self._tokens)
        self._graph = Graph("", 1)

    def graphs(self) -> list[Graph]:
        graphs: list[Graph] = []
        while self._kind != _END or not graphs:
            line, strict = self._line, self._accept("strict")
            if self._kind == "graph":
                raise self._source.error("The graph is undirected, so it is no automaton. Write a digraph.", line)
            self._expect("digraph")
            self._graph = Graph(plain(self._name()) if self._kind == _NAME else "", line)
            self._block({"graph": self._graph.attributes, "node": {}, "edge": {}}, 0)
            if strict:
                self._merge_parallel_arcs()
            graphs.append(self._graph)
            self._accept(";")
        return graphs

    def _merge_parallel_arcs(self) -> None:
        arcs: dict[tuple[str, str], Arc] = {}
        for arc in self._graph.arcs:
            if old := arcs.get(arc[:2]):
                self._source.note("The graph is strict, so, as in Graphviz, only the last of parallel edges counts.")
                arc = arc._replace(attributes=old.attributes | arc.attributes)
            arcs[arc[:2]] = arc
        self._graph.arcs = list(arcs.values())

    def _accept(self, kind: str) -> bool:
        if self._kind != kind:
            return False
        self._kind, self._text, self._line = next(self._tokens)
        return True

    def _expect(self, kind: str) -> str:
        text = self._text
        if not self._accept(kind):
            self._fail(kind if kind == _NAME else quoted(kind))
        return text

    def _fail(self, expected: str) -> NoReturn:
        if self._kind == _END:
            line = self._source.line_at(len(self._source.text.rstrip()))
            raise self._source.error(f"The file ends where {expected} should follow; it seems to be cut off.", line)
        raise self._source.error(f"Expected {expected}, but found {quoted(self._text)}.", self._line)

    def _name(self) -> str:
        pieces = [self._expect(_NAME)]
        while self._accept("+"):
            pieces.append(self._expect(_NAME))
        return pieces[0] if len(pieces) == 1 else "".join(pieces)

    def _block(self, defaults: dict[str, Attributes], depth: int) -> dict[str, None]:
        """Read statements in braces and return the nodes that they mention."""
        if depth > limits.MOST_NESTING:
            raise self._source.error(limits.TOO_DEEP, self._line)
        self._expect("{")
        mentioned: dict[str, None] = {}
        while not self._accept("}"):
            if (kind := self._kind) in defaults:
                self._accept(kind)
                defaults[kind].update(self._attributes())
            elif not (self._accept(";") or self._accept(",")):
                self._statement(defaults, depth, mentioned)
        return mentioned

    def _statement(self, defaults: dict[str, Attributes], depth: int, mentioned: dict[str, None]) -> None:
        line = self._line
        first = self._name() if self._kind == _NAME else None
        if first is not None and self._accept("="):
            defaults["graph"][first] = self._name()
            return
        stops = [self._stop(first, defaults, depth)]
        while self._accept("->"):
            stops.append(self._stop(self._name() if self._kind == _NAME else None, defaults, depth))
        attributes = self._attributes()
        for stop in stops:
            mentioned.update(stop)
        if len(stops) == 1 and first is not None:
            for node in stops[0]:
                self._graph.nodes[node].update(attributes)
        attributes = defaults["edge"] | attributes
        for sources, targets in pairwise(stops):
            if len(self._graph.arcs) + len(sources) * len(targets) > limits.MOST_TRANSITIONS:
                raise self._source.error(limits.TOO_MANY_TRANSITIONS, line)
            self._graph.arcs += [Arc(source, target, attributes, line) for source in sources for target in targets]

    def _stop(self, name: str | None, defaults: dict[str, Attributes], depth: int) -> dict[str, None]:
        """One end of an edge: a list of nodes that starts with `name`, or else a subgraph."""
        if name is None:
            return self._subgraph(defaults, depth)
        nodes: dict[str, None] = {}
        while True:
            node = plain(name)
            if node not in self._graph.nodes:
                self._graph.nodes[node] = dict(defaults["node"])
            nodes[node] = None
            while self._accept(":"):
                self._name()
            if not self._accept(",") or self._kind != _NAME:
                return nodes
            name = self._name()

    def _subgraph(self, defaults: dict[str, Attributes], depth: int) -> dict[str, None]:
        if not self._accept("subgraph") and self._kind != "{":
            self._fail("a node or “}”")
        name = self._name() if self._kind == _NAME else ""
        inner: dict[str, Attributes] = {"graph": {}, "node": dict(defaults["node"]), "edge": dict(defaults["edge"])}
        nodes = self._block(inner, depth + 1)
        self._graph.subgraphs += [(title, set(nodes)) for title in (inner["graph"].get("label"), name) if title]
        return nodes

    def _attributes(self) -> Attributes:
        attributes = {}
        while self._accept("["):
            while not self._accept("]"):
                key = self._name()
                key = key.lower() if key.lower() in FOR_SHOW else key
                attributes[key] = self._name() if self._accept("=") else "true"
                if not self._accept(","):
                    self._accept(";")
        return attributes
