"""libFAUDES's token stream as nested sections. It looks like XML but is not."""

import re
from array import array
from collections.abc import Iterator
from typing import NoReturn

from desgui.formats.common import limits
from desgui.formats.common.source import Source, quoted

_TOKEN = re.compile(
    r"""(?P<word>[^\s<%"'][^\s<]*+|"[^"\n]*+"|'[^'\n]*+')
      | (?P<skip>%[^\n]*+|<!--.*?-->|<\?.*?\?>|<!\[CDATA\[.*?\]\]>|<!DOCTYPE[^>\[]*+>)
      | (?P<tag><(?P<end>/)?(?P<name>[^\s<>/!?"']++)(?P<rest>(?:[^<>"']|"[^"\n]*+"|'[^'\n]*+')*+)>)
      | \S""",
    re.VERBOSE | re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""([\w:]++)(?:\s*+=\s*+(?:"([^"]*)"|'([^']*)'|([^\s/]+)))?""")
_ENTITY = re.compile("&(lt|gt|amp|quot|apos);")
_CHARACTERS = {"lt": "<", "gt": ">", "amp": "&", "quot": '"', "apos": "'"}
_FLAGS = re.compile(r"\+[^+]*\+|0[xX][0-9a-fA-F]{1,16}")


class Section:
    """`<tag> … </tag>`. Its items are sections, and words as they were written, with any quotes."""

    __slots__ = ("_source", "attributes", "items", "offset", "offsets", "tag")

    def __init__(self, source: Source, tag: str, attributes: dict[str, str], offset: int) -> None:
        self._source = source
        self.tag = tag
        self.attributes = attributes
        self.offset = offset
        self.items: list[str | Section] = []
        self.offsets = array("I")

    def placed(self) -> Iterator[tuple["str | Section", int]]:
        """Each item with its offset in the text."""
        return self._source.tracked(zip(self.items, self.offsets, strict=True), len(self.items))

    def sections(self, *tags: str) -> list["Section"]:
        return [item for item in self.items if isinstance(item, Section) and (not tags or item.tag in tags)]

    def names(self) -> list[str]:
        """The names in a list of events, in either form."""
        return [
            text_of(item) if isinstance(item, str) else item.require("name")
            for item in self.items
            if (not is_flags(item) if isinstance(item, str) else item.tag == "Event")
        ]

    def require(self, attribute: str) -> str:
        return self.attributes.get(attribute) or self.fail(f"<{self.tag}> lacks its attribute “{attribute}”.")

    def fail(self, cause: str, offset: int | None = None) -> NoReturn:
        raise self._source.error(cause, self._source.line_at(self.offset if offset is None else offset))


def text_of(word: str) -> str:
    return _unescaped(word[1:-1] if word[0] in "\"'" else word)


def is_flags(word: str) -> bool:
    """An option such as +Co+, or a hexadecimal number."""
    return word[0] in "+0" and _FLAGS.fullmatch(word) is not None


def index_of(word: str) -> int | None:
    """A bare integer is a state's index; a quoted one is a name."""
    return int(word) if word.isdigit() and word.isascii() and len(word) < 20 else None


def parse(source: Source) -> Section:
    """The whole file as one section without a tag."""
    current = Section(source, "", {}, 0)
    parents: list[Section] = []
    shared: dict[str, str] = {}
    for count, match in enumerate(_TOKEN.finditer(source.text)):
        kind, offset = match.lastgroup, match.start()
        if not count & 0xFFF:
            source.report(offset, len(source.text))
        if kind == "word":
            word = match[0]
            current.items.append(shared.setdefault(word, word))
            current.offsets.append(offset)
        elif kind == "tag" and match["end"]:
            if match["name"] != current.tag:
                expected = f"</{current.tag}>" if parents else "the end of the file"
                current.fail(f"Expected {expected}, but found {quoted(match[0])}.", offset)
            current = parents.pop()
        elif kind == "tag":
            pairs = _ATTRIBUTE.findall(match["rest"])
            section = Section(source, match["name"], {key: _unescaped("".join(v)) for key, *v in pairs}, offset)
            current.items.append(section)
            current.offsets.append(offset)
            if not match["rest"].endswith("/"):
                parents.append(current)
                current = section
                if len(parents) > limits.MOST_NESTING:
                    section.fail(limits.TOO_DEEP)
        elif kind is None:
            rest = source.text[offset : offset + 40].partition("\n")[0]
            current.fail(f"The {'tag' if match[0] == '<' else 'quote'} at {quoted(rest)} is not closed.", offset)
    if parents:
        cause = f"The file ends before </{current.tag}>; it seems to be cut off."
        current.fail(cause, len(source.text.rstrip()))
    return current


def _unescaped(text: str) -> str:
    return _ENTITY.sub(lambda match: _CHARACTERS[match[1]], text) if "&" in text else text
