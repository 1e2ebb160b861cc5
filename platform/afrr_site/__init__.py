"""What stands on every app: settings, URLs, Celery, commands and the demo."""
