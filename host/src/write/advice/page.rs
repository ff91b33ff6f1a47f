//! Advice as one self-contained page.

use maud::{Markup, html};

use super::sentences::{cost, service};
use crate::advise::outlook::{CHANGES, Outlook};
use crate::advise::{Advice, PricedRule};
use crate::model::RuleKind;
use crate::simulate::Moment;
use crate::write::numbers::{amount, count, share, short};
use crate::write::page::axis::{Axis, Unit};
use crate::write::page::chart::{Chart, Ink, Spot};
use crate::write::page::layout;

/// A line has no more corners than about a screen has pixels.
const MOST_MOMENTS: usize = 1200;

impl Outlook<'_> {
    /// The advice as an HTML page with charts. It has no script, and refers to no other file.
    pub fn to_html(&self) -> String {
        self.advice.page(self)
    }
}

impl Advice {
    /// The page of its [`Outlook`].
    pub fn to_html(&self) -> String {
        Outlook::new(self).to_html()
    }

    fn page(&self, outlook: &Outlook) -> String {
        let mut sections =
            Vec::from_iter(self.forecast.as_ref().map(|ahead| ahead.section(&outlook.band)));
        if !self.has_stopped() {
            sections.extend([
                self.kinds(),
                self.stretch(outlook),
                self.trade_off(outlook),
                self.by_queue(),
                self.surprises(outlook),
                self.basis(),
            ]);
        }
        let header = html! {
            h1 { (self.headline()) }
            @if let Some(order) = self.order_now_in_words() { p.saving { strong { (order) } } }
            @for warning in self.warnings() { p.note { (warning) } }
            .cards { @for (name, figure) in self.figures() { .card.advice { h2 { (name) } p { (figure) } } } }
        };
        layout::page(self.shop.name.as_deref().unwrap_or("Ordering advice"), &header, &sections)
            .into_string()
    }

    fn kinds(&self) -> Markup {
        let words = html! { @for finding in self.findings() { p { (finding) } } };
        let table = layout::table(
            &["Rule", "Min", "Max", "Cost a job", "Service"],
            html! {
                @for (name, priced) in self.compared() {
                    tr.expected[std::ptr::eq(priced, self.best())] {
                        th scope="row" { (name) }
                        @for level in priced.rule.levels() { td { (level) @if priced.rule.kind() == RuleKind::ByQueue { "+" } } }
                        @if priced.keeps_up { td { (cost(priced)) } } @else { td.danger { "falls behind" } }
                        td { (service(priced.service_level)) }
                    }
                }
            },
        );
        layout::section("The kinds of rule", words, table, html! {})
    }

    fn stretch(&self, outlook: &Outlook) -> Markup {
        let moments =
            outlook.stretch.iter().step_by(outlook.stretch.len().div_ceil(MOST_MOMENTS).max(1));
        let steps = |height: fn(&Moment) -> i64| -> Vec<Spot> {
            let corners = moments.clone().zip(moments.clone().skip(1));
            let tread = |(now, next): (&Moment, &Moment)| {
                [now, next].map(|end| (end.time, height(now) as f64))
            };
            corners.flat_map(tread).collect()
        };
        let (stock, position) = (steps(|now| now.stock), steps(|now| now.stock + now.on_order));
        let highest = position.iter().map(|spot| spot.1).fold(1.0, f64::max);
        let title = format!("Time, in {}s", self.shop.time_unit.as_deref().unwrap_or("time unit"));
        let time = Axis::new(&title, Unit::Amount, 0.0, stock.last().map_or(1.0, |spot| spot.0));
        let mut chart = Chart::new(time, Axis::around("Units", Unit::Count, 0.0, highest));
        chart.line(Ink::Simple, "Stock plus open orders", &position);
        chart.line(Ink::Danger, "Needed by waiting jobs", &steps(|now| now.need));
        chart.line(Ink::Advice, "Stock in hand", &stock);
        let words = html! {
            p { "A simulated stretch under the advice. Each jump of the upper line is an order, and each jump of the stock a delivery." }
            p { "A job is held up if work stands still for lack of material while it is in the shop." }
        };
        chart.section(
            "Stock over time",
            words,
            "Stock, open orders and need over a simulated stretch.",
        )
    }

