from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from afrr_site.backups import restore, restore_key


class Command(BaseCommand):
    help = "Fill an empty database from a backup, and move the controller's sequence forward."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        restore(file.absolute())
        if not restore_key(file):
            self.stdout.write("Use the secret key of the platform that made this backup.")
        self.stdout.write(f"Restored {file}. Run `afrr verify`, then start the platform.")
