"""Maximum flow by push–relabel, first in first out, with global relabelling (Goldberg and Tarjan)."""

import numpy as np

from solver._compiled.kernel import AHEAD, Ints, Kernel, prefetch

TARGET, ROOM, TWIN, EXTRA = range(4)


def residual_table(
    nodes: int, tail: Ints, head: Ints, capacity: Ints, flow: Ints, cost: Ints | None = None
) -> tuple[Ints, Ints, Ints]:
    """Each arc and its reverse as a row (TARGET, ROOM, TWIN, EXTRA), grouped by the node that it leaves.

    Returns where each node's rows begin, the rows, and each arc's reverse row, whose ROOM is its flow.
    EXTRA is the row's cost or, without costs, the arc's capacity.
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
    for arc in range(len(tail)):
        first[tail[arc] + 2] += 1
        first[head[arc] + 2] += 1
    for node in range(2, len(first)):
        first[node] += first[node - 1]
    # Each node's cursor starts at its first row, and ends where the next node's rows begin.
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


def maximum_preflow(tail: Ints, head: Ints, capacity: Ints, excess: Ints) -> Ints:
    """A flow that meets as much demand as can be. It updates `excess`, and may strand some on the way."""
    first, rows, reverse = residual_table(len(excess), tail, head, capacity, np.zeros(len(tail), np.int32))
    _push_relabel(first, rows, excess)
    return rows[reverse, ROOM]


@Kernel
def _push_relabel(first: Ints, rows: Ints, excess: Ints) -> None:
    nodes = len(excess)
    label = np.full(nodes, nodes, np.int32)
    cursor = first[:-1].copy()
    order = np.empty(nodes, np.int32)
    queue = np.empty(nodes, np.int32)
    demands = np.flatnonzero(excess < 0)
    labelled = 0
    while True:
        # Label each node with its distance to a demand. One that has none keeps the label `nodes` for good.
        for node in order[:labelled]:
            label[node] = nodes
        demands = demands[excess[demands] < 0]
        labelled, scanned, allowance = len(demands), 0, 0
        for k in range(labelled):
            order[k], label[demands[k]] = demands[k], 0
        while scanned < labelled:
            if scanned + 3 * AHEAD < labelled:
                prefetch(first, order[scanned + 3 * AHEAD])
                prefetch(cursor, order[scanned + 3 * AHEAD])
                prefetch(rows, first[order[scanned + 2 * AHEAD]])
                soon = order[scanned + AHEAD]
                for row in range(first[soon], min(first[soon + 1], first[soon] + AHEAD)):
                    prefetch(label, rows[row, TARGET])
            node = order[scanned]
            scanned += 1
            cursor[node] = first[node]
            allowance += first[node + 1] - first[node]
            for row in range(first[node], first[node + 1]):
                other = rows[row, TARGET]
                if rows[row, ROOM] < rows[row, EXTRA] and label[other] == nodes:
                    order[labelled], label[other] = other, label[node] + 1
                    labelled += 1
        front, waiting = 0, 0
        for k in range(labelled - 1, -1, -1):
            if excess[order[k]] > 0:
                queue[waiting] = order[k]
                waiting += 1

        # Push downhill until relabelling has cost about half as much as labelling afresh.
        while waiting and allowance >= 0:
            if waiting > 3 * AHEAD and front + 3 * AHEAD < nodes:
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
            node = queue[front]
            front, waiting = (front + 1 if front + 1 < nodes else 0), waiting - 1
            while excess[node] > 0 and label[node] < nodes:
                row = cursor[node]
                if row == first[node + 1]:
                    lowest = nodes - 1
                    for row in range(first[node], first[node + 1]):
                        if rows[row, ROOM] > 0 and label[rows[row, TARGET]] < lowest:
                            lowest, cursor[node] = label[rows[row, TARGET]], row
                    label[node] = lowest + 1
                    allowance -= 2 * (first[node + 1] - first[node])
                    continue
                other = rows[row, TARGET]
                if rows[row, ROOM] == 0 or label[other] >= label[node]:
                    cursor[node] += 1
                    continue
                amount = min(excess[node], rows[row, ROOM])
                rows[row, ROOM] -= amount
                rows[rows[row, TWIN], ROOM] += amount
                excess[node] -= amount
                if excess[other] <= 0 < excess[other] + amount:
                    back = front + waiting
                    queue[back if back < nodes else back - nodes] = other
                    waiting += 1
                excess[other] += amount
        if not waiting:
            return
