"""From a teacher's choices to the kind of exercise that they ask for."""

from degtree_core.algorithms.registry import lookup
from degtree_core.errors import DegtreeError
from degtree_core.model.algorithm import SEED
from degtree_core.model.instance import Instance
from degtree_core.running import checked_delta
from degtree_core.teaching.homework import lower_bound, own, variants

Task = variants.Exercise | own.OwnExercise | lower_bound.BoundExercise
"""Each has a `size` and is `described` in words, has `notes` for the teacher, and gives each
student's run with `run_for`."""

SERVED = (*variants.SERVED, lower_bound.NAME)


def title_of(name: str) -> str:
    return "A lower bound, by multipliers" if name == lower_bound.NAME else lookup(name).title


def task(
    name: str,
    delta: int,
    n: int | None = None,
    seed: int = 0,
    instances: str | Instance | None = None,
    same: bool = False,
) -> Task:
    """An exercise that can be set, or an error that says why this one cannot.

    `instances` is a kind of generated instance, by default the usual one, or the teacher's own.
    """
    variants.check_served(name, SERVED)
    if isinstance(instances, Instance):
        return _on_own(name, checked_delta(delta), n, seed, instances, same)
    if same:
        raise DegtreeError(
            "--same gives everyone your own instance: name it with --instances FILE."
        )
    if name != lower_bound.NAME:
        return variants.exercise(name, delta, n, seed, instances or variants.POINTS)
    if instances not in (None, variants.GRAPH):
        raise DegtreeError(f"{name} is set on graphs with whole costs: use --instances graph.")
    if checked_delta(delta) not in variants.PLANS:
        raise DegtreeError(
            f"At δ = {delta} the MST fits, so there is nothing to prove: use 2, 3 or 4."
        )
    size = variants.checked_size(lower_bound.USUAL_SIZE if n is None else n)
    return lower_bound.BoundExercise(delta, size, SEED.checked(seed, size))


def _on_own(name: str, delta: int, n: int | None, seed: int, model: Instance, same: bool) -> Task:
    if n not in (None, len(model)):
        raise DegtreeError(f"Your instance has {len(model):,} vertices, so leave out -n.")
    own.check_model(model)
    seed = SEED.checked(seed, len(model))
    if name == lower_bound.NAME:
        return lower_bound.BoundExercise(delta, len(model), seed, model, same)
    return own.OwnExercise(name, delta, seed, model, same)


def check_practice(chosen: Task) -> None:
    """Refuse practice pages that would give homework away, or that no page could mark."""
    if isinstance(chosen, lower_bound.BoundExercise):
        raise DegtreeError(
            "A page cannot work a lower bound out, so this exercise has no practice pages. "
            "Students can practise in the window, with Learn ▸ Raise the bound."
        )
    if isinstance(chosen, own.OwnExercise) and chosen.same:
        raise DegtreeError(
            "Practice on the same instance would give the homework's answers away. Leave out "
            "--same, or make one practice page with `degtree export FILE --practice`."
        )
