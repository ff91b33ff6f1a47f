use core::fmt;

/// Why there is no answer. Its `Display` form names the cause and the cure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// A number is NaN or infinite.
    NotFinite(Quantity),
    /// A number is zero or negative, and must be positive.
    NotPositive(Quantity),
    /// A number is negative.
    Negative(Quantity),
    /// Jobs arrive at least as fast as the machine can finish them.
    Overloaded,
    /// A result is too large for the float type.
    Overflow,
    /// A policy has no entries.
    EmptyPolicy,
    /// A policy orders nothing although jobs are waiting.
    ZeroOrderSize {
        /// The first queue length at which it does so.
        queue: usize,
    },
    /// A table's sizes do not fill a whole number of rows.
    RaggedTable {
        /// The length of a row.
        row_len: usize,
    },
    /// A table's last row orders nothing when stock has run out.
    NeverOrders,
    /// A workspace is too small for the largest order.
    WorkspaceTooSmall {
        /// The order size that it must be made for.
        needed: u32,
        /// The largest order size that it holds.
        capacity: u32,
    },
    /// A cycle or a passage cannot start with this stock.
    NoSuchStock {
        /// The stock asked for.
        stock: u32,
    },
    /// A pack is larger than the largest order allowed.
    PackExceedsCap {
        /// The pack size.
        pack_size: u32,
        /// The cap.
        max_order: u32,
    },
    /// Holding is free and ordering is not, so a larger order is always cheaper.
    NoFiniteOptimum,
    /// The best order size does not fit in a `u32`.
    OrderTooLarge,
    /// A buffer is too short.
    BufferTooShort {
        /// The length that it needs.
        needed: usize,
    },
    /// A number is too large or too small to work with in the float type.
    OutOfScale(Quantity),
    /// A controller's memory is below two jobs, or too long.
    MemoryOutOfRange {
        /// The most jobs that it may be.
        longest: u32,
    },
    /// A job was finished although none was waiting.
    NoJobWaiting,
    /// A job was finished although there was no stock to make it from.
    NoStock,
    /// An order was delivered although none was outstanding.
    NothingOnOrder,
    /// An event is earlier than the one before it.
    TimeRanBackward {
        /// How much earlier it is.
        ticks: u32,
    },
    /// The stock or the queue would no longer fit in a `u32`.
    CountTooLarge,
    /// A min/max rule has no rows.
    EmptyRule,
    /// A rule's row does not have a higher need than the row before.
    RowsOutOfOrder {
        /// Its need.
        need: u32,
    },
    /// A rule's min is above its max.
    MinAboveMax {
        /// The min.
        min: u32,
        /// The max.
        max: u32,
    },
    /// An input makes a lead time or an order span more jobs than the planner counts.
    TooManyJobs(Quantity),
    /// A rule has more rows than a controller holds.
    TooManyRows {
        /// The most that it may have.
        most: usize,
    },
    /// Rows were added although no given rule is being followed.
    NoRuleToExtend,
    /// An order was reported while a controller holds all that it can.
    TooManyOrders {
        /// The most that may be open.
        most: usize,
    },
    /// A delivery names an order that is not open.
    NoSuchOrder {
        /// The number that it names.
        number: u16,
    },
    /// A delivery has units that nobody ordered.
    NotOrdered {
        /// The most units that it could have.
        on_order: u32,
    },
    /// A job was finished although the stock is less than it needs.
    TooLittleStock {
        /// The units that it needs.
        needed: u32,
    },
    /// The minimum order is more than the maximum order allows.
    MinOrderExceedsCap {
        /// The minimum order.
        min_order: u32,
        /// The largest order in whole packs.
        largest: u32,
    },
    /// Text or a span is no part of a week.
    BadShift,
    /// A calendar has too many separate spans of open time.
    TooManyShifts {
        /// The most that it may have.
        most: usize,
    },
    /// A service level is not a share from 0.5 to 0.9999.
    ServiceLevelOutOfRange,
    /// A bin cannot hold the smallest order allowed.
    CapacityTooSmall {
        /// The units in that order.
        needed: u32,
    },
    /// A bin was weighed although the weight of a unit is unknown.
    NoUnitWeight,
    /// A reading stands for more units than the bin can have.
    AbsurdWeight {
        /// The most units that a reading may stand for.
        most: u32,
    },
    /// A bin's count would be too large.
    TooManyUnits {
        /// The most that it may be.
        most: u32,
    },
    /// Saved bytes are blank, cut short or damaged.
    DamagedState,
    /// A later version of this library saved the bytes.
    NewerState,
}

