//! The code that every function returns.

use lotwise_core::{Error, Quantity};

/// What came of a call. Errors are negative, and the numbers never change.
#[repr(i32)]
#[derive(Clone, Copy)]
pub enum lotwise_status {
    /// Done.
    LOTWISE_OK = 0,
    /// The steps are used up and work is left. Call again.
    LOTWISE_BUSY = 1,

    /// A pointer is null.
    LOTWISE_NULL_POINTER = -1,
    /// A pointer is not aligned for its type. Declare the memory with that type.
    LOTWISE_MISALIGNED = -2,
    /// A workspace or a buffer is too short. A workspace's size is in bytes.
    LOTWISE_TOO_SHORT = -3,
    /// A length is more than memory can hold, as a negative one is.
    LOTWISE_BAD_LENGTH = -4,
    /// The object's `_init` function has not succeeded, or the object was copied or moved.
    LOTWISE_UNINITIALIZED = -5,
    /// The input is refused for a reason that has no code of its own.
    LOTWISE_REFUSED = -6,
    /// Something else has used the workspace in the middle of this plan. Finish one plan before the
    /// next, or give each object its own. A controller starts its plan again at the next call. An
    /// optimiser or a planner needs its `_init` again.
    LOTWISE_WORKSPACE_TAKEN = -7,

    /// The arrival rate must be finite and above zero. NaN gets the code of its field, as here.
    LOTWISE_BAD_ARRIVAL_RATE = -10,
    /// The service rate must be finite and above zero.
    LOTWISE_BAD_SERVICE_RATE = -11,
    /// The order cost must be finite and not negative. A plan's order spans at most a million jobs.
    LOTWISE_BAD_ORDER_COST = -12,
    /// The holding cost must be finite and not negative. A min/max plan needs it above zero.
    LOTWISE_BAD_HOLDING_COST = -13,
    /// The shortage cost must be finite and not negative.
    LOTWISE_BAD_SHORTAGE_COST = -14,
    /// The lead time must be finite and not negative, and span at most a million jobs.
    LOTWISE_BAD_LEAD_TIME = -15,
    /// The lead time's standard deviation must be finite and not negative.
    LOTWISE_BAD_LEAD_TIME_SD = -16,
    /// A job's units must be finite and above zero.
    LOTWISE_BAD_JOB_UNITS = -17,
    /// The tolerance must be finite and not negative.
    LOTWISE_BAD_TOLERANCE = -18,
    /// The ticks in a unit of time must be from 1e-18 to 1e18.
    LOTWISE_BAD_TICKS_PER_UNIT = -19,
    /// The threshold for planning again must be finite and not negative.
    LOTWISE_BAD_REPLAN_THRESHOLD = -20,
    /// Each memory must be from 2 to 100,000.
    LOTWISE_BAD_MEMORY = -21,
    /// A pack is larger than the maximum order. Raise the maximum, or use a smaller pack.
    LOTWISE_PACK_EXCEEDS_MAX_ORDER = -22,
    /// The minimum order is more than the maximum order holds in whole packs.
    LOTWISE_MIN_ORDER_EXCEEDS_MAX_ORDER = -23,
    /// A service level must be from 0.5 to 0.9999, as in 0.97.
    LOTWISE_BAD_SERVICE_LEVEL = -24,
    /// Write shifts as in `Mon-Fri 08:00-16:00`, with at most 16 spans of open time in a week.
    LOTWISE_BAD_SHIFT = -25,
    /// A guess of demand, its deviation and its hours must be finite and not negative.
    LOTWISE_BAD_DEMAND = -26,
    /// A bin's capacity must hold its smallest order.
    LOTWISE_CAPACITY_TOO_SMALL = -27,
    /// A tare must be finite and not negative, and a unit's weight finite and above zero.
    LOTWISE_BAD_SCALE = -28,

    /// The queue grows without end. The arrival rate must be below the service rate.
    LOTWISE_OVERLOADED = -30,
    /// A result is too large for its type. Count money or material in larger units.
    LOTWISE_OVERFLOW = -31,
    /// With free holding a larger order is always cheaper. Give a holding cost or a maximum order.
    LOTWISE_NO_FINITE_OPTIMUM = -32,
    /// A policy needs at least one size, and may order 0 only when no job is waiting. A controller
    /// holds `LOTWISE_MAX_POLICY_LEN`. A table needs whole rows, and its last must order at stock 0.
    LOTWISE_BAD_POLICY = -33,
    /// A rule needs at least one row.
    LOTWISE_EMPTY_RULE = -34,
    /// A rule's rows must list each need once, rising.
    LOTWISE_ROWS_OUT_OF_ORDER = -35,
    /// A row's min is above its max.
    LOTWISE_MIN_ABOVE_MAX = -36,
    /// A controller's rule has at most `LOTWISE_MAX_ROWS` rows. Leave some out.
    LOTWISE_TOO_MANY_ROWS = -37,
    /// No rule has been given, so none can take more rows.
    LOTWISE_NO_RULE_TO_EXTEND = -38,

    /// No job is waiting, so none can finish. Report its arrival, or recount the queue.
    LOTWISE_NO_JOB_WAITING = -40,
    /// The job's units are not in stock. Report the delivery, or recount the stock.
    LOTWISE_NO_STOCK = -41,
    /// Nobody ordered this delivery. Recount the stock instead.
    LOTWISE_NOT_ON_ORDER = -42,
    /// The event is earlier than the one before it. Give a later time, or set the clock.
    LOTWISE_TIME_RAN_BACKWARD = -43,
    /// The event's kind is unknown, it has a number that the kind does not take, or it orders 0.
    LOTWISE_BAD_EVENT = -44,
    /// `LOTWISE_MAX_OPEN_ORDERS` are open. Report a delivery first.
    LOTWISE_TOO_MANY_ORDERS = -45,
    /// A bin was weighed before it had a scale. Give the weight of a unit first.
    LOTWISE_NO_SCALE = -46,
    /// The reading is negative, or stands for more units than the bin can have. Check the scale.
    LOTWISE_BAD_WEIGHT = -47,

