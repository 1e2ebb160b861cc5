import os
import secrets
from contextlib import redirect_stdout, suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from activation.controller.cli import main as run_controller
from afrr_site.running import ports
from afrr_site.running.folder import DataFolder
from afrr_site.running.supervisor import Child, Stopped
from afrr_site.running.whole import prepared

_USUAL_PORT = 8000


class Command(BaseCommand):
    help = (
        "Run a sandbox with a made-up market around today, and the reference controller. "
        "It starts anew each time, and never uses DATABASE_URL or REDIS_URL."
    )
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, help="8000, or a free one, unless given")

    def handle(self, *args: Any, port: int | None, **options: Any) -> None:
        controller_port = ports.free_port()
        controller_url = f"http://{ports.LOOPBACK}:{controller_port}"
        _set_environment(controller_url)
        self._say("Making a market with two weeks of history. This takes a moment.")
        with (
            suppress(Stopped),
            TemporaryDirectory(prefix="afrr-demo-") as folder,
            prepared(DataFolder(folder), _usual_port() if port is None else port) as platform,
        ):
            from afrr_site.demo.opening import open_demo

            controller = partial(_controller, controller_port, Path(folder), platform.url)
            platform.supervisor.start(Child("controller", controller))
            self._say(open_demo(platform, controller_url))
            platform.supervisor.watch()

    def _say(self, text: str) -> None:
        self.stdout.write(text)
        self.stdout.flush()


def _set_environment(controller_url: str) -> None:
    for name in ("DATABASE_URL", "REDIS_URL", "AFRR_PUBLIC_URL", "AFRR_SECRET_KEY"):
        os.environ.pop(name, None)
    os.environ.setdefault("AFRR_LOG_LEVEL", "WARNING")
    os.environ["AFRR_DEMO"] = "true"
    os.environ["AFRR_CONTROLLER_URL"] = controller_url
    os.environ["AFRR_CONTROLLER_SECRET"] = secrets.token_urlsafe(32)


def _usual_port() -> int:
    try:
        ports.reserve(_USUAL_PORT).close()
    except CommandError:
        return ports.free_port()
    return _USUAL_PORT


def _controller(port: int, folder: Path, platform_url: str) -> None:
    own = ["--port", str(port), "--data-dir", str(folder / "controller")]
    # Its own greeting would be the first address that a visitor sees.
    with redirect_stdout(None):
        run_controller([*own, "--platform", platform_url, "--seed", "1"])
