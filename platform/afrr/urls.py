from django.urls import path

from afrr.api.clock import ClockView
from afrr.routing import Routes
from afrr.views.clock import ClockReadingPage

api: Routes = [
    path("clock", ClockView.as_view(), name="clock"),
]
pages: Routes = [
    path("clock-reading", ClockReadingPage.as_view(), name="clock-reading"),
]
