"""Opens one run of an experiment as a trace, by running it again."""

from degtree_app.model.session import Session
from degtree_app.model.workers import Job
from degtree_core import Instance
from degtree_core.experiments.file_series import FileCase
from degtree_core.experiments.journal import CheckedRun
from degtree_core.experiments.measuring import AnyCase
from degtree_core.experiments.schedule import Schedule
from degtree_core.settings import Settings

QUICK_VERTICES = 100
"""Up to this size, a generated instance is made without a worker."""


def open_run(session: Session, schedule: Schedule, run: CheckedRun) -> None:
    playground, origin = session.playground, schedule.origin(run)
    assert origin
    case, contestant = origin
    settings = Settings(contestant.algorithm, run.delta, contestant.options(run.seed))
    source = case.path if isinstance(case, FileCase) else None

    def done(instance: Instance) -> None:
        if session.may_discard():
            if contestant.plugin:
                playground.catalogue.add(contestant.algorithm)
            playground.open(instance, settings=settings)
            playground.document.source = source

    job = Job("Opening", _laid_out, (case,), done, playground.messages.fail)
    playground.file(job, here=source is None and run.n <= QUICK_VERTICES)


def _laid_out(case: AnyCase) -> Instance:
    instance = case.instance()
    _ = instance.positions  # laying a graph out takes time
    return instance
