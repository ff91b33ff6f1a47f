//! Joining an order's lines, or a case's steps, into one job.

use std::ops::Range;

use super::line::Line;
use super::repeats::has_twins;
use super::times::Times;
use super::{Remarks, RowKind, SkippedRow};

pub(super) const CANCELLED: &str = "the order was cancelled, refunded or voided";

/// A job in the log's own way of counting time.
#[derive(Debug, Clone)]
pub(super) struct Draft {
    pub(super) times: Times,
    /// Its places among the lines, which are never empty.
    pub(super) lines: Range<usize>,
}

/// Settles what the rows are, and puts those of each job together. `column` names the jobs.
pub(super) fn settle(
    lines: &mut [Line],
    guess: Option<RowKind>,
    column: &str,
    remarks: &mut Remarks,
) -> RowKind {
    if has_twins(lines.chunk_by(|a, b| a.job == b.job).map(|run| run[0].job)) {
        lines.sort_unstable_by_key(|line| (line.job, line.number));
    }
    let (mut jobs, mut apart) = (0, 0);
    for job in lines.chunk_by(|a, b| a.job == b.job) {
        let first = job[0].times.events[0];
        jobs += 1;
        apart += job.iter().filter(|line| (line.times.events[0] - first).abs() > 0.0).count();
    }
    let (rows, is_spread) = (lines.len(), 10 * apart > lines.len() - jobs);
    match guess {
        _ if jobs == rows => return RowKind::Jobs,
        None if is_spread => {
            remarks.notes.push(format!(
                "Rows with the same {column} arrive at different times, so each of the {rows} was \
                 taken as a job. For {jobs} jobs, give --rows lines or --rows steps."
            ));
            lines.iter_mut().for_each(|line| line.job = line.number);
            return RowKind::Jobs;
        }
        Some(RowKind::Lines) if is_spread => remarks.notes.push(format!(
            "Rows with the same {column} arrive at different times, and were taken as the lines of \
             {jobs} orders. For {rows} jobs, give --rows jobs. If each repeats its job's quantity, \
             give --rows steps."
        )),
        _ => {}
    }
    guess.unwrap_or(RowKind::Lines)
}

/// Takes out the cancelled lines, and gives the status columns that said so, as bits.
pub(super) fn drop_cancelled(
    lines: &mut Vec<Line>,
    rows: RowKind,
    skipped: &mut Vec<SkippedRow>,
) -> u8 {
    for job in lines.chunk_by_mut(|a, b| a.job == b.job) {
        // An order's status may stand on its first line alone, and a case's is that of its end.
        let upheld = job.iter().fold(0, |bits, line| bits | line.status.upholds);
        let whole = match rows {
            RowKind::Steps => job[0].status.cancels & !upheld | job[job.len() - 1].status.cancels,
            _ => job[0].status.cancels & !upheld,
        };
        job.iter_mut().for_each(|line| line.status.cancels |= whole);
    }
    let mut columns = 0;
    lines.retain(|line| {
        if line.status.cancels != 0 {
            columns |= line.status.cancels;
            skipped.push(SkippedRow { line: line.number, reason: CANCELLED.to_owned() });
        }
        line.status.cancels == 0
    });
    columns
}

/// One draft for each job. Steps that have no ends last until the last of them.
pub(super) fn drafts(lines: &[Line], rows: RowKind, has_ends: bool) -> Vec<Draft> {
    let mut next = 0;
    let draft = |job: &[Line]| {
        let mut times = job[1..].iter().fold(job[0].times, |all, line| joined(all, line.times));
        if rows == RowKind::Steps {
            let begun = |line: &Line| line.times.events[0].max(line.times.events[1]);
            let last =
                job.iter().max_by(|a, b| begun(a).max(f64::MIN).total_cmp(&begun(b).max(f64::MIN)));
            let last = last.unwrap_or(&job[0]);
            let is_unfinished =
                |line: &Line| begun(line) == begun(last) && line.times.events[2].is_nan();
            if !has_ends && job.len() > 1 {
                (times.events[2], times.offsets[1]) = (begun(last), last.times.offsets[1]);
            } else if job.iter().any(is_unfinished)
                && job.iter().any(|line| begun(line) < begun(last))
            {
                times.events[2] = f64::NAN;
            }
        }
        next += job.len();
        Draft { times, lines: next - job.len()..next }
    };
    lines.chunk_by(|a, b| a.job == b.job).map(draft).collect()
}

/// From the first arrival to the last completion.
fn joined(all: Times, more: Times) -> Times {
    let ([arrival, start, end], [arrived, started, ended]) = (all.events, more.events);
    let events = [arrival.min(arrived), start.min(started), end.max(ended)];
    let offset =
        |place: usize, is_new: bool| if is_new { more.offsets[place] } else { all.offsets[place] };
    Times {
        events,
        work: if all.work.is_nan() { more.work } else { all.work + more.work.max(0.0) },
        offsets: [offset(0, events[0] == arrived), offset(1, events[2] == ended)],
    }
}

/// Gives the jobs that have only a duration a start and a completion, as if they were taken in turn.
pub(super) fn take_in_turn(by_arrival: &mut [Draft]) {
    let mut free = f64::NEG_INFINITY;
    for Draft { times, .. } in by_arrival.iter_mut().filter(|draft| draft.times.work >= 0.0) {
        let start = free.max(times.events[0]);
        free = start + times.work;
        times.events = [times.events[0], start, free];
    }
}
