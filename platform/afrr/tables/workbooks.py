"""xlsx, xls and ods.

Calamine lays a sheet out as a full rectangle and aborts when memory runs out, so a small file
with one far cell could take a web worker down. It runs in a process of its own, under caps.
"""

import io
import os
import pickle
import subprocess
import sys
import zipfile
from pathlib import Path

from afrr.refusals import TooLarge, Unreadable
from afrr.tables import limits
from afrr.tables.sheets import Book, Row, Sheet

_SOURCE_ROOT = Path(__file__).parents[2]
_DAMAGED = "The workbook cannot be read: it is damaged, or it is not xlsx, xls or ods."
_PASSWORD = "The workbook is protected by a password. Save a copy without one."


def read_workbook(content: bytes) -> Book:
    kind = _kind_of_archive(content) if content.startswith(b"PK") else "xls"
    sheets = [
        Sheet(name, [Row(number, cells) for number, cells in rows])
        for name, rows in _read_under_caps(content, kind)
    ]
    if len(sheets) > limits.MAX_SHEETS:
        raise TooLarge(f"The workbook has more than {limits.MAX_SHEETS} sheets.")
    return Book(sheets, kind, f"Workbook ({kind})")


def _kind_of_archive(content: bytes) -> str:
    if content.count(b"PK\x01\x02") > limits.MAX_PARTS:
        raise TooLarge(f"The workbook has more than {limits.MAX_PARTS:,} parts.")
    try:
        parts = zipfile.ZipFile(io.BytesIO(content)).infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise Unreadable(_DAMAGED) from None
    if sum(part.file_size for part in parts) > limits.MAX_UNPACKED_BYTES:
        raise TooLarge("The workbook unpacks to more than 200 MB. Send it in parts.")
    return "ods" if any(part.filename == "content.xml" for part in parts) else "xlsx"


def _read_under_caps(content: bytes, kind: str) -> list[tuple[str, list[Row]]]:
    caps = (
        limits.WORKBOOK_MEMORY_BYTES,
        limits.WORKBOOK_CPU_SECONDS,
        limits.MAX_ROWS + limits.HEADER_ROWS,
        limits.MAX_CELLS,
    )
    try:
        done = subprocess.run(
            [sys.executable, "-Pm", "afrr.workbook_process", kind, *map(str, caps)],
            env=os.environ | {"PYTHONPATH": str(_SOURCE_ROOT)},
            input=content,
            capture_output=True,
            timeout=4 * limits.WORKBOOK_CPU_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise TooLarge("The workbook takes too long to read. Send it in parts.") from None
    if done.returncode < 0:
        raise limits.too_many_cells()
    done.check_returncode()
    answer: str | list[tuple[str, list[Row]]] = pickle.loads(done.stdout)
    if isinstance(answer, str):
        raise {
            "rows": limits.too_many_rows(),
            "cells": limits.too_many_cells(),
            "password": Unreadable(_PASSWORD),
            "damaged": Unreadable(_DAMAGED),
        }[answer]
    return answer
