//! A table whose kind is a list of roles, read as typed cells.

use super::time::{Column, DAY, DateOrderRule, Fault, Kind, Name, Stamp, Survey, is_blank};
use super::{Measure, Numbers, Preview, Row, Sample, Sheet, SheetOptions, Source};
use super::{column_flag, likeness, quoted, role_name, words};
use crate::{Error, Result};

/// A spreadsheet's counts of days from 1982 to 2091. An order's number is rarely among them.
const SERIAL_DAYS: std::ops::Range<f64> = 30_000.0..70_000.0;

/// What a column's cells are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Holds {
    Text,
    /// Numbers, with or without a unit.
    Quantities,
    Dates,
}

/// What a column is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Role {
    /// The key of its names in `vocabulary/headers.txt`.
    pub name: &'static str,
    pub holds: Holds,
    pub is_needed: bool,
}

/// A table that lists this role has its quantities in the units of that column.
pub(crate) const UNIT: Role = Role { name: "unit", holds: Holds::Text, is_needed: false };

impl Role {
    fn rank(self, header: &str) -> Option<usize> {
        match self.holds {
            Holds::Dates => Name::parse(header).rank_in(self.name),
            _ => Some(likeness(self.name, &words(header))?.rank),
        }
    }

    fn suits(self, cell: &str) -> bool {
        match self.holds {
            Holds::Text => true,
            Holds::Quantities => Numbers::is_quantity(cell),
            Holds::Dates => {
                Stamp::parse(cell).is_some()
                    || Numbers::plain(cell).is_some_and(|days| SERIAL_DAYS.contains(&days))
            }
        }
    }
}

/// A table's rows, without its totals. A role that has no column reads as blank.
pub(crate) struct Records {
    pub sheet: Sheet,
    /// What was assumed in reading, for the user to check.
    pub notes: Vec<String>,
    /// The row that [`Records::advance`] came to.
    pub row: Row,
    columns: Vec<(Role, usize)>,
    dates: Vec<Column>,
    numbers: Numbers,
}

impl Records {
    /// Gives each role in turn the likeliest column that is left.
    pub fn open(
        source: Source,
        roles: &[Role],
        options: &SheetOptions,
        date_orders: &[DateOrderRule],
    ) -> Result<Self> {
        let needed = roles.iter().filter(|role| role.is_needed).map(|role| role.name);
        let needed = needed.collect::<Vec<_>>().join(", ");
        let wanted = format!("the columns {needed}; name each with --column HEADER=ROLE");
        let naming = |row: &Row| {
            let is_named = |&at: &usize| roles.iter().any(|own| own.rank(row.cell(at)).is_some());
            let is_header = !row.cells().any(Numbers::is_number);
            (0..row.len()).filter(|_| is_header).filter(is_named).collect()
        };
        let mut sheet = Sheet::new(source, options, &wanted, &naming)?;
        let names: Vec<_> = roles.iter().map(|role| role.name).collect();
        let is_role = |role: &str| names.contains(&&*role_name(role));
        sheet.heed(&options.columns, is_role, &names.join(", "))?;
        let (preview, mut notes) = (Preview::of(&mut sheet)?, Vec::new());
        let columns = choose(roles, &preview, &mut notes)?;

        let unused = preview.open_columns().filter(|&at| columns.iter().all(|own| own.1 != at));
        let unused: Vec<_> = unused.map(|at| preview.name(at)).collect();
        if !unused.is_empty() {
            let flag = column_flag("HEADER", "ROLE");
            notes.push(format!("Not used: {}. To use one, give {flag}.", unused.join(", ")));
        }

        let holding = |holds| columns.iter().filter(move |(role, _)| role.holds == holds);
        let amounts: Vec<_> = holding(Holds::Quantities).map(|&(_, column)| column).collect();
        let mut sample = Sample::default();
        let numbers = sheet.numbers(&amounts, |row, _| sample.offer(row))?;
        let mut dates = Vec::new();
        for &(role, index) in holding(Holds::Dates) {
            let survey = Survey::of(sample.rows.iter(), index, &numbers);
            let mut column = Column::new(index, preview.header.cell(index), survey, None);
            notes.extend(column.survey.order.half_conversion(&column.header));
            column.settle_order(role.name, date_orders, &mut notes)?;
            dates.push(Column { kind: Some(Kind::Date), ..column });
        }
        notes.splice(0..0, sheet.notes().iter().cloned());
        Ok(Self { sheet, notes, row: Row::default(), columns, dates, numbers })
    }

