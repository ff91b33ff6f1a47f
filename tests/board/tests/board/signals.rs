use lotwise_firmware::{Debouncer, Uptime};

#[test]
fn a_bouncing_contact_gives_one_press() {
    let presses = |samples: &str| {
        let mut debouncer = Debouncer::new();
        samples.chars().filter(|&sample| debouncer.sample(sample == '#')).count()
    };
    assert_eq!(presses("..#.##.#..."), 0);
    assert_eq!(presses(".#.#.#######..####.#.#...."), 1);
    assert_eq!(presses(&"#".repeat(1000)), 1);
    assert_eq!(presses("###...###"), 2);
}

#[test]
fn uptime_loses_nothing_when_the_counter_wraps() {
    let mut uptime = Uptime::default();
    let months = 200 * 24 * 3600 * 1_000_000_u64;
    for microseconds in (0..months).step_by(1_234_567_891) {
        assert_eq!(u64::from(uptime.seconds(microseconds as u32)), microseconds / 1_000_000);
    }
}
