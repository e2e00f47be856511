"""Writes OpenStreetMap PBF, fast enough for millions of ways where they repeat."""

import struct
import zlib
from itertools import pairwise

Point = tuple[int, int]  # longitude and latitude, in ten-millionths of a degree
Tags = dict[str, str]


def varint(value: int) -> bytes:
    out = bytearray()
    while value > 127:
        out.append(value & 127 | 128)
        value >>= 7
    return bytes([*out, value])


def signed(values) -> bytes:
    return b"".join(varint(v << 1 ^ v >> 63) for v in values)


def steps(values: list[int]) -> bytes:
    return signed(b - a for a, b in pairwise(values))


def field(number: int, data: bytes) -> bytes:
    return varint(number << 3 | 2) + varint(len(data)) + data


class Block:
    """Up to 8,000 nodes or ways, encoded once. Ids and places are differences, so a copy changes only the first of each."""

    def __init__(self, first: int, points: list[Point], ways: list[tuple[list[int], Tags]], node_tags: Tags | None = None) -> None:
        strings = {"": 0}

        def numbers(texts) -> bytes:
            return b"".join(varint(strings.setdefault(text, len(strings))) for text in texts)

        self.first, self.points = first, points
        self.ids = steps(list(range(len(points))))
        self.lons, self.lats = steps([p[0] for p in points]), steps([p[1] for p in points])
        self.tags = field(10, (numbers(text for tag in node_tags.items() for text in tag) + b"\0") * len(points)) if node_tags else b""
        self.ways = [(field(2, numbers(tags)) + field(3, numbers(tags.values())), nodes[0], steps(nodes)) for nodes, tags in ways]
        self.strings = field(1, b"".join(field(1, text.encode()) for text in strings))

    def copy(self, base: int, shift: Point) -> bytes:
        if self.ways:
            ways = (b"\x08" + varint(base + self.first + i) + tags + field(8, varint(2 * (base + start)) + rest)
                    for i, (tags, start, rest) in enumerate(self.ways))
            return self.strings + field(2, b"".join(field(3, way) for way in ways))
        lon, lat = (self.points[0][axis] + shift[axis] for axis in (0, 1))
        dense = field(1, signed([base + self.first]) + self.ids) + field(8, signed([lat]) + self.lats) + field(9, signed([lon]) + self.lons)
        return self.strings + field(2, field(2, dense + self.tags))


def blocks(points: list[Point], ways: list[tuple[list[int], Tags]]) -> list[Block]:
    return [Block(i, points[i:i + 8000], ways[i:i + 8000]) for i in range(0, max(len(points), len(ways)), 8000)]


def framed(kind: str, data: bytes) -> bytes:
    blob = b"\x10" + varint(len(data)) + field(3, zlib.compress(data, 1))
    header = field(1, kind.encode()) + b"\x18" + varint(len(blob))
    return struct.pack(">I", len(header)) + header + blob
