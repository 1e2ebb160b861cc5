"""What a BSP's record and its contracts must be."""

from collections.abc import Iterable

from stdnum.eu import eic

from afrr.refusals import rule
from afrr.rules.standing import ContractTerm


@rule("eic-invalid", article="Decision", field="eic")
def eic_is_valid(code: str) -> str | None:
    if eic.is_valid(code) and eic.compact(code) == code:
        return None
    return f"{code} is not an EIC: it has 16 characters, and the last one checks the others."


@rule("contract-dates", article="Decision", field="valid_until")
def contract_ends_after_it_starts(term: ContractTerm) -> str | None:
    if term.valid_until < term.valid_from:
        return f"The contract would end on {term.valid_until}, before it starts."
    return None


@rule("contract-overlap", article="Decision", field="valid_from")
def contracts_do_not_overlap(term: ContractTerm, others: Iterable[ContractTerm]) -> str | None:
    for other in others:
        if term.valid_from <= other.valid_until and other.valid_from <= term.valid_until:
            return (
                f"Another contract covers {other.valid_from} to {other.valid_until}. "
                "Shorten that one, or start after it."
            )
    return None
