"""Results as the bytes of a file."""

import csv
import io
import json
import re
from collections.abc import Iterator
from typing import Any

import pandas as pd

from ssfund._version import __version__
from ssfund.core.errors import SsfundError
from ssfund.core.result import Result

from . import terminal
from .sheets import arrange
from .text import heading, printable, remarks

_EXCEL_ROWS = 1_048_576


def _rows(frame: pd.DataFrame) -> Iterator[list[Any]]:
    """Rows of plain Python values, with None for no value. Few are held at once."""
    for start in range(0, len(frame), 10_000):
        columns = [
            [None if gone else value for value, gone in zip(c.tolist(), c.isna(), strict=True)]
            for _, c in frame[start : start + 10_000].items()
        ]
        yield from map(list, zip(*columns, strict=True))


def _csv_cell(value: Any) -> Any:
    if isinstance(value, str):
        # A spreadsheet would run text that starts like a formula.
        text = printable(value)
        return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return repr(value + 0.0).removesuffix(".0")
    return value


def as_csv(frame: pd.DataFrame, delimiter: str = ",") -> str:
    """One header row, full precision, and empty cells for no value."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerow(frame.columns)
    writer.writerows(map(_csv_cell, row) for row in _rows(frame))
    return text.getvalue()


def as_json(frame: pd.DataFrame) -> str:
    """An array with one object for each row."""
    objects = (json.dumps(dict(zip(frame.columns, row, strict=True))) for row in _rows(frame))
    return "[\n" + ",\n".join(objects) + "\n]\n"


def _escaped(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\n", " ")
    return re.sub(r"([\\`*\[\]|~$#]|(?<![^\W_])_|_(?![^\W_]))", r"\\\1", text)


def as_markdown(result: Result) -> str:
    """The terminal's layout and digits, with its heading and remarks."""
    blocks = [f"**{result.layout.title}**"]
    blocks += ["*" + _escaped(" · ".join(lines)) + "*"] if (lines := heading(result)) else []
    for sheet in arrange(result):
        blocks += [f"**{_escaped(sheet.title)}**"] if sheet.title else []
        rows = [
            [_escaped(s.full_header) for s in sheet.strips],
            [":--" if strip.left else "--:" for strip in sheet.strips],
            *(
                [*map(_escaped, cells)]
                for cells in zip(*(s.cells for s in sheet.strips), strict=True)
            ),
        ]
        blocks.append("\n".join("| " + " | ".join(row) + " |" for row in rows))
    if said := remarks(result):
        blocks.append(
            "\n".join(f"- {_escaped(prefix.capitalize() + text)}" for prefix, text in said)
        )
    return "\n\n".join(blocks) + "\n"


def as_file(result: Result, name: str, command: str) -> bytes:
    """A file's bytes. A workbook has a sheet of numbers, and one on the command and its inputs."""
    if name != "xlsx":
        return as_text(result, name).encode()
    if len(result.table) >= _EXCEL_ROWS:
        raise SsfundError(
            f"the table has {len(result.table):,} rows and a header, and a sheet holds "
            f"{_EXCEL_ROWS:,}; write a .csv file"
        )
    import xlsxwriter

    about = [("command", command), ("ssfund version", __version__)]
    about += [("input", line) for line in heading(result)]
    about += [("file", f"{path} (SHA-256 {sha})") for path, sha in result.files.items()]
    about += [(prefix.strip(": ") or "finding", text) for prefix, text in remarks(result)]
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        sheets = {
            "result": (list(result.table.columns), _rows(result.table)),
            "about": (["item", "value"], about),
        }
        for title, (header, rows) in sheets.items():
            sheet = book.add_worksheet(title)
            sheet.write_row(0, 0, header, bold)
            sheet.freeze_panes(1, 0)
            for number, row in enumerate(rows, 1):
                for column, value in enumerate(row):
                    if isinstance(value, str):  # never a formula or a link
                        sheet.write_string(number, column, printable(value))
                    elif value is not None:
                        sheet.write(number, column, value)
            sheet.autofit()
    return content.getvalue()


def as_text(result: Result, name: str) -> str:
    """A result in any format but xlsx."""
    if name in ("csv", "tsv"):
        return as_csv(result.table, "," if name == "csv" else "\t")
    if name == "json":
        return as_json(result.table)
    return as_markdown(result) if name == "markdown" else terminal.as_text(result)
