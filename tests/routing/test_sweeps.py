from dataclasses import replace

import pytest

from conetools import InputError, efficient_routes, sweep
from conetools.routing import sweeps
from tests.support import grid


def test_filtering_gives_what_searching_gives():
    weights = ([2, 1, "1,2,1"], [0, "0.5", "0.2"])
    searched, filtered = sweep(grid(7), 0, 48, *weights), sweep(grid(7), 0, 48, *weights, reuse=True)
    assert [len(cell.routes) for cell in searched.cells] == [len(cell.routes) for cell in filtered.cells]
    assert (searched.nested, searched.checked, filtered.nested) == (True, 12, None)
    assert [cell.routes.engine for cell in filtered.cells].count("filter") == 8


@pytest.mark.parametrize("spoiled", [(1, 0), (2, 0)])
def test_a_lost_route_breaks_the_nesting(monkeypatch, spoiled):
    def lossy(network, source, target, cone):
        routes = efficient_routes(network, source, target, cone)
        lost = (cone.omega[0], cone.gamma[0]) == spoiled
        return replace(routes, routes=tuple(sorted(routes, key=lambda r: r.outcome[::-1])[1:])) if lost else routes

    monkeypatch.setattr(sweeps, "efficient_routes", lossy)
    assert sweep(grid(6), 0, 35).nested is False


def test_incomplete_cells_are_neither_compared_nor_reused():
    result = sweep(grid(6), 0, 35, reuse=True, time_limit=0)
    assert (result.complete, result.nested) == (False, None)
    assert all(cell.routes.stopped for cell in result.cells)


@pytest.mark.parametrize("weights", [([3], ["0.4"]), ([], [0]), ("12", [0]), (range(30), [0] * 30)])
def test_a_bad_grid_is_refused(weights):
    with pytest.raises(InputError):
        sweep(grid(2), 0, 3, *weights)
