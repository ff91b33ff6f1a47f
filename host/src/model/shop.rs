//! One material in one shop.

use super::costs::Costs;
use super::demand::Demand;
use super::rule::MinMax;
use super::supply::Supply;

/// A shop that can be advised. All its rates and times use one unit of time.
#[derive(Clone, Debug)]
pub struct Shop {
    pub(crate) demand: Demand,
    pub(crate) service_rate: Option<f64>,
    pub(crate) supply: Supply,
    pub(crate) costs: Costs,
    pub(crate) service_level: Option<f64>,
    /// A budget's share of safety, which takes the place of a service level or a shortage cost.
    pub(crate) safety: Option<f64>,
    pub(crate) current: Option<MinMax>,
    pub(crate) today: Option<Today>,
    /// The part's name, and what the rates are per. They change no number.
    pub(crate) name: Option<String>,
    pub(crate) time_unit: Option<String>,
    /// What was assumed, and reasons for doubt.
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Today {
    pub position: u32,
    pub need: u32,
}

impl Shop {
    /// Its jobs and their units.
    pub fn demand(&self) -> &Demand {
        &self.demand
    }

    /// Its supplier's terms.
    pub fn supply(&self) -> &Supply {
        &self.supply
    }

    /// Its prices.
    pub fn costs(&self) -> &Costs {
        &self.costs
    }

    /// The jobs that its machine finishes in a unit of time at work. With no machine, a job leaves
    /// as soon as its units are there.
    pub fn service_rate(&self) -> Option<f64> {
        self.service_rate
    }

    /// The share of jobs that must not be held up, if there is a target.
    pub fn service_level(&self) -> Option<f64> {
        self.service_level
    }

    /// The part's name.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// What was assumed, for the user to check.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Names the part, for the page and for an ERP file.
    #[must_use]
    pub fn named(self, name: Option<&str>) -> Self {
        Self { name: name.map(str::to_owned).or(self.name), ..self }
    }

    /// Says what the rates are per, such as "day". It changes no number.
    #[must_use]
    pub fn per(self, time_unit: Option<&str>) -> Self {
        Self { time_unit: time_unit.map(str::to_owned).or(self.time_unit), ..self }
    }

    /// The share of time that the machine works, or 0 with none.
    pub fn load(&self) -> f64 {
        self.service_rate.map_or(0.0, |rate| self.demand.arrival_rate / rate)
    }

    /// The mean number of jobs in the shop, if it never lacks material.
    pub(crate) fn mean_queue(&self) -> f64 {
        self.load() / (1.0 - self.load())
    }

    /// Whether jobs arrive at least as fast as the machine can finish them.
    pub fn is_overloaded(&self) -> bool {
        self.load() >= 1.0
    }

    /// Whether a service level stands in for a shortage cost.
    pub(crate) fn has_level_alone(&self) -> bool {
        self.service_level.is_some() && self.costs.shortage == 0.0
    }

    /// A service level alone says nothing of how long jobs wait, so it never plans to run out.
    pub(crate) fn least_min(&self) -> u32 {
        let demand = self.demand.rate() * self.supply.lead_time;
        if self.has_level_alone() { (demand * (1.0 - 1e-12)).ceil() as u32 } else { 0 }
    }
}
