//! Choosing the columns that say more of a row than its times.

use std::collections::HashMap;

use super::events::{self, Role};
use super::flow::Flows;
use super::quantities::{Counts, Quantities, is_quantity};
use super::status::{MOST_COLUMNS, StatusColumn, is_marked};
use super::topics::{JobName, duration_rank, is_cancellation, job_name, numbers_a_paper};
use super::{LogOptions, Remarks, RowKind, TimeUnit};
use crate::table::time::{Name, Stamp, duration, is_blank, seconds_in};
use crate::table::vocabulary::list;
use crate::table::{Numbers, Preview, Row, one_line, quoted};
use crate::{Error, Result};

/// A printer's durations are seconds if some are above this, which in minutes is over a day.
const EVIDENT_SECONDS: f64 = 1500.0;

pub(super) struct Details {
    pub(super) header: Row,
    /// The column whose value is shared by the rows of one job.
    pub(super) job: Option<usize>,
    /// What such rows are. `None` is order lines if they arrive together, and else jobs.
    pub(super) rows: Option<RowKind>,
    pub(super) statuses: Vec<StatusColumn>,
    pub(super) quantities: Option<Quantities>,
    /// The user has named their column, and has not called them changes of stock.
    pub(super) has_given_quantities: bool,
    pub(super) flows: Flows,
    /// Some header shows the rows to be orders or jobs, and no ledger.
    pub(super) is_of_orders: bool,
    pub(super) material: Option<usize>,
    pub(super) product: Option<usize>,
    /// The column of durations, and the seconds in one of its plain numbers.
    pub(super) duration: Option<(usize, Option<f64>)>,
    pub(super) is_of_prints: bool,
}

impl Details {
    pub(super) fn choose(
        sample: &Preview,
        options: &LogOptions,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let (header, notes) = (&sample.header, &mut remarks.notes);
        let is_of_prints = !sample.named("printing").is_empty();
        let (job, rows) = sample.job(options, notes)?;

        // "Filament used" may say which, or how much.
        let mut materials = sample.named("material");
        materials.retain(|&index| {
            let may_count = sample.names("quantity", index);
            !sample.is_mostly(index, |cell| is_amount(cell) || may_count && is_quantity(cell))
        });
        let material =
            sample.choose("material_column", &options.material_column, &materials, notes)?;
        let product = sample.named("product").first().copied();
        let weighs_material = is_of_prints || material.is_some() || options.unit_size.is_some();
        let quantities = Quantities::choose(sample, options, weighs_material, notes)?;
        let mut details = Self {
            header: header.clone(),
            job,
            rows,
            statuses: sample.statuses(options)?,
            quantities,
            has_given_quantities: !sample.given("quantity").is_empty(),
            flows: Flows::default(),
            is_of_orders: false,
            material,
            product,
            duration: sample.duration(options, is_of_prints)?,
            is_of_prints,
        };
        let amounts = details.amounts();
        let dates_orders = |(at, title): (usize, &str)| {
            let name = Name::parse(title);
            let is_event = matches!(name.role(), Some(Role::Start | Role::Completion));
            let is_sale = name.says_time && name.rank_in("ordered").is_some();
            (is_event || is_sale) && !amounts.contains(&at)
        };
        details.is_of_orders = sample.titles().enumerate().any(dates_orders);
        if details.quantities.is_some() || !sample.named("movement").is_empty() {
            // A document's number may say its kind, as "WH/OUT/0012" does.
            let taken = details.roles().filter(|used| used.1 != "job").map(|used| used.0);
            details.flows = Flows::choose(sample, &taken.collect::<Vec<_>>());
        }
        Ok(details)
    }

    /// Takes products for materials where they are what moves, or else notes that they may be.
    pub(super) fn settle_products(&mut self, is_ledger: bool, notes: &mut Vec<String>) {
        let Some(product) = self.product.filter(|_| self.material.is_none()) else { return };
        if is_ledger {
            self.material = self.product.take();
        } else {
            notes.push(format!(
                "{0} names products, so all jobs were taken to use one material. If it names \
                 materials, give --material-column {0}.",
                quoted(&self.name(product))
            ));
        }
    }

