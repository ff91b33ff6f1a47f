//! What the tests and benchmarks share: the reference answers, and seeded random inputs.

use lotwise::read::{Field, Inputs};
use lotwise_core::{Policy, System};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde::Deserialize;
use serde_json::{Map, Value};

/// One case of a file in `reference/`.
#[derive(Debug, Deserialize)]
pub struct Case {
    pub name: String,
    #[serde(default, rename = "policy")]
    pub sizes: Vec<u32>,
    pub expect: Value,
    /// The other inputs, named as the command line's flags are.
    #[serde(flatten)]
    pub inputs: Map<String, Value>,
}

/// The cases of `reference/<name>.json`.
pub fn reference(name: &str) -> Vec<Case> {
    let path = format!("{}/reference/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

impl Case {
    pub fn input(&self, key: &str) -> f64 {
        self.inputs[key].as_f64().unwrap()
    }

    pub fn expected(&self, key: &str) -> f64 {
        self.expect[key].as_f64().unwrap()
    }

    pub fn system(&self) -> System<f64> {
        let keys = ["arrival_rate", "service_rate", "order_cost", "holding_cost"];
        let [arrivals, services, order, holding] = keys.map(|key| self.input(key));
        System::new(arrivals, services, order, holding).unwrap()
    }

    /// The inputs that describe the shop, as flags would give them.
    pub fn shop_inputs(&self) -> Inputs {
        let mut inputs = Inputs::default();
        for &field in Field::ALL {
            if let Some(value) = self.inputs.get(field.name()) {
                inputs.set(field, &value.to_string()).unwrap();
            }
        }
        inputs
    }

    pub fn policy(&self) -> Policy<'_> {
        Policy::new(&self.sizes).unwrap()
    }
}

/// The numbers of a JSON list.
pub fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect()
}

/// Fails unless `found` is within a relative `tolerance` of `expected`.
#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64, context: impl std::fmt::Debug) {
    let error = (found - expected).abs();
    assert!(error <= tolerance * expected.abs(), "{found} is not {expected}, for {context:?}");
}

/// The generator of every property test.
pub type Random = Xoshiro256PlusPlus;

pub fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

/// A number whose logarithm is uniform.
pub fn log_uniform(random: &mut Random, low: f64, high: f64) -> f64 {
    random.random_range(low.ln()..high.ln()).exp()
}

/// A system with a load from 1e-4 to 0.999, and many near each end.
pub fn random_system(random: &mut Random) -> System<f64> {
    let load = match random.random_range(0..3) {
        0 => log_uniform(random, 1e-4, 0.5),
        1 => random.random_range(0.1..0.9),
        _ => 1.0 - log_uniform(random, 1e-3, 0.5),
    };
    let service_rate = log_uniform(random, 0.01, 100.0);
    let holding_cost = service_rate * log_uniform(random, 0.1, 10.0);
    let order_cost = log_uniform(random, 0.5, 200.0);
    System::new(load * service_rate, service_rate, order_cost, holding_cost).unwrap()
}

/// A shop from the whole range that must get advice. Its rates are per day.
pub fn random_shop(random: &mut Random) -> Inputs {
    let mut shop = Inputs::default();
    let (rate, holding_cost) = (log_uniform(random, 0.01, 3000.0), log_uniform(random, 1e-4, 10.0));
    (shop.arrival_rate, shop.holding_cost) = (Some(rate), Some(holding_cost));
    shop.order_cost = Some(log_uniform(random, 1.0, 1000.0));
    let loads = [0.05, 0.3, 0.6, 0.8, 0.9, 0.97, 0.995, 1.0, 1.3];
    shop.service_rate = loads.get(random.random_range(0..12)).map(|load| rate / load);
    let lead_time = [0.0, 0.5, 3.0, 14.0, 45.0, 120.0][random.random_range(0..6)];
    shop.lead_time = Some(lead_time);
    shop.lead_time_sd = Some(lead_time * [0.0, 0.0, 0.1, 0.3][random.random_range(0..4)]);
    shop.service_level = [0.9, 0.95, 0.99, 0.999].get(random.random_range(0..7)).copied();
    if shop.service_level.is_none() {
        shop.shortage_cost = Some(holding_cost * log_uniform(random, 1.0, 1000.0));
    }
    shop.job_units = random.random_bool(0.25).then(|| vec![1, 1, 2, 5, 20]);
    shop.min_order = random.random_bool(0.15).then(|| random.random_range(2..200));
    shop.pack_size = random.random_bool(0.15).then(|| random.random_range(2..25));
    shop
}

/// The sizes of a jagged policy. Half of them wait for a job when the queue is empty.
pub fn random_sizes(random: &mut Random, max_order: u32, max_len: usize) -> Vec<u32> {
    let (largest, len) = (random.random_range(1..=max_order), random.random_range(1..=max_len));
    let mut sizes: Vec<u32> = (0..len).map(|_| random.random_range(1..=largest)).collect();
    if random.random() {
        sizes.insert(0, 0);
    }
    sizes
}
