"""The OpenAPI schema is true: Schemathesis checks real answers against it, and fuzzes each route.

The access walk's market gives every route something to find. FUZZ=100 tries that many requests of
each kind on each route, and WALK=bids,pools narrows it to those apps.
"""

import os
import traceback
from dataclasses import replace

import pytest
import requests
import schemathesis
from drf_spectacular.drainage import GENERATOR_STATS
from hypothesis import HealthCheck, Phase, given
from hypothesis import settings as trying
from schemathesis import GenerationMode
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi import checks

from afrr.api.describing import openapi
from tests.access.cases import Kind
from tests.access.changes import rolled_back
from tests.access.world import World, chosen_apps

EXAMPLES = int(os.environ.get("FUZZ", "3"))
CHECKS = [
    schemathesis.checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]


def test_the_schema_is_valid_and_nothing_in_it_was_guessed(db):
    GENERATOR_STATS.reset()
    openapi.cache_clear()
    schema = openapi()
    assert [*GENERATOR_STATS._warn_cache, *GENERATOR_STATS._error_cache] == []
    schemathesis.openapi.from_dict(schema).validate()
    operations = [each for path in schema["paths"].values() for each in path.values()]
    assert [each["operationId"] for each in operations if not each.get("summary")] == []


class Trial:
    def __init__(self, market, settings):
        self.world = World(market, settings)
        self.cases = [case for app in chosen_apps() for case in self.world.need(app) if case.is_api]
        self.schema = schemathesis.openapi.from_dict(market.elia.get("/openapi.json").json())
        self.owner = self.world.person("the owner", self.world.owner_admin)[True]
        self.staff = self.world.person("Elia", market.staff)[True]
        self.faults = {}

    def send(self, case, generated, prepared):
        try:
            with rolled_back():
                answer = (self.staff if case.kind is Kind.ELIA else self.owner).send(case)
                content = answer.getvalue()
        except Exception as error:
            self._note(case, generated, "".join(traceback.format_exception(error, limit=-2)))
            return
        headers = {name: [value] for name, value in answer.items()}
        response = schemathesis.Response(answer.status_code, headers, content, prepared, 0, True)
        try:
            generated.validate_response(response, checks=CHECKS)
        except FailureGroup as group:
            for failure in group.exceptions:
                self._note(case, generated, f"{failure.title}: {failure.message[:600]}")

    def _note(self, case, generated, fault):
        key = generated.operation.label, fault[:120]
        self.faults.setdefault(key, f"{case.request[:300]} {str(case.body)[:300]}\n  {fault}")

    def known_good(self, case, operation):
        prepared = requests.Request(case.method, f"http://testserver{case.url}").prepare()
        self.send(case, operation.Case(path_parameters=path_values(case, operation)), prepared)

    def fuzz(self, case, operation, mode):
        fixed = {"path_parameters": path_values(case, operation)}

        @trying(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=HealthCheck)
        @given(operation.as_strategy(mode, **fixed))
        def attempt(generated):
            parts = generated.as_transport_kwargs(base_url="http://testserver")
            # A random If-Match would stop every write before its handler.
            parts["headers"] = {k: v for k, v in parts["headers"].items() if k == "Content-Type"}
            prepared = requests.Request(**parts).prepare()
            sent = replace(
                case,
                request=f"{case.method} {prepared.path_url}",
                body=prepared.body or b"",
                content_type=prepared.headers.get("Content-Type", "application/json"),
            )
            self.send(sent, generated, prepared)

        attempt()


def path_values(case, operation):
    pairs = zip(operation.path.split("/"), case.path.split("/"), strict=True)
    return {name.strip("{}"): value for name, value in pairs if name.startswith("{")}


@pytest.mark.timeout(3600)
def test_no_route_fails_or_departs_from_the_schema(market, settings):
    trial, fuzzed = Trial(market, settings), set()
    for case in trial.cases:
        operation = trial.schema.find_operation_by_path(case.method, case.path)
        trial.known_good(case, operation)
        if operation.label not in fuzzed and (len(operation.query) or len(operation.body)):
            fuzzed.add(operation.label)
            for mode in GenerationMode:
                trial.fuzz(case, operation, mode)
    assert fuzzed
    if trial.faults:
        pytest.fail("\n".join(trial.faults.values()), pytrace=False)
