"""Asks Storm for the least long-run average cost of the ordering decision.

The process is uniformised: in one step a job arrives or, if there is one, a job is finished. A
state is the queue and the stock. With no stock there is a choice for each order size.
"""

import math

import stormpy
from serve import Case, Work, serve

# The queue is cut where the load's power falls below this.
NEGLECTED = 1e-11


def prepare(case: Case) -> Work:
    total_rate = case["arrival_rate"] + case["service_rate"]
    arrival, holding = case["arrival_rate"] / total_rate, case["holding_cost"] / total_rate
    top = math.ceil(math.log(NEGLECTED) / math.log(case["arrival_rate"] / case["service_rate"]))
    largest = int(2 * math.sqrt(case["order_cost"] * case["service_rate"] / case["holding_cost"])) + 1
    stocks = largest + 1

    builder = stormpy.SparseMatrixBuilder(force_dimensions=False, has_custom_row_grouping=True)
    costs: list[float] = []
    for queue in range(top + 1):
        for stock in range(stocks):
            builder.new_row_group(len(costs))
            for held in [stock] if stock else range(min(queue, 1), stocks):
                finished = (queue - 1) * stocks + held - 1 if queue else held
                builder.add_next_value(len(costs), finished, 1 - arrival)
                builder.add_next_value(len(costs), min(queue + 1, top) * stocks + held, arrival)
                costs.append(holding * held + (case["order_cost"] if held != stock else 0.0))

    labels = stormpy.StateLabeling((top + 1) * stocks)
    labels.add_label("init")
    labels.add_label_to_state("init", 0)
    rewards = {"cost": stormpy.SparseRewardModel(optional_state_action_reward_vector=costs)}
    model = stormpy.SparseMdp(stormpy.SparseModelComponents(builder.build(), labels, rewards))
    question = stormpy.parse_properties("Rmin=? [LRA]")[0]
    return lambda: float(stormpy.model_checking(model, question).at(0) / arrival)


if __name__ == "__main__":
    serve(prepare)
