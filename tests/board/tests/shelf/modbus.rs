use lotwise_board_tests::{
    HostedShelf, MockFlash, field, frame, read_frame, seeded, with_shelf, write_frame,
};
use rand::RngExt;

use crate::with_bin_3;

const ADDRESS: u8 = 17;

/// Silences in microseconds: the least between frames, and a long one.
const GAP: u32 = 2000;
const PAUSE: u32 = 200_000;

fn with_server(work: impl FnOnce(&mut HostedShelf<'_>, &MockFlash)) {
    with_bin_3(|shelf, flash| {
        shelf.tell(&["bin 3 name Bolts", "bin 4 unit_weight 2.5", "modbus 17"]);
        work(shelf, flash);
    });
}

#[track_caller]
fn read(shelf: &mut HostedShelf<'_>, first: u16, values: u16) -> Vec<u32> {
    let reply = shelf.send(&read_frame(ADDRESS, first, 2 * values), GAP);
    let body = &reply[..reply.len() - 2];
    assert_eq!((&reply, &reply[..3]), (&frame(body), &[ADDRESS, 3, 4 * values as u8][..]));
    body[3..].as_chunks().0.iter().map(|&bytes| u32::from_be_bytes(bytes)).collect()
}

#[track_caller]
fn write(shelf: &mut HostedShelf<'_>, values: &[u32]) {
    let request = write_frame(ADDRESS, values);
    assert_eq!(shelf.send(&request, GAP), frame(&request[..6]), "{values:?}");
}

#[test]
fn every_event_does_what_its_line_does() {
    let events: [(&[u32], &str); 9] = [
        (&[0, 0, 8, 349_000], "clock 349000"),
        (&[1, 3, 1, 30, 349_200], "bin 3 wanted 30 @349200 #1"),
        (&[2, 3, 4, 6], "bin 3 ordered 6 #2"),
        (&[3, 3, 2, 2, 400_000, 2], "bin 3 delivered 2 number=2 @400000 #3"),
        (&[4, 3, 3, 0, 421_200], "bin 3 delivered @421200 #4"),
        (&[5, 4, 6, 100], "bin 4 weighs 100 #5"),
        (&[6, 4, 7, 92.5_f32.to_bits()], "bin 4 weighs 92.5 #6"),
        (&[7, 3, 5, 11], "bin 3 stock 11 #7"),
        (&[0, 0, 9, 0], "acknowledge"),
    ];
    let by_lines = with_bin_3(|shelf, _| {
        shelf.tell(&["bin 3 name Bolts", "bin 4 unit_weight 2.5"]);
        shelf.tell(&events.map(|(_, line)| line));
        shelf.describe()
    });
    with_server(|shelf, _| {
        events.iter().for_each(|(values, _)| write(shelf, values));
        let (own, bin) = (read(shelf, 20, 10), read(shelf, 300, 30));
        assert_eq!(shelf.ask("MODBUS OFF"), "ok");
        assert_eq!(shelf.describe(), by_lines);

        let status = shelf.ask("bin 3");
        let counts = ["stock", "owed", "on_order", "min", "max"];
        assert_eq!(bin[1..6], counts.map(|name| field(&status, name).parse::<u32>().unwrap()));
        let reals = ["demand", "demand_sd", "days_of_cover", "served", "lead_time", "lead_time_sd"];
        assert_eq!(
            bin[6..12],
            reals.map(|name| field(&status, name).parse::<f32>().unwrap().to_bits())
        );
        assert_eq!((bin[0], &bin[12..15]), (1, &[2, 4, 349_200][..]));
        assert_eq!(bin[24..26], [*b"Bolt", *b"s\0\0\0"].map(u32::from_be_bytes));
        assert_eq!(own, [7, 3, 0, 0, 0, 421_200, 0, 0b1100, 0b100, 0]);
    });
}

#[test]
fn a_frame_that_is_sent_again_counts_once_even_after_a_reset() {
    with_server(|shelf, flash| {
        write(shelf, &[1, 3, 1, 30]);
        write(shelf, &[1, 3, 1, 30]);
        let order = read(shelf, 24, 1);
        with_shelf(flash, |shelf| {
            assert_eq!(shelf.greeting, "");
            write(shelf, &[1, 3, 1, 30]);
            assert_eq!(read(shelf, 302, 3), [10, 0, order[0]]);
            assert_eq!(read(shelf, 24, 1), order);
        });
    });
}

#[test]
fn a_bad_request_gets_its_exception_and_changes_nothing() {
    let event = |values: &[u32]| write_frame(ADDRESS, values);
    let cases = [
        (frame(&[ADDRESS, 1, 0, 0, 0, 1]), 1, 0),
        (frame(&[ADDRESS, 5, 0, 0, 0xff, 0]), 1, 0),
        (frame(&[ADDRESS, 17]), 1, 0),
        (frame(&[ADDRESS, 6, 0, 0, 0, 1]), 2, 0),
        (read_frame(ADDRESS, 3300, 2), 2, 0),
        (read_frame(ADDRESS, 398, 4), 2, 0),
        (read_frame(ADDRESS, 300, 0), 3, 0),
        (read_frame(ADDRESS, 300, 126), 3, 0),
        (event(&[6, 3, 1]), 2, 0),
        (event(&[6, 3, 99, 1]), 3, 1),
        (event(&[6, 4, 6, -5_i32 as u32]), 3, 2),
        (event(&[6, 4, 6, 2_000_000_000]), 3, 2),
        (event(&[6, 33, 1, 1]), 3, 3),
        (event(&[6, 9, 1, 1]), 3, 3),
        (event(&[6, 3, 6, 100]), 3, 4),
        (event(&[6, 3, 3, 0]), 3, 5),
        (event(&[6, 3, 1, 1, 345_599]), 3, 6),
        (event(&[6, 3, 1, 1, 99_999_999]), 3, 7),
        (event(&[5, 3, 1, 2]), 3, 8),
    ];
    with_server(|shelf, flash| {
        write(shelf, &[5, 3, 1, 1]);
        let before = (read(shelf, 300, 30), flash.bytes());
        for (request, exception, refusal) in cases {
            let expected = frame(&[ADDRESS, request[1] | 0x80, exception]);
            assert_eq!(shelf.send(&request, GAP), expected, "{request:?}");
            assert_eq!(read(shelf, 28, 1), [refusal], "{request:?}");
            assert!((read(shelf, 300, 30), flash.bytes()) == before);
        }
    });
}

#[test]
fn broken_and_foreign_frames_get_silence() {
    let request = write_frame(ADDRESS, &[1, 3, 1, 5]);
    let flipped = (0..8 * request.len()).map(|bit| {
        let mut broken = request.clone();
        broken[bit / 8] ^= 1 << (bit % 8);
        broken
    });
    let others = [
        write_frame(ADDRESS + 1, &[1, 3, 1, 5]),
        frame(&request[..6]),
        frame(&[ADDRESS, 0x83, 2]),
        frame(&[ADDRESS, 3, 2, 0, 7]),
        read_frame(0, 300, 2),
        b"status\r\n".to_vec(),
        vec![ADDRESS; 300],
    ];
    let cut = (1..request.len()).map(|len| request[..len].to_vec());
    with_server(|shelf, flash| {
        let bytes = flash.bytes();
        for bad in flipped.chain(cut).chain(others) {
            assert_eq!(shelf.send(&bad, GAP), [], "{bad:?}");
            assert_eq!(read(shelf, 302, 1), [40], "after {bad:?}");
        }
        assert_eq!([shelf.send(&request[..9], PAUSE), shelf.send(&request[9..], PAUSE)], [[]; 2]);
        assert!(flash.bytes() == bytes);
    });
}

#[test]
fn a_frame_in_pieces_and_a_broadcast_are_taken() {
    with_server(|shelf, _| {
        let request = write_frame(ADDRESS, &[1, 3, 1, 5]);
        let replies: Vec<_> =
            request.chunks(2).flat_map(|piece| shelf.send(piece, 16_000)).collect();
        assert_eq!(replies, frame(&request[..6]));
        assert_eq!(shelf.send(&write_frame(0, &[0, 0, 8, 400_000]), GAP), []);
        assert_eq!((read(shelf, 302, 1), read(shelf, 30, 1)), (vec![35], vec![400_000]));
    });
}

#[test]
fn any_frame_gets_a_sound_reply_or_none() {
    let mut random = seeded(1);
    with_server(|shelf, _| {
        for _ in 0..30_000 {
            let len = [2, 6, 6, 23, random.random_range(2..=254)][random.random_range(0..5)];
            let mut bytes: Vec<u8> =
                (0..len).map(|_| random.random::<u8>() >> random.random_range(0..8)).collect();
            (bytes[0], bytes[1]) = (ADDRESS, [3, 4, 15, 16, bytes[1]][random.random_range(0..5)]);
            if let Some(count) = bytes.get_mut(6) {
                *count = len as u8 - 7;
            }
            let reply = shelf.send(&frame(&bytes), PAUSE);
            assert!(reply.is_empty() || reply == frame(&reply[..reply.len() - 2]));
        }
    });
}
