"""The one place where bytes become text."""

import codecs
import re

from degtree_core.errors import DegtreeError
from degtree_core.io.foreign import check_bytes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_XML_ENCODING = re.compile(
    rb"<\?xml[^>]*encoding=.(windows-125[0-8]|iso-8859-(?:1[013-6]|[1-9])|shift_jis|gbk|gb2312)\b",
    re.IGNORECASE,
)


def _encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 2 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _XML_ENCODING.match(head)
    return declared[1].decode() if declared else None


def unfenced(text: str) -> str:
    """The text without the Markdown code fence that a chat or a forum puts round it. Lines keep
    their numbers."""
    opening = re.match(r"\s*```[\w-]*[ \t]*\n", text)
    if not opening or not (body := text.rstrip()).endswith("```"):
        return text
    return "\n" * opening[0].count("\n") + body[opening.end() : -3]


def decode(data: bytes, notes: list[str]) -> str:
    """Text with "\\n" line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252, or as XML declares."""
    check_bytes(data)
    declared = _encoding(data)
    try:
        text = data.decode(declared or "utf-8")
    except UnicodeDecodeError as error:
        if declared:
            raise DegtreeError(f"byte {error.start:,} is not valid {declared.upper()}.") from None
        text = data.decode(errors="replace")
        broken = text.count("\ufffd")
        if len(text) - len(text.encode("ascii", errors="ignore")) > 2 * broken:
            notes.append(
                f"The file is UTF-8 with a fault at byte {error.start:,}: check the labels."
            )
        else:
            text = data.decode("cp1252", errors="replace")
            notes.append("The file is not UTF-8, so it was read as Windows-1252: check the labels.")
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise DegtreeError("it is not a text file.")
    if not text or text.isspace():
        raise DegtreeError("it is empty.")
    return text.replace("\r\n", "\n").replace("\r", "\n")
