use std::cell::RefCell;
use std::rc::Rc;

use embedded_storage_async::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use rand::RngExt;

use crate::{Random, seeded};

const WORD: usize = 4;
const PAGE: usize = 1024;

/// A flash like the nRF51's, whose power can be cut. Clones are handles on the same chip.
#[derive(Clone)]
pub struct MockFlash(Rc<RefCell<Chip>>);

struct Chip {
    bytes: Vec<u8>,
    erases: Vec<u32>,
    power: Power,
    random: Random,
}

#[derive(Clone, Copy, PartialEq)]
enum Power {
    On,
    /// It fails during the next word or page after this many.
    Failing(usize),
    Off,
}

impl MockFlash {
    pub fn blank(pages: usize) -> Self {
        Self::holding(vec![0xff; pages * PAGE])
    }

    pub fn holding(bytes: Vec<u8>) -> Self {
        let erases = vec![0; bytes.len() / PAGE];
        Self(Rc::new(RefCell::new(Chip { bytes, erases, power: Power::On, random: seeded(0) })))
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.0.borrow().bytes.clone()
    }

    /// How often the most worn page has been erased.
    pub fn wear(&self) -> u32 {
        self.0.borrow().erases.iter().copied().max().unwrap()
    }

    /// Lets `operations` words be written or pages erased, and leaves the next one half done.
    pub fn cut_power_after(&self, operations: usize, seed: u64) {
        let chip = &mut *self.0.borrow_mut();
        (chip.power, chip.random) = (Power::Failing(operations), seeded(seed));
    }

    /// Returns whether the power had failed.
    pub fn restore_power(&self) -> bool {
        std::mem::replace(&mut self.0.borrow_mut().power, Power::On) == Power::Off
    }
}

impl Chip {
    /// Takes the bytes from `start` on to `targets`, or only some of their bits if power fails.
    fn operate(&mut self, start: usize, targets: &[u8]) -> Result<(), NorFlashErrorKind> {
        let bytes = &mut self.bytes[start..start + targets.len()];
        match self.power {
            Power::On => {}
            Power::Failing(0) => {
                let progress = self.random.random_range(-0.1..1.1_f64).clamp(0.0, 1.0);
                for (byte, target) in bytes.iter_mut().zip(targets) {
                    let bits = (0..8).map(|bit| u8::from(self.random.random_bool(progress)) << bit);
                    *byte ^= (*byte ^ target) & bits.sum::<u8>();
                }
                self.power = Power::Off;
                return Err(NorFlashErrorKind::Other);
            }
            Power::Failing(left) => self.power = Power::Failing(left - 1),
            Power::Off => return Err(NorFlashErrorKind::Other),
        }
        bytes.copy_from_slice(targets);
        Ok(())
    }
}

impl ErrorType for MockFlash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for MockFlash {
    const READ_SIZE: usize = 1;

    async fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        let chip = self.0.borrow();
        bytes.copy_from_slice(&chip.bytes[offset as usize..][..bytes.len()]);
        if chip.power == Power::Off { Err(NorFlashErrorKind::Other) } else { Ok(()) }
    }

    fn capacity(&self) -> usize {
        self.0.borrow().bytes.len()
    }
}

impl NorFlash for MockFlash {
    const WRITE_SIZE: usize = WORD;
    const ERASE_SIZE: usize = PAGE;

    async fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        assert!((from as usize).is_multiple_of(PAGE) && (to as usize).is_multiple_of(PAGE));
        let mut chip = self.0.borrow_mut();
        for start in (from as usize..to as usize).step_by(PAGE) {
            chip.operate(start, &[0xff; PAGE])?;
            chip.erases[start / PAGE] += 1;
        }
        Ok(())
    }

    async fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        assert!((offset as usize).is_multiple_of(WORD) && bytes.len().is_multiple_of(WORD));
        let mut chip = self.0.borrow_mut();
        for (start, word) in (offset as usize..).step_by(WORD).zip(bytes.chunks(WORD)) {
            // Writing can only clear bits.
            let targets: [u8; WORD] = std::array::from_fn(|at| chip.bytes[start + at] & word[at]);
            chip.operate(start, &targets)?;
        }
        Ok(())
    }
}
