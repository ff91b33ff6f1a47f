"""The loop that every peer runs: a case comes in as a line of JSON, and a time goes out."""

import json
import sys
import time
from collections.abc import Callable
from typing import Any

Case = dict[str, Any]
Work = Callable[[], float]

TURN_SECONDS = 0.05


def serve(prepare: Callable[[Case], Work]) -> None:
    """Times the work that `prepare` returns. Preparing is not timed."""
    prepared: dict[str, Work] = {}
    for line in sys.stdin:
        if line not in prepared:
            prepared = {line: prepare(json.loads(line))}
        work, first, least = prepared[line], time.perf_counter(), float("inf")
        while (start := time.perf_counter()) < first + TURN_SECONDS or least == float("inf"):
            cost = work()
            least = min(least, time.perf_counter() - start)
        print(json.dumps({"seconds": least, "cost": cost}), flush=True)
