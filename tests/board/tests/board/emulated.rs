//! The firmware that a real board gets, on QEMU's micro:bit.

use std::process::Command;
use std::time::Duration;

use lotwise_board_tests::{Emulated, MockFlash, Workday, field, seeded};
use rand::RngExt;

use crate::{BOARD_PAGES, with_board, with_new_board};

const BUTTON_A: u32 = 17;
const BUTTON_B: u32 = 26;
const GPIO_OUT: u32 = 0x5000_0504;
const LED_ROW: u32 = 1 << 14;
const RX_PIN_CONFIG: u32 = 0x5000_0700 + 4 * 25;
const PULL_UP: u32 = 0b11 << 2;

const QUERIES: [&str; 6] = ["status", "orders", "policy", "settings", "price", "price 0,4,9,24"];

/// Sends so many events to both boards, with resets in between. Returns the replies, which agree.
fn compare(mut workday: Workday, first_lines: &[&str], events: u32) -> Vec<String> {
    let (mut board, flash) = (Emulated::start(), MockFlash::holding(vec![0; BOARD_PAGES * 1024]));
    let (mut random, mut first_lines) = (seeded(2), first_lines.iter());
    let (mut greeting, mut replies) = (board.greeting.clone(), Vec::new());
    // After a reset, the last line is sent again as if its reply had been lost.
    let mut last_line = "set steps 8".to_owned();
    while workday.id < events {
        with_board(&flash, |host| {
            assert_eq!(greeting, host.greeting);
            let mut ask = |line: &str| {
                let reply = board.ask(line);
                assert_eq!(reply, host.ask(line), "{line}");
                replies.push(reply.clone());
                reply
            };
            assert!(!ask(&last_line).contains("repeat=no"));
            first_lines.by_ref().for_each(|line| assert_eq!(ask(line), "ok"));
            for _ in 0..random.random_range(1..400) {
                let query = QUERIES.get(random.random_range(0..100)).copied();
                for line in workday.change().into_iter().chain(query) {
                    ask(line);
                }
                last_line = workday.event().1;
                workday.hear(&ask(&last_line));
            }
        });
        greeting = board.reset();
    }
    replies
}

#[test]
fn ten_thousand_events_get_the_host_s_answers() {
    let replies = compare(Workday::new(1), &[], 10_000);
    let count = |part: &str| replies.iter().filter(|reply| reply.contains(part)).count();
    for part in ["repeat=yes", "overloaded=yes", "planning=yes", "planning=no", "cost_per_product"]
    {
        assert!(count(part) > 20, "the run had little of {part}");
    }
    assert!(count("ok order=") - count("ok order=none") > 300);
}

#[test]
fn so_do_those_of_a_shop_with_a_supplier() {
    let replies = compare(Workday::with_supplier(1), &["set shortage_cost 5", "lead_time 3"], 5000);
    let count = |part: &str| replies.iter().filter(|reply| reply.contains(part)).count();
    for part in ["repeat=yes", "follow=adaptive rule=", "follow=rule", "open_orders=4", "overdue=1"]
    {
        assert!(count(part) > 3, "the run had little of {part}");
    }
    assert!(count(" number=") - count(" number=none") > 200);
}

#[test]
fn the_receive_pin_is_pulled_up() {
    assert_eq!(Emulated::start().read_word(RX_PIN_CONFIG) & PULL_UP, PULL_UP);
}

#[test]
fn lines_sent_without_a_pause_are_answered_while_the_board_plans() {
    let mut lines = String::from("costs 280 1\rfollow adaptive\n");
    lines.extend((0..200).map(|step| format!("STOCK {} @{step} #{step}\r\n", step + 1)));
    lines += "bad\n\x01\nplan\n";
    let mut board = Emulated::start();
    board.send(lines.as_bytes());
    let expected = with_new_board(|host| host.send(lines.as_bytes()));
    assert_eq!(board.read_until(&["ok follow="]), expected.trim_end());
}

#[test]
fn the_board_plans_and_keeps_time_by_itself() {
    let mut board = Emulated::start();
    board.ask("clock 1000");
    let done = (0..600).any(|_| {
        std::thread::sleep(Duration::from_millis(100));
        board.ask("stock 1");
        let status = board.ask("status");
        field(&status, "planning") == "no" && field(&status, "time") != "1000"
    });
    assert!(done);
    assert_eq!(board.ask("policy"), with_new_board(|host| host.ask("plan")));
}

#[test]
fn the_buttons_report_jobs_and_deliveries_and_the_led_shows_an_order() {
    let mut board = Emulated::start();
    let press = |board: &mut Emulated, pins| {
        board.set_pins(pins, false);
        let line = board.read_until(&["button"]);
        board.set_pins(pins, true);
        // A contact takes three samples to settle.
        std::thread::sleep(Duration::from_millis(500));
        // Once this is answered, the LED has been brought up to date.
        board.ask("status");
        (line, board.read_word(GPIO_OUT) & LED_ROW != 0)
    };
    let (line, lit) = press(&mut board, &[BUTTON_A]);
    assert!(line.starts_with("button arrived ok order=4 queue=1 ") && lit, "{line}");
    let (line, lit) = press(&mut board, &[BUTTON_A, BUTTON_B]);
    assert!(line.starts_with("button delivered ok order=none queue=1 stock=4 ") && !lit, "{line}");
    let (line, lit) = press(&mut board, &[BUTTON_B]);
    assert!(line.starts_with("button finished ok order=none queue=0 stock=3 ") && !lit, "{line}");
    assert_eq!(field(&board.reset(), "stock"), "3");
}

#[test]
fn corrupt_flash_is_reported_before_a_fresh_start() {
    let mut board = Emulated::start();
    board.ask("stock 9");
    board.write_saved_state(12, &[0; 4]);
    let greeting = board.reset();
    assert!(greeting.starts_with("error corrupt_flash: "), "{greeting}");
    assert_eq!((field(&greeting, "restored"), field(&greeting, "stock")), ("no", "0"));
    assert!(board.reset().starts_with("ready"));
    assert_eq!(field(&board.ask("status"), "state_lost"), "yes");
}

fn run_example(command: &str) -> String {
    let mut shell = Command::new("sh");
    shell.args(["-c", command]).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."));
    let output = shell.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn one_command_runs_each_example() {
    let prices = run_example("firmware-example/run price");
    assert_eq!(prices.lines().next().unwrap().matches(" 13.4226").count(), 2, "{prices}");

    let typed = r"printf 'stock 5\n\nReboot\r\nerase all' | firmware-example/run controller";
    let replies = run_example(typed);
    let starts: Vec<_> = replies.lines().filter(|line| line.starts_with("ready")).collect();
    assert_eq!(starts.iter().map(|line| field(line, "stock")).collect::<Vec<_>>(), ["0", "5", "0"]);
}
