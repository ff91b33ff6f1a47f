//! Where the [whole transform](super::whole) starts: the queues at which every order is of size n.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::lanes::{LANES, Lanes, add_multiple};
use super::model::{Model, Step};
use crate::exact::dense::vectorized;

/// Each round gains at least a third of a digit, and most gain more.
const MOST_ROUNDS: usize = 200;

/// For each stock on a diagonal d, and each k < n: the discounted chance that the order at queue
/// length d + k is the first to land below d. `order` is the discount for placing one.
pub(super) fn first_orders(
    model: &Model<'_>,
    s: Lanes,
    steps: &[Step],
    order: Lanes,
) -> Vec<Vec<Lanes>> {
    let size = model.policy.tail_size() as usize;
    let roots: [_; LANES] = std::array::from_fn(|lane| slow_root(model, s.get(lane)));
    let power = |k: usize| {
        Lanes::from_fn(|lane| (roots[lane].unwrap_or_default() * (k as f64 - size as f64)).exp())
    };
    let powers: Vec<Lanes> = (0..size).map(power).collect();
    let mut rows = vec![vec![Lanes::default(); size]; steps.len()];
    rows[0][0] = Lanes::real(1.0);
    // What follows an order that lands on the diagonal itself. It is its own fixed point.
    let mut again = vec![Lanes::default(); size];
    for _ in 0..MOST_ROUNDS {
        fill(steps, &again, &mut rows[..=size]);
        // The exact answer has Σ again(k)·z^(k − n) = 1, and imposing that removes the slow mode.
        let terms = powers.iter().zip(&rows[size]).map(|(&power, &entry)| power * entry);
        let total = terms.fold(Lanes::default(), |sum, term| sum + term);
        let factor = Lanes::from_fn(|lane| match roots[lane] {
            Some(_) => total.get(lane).finv(),
            None => order.get(lane),
        });
        let mut change = 0.0;
        for (old, &entry) in again.iter_mut().zip(&rows[size]) {
            change += (factor * entry + *old * Lanes::real(-1.0)).size();
            *old = factor * entry;
        }
        if change < 4.0 * LANES as f64 * f64::EPSILON * (size as f64).sqrt() {
            break;
        }
    }
    fill(steps, &again, &mut rows);
    rows
}

/// Computes each row from the one below. An arrival moves each order one place along, and the
/// last then leads to `again`.
fn fill(steps: &[Step], again: &[Lanes], rows: &mut [Vec<Lanes>]) {
    let mut returns = again.to_vec();
    for stock in 1..rows.len() {
        let Step { arrival, finish, .. } = steps[stock];
        let [below, row] = &mut rows[stock - 1..=stock] else { unreachable!("these are two rows") };
        let (mut direct, mut returned) = (Lanes::default(), Lanes::default());
        vectorized(
            #[inline(always)]
            || {
                for k in 0..again.len() {
                    direct = finish * below[k] + arrival * direct;
                    returned = arrival * (again[k] + returned);
                    (row[k], returns[k]) = (direct, returned);
                }
            },
        );
        add_multiple(row, direct * returned.map(|returned| (1.0 - returned).inv()), &returns);
    }
}

/// The logarithm of the root z near 1 of Π z·(1 + ρ + s·i·h/μ − ρz) = exp(−sK), over the stocks i
/// up to n, if it is near enough to make the rounds slow.
fn slow_root(model: &Model<'_>, s: Complex64) -> Option<Complex64> {
    let size = f64::from(model.policy.tail_size());
    let losses =
        || (1..=model.policy.tail_size()).map(|stock| s * model.holding * f64::from(stock));
    let mut exponent = s * model.order_cost + losses().map(ln_1p).sum::<Complex64>();
    exponent.im -= TAU * (exponent.im / TAU).round();

    // Newton's method on u = 1 − z, from the root for an average stock.
    let per_job = exponent / size;
    let mut u = 2.0 * per_job / (model.slack + (model.slack.powi(2) + 4.0 * per_job).sqrt());
    if u.norm() * size > 0.7 {
        return None;
    }
    for _ in 0..MOST_ROUNDS {
        let (mut value, mut slope) = (exponent, Complex64::ZERO);
        for loss in losses() {
            let (slack, load) = ((model.slack + loss) / (1.0 + loss), model.load / (1.0 + loss));
            let change = -u * (slack + load * u);
            value += ln_1p(change);
            slope += (slack + 2.0 * load * u) / (1.0 + change);
        }
        let step = value.fdiv(slope);
        u += step;
        if step.norm() <= 1e-12 * u.norm() {
            let root = ln_1p(-u);
            return (root.re < 0.0).then_some(root);
        }
    }
    None
}

/// ln(1 + z), with all its digits for a small z.
fn ln_1p(z: Complex64) -> Complex64 {
    Complex64::new((2.0 * z.re + z.norm_sqr()).ln_1p() / 2.0, (1.0 + z).arg())
}
