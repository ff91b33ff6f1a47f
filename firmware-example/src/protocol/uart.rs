//! Takes bytes from a UART, and marks those that a fault has put in doubt.

/// What a [`Receiver`] needs of the hardware.
pub trait Uart {
    /// The bytes that the UART holds by itself.
    const FIFO_LEN: u8;

    /// Whether a byte is waiting.
    fn has_byte(&mut self) -> bool;

    /// Takes the oldest byte that is waiting.
    fn take_byte(&mut self) -> u8;

    /// Whether there has been an overrun, a framing error or a break since the last call.
    fn take_fault(&mut self) -> bool;
}

/// Any byte, and whether it can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RawByte {
    /// What the UART gave.
    pub byte: u8,
    /// Whether it may be damaged, or may be next to some that were lost.
    pub is_suspect: bool,
}

impl From<RawByte> for Received {
    fn from(raw: RawByte) -> Self {
        if raw.is_suspect { Self::suspect(raw.byte) } else { Self::sound(raw.byte) }
    }
}

/// A byte of a line, and whether it can be trusted. The two fit in one, because lines are ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Received(u8);

const SUSPECT: u8 = 0x80;

impl Received {
    /// A byte that came with no fault near it.
    pub fn sound(byte: u8) -> Self {
        Self(if byte.is_ascii() { byte } else { 0 })
    }

    /// A byte that may be damaged, or may be next to some that were lost.
    pub fn suspect(byte: u8) -> Self {
        Self(Self::sound(byte).0 | SUSPECT)
    }

    pub(crate) fn byte(self) -> u8 {
        self.0 & !SUSPECT
    }

    pub(crate) fn is_suspect(self) -> bool {
        self.0 & SUSPECT != 0
    }
}

/// The part of a receive interrupt that needs no hardware.
#[derive(Clone, Copy, Debug, Default)]
pub struct Receiver {
    suspects_left: u8,
}

impl Receiver {
    /// A receiver that has seen no fault.
    pub const fn new() -> Self {
        Self { suspects_left: 0 }
    }

    /// Takes the next byte, if one is waiting.
    pub fn take<U: Uart>(&mut self, uart: &mut U) -> Option<Received> {
        self.take_raw(uart).map(Received::from)
    }

    /// The same for bytes that need not be ASCII.
    pub fn take_raw<U: Uart>(&mut self, uart: &mut U) -> Option<RawByte> {
        let byte = uart.has_byte().then(|| uart.take_byte())?;
        // The UART does not say where among its bytes a fault lies, so all of them are suspect.
        if uart.take_fault() {
            self.suspects_left = U::FIFO_LEN.saturating_add(1);
        }
        let Some(left) = self.suspects_left.checked_sub(1) else {
            return Some(RawByte { byte, is_suspect: false });
        };
        // The sender now waits for its reply, so what comes next is new.
        let is_over = matches!(byte, b'\r' | b'\n') && !uart.has_byte();
        self.suspects_left = if is_over { 0 } else { left };
        Some(RawByte { byte, is_suspect: true })
    }
}
