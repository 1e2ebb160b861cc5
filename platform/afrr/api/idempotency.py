"""Idempotency-Key: the answer to a write is stored in the transaction of that write."""

import hashlib
from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.http.multipartparser import MultiPartParserError

from afrr.actors import Actor
from afrr.api.limits import caller_of
from afrr.models import StoredAnswer
from afrr.refusals import Conflict, Unreadable
from afrr.sealing import seal, unseal
from afrr.uploads import parts_of

LONGEST_KEY = 255
_KEPT_HEADERS = ("Content-Type", "Content-Disposition", "ETag", "Location")


@dataclass(frozen=True)
class KeyedWrite:
    key: str
    fingerprint: str

    @classmethod
    def of(cls, request: HttpRequest, actor: Actor) -> "KeyedWrite | None":
        if (key := request.headers.get("Idempotency-Key")) is None:
            return None
        if not 0 < len(key) <= LONGEST_KEY:
            raise Unreadable(f"An Idempotency-Key has 1 to {LONGEST_KEY} characters. Use a UUID.")
        return cls(_hash(f"{caller_of(actor)} {key}".encode()), _fingerprint(request))

    def first_answer(self) -> HttpResponse | None:
        if (stored := StoredAnswer.objects.filter(key=self.key).first()) is None:
            return None
        if stored.fingerprint != self.fingerprint:
            raise Conflict("This Idempotency-Key was used for another request. Take a new one.")
        headers = {**stored.headers, "Idempotent-Replayed": "true"}
        body = unseal(stored.sealed_body, self.key)
        return HttpResponse(body, status=stored.status, headers=headers)

    def remember(self, answer: HttpResponseBase) -> None:
        if not isinstance(answer, HttpResponse):
            raise TypeError("The answer to a write cannot be streamed, as it must be stored.")
        StoredAnswer.objects.create(
            key=self.key,
            fingerprint=self.fingerprint,
            status=answer.status_code,
            headers={name: answer[name] for name in _KEPT_HEADERS if name in answer},
            sealed_body=seal(answer.content, self.key),
        )


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _fingerprint(request: HttpRequest) -> str:
    asked = (request.method, request.path, sorted(request.GET.lists()), _content(request))
    return _hash(ascii(asked).encode())


def _content(request: HttpRequest) -> object:
    if request.content_type != "multipart/form-data":
        return _hash(request.body)
    # A client draws a new boundary for each try, so the parts are compared and not the bytes.
    try:
        fields, uploads = parts_of(request)
    except MultiPartParserError as error:
        raise Unreadable(f"The multipart body cannot be read: {error}") from None
    parts: list[object] = [sorted(fields.lists())]
    for name, files in sorted(uploads.lists()):
        for file in files:
            parts.append((name, [_hash(chunk) for chunk in file.chunks()]))
            file.seek(0)
    return parts