    fn trade_off(&self, outlook: &Outlook) -> Markup {
        const HEADING: &str = "Cost against service level";
        if self.shop.supply.mean_wait() == 0.0 {
            return layout::missing(HEADING, "orders arrive at once, so no job is ever held up");
        }
        let spot = |priced: &PricedRule| (priced.service_level, priced.cost_per_product);
        let best = if self.shop.is_overloaded() { &self.rules[0] } else { self.best() };
        let own: Vec<Spot> =
            self.current.iter().filter(|current| current.keeps_up).map(spot).collect();
        let mut curve: Vec<Spot> = outlook.levels.iter().map(spot).collect();
        curve.retain(|&(_, cost)| cost <= 2.0 * best.cost_per_product);
        let range = |part: fn(&Spot) -> f64| {
            let all = || curve.iter().chain(&own).map(part).chain([part(&spot(best))]);
            [all().fold(f64::MAX, f64::min), all().fold(0.0, f64::max)]
        };
        let ([least, _], [cheapest, dearest]) = (range(|spot| spot.0), range(|spot| spot.1));
        let least = (least - 0.05 * (1.0 - least)).clamp(0.0, 0.999);
        let mut chart = Chart::new(
            Axis::new("Jobs that are not held up", Unit::Share, least, 1.0),
            Axis::around("Cost a job", Unit::Amount, cheapest, dearest),
        );
        chart.line(Ink::Advice, "Min and max moved together", &curve);
        chart.dots(Ink::Advice, "The advice", &[spot(best)]);
        if !own.is_empty() {
            chart.dots(Ink::Own, "Your rule", &own);
        }
        let words = html! {
            p { "Raising min and max together holds more stock, and holds up fewer jobs. The last points of service are the dearest." }
            p.aside {
                @if self.shop.costs.shortage > 0.0 { "The cost includes that of delay." }
                @else { "The cost is that of holding and ordering. Delay has no price here." }
            }
        };
        chart.section(HEADING, words, "The cost of a job at each service level.")
    }

    fn by_queue(&self) -> Markup {
        let Some(priced) = self.rule(RuleKind::ByQueue) else { return html! {} };
        let rows = priced.rule.as_rule().rows();
        let last = rows[rows.len() - 1];
        let end = (1.15 * f64::from(last[0])).max(4.0);
        let line = |part: usize| -> Vec<Spot> {
            let corners = rows.iter().map(|row| (row[0].into(), row[part].into()));
            corners.chain([(end, last[part].into())]).collect()
        };
        let highest = rows.iter().map(|row| row[2]).max().unwrap_or(1);
        let mut chart = Chart::new(
            Axis::new("Units that waiting jobs need", Unit::Count, 0.0, end),
            Axis::around("Stock plus open orders", Unit::Count, 0.0, highest.into()),
        );
        chart.line(Ink::Advice, "Order up to", &line(2));
        chart.line(Ink::Simple, "Order when below", &line(1));
        let words = html! {
            p { "A longer queue calls for more material, but only up to what the machine can use before the next delivery." }
            p.aside { "Go in even steps between the entries. The last holds for any greater need." }
        };
        let entries = html! {
            details open[self.recommended == RuleKind::ByQueue] {
                summary { "Min and max for each need" }
                dl.sizes { @for [need, min, max] in rows { div { dt { (need) " needed" } dd { (min) " – " (max) } } } }
            }
        };
        let figure = chart.finish("The min and the max for each need.");
        layout::section("The rule by queue", words, figure, entries)
    }

