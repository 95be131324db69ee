"""Narrows a queryset to the rows that a visitor may act on, inside its one query."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import FieldError
from django.db import NotSupportedError
from django.db.models import BooleanField, Expression, F, QuerySet, UUIDField
from django.http import HttpRequest

from ..answers import Sql
from ..errors import Unavailable
from ..questions import Json
from .access import access_of

DIALECTS = {"postgresql": "postgres", "sqlite": "sqlite"}
# In the server's SQL: a column that `permitted` named, or a parameter. No value stands in that text.
MARKS = {"postgres": re.compile(r'"ambit_column_(\d+)"|\$(\d+)'), "sqlite": re.compile(r"`ambit_column_(\d+)`|(\?)")}
UUID_GROUPS = [(1, 8), (9, 4), (13, 4), (17, 4), (21, 12)]


@dataclass(frozen=True)
class Column:
    """A field that could name entities of several types: give their one `type`, or `refs` if it holds `type:id`."""

    field: str
    type: str | None = None
    refs: bool = False


class Condition(Expression):  # type: ignore[misc]
    """The server's SQL, with the queryset's own columns and joins put in."""

    def __init__(self, sql: dict[str, Sql], columns: list[F]) -> None:
        super().__init__(output_field=BooleanField())
        self.sql, self.columns = sql, columns

    # Django compares expressions by hashing their arguments, which these do not allow.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Condition) and self.sql is other.sql and self.columns == other.columns

    def __hash__(self) -> int:
        return id(self.sql)

    def get_source_expressions(self) -> list[Any]:
        return self.columns

    def set_source_expressions(self, columns: list[Any]) -> None:
        self.columns = columns

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        dialect = DIALECTS.get(connection.vendor)
        if dialect is None:
            raise NotSupportedError(f"Ambit's filters are for PostgreSQL and SQLite, not for {connection.vendor}.")
        sql, parameters = self.sql[dialect], []
        in_order = iter(sql.parameters)

        def put(mark: re.Match[str]) -> str:
            if mark[1] is None:
                parameters.append(next(in_order) if dialect == "sqlite" else sql.parameters[int(mark[2]) - 1])
                return "%s"
            text, more = _compile(self.columns[int(mark[1])], compiler, connection)
            parameters.extend(more)
            return f"({text})"

        return MARKS[dialect].sub(put, sql.text.replace("%", "%%")), parameters


def _compile(column: Any, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
    text, parameters = compiler.compile(column)
    field = column.output_field
    while field.is_relation:
        field = field.target_field
    if isinstance(field, UUIDField) and not connection.features.has_native_uuid_field:
        # It is stored without the hyphens that its id has.
        groups = [f"substr({text}, {start}, {length})" for start, length in UUID_GROUPS]
        return " || '-' || ".join(groups), list(parameters) * len(groups)
    return text, list(parameters)


def _require_one_value(queryset: QuerySet, path: str) -> None:
    if path in queryset.query.annotations:
        return
    model = queryset.model
    for name in path.split("__"):
        if model is None:
            return
        field = model._meta.pk if name == "pk" else model._meta.get_field(name)
        if field.many_to_many or field.one_to_many:
            raise FieldError(f"{path!r} has many values for a row, so it cannot say where the row stands.")
        model = field.related_model


def permitted(request: HttpRequest, queryset: QuerySet, action: str, type: str, *, id: str | Column | None = None,
              parent: str | Column | None = None, ancestors: Mapping[str, str | Column] | None = None,
              attrs: Mapping[str, str | Column] | None = None, created_by: str | Column | None = None,
              mirrored: bool = False) -> QuerySet:
    """The rows, as entities of `type`, on which the visitor may act. It raises if the server gives no answer.

    The keywords are those of a filter's mapping. Each names a field, which may be across foreign keys, as in
    "device__site_id", or an annotation.
    """
    columns: list[F] = []

    def mapped(given: str | Column) -> Json:
        column = given if isinstance(given, Column) else Column(given)
        _require_one_value(queryset, column.field)
        columns.append(F(column.field))
        return ({"column": f"ambit_column_{len(columns) - 1}"} | ({"type": column.type} if column.type else {})
                | ({"refs": True} if column.refs else {}))

    mapping: Json = {"mirrored": mirrored}
    for key, one in ("id", id), ("parent", parent), ("created_by", created_by):
        if one is not None:
            mapping[key] = mapped(one)
    for key, many in ("ancestors", ancestors), ("attrs", attrs):
        if many:
            mapping[key] = {name: mapped(one) for name, one in many.items()}
    access = access_of(request)
    sql = access.client.filter(access.subject, action, type, mapping, context=access.context).sql
    if not sql.keys() >= MARKS.keys():
        raise Unavailable("the reply lacks a dialect of SQL, so it is not one of Ambit's")
    return queryset.filter(Condition(sql, columns))
