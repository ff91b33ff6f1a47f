//! What a simulation found.

use std::fmt::{self, Display, Formatter};

use serde_json::{Value, json};

use crate::advise::workshop::SimulatedPolicy;
use crate::simulate::Delivery;
use crate::write::ToJson;
use crate::write::numbers::{number, percent};

impl SimulatedPolicy {
    fn warnings(&self) -> Vec<String> {
        let cause = match self.found.interval {
            Some(_) => "the run is short for this shop, so its interval is rough",
            None => {
                "the shop was too seldom empty with nothing on order to give an interval, and \
                 the figures may be far off"
            }
        };
        let short = self.found.jobs_needed.map(|jobs| format!("{cause}; try --jobs {jobs}"));
        self.workshop.lead_time_note().into_iter().chain(short).collect()
    }

    fn comparison(&self, exact: f64) -> String {
        let Self { settings, found, .. } = self;
        let is_inside = found.interval.map(|[low, high]| (low..=high).contains(&exact));
        let assumed = [
            (settings.arrival_cv != 1.0, "Poisson arrivals"),
            (settings.service_cv != 1.0, "exponential production times"),
            (
                matches!(settings.delivery, Delivery::Constant(_)),
                "the nearest phase-type lead time",
            ),
        ];
        let changes: Vec<_> =
            assumed.into_iter().filter_map(|(differs, name)| differs.then_some(name)).collect();
        let change = found.cost_per_product / exact - 1.0;
        let direction = if change > 0.0 { "more" } else { "less" };
        let verdict = match (changes.is_empty(), is_inside) {
            (_, None) => "",
            (true, Some(true)) => ", inside the interval",
            (true, Some(false)) => ", outside the interval, as 1 run in 20 will have it",
            (false, Some(true)) => ".\nThis run shows no difference from that",
            _ => &format!(".\nThis shop costs {} {direction}", percent(change.abs())),
        };
        let opening = if changes.is_empty() {
            "The"
        } else {
            &format!("With {}, the", changes.join(" and "))
        };
        format!("{opening} exact cost is {}{verdict}.", number(exact))
    }
}

impl ToJson for SimulatedPolicy {
    fn to_json(&self) -> Value {
        let Self { settings, found, .. } = self;
        json!({
            "cost_per_product": found.cost_per_product,
            "cost_per_product_interval": found.interval,
            "exact_cost_per_product": self.exact_cost,
            "holding_per_product": found.holding_per_product,
            "ordering_per_product": found.ordering_per_product,
            "shortage_per_product": found.shortage_per_product,
            "mean_stock": found.mean_stock,
            "mean_queue": found.mean_queue,
            "mean_delay": found.mean_delay,
            "orders_per_product": found.orders_per_product,
            "starved_fraction": found.starved_fraction,
            "jobs": settings.jobs,
            "seed": settings.seed,
            "cycles": found.cycles,
            "events": found.events,
            "warnings": self.warnings(),
        })
    }
}

impl Display for SimulatedPolicy {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self { settings, found, .. } = self;
        write!(out, "Cost per job: {}", number(found.cost_per_product))?;
        if let Some([low, high]) = found.interval {
            write!(out, " (95% confidence interval {} to {})", number(low), number(high))?;
        }
        writeln!(out, "\n  holding stock   {}", number(found.holding_per_product))?;
        writeln!(out, "  placing orders  {}", number(found.ordering_per_product))?;
        if settings.delivery != Delivery::Instant {
            writeln!(out, "  delaying jobs   {}", number(found.shortage_per_product))?;
            writeln!(
                out,
                "Lack of stock stops the machine {} of the time, and delays the average job by {}.",
                percent(found.starved_fraction),
                number(found.mean_delay)
            )?;
        }
        writeln!(
            out,
            "On average, {:.2} units are in stock and {:.2} jobs are in the shop.\n\
             Jobs simulated: {}, with seed {}.",
            found.mean_stock, found.mean_queue, settings.jobs, settings.seed
        )?;
        self.exact_cost
            .iter()
            .try_for_each(|&exact| writeln!(out, "\n{}", self.comparison(exact)))?;
        self.warnings().iter().try_for_each(|warning| writeln!(out, "\nWarning: {warning}"))
    }
}
