r"""Names as the field writes them: `q_0`, `σ_{f_1}`, `x^2`, `\sigma` and `$…$`.

Any text may be given, such as a list of names or a sentence. What is not understood stays as it is."""

import html
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

_GREEK = (
    "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu νnu ξxi πpi "
    "ρrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma "
    "ΥUpsilon ΦPhi ΨPsi ΩOmega ℓell"
)
_SIGNS = (
    "×times ÷div ±pm ·cdot ∘circ ∗ast ⊗otimes ⊕oplus ∅emptyset ∞infty ≤le ≤leq ≥ge ≥geq ≠ne ≠neq ≈approx →to "
    "→rightarrow ←leftarrow ↔leftrightarrow ↑uparrow ↓downarrow ∈in ∪cup ∩cap ¬neg ∧wedge ∨vee ⊥bot ⊤top •bullet "
    "…dots …ldots ′prime"
)
SYMBOLS = {word[1:]: word[0] for word in f"{_GREEK} {_SIGNS}".split()}
"""By the name of their LaTeX command. These, the accents and the font commands are all that is understood."""
ACCENTS = {"hat": "\u0302", "tilde": "\u0303", "bar": "\u0304", "dot": "\u0307"}
_FONTS_ITALIC = {"mathrm": False, "text": False, "textrm": False, "mathit": True}

