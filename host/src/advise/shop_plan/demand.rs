//! Joins a log's orders to the parts that they take.

use super::explosion::{Explosion, Node};
use super::items::{Item, listed};
use crate::model::{History, TimeUnit};
use crate::read::BillOfMaterials;
use crate::read::job_log::JobLog;
use crate::{Error, Result};

/// The most parts times days, which is about a gigabyte.
const MOST_FIGURES: usize = 100_000_000;

pub(super) struct Orders<'a> {
    log: &'a JobLog,
    /// The day of each job, and the number of days.
    days: (Vec<u32>, usize),
    explosion: Explosion,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl<'a> Orders<'a> {
    /// Gives each item its history and its need.
    pub fn join(
        log: &'a JobLog,
        bill: Option<&BillOfMaterials>,
        items: &mut [Item],
    ) -> Result<Self> {
        let refusal = |cause: &str| Error::invalid("log", cause);
        if log.materials()[0].name.is_none() {
            return Err(refusal(
                "the log names no part or product; name its column with --material-column",
            ));
        }
        let days = log.days().ok_or_else(|| {
            refusal(
                "the log must have dates, and cover from 4 weeks to 100 years; export a longer one",
            )
        })?;
        if days.1 * items.len() > MOST_FIGURES {
            return Err(Error::Limit(format!(
                "{} parts over {} days are too many to plan at once; give a later --from",
                items.len(),
                days.1
            )));
        }
        let explosion = Explosion::new(log, bill, items);
        let mut orders = Self { log, days, explosion, notes: Vec::new(), warnings: Vec::new() };
        orders.name_strays(items, bill.is_some())?;
        orders.hand_down(items);
        Ok(orders)
    }

    /// The day after the log's last, in days since 1970.
    pub fn today(&self) -> Option<f64> {
        Some(self.log.first_day()?.floor() + self.days.1 as f64)
    }

    /// Says which codes found no partner, on either side.
    fn name_strays(&mut self, items: &[Item], has_bill: bool) -> Result<()> {
        let nodes = || self.explosion.nodes.iter().filter(|node| !node.name.is_empty());
        let is_dead_end = |node: &&Node| node.items.is_empty() && node.components.is_empty();
        let (sold, used): (Vec<_>, Vec<_>) =
            nodes().filter(is_dead_end).partition(|node| node.sold.is_some());
        let [sold, used] =
            [sold, used].map(|nodes| Vec::from_iter(nodes.iter().map(|node| &*node.name)));
        let mut is_asked = vec![false; items.len()];
        nodes().flat_map(|node| &node.items).for_each(|&item| is_asked[item] = true);
        let unasked = items.iter().zip(&is_asked).filter(|(_, is_asked)| !**is_asked);
        let unasked: Vec<&str> = unasked.map(|(item, _)| &*item.offers[0].code).collect();

        if !is_asked.contains(&true) {
            let cure = if has_bill {
                "check that all three use the same codes"
            } else {
                "if the log has products, give their --bom"
            };
            return Err(Error::invalid(
                "log",
                format!(
                    "no part is asked for: the orders lead to {}, and the catalogue has {}; {cure}",
                    listed(&[sold, used].concat()),
                    listed(&unasked)
                ),
            ));
        }
        let nowhere =
            if has_bill { "are neither parts nor in the bill" } else { "are not in the catalogue" };
        if !sold.is_empty() {
            self.warnings.push(format!(
                "Codes of the log that {nowhere}, so nothing is bought for them: {}.",
                listed(&sold)
            ));
        }
        if !used.is_empty() {
            self.warnings.push(format!(
                "Components that are not in the catalogue, so they are not bought: {}.",
                listed(&used)
            ));
        }
        if !unasked.is_empty() {
            self.notes.push(format!("Parts that no order of the log takes: {}.", listed(&unasked)));
        }
        Ok(())
    }

    fn hand_down(&mut self, items: &mut [Item]) {
        let (log, count) = (self.log, self.days.1);
        let shows_open = log.columns().completion.is_some();
        // After its days, a node's figures have the units of open orders.
        let own = |material: usize| {
            let material = &log.materials()[material];
            let is_open = |(job, _): &&(u32, u32)| {
                shows_open && log.jobs()[*job as usize].completion.is_none()
            };
            let mut figures = material.history(&self.days).units;
            figures
                .push(material.needs().iter().filter(is_open).map(|need| f64::from(need.1)).sum());
            figures
        };
        // A part that the log does not ask for keeps the sheet's demand, whose periods are others.
        let sheet_rates: Vec<_> = items.iter().map(|item| item.facts.mean_arrival_rate()).collect();
        let steady: Vec<_> = items.iter().map(|item| item.facts.steady).collect();
        for (item, rate) in items.iter_mut().zip(&sheet_rates) {
            item.facts.steady = Some(true);
            item.facts.arrival_rate = item.facts.arrival_rate.or(rate.is_none().then_some(0.0));
        }
        let mut shared = Vec::new();
        self.explosion.down(own, |node, mut figures| {
            let need = figures.pop().unwrap_or(0.0);
            figures.resize(count, 0.0);
            let total: f64 = node.items.iter().filter_map(|&item| sheet_rates[item]).sum();
            shared.extend((node.items.len() > 1 && total == 0.0).then(|| node.name.clone()));
            for &item in &node.items {
                let share = if total > 0.0 {
                    sheet_rates[item].unwrap_or(0.0) / total
                } else {
                    1.0 / node.items.len() as f64
                };
                let facts = &mut items[item].facts;
                facts.history = Some(History::new(
                    TimeUnit::Day,
                    Vec::from_iter(figures.iter().map(|units| share * units)),
                ));
                (facts.arrival_rate, facts.demand_sd, facts.steady) = (None, None, steady[item]);
                facts.need =
                    facts.need.max((need > 0.0).then(|| (share * need - 1e-9).ceil() as u32));
            }
        });
        if !shared.is_empty() {
            self.warnings.push(format!(
                "Orders are not told apart by warehouse, so these parts' demand is split evenly: {}. \
                 A demand column in the catalogue gives each warehouse its share.",
                listed(&shared)
            ));
        }
        let open = log.jobs().iter().filter(|job| shows_open && job.completion.is_none()).count();
        self.notes.extend(
            (open > 0).then(|| {
                format!("Orders of the log that are still open, and count as need: {open}.")
            }),
        );
    }

    /// The share of orders that would have waited for no material, on the days from `first` on.
    /// `missed` gives the share of an item's units that was short on each.
    ///
    /// A day's orders are served in turn, so every shortage hits the last of them. An order then
    /// waits as often as the scarcest of its materials is short.
    pub fn whole<'m>(&self, first: usize, missed: impl Fn(usize) -> &'m [f32]) -> Option<f64> {
        let worst = self.explosion.worst(self.log.materials().len(), missed);
        let days = worst.iter().map(Vec::len).max()?;
        let day_of =
            |job: usize| (self.days.0[job] as usize).checked_sub(first).filter(|&day| day < days);
        let mut waits = vec![0.0_f32; self.log.jobs().len()];
        for (material, worst) in self.log.materials().iter().zip(&worst) {
            for job in material.needs().iter().map(|need| need.0 as usize) {
                waits[job] = waits[job]
                    .max(day_of(job).and_then(|day| worst.get(day).copied()).unwrap_or(0.0));
            }
        }
        let jobs = (0..waits.len()).filter_map(day_of).count();
        (jobs > 0).then(|| 1.0 - waits.into_iter().map(f64::from).sum::<f64>() / jobs as f64)
    }
}
