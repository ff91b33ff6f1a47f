const MICROS_PER_SECOND: u32 = 1_000_000;

/// Counts seconds from a 32-bit microsecond counter, which wraps around every 71 minutes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Uptime {
    seconds: u32,
    /// What the counter read when the current second began.
    second_began: u32,
}

impl Uptime {
    /// Takes a reading, within an hour of the last, and returns the seconds since the counter was 0.
    pub fn seconds(&mut self, counter: u32) -> u32 {
        let passed = counter.wrapping_sub(self.second_began) / MICROS_PER_SECOND;
        self.second_began = self.second_began.wrapping_add(passed * MICROS_PER_SECOND);
        self.seconds = self.seconds.wrapping_add(passed);
        self.seconds
    }
}
