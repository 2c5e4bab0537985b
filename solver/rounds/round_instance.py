"""One round as an ordinary instance: those who take part, what they may still get, the seats left."""

from collections.abc import Callable, Mapping, Sequence

from solver.model.instance import Instance
from solver.model.instance_data import TWO_SIDED, Ranking
from solver.model.json_document import GroupDocument, InstanceDocument, JobDocument
from solver.rounds.bookings import Bookings


def round_instance(
    bookings: Bookings, number: int, weights: Callable[[Sequence[str]], Mapping[str, int]]
) -> Instance:
    """The instance of the round of this `number`, given the `bookings` and the `weights` of its voters."""
    request = bookings.request
    document = request.instance(number).to_dict()
    elsewhere = [
        bookings.market.decode(match)
        for k, match in enumerate(bookings.matches)
        if k != number and not request.same_twice
    ]
    here = bookings.market.decode(bookings.matches[number])
    keep_people(document, lambda person: request.takes_part(person, number))
    lists, document["assigned"] = document["agents"], request.assigned[number]
    for person, ranking in lists.items():
        if held := {matching[person] for matching in elsewhere if person in matching} - {here.get(person)}:
            lists[person] = _without(ranking, held.__contains__)
    # Where places rank people, each seat's vote stands against one person's, so people have no weights.
    if document["model"] != TWO_SIDED:
        voters = [person for person in lists if lists[person] and person not in document["assigned"]]
        document["weights"] = dict(weights(voters))
    if not request.slots:
        _share_seats(document, bookings, number)
    return Instance.from_dict(document)


def keep_people(document: InstanceDocument, stays: Callable[[str], bool]) -> None:
    """Take everyone out of `document` but those for whom `stays` is true."""
    lists = document["agents"] = {p: ranking for p, ranking in document["agents"].items() if stays(p)}
    document["weights"] = {p: weight for p, weight in document.get("weights", {}).items() if p in lists}
    document["assigned"] = {p: place for p, place in document.get("assigned", {}).items() if p in lists}
    for ranker in _nodes(document).values():
        if "ranking" in ranker:
            ranker["ranking"] = _without(ranker["ranking"], lambda person: person not in lists)


def _without(ranking: Ranking, unwanted: Callable[[str], bool]) -> Ranking:
    ties = [[name for name in ([e] if isinstance(e, str) else e) if not unwanted(name)] for e in ranking]
    return [tie for tie in ties if tie]


def _nodes(document: InstanceDocument) -> dict[tuple[str, str], JobDocument | GroupDocument]:
    return {
        **{("jobs", name): job for name, job in document["jobs"].items()},
        **{("groups", name): group for name, group in document.get("groups", {}).items()},
    }


def _share_seats(document: InstanceDocument, bookings: Bookings, number: int) -> None:
    """Leave the seats that no other round has booked. What a minimum still lacks binds the last round."""
    [stage] = bookings.left(number, bookings.with_round(number, bookings.market.encode({})))
    nodes, last = _nodes(document), number == len(bookings.matches) - 1
    for node, (least, most) in enumerate(zip(stage.least.tolist(), stage.most.tolist(), strict=True)):
        entry = nodes[bookings.node_name(node)]
        entry["capacity"] = most
        if "minimum" in entry:
            entry["minimum"] = least * last
    for job in document["jobs"].values():
        job.pop("may_close", None)
