//! The controller that a device runs, fed with a history.

use lotwise_core::controller::{Controller, Deliveries, Event, Rates, Settings};
use lotwise_core::optimizer::workspace_len;

use super::bill::Bill;
use super::history::History;
use super::terms::Terms;
use crate::Result;

/// The controller's capacity. With larger sizes it plans the best constant one, as a device would.
const MAX_LEN: usize = 128;
const MAX_ORDER: u32 = 256;

/// The clock wraps at 2³² ticks, so this is fine and still far from that.
const TICKS_IN_LONGEST_GAP: f64 = (1 << 24) as f64;

/// The arithmetic that planning may take over a whole log, which is a few seconds' worth.
const PLANNING_WORK: usize = 1 << 31;

/// What the controller would have cost, had it started from `guess`.
pub(super) fn bill(history: &History, guess: Rates<f64>, terms: &Terms) -> Result<Bill> {
    let events = history.events();
    let longest_gap = events.windows(2).map(|pair| pair[1].0 - pair[0].0).fold(0.0, f64::max);
    let ticks_per_unit = TICKS_IN_LONGEST_GAP / longest_gap;
    let mut settings = Settings::new(terms.costs.order, terms.costs.holding, ticks_per_unit);
    settings.rules = terms.rules;
    settings.deliveries = Deliveries::Instant;

    let mut workspace = vec![0.0; workspace_len(MAX_ORDER, MAX_LEN)];
    let mut controller = Controller::<f64, MAX_LEN>::new(settings, guess, &mut workspace)?;
    let size = terms.rules.size_limit(&terms.any_system(guess.service_rate)?)?;
    let steps = steps_per_event(size.min(MAX_ORDER) as usize, events.len());
    let (mut events, mut stock, mut fault) = (events.into_iter(), 0, Ok(()));
    // The controller catches up on the events when stock has run out.
    let purchases = history.rerun.with_instant_orders(|queue| {
        while (stock > 0 || queue > 0)
            && let Some((time, event)) = events.next()
        {
            controller.plan(steps);
            stock -= u32::from(event == Event::JobFinished && stock > 0);
            // The second cast wraps, as a device's clock does.
            match controller.handle(event, (time * ticks_per_unit) as u64 as u32) {
                Ok(None) => {}
                Ok(Some(size)) => {
                    stock = size;
                    break;
                }
                Err(cause) => fault = Err(cause),
            }
        }
        stock
    });
    fault?;
    Bill::new(purchases, &terms.costs)
}

/// On a short log a plan is ready by the next event. On a long one it is spread over several.
fn steps_per_event(size: usize, events: usize) -> u32 {
    let step_work = size * (size + MAX_LEN);
    (PLANNING_WORK / step_work / events).max(1) as u32
}
