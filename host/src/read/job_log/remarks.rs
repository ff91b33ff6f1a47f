//! What the user is told about the reading of a log.

use std::collections::HashSet;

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

    /// A column that serves several events is mentioned once.
    pub(super) fn dedup(&mut self) {
        for list in [&mut self.notes, &mut self.warnings] {
            let mut seen = HashSet::new();
            list.retain(|remark| seen.insert(remark.clone()));
        }
    }
}
