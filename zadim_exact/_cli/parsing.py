"""Typer's commands, without the conversion of values that need none.

Recent versions of Typer load pydantic to convert any value, which is a third of the time that a
command takes to start. A text stays as it is, and so does the default of an option that was left
out. Everything else is Typer's to convert or refuse.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, get_type_hints

from typer.core import TyperCommand, TyperGroup


class Command(TyperCommand):
    def get_params(self, ctx: Any) -> list[Any]:
        return _sparing(super().get_params(ctx), self.callback)


class Group(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return _sparing(super().get_params(ctx), self.callback)


def _sparing(parameters: list[Any], function: Callable[..., Any] | None) -> list[Any]:
    types = get_type_hints(function)
    for parameter in parameters:
        is_text = types.get(parameter.name) in (str, str | None)
        parameter.process_value = partial(_value, parameter, is_text)
    return parameters


def _value(parameter: Any, is_text: bool, context: Any, value: Any) -> Any:
    if is_text and isinstance(value, str):
        return value
    if value is parameter.default and not parameter.required:
        return () if value is None and parameter.multiple else value
    return type(parameter).process_value(parameter, context, value)
