//! Finding the header below titles and export details.

use super::delimited::DELIMITERS;
use super::limits::HEADER_ROWS;
use super::{Row, Rows, Source};
use crate::{Error, Result};

/// Gives the columns that a row names, or none if the row is no header.
pub(crate) type Naming<'a> = &'a dyn Fn(&Row) -> Vec<usize>;

/// A row that could be the header.
pub(super) struct Candidate {
    pub(super) row: Row,
    /// The rows on the two lines before, the nearer first. Either may be empty.
    pub(super) above: [Row; 2],
    named: Vec<usize>,
    /// The rows with a digit in a named column, down to the next candidate.
    data_rows: usize,
}

impl Candidate {
    /// A title can hold a column's name too, but it has few values under that name, if any.
    pub(super) fn merit(&self) -> impl Ord + use<> {
        (self.data_rows.min(3), self.named.len(), self.row.filled().count())
    }

    /// Whether a row that names so many columns begins a table, and is not one of this one's rows.
    fn yields_to(&self, row: &Row, named: usize, follows_gap: bool) -> bool {
        let is_apart = self.data_rows == 0 || follows_gap || named >= self.named.len();
        named > 0 && is_apart && !row.repeats(&self.row)
    }

    /// A row that the delimiter does not split belongs to some other table.
    fn has_data_in(&self, row: &Row) -> bool {
        let is_split = row.len() > 1 || self.row.len() == 1;
        is_split && self.named.iter().any(|&column| has_digit(row.cell(column)))
    }

    /// Whether this is one cell above a row of several words, which is then the real header.
    fn is_title_of(&self, row: &Row) -> bool {
        let is_lone = self.data_rows == 0 && self.row.filled().count() == 1;
        // The title must not win in a reading with the wrong delimiter either.
        let words = row.cells().flat_map(|cell| cell.split(|c| DELIMITERS.contains(c)));
        is_lone
            && words.filter(|word| !word.trim().is_empty()).count() > 1
            && !row.cells().any(has_digit)
    }
}

fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

/// A search through one or more readings of a file.
pub(super) struct HeaderSearch<'a> {
    naming: Naming<'a>,
    /// The fullest row seen, which is shown to the user if none is accepted.
    likeliest: Row,
}

impl<'a> HeaderSearch<'a> {
    pub(super) fn new(naming: Naming<'a>) -> Self {
        Self { naming, likeliest: Row::default() }
    }

    /// The first candidate of the greatest merit.
    pub(super) fn run(&mut self, rows: &mut dyn Rows) -> Result<Option<Candidate>> {
        let mut candidates: Vec<Candidate> = Vec::new();
        let (mut row, mut above) = (Row::default(), <[Row; 2]>::default());
        for _ in 0..HEADER_ROWS {
            match rows.read(&mut row) {
                Ok(true) => {}
                Err(error) if candidates.is_empty() => return Err(error),
                // A fault below the header is reported when its turn comes.
                Ok(false) | Err(_) => break,
            }
            let (named, follows_gap) = ((self.naming)(&row), row.line() > above[0].line() + 1);
            if follows_gap {
                above = Default::default();
            }
            candidates.pop_if(|last| last.is_title_of(&row));
            match candidates.last_mut() {
                Some(last) if !last.yields_to(&row, named.len(), follows_gap) => {
                    last.data_rows += usize::from(last.has_data_in(&row));
                }
                _ if named.is_empty() => {}
                _ => {
                    let above = above.clone();
                    candidates.push(Candidate { row: row.clone(), above, named, data_rows: 0 });
                }
            }
            if row.filled().count() > self.likeliest.filled().count() {
                self.likeliest = row.clone();
            }
            above.swap(0, 1);
            std::mem::swap(&mut row, &mut above[0]);
        }
        Ok(candidates.into_iter().rev().max_by_key(Candidate::merit))
    }

    pub(super) fn failure(&self, source: &Source, wanted: &str) -> Error {
        if self.likeliest.is_blank() {
            return source.invalid("the file is empty; export it again");
        }
        source.invalid(format_args!(
            "no header row has {wanted}. Line {} has {}",
            self.likeliest.line(),
            self.likeliest.listed()
        ))
    }
}