    /// Whether some column says which way stock moved.
    pub(super) fn moves_stock(&self) -> bool {
        let has = |counts| self.quantities.as_ref().is_some_and(|own| own.has(counts));
        !self.flows.is_empty() || has(Counts::In) || has(Counts::Change)
    }

    /// The columns that are read, with their roles.
    pub(super) fn roles(&self) -> impl Iterator<Item = (usize, &'static str)> {
        let role = |&(index, counts): &(usize, Counts)| match counts {
            Counts::Plain => (index, "quantity"),
            Counts::Change => (index, "change"),
            Counts::In => (index, "in"),
            Counts::Out(_) => (index, "out"),
            Counts::Item => (index, "item"),
        };
        let single = [
            (self.quantities.as_ref().and_then(|own| own.unit_column), "unit"),
            (self.job, "job"),
            (self.material, "material"),
            (self.product.filter(|_| self.material.is_none()), "product"),
            (self.flows.places.map(|places| places[0]), "from"),
            (self.flows.places.map(|places| places[1]), "to"),
        ];
        (self.quantities.iter().flat_map(|own| &own.columns).map(role))
            .chain(single.into_iter().filter_map(|(index, role)| Some((index?, role))))
            .chain(self.flows.kinds.iter().map(|kinds| (kinds.index, "movement")))
            .chain(self.statuses.iter().map(|status| (status.index, "status")))
    }

    pub(super) fn name(&self, index: usize) -> String {
        one_line(self.header.cell(index))
    }

    /// Whether each of an order's lines needs units of its own: it has a quantity, or names something.
    pub(super) fn has_items(&self) -> bool {
        self.quantities.is_some() || self.material.or(self.product).is_some()
    }

    /// The columns that hold amounts, and so no moments.
    pub(super) fn amounts(&self) -> Vec<usize> {
        let quantities = self.quantities.iter().flat_map(|own| &own.columns).map(|own| own.0);
        quantities.chain(self.duration.map(|duration| duration.0)).collect()
    }
}

/// A material's number, such as 304, 6061 or 1.4301, is a name.
fn is_amount(cell: &str) -> bool {
    let is_steel = cell.len() == 6 && cell.find(['.', ',']) == Some(1);
    Numbers::is_number(cell) && (cell.len() < 3 || cell.contains(['.', ',']) && !is_steel)
}

impl Preview {
    /// The column that the user named, which may be "none".
    pub(super) fn column_named(&self, field: &'static str, name: &str) -> Result<Option<usize>> {
        match self.header.find(name) {
            Some(index) => Ok(Some(index)),
            _ if name.eq_ignore_ascii_case("none") => Ok(None),
            _ => {
                let (name, flag, all) =
                    (quoted(name), field.replace('_', "-"), self.header.listed());
                let cause =
                    format!("the log has no column {name}; give --{flag} none, or one of {all}");
                Err(Error::invalid(field, cause))
            }
        }
    }

    /// The user's column, or else the best one, with a note of the next best.
    fn choose(
        &self,
        field: &'static str,
        given: &Option<String>,
        columns: &[usize],
        notes: &mut Vec<String>,
    ) -> Result<Option<usize>> {
        match given {
            Some(name) => self.column_named(field, name),
            None => Ok(self.best(columns, &format!("--{}", field.replace('_', "-")), notes)),
        }
    }

    fn is_numbered(&self, index: usize) -> bool {
        self.is_mostly(index, |cell| cell.contains(|c: char| c.is_ascii_digit()))
    }

