//! A whole shop's tables go in, and today's purchases come out.
//!
//! The catalogue's rows become `items`, one for each part and warehouse. The log and the bill give
//! their `demand`, and the receipts their `lead_times`. Each gets the `choice` of a supplier and a
//! price, and then its rule, within any `budget` and with no needless `changes`. The `purchases`
//! follow, with the parts that are `riding` along.

mod budget;
mod changes;
mod choice;
mod demand;
mod explosion;
mod items;
mod lead_times;
mod measured;
mod plan;
mod planning;
mod purchases;
mod riding;

pub use budget::CurvePoint;
pub use changes::Change;
pub use measured::{MeasuredLeadTime, SupplierRecord};
pub use plan::{PlannedPart, ShopPlan, StockValues};
pub use planning::ShopTables;
pub use purchases::{Purchase, Reason};
pub use riding::RidingAlong;
