"""What the classes that are made from keywords share."""

from typing import Any


def given(function: Any, values: dict[str, Any]) -> dict[str, Any]:  # noqa: ANN401
    """The values of a function's keywords that differ from their defaults."""
    defaults = function.__kwdefaults__.items()
    return {name: values[name] for name, default in defaults if values[name] != default}


def call_text(name: str, keywords: dict[str, Any], *arguments: str) -> str:
    listed = [*arguments, *(f"{keyword}={value!r}" for keyword, value in keywords.items())]
    return f"{name}({', '.join(listed)})"
