//! A controller's state as bytes, which are the same on every target.
//!
//! They are little-endian 32-bit words: `lwc` and the version, the length of the whole in bytes, the
//! fields that `fields` lists, and the CRC-32 of all that. Version 2 adds those of `options`, and
//! is written only while one is set.

use crc::{CRC_32_ISO_HDLC, Crc, NoTable};
use lotwise_core::controller::{
    MAX_OPEN_ORDERS, MAX_ROWS, MAX_SIZED_JOBS, OpenOrder, Periods, Rates, Settings, Supply,
    Surprise,
};
use lotwise_core::learner::Learner;
use lotwise_core::{Calendar, Policy};

use super::settings::lotwise_settings;
use super::tape::Tape;
use super::{Controller, change, lotwise_controller};
use crate::boundary::{Checked, call, list, list_mut, output, started};
use crate::optimizing::LOTWISE_MAX_POLICY_LEN;
use crate::status::lotwise_status::{self, *};

/// cbindgen:ignore
type State = lotwise_core::controller::State<f32, LOTWISE_MAX_POLICY_LEN>;

/// No saved state is longer, unless the controller has options or a calendar.
pub const LOTWISE_SAVED_BYTES: usize = 1152;
/// No saved state at all is longer.
pub const LOTWISE_SAVED_BYTES_WITH_OPTIONS: usize = 1320;

const PLAIN: u8 = 1;
const WITH_OPTIONS: u8 = 2;
const CRC: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);

/// Writes all that the controller knows, but for a table and a plan in progress, with a checksum.
///
/// `bytes` holds `LOTWISE_SAVED_BYTES` or `LOTWISE_SAVED_BYTES_WITH_OPTIONS`, at any alignment.
/// `length` is a multiple of 4.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_save(
    controller: *const lotwise_controller,
    bytes: *mut u8,
    capacity: usize,
    length: *mut usize,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        let (controller, give) = (&started(controller)?.value, output(length)?);
        save(controller, list_mut(bytes, capacity)?).map(give).ok_or(LOTWISE_TOO_SHORT)
    })
}

/// Goes on from a saved state, settings included. Bytes after its end are ignored.
///
/// Start the controller first. If the clock has restarted, set it afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_restore(
    controller: *mut lotwise_controller,
    bytes: *const u8,
    length: usize,
) -> lotwise_status {
    // SAFETY: the header's contract.
    unsafe { change(controller, |controller| restore(controller, list(bytes, length)?)) }
}

fn save(controller: &Controller, bytes: &mut [u8]) -> Option<usize> {
    // Asking for the most finds a short buffer on the first day, and not on the busiest.
    let (version, most) = match controller.state().settings.has_options() {
        false => (PLAIN, LOTWISE_SAVED_BYTES),
        true => (WITH_OPTIONS, LOTWISE_SAVED_BYTES_WITH_OPTIONS),
    };
    let bytes = bytes.get_mut(..most)?;
    let [head, whole, words @ .., _] = bytes.as_chunks_mut().0 else { return None };
    let mut tape = Tape::Write(words.iter_mut());
    fields(&mut tape, version, &mut controller.state().clone(), controller.policy().sizes())?;
    let length = most - 4 * tape.words_left();
    (*head, *whole) = ([b'l', b'w', b'c', version], (length as u32).to_le_bytes());
    let (content, sum) = bytes.get_mut(..length)?.split_last_chunk_mut()?;
    *sum = CRC.checksum(content).to_le_bytes();
    Some(length)
}

fn restore(controller: &mut Controller, bytes: &[u8]) -> Checked<()> {
    let (version, words) = unwrapped(bytes).ok_or(LOTWISE_DAMAGED_STATE)?;
    if !matches!(version, PLAIN | WITH_OPTIONS) {
        return Err(LOTWISE_NEWER_STATE);
    }
    let (mut tape, mut state) = (Tape::Read(words.iter()), controller.state().clone());
    state.periods = Periods::NONE;
    let is_whole = fields(&mut tape, version, &mut state, &[]).is_some() && tape.words_left() == 0;
    if is_whole && controller.restore_from(&state).is_ok() {
        Ok(())
    } else {
        Err(LOTWISE_DAMAGED_STATE)
    }
}

/// The version and the fields, if the checksum holds.
fn unwrapped(bytes: &[u8]) -> Option<(u8, &[[u8; 4]])> {
    let length = u32::from_le_bytes(*bytes.as_chunks().0.get(1)?);
    let (content, sum) = bytes.get(..length as usize)?.split_last_chunk()?;
    let ([[b'l', b'w', b'c', version], _, words @ ..], []) = content.as_chunks() else {
        return None;
    };
    (CRC.checksum(content).to_le_bytes() == *sum).then_some((*version, words))
}

