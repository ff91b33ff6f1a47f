/// One of the board's two buttons, or both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Button {
    /// Button A: a job arrived.
    Arrived,
    /// Button B: a job finished.
    Finished,
    /// Both together: the oldest order came.
    Delivered,
}

/// A contact has settled once this many samples in a row agree.
const SETTLED: u8 = 3;

/// Two presses that are at most this many samples apart are one press of both buttons.
const TOGETHER: u8 = 25;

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

/// Turns samples of both contacts into presses of one button or of both.
#[derive(Clone, Copy, Debug, Default)]
pub struct Buttons {
    contacts: [Debouncer; 2],
    /// A press that the other button may still join, and the samples since.
    pending: Option<(Button, u8)>,
}

impl Buttons {
    /// Two buttons that are up.
    pub const fn new() -> Self {
        Self { contacts: [Debouncer::new(); 2], pending: None }
    }

    /// Takes a sample of A and B. A single press comes at its release, or after a quarter second.
    pub fn sample(&mut self, down: [bool; 2]) -> Option<Button> {
        let [a, b] = &mut self.contacts;
        let pressed = match (a.sample(down[0]), b.sample(down[1])) {
            (true, true) => return Some(Button::Delivered),
            (true, false) => Some(Button::Arrived),
            (false, true) => Some(Button::Finished),
            (false, false) => None,
        };
        let Some((first, waited)) = self.pending.take() else {
            self.pending = pressed.map(|button| (button, 0));
            return None;
        };
        let is_held = if first == Button::Arrived { a.down } else { b.down };
        match pressed {
            Some(_) => Some(Button::Delivered),
            None if !is_held || waited == TOGETHER => Some(first),
            None => {
                self.pending = Some((first, waited + 1));
                None
            }
        }
    }
}
