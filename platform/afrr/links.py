from django.conf import settings


def absolute(path: str, origin: str = "") -> str:
    """An address of this platform for a mail: at AFRR_PUBLIC_URL, or else at `origin`."""
    return f"{(settings.AFRR_PUBLIC_URL or origin).rstrip('/')}{path}"
