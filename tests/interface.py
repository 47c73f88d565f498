"""Describes the public interface as plain data. `tests/stored/interface` holds each release's."""

import contextlib
import inspect
import io
import json
import tempfile
from pathlib import Path

import degtree_core as dt
from degtree_app.cli import main
from degtree_core import experiments

MODULES = (dt, experiments)


def parameters(function):
    """Name, kind and default of each public parameter. Only a plain default is spelled out."""

    def default(value):
        if value is inspect.Parameter.empty:
            return "required"
        plain = isinstance(value, None | str | int | float | tuple | range)
        return repr(value) if plain else "optional"

    return [
        [one.name, one.kind.name, default(one.default)]
        for one in inspect.signature(function).parameters.values()
        if not one.name.startswith("_")
    ]


def samples(folder):
    """One of each kind of object that a program can get hold of."""
    instance = dt.generate("star5")
    trace = dt.trace(instance)
    series = experiments.Series(3, "special", [11], 1, ["prim"])
    study = experiments.Study([series])
    return {
        "Instance": instance,
        "Solution": trace.solution,
        "Trace": trace,
        "Step": trace[0],
        "Problem": dt.Problem(instance, 3, {}),
        "Algorithm": dt.ALGORITHMS["prim"],
        "Option": dt.ALGORITHMS["prim"].options[0],
        "Series": series,
        "Study": study,
        "Run": experiments.run_study(study, folder)[0],
    }


def python_interface():
    public = {
        f"{module.__name__}.{name}": getattr(module, name)
        for module in MODULES
        for name in module.__all__
    }
    calls = {
        name: parameters(thing)
        for name, thing in public.items()
        if callable(thing) and not (inspect.isclass(thing) and issubclass(thing, Exception))
    }
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        objects = samples(folder)
        keys = {"a study's files": sorted(path.name for path in folder.iterdir())}
        columns = {
            table: (folder / table).read_text("utf-8").partition("\n")[0].split(",")
            for table in ("runs.csv", "means.csv")
        }
        for kind in ("Instance", "Solution", "Trace"):
            dt.save(objects[kind], folder / "saved")
            keys[kind] = sorted(json.loads((folder / "saved").read_bytes()))
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        main(["algorithms", "--json"])
    algorithm = next(
        algorithm for algorithm in json.loads(printed.getvalue()) if algorithm["options"]
    )
    keys |= {
        "algorithms --json": sorted(algorithm),
        "an option there": sorted(algorithm["options"][0]),
    }

    attributes = {}
    for kind, thing in objects.items():
        attributes[kind] = [name for name in dir(thing) if not name.startswith("_")]
        for name in attributes[kind]:
            if inspect.ismethod(method := getattr(thing, name)):
                calls[f"{kind}.{name}"] = parameters(method)
    return {
        "names": sorted(public),
        "calls": calls,
        "attributes": attributes,
        "keys": keys,
        "columns": columns | {"Run": list(objects["Run"]._fields)},
        "algorithms": {
            name: {
                "serves": [delta for delta in range(2, 7) if algorithm.serves(delta)],
                "objective": algorithm.objective,
                "options": {
                    option.name: [option.kind, option.default] for option in algorithm.options
                },
            }
            for name, algorithm in dt.ALGORITHMS.items()
        },
        "paper_study": [list(series.algorithms) for series in experiments.paper_study().series],
    }


def flags(parser):
    """What each spelling of a flag, and each positional argument, of a command accepts."""
    return {
        spelling: {
            "values": action.nargs,
            "type": {int: "int", float: "float"}.get(action.type, "text"),
            "default": action.default,
            "required": action.required,
            "choices": action.choices and list(action.choices),
        }
        for action in parser._actions
        for spelling in action.option_strings or [action.metavar]
    }
