"""Gives Storm a decision process, and asks for its least long-run average cost."""

from collections.abc import Iterable

import stormpy
from serve import Work
from stormpy import datastructures, models

# The cost of one step, and the chance of each next state.
Choice = tuple[float, dict[int, float]]


def least_cost_per_step(states: Iterable[Iterable[Choice]]) -> Work:
    """Builds the model, and returns the work of solving it at Storm's default settings."""
    builder = datastructures.SparseMatrixBuilder[float](
        force_dimensions=False, has_custom_row_grouping=True
    )
    costs: list[float] = []
    for choices in states:
        builder.new_row_group(len(costs))
        for cost, chances in choices:
            for target in sorted(chances):
                builder.add_next_value(len(costs), target, chances[target])
            costs.append(cost)
    moves = builder.build()

    labels = models.StateLabeling(moves.nr_columns)
    labels.add_label("init")
    labels.add_label_to_state("init", 0)
    rewards = {"cost": models.SparseRewardModel[float](optional_state_action_reward_vector=costs)}
    model = models.SparseMdp[float](models.SparseModelComponents[float](moves, labels, rewards))
    question = stormpy.parse_properties("Rmin=? [LRA]")[0]
    return lambda: float(stormpy.model_checking(model, question).get_value(0))
