//! The firmware that a real board gets, on QEMU's micro:bit.

use std::process::Command;

use lotwise_board_tests::{Emulated, MockFlash, ShelfDay, Terminal, field, seeded, with_shelf};
use rand::RngExt;

use crate::{BOARD_PAGES, FIRST_LINES};

#[test]
fn a_busy_shelf_gets_the_host_s_answers() {
    let (mut board, flash) =
        (Emulated::start_shelf(), MockFlash::holding(vec![0; BOARD_PAGES * 1024]));
    let (mut day, mut random, mut orders) = (ShelfDay::new(8, 1), seeded(2), 0);
    let (mut greeting, mut first_lines) = (board.greeting.clone(), day.first_lines());
    for _ in 0..6 {
        with_shelf(&flash, |host| {
            assert_eq!(greeting, host.greeting);
            let mut ask = |line: &str| {
                let reply = board.ask(line);
                assert_eq!(reply, host.ask(line), "{line}");
                reply
            };
            first_lines.iter().for_each(|line| day.hear(&ask(line)));
            for _ in 0..random.random_range(100..250) {
                // After a reset, the last line is sent again as if its reply had been lost.
                first_lines = vec![day.line()];
                let reply = ask(&first_lines[0]);
                day.hear(&reply);
                if reply.starts_with("ok order=") {
                    orders += u32::from(field(&reply, "order") != "none");
                    ask(&format!("bin {} status", field(&reply, "bin")));
                }
            }
        });
        greeting = board.reset();
    }
    assert!(orders > 50, "only {orders} orders");
}

#[test]
fn mbpoll_reads_a_bin_and_sends_an_event() {
    let (mut board, mut terminal) = (Emulated::start_shelf(), Terminal::open());
    board.tell(&FIRST_LINES);
    board.tell(&["modbus 17"]);
    let mut mbpoll = |board: &mut Emulated, flags: &str, values: &str| {
        let mut command = Command::new("mbpoll");
        command.args("-m rtu -b 19200 -P none -0 -1 -B".split(' ')).args(flags.split(' '));
        command.arg(&terminal.path).args(values.split_whitespace());
        let output = terminal.run(&mut command, board, Emulated::send);
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        let read =
            text.lines().filter_map(|line| line.strip_prefix('[')?.split_whitespace().nth(1));
        if output.status.success() { Ok(read.collect::<Vec<_>>().join(" ")) } else { Err(text) }
    };
    let (write, wanted) = ("-a 17 -o 10 -t 4:int -r 0", "1 3 1 30 349200");
    mbpoll(&mut board, write, wanted).unwrap();
    board.press_reset();
    // A frame that comes while the board starts is lost, and a client sends it again.
    (0..20).find_map(|_| mbpoll(&mut board, "-a 17 -o 0.5 -t 4:int -r 0", wanted).ok()).unwrap();

    let counts = mbpoll(&mut board, "-a 17 -o 10 -t 3:int -r 302 -c 5", "").unwrap();
    let demand = mbpoll(&mut board, "-a 17 -o 10 -t 4:float -r 312", "").unwrap();
    assert!(mbpoll(&mut board, write, "2 33 1 1").unwrap_err().contains("Illegal data value"));
    assert!(mbpoll(&mut board, "-a 18 -o 0.3 -r 302", "").unwrap_err().contains("timed out"));

    let status = board.tell(&["modbus off", "bin 3"]);
    let fields = ["stock", "owed", "on_order", "min", "max"].map(|name| field(&status, name));
    assert_eq!((counts, fields[0], demand.as_str()), (fields.join(" "), "10", "0.6"));
}
