use crate::{Error, Quantity, Real};

/// What the planner knows of a shop. All rates, times and costs use the same unit of time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Conditions<T> {
    /// Jobs arriving per unit of time, λ.
    pub arrival_rate: T,
    /// Jobs finished per unit of busy time, μ.
    pub service_rate: T,
    /// The cost of placing an order of any size, K.
    pub order_cost: T,
    /// The cost of holding one unit for one unit of time, h.
    pub holding_cost: T,
    /// The cost of delaying one job for one unit of time for lack of material, b.
    pub shortage_cost: T,
    /// The mean time from order to delivery, L.
    pub lead_time: T,
    /// Its standard deviation. A lead time that varies is taken to be gamma.
    pub lead_time_sd: T,
    /// The mean of the units that a job needs.
    pub mean_units: T,
    /// The mean of their square.
    pub mean_square_units: T,
    /// Planning stops once a pass moves the values by less than this share of the cost.
    pub tolerance: T,
}

impl<T: Real> Conditions<T> {
    /// A shop with one unit a job, no lead time and no shortage cost, and a tolerance of 1e-3.
    pub fn new(arrival_rate: T, service_rate: T, order_cost: T, holding_cost: T) -> Self {
        Self {
            arrival_rate,
            service_rate,
            order_cost,
            holding_cost,
            shortage_cost: T::ZERO,
            lead_time: T::ZERO,
            lead_time_sd: T::ZERO,
            mean_units: T::ONE,
            mean_square_units: T::ONE,
            tolerance: T::widened(1e-3),
        }
    }

    /// Checks every number. The load may be 1 or more.
    ///
    /// # Errors
    ///
    /// If a number is not finite or is negative, or if a rate, the holding cost, the units or the
    /// tolerance is zero.
    pub fn check(&self) -> Result<(), Error> {
        Quantity::ArrivalRate.positive(self.arrival_rate)?;
        Quantity::ServiceRate.positive(self.service_rate)?;
        Quantity::OrderCost.non_negative(self.order_cost)?;
        Quantity::HoldingCost.positive(self.holding_cost)?;
        Quantity::ShortageCost.non_negative(self.shortage_cost)?;
        Quantity::LeadTime.non_negative(self.lead_time)?;
        Quantity::LeadTimeSd.non_negative(self.lead_time_sd)?;
        Quantity::JobUnits.positive(self.mean_units)?;
        Quantity::JobUnits.positive(self.mean_square_units)?;
        Quantity::Tolerance.positive(self.tolerance).map(drop)
    }
}

/// The most jobs in a lead time or an order, which keeps whole numbers exact in `f32`.
const MOST_JOBS: f32 = 1e6;

/// A higher ratio of shortage to holding cost changes no rule, and could overflow.
const MOST_SHORTAGE: f32 = 1e9;

/// A shop with one lot a job. Time counts in mean gaps between the lots that are used, and money
/// in the cost of holding a lot for that long.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lots<T> {
    /// The units in a lot. Lots of this size keep the mean and the variance of demand.
    pub size: T,
    /// Above 1, unless the machine never rests.
    pub service_rate: T,
    pub order_cost: T,
    pub shortage_cost: T,
    pub lead_time: T,
    /// The lead time's standard deviation over its mean.
    pub variation: T,
    /// The same for the arrival rate over a lead time, which bursts make vary.
    pub bursts: T,
}

impl<T: Real> Lots<T> {
    pub fn new(shop: &Conditions<T>) -> Result<Self, Error> {
        shop.check()?;
        let size = (shop.mean_square_units / shop.mean_units).at_least(T::ONE);
        let lots_per_job = shop.mean_units / size;
        let pace = shop.arrival_rate.at_most(shop.service_rate);
        let (rate, holding) = (pace * lots_per_job, shop.holding_cost * size);
        let has_lead_time = shop.lead_time > T::ZERO;
        let lots = Self {
            size,
            service_rate: (shop.service_rate / pace).at_most(T::widened(MOST_JOBS)),
            order_cost: shop.order_cost / holding * rate,
            shortage_cost: (shop.shortage_cost / lots_per_job / holding)
                .at_most(T::widened(MOST_SHORTAGE)),
            lead_time: shop.lead_time * rate,
            variation: if has_lead_time { shop.lead_time_sd / shop.lead_time } else { T::ZERO },
            bursts: T::ZERO,
        };
        let fits = |jobs: T| jobs <= T::widened(MOST_JOBS);
        if !fits(lots.lead_time) {
            return Err(Error::TooManyJobs(Quantity::LeadTime));
        }
        if !fits((T::TWO * lots.order_cost).root()) || !lots.shortage_cost.finite() {
            return Err(Error::TooManyJobs(Quantity::OrderCost));
        }
        // A machine that could do over a million jobs in a lead time is as good as instant.
        let quickest = (T::widened(MOST_JOBS) / lots.lead_time).at_least(T::TWO);
        Ok(Self { service_rate: lots.service_rate.at_most(quickest), ..lots })
    }

    pub fn never_rests(&self) -> bool {
        self.service_rate <= T::ONE
    }

    /// ρ.
    pub fn load(&self) -> T {
        T::ONE / self.service_rate
    }

    /// 1 − ρ.
    pub fn slack(&self) -> T {
        (self.service_rate - T::ONE) / self.service_rate
    }

    /// So many lots in whole units.
    pub fn units(&self, lots: u32) -> u32 {
        (T::count(lots) * self.size + T::HALF).whole()
    }
}
