"""Experiments take the whole window, so no key may work the points that are out of sight."""

from degtree_app.model.modes.mode import Can, Mode


class Experiments(Mode):
    view = "experiments"
    abilities = Can.ALWAYS
    hint = "Esc goes back to the playground. An experiment goes on running."

    def start(self) -> None:
        self.playback.pause()
