//! The end of a controller's record, which it has only with a service level, bursts or a calendar.

use heapless::Vec;
use lotwise_core::Calendar;
use lotwise_core::learner::{Learner, NUMBERS};

use super::stream::{Sink, Source};
use crate::State;

/// It starts with this byte. Anything else there is from later firmware, and is passed over.
const MARK: u8 = 3;

#[inline(never)]
pub fn write(state: &State, sink: &mut Sink<'_>) {
    let (settings, periods) = (&state.settings, &state.periods);
    if settings.has_options() {
        sink.put(&(
            MARK,
            settings.service_level,
            settings.learns_bursts,
            settings.calendar.spans(),
        ));
        periods.learner.numbers().iter().for_each(|number| sink.put(number));
        sink.put(&[periods.length, periods.elapsed, periods.units, periods.later_units]);
        sink.put(&(periods.caution, periods.finished, periods.held_up, periods.has_news));
    }
}

#[inline(never)]
pub fn read(source: &mut Source<'_>, state: &mut State) -> Option<()> {
    if source.take() != Some(MARK) {
        return Some(());
    }
    let (settings, periods) = (&mut state.settings, &mut state.periods);
    (settings.service_level, settings.learns_bursts) = (source.take()?, source.take()?);
    settings.calendar = Calendar::new(&source.take::<Vec<_, { Calendar::MAX_SPANS }>>()?).ok()?;
    let mut numbers = [0.0; NUMBERS];
    for number in &mut numbers {
        *number = source.take()?;
    }
    periods.learner = Learner::from_numbers(numbers).ok()?;
    for count in
        [&mut periods.length, &mut periods.elapsed, &mut periods.units, &mut periods.later_units]
    {
        *count = source.take()?;
    }
    (periods.caution, periods.finished) = (source.take()?, source.take()?);
    (periods.held_up, periods.has_news) = (source.take()?, source.take()?);
    Some(())
}
