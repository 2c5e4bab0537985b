"""Whether the seats given to leftovers are really free."""

import numpy as np

from solver._compiled.kernel import Ints
from solver.model.market import Market


def leftovers_fit(market: Market, match: Ints, extra: Ints) -> bool:
    """Whether `extra` seats only those whom `match` leaves out, where `market` runs a job with room."""
    seated, tree = extra >= 0, market.tree
    loads = tree.loads(np.where(seated, extra, match))
    return bool(
        (match[seated] < 0).all()
        and not market.closed_by(match)[extra[seated]].any()
        and (loads <= tree.most).all()
    )
