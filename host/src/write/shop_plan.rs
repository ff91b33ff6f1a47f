//! A shop's plan as words, as a purchase list, and as a row for each part.

use std::fmt::Write as _;
use std::io::Write;

use jiff::ToSpan;
use serde_json::{Value, json};

use super::catalogue::{AnswerColumns, put, write_table};
use super::csv::Csv;
use super::numbers::{count, share, short};
use super::part_columns::AdviceColumns;
use super::part_warnings::PartWarnings;
use super::parts::write_erp;
use crate::advise::shop_plan::{PlannedPart, Purchase, Reason, RidingAlong, ShopPlan};
use crate::advise::{PartAdvice, Summary};
use crate::table::Format;
use crate::{QUIET, Result};

/// The terminal lists no more lines of one kind. The files have them all.
const LISTED: usize = 12;

/// A supplier is late if it takes this many days longer than is stated.
const LATE_DAYS: f64 = 1.0;

/// The date of a day since 1970.
pub(super) fn date(day: i32) -> String {
    jiff::civil::date(1970, 1, 1).saturating_add(day.days()).to_string()
}

/// Whole units of money, with commas between thousands.
pub(super) fn money(value: f64) -> String {
    short(value.round(), 1)
}

pub(super) fn value_of(lines: &[Purchase<'_>]) -> f64 {
    lines.iter().filter_map(|line| line.value).fold(0.0, |sum, value| sum + value)
}

/// Each supplier's lines, the largest order first.
pub(super) fn by_supplier<'a, 'p>(purchases: &'a [Purchase<'p>]) -> Vec<&'a [Purchase<'p>]> {
    let mut orders: Vec<_> =
        purchases.chunk_by(|a, b| a.part.supplier == b.part.supplier).collect();
    orders.sort_by(|a, b| value_of(b).total_cmp(&value_of(a)));
    orders
}

pub(super) fn supplier_name<'a>(lines: &[Purchase<'a>]) -> &'a str {
    lines[0].part.supplier.as_deref().unwrap_or("No supplier")
}

impl PlannedPart {
    /// Its code, with its warehouse if it has one.
    pub(super) fn name(&self) -> String {
        self.warehouse
            .as_ref()
            .map_or(self.code.clone(), |place| format!("{} ({place})", self.code))
    }
}

impl Purchase<'_> {
    /// The reason, in plain words.
    pub fn why(&self) -> String {
        let (available, [min, _]) =
            (self.available, self.part.answer.as_ref().map_or([0; 2], PartAdvice::levels));
        let reason = match self.reason {
            Reason::Needed => {
                format!("open jobs need {} more than is in stock and on order", -available)
            }
            Reason::BelowMin => format!("{available} available is below the min of {min}"),
            Reason::RidesAlong => {
                format!(
                    "it rides along to spare a later order, with {available} available and a min of {min}"
                )
            }
        };
        reason + if self.is_late { "; it runs out before a delivery can come" } else { "" }
    }
}

impl ShopPlan {
    /// Writes each part with its advice or its error, as the table or the ERP's file that the
    /// catalogue's options ask for.
    ///
    /// # Errors
    ///
    /// If the output cannot be written.
    pub fn write(&self, out: &mut dyn Write) -> Result<Summary> {
        if let Some(erp) = self.options.erp.as_ref().zip(self.erp_columns) {
            return write_erp(self, |answer| answer.1, erp, out, QUIET);
        }
        write_table(self, &PlanColumns(std::marker::PhantomData), self.options.format, out, QUIET)
    }

    /// The parts' own warnings, for which a purchase list has no room.
    pub fn part_warnings(&self) -> Vec<String> {
        let mut warnings = PartWarnings::default();
        for part in &self.parts {
            if let Some(advice) =
                part.answer.as_ref().ok().and_then(|answer| answer.advice.as_ref())
            {
                let warehouse = part.warehouse.as_deref().unwrap_or_default();
                let own = PartWarnings::of_part(&part.code, warehouse, advice);
                warnings.add(own.without_slight_misses());
            }
        }
        warnings.into_lines()
    }

