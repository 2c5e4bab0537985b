"""Maximum flow by push–relabel, first in first out, with global relabelling (Goldberg and Tarjan).

A node's *label* never exceeds its distance to a demand along arcs with room, and flow is only pushed to a
lower label. So flow moves towards the demands, and a label as high as the number of nodes proves that a
node can reach none.
"""

import numpy as np

from solver._compiled.kernel import AHEAD, Ints, Kernel, prefetch

TARGET, ROOM, TWIN, EXTRA = range(4)
"""The columns of a residual table: where a row leads, how much more it can take, and its opposite row."""


def residual_table(
    nodes: int, tail: Ints, head: Ints, capacity: Ints, flow: Ints, cost: Ints | None = None
) -> tuple[Ints, Ints, Ints]:
    """Lay out each arc and its reverse as rows, grouped by the node that they leave. Cost: O(nodes + arcs).

    A row's four columns lie side by side, so that following an arc touches the memory once.

    Args:
        nodes: The number of nodes.
        tail: Where each arc starts.
        head: Where each arc ends.
        capacity: The most that each arc carries.
        flow: What each arc carries now.
        cost: Each arc's cost, which becomes the EXTRA of its row, and is negated in the reverse row.
            Without costs, EXTRA is the arc's capacity in both.

    Returns:
        Where each node's rows begin, the rows, and each arc's reverse row, whose ROOM is the arc's flow.
    """
    first, reverse = np.zeros(nodes + 2, np.int32), np.empty(len(tail), np.int32)
    rows = np.empty((2 * len(tail), 4), np.int32)
    extra, sign = (capacity, 1) if cost is None else (cost.astype(np.int32), -1)
    _fill_table(tail, head, capacity, flow, extra, sign, first, rows, reverse)
    return first[:-1], rows, reverse


@Kernel
def _fill_table(
    tail: Ints,
    head: Ints,
    capacity: Ints,
    flow: Ints,
    extra: Ints,
    sign: int,
    first: Ints,
    rows: Ints,
    reverse: Ints,
) -> None:
    # This is a counting sort. The counts stand two places up, so that the running totals stand one place
    # up and can serve as cursors: each ends where the next node's rows begin, which leaves `first` right.
    for arc in range(len(tail)):
        first[tail[arc] + 2] += 1
        first[head[arc] + 2] += 1
    for node in range(2, len(first)):
        first[node] += first[node - 1]
    cursor = first[1:]
    for arc in range(len(tail)):
        if arc + 2 * AHEAD < len(tail):
            prefetch(cursor, head[arc + 2 * AHEAD])
            prefetch(cursor, tail[arc + 2 * AHEAD])
            prefetch(rows, cursor[head[arc + AHEAD]])
            prefetch(rows, cursor[tail[arc + AHEAD]])
        forward = cursor[tail[arc]]
        cursor[tail[arc]] += 1
        reverse[arc] = backward = cursor[head[arc]]
        cursor[head[arc]] += 1
        rows[forward, TARGET], rows[backward, TARGET] = head[arc], tail[arc]
        rows[forward, ROOM], rows[backward, ROOM] = capacity[arc] - flow[arc], flow[arc]
        rows[forward, TWIN], rows[backward, TWIN] = backward, forward
        rows[forward, EXTRA], rows[backward, EXTRA] = extra[arc], sign * extra[arc]


@Kernel.in_place
def prefetch_scan(first: Ints, rows: Ints, upcoming: Ints, at: int, by_node: Ints, also: Ints) -> None:
    """Ask for the memory that a search will need for the nodes in `upcoming` after position `at`.

    Finding a node in `first`, then its `rows`, then its neighbours in `by_node` and `also`, are three waits,
    each for the one before. So each is asked for a stage earlier than the next. The caller makes sure that
    `upcoming` is filled 3 × `AHEAD` further on.
    """
    prefetch(first, upcoming[at + 3 * AHEAD])
    prefetch(rows, first[upcoming[at + 2 * AHEAD]])
    soon = upcoming[at + AHEAD]
    for row in range(first[soon], min(first[soon + 1], first[soon] + AHEAD)):
        prefetch(by_node, rows[row, TARGET])
        prefetch(also, rows[row, TARGET])


def maximum_preflow(tail: Ints, head: Ints, capacity: Ints, excess: Ints) -> Ints:
    """Meet as much demand as can be met. Cost: O(nodes³) at worst, and a few passes in practice.

    Args:
        tail: Where each arc starts.
        head: Where each arc ends.
        capacity: The most that each arc carries.
        excess: Each node's supply, negative for a demand. It is updated in place. Supply that reaches no
            demand stays wherever it got to, and is not sent back.

    Returns:
        The flow on each arc.
    """
    first, rows, reverse = residual_table(len(excess), tail, head, capacity, np.zeros(len(tail), np.int32))
    _push_relabel(first, rows, excess, np.flatnonzero(excess < 0))
    return rows[reverse, ROOM]


