"""What a way's tags mean for a bicycle: where it may ride, and what serves it in each direction.

A direction is 1 along the order of the way's nodes and -1 against it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from conetools.streets.rules import Rules, Tags, read_rules

_ALLOWED = {"yes", "designated", "official", "permissive", "destination", "optional_sidepath", "discouraged", "unknown"}
_ONE_WAY = {"yes": 1, "true": 1, "1": 1, "-1": -1, "reverse": -1, "no": 0, "false": 0, "0": 0}
_SUFFIX = {1: "forward", -1: "backward"}
_NO_CYCLEWAY = {"no", "none", "separate"}

CYCLEWAY_KEYS = tuple(f"cycleway{side}{end}" for side in ("", ":both", ":left", ":right") for end in ("", ":oneway"))
ACCESS_KEYS = tuple(f"{key}{end}" for key in ("bicycle", "vehicle", "access") for end in ("", ":forward", ":backward"))
WAY_KEYS = ("highway", "name", "junction", "motorroad", "oneway", "oneway:bicycle", *CYCLEWAY_KEYS, *ACCESS_KEYS)
NODE_KEYS = ("barrier", "locked", "bicycle", "vehicle", "access")


@dataclass(frozen=True)
class Cyclist:
    """The rules, and the side of the road that traffic keeps to."""

    rules: Rules = field(default_factory=read_rules)
    left_hand: bool = False

    def categories(self, tags: Tags) -> dict[int, int]:
        """The category, from 0, of each direction in which the way may be ridden.

        >>> Cyclist().categories({"highway": "primary", "cycleway:right": "lane"})
        {1: 1, -1: 3}
        """
        found = {}
        for direction in _directions(tags):
            if self._may_enter(tags, direction):
                kinds = {kind for kind, served in self._cycleways(tags) if direction in served}
                if (category := self.rules.category(tags, kinds)) is not None:
                    found[direction] = category
        return found

    def _may_enter(self, tags: Tags, direction: int) -> bool:
        """The most specific access tag decides. `access=yes` does not open a footway."""
        highway = tags.get("highway")
        if highway not in self.rules.open and highway not in self.rules.by_permission:
            return False
        for key in ("bicycle", "vehicle", "access"):
            if value := tags.get(f"{key}:{_SUFFIX[direction]}") or tags.get(key):
                if key == "bicycle" or not _allows(value):
                    return _allows(value)
                break
        return highway in self.rules.open and tags.get("motorroad") != "yes"

    def _cycleways(self, tags: Tags) -> Iterator[tuple[str, set[int]]]:
        """The kind of cycleway on each side, with the directions that it serves."""
        traffic = _traffic(tags)
        for side, beside in (("right", 1), ("left", -1)):
            beside = -beside if self.left_hand else beside
            key = next((key for key in (f"cycleway:{side}", "cycleway:both", "cycleway") if key in tags), None)
            if key is None or tags[key] in _NO_CYCLEWAY:
                continue
            stated = _ONE_WAY.get(tags.get(f"cycleway:{side}:oneway") or tags.get(f"{key}:oneway", ""))
            if tags[key].startswith("opposite"):
                served = {-(traffic or 1)}
            elif stated == 0:
                served = {1, -1}
            elif stated == -1 or (stated == 1 and traffic):
                served = {stated}
            elif not traffic or (key != "cycleway" and tags.get("oneway:bicycle") == "no"):
                served = {beside}
            else:
                served = {traffic}
            yield tags[key].removeprefix("opposite_"), served


def blocks(tags: Tags) -> bool:
    """True for a node with a barrier that is locked or closed to bicycles. One may push a bicycle through."""
    if "barrier" not in tags:
        return False
    access = tags.get("bicycle") or tags.get("vehicle") or tags.get("access") or "yes"
    locked = tags.get("locked") == "yes" and "bicycle" not in tags
    return locked or not (_allows(access) or access == "dismount")


def _allows(value: str) -> bool:
    return any(part.strip() in _ALLOWED for part in value.split(";"))


def _traffic(tags: Tags) -> int:
    """The direction of a one-way street, or 0."""
    implied = tags.get("junction") in ("roundabout", "circular") or tags.get("highway") == "motorway"
    return _ONE_WAY.get(tags.get("oneway", ""), int(implied))


def _directions(tags: Tags) -> tuple[int, ...]:
    only = _ONE_WAY.get(tags.get("oneway:bicycle", ""))
    if only is None:
        if tags.get("oneway") == "reversible":  # its direction depends on the hour
            return ()
        only = _traffic(tags)
        if only and _has_contraflow(tags, -only):
            only = 0
    return (only,) if only else (1, -1)


def _has_contraflow(tags: Tags, against: int) -> bool:
    for key in CYCLEWAY_KEYS[::2]:
        kind, direction = tags.get(key, "no"), _ONE_WAY.get(tags.get(f"{key}:oneway", ""))
        if kind.startswith("opposite") or (kind not in _NO_CYCLEWAY and direction in (0, against)):
            return True
    return _allows(tags.get(f"bicycle:{_SUFFIX[against]}", "no"))
