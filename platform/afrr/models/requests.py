"""What the platform remembers of requests. It lives here so that none of it needs Redis."""

from django.db import models


class StoredAnswer(models.Model):
    """The first answer under an Idempotency-Key."""

    key = models.CharField(
        max_length=64, primary_key=True, help_text="A hash of the caller and its key."
    )
    fingerprint = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField()
    headers = models.JSONField()
    sealed_body = models.BinaryField(help_text="It may hold a token.")
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)


class RequestCount(models.Model):
    """A caller's requests in the minute that began with the first of them."""

    caller = models.CharField(max_length=100, primary_key=True)
    since = models.DateTimeField()
    count = models.PositiveIntegerField()


class CacheEntry(models.Model):
    """The table of Django's database cache, in which sign-in attempts are counted."""

    cache_key = models.CharField(max_length=255, primary_key=True)
    value = models.TextField()
    expires = models.DateTimeField(db_index=True)
