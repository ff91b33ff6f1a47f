//! What each job needs of each material, in whole units.

use foldhash::HashMap;

use super::details::Details;
use super::grouping::Draft;
use super::line::Line;
use super::remarks::figure;
use super::{Remarks, RowKind};
use crate::table::{Spellings, quoted};
use crate::{Error, Result};

/// The materials that a message names.
const LISTED: usize = 12;

/// A quantity is doubted at so many times the median, if it is this share of the total too.
const OUTSIZE: f64 = 1000.0;
const OUTSIZE_SHARE: f64 = 0.2;

/// One material, and the jobs that need it.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// Its first spelling in the log, or `None` for the one material of a log that names none.
    pub name: Option<String>,
    /// The number of jobs that need it.
    pub jobs: usize,
    /// The units that they need, before rounding.
    pub units: f64,
    /// Those jobs' places in the log, and their whole units.
    needs: Vec<(u32, u32)>,
}

impl Material {
    /// The units of it that each of the log's `jobs` needs.
    pub(crate) fn units_of_each(&self, jobs: usize) -> Vec<u32> {
        let mut each = vec![0; jobs];
        self.needs().iter().for_each(|&(job, units)| each[job as usize] = units);
        each
    }

    /// The places in the log of the jobs that need it, in order, each with its whole units.
    pub(crate) fn needs(&self) -> &[(u32, u32)] {
        &self.needs
    }

    /// The same material, for only the log's first `jobs`.
    pub(super) fn of_first(&self, jobs: usize) -> Self {
        let needs =
            self.needs[..self.needs.partition_point(|need| (need.0 as usize) < jobs)].to_vec();
        let units = needs.iter().map(|need| f64::from(need.1)).sum();
        Self { name: self.name.clone(), jobs: needs.len(), units, needs }
    }

    /// The same with no job above `most` units.
    pub(crate) fn capped(&self, most: u32) -> Self {
        let needs = self.needs.iter().map(|&(job, units)| (job, units.min(most))).collect();
        Self { needs, name: self.name.clone(), ..*self }
    }

    /// Whether some job needs a whole unit of it.
    pub(crate) fn is_needed(&self) -> bool {
        self.needs.iter().any(|need| need.1 > 0)
    }

    /// What rounding takes from one job it gives to the next, so that the total stays right.
    fn add(&mut self, job: usize, units: f64) {
        let before = self.units.round();
        self.units += units;
        self.jobs += 1;
        self.needs.push((job as u32, (self.units.round() - before) as u32));
    }
}

/// The materials of the jobs, in the order in which the file first names them. Never empty.
pub(super) fn gather(
    (jobs, lines): (&[Draft], &[Line]),
    rows: RowKind,
    spellings: Spellings,
    details: &Details,
    remarks: &mut Remarks,
) -> Vec<Material> {
    let is_named =
        jobs.iter().any(|job| lines[job.lines.clone()].iter().any(|line| line.material.is_some()));
    remarks.notes.extend(spellings.note().filter(|_| is_named));
    let names = if is_named { spellings.names.into_iter().map(Some).collect() } else { vec![None] };
    let mut materials: Vec<_> =
        names.into_iter().map(|name| Material { name, ..Material::default() }).collect();
    let adds_up = rows != RowKind::Steps;
    let usual = usual_units(lines);
    let (mut unnamed, mut guessed, mut has_parts) = (Vec::new(), Vec::new(), false);
    let mut needs: Vec<(u32, f64)> = Vec::new();
    for (place, job) in jobs.iter().enumerate() {
        let own = &lines[job.lines.clone()];
        let has_units = own.iter().any(|line| !line.units.is_nan());
        let first = own.iter().find_map(|line| line.material);
        needs.clear();
        for line in own.iter().filter(|line| !(has_units && line.units.is_nan())) {
            guessed.extend((details.quantities.is_some() && !has_units).then_some(line.number));
            match if is_named { line.material.or(first) } else { Some(0) } {
                Some(material) => {
                    needs.push((material, if has_units { line.units } else { usual }))
                }
                None if line.units == 0.0 => {}
                None => unnamed.push(line.number),
            }
        }
        needs.sort_by_key(|need| need.0);
        for same in needs.chunk_by(|a, b| a.0 == b.0) {
            let each = same.iter().map(|need| need.1);
            let units = if adds_up { each.sum() } else { each.fold(0.0, f64::max) };
            has_parts |= (units - units.round()).abs() > 1e-9;
            materials[same[0].0 as usize].add(place, units);
        }
    }
    let some = |lines: &[u64]| {
        Some(format!("{} of the rows, as on line {}", lines.len(), lines.iter().min()?))
    };
    remarks.notes.extend(some(&guessed).map(|rows| {
        format!("There is no quantity in {rows}. Each was given the log's median of {usual}.")
    }));
    remarks.warnings.extend(some(&unnamed).map(|rows| {
        format!(
            "There is no material in {rows}. Those jobs use the machine, and count toward no \
             material. To count all jobs as one material, give --material-column none."
        )
    }));
    remarks.warnings.extend(outsize(lines, usual));
    if rows == RowKind::Lines && !details.has_items() {
        let note = "The log has no quantities, so each row of an order was counted as one piece. For \
                    one unit an order, give --rows steps.";
        remarks.notes.push(note.to_owned());
    }
    if has_parts {
        let note = "Stock is counted in whole units, so parts of one are carried over to the next job. \
                    --unit-size sets how much a unit is.";
        remarks.notes.push(note.to_owned());
    }
    materials.retain(|material| material.jobs > 0 || !is_named);
    if materials.is_empty() { vec![Material::default()] } else { materials }
}