    /// The bytes are blank, cut short or damaged. Try an older copy, or recount the shop.
    LOTWISE_DAMAGED_STATE = -50,
    /// A later version of this library saved the state.
    LOTWISE_NEWER_STATE = -51,
}

use lotwise_status::*;

// The lint names any error of the core that has not been given a code.
#[warn(clippy::wildcard_enum_match_arm)]
impl From<Error> for lotwise_status {
    fn from(error: Error) -> Self {
        match error {
            Error::NotFinite(what)
            | Error::NotPositive(what)
            | Error::Negative(what)
            | Error::OutOfScale(what)
            | Error::TooManyJobs(what) => what.into(),
            Error::WorkspaceTooSmall { .. } | Error::BufferTooShort { .. } => LOTWISE_TOO_SHORT,
            Error::MemoryOutOfRange { .. } => LOTWISE_BAD_MEMORY,
            Error::PackExceedsCap { .. } => LOTWISE_PACK_EXCEEDS_MAX_ORDER,
            Error::MinOrderExceedsCap { .. } => LOTWISE_MIN_ORDER_EXCEEDS_MAX_ORDER,
            Error::Overloaded => LOTWISE_OVERLOADED,
            Error::Overflow
            | Error::OrderTooLarge
            | Error::CountTooLarge
            | Error::TooManyUnits { .. } => LOTWISE_OVERFLOW,
            Error::NoFiniteOptimum => LOTWISE_NO_FINITE_OPTIMUM,
            Error::EmptyPolicy
            | Error::ZeroOrderSize { .. }
            | Error::RaggedTable { .. }
            | Error::NeverOrders => LOTWISE_BAD_POLICY,
            Error::EmptyRule => LOTWISE_EMPTY_RULE,
            Error::RowsOutOfOrder { .. } => LOTWISE_ROWS_OUT_OF_ORDER,
            Error::MinAboveMax { .. } => LOTWISE_MIN_ABOVE_MAX,
            Error::TooManyRows { .. } => LOTWISE_TOO_MANY_ROWS,
            Error::NoRuleToExtend => LOTWISE_NO_RULE_TO_EXTEND,
            Error::NoJobWaiting => LOTWISE_NO_JOB_WAITING,
            Error::NoStock | Error::TooLittleStock { .. } => LOTWISE_NO_STOCK,
            Error::NothingOnOrder | Error::NoSuchOrder { .. } | Error::NotOrdered { .. } => {
                LOTWISE_NOT_ON_ORDER
            }
            Error::TooManyOrders { .. } => LOTWISE_TOO_MANY_ORDERS,
            Error::TimeRanBackward { .. } => LOTWISE_TIME_RAN_BACKWARD,
            Error::ServiceLevelOutOfRange => LOTWISE_BAD_SERVICE_LEVEL,
            Error::BadShift | Error::TooManyShifts { .. } => LOTWISE_BAD_SHIFT,
            Error::CapacityTooSmall { .. } => LOTWISE_CAPACITY_TOO_SMALL,
            Error::NoUnitWeight => LOTWISE_NO_SCALE,
            Error::AbsurdWeight { .. } => LOTWISE_BAD_WEIGHT,
            Error::DamagedState => LOTWISE_DAMAGED_STATE,
            Error::NewerState => LOTWISE_NEWER_STATE,
            Error::NoSuchStock { .. } | _ => LOTWISE_REFUSED,
        }
    }
}

#[warn(clippy::wildcard_enum_match_arm)]
impl From<Quantity> for lotwise_status {
    fn from(what: Quantity) -> Self {
        match what {
            Quantity::ArrivalRate => LOTWISE_BAD_ARRIVAL_RATE,
            Quantity::ServiceRate => LOTWISE_BAD_SERVICE_RATE,
            Quantity::OrderCost => LOTWISE_BAD_ORDER_COST,
            Quantity::HoldingCost => LOTWISE_BAD_HOLDING_COST,
            Quantity::ShortageCost => LOTWISE_BAD_SHORTAGE_COST,
            Quantity::LeadTime => LOTWISE_BAD_LEAD_TIME,
            Quantity::LeadTimeSd => LOTWISE_BAD_LEAD_TIME_SD,
            Quantity::JobUnits => LOTWISE_BAD_JOB_UNITS,
            Quantity::OrderSize => LOTWISE_BAD_EVENT,
            Quantity::Tolerance => LOTWISE_BAD_TOLERANCE,
            Quantity::TicksPerUnit => LOTWISE_BAD_TICKS_PER_UNIT,
            Quantity::ReplanThreshold => LOTWISE_BAD_REPLAN_THRESHOLD,
            Quantity::DemandRate | Quantity::DemandSd | Quantity::GuessWeight => LOTWISE_BAD_DEMAND,
            Quantity::Tare | Quantity::UnitWeight => LOTWISE_BAD_SCALE,
            Quantity::Weight => LOTWISE_BAD_WEIGHT,
            Quantity::SavedNumber => LOTWISE_DAMAGED_STATE,
            // In C a pack size or a maximum of 0 asks for the default, and there is no transform.
            Quantity::PackSize | Quantity::MaxOrder | Quantity::TransformArgument | _ => {
                LOTWISE_REFUSED
            }
        }
    }
}
