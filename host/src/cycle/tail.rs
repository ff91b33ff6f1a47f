//! Where the [whole transform](super::whole) starts: the queues at which every order is of size n.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::model::Model;

/// Each round gains at least a third of a digit, and most gain more.
const MOST_ROUNDS: usize = 200;

const ONE: Complex64 = Complex64::ONE;

/// For each stock on a diagonal d, and each k < n: the discounted chance that the order at queue
/// length d + k is the first to land below d.
pub(super) fn first_orders(model: &Model<'_>, s: Complex64) -> Vec<Vec<Complex64>> {
    let size = model.policy.tail_size() as usize;
    let order = (-s * model.order_cost).exp();
    let powers = slow_root(model, s)
        .map(|root| (0..size).map(|k| (root * (k as f64 - size as f64)).exp()).collect::<Vec<_>>());
    let mut rows = vec![vec![Complex64::ZERO; size]; model.largest_size() + 1];
    rows[0][0] = ONE;
    // What follows an order that lands on the diagonal itself. It is its own fixed point.
    let mut again = vec![Complex64::ZERO; size];
    for _ in 0..MOST_ROUNDS {
        fill(model, s, &again, &mut rows);
        // The exact answer has Σ again(k)·z^(k − n) = 1, and imposing that removes the slow mode.
        let factor = powers.as_ref().map_or(order, |powers| {
            powers
                .iter()
                .zip(&rows[size])
                .map(|(power, entry)| power * entry)
                .sum::<Complex64>()
                .finv()
        });
        let update = |(old, new): (&mut Complex64, &Complex64)| {
            (std::mem::replace(old, factor * new) - factor * new).l1_norm()
        };
        let change: f64 = again.iter_mut().zip(&rows[size]).map(update).sum();
        if change < 8.0 * f64::EPSILON * (size as f64).sqrt() {
            break;
        }
    }
    fill(model, s, &again, &mut rows);
    rows
}

/// Computes each row from the one below. An arrival moves each order one place along, and the
/// last then leads to `again`.
fn fill(model: &Model<'_>, s: Complex64, again: &[Complex64], rows: &mut [Vec<Complex64>]) {
    let mut returns = again.to_vec();
    for stock in 1..rows.len() {
        let finish = (1.0 + model.load + s * model.holding * stock as f64).finv();
        let arrival = finish * model.load;
        let (mut direct, mut returned) = (Complex64::ZERO, Complex64::ZERO);
        for k in 0..again.len() {
            direct = finish * rows[stock - 1][k] + arrival * direct;
            returned = arrival * (again[k] + returned);
            (rows[stock][k], returns[k]) = (direct, returned);
        }
        let last = direct / (1.0 - returned);
        rows[stock].iter_mut().zip(&returns).for_each(|(entry, weight)| *entry += last * weight);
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
    Complex64::new((2.0 * z.re + z.norm_sqr()).ln_1p() / 2.0, (ONE + z).arg())
}
