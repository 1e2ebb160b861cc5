"""The WSGI application."""

import json
import os
from collections.abc import Iterable
from io import BytesIO
from wsgiref.types import StartResponse, WSGIEnvironment

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from afrr.refusals import TooLarge

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "afrr_site.settings")
_django = get_wsgi_application()


def application(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
    # Django takes a body without a length for an empty one, and many clients stream theirs.
    if "chunked" in environ.get("HTTP_TRANSFER_ENCODING", "").lower():
        body = environ["wsgi.input"].read(settings.DATA_UPLOAD_MAX_MEMORY_SIZE + 1)
        if len(body) > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
            start_response("413 Content Too Large", [("Content-Type", "application/problem+json")])
            return [json.dumps(TooLarge("The request is larger than 50 MB.").as_json()).encode()]
        environ["wsgi.input"], environ["CONTENT_LENGTH"] = BytesIO(body), str(len(body))
    return _django(environ, start_response)
