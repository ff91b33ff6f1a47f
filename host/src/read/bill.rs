//! A bill of materials: what each product and assembly is made of.

use std::path::Path;

use super::bill_lines::{self, Component};
use super::faults::Faults;
use crate::table::{Source, Spellings};
use crate::{Result, SheetOptions};

/// No real bill comes near this.
const MOST_LEVELS: u32 = 100;

/// A bill of any number of levels, with no circle in it.
pub struct BillOfMaterials {
    pub(crate) codes: Spellings,
    /// The components of each code.
    pub(crate) components: Vec<Vec<Component>>,
    /// The codes, each before all that it is made of.
    pub(crate) top_down: Vec<u32>,
    pub(crate) faults: Faults,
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
        let (codes, lines) = bill_lines::read(Source::table(path)?, options, &mut faults)?;
        let mut components: Vec<Vec<Component>> = codes.names.iter().map(|_| Vec::new()).collect();
        lines
            .into_iter()
            .for_each(|(parent, component)| components[parent as usize].push(component));
        faults.note(codes.note());
        let top_down =
            top_down(&components, &codes.names).map_err(|cause| faults.refusal(cause))?;
        Ok(Self { codes, components, top_down, faults })
    }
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
