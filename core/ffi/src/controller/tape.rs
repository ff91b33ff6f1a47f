//! Words that are being written or read, so that one list of fields serves both ways.

use core::slice::{Iter, IterMut};

/// Each method writes its arguments or overwrites them, and gives `None` if the words do not fit.
pub enum Tape<'a> {
    Write(IterMut<'a, [u8; 4]>),
    Read(Iter<'a, [u8; 4]>),
}

impl Tape<'_> {
    pub fn words_left(&self) -> usize {
        match self {
            Self::Write(words) => words.len(),
            Self::Read(words) => words.len(),
        }
    }

    #[inline(never)]
    fn pass(&mut self, word: u32) -> Option<u32> {
        match self {
            Self::Write(words) => *words.next()? = word.to_le_bytes(),
            Self::Read(words) => return words.next().copied().map(u32::from_le_bytes),
        }
        Some(word)
    }

    pub fn words<const N: usize>(&mut self, words: [&mut u32; N]) -> Option<()> {
        words.into_iter().try_for_each(|word| self.pass(*word).map(|passed| *word = passed))
    }

    pub fn floats<const N: usize>(&mut self, floats: [&mut f32; N]) -> Option<()> {
        floats.into_iter().try_for_each(|float| {
            self.pass(float.to_bits()).map(|bits| *float = f32::from_bits(bits))
        })
    }

    pub fn narrow(&mut self, number: &mut u16) -> Option<()> {
        self.pass((*number).into())?.try_into().ok().map(|passed| *number = passed)
    }

    pub fn flag(&mut self, flag: &mut bool) -> Option<()> {
        self.pass((*flag).into()).map(|word| *flag = word != 0)
    }

    /// A flag, and the value if there is one.
    pub fn optional<T>(
        &mut self,
        value: &mut Option<T>,
        blank: T,
        fields: impl FnOnce(&mut Self, &mut T) -> Option<()>,
    ) -> Option<()> {
        if self.pass(value.is_some().into())? == 0 {
            *value = None;
            return Some(());
        }
        fields(self, value.get_or_insert(blank))
    }

    /// A count, and so many items. Gives them back in `room`.
    pub fn list<'r, T: Copy>(
        &mut self,
        items: &[T],
        room: &'r mut [T],
        fields: impl Fn(&mut Self, &mut T) -> Option<()>,
    ) -> Option<&'r [T]> {
        let room = room.get_mut(..self.pass(items.len() as u32)? as usize)?;
        room.iter_mut().zip(items).for_each(|(place, item)| *place = *item);
        room.iter_mut().try_for_each(|item| fields(self, item))?;
        Some(room)
    }
}