    /// Writes the list of `purchases`. A part with no advice gets a row that says so, and no quantity.
    ///
    /// # Errors
    ///
    /// If the output cannot be written.
    pub fn write_purchases(
        &self,
        purchases: &[Purchase<'_>],
        format: Format,
        out: &mut dyn Write,
    ) -> Result<()> {
        let row = |part: &PlannedPart, purchase: Option<&Purchase<'_>>, why: String| {
            json!({
                "supplier": part.supplier,
                "part": part.code,
                "quantity": purchase.map(|line| line.quantity),
                "value": purchase.and_then(|line| line.value),
                "needed_by": purchase.map(|line| date(line.needed_by)),
                "why": why,
                "description": part.description,
                "warehouse": part.warehouse,
            })
        };
        let failure = |part: &PlannedPart| {
            Some(row(part, None, format!("NO ADVICE: {}", part.answer.as_ref().err()?)))
        };
        let bought = purchases.iter().map(|line| row(line.part, Some(line), line.why()));
        let rows: Vec<Value> = bought.chain(self.parts.iter().filter_map(failure)).collect();
        if format == Format::Json {
            return put(out, format!("{:#}\n", Value::Array(rows)).as_bytes());
        }
        let headers = [
            "supplier",
            "part",
            "quantity",
            "value",
            "needed_by",
            "why",
            "description",
            "warehouse",
        ];
        let mut csv = Csv::new(format == Format::ExcelSemicolon);
        headers.iter().for_each(|header| csv.text(header));
        csv.end_row();
        for row in &rows {
            for cell in headers.map(|header| &row[header]) {
                match cell.as_str() {
                    Some(text) => csv.text(text),
                    None => csv.number(cell.as_f64()),
                }
            }
            csv.end_row();
        }
        put(out, if format == Format::Csv { "" } else { "\u{feff}" }.as_bytes())?;
        put(out, &csv.into_bytes())
    }

