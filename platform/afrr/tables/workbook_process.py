"""The process that opens a workbook: bytes in; its visible sheets, or why not, pickled out."""

import io
import pickle
import resource
import sys
from contextlib import suppress
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

Rows = list[tuple[int, list[Any]]]


def read(content: bytes, rows_left: int, cells_left: int) -> list[tuple[str, Rows]] | str:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet or about.visible != SheetVisibleEnum.Visible:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (0, 0)
        if (cells_left := cells_left - (last_row + 1) * (last_column + 1)) < 0:
            return "cells"
        rows = _filled_rows(sheet.to_python(skip_empty_area=False))
        if (rows_left := rows_left - len(rows)) < 0:
            return "rows"
        sheets.append((about.name, rows))
    return sheets


def _filled_rows(grid: list[list[Any]]) -> Rows:
    texts: dict[str, str] = {}
    for cells in grid:
        for place, cell in enumerate(cells):
            if isinstance(cell, str):
                cells[place] = texts.setdefault(cell, cell.replace("\0", "").strip())
            elif isinstance(cell, int):
                cells[place] = str(cell).upper() if isinstance(cell, bool) else float(cell)
    return [(number, cells) for number, cells in enumerate(grid, 1) if cells.count("") < len(cells)]


def main() -> None:
    memory, seconds, rows, cells = map(int, sys.argv[2:])
    caps = {resource.RLIMIT_AS: memory, resource.RLIMIT_CPU: seconds, resource.RLIMIT_CORE: 0}
    for kind, cap in caps.items():
        # macOS has no cap on address space, and a stricter cap may hold already.
        with suppress(ValueError, OSError):
            resource.setrlimit(kind, (cap, cap))
    try:
        answer = pickle.dumps(read(sys.stdin.buffer.read(), rows, cells))
    except MemoryError:
        answer = pickle.dumps("cells")
    except PasswordError:
        answer = pickle.dumps("password")
    except BaseException:  # A panic in calamine is not an Exception.
        answer = pickle.dumps("damaged")
    sys.stdout.buffer.write(answer)


if __name__ == "__main__":
    main()