/// Passes a version through `tape`. The order here is the format, for saving and restoring alike.
fn fields(tape: &mut Tape<'_>, version: u8, state: &mut State, policy: &[u32]) -> Option<()> {
    let old = state.settings;
    let mut told = lotwise_settings::from(old);
    tape.floats([&mut told.order_cost, &mut told.holding_cost, &mut told.ticks_per_unit])?;
    tape.floats([&mut told.shortage_cost, &mut told.replan_threshold, &mut told.limits.tolerance])?;
    tape.words([&mut told.limits.max_order, &mut told.limits.pack_size, &mut told.min_order])?;
    tape.words([&mut told.limits.always_stocked, &mut told.instant_deliveries])?;
    tape.words([&mut told.memory, &mut told.lead_memory])?;
    state.settings = told.into();

    let (shop, hold_ups) = (&mut state.shop, &mut state.hold_ups);
    tape.words([&mut shop.queue, &mut shop.stock])?;
    tape.words([&mut hold_ups.finished, &mut hold_ups.held_up, &mut hold_ups.waiting])?;
    tape.optional(&mut state.clock, 0, |tape, now| tape.words([now]))?;
    tape.narrow(&mut state.last_order)?;
    tape.flag(&mut state.clock_was_set)?;
    tape.flag(&mut state.adaptive)?;
    estimates(tape, state)?;
    lists(tape, state, policy)?;
    if version == PLAIN { Some(()) } else { options(tape, state, &old) }
}

/// What is written of the settings comes from `old`.
#[inline(never)]
fn options(tape: &mut Tape<'_>, state: &mut State, old: &Settings<f32>) -> Option<()> {
    let (settings, periods) = (&mut state.settings, &mut state.periods);
    (settings.service_level, settings.learns_bursts) = (old.service_level, old.learns_bursts);
    tape.optional(&mut settings.service_level, 0.0, |tape, share| tape.floats([share]))?;
    tape.flag(&mut settings.learns_bursts)?;
    let room = &mut [[0; 2]; Calendar::MAX_SPANS];
    let spans = tape.list(old.calendar.spans(), room, |tape, [from, to]| {
        let mut both = u32::from(*from) | u32::from(*to) << 16;
        tape.words([&mut both]).map(|()| (*from, *to) = (both as u16, (both >> 16) as u16))
    })?;
    settings.calendar = Calendar::new(spans).ok()?;

    let mut numbers = periods.learner.numbers();
    tape.floats(numbers.each_mut())?;
    periods.learner = Learner::from_numbers(numbers).ok()?;
    tape.words([&mut periods.length, &mut periods.elapsed])?;
    tape.words([&mut periods.units, &mut periods.later_units])?;
    tape.floats([&mut periods.caution])?;
    tape.words([&mut periods.finished, &mut periods.held_up])?;
    tape.flag(&mut periods.has_news)
}

fn estimates(tape: &mut Tape<'_>, state: &mut State) -> Option<()> {
    for estimate in [&mut state.arrivals, &mut state.services] {
        tape.floats([&mut estimate.mean_time])?;
        tape.words([&mut estimate.weight, &mut estimate.pending_ticks])?;
    }
    for spread in [&mut state.lead_time, &mut state.job_units] {
        tape.floats([&mut spread.mean, &mut spread.variance, &mut spread.weight])?;
    }
    let blank = Surprise { lead_time: 0.0, usual_mean: 0.0, usual_variance: 0.0 };
    tape.optional(&mut state.surprise, blank, |tape, last| {
        tape.floats([&mut last.lead_time, &mut last.usual_mean, &mut last.usual_variance])
    })?;
    let blank = Rates { arrival_rate: 0.0, service_rate: 0.0 };
    tape.optional(&mut state.planned_for, blank, |tape, rates| {
        tape.floats([&mut rates.arrival_rate, &mut rates.service_rate])
    })?;
    let blank =
        Supply { lead_time: 0.0, lead_time_sd: 0.0, mean_units: 0.0, mean_square_units: 0.0 };
    tape.optional(&mut state.planned_supply, blank, |tape, supply| {
        tape.floats([&mut supply.lead_time, &mut supply.lead_time_sd])?;
        tape.floats([&mut supply.mean_units, &mut supply.mean_square_units])
    })
}

fn lists(tape: &mut Tape<'_>, state: &mut State, policy: &[u32]) -> Option<()> {
    let word = |tape: &mut Tape<'_>, word: &mut u32| tape.words([word]);
    let (sizes, rows) = (&mut [0; LOTWISE_MAX_POLICY_LEN], &mut [[0; 3]; MAX_ROWS]);
    let sizes = tape.list(policy, sizes, word)?;
    let in_force = state.rule().map_or(&[][..], |rule| rule.rows());
    let rows = tape.list(in_force, rows, |tape, row| tape.words(row.each_mut()))?;
    state.set_policy(Policy::new(sizes).ok()?).ok()?;
    if !rows.is_empty() {
        state.set_rule(rows).ok()?;
    }

    let orders = &mut [OpenOrder::default(); MAX_OPEN_ORDERS];
    let orders = tape.list(state.open_orders(), orders, |tape, order| {
        tape.narrow(&mut order.number)?;
        tape.words([&mut order.size, &mut order.outstanding, &mut order.age])?;
        tape.flag(&mut order.is_own)
    })?;
    state.set_open_orders(orders).ok()?;

    let ((oldest, mut extra), jobs) = (state.job_sizes(), &mut [0; MAX_SIZED_JOBS]);
    let jobs = tape.list(oldest, jobs, word)?;
    tape.words([&mut extra])?;
    state.set_job_sizes(jobs, extra).ok()
}
