//! The envelope: the most stock that there can be at each queue length.

use crate::{Error, Policy};

impl Policy<'_> {
    /// Writes the envelope, equation (3) of the paper, for each entry of the policy.
    ///
    /// It is the least bound on the sizes that never falls and rises by at most one a level. Its
    /// last value holds for all longer queues.
    ///
    /// ```
    /// let policy = lotwise_core::Policy::new(&[0, 1, 5, 2])?;
    /// assert_eq!(policy.envelope(&mut [0; 8])?, [3, 4, 5, 5]);
    /// # Ok::<(), lotwise_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `buffer` is shorter than the policy.
    pub fn envelope<'b>(&self, buffer: &'b mut [u32]) -> Result<&'b [u32], Error> {
        let needed = self.sizes().len();
        let envelope = buffer.get_mut(..needed).ok_or(Error::BufferTooShort { needed })?;
        let mut peak = 0;
        for (bound, &size) in envelope.iter_mut().zip(self.sizes()) {
            peak = size.max(peak);
            *bound = peak;
        }
        for bound in envelope.iter_mut().rev() {
            peak = peak.saturating_sub(1).max(*bound);
            *bound = peak;
        }
        Ok(envelope)
    }

    /// Each queue length from q* down to 1 with its envelope, in constant memory.
    ///
    /// The policy is scanned again each time its running peak is passed: at most m times.
    pub(crate) fn levels_descending(self) -> impl Iterator<Item = (usize, u32)> {
        let (mut peak_at, mut peak) = (usize::MAX, 0);
        let mut bound = self.largest_size();
        (1..self.tail_start() + 1).rev().map(move |queue| {
            if queue < peak_at {
                peak = 0;
                for (at, &size) in self.sizes().iter().enumerate().take(queue + 1) {
                    if size > peak {
                        (peak_at, peak) = (at, size);
                    }
                }
            }
            bound = bound.saturating_sub(1).max(peak);
            (queue, bound)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_forms_agree() {
        for sizes in [&[0, 4, 5, 6, 7, 8, 8, 9, 8, 7, 7, 8][..], &[9, 2, 3], &[0, 3, 1, 1, 1, 5, 2]]
        {
            let policy = Policy::new(sizes).unwrap();
            let mut buffer = [0; 12];
            let envelope = policy.envelope(&mut buffer).unwrap();
            let expected = envelope.iter().copied().enumerate().skip(1).rev();
            assert!(policy.levels_descending().eq(expected));
        }
    }

    #[test]
    fn a_short_buffer_is_told_its_size() {
        let policy = Policy::new(&[0, 4, 5]).unwrap();
        assert_eq!(policy.envelope(&mut [0; 2]), Err(Error::BufferTooShort { needed: 3 }));
    }
}
