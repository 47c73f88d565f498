"""XML as a stream of elements, so that memory does not grow with what is passed over."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from degtree_core.errors import DegtreeError

_PROLOGUE = re.compile(
    r"\s*+(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*+(?:\[.*?\])?>)\s*+)*+", re.S | re.I
)
_CHUNK = 2**16


def root_name(text: str) -> str:
    """The name of the outermost element, in lower case; empty if the text is not XML."""
    head = text[:_CHUNK]
    found = re.match(
        r"<(?:[\w.-]+:)?([\w.-]+)(?:\s+[\w:]+\s*=|\s*>\s*<)", _PROLOGUE.sub("", head, 1)
    )
    return found[1].lower() if found else ""


def check_no_entities(text: str) -> None:
    """A few lines of entities can expand to gigabytes."""
    if "<!ENTITY" in text:
        raise DegtreeError("its XML defines entities, which are not read.")


def elements(text: str, *names: str) -> Iterator[tuple[Element, Element]]:
    """Each element with one of these names, whole, and its parent. Namespaces are dropped."""
    check_no_entities(text)
    parser: XMLPullParser[Element] = XMLPullParser(["start", "end"])
    parents, inside, blank = [Element("")], 0, len(text) - len(text.lstrip())
    try:
        for start in range(blank, len(text), _CHUNK):
            parser.feed(text[start : start + _CHUNK])
            for event, element in parser.read_events():  # type: ignore[misc]
                assert isinstance(element, Element)
                if event == "start":
                    element.tag = element.tag.rpartition("}")[2]
                    inside += element.tag in names
                    parents.append(element)
                    continue
                parents.pop()
                if element.tag in names:
                    inside -= 1
                    yield element, parents[-1]
                if not inside:
                    del parents[-1][:]
        parser.close()
    except ParseError as error:
        line = error.position[0] + text.count("\n", 0, blank)
        raise DegtreeError(f"its XML is broken or cut short at line {line}.") from None
