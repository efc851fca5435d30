"""Inputs and comparisons that tests in several folders share."""

import csv
import hashlib
import random
import sys
from pathlib import Path
from xml.sax.saxutils import quoteattr

from conetools import Network
from proofs_checks import oracles

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
COMMAND = [sys.executable, "-m", "conetools"]

TOWN = "source,target,category,length\nA,B,1,4.5\nB,D,1,4.5\nA,D,3,2\nA,C,2,2\nC,D,2,2.5\nA,D,3,7\n"
TOWN_FRONT = [["0", "0", "2"], ["0", "9/2", "0"], ["9", "0", "0"]]
TRAFFIC_LIGHT = "categories: green, amber, red\n1 green <= 1 amber\n1 amber <= 1 red\n1 red <= 9 green # a comment\n"


def arcs_of(network):
    """A network as the oracles take it."""
    ends = enumerate(zip(network.tails, network.heads))
    return [(network.nodes[t], network.nodes[h], oracles.fractions(network.outcome([arc]))) for arc, (t, h) in ends]


def grid_arcs(side, K=4, seed=0, longest=99):
    """A square grid of two-way streets, on the nodes 0 to side² - 1."""
    rng, nodes = random.Random(seed), range(side * side)
    pairs = [(v, v + 1) for v in nodes if (v + 1) % side] + [(v, v + side) for v in nodes[:-side]]
    return [(*pair[::turn], rng.randint(1, K), rng.randint(1, longest)) for pair in pairs for turn in (1, -1)]


def grid(side, K=4, seed=0, longest=99):
    return Network.from_arcs(grid_arcs(side, K, seed, longest)).with_K(K)


def grid_csv(side):
    return "source,target,category,length\n" + "".join(",".join(map(str, arc)) + "\n" for arc in grid_arcs(side))


def expected_rows(*sets):
    """The rows of the reference results, or one empty row that lets a test skip."""
    path = SHARED / "networks" / "expected.csv"
    rows = list(csv.DictReader(path.read_text().splitlines())) if path.exists() else [{"set": sets[0]}]
    return [
        row | {w: row.get(w, "").replace(" ", ",") for w in ("omega", "gamma")} for row in rows if row["set"] in sets
    ]


def row_name(row):
    return "-".join(list(row.values())[:6])


def front_hash(outcomes):
    rows = sorted(tuple(int(10 * x) for x in outcome) for outcome in outcomes)
    return hashlib.sha256("".join(",".join(map(str, row)) + "\n" for row in rows).encode()).hexdigest()


def osm_xml(nodes, ways, nodes_first=True):
    """`nodes` maps an id to (lat, lon) or (lat, lon, tags), and `ways` lists (node ids, tags)."""

    def tags(pairs):
        return "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in pairs.items())

    points = [
        f'<node id="{i}" lat="{n[0]}" lon="{n[1]}">{tags(n[2] if n[2:] else {})}</node>' for i, n in nodes.items()
    ]
    lines = [
        f'<way id="{i}">' + "".join(f'<nd ref="{ref}"/>' for ref in refs) + f"{tags(pairs)}</way>"
        for i, (refs, pairs) in enumerate(ways, 1)
    ]
    return '<osm version="0.6">' + "\n".join(points + lines if nodes_first else lines + points) + "</osm>"


#: A village south and west of Greenwich: a main road from 1 to 3, a quiet street beside it, and a longer track.
VILLAGE_NODES = {
    1: (-33.400, -70.600),
    2: (-33.400, -70.599),
    3: (-33.400, -70.598),
    4: (-33.3995, -70.599),
    5: (-33.401, -70.599),
    6: (-33.400, -70.597),
}
HOSTILE_NAME = "=</script><img src=x onerror=\"document.title='lost'\"> & $x^$"
VILLAGE_WAYS = [
    ([1, 2, 3], {"highway": "primary", "name": "Main Road", "cycleway:left": "lane"}),
    ([1, 4, 3], {"highway": "residential", "name": HOSTILE_NAME, "oneway": "yes", "oneway:bicycle": "no"}),
    ([1, 5, 3], {"highway": "footway", "bicycle": "designated"}),
    ([6, 3], {"highway": "tertiary", "oneway": "-1", "cycleway": "opposite_lane"}),
]
VILLAGE = osm_xml(VILLAGE_NODES, VILLAGE_WAYS)


def streets_of(network):
    """Each arc as (source, target, category from 1), sorted."""
    return sorted((s, t, vector.index(max(vector)) + 1) for s, t, vector in arcs_of(network))
