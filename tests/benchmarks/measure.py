"""Timing against a baseline in the same run."""

import subprocess
import sys
import time

KINDS = ("uniform", "special", "clusters")


def timed(work, *arguments, **options):
    start = time.perf_counter()
    result = work(*arguments, **options)
    return time.perf_counter() - start, result


def race(*works, rounds=3):
    """The best time of each, taken in turns so that they share the machine's moods."""
    times = [[timed(work)[0] for work in works] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def peak_megabytes(statement):
    """Of a new process, on Linux."""
    script = (
        f"import degtree_core as dt, degtree_core.model.trace as m\n{statement}\n"
        "print([line.split()[1] for line in open('/proc/self/status') if 'VmHWM' in line][0])"
    )
    return int(subprocess.check_output([sys.executable, "-c", script])) / 1024


def report(work, values, form):
    """One row. Several values are for the kinds of points, in order."""
    values = values if isinstance(values, list) else [values]
    print(f"| {work} | {' / '.join(map(form.format, values))} |", flush=True)
