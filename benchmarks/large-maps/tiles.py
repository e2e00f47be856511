"""Makes a map of a country's size by laying a town's roads side by side, and trips across it."""

import math
import random
from datetime import datetime, timedelta

from pbf import Block, Point, blocks, field, framed
from towns import Town


def write_map(town: Town, side: int, path: str) -> list[Point]:
    """Neighbours are joined by two trunk roads, each with a rest area. Returns how far each copy is shifted."""
    size = [max(p[axis] for p in town.points) - min(p[axis] for p in town.points) + 10_000 for axis in (0, 1)]
    shifts = [((x - side // 2) * size[0], (y - side // 2) * size[1]) for y in range(side) for x in range(side)]
    stride, gateways = len(town.points), town.gateways()

    def outermost(axis: int, sign: int) -> list[int]:
        order = sorted(gateways, key=lambda n: -sign * town.points[n][axis])
        pair = [order[0], next(n for n in order if abs(town.points[n][1 - axis] - town.points[order[0]][1 - axis]) > 400_000)]
        return sorted(pair, key=lambda n: town.points[n][1 - axis])

    links, rest_areas, link_base = [], [], 1 + stride * len(shifts)
    for axis, step in ((0, 1), (1, side)):
        for a, b in zip(outermost(axis, 1), outermost(axis, -1)):
            for tile in (t for t in range(len(shifts)) if t // step % side < side - 1):
                nodes = [1 + tile * stride + a, link_base + len(rest_areas), 1 + (tile + step) * stride + b]
                links.append(([n - link_base for n in nodes], {"highway": "trunk", "maxspeed": "100"}))
                ends = zip(town.points[a], shifts[tile], town.points[b], shifts[tile + step])
                rest_areas.append(tuple(sum(parts) // 2 for parts in ends))

    with open(path, "wb") as file:
        file.write(framed("OSMHeader", field(4, b"OsmSchema-V0.6") + field(4, b"DenseNodes")))
        node_blocks = blocks(town.points, []), Block(0, rest_areas, [], {"highway": "rest_area"})
        way_blocks = blocks([], town.ways), Block(0, [], links)
        for own, joining in (node_blocks, way_blocks):
            for tile, shift in enumerate(shifts):
                file.writelines(framed("OSMData", block.copy(1 + tile * stride, shift)) for block in own)
            file.write(framed("OSMData", joining.copy(link_base, (0, 0))))
    return shifts


def write_trips(town: Town, shifts: list[Point], count: int, path: str, rng: random.Random) -> None:
    """Trips between points on residential streets of 40 places, as between depots."""
    streets = [town.points[nodes[0]] for nodes, tags in town.ways
               if tags["highway"] == "residential" and not {"access", "motor_vehicle"} & set(tags)]
    places = [rng.choice(shifts) for _ in range(40)]
    with open(path, "w", encoding="utf-8") as file:
        file.write("trip_id,origin_lon,origin_lat,destination_lon,destination_lat,earliest_departure\n")
        for trip in range(count):
            # Of three destinations the nearest is taken, since short hauls are the more common.
            origin = rng.choice(places)
            destination = min(rng.choices([p for p in places if p != origin], k=3), key=lambda p: math.dist(p, origin))
            places_of_ends = zip(rng.choices(streets, k=2), (origin, destination))
            ends = [(street[axis] + place[axis]) / 1e7 for street, place in places_of_ends for axis in (0, 1)]
            leaves = datetime(2030, 1, 7, 5) + timedelta(minutes=rng.randrange(360))
            file.write(f"t{trip},{','.join(f'{degrees:.6f}' for degrees in ends)},{leaves.isoformat()}Z\n")
