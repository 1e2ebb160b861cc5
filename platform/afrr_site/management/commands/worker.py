from typing import Any

from django.core.management import BaseCommand, CommandParser

from afrr.jobs import Queue
from afrr_site.running import roles


class Command(BaseCommand):
    help = "Run a Celery worker. Each queue needs one, and can have any number."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("queue", choices=[queue.value for queue in Queue])

    def handle(self, *args: Any, queue: str, **options: Any) -> None:
        roles.require("DATABASE_URL", "REDIS_URL", "AFRR_SECRET_KEY")
        roles.worker(Queue(queue))
