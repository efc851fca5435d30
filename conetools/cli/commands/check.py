"""`conetools check`."""

import json
from typing import Annotated

from conetools.cli.networks import EndOptions, NetworkOption, NetworkOptions
from conetools.cli.options import Json, TextOptions, argument
from conetools.cli.orders import OrderOptions
from conetools.cli.output import Exit, counted, print_json, say
from conetools.errors import InputError
from conetools.streets.snapping import endpoint
from conetools.verification.certificates import check_certificate, read_certificate


def run(
    file: Annotated[str, argument("CERTIFICATE", "A file from route --certificate.")],
    name: NetworkOption,
    endpoints: EndOptions,
    options: OrderOptions,
    reading: NetworkOptions,
    text: TextOptions,
    as_json: Json = False,
) -> int:
    """Check a certificate without trusting the search.

    The claim is the one that the certificate states. Any endpoints and weights given here must match it.
    """
    certificate, stated = read_certificate(file), options.read(encoding=text.encoding)
    if stated.K not in (None, certificate["K"]) and not options.given:
        raise InputError(f"{file} is for K = {certificate['K']}, not K = {stated.K}")
    categories = stated.categories or certificate["network"].get("categories")
    network = reading.load(name, text, categories)
    source, target = (
        None if given is None else endpoint(network, given, role, endpoints.max_snap).node
        for role, given in (("source", endpoints.source), ("target", endpoints.target))
    )
    cone = stated.cone(certificate["K"]) if options.given else None
    verdict = check_certificate(certificate, network, cone=cone, source=source, target=target)
    claim = {key: certificate[key] for key in ("source", "target", "K", "cone")} | {"categories": categories}
    if as_json:
        count = {"route_count": len(certificate["routes"])} if verdict.ok else {}
        print_json({"ok": verdict.ok, "condition": verdict.condition, "place": verdict.place} | claim | count)
    elif verdict.ok:
        say(f"accepted: {counted(len(certificate['routes']), 'route')} from {claim['source']} to {claim['target']}")
        say("They exist, none dominates another, and none is missing.", f"cone: {json.dumps(claim['cone'])}")
        say(*([f"categories: {', '.join(categories)}"] if categories else []))
    else:
        say(f"REJECTED: the condition '{verdict.condition}' fails: {verdict.place}")
    return Exit.OK if verdict.ok else Exit.FALSE
