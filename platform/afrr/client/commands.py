"""What each command of the client does."""

import json
import sys
import time
import uuid
from argparse import Namespace
from pathlib import Path

from afrr.client import printing
from afrr.client.connection import Connection, Exit, Failure

_TYPES = {".json": "application/json", ".xml": "application/xml", ".csv": "text/csv"}


def send(api: Connection, options: Namespace) -> Exit:
    file, dry_run = Path(options.file), options.command == "check"
    content = sys.stdin.buffer.read() if options.file == "-" else file.read_bytes()
    headers = {"Content-Type": _TYPES.get(file.suffix.lower(), "application/octet-stream")}
    if not dry_run:
        headers["Idempotency-Key"] = key = options.idempotency_key or str(uuid.uuid4())
    query = {"dry_run": dry_run, "partial": options.partial, "group": options.group}
    try:
        answer = api.call("POST", "/bids", query, content, headers)
    except Failure as failure:
        if failure.code is not Exit.NO_ANSWER or dry_run:
            raise
        advice = f"The bids may have been taken. Send again with --idempotency-key {key} to know."
        raise Failure(failure.code, f"{failure} {advice}") from None
    if "xml" in answer.content_type:
        print(answer.body.decode())
        # A03 is the Acknowledgement's reason for errors in some of the series.
        partly = b"code>A03<" in answer.body
    else:
        partly = bool((outcome := answer.json()).get("errors"))
        if options.json:
            print(json.dumps(outcome))
        else:
            printing.print_outcome(outcome, dry_run=dry_run)
    if answer.status != 200:
        return Exit.REFUSED
    return Exit.PARTLY if partly else Exit.DONE


def list_bids(api: Connection, options: Namespace) -> Exit:
    query = {name: getattr(options, name) for name in ("day", "direction", "group", "as_of")}
    bids = api.every("/bids", {**query, "limit": options.page_size})
    bids.sort(key=lambda bid: (bid["start"], bid["group"]))
    if options.json:
        print(json.dumps(bids))
    else:
        printing.print_bids(bids)
    return Exit.DONE


def follow_notices(api: Connection, options: Namespace) -> Exit:
    kept: Path | None = options.cursor_file
    cursor = kept.read_text().strip() if kept and kept.exists() else ""
    while True:
        try:
            page = api.get("/notices", {"cursor": cursor, "kind": options.kind})
        except Failure as failure:
            if failure.code is not Exit.NO_ANSWER or not options.follow:
                raise
            time.sleep(options.interval)
            continue
        for notice in page["results"]:
            if options.json:
                print(json.dumps(notice), flush=True)
            else:
                printing.print_notice(notice)
        # Kept after printing: a crash between the two repeats a notice, and never loses one.
        if kept and page["cursor"] != cursor:
            _replace(kept, page["cursor"])
        cursor = page["cursor"]
        if page["next"] is None:
            if not options.follow:
                return Exit.DONE
            time.sleep(options.interval)


def _replace(file: Path, text: str) -> None:
    beside = file.with_name(f"{file.name}.new")
    beside.write_text(f"{text}\n")
    beside.replace(file)
