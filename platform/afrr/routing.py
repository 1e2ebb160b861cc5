"""Each app's `urls` has two lists: `api`, mounted under /api/v1, and `pages`, at the root."""

from django.urls import URLPattern, URLResolver

Routes = list[URLPattern | URLResolver]
