"""Write lessons as a small web site, with an index."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from degtree_app.cli import runs
from degtree_app.cli.terminal import tell, tell_notes
from degtree_app.cli.watching import watching
from degtree_core.catalogue import Catalogue
from degtree_core.model.words import counted
from degtree_core.teaching import lessons
from degtree_core.teaching.homework import folder as folders
from degtree_core.teaching.pages import course


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "lessons",
        nargs="*",
        type=Path,
        metavar="LESSON",
        help="lesson files, in order (default: the lessons that come with degtree)",
    )
    add("--title", default=course.TITLE, help="the heading of the index")
    add("-o", "--output", type=Path, metavar="FOLDER", required=True)
    runs.add_plugins(parser)


def run(args: Namespace) -> None:
    folders.check(args.output)
    catalogue = Catalogue(args.plugin)
    read = {
        path: lessons.read_lesson(path, catalogue) for path in args.lessons or lessons.built_in()
    }
    with watching("course"):
        notes = course.write_course(read, args.output, args.title)
    tell_notes(notes)
    tell(
        f"{args.output} holds {counted(len(read), 'lesson')}. Put the folder on a course page, "
        f"and link to its {course.INDEX}."
    )
