//! Makes each of the C program's calls on a controller in Rust.

use lotwise_core::controller::{Controller, Deliveries, Event, OpenOrder, Rates, Settings};
use lotwise_core::min_max::{Packing, Rule};
use lotwise_core::{Error, Policy, Table, WhenEmpty};

use super::{MAX_LEN, WORKSPACE, calendar, floats, given, price_words, rules};

pub struct Twin(Controller<'static, f32, MAX_LEN>);

fn settings(words: &[u32]) -> Settings<f32> {
    let [order_cost, holding_cost, ticks] = floats(words);
    let mut settings = Settings::new(order_cost, holding_cost, ticks);
    (settings.shortage_cost, settings.rules) = (given(words[3]), rules(&words[4..]));
    let counts = [&mut settings.min_order, &mut settings.memory, &mut settings.lead_memory];
    for (count, &word) in counts.into_iter().zip(&words[8..]).filter(|&(_, &word)| word > 0) {
        *count = word;
    }
    settings.replan_threshold = given(words[11]).unwrap_or(settings.replan_threshold);
    settings.deliveries = if words[12] == 0 { Deliveries::Reported } else { Deliveries::Instant };
    settings
}

fn event(kind: u32, count: u32, number: u16) -> Event {
    let units = (kind == 6).then_some(count);
    match kind {
        1 => Event::JobArrived,
        2 => Event::JobArrivedFor(count),
        3 => Event::JobFinished,
        4 => Event::JobFinishedWith(count),
        5 | 6 if number == 0 => Event::Delivered(units),
        5 | 6 => Event::OrderDelivered { number, units },
        7 => Event::Ordered(count),
        8 => Event::StockCounted(count),
        _ => Event::QueueCounted(count),
    }
}

impl Twin {
    pub fn new(inputs: &[u32]) -> Self {
        let guess = Rates { arrival_rate: 0.3, service_rate: 1.0 };
        Self(Controller::new(settings(inputs), guess, vec![0.0; WORKSPACE].leak()).unwrap())
    }

    /// The results, and then 0 for done, 1 for busy or 2 for refused.
    pub fn call(&mut self, name: &str, inputs: &[u32]) -> Vec<u32> {
        match name {
            "plan" => vec![(!self.0.plan(inputs[0])).into()],
            "handle" => self.handle(inputs).unwrap_or(vec![0, 0, 2]),
            "price" | "report" | "lists" | "orders_by" => {
                [self.look(name, inputs), vec![0]].concat()
            }
            _ => self.change(name, inputs).map(|()| vec![0]).unwrap(),
        }
    }

    fn handle(&mut self, inputs: &[u32]) -> Result<Vec<u32>, Error> {
        let size = self.0.handle(event(inputs[0], inputs[2], inputs[3] as u16), inputs[1])?;
        let booked = size.and(self.0.state().open_orders().last());
        Ok(vec![size.unwrap_or(0), booked.map_or(0, |order| order.number.into()), 0])
    }

    fn change(&mut self, name: &str, inputs: &[u32]) -> Result<(), Error> {
        let controller = &mut self.0;
        match name {
            "configure" | "set_options" => {
                let (old, is_option) = (controller.state().settings, name == "set_options");
                let mut new = if is_option { old } else { settings(inputs) };
                if is_option || old.has_options() {
                    (new.service_level, new.learns_bursts) = (Some(0.95), true);
                    new.calendar = if is_option { calendar(inputs) } else { old.calendar };
                }
                controller.configure(new)?;
            }
            "guess" => {
                let [arrival_rate, service_rate] = floats(inputs);
                controller.guess(Rates { arrival_rate, service_rate })?;
            }
            "guess_lead_time" => {
                let [mean, sd] = floats(inputs);
                controller.guess_lead_time(mean, sd)?;
            }
            "set_clock" => controller.set_clock(inputs[0]),
            "follow_policy" => controller.follow_policy(Policy::new(inputs)?)?,
            "follow_rule" => {
                let rule = Rule::new(inputs[2..].as_chunks().0)?;
                controller.follow_rule(rule.packed(Packing::new(inputs[0], inputs[1])?))?;
            }
            "extend_rule" => controller.extend_rule(inputs.as_chunks().0)?,
            "follow_table" => controller.follow_table(Table::new(inputs.to_vec().leak(), 2)?),
            "adapt" => controller.adapt()?,
            // C goes through bytes, so whatever those leave out shows as a difference.
            "restart" => controller.restore(controller.state().clone())?,
            _ => panic!("{name}"),
        }
        Ok(())
    }

    fn look(&mut self, name: &str, inputs: &[u32]) -> Vec<u32> {
        match name {
            "price" => price_words(self.0.price(Policy::new(inputs).unwrap()).unwrap()),
            "report" => self.report(inputs[0]),
            "lists" => {
                let words = |o: &OpenOrder| [o.number.into(), o.size, o.outstanding, o.age];
                let orders = self.0.state().open_orders().iter().flat_map(words);
                orders.chain(self.0.policy().sizes().iter().copied()).collect()
            }
            _ => self.orders_by(),
        }
    }

    fn report(&self, now: u32) -> Vec<u32> {
        let controller = &self.0;
        let (state, Rates { arrival_rate, service_rate }) =
            (controller.state(), controller.rates());
        let learnt = [state.lead_time.mean, state.lead_time.sd(), state.job_units.mean];
        let flags = [
            state.adaptive && controller.table().is_none(),
            controller.is_planning(),
            controller.is_overloaded(),
            controller.is_order_waiting(),
        ];
        [
            &[state.shop.queue, state.need(), state.shop.stock, state.shop.on_order][..],
            &[arrival_rate, service_rate].map(f32::to_bits),
            &learnt.map(f32::to_bits),
            &[controller.held_up_share().to_bits()],
            &[controller.overdue(now).map_or(0, |order| order.number.into())],
            &flags.map(u32::from),
        ]
        .concat()
    }

    fn orders_by(&self) -> Vec<u32> {
        let settings = self.0.state().settings;
        let (rules, shortage_cost) = (settings.rules, settings.shortage_cost.unwrap_or(0.0));
        let costs =
            [settings.order_cost, settings.holding_cost, settings.ticks_per_unit, shortage_cost];
        [
            &costs.map(f32::to_bits)[..],
            &[rules.max_order.unwrap_or(0), rules.pack_size],
            &[
                (rules.when_empty == WhenEmpty::Restock).into(),
                rules.tolerance.map_or(0, f32::to_bits),
            ],
            &[settings.min_order, settings.memory, settings.lead_memory],
            &[
                settings.replan_threshold.to_bits(),
                (settings.deliveries == Deliveries::Instant).into(),
            ],
            self.0.rule().map_or(&[], |rule| rule.rows().as_flattened()),
        ]
        .concat()
    }
}
