"""Plain text as TeX source that prints it."""

import unicodedata

_SPECIAL = {
    **{letter: "\\" + letter for letter in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\texttt{\char18}",
    "'": "'{}",
    "-": "-{}",
    "–": "--{}",
    "…": r"\ldots{}",
    "÷": r"$\div$",
    "±": r"$\pm$",
    "†": r"\dag{}",
    "“": "``",
    "”": "''",
    "°": r"$^\circ$",
    "−": "$-$",
    "′": "$'$",
    **{
        letter: f"$\\{name}$"
        for letter, name in zip(
            "δΣ×≤≥→·", ("delta", "Sigma", "times", "le", "ge", "to", "cdot"), strict=True
        )
    },
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0308\u030a\u0327\u030c\u0304\u0306\u0307\u030b",
        "`'^~\"rcv=u.H",
        strict=True,
    )
)

PREAMBLE = (
    "% pdfLaTeX cannot set every script, so it prints a code point instead.",
    r"\ifdefined\Umathcode\def\anyglyph#1#2{#1}\else\def\anyglyph#1#2{[U+#2]}\fi",
)
"""The lines that must come before any escaped text."""


def escape(text: str) -> str:
    return "".join(map(_letter, unicodedata.normalize("NFC", text)))


def _letter(letter: str) -> str:
    if letter in _SPECIAL:
        return _SPECIAL[letter]
    if " " <= letter <= "~" or letter in "ßøØæÆœŒłŁ":
        return letter
    base, *accents = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and base.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{base}}}"
    return f"\\anyglyph{{{letter if letter.isprintable() else ' '}}}{{{ord(letter):04X}}}"
