"""Writes made-up tables for the benchmarks of whole commands into a folder."""

import sys
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import numpy as np

RANDOM = np.random.default_rng(1)
FIRST_DAY = date(2023, 1, 2)


def write(path: Path, header: str, rows: list[str]) -> None:
    path.write_text("\n".join([header, *rows, ""]))


def history(path: Path, parts: int, weeks: int) -> None:
    """Lumpy weekly demand, with a peak each autumn."""
    season = 1 + (np.arange(weeks) % 52 // 8 == 5)
    rates = np.exp(RANDOM.uniform(-1, 4, (parts, 1)))
    units = RANDOM.poisson(rates * season * RANDOM.gamma(0.5, 2, (parts, weeks)))
    days = ",".join(str(FIRST_DAY + timedelta(weeks=week)) for week in range(weeks))
    rows = [f"P{part}," + ",".join(map(str, row)) for part, row in enumerate(units.tolist())]
    write(path, f"Part,{days}", rows)


def shop(folder: Path, parts: int) -> None:
    """Ten rows of bill and fifty order lines for each part, over three years."""
    folder.mkdir()
    products, assemblies = parts // 4, parts // 2
    terms = RANDOM.integers(1, 60, (parts, 3)).tolist()
    rows = [f"P{n},S{n % 300},{t[0]},{t[1]},{50 * t[2]}" for n, t in enumerate(terms)]
    write(folder / "parts.csv", "Part,Supplier,Lead time (days),Price,On hand", rows)
    top = RANDOM.integers(0, assemblies, 16 * products).tolist()
    bottom = RANDOM.integers(0, parts, 12 * assemblies).tolist()
    rows = [f"X{row // 16},A{child},1" for row, child in enumerate(top)]
    rows += [f"A{row // 12},P{child},{1 + row % 3}" for row, child in enumerate(bottom)]
    write(folder / "bom.csv", "Assembly,Component,Quantity", rows)
    days = [str(FIRST_DAY + timedelta(days=day)) for day in range(1095)]
    sold = RANDOM.integers(0, products, 50 * parts).tolist()
    rows = [f"{days[n * 1095 // len(sold)]},X{x},{1 + n % 4}" for n, x in enumerate(sold)]
    write(folder / "orders.csv", "Order date,Product,Quantity", rows)


def machine_log(path: Path, materials: int) -> None:
    """2,000 jobs of one material each, through a machine at a load of 0.8."""
    arrival = finish = datetime(2023, 1, 2, tzinfo=UTC)
    rows = []
    for _ in range(2000):
        arrival += timedelta(days=RANDOM.exponential(0.2))
        finish = max(arrival, finish) + timedelta(days=RANDOM.exponential(0.16))
        material, units = RANDOM.integers(materials), RANDOM.integers(1, 6)
        rows.append(f"{arrival:%F %T},{finish:%F %T},M{material},{units}")
    write(path, "Ordered,Completed,Material,Quantity", rows)


def machine_parts(path: Path) -> None:
    """1,000 parts, each with a machine of its own and a service level."""
    rates, loads = np.exp(RANDOM.uniform(-1, 3, 1000)), RANDOM.uniform(0.5, 0.9, 1000)
    rows = [
        f"P{n},{rate:.3f},{rate / load:.3f},{2 + n % 20},{(0.9, 0.95, 0.99)[n % 3]}"
        for n, (rate, load) in enumerate(zip(rates, loads, strict=True))
    ]
    write(path, "part,arrival_rate,service_rate,lead_time,service_level", rows)


def main() -> None:
    folder = Path(sys.argv[1])
    machine_parts(folder / "machine_parts.csv")
    for materials in (50, 500):
        machine_log(folder / f"machine_log{materials}.csv", materials)
    for parts, weeks in [(100_000, 104), (10_000, 104), (10_000, 1040)]:
        history(folder / f"{parts}x{weeks}.csv", parts, weeks)
    for parts in (2000, 20_000):
        shop(folder / f"shop{parts}", parts)


if __name__ == "__main__":
    main()
