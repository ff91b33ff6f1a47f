//! Times our code and a peer's by turns, so that a noisy machine slows both alike.

use std::hint::black_box;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use lotwise_tests::Case;
use serde::Deserialize;
use serde_json::json;

/// Many short turns give both sides a share of the machine's quiet moments.
const TURNS: usize = 60;
const TURN: Duration = Duration::from_millis(50);

/// A comparison starts no turn after this long.
const PATIENCE: Duration = Duration::from_secs(20);

/// The least time that `work` took, in seconds, over one turn.
pub fn least_seconds<R>(mut work: impl FnMut() -> R) -> f64 {
    let (start, mut least, mut calls) = (Instant::now(), f64::INFINITY, 1);
    while start.elapsed() < TURN {
        let batch = Instant::now();
        (0..calls).for_each(|_| drop(black_box(work())));
        let seconds = batch.elapsed().as_secs_f64();
        least = least.min(seconds / f64::from(calls));
        // Quick calls are timed in batches, or the clock itself would show.
        calls *= if seconds < 5e-5 { 2 } else { 1 };
    }
    least
}

/// The least of each of the times that one `turn` measures, over many turns.
pub fn by_turns<const N: usize>(mut turn: impl FnMut() -> [f64; N]) -> [f64; N] {
    let (start, mut least) = (Instant::now(), [f64::INFINITY; N]);
    for _ in (0..TURNS).take_while(|_| start.elapsed() < PATIENCE) {
        least.iter_mut().zip(turn()).for_each(|(least, time)| *least = least.min(time));
    }
    least
}

/// Whether `name` contains the command line's first word, if that is not a flag.
pub fn is_wanted(name: &str) -> bool {
    std::env::args().nth(1).is_none_or(|word| word.starts_with('-') || name.contains(&word))
}

/// A Python script in `peers/`, which answers each case with a cost and its own least time.
pub struct Peer(Child);

#[derive(Deserialize)]
struct Answer {
    seconds: f64,
    cost: f64,
}

impl Peer {
    pub fn start(script: &str) -> Self {
        let mut python = Command::new("python3");
        python.arg(format!("{}/peers/{script}", env!("CARGO_MANIFEST_DIR")));
        python.env("OPENBLAS_NUM_THREADS", "1").env("OMP_NUM_THREADS", "1");
        Self(python.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("no python3"))
    }

    /// Prints a line that compares `ours`, which returns a cost per product, with the peer's work on
    /// `case`. It fails unless the two costs agree to a relative `tolerance`.
    pub fn compare(
        &mut self,
        name: &str,
        case: &Case,
        tolerance: f64,
        mut ours: impl FnMut() -> f64,
    ) {
        if !is_wanted(name) {
            return;
        }
        let [our_time, their_time] = by_turns(|| {
            let answer = self.ask(case);
            lotwise_tests::assert_close(answer.cost, ours(), tolerance, name);
            [least_seconds(&mut ours), answer.seconds]
        });
        let [ours, theirs] = [our_time, their_time].map(Duration::from_secs_f64);
        println!(
            "{name:<36} {ours:>10.2?}   peer {theirs:>10.2?}   ratio {:>8.1}",
            their_time / our_time
        );
    }

    fn ask(&mut self, case: &Case) -> Answer {
        let mut question = json!(case.inputs);
        question["policy"] = json!(case.sizes);
        writeln!(self.0.stdin.as_mut().unwrap(), "{question}").unwrap();
        // A peer's library may print to standard output too.
        let lines = BufReader::new(self.0.stdout.as_mut().unwrap()).lines().map(Result::unwrap);
        let mut answers = lines.filter_map(|line| serde_json::from_str(&line).ok());
        answers.next().expect("the peer stopped; `benches/run` installs what it needs")
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        self.0.wait().unwrap();
    }
}
