//! Takes a shop's tables through each step to its plan.

use std::time::SystemTime;

use rayon::prelude::*;

use super::budget::{self, Priced};
use super::changes::{Change, keep_if_good};
use super::choice::{Choice, cheapest, choices};
use super::demand::Orders;
use super::items::{self, Item, listed};
use super::lead_times;
use super::plan::{PlannedPart, ShopPlan};
use crate::advise::advice::Advice;
use crate::advise::catalogue::{Run, Summary};
use crate::advise::learned::{Method, Plan, SAMPLE_PARTS};
use crate::advise::method::advise_by;
use crate::advise::part::PartAdvice;
use crate::advise::parts::PartsList;
use crate::model::Shop;
use crate::progress::Counter;
use crate::read::job_log::JobLog;
use crate::read::{BillOfMaterials, Field, Inputs, PreviousRules, Receipts};
use crate::{Error, OnProgress, Result};

/// The parts that one thread plans at once.
const CHUNK: usize = 64;

/// What is known of a shop beside its catalogue.
#[derive(Default)]
#[non_exhaustive]
pub struct ShopTables {
    /// Its orders, which give the demand. The catalogue's options must say that it `has_log`.
    pub log: Option<JobLog>,
    /// What the products of those orders are made of.
    pub bill: Option<BillOfMaterials>,
    /// Its purchase orders, which give the lead times and what is on order.
    pub receipts: Option<Receipts>,
    /// The rules in force, which are left alone unless a change is worth something.
    pub previous: Option<PreviousRules>,
    /// The most that the mean stock may be worth. It takes the place of the service levels.
    pub budget: Option<f64>,
}

