"""Choosing the reader for what was sent."""

from dataclasses import replace
from hashlib import sha256

from afrr.uploads import Upload
from bids.formats.json_bids import read_json_bids
from bids.rules.drafts import Parsed


def read_bids(upload: Upload) -> Parsed:
    return replace(read_json_bids(upload.content), sha256=sha256(upload.content).hexdigest())
