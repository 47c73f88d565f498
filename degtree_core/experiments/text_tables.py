"""Rows of text, the first of them headings, as a table for Markdown, LaTeX or HTML."""

import re
from collections.abc import Sequence

from degtree_core.render.tex_text import escape as tex_escaped

Rows = Sequence[Sequence[str]]

_OF_WORDS = ("algorithm", "not solved")
"""The columns that are aligned to the left."""


def markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_<>\[\]|&]", r"\\\g<0>", text)


def markdown_table(rows: Rows) -> str:
    def line(cells: Sequence[str]) -> str:
        return "| " + " | ".join(map(markdown_text, cells)) + " |"

    rule = "".join("|---" if heading in _OF_WORDS else "|--:" for heading in rows[0]) + "|"
    return "\n".join([line(rows[0]), rule, *map(line, rows[1:])])


def latex_table(rows: Rows, caption: str) -> str:
    """The rows as a LaTeX table that needs no package. A letter that LaTeX lacks is shown as its
    code."""

    def line(cells: Sequence[str]) -> str:
        # After \\, a [ or a * that begins the next row would be taken for an argument.
        return "{}" + " & ".join(map(tex_escaped, cells)) + r" \\"

    columns = "".join("l" if heading in _OF_WORDS else "r" for heading in rows[0])
    return "\n".join(
        [
            r"\providecommand{\anyglyph}[2]{[U+#2]}",
            r"\begin{table}\centering\footnotesize\setlength{\tabcolsep}{3pt}",
            rf"\begin{{tabular}}{{{columns}}}",
            r"\hline",
            line(rows[0]),
            r"\hline",
            *map(line, rows[1:]),
            r"\hline",
            r"\end{tabular}",
            rf"\caption{{{tex_escaped(caption)}}}",
            r"\end{table}",
        ]
    )


def html_table(rows: Rows, kind: str = "") -> str:
    """The cells are HTML already. `kind` is the table's class."""

    def line(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{cell}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(line("td", row) for row in rows[1:])
    parts = f"<thead>{line('th', rows[0])}</thead><tbody>{body}</tbody>"
    return scrolling(f'<table class="{kind}">{parts}</table>')


def scrolling(html: str) -> str:
    """A box that scrolls sideways if its content is wider than the page."""
    return f'<div class="wide" tabindex="0">{html}</div>'
