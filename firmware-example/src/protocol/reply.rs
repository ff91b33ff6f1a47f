//! The lines that the board sends.

use core::fmt::{Display, Write};

use lotwise_core::controller::{Counts, Deliveries};
use lotwise_core::{Evaluation, WhenEmpty};

use super::VERSION;
use crate::machine::{Decision, Machine};

const WEEK_SECONDS: u32 = 7 * 24 * 3600;

pub const FORMATTING: &str = "info formatting flash that is all zeros";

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

    pub fn field(&mut self, name: &str, value: &dyn Display) -> &mut Self {
        write!(self.0, " {name}={value}").ok();
        self
    }

    /// Ryū needs far less flash and stack than `Display` does.
    pub fn real(&mut self, name: &str, value: f32) -> &mut Self {
        let mut buffer = ryu::Buffer::new();
        let digits = buffer.format(value);
        self.field(name, &digits.strip_suffix(".0").unwrap_or(digits))
    }

    pub fn real_or_none(&mut self, name: &str, value: Option<f32>) -> &mut Self {
        match value {
            Some(value) => self.real(name, value),
            None => self.field(name, &"none"),
        }
    }

    /// Ends the reply to an event that had an id.
    pub fn id(&mut self, id: Option<u32>, is_repeat: bool) {
        if let Some(id) = id {
            self.field("id", &id).flag("repeat", is_repeat);
        }
    }

    pub fn flag(&mut self, name: &str, value: bool) -> &mut Self {
        self.field(name, if value { &"yes" } else { &"no" })
    }

    pub fn count_or(&mut self, name: &str, count: Option<u32>, none: &str) -> &mut Self {
        self.field(name, count.as_ref().map_or(&none, |count| count))
    }

    fn shop(&mut self, machine: &Machine<'_>) -> &mut Self {
        let Counts { queue, stock, on_order, .. } = machine.controller.state().shop;
        self.field("queue", &queue).field("stock", &stock).field("on_order", &on_order);
        self.flag("overloaded", machine.controller.is_overloaded())
    }

    /// Adds `name=A:B:C,D:E:F`, or `name=none`.
    pub fn triples(
        &mut self,
        name: &str,
        triples: &mut dyn Iterator<Item = [u32; 3]>,
    ) -> &mut Self {
        self.field(name, &"");
        let mut before = "";
        for [first, second, third] in triples {
            write!(self.0, "{before}{first}:{second}:{third}").ok();
            before = ",";
        }
        self.0.write_str(if before.is_empty() { "none" } else { "" }).ok();
        self
    }

    fn supply(&mut self, machine: &Machine<'_>, uptime: u32) -> &mut Self {
        let (controller, state) = (&machine.controller, machine.controller.state());
        let overdue = controller.overdue(machine.now(uptime));
        self.field("need", &state.need())
            .field("open_orders", &state.open_orders().len())
            .count_or("overdue", overdue.map(|order| order.number.into()), "none")
            .flag("order_waiting", controller.is_order_waiting())
    }

    pub fn ready(&mut self, machine: &Machine<'_>, restored: bool) {
        self.field("protocol", &VERSION).flag("restored", restored).shop(machine);
    }

    #[inline(never)]
    pub fn decision(
        &mut self,
        machine: &Machine<'_>,
        decision: Decision,
        id: Option<u32>,
        uptime: u32,
    ) {
        self.count_or("order", decision.order, "none").shop(machine);
        if machine.controller.state().takes_partial_deliveries() {
            self.count_or("number", decision.number.map(u32::from), "none").supply(machine, uptime);
        }
        self.id(id, decision.repeat);
    }

    pub fn status(&mut self, machine: &Machine<'_>, uptime: u32) {
        let state = machine.controller.state();
        let (controller, rates) = (&machine.controller, machine.controller.rates());
        self.shop(machine)
            .real("arrival_rate", rates.arrival_rate)
            .real("service_rate", rates.service_rate)
            .flag("planning", controller.is_planning())
            .count_or("time", state.clock, "none")
            .count_or("id", machine.notes.last_numbered.map(|last| last.id), "none")
            .supply(machine, uptime)
            .real("lead_time", state.lead_time.mean)
            .real("lead_time_sd", state.lead_time.sd())
            .real("job_units", state.job_units.mean)
            .field("finished", &state.hold_ups.finished)
            .real("held_up", controller.held_up_share())
            .flag("state_lost", machine.notes.state_lost);
    }

    pub fn orders(&mut self, machine: &Machine<'_>) {
        let orders = machine.controller.state().open_orders().iter();
        self.triples(
            "open",
            &mut orders.map(|order| [order.number.into(), order.outstanding, order.age]),
        );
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
            .count_or("steps", machine.notes.steps, "idle")
            .real_or_none("shortage_cost", settings.shortage_cost)
            .field("min_order", &settings.min_order)
            .field("lead_memory", &settings.lead_memory)
            .real_or_none("service_level", settings.service_level)
            .flag("bursts", settings.learns_bursts)
            .real("open_hours", settings.calendar.open_seconds(0, WEEK_SECONDS) as f32 / 3600.0);
    }

    pub fn policy(&mut self, machine: &Machine<'_>) {
        let controller = &machine.controller;
        if let Some(table) = controller.table() {
            self.field("follow", &"table");
            self.field("rows", &table.rows().len()).field("columns", &table.row_len());
            return;
        }
        let is_adaptive = controller.state().adaptive;
        if let Some(rule) = controller.rule() {
            self.field("follow", if is_adaptive { &"adaptive" } else { &"rule" })
                .triples("rule", &mut rule.rows().iter().copied())
                .flag("planning", controller.is_planning());
            return;
        }
        self.field("follow", if is_adaptive { &"adaptive" } else { &"fixed" });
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

pub fn help(out: &mut dyn Write, usages: impl Iterator<Item = &'static str>) {
    for usage in usages {
        Line::new(out, &format_args!("info {usage}"));
    }
    Line::ok(out);
}
