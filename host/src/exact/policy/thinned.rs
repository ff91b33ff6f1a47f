//! A min/max rule in fewer rows, for a controller that holds only so many.

use lotwise_core::min_max::{Row, Rule};

use super::MinMax;

impl MinMax {
    /// The closest rule found with at most `most` rows, and the most units by which a level moves.
    ///
    /// The first and the last row stay. Of the others, those go that the line between their
    /// neighbours stands in for best. Long queues are rare, so their rows count for less.
    pub(crate) fn thinned(&self, most: usize) -> (Self, u32) {
        let (rule, all) = (self.as_rule(), self.as_rule().rows());
        let mut kept: Vec<usize> = (0..all.len()).collect();
        let harm = |span: &[usize]| -> f64 {
            let ends = [all[span[0]], all[span[2]]];
            (span[0]..span[2]).map(|at| f64::from(miss(&ends, all[at])) / (at + 1) as f64).sum()
        };
        while kept.len() > most.max(2) {
            let harms = kept.windows(3).map(harm).enumerate();
            let (before, _) =
                harms.min_by(|a, b| a.1.total_cmp(&b.1)).expect("three rows are left");
            kept.remove(before + 1);
        }
        let rows: Vec<Row> = kept.into_iter().map(|at| all[at]).collect();
        let moved = all.iter().map(|&row| miss(&rows, row)).max().unwrap_or(0);
        (Self::new(self.kind(), &rows, rule.packing()).expect("these rows were checked"), moved)
    }
}

/// By how many units the rule of these `rows` misses one row's min or max.
fn miss(rows: &[Row], [need, min, max]: Row) -> u32 {
    let [own_min, own_max] = Rule::new(rows).expect("these rows were checked").levels(need);
    own_min.abs_diff(min).max(own_max.abs_diff(max))
}
