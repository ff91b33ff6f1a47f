//! What the user is told about the reading of a log.

use std::collections::HashSet;

use super::RowKind;

#[derive(Debug, Clone, Default)]
pub(super) struct Remarks {
    /// What was assumed.
    pub(super) notes: Vec<String>,
    /// Why the rates may be wrong.
    pub(super) warnings: Vec<String>,
}

impl Remarks {
    /// `unused` lists the columns with times that a log with no completions left unread.
    pub(super) fn on_unused(&mut self, unused: Option<&str>) {
        self.notes.extend(unused.map(|unused| {
            format!(
                "No column of completions was found, and the times in {unused} were not used. \
                 Choose with --completion-column."
            )
        }));
    }

    /// Warns if over a twentieth of the rows that were meant as jobs are `lost`.
    pub(super) fn on_lost_rows(&mut self, lost: usize, used: usize) {
        let all = lost + used;
        if lost > 1 && 20 * lost > all {
            self.warnings.push(format!(
                "{lost} of {all} rows ({:.0}%) were left out, so the rates are biased: if those \
                 are real jobs, the arrival rate is too low, and the service rate reflects only \
                 the rest. Mend the rows, whose lines and reasons are listed.",
                100.0 * lost as f64 / all as f64
            ));
        }
    }

    pub(super) fn on_repeats(&mut self, finding: Option<String>, rows: RowKind, has_items: bool) {
        let (list, effect) = match rows {
            RowKind::Jobs => (
                &mut self.warnings,
                "Each was counted as a job; if they are not separate jobs, the rates are too high, \
                 so remove them.",
            ),
            RowKind::Lines if has_items => (
                &mut self.warnings,
                "Each adds its units to its order; if they are copies, the units are too high, \
                 so remove them.",
            ),
            RowKind::Lines => (&mut self.notes, "Each was counted as a piece of its order."),
            _ => (&mut self.notes, "They share their job with the original."),
        };
        list.extend(finding.map(|finding| format!("{finding} {effect}")));
    }

    /// A log with no dates has passed midnight so many times.
    pub(super) fn on_nights(&mut self, nights: usize) {
        self.notes.push(match nights {
            0 => {
                "The times have no dates, and were read as hours and minutes of one day.".to_owned()
            }
            _ => format!(
                "The times have no dates, and were read as {} days: a day begins where the \
                 arrivals go back. To keep them on one day, give --as-written.",
                nights + 1
            ),
        });
    }

    pub(super) fn on_strays(&mut self, lines: impl Iterator<Item = u64>) {
        self.notes.extend(lines.min().map(|line| {
            format!(
                "A date on line {line} is far from the rest, as with a mistyped year, so jobs like \
                 that were left out. Mend the year, or give --as-written to keep it."
            )
        }));
    }

    pub(super) fn on_dates_from_above(&mut self, lines: &[u64]) {
        self.notes.extend(lines.first().map(|line| {
            format!(
                "{} rows with no date, as on line {line}, took that of the row above.",
                lines.len()
            )
        }));
    }

    pub(super) fn on_stopped_prints(&mut self, count: usize) {
        self.notes.extend((count > 0).then(|| {
            format!(
                "Prints that were cancelled while running ({count}) used material and the machine, \
                 so they count. To drop them, give their status to --leave-out."
            )
        }));
    }

    /// A column that serves several events is mentioned once.
    pub(super) fn dedup(&mut self) {
        for list in [&mut self.notes, &mut self.warnings] {
            let mut seen = HashSet::new();
            list.retain(|remark| seen.insert(remark.clone()));
        }
    }
}

/// Four significant digits, or all those of the whole part, which is all that a log can support.
pub(crate) fn figure(value: f64) -> String {
    if value != 0.0 && !(1e-7..1e15).contains(&value) {
        return format!("{value:.3e}");
    }
    let decimals = (3.0 - value.log10().floor()).clamp(0.0, 15.0) as usize;
    let text = format!("{value:.decimals$}");
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').to_owned() }
}
