//! Property tests of the line reader and the parser.

use lotwise_board_tests::{MockFlash, Random, seeded};
use lotwise_core::controller::Event;
use lotwise_firmware::protocol::{Change, Command, LineReader, Report, parse};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::with_board;

const STARTS: &str = "arrived|finished|delivered|stock|queue|costs|guess|set memory|set threshold|\
    set max_order|set pack_size|set always_stocked|set deliveries|follow|clock|status|settings|\
    policy|plan|price|ordered|orders|lead_time|set shortage_cost|set min_order|set lead_memory|\
    follow rule|rows|acknowledge|set service_level|set bursts|shift";
const WORDS: &str = "0 1 2 7 24 25 300 4294967295 4294967296 -1 -0 0.3 0.999 1e-45 1e-38 1e-9 1e9 \
    3e38 1e39 nan inf none yes no instant reported table adaptive 0,4 0,24,1,9 0, , @0 @5000 \
    @4294967295 @ #1 #2 # units=0 units=3 units=4294967295 number=1 number=2 0:3:9 5:0:4294967295 0: \
    mon-fri 8-16 0:00-0:01 always";

#[test]
fn numbers_are_read_as_the_standard_library_reads_them() {
    let random = &mut seeded(4);
    let odd = [
        "+1", ".5", "5.", "1e+3", "1e", ".", "+", "1_0", "0x1", "infinity", "-inf", "nan", "1e999",
    ];
    let drawn = (0..20_000).map(|_| {
        let digits = 10_u64.pow(random.random_range(1..19));
        let (whole, part) = (random.random_range(0..digits), random.random_range(0..1000));
        let part = if part < 500 { String::new() } else { format!(".{part}") };
        format!("{whole}{part}e{}", random.random_range(-50..25))
    });
    for word in odd.map(str::to_owned).into_iter().chain(drawn) {
        let found = match parse(&format!("lead_time {word}")) {
            Ok(Command::Change(Change::LeadTime { mean, .. })) => Some(mean),
            _ => None,
        };
        assert_eq!(format!("{found:?}"), format!("{:?}", word.parse::<f32>().ok()), "{word}");
    }
}

/// A line that is often valid, with extreme numbers in it.
fn plausible_line(random: &mut Random) -> Vec<u8> {
    let (starts, words): (Vec<_>, Vec<_>) =
        (STARTS.split('|').collect(), WORDS.split(' ').collect());
    let mut line = vec![*starts.choose(random).unwrap()];
    line.extend((0..random.random_range(0..3)).map(|_| words.choose(random).unwrap()));
    line.join(" ").into_bytes()
}

/// Any bytes but a line's ending, or a plausible line with a few of them in it.
fn arbitrary_line(random: &mut Random) -> Vec<u8> {
    let (mut line, most) =
        if random.random() { (plausible_line(random), 3) } else { (vec![], 200) };
    for _ in 0..random.random_range(0..most) {
        line.insert(random.random_range(0..=line.len()), random.random());
    }
    line.retain(|byte| !b"\r\n".contains(byte));
    line
}

#[test]
fn the_reader_recovers_at_the_end_of_any_bytes() {
    let (mut random, mut reader) = (seeded(1), LineReader::default());
    for _ in 0..20_000 {
        for _ in 0..random.random_range(0..300) {
            if let Some(Ok(line)) = reader.push(random.random()) {
                assert!(line.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase()));
                parse(line).ok();
            }
        }
        reader.push(b'\r');
        assert!(b"Status".iter().all(|&byte| reader.push(byte).is_none()));
        assert_eq!(reader.push(b'\n'), Some(Ok("status")));
    }
}

#[test]
fn any_line_gets_one_reply_and_an_error_changes_nothing() {
    let (mut random, flash) = (seeded(2), MockFlash::blank(8));
    let mut accepted = 0;
    for _ in 0..300 {
        with_board(&flash, |board| {
            assert!(board.greeting.starts_with("ready"), "{}", board.greeting);
            for _ in 0..200 {
                let before = (board.describe(), flash.bytes());
                let line = arbitrary_line(&mut random);
                let reply = board.send(&[&line[..], b"\n"].concat());
                let context = format!("{}: {reply}", line.escape_ascii());
                let may_be_blank = line.iter().any(|byte| b"\x08\x7f".contains(byte))
                    || line.trim_ascii().is_empty();
                assert!(
                    reply.lines().count() == 1 || reply.is_empty() && may_be_blank,
                    "{context}"
                );
                assert!(!reply.contains("=NaN") && !reply.contains("=inf"), "{context}");
                if reply.starts_with("ok") {
                    accepted += 1;
                } else {
                    assert!(reply.is_empty() || reply.starts_with("error "), "{context}");
                    assert!(!reply.contains("flash"), "{context}");
                    assert!((board.describe(), flash.bytes()) == before, "{context}");
                }
            }
        });
    }
    assert!(accepted > 1000);
}

#[test]
fn extreme_settings_leave_a_board_that_plans_and_starts_again() {
    let (mut random, flash) = (seeded(3), MockFlash::blank(8));
    for _ in 0..1000 {
        with_board(&flash, |board| {
            assert!(board.greeting.starts_with("ready"), "{}", board.greeting);
            for _ in 0..100 {
                let reply = board.send(&[&plausible_line(&mut random)[..], b"\n"].concat());
                assert!(!reply.contains("=NaN") && !reply.contains("=inf"), "{reply}");
            }
            assert!(!board.tell(&["plan"]).contains("planning=yes"));
        });
    }
}

#[test]
fn an_event_reads_back_as_it_was_written() {
    let mut random = seeded(4);
    for _ in 0..10_000 {
        let count = random.random::<u32>() >> random.random_range(0..32);
        let events = [
            (Event::JobArrived, "arrived".to_owned()),
            (Event::JobFinished, "finished".to_owned()),
            (Event::Delivered(None), "delivered".to_owned()),
            (Event::Delivered(Some(count)), format!("delivered {count}")),
            (Event::JobArrivedFor(count), format!("arrived units={count}")),
            (Event::JobFinishedWith(count), format!("finished units={count}")),
            (Event::OrderDelivered { number: 7, units: None }, "delivered number=7".to_owned()),
            (Event::Ordered(count), format!("ordered {count}")),
            (Event::StockCounted(count), format!("stock\t{count}")),
            (Event::QueueCounted(count), format!("queue   {count}")),
        ];
        let (event, words) = events.choose(&mut random).unwrap().clone();
        let [time, id] = [(); 2].map(|()| random.random_bool(0.7).then(|| random.random::<u32>()));
        let mut marks = [("@", time), ("#", id)]
            .map(|(mark, value)| value.map(|value| format!(" {mark}{value}")).unwrap_or_default());
        marks.rotate_left(random.random_range(0..2));
        assert_eq!(
            parse(&(words + &marks.concat())),
            Ok(Command::Report(Report { event, time, id }))
        );
    }
}
