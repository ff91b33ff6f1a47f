//! Keeping one column for each input, by its name and by what its cells hold.

use crate::read::catalogue::cells::is_unstocked;
use crate::read::catalogue::heading::Heading;
use crate::read::catalogue::role::Role;
use crate::read::{Field, Form, Inputs};
use crate::table::{Measure, Numbers, Row, Sheet, quoted};
use crate::{Error, Result};

/// What one column's cells hold.
#[derive(Clone, Copy, Default)]
pub(super) struct Contents {
    pub is_filled: bool,
    pub has_digits: bool,
    pub has_shares: bool,
    pub has_money: bool,
    /// Some cell is what the header leads one to expect of a unit, or of a part that is not stocked.
    is_borne_out: bool,
    /// The first line on which it has no number.
    pub gap: Option<u64>,
}

impl Contents {
    pub fn observe(&mut self, row: &Row, column: usize, role: Option<Role>, header: &Row) {
        let cell = row.cell(column);
        if !cell.is_empty()
            && cell.bytes().all(|byte| byte.is_ascii_digit())
            && role != Some(Role::Stocked)
        {
            (self.is_filled, self.has_digits) = (true, true);
            return;
        }
        let cell = cell.trim();
        let has_digits = cell.contains(char::is_numeric);
        self.is_filled |= !cell.is_empty();
        self.has_digits |= has_digits;
        self.has_shares |= cell.ends_with('%');
        self.gap = self.gap.or((!has_digits).then_some(row.line()));
        match role {
            Some(Role::Demand | Role::History) => self.has_money |= Numbers::is_money(cell),
            _ if self.is_borne_out => {}
            Some(Role::Stocked) => self.is_borne_out = is_unstocked(cell, header.cell(column)),
            Some(Role::Unit | Role::OrderUnit | Role::PriceUnit) => {
                self.is_borne_out = !Numbers::is_number(cell)
                    && (Measure::named(cell).is_some() || Measure::is_container(cell));
            }
            _ => {}
        }
    }
}

/// Takes the roles from the columns that their cells belie, and from all but the likeliest of rivals.
pub(super) fn choose(
    headings: &mut [Option<Heading>],
    contents: &[Contents],
    sheet: &Sheet,
    defaults: &Inputs,
) -> Result<()> {
    let has = |role| headings.iter().flatten().any(|own| own.role == role);
    let (has_history, has_min) =
        (has(Role::History), has(Role::Input(Field::CurrentMin)) || defaults.current_min.is_some());
    let is_text = |seen: &Contents| seen.is_filled && !seen.has_digits;
    let is_one_row = sheet.totals.rows_above == 1;
    for (index, (heading, seen)) in headings.iter_mut().zip(contents).enumerate() {
        if sheet.role_of(index).is_some() {
            continue;
        }
        heading.take_if(|own| match own.role {
            Role::History => false,
            Role::Unit | Role::OrderUnit | Role::Stocked => !seen.is_borne_out,
            Role::PriceUnit => !seen.is_borne_out && !seen.has_digits,
            Role::Demand if own.is_money || seen.has_money => {
                has_history || defaults.arrival_rate.is_some()
            }
            Role::Input(field) if field.form() == Form::Switch => false,
            // Stock that is "n/a" throughout is unknown, and a needed input's bad cell is a bad row.
            Role::Demand | Role::Input(Field::OrderCost | Field::HoldingCost | Field::UnitCost)
                if is_one_row || !defaults.has(own.role.field().unwrap_or(Field::ArrivalRate)) =>
            {
                false
            }
            Role::Input(Field::LeadTime | Field::HoldingRate | Field::MinOrder | Field::Stock)
                if is_one_row =>
            {
                false
            }
            // A "Pack" of "box" and "bag" is no pack size.
            _ => own.rank > 0 && is_text(seen),
        });
        // A maximum with no minimum is no rule, but a limit.
        if let Some(own) = heading
            .as_mut()
            .filter(|own| own.role == Role::Input(Field::CurrentMax) && own.rank > 0 && !has_min)
        {
            own.role = Role::Input(Field::Capacity);
        }
    }
    let claim = |(index, heading): (usize, &Option<Heading>)| {
        let own =
            heading.as_ref().filter(|own| !matches!(own.role, Role::History | Role::Stocked))?;
        let (input, seen) =
            (own.role.field().map_or(own.role.name(), Field::name), &contents[index]);
        let is_guessed = sheet.role_of(index).is_none();
        let is_unfit = own.rank > 0 && (!seen.is_filled || is_text(seen) && !own.role.is_aside());
        let is_vague = own.rank > 0 && own.period.is_none();
        let has_unit = sheet.header().cell(index).contains(['(', '[']);
        Some((
            input,
            [is_guessed, is_unfit, own.is_money || seen.has_money, is_vague],
            (own.rank, has_unit),
            index,
        ))
    };
    let mut claims: Vec<_> = headings.iter().enumerate().filter_map(claim).collect();
    claims.sort_unstable();
    for rivals in claims.chunk_by(|a, b| a.0 == b.0) {
        for &(_, doubts, name, index) in &rivals[1..] {
            if (doubts, name) == (rivals[0].1, rivals[0].2) && name.0 == 0 {
                let shown = quoted(sheet.header().cell(index));
                return Err(Error::Input(format!("two columns are named {shown}; rename one")));
            }
            headings[index] = None;
        }
    }
    Ok(())
}
