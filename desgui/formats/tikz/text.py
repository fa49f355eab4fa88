"""Any text as LaTeX that prints just that text, with no package loaded."""

import unicodedata

from desgui.formats.common.fitting import printable

OTHER_SCRIPT = r"\providecommand{\desguichar}[2]{\ifdefined\Umathchar#1\else[U+#2]\fi}"
"""XeLaTeX and LuaLaTeX print the character itself; pdfLaTeX cannot, and prints its number."""

_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_GREEK = (
    "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi ρrho "
    "σsigma ςvarsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi "
    "ΠPi ΣSigma ΦPhi ΨPsi ΩOmega"
)
_SYMBOLS = (
    "×times ÷div ±pm ·cdot ⊗otimes ∅emptyset ∞infty ≤leq ≥geq ≠neq ≈approx →rightarrow ←leftarrow ↔leftrightarrow "
    "↑uparrow ↓downarrow ∈in ∪cup ∩cap ¬neg ∧wedge ∨vee ⊥bot ⊤top •bullet …ldots ✓surd \\backslash {lbrace }rbrace"
)
_LETTERS = "ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi §S"
_SPELLINGS = (
    {letter: "\\" + letter for letter in "#%&_"}
    | {letter: f"${letter}$" for letter in "<>|"}
    | {letter: f"{{{letter}}}" for letter in "[]*"}
    | {letter: rf"\texttt{{\char{ord(letter)}}}" for letter in '"^~`'}
    | {word[0]: f"$\\{word[1:]}$" for word in f"{_GREEK} {_SYMBOLS}".split()}
    | {word[0]: f"\\{word[1:]}{{}}" for word in _LETTERS.split()}
    | {letter: f"$_{digit}$" for digit, letter in enumerate("₀₁₂₃₄₅₆₇₈₉")}
    | {letter: f"$^{digit}$" for digit, letter in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
    | {"-": "-{}", "'": "'{}", "−": "$-$", "–": "--{}", "—": "---{}", "“": "``{}", "”": "''{}", "‘": "`{}", "’": "'{}"}
    | {"\u00a0": "~", "$": r"\textup{\char36}", "°": r"$^\circ$", "′": "$'$", "″": "$''$"}
)


def to_latex(text: str) -> str:
    return "".join(map(_spelling, unicodedata.normalize("NFC", printable(text))))


def _spelling(letter: str) -> str:
    if letter in _SPELLINGS or letter.isascii():
        return _SPELLINGS.get(letter, letter)
    parts = unicodedata.normalize("NFD", letter)
    base, accent = parts[0], parts[1:]
    if base.isascii() and base.isalpha() and accent in _ACCENTS:
        dotless = "\\i" if base == "i" else base
        return f"\\{_ACCENTS[accent]}{{{dotless}}}"
    return rf"\desguichar{{{letter}}}{{{ord(letter):04X}}}"
