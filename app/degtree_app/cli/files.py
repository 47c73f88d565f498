"""The file that a command reads, the flags that say how, and the files that it writes."""

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import fields

from degtree_app.cli.arguments import names
from degtree_app.cli.names import apply_names
from degtree_app.cli.terminal import tell_notes
from degtree_app.reading import read_any
from degtree_core import io
from degtree_core.costs.metrics import METRICS
from degtree_core.io import ReadOptions
from degtree_core.io.documents import Document, to_json
from degtree_core.io.files import MAX_BYTES
from degtree_core.io.overwriting import protect
from degtree_core.rechecking import rechecked
from degtree_core.shell_words import FLAG_VALUES
from degtree_core.tables.options import ALLOWED

STANDARD_STREAM = "-"


def add_source(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        help="an instance, solution, trace or any file of points or costs; - reads standard input",
    )
    add_read_options(parser)


def add_read_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("reading points or costs").add_argument
    add("--as", dest="read_as", choices=ALLOWED["read_as"], help="what a table holds")
    add(
        "--metric",
        choices=ALLOWED["metric"],
        metavar="NAME",
        help=f"how points give costs: {', '.join(METRICS)}, or file for a TSPLIB file's own; "
        "it also measures the edges of a graph that has coordinates but no costs",
    )
    add("--no-edge", type=float, metavar="COST", help="a cost, such as 0, that stands for no edge")
    add(
        "--symmetrise",
        choices=ALLOWED["symmetrise"],
        help="how to give a pair one cost where its two directions differ",
    )
    add(
        "--component",
        metavar="largest|NAME",
        help="keep one component of a graph that is not connected: the largest, or a vertex's",
    )
    add(
        "--columns",
        type=names,
        metavar="X,Y[,Z][,LABEL[,BOUND]]",
        help="of a table, by name or counted from 1; one column alone holds both x and y; "
        "for edges, FROM,TO,COST",
    )
    add("--decimal", choices=["point", "comma"], help="the decimal mark of a table")
    add("--header", choices=["yes", "no"], help="whether a table's first row is a header")
    add("--separator", choices=ALLOWED["separator"], help="what stands between a table's cells")
    add(
        "--points-in",
        choices=ALLOWED["points_in"],
        help="a point to each row, a point to each column, or a stream of x y x y …",
    )
    add(
        "--part",
        metavar="N|NAME",
        help="which of a file's instances or a workbook's sheets, by name or counted from 1",
    )
    add(
        "--places",
        choices=ALLOWED["places"],
        metavar="lat,lon|lon,lat",
        help="the coordinates are degrees on the globe, in this order",
    )
    add(
        "--keep-degrees",
        action="store_true",
        help="use latitude and longitude as they are, rather than project them to kilometres",
    )
    add(
        "--skip-bad-rows",
        action="store_true",
        help="leave out the rows whose coordinate or cost is missing or wrong, such as n/a",
    )
    add(
        "--dimensions",
        type=int,
        metavar="D",
        help="how many of a table's columns are coordinates",
    )


def read_options(args: Namespace) -> ReadOptions:
    """The options for reading that the flags of `add_read_options` ask for."""
    chosen = {option.name: getattr(args, option.name) for option in fields(ReadOptions)}
    for name, words in FLAG_VALUES.items():
        chosen[name] = {word: value for value, word in words.items()}.get(chosen[name])
    return ReadOptions(**chosen)


def read(path: str, how: ReadOptions = io.GUESS) -> io.Reading:
    if path == STANDARD_STREAM:
        protect("/dev/stdin")  # standard input may be redirected from a file
        return io.read(sys.stdin.buffer.read(MAX_BYTES + 1), "stdin", how)
    return read_any(path, how)


def read_source(args: Namespace) -> Document:
    """Read the instance that the arguments of `add_source` name, and print the reader's notes."""
    reading = read(args.file, read_options(args))
    document, fault = rechecked(reading.document)
    tell_notes([*reading.notes, fault] if fault else reading.notes)
    return apply_names(args, document)


def write(document: Document, path: str | None) -> None:
    """Save as JSON, or print it if there is no path."""
    if path is None or path == STANDARD_STREAM:
        sys.stdout.write(to_json(document))
    else:
        io.save(document, path)
