//! The lines that the board sends.

use core::fmt::{Display, Write};

use lotwise_core::controller::{Deliveries, Shop};
use lotwise_core::{Evaluation, WhenEmpty};

use super::{VERSION, parse};
use crate::machine::{Decision, Machine};

/// A line that is being written. Dropping it ends it.
///
/// A failure to write is ignored: a lost reply is the sender's cue to send its line again.
pub struct Line<'a>(&'a mut dyn Write);

impl<'a> Line<'a> {
    pub fn new(out: &'a mut dyn Write, start: &dyn Display) -> Self {
        write!(out, "{start}").ok();
        Self(out)
    }

    pub fn ok(out: &'a mut dyn Write) -> Self {
        Self::new(out, &"ok")
    }

    fn field(&mut self, name: &str, value: &dyn Display) -> &mut Self {
        write!(self.0, " {name}={value}").ok();
        self
    }

    /// Ryū needs far less flash and stack than `Display` does.
    fn real(&mut self, name: &str, value: f32) -> &mut Self {
        let mut buffer = ryu::Buffer::new();
        let digits = buffer.format(value);
        self.field(name, &digits.strip_suffix(".0").unwrap_or(digits))
    }

    fn flag(&mut self, name: &str, value: bool) -> &mut Self {
        self.field(name, if value { &"yes" } else { &"no" })
    }

    fn count_or(&mut self, name: &str, count: Option<u32>, none: &str) -> &mut Self {
        self.field(name, count.as_ref().map_or(&none, |count| count))
    }

    fn shop(&mut self, machine: &Machine<'_>) -> &mut Self {
        let Shop { queue, stock, on_order, .. } = machine.controller.state().shop;
        self.field("queue", &queue).field("stock", &stock).field("on_order", &on_order);
        self.flag("overloaded", machine.controller.is_overloaded())
    }

    pub fn ready(&mut self, machine: &Machine<'_>, restored: bool) {
        self.field("protocol", &VERSION).flag("restored", restored).shop(machine);
    }

    pub fn decision(&mut self, machine: &Machine<'_>, decision: Decision, id: Option<u32>) {
        self.count_or("order", decision.order, "none").shop(machine);
        if let Some(id) = id {
            self.field("id", &id).flag("repeat", decision.repeat);
        }
    }

    pub fn status(&mut self, machine: &Machine<'_>) {
        let (controller, rates) = (&machine.controller, machine.controller.rates());
        self.shop(machine)
            .real("arrival_rate", rates.arrival_rate)
            .real("service_rate", rates.service_rate)
            .flag("planning", controller.is_planning())
            .count_or("time", controller.state().clock, "none")
            .count_or("id", machine.last_numbered.map(|last| last.id), "none");
    }

    pub fn settings(&mut self, machine: &Machine<'_>) {
        let settings = &machine.controller.state().settings;
        let instant = settings.deliveries == Deliveries::Instant;
        self.real("order_cost", settings.order_cost)
            .real("holding_cost", settings.holding_cost)
            .field("memory", &settings.memory)
            .real("threshold", settings.replan_threshold)
            .count_or("max_order", settings.rules.max_order, "none")
            .field("pack_size", &settings.rules.pack_size)
            .flag("always_stocked", settings.rules.when_empty == WhenEmpty::Restock)
            .field("deliveries", if instant { &"instant" } else { &"reported" })
            .count_or("steps", machine.steps, "idle");
    }

    pub fn policy(&mut self, machine: &Machine<'_>) {
        let controller = &machine.controller;
        if let Some(table) = controller.table() {
            self.field("follow", &"table");
            self.field("rows", &table.rows().len()).field("columns", &table.row_len());
            return;
        }
        self.field("follow", if controller.state().adaptive { &"adaptive" } else { &"fixed" });
        let mut before = " sizes=";
        for size in controller.policy().sizes() {
            write!(self.0, "{before}{size}").ok();
            before = ",";
        }
        self.flag("planning", controller.is_planning());
    }

    pub fn price(&mut self, price: &Evaluation<f32>) {
        self.real("cost_per_product", price.cost_per_product)
            .real("holding_per_product", price.holding_per_product)
            .real("ordering_per_product", price.ordering_per_product);
    }
}

impl Drop for Line<'_> {
    fn drop(&mut self) {
        self.0.write_str("\r\n").ok();
    }
}

pub fn help(out: &mut dyn Write) {
    for usage in parse::usages() {
        Line::new(out, &format_args!("info {usage}"));
    }
    Line::ok(out);
}
