//! A bill of materials: what each product and assembly is made of.

use std::path::Path;

use super::faults::Faults;
use crate::table::records::{Holds, Records, Role, UNIT};
use crate::table::{Measure, Source, Spellings, quoted};
use crate::{Error, Result, SheetOptions};

/// No real bill comes near these.
const MOST_LINES: usize = 2_000_000;
const MOST_LEVELS: u32 = 100;

const PARENT: Role = Role { name: "parent", holds: Holds::Text, is_needed: true };
const COMPONENT: Role = Role { name: "component", holds: Holds::Text, is_needed: true };
const BATCH: Role = Role { name: "batch_quantity", holds: Holds::Quantities, is_needed: false };
const SCRAP: Role = Role { name: "scrap", holds: Holds::Text, is_needed: false };
const QUANTITY: Role =
    Role { name: "component_quantity", holds: Holds::Quantities, is_needed: true };

/// A bill of any number of levels, with no circle in it.
pub struct BillOfMaterials {
    pub(crate) codes: Spellings,
    /// The components of each code.
    pub(crate) components: Vec<Vec<Component>>,
    /// The codes, each before all that it is made of.
    pub(crate) top_down: Vec<u32>,
    pub(crate) faults: Faults,
}

pub(crate) struct Component {
    pub code: u32,
    /// For one of the parent, with any scrap.
    pub quantity: f64,
    pub unit: Option<Measure>,
    pub line: u64,
}

impl BillOfMaterials {
    /// Reads a table with a parent, a component and a quantity, and perhaps scrap and a unit.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, lacks a column, has a circle, or has over 100 levels or two
    /// million rows. A bad row is left out, with a warning in the plan.
    pub fn read(path: &Path, options: &SheetOptions) -> Result<Self> {
        let mut faults = Faults::of(path);
        let roles = [PARENT, COMPONENT, BATCH, SCRAP, QUANTITY, UNIT];
        let table = Records::open(Source::table(path)?, &roles, options, &[]);
        let mut table = table.map_err(|cause| faults.refusal(cause))?;
        faults.note(table.notes.drain(..));

        let (mut codes, mut lines) = (Spellings::default(), Vec::new());
        let (mut parent, mut batch) = (None, 1.0);
        while table.advance()? {
            // An export may name a parent only on its first row.
            if let Some(code) = table.text(PARENT) {
                let given = table.quantity(BATCH).ok().flatten().map(|(batch, _)| batch);
                (parent, batch) =
                    (Some(codes.place(code)), given.filter(|&batch| batch > 0.0).unwrap_or(1.0));
            }
            match line(&table, parent, &mut codes) {
                Ok(line) => lines.push(Line { batch, ..line }),
                Err(cause) => faults.leave_out(&cause.on_line(table.row.line())),
            }
            if lines.len() > MOST_LINES {
                return Err(faults.refusal(format!(
                    "it has over {MOST_LINES} rows; split it by product family"
                )));
            }
        }
        if lines.is_empty() {
            return Err(faults.nothing_read());
        }
        let header = table.column(SCRAP).map_or("", |column| table.sheet.header().cell(column));
        let is_percent =
            header.contains('%') || lines.iter().any(|line| !line.has_sign && line.scrap >= 1.0);
        let mut components: Vec<Vec<Component>> = codes.names.iter().map(|_| Vec::new()).collect();
        for Line { parent, mut component, batch, scrap, has_sign } in lines {
            component.quantity *=
                (1.0 + if has_sign || is_percent { scrap / 100.0 } else { scrap }) / batch;
            components[parent as usize].push(component);
        }
        faults.note(codes.note());
        let top_down =
            top_down(&components, &codes.names).map_err(|cause| faults.refusal(cause))?;
        Ok(Self { codes, components, top_down, faults })
    }
}

struct Line {
    parent: u32,
    component: Component,
    /// The parents that its quantity makes.
    batch: f64,
    scrap: f64,
    /// Whether the scrap is written with a per cent sign.
    has_sign: bool,
}

fn line(table: &Records, parent: Option<u32>, codes: &mut Spellings) -> Result<Line> {
    let fault = |cause: &str| Error::Input(cause.to_owned());
    let (parent, code) = parent
        .zip(table.text(COMPONENT))
        .ok_or_else(|| fault("it lacks a parent or a component"))?;
    let (quantity, unit) = table
        .quantity(QUANTITY)?
        .filter(|(quantity, _)| *quantity > 0.0)
        .ok_or_else(|| fault(&format!("the quantity of {} must be above zero", quoted(code))))?;
    let text = table.text(SCRAP).unwrap_or("0");
    let scrap = text.trim_end_matches(['%', ' ']).replace(',', ".").parse().ok();
    let scrap = scrap.filter(|scrap| (0.0..=1000.0).contains(scrap));
    let scrap = scrap
        .ok_or_else(|| fault(&format!("the scrap is {}; give a share such as 5%", quoted(text))))?;
    let component = Component { code: codes.place(code), quantity, unit, line: table.row.line() };
    Ok(Line { parent, component, batch: 1.0, scrap, has_sign: text.ends_with('%') })
}

/// Takes each code once all its parents have been taken. Whatever is left lies in or below a circle.
fn top_down(components: &[Vec<Component>], names: &[String]) -> Result<Vec<u32>, String> {
    let (mut parents_left, mut levels) = (vec![0_u32; names.len()], vec![1; names.len()]);
    components.iter().flatten().for_each(|component| parents_left[component.code as usize] += 1);
    let mut ready: Vec<u32> =
        (0..names.len() as u32).filter(|&code| parents_left[code as usize] == 0).collect();
    let mut order = Vec::new();
    while let Some(parent) = ready.pop() {
        order.push(parent);
        for &Component { code, line, .. } in &components[parent as usize] {
            let place = code as usize;
            levels[place] = levels[place].max(levels[parent as usize] + 1);
            if levels[place] > MOST_LEVELS {
                return Err(format!(
                    "line {line} lies over {MOST_LEVELS} levels deep; check the bill, or flatten it"
                ));
            }
            parents_left[place] -= 1;
            ready.extend((parents_left[place] == 0).then_some(code));
        }
    }
    if order.len() == names.len() {
        Ok(order)
    } else {
        Err(circle(components, &parents_left, names))
    }
}

/// Every code that is left has a parent that is left, so going up must come round.
fn circle(components: &[Vec<Component>], parents_left: &[u32], names: &[String]) -> String {
    let mut parent_of = vec![None; names.len()];
    for (parent, own) in
        components.iter().enumerate().filter(|&(parent, _)| parents_left[parent] > 0)
    {
        own.iter().for_each(|component| {
            parent_of[component.code as usize] = Some((parent, component.line))
        });
    }
    let up = |&(code, _): &(usize, u64)| parent_of[code];
    let mut climb =
        std::iter::successors(parent_of.iter().flatten().next().copied(), up).skip(names.len());
    let Some((first, line)) = climb.next() else { return "it has a circle".to_owned() };
    let mut path: Vec<&str> =
        climb.take_while(|step| step.0 != first).map(|step| &*names[step.0]).collect();
    path.push(&names[first]);
    path.reverse();
    let more = if path.len() > MOST_LEVELS as usize { " > ..." } else { "" };
    path.truncate(MOST_LEVELS as usize);
    format!(
        "{0} is made of itself: {1}{more} > {0}; take out one of those rows, such as line {line}",
        names[first],
        path.join(" > ")
    )
}