impl ShopPlan {
    /// Joins the tables to the catalogue by the parts' codes, and advises each part once.
    ///
    /// # Errors
    ///
    /// If the tables' codes do not match at all, or `progress` cancels. A part's own fault is its answer.
    pub fn new(list: PartsList, tables: &ShopTables, progress: OnProgress<'_>) -> Result<Self> {
        if tables.bill.is_some() && tables.log.is_none() {
            return Err(Error::invalid(
                "bom",
                "a bill of materials needs the orders that it is for; give --log",
            ));
        }
        if tables.budget.is_some_and(|value| !(value > 0.0 && value.is_finite())) {
            return Err(Error::invalid(
                "budget",
                "the budget is a stock value above zero, such as 50000",
            ));
        }
        let warnings = list.warnings().into_iter().filter(|_| tables.log.is_none()).collect();
        let Run { mut parts, task, threads } = list.run;
        let items = items::gather(parts.offers()?);
        let has_rules = parts.columns.has(Field::CurrentMin) && tables.log.is_some();
        let mut plan = Self {
            parts: Vec::new(),
            summary: Summary::default(),
            today: SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs() / 86_400)
                as i32,
            curve: Vec::new(),
            whole_orders: None,
            suppliers: Vec::new(),
            budget: tables.budget,
            has_previous: has_rules || tables.previous.is_some(),
            notes: parts.notes,
            warnings,
            columns: parts.columns,
            erp_columns: list.erp_columns,
            options: task.options,
        };
        threads.install(|| plan.fill(items, tables, progress))?;
        Ok(plan)
    }

    fn fill(
        &mut self,
        mut items: Vec<Item>,
        tables: &ShopTables,
        progress: OnProgress<'_>,
    ) -> Result<()> {
        let orders = self.join(&mut items, tables)?;
        let counter = Counter::new(progress, 2 * items.len() as u64);
        let needs_lead_time = tables.log.is_some() || tables.receipts.is_some();
        let sample = items.iter().step_by(items.len().div_ceil(SAMPLE_PARTS));
        let sample: Vec<Shop> = sample
            .filter_map(|item| choices(item, needs_lead_time).ok()?.swap_remove(0).shop)
            .collect();
        let method =
            if tables.bill.is_some() { Method::for_bill(&sample) } else { Method::new(&sample) };
        let method = method.map(Method::noting_misses);
        drop(sample);

        let choose = |item: &mut Item| {
            let choice = choices(item, needs_lead_time)
                .map(|all| cheapest(item, all, method.as_ref(), &self.options.advice));
            // The shop has the history now, and two copies of them all would be much memory.
            let units = item.facts.history.take().map(|history| history.units.iter().sum::<f64>());
            counter.count_one().map(|()| (choice, units.filter(|_| tables.log.is_some())))
        };
        let (mut chosen, units): (Vec<_>, Vec<_>) =
            items.par_iter_mut().map(choose).collect::<Result<_>>()?;
        if let Some(value) = tables.budget {
            fit_budget(&mut chosen, method.as_ref(), value)?;
        }
        let mut plans = plans(&chosen, method.as_ref());
        self.curve = with_prices(&chosen, &plans, |priced, _| budget::curve(priced));
        let missed = |item: usize| plans[item].as_ref().map_or(&[][..], |plan| &plan.missed);
        self.whole_orders = orders
            .zip(method.as_ref())
            .and_then(|(orders, method)| orders.whole(method.first_judged_step(), missed));

        let each = chosen.par_iter().zip(&mut plans).map(|(choice, plan)| {
            let shop = choice.as_ref().ok().and_then(|choice| choice.shop.as_ref());
            let advice = shop.map(|shop| advise_by(shop, plan.take(), &self.options.advice));
            counter.count_one().map(|()| advice.transpose())
        });
        let advice: Vec<_> = each.collect::<Result<_>>()?;
        drop(plans);
        for (((item, choice), advice), logged_units) in
            items.into_iter().zip(chosen).zip(advice).zip(units)
        {
            let part = PlannedPart { logged_units, ..self.part(item, choice, advice, tables) };
            self.summary.count(part.answer.as_ref().map(|answer| Some(answer.totals)));
            self.parts.push(part);
        }
        self.warn_of_stock();
        Ok(())
    }

    /// Lays the other tables over the items.
    fn join<'a>(
        &mut self,
        items: &mut [Item],
        tables: &'a ShopTables,
    ) -> Result<Option<Orders<'a>>> {
        let faults = [
            tables.bill.as_ref().map(|bill| &bill.faults),
            tables.previous.as_ref().map(|rules| &rules.faults),
        ];
        for faults in faults.into_iter().flatten() {
            self.notes.extend(faults.notes.iter().cloned());
            self.warnings.extend(faults.warnings());
        }
        self.notes.extend(
            tables.log.iter().flat_map(JobLog::notes).map(|note| format!("In the log: {note}")),
        );
        self.warnings.extend(tables.log.iter().flat_map(log_warnings));
        let mut orders = tables
            .log
            .as_ref()
            .map(|log| Orders::join(log, tables.bill.as_ref(), items))
            .transpose()?;
        if let Some(orders) = &mut orders {
            self.today = orders.today().map_or(self.today, |day| day as i32);
            self.notes.append(&mut orders.notes);
            self.warnings.append(&mut orders.warnings);
        }
        if let Some(receipts) = &tables.receipts {
            self.notes.extend(receipts.faults.notes.iter().cloned());
            self.suppliers =
                lead_times::measure(receipts, items, self.today.into(), &mut self.warnings)?;
        }
        if let Some(previous) = &tables.previous {
            self.join_previous(previous, items)?;
        }
        Ok(orders)
    }

    /// An ERP's file may name the parts by another column than the shop's tables do.
    fn join_previous(&self, previous: &PreviousRules, items: &mut [Item]) -> Result<()> {
        let offers = || items.iter().map(|item| &item.offers[0]);
        let found = |rules: &[Option<_>]| rules.iter().flatten().count();
        let mut rules: Vec<_> =
            offers().map(|offer| previous.of(&offer.code, offer.warehouse.as_deref())).collect();
        if let Some(erp_columns) = self.erp_columns {
            let by_erp_code = offers().map(|offer| {
                let (cells, _) = self.columns.read(&offer.row, &Inputs::default());
                previous.of(erp_columns.part(&cells).code, offer.warehouse.as_deref())
            });
            let by_erp_code: Vec<_> = by_erp_code.collect();
            if found(&by_erp_code) > found(&rules) {
                rules = by_erp_code;
            }
        }
        if found(&rules) == 0 {
            let cause = "none of its parts is in the catalogue; check that both use the same codes";
            return Err(previous.faults.refusal(cause));
        }
        for (Item { facts, .. }, rule) in items.iter_mut().zip(rules) {
            (facts.current_min, facts.current_max) =
                rule.map(|rule| rule.levels_in(facts.erp).into()).unzip();
        }
        Ok(())
    }

    fn part(
        &self,
        mut item: Item,
        choice: Result<Choice>,
        advice: Result<Option<Advice>>,
        tables: &ShopTables,
    ) -> PlannedPart {
        let place = choice.as_ref().map_or(0, |choice| choice.offer);
        let description = item.offers.iter().find_map(|offer| offer.description.clone());
        let (offer, lead_time) = (item.offers.swap_remove(place), item.lead_times[place]);
        let (inputs, prices, notes) = match &choice {
            Ok(choice) => (choice.inputs.clone(), choice.prices.clone(), choice.notes.clone()),
            Err(_) => (item.facts, Vec::new(), Vec::new()),
        };
        let finish = |mut advice: Advice| {
            advice
                .shop
                .notes
                .extend(notes.into_iter().chain(lead_time.map(|measured| measured.remark())));
            let advice = if self.has_previous && self.budget.is_none() {
                keep_if_good(advice)
            } else {
                advice
            };
            self.options.for_erp(advice)
        };
        let advice = choice.and(advice.map_err(|cause| cause.on_line(offer.row.line())));
        let mut answer = advice.map(|advice| PartAdvice::new(&inputs, advice.map(finish)));
        // What is on order or needed says nothing while the stock itself is unknown.
        answer
            .iter_mut()
            .filter(|_| inputs.stock.is_none())
            .for_each(|answer| answer.order_now = None);

        let old = tables
            .previous
            .as_ref()
            .and_then(|rules| rules.of(&offer.code, offer.warehouse.as_deref())?.demand);
        let change = answer.as_ref().ok().filter(|_| self.has_previous).and_then(|answer| {
            let from = inputs.current_min.zip(inputs.current_max).map(<[u32; 2]>::from);
            Change::new(from, answer.advice.as_ref(), old.zip(answer.yearly_demand_ahead()))
        });
        let crate::read::catalogue::Offer { code, supplier, warehouse, row, .. } = offer;
        PlannedPart {
            code,
            description,
            supplier,
            warehouse,
            inputs,
            answer,
            logged_units: None,
            lead_time,
            change,
            prices,
            row,
        }
    }

    fn warn_of_stock(&mut self) {
        let unknown = self
            .parts
            .iter()
            .filter(|part| part.stocked().is_some() && part.inputs.stock.is_none());
        let unknown: Vec<&str> = unknown.map(|part| &*part.code).collect();
        if !unknown.is_empty() {
            self.warnings.push(format!("Stock is unknown, so nothing is bought today, for {}. Fill in a column such as \"On hand\".", listed(&unknown)));
        }
        let value = self.stock_values().advised;
        if self.budget.is_some_and(|budget| value > 1.001 * budget) {
            self.warnings.push(format!(
                "The budget cannot be met: with no safety stock, the orders alone hold {value:.0} on \
                 average. Smaller minimum orders, or a lower order cost, would hold less."
            ));
        }
    }
}

