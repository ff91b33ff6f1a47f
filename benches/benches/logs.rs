//! Reading and fitting a log of a million rows.

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use lotwise::read::fit::{Fit, FitOptions};
use lotwise::read::job_log::{JobLog, LogOptions};

const ROWS: u64 = 1_000_000;

/// The year, month, day and clock, in a calendar whose months have 28 days.
fn moment(seconds: u64) -> (u64, u64, u64, String) {
    let (days, minutes) = (seconds / 86_400, seconds / 60);
    let clock = format!("{:02}:{:02}:{:02}", minutes / 60 % 24, minutes % 60, seconds % 60);
    (2020 + days / 336, 1 + days / 28 % 12, 1 + days % 28, clock)
}

fn iso(seconds: u64) -> String {
    let (year, month, day, clock) = moment(seconds);
    format!("{year}-{month:02}-{day:02} {clock}")
}

fn day_first(seconds: u64) -> String {
    let (year, month, day, clock) = moment(seconds);
    format!("{day:02}.{month:02}.{year} {clock}")
}

/// A job's arrival and completion in seconds, unevenly spaced.
fn times(job: u64) -> [u64; 2] {
    let arrival = 100 * job + job * 7919 % 97;
    [arrival, arrival + 10 + job * 104_729 % 61]
}

fn order_line(row: u64) -> String {
    let (order, [created, fulfilled]) = (row / 2, times(row / 2).map(|time| iso(time) + " +0100"));
    let status = if order % 50 == 0 { "refunded" } else { "paid" };
    let [status, fulfilled] = if row.is_multiple_of(2) { [status, &fulfilled] } else { [""; 2] };
    let material = ["Oak", "Steel", "Ash"][row as usize % 3];
    format!("#{order},{status},{fulfilled},{created},{},{material}", 1 + row % 4)
}

fn logs(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("logs");
    group.sample_size(10).sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(ROWS));
    let mut bench = |name: &str, header: &str, jobs: u64, row: &dyn Fn(u64) -> String| {
        let text = (0..ROWS).fold(header.to_owned(), |text, place| text + "\n" + &row(place));
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                let log = JobLog::from_bytes(text.as_bytes(), &LogOptions::default()).unwrap();
                let fit = Fit::new(&log, &FitOptions::default()).unwrap();
                assert_eq!(fit.completions as u64, jobs);
            });
        });
    };
    let job = |spell: fn(u64) -> String| {
        move |job| format!("W-{job},{}", times(job).map(spell).join(","))
    };
    let header = "Order no,Received,Finished";
    bench("iso dates", header, ROWS, &job(iso));
    bench("day-first dates", header, ROWS, &job(day_first));
    bench("unix times", header, ROWS, &job(|time| (1_600_000_000 + time).to_string()));
    let header = "Name,Financial Status,Fulfilled at,Created at,Lineitem quantity,Material";
    bench("order lines", header, ROWS / 2 / 50 * 49, &order_line);
}

criterion_group!(benches, logs);
criterion_main!(benches);