    /// Moves to the next row, or returns `false` at the end.
    pub fn advance(&mut self) -> Result<bool> {
        while self.sheet.read(&mut self.row)? {
            if self.sheet.why_no_record(&self.row).is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.columns.iter().find(|(own, _)| *own == role).map(|&(_, column)| column)
    }

    pub fn text(&self, role: Role) -> Option<&str> {
        Some(self.row.cell(self.column(role)?).trim()).filter(|cell| !is_blank(cell))
    }

    /// The cell's number, and the unit that it, the row's [`UNIT`] or else its header names.
    pub fn quantity(&self, role: Role) -> Result<Option<(f64, Option<Measure>)>> {
        let Some(column) = self.filled(role)? else { return Ok(None) };
        let header = self.sheet.header().cell(column);
        let blame = |cause| self.fault(format!("in {}, {cause}", quoted(header)));
        let read = self.numbers.read_with_unit(&self.row, column).map_err(blame)?;
        let named = || {
            let of_header = || Measure::of_header(self.sheet.role_of(column).unwrap_or(header));
            self.text(UNIT).map_or_else(of_header, Measure::named)
        };
        Ok(read.map(|(number, unit)| (number, Measure::named(unit).or_else(named))))
    }

    /// The cell's date, in days since 1970.
    pub fn date(&self, role: Role) -> Result<Option<f64>> {
        let index = self.filled(role)?;
        let Some(column) = self.dates.iter().find(|own| Some(own.index) == index) else {
            return Ok(None);
        };
        match column.read(&self.row, &self.numbers) {
            Ok(time) => Ok(time.map(|time| time.value / DAY)),
            Err(Fault::Row(cause) | Fault::File(cause)) => Err(self.fault(cause)),
        }
    }

    /// The role's column, if this row has something in it and has not slipped.
    fn filled(&self, role: Role) -> Result<Option<usize>> {
        let slip = self.row.misalignment(self.sheet.width());
        slip.map_or(Ok(self.text(role).and(self.column(role))), |cause| Err(self.fault(cause)))
    }

    fn fault(&self, cause: String) -> Error {
        Error::Input(cause).on_line(self.row.line())
    }
}

fn choose(
    roles: &[Role],
    preview: &Preview,
    notes: &mut Vec<String>,
) -> Result<Vec<(Role, usize)>> {
    let mut columns: Vec<(Role, usize)> = Vec::new();
    for &role in roles {
        let suits = |column| {
            let is_empty = preview.cells(column).next().is_none();
            is_empty || preview.is_mostly(column, |cell| role.suits(cell))
        };
        let is_free = |column| columns.iter().all(|&(_, taken)| taken != column);
        let ranked = preview.ranked(|column| role.rank(preview.title(column)));
        let mut fitting = preview.given(role.name);
        if fitting.is_empty() {
            fitting.extend(ranked.iter().map(|own| own.1).filter(|&at| is_free(at) && suits(at)));
        }
        if role.holds == Holds::Dates && fitting.iter().any(|&at| preview.has_dates(at)) {
            fitting.retain(|&at| preview.has_dates(at));
        }
        let best = preview.best(&fitting, &column_flag("HEADER", role.name), notes);
        columns.extend(best.map(|column| (role, column)));
    }

    // One role and one column that are left, of one kind, belong together.
    let is_lacking = |role: &&Role| role.is_needed && columns.iter().all(|own| own.0 != **role);
    let lacking: Vec<_> = roles.iter().filter(is_lacking).copied().collect();
    for &role in &lacking {
        let holds = |column| match preview.is_mostly(column, Numbers::is_quantity) {
            _ if preview.has_dates(column) => Holds::Dates,
            true => Holds::Quantities,
            false => Holds::Text,
        };
        let is_left =
            |&at: &usize| columns.iter().all(|own| own.1 != at) && holds(at) == role.holds;
        let left: Vec<_> = preview.open_columns().filter(is_left).collect();
        let is_alone = lacking.iter().filter(|other| other.holds == role.holds).count() == 1;
        match left[..] {
            [only] if is_alone && role.holds != Holds::Text => {
                notes.push(format!(
                    "{} was read as {}, by its values.",
                    preview.name(only),
                    role.name
                ));
                columns.push((role, only));
            }
            _ => {
                let (flag, all) = (column_flag("HEADER", role.name), preview.header.listed());
                let cause =
                    format!("no column is known as {}; give {flag} with one of {all}", role.name);
                return Err(Error::invalid("column", cause));
            }
        }
    }
    Ok(columns)
}

#[cfg(test)]
mod tests {
    use super::*;

