"""Asks Storm for the least long-run average cost when orders take an Erlang time to arrive.

The process is uniformised: in one step a job arrives, a job is finished, a phase ends, or nothing
happens. A state is the queue, the stock, the size on order and its phase. With nothing on order
there is a choice for each size, and for waiting. The bounds are those that our own search grew to.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from serve import Case, Work, serve
from storm_average import Choice, least_cost_per_step


class State(NamedTuple):
    queue: int
    stock: int
    size: int = 0
    phase: int = 0


class Process:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.cut, self.phases = int(case["most_jobs"]), int(case["lead_phases"])
        self.sizes = range(1, int(case["largest_order"]) + 1)
        self.reorder_stocks = range(int(case["highest_reorder_point"]) + 1)
        self.phase_rate = self.phases / case["lead_time"]
        self.total_rate = case["arrival_rate"] + case["service_rate"] + self.phase_rate

    def states(self) -> list[State]:
        states = []
        for queue in range(self.cut + 1):
            states += [
                State(queue, stock) for stock in range(len(self.reorder_stocks) + len(self.sizes))
            ]
            states += [
                State(queue, stock, size, phase)
                for stock in self.reorder_stocks
                for size in self.sizes
                for phase in range(self.phases)
            ]
        return states

    def choices(self, state: State) -> list[State]:
        """What the state may become at once."""
        if state.size or state.stock not in self.reorder_stocks:
            return [state]
        orders = [state._replace(size=size) for size in self.sizes]
        return orders if state == State(self.cut, 0) else [state, *orders]

    def moves(self, state: State) -> list[tuple[State, float]]:
        queue, stock, size, phase = state
        arrived = state._replace(queue=min(queue + 1, self.cut))
        finished = state._replace(queue=queue - 1, stock=stock - 1) if queue and stock else state
        advanced = (
            state._replace(phase=phase + 1)
            if phase + 1 < self.phases
            else State(queue, stock + size)
        )
        return [
            (arrived, self.case["arrival_rate"]),
            (finished, self.case["service_rate"]),
            (advanced if size else state, self.phase_rate),
        ]


def prepare(case: Case) -> Work:
    process = Process(case)
    index = {state: number for number, state in enumerate(process.states())}

    def choices(state: State) -> Iterator[Choice]:
        cost_rate = case["holding_cost"] * state.stock + case["shortage_cost"] * state.queue
        for chosen in process.choices(state):
            chances: defaultdict[int, float] = defaultdict(float)
            for target, rate in process.moves(chosen):
                chances[index[target]] += rate / process.total_rate
            ordering = case["order_cost"] if chosen != state else 0.0
            yield cost_rate / process.total_rate + ordering, chances

    solve = least_cost_per_step(map(choices, index))
    # Jobs would wait this long with unlimited stock too.
    free_wait = 1 / (case["service_rate"] - case["arrival_rate"])
    steps_per_product = process.total_rate / case["arrival_rate"]
    return lambda: solve() * steps_per_product - case["shortage_cost"] * free_wait


if __name__ == "__main__":
    serve(prepare)
