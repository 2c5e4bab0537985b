"""The base of every API view.

    class Notes(ApiView):
        rate_limits = {"POST": "upload"}

        @extend_schema(parameters=[PageQuery], responses=paged(NoteSerializer))
        def get(self, request, id):
            instance = access.get(self.user, Instance, id)
            return self.page(instance.notes.all(), NoteSerializer, self.query(PageQuery))

        @extend_schema(request=NewNoteSerializer, responses={201: NoteSerializer})
        def post(self, request, id):
            instance = access.get(self.user, Instance, id, need=Role.EDITOR)
            note = services.add_note(instance=instance, user=self.user, **self.body(NewNoteSerializer))
            return Response(NoteSerializer(note).data, status=201)

Check access before reading the body, so that an outsider learns nothing from validation.
"""

from typing import TYPE_CHECKING, Any, cast

from django.utils.cache import add_never_cache_headers
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer
from rest_framework.views import APIView

from robustpop_site.api.paging import page_of

if TYPE_CHECKING:
    from django.contrib.auth.models import _User  # The type stubs' name for AUTH_USER_MODEL.


class AnyAccept(DefaultContentNegotiation):
    """A route decides what it sends, be that a file or JSON, so no `Accept` header is refused."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class ApiView(APIView):
    content_negotiation_class = AnyAccept
    rate_limits: dict[str, str] = {}

    @property
    def user(self) -> "_User":
        """The signed-in user. Not for views that allow anonymous callers."""
        return cast("_User", self.request.user)

    def body(self, serializer: type[BaseSerializer], **context: Any) -> dict[str, Any]:
        """The validated body, or a 400."""
        return self._validated(serializer, self.request.data, **context)

    def query(self, serializer: type[BaseSerializer]) -> dict[str, Any]:
        """The validated query string, or a 400."""
        return self._validated(serializer, self.request.query_params)

    def page(self, items: Any, serializer: type[BaseSerializer], query: dict[str, Any]) -> Response:
        """One page of `items`, which are already filtered and ordered."""
        count, rows = page_of(items, query)
        results = serializer(rows, many=True, context={"request": self.request}).data
        return Response({"count": count, "results": results})

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Response:
        response = super().finalize_response(request, response, *args, **kwargs)
        add_never_cache_headers(response)
        return response

    def _validated(self, serializer: type[BaseSerializer], data: Any, **context: Any) -> dict[str, Any]:
        form = serializer(data=data, context={"request": self.request, **context})
        form.is_valid(raise_exception=True)
        return form.validated_data
