"""The examples of docs/api.md, run by a shell as they stand."""

import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from tests.support.pools import give_pool, point

ROOT = Path(__file__).parents[2]
BLOCKS = re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.DOTALL)


def values_in(text):
    decoder, text = json.JSONDecoder(), text.strip()
    while text:
        value, end = decoder.raw_decode(text)
        text = text[end:].strip()
        yield value


def shortened(actual, like):
    """`actual`, with only the members that `like` shows."""
    if isinstance(like, dict):
        return {name: shortened(actual.get(name), inner) for name, inner in like.items()}
    if isinstance(like, list) and len(actual) == len(like):
        return list(map(shortened, actual, like))
    return actual


@pytest.mark.skipif(not shutil.which("curl"), reason="The examples use curl.")
def test_every_example_gives_the_answer_that_the_manual_shows(racing_market, live_server, tmp_path):
    give_pool(racing_market, racing_market.bsp(), replace(point(1), ean="541000000000001012"))
    token = racing_market.elia.post("/bsps/alder/tokens", {"name": "manual", "scope": "write"})
    examples = [(code, *BLOCKS[n + 1]) for n, (kind, code) in enumerate(BLOCKS) if kind == "bash"]
    script = f'afrr() {{ "{sys.executable}" "{ROOT}/manage.py" "$@"; }}\n'
    script += "printf '\\f'\n".join(code for code, _, _ in examples)
    environment = {
        "AFRR_URL": live_server.url,
        "AFRR_TOKEN": token.json()["token"],
        "no_proxy": "*",
    }
    environment = {**os.environ, **environment, "DATABASE_URL": "", "AFRR_SECRET_KEY": ""}
    ran = subprocess.run(
        ["bash", "-ec", script], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr
    assert len(examples) >= 8
    for printed, (code, kind, shown) in zip(ran.stdout.split("\f"), examples, strict=True):
        if kind == "json":
            expected = list(values_in(shown))
            assert shortened(list(values_in(printed)), expected) == expected, f"{code}{printed}"
        else:
            assert set(shown.splitlines()) <= set(printed.splitlines()), printed
