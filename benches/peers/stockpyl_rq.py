"""stockpyl's exact (r, Q) rule for Poisson demand, which is the forecast rule with no machine."""

from serve import Case, Work, serve
from stockpyl.rq import r_q_poisson_exact


def prepare(case: Case) -> Work:
    keys = ("holding_cost", "shortage_cost", "order_cost", "arrival_rate", "lead_time")
    inputs = [case[key] for key in keys]
    return lambda: float(r_q_poisson_exact(*inputs)[2] / case["arrival_rate"])


if __name__ == "__main__":
    serve(prepare)
