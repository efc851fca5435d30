"""`conetools export`."""

from pathlib import Path
from typing import Annotated

from conetools.cli.networks import EndOptions, NetworkArgument, NetworkOptions, size_line
from conetools.cli.options import Json, TextOptions, TimeLimit, option
from conetools.cli.orders import OrderOptions
from conetools.cli.output import Exit, counted, deliver, note, print_json, say, vector_data
from conetools.errors import InputError
from conetools.formats.dimacs import dimacs_text, node_numbers
from conetools.formats.files import check_writable, write_file
from conetools.formats.tables import csv_text
from conetools.routing.query import check_no_arc_improves
from conetools.streets.snapping import endpoint


def run(
    name: NetworkArgument = None,
    *,
    endpoints: EndOptions,
    options: OrderOptions,
    reading: NetworkOptions,
    text: TextOptions,
    out: Annotated[
        str | None, option("--out", "FILE", "Write FILE.gr, and the node numbers to FILE.nodes.csv.")
    ] = None,
    first: Annotated[int, option("--first-node", "N", "Number the nodes from 1 (default) or 0.", min=0, max=1)] = 1,
    time_limit: TimeLimit = None,
    as_json: Json = False,
) -> int:
    """Write the network as DIMACS .gr with one integer cost for each facet, for any Pareto solver."""
    if as_json and out in (None, "-"):
        raise InputError("--json needs --out FILE, as the network would go to standard output too")
    check_writable(out, inputs=[name])
    stated = options.read(time_limit, text.encoding)
    network = reading.load(name, text, stated.categories)
    cone = stated.cone(network.K)
    network = network.with_K(cone.K)
    check_no_arc_improves(network, cone)
    numbers, ends = node_numbers(network, first), {}
    for role, given in (("source", endpoints.source), ("target", endpoints.target)):
        if given is not None:
            ends[role] = numbers[network.index(endpoint(network, given, role, endpoints.max_snap).node)]
    deliver(dimacs_text(network, cone.normals, first), out)
    files = [] if out is None or not Path(out).is_file() else [out, str(Path(out).with_suffix(".nodes.csv"))]
    if files:
        write_file(files[1], csv_text([("number", "node"), *sorted(zip(numbers, network.nodes))]))
    if as_json:
        facts = {"files": files, "facets": list(map(vector_data, cone.normals)), "scale": str(network.scale)}
        print_json(facts | {"nodes": len(numbers), "arcs": len(network.tails), "numbers": ends} | stated.data(cone))
        return Exit.OK
    costs = f"{counted(len(cone.normals), 'cost')}: the products with the facets, times {network.scale}"
    lines = [stated.heading(cone), f"{size_line(name, network)}, {costs}"]
    for line in (*lines, *(f"the {role} is node {number}" for role, number in ends.items())):
        (say if files else note)(line)
    say(*(f"wrote {path}" for path in files))
    return Exit.OK