    const fn role(name: &'static str, holds: Holds) -> Role {
        Role { name, holds, is_needed: true }
    }

    const PART: Role = role("part", Holds::Text);
    const AMOUNT: Role = role("quantity", Holds::Quantities);
    const ORDERED: Role = role("arrival", Holds::Dates);
    const DELIVERED: Role = role("completion", Holds::Dates);

    fn open(text: &str) -> Result<Records> {
        let source = Source::memory("table", text.as_bytes());
        Records::open(source, &[PART, AMOUNT, ORDERED, DELIVERED], &SheetOptions::default(), &[])
    }

    #[test]
    fn a_list_of_roles_gives_typed_cells() {
        let text = "Receipts\nFecha de creacion;Artikel;Menge;Delivered\n\
                    13.01.2025;A-1;2,5 kg;2025-01-20\n01.02.2025;B;x;\n02.02.2025;C;1;\nTotal;;2,5;";
        let mut table = open(text).unwrap();
        assert!(table.advance().unwrap() && table.notes.is_empty());
        assert_eq!(table.text(PART), Some("A-1"));
        assert_eq!(table.quantity(AMOUNT).unwrap(), Some((2.5, Measure::named("kg"))));
        let days = [ORDERED, DELIVERED].map(|role| table.date(role).unwrap());
        assert_eq!(days, [Some(20_101.0), Some(20_108.0)]);
        assert!(table.advance().unwrap());
        assert_eq!(table.date(ORDERED).unwrap(), Some(20_120.0));
        assert!(table.quantity(AMOUNT).unwrap_err().to_string().starts_with("line 4: in \"Menge"));
        assert!(table.advance().unwrap() && !table.advance().unwrap());
    }

    #[test]
    fn unknown_headers_are_settled_by_their_values_or_by_the_user() {
        let text = "Osa,Määrä,UoM,Ordered,Saapui\nA,2,crate,2025-01-13,2025-01-20";
        assert!(open(text).is_err_and(|error| error.to_string().contains("HEADER=part")));
        let columns = ["Osa=part", "UoM:crate=box of 6"].map(|rule| rule.parse().unwrap()).into();
        let (source, options) = (
            Source::memory("table", text.as_bytes()),
            SheetOptions { columns, ..Default::default() },
        );
        let mut table =
            Records::open(source, &[PART, AMOUNT, UNIT, ORDERED, DELIVERED], &options, &[])
                .unwrap();
        assert!(table.advance().unwrap());
        assert_eq!(table.quantity(AMOUNT).unwrap(), Some((2.0, Measure::named("6 pcs"))));
        assert_eq!(table.date(DELIVERED).unwrap(), Some(20_108.0));
    }
}
