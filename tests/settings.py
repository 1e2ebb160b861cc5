import os

from afrr_site.settings import *  # noqa: F403
from afrr_site.settings import DATABASES, LOGGING

SECRET_KEY = "only-for-tests"
ALLOWED_HOSTS = ["testserver", "localhost", "127.0.0.1"]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
DATABASES["default"]["TEST"] = {"NAME": f"test_afrr_{os.getpid()}"}
# Otherwise every test client scans all static files when it starts.
WHITENOISE_AUTOREFRESH = True
LOGGING["root"] = {"level": "WARNING"}
