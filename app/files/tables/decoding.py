"""Bytes to text, in whatever encoding a spreadsheet saved them."""

import codecs
import re
from contextlib import suppress

from app.files.tables.questions import Ambiguous, Dialogue, Question
from app.model.errors import InputError

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp1258": "Vietnamese",
    "cp874": "Thai",
    "cp932": "Japanese",
    "cp936": "Simplified Chinese",
    "cp949": "Korean",
    "cp950": "Traditional Chinese",
    "cp850": "MS-DOS",
    "mac_roman": "Macintosh",
}
# What other code pages look like when taken for Windows-1252: runs of accents, symbols inside words,
# an accented capital after a small letter, Icelandic letters where Turkish has its own, and pieces of UTF-8.
_NOT_WESTERN = re.compile(
    r"[À-ÖØ-öø-ÿ]{3}|[A-Za-z][¡-©«¬¯±¹¼-¿ƒ†‡ˆ‰‹›˜„‚][A-Za-z]|[a-z][a-z][³¹¿¾]|[£¥¦¯¼¾ƒ†‡ˆ‰˜][a-z]"
    r"|[A-Za-z][²³][a-z]|[a-z][À-ÖØ-ÞŒŠŽŸ]|[ðýþÐÝÞœŒŸ¨]|[^\0-\x7f]{4}|[ÂÃ][¡-¿]"
)


def decode(data: bytes, dialogue: Dialogue) -> str:
    marked = next((name for mark, name in MARKS if data.startswith(mark)), None)
    encoding = marked or dialogue.answers.get("encoding") or _unmarked_utf16(data)
    if encoding:
        try:
            return data.decode(encoding)
        except (LookupError, ValueError):
            raise InputError(
                f"The file cannot be read as {encoding} text. Save it again as CSV UTF-8."
            ) from None
    if b"\0" in data:
        raise InputError("This is not a spreadsheet or a text file. Use xlsx, xls, ods or CSV.")
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8")
    question = _which_code_page(data)
    if text := as_western(data):
        dialogue.assumed.append(question)
        return text
    if not question.options:
        raise InputError("The file's letters are in no known encoding. Save it again as CSV UTF-8.")
    raise Ambiguous(question)


def as_western(data: bytes) -> str | None:
    """The text in Windows-1252, if that gives plausible words."""
    with suppress(UnicodeDecodeError):
        text = data.decode("cp1252")
        if not _NOT_WESTERN.search(text):
            return text
    return None


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) * 8 > len(data[:2000]) and min(even, odd) * 4 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _which_code_page(data: bytes) -> Question:
    options: dict[str, str] = {}
    for encoding, label in CODE_PAGES.items():
        with suppress(UnicodeDecodeError):
            pieces = re.finditer(r"[^;,\t\r\n\"]+", data.decode(encoding)[:200_000])
            samples = dict.fromkeys(piece[0].strip()[:30] for piece in pieces if not piece[0].isascii())
            options[encoding] = f"{', '.join(list(samples)[:3])} ({label})"
    return Question(
        "encoding", "The file does not say which alphabet it uses. Which spelling is right?", options
    )