    fn surprises(&self, outlook: &Outlook) -> Markup {
        let series = [
            (Ink::Advice, "Demand", &outlook.demand),
            (Ink::Simple, "Lead time", &outlook.lead_time),
        ];
        let mut chart = Chart::new(
            Axis::new("Against what you expect", Unit::Change, -0.55, 0.55),
            Axis::new("Jobs that are not held up", Unit::Share, 0.0, 1.02),
        );
        for (ink, name, outcomes) in series {
            let spot = |(change, priced): (f64, &Option<PricedRule>)| {
                Some((change, priced.as_ref()?.service_level))
            };
            chart.line(
                ink,
                name,
                &Vec::from_iter(CHANGES.into_iter().zip(outcomes).filter_map(spot)),
            );
        }
        let overloads = CHANGES.iter().zip(&outlook.demand).filter(|(_, priced)| priced.is_none());
        let overloads: Vec<_> = overloads.map(|(&change, _)| change).collect();
        chart.crosses(Ink::Danger, "Machine overloaded", &overloads, 0);
        let table = layout::table(
            &["Off by", "Demand: cost", "Service", "Lead time: cost", "Service"],
            html! {
                @for (index, change) in CHANGES.into_iter().enumerate() {
                    tr.expected[change == 0.0] {
                        th scope="row" { (layout::change(change)) }
                        @for (_, _, outcomes) in series {
                            @match &outcomes[index] {
                                Some(priced) if priced.keeps_up => { td { (amount(priced.cost_per_product)) } td { (service(priced.service_level)) } }
                                Some(_) => td.danger colspan="2" { "falls behind" },
                                None => td.danger colspan="2" { "overloaded" },
                            }
                        }
                    }
                }
            },
        );
        let words = html! {
            p { "Here the rule is kept as it is, while demand or the lead time is up to 50% off. When either has risen for good, plan again." }
            p.aside { "Costs are per job, so more demand can lower them while the total rises." }
        };
        let figure = chart.finish("The service level as demand or the lead time changes.");
        layout::section("If demand or the lead time is off", words, figure, table)
    }

    fn basis(&self) -> Markup {
        let (shop, unit) = (&self.shop, self.time_unit());
        let (delay, spread) = (shop.costs.shortage, shop.supply.lead_time_sd);
        let rows = [
            ("Jobs arriving per TIME", Some(short(shop.demand.arrival_rate, 5))),
            ("Load on the machine", shop.service_rate.map(|_| share(shop.load()))),
            ("Units in the average job", Some(short(shop.demand.sizes.mean, 4))),
            ("Cost of an order", Some(short(shop.costs.order, 6))),
            ("Cost of holding a unit, per TIME", Some(short(shop.costs.holding, 6))),
            ("Cost of delaying a job, per TIME", (delay > 0.0).then(|| short(delay, 6))),
            ("Lead time", Some(self.duration(shop.supply.lead_time))),
            ("Its standard deviation", (spread > 0.0).then(|| self.duration(spread))),
            (
                "Time between reviews",
                (shop.supply.review > 0.0).then(|| self.duration(shop.supply.review)),
            ),
            ("Smallest order", Some(count(self.shop.supply.packing.raised(1), "unit"))),
        ];
        let rows = rows.map(|(name, value)| Some((name.replace("TIME", unit), value?)));
        let words = html! {
            p {
                @if shop.demand.weeks.is_some() { "Jobs arrive as in the log's own weeks. " } @else if self.forecast.is_some() { "Demand is as forecast, with the forecast's own error. " } @else { "Jobs arrive at random and at a steady rate. " }
                @if shop.service_rate.is_some() { "One machine makes them in turn. " } @else { "Each leaves as soon as its units are there. " }
                "Any number of orders may be open. A cost with ± is simulated, and that is its 95% interval. Any other is from a formula."
            }
            @for note in &self.shop.notes { p.aside { (note) } }
        };
        let facts = layout::facts(rows.into_iter().flatten());
        layout::section("What this rests on", words, facts, html! {})
    }
}
