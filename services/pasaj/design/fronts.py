"""What lies in front of a signal (WD 3.11, RL), and what a block signal protects."""

from collections.abc import Iterator
from typing import NamedTuple

from pasaj.design.path import Path
from pasaj.line.layout import Edge, Layout, Node, plain_track
from pasaj.line.model import Direction, Signal, opposite


class Block(NamedTuple):
    """A block signal, and the sections from it to the next signal or the line's end."""

    signal: Signal
    stretch: str
    sections: tuple[str, ...]
    next_signal: str | None


class Front(NamedTuple):
    """The first approach section of a signal, as far as it does not depend on a route."""

    path: Path
    block_signal: Signal | None  # where it begins at one


def block(layout: Layout, signal: Signal) -> Block:
    node = layout.signal_nodes[signal.id]
    path = Path(signal.facing, plain_track(node, signal.facing))
    stretch = (path.edges or node.out[opposite(signal.facing)])[0].stretch
    ahead = path.end.main_signal(signal.facing) if path.edges else None
    return Block(signal, stretch.id if stretch else "", path.sections, ahead.id if ahead else None)


def _backwards(node: Node, way: Direction) -> Iterator[Edge]:
    """Against the direction of travel, along one track, as far as a signal that faces this way."""
    back, track = opposite(way), None
    while node.out[back] and (track is None or track is node.out[back][0].track):
        yield (edge := node.out[back][0])
        node, track = edge.end(back), edge.track
        if node.main_signal(way):
            return


def front(layout: Layout, signal: Signal) -> Front:
    way = signal.facing
    edges = list(_backwards(layout.signal_nodes[signal.id], way))
    if edges and edges[0].stretch is not None:
        path = Path(way, reversed([edge for edge in edges if edge.stretch is edges[0].stretch]))
        return Front(path, path.start.main_signal(way))
    # RL, special cases: every section of a station track counts, back to the signal at its other end.
    opposing = [(n, other) for n, edge in enumerate(edges, 1) if (other := edge.start(way).signals.get(opposite(way)))]
    ends = [n for n, other in opposing if other.main]
    ends += [len(edges)] if edges and all(edges[0].track is not track for track in layout.line.tracks) else []
    ends += [n for n, _ in opposing if signal.main]
    one_section = sum(edge.section is edges[0].section for edge in edges)
    whole = ends[0] if ends and signal.kind != "entry" else one_section
    return Front(Path(way, reversed(edges[:whole])), None)
