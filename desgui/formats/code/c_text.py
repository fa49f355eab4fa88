"""Any name as a C identifier, string or comment."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import count

from desgui.formats.code.tables import printable

_LONGEST_IDENTIFIER = 32
_LONGEST_STRING = 4095
"""What C99 promises for a string literal."""


def identifier(name: str) -> str:
    """Letters, digits and single underscores. It may be empty, or begin with a digit."""
    letters = (letter for letter in unicodedata.normalize("NFKD", name) if not unicodedata.combining(letter))
    return "_".join(re.findall("[A-Za-z0-9]+", "".join(map(_spelt, letters))))


def identifiers(prefix: str, names: Iterable[str]) -> dict[str, str]:
    """A different one for each name. A name that can stand as it is keeps its spelling."""
    wanted = {name: identifier(name)[:_LONGEST_IDENTIFIER] for name in names}
    taken = {word for name, word in wanted.items() if word == name}
    for name, word in wanted.items():
        if word != name:
            if word in taken or not word:
                word = next(other for number in count(2) if (other := f"{word}_{number}") not in taken)
            wanted[name] = word
            taken.add(word)
    return {name: prefix + word for name, word in wanted.items()}


def utf8(name: str) -> bytes:
    return name.encode(errors="surrogatepass")


def string(name: str) -> str:
    data = utf8(name)
    if len(data) > _LONGEST_STRING:
        return "(const char[]){" + "".join(f"'\\{byte:03o}', " for byte in data) + "0}"
    # Two question marks would begin a trigraph.
    return '"' + "".join(chr(b) if 32 <= b < 127 and b not in b'"\\?' else f"\\{b:03o}" for b in data) + '"'


def comment(text: str) -> str:
    """With a space in each pair that would end the comment, begin another, or begin a trigraph."""
    return re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", printable(text))


def _spelt(letter: str) -> str:
    if letter.isascii() or not letter.isalnum():
        return letter
    greek = re.fullmatch(r"GREEK \w+ LETTER (\w+)", unicodedata.name(letter, ""))
    return greek[1].lower() if greek else f"u{ord(letter):04x}"
