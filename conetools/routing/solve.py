"""Find the non-dominated routes between two nodes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, overload

from conetools.cones.cone import Cone
from conetools.cones.lexicographic import LexicographicOrder
from conetools.cones.numbers import Vector
from conetools.errors import InputError, LimitError
from conetools.routing import engines
from conetools.routing.budget import Budget, Progress, Stop, default_memory_limit
from conetools.routing.certificates import MAX_CERTIFIED_FACETS, build_certificate
from conetools.routing.network import Network, Node
from conetools.routing.query import MAX_OBJECTIVES, Findings, Query, check_no_arc_improves


@dataclass(frozen=True)
class Route:
    """A simple path: its length in each category, its nodes, and its arcs as indices into the network."""

    outcome: Vector
    nodes: tuple[Node, ...]
    arcs: tuple[int, ...]


@dataclass(frozen=True)
class Routes(Sequence[Route]):
    """Routes in the order of their outcomes. Each is non-dominated even when the search was `stopped`."""

    routes: tuple[Route, ...]
    stopped: str | None = None
    engine: str = "plain"
    labels: int = 0
    seconds: dict[str, float] = field(default_factory=dict, compare=False)
    certificate: dict[str, Any] | None = field(default=None, repr=False, compare=False)

    @property
    def complete(self) -> bool:
        """True when no non-dominated outcome is missing."""
        return self.stopped is None

    @property
    def outcomes(self) -> list[Vector]:
        """The non-dominated set."""
        return [route.outcome for route in self.routes]

    def __len__(self) -> int:
        return len(self.routes)

    def __iter__(self) -> Iterator[Route]:
        return iter(self.routes)

    @overload
    def __getitem__(self, index: int) -> Route: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Route]: ...
    def __getitem__(self, index: int | slice) -> Route | Sequence[Route]:
        return self.routes[index]


def efficient_routes(
    network: Network | Any,
    source: Node,
    target: Node,
    cone: Cone | LexicographicOrder,
    *,
    engine: str = "auto",
    certificate: bool = False,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
    keep_on_interrupt: bool = False,
) -> Routes:
    """One route for each non-dominated outcome, or for each class of equivalent ones (Theorem 16).

    `network` is a `Network` or a NetworkX graph. Past `time_limit` seconds or `memory_limit` bytes, and on
    Ctrl-C with `keep_on_interrupt`, the routes known so far come back marked incomplete. With `certificate`,
    a complete result carries the data that `check_certificate` verifies; the limits cover making it.

    >>> from conetools import OrdinalCone, example_network
    >>> routes = efficient_routes(example_network("figure1a"), "s", "t", OrdinalCone(gamma="1/9", K=2))
    >>> [route.nodes for route in routes]
    [('s', 't')]
    """
    engines.check_engine(engine)
    budget = Budget(time_limit, default_memory_limit() if memory_limit is None else memory_limit, progress)
    query = _query(network, source, target, cone, certificate)
    found, proof = Findings(), dict[str, Any]()
    stopped = _within_budget(lambda: engines.run(query, engine, budget, found), keep_on_interrupt)
    with found.timing("routes"):
        routes = tuple(_route(query, outcome, arcs) for outcome, arcs in sorted(found.paths))
    if certificate and not stopped:
        with found.timing("certificate"):
            paths = [route.arcs for route in routes]
            stopped = _within_budget(
                lambda: proof.update(build_certificate(query, paths, found, budget)), keep_on_interrupt
            )
    seconds = {"bounds": 0.0, "search": 0.0} | found.seconds
    return Routes(routes, stopped, found.engine, found.labels, seconds, proof or None)


def _within_budget(work: Callable[[], None], keep_on_interrupt: bool) -> str | None:
    """Do the work, and return the reason if it stops early."""
    try:
        work()
    except Stop as stop:
        return str(stop)
    except MemoryError:
        return "memory limit"
    except KeyboardInterrupt:
        if not keep_on_interrupt:
            raise
        return "interrupted"
    return None


def _query(network: Any, source: Node, target: Node, cone: Cone | LexicographicOrder, certificate: bool) -> Query:
    if not isinstance(network, Network):
        if not hasattr(network, "edges"):
            raise InputError("the network must be a Network or a NetworkX graph; read_network reads a file")
        network = Network.from_networkx(network)
    network = network.with_K(cone.K)
    ends = network.index(source, "source"), network.index(target, "target")
    if isinstance(cone, LexicographicOrder):
        cone = cone.as_weighted_sum(len(network.nodes) * max(map(max, network.vectors), default=0))
    check_no_arc_improves(network, cone)
    if certificate and cone.facet_count > MAX_CERTIFIED_FACETS:
        raise LimitError(f"a certificate has a potential for each facet, up to the limit of {MAX_CERTIFIED_FACETS}")
    too_many = cone.has_closed_form and cone.facet_count > max(MAX_OBJECTIVES, cone.K)
    objectives = None if too_many and not certificate else cone.normals or ((0,) * cone.K,)
    return Query(network, *ends, cone, objectives, certificate)


def _route(query: Query, outcome: Vector, arcs: tuple[int, ...]) -> Route:
    network = query.network
    nodes = network.path_nodes(query.source, arcs)
    if len(set(nodes)) < len(nodes):
        # Joined shortcuts can pass a node twice. The route is efficient, so the cycle costs nothing.
        last_visit = {node: i for i, node in enumerate(nodes)}
        simple, i = [], last_visit[nodes[0]]
        while i < len(arcs):
            simple.append(arcs[i])
            i = last_visit[nodes[i + 1]]
        return _route(query, network.outcome(simple), tuple(simple))
    return Route(outcome, nodes, arcs)
