//! What is planned: a shop's demand, its supplier, its costs, and the rules that it may follow.
//!
//! These are plain checked numbers. They know no file and no flag.

mod costs;
mod demand;
mod erp;
mod history;
mod rule;
mod shop;
mod supply;
mod time;
mod weeks;

pub use costs::Costs;
pub(crate) use costs::{Charges, Usage};
pub use demand::Demand;
pub(crate) use demand::{Recorded, Sizes};
pub(crate) use erp::ErpPart;
pub use erp::{Erp, ErpOptions};
pub use history::History;
pub(crate) use history::slip_ceiling;
pub use rule::{MinMax, RuleKind};
pub use shop::Shop;
pub(crate) use shop::Today;
pub use supply::Supply;
pub(crate) use supply::fixed_order;
pub use time::TimeUnit;
pub(crate) use weeks::{LoggedJob, Weeks};
