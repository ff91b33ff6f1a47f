//! The receive interrupt's logic, on a UART that has faults.

use std::collections::VecDeque;

use lotwise_board_tests::{Hosted, field, seeded};
use lotwise_firmware::protocol::{Receiver, Uart};
use rand::RngExt;

use crate::with_new_board;

#[derive(Default)]
struct MockUart {
    fifo: VecDeque<u8>,
    has_fault: bool,
}

impl Uart for MockUart {
    const FIFO_LEN: u8 = 6;

    fn has_byte(&mut self) -> bool {
        !self.fifo.is_empty()
    }

    fn take_byte(&mut self) -> u8 {
        self.fifo.pop_front().unwrap()
    }

    fn take_fault(&mut self) -> bool {
        std::mem::take(&mut self.has_fault)
    }
}

#[derive(Clone, Copy, Debug)]
enum Fault {
    /// The byte at this place comes as another.
    Framing(usize, u8),
    /// The CPU is halted for so many bytes from this place on, and the UART drops what does not fit.
    Overrun(usize, usize),
}

/// Sends `line`, and returns the replies that come within three seconds.
fn send(
    board: &mut Hosted<'_>,
    receiver: &mut Receiver,
    line: &str,
    fault: Option<Fault>,
) -> String {
    let (mut uart, mut replies) = (MockUart::default(), String::new());
    for (place, mut byte) in line.bytes().enumerate() {
        if let Some(Fault::Framing(at, other)) = fault
            && at == place
        {
            (byte, uart.has_fault) = (other, true);
        }
        if uart.fifo.len() < MockUart::FIFO_LEN.into() {
            uart.fifo.push_back(byte);
        } else {
            uart.has_fault = true;
        }
        let is_halted =
            matches!(fault, Some(Fault::Overrun(at, len)) if (at..at + len).contains(&place));
        if !is_halted || place + 1 == line.len() {
            while let Some(received) = receiver.take(&mut uart) {
                replies += &board.take(received);
            }
        }
    }
    replies + &board.wait(3)
}

#[test]
fn a_fault_anywhere_in_a_line_gets_one_error_and_changes_nothing() {
    for ending in ["\n", "\r", "\r\n"] {
        let (line, text) = (format!("stock 12345 #1{ending}"), "stock 12345 #1".len());
        let framing =
            (0..=text).flat_map(|at| [b'7', 0, 0xf0].map(|other| Fault::Framing(at, other)));
        let overruns = (0..text - 5).flat_map(|at| (6..12).map(move |len| Fault::Overrun(at, len)));
        for fault in framing.chain(overruns) {
            with_new_board(|board| {
                let receiver = &mut Receiver::new();
                let replies = send(board, receiver, &line, Some(fault));
                assert!(replies.starts_with("error noise: "), "{line:?}, {fault:?}: {replies}");
                assert_eq!(replies.lines().count(), 1, "{line:?}, {fault:?}: {replies}");
                assert_eq!(field(&board.ask("status"), "stock"), "0");
            });
        }
    }
}

/// A sender that repeats a line until it is taken, with an id so that it counts once.
#[test]
fn on_a_bad_line_every_job_is_counted_once() {
    let (mut random, mut receiver, mut refusals) = (seeded(1), Receiver::new(), 0);
    with_new_board(|board| {
        for id in 1..=500 {
            let line = format!("arrived #{id}\r\n");
            loop {
                let at = random.random_range(0..line.len());
                let faults =
                    [Fault::Framing(at, random.random_range(b' '..=0xff)), Fault::Overrun(at, 8)];
                let fault = faults.get(random.random_range(0..5)).copied();
                let replies = send(board, &mut receiver, &line, fault);
                assert_eq!(replies.lines().count(), 1, "{line:?}, {fault:?}: {replies}");
                if replies.starts_with("ok") {
                    assert_eq!(field(&replies, "queue"), id.to_string());
                    break;
                }
                refusals += 1;
            }
        }
    });
    assert!(refusals > 100);
}

#[test]
fn someone_who_types_slowly_is_not_cut_off() {
    with_new_board(|board| {
        assert_eq!(board.send(b"stock ") + &board.wait(60), "");
        assert_eq!(field(&board.ask("3"), "stock"), "3");
    });
}
