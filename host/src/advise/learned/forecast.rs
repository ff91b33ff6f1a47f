//! The demand ahead, as a planner is told it.

use lotwise_core::learner::Forecast;

use super::calendar::Calendar;
use super::cover::{Cover, Terms};
use super::learning::Knowledge;
use super::past::Past;

/// Demand is rising or falling if the forecast is this many times the mean, or that many times less.
const NOTABLE_CHANGE: f64 = 1.25;

/// A part follows the season once the smoothers that do have this weight.
const FOLLOWS_SEASON: f64 = 0.7;

/// A picture shows the forecast for a third as long as the history, and for at most half a year.
const FEWEST_SHOWN: usize = 3;

/// How a part's demand is changing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Trend {
    /// It stays near its mean.
    Steady,
    /// It has been silent for far longer than its habit allows.
    Stopped,
    /// It began lately.
    New,
    /// It is well above its mean.
    Rising,
    /// It is well below its mean.
    Falling,
    /// It follows the season of the parts that it was advised with.
    Seasonal,
}

/// What a history says of the demand to come.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DemandForecast {
    /// The units expected in a unit of time.
    pub rate: f64,
    /// The history's mean of that.
    pub past_rate: f64,
    /// The units expected in the lead time and the review together.
    pub mean: f64,
    /// Their standard deviation, with the forecast's own error and the lead time's.
    pub deviation: f64,
    /// How demand is changing.
    pub trend: Trend,
    /// The history's jobs in a unit of time.
    pub(crate) past_arrival_rate: f64,
    /// A period's length in days, and in the shop's unit of time.
    pub(crate) period_days: f64,
    pub(crate) period: f64,
    /// Whether each period has one spike.
    pub(crate) has_spike: bool,
    /// The units of each period of the history, and the forecast for each of the next few.
    pub(crate) past: Vec<f64>,
    pub(crate) ahead: Vec<Forecast<f64>>,
}

impl DemandForecast {
    pub(super) fn new(
        past: Past<'_>,
        (known, cover): (&Knowledge<'_>, &Cover),
        terms: &Terms<'_>,
        calendar: &Calendar,
    ) -> Self {
        let exposure: f64 = calendar.periods.iter().map(|period| period.1).sum();
        let change = cover.rate * exposure / past.periods.iter().sum::<f64>();
        let trend = match change {
            _ if cover.rate == 0.0 => Trend::Stopped,
            _ if known.is_new => Trend::New,
            _ if known.seasonal_share() > FOLLOWS_SEASON => Trend::Seasonal,
            NOTABLE_CHANGE.. => Trend::Rising,
            _ if change <= 1.0 / NOTABLE_CHANGE => Trend::Falling,
            _ => Trend::Steady,
        };
        let shown = (past.periods.len() / 3).min(calendar.periods_a_year() / 2).max(FEWEST_SHOWN);
        Self {
            rate: cover.rate / terms.period,
            past_rate: terms.shop.demand.rate(),
            mean: cover.whole.mean,
            deviation: cover.whole.deviation(),
            trend,
            past_arrival_rate: terms.shop.demand.arrival_rate,
            period_days: calendar.period_days(),
            period: terms.period,
            has_spike: calendar.has_spike,
            ahead: (0..shown).map(|later| known.forecast(later, 1.0, 1.0)).collect(),
            past: past.periods,
        }
    }

    /// For each period ahead: the units that it stays above, and below, nine times in ten.
    pub(crate) fn band(&self) -> impl Iterator<Item = [f64; 2]> {
        self.ahead
            .iter()
            .map(|period| [0.9, 0.1].map(|above| period.gamma().least_min(1, above).into()))
    }
}