@Kernel
def _push_relabel(first: Ints, rows: Ints, excess: Ints, demands: Ints) -> None:
    nodes = len(excess)
    label = np.full(nodes, nodes, np.int32)
    cursor = first[:-1].copy()
    order, queue = np.empty(nodes, np.int32), np.empty(nodes, np.int32)
    labelled, waiting = 0, 1
    while waiting:
        # A node that once reached no demand never will, so only those labelled last time need clearing.
        for node in order[:labelled]:
            label[node] = nodes
        demands = demands[excess[demands] < 0]
        labelled, work = _label_by_distance(first, rows, demands, label, cursor, order)
        # The farthest go first, so that their flow joins that of the nearer nodes on its way.
        waiting = 0
        for k in range(labelled - 1, -1, -1):
            if excess[order[k]] > 0:
                queue[waiting] = order[k]
                waiting += 1
        waiting = _push_downhill(first, rows, excess, label, cursor, queue, waiting, work // 2)


@Kernel.in_place
def _label_by_distance(
    first: Ints, rows: Ints, demands: Ints, label: Ints, cursor: Ints, order: Ints
) -> tuple[int, int]:
    """Search backwards from the demands, and fill `order` with the nodes found, nearest first.

    Returns how many nodes were labelled, and how many rows were read.
    """
    unlabelled = len(label)
    labelled, scanned, work = len(demands), 0, 0
    for k in range(labelled):
        order[k], label[demands[k]] = demands[k], 0
    while scanned < labelled:
        if scanned + 3 * AHEAD < labelled:
            prefetch_scan(first, rows, order, scanned, label, label)
            prefetch(cursor, order[scanned + 3 * AHEAD])
        node = order[scanned]
        scanned += 1
        cursor[node] = first[node]
        work += first[node + 1] - first[node]
        for row in range(first[node], first[node + 1]):
            other = rows[row, TARGET]
            # The rooms of a row and its twin add up to the capacity, so this tells that the twin, which
            # leads here from `other`, has room, without a jump to it.
            if rows[row, ROOM] < rows[row, EXTRA] and label[other] == unlabelled:
                order[labelled], label[other] = other, label[node] + 1
                labelled += 1
    return labelled, work


@Kernel.in_place
def _push_downhill(
    first: Ints, rows: Ints, excess: Ints, label: Ints, cursor: Ints, queue: Ints, waiting: int, work: int
) -> int:
    """Empty the `waiting` nodes of the ring `queue` in turn, and return how many are left waiting.

    Labels that rise one node at a time fall behind the true distances. So this stops once relabelling has
    read `work` rows, when labelling all the nodes afresh is the better buy.
    """
    nodes, front = len(excess), 0
    while waiting and work >= 0:
        if waiting > 3 * AHEAD and front + 3 * AHEAD < nodes:
            _prefetch_pushes(first, rows, excess, label, cursor, queue, front)
        node = queue[front]
        front, waiting = (front + 1 if front + 1 < nodes else 0), waiting - 1
        while excess[node] > 0 and label[node] < nodes:
            # No row before the cursor leads downhill with room, and none will until the node is relabelled.
            row = cursor[node]
            if row == first[node + 1]:
                _relabel(first, rows, label, cursor, node)
                work -= first[node + 1] - first[node]
                continue
            other = rows[row, TARGET]
            if rows[row, ROOM] == 0 or label[other] >= label[node]:
                cursor[node] += 1
                continue
            amount = min(excess[node], rows[row, ROOM])
            rows[row, ROOM] -= amount
            rows[rows[row, TWIN], ROOM] += amount
            excess[node] -= amount
            # A node joins the queue only as its excess turns positive, so the ring never holds it twice.
            if excess[other] <= 0 < excess[other] + amount:
                back = front + waiting
                queue[back if back < nodes else back - nodes] = other
                waiting += 1
            excess[other] += amount
    return waiting


@Kernel.in_place
def _relabel(first: Ints, rows: Ints, label: Ints, cursor: Ints, node: int) -> None:
    """Lift `node` just above its lowest neighbour with room, and point its cursor there."""
    lowest = len(label) - 1
    for row in range(first[node], first[node + 1]):
        if rows[row, ROOM] > 0 and label[rows[row, TARGET]] < lowest:
            lowest, cursor[node] = label[rows[row, TARGET]], row
    label[node] = lowest + 1


@Kernel.in_place
def _prefetch_pushes(
    first: Ints, rows: Ints, excess: Ints, label: Ints, cursor: Ints, queue: Ints, front: int
) -> None:
    """Ask, in three stages, for a waiting node, for the row at its cursor, and for that row's target."""
    soon = queue[front + 3 * AHEAD]
    prefetch(first, soon)
    prefetch(cursor, soon)
    prefetch(excess, soon)
    prefetch(label, soon)
    prefetch(rows, cursor[queue[front + 2 * AHEAD]])
    row = min(cursor[queue[front + AHEAD]], len(rows) - 1)
    prefetch(rows, rows[row, TWIN])
    prefetch(label, rows[row, TARGET])
    prefetch(excess, rows[row, TARGET])
