//! Makes each of the C program's calls on a bin in Rust.

use lotwise_core::Calendar;
use lotwise_core::shelf::{Bin, Event, Goal, MAX_OPEN_ORDERS, MOST_UNITS, Settings};

use super::{floats, given};

pub struct Twin {
    bin: Bin,
    calendar: Calendar,
}

fn settings(words: &[u32]) -> Settings {
    let [order_cost, holding_cost, shortage_cost] = floats(words);
    let goal = given(words[3]).map_or(Goal::ShortageCost(shortage_cost), Goal::ServiceLevel);
    let mut settings = Settings::new(order_cost, holding_cost, goal);
    (settings.min_order, settings.pack_size) = (words[4].max(1), words[5].max(1));
    settings.capacity = if words[6] == 0 { MOST_UNITS } else { words[6] };
    [settings.tare, settings.unit_weight] = floats(&words[7..]);
    settings
}

fn event(words: &[u32]) -> Event {
    let (kind, count, number) = (words[0], words[2], words[3] as u16);
    let units = (kind == 6).then_some(count);
    match kind {
        5 | 6 if number == 0 => Event::Delivered(units),
        5 | 6 => Event::OrderDelivered { number, units },
        7 => Event::Ordered(count),
        8 => Event::Counted(count),
        _ => Event::Wanted(count),
    }
}

impl Twin {
    pub const fn new() -> Self {
        Self { bin: Bin::new(), calendar: Calendar::ALWAYS_OPEN }
    }

    pub fn call(&mut self, name: &str, inputs: &[u32]) -> Vec<u32> {
        match name {
            "handle" | "record" | "handle_weight" | "record_weight" => {
                let take = if name.starts_with("handle") { Bin::handle } else { Bin::record };
                let event = if name.ends_with("weight") {
                    Event::Weighed(f32::from_bits(inputs[0]))
                } else {
                    event(inputs)
                };
                match take(&mut self.bin, event, inputs[1], &self.calendar) {
                    Ok(Some(order)) => vec![order.units, order.number.into(), 0],
                    other => vec![0, 0, other.is_err().into()],
                }
            }
            "report" => self.report(inputs[0]),
            "save" => {
                self.bin.save().as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect()
            }
            _ => {
                self.change(name, inputs);
                Vec::new()
            }
        }
    }

    fn change(&mut self, name: &str, inputs: &[u32]) {
        if name == "init" {
            *self = Self::new();
        }
        let Self { bin, calendar } = self;
        match name {
            "init" | "configure" => bin.configure(settings(inputs), calendar).unwrap(),
            "guess_demand" => {
                let [rate, _, hours] = floats(inputs);
                bin.guess_demand(rate, given(inputs[1]), hours, calendar).unwrap();
            }
            "guess_lead_time" => {
                let [mean, sd] = floats(inputs);
                bin.guess_lead_time(mean, sd, calendar).unwrap();
            }
            "weekdays" => *calendar = "Mon-Fri 8-16".parse().unwrap(),
            "replan" => {
                *calendar = super::calendar(inputs);
                bin.replan(calendar);
            }
            "move_clock" => bin.move_clock(inputs[0].cast_signed()),
            "plan" => bin.plan(inputs[0], calendar),
            _ => panic!("{name}"),
        }
    }

    fn report(&self, now: u32) -> Vec<u32> {
        let bin = &self.bin;
        let (demand, lead_time, open) = (bin.demand(), bin.lead_time(), bin.open_orders());
        let mut orders: Vec<_> = open
            .iter()
            .map(|order| [order.number.into(), order.outstanding, order.placed])
            .collect();
        orders.resize(MAX_OPEN_ORDERS, [0; 3]);
        [
            &[bin.stock(), bin.owed(), bin.on_order(), bin.min(), bin.max()][..],
            &[demand.rate, demand.sd, demand.days_of_cover.unwrap_or(-1.0)].map(f32::to_bits),
            &[lead_time.mean, lead_time.sd(), bin.share_served()].map(f32::to_bits),
            &[bin.overdue(now).map_or(0, |order| order.number.into()), open.len() as u32],
            orders.as_flattened(),
            &[bin.is_lifted().into()],
        ]
        .concat()
    }
}
