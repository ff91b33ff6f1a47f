use core::fmt;

use lotwise_core::Error;

use super::LONGEST_LINE;
use crate::shelf::BINS;

/// Why a line changed nothing. Its `Display` form is the whole `error` line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// The line has a byte that is not printable ASCII, or the UART lost some of it.
    Noise,
    /// The line has more than [`LONGEST_LINE`] characters.
    LineTooLong,
    /// The first word is no command.
    UnknownCommand,
    /// The other words do not fit this usage.
    Usage(&'static str),
    /// The controller or the bin refused.
    Controller(Error),
    /// The time is more than a year after the last event's, so it is from another clock.
    TimeJump,
    /// The id is below the last one, or equals it although the event is another.
    StaleId {
        /// The last id that was accepted.
        last: u32,
    },
    /// A lead-time table is in force, and the board cannot price one.
    TableHasNoPrice,
    /// A min/max rule is in force, and the board cannot price one.
    RuleHasNoPrice,
    /// The state could not be written.
    FlashFailed,
    /// The saved state is damaged.
    CorruptFlash,
    /// The saved state is in a format from later firmware.
    NewerFormat,
    /// A shelf has no bin of that number or name.
    UnknownBin,
    /// The bin has had neither a setting nor a count.
    UnusedBin,
    /// A bin's name is another's, or could be a bin's number.
    NameTaken,
    /// Some of a shelf's saved state is damaged.
    CorruptShelf,
}

impl Refusal {
    /// The word that programs go by. The message after it is for people, and may change.
    pub fn code(self) -> &'static str {
        match self {
            Self::Noise => "noise",
            Self::LineTooLong => "too_long",
            Self::UnknownCommand => "unknown_command",
            Self::Usage(_) => "usage",
            Self::Controller(Error::NoJobWaiting) => "no_job",
            Self::Controller(Error::NoStock | Error::TooLittleStock { .. }) => "no_stock",
            Self::Controller(
                Error::NothingOnOrder | Error::NotOrdered { .. } | Error::NoSuchOrder { .. },
            ) => "no_order",
            Self::Controller(Error::TooManyRows { .. } | Error::TooManyOrders { .. }) => "too_many",
            Self::Controller(Error::TimeRanBackward { .. }) => "time_backward",
            Self::Controller(Error::Overloaded) => "overloaded",
            Self::Controller(Error::NoUnitWeight) => "no_unit_weight",
            Self::Controller(_)
            | Self::TableHasNoPrice
            | Self::RuleHasNoPrice
            | Self::NameTaken => "bad_value",
            Self::UnknownBin | Self::UnusedBin => "unknown_bin",
            Self::TimeJump => "time_jump",
            Self::StaleId { .. } => "stale_id",
            Self::FlashFailed => "flash_failed",
            Self::CorruptFlash | Self::CorruptShelf => "corrupt_flash",
            Self::NewerFormat => "newer_format",
        }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Controller(error)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "error {}: ", self.code())?;
        match self {
            Self::Noise => f.write_str("the line had stray or lost bytes; send it again"),
            Self::LineTooLong => write!(f, "a line may have {LONGEST_LINE} characters at most"),
            Self::UnknownCommand => f.write_str("there is no such command; type help for a list"),
            Self::Usage(usage) => f.write_str(usage),
            Self::Controller(Error::WorkspaceTooSmall { needed, capacity }) => {
                write!(f, "the board prices sizes up to {capacity}; price {needed} on the host")
            }
            Self::Controller(Error::TimeRanBackward { ticks }) => {
                write!(f, "the last event was {ticks} s later; give a later time or set the clock")
            }
            Self::Controller(error) => write!(f, "{error}"),
            Self::TimeJump => {
                f.write_str("the time is over a year after the last event; set the clock first")
            }
            Self::StaleId { last } => write!(f, "the last id was {last}; give a higher one"),
            Self::TableHasNoPrice => {
                f.write_str("the board cannot price a lead-time table; give sizes, as in 0,4,5")
            }
            Self::RuleHasNoPrice => f.write_str(
                "the board cannot price a min/max rule; use lotwise advise, or give sizes",
            ),
            Self::FlashFailed => {
                f.write_str("nothing could be saved; try again, and if it fails again, erase all")
            }
            Self::CorruptFlash => f.write_str(
                "the saved state is damaged, so the board starts afresh; \
                 give the costs, the guess, the stock and the queue again",
            ),
            Self::UnknownBin => write!(f, "give a bin's name, or its number from 1 to {BINS}"),
            Self::UnusedBin => f.write_str("the bin is not in use; give its costs or stock first"),
            Self::NameTaken => f.write_str("that name or number is a bin's; choose another"),
            Self::CorruptShelf => f.write_str("saved state was lost; check and count every bin"),
            Self::NewerFormat => f.write_str(
                "the saved state is from later firmware; flash that again, or erase all",
            ),
        }
    }
}
