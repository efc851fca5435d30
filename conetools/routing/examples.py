"""The two networks of the paper's Figure 1. Both lead from "s" to "t"."""

from itertools import pairwise

from conetools.errors import InputError, excerpt
from conetools.routing.network import Network

#: The number of green and of red edges on the two routes.
EXAMPLES = {"figure1a": (9, 1), "figure1b": (6, 4)}


def example_network(name: str, *, undirected: bool = False) -> Network:
    """Return "figure1a" (nine green edges against one red) or "figure1b" (six green against four red).

    >>> example_network("figure1a")
    Network(10 nodes, 10 arcs, K=2)
    """
    if name not in EXAMPLES:
        raise InputError(f"unknown example {excerpt(name)}; there are {' and '.join(EXAMPLES)}")
    arcs = []
    for colour, edges in zip(("green", "red"), EXAMPLES[name]):
        nodes = ["s", *(f"{colour[0]}{i}" for i in range(1, edges)), "t"]
        arcs += [(source, target, colour, 1) for source, target in pairwise(nodes)]
    return Network.from_arcs(arcs, categories=("green", "red"), undirected=undirected)