    /// What to buy from each supplier, what runs out, what has changed, and the totals.
    pub fn to_text(&self, purchases: &[Purchase<'_>], riding: Option<RidingAlong>) -> String {
        let mut text = match purchases.len() {
            0 => format!("Buy nothing on {}.\n", date(self.today)),
            lines => format!(
                "Buy {} for {} on {}:\n",
                count(lines as f64, "part"),
                money(value_of(purchases)),
                date(self.today)
            ),
        };
        let supplier = |lines: &&[Purchase<'_>]| {
            let name = supplier_name(lines).to_owned();
            (name, format!("{:>11}  {}", money(value_of(lines)), count(lines.len() as f64, "part")))
        };
        list(&mut text, "", by_supplier(purchases).iter().map(supplier).collect(), usize::MAX);

        let runs_out = |(part, day): (&PlannedPart, i32)| match day > self.today {
            true => (part.name(), format!("on {}", date(day))),
            false => (part.name(), "now".to_owned()),
        };
        list(
            &mut text,
            "These run out before a delivery can come:",
            self.running_out(purchases).into_iter().map(runs_out).collect(),
            LISTED,
        );
        list(
            &mut text,
            "These suppliers take longer than the catalogue says:",
            self.late_suppliers(),
            LISTED,
        );
        let changes = self.changes();
        let heading = format!(
            "Rules to change: {} of {}. The rest are left alone.",
            changes.len(),
            self.parts.len()
        );
        text.extend(
            (self.has_previous && changes.is_empty())
                .then(|| "\nNo rule is worth changing.\n".to_owned()),
        );
        list(&mut text, &heading, changes, LISTED);

        text.extend(self.summary.totals.map(|totals| format!("\n{totals}\n")));
        for (name, line) in self.figures(riding) {
            writeln!(text, "  {name:<14} {line}").ok();
        }
        text
    }

    /// The figures that only a whole shop has, each with its name.
    pub(super) fn figures(&self, riding: Option<RidingAlong>) -> Vec<(&'static str, String)> {
        let values = self.stock_values();
        let stock = (values.today > 0.0).then(|| {
            format!(
                "{}, of which {} is above the max and {} is of parts not used",
                money(values.today),
                money(values.excess),
                money(values.dead)
            )
        });
        let whole = self
            .whole_orders
            .map(|served| format!("{} waited for no material in the track record", share(served)));
        let budget =
            self.budget.zip(self.curve.get(self.curve.len() / 2)).map(|(budget, point)| {
                format!(
                    "{}, for which the forecasts expect {}; the track record is the better guide",
                    money(budget),
                    share(point.service_level)
                )
            });
        let riding = riding.map(|RidingAlong { orders, orders_alone, cost, cost_alone }| match cost_alone - cost {
            ..=0.0 => "saves nothing in a simulation of this shop".to_owned(),
            saving => format!(
                "saves {} a year ({}) in a simulation at the same service, with {} orders in place of {}",
                money(saving),
                share(saving / cost_alone),
                money(orders),
                money(orders_alone)
            ),
        });
        let all = [
            ("Whole orders", whole),
            ("Stock today", stock),
            ("Budget", budget),
            ("Riding along", riding),
        ];
        all.into_iter().filter_map(|(name, line)| Some((name, line?))).collect()
    }

    pub(super) fn late_suppliers(&self) -> Vec<(String, String)> {
        let late = self
            .suppliers
            .iter()
            .filter(|supplier| supplier.lead_time.lateness() >= Some(LATE_DAYS));
        let line = late.map(|supplier| {
            let time = supplier.lead_time;
            let [mean, deviation, stated] =
                [time.mean, time.deviation, time.stated.unwrap_or(0.0)].map(money);
            (
                supplier.name.clone(),
                format!(
                    "{mean} ± {deviation} days in place of {stated}, over {}",
                    count(time.orders as f64, "order")
                ),
            )
        });
        line.collect()
    }

    fn changes(&self) -> Vec<(String, String)> {
        let line = |part: &PlannedPart| {
            let (change, levels) =
                (part.change.as_ref()?, |[min, max]: [u32; 2]| format!("{min}/{max}"));
            Some((
                part.name(),
                format!(
                    "{} to {}: {}",
                    change.from.map_or("none".to_owned(), levels),
                    levels(change.to),
                    change.why
                ),
            ))
        };
        self.parts.iter().filter_map(line).collect()
    }
}

/// Adds the first so many `lines`, each a name and its words, under a heading, if there are any.
fn list(text: &mut String, heading: &str, lines: Vec<(String, String)>, most: usize) {
    if !lines.is_empty() && !heading.is_empty() {
        writeln!(text, "\n{heading}").ok();
    }
    let width = lines.iter().take(most).map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    for (name, words) in lines.iter().take(most) {
        writeln!(text, "  {name:<width$}  {words}").ok();
    }
    if lines.len() > most {
        writeln!(text, "  and {} more", lines.len() - most).ok();
    }
}

/// A catalogue's columns of advice, and then those of a plan.
struct PlanColumns<'a>(std::marker::PhantomData<&'a ()>);

const OF_PLAN: [&str; 3] = ["logged_units", "measured_lead_days", "measured_lead_days_sd"];

fn of_plan(part: &PlannedPart) -> [Option<f64>; 3] {
    [
        part.logged_units,
        part.lead_time.map(|time| time.mean),
        part.lead_time.map(|time| time.deviation),
    ]
}

impl<'a> AnswerColumns for PlanColumns<'a> {
    type Answer = (&'a PlannedPart, &'a PartAdvice);

    fn headers(&self) -> Vec<&'static str> {
        [&AdviceColumns.headers()[..], &OF_PLAN, &["change"]].concat()
    }

    fn other_fields(&self) -> &'static [&'static str] {
        AdviceColumns.other_fields()
    }

    fn cells(&self, answer: Option<&Self::Answer>, error: &str, csv: &mut Csv) {
        AdviceColumns.cells(answer.map(|answer| answer.1), error, csv);
        answer
            .map_or([None; 3], |answer| of_plan(answer.0))
            .into_iter()
            .for_each(|figure| csv.number(figure));
        csv.text(
            answer.and_then(|answer| answer.0.change.as_ref()).map_or("", |change| &change.why),
        );
    }

    fn fields(&self, (part, advice): &Self::Answer) -> Value {
        let mut json = AdviceColumns.fields(advice);
        OF_PLAN
            .into_iter()
            .zip(of_plan(part))
            .for_each(|(name, figure)| json[name] = json!(figure));
        json["change"] = json!(part.change);
        json
    }
}
