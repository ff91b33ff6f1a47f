//! What a shelf's firmware says about its bins.

use std::str::FromStr;

use serde::Serialize;

use crate::{Error, Result};

const HOURS_A_DAY: f64 = 24.0;

/// A shelf, as its board reports it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Shelf {
    /// The board's time at its last event or `clock`, in Unix seconds in the shop's own zone.
    pub time: Option<u32>,
    /// The id of the last event that had one.
    pub last_id: Option<u32>,
    /// Whether the board lost saved state, and nobody has acknowledged that.
    pub state_lost: bool,
    /// The bins in use.
    pub bins: Vec<ShelfBin>,
}

/// One bin of a [`Shelf`].
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct ShelfBin {
    pub(crate) bin: u32,
    pub(crate) name: String,
    pub(crate) stock: u32,
    pub(crate) owed: u32,
    pub(crate) on_order: u32,
    pub(crate) min: u32,
    pub(crate) max: u32,
    pub(crate) demand_per_day: f64,
    pub(crate) demand_sd_per_day: f64,
    pub(crate) days_of_cover: Option<f64>,
    pub(crate) served: f64,
    pub(crate) lead_time_days: f64,
    pub(crate) lifted: bool,
    pub(crate) open_orders: Vec<ShelfOrder>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct ShelfOrder {
    pub number: u32,
    pub units: u32,
    pub days_open: f64,
    pub overdue: bool,
}

/// An `ok` line.
struct Reply(String);

impl Shelf {
    /// Questions a board. `ask` sends one line, and returns its `ok` reply.
    ///
    /// # Errors
    ///
    /// If `ask` fails, or a reply is not a shelf's.
    pub fn read(ask: &mut dyn FnMut(&str) -> Result<String>) -> Result<Self> {
        let status = Reply(ask("status")?);
        if status.text("program") != Some("shelf") {
            let cause = "the board runs another program; flash the shelf's firmware";
            return Err(Error::Input(cause.to_owned()));
        }
        let bins = status.list("bins").map(|bin| {
            let [state, orders] = ["status", "orders"].map(|query| format!("bin {bin} {query}"));
            ShelfBin::new(&Reply(ask(&state)?), &Reply(ask(&orders)?))
        });
        Ok(Self {
            time: status.optional("time")?,
            last_id: status.optional("id")?,
            state_lost: status.text("state_lost") == Some("yes"),
            bins: bins.collect::<Result<_>>()?,
        })
    }
}

impl ShelfBin {
    fn new(state: &Reply, orders: &Reply) -> Result<Self> {
        let overdue = state.optional("overdue")?;
        let open_orders = orders.list("open").map(|order| {
            let numbers: Option<Vec<u32>> =
                order.split(':').map(|part| part.parse().ok()).collect();
            let Some(&[number, units, seconds]) = numbers.as_deref() else {
                return Err(orders.fault("open"));
            };
            let days_open = f64::from(seconds) / (HOURS_A_DAY * 3600.0);
            Ok(ShelfOrder { number, units, days_open, overdue: overdue == Some(number) })
        });
        Ok(Self {
            bin: state.value("bin")?,
            name: state.value("name")?,
            stock: state.value("stock")?,
            owed: state.value("owed")?,
            on_order: state.value("on_order")?,
            min: state.value("min")?,
            max: state.value("max")?,
            demand_per_day: state.value::<f64>("demand")? * HOURS_A_DAY,
            demand_sd_per_day: state.value::<f64>("demand_sd")? * HOURS_A_DAY.sqrt(),
            days_of_cover: state.optional("days_of_cover")?,
            served: state.value("served")?,
            lead_time_days: state.value::<f64>("lead_time")? / HOURS_A_DAY,
            lifted: state.text("lifted") == Some("yes"),
            open_orders: open_orders.collect::<Result<_>>()?,
        })
    }
}

impl Reply {
    fn text(&self, name: &str) -> Option<&str> {
        self.0.split(' ').find_map(|field| field.strip_prefix(name)?.strip_prefix('='))
    }

    fn value<V: FromStr>(&self, name: &str) -> Result<V> {
        self.text(name).and_then(|text| text.parse().ok()).ok_or_else(|| self.fault(name))
    }

    fn optional<V: FromStr>(&self, name: &str) -> Result<Option<V>> {
        if self.text(name) == Some("none") { Ok(None) } else { self.value(name).map(Some) }
    }

    fn list(&self, name: &str) -> impl Iterator<Item = &str> {
        self.text(name).filter(|&list| list != "none").into_iter().flat_map(|list| list.split(','))
    }

    fn fault(&self, name: &str) -> Error {
        Error::Input(format!("the board's reply {:?} has no sound {name}; check the cable", self.0))
    }
}
