"""The commands that need the window itself: its dialogs, its clipboard, its view and its focus."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from degtree_app.presenters.command_table import Command, WindowAction, WindowList
from degtree_app.presenters.exporting import OnScreen
from degtree_app.window.shell import about, help_pages, recent
from degtree_app.window.shell.main_window import MainWindow
from degtree_core import Trace

ZOOM_STEP = 1.4
THEME_TITLES = {"system": "Follow the system", "light": "Light", "dark": "Dark"}


def window_actions(window: MainWindow) -> dict[WindowAction, Callable[[], object]]:
    opener, saver, workspace = window.opener, window.saver, window.workspace
    return {
        WindowAction.OPEN: opener.browse,
        WindowAction.OPEN_WITH_CHOICES: partial(opener.browse, choose=True),
        WindowAction.SAVE: partial(_save, window),
        WindowAction.SAVE_POINTS_AS: saver.save_points_as,
        WindowAction.SAVE_SOLUTION: saver.save_solution,
        WindowAction.SAVE_TRACE: saver.save_trace,
        WindowAction.EXPORT_PROGRAM: saver.export_program,
        WindowAction.EXPORT_STEP: lambda: saver.export_step(_on_screen(window)),
        WindowAction.EXPORT_RUN: lambda: saver.export_run(_on_screen(window)),
        WindowAction.EXPORT_SLIDES: lambda: saver.export_slides(_on_screen(window)),
        WindowAction.EXPORT_MOVES: saver.export_moves,
        WindowAction.QUIT: window.close,
        WindowAction.COPY_PICTURE: lambda: saver.copy_picture(_on_screen(window)),
        WindowAction.PASTE: lambda: opener.take(QGuiApplication.clipboard().mimeData()),
        WindowAction.GENERATE: window.toolbar.points.generate,
        WindowAction.ADD_POINT: workspace.run_view.pointer.gestures.add_point,
        WindowAction.LAY_OUT: partial(_lay_out, window),
        WindowAction.TYPE_BOUND: workspace.run_view.bound_box.ask,
        WindowAction.CHOOSE_ALGORITHM: window.toolbar.algorithm.showPopup,
        WindowAction.TYPE_STEP: window.transport.ask_step,
        WindowAction.EDIT_LESSON_FILE: window.lesson_files.browse,
        WindowAction.SAVE_LESSON_AS: partial(window.lesson_files.save, ask_where=True),
        WindowAction.SET_HOMEWORK: partial(_set_homework, window),
        WindowAction.GRADE_HOMEWORK: partial(_grade_homework, window),
        WindowAction.FIT: lambda: workspace.view.fit(),
        WindowAction.ZOOM_IN: lambda: workspace.view.zoom(ZOOM_STEP),
        WindowAction.ZOOM_OUT: lambda: workspace.view.zoom(1 / ZOOM_STEP),
        WindowAction.ESCAPE: partial(_escape, window),
        WindowAction.SHOW_KEYS: partial(help_pages.show_keys, window),
        WindowAction.ABOUT: partial(about.show, window, window.playground.messages),
    }


def window_list(window: MainWindow, which: WindowList) -> list[Command]:
    def open_file(name: str) -> Command:
        return Command(name, lambda _: window.opener.open(Path(name)))

    def choose_theme(name: str, title: str) -> Command:
        look = window.appearance
        return Command(title, lambda _: look.choose(name), state=lambda _: look.choice == name)

    if which is WindowList.RECENT_FILES:
        return [open_file(name) for name in recent.names()]
    return [choose_theme(name, title) for name, title in THEME_TITLES.items()]


def _on_screen(window: MainWindow) -> OnScreen:
    view = window.workspace.run_view
    return OnScreen(window.appearance.name, view.canvas.viewport, view.shows_all)


def _save(window: MainWindow) -> None:
    """Save the lesson while it is being edited or tried, and else the points."""
    session = window.session
    if session.draft.screen and (session.page == "editor" or session.is_trying_draft):
        window.lesson_files.save()
    else:
        window.saver.save()


def _lay_out(window: MainWindow) -> None:
    window.playground.document.lay_out()
    window.workspace.run_view.fit()


def _escape(window: MainWindow) -> None:
    """From the lesson editor, Esc only gives the keys back to the picture."""
    editor, focus = window.workspace.editor, window.focusWidget()
    if not (focus and editor.isVisible() and editor.isAncestorOf(focus)):
        window.session.escape()
    window.focus_picture()


def _set_homework(window: MainWindow) -> None:
    from degtree_app.window.shell.homework import SetHomework  # slow to import

    algorithm, delta, _ = window.playground.runner.settings
    SetHomework(window, algorithm.name, delta, window.playground.document.instance).show()


def _grade_homework(window: MainWindow) -> None:
    from degtree_app.window.shell.homework import GradeHomework  # slow to import

    def show_handin(run: Trace) -> None:
        window.opener.show_run(run)
        window.playground.messages.tell("Learn ▸ Grade homework goes back to the marks.")

    dialog = window.findChild(GradeHomework) or GradeHomework(window, show_handin)
    dialog.show()
    dialog.activateWindow()
