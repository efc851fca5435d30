"""`conetools import`."""

from typing import Annotated

from conetools.cli.networks import NetworkArgument, NetworkOptions, size_line
from conetools.cli.options import Categories, Json, TextOptions, names, option
from conetools.cli.output import Exit, print_json, progress, say, table, vector_data
from conetools.cones.numbers import show
from conetools.formats.arclists import arc_list_text
from conetools.formats.files import check_writable, write_file
from conetools.formats.routes import CREDIT


def run(
    name: NetworkArgument = None,
    *,
    out: Annotated[str, option("--out", "FILE", "The arc list to write.")],
    reading: NetworkOptions,
    text: TextOptions,
    categories: Categories = None,
    as_json: Json = False,
) -> int:
    """Save streets, or any network, as a clean arc list with its coordinates."""
    check_writable(out, inputs=[name])
    with progress() as show_line:
        show_line("reading the network")
        network = reading.load(name, text, names(categories))
    write_file(out, arc_list_text(network))
    lengths = network.outcome(range(len(network.tails)))
    if as_json:
        sizes = {"nodes": len(network.nodes), "arcs": len(network.tails), "K": network.K}
        print_json({"files": [out], "categories": network.categories, "lengths": vector_data(lengths)} | sizes)
    else:
        rows = zip(range(1, network.K + 1), network.category_names, map(show, lengths))
        say(size_line(name, network), *table([("category", "name", "length of its arcs"), *rows], left=[1]))
        say(f"wrote {out}" + f"; street data is {CREDIT}" * bool(network.geography))
    return Exit.OK
