"""XML as a tree whose elements know their lines. Namespaces are dropped; entities are never expanded or fetched."""

import re
from collections.abc import Container, Iterator
from functools import cache
from typing import NoReturn
from xml.parsers import expat

from desgui.formats.common import limits
from desgui.formats.common.source import Source, quoted
from desgui.formats.common.vocabulary import truth

_CHUNK = 1 << 20
_NO_ENTITIES = "The file uses its own XML entity {}. desgui never expands or fetches entities."
_CUT_OFF = (
    expat.errors.XML_ERROR_NO_ELEMENTS,
    expat.errors.XML_ERROR_UNCLOSED_TOKEN,
    expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
)


class Element:
    __slots__ = ("_source", "attributes", "children", "line", "pieces", "tag")

    def __init__(self, source: Source, tag: str, attributes: dict[str, str], line: int) -> None:
        self._source = source
        self.tag = tag
        self.attributes = attributes
        self.line = line
        self.children: list[Element] = []
        self.pieces: list[str] = []

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def get(self, attribute: str) -> str:
        return self.attributes.get(attribute, "").strip()

    def require(self, attribute: str) -> str:
        return self.get(attribute) or self.fail(f"<{self.tag}> lacks its attribute “{attribute}”.")

    def flag(self, attribute: str, default: bool = False) -> bool:
        text = self.get(attribute)
        value = truth(text) if text else default
        if value is None:
            self.fail(f"“{attribute}” must be true or false, not {quoted(text)}.")
        return value

    def all(self, *path: str) -> list["Element"]:
        """The elements reached by following child tags."""
        found = [self]
        for tag in path:
            found = [child for parent in found for child in parent.children if child.tag == tag]
        return found

    def first(self, *path: str) -> "Element | None":
        return next(iter(self.all(*path)), None)

    def text_of(self, *path: str) -> str:
        element = self.first(*path)
        return element.text if element else ""

    def descendants(self) -> Iterator["Element"]:
        """Everything inside, in the order of the file."""
        pending = self.children[::-1]
        while pending:
            element = pending.pop()
            yield element
            pending.extend(reversed(element.children))

    def pass_over_all_but(self, known: Container[str]) -> None:
        """Have the import report name the other attributes."""
        for name, value in self.attributes.items():
            if name not in known and value and not name.startswith(("xmlns", "xsi:")):
                self._source.pass_over(name)

    def fail(self, cause: str) -> NoReturn:
        raise self._source.error(cause, self.line)


def parse(source: Source) -> Element:
    # The text is decoded already, so this overrides whatever encoding it declares.
    parser = expat.ParserCreate("utf-8")
    text = source.text.lstrip()
    skipped_lines = source.line_at(len(source.text) - len(text)) - 1
    document = Element(source, "", {}, 1)
    open_elements = [document]
    local_name = cache(lambda tag: tag.rpartition(":")[2])

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(source, local_name(tag), attributes, parser.CurrentLineNumber + skipped_lines)
        if len(open_elements) > limits.MOST_NESTING:
            element.fail(limits.TOO_DEEP)
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def characters(piece: str) -> None:
        pieces = open_elements[-1].pieces
        if pieces or not piece.isspace():
            pieces.append(piece)

    def refuse_entity(name: str, *_: object) -> NoReturn:
        raise source.error(_NO_ENTITIES.format(quoted(name)), parser.CurrentLineNumber + skipped_lines)

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    # When a file names an outside DTD, expat drops an unknown entity in an attribute without a word.
    parser.NotStandaloneHandler = lambda: _require_standard_entities(source)
    try:
        for offset in range(0, len(text), _CHUNK):
            source.report(offset, len(text))
            parser.Parse(text[offset : offset + _CHUNK], False)
        parser.Parse("", True)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        cause = f"This is not valid XML: {reason} at column {error.offset + 1}."
        if reason in _CUT_OFF:
            cause = "The file ends too early; it seems to be cut off."
        elif reason == expat.errors.XML_ERROR_INVALID_TOKEN:
            cause += " In a name, & must be written &amp; and < must be written &lt;."
        raise source.error(cause, error.lineno + skipped_lines) from None
    return document.children[0]


def _require_standard_entities(source: Source) -> int:
    if match := re.search(r"&(?!(?:amp|lt|gt|quot|apos);)([\w.-]+);", source.text):
        raise source.error(_NO_ENTITIES.format(quoted(match[1])), source.line_at(match.start()))
    return 1
