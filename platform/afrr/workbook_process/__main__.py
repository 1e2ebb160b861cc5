"""Bytes in; the visible sheets, or one word for why not, pickled out."""

import pickle
import resource
import sys
from contextlib import suppress

from afrr.workbook_process.grids import Budget, Declined, Rows, filled_rows


def read(content: bytes, kind: str, budget: Budget) -> list[tuple[str, Rows]]:
    if kind == "xls":
        from afrr.workbook_process.binary import grids
    else:
        from afrr.workbook_process.zipped import grids
    return [(grid.name, filled_rows(grid, budget)) for grid in grids(content, budget)]


def main() -> None:
    kind, (memory, seconds, rows, cells) = sys.argv[1], map(int, sys.argv[2:])
    caps = {resource.RLIMIT_AS: memory, resource.RLIMIT_CPU: seconds, resource.RLIMIT_CORE: 0}
    for limit, cap in caps.items():
        # macOS has no cap on address space, and a stricter cap may hold already.
        with suppress(ValueError, OSError):
            resource.setrlimit(limit, (cap, cap))
    try:
        answer = pickle.dumps(read(sys.stdin.buffer.read(), kind, Budget(rows, cells)))
    except Declined as declined:
        answer = pickle.dumps(str(declined))
    except MemoryError:
        answer = pickle.dumps("cells")
    except ImportError:
        raise
    except BaseException as error:  # A panic in calamine is not an Exception.
        answer = pickle.dumps("cells" if "limit exceeded" in str(error) else "damaged")
    sys.stdout.buffer.write(answer)


if __name__ == "__main__":
    main()
