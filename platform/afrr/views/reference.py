from django.http import HttpRequest, HttpResponse

from afrr.actors import PUBLIC
from afrr.views.base import Page


class ApiReference(Page):
    allow = {"GET": PUBLIC}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self.render("afrr/api_reference.html")
