//! What the plain words and the page both say.

use std::fmt;

use crate::advise::{Advice, DemandForecast, Doubt, Miss, MissCause, PricedRule, TotalRecord};
use crate::model::{MinMax, RuleKind};
use crate::write::numbers::{amount, count, share, short};

/// With an interval that is this share of the cost, a run has not forgotten how it started either.
const UNSETTLED: f64 = 0.25;

const FORECAST: &str = "stock plus open orders, less what waiting jobs need,";

/// A level as it is typed into an ERP, with no separators.
pub(super) fn rule_in_words(rule: &MinMax) -> String {
    let ([min, max], packing) = (rule.levels(), rule.as_rule().packing());
    let sentence = match rule.kind() {
        RuleKind::Forecast => format!("When {FORECAST} falls below {min}, order up to {max}"),
        RuleKind::Plain if min == 0 => {
            format!(
                "When the next job needs more than stock plus open orders, order up to {}",
                max.max(1)
            )
        }
        RuleKind::Plain => {
            format!("When stock plus open orders falls below {min}, order up to {max}")
        }
        RuleKind::ByQueue => {
            let [need, min, max] =
                *rule.as_rule().rows().iter().find(|row| row[1] > 0).unwrap_or(&[0, min, max]);
            let case = if need == 0 {
                "no job waiting".to_owned()
            } else {
                format!("{} needed", count(need, "unit"))
            };
            format!(
                "When stock plus open orders falls below the table's min for what waiting jobs need, \
                 order up to its max: with {case}, below {min} and up to {max}"
            )
        }
    };
    sentence
        + &match (packing.min_order(), packing.pack_size()) {
            (1, 1) => ".".to_owned(),
            (least, 1) => format!(", and at least {least}."),
            (least, pack) if least <= pack => format!(", rounded up to packs of {pack}."),
            (least, pack) => format!(", at least {least} and rounded up to packs of {pack}."),
        }
}

pub(super) fn kind_in_words(kind: RuleKind) -> &'static str {
    match kind {
        RuleKind::Forecast => "Forecast (Odoo, ERPNext)",
        RuleKind::Plain => "Plain (two bins)",
        RuleKind::ByQueue => "By queue",
    }
}

/// A service level with a digit more than it takes to tell it from 100%.
pub(crate) fn service(level: f64) -> String {
    let decimals = (-(1.0 - level).log10() - 1.0).ceil().clamp(1.0, 4.0) as usize;
    if level >= 1.0 {
        "100%".to_owned()
    } else {
        format!("{:.decimals$}%", (100.0 * level).min(99.9999))
    }
}

impl Miss {
    pub(crate) fn shows(&self) -> bool {
        service(self.served) != service(self.target)
    }

    /// The miss, with its cure or with why it is no cause for worry.
    pub(crate) fn explained(&self) -> String {
        let cause = match self.cause {
            MissCause::Search if self.is_clear => "A smaller --accuracy searches longer",
            MissCause::Search => "That is about the simulation's own error",
            MissCause::Shared => {
                "Parts that are forecast meet the target on average, and not each alone"
            }
            MissCause::Capacity => "The capacity limits the max",
            MissCause::Kept => {
                "It is the rule in force, and is too near the best to be worth a change"
            }
        };
        format!("This rule is {self}. {cause}.")
    }
}

impl fmt::Display for Miss {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "priced at {}, below the target of {}",
            service(self.served),
            service(self.target)
        )
    }
}

pub(super) fn cost(priced: &PricedRule) -> String {
    match priced.half_width {
        0.0 => amount(priced.cost_per_product),
        half_width => format!("{} ± {}", amount(priced.cost_per_product), short(half_width, 2)),
    }
}

fn units(number: f64, digits: i32) -> String {
    let number = short(number, digits);
    format!("{number} {}", if number == "1" { "unit" } else { "units" })
}

impl Advice {
    /// The one sentence to act on.
    pub fn headline(&self) -> String {
        let (rule, review) = (rule_in_words(&self.best().rule), self.shop.supply.review);
        match review {
            _ if self.has_stopped() => "Keep no stock, and order only what jobs need.".to_owned(),
            0.0 => rule,
            _ if self.shop.supply.orders_fixed(&self.best().rule) => format!(
                "Look every {}. When {FORECAST} falls below {}, order {}, or the shortfall if that \
                 is more.",
                self.duration(review),
                self.best().rule.levels()[0],
                self.best().rule.order_size()
            ),
            _ => format!("Look every {}. {rule}", self.duration(review)),
        }
    }

