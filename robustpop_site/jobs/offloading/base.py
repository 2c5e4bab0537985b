"""The base of views whose work may be too heavy for the web process.

    class Places(OffloadingView):
        job_kinds = {"GET": Table}

        def get(self, request, id):
            return Response(list(load_version(access.get(self.user, Version, id)).jobs))

        def basis(self):
            version = access.get(self.user, Version, self.kwargs["id"])
            return Basis(version.instance.team_id, [version])

Write the handler as for any view. If it passes its `allowance`, a worker runs it again for the same caller.
"""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import IO, Any
from uuid import UUID

from django.contrib.auth.models import AnonymousUser
from django.db.models import Model
from django.http import HttpRequest, HttpResponseBase
from drf_spectacular.openapi import AutoSchema
from rest_framework.exceptions import Throttled
from rest_framework.parsers import BaseParser
from rest_framework.request import Request
from rest_framework.serializers import BaseSerializer

from robustpop_site.accounts.models import User
from robustpop_site.api.parsers import JSONParser
from robustpop_site.api.views import ApiView
from robustpop_site.jobs import allowance, conf
from robustpop_site.jobs.allowance import Allowance, TooHeavy
from robustpop_site.jobs.models import ACTIVE, USABLE, Job, State
from robustpop_site.jobs.offloading import delivery, replay
from robustpop_site.jobs.offloading.kinds import RequestKind
from robustpop_site.jobs.serializers import BackgroundJobSerializer
from robustpop_site.jobs.services import dispatch, tickets
from robustpop_site.teams.services import personal_team
from solver import __version__

# Parsed, JSON takes some twenty times its size, so a larger body goes to a worker unread.
INLINE_JSON_BYTES = 2_000_000
# For one user, or for all who hold a team's links.
MOST_QUEUED = 50

PREFER_HEADER = {
    "in": "header",
    "name": "Prefer",
    "schema": {"type": "string"},
    "description": "`respond-async` gets 202 and a job to poll, if the work is too large to do at once.",
}


@dataclass(frozen=True)
class Basis:
    """All that a GET's answer depends on, besides its path. Callers with the same basis share one answer.

    The answer is deleted with any of `sources`. `facts` is whatever can change in or around them, in any
    form that JSON or `str` spells in full. `query` is the validated one, if unknown parameters should not
    make the work be done again.
    """

    team_id: UUID
    sources: Sequence[Model]
    facts: object = None
    query: object = None


class DeferringJSONParser(JSONParser):
    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        if parser_context and parser_context["view"].may_hand_over:
            declared = str(parser_context["request"].META.get("CONTENT_LENGTH", ""))
            size = int(declared[:20]) if declared.isdecimal() else 0
            if INLINE_JSON_BYTES < size <= self.limit():
                return replay.UnparsedJSON(stream.read(size))
        return super().parse(stream, media_type, parser_context)


class OffloadingView(ApiView):
    job_kinds: dict[str, type[RequestKind]] = {}
    parser_classes: Sequence[type[BaseParser]] = [DeferringJSONParser]
    may_hand_over = False

    def basis(self) -> Basis | None:
        """Check the caller's access to everything that a GET reads, and load nothing large.

        A stored answer is sent on the strength of this alone. With None, no answer is shared or used twice.
        """
        return None

    @property
    def job(self) -> Job | None:
        """On a worker, the job that this request is being answered for."""
        return self.request.META.get(replay.JOB)

    def setup(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().setup(request, *args, **kwargs)
        method = str(request.method)
        kind = self.job_kinds.get("GET" if method == "HEAD" else method)
        if kind and not self.job and (handler := getattr(self, method.lower(), None)):
            self.may_hand_over = True
            setattr(self, method.lower(), partial(self._here_or_on_a_worker, kind, handler))

    def perform_authentication(self, request: Request) -> None:
        if self.job is None:
            super().perform_authentication(request)
        else:
            asker = self.job.created_by
            request.user, request.auth = asker if asker and asker.is_active else AnonymousUser(), None

    def check_throttles(self, request: Request) -> None:
        if self.job is None:
            super().check_throttles(request)

    def body(self, serializer: type[BaseSerializer], **context: Any) -> dict[str, Any]:
        if isinstance(self.request.data, replay.UnparsedJSON):
            raise TooHeavy
        return super().body(serializer, **context)

    def extend_operation(self, schema: AutoSchema, operation: dict[str, Any]) -> None:
        if schema.method in self.job_kinds:
            job = schema.resolve_serializer(BackgroundJobSerializer, "response").ref
            content = {"application/json": {"schema": job}}
            operation["responses"]["202"] = {"description": "A worker will answer.", "content": content}
            operation.setdefault("parameters", []).append(PREFER_HEADER)

    def _here_or_on_a_worker(
        self, kind: type[RequestKind], handler: Callable[..., HttpResponseBase], *args: Any, **kwargs: Any
    ) -> HttpResponseBase:
        granted = Allowance(int(conf.INLINE_PAIRS * kind.inline_share))
        try:
            with allowance.limited(granted):
                return handler(*args, **kwargs)
        except TooHeavy:
            loaded = [row for row in granted.spent if row is not None]
        while (job := self._job_for(kind, loaded)).state in ACTIVE:
            if ticket := tickets.issue(job=job, user=self._asker):
                return delivery.answer(ticket, delivery.patience(self.request))
        return delivery.response_of(job)

    @property
    def _asker(self) -> User | None:
        return self.user if self.request.user.is_authenticated else None

    def _job_for(self, kind: type[RequestKind], loaded: list[Model]) -> Job:
        basis = self.basis() if self.request.method in ("GET", "HEAD") else None
        key = self._key(basis) if basis else ""
        if key and (known := Job.objects.filter(key=key, state__in=USABLE).first()):
            return known
        team_id = basis.team_id if basis else personal_team(self.user).pk
        if (
            Job.objects.filter(team=team_id, created_by=self._asker, state=State.QUEUED).count()
            >= MOST_QUEUED
        ):
            raise Throttled(10, "Too many large requests are waiting for a worker.")
        arguments, data = replay.put_by(self.request)
        return dispatch.enqueue(
            kind.name,
            team_id=team_id,
            arguments=arguments,
            sources=[*loaded, *(basis.sources if basis else ())],
            user=self._asker,
            key=key,
            data=data,
        )

    def _key(self, basis: Basis) -> str:
        """A link's token is in the path, so no answer passes between a link and the team, or two links."""
        query = sorted(self.request.query_params.lists()) if basis.query is None else basis.query
        sources = [row.pk for row in basis.sources]
        whole = [__version__, self.request.path_info, query, basis.team_id, sources, basis.facts]
        return hashlib.sha256(json.dumps(whole, default=str).encode()).hexdigest()
