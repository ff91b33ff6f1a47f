use lotwise_firmware::{Button, Buttons, Debouncer, Uptime};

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
fn presses_that_overlap_within_a_quarter_second_are_one_of_both_buttons() {
    let presses = |a: std::ops::Range<u32>, b: std::ops::Range<u32>| {
        let mut buttons = Buttons::new();
        let samples = (0..300).map(|sample| [a.contains(&sample), b.contains(&sample)]);
        samples.filter_map(|down| buttons.sample(down)).collect::<Vec<_>>()
    };
    assert_eq!(presses(0..5, 0..0), [Button::Arrived]);
    assert_eq!(presses(0..0, 0..300), [Button::Finished]);
    assert_eq!(presses(0..50, 0..50), [Button::Delivered]);
    assert_eq!(presses(20..90, 0..40), [Button::Delivered]);
    assert_eq!(presses(0..8, 12..20), [Button::Arrived, Button::Finished]);
    assert_eq!(presses(0..200, 40..50), [Button::Arrived, Button::Finished]);
}

#[test]
fn uptime_loses_nothing_when_the_counter_wraps() {
    let mut uptime = Uptime::default();
    let months = 200 * 24 * 3600 * 1_000_000_u64;
    for microseconds in (0..months).step_by(1_234_567_891) {
        assert_eq!(u64::from(uptime.seconds(microseconds as u32)), microseconds / 1_000_000);
    }
}
