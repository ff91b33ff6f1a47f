//! A rule from `advise`, sent to the firmware's session.

use lotwise::advise::{AdviceOptions, advise};
use lotwise::exact::policy::{MinMax, RuleKind};
use lotwise::read::Shop;
use lotwise_core::min_max::{Packing, Row, Rule};
use lotwise_tests::reference;

use crate::MockFlash;
use crate::hosted::{Hosted, field, workspace};

/// Sends the rule's lines, and returns the rows that the board then follows.
fn send(rule: &MinMax, board: &mut Hosted<'_>) -> Vec<Row> {
    board.tell(&rule.to_protocol().lines().collect::<Vec<_>>());
    let row = |text: &str| {
        let numbers: Vec<u32> = text.split(':').map(|digits| digits.parse().unwrap()).collect();
        numbers.try_into().unwrap()
    };
    field(&board.ask("policy"), "rule").split(',').map(row).collect()
}

#[test]
fn the_board_orders_as_the_advice_for_a_service_level_does() {
    let cases = reference("min_max");
    let mut inputs = cases.iter().find(|case| case.name == "service").unwrap().shop_inputs();
    (inputs.min_order, inputs.pack_size) = (Some(7), Some(3));
    let mut options = AdviceOptions::default();
    options.accuracy = 0.02;
    let advice = advise(&Shop::new(&inputs).unwrap(), &options).unwrap();
    assert_eq!(advice.rules.len(), 3);
    let (flash, mut cells) = (MockFlash::blank(8), workspace());
    let mut board = Hosted::start(&flash, &mut cells);
    for rule in advice.rules.iter().map(|priced| &priced.rule) {
        assert_eq!(send(rule, &mut board), rule.as_rule().rows());
        assert_eq!(rule.protocol_note(), None);
        for (queue, stock) in (0..40).flat_map(|queue| [0, 9, 18, 27].map(|stock| (queue, stock))) {
            let lines =
                ["stock 1000".to_owned(), format!("queue {queue}"), format!("stock {stock}")];
            let order = field(&board.tell(&lines.each_ref().map(String::as_str)), "order").parse();
            assert_eq!(
                order.clone().unwrap_or(0),
                rule.as_rule().order_size(stock, queue, queue.min(1))
            );
            if order.is_ok() {
                board.tell(&["delivered"]);
            }
        }
    }
}

#[test]
fn a_rule_with_many_rows_or_long_numbers_fits_the_board() {
    let cases = reference("min_max");
    let heavy = cases.iter().find(|case| case.name == "heavy").unwrap();
    let rows: Vec<Row> =
        serde_json::from_value(heavy.expect["planner"]["min_max"].clone()).unwrap();
    assert!(rows.len() > 60);
    for scale in [1, 10_000_000] {
        let rows: Vec<Row> = rows.iter().map(|row| row.map(|units| units * scale)).collect();
        let rule = MinMax::new(RuleKind::ByQueue, &rows, Packing::ANY).unwrap();
        let kept = send(&rule, &mut Hosted::start(&MockFlash::blank(8), &mut workspace()));
        assert_eq!(kept.len(), 26);
        for [need, min, max] in rows {
            let [own_min, own_max] = Rule::new(&kept).unwrap().levels(need);
            assert!(own_min.abs_diff(min).max(own_max.abs_diff(max)) <= scale, "at {need}");
        }
        assert!(scale == 1 || rule.protocol_note().unwrap().contains("holds 26 of"));
    }
}
