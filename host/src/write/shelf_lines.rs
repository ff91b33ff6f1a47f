//! The lines that load parts into a shelf's bins.

use crate::Result;
use crate::advise::{BinStart, Placed, ShelfLoad};
use crate::read::Shelf;

impl ShelfLoad {
    /// The lines to send to a board that has reported `shelf`. Each may be sent twice.
    ///
    /// # Errors
    ///
    /// If too few bins are free.
    pub fn to_protocol(&self, shelf: &Shelf) -> Result<Vec<String>> {
        let (mut lines, mut id) = (Vec::new(), shelf.last_id.unwrap_or(0));
        for Placed { bin, name, start, is_running } in self.place(shelf)? {
            let mut commands = vec![format!("name {name}")];
            // These come before the demand is known, so that they cause no order.
            let counts =
                [("stock", start.stock), ("ordered", start.on_order.filter(|&units| units > 0))];
            for (event, units) in counts {
                if let Some(units) = units.filter(|_| !is_running) {
                    id = id.wrapping_add(1);
                    commands.push(format!("{event} {units} #{id}"));
                }
            }
            commands.extend(settings(start));
            lines.extend(commands.iter().map(|command| format!("bin {bin} {command}")));
        }
        Ok(lines)
    }
}

fn settings(start: &BinStart) -> Vec<String> {
    // With a board's own precision and an exponent where that is shorter, every line fits.
    let real = |value: f64| format!("{:?}", value as f32);
    let mut lines = vec![
        format!("costs {} {}", real(start.order_cost), real(start.holding_cost)),
        match start.service_level {
            Some(level) => format!("service_level {}", real(level)),
            None => format!("shortage_cost {}", real(start.shortage_cost)),
        },
    ];
    // An old capacity might not hold the new smallest order.
    lines.extend(start.capacity.map(|_| "capacity none".to_owned()));
    lines.push(format!("min_order {}", start.min_order));
    lines.push(format!("pack_size {}", start.pack_size));
    lines.extend(start.capacity.map(|units| format!("capacity {units}")));
    lines.push(format!("lead_time {} {}", real(start.lead_time), real(start.lead_time_sd)));
    lines.push(format!("guess {} {} {}", real(start.rate), real(start.sd), real(start.history)));
    lines
}
