//! The rows of a bill of materials, in the layouts that systems export.

use foldhash::{HashMap, HashSet};

use super::faults::Faults;
use super::value::Value;
use crate::table::records::{Holds, Records, Role, UNIT};
use crate::table::{Measure, Source, Spellings, column_flag, quoted};
use crate::{Error, Result, SheetOptions};

/// No real bill comes near this.
const MOST_LINES: usize = 2_000_000;

const fn optional(name: &'static str, holds: Holds) -> Role {
    Role { name, holds, is_needed: false }
}

const COMPONENT: Role = Role { name: "component", holds: Holds::Text, is_needed: true };
const QUANTITY: Role =
    Role { name: "component_quantity", holds: Holds::Quantities, is_needed: true };
const PARENT: Role = optional("parent", Holds::Text);
const LEVEL: Role = optional("level", Holds::Text);
const BATCH: Role = optional("batch_quantity", Holds::Quantities);
const SCRAP: Role = optional("scrap", Holds::Text);
const YIELD: Role = optional("yield", Holds::Text);
const VERSION: Role = optional("version", Holds::Text);
const ACTIVE: Role = optional("active", Holds::Text);

pub(crate) struct Component {
    pub code: u32,
    /// For one of the parent, with any scrap.
    pub quantity: f64,
    pub unit: Option<Measure>,
    pub line: u64,
}

/// What a row that names no parent takes from those above it.
#[derive(Default)]
struct Head {
    parent: Option<u32>,
    /// The parents that a quantity makes.
    batch: Option<f64>,
    is_retired: bool,
    /// In an indented bill, the codes above this row with their levels.
    path: Vec<(u32, u32)>,
}

/// A share, and whether it was written with a per cent sign.
#[derive(Clone, Copy)]
struct Share(f64, bool);

struct Line {
    parent: u32,
    component: Component,
    scrap: Option<Share>,
    good: Option<Share>,
}

/// The codes, and each component with its parent.
pub(super) fn read(
    source: Source,
    options: &SheetOptions,
    faults: &mut Faults,
) -> Result<(Spellings, Vec<(u32, Component)>)> {
    let roles = [COMPONENT, PARENT, LEVEL, SCRAP, YIELD, QUANTITY, BATCH, UNIT, VERSION, ACTIVE];
    let mut table =
        Records::open(source, &roles, options, &[]).map_err(|cause| faults.refusal(cause))?;
    if table.column(PARENT).or(table.column(LEVEL)).is_none() {
        return Err(faults.refusal(format!(
            "no column is known as parent; give {}",
            column_flag("HEADER", "parent")
        )));
    }
    faults.note(table.notes.drain(..));
    let (mut codes, mut lines, mut head) = (Spellings::default(), Vec::new(), Head::default());
    let mut versions = HashMap::<u32, String>::default();
    while table.advance()? {
        head.follow(&table, &mut codes);
        // The top row of an indented bill is the product itself.
        if head.is_retired || head.parent.is_none() && table.text(LEVEL).is_some() {
            continue;
        }
        if let Some((parent, version)) = head.parent.zip(table.text(VERSION))
            && let first = versions.entry(parent).or_insert_with(|| version.to_owned())
            && first != version
        {
            return Err(faults.refusal(format!(
                "{} has the versions {first} and {version}, which would add up; export only the one \
                 in force, or give {} if that column is something else",
                codes.names[parent as usize],
                column_flag(header(&table, VERSION), "none")
            )));
        }
        match line(&table, &head, &mut codes) {
            Ok(line) if lines.len() < MOST_LINES => lines.push(line),
            Ok(_) => {
                return Err(faults.refusal(format!(
                    "it has over {MOST_LINES} rows; split it by product family"
                )));
            }
            Err(cause) => faults.leave_out(&cause.on_line(table.row.line())),
        }
    }
    if lines.is_empty() {
        return Err(faults.nothing_read());
    }
    drop_repeats(&mut lines, table.column(LEVEL).is_some(), faults);
    Ok((codes, with_losses(lines, &table, faults)))
}

fn header(table: &Records, role: Role) -> &str {
    table.column(role).map_or("", |column| table.sheet.header().cell(column))
}

