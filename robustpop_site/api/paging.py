"""Lists are `{count, results}`, steered by `page`, `page_size`, `search` and `ordering`."""

import re
from collections.abc import Sequence
from functools import cache, reduce
from operator import or_
from typing import Any

from django.db.models import Func, IntegerField, Model, OuterRef, Q, Subquery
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


def containing(text: str, *fields: str) -> Q:
    """Rows with `text` in any of `fields`, whatever its case. SQLite's `icontains` knows only ASCII."""
    return reduce(or_, (Q(**{f"{field}__iregex": re.escape(text)}) for field in fields)) if text else Q()


def count_of(model: type[Model], parent: str, **filters: Any) -> Subquery:
    """An annotation that counts each row's children without multiplying the rows by a join."""
    children = model._default_manager.filter(**{parent: OuterRef("pk")}, **filters).order_by()
    return Subquery(children.values(n=Func("pk", function="COUNT", output_field=IntegerField())))
