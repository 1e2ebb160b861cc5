from contextlib import suppress
from typing import Any

from django.core.management import BaseCommand, CommandParser

from afrr_site.management.arguments import add_sandbox_options
from afrr_site.running.folder import DataFolder
from afrr_site.running.supervisor import Stopped
from afrr_site.running.whole import prepared


class Command(BaseCommand):
    help = (
        "Migrate, then run the web server, the workers and the scheduler on loopback. "
        "With no DATABASE_URL or REDIS_URL, those services run inside the data folder."
    )
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--data-dir", required=True, type=DataFolder, metavar="FOLDER")
        parser.add_argument("--port", type=int, default=8000, help="8000 unless given")
        add_sandbox_options(parser)

    def handle(self, *args: Any, data_dir: DataFolder, port: int, **options: Any) -> None:
        with suppress(Stopped), prepared(data_dir, port) as platform:
            from afrr_site.founding import found_market

            admin_file = data_dir.path / "first-admin.json"
            installation, is_new = found_market(
                sandbox=options["sandbox"] or options["clock"] is not None,
                stopped_at=options["clock"],
                admin_file=admin_file,
            )
            platform.open()
            what = "A sandbox" if installation.sandbox else "The platform"
            self.stdout.write(f"{what} runs at {platform.url}. Ctrl-C stops it.")
            if is_new:
                self.stdout.write(f"The first administrator's login is in {admin_file}.")
            elif options["clock"]:
                self.stdout.write("It keeps its own clock: --clock only sets a new sandbox's.")
            self.stdout.flush()
            platform.supervisor.watch()
