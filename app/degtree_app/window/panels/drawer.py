"""The panel on the left, which shows one page at a time and is closed at first."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from degtree_app.window.parts.appearance import Appearance, icon
from degtree_app.window.parts.widgets import button, column, label, row


class Drawer(QWidget):
    turned = Signal()

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self.title, self._pages = label(role="heading", wrap=True), QStackedWidget()
        self.closer = button("", self.close_page, "flat", "Close this panel")
        head = row(self.title, self.closer)
        head.setStretch(0, 1)
        layout = column(head, self._pages, margin=10)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        appearance.changed.connect(lambda: self.closer.setIcon(icon("close", appearance.theme.ink)))
        self.hide()

    @property
    def page(self) -> QWidget | None:
        return None if self.isHidden() else self._pages.currentWidget()

    def add_pages(self, *pages: QWidget) -> None:
        for page in pages:
            self._pages.addWidget(page)

    def open_page(self, page: QWidget, title: str) -> None:
        self._pages.setCurrentWidget(page)
        self.title.setText(title)
        self.show()
        self.turned.emit()

    def close_page(self) -> None:
        self.hide()
        self.turned.emit()

    def toggle(self, page: QWidget, title: str) -> None:
        if self.page is page:
            self.close_page()
        else:
            self.open_page(page, title)
