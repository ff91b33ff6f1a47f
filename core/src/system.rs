use crate::{Error, Quantity, Real};

/// A workshop's rates and costs, checked once. All four use the same unit of time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct System<T> {
    arrival_rate: T,
    service_rate: T,
    order_cost: T,
    holding_cost: T,
}

impl<T: Real> System<T> {
    /// Checks that all is finite, `0 < arrival_rate < service_rate`, and no cost is negative.
    ///
    /// # Errors
    ///
    /// Names the number at fault, or says that the load is 1 or more.
    pub fn new(
        arrival_rate: T,
        service_rate: T,
        order_cost: T,
        holding_cost: T,
    ) -> Result<Self, Error> {
        let system = Self {
            arrival_rate: Quantity::ArrivalRate.positive(arrival_rate)?,
            service_rate: Quantity::ServiceRate.positive(service_rate)?,
            order_cost: Quantity::OrderCost.non_negative(order_cost)?,
            holding_cost: Quantity::HoldingCost.non_negative(holding_cost)?,
        };
        if arrival_rate < service_rate { Ok(system) } else { Err(Error::Overloaded) }
    }

    /// Jobs arriving per unit of time, λ.
    pub fn arrival_rate(&self) -> T {
        self.arrival_rate
    }

    /// Jobs finished per unit of busy time, μ.
    pub fn service_rate(&self) -> T {
        self.service_rate
    }

    /// The cost of placing an order of any size, K.
    pub fn order_cost(&self) -> T {
        self.order_cost
    }

    /// The cost of holding one unit for one unit of time, h.
    pub fn holding_cost(&self) -> T {
        self.holding_cost
    }

    /// The share of time that the machine works, ρ = λ/μ.
    pub fn load(&self) -> T {
        self.arrival_rate / self.service_rate
    }

    /// The share of time that the machine rests, 1 − ρ, with all its digits under heavy load.
    pub fn slack(&self) -> T {
        (self.service_rate - self.arrival_rate) / self.service_rate
    }

    /// The cost of holding one unit while one job is made, h/μ.
    pub(crate) fn busy_holding(&self) -> T {
        self.holding_cost / self.service_rate
    }

    /// The cost of holding one unit until the next job arrives, h/λ.
    pub(crate) fn idle_holding(&self) -> T {
        self.holding_cost / self.arrival_rate
    }

    /// The cost of `busy` units held for a job each, and `idle` units held for an idle spell each.
    pub(crate) fn holding(&self, busy: T, idle: T) -> T {
        // h/λ may overflow where no stock is ever idle.
        let at_rest = if idle > T::ZERO { self.idle_holding() * idle } else { T::ZERO };
        self.busy_holding() * busy + at_rest
    }

    pub(crate) fn next_event(&self) -> NextEvent<T> {
        let load = self.load();
        let finish = T::ONE / (T::ONE + load);
        NextEvent { arrival: load * finish, finish }
    }
}

/// The chances of what a busy workshop sees next: p and s = 1 − p.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NextEvent<T> {
    pub arrival: T,
    pub finish: T,
}

impl Quantity {
    pub(crate) fn positive<T: Real>(self, value: T) -> Result<T, Error> {
        if self.finite(value)? > T::ZERO { Ok(value) } else { Err(Error::NotPositive(self)) }
    }

    pub(crate) fn non_negative<T: Real>(self, value: T) -> Result<T, Error> {
        // The magnitude turns −0 into 0.
        if self.finite(value)? < T::ZERO {
            Err(Error::Negative(self))
        } else {
            Ok(value.magnitude())
        }
    }

    fn finite<T: Real>(self, value: T) -> Result<T, Error> {
        if value.finite() { Ok(value) } else { Err(Error::NotFinite(self)) }
    }
}

pub(crate) fn check_service_level<T: Real>(share: T) -> Result<(), Error> {
    let is_allowed = share >= T::HALF && share <= crate::real::constant(0.9999);
    if is_allowed { Ok(()) } else { Err(Error::ServiceLevelOutOfRange) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_bad_number_is_named() {
        let refusal = |a, s, k, h| System::<f64>::new(a, s, k, h).unwrap_err();
        assert_eq!(refusal(0.0, 1.0, 1.0, 1.0), Error::NotPositive(Quantity::ArrivalRate));
        assert_eq!(refusal(0.5, -1.0, 1.0, 1.0), Error::NotPositive(Quantity::ServiceRate));
        assert_eq!(refusal(0.5, 1.0, -1.0, 1.0), Error::Negative(Quantity::OrderCost));
        assert_eq!(refusal(0.5, 1.0, 1.0, f64::NAN), Error::NotFinite(Quantity::HoldingCost));
        assert_eq!(refusal(0.5, f64::INFINITY, 1.0, 1.0), Error::NotFinite(Quantity::ServiceRate));
        assert_eq!(refusal(1.0, 1.0, 1.0, 1.0), Error::Overloaded);
    }

    #[test]
    fn negative_zero_is_zero() {
        assert!(System::new(0.5_f32, 1.0, -0.0, 1.0).unwrap().order_cost().is_sign_positive());
    }
}
