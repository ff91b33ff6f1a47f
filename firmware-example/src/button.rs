/// One of the board's two buttons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Button {
    /// Button A: a job arrived.
    Arrived,
    /// Button B: a job finished.
    Finished,
}

/// A contact has settled once this many samples in a row agree.
const SETTLED: u8 = 3;

/// Turns samples of a bouncing contact, taken every 10 ms or so, into presses.
#[derive(Clone, Copy, Debug, Default)]
pub struct Debouncer {
    down: bool,
    contrary_samples: u8,
}

impl Debouncer {
    /// A button that is up.
    pub const fn new() -> Self {
        Self { down: false, contrary_samples: 0 }
    }

    /// Takes a sample, and returns whether it completes a press.
    pub fn sample(&mut self, down: bool) -> bool {
        self.contrary_samples = if down == self.down { 0 } else { self.contrary_samples + 1 };
        let flipped = self.contrary_samples == SETTLED;
        if flipped {
            *self = Self { down, contrary_samples: 0 };
        }
        flipped && down
    }
}
