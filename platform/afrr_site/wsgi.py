"""The WSGI application."""

import os

from django.core.wsgi import get_wsgi_application

from afrr.transport import Transport

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "afrr_site.settings")
application = Transport(get_wsgi_application())
