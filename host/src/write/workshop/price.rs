//! What a policy costs.

use std::fmt::{self, Display, Formatter};

use serde_json::{Map, Value, json};

use crate::Precision;
use crate::advise::workshop::{CrossCheck, PricedPolicy};
use crate::exact::lead_time::{PhaseType, Price};
use crate::read::Workshop;
use crate::write::ToJson;
use crate::write::numbers::{count, number, percent};

impl ToJson for PricedPolicy {
    fn to_json(&self) -> Value {
        let Self { price, table, workshop } = self;
        let mut json = workshop.price_json(price, Some(table.envelope()));
        if !price.stock_distribution.is_empty() {
            json["stock_distribution"] = json!(price.stock_distribution);
        }
        json
    }
}

impl Display for PricedPolicy {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self { price, workshop, .. } = self;
        workshop.write_price(price, out)?;
        if workshop.lead_time.is_none() && !price.stock_distribution.is_empty() {
            writeln!(out, "\nStock  Share of time")?;
            for (stock, share) in price.stock_distribution.iter().enumerate() {
                writeln!(out, "{stock:>5}  {:>12.4}%", 100.0 * share)?;
            }
        }
        Ok(())
    }
}

impl Workshop {
    pub(super) fn price_json(&self, price: &Price, envelope: Option<Vec<u32>>) -> Value {
        let is_late = self.lead_time.is_some();
        let mut json = json!({
            "cost_per_product": price.cost_per_product,
            "holding_per_product": price.holding_per_product,
            "ordering_per_product": price.ordering_per_product,
            "mean_stock": price.mean_stock,
            "orders_per_product": price.orders_per_product,
            "envelope": envelope,
            // These let a script that varies the lead time start from 0.
            "shortage_per_product": price.shortage_per_product,
            "mean_queue": price.mean_queue,
            "starved_fraction": price.starved_fraction,
            "delay_per_product": is_late.then_some(price.delay_per_product),
            "sustained_rate": is_late.then_some(price.sustained_rate),
            "note": self.lead_time_note(),
        });
        json.as_object_mut().into_iter().for_each(|all| all.retain(|_, value| !value.is_null()));
        json
    }

    pub(super) fn write_price(&self, price: &Price, out: &mut Formatter<'_>) -> fmt::Result {
        let (size, stock) = (1.0 / price.orders_per_product, price.mean_stock);
        writeln!(out, "Cost per job: {}", number(price.cost_per_product))?;
        writeln!(out, "  holding stock   {}", number(price.holding_per_product))?;
        writeln!(out, "  placing orders  {}", number(price.ordering_per_product))?;
        let Some(lead) = &self.lead_time else {
            return writeln!(
                out,
                "On average, an order is for {size:.2} units and {stock:.2} units are in stock.\n\
                 The machine works {} of the time.",
                percent(self.system.load())
            );
        };
        writeln!(
            out,
            "  delaying jobs   {}\n\
             On average, an order is for {size:.2} units, {stock:.2} units are in stock and {:.2} \
             jobs are in the shop.\n\
             Jobs wait with no stock {} of the time. That delays the average job by {} units of \
             time.\nThe policy can sustain {} jobs per unit of time.",
            number(price.shortage_per_product),
            price.mean_queue,
            percent(price.starved_fraction),
            number(price.delay_per_product),
            number(price.sustained_rate)
        )?;
        if lead.shortage_cost() == 0.0 {
            writeln!(out, "The delay counts as free; put a price on it with --shortage-cost.")?;
        }
        // Inputs can describe a lead time indirectly, so this says which was used.
        let time = lead.distribution();
        let [mean, deviation] = [time.mean(), time.standard_deviation()].map(number);
        match time.phases() {
            1 => write!(out, "The lead time is exponential")?,
            phases => write!(out, "The lead time has {phases} phases")?,
        }
        writeln!(out, ", with a mean of {mean} and a standard deviation of {deviation}.")?;
        self.lead_time_note().map_or(Ok(()), |note| writeln!(out, "Note: {note}."))
    }

    /// Says so if the lead time lacks the standard deviation that was asked for.
    pub(in crate::write) fn lead_time_note(&self) -> Option<String> {
        let (nearest, [_, asked]) =
            (self.lead_time.as_ref()?.distribution(), self.missed_lead_time?);
        let cure = if asked == 0.0 {
            "`lotwise simulate` follows a constant lead time exactly"
        } else if nearest.phases() == PhaseType::MOST_PHASES {
            "no more phases are allowed, but `lotwise simulate` can follow a constant lead time"
        } else {
            &format!("raise --lead-phases, up to {}, to come closer", PhaseType::MOST_PHASES)
        };
        Some(format!(
            "the match is not exact: a lead time with a standard deviation of {asked} is \
             approximated by the nearest with {}, which has {}; {cure}",
            count(nearest.phases() as f64, "phase"),
            number(nearest.standard_deviation()),
        ))
    }
}

impl ToJson for CrossCheck {
    fn to_json(&self) -> Value {
        let costs = self.costs.iter().map(|&(name, cost, _)| (name.to_owned(), json!(cost)));
        json!({
            "agree": self.fault().is_none(),
            "largest_difference": self.largest_difference,
            "tolerance": self.tolerance,
            "cost_per_product": costs.collect::<Map<_, _>>(),
        })
    }
}

/// Smaller differences are not shown, as the R-related algorithm's last digits depend on the processor.
const ROUNDING: f64 = 1e-13;

/// `cost` to the twelve digits that every processor agrees on.
fn steady_digits(cost: f64) -> f64 {
    format!("{cost:.11e}").parse().unwrap_or(cost)
}

impl Display for CrossCheck {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let [sweep, g_related, (_, witness, _)] = self.costs;
        let float = if self.precision == Precision::F64 { "f64" } else { "f32" };
        writeln!(out, "Method     Runs in           Cost per job        Relative difference")?;
        writeln!(out, "R-related  the host, f64     {:?}", steady_digits(witness))?;
        for (name, (_, cost, difference)) in [("G-related", g_related), ("Sweep", sweep)] {
            let difference = if difference < ROUNDING {
                format!("below {ROUNDING:e}")
            } else {
                format!("{difference:.1e}")
            };
            writeln!(
                out,
                "{name:<10} no_std core, {float}  {:<19?} {difference}",
                steady_digits(cost)
            )?;
        }
        match self.fault() {
            None => writeln!(out, "The methods agree to within {:e}.", self.tolerance),
            Some(_) => Ok(()),
        }
    }
}
