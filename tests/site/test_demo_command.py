import re
import signal
from pathlib import Path

import pytest

from afrr_site.running.ports import free_port
from tests.support.processes import Process, http_client, until

pytestmark = pytest.mark.system


def test_the_demo_tells_how_to_get_in_runs_by_itself_and_leaves_nothing(tmp_path):
    port = free_port()
    url, elsewhere = f"http://127.0.0.1:{port}", f"postgresql://127.0.0.1:{free_port()}/real"
    options = {"url": url, "env": {"DATABASE_URL": elsewhere}}
    with Process(["demo", "--port", port], tmp_path / "demo.log", **options) as demo:
        until(lambda: "Ctrl-C" in demo.log())
        told = dict(re.findall(r"^(\w[\w ]+): +(\S+)$", demo.log(), re.MULTILINE))
        assert f"The demo runs at {url}" in demo.log() and "trader@alder.example" in demo.log()

        with http_client(url) as web, http_client(told["Reference controller"]) as controller:
            assert "Alder Example Storage" in web.get("/", follow_redirects=True).text
            clock = web.get("/api/v1/clock").json()
            assert clock["sandbox"] and clock["running"]
            alder = {"Authorization": f"Bearer {told['API token of alder']}"}
            assert web.get(f"/api/v1/bids?day={clock['now'][:10]}", headers=alder).json()["results"]
            lists = until(lambda: controller.get("/lists").json()["lists"])
            assert any(held["firm"] and held["bids"] for held in lists)

        assert '"level": "ERROR"' not in demo.log()
        assert demo.stop(signal.SIGINT) == 0
    assert not Path(told["Data folder"]).exists()