    /// The columns that behave as an order's number: values repeat, in rows that arrive together.
    fn shared_by_lines(&self, options: &LogOptions) -> Vec<usize> {
        let names: Vec<_> = self.titles().map(Name::parse).collect();
        let given =
            options.arrival_column.as_ref().and_then(|name| events::find(&self.header, name));
        let named = || names.iter().position(|name| name.role() == Some(Role::Arrival));
        let paper = || names.iter().position(Name::dates_a_paper);
        let Some(dated) = given.map(|given| given.0).or_else(named).or_else(paper) else {
            return Vec::new();
        };
        let is_shared = |index: usize| {
            let mut dates = HashMap::new();
            let pairs = self.rows.iter().map(|row| [index, dated].map(|at| row.cell(at).trim()));
            let repeats: Vec<_> = pairs
                .filter(|pair| !pair.iter().any(|cell| is_blank(cell)))
                .filter_map(|[value, date]| Some(dates.insert(value, date)? == date))
                .collect();
            dates.len() > 1 && !repeats.is_empty() && !repeats.contains(&false)
        };
        let is_time = |index: usize| {
            let is_stamp = |cell: &str| !Numbers::is_number(cell) && Stamp::parse(cell).is_some();
            index == dated || names[index].role().is_some() || self.is_mostly(index, is_stamp)
        };
        let is_item = |index| {
            let roles = ["quantity", "measure", "amount", "material", "product"];
            roles.iter().any(|role| self.names(role, index))
                || duration_rank(self.title(index)).is_some()
        };
        self.open_columns()
            .filter(|&at| self.is_numbered(at) && is_shared(at) && !is_time(at) && !is_item(at))
            .collect()
    }

    /// A better column of jobs than one whose header is `vague`, or than none.
    fn evident_job(
        &self,
        vague: Option<usize>,
        options: &LogOptions,
        notes: &mut Vec<String>,
    ) -> Option<usize> {
        let shared = self.shared_by_lines(options);
        if vague.is_some_and(|index| shared.contains(&index)) {
            return None;
        }
        let paper = shared.iter().copied().find(|&index| numbers_a_paper(&self.words[index]));
        notes.extend(shared.first().filter(|_| paper.is_none()).map(|&index| {
            format!(
                "Rows with the same {0} arrive together. If they are the lines of one order, give \
                 --job-column {0}.",
                self.name(index)
            )
        }));
        paper
    }

    fn job(
        &self,
        options: &LogOptions,
        notes: &mut Vec<String>,
    ) -> Result<(Option<usize>, Option<RowKind>)> {
        let is_numbered = |index| self.is_numbered(index);
        // An order's number may stand on its first line alone, and an invoice's on few orders.
        let name_of = |index| job_name(self.title(index));
        let fitting = |index| {
            let rank = name_of(index)?;
            let least = if rank <= JobName::Order { 0 } else { self.rows.len() / 4 };
            let is_filled = self.cells(index).count() > least;
            (is_filled && (rank < JobName::Vague || is_numbered(index))).then_some(rank)
        };
        let found = match &options.job_column {
            _ if options.rows == Some(RowKind::Jobs) => None,
            Some(name) => self.column_named("job_column", name)?.map(|index| {
                (name_of(index).map_or(JobName::Order, |name| name.min(JobName::Order)), index)
            }),
            None => match self.ranked(fitting).first().copied() {
                Some(named) if named.0 <= JobName::Perhaps => Some(named),
                vague => {
                    let evident = self.evident_job(vague.map(|vague| vague.1), options, notes);
                    evident.map(|index| (JobName::Perhaps, index)).or(vague)
                }
            },
        };
        let Some((rank, index)) = found else {
            if matches!(options.rows, Some(RowKind::Lines | RowKind::Steps)) {
                let cause = "no column says which job a row belongs to; name it with --job-column";
                return Err(Error::invalid("rows", cause));
            }
            return Ok((None, Some(RowKind::Jobs)));
        };
        let has_steps = rank == JobName::Case || !self.named("step").is_empty();
        let is_sure = options.job_column.is_some() || rank < JobName::Perhaps && is_numbered(index);
        let guess =
            if has_steps { Some(RowKind::Steps) } else { is_sure.then_some(RowKind::Lines) };
        Ok((Some(index), options.rows.or(guess)))
    }

