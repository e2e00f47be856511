"""The roads of one town: read from OpenStreetMap, or generated."""

import random
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from pbf import Point, Tags

FAST = {"motorway", "trunk"}
THROUGH = FAST | {"motorway_link", "trunk_link", "primary", "primary_link", "secondary"}


@dataclass
class Town:
    points: list[Point] = field(default_factory=list)
    ways: list[tuple[list[int], Tags]] = field(default_factory=list)

    def add_point(self, lon: float, lat: float) -> int:
        self.points.append((round(lon), round(lat)))
        return len(self.points) - 1

    def gateways(self) -> list[int]:
        """The nodes of fast roads that can be driven both to and from the town's middle."""
        ahead, behind = defaultdict(list), defaultdict(list)
        for nodes, tags in (way for way in self.ways if way[1]["highway"] in THROUGH):
            one_way = tags.get("oneway", "yes" if tags["highway"] == "motorway" or "junction" in tags else "no") != "no"
            for a, b in [*pairwise(nodes), *([] if one_way else pairwise(nodes[::-1]))]:
                ahead[a].append(b)
                behind[b].append(a)
        fast = sorted({n for nodes, tags in self.ways if tags["highway"] in FAST for n in nodes})
        return max((sorted(reached(n, ahead) & reached(n, behind) & set(fast)) for n in fast[::len(fast) // 8]), key=len)


def reached(start: int, neighbours: dict[int, list[int]]) -> set[int]:
    seen, pending = {start}, [start]
    while pending:
        new = set(neighbours[pending.pop()]) - seen
        seen |= new
        pending += new
    return seen


def read_town(path: str) -> Town:
    import osmium  # Debian's python3-pyosmium. A generated town does without it.

    town, index = Town(), {}

    class Reader(osmium.SimpleHandler):
        def node(self, node) -> None:
            index[node.id] = town.add_point(node.location.x, node.location.y)

        def way(self, way) -> None:
            if "highway" in way.tags and all(n.ref in index for n in way.nodes):
                town.ways.append(([index[n.ref] for n in way.nodes], dict(way.tags)))

    Reader().apply_file(path)
    return town


def generate_town(rng: random.Random) -> Town:
    """A crooked grid, 45 km across and of about 100,000 edges, with main roads, gaps, one-way streets, dead ends and private yards."""
    size, east, north = 161, 39_000, 25_000
    town = Town()
    for y in range(size):
        for x in range(size):
            town.add_point(85_000_000 + east * (x + rng.uniform(-0.3, 0.3)), 494_000_000 + north * (y + rng.uniform(-0.3, 0.3)))

    def add_way(a: int, b: int, tags: Tags) -> None:
        (ax, ay), (bx, by) = town.points[a], town.points[b]
        bends = [town.add_point(ax + (bx - ax) * i / 4 + rng.uniform(-900, 900), ay + (by - ay) * i / 4) for i in (1, 2, 3)]
        town.ways.append(([a, *bends, b], tags))

    def add_street(a: int, b: int, line: int) -> None:
        main = next((name for every, name in ((80, "trunk"), (20, "primary"), (10, "tertiary")) if (line + 40) % every == 0), None)
        if main:
            add_way(a, b, {"highway": main})
        elif rng.random() < 0.55:
            add_way(*rng.sample((a, b), 2), {"highway": "residential"} | ({"oneway": "yes"} if rng.random() < 0.1 else {}))

    for node in range(size * size):
        y, x = divmod(node, size)
        if x > 0:
            add_street(node, node - 1, y)
        if y > 0:
            add_street(node, node - size, x)
        if rng.random() < 0.75:
            end = town.add_point(town.points[node][0] + east * rng.uniform(-0.3, 0.3), town.points[node][1] + north * 0.3)
            add_way(node, end, {"highway": "service"} | ({"access": "private"} if rng.random() < 0.2 else {}))
    return town
