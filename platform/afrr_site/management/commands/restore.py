from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from afrr_site.backups import restore


class Command(BaseCommand):
    help = "Fill an empty database from a backup, and move the controller's sequence forward."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        restore(file.absolute())
        self.stdout.write(f"Restored {file}. Run `afrr verify`, then start the platform.")
