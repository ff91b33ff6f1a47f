//! Optimises a catalogue with one part a row, on all cores and in constant memory.
//!
//! ```
//! use lotwise::write::batch::{BatchOptions, Catalogue};
//!
//! let text = "Part;Arrival rate;Order cost\nFrame;0,3;30\nAxle;many;30\n";
//! let mut options = BatchOptions::default();
//! options.inputs = lotwise::Inputs::default().service_rate(1.0).holding_cost(1.0);
//!
//! let mut csv = Vec::new();
//! let summary = Catalogue::from_bytes(text.as_bytes(), &options)?.optimize(&mut csv, &|| {})?;
//! assert!(String::from_utf8_lossy(&csv).contains("Frame,0.3,30,\"0,4,5,6,7,8,8,9,7,7,7,8\""));
//! assert_eq!((summary.parts, summary.failed), (2, 1));
//! # Ok::<(), lotwise::Error>(())
//! ```

mod columns;

use std::io::Write;

use super::catalogue::write_table;
use crate::Result;
pub use crate::advise::batch::Catalogue;
pub use crate::advise::batch_options::{BatchOptions, Defaults};
pub use crate::advise::catalogue::Summary;
use crate::progress::ticking;
pub use crate::table::Format;
use columns::OptimumColumns;

impl Catalogue {
    /// Writes every part with its answer or its error, in input order.
    ///
    /// `progress` is called once for each part, from any thread.
    ///
    /// # Errors
    ///
    /// If the file can no longer be read, or `out` cannot be written.
    pub fn optimize(self, out: &mut dyn Write, progress: &(dyn Fn() + Sync)) -> Result<Summary> {
        let columns = OptimumColumns { has_lead_times: self.has_lead_times() };
        write_table(self.run, &columns, self.format, out, &ticking(progress))
    }
}

#[cfg(test)]
mod tests;
