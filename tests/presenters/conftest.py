import pytest

from degtree_app.model.playground import Playground
from degtree_app.model.session import Session
from degtree_core.catalogue import Catalogue
from degtree_core.teaching import lessons


@pytest.fixture
def session(monkeypatch):
    """A session on the opening points, with no window. Its runs are made in this process."""
    monkeypatch.setattr("degtree_app.model.runner.QUICK_SECONDS", 600)
    monkeypatch.setattr("degtree_app.model.runner.DRAG_SECONDS", 600)
    session = Session(Playground(Catalogue()), lambda work: True)
    session.playground.open(lessons.opening().instance)
    yield session
    session.close()
