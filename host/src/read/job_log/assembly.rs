//! From a table to a log, step by step.

use super::details::Details;
use super::grouping::{self, Draft};
use super::layout::Layout;
use super::line::Line;
use super::lines::Lines;
use super::window::Window;
use super::working::{Timetable, Working};
use super::{Columns, Job, JobLog, LogOptions, Remarks, RowKind, SkippedRow, TimeUnit};
use super::{choice, events, materials, movements, roles, strays, topics};
use crate::table::time::{DAY, Kind, is_blank};
use crate::table::{Preview, Row, Sheet, Source, quoted};
use crate::{Error, Result};

const STRAY: &str = "its year seems mistyped";

/// No job needs more units than this.
const MOST_UNITS: f64 = 1e9;

/// The sheet with its whole header, and the options with the user's rules for columns in them.
fn open(source: Source, options: &LogOptions) -> Result<(Sheet, Preview, LogOptions)> {
    let mut options = options.clone();
    let (named, wanted) =
        (|row: &Row| choice::named_columns(row, &options), events::wanted(&options));
    let (mut sheet, refusal) = match Sheet::new(source.clone(), &options.sheet, &wanted, &named) {
        Err(refusal @ Error::Input(_)) if options.arrival_column.is_none() => {
            match Sheet::new(source, &options.sheet, &wanted, &choice::any_columns) {
                Ok(sheet) => (sheet, Some(refusal)),
                Err(_) => return Err(refusal),
            }
        }
        sheet => (sheet?, None),
    };
    if options.arrival_column.is_none() {
        sheet.extend_header(topics::continues, |_| false);
    }
    sheet.take_units(topics::is_subheader)?;
    roles::heed(&mut sheet, &mut options)?;
    let preview = Preview::of(&mut sheet)?;
    let has_dates =
        options.arrival_column.is_some() || preview.open_columns().any(|at| preview.has_dates(at));
    refusal.filter(|_| !has_dates).map_or(Ok((sheet, preview, options)), Err)
}

/// Whether a date is written once for the rows that follow it, as in a day book.
fn omits_dates(preview: &Preview, layout: &Layout) -> bool {
    let dates = layout.roles().next().map_or(0, |(column, _)| column);
    let is_undated = |row: &&Row| (0..=dates).all(|column| is_blank(row.cell(column).trim()));
    let undated = preview.rows.iter().filter(is_undated).count();
    undated > 1 && 10 * undated >= preview.rows.len()
}

