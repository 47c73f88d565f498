"""From bytes to what they hold: unpack, decode, and then use a format's reader or split a table."""

from degtree_core.io import foreign
from degtree_core.io.documents import Document
from degtree_core.io.formats import find_format, xlsx
from degtree_core.io.markup import root_name
from degtree_core.io.packed import ZIP, gunzip, unzip
from degtree_core.io.text import decode, unfenced
from degtree_core.tables import headings
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.splitting import split, split_names
from degtree_core.tables.table import Table


def parse(data: bytes, options: ReadOptions, report: Report) -> Document | Table:
    """A document if the format says what it holds, and otherwise a table to be classified."""
    data = gunzip(data)
    if data.startswith(ZIP):
        members = unzip(data)
        if found := find_format("zip", members):
            return found.read(members, options, report)
        data = _member(members, options, report)
    if found := find_format("bytes", data):
        return found.read(data, options, report)
    text = _text(data, report)
    if root := root_name(text):
        if not (found := find_format("xml", root)):
            raise foreign.other_xml(root)
    else:
        foreign.check_text(text)
        found = find_format("text", text)
    return found.read(text, options, report) if found else split(text, options)


def table_of_names(data: bytes, report: Report) -> Table:
    """The rows of a workbook or of separated text that lists names, such as a class list."""
    data = gunzip(data)
    if data.startswith(ZIP):
        if not xlsx.signature(members := unzip(data)):
            raise foreign.other_zip(members)
        return xlsx.read(members, ReadOptions(), report)
    text = _text(data, report)
    if root := root_name(text):
        raise foreign.other_xml(root)
    return split_names(text)


def _text(data: bytes, report: Report) -> str:
    notes: list[str] = []
    text = unfenced(decode(data, notes))
    for note in notes:
        report.note(note)
    return text


def _member(members: dict[str, bytes], options: ReadOptions, report: Report) -> bytes:
    """The map in a .kmz, or an array in an .npz, where costs come before anything else."""
    inner = {
        name[:-4]: data for name, data in members.items() if name.lower().endswith((".kml", ".npy"))
    }
    if not inner:
        raise foreign.other_zip(members)
    names = sorted(inner, key=lambda name: not headings.named([name], headings.COST_HOLDERS))
    return inner[names[report.pick(names, "part", options.part)]]
