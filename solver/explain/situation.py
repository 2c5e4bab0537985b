"""The plain facts behind "why not": what a person has, who has the place, and what rules the pair out."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver._compiled.kernel import Ints
from solver.explain.common import row_of
from solver.model.market import Market, pick
from solver.wording import joined


@dataclass(frozen=True)
class Situation:
    """An `agent` asks about a `job`, given the `match` in the `markets`, which have these `names`."""

    markets: Sequence[Market]
    names: Sequence[str]
    match: Ints
    agent: int
    job: int

    @property
    def who(self) -> str:
        """The agent's name."""
        return self.markets[0].agents[self.agent]

    @property
    def what(self) -> str:
        """The job's name."""
        return self.markets[0].jobs[self.job]

    @property
    def holders(self) -> list[str]:
        """Those who have the job."""
        return self.markets[0].agents.take(np.flatnonzero(self.match == self.job))

    def text(self, leftover: str | None = None) -> str:
        """What the agent has, be it just the `leftover` seat, and who has the job."""
        markets, job, holders = self.markets, self.job, self.holders
        base, own = markets[0], self.match[self.agent]
        without = "no place" if leftover is None else f"only a leftover seat at {leftover}"
        first = f"{self.who} has {without if own < 0 else base.jobs[own]}"
        ranks = [(self._rank(market, own), self._rank(market, job)) for market in markets]
        if all(0 <= held < wanted for held, wanted in ranks):
            first += f", and ranks it above {self.what}"
        elif all(0 <= held == wanted for held, wanted in ranks):
            first += f", and ranks it level with {self.what}"
        second = f"{self.what} went to {joined(holders)}" if holders else f"Nobody has {self.what}"
        loads = base.loads(self.match)
        if all(loads[job] < market.capacity[job] for market in markets):
            room = [pick(m.group_capacity - m.group_totals(loads), m.group_of[[job]], 1)[0] for m in markets]
            if max(room) <= 0:
                second += f", but its group, {base.groups[base.group_of[job]]}, is full"
            elif holders and min(room) > 0:
                second += ", and has room left"
        return f"{first}. {second}."

    def obstacle(self) -> str | None:
        """Why the pair is not feasible in some version, if it is not."""
        for name, market in zip(self.names, self.markets, strict=True):
            if self._rank(market, self.job) < 0:
                return self._unusable(market) + (f" in {name}" if len(self.markets) > 1 else "")
        return None

    def _unusable(self, market: Market) -> str:
        instance, who, what = market.instance, self.who, self.what
        if market.assigned[self.agent] >= 0:
            return f"{who} is assigned in advance to {market.jobs[market.assigned[self.agent]]}"
        agent, lists = instance.agent_index.get(who), instance.preferences
        if agent is None or instance.job_index.get(what) not in lists.item[row_of(lists, agent)].tolist():
            return f"{who} does not list it"
        return f"{what} does not rank {who}" if market.capacity[self.job] else "it is closed"

    def _rank(self, market: Market, job: int) -> int:
        """The agent's rank of a job that it can have, or -1."""
        row = row_of(market.lists, self.agent)
        return int(market.lists.rank[row][market.lists.item[row] == job].max(initial=-1))
