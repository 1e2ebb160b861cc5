from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from afrr_site import founding
from afrr_site.management.arguments import add_sandbox_options
from afrr_site.running.roles import require


class Command(BaseCommand):
    help = "Migrate, and give an empty database its first administrator. Run it at every upgrade."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--admin-file",
            type=Path,
            default=Path("first-admin.json"),
            metavar="FILE",
            help="where that login is written; first-admin.json unless given",
        )
        parser.add_argument("--admin-email", default="", metavar="ADDRESS")
        add_sandbox_options(parser)

    def handle(self, *args: Any, admin_file: Path, admin_email: str, **options: Any) -> None:
        require("DATABASE_URL", "AFRR_SECRET_KEY")
        founding.migrate()
        _, is_new = founding.found_market(
            sandbox=options["sandbox"] or options["clock"] is not None,
            stopped_at=options["clock"],
            admin_file=admin_file,
            email=admin_email.lower(),
        )
        self.stdout.write("The database is up to date.")
        if is_new:
            self.stdout.write(f"The first administrator's login is in {admin_file.resolve()}.")
