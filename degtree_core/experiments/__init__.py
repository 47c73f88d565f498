"""Running algorithms over seeded instances or files, and setting the results beside the paper's."""

from degtree_core.experiments.file_series import FileSeries
from degtree_core.experiments.plan import Series, Study, paper_study
from degtree_core.experiments.runner import run_study

__all__ = ["FileSeries", "Series", "Study", "paper_study", "run_study"]
