//! What a history adds to advice, in words: the demand ahead, and the track record.

use super::sentences::service;
use crate::advise::{DemandForecast, TotalRecord, TotalServed, Trend};
use crate::write::numbers::{count, share, short};

/// So many days in the longest unit that gives a few of them.
pub(crate) fn span(days: f64) -> String {
    let (months, weeks) = (days / 30.4, days / 7.0);
    match days {
        ..21.0 => count(days.round(), "day"),
        _ if weeks <= 52.0 && weeks.fract() == 0.0 || months < 2.0 => count(weeks.round(), "week"),
        _ => count(months.round(), "month"),
    }
}

impl DemandForecast {
    /// The period that it was learned in, as in "a week".
    pub(crate) fn period_name(&self) -> String {
        match self.period_days.round() as u32 {
            1 => "day".to_owned(),
            7 => "week".to_owned(),
            30 => "month".to_owned(),
            91 => "quarter".to_owned(),
            365 => "year".to_owned(),
            _ => format!("{} days", short(self.period_days, 3)),
        }
    }

    fn in_a_period(&self, rate: f64) -> String {
        let name = self.period_name();
        let each = if name.ends_with("days") { "in" } else { "a" };
        format!("{} {each} {name}", short(rate * self.period, 3))
    }

    pub(super) fn figure(&self) -> String {
        let rate = self.in_a_period(self.rate);
        match self.mean {
            0.0 => rate,
            mean => format!(
                "{rate}, and {} ± {} until an order can arrive",
                short(mean, 3),
                short(self.deviation, 2)
            ),
        }
    }

    pub(crate) fn remarks(&self) -> impl Iterator<Item = String> {
        let (ahead, past) = (
            self.in_a_period(self.rate),
            short(self.past.iter().sum::<f64>() / self.past.len() as f64, 3),
        );
        let trend = match self.trend {
            Trend::Steady => None,
            Trend::Stopped => Some(
                "This part has stopped being used, so it is ordered only for what jobs need."
                    .to_owned(),
            ),
            Trend::New => Some(format!("This part is new. It is planned for {ahead}.")),
            Trend::Rising => Some(format!(
                "Demand is rising. It is planned for {ahead}, against a mean of {past}."
            )),
            Trend::Falling => Some(format!(
                "Demand is falling. It is planned for {ahead}, against a mean of {past}."
            )),
            Trend::Seasonal => Some(format!(
                "Demand follows the season. It is planned for {ahead}, against a mean of {past}."
            )),
        };
        let spike = || {
            format!(
                "Demand comes in one spike each {}, which the rule allows for.",
                self.period_name()
            )
        };
        trend.into_iter().chain((self.has_spike && self.trend != Trend::Stopped).then(spike))
    }
}

impl TotalRecord {
    /// A line for the advice and one for the user's own rule, each with its name.
    pub(crate) fn lines(&self) -> [(&'static str, String); 2] {
        const OWN: &str = "Your rule";
        let [advice, own] = &self.compared;
        if self.advice.parts == 0 {
            let line = "none yet, as the history is too short to hold any of it back".to_owned();
            return [("Track record", line), (OWN, "cannot be tested either".to_owned())];
        }
        let line = format!(
            "{} in the last {}, advised from earlier data alone{}",
            self.words(&self.advice),
            span(self.days),
            if self.leaves_machine_out { " and as if there were no machine" } else { "" }
        );
        let own = match own.parts {
            0 => "not given; add a current min and max to compare".to_owned(),
            parts if parts == self.advice.parts => self.words(own),
            parts => format!(
                "{} on its {}, where the advice {}",
                self.words(own),
                count(parts as f64, "part"),
                self.words(advice)
            ),
        };
        [("Track record", line), (OWN, own)]
    }

    fn words(&self, served: &TotalServed) -> String {
        let mut stock = format!("a mean stock of {}", short(served.stock, 3));
        if served.stock_value > 0.0 {
            stock += &format!(" worth {}", short(served.stock_value, 3));
        }
        let things = if self.counts_jobs { "jobs" } else { "units" };
        let whose = if served.parts > 1 { "the average part's " } else { "" };
        match served.service_level() {
            Some(level) if level < 0.1 => {
                format!("served {} of {whose}{things} on {stock}", share(level))
            }
            Some(level) => format!("served {} of {whose}{things} on {stock}", service(level)),
            None => format!("held {stock}, and none was needed"),
        }
    }
}
