"""Cells that show something other than the value that calamine reads.

A badge stored as 7 and formatted to show 007 is 007. A failed formula is read as blank by calamine, and a
blank could lift a medical limit, so it comes back as its error text, which no column accepts.
"""

import posixpath
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

Shown = Iterator[tuple[str, int, int, str]]  # sheet, row and column from 0, text
NOT_CALCULATED = "#NOT CALCULATED!"


def shown_cells(archive: ZipFile) -> Shown:
    names = set(archive.namelist())
    if {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= names:
        yield from _in_xlsx(archive, names)
    elif "content.xml" in names:
        yield from _in_ods(archive)


def _local(tag: str) -> str:
    return tag.rpartition("}")[2]


def _attribute(element: Element, name: str) -> str:
    return next((value for key, value in element.attrib.items() if _local(key) == name), "")


def _padded_styles(styles: Element) -> dict[str, int]:
    """Style number → digits shown, for formats such as 00000."""
    codes = {f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind("{*}numFmts/{*}numFmt")}
    used = [codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf")]
    return {str(index): len(code) for index, code in enumerate(used) if re.fullmatch("0{2,40}", code)}


def _in_xlsx(archive: ZipFile, names: set[str]) -> Shown:
    padded = _padded_styles(fromstring(archive.read("xl/styles.xml"))) if "xl/styles.xml" in names else {}
    parts = {r.get("Id"): r.get("Target", "") for r in fromstring(archive.read("xl/_rels/workbook.xml.rels"))}
    for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        part = posixpath.normpath(posixpath.join("/xl", parts.get(_attribute(sheet, "id"), ""))).lstrip("/")
        if part not in names or not (padded or re.search(rb"[<:]f[ >/]|t=[\"']e[\"']", archive.read(part))):
            continue
        row = -1
        for _, element in iterparse(archive.open(part)):
            if _local(element.tag) == "row":
                row, column = int(element.get("r", row + 2)) - 1, -1
                for cell in element:
                    column = _column(cell.get("r", ""), column + 1)
                    if text := _xlsx_text(cell, padded):
                        yield sheet.get("name", ""), row, column, text
                element.clear()


def _column(reference: str, otherwise: int) -> int:
    number = 0
    for letter in reference.rstrip("0123456789").upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1 if number else otherwise


def _xlsx_text(cell: Element, padded: dict[str, int]) -> str | None:
    value, kind = cell.findtext("{*}v") or "", cell.get("t", "n")
    if kind == "e":
        return value or NOT_CALCULATED
    if kind == "n" and not value and cell.find("{*}f") is not None:
        return NOT_CALCULATED
    if kind == "n" and value.isdigit() and cell.get("s") in padded:
        return value.zfill(padded[cell.attrib["s"]])
    return None


def _in_ods(archive: ZipFile) -> Shown:
    sheet, row = "", 0
    for event, element in iterparse(archive.open("content.xml"), ("start", "end")):
        if event == "start" and _local(element.tag) == "table":
            sheet, row = _attribute(element, "name"), 0
        elif event == "end" and _local(element.tag) == "table-row":
            column = 0
            for cell in element:
                repeats = int(_attribute(cell, "number-columns-repeated") or 1)
                text = cell.findtext("{*}p") or ""
                if "error" in cell.attrib.values() and _attribute(cell, "formula"):
                    yield from ((sheet, row, column + step, "#VALUE!") for step in range(repeats))
                elif re.fullmatch("0[0-9]+", text):
                    yield from ((sheet, row, column + step, text) for step in range(repeats))
                column += repeats
            row += int(_attribute(element, "number-rows-repeated") or 1)
            element.clear()
