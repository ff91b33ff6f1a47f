//! A bin as bytes: little-endian words with the version first, and their CRC-32 last.

use crc::{CRC_32_ISO_HDLC, Crc, NoTable};

use super::learning::{MOST_CAUTION, PERIOD_SECONDS};
use super::scale::MOST_NOISE;
use super::{Bin, Goal, MOST_UNITS};
use crate::Error;
use crate::learner::Learner;

/// The bytes of a saved bin.
pub const SAVED_LEN: usize = 256;

const VERSION: u32 = 1;
const CHECKSUM: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);

/// Sums and squares of numbers up to this stay finite.
const LARGEST: f32 = 1e18;

/// Writes each field to the next word, or reads it from there.
struct Words<'a> {
    words: core::slice::IterMut<'a, [u8; 4]>,
    is_reading: bool,
    /// Whether every float so far is one that a bin can have.
    is_sane: bool,
}

impl Words<'_> {
    #[inline(never)]
    fn count(&mut self, value: &mut u32) {
        match self.words.next() {
            Some(word) if self.is_reading => *value = u32::from_le_bytes(*word),
            Some(word) => *word = value.to_le_bytes(),
            None => self.is_sane = false,
        }
    }

    fn signed(&mut self, value: &mut i32) {
        *value = self.passed(value.cast_unsigned()).cast_signed();
    }

    /// A float that is checked elsewhere.
    #[inline(never)]
    fn float(&mut self, value: &mut f32) {
        *value = f32::from_bits(self.passed(value.to_bits()));
    }

    #[inline(never)]
    fn bounded(&mut self, value: &mut f32) {
        self.float(value);
        self.is_sane &= (0.0..=LARGEST).contains(value);
    }

    fn passed(&mut self, mut value: u32) -> u32 {
        self.count(&mut value);
        value
    }

    fn bytes(&mut self, bytes: [u8; 4]) -> [u8; 4] {
        self.passed(u32::from_le_bytes(bytes)).to_le_bytes()
    }
}

impl Bin {
    /// All that it knows, with a version and a checksum.
    pub fn save(&self) -> [u8; SAVED_LEN] {
        let mut bytes = [0; SAVED_LEN];
        self.clone().pass(&mut bytes, false);
        let [body @ .., a, b, c, d] = &mut bytes;
        [*a, *b, *c, *d] = CHECKSUM.checksum(body).to_le_bytes();
        bytes
    }

    /// The bin that was saved as these bytes.
    ///
    /// # Errors
    ///
    /// [`Error::DamagedState`] if no bin could have given them, and [`Error::NewerState`] if a
    /// later version did.
    pub fn restore(bytes: &[u8; SAVED_LEN]) -> Result<Self, Error> {
        let [body @ .., a, b, c, d] = bytes;
        if CHECKSUM.checksum(body).to_le_bytes() != [*a, *b, *c, *d] {
            return Err(Error::DamagedState);
        }
        let mut bin = Self::new();
        match bin.pass(&mut bytes.clone(), true) {
            (VERSION, true) if bin.is_sane() => Ok(bin),
            (..=VERSION, _) => Err(Error::DamagedState),
            _ => Err(Error::NewerState),
        }
    }

    /// The order of the fields here is the format. Returns the version, and whether the floats
    /// were sane.
    #[inline(never)]
    fn pass(&mut self, bytes: &mut [u8; SAVED_LEN], is_reading: bool) -> (u32, bool) {
        let words = bytes.as_chunks_mut().0.iter_mut();
        let words = &mut Words { words, is_reading, is_sane: true };
        let version = words.passed(VERSION);
        let Self { settings, lead_time, period, tally, orders, scale, .. } = self;

        let (Goal::ShortageCost(mut goal) | Goal::ServiceLevel(mut goal)) = settings.goal;
        let is_service = matches!(settings.goal, Goal::ServiceLevel(_));
        let [low, high] = orders.last_number.to_le_bytes();
        let [low, high, is_service, has_begun] =
            words.bytes([low, high, is_service.into(), self.has_begun.into()]);
        (orders.last_number, self.has_begun) = (u16::from_le_bytes([low, high]), has_begun != 0);
        words.float(&mut goal);
        settings.goal =
            if is_service != 0 { Goal::ServiceLevel(goal) } else { Goal::ShortageCost(goal) };
        words.float(&mut settings.order_cost);
        words.float(&mut settings.holding_cost);
        words.float(&mut settings.tare);
        words.float(&mut settings.unit_weight);
        words.count(&mut settings.min_order);
        words.count(&mut settings.pack_size);
        words.count(&mut settings.capacity);

        let mut numbers = self.learner.numbers();
        numbers.iter_mut().for_each(|number| words.float(number));
        match Learner::from_numbers(numbers) {
            Ok(learner) => self.learner = learner,
            Err(_) => words.is_sane = false,
        }
        words.bounded(&mut lead_time.mean);
        words.bounded(&mut lead_time.variance);
        words.bounded(&mut lead_time.weight);
        words.bounded(&mut tally.wanted);
        words.bounded(&mut tally.missed);
        words.bounded(&mut self.caution);
        words.bounded(&mut self.pace);
        words.count(&mut self.min);
        words.count(&mut self.max);
        words.signed(&mut self.net);
        words.count(&mut self.clock);

        words.count(&mut period.start);
        words.count(&mut period.seconds);
        words.signed(&mut period.demand);
        words.count(&mut period.missed);
        words.count(&mut period.blind);

        for order in &mut orders.places {
            let [low, high] = order.number.to_le_bytes();
            let [low, high, is_timed, is_partial] =
                words.bytes([low, high, order.is_timed.into(), order.is_partial.into()]);
            order.number = u16::from_le_bytes([low, high]);
            (order.is_timed, order.is_partial) = (is_timed != 0, is_partial != 0);
            words.count(&mut order.outstanding);
            words.count(&mut order.placed);
        }

        words.signed(&mut scale.level);
        words.signed(&mut scale.drift);
        words.signed(&mut scale.noise);
        words.signed(&mut scale.last);
        words.signed(&mut scale.last_rise);
        words.count(&mut scale.read_at);
        words.signed(&mut scale.unpaired);
        words.count(&mut scale.refilled_at);
        words.count(&mut scale.empty_for);
        let (doubt, is_lifted);
        [scale.averaged, scale.sampled, doubt, is_lifted] = words.bytes([
            scale.averaged,
            scale.sampled,
            scale.doubt.cast_unsigned(),
            scale.is_lifted.into(),
        ]);
        (scale.doubt, scale.is_lifted) = (doubt.cast_signed(), is_lifted != 0);
        (version, words.is_sane)
    }

    fn is_sane(&self) -> bool {
        let listed =
            self.open_orders().iter().fold(0, |sum, order| order.outstanding.wrapping_add(sum));
        self.settings.check().is_ok()
            && self.min <= self.max
            && self.max <= self.settings.capacity
            && self.net.unsigned_abs() <= MOST_UNITS
            && self.on_order().max(self.scale.unpaired.unsigned_abs()) <= 2 * MOST_UNITS
            && self.on_order() == listed
            && (0..=MOST_NOISE).contains(&self.scale.noise)
            && self.caution <= MOST_CAUTION
            && PERIOD_SECONDS.contains(&self.period.seconds)
    }
}