_DEEPEST = 4
_LETTER = r"[^\W\d_]"
_SPECIAL = re.compile(r"[$\\_^]")
_COMMAND = re.compile(r"\\([A-Za-z]+)")
_FORMULA = re.compile(r"\$(?!\s)([^$]+)(?<!\s)\$(?!\d)")
_WORD = re.compile(r"\w+")
_BASE = re.compile(rf"{_LETTER}['′]*(?=[_^])|\w+?(?=[_^]\{{)")
# Capitals after digits are left out, so that the diagnoser's q_0N is q_0 and N.
_BARE_SCRIPT = re.compile(r"(?:\d+(?=[A-Z][A-Z\d]*\b)|[^\W_]++(?!_)|(?<=\^)[^\W_]+|(?<=\^)[*+-])")
_AS_SUBSCRIPT = dict(zip("0123456789+-=()aeoxhklmnpstijruv", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ", strict=True))
_AS_SUPERSCRIPT = dict(zip("0123456789+-=()ni*′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱ*′", strict=True))


class Run(NamedTuple):
    """Characters in one style, with the scripts that follow them."""

    text: str
    maths: bool = False
    italic: bool = False
    sub: tuple["Run", ...] = ()
    sup: tuple["Run", ...] = ()


@lru_cache(maxsize=20_000)
def runs_of(text: str, typeset: bool = True) -> tuple[Run, ...]:
    if not typeset or not _SPECIAL.search(text):
        return (Run(text),)
    runs: list[Run] = []
    at = 0
    while at < len(text):
        reader = _Reader(text, at)
        try:
            runs += reader.name()
            at = reader.at
        except _NotMaths:
            plain = _FORMULA.match(text, at) or _COMMAND.match(text, at) or _WORD.match(text, at)
            runs.append(Run(plain[0] if plain else text[at]))
            at += len(runs[-1].text)
    return _joined(runs)


def rich_text(text: str, typeset: bool = True) -> str:
    """For Qt's rich text and for HTML. All of `text` is escaped."""
    return _html(runs_of(text, typeset)).replace("\n", "<br>")


def unicode_text(text: str, typeset: bool = True) -> str:
    """For menus, tabs and lists, which take no markup: `q₀`. A script that Unicode lacks keeps its `_` or `^`."""
    return _unicode(runs_of(text, typeset))


def search_key(text: str) -> str:
    r"""The characters that are shown, so that `q0` finds `q_0`, and `\sigma_f` finds `σ_f`."""
    return _characters(runs_of(text)).casefold()


def _characters(runs: Iterable[Run]) -> str:
    return "".join(run.text + _characters(run.sub) + _characters(run.sup) for run in runs)


def _html(runs: Iterable[Run]) -> str:
    parts = []
    for run in runs:
        parts.append(f"<i>{html.escape(run.text)}</i>" if run.italic else html.escape(run.text))
        parts += (f"<{tag}>{_html(script)}</{tag}>" for tag, script in (("sub", run.sub), ("sup", run.sup)) if script)
    return "".join(parts)


def _unicode(runs: Iterable[Run]) -> str:
    parts = []
    for run in runs:
        parts.append(run.text)
        for sign, script, forms in (("_", run.sub, _AS_SUBSCRIPT), ("^", run.sup, _AS_SUPERSCRIPT)):
            text = _unicode(script)
            if all(letter in forms for letter in text):
                parts += (forms[letter] for letter in text)
            else:
                parts.append(sign + text if text.isalnum() else f"{sign}{{{text}}}")
    return "".join(parts)


def _joined(runs: Iterable[Run]) -> tuple[Run, ...]:
    joined: list[Run] = []
    for run in runs:
        if joined and joined[-1] == Run(joined[-1].text, run.maths, run.italic):
            run = run._replace(text=joined.pop().text + run.text)
        joined.append(run)
    return tuple(joined)


def _symbol(letter: str) -> Run:
    """As in TeX, letters are italic, except Greek capitals."""
    return Run(letter, maths=True, italic=letter.isalpha() and not "Α" <= letter <= "Ω")


def _word(text: str) -> Run:
    return _symbol(text) if len(text) == 1 else Run(text, maths=True)


class _NotMaths(Exception):
    pass


class _Reader:
    """TeX's rules hold inside dollars and braces. Outside, a script is a whole word: `q_12`, `q_init`."""

    def __init__(self, text: str, at: int = 0, depth: int = 0) -> None:
        self._text = text
        self.at = at
        self._depth = depth

    def name(self) -> list[Run]:
        """The mathematics that begins here, in ordinary text."""
        if formula := self._take(_FORMULA):
            return _Reader(formula[1] + "}")._until_brace(whole=True)
        if self._next == "\\":
            return self._with_scripts(self._command(), bare=True)
        base = self._take(_BASE)
        if base is None:
            raise _NotMaths
        word = base[0].rstrip("'′")
        primes = [Run("′" * (len(base[0]) - len(word)), maths=True)] if word != base[0] else []
        return self._with_scripts([_word(word), *primes], bare=True)

    @property
    def _next(self) -> str:
        return self._text[self.at : self.at + 1]

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self._text, self.at):
            self.at = found.end()
        return found

    def _with_scripts(self, base: list[Run], *, bare: bool) -> list[Run]:
        while self._next in ("_", "^"):
            sign, self.at = self._next, self.at + 1
            *before, last = base or [Run("", maths=True)]
            if last.sub if sign == "_" else last.sup:
                raise _NotMaths
            script = _joined(self._bare_script() if bare else self._atom())
            base = [*before, last._replace(sub=script) if sign == "_" else last._replace(sup=script)]
        return base

    def _bare_script(self) -> list[Run]:
        if self._next in ("{", "\\"):
            return self._atom()
        if word := self._take(_BARE_SCRIPT):
            return [_word(word[0])]
        raise _NotMaths

    def _until_brace(self, *, whole: bool = False) -> list[Run]:
        runs: list[Run] = []
        while self._next != "}":
            runs += self._with_scripts([] if self._next in ("_", "^") else self._atom(), bare=False)
        self.at += 1
        if whole and self._next:
            raise _NotMaths
        return runs

    def _atom(self) -> list[Run]:
        letter = self._next
        if letter in ("", "}", "_", "^", "$") or self._depth > _DEEPEST:
            raise _NotMaths
        escaped = self._text[self.at + 1 : self.at + 2] if letter == "\\" else ""
        if escaped in tuple("{}_#%&, "):
            self.at += 2
            return [_symbol(escaped.replace(",", " "))]
        self._depth += 1
        if letter == "\\":
            runs = self._command()
        else:
            self.at += 1
            runs = self._until_brace() if letter == "{" else [_symbol(letter.replace("'", "′"))]
        self._depth -= 1
        return runs

    def _command(self) -> list[Run]:
        name = found[1] if (found := self._take(_COMMAND)) else ""
        if name in SYMBOLS:
            return [_symbol(SYMBOLS[name])]
        if name not in ACCENTS and name not in _FONTS_ITALIC:
            raise _NotMaths
        if self._next == " ":
            self.at += 1
        runs = self._atom()
        if name in _FONTS_ITALIC:
            return [run._replace(italic=_FONTS_ITALIC[name]) for run in runs]
        if len(runs) != 1 or not runs[0].text.isalpha():
            raise _NotMaths
        return [runs[0]._replace(text=unicodedata.normalize("NFC", runs[0].text + ACCENTS[name]))]
