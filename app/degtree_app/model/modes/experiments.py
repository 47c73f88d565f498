"""The mode for experiments. They fill the window, so no command may edit the hidden points."""

from degtree_app.model.modes.mode import Can, Mode


class Experiments(Mode):
    view = "experiments"
    abilities = Can.ALWAYS
    hint = "Esc goes back to the playground. An experiment goes on running."

    def start(self) -> None:
        self.playback.pause()
