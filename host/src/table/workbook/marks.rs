//! What a sheet shows that its values do not: formats, merged cells and hidden rows.

use std::ops::RangeInclusive;

/// A row and a column, from 0.
pub(super) type Place = (u32, u32);

/// The number formats that change what a value means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Look {
    Percent,
    /// A time with no date.
    Clock,
    /// A date with its time.
    Moment,
}

impl Look {
    /// The look of a format that is given by its number, and by its `code` unless it is built in.
    pub(super) fn of(number: u32, code: Option<&str>) -> Option<Self> {
        let Some(code) = code else {
            return match number {
                9 | 10 => Some(Self::Percent),
                18..=21 | 45..=47 => Some(Self::Clock),
                22 => Some(Self::Moment),
                _ => None,
            };
        };
        let (mut signs, mut rest) = (String::new(), code.chars());
        while let Some(sign) = rest.next() {
            match sign {
                // The later sections are for numbers below zero, for zero and for text.
                ';' => break,
                '"' => _ = rest.find(|&next| next == '"'),
                '[' => _ = rest.find(|&next| next == ']'),
                '\\' | '_' | '*' => _ = rest.next(),
                _ => signs.push(sign.to_ascii_lowercase()),
            }
        }
        match (signs.contains(['h', 's']), signs.contains(['d', 'y'])) {
            _ if signs.contains('%') => Some(Self::Percent),
            (true, true) => Some(Self::Moment),
            (true, false) => Some(Self::Clock),
            (false, _) => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Marks {
    pub looks: Vec<(Place, Look)>,
    /// The first cell of each merged block, and the block's last row.
    pub merges: Vec<(Place, u32)>,
    pub hidden: Vec<RangeInclusive<u32>>,
}

impl Marks {
    /// The same, ready to be asked.
    pub(super) fn sorted(mut self) -> Self {
        self.looks.sort_unstable_by_key(|&(place, _)| place);
        self.hidden.sort_unstable_by_key(|rows| *rows.start());
        self
    }

    pub fn look(&self, place: Place) -> Option<Look> {
        let found = self.looks.binary_search_by_key(&place, |&(place, _)| place);
        found.ok().map(|index| self.looks[index].1)
    }

    pub fn is_hidden(&self, row: u32) -> bool {
        let begun = self.hidden.partition_point(|rows| *rows.start() <= row);
        self.hidden[..begun].last().is_some_and(|rows| rows.contains(&row))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_formats_own_signs_count() {
        for (code, look) in [
            ("0.0%", Some(Look::Percent)),
            ("0\"%\"", None),
            ("0\\%", None),
            ("#,##0 \"hours\";[Red]0", None),
            ("0;-0%", None),
            ("0%;0", Some(Look::Percent)),
            ("General", None),
            ("[$-F400]h:mm AM/PM", Some(Look::Clock)),
            ("DD.MM.YYYY HH:MM", Some(Look::Moment)),
            ("yyyy-mm-dd", None),
        ] {
            assert_eq!(Look::of(164, Some(code)), look, "{code}");
        }
    }
}
