"""Lists are `{count, results}`, steered by `page`, `page_size`, `search` and `ordering`."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from rest_framework import serializers

LARGEST_PAGE = 1000


class PageQuery(serializers.Serializer):
    """Subclass it to add filters and `ordering = ordering_field(...)`."""

    page = serializers.IntegerField(min_value=1, max_value=10**9, default=1)
    page_size = serializers.IntegerField(min_value=1, max_value=LARGEST_PAGE, default=50)
    search = serializers.CharField(max_length=500, allow_blank=True, default="")


def ordering_field(*keys: str, default: str | None = None) -> serializers.ChoiceField:
    """A choice among `keys`, each also with a minus sign for descending. The first is the default."""
    choices = [sign + key for key in keys for sign in ("", "-")]
    return serializers.ChoiceField(choices, default=default or keys[0])


def page_slice(query: dict[str, Any]) -> slice:
    start = (query["page"] - 1) * query["page_size"]
    return slice(start, start + query["page_size"])


def page_of(items: Any, query: dict[str, Any]) -> tuple[int, Sequence[Any]]:
    """The total and one page of a queryset, list or array. A page past the end is empty."""
    count = items.count() if hasattr(items, "query") else len(items)
    return count, items[page_slice(query)]


@cache
def paged(item: type[serializers.BaseSerializer]) -> type[serializers.Serializer]:
    """The schema of one page of `item`, for `extend_schema(responses=...)`."""
    name = f"{item.__name__.removesuffix('Serializer')}Page"
    fields = {"count": serializers.IntegerField(), "results": item(many=True)}
    return type(name, (serializers.Serializer,), fields)
