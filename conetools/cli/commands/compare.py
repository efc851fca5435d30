"""`conetools compare`."""

from typing import Annotated

from conetools.cli.options import Json, TextOptions, TimeLimit, argument
from conetools.cli.orders import OrderOptions
from conetools.cli.output import Exit, print_json, say, vector_data
from conetools.cli.witnesses import membership_data, membership_lines
from conetools.cones.numbers import exact_vector
from conetools.errors import InputError, excerpt

_SENTENCES = {
    "dominates": "the first outcome dominates the second",
    "dominated": "the first outcome is dominated by the second",
    "equivalent": "the outcomes are equivalent",
    "incomparable": "the outcomes are incomparable",
}


def run(
    first: Annotated[str, argument("FIRST", "An outcome, best category first, such as 9,0.")],
    second: Annotated[str, argument("SECOND", "Another outcome.")],
    options: OrderOptions,
    text: TextOptions,
    time_limit: TimeLimit = None,
    as_json: Json = False,
) -> int:
    """Decide whether one outcome dominates another, with a witness for each direction."""
    if unknown := [word for word in (first, second) if word.startswith("--")]:
        raise InputError(f"no such option: {excerpt(unknown[0])} (see --help)")
    y, z = exact_vector(first, "the first outcome"), exact_vector(second, "the second outcome")
    stated = options.read(time_limit, text.encoding)
    order = stated.order(len(y))
    result = order.compare(y, z)
    if as_json:
        witness = {"forward": membership_data(result.forward), "backward": membership_data(result.backward)}
        outcomes = {"first": vector_data(y), "second": vector_data(z)}
        print_json({"relation": result.relation, "witness": witness} | outcomes | stated.data(order))
    else:
        say(stated.heading(order), _SENTENCES[result.relation], "")
        say(*membership_lines("second - first", result.forward), *membership_lines("first - second", result.backward))
    return Exit.OK
