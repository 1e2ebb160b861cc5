"""Signing in, on django-allauth: passwords, two factors and OpenID Connect."""
