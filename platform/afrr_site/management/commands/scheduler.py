from typing import Any

from django.core.management import BaseCommand

from afrr_site.running import roles


class Command(BaseCommand):
    help = "Run Celery beat, which fires the sweeps. A second one does no harm."
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        roles.require("REDIS_URL")
        roles.scheduler()
