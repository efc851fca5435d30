import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from conetools import InputError, LimitError, Network, OrdinalCone, check_certificate, efficient_routes
from conetools.routing import engines
from conetools.routing.compiled import engine as compiled
from conetools.verification import strategies
from tests.support import grid, grid_arcs


def images(routes, cone):
    return sorted(tuple(sum(a * b for a, b in zip(row, y)) for row in cone.facets) for y in routes.outcomes)


def assert_engines_agree(network, source, target, cone):
    plain = efficient_routes(network, source, target, cone, engine="plain")
    for certificate in (False, True):
        fast = efficient_routes(network, source, target, cone, engine="compiled", certificate=certificate)
        assert images(fast, cone) == images(plain, cone)
        assert all(network.outcome(route.arcs) == route.outcome for route in fast)
        assert all(len(set(route.nodes)) == len(route.nodes) for route in fast)
    assert check_certificate(fast.certificate, network).ok
    return fast.engine


@pytest.mark.parametrize("bits", [27, 29, 31, 33, 53, 56, 59, 63, 70])
@settings(max_examples=30)
@given(data=st.data())
def test_engines_agree_around_the_lane_bounds(bits, data):
    in_weights = data.draw(st.booleans())
    near = st.builds(lambda times, offset: times * 2 ** (bits - 1) + offset, st.integers(1, 3), st.integers(-2, 2))
    omega = [data.draw(near) if in_weights else 1, 1]
    lengths = st.integers(0, 3) if in_weights else near | st.integers(0, 3)
    network = data.draw(strategies.networks(3, max_nodes=8, max_arcs=24, lengths=lengths))
    assert assert_engines_agree(
        network, 0, network.nodes[-1], OrdinalCone(omega, [0, data.draw(st.sampled_from([0, 0.5]))])
    )


@pytest.mark.parametrize(("length", "engine"), [(2**20, "compiled-32"), (2**29, "compiled-64"), (2**59, "plain")])
def test_lanes_widen_when_sums_would_overflow(length, engine):
    # Each arc fits 32 bits at 2^29, and only their sums do not.
    arcs = [(i, i + 1, k, length + i) for i in range(8) for k in (1, 2)]
    assert assert_engines_agree(Network.from_arcs(arcs), 0, 8, OrdinalCone.pareto(2)) == engine


@settings(max_examples=40)
@given(
    st.integers(0, 10**6), st.sampled_from([1, 3, 99, 10**6]), st.sampled_from(["0", "1", "1.1,0,1", "1.5"]), st.data()
)
def test_engines_agree_on_grids_that_contract(seed, longest, omega, data):
    arcs = [(*arc[:3], arc[3] * (i % 7 > 0)) for i, arc in enumerate(grid_arcs(6, 4, seed, longest)) if (i + seed) % 9]
    cone = OrdinalCone(omega, data.draw(st.sampled_from(["0", "0.2", "0,0.5,2/3"])), 4)
    ends = data.draw(st.tuples(st.integers(0, 35), st.integers(0, 35)))
    assert assert_engines_agree(Network.from_arcs(arcs, nodes=range(36)).with_K(4), *ends, cone) != "plain"


def test_engines_agree_while_every_array_grows():
    network, cone = grid(9), OrdinalCone.pareto(4)
    small = efficient_routes(network, 0, 80, cone, engine="compiled", memory_limit=4 << 20)
    assert small.complete
    assert small.outcomes == efficient_routes(network, 0, 80, cone, engine="compiled").outcomes


def test_auto_changes_to_the_compiled_engine_on_a_large_query(monkeypatch):
    compiled.load(32)
    monkeypatch.setattr(compiled, "is_loaded", lambda: False)
    monkeypatch.setattr(engines._Compiler, "process", None)
    assert efficient_routes(grid(3), 0, 8, OrdinalCone(K=4)).engine == "plain"
    assert efficient_routes(grid(30), 0, 899, OrdinalCone(K=4)).engine == "compiled-32"


def test_auto_searches_on_while_another_process_compiles(monkeypatch):
    class Compiling:
        def __init__(self, command, **_):
            started.append(command)

        def poll(self):
            return None

    started = []
    monkeypatch.setattr(compiled, "load_from_cache", lambda: False)
    monkeypatch.setattr(engines.subprocess, "Popen", Compiling)
    monkeypatch.setattr(engines._Compiler, "process", None)
    routes = efficient_routes(grid(18), 0, 323, OrdinalCone(K=4))
    assert (routes.complete, routes.engine, len(started)) == (True, "plain", 1)


def test_engine_errors():
    with pytest.raises(InputError, match="unknown engine"):
        efficient_routes(grid(2), 0, 3, OrdinalCone(K=4), engine="gpu")
    with pytest.raises(LimitError, match="256 facets"):
        efficient_routes(grid(2, K=12), 0, 3, OrdinalCone(1, "0.2", 12), engine="compiled")
