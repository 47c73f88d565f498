"""The rows of a step's list, as a page or a slide shows them."""

from degtree_core.model.instance import Instance
from degtree_core.model.steps import Candidate, Listing, Step
from degtree_core.render.step_words import forbidden_row


def rows_at(step: Step, listing: Listing, instance: Instance) -> list[Candidate]:
    """A step's candidates, headed by any swap that a lock forbids, with the reason as status."""
    if not step.forbidden:
        return list(listing.rows)
    row, remark = forbidden_row(step.forbidden, instance)
    return [row._replace(status=remark), *listing.rows]


def is_struck(row: Candidate) -> bool:
    """Is the row struck out, as something that the algorithm may not use?"""
    return row.status.startswith(("forbidden", "dropped"))
