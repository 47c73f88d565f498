"""Is this a spanning tree within its δ, with true figures?"""

from argparse import ArgumentParser, Namespace

from degtree_app.cli import files
from degtree_app.cli.terminal import tell_notes
from degtree_core import DegtreeError, Trace, check
from degtree_core.algorithms.branch_and_bound.audit import search_faults, unfinished
from degtree_core.io.documents import solution_of
from degtree_core.model.trace import timeline
from degtree_core.model.words import number


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a solution or a trace")


def run(args: Namespace) -> None:
    reading = files.read(args.file)
    tell_notes(reading.notes)
    solution = solution_of(reading.document)
    if solution is None:
        raise DegtreeError(f"{args.file} holds only points, and no tree to check.")
    trace = reading.document if isinstance(reading.document, Trace) else None
    if trace and (faults := search_faults(trace)):
        raise DegtreeError(f"{args.file} does not hold a valid search: {'; '.join(faults)}.")
    search = _search_verdict(trace) if trace else ""
    if faults := check(solution):
        raise DegtreeError(f"{args.file} is not a valid solution: {'; '.join(faults)}.{search}")
    limit = "their bounds" if solution.instance.bounds else f"δ = {solution.delta}"
    print(
        f"OK: a spanning tree on {len(solution.instance):,} points within {limit}, "
        f"of weight {number(solution.weight)} and bottleneck {number(solution.bottleneck)}.{search}"
    )


def _search_verdict(trace: Trace) -> str:
    """What the search in a trace proves, once it is known to have no fault."""
    nodes = [node for _, node in timeline(trace).nodes]
    if not nodes:
        return ""
    if not unfinished(nodes):
        proved = "that no tree fits the bounds" if trace.stuck else "that this tree is optimal"
    elif trace.stuck:
        proved = "nothing, since it stopped early"
    else:
        proved = f"a lower bound of {number(trace.solution.lower_bound)}"
    checked = f"all {len(nodes):,} nodes" if len(nodes) > 1 else "its one node"
    return f" The search is right at {checked}, and proves {proved}."