/// Names the row of a quantity that dwarfs the others of its material.
fn outsize(lines: &[Line], usual: f64) -> Option<String> {
    let mut sizes = HashMap::<_, Vec<_>>::default();
    let least =
        lines.iter().map(|line| line.units).filter(|&units| units > 0.0).fold(usual, f64::min);
    lines.iter().any(|line| line.units >= OUTSIZE * least).then_some(())?;
    for line in lines.iter().filter(|line| line.units > 0.0) {
        sizes.entry(line.material).or_default().push((line.units, line.number));
    }
    let doubt = |own: &mut Vec<(f64, u64)>| {
        own.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let ((largest, line), median) = (own[own.len() - 1], own[(own.len() - 1) / 2].0);
        let share = largest / own.iter().map(|size| size.0).sum::<f64>();
        (largest >= OUTSIZE * median && share >= OUTSIZE_SHARE)
            .then_some((line, largest, median, share))
    };
    let (line, largest, median, share) =
        sizes.values_mut().filter_map(doubt).min_by_key(|doubt| doubt.0)?;
    Some(format!(
        "The quantity on line {line} is {}, where {} is usual, and makes up {:.0}% of its material's \
         demand. If it is mistyped or in another unit, mend it.",
        figure(largest),
        figure(median),
        100.0 * share
    ))
}

/// The median quantity, or 1 if there is none.
fn usual_units(lines: &[Line]) -> f64 {
    let mut known: Vec<f64> =
        lines.iter().map(|line| line.units).filter(|units| !units.is_nan()).collect();
    let Some(last) = known.len().checked_sub(1) else { return 1.0 };
    *known.select_nth_unstable_by(last / 2, f64::total_cmp).1
}

/// Keeps only the material that the user picked.
pub(super) fn pick(materials: &mut Vec<Material>, wanted: &str) -> Result<()> {
    let folded = Spellings::folded;
    let is_wanted =
        |material: &Material| material.name.as_deref().map(folded) == Some(folded(wanted));
    if materials.iter().any(is_wanted) {
        materials.retain(is_wanted);
        return Ok(());
    }
    let cure = match materials[0].name {
        Some(_) => format!("give --material one of {}", listed(materials)),
        None => "name the column of materials with --material-column".to_owned(),
    };
    Err(Error::invalid("material", format!("no job of the log needs {}; {cure}", quoted(wanted))))
}

/// The first few names, for a message.
pub(super) fn listed(materials: &[Material]) -> String {
    let names: Vec<_> =
        materials.iter().filter_map(|m| m.name.as_deref()).take(LISTED).map(quoted).collect();
    names.join(", ") + if materials.len() > LISTED { " and more" } else { "" }
}
