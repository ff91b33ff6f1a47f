//! A shelf's bins and open orders, as tables, CSV and JSON.

use std::fmt;

use serde_json::Value;

use super::ToJson;
use super::csv::Csv;
use super::numbers::{share, short};
use crate::read::{Shelf, ShelfBin};

const BIN_HEADERS: &str =
    "Bin|Name|Stock|Owed|On order|Min|Max|Used a day|Days of cover|Served|Remark";
const ORDER_HEADERS: &str = "Bin|Name|Order|Units to come|Days open|Remark";

const CSV_HEADERS: &str = "bin name stock owed on_order min max demand_per_day demand_sd_per_day \
    days_of_cover served lead_time_days lifted overdue open_orders";

impl Shelf {
    /// A row for each bin, with its open orders in the last cell.
    pub fn to_csv(&self) -> Vec<u8> {
        let mut csv = Csv::new(false);
        CSV_HEADERS.split(' ').for_each(|header| csv.text(header));
        csv.end_row();
        for bin in &self.bins {
            csv.plain(Some(bin.bin));
            csv.text(&bin.name);
            for count in [bin.stock, bin.owed, bin.on_order, bin.min, bin.max] {
                csv.plain(Some(count));
            }
            csv.number(Some(bin.demand_per_day));
            csv.number(Some(bin.demand_sd_per_day));
            csv.number(bin.days_of_cover);
            csv.number(Some(bin.served));
            csv.number(Some(bin.lead_time_days));
            csv.plain(Some(bin.lifted));
            csv.plain(Some(is_overdue(bin)));
            let orders = bin.open_orders.iter().map(|o| format!("{} in no. {}", o.units, o.number));
            csv.text(&orders.collect::<Vec<_>>().join(", "));
            csv.end_row();
        }
        csv.into_bytes()
    }
}

impl ToJson for Shelf {
    fn to_json(&self) -> Value {
        serde_json::json!(self)
    }
}

impl fmt::Display for Shelf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.bins.is_empty() {
            return writeln!(f, "No bin is in use.");
        }
        table(f, BIN_HEADERS, self.bins.iter().map(bin_row))?;
        if self.bins.iter().all(|bin| bin.open_orders.is_empty()) {
            return writeln!(f, "\nNo order is open.");
        }
        writeln!(f, "\nOpen orders:")?;
        table(f, ORDER_HEADERS, self.bins.iter().flat_map(order_rows))
    }
}

fn is_overdue(bin: &ShelfBin) -> bool {
    bin.open_orders.iter().any(|order| order.overdue)
}

fn bin_row(bin: &ShelfBin) -> Vec<String> {
    let remarks = [
        (bin.lifted, "lifted"),
        (is_overdue(bin), "order overdue"),
        (bin.stock + bin.on_order < bin.min + bin.owed, "orders at its next event"),
    ];
    let remarks: Vec<_> = remarks.iter().filter(|remark| remark.0).map(|remark| remark.1).collect();
    let mut row = vec![bin.bin.to_string(), bin.name.clone()];
    row.extend(
        [bin.stock, bin.owed, bin.on_order, bin.min, bin.max].map(|units| units.to_string()),
    );
    row.push(short(bin.demand_per_day, 3));
    row.push(bin.days_of_cover.map(|days| format!("{days:.1}")).unwrap_or_default());
    row.extend([share(bin.served), remarks.join(", ")]);
    row
}

fn order_rows(bin: &ShelfBin) -> impl Iterator<Item = Vec<String>> {
    bin.open_orders.iter().map(|order| {
        vec![
            bin.bin.to_string(),
            bin.name.clone(),
            order.number.to_string(),
            order.units.to_string(),
            format!("{:.1}", order.days_open),
            if order.overdue { "overdue" } else { "" }.to_owned(),
        ]
    })
}

/// Names and remarks stand to the left of their columns, and numbers to the right.
fn table(
    f: &mut fmt::Formatter<'_>,
    headers: &str,
    rows: impl Iterator<Item = Vec<String>>,
) -> fmt::Result {
    let headers: Vec<String> = headers.split('|').map(str::to_owned).collect();
    let rows: Vec<_> = [headers.clone()].into_iter().chain(rows).collect();
    for row in &rows {
        let cells = row.iter().enumerate().map(|(column, cell)| {
            let width = rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
            match headers[column].as_str() {
                "Name" | "Remark" => format!("{cell:<width$}"),
                _ => format!("{cell:>width$}"),
            }
        });
        writeln!(f, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
    }
    Ok(())
}