/// The log's own warnings, and the rows that it left out other than as cancelled.
fn log_warnings(log: &JobLog) -> Vec<String> {
    let mut skipped = log.skipped().iter().filter(|row| !row.is_cancelled());
    let first = skipped.next().map(|row| {
        let more = skipped.count();
        format!(
            "Line {} is left out: {}. So are {more} more; `lotwise fit` lists them.",
            row.line, row.reason
        )
    });
    log.warnings().iter().chain(&first).map(|warning| format!("In the log: {warning}")).collect()
}

fn shop(choice: &Result<Choice>) -> Option<&Shop> {
    choice.as_ref().ok()?.shop.as_ref()
}

fn plans<'a>(chosen: &'a [Result<Choice>], method: Option<&Method>) -> Vec<Option<Plan<'a>>> {
    let of_chunk = |chunk: &'a [Result<Choice>]| {
        Method::plans(method, &Vec::from_iter(chunk.iter().map(shop)))
    };
    chosen.par_chunks(CHUNK).flat_map_iter(of_chunk).collect()
}

/// Gives `work` the stocked parts that have a price, and their places. Steady ones get a plan for it.
fn with_prices<T>(
    chosen: &[Result<Choice>],
    plans: &[Option<Plan<'_>>],
    work: impl FnOnce(&[Priced<'_>], &[usize]) -> T,
) -> T {
    let steady: Vec<_> = chosen
        .iter()
        .zip(plans)
        .map(|(choice, plan)| shop(choice).filter(|_| plan.is_none()).map(Plan::steady))
        .collect();
    let priced = |place: usize| {
        let plan =
            plans[place].as_ref().or(steady[place].as_ref()).filter(|plan| plan.weight() > 0.0)?;
        Some(((plan, chosen[place].as_ref().ok()?.inputs.unit_cost?), place))
    };
    let (priced, places): (Vec<_>, Vec<_>) = (0..chosen.len()).filter_map(priced).unzip();
    work(&priced, &places)
}

fn fit_budget(chosen: &mut [Result<Choice>], method: Option<&Method>, value: f64) -> Result<()> {
    let found = with_prices(chosen, &plans(chosen, method), |priced, places| {
        Vec::from_iter(places.iter().copied().zip(budget::safeties(priced, value)))
    });
    if found.is_empty() {
        return Err(Error::invalid(
            "budget",
            "a budget needs the parts' prices; add a column such as \"Unit cost\"",
        ));
    }
    for (place, safety) in found {
        for shop in chosen[place].iter_mut().filter_map(|choice| choice.shop.as_mut()) {
            (shop.safety, shop.service_level) = (Some(safety), None);
            shop.notes.retain(|note| !note.contains("--service-level"));
        }
    }
    Ok(())
}
