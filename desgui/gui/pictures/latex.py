"""Any text as LaTeX that prints just that text, with no package loaded.

Each character is spelt from a table, so no part of a name is ever run as a command."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import groupby

from desgui.formats.common.fitting import printable
from desgui.model.typesetting import ACCENTS, SYMBOLS, Run, runs_of

OTHER_SCRIPT = r"\providecommand{\desguichar}[2]{\ifdefined\Umathchar#1\else[U+#2]\fi}"
"""XeLaTeX and LuaLaTeX print the character itself; pdfLaTeX cannot, and prints its number."""

_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_MATHS = (
    {symbol: f"\\{name}" for name, symbol in SYMBOLS.items()}
    | {"µ": r"\mu", "✓": r"\surd", "↻": r"\hookleftarrow", "\\": r"\backslash", "{": r"\lbrace", "}": r"\rbrace"}
    | {"−": "-", "°": r"{}^\circ", "′": "{}'", "″": "{}''", "<": "<", ">": ">", "|": "|"}
    | {letter: f"{{}}_{digit}" for digit, letter in enumerate("₀₁₂₃₄₅₆₇₈₉")}
    | {letter: f"{{}}^{digit}" for digit, letter in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
)
_MATHS_ACCENTS = {accent: name for name, accent in ACCENTS.items()}
_LETTER = re.compile(".[\u0300-\u036f]*")
_SAME_IN_MATHS = "+-=()[]/*,.;:!?"
_LETTERS = "ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi §S"
_SPELLINGS = (
    {letter: "\\" + letter for letter in "#%&_"}
    | {letter: f"{{{letter}}}" for letter in "[]*"}
    | {letter: rf"\texttt{{\char{ord(letter)}}}" for letter in '"^~`'}
    | {letter: f"${maths}$" for letter, maths in _MATHS.items()}
    | {word[0]: f"\\{word[1:]}{{}}" for word in _LETTERS.split()}
    | {"-": "-{}", "'": "'{}", "–": "--{}", "—": "---{}", "“": "``{}", "”": "''{}", "‘": "`{}", "’": "'{}"}
    | {"\u00a0": "~", "$": r"\textup{\char36}"}
)


def to_latex(text: str, typeset: bool = True) -> str:
    parts = []
    for maths, group in groupby(runs_of(printable(text), typeset), lambda run: run.maths):
        runs = list(group)
        parts.append(f"${_formula(runs)}$" if maths else _text("".join(run.text for run in runs)))
    return "".join(parts)


def _text(text: str) -> str:
    return "".join(map(_spelling, unicodedata.normalize("NFC", text)))


def _formula(runs: Iterable[Run]) -> str:
    parts = []
    for run in runs:
        is_word = run.text.isascii() and run.text.isalnum() and not run.text.isdigit()
        if is_word and not (run.italic and len(run.text) == 1):
            parts.append(rf"\math{'it' if run.italic else 'rm'}{{{run.text}}}")
        else:
            parts.append("".join(_in_maths(letter, run.italic) for letter in _LETTER.findall(run.text)) or "{}")
        if (run.sub or run.sup) and "{}" in parts[-1] and run.text:
            parts[-1] = f"{{{parts[-1]}}}"  # It may end in a script already.
        parts += (f"{sign}{{{_formula(script)}}}" for sign, script in (("_", run.sub), ("^", run.sup)) if script)
    return "".join(parts)


def _in_maths(letter: str, italic: bool) -> str:
    base, accent = (parts := unicodedata.normalize("NFD", letter))[0], parts[1:]
    if letter in _MATHS:
        return _MATHS[letter] + " "
    if letter.isascii() and letter.isalpha():
        return letter if italic else rf"\mathrm{{{letter}}}"
    if letter in "0123456789" + _SAME_IN_MATHS:
        return letter
    if accent in _MATHS_ACCENTS:
        return rf"\{_MATHS_ACCENTS[accent]}{{{_in_maths(base, italic)}}}"
    return rf"\textnormal{{{_text(letter)}}}"


def _spelling(letter: str) -> str:
    if letter in _SPELLINGS or letter.isascii():
        return _SPELLINGS.get(letter, letter)
    parts = unicodedata.normalize("NFD", letter)
    base, accent = parts[0], parts[1:]
    if base.isascii() and base.isalpha() and accent in _ACCENTS:
        dotless = "\\i" if base == "i" else base
        return f"\\{_ACCENTS[accent]}{{{dotless}}}"
    return rf"\desguichar{{{letter}}}{{{ord(letter):04X}}}"
