from django.urls import path

from afrr import navigation
from afrr.routing import Routes
from settlement.api import disputes, inputs, months, statements
from settlement.api.public import publication_view
from settlement.reports import capacity, energy, public_capacity, public_energy
from settlement.routing import register_converters
from settlement.views import details, public
from settlement.views import disputes as dispute_pages
from settlement.views import inputs as input_pages
from settlement.views import statements as statement_pages

register_converters()

_STATEMENT = "statements/<month:month>"
_SETTLEMENT = "settlement/<month:month>"
_PARTS = {
    "days": statements.part_view("List a statement's days", energy.DayRow, energy.day_rows),
    "quarter-hours": statements.part_view(
        "List a statement's quarter-hours", energy.QuarterHourRow, energy.quarter_hour_rows
    ),
    "bids": statements.part_view(
        "List a statement's pay by bid", energy.BidPayRow, energy.bid_pay_rows
    ),
    "awards": statements.part_view(
        "List a statement's awards", capacity.AwardRow, capacity.award_rows
    ),
    "short-cctus": statements.part_view(
        "List the CCTUs that fell short", capacity.ShortCctuRow, capacity.short_cctu_rows
    ),
    "shortfalls": statements.part_view(
        "List the quarter-hours that fell short", capacity.ShortfallRow, capacity.shortfall_rows
    ),
    "availability-tests": statements.part_view(
        "List a statement's availability tests", capacity.JudgedTestRow, capacity.judged_test_rows
    ),
}
_PUBLICATIONS = {
    "energy-bids": publication_view(
        "Read the published energy bids", public_energy.EnergyBidRow, public_energy.energy_bid_rows
    ),
    "energy-bid-sums": publication_view(
        "Read the published energy bids, summed by quarter-hour",
        public_energy.EnergyBidSumRow,
        public_energy.energy_bid_sum_rows,
    ),
    "capacity-bids": publication_view(
        "Read the capacity bids of an auction that has cleared",
        public_capacity.CapacityBidRow,
        public_capacity.capacity_bid_rows,
    ),
    "capacity-results": publication_view(
        "Read the capacity that was awarded",
        public_capacity.CapacityResultRow,
        public_capacity.capacity_result_rows,
    ),
    "activated-volumes": publication_view(
        "Read the activated volumes", public_energy.ActivatedRow, public_energy.activated_rows
    ),
}

api: Routes = [
    path("statements", statements.StatementsView.as_view(), name="statements"),
    path(_STATEMENT, statements.StatementView.as_view(), name="statement"),
    path(f"{_STATEMENT}/issue", statements.IssueView.as_view(), name="issue-statement"),
    path(f"{_STATEMENT}/workbook", statements.WorkbookView.as_view(), name="statement-workbook"),
    *(
        path(f"{_STATEMENT}/{name}", view.as_view(), name=f"statement-{name}")
        for name, view in _PARTS.items()
    ),
    path(
        f"{_STATEMENT}/quarter-hours/<quarter_hour:start>",
        statements.TimeStepsView.as_view(),
        name="statement-time-steps",
    ),
    path(f"{_STATEMENT}/disputes", disputes.RaiseDisputeView.as_view(), name="raise-dispute"),
    path("disputes", disputes.DisputesView.as_view(), name="disputes"),
    path("disputes/<uuid:id>", disputes.DisputeView.as_view(), name="dispute"),
    path("disputes/<uuid:id>/answer", disputes.AnswerDisputeView.as_view(), name="answer-dispute"),
    path("marginal-prices", inputs.MarginalPricesView.as_view(), name="marginal-prices"),
    path("erroneous-data", inputs.ErroneousDataView.as_view(), name="erroneous-data"),
    path("erroneous-data/<uuid:id>", inputs.ErroneousPeriodView.as_view(), name="erroneous-period"),
    path("balance-parties", inputs.BalancePartiesView.as_view(), name="balance-parties"),
    path(_SETTLEMENT, months.SettlementView.as_view(), name="settlement"),
    path(f"{_SETTLEMENT}/points", months.PointVolumesView.as_view(), name="delivered-by-point"),
    path(
        f"{_SETTLEMENT}/suppliers",
        months.SupplierVolumesView.as_view(),
        name="delivered-by-supplier",
    ),
    path(
        f"{_SETTLEMENT}/perimeters", months.PerimetersView.as_view(), name="perimeter-corrections"
    ),
    path(
        f"{_SETTLEMENT}/regulator-report",
        months.RegulatorReportView.as_view(),
        name="regulator-report",
    ),
    *(
        path(f"public/{name}", view.as_view(), name=f"public-{name}")
        for name, view in _PUBLICATIONS.items()
    ),
]

pages: Routes = [
    path("statements", statement_pages.LatestStatementPage.as_view(), name="statements"),
    path(_STATEMENT, statement_pages.StatementPage.as_view(), name="statement"),
    path(
        f"{_STATEMENT}/progress", statement_pages.ProgressPage.as_view(), name="settlement-progress"
    ),
    path(f"{_STATEMENT}/lines/<slug:name>", details.LinePage.as_view(), name="statement-line"),
    path(f"{_STATEMENT}/baseline", details.BaselinePage.as_view(), name="statement-baseline"),
    path(f"{_STATEMENT}/days/<statement_day:day>", details.DayPage.as_view(), name="statement-day"),
    path(
        f"{_STATEMENT}/quarter-hours/<quarter_hour:start>",
        details.QuarterHourPage.as_view(),
        name="statement-quarter-hour",
    ),
    path(f"{_STATEMENT}/dispute", dispute_pages.NewDisputePage.as_view(), name="new-dispute"),
    path(f"{_STATEMENT}/prices", input_pages.PricesPage.as_view(), name="marginal-prices"),
    path(
        f"{_STATEMENT}/erroneous-data",
        input_pages.ErroneousDataPage.as_view(),
        name="erroneous-data",
    ),
    path(
        f"{_STATEMENT}/energy-transfer",
        input_pages.EnergyTransferPage.as_view(),
        name="energy-transfer",
    ),
    path(
        "erroneous-data/<uuid:id>/withdraw",
        input_pages.WithdrawErroneousDataPage.as_view(),
        name="withdraw-erroneous-data",
    ),
    path("disputes", dispute_pages.DisputesPage.as_view(), name="disputes"),
    path("disputes/<uuid:id>", dispute_pages.DisputePage.as_view(), name="dispute"),
    path("public", public.EnergyBidsPage.as_view(), name="public"),
    path("public/capacity", public.CapacityPage.as_view(), name="public-capacity"),
    path("public/activated", public.ActivatedPage.as_view(), name="public-activated"),
]

_GROUP = navigation.Group.SETTLEMENT
navigation.add(_GROUP, "Statements", "statements", order=10)
navigation.add(_GROUP, "Disputes", "disputes", order=20, count=dispute_pages.awaiting_answer)
navigation.add(_GROUP, "Publications", "public", order=30)
