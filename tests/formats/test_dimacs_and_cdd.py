import pytest

from conetools import InputError, read_cone, read_network
from tests.support import arcs_of


def test_dimacs_costs_are_the_outcome_vector(write):
    network = read_network(write("n.gr", "c two costs\np sp 3 1\na 1 2 5 7\n"))
    assert (arcs_of(network), "3" in network) == ([("1", "2", (5, 7))], True)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a 1 2 3\n", "line 1: expected 'p sp"),
        ("p sp 2 2\na 1 2 3\n", "2 arcs are announced, but 1"),
        ("p sp 2 1\na 1 3 3\n", "line 2: node 3"),
        ("p sp 2 2\na 1 2 3 4\na 2 1 3\n", "line 3: the arc has 1 costs"),
        ("p sp 2 1\na 1 2 -3\n", "negative"),
        ("p sp 99999999999 0\n", "past the limit"),
    ],
)
def test_bad_dimacs_is_named(write, content, message):
    with pytest.raises(InputError, match=message):
        read_network(write("n.gr", content))


def test_cdd_files_with_comments_linearity_decimals_and_options(write):
    text = "* a title\nV-representation\nlinearity 1 2\nbegin\n 2 3 real\n 0 1 0\n 0 -0.3 1e-1\nend\nhull\nincidence\n"
    cone = read_cone(write("c.ext", text))
    assert (cone.facets, cone.lineality) == (((1, 3),), ((3, -1),))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("c.ine", "begin\n1 3 integer\n1 -1 0\nend", "line 3: this polyhedron is not a cone"),
        ("c.ext", "begin\n1 3 integer\n1 2 0\nend", "is a vertex"),
        ("c.ine", "begin\n2 3 integer\n0 1 0\nend", "2 rows of 3 numbers"),
        ("c.ine", "begin\n1 3 integer\n0 1 0\n", "cut short"),
        ("c.ine", "linearity 1 4\nbegin\n1 3 integer\n0 1 0\nend", "row 4"),
        ("c.ine", "begin\n1 3 integer\n0 1 x\nend", "line 3: 'x'"),
        ("c.ine", "begin\n0 999999999 integer\nend", "limit"),
        ("c.ine", "1,2\n", "no line 'begin'"),
    ],
)
def test_bad_cdd_files_are_named(write, name, content, message):
    with pytest.raises(InputError, match=message):
        read_cone(write(name, content))
