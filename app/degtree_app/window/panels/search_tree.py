"""The search tree of branch and bound, beside the picture. A click on a node goes to its step."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent

from degtree_app.model.session import Session
from degtree_app.presenters.search_tree import SearchTreePresenter
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.scene_view import SceneView
from degtree_core.render.scene import Scene
from degtree_core.render.search_tree import SearchTreePicture


class SearchTreePanel(SceneView):
    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__("Search tree", self._scene)
        self._presenter, self._appearance = SearchTreePresenter(session), appearance
        self.picture: SearchTreePicture | None = None
        self.setAccessibleDescription("The arrow keys step from node to node.")
        self.setMouseTracking(True)
        playback = session.playground.playback
        playback.moved.connect(Paced(self, playback, self.update))
        playback.loaded.connect(lambda: self.setVisible(self._presenter.wanted))
        appearance.changed.connect(self.update)
        self.hide()

    def _scene(self) -> Scene | None:
        look = self._appearance
        self.picture = self._presenter.picture(self.width(), self.height(), look.theme, look.zoom)
        return self.picture.scene() if self.picture else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.picture:
            self._presenter.click(self.picture, event.position().x(), event.position().y())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        over = self.picture and self.picture.position_at(event.position().x(), event.position().y())
        self.setCursor(Qt.CursorShape.PointingHandCursor if over else Qt.CursorShape.ArrowCursor)
