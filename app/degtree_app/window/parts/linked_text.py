"""Text whose vertices and edges are tied to the picture, and whose terms explain themselves."""

import html
import re
from collections.abc import Sequence

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QCursor, QMouseEvent
from PySide6.QtWidgets import QLabel, QToolTip

from degtree_app.model.spotlight import NOTHING, Subject
from degtree_app.window.parts.appearance import Appearance, colours
from degtree_app.window.parts.widgets import tip
from degtree_core.render.links import Piece, terms
from degtree_core.teaching.rich_text import Markdown, to_html, to_plain

_SIGN = re.compile(" ([=≤≥×+−]) ")
"""The signs in a formula, at which a line is never broken."""

_LIST_STYLE = "<style>ul, ol { -qt-list-indent: 0; margin-left: 26px; }</style>"
"""Qt's own indent is too deep for a narrow panel."""


class MarkedUpLine(QLabel):
    """A question or a choice, plain or in Markdown. It has no links, and clicks go through it."""

    def __init__(self, role: str = "") -> None:
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.setProperty("role", role)
        self.setMinimumWidth(40)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def show_text(self, text: str) -> None:
        self.setText(to_html(text, inline=True))


class LinkedText(QLabel):
    """A label of linked text. `hovered` fires with the Subject under the mouse. All text is
    escaped."""

    hovered = Signal(object)

    def __init__(self, appearance: Appearance, role: str = "", selectable: bool = False) -> None:
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self._appearance, self._selectable = appearance, selectable
        self.pieces: Sequence[Piece] = ()
        self._markdown: Markdown | None = None
        self._template = ""
        """For Markdown, its HTML with "{}" in the place of each piece."""
        self.marked: list[int] = []
        """The pieces that name what the mouse points at in the picture."""
        self.setProperty("role", role)
        self.setMinimumWidth(40)
        self.setAlignment(Qt.AlignmentFlag.AlignTop)
        flags = Qt.TextInteractionFlag
        selecting = flags.TextSelectableByMouse if selectable else flags.NoTextInteraction
        self.setTextInteractionFlags(flags.LinksAccessibleByMouse | selecting)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.linkHovered.connect(self._hover)

    def text(self) -> str:
        if self._markdown is not None:
            return to_plain(self._markdown)
        return "".join(piece.text for piece in self.pieces)

    def show_text(self, text: str) -> None:
        if not isinstance(text, Markdown):
            self.show_pieces(terms(text))
        elif text != self._markdown:
            self._show_markdown(text)

    def _show_markdown(self, text: Markdown) -> None:
        found: list[Piece] = []

        def hold_places(words: str) -> str:
            found.extend(pieces := terms(words))
            return "{}" * len(pieces)

        self._markdown, self._template = text, to_html(text, write=hold_places)
        self.pieces, self.marked = found, []
        self._write()

    def show_pieces(self, pieces: Sequence[Piece]) -> None:
        if pieces != self.pieces or self._markdown is not None:
            self.pieces, self.marked, self._markdown = pieces, [], None
            self._write()

    def mark(self, subject: Subject) -> None:
        marked = [
            index
            for index, piece in enumerate(self.pieces)
            if Subject(piece.vertices, piece.edges).mentions(subject)
        ]
        if marked != self.marked:
            self.marked = marked
            self._write()

    def _write(self) -> None:
        named, parts = colours(self._appearance.theme), []
        for index, piece in enumerate(self.pieces):
            text = _SIGN.sub(r"&nbsp;\1&nbsp;", html.escape(piece.text)).replace("\n", "<br>")
            if piece.vertices or piece.edges:
                style = f"color: {named['accent']}; font-weight: 600; text-decoration: none;"
                if index in self.marked:
                    style += f"color: {named['on_accent']}; background: {named['accent']};"
                text = f'<a href="{index}" style="{style}">{text}</a>'
            elif piece.meaning:
                style = f"color: {named['ink']}; text-underline-style: dotted;"
                text = f'<a href="{index}" style="{style}">{text}</a>'
            parts.append(text)
        plain = self._markdown is None
        self.setText("".join(parts) if plain else _LIST_STYLE + self._template.format(*parts))

    def _hover(self, link: str) -> None:
        piece = self.pieces[int(link)] if link and int(link) < len(self.pieces) else Piece("")
        QToolTip.showText(QCursor.pos(), tip(piece.meaning), self)
        named = piece.vertices or piece.edges
        self.hovered.emit(Subject(piece.vertices, piece.edges) if named else NOTHING)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange:
            self._write()

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self.hovered.emit(NOTHING)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._selectable:
            super().mousePressEvent(event)
        else:
            event.ignore()
