"""Let a command take a dataclass of options, so that commands share options without repeating them."""

import inspect
from collections.abc import Callable
from dataclasses import is_dataclass
from typing import Any


def expand_groups(command: Callable[..., int]) -> Callable[..., int]:
    """The command with each dataclass parameter replaced by that class's fields, as Typer wants them."""
    groups: dict[str, tuple[Any, list[str]]] = {}
    flat: list[inspect.Parameter] = []
    for parameter in inspect.signature(command).parameters.values():
        if isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation):
            fields = inspect.signature(parameter.annotation).parameters
            groups[parameter.name] = parameter.annotation, list(fields)
            flat += fields.values()
        else:
            flat.append(parameter)

    def run(**values: Any) -> int:
        grouped = {name: kind(*map(values.pop, fields)) for name, (kind, fields) in groups.items()}
        return command(**grouped, **values)

    signature = inspect.Signature([parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in flat])
    vars(run).update(__signature__=signature)
    run.__doc__, run.__annotations__ = command.__doc__, {parameter.name: parameter.annotation for parameter in flat}
    return run
