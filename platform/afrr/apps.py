from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class AfrrConfig(AppConfig):
    name = "afrr"
    verbose_name = "Parties, access and notices"

    def ready(self) -> None:
        # Each app's `tasks` registers its jobs and deadlines, and its `wiring` its hooks.
        autodiscover_modules("tasks")
        autodiscover_modules("wiring")
