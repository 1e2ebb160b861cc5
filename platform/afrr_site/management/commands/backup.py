from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from afrr_site.backups import back_up, save_key


class Command(BaseCommand):
    help = "Write the database to a new file. The platform can go on running."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        back_up(file.absolute())
        key = save_key(file) or "AFRR_SECRET_KEY"
        self.stdout.write(f"Wrote {file}. A restore also needs the secret key, in {key}.")