    /// What its history shows, and what was assumed.
    pub fn notes(&self) -> Vec<String> {
        let history = self.forecast.iter().flat_map(DemandForecast::remarks);
        let slight_miss = self.miss(self.best()).filter(|miss| !miss.is_clear && miss.shows());
        let miss = slight_miss.map(|miss| miss.explained());
        let others = self.rules.iter().filter(|priced| priced.rule.kind() != self.recommended);
        let other_misses = others
            .filter(|priced| self.miss(priced).is_some_and(|miss| miss.is_clear))
            .filter_map(|priced| self.unwarned_miss(priced));
        history.chain(miss).chain(other_misses).chain(self.shop.notes.iter().cloned()).collect()
    }

    /// A rule's miss, if it shows in the printed digits and the warnings do not give it.
    pub(crate) fn unwarned_miss(&self, priced: &PricedRule) -> Option<String> {
        let name = priced.rule.kind().name().replace('_', "-");
        if !priced.keeps_up && priced != self.best() {
            return Some(format!("The {name} rule cannot keep up: its queue grows without end."));
        }
        let is_warned = |miss: &Miss| miss.is_clear && priced == self.best();
        let miss = self.miss(priced).filter(|miss| miss.shows() && !is_warned(miss))?;
        Some(format!("The {name} rule is {miss}."))
    }

    /// The track record's two lines, if the advice is from a history.
    pub(crate) fn record_lines(&self) -> impl Iterator<Item = (&'static str, String)> {
        let record = self.track_record.as_ref().map(|record| TotalRecord::of_part(record, None));
        let record = record.or(self.forecast.as_ref().map(|_| TotalRecord::default()));
        record.into_iter().flat_map(|record| record.lines())
    }

