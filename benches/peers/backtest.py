"""Advises each history of a folder from its past alone, and runs the rules on the periods after.

A history is a CSV file with a part a row, and a week or a month a column, headed by its first day.
"""

import argparse
import csv
import io
import json
import subprocess
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]

REFERENCE = Path(__file__).parents[2] / "tests" / "reference" / "backtests.json"
SHORTAGE_COST = 19
# An order costs as much as holding a part's mean demand for so many periods.
ORDER_COST = 4.5
TARGETS = (0.95, 0.99)


@dataclass
class History:
    headers: list[str]
    demand: Numbers
    first_test: int
    unit: str
    lead_time: int
    renewal: int

    @property
    def means(self) -> Numbers:
        return np.asarray(self.demand[:, : self.first_test].mean(axis=1))


@dataclass
class Outcome:
    cost: float
    service: float
    stock: float


def read(path: Path, first_test: int | None) -> History:
    headers, *rows = csv.reader(path.read_text().splitlines())
    demand = np.array([[float(cell or 0) for cell in row[1:]] for row in rows])
    first_test = first_test or 2 * demand.shape[1] // 3
    demand = demand[demand[:, :first_test].sum(axis=1) > 0]
    if (date.fromisoformat(headers[2]) - date.fromisoformat(headers[1])).days == 7:
        return History(headers[1:], demand, first_test, "week", 3, 4)
    return History(headers[1:], demand, first_test, "month", 1, 1)


def advise(command: list[str], history: History, period: int, target: float | None) -> Numbers:
    """Each part's min and max, from the periods before `period`."""
    if target is None:
        terms = f"--lead-time {history.lead_time + 1} --shortage-cost {SHORTAGE_COST}"
        order_costs = 0 * history.means
    else:
        terms = f"--lead-time {history.lead_time} --review 1 --service-level {target}"
        order_costs = ORDER_COST * history.means
    lines = [",".join(["part", "order_cost", *history.headers[:period]])]
    for part, (cost, past) in enumerate(zip(order_costs, history.demand[:, :period], strict=True)):
        lines.append(",".join([f"p{part}", str(cost), *(f"{units:g}" for units in past)]))
    flags = f"--parts - --holding-cost 1 --time-unit {history.unit} {terms}".split()
    call = [command[0], "advise", *flags, *command[1:]]
    done = subprocess.run(call, input="\n".join(lines), capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    rows = csv.DictReader(io.StringIO(done.stdout))
    return np.array([[float(row["min"]), float(row["max"])] for row in rows]).T


def run(command: list[str], history: History, target: float | None) -> Outcome:
    first, (parts, periods) = history.first_test, history.demand.shape
    low, high = advise(command, history, first, target)
    net, position = high.copy(), high.copy()
    due = np.zeros((periods + history.lead_time, parts))
    stock, backlog, missed, wanted = np.zeros((4, parts))
    for period in range(first, periods):
        if period > first and (period - first) % history.renewal == 0:
            low, high = advise(command, history, period, target)
        order = np.where(position < low, high - position, 0)
        due[period + history.lead_time] += order
        units = history.demand[:, period]
        served = np.minimum(units, np.maximum(net + due[period], 0))
        net, position = net + due[period] - units, position + order - units
        if period >= first + history.lead_time:
            stock, backlog = stock + np.maximum(net, 0), backlog + np.maximum(-net, 0)
            missed, wanted = missed + units - served, wanted + units
    weights = 1 / (history.means + np.median(history.means))
    return Outcome(
        cost=float(weights @ (stock + SHORTAGE_COST * backlog) / (weights @ wanted)),
        service=float(1 - np.mean(missed[wanted > 0] / wanted[wanted > 0])),
        stock=float(weights @ stock / (weights @ wanted)),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("command", nargs=argparse.REMAINDER, help="lotwise, and any more flags")
    arguments = parser.parse_args()
    references = json.loads(REFERENCE.read_text())
    misses, costs, stocks = [], [], []
    print(f"{'':14} {'cost':>7} {'at 95%':>8} {'stock':>7} {'at 99%':>8} {'stock':>7}")
    for path in sorted(arguments.folder.glob("*.csv")):
        known = references.get(path.stem, {})
        history = read(path, known.get("first_test_period"))
        cost = run(arguments.command, history, None).cost
        outcomes = [run(arguments.command, history, target) for target in TARGETS]
        cells = "".join(f" {found.service:8.1%} {found.stock:7.2f}" for found in outcomes)
        print(f"{path.stem:14} {cost:7.3f}{cells}", flush=True)
        misses.append([abs(o.service - t) for o, t in zip(outcomes, TARGETS, strict=True)])
        if known:
            costs.append(cost / known["release_8f3be73"]["cost"])
            theirs = [known["prototype"][f"service_and_stock_at_{at}"][1] for at in (95, 99)]
            stocks.append([o.stock / their for o, their in zip(outcomes, theirs, strict=True)])
    for target, miss in zip(TARGETS, np.mean(misses, axis=0), strict=True):
        print(f"Mean distance from {target:.0%}: {100 * miss:.2f} points")
    if costs:
        print(f"Cost against steady demand: {np.exp(np.mean(np.log(costs))):.3f}")
        print("Stock against the prototype:", np.exp(np.mean(np.log(stocks), axis=0)).round(3))


if __name__ == "__main__":
    main()
