from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from afrr_site.backups import back_up


class Command(BaseCommand):
    help = "Write the database to a new file. The platform can go on running."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        back_up(file.absolute())
        self.stdout.write(f"Wrote {file}. The secret key is not in it: keep that apart.")
