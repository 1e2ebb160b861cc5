from django.urls import path

from afrr.api.clock import ClockView
from afrr.routing import Routes

api: Routes = [
    path("clock", ClockView.as_view(), name="clock"),
]
pages: Routes = []
