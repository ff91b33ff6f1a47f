//! What each column of a catalogue is for, and its name in the output.

use std::collections::HashSet;

use super::heading::Heading;
use super::names::{PART, part_name_rank};
use super::role::{Role, Timing};
use crate::model::History;
use crate::read::Field;
use crate::table::time::{Period, is_blank};
use crate::table::{Numbers, Row, one_line, role_name};

#[derive(Clone)]
pub(crate) struct Column {
    pub(super) index: usize,
    /// As it was written.
    pub(super) header: String,
    pub name: String,
    /// `None` for a column that is only passed through.
    pub(super) heading: Option<Heading>,
    /// What brings its values into the one unit of time.
    pub(super) scale: f64,
    /// The place of its period in the history, if it has one.
    pub(super) place: Option<usize>,
    /// The role that the user gave it.
    pub(super) given: Option<String>,
}

impl Column {
    /// An input's own name is spelt as its key is, and keeps its unit. Any other header stays.
    pub(super) fn new(
        index: usize,
        header: &str,
        given: Option<&str>,
        heading: Option<Heading>,
    ) -> Self {
        let unit = header.find(['(', '[']).map_or("", |bracket| &header[bracket..]);
        let name = match &heading {
            // The output can then be read again without being told.
            Some(_) if given.is_some() => {
                let role = given.unwrap_or_default();
                format!("{role} {}", if role.contains(['(', '[']) { "" } else { unit })
            }
            // "Min" would be taken for the advice.
            Some(Heading {
                role: role @ Role::Input(Field::CurrentMin | Field::CurrentMax),
                ..
            }) => role.name().to_owned(),
            Some(Heading { role, rank: 0, .. }) if *role != Role::History => {
                format!("{} {unit}", role.name())
            }
            _ => header.to_owned(),
        };
        Self {
            index,
            header: one_line(header),
            name: one_line(&name),
            heading,
            scale: 1.0,
            place: None,
            given: given.map(role_name),
        }
    }

    pub(super) fn role(&self) -> Option<Role> {
        self.heading.as_ref().map(|heading| heading.role)
    }

    pub(super) fn period(&self) -> Option<Period> {
        self.heading.as_ref()?.period
    }

    pub(super) fn timing(&self) -> Option<Timing> {
        self.role()?.timing()
    }
}

#[derive(Clone)]
pub(crate) struct Columns {
    pub list: Vec<Column>,
    /// The number of parts.
    pub rows: u64,
    /// The place of a cell that every part must fill.
    pub required_name: Option<usize>,
    /// The history of a part that was never used, if the sheet has one.
    pub(super) blank: Option<History>,
    pub(super) numbers: Numbers,
    /// The number of cells past which a row has slipped out of its columns.
    pub(super) width: Option<usize>,
    /// The unit of time that values end up in, if anything names one.
    pub(super) unit: Option<Period>,
    /// Whether cells are read as planners and ERPs fill them, with units and fillers.
    pub(super) is_wide: bool,
    /// The sheet's column of unit costs, even where it is only passed through.
    pub(super) price: Option<Column>,
    /// The places of the columns that qualify others, and of those that may show the unit of stock.
    pub(super) aside: Vec<usize>,
    pub(super) measured: Vec<usize>,
    /// Whether stock is given, if only in some rows.
    pub(super) has_stock: bool,
}

impl Columns {
    pub fn has(&self, field: Field) -> bool {
        self.list.iter().any(|column| column.role().and_then(Role::field) == Some(field))
    }

    pub(super) fn has_role(&self, role: Role) -> bool {
        self.list.iter().any(|column| column.role() == Some(role))
    }

    /// The column with a role that qualifies others.
    pub(super) fn find(&self, role: Role) -> Option<&Column> {
        self.aside.iter().map(|&place| &self.list[place]).find(|column| column.role() == Some(role))
    }

    /// The row's cell in that column, or nothing.
    pub(super) fn cell<'a>(&self, row: &'a Row, role: Role) -> &'a str {
        self.find(role)
            .map(|column| row.cell(column.index).trim())
            .filter(|cell| !is_blank(cell))
            .unwrap_or("")
    }

    /// The place among the cells of the part's name: a known header, or else the first free column.
    pub fn part_name(&self) -> Option<usize> {
        let free = (0..self.list.len()).filter(|&place| self.list[place].heading.is_none());
        free.min_by_key(|&place| {
            let Column { header, given, .. } = &self.list[place];
            (
                given.as_deref().map_or(1, |role| 2 * usize::from(role != PART)),
                part_name_rank(header).unwrap_or(usize::MAX),
            )
        })
    }

    /// Adds its number to each name that is empty, repeated, or among those `taken`.
    pub fn make_unique<'a>(&mut self, taken: impl Iterator<Item = &'a str>) {
        let mut taken: HashSet<_> = taken.map(str::to_owned).collect();
        for Column { index, name, .. } in &mut self.list {
            if name.is_empty() {
                *name = format!("column_{}", *index + 1);
            }
            while !taken.insert(name.clone()) {
                *name += &format!("_{}", *index + 1);
            }
        }
    }
}
