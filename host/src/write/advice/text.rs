//! Advice in plain words.

use std::fmt;

use super::sentences::{cost, service};
use crate::advise::Advice;
use crate::model::RuleKind;
use crate::write::numbers::short;

/// The most rows of a rule that are shown. JSON has them all.
const LISTED_ROWS: usize = 36;
const ROWS_A_LINE: usize = 12;

impl fmt::Display for Advice {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}", self.headline())?;
        self.order_now_in_words().iter().try_for_each(|order| writeln!(out, "{order}"))?;
        if self.recommended == RuleKind::ByQueue {
            self.write_rows(out)?;
        }
        writeln!(out)?;
        self.figures()
            .iter()
            .try_for_each(|(name, figure)| writeln!(out, "{name:<14} {figure}"))?;
        if !self.has_stopped() {
            self.write_comparison(out)?;
        }
        self.notes().iter().try_for_each(|note| writeln!(out, "Note: {note}"))?;
        self.warnings().iter().try_for_each(|warning| writeln!(out, "\nWarning: {warning}"))
    }
}

impl Advice {
    fn write_comparison(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut row = |mark: &str, [name, min, max, cost, service, stock]: [&str; 6]| {
            writeln!(out, "{mark}{name:<24} {min:>7} {max:>7}  {cost:<19} {service:>7} {stock:>10}")
        };
        row("\n  ", ["Rule", "Min", "Max", "Cost a job", "Service", "Mean stock"])?;
        for (name, priced) in self.compared() {
            let more = if priced.rule.kind() == RuleKind::ByQueue { "+" } else { "" };
            let [min, max] = priced.rule.levels().map(|level| format!("{level}{more}"));
            let cost = if priced.keeps_up { cost(priced) } else { "cannot keep up".to_owned() };
            let mark = if std::ptr::eq(priced, self.best()) { "* " } else { "  " };
            let (service, stock) = (service(priced.service_level), short(priced.mean_stock, 3));
            row(mark, [name, &min, &max, &cost, &service, &stock])?;
        }
        if self.rule(RuleKind::ByQueue).is_some() {
            writeln!(out, "  A + means: with no job waiting, and more as the queue grows.")?;
        }
        writeln!(out)?;
        self.findings().iter().try_for_each(|finding| writeln!(out, "{finding}"))
    }

    fn write_rows(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = self.best().rule.as_rule().rows();
        let stride = rows.len().div_ceil(LISTED_ROWS);
        let shown: Vec<_> =
            rows[..rows.len() - 1].iter().step_by(stride).chain(rows.last()).collect();
        let width =
            shown.iter().flat_map(|row| *row).max().map_or(0, |most| most.to_string().len());
        for line in shown.chunks(ROWS_A_LINE) {
            writeln!(out)?;
            for (part, name) in ["Units needed", "Min", "Max"].into_iter().enumerate() {
                let cells: String =
                    line.iter().map(|row| format!("  {:>width$}", row[part])).collect();
                writeln!(out, "  {name:<12}{cells}")?;
            }
        }
        let rest = if stride > 1 { " --json has every column." } else { "" };
        writeln!(
            out,
            "  Go in even steps between columns. The last holds for any greater need.{rest}"
        )
    }
}
