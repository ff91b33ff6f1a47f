//! How the sweep's time grows, and how near it comes to this core's peak arithmetic rate.

use std::hint::black_box;

use lotwise_benches::{by_turns, least_seconds};
use lotwise_core::{Policy, System, sweep};
use lotwise_tests::reference;
use pulp::{Arch, Simd, WithSimd};

fn main() {
    // The load is so heavy that no entry is too far out to matter.
    let system = System::new(0.9999, 1.0, 30.0, 1.0).unwrap();
    let seconds = |len: u32, size: u32| {
        let mut sizes: Vec<u32> = (0..len).map(|queue| size - queue * 7 % (size / 2 + 1)).collect();
        sizes.push(size * 3 / 4);
        sweep_seconds(&system, Policy::new(&sizes).unwrap())
    };
    let [base, longer, larger] =
        by_turns(|| [seconds(1000, 32), seconds(10_000, 32), seconds(1000, 320)]);
    println!("ten times the length: {:.1} times as long", longer / base);
    let per_diagonal = (larger / 1320.0) / (base / 1032.0);
    println!("ten times the order size: {per_diagonal:.0} times as long for each diagonal");

    for case in reference("workloads") {
        let mut count = 0.0;
        let [ours, seconds] = by_turns(|| {
            let peak = least_seconds(|| count = Arch::new().dispatch(Peak));
            [sweep_seconds(&case.system(), case.policy()), peak]
        });
        let rate = operations(case.policy()) / ours;
        let (peak, share) = (count / seconds, rate * seconds / count);
        println!(
            "{:<7} {:>5.1} of {:.1} GFLOP/s, {:.0}% of peak",
            case.name,
            rate / 1e9,
            peak / 1e9,
            100.0 * share
        );
    }
}

fn sweep_seconds(system: &System<f64>, policy: Policy<'_>) -> f64 {
    let mut workspace = vec![0.0; sweep::workspace_len(policy.largest_size())];
    least_seconds(|| sweep::evaluate(black_box(system), policy, &mut workspace))
}

/// A multiplication and an addition for each live entry of each pass. Padding does not count.
fn operations(policy: Policy<'_>) -> f64 {
    let (tail, largest) = (i64::from(policy.tail_size()), i64::from(policy.largest_size()));
    let size = |queue: i64| i64::from(policy.order_size(queue as usize));
    // The sweep starts just above the first diagonal whose table is not the tail's.
    let others = (0..policy.sizes().len() as i64).filter(|&queue| size(queue) != tail);
    let start = others.map(|queue| queue - size(queue).min(tail)).fold(0, i64::max) + 1;
    let (queues, landing) = (1..start + tail, |queue: i64| queue - size(queue));
    let on_diagonal = |diagonal: i64| {
        let live = queues.clone().filter(|&queue| queue >= diagonal && landing(queue) <= diagonal);
        let landed = live.clone().filter(|&queue| landing(queue) == diagonal).count();
        2 * (1 + landed) * (largest + diagonal.min(0)) as usize * (3 + live.count())
    };
    let lowest = queues.clone().map(landing).min().unwrap();
    (lowest..start).map(on_diagonal).sum::<usize>() as f64
}

/// Independent multiplications and additions in registers, never fused. It returns their number.
struct Peak;

impl WithSimd for Peak {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f64 {
        const ROUNDS: usize = 10_000;
        let one = simd.splat_f64s(black_box(1.0));
        let (mut products, mut sums) = black_box(([one; 7], [one; 7]));
        for _ in 0..ROUNDS {
            for (product, sum) in products.iter_mut().zip(&mut sums) {
                (*product, *sum) = (simd.mul_f64s(*product, one), simd.add_f64s(*sum, one));
            }
        }
        black_box((products, sums));
        (ROUNDS * 14 * S::F64_LANES) as f64
    }
}
