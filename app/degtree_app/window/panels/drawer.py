"""The panel on the left, which shows the session's page and is closed at first."""

from collections.abc import Mapping

from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QWidget

from degtree_app.model.session import Session
from degtree_app.presenters.titles import drawer_title
from degtree_app.window.parts.appearance import Appearance, icon
from degtree_app.window.parts.widgets import button, column, label, row


class Drawer(QWidget):
    def __init__(
        self, session: Session, appearance: Appearance, pages: Mapping[str, QWidget]
    ) -> None:
        super().__init__()
        self._session, self._pages = session, pages
        self.title, self._stack = label(role="heading", wrap=True), QStackedWidget()
        for page in pages.values():
            self._stack.addWidget(page)
        self.closer = button("", session.close_page, "flat", "Close this panel")
        head = row(self.title, self.closer)
        head.setStretch(0, 1)
        layout = column(head, self._stack, margin=10)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        appearance.changed.connect(lambda: self.closer.setIcon(icon("close", appearance.theme.ink)))
        session.turned.connect(self.refresh)
        session.playground.document.changed.connect(
            lambda change: self.refresh() if change.new_points else None
        )
        self.hide()

    def refresh(self) -> None:
        page = self._session.page
        if page:
            self._stack.setCurrentWidget(self._pages[page])
            for name, one in self._pages.items():  # a hidden page must not widen the drawer
                policy = (
                    QSizePolicy.Policy.Preferred if name == page else QSizePolicy.Policy.Ignored
                )
                one.setSizePolicy(policy, one.sizePolicy().verticalPolicy())
            self.title.setText(drawer_title(self._session))
        self.setVisible(page is not None)
