use crate::{Error, Quantity};

/// `[need, min, max]`, all in units.
pub type Row = [u32; 3];

/// The order sizes that a supplier takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Packing {
    min_order: u32,
    pack_size: u32,
}

impl Packing {
    /// Any number of units.
    pub const ANY: Self = Self { min_order: 1, pack_size: 1 };

    /// Orders of at least `min_order` units, in whole packs. A minimum of 0 is the same as 1.
    ///
    /// # Errors
    ///
    /// If the pack size is 0.
    pub const fn new(min_order: u32, pack_size: u32) -> Result<Self, Error> {
        if pack_size == 0 {
            return Err(Error::NotPositive(Quantity::PackSize));
        }
        Ok(Self { min_order: if min_order == 0 { 1 } else { min_order }, pack_size })
    }

    /// The fewest units in an order.
    pub const fn min_order(&self) -> u32 {
        self.min_order
    }

    /// The size that every order is a multiple of.
    pub const fn pack_size(&self) -> u32 {
        self.pack_size
    }

    /// Raises `units` to the minimum order, and then to whole packs, as far as a `u32` goes.
    #[inline]
    pub const fn raised(&self, units: u32) -> u32 {
        let units = if units < self.min_order { self.min_order } else { units };
        if self.pack_size <= 1 {
            return units;
        }
        match units.checked_next_multiple_of(self.pack_size) {
            Some(whole) => whole,
            None => units - units % self.pack_size,
        }
    }
}

/// When to order and how much, by what the waiting jobs need.
///
/// Between rows, min and max are interpolated and rounded with halves up. The first row holds
/// below it, and the last above it. A rule borrows its rows, so it can sit in flash:
///
/// ```
/// use lotwise_core::min_max::{Packing, Rule};
///
/// const RULE: Rule = match Rule::new(&[[0, 14, 21], [10, 19, 31]]) {
///     Ok(rule) => rule,
///     Err(_) => panic!("this fails the build, not the device"),
/// };
/// assert_eq!(RULE.levels(3), [16, 24]);
/// assert_eq!(RULE.packed(Packing::new(10, 6)?).order_size(15, 3, 1), 12);
/// # Ok::<(), lotwise_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Rule<'a> {
    rows: &'a [Row],
    packing: Packing,
}

impl<'a> Rule<'a> {
    /// A rule that may order any number of units.
    ///
    /// # Errors
    ///
    /// If there is no row, if the needs do not rise, or if a min is above its max.
    pub const fn new(rows: &'a [Row]) -> Result<Self, Error> {
        if rows.is_empty() {
            return Err(Error::EmptyRule);
        }
        let (mut rest, mut least_need) = (rows, 0);
        while let [[need, min, max], later @ ..] = rest {
            if (*need as u64) < least_need {
                return Err(Error::RowsOutOfOrder { need: *need });
            }
            if *min > *max {
                return Err(Error::MinAboveMax { min: *min, max: *max });
            }
            (rest, least_need) = (later, *need as u64 + 1);
        }
        Ok(Self { rows, packing: Packing::ANY })
    }

    /// For rows that have been checked before.
    pub(crate) const fn trusted(rows: &'a [Row], packing: Packing) -> Self {
        Self { rows, packing }
    }

    /// The same rule, for a supplier with a minimum order or packs.
    #[must_use]
    pub const fn packed(self, packing: Packing) -> Self {
        Self { packing, ..self }
    }

    /// The rows as they were given.
    pub const fn rows(&self) -> &'a [Row] {
        self.rows
    }

    /// The order sizes that the supplier takes.
    pub const fn packing(&self) -> Packing {
        self.packing
    }

    /// `[min, max]` when the jobs in the shop need this many units.
    #[inline]
    pub fn levels(&self, need: u32) -> [u32; 2] {
        let above = self.rows.partition_point(|row| row[0] <= need);
        match (self.rows.get(above.wrapping_sub(1)), self.rows.get(above)) {
            (Some(&[from, min, max]), Some(&[to, next_min, next_max])) if from < need => {
                let [before, after] = [need - from, to.wrapping_sub(need)];
                [between(min, next_min, before, after), between(max, next_max, before, after)]
            }
            (Some(&[_, min, max]), _) | (_, Some(&[_, min, max])) => [min, max],
            (None, None) => [0, 0],
        }
    }

    /// The units to order now, or 0. `first_need` is the part of `need` that the oldest job needs.
    ///
    /// Whatever the rows say, that job's units are ordered, so that no job waits for ever.
    #[inline]
    pub fn order_size(&self, position: u32, need: u32, first_need: u32) -> u32 {
        let [min, max] = self.levels(need);
        if position >= min.max(first_need) {
            return 0;
        }
        self.packing.raised(max.max(first_need).saturating_sub(position))
    }
}

/// The value that lies `before` units past `first` and `after` units short of `second`.
#[inline]
fn between(first: u32, second: u32, before: u32, after: u32) -> u32 {
    let span = u64::from(before) + u64::from(after);
    // A forecast rule rises by one a unit, and needs no division.
    if u64::from(second) == u64::from(first) + span {
        return first.wrapping_add(before);
    }
    // Small chips divide 64 bits slowly, and these numbers need no more than 32.
    if (first | second | before | after) < 1 << 15 {
        let (span, sum) = (before + after, first * after + second * before);
        return (sum + span / 2).checked_div(span).unwrap_or(first);
    }
    let sum = u64::from(first) * u64::from(after) + u64::from(second) * u64::from(before);
    (sum + span / 2).checked_div(span).map_or(first, |value| value as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bad_rows_are_named() {
        assert_eq!(Rule::new(&[]), Err(Error::EmptyRule));
        assert_eq!(Rule::new(&[[0, 5, 4]]), Err(Error::MinAboveMax { min: 5, max: 4 }));
        assert_eq!(Rule::new(&[[3, 1, 4], [3, 2, 5]]), Err(Error::RowsOutOfOrder { need: 3 }));
    }

    #[test]
    fn levels_are_interpolated_with_halves_up() {
        let rule = Rule::new(&[[2, 10, 21], [6, 12, 19], [u32::MAX, u32::MAX, u32::MAX]]).unwrap();
        let levels = [0, 2, 3, 4, 5, 6].map(|need| rule.levels(need));
        assert_eq!(levels, [[10, 21], [10, 21], [11, 21], [11, 20], [12, 20], [12, 19]]);
        assert_eq!(rule.levels(u32::MAX - 1), [u32::MAX - 1; 2]);
    }

    #[test]
    fn the_first_job_always_gets_its_units() {
        let rule = Rule::new(&[[0, 2, 5]]).unwrap();
        assert_eq!([1, 2].map(|position| rule.order_size(position, 0, 0)), [4, 0]);
        assert_eq!([4, 9].map(|first| rule.order_size(3, 20, first)), [2, 6]);
        assert_eq!(Packing::new(0, 10).unwrap().raised(u32::MAX), u32::MAX - 5);
    }
}
