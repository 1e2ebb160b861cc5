from django.urls import path

from afrr import navigation
from afrr.routing import Routes
from afrr.views.clock import ClockReadingPage
from afrr_site.views.clock import ClockPage
from afrr_site.views.demo import DemoClockPage, DemoSignInPage
from afrr_site.views.home import HomePage

site_pages: Routes = [
    path("", HomePage.as_view(), name="home"),
    path("clock-reading", ClockReadingPage.as_view(), name="clock-reading"),
    path("sandbox/clock", ClockPage.as_view(), name="sandbox-clock"),
    path("demo/clock", DemoClockPage.as_view(), name="demo-clock"),
    path("demo/sign-in", DemoSignInPage.as_view(), name="demo-sign-in"),
]

navigation.add(navigation.Group.TOP, "Home", "home", order=0)
