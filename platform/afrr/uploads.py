"""A file as it arrives: the raw body, or the multipart field `file`."""

from dataclasses import dataclass
from typing import IO, cast
from weakref import WeakKeyDictionary

from django.core.exceptions import RequestDataTooBig
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, QueryDict
from django.http.multipartparser import MultiPartParser, MultiPartParserError
from django.utils.datastructures import MultiValueDict

from afrr.refusals import TooLarge, Unreadable

MAX_BYTES = 50 * 1024 * 1024
_TOO_LARGE = "The upload is larger than 50 MB. Send it in parts."

Parts = tuple[QueryDict, "MultiValueDict[str, UploadedFile]"]
_parsed: WeakKeyDictionary[HttpRequest, Parts] = WeakKeyDictionary()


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


def parts_of(request: HttpRequest) -> Parts:
    """A multipart body's fields and files. Django itself reads only those of a POST."""
    if request.method == "POST":
        return request.POST, request.FILES
    if request not in _parsed:
        body = cast(IO[bytes], request)
        parser = MultiPartParser(request.META, body, request.upload_handlers, request.encoding)
        _parsed[request] = parser.parse()
    return _parsed[request]


def upload_of(request: HttpRequest) -> Upload:
    try:
        if request.content_type != "multipart/form-data":
            upload = Upload(request.body, request.content_type or "")
        elif (file := parts_of(request)[1].get("file")) is None:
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
