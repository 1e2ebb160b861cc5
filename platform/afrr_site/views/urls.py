from django.urls import path

from afrr.routing import Routes
from afrr.views.clock import ClockReadingPage
from afrr_site.views.clock import ClockPage
from afrr_site.views.demo import DemoClockPage, DemoSignInPage

site_pages: Routes = [
    path("clock-reading", ClockReadingPage.as_view(), name="clock-reading"),
    path("sandbox/clock", ClockPage.as_view(), name="sandbox-clock"),
    path("demo/clock", DemoClockPage.as_view(), name="demo-clock"),
    path("demo/sign-in", DemoSignInPage.as_view(), name="demo-sign-in"),
]