impl Head {
    fn follow(&mut self, table: &Records, codes: &mut Spellings) {
        let batch = table
            .quantity(BATCH)
            .ok()
            .flatten()
            .map(|(batch, _)| batch)
            .filter(|&batch| batch > 0.0);
        if let Some(code) = table.text(PARENT) {
            (self.parent, self.batch) = (Some(codes.place(code)), None);
            self.is_retired =
                table.text(ACTIVE).and_then(Value::switch) == Some(Value::Switch(false));
        } else if table.column(PARENT).is_none()
            && let Some((level, code)) = table.text(LEVEL).zip(table.text(COMPONENT))
        {
            // A level is 2, ..2 or the outline's 1.3.
            let outline = level.trim_matches('.').split('.').count() as u32;
            let level =
                if outline > 1 { outline } else { level.trim_matches('.').parse().unwrap_or(0) };
            self.path.retain(|above| above.0 < level);
            (self.parent, self.batch) = (self.path.last().map(|above| above.1), None);
            self.path.push((level, codes.place(code)));
        }
        self.batch = batch.or(self.batch);
    }
}

fn line(table: &Records, head: &Head, codes: &mut Spellings) -> Result<Line> {
    let lacking = || Error::Input("it lacks a parent or a component".to_owned());
    let (parent, code) = head.parent.zip(table.text(COMPONENT)).ok_or_else(lacking)?;
    let too_few = || Error::Input(format!("the quantity of {} must be above zero", quoted(code)));
    let (quantity, unit) =
        table.quantity(QUANTITY)?.filter(|(quantity, _)| *quantity > 0.0).ok_or_else(too_few)?;
    let share = |text: &str| {
        let number = text.trim_end_matches(['%', ' ']).replace(',', ".").parse().ok();
        let share = number
            .filter(|number| (0.0..=1000.0).contains(number))
            .map(|number| Share(number, text.ends_with('%')));
        share.ok_or_else(|| {
            Error::Input(format!("{} is no share; give one such as 5%", quoted(text)))
        })
    };
    let quantity = quantity / head.batch.unwrap_or(1.0);
    Ok(Line {
        parent,
        component: Component { code: codes.place(code), quantity, unit, line: table.row.line() },
        scrap: table.text(SCRAP).map(share).transpose()?,
        good: table.text(YIELD).map(share).transpose()?.filter(|good| good.0 > 0.0),
    })
}

/// An indented bill lists a shared assembly in full wherever it is used. In any other, rows add up.
fn drop_repeats(lines: &mut Vec<Line>, is_indented: bool, faults: &mut Faults) {
    let (mut seen, mut repeats) = (HashSet::default(), Vec::new());
    lines.retain(|Line { parent, component, .. }| {
        let is_new = seen.insert((*parent, component.code, component.quantity.to_bits()));
        repeats.extend((!is_new).then_some(component.line));
        is_new || !is_indented
    });
    let taken = if is_indented { "count once" } else { "are added up" };
    let note = |line| {
        format!("{} rows, such as line {line}, repeat an earlier one and {taken}.", repeats.len())
    };
    faults.note(repeats.first().map(note));
}

/// Raises each quantity by its scrap and its yield. A column's header and values say how it counts.
fn with_losses(lines: Vec<Line>, table: &Records, faults: &mut Faults) -> Vec<(u32, Component)> {
    let bare = |part: fn(&Line) -> Option<Share>| {
        lines.iter().filter_map(part).filter(|share| !share.1).map(|share| share.0)
    };
    let (scrap_header, scraps) = (header(table, SCRAP).to_lowercase(), || bare(|line| line.scrap));
    let is_factor =
        scrap_header.contains("factor") && scraps().all(|scrap| (1.0..2.0).contains(&scrap));
    let is_percent = scrap_header.contains('%') || scraps().any(|scrap| scrap >= 1.0);
    let is_yield_percent =
        header(table, YIELD).contains('%') || bare(|line| line.good).any(|good| good > 1.0);
    let more = |Share(scrap, has_sign)| match has_sign || is_percent && !is_factor {
        true => 1.0 + scrap / 100.0,
        false if is_factor => scrap,
        false => 1.0 + scrap,
    };
    let example = scraps().find(|&scrap| more(Share(scrap, false)) > 1.0);
    faults.note(example.map(|scrap| {
        format!(
            "A scrap of {scrap} is taken to need {:.4} times as much. A % sign settles it.",
            more(Share(scrap, false))
        )
    }));
    let raised = |Line { parent, mut component, scrap, good }| {
        let good = good.map_or(
            1.0,
            |Share(good, has_sign)| if has_sign || is_yield_percent { good / 100.0 } else { good },
        );
        component.quantity *= scrap.map_or(1.0, more) / good;
        (parent, component)
    };
    lines.into_iter().map(raised).collect()
}
