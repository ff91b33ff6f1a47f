"""Asks Storm for the least long-run average cost of the ordering decision.

The process is uniformised: in one step a job arrives or, if there is one, a job is finished. A
state is the queue and the stock. With no stock there is a choice for each order size.
"""

import math
from collections.abc import Iterator

from serve import Case, Work, serve
from storm_average import Choice, least_cost_per_step

# The queue is cut where the load's power falls below this.
NEGLECTED = 1e-11


def prepare(case: Case) -> Work:
    total_rate = case["arrival_rate"] + case["service_rate"]
    arrival, holding = case["arrival_rate"] / total_rate, case["holding_cost"] / total_rate
    top = math.ceil(math.log(NEGLECTED) / math.log(case["arrival_rate"] / case["service_rate"]))
    largest = (
        int(2 * math.sqrt(case["order_cost"] * case["service_rate"] / case["holding_cost"])) + 1
    )
    stocks = largest + 1

    def choices(queue: int, stock: int) -> Iterator[Choice]:
        for held in [stock] if stock else range(min(queue, 1), stocks):
            finished = (queue - 1) * stocks + held - 1 if queue else held
            arrived = min(queue + 1, top) * stocks + held
            ordering = case["order_cost"] if held != stock else 0.0
            yield holding * held + ordering, {finished: 1 - arrival, arrived: arrival}

    solve = least_cost_per_step(
        choices(queue, stock) for queue in range(top + 1) for stock in range(stocks)
    )
    return lambda: solve() / arrival


if __name__ == "__main__":
    serve(prepare)
