import os
import shutil
import tempfile
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from afrr_site.running import ports, roles


class Command(BaseCommand):
    help = "Run a web server. Any number can share one database."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default=ports.LOOPBACK, help="loopback unless given")
        parser.add_argument("--port", type=int, default=8000, help="8000 unless given")

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        roles.require("DATABASE_URL", "AFRR_SECRET_KEY")
        listener = ports.reserve(port, host)
        scratch, master = Path(tempfile.mkdtemp(prefix="afrr-metrics-")), os.getpid()
        try:
            roles.web(listener, scratch)
        finally:
            # Gunicorn's forked workers also leave through here.
            if os.getpid() == master:
                shutil.rmtree(scratch, ignore_errors=True)
