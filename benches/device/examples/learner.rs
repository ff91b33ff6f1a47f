//! The learner and its rule alone.
#![no_std]
#![no_main]

use core::hint::black_box;

use lotwise_core::learner::{Learner, order_size};
use lotwise_device_benches::{halt, keep};

#[cortex_m_rt::entry]
fn main() -> ! {
    let (mut learner, any) = (black_box(Learner::new()), || black_box(0.0_f32));
    learner.learn(any(), any());
    let ahead = learner.forecast(any(), any());
    keep(ahead.gamma().least_min(order_size(ahead.mean, any(), any(), any()), any()));
    halt()
}
