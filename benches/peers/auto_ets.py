"""Prints the seconds that statsforecast's AutoETS takes to forecast one part of a catalogue."""

import csv
import sys
import time
from itertools import islice
from pathlib import Path

import numpy as np
from statsforecast.models import AutoETS

PARTS = 100
WEEKS_AHEAD = 4


def main() -> None:
    with Path(sys.argv[1]).open() as file:
        rows = list(islice(csv.reader(file), 1, PARTS + 2))
    first, *parts = (np.array(row[1:], dtype=float) for row in rows)
    AutoETS().forecast(first, WEEKS_AHEAD, level=[90])
    start = time.process_time()
    for part in parts:
        AutoETS().forecast(part, WEEKS_AHEAD, level=[90])
    print((time.process_time() - start) / len(parts))


if __name__ == "__main__":
    main()