pub(super) fn read(source: Source, given: &LogOptions) -> Result<JobLog> {
    let (mut sheet, preview, mut options) = open(source, given)?;
    let (mut remarks, mut of_details) = (Remarks::default(), Remarks::default());
    let mut details = Details::choose(&preview, &options, &mut of_details)?;
    if options.arrival_column.is_none()
        && options.start_column.is_none()
        && let Some(only) = roles::only_dates(&preview, &details)?
    {
        remarks.notes.push(format!(
            "{} is the only column of dates, so jobs arrive then.",
            preview.name(only)
        ));
        options.arrival_column = Some(preview.address(only));
    }
    let options = &options;
    let mut layout = Layout::settle(&mut sheet, &preview, &details, options, &mut remarks)?;
    roles::check_unused(&roles::of_all(&preview, &details, &layout), &preview, &details, options)?;
    let omits_dates = omits_dates(&preview, &layout);
    let Lines {
        mut lines,
        mut skipped,
        mut non_jobs,
        spellings,
        repeats,
        stopped_prints,
        open_words,
        dated_from_above,
        ..
    } = Lines::read(&mut sheet, &mut layout, &mut details, options, omits_dates)?;
    remarks.on_dates_from_above(&dated_from_above);
    let is_ledger = movements::settle(&mut lines, &open_words, &details, &preview)?;
    if options.material_column.is_none() {
        details.settle_products(is_ledger || options.by_product, &mut of_details.notes);
    }
    if details.material.is_none() && details.product.is_some() {
        lines.iter_mut().for_each(|line| line.material = None);
    }
    let copies = repeats.finding();
    if layout.scale.kind == Kind::Clock {
        remarks.on_nights(if options.as_written {
            0
        } else {
            strays::roll_past_midnight(&mut lines)
        });
    }

    // Rows of one job that each have a start of their own are its steps.
    let are_steps =
        details.rows == Some(RowKind::Lines) && layout.begins_at_start && options.rows.is_none();
    let guess =
        if are_steps && !details.is_of_prints { Some(RowKind::Steps) } else { details.rows };
    let job_column = details.job.map(|index| details.name(index));
    let rows = grouping::settle(
        &mut lines,
        guess,
        &quoted(job_column.as_deref().unwrap_or("")),
        &mut remarks,
    );
    let mut window = Window::new(&layout, &options.sheet)?;
    window.cut(&mut lines, rows, &mut remarks.notes)?;
    let before = skipped.len();
    let statuses = grouping::drop_cancelled(&mut lines, rows, &mut skipped);
    let cancelled = skipped.len() - before;
    let units =
        details.quantities.as_ref().map(|own| own.units.convert(&mut lines, &mut of_details.notes));
    let unit_size = units.transpose()?.flatten();
    let left_out = movements::keep_issues(&mut lines, &mut skipped);
    non_jobs += skipped.len() - before - cancelled;
    for line in lines.extract_if(.., |line| line.units > MOST_UNITS) {
        let reason = "the quantity is over a billion units; see --unit-size".to_owned();
        skipped.push(SkippedRow { line: line.number, reason });
    }
    let drafts =
        sound_drafts(&lines, rows, (&layout, &window), options, &mut skipped, &mut remarks);
    skipped.sort_by_key(|row| row.line);
    if drafts.is_empty() {
        return Err(no_jobs(&skipped));
    }

    let mut materials =
        materials::gather((&drafts, &lines), rows, spellings, &details, &mut of_details);
    options.material.iter().try_for_each(|wanted| materials::pick(&mut materials, wanted))?;
    let mut jobs: Vec<_> = drafts.iter().map(|draft| job(draft, &lines)).collect();
    let rows_used = drafts
        .iter()
        .flat_map(|draft| &lines[draft.lines.clone()])
        .filter(|line| !line.shares_row)
        .count();
    drop(lines);
    let resolution = layout.scale.apply(&mut jobs);
    let [working, suggested] =
        working_times(&drafts, &jobs, resolution, &layout, options, &mut remarks)?;

    let status = details.statuses.iter().zip(0..).filter(|(_, bit)| statuses >> bit & 1 == 1);
    let columns = Columns {
        job: job_column.filter(|_| rows != RowKind::Jobs),
        quantity: details.quantities.as_ref().map(|own| details.name(own.columns[0].0)),
        material: details
            .material
            .filter(|_| materials[0].name.is_some())
            .map(|index| details.name(index)),
        status: status.map(|(column, _)| details.name(column.index)).collect(),
        ..layout.columns()
    };
    let unused = layout.unused().filter(|_| !layout.has_ends() && rows != RowKind::Steps);
    remarks.notes.splice(0..0, sheet.notes().iter().cloned().chain(left_out));
    remarks.on_unused(unused.as_deref());
    remarks.on_lost_rows(skipped.len() - non_jobs - cancelled, rows_used);
    remarks.on_repeats(copies, rows, details.has_items());
    remarks.on_stopped_prints(stopped_prints);
    layout.mends.remark(&mut remarks);
    remarks.notes.extend(of_details.notes);
    remarks.warnings.extend(of_details.warnings);
    remarks.dedup();
    Ok(JobLog {
        jobs,
        rows,
        rows_used,
        skipped,
        cancelled,
        columns,
        materials,
        unit_size,
        roles: roles::of_all(&preview, &details, &layout),
        rules: options.sheet.columns.clone(),
        time_unit: layout.scale.unit(),
        time_zone: options.time_zone.clone(),
        resolution,
        first_day: (layout.scale.kind == Kind::Date)
            .then(|| window.local(&drafts[0].times, 0) / DAY),
        end: window.end(&drafts[0].times),
        working,
        suggested,
        remarks,
        unused,
    })
}

