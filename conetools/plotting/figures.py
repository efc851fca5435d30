"""Our own drawings of the paper's Figures 1 to 3, from the computed networks and cones."""

from typing import TYPE_CHECKING

from conetools.cones.ordinal import OrdinalCone
from conetools.plotting.canvas import category_colours, new_figure
from conetools.plotting.cones import draw_planar, title
from conetools.routing.examples import EXAMPLES, example_network
from conetools.routing.solve import efficient_routes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FIGURE_3 = (("0", "0"), ("1", "0"), ("0", "1/4"), ("2", "0"), ("2", "1/4"), ("2", "1/2"))


def figure_1() -> "Figure":
    """The two networks in which standard ordinal dominance keeps an unwanted route."""
    figure = new_figure(10, 2.9)
    for axes, name in zip(figure.subplots(1, 2), EXAMPLES):
        for route in efficient_routes(example_network(name), "s", "t", OrdinalCone.standard(2)):
            red, edges = route.outcome[1] > 0, len(route.arcs)
            points = [(i / edges, (-0.12 if red else 0.3) * 4 * i * (edges - i) / edges**2) for i in range(edges + 1)]
            arrow = {
                "arrowstyle": "-|>",
                "color": category_colours(2)[red],
                "linestyle": "-" if red else ":",
                "linewidth": 1.6,
            }
            for i in range(edges):
                axes.annotate("", points[i + 1], points[i], arrowprops=arrow | {"shrinkA": 8, "shrinkB": 8})
            axes.plot(*zip(*points), "o", markersize=14, markerfacecolor="white", markeredgecolor="#333333")
        for x, node in enumerate("st"):
            axes.text(x, 0, node, ha="center", va="center")
        axes.set(xlim=(-0.08, 1.08), ylim=(-0.2, 0.38), title="{} green edges against {} red".format(*EXAMPLES[name]))
        axes.axis("off")
    return figure


def figure_2() -> "Figure":
    """The standard ordinal cone and its dual."""
    figure = new_figure(8, 3.7)
    for axes, part, name in zip(figure.subplots(1, 2), ("cone", "dual"), ("standard ordinal cone", "its dual")):
        draw_planar(axes, OrdinalCone.standard(2), parts=part)
        axes.set_title(name)
    return figure


def figure_3() -> "Figure":
    """Six weighted ordinal cones with their duals."""
    figure = new_figure(10, 6.2)
    for axes, weights in zip(figure.subplots(2, 3).flat, _FIGURE_3):
        cone = OrdinalCone(*weights, 2)
        draw_planar(axes, cone)
        axes.set_title(title(cone), fontsize=11)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2, frameon=False)
    return figure


PAPER_FIGURES = {"figure1": figure_1, "figure2": figure_2, "figure3": figure_3}