/// The input that an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Quantity {
    /// Jobs arriving per unit of time.
    ArrivalRate,
    /// Jobs finished per unit of busy time.
    ServiceRate,
    /// The cost of placing an order.
    OrderCost,
    /// The cost of holding a unit for a unit of time.
    HoldingCost,
    /// The size that every order is a multiple of.
    PackSize,
    /// The largest order allowed.
    MaxOrder,
    /// The relative gap at which the optimiser stops.
    Tolerance,
    /// The argument s of a Laplace-Stieltjes transform.
    TransformArgument,
    /// A clock's ticks in one unit of time.
    TicksPerUnit,
    /// The share by which a rate must move for a controller to plan again.
    ReplanThreshold,
    /// The cost of delaying a job for a unit of time.
    ShortageCost,
    /// The mean time from order to delivery.
    LeadTime,
    /// Its standard deviation.
    LeadTimeSd,
    /// The units that a job needs.
    JobUnits,
    /// The units in an order.
    OrderSize,
    /// Units wanted per unit of time.
    DemandRate,
    /// Their standard deviation.
    DemandSd,
    /// A scale's reading.
    Weight,
    /// The weight of an empty bin.
    Tare,
    /// The weight of one unit.
    UnitWeight,
    /// The periods of history that a guess is worth.
    GuessWeight,
    /// One of the numbers that a learner was saved as.
    SavedNumber,
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ArrivalRate => "arrival rate",
            Self::ServiceRate => "service rate",
            Self::OrderCost => "order cost",
            Self::HoldingCost => "holding cost",
            Self::PackSize => "pack size",
            Self::MaxOrder => "maximum order",
            Self::Tolerance => "tolerance",
            Self::TransformArgument => "transform's argument s",
            Self::TicksPerUnit => "number of ticks in a unit of time",
            Self::ReplanThreshold => "threshold for planning again",
            Self::ShortageCost => "shortage cost",
            Self::LeadTime => "lead time",
            Self::LeadTimeSd => "lead time's standard deviation",
            Self::JobUnits => "number of units in a job",
            Self::OrderSize => "number of units in an order",
            Self::DemandRate => "demand",
            Self::DemandSd => "demand's standard deviation",
            Self::Weight => "weight",
            Self::Tare => "tare",
            Self::UnitWeight => "unit weight",
            Self::GuessWeight => "weight of the guess",
            Self::SavedNumber => "learner's saved number",
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotFinite(what) => write!(f, "the {what} must be a finite number"),
            Self::NotPositive(what) => write!(f, "the {what} must be above zero"),
            Self::Negative(what) => write!(f, "the {what} must be zero or more"),
            Self::Overloaded => f.write_str(
                "the load is 1 or more, so the queue grows without end; \
                 the arrival rate must be below the service rate",
            ),
            Self::Overflow => f.write_str(
                "the result is too large for the float type; use a larger unit of money",
            ),
            Self::EmptyPolicy => f.write_str("the policy is empty; give at least one order size"),
            Self::ZeroOrderSize { queue } => write!(
                f,
                "the policy orders nothing at queue length {queue}; \
                 a size of 0 is allowed only for an empty queue, as in 0,4"
            ),
            Self::RaggedTable { row_len } => {
                write!(f, "the table's last row is incomplete; pad each row to {row_len} sizes")
            }
            Self::NeverOrders => f.write_str(
                "the policy never orders once stock is out and the queue is long; \
                 give its last row a size above zero for a stock of 0",
            ),
            Self::WorkspaceTooSmall { needed, capacity } => write!(
                f,
                "order size {needed} needs a workspace for {needed}; this one holds {capacity}"
            ),
            Self::NoSuchStock { stock } => {
                write!(f, "a stock of {stock} cannot occur there; stay within the envelope")
            }
            Self::PackExceedsCap { pack_size, max_order } => write!(
                f,
                "a pack of {pack_size} is more than the maximum order of {max_order}; \
                 raise the maximum or use a smaller pack"
            ),
            Self::NoFiniteOptimum => f.write_str(
                "with free holding a larger order is always cheaper, so there is no finite \
                 optimum; give a holding cost above zero or a maximum order",
            ),
            Self::OrderTooLarge => f.write_str(
                "the best order size for long queues is over four billion; count in larger units \
                 or set a maximum order",
            ),
            Self::BufferTooShort { needed } => {
                write!(f, "the buffer is too short; it needs {needed} entries")
            }
            Self::OutOfScale(what) => {
                write!(f, "the {what} is out of the float type's range; use another unit of time")
            }
            Self::MemoryOutOfRange { longest } => {
                write!(
                    f,
                    "the memory must be from 2 to {longest} jobs, or orders for the lead time"
                )
            }
            Self::NoJobWaiting => f.write_str(
                "no job is waiting, so none can finish; report its arrival or recount the queue",
            ),
            Self::NoStock => f.write_str(
                "there is no stock, so no job can finish; report the delivery or recount the stock",
            ),
            Self::NothingOnOrder => {
                f.write_str("nothing is on order; say how many units were delivered")
            }
            Self::TimeRanBackward { ticks } => write!(
                f,
                "the event is {ticks} ticks before the last one; give a later time or set the clock"
            ),
            Self::CountTooLarge => {
                f.write_str("the count would pass four billion; recount the stock or the queue")
            }
            Self::EmptyRule => f.write_str("the rule has no rows; give at least a min and a max"),
            Self::RowsOutOfOrder { need } => write!(
                f,
                "the rule's row for a need of {need} is out of order; list each need once, rising"
            ),
            Self::MinAboveMax { min, max } => {
                write!(f, "a min of {min} is above its max of {max}; swap them, or raise the max")
            }
            Self::TooManyJobs(what) => write!(
                f,
                "with this {what} a plan would span over a million jobs; check its unit, or count \
                 in larger jobs"
            ),
            Self::TooManyRows { most } => {
                write!(f, "a rule may have {most} rows at most; leave some out")
            }
            Self::NoRuleToExtend => f.write_str(
                "no rule has been given, so none can take more rows; give its first rows",
            ),
            Self::TooManyOrders { most } => {
                write!(f, "{most} orders are open, which is the most; report a delivery first")
            }
            Self::NoSuchOrder { number } => {
                write!(f, "order {number} is not open; check the number, or recount the stock")
            }
            Self::NotOrdered { on_order: 0 } => {
                f.write_str("nothing is on order; recount the stock to add what came")
            }
            Self::NotOrdered { on_order } => write!(
                f,
                "that is more than the {on_order} on order; report {on_order}, and recount the stock"
            ),
            Self::TooLittleStock { needed } => write!(
                f,
                "the job needs {needed} units, and there are fewer; report the delivery, \
                 recount the stock, or say how many it used"
            ),
            Self::MinOrderExceedsCap { min_order, largest } => write!(
                f,
                "a minimum order of {min_order} is more than the largest of {largest}; \
                 raise the maximum order or lower the minimum"
            ),
            Self::BadShift => f.write_str("write a shift as in Mon-Fri 08:00-16:00, or always"),
            Self::TooManyShifts { most } => {
                write!(f, "a week may have {most} spans of open time at most; leave out breaks")
            }
            Self::ServiceLevelOutOfRange => {
                f.write_str("the service level must be from 0.5 to 0.9999, as in 0.97")
            }
            Self::CapacityTooSmall { needed } => {
                write!(f, "the capacity must hold the smallest order, of {needed}")
            }
            Self::NoUnitWeight => f.write_str("the bin has no unit weight; give that first"),
            Self::AbsurdWeight { most } => {
                write!(f, "that is over {most} units; check the scale and the unit weight")
            }
            Self::TooManyUnits { most } => {
                write!(f, "a bin counts up to {most} units; check the number, or use a larger unit")
            }
            Self::DamagedState => f.write_str("the saved state is damaged; try an older copy"),
            Self::NewerState => f.write_str("the saved state is from a later version; use that"),
        }
    }
}

impl core::error::Error for Error {}
