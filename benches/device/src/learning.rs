//! The learner's period, and the slowest new rule over the whole range of forecasts.

use core::hint::black_box;

use lotwise_cases::forecasts;
use lotwise_core::learner::{Learner, order_size};
use semihosting::println;

use crate::meter::{Meter, stack_bytes};

#[inline(never)]
pub fn report(meter: &Meter) {
    let mut learner = Learner::from_guess(6.0_f32, 4.0, 2.0).unwrap();
    let period = meter.exact(&mut || black_box(&mut learner).learn(black_box(9.0), black_box(1.0)));
    println!("learner_period_instructions {period}");

    let (mut slowest, mut deepest) = (0, 0);
    for ahead in forecasts::<f32>() {
        for order_cost in [0.0, 30.0, 1e4] {
            for allowed in [0.6, 0.2, 0.05, 0.01, 1e-3, 6e-6] {
                let rule = &mut || {
                    black_box(black_box(&learner).forecast(2.0, 2.0));
                    let size = order_size(ahead.mean, order_cost, 1.0, ahead.deviation() * 0.45);
                    black_box(
                        ahead.gamma().least_min(if order_cost > 0.0 { size } else { 1 }, allowed),
                    );
                };
                slowest = slowest.max(meter.rough(rule));
                deepest = deepest.max(stack_bytes(rule));
            }
        }
    }
    println!("learner_rule_instructions {slowest}");
    println!("learner_stack_bytes {deepest}");
}
