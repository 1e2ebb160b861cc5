from django.urls import path

from afrr import clock, navigation
from afrr.actors import Actor
from afrr.routing import Routes
from transfers.api import awards, transfers
from transfers.queries.transfers import awaiting_answer
from transfers.views.awards import AwardsPage
from transfers.views.transfers import AnswerPage, ProposalPage, TransfersPage

api: Routes = [
    path("awards", awards.AwardsView.as_view(), name="awards"),
    path("awards/import", awards.AwardImportView.as_view(), name="awards-import"),
    path("awards/export", awards.AwardExportView.as_view(), name="awards-export"),
    path("awards/<uuid:id>", awards.AwardView.as_view(), name="award"),
    path("counterparties", transfers.CounterpartiesView.as_view(), name="counterparties"),
    path("transfers", transfers.TransfersView.as_view(), name="transfers"),
    path("transfers/<uuid:id>", transfers.TransferView.as_view(), name="transfer"),
    path("transfers/<uuid:id>/accept", transfers.AcceptView.as_view(), name="transfer-accept"),
    path("transfers/<uuid:id>/reject", transfers.RejectView.as_view(), name="transfer-reject"),
    path("transfers/<uuid:id>/cancel", transfers.CancelView.as_view(), name="transfer-cancel"),
]
pages: Routes = [
    path("awards", AwardsPage.as_view(), name="awards"),
    path("transfers", TransfersPage.as_view(), name="transfers"),
    path("transfers/new", ProposalPage.as_view(), name="transfer-new"),
    path("transfers/<uuid:id>/answer", AnswerPage.as_view(), name="transfer-answer"),
]


def _to_answer(actor: Actor) -> int:
    return awaiting_answer(actor.bsp_id, clock.now()).count() if actor.bsp_id else 0


navigation.add(navigation.Group.CAPACITY, "Awards", "awards", order=15)
navigation.add(navigation.Group.CAPACITY, "Transfers", "transfers", order=20, count=_to_answer)
