//! From one row, and the defaults, to a problem for the optimiser.

use super::Defaults;
use super::cell::Cell;
use super::columns::Columns;
use super::field::Field;
use crate::lead_time::{LeadTime, PhaseType};
use crate::sheet::Row;
use crate::{Error, Result, Rules, System, WhenEmpty};

pub(super) struct Part {
    pub(super) system: System<f64>,
    pub(super) rules: Rules,
    pub(super) lead_time: Option<LeadTime>,
    /// How the lead time differs from the one asked for.
    pub(super) note: Option<String>,
}

impl Part {
    /// Fills `cells` with a value for each column, even if the row is at fault.
    pub(super) fn read<'a>(
        row: &'a Row,
        columns: &Columns,
        defaults: &Defaults,
        cells: &mut Vec<Cell<'a>>,
    ) -> Result<Self> {
        let mut fault = row.misalignment(columns.width);
        let mut fields = Fields([Cell::Empty; Field::COUNT]);
        cells.clear();
        for column in &columns.list {
            let cell = Cell::read(row, column, &columns.numbers).unwrap_or_else(|cause| {
                fault.get_or_insert(format!("in {}, {cause}", column.name));
                Cell::Text(row.cell(column.index).trim())
            });
            cells.push(cell);
            if let Some(field) = column.field {
                fields.0[field as usize] = cell;
            }
        }
        if let Some(fault) = fault {
            return Err(Error::Input(fault));
        }
        let (system, rules) = (fields.system(defaults)?, fields.rules(defaults.rules)?);
        let (distribution, note) = fields.lead_distribution(defaults)?;
        let shortage_cost = fields.number(Field::ShortageCost).or(defaults.shortage_cost);
        let lead_time =
            distribution.map(|found| LeadTime::new(found, shortage_cost.unwrap_or(0.0)));
        Ok(Self { system, rules, lead_time: lead_time.transpose()?, note })
    }
}

struct Fields<'a>([Cell<'a>; Field::COUNT]);

impl Fields<'_> {
    fn system(&self, defaults: &Defaults) -> Result<System<f64>> {
        let [arrival, service, order, holding] = defaults.required().map(|(field, default)| {
            self.number(field).or(default).ok_or_else(|| {
                Error::Input(format!(
                    "{} is empty; fill it in, or give {}",
                    field.name(),
                    field.flag()
                ))
            })
        });
        Ok(System::new(arrival?, service?, order?, holding?)?)
    }

    fn rules(&self, mut rules: Rules) -> Result<Rules> {
        rules.max_order = self.count(Field::MaxOrder)?.or(rules.max_order);
        rules.pack_size = self.count(Field::PackSize)?.unwrap_or(rules.pack_size);
        rules.tolerance = self.number(Field::Tolerance).map(|t| t as f32).or(rules.tolerance);
        if let Cell::Switch(is_on) = self.0[Field::AlwaysStocked as usize] {
            rules.when_empty = if is_on { WhenEmpty::Restock } else { WhenEmpty::Wait };
        }
        rules.check()?;
        Ok(rules)
    }

    /// The lead time's distribution, and a note if it lacks the deviation asked for.
    fn lead_distribution(
        &self,
        defaults: &Defaults,
    ) -> Result<(Option<PhaseType>, Option<String>)> {
        let (phases, deviation) = (self.count(Field::LeadPhases)?, self.number(Field::LeadTimeSd));
        let mean = self.number(Field::LeadTime).or(defaults.lead_time);
        let Some(mean) = mean.filter(|&mean| mean != 0.0) else {
            if deviation.is_some_and(|deviation| deviation != 0.0) {
                let message = "lead_time_sd needs a lead_time above 0; fill that in, or clear it";
                return Err(Error::Input(message.to_owned()));
            }
            return Ok((defaults.lead_distribution.clone().filter(|_| mean.is_none()), None));
        };
        let (deviation, phases) =
            (deviation.or(defaults.lead_time_sd), phases.or(defaults.lead_phases));
        let matched = PhaseType::described(mean, deviation, phases)?;
        let note = (!matched.is_exact).then(|| {
            let nearest = matched.distribution.standard_deviation();
            format!("lead_time_sd was taken as {nearest:.3e}, the nearest that lead_phases allows")
        });
        Ok((Some(matched.distribution), note))
    }

    fn number(&self, field: Field) -> Option<f64> {
        if let Cell::Number(number) = self.0[field as usize] { Some(number) } else { None }
    }

    fn count(&self, field: Field) -> Result<Option<u32>> {
        match self.number(field) {
            Some(number) if number != f64::from(number as u32) => Err(Error::Input(format!(
                "{} is {number:?}; give a whole number from 1 to {}",
                field.name(),
                u32::MAX
            ))),
            number => Ok(number.map(|number| number as u32)),
        }
    }
}
