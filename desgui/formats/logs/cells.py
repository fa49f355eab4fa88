"""Cutting a line of a log into cells. The name of an event is never cut, whatever it holds."""

import re
from collections.abc import Collection

from desgui.formats.logs.stamps import STAMP

WHOLE_LINE, ALIGNED, BLANKS = "", "  ", " "
SEPARATORS = (WHOLE_LINE, "\t", ";", ",", "|", ALIGNED, BLANKS)
"""Of two that fit a log equally well, the earlier is taken."""

_QUOTED = r'"(?:[^"]|"")*+"'
_TIME_HEADINGS = r"(?i:dat(?:e|um)\s+(?:time|(?:uhr)?zeit)|time stamp|event name)"
_COMMENT = re.compile(r"\s*(?:#+|//|%+(?![IQM]\w*\d)|--|[(/]\*|REM\s)")
_LAST_COMMENT = re.compile(r"(?:^|\s+)(?:#|//|; ).*")
_FILLER = re.compile(r"""[-=+_*|,;:"\s]*$|\s*;+ [^;]*$|"?\$RT_[A-Z]+\$""")
"""The last is how WinCC marks the start and the end of logging."""
_WRAPPERS = ('""', "''", "[]", "“”")


class Splitter:
    def __init__(self, separator: str, names: Collection[str]) -> None:
        self.separator = separator
        self.at_blanks = separator in (ALIGNED, BLANKS)
        self._names = names
        held = [name for name in names if separator and separator[0] in name]
        uncut = "".join(f"{re.escape(name)}|" for name in sorted(held, key=len, reverse=True))
        if self.at_blanks:
            words = r"\S+(?: \S+)*" if separator == ALIGNED else r"\S+"
            units = r"(?: [(\[]\w+[)\]])?"
            pattern = rf"({uncut}{_QUOTED}|\[[^\]]*\]|{STAMP}:?|{_TIME_HEADINGS}|{words}{units})(?:\s+|$)"
        else:
            end = re.escape(separator or "\n")
            pattern = rf"(?:^|{end}) *({uncut}{_QUOTED}|[^{end}]*) *(?={end}|$)"
        self._find_cells = re.compile(pattern).findall

    def __call__(self, line: str) -> list[str]:
        return [self.plain(cell) for cell in self.raw(line)]

    def raw(self, line: str) -> list[str]:
        # The blank keeps an empty first cell from being passed over.
        cells: list[str] = self._find_cells(line if self.at_blanks else f" {line}")
        if len(cells) == 1 and self.separator and line.startswith('"') and self.plain(cells[0]) not in self._names:
            # A spreadsheet that took a whole row for one cell has put it in quotes.
            cells = self._find_cells(f" {self.plain(cells[0])}")
        return cells

    def plain(self, cell: str) -> str:
        """Without blanks, quotes, a spreadsheet's guard against formulas, or a comment after an event."""
        cell = cell.strip()
        if cell in self._names:
            return cell
        if (event := _LAST_COMMENT.sub("", cell).removeprefix("'")) in self._names:
            return event
        if self.at_blanks:
            cell = cell.removesuffix(":")
        inner = cell.removeprefix("=")
        if len(inner) > 1 and inner[0] + inner[-1] in _WRAPPERS:
            return self.plain(inner[1:-1].replace('""', '"')) if inner[0] == '"' else inner[1:-1].strip()
        return cell

    def is_filler(self, line: str) -> bool:
        """An empty row, a rule, a logger's own mark, or a comment after a semicolon, which may also part cells."""
        if _FILLER.match(line):
            return True
        return line.lstrip().startswith(";") and not (self.separator.strip(" ") and self.separator in line)


def comment_in(line: str) -> str | None:
    """What follows the mark, if the line is a comment."""
    mark = _COMMENT.match(line)
    return line[mark.end() :] if mark else None