    fn statuses(&self, options: &LogOptions) -> Result<Vec<StatusColumn>> {
        if let Some(name) = &options.status_column {
            let column = |index| {
                let is_date = |cell: &str| Stamp::parse(cell).is_some();
                let is_mark = is_cancellation(self.header.cell(index));
                StatusColumn::new(index, is_mark || self.is_mostly(index, is_date))
            };
            return Ok(self.column_named("status_column", name)?.map(column).into_iter().collect());
        }
        // A date that every order has is a deadline for cancelling.
        let is_rare = |index| self.rows.iter().any(|row| !is_marked(row.cell(index).trim()));
        // A sum of money may be a refund in part.
        let is_money = |cell: &str| {
            Numbers::is_number(cell)
                && cell.rfind(['.', ',']).is_some_and(|at| cell.len() - at <= 3)
        };
        let is_mark = |&index: &usize| {
            is_cancellation(self.title(index)) && is_rare(index) && !self.is_mostly(index, is_money)
        };
        let marks = self.open_columns().filter(is_mark).map(|index| (index, true));
        let holds_statuses = |&index: &usize| {
            // Remarks are seldom filled in, and a case's cancelled step may have been done again.
            let is_evident = self.cells(index).any(|cell| list("cancelled.plainly").has(cell))
                && 2 * self.cells(index).count() > self.rows.len()
                && !self.names("step", index)
                && !is_cancellation(self.title(index));
            self.names("status", index) || is_evident
        };
        let words = self.open_columns().filter(holds_statuses).map(|at| (at, false));
        let columns = words.chain(marks).take(MOST_COLUMNS);
        let columns: Vec<_> =
            columns.map(|(index, is_mark)| StatusColumn::new(index, is_mark)).collect();
        if columns.is_empty() && !options.leave_out.is_empty() {
            let cause = "--leave-out needs a column of statuses; name it with --status-column";
            return Err(Error::invalid("leave_out", cause));
        }
        Ok(columns)
    }

    fn duration(
        &self,
        options: &LogOptions,
        is_of_prints: bool,
    ) -> Result<Option<(usize, Option<f64>)>> {
        let names: Vec<_> = self.titles().map(Name::parse).collect();
        let given = Role::ALL.map(|role| events::find(&self.header, role.given(options)?));
        let is_event =
            |index| given.iter().flatten().any(|&(one, two)| one == index || two == Some(index));
        let is_duration =
            |cell: &str| Numbers::is_number(cell) || duration::seconds(cell, None).is_some();
        // A lone column of "Minutes" holds the arrivals.
        let has_event = |index| {
            names.iter().zip(0..).any(|(name, other)| other != index && name.role().is_some())
        };
        let fits = |index| {
            let is_free =
                !is_event(index) && (names[index].role().is_none() || names[index].is_plain());
            is_free
                && (has_event(index) || given[0].is_some())
                && self.is_mostly(index, is_duration)
        };
        let ranked = self.ranked(|at| duration_rank(self.title(at)).filter(|_| fits(at)));
        let index = match &options.duration_column {
            Some(name) => self.column_named("duration_column", name)?,
            None => ranked.first().map(|&(_, index)| index),
        };
        Ok(index.map(|index| {
            let is_long = |cell: &str| cell.parse().is_ok_and(|value: f64| value > EVIDENT_SECONDS);
            let is_moonraker =
                matches!(self.header.cell(index), "print_duration" | "total_duration");
            let shown = Name::parse(self.header.cell(index)).unit;
            let is_seconds = is_moonraker || is_of_prints && self.cells(index).any(is_long);
            let unit = options
                .duration_unit
                .map(TimeUnit::seconds)
                .or(names[index].unit.or(shown).map(seconds_in));
            (index, unit.or(is_seconds.then_some(1.0)))
        }))
    }
}
