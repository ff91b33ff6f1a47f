//! The upper half of the nRF51's flash. The chip's HAL has no driver for it.
#![expect(unsafe_code)]

use embedded_storage_async::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use nrf_pac::NVMC;
use nrf_pac::nvmc::vals::Wen;

/// Moving either of these loses every board's saved state. memory.x keeps the program below them.
const START: usize = 0x2_0000;
const LEN: usize = 0x2_0000;

const WORD: usize = 4;
const PAGE: usize = 1024;

pub struct Flash;

/// The address of each `unit` in the `len` bytes from `offset` on.
fn addresses(
    offset: u32,
    len: usize,
    unit: usize,
) -> Result<impl Iterator<Item = usize>, NorFlashErrorKind> {
    let offset = offset as usize;
    if len > LEN || offset > LEN - len {
        return Err(NorFlashErrorKind::OutOfBounds);
    }
    if !offset.is_multiple_of(unit) || !len.is_multiple_of(unit) {
        return Err(NorFlashErrorKind::NotAligned);
    }
    Ok((START + offset..START + offset + len).step_by(unit))
}

/// Does one write or erase. Interrupts are served between these, which empties the UART.
fn operate(mode: Wen, operation: impl FnOnce()) {
    NVMC.config().write(|config| config.set_wen(mode));
    operation();
    while !NVMC.ready().read().ready() {}
    NVMC.config().write(|config| config.set_wen(Wen::Ren));
}

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = 1;

    async fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        for (address, byte) in addresses(offset, bytes.len(), 1)?.zip(bytes) {
            // SAFETY: the address is in flash, outside the program and any Rust object.
            *byte = unsafe { (address as *const u8).read_volatile() };
        }
        Ok(())
    }

    fn capacity(&self) -> usize {
        LEN
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = WORD;
    const ERASE_SIZE: usize = PAGE;

    async fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        for page in addresses(from, to.wrapping_sub(from) as usize, PAGE)? {
            operate(Wen::Een, || NVMC.erasepage().write_value(page as u32));
        }
        Ok(())
    }

    async fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        for (address, &word) in addresses(offset, bytes.len(), WORD)?.zip(bytes.as_chunks().0) {
            // SAFETY: as for reading, and the address is aligned.
            operate(Wen::Wen, || unsafe {
                (address as *mut u32).write_volatile(u32::from_le_bytes(word));
            });
        }
        Ok(())
    }
}
