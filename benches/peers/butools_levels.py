"""Prices a policy with BuTools' cyclic reduction for the tail, and LAPACK for each level."""

import numpy as np
from line_solver.lib.thirdparty.butools.mam.qbd import QBDFundamentalMatrices
from numpy.typing import NDArray
from scipy.linalg.lapack import dgesv, dgetrf, dgetri
from serve import Case, serve

Array = NDArray[np.float64]


def envelope_of(policy: list[int]) -> list[int]:
    queues = np.arange(len(policy))
    slopes = np.maximum.accumulate(policy) - queues
    return [int(bound) for bound in np.maximum.accumulate(slopes[::-1])[::-1] + queues]


def tail_passage(load: float, largest: int, tail_size: int) -> Array:
    identity, down = np.eye(largest), np.eye(largest, k=-1)
    down[0, tail_size - 1] = 1.0
    blocks = (down, -(1 + load) * identity, load * identity)
    return np.asfortranarray(QBDFundamentalMatrices(*map(np.asmatrix, blocks), "G", method="CR"))


def price(case: Case) -> float:
    policy: list[int] = case["policy"]
    load = case["arrival_rate"] / case["service_rate"]
    order_cost, largest, envelope = case["order_cost"], max(policy), envelope_of(policy)
    holding = case["holding_cost"] / case["service_rate"] * np.arange(1.0, largest + 1)
    step = holding.copy()
    step[0] += order_cost

    passage = tail_passage(load, largest, policy[-1])
    costs = dgesv(np.eye(largest) - load * passage, step)[2]
    # The loop keeps -load * G, so that adding a diagonal gives the matrix to invert.
    passage *= -load
    diagonal = np.asfortranarray((1 + load) * np.eye(largest))
    for queue in range(len(policy) - 1, 0, -1):
        size, order = envelope[queue], policy[queue - 1]
        factors, pivots, _ = dgetrf(passage[:size, :size] + diagonal[:size, :size], overwrite_a=1)
        visits = dgetri(factors, pivots, lwork=64 * size, overwrite_lu=1)[0]
        costs = visits @ ((step if order else holding)[:size] + load * costs[:size])
        if queue > 1:
            np.multiply(visits[:, 1:], -load, out=passage[:size, : size - 1])
            passage[:size, size - 1] = 0.0
            passage[:size, order - 1] -= load * visits[:, 0]

    # Index i now stands for a stock of i, from 0 up.
    restart = policy[0] or policy[1]
    first_job = np.concatenate(([restart - 1], np.arange(size)))
    cycle, cycle_costs = np.zeros((size + 1, size + 1)), costs[first_job]
    cycle[:, :size] = visits[first_job]
    cycle_costs[0] += order_cost
    cycle_costs[1:] += holding[:size] / load
    if policy[0]:
        cycle[:, restart] += cycle[:, 0]
        cycle[:, 0] = 0.0
    balance = np.eye(size + 1) - cycle.T + 1.0
    return float((1 - load) * dgesv(balance, np.ones(size + 1))[2] @ cycle_costs)


if __name__ == "__main__":
    serve(lambda case: lambda: price(case))
