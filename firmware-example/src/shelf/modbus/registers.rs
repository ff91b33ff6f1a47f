//! The register map. Every value has 32 bits, in two registers with the high half first.

use lotwise_core::shelf::{Event, MAX_OPEN_ORDERS};

use super::super::command::{Change, Report};
use super::super::parse::delivery;
use super::super::state::{Place, Shelf, index_of};
use super::super::{BINS, LONGEST_NAME};
use crate::protocol::Refusal;

/// Bin n's registers start at n times this, and the shelf's own at 0.
pub const BLOCK: u16 = 100;

/// The values in a block. Those past the last that has a meaning are zero.
pub type Values = [u32; BLOCK as usize / 2];

/// The values that a request may have, from its id to its order's number. The last two are optional.
pub const REQUEST_VALUES: core::ops::RangeInclusive<usize> = 4..=6;

/// Where the shelf's own values start, a bin's open orders, and its name.
const SHELF_VALUES: usize = 10;
const ORDER_VALUES: usize = 12;
const NAME_VALUES: usize = ORDER_VALUES + 3 * MAX_OPEN_ORDERS;

/// The error codes, which are numbered from 1.
const REFUSALS: [&str; 10] = [
    "usage",
    "bad_value",
    "unknown_bin",
    "no_unit_weight",
    "no_order",
    "time_backward",
    "time_jump",
    "stale_id",
    "flash_failed",
    "newer_format",
];

pub enum Request {
    Report(usize, Report),
    Change(Change),
}

/// What the values written from register 0 on ask for.
pub fn request([id, bin, kind, value, time, number]: [u32; 6]) -> Result<Request, Refusal> {
    let [time, number] = [time, number].map(|value| Some(value).filter(|&value| value > 0));
    let event = match kind {
        1 => Some(Event::Wanted(value)),
        2 => delivery(Some(value), number),
        3 => delivery(None, number),
        4 => Some(Event::Ordered(value)),
        5 => Some(Event::Counted(value)),
        6 => Some(Event::Weighed(value.cast_signed() as f32)),
        7 => Some(Event::Weighed(f32::from_bits(value))),
        8 => return Ok(Request::Change(Change::Clock(value))),
        9 => return Ok(Request::Change(Change::Acknowledge)),
        _ => None,
    };
    let report = Report { event: event.ok_or(Refusal::Usage(""))?, time, id: Some(id) };
    Ok(Request::Report(index_of(bin).ok_or(Refusal::UnknownBin)?, report))
}

/// The values of a block, if there is one. `refusal` is that of the last write.
pub fn values(block: u16, shelf: &Shelf<'_>, refusal: Option<Refusal>, now: u32) -> Option<Values> {
    let mut values = [0; _];
    match usize::from(block) {
        0 => put(&mut values[SHELF_VALUES..], shelf_values(shelf, refusal, now)),
        number @ 1..=BINS => bin_values(&mut values, &shelf.places[number - 1], now),
        _ => return None,
    }
    Some(values)
}

fn shelf_values(shelf: &Shelf<'_>, refusal: Option<Refusal>, now: u32) -> [u32; 10] {
    let (notes, last) = (&shelf.common.notes, shelf.common.notes.last_numbered);
    let (units, number) = last.and_then(|last| last.order).unwrap_or_default();
    let code = (1..).zip(REFUSALS).find(|&(_, code)| Some(code) == refusal.map(Refusal::code));
    let bits = |is_set: &dyn Fn(&Place) -> bool| {
        shelf.places.iter().rev().fold(0, |bits, place| bits << 1 | u32::from(is_set(place)))
    };
    [
        last.map_or(0, |last| last.id),
        last.map_or(0, |last| u32::from(last.index) + 1),
        units,
        number.into(),
        code.map_or(0, |(number, _)| number),
        now,
        notes.state_lost.into(),
        bits(&|place| place.is_used),
        bits(&|place| place.bin.on_order() > 0),
        bits(&|place| place.bin.overdue(now).is_some()),
    ]
}

fn bin_values(values: &mut Values, Place { bin, name, is_used, .. }: &Place, now: u32) {
    if !is_used {
        return;
    }
    let (demand, lead_time) = (bin.demand(), bin.lead_time());
    let flags = 1 | u32::from(bin.overdue(now).is_some()) << 1 | u32::from(bin.is_lifted()) << 2;
    let counts = [flags, bin.stock(), bin.owed(), bin.on_order(), bin.min(), bin.max()];
    let days = demand.days_of_cover.unwrap_or(-1.0);
    let reals = [demand.rate, demand.sd, days, bin.share_served(), lead_time.mean, lead_time.sd()];
    put(values, counts.into_iter().chain(reals.map(f32::to_bits)));

    let orders = bin.open_orders().iter();
    let orders = orders.flat_map(|order| [order.number.into(), order.outstanding, order.placed]);
    put(&mut values[ORDER_VALUES..], orders);

    let mut letters = [0; LONGEST_NAME];
    letters[..name.len()].copy_from_slice(name.as_bytes());
    put(
        &mut values[NAME_VALUES..],
        letters.as_chunks().0.iter().map(|&four| u32::from_be_bytes(four)),
    );
}

fn put(places: &mut [u32], values: impl IntoIterator<Item = u32>) {
    places.iter_mut().zip(values).for_each(|(place, value)| *place = value);
}
