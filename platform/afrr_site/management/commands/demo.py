import os
import secrets
from contextlib import suppress
from tempfile import TemporaryDirectory
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from afrr_site.running import ports
from afrr_site.running.folder import DataFolder
from afrr_site.running.supervisor import Stopped
from afrr_site.running.whole import prepared

_USUAL_PORT = 8000
_OF_A_REAL_MARKET = (
    "DATABASE_URL",
    "REDIS_URL",
    "AFRR_MAIL_URL",
    "AFRR_OIDC_ISSUER",
    "AFRR_PUBLIC_URL",
    "AFRR_SECRET_KEY",
)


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
        _set_environment(f"http://{ports.LOOPBACK}:{controller_port}")
        self._say("Making a market with some weeks of history. This takes a moment.")
        with (
            suppress(Stopped),
            TemporaryDirectory(prefix="afrr-demo-") as folder,
            prepared(DataFolder(folder), _usual_port() if port is None else port) as platform,
        ):
            from afrr_site.demo.opening import open_demo

            self._say(open_demo(platform, controller_port))
            platform.supervisor.watch()

    def _say(self, text: str) -> None:
        self.stdout.write(text)
        self.stdout.flush()


def _set_environment(controller_url: str) -> None:
    for name in _OF_A_REAL_MARKET:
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
