//! The min/max model taken literally, one event at a time. It shares no code with the simulator.

use std::collections::VecDeque;

use lotwise::exact::policy::MinMax;
use lotwise::read::Inputs;
use lotwise_tests::{Random, seeded};
use rand::RngExt;
use rand_distr::{Exp1, Gamma};

struct Job {
    arrival: f64,
    work: f64,
    units: u32,
    twin_finish: f64,
    is_held_up: bool,
}

pub fn poisson_gaps(rate: f64) -> impl FnMut(&mut Random) -> f64 {
    move |random| random.sample::<f64, _>(Exp1) / rate
}

/// The cost per product and the service level.
pub fn run(
    shop: &Inputs,
    rule: &MinMax,
    jobs: u32,
    mut gap: impl FnMut(&mut Random) -> f64,
) -> [f64; 2] {
    let (random, sizes) = (&mut seeded(99), shop.job_units.clone().unwrap_or(vec![1]));
    let [mean, sd] = [shop.lead_time, shop.lead_time_sd].map(|time| time.unwrap_or(0.0));
    let gamma = (sd > 0.0).then(|| Gamma::new((mean / sd).powi(2), sd * sd / mean).unwrap());
    let (mut queue, mut open) = (VecDeque::<Job>::new(), Vec::<(f64, u32)>::new());
    let (mut stock, mut need, mut done, mut held_up) = (rule.levels()[1], 0, 0, 0);
    let (mut now, mut arrival, mut twin_finish, mut cost) = (0.0, gap(random), 0.0_f64, 0.0);
    let (rule, mut position) = (rule.as_rule(), stock);
    let mut look = if shop.review.is_some() { 0.0 } else { f64::INFINITY };
    while done < jobs {
        let workable = queue.front().filter(|job| job.units <= stock);
        let finish = workable.map_or(f64::INFINITY, |job| now + job.work);
        // Jobs that can leave do so before the rule looks.
        if finish > now && shop.review.is_none_or(|_| now == look) {
            look += shop.review.unwrap_or(0.0);
            let units = rule.order_size(position, need, queue.front().map_or(0, |job| job.units));
            if units > 0 {
                open.push((now + gamma.map_or(mean, |gamma| random.sample(gamma)), units));
                open.sort_by(|a, b| b.0.total_cmp(&a.0));
                (position, cost) = (position + units, cost + shop.order_cost.unwrap());
            }
        }
        let delivery = open.last().map_or(f64::INFINITY, |order| order.0);
        let next = finish.min(delivery).min(arrival).min(look);
        cost += shop.holding_cost.unwrap() * f64::from(stock) * (next - now);
        if finish.is_finite() {
            queue[0].work -= next - now;
        } else if next > now {
            let unmarked = queue.iter_mut().rev().take_while(|job| !job.is_held_up);
            unmarked.for_each(|job| job.is_held_up = true);
        }
        now = next;
        if now == finish {
            let job = queue.pop_front().unwrap();
            assert!(job.arrival <= now);
            (stock, position, need) = (stock - job.units, position - job.units, need - job.units);
            cost += shop.shortage_cost.unwrap_or(0.0) * (now - job.twin_finish);
            (done, held_up) = (done + 1, held_up + u32::from(job.is_held_up));
        } else if now == delivery {
            stock += open.pop().unwrap().1;
        } else if now == arrival {
            let work = shop.service_rate.map_or(0.0, |rate| random.sample::<f64, _>(Exp1) / rate);
            let units = sizes[random.random_range(0..sizes.len())];
            twin_finish = twin_finish.max(now) + work;
            queue.push_back(Job { arrival, work, units, twin_finish, is_held_up: false });
            (need, arrival) = (need + units, now + gap(random));
        }
    }
    [cost / f64::from(jobs), 1.0 - f64::from(held_up) / f64::from(jobs)]
}
