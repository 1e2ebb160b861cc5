"""A file as it arrives: the raw body, or the multipart field `file`."""

from dataclasses import dataclass

from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest
from django.http.multipartparser import MultiPartParserError

from afrr.refusals import TooLarge, Unreadable

MAX_BYTES = 50 * 1024 * 1024
_TOO_LARGE = "The upload is larger than 50 MB. Send it in parts."


@dataclass(frozen=True)
class Upload:
    content: bytes
    content_type: str = ""
    name: str = ""

    @property
    def is_json(self) -> bool:
        if self.content_type.endswith("json") or self.name.lower().endswith(".json"):
            return True
        return self.content[:64].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{")


def upload_of(request: HttpRequest) -> Upload:
    try:
        if request.content_type != "multipart/form-data":
            upload = Upload(request.body, request.content_type or "")
        elif (file := request.FILES.get("file")) is None:
            raise Unreadable("Choose a file: the multipart field `file` is missing.")
        else:
            upload = Upload(file.read(MAX_BYTES + 1), file.content_type or "", file.name or "")
    except RequestDataTooBig:
        raise TooLarge(_TOO_LARGE) from None
    except MultiPartParserError as error:
        raise Unreadable(f"The multipart body cannot be read: {error}") from None
    if len(upload.content) > MAX_BYTES:
        raise TooLarge(_TOO_LARGE)
    if not upload.content or upload.content.isspace():
        raise Unreadable("The upload is empty.")
    return upload
