"""Checks of the solver and its certificates on small networks. Each raises `Failure` or returns."""

import random
from fractions import Fraction
from typing import Any

from conetools.errors import LimitError
from conetools.routing.network import Network
from conetools.routing.solve import efficient_routes
from conetools.verification.cases import Case
from conetools.verification.certificates import check_certificate
from conetools.verification.report import NotApplicable, Skip, require
from proofs_checks import oracles

_NODES = 6
Arcs = list[tuple[int, int, tuple[Any, ...]]]


def small_network(case: Case, rng: random.Random) -> Arcs:
    """Arcs between a few nodes, with parallel arcs, loops and zero lengths. The route is from 0 to the last."""
    used = rng.sample(range(case.K), min(case.K, 5))
    vectors = [row for k in used if case.inside(row := oracles.dense({k: 1}, case.K))]
    if not vectors:
        raise NotApplicable
    forward = [(tail, min(tail + rng.randint(1, 2), _NODES - 1)) for tail in [*range(_NODES - 1)] * 2]
    anywhere = [(rng.randrange(_NODES), rng.randrange(_NODES)) for _ in range(5)]
    arcs = []
    for tail, head in forward + anywhere:
        length = rng.choice([0, 1, 1, 2, 3, 5, 8, Fraction(5, 2)])
        arcs.append((tail, head, tuple(length * x for x in rng.choice(vectors))))
    return arcs


def solver(case: Case) -> None:
    """The routes are real, and their outcomes are what enumerating all simple paths leaves."""
    rng = case.random("routes")
    for attempt in range(3):
        arcs = small_network(case, rng)
        source, target = (0, _NODES - 1) if attempt < 2 else (rng.randrange(_NODES), rng.randrange(_NODES))
        try:
            routes = efficient_routes(Network.from_arcs(arcs), source, target, case.cone, engine=case.engine)
        except LimitError as error:
            raise Skip(str(error)) from None
        query = {"arcs": arcs, "source": source, "target": target}
        paths, outcomes = set(oracles.simple_paths(arcs, source, target)), []
        for route in routes:
            outcomes.append(oracles.fractions(route.outcome))
            real = route.arcs in paths and outcomes[-1] == oracles.path_outcome(arcs, route.arcs, case.K)
            real = real and route.nodes == (source, *(arcs[arc][1] for arc in route.arcs))
            require(real, "a route is not a simple path with its outcome", route=route.arcs, **query)
        if fault := oracles.front_fault(arcs, source, target, case.K, case.inside, outcomes):
            require(False, fault[0], outcome=fault[1], **query)


def certificates(case: Case) -> None:
    """The checker accepts the solver's certificate, and rejects it once a route is taken out."""
    case.need_facets(512, "a certificate here")
    arcs = small_network(case, case.random("certificates"))
    network = Network.from_arcs(arcs)
    try:
        certificate = efficient_routes(
            network, 0, _NODES - 1, case.cone, engine=case.engine, certificate=True
        ).certificate
        assert certificate is not None
        verdict = check_certificate(certificate, network)
    except LimitError as error:
        raise Skip(str(error)) from None
    require(verdict.ok, f"the checker rejects the certificate: {verdict.condition}: {verdict.place}", arcs=arcs)
    shortened = {**certificate, "routes": certificate["routes"][:-1]}
    require(not check_certificate(shortened, network).ok, "the checker accepts a set with a route left out", arcs=arcs)
