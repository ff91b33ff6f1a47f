use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::{Random, field, seeded};

const CHANGES: [&str; 8] = [
    "service_level 0.97",
    "shortage_cost 7.5",
    "costs 45 0.3",
    "pack_size 4",
    "capacity 90",
    "capacity none",
    "lead_time 9 2",
    "guess 1.5 2 500",
];

const SHIFTS: [&str; 3] = ["Mon-Fri 08:00-16:00", "always", "Mon-Sat 6-12 12:30-22"];

/// Lines for a busy shelf, whose even bins stand on scales.
pub struct ShelfDay {
    random: Random,
    /// What is in each bin, and on order for it.
    bins: Vec<[u32; 2]>,
    time: u32,
    id: u32,
}

impl ShelfDay {
    pub fn new(bins: usize, seed: u64) -> Self {
        Self { random: seeded(seed), bins: vec![[20, 0]; bins], time: 1_700_000_000, id: 0 }
    }

    pub fn first_lines(&self) -> Vec<String> {
        let mut lines = vec![format!("clock {}", self.time)];
        for bin in 1..=self.bins.len() {
            let name = format!("name Part-{bin:0>19}");
            let scale = ["tare 300", "unit_weight 12.5"].iter().filter(|_| bin % 2 == 0);
            let settings = [&name, "lead_time 6", "guess 0.6"].into_iter().chain(scale.copied());
            lines.extend(settings.map(|setting| format!("bin {bin} {setting}")));
            lines.push(format!("bin {bin} stock 20 @{}", self.time));
        }
        lines
    }

    /// A line that the shelf will accept. Events have a time and an id.
    pub fn line(&mut self) -> String {
        let random = &mut self.random;
        let index = random.random_range(0..self.bins.len());
        let (bin, [stock, on_order]) = (index + 1, &mut self.bins[index]);
        self.time += random.random_range(0..3000);
        let event = match random.random_range(0..60) {
            0 => return format!("shift {}", SHIFTS.choose(random).unwrap()),
            1 => {
                self.time -= random.random_range(0..5000);
                return format!("clock {}", self.time);
            }
            2..5 => return format!("bin {bin} {}", CHANGES.choose(random).unwrap()),
            5 => format!("stock {stock}"),
            6 => "ordered 5".to_owned(),
            7..17 if *on_order > 0 => {
                let units = random.random_range(1..=*on_order);
                *stock += units;
                format!("delivered {units}")
            }
            _ => {
                let units = random.random_range(0..5);
                *stock = stock.saturating_sub(units);
                let weight = 300.0 + 12.5 * *stock as f32 + random.random_range(-4.0..4.0);
                if bin % 2 == 0 { format!("weighs {weight}") } else { format!("wanted {units}") }
            }
        };
        self.id += 1;
        format!("bin {bin} {event} @{} #{}", self.time, self.id)
    }

    #[track_caller]
    pub fn hear(&mut self, reply: &str) {
        assert!(reply.starts_with("ok"), "{reply}");
        if reply.starts_with("ok order=") {
            let [bin, on_order] =
                ["bin", "on_order"].map(|name| field(reply, name).parse().unwrap());
            self.bins[bin as usize - 1][1] = on_order;
        }
    }
}
