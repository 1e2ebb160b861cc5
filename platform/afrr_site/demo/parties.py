"""The companies, and a person for every role."""

from datetime import date

from django.contrib.auth.hashers import make_password

from afrr.actors import BSP_READERS, ELIA_STAFF, Role
from afrr.models import Bsp, User
from afrr.operations.parties import ContractDraft, register_bsp
from afrr_site.demo.cast import COMPANIES, PASSWORD, login_of
from afrr_site.demo.stage import Demo


def populate(demo: Demo) -> None:
    # One hash for all, as a password takes a good part of a second to hash.
    password = make_password(PASSWORD)
    for role in sorted(ELIA_STAFF):
        _add_person(role, None, password)
    year = demo.day.year - 1
    for company in COMPANIES:
        bsp = register_bsp(
            actor=demo.staff(Role.CONTRACT_MANAGER),
            code=company.code,
            name=company.name,
            eic=company.eic,
            communication_test_passed=True,
            contract=ContractDraft(
                reference=f"aFRR-{company.code.upper()}-{year}",
                signed_on=date(year - 1, 12, 1),
                valid_from=date(year, 1, 1),
                valid_until=date(year + 4, 12, 31),
            ),
        )
        for role in sorted(BSP_READERS):
            _add_person(role, bsp, password)


def _add_person(role: Role, bsp: Bsp | None, password: str) -> None:
    login = login_of(role, bsp.code) if bsp else login_of(role)
    # Like a first administrator, this one holds every role, so one login can try them all.
    roles = sorted(map(str, ELIA_STAFF if role is Role.ELIA_ADMINISTRATOR else [role]))
    User.objects.create(username=login, email=login, password=password, bsp=bsp, roles=roles)
