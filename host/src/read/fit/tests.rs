use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::read::job_log::LogOptions;

/// A shop with load 0.5, which each test spoils in one way.
#[derive(Clone, Copy)]
struct DrawnShop {
    jobs: usize,
    machines: usize,
    /// Each turns the job's number and a unit exponential into a duration.
    gap: fn(usize, f64) -> f64,
    work: fn(usize, f64) -> f64,
}

const PLAIN: DrawnShop = DrawnShop { jobs: 400, machines: 1, gap: |_, x| 2.0 * x, work: |_, x| x };

impl DrawnShop {
    fn fit(self, seed: u64) -> Fit {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut exponential = || -(1.0 - random.random::<f64>()).ln();
        let (mut arrival, mut free) = (0.0, vec![0.0; self.machines]);
        let mut text = "arrival,completion\n".to_owned();
        for job in 0..self.jobs {
            arrival += (self.gap)(job, exponential());
            free.sort_by(f64::total_cmp);
            free[0] = f64::max(free[0], arrival) + (self.work)(job, exponential());
            text += &format!("{arrival},{}\n", free[0]);
        }
        fit(&text, None).unwrap()
    }
}

fn fit(text: &str, service_rate: Option<f64>) -> Result<Fit> {
    let log = JobLog::from_bytes(text.as_bytes(), &LogOptions::default())?;
    Fit::new(&log, &FitOptions { service_rate })
}

#[test]
fn intervals_cover_the_true_rates_and_warnings_are_rare() {
    let fits: Vec<_> = (0..400).map(|seed| PLAIN.fit(seed)).collect();
    let count = |test: &dyn Fn(&Fit) -> bool| fits.iter().filter(|fit| test(fit)).count();
    let covers = |[low, high]: [f64; 2], rate: f64| (low..high).contains(&rate);
    // 380 are expected, with a standard deviation of 4.4.
    assert!((367..=393).contains(&count(&|fit| covers(fit.arrival_rate_interval, 0.5))));
    assert!((367..=393).contains(&count(&|fit| covers(fit.service_rate_interval.unwrap(), 1.0))));
    assert!(count(&|fit| !fit.warnings.is_empty()) <= 8);
}

#[test]
fn each_departure_from_the_model_gets_its_warning() {
    use WarningKind::*;
    for (kind, shop) in [
        (Bursts, DrawnShop { gap: |job, x| if job % 4 == 0 { 8.0 * x } else { 0.0 }, ..PLAIN }),
        (RegularArrivals, DrawnShop { gap: |_, x| 1.8 + 0.2 * x, ..PLAIN }),
        (Trend, DrawnShop { gap: |job, x| (4.0 - job as f64 / 150.0) * x, ..PLAIN }),
        (LongGap, DrawnShop { gap: |job, x| if job == 9 { 4000.0 } else { 2.0 * x }, ..PLAIN }),
        (SideBySide, DrawnShop { machines: 3, work: |_, x| 3.0 * x, ..PLAIN }),
        (ProductionTimes, DrawnShop { work: |_, _| 1.0, ..PLAIN }),
        (NeverIdle, DrawnShop { work: |_, x| 4.0 * x, ..PLAIN }),
        (Overloaded, DrawnShop { work: |_, x| 4.0 * x, ..PLAIN }),
        (CoarseTimes, DrawnShop { gap: |job, _| f64::from(job % 4 == 0), ..PLAIN }),
        (FewJobs, DrawnShop { jobs: 8, ..PLAIN }),
    ] {
        let warns = |&seed: &u64| shop.fit(seed).warnings.iter().any(|found| found.kind() == kind);
        let count = (0..100).filter(warns).count();
        assert!(count >= 95, "{kind:?} was found in {count} logs of 100");
    }
}

#[test]
fn arrivals_alone_need_a_service_rate() {
    let text = "arrival\n1\n9\n3";
    assert!(fit(text, None).unwrap_err().to_string().contains("--service-rate"));
    let given = fit(text, Some(2.0)).unwrap();
    assert_eq!(
        (given.arrival_rate, given.load(), given.service_rate_interval),
        (0.25, 0.125, None)
    );
    for rate in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(fit(text, Some(rate)).is_err(), "{rate}");
    }
}

#[test]
fn a_log_without_duration_is_refused() {
    for (text, cause) in [
        ("arrival,completion\n1,2", "two or more"),
        ("arrival,completion\n1,2\n1,3", "two or more"),
        ("arrival,completion\n1,1\n2,2", "took no time"),
        ("arrival,completion\n1,1\n2,2\n3,?\n4,?", "2 of 4 rows"),
    ] {
        assert!(fit(text, None).unwrap_err().to_string().contains(cause), "{text}");
    }
}