/// The jobs that can be used, in order of arrival. The lines of the others are `skipped`.
fn sound_drafts(
    lines: &[Line],
    rows: RowKind,
    (layout, window): (&Layout, &Window),
    options: &LogOptions,
    skipped: &mut Vec<SkippedRow>,
    remarks: &mut Remarks,
) -> Vec<Draft> {
    let mut keeps = |draft: &Draft, fault: Option<&str>| {
        let row = |line: &Line| Some(SkippedRow { line: line.number, reason: fault?.to_owned() });
        skipped.extend(lines[draft.lines.clone()].iter().map_while(row));
        fault.is_none()
    };
    let mut drafts = grouping::drafts(lines, rows, layout.has_ends());
    let undated = format!("there is no arrival in {}", quoted(&layout.columns().arrival));
    drafts.retain(|draft| {
        keeps(
            draft,
            if draft.times.events[0].is_nan() { Some(&undated) } else { draft.times.disorder() },
        )
    });
    window.reopen(&mut drafts, lines);
    // Open jobs go last. Adding zero turns −0 into 0.
    let time = |draft: &Draft, event: usize| draft.times.events[event].min(f64::INFINITY) + 0.0;
    let line = |draft: &Draft| lines[draft.lines.start].number;
    drafts.sort_unstable_by(|a, b| {
        let by = |event| time(a, event).total_cmp(&time(b, event));
        by(0).then_with(|| by(2)).then_with(|| line(a).cmp(&line(b)))
    });
    if layout.scale.kind == Kind::Date && !options.as_written {
        let is_stray = strays::mistyped_years(&drafts);
        remarks.on_strays(drafts.iter().filter(|draft| is_stray(draft)).map(line));
        drafts.retain(|draft| keeps(draft, is_stray(draft).then_some(STRAY)));
    }
    grouping::take_in_turn(&mut drafts);
    window.reopen(&mut drafts, lines);
    drafts
}

fn job(draft: &Draft, lines: &[Line]) -> Job {
    let [arrival, start, completion] = draft.times.events;
    let [start, completion] = [start, completion].map(|time| (!time.is_nan()).then_some(time));
    Job { arrival, start, completion, line: lines[draft.lines.start].number }
}

/// The jobs within the user's shift, and failing that within one that the log shows.
fn working_times(
    drafts: &[Draft],
    jobs: &[Job],
    step: f64,
    layout: &Layout,
    options: &LogOptions,
    remarks: &mut Remarks,
) -> Result<[Option<Working>; 2]> {
    let timetable = Timetable { drafts, zones: &layout.zones };
    let unit = layout.scale.unit().unwrap_or(TimeUnit::Day);
    let working = |shift| Some(timetable.working(shift, jobs, step, unit, options.time_unit));
    Ok(match &options.shift {
        Some(_) if layout.scale.kind != Kind::Date => {
            let cause = "a shift needs dates, and the log's times have none; leave --shift out";
            return Err(Error::invalid("shift", cause));
        }
        Some(shift) => {
            if layout.has_clocks() {
                timetable.check(shift, remarks);
            }
            [working(shift.clone()), None]
        }
        None if layout.has_clocks() => [None, timetable.evident_shift().and_then(working)],
        None => [None, None],
    })
}

fn no_jobs(skipped: &[SkippedRow]) -> Error {
    Error::Input(match skipped.first() {
        None => "the log has no rows below its header; export it again".to_owned(),
        Some(_) if skipped.iter().all(|row| row.reason == grouping::CANCELLED) => {
            "every order in the log is cancelled; to count them, give --status-column none"
                .to_owned()
        }
        Some(SkippedRow { line, reason }) => format!(
            "no row of the log can be used. On line {line}, {reason}. Mend the rows, or choose \
             other columns with --arrival-column, --start-column and --completion-column"
        ),
    })
}
