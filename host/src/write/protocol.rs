//! A min/max rule as the lines that make the controller's firmware follow it.

use lotwise_core::controller::MAX_ROWS;

use crate::exact::policy::MinMax;

/// The firmware takes no more on a line.
const ROWS_PER_LINE: usize = 8;
const LONGEST_LINE: usize = 120;

impl MinMax {
    /// The lines to send to the controller, one at a time.
    ///
    /// A rule with more rows than a controller holds is thinned out: see
    /// [`protocol_note`](Self::protocol_note).
    pub fn to_protocol(&self) -> String {
        let (thinned, _) = self.thinned(MAX_ROWS);
        let packing = thinned.as_rule().packing();
        let mut lines: Vec<String> = Vec::new();
        let mut on_line = 0;
        for [need, min, max] in thinned.as_rule().rows() {
            let row = format!("{need}:{min}:{max}");
            match lines.last_mut() {
                Some(line) if on_line < ROWS_PER_LINE && line.len() + row.len() < LONGEST_LINE => {
                    *line += &format!(",{row}");
                    on_line += 1;
                }
                last => {
                    let command = if last.is_some() { "rows" } else { "follow rule" };
                    lines.push(format!("{command} {row}"));
                    on_line = 1;
                }
            }
        }
        let (min_order, pack_size) = (packing.min_order(), packing.pack_size());
        format!("set min_order {min_order}\nset pack_size {pack_size}\n{}\n", lines.join("\n"))
    }

    /// What to know about those lines, if they do not give this very rule.
    pub fn protocol_note(&self) -> Option<String> {
        let ((_, moved), rows) = (self.thinned(MAX_ROWS), self.as_rule().rows().len());
        (moved > 0).then(|| {
            format!(
                "The controller holds {MAX_ROWS} of this rule's {rows} rows, which moves a min or a \
                 max by {moved} at most."
            )
        })
    }
}
