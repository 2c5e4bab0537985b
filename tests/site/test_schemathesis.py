"""Schemathesis against our own schema: no route answers 500, and every answer is what the schema says.

Random ids would stop at 404, so each generated request is aimed at the access matrix's real things, and
is also tried field by field inside that route's valid request. Set FUZZ_EXAMPLES for a longer search.
"""

import json
import os
import re

import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from robustpop_site.accounts.services import create_token
from robustpop_site.api.schema_view import description
from robustpop_site.wsgi import application
from tests.site.access.registry import World, all_routes, shape

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "4"))
CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]


@pytest.fixture(scope="module")
def operations():
    schema = schemathesis.openapi.from_dict(json.loads(json.dumps(description())))
    schema.app = application
    found = [result.ok() for result in schema.get_all_operations()]
    return {f"{operation.method.upper()} {shape(operation.path)}": operation for operation in found}


@pytest.fixture
def world(db, settings):
    """The WSGI application must leave the test's connection open, as it does for Django's test client."""
    settings.RATE_LIMITS, settings.ALLOWED_HOSTS = {}, ["localhost"]
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    world = World("Fuzzed")
    world.caller = world.owner
    yield world
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def variants(generated, valid):
    """What was generated, then the valid request with one generated field at a time."""
    yield generated
    if isinstance(generated, dict) and isinstance(valid, dict):
        yield from ({**valid, key: value} for key, value in generated.items())


@pytest.mark.parametrize("route", all_routes(), ids=str)
def test_no_server_error_and_no_undescribed_answer(route, operations, world):
    operation = operations[str(route)]
    things = [getattr(world, name) for name in route.things()]
    names = re.findall(r"{(\w+)}", operation.path)
    ids = {name: str(getattr(thing, "pk", thing)) for name, thing in zip(names, things, strict=True)}
    query, body = (part(world) if callable(part) else part for part in (route.query, route.body))
    body = json.loads(json.dumps(body, default=str)) if route.format == "json" else None
    headers = {"Authorization": f"Bearer {create_token(user=world.owner, name='Fuzzer')[1]}"}

    def send(case):
        case.path_parameters, case.headers, case.cookies = ids, dict(headers), {}
        with transaction.atomic():
            response = case.call()
            transaction.set_rollback(True)
        case.validate_response(response, checks=CHECKS)

    if route.format == "json":
        send(
            operation.Case(
                query=query, **({} if body is None else {"body": body, "media_type": "application/json"})
            )
        )
    if not (operation.query or operation.body):
        return

    @settings(
        max_examples=EXAMPLES,
        deadline=None,
        database=None,
        derandomize=True,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.one_of(operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode))
    def search(case):
        part, valid = ("body", body) if operation.body else ("query", query)
        for value in variants(getattr(case, part), valid):
            setattr(case, part, value)
            send(case)

    search()
