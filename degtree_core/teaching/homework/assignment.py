"""A homework, and its file: the teacher's homework.json."""

import hashlib
import json
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from degtree_core.algorithms.growth.referee import GrowthReferee
from degtree_core.algorithms.swaps.referee import SwapReferee
from degtree_core.errors import DegtreeError, brief
from degtree_core.io.documents import check_version, read_instance, to_json
from degtree_core.io.fields import field, parse_json, typed
from degtree_core.io.files import read_bytes
from degtree_core.io.text import decode
from degtree_core.model.instance import Instance, printable
from degtree_core.model.trace import Trace
from degtree_core.running import checked_delta, trace
from degtree_core.teaching import marking
from degtree_core.teaching.homework import lower_bound
from degtree_core.teaching.homework.tasks import SERVED
from degtree_core.teaching.homework.variants import check_served
from degtree_core.teaching.tutor import tutors

FORMAT = "degtree-homework"
FILE = "homework.json"
MOST_POINTS = 200
ANY_COSTS = 3
"""The version of a homework on graphs, as of the instances in it. There is no version 2."""

NEWEST = 4
SERVED_BEFORE_NEWEST = [
    name for name, one in tutors().items() if isinstance(one, SwapReferee | GrowthReferee)
]

_PLAIN_ID = re.compile(r"\w[\w .,'@-]*")


@dataclass(frozen=True)
class Homework:
    """`instances` holds each student's instance, by id, in the order of the class list."""

    algorithm: str
    delta: int
    instances: Mapping[str, Instance]
    seed: int | None = None
    practice: bool = False

    def run(self, student: str) -> Trace:
        return model_run(self.instances[student], self.algorithm, self.delta)

    def fingerprint(self, student: str) -> str:
        """Tells one exercise from another, so that last week's hand-in is not marked as this."""
        instance = self.instances[student]
        facts = [self.algorithm, self.delta, instance.points.tolist()]
        if not instance.to_scale:
            facts.append(list(map(str, instance.costs.matrix().flat)))
        return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:12]

    @property
    def stamp(self) -> str:
        """Tells one whole homework from another, even with the same settings for another class."""
        return hashlib.sha256(" ".join(map(self.fingerprint, self.instances)).encode()).hexdigest()[
            :8
        ]


def model_run(instance: Instance, algorithm: str, delta: int) -> Trace:
    """The run that a student's moves are marked against."""
    check_served(algorithm, SERVED)
    if len(instance) > MOST_POINTS:
        raise DegtreeError(f"An exercise has at most {MOST_POINTS} points, not {len(instance):,}.")
    if algorithm == lower_bound.NAME:
        return lower_bound.shown_tree(instance, delta)
    run = trace(instance, algorithm, delta)
    if not any(step.kind == marking.referee_of(run).decides for step in run):
        raise DegtreeError(f"{algorithm} has no move to make on this instance.")
    return run


def as_id(text: str) -> str:
    """An id in the one spelling that is stored and compared."""
    return unicodedata.normalize("NFC", printable(text)).strip()


def file_stem(student: str) -> str:
    """A name for a student's files that is safe on every system, whatever the id holds.

    The hash tells students apart. A plain id also lends its letters and digits, so that the
    teacher can see whose file it is.
    """
    letters = unicodedata.normalize("NFKD", student).encode("ascii", "ignore").decode().lower()
    words = re.findall("[a-z0-9]+", letters) if _PLAIN_ID.fullmatch(student) else []
    hint = "-".join(words)[:32].rstrip("-") or "student"
    return f"{hint}-{hashlib.sha256(student.encode()).hexdigest()[:10]}"


def instance_object(instance: Instance) -> Any:
    return json.loads(to_json(instance))


def _version(homework: Homework) -> int:
    """The oldest version that can mark this homework, so that an older release says why not."""
    if homework.algorithm not in SERVED_BEFORE_NEWEST:
        return NEWEST
    return 1 if all(one.to_scale for one in homework.instances.values()) else ANY_COSTS


def homework_json(homework: Homework) -> str:
    """One top-level field a line, and one student a line."""
    head = {
        "format": FORMAT,
        "version": _version(homework),
        "algorithm": homework.algorithm,
        "delta": homework.delta,
        "seed": homework.seed,
        "practice": homework.practice,
    }
    students = ",\n    ".join(
        json.dumps({"id": student, "instance": instance_object(instance)})
        for student, instance in homework.instances.items()
    )
    lines = [
        f'  "{key}": {json.dumps(value)},\n' for key, value in head.items() if value is not None
    ]
    return "{\n" + "".join(lines) + f'  "students": [\n    {students}\n  ]\n}}\n'


def read_homework(path: Path) -> Homework:
    """`path` is a homework.json, or its folder."""
    if path.is_dir():
        if not (path / FILE).exists():
            raise DegtreeError(f"{path} has no {FILE}: give the folder that `homework` wrote.")
        path = path / FILE
    data = read_bytes(path)
    try:
        return _homework(read_object(decode(data, []), FORMAT, NEWEST))
    except DegtreeError as error:
        cause = str(error)
        raise DegtreeError(f"Cannot read {path}: {cause[0].lower()}{cause[1:]}") from None


def read_object(text: str, name: str, newest: int) -> dict[str, Any]:
    """The JSON object of one of the two homework formats."""
    data: dict[str, Any] = typed(parse_json(text), dict, "its content")
    field(data, "format", str)
    field(data, "version", int)
    if check_version(data, name, newest) == 2 and name == FORMAT:
        raise DegtreeError(f"there is no {name} version 2.")
    return data


def _homework(data: dict[str, Any]) -> Homework:
    algorithm = field(data, "algorithm", str)
    check_served(algorithm, SERVED)
    instances: dict[str, Instance] = {}
    for entry in field(data, "students", list):
        student = as_id(field(entry, "id", str))
        if student in instances:
            raise DegtreeError(f"it lists the student {brief(student)} twice.")
        instances[student] = read_instance(field(entry, "instance", dict))
    return Homework(
        algorithm,
        checked_delta(field(data, "delta", int)),
        instances,
        field(data, "seed", int, None),
        field(data, "practice", bool, False),
    )