    /// The reasons to doubt the advice, the gravest first.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings_beside(self.best())
    }

    /// Those for someone who gets one `kind` of rule without its price, with any miss of its target.
    pub fn warnings_for(&self, kind: RuleKind) -> Vec<String> {
        let shown = self.rule(kind).unwrap_or(self.best());
        self.warnings_beside(shown).into_iter().chain(self.unwarned_miss(shown)).collect()
    }

    /// Those that hold where only the `shown` rule is in sight.
    pub(crate) fn warnings_beside(&self, shown: &PricedRule) -> Vec<String> {
        let holds = |doubt: &Doubt| shown == self.best() || !matches!(doubt, Doubt::BelowTarget(_));
        self.warnings_where(shown, holds)
    }

    /// The shop's own warnings, after the doubts that pass a test.
    pub(crate) fn warnings_where(
        &self,
        shown: &PricedRule,
        holds: impl Fn(&Doubt) -> bool,
    ) -> Vec<String> {
        let words = |doubt| {
            match doubt {
            Doubt::Overloaded => format!(
                "The shop cannot keep up: its load is {}, so it is overloaded and the queue will grow \
                 whatever is ordered. This rule feeds a machine that never rests, and its figures are \
                 for the jobs that the machine can finish. Leave the backlog out of an ERP's forecast, \
                 or it will buy for jobs that cannot be started.",
                short(self.shop.load(), 3)
            ),
            Doubt::FallsBehind => "With so low a shortage cost, the cheapest rule lets the queue grow without end. Give a --service-level.".to_owned(),
            Doubt::Cramped { max, service_level } => format!(
                "The capacity limits the max. The rule serves {}, where a max of {max} would serve {}.",
                service(shown.service_level),
                service(service_level)
            ),
            Doubt::BelowTarget(miss) => miss.explained(),
            Doubt::Vague { spread: UNSETTLED.. } => "This shop changes too slowly for the simulation to settle, so its cost and service may be far off. A smaller --accuracy works longer.".to_owned(),
            Doubt::Vague { spread } => format!(
                "This shop changes so slowly that its cost is known only to {}. A smaller --accuracy works longer.",
                share(spread)
            ),
        }
        };
        self.doubts()
            .into_iter()
            .filter(holds)
            .map(words)
            .chain(self.shop.warnings.iter().cloned())
            .collect()
    }

    pub(super) fn time_unit(&self) -> &str {
        self.shop.time_unit.as_deref().unwrap_or("unit of time")
    }

    pub(super) fn duration(&self, time: f64) -> String {
        let (number, unit) =
            (short(time, 3), self.shop.time_unit.as_deref().unwrap_or("time unit"));
        format!("{number} {unit}{}", if number == "1" { "" } else { "s" })
    }

    fn per_job_and_time(&self, money: f64, digits: i32) -> String {
        let per_time = short(money * self.products_per_time(), digits);
        format!("{} a job, or {per_time} per {}", short(money, digits), self.time_unit())
    }

    pub(super) fn order_now_in_words(&self) -> Option<String> {
        self.order_now.map(|units| match units {
            0 => "Order nothing now.".to_owned(),
            _ => format!("Order {units} now."),
        })
    }

    /// The recommended rule's figures, each with its name.
    pub(super) fn figures(&self) -> Vec<(&'static str, String)> {
        if self.has_stopped() {
            return self.record_lines().collect();
        }
        let best = self.best();
        let served = if self.counts_units {
            "of units are served at once"
        } else {
            "of jobs are not held up"
        };
        let target =
            self.shop.service_level.map(|level| format!(" (target {}%)", short(100.0 * level, 6)));
        let mut figures = vec![
            ("Cost", self.per_job_and_time(best.cost_per_product, 4)),
            (
                "Service level",
                format!("{} {served}{}", service(best.service_level), target.unwrap_or_default()),
            ),
            ("Mean stock", units(best.mean_stock, 3)),
            (
                "Orders",
                format!(
                    "about {}, every {}",
                    units(self.order_size(), 2),
                    self.duration(self.time_between_orders(best))
                ),
            ),
        ];
        figures
            .extend(self.current.as_ref().map(|current| ("Saving", self.saving_in_words(current))));
        figures.extend(self.forecast.as_ref().map(|ahead| ("Demand ahead", ahead.figure())));
        figures.extend(self.record_lines());
        figures
    }

    fn saving_in_words(&self, current: &PricedRule) -> String {
        let Some(saved) = self.saving_per_product() else {
            return "your rule cannot keep up with demand, so its queue grows without end"
                .to_owned();
        };
        let (level, part) =
            (service(current.service_level), share(saved.abs() / current.cost_per_product));
        let misses = self.shop.service_level.is_some_and(|target| current.service_level < target);
        if saved.abs() <= current.half_width.hypot(self.best().half_width)
            || current.rule == self.best().rule
        {
            format!("none to speak of: your rule costs the same, and serves {level}")
        } else if saved > 0.0 {
            format!(
                "{} ({part}) against your rule, which serves {level}",
                self.per_job_and_time(saved, 3)
            )
        } else if misses {
            format!("none: this costs {part} more than your rule, but that serves only {level}")
        } else {
            format!("none: this costs {part} more than your rule, which serves {level}")
        }
    }

    /// What watching the queue is worth, and what a service level implies.
    pub(super) fn findings(&self) -> Vec<String> {
        let simplest = self.simplest();
        let noise = self.rule(RuleKind::ByQueue).map_or(0.0, |watching| watching.half_width / 2.0);
        let worth = match self.queue_saving_per_product() {
            _ if self.shop.is_overloaded() => {
                "There is always a queue, so watching it is worth nothing.".to_owned()
            }
            None => {
                "With no machine there is no queue to watch, so that is worth nothing.".to_owned()
            }
            Some(saved) if saved <= noise.max(1e-9 * simplest.cost_per_product) => {
                "Watching the queue is worth nothing here.".to_owned()
            }
            Some(saved) => format!(
                "Watching the queue saves {} ({}) over the best single min and max.",
                self.per_job_and_time(saved, 2),
                share(saved / simplest.cost_per_product)
            ),
        };
        let fallback = (self.recommended == RuleKind::ByQueue).then(|| {
            format!(
                "If your ERP takes one min and one max: w{}",
                &rule_in_words(&self.rules[0].rule)[1..]
            )
        });
        let implied = self.implied_shortage_cost.map(|cost| {
            format!(
                "This service level implies a shortage cost of about {} per job and {} of delay.",
                short(cost, 2),
                self.time_unit()
            )
        });
        [Some(worth), fallback, implied].into_iter().flatten().collect()
    }

    /// The rules to compare, each with its name. An overloaded shop has no forecast rule to run.
    pub(super) fn compared(&self) -> impl Iterator<Item = (&'static str, &PricedRule)> {
        let rules = self.rules.iter().skip(usize::from(self.shop.is_overloaded()));
        let named = rules.map(|priced| (kind_in_words(priced.rule.kind()), priced));
        named.chain(self.current.iter().map(|current| ("Your rule", current)))
    }
}
