use crate::{Error, WhenEmpty};

/// How much to order when stock runs out, by the number of jobs left in the workshop.
///
/// The last size holds for all longer queues. A first size of 0 means: wait for the next job,
/// then order the second size. A policy borrows its sizes, so it can sit in flash:
///
/// ```
/// use lotwise_core::Policy;
///
/// const POLICY: Policy = match Policy::new(&[0, 4, 5, 6]) {
///     Ok(policy) => policy,
///     Err(_) => panic!("this fails the build, not the device"),
/// };
/// assert_eq!(POLICY.order_size(100), 6);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Policy<'a> {
    sizes: &'a [u32],
    tail: u32,
    largest: u32,
}

impl<'a> Policy<'a> {
    /// Checks that there is a size, and that every waiting job gets material.
    ///
    /// # Errors
    ///
    /// If there are no sizes, or a queue of one job or more would get an order of 0.
    pub const fn new(sizes: &'a [u32]) -> Result<Self, Error> {
        let Some(&tail) = sizes.last() else { return Err(Error::EmptyPolicy) };
        let mut largest = 0;
        let mut queue = 0;
        while queue < sizes.len() {
            if sizes[queue] == 0 && queue > 0 {
                return Err(Error::ZeroOrderSize { queue });
            }
            if sizes[queue] > largest {
                largest = sizes[queue];
            }
            queue += 1;
        }
        if tail == 0 {
            Err(Error::ZeroOrderSize { queue: 1 })
        } else {
            Ok(Self { sizes, tail, largest })
        }
    }

    /// For sizes that this crate chose, which are valid.
    pub(crate) fn trusted(sizes: &'a [u32]) -> Self {
        Self::new(sizes).unwrap_or(Self { sizes: &[1], tail: 1, largest: 1 })
    }

    /// The sizes as they were given.
    pub const fn sizes(&self) -> &'a [u32] {
        self.sizes
    }

    /// The size to order with `queue` jobs left, π(q).
    #[inline]
    pub const fn order_size(&self, queue: usize) -> u32 {
        if queue < self.sizes.len() { self.sizes[queue] } else { self.tail }
    }

    /// The size for all long queues, n.
    pub const fn tail_size(&self) -> u32 {
        self.tail
    }

    /// The largest size, m, which sets the workspace needed.
    pub const fn largest_size(&self) -> u32 {
        self.largest
    }

    /// What the policy does when stock and queue run out together.
    pub const fn when_empty(&self) -> WhenEmpty {
        if self.order_size(0) == 0 { WhenEmpty::Wait } else { WhenEmpty::Restock }
    }

    /// The same policy, without repeats of the last size.
    pub fn shortest(&self) -> Self {
        let mut sizes = self.sizes;
        while let [rest @ .., _] = sizes
            && rest.last() == Some(&self.tail)
        {
            sizes = rest;
        }
        Self { sizes, ..*self }
    }

    /// The first `len` ≥ 2 entries. The largest size stays, as a bound.
    pub(crate) fn cut(&self, len: usize) -> Self {
        match self.sizes.get(..len) {
            Some(sizes @ &[_, .., tail]) => Self { sizes, tail, largest: self.largest },
            _ => *self,
        }
    }

    /// The queue length q* from which the tail size holds, taken to be at least 1.
    pub(crate) fn tail_start(&self) -> usize {
        self.sizes.len().saturating_sub(1).max(1)
    }

    /// The size that is ordered next after stock and queue run out together.
    pub(crate) fn restart_size(&self) -> u32 {
        self.order_size(usize::from(self.when_empty() == WhenEmpty::Wait))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_empty_queue_may_order_nothing() {
        assert_eq!(Policy::new(&[]), Err(Error::EmptyPolicy));
        assert_eq!(Policy::new(&[0]), Err(Error::ZeroOrderSize { queue: 1 }));
        assert_eq!(Policy::new(&[3, 4, 0, 4]), Err(Error::ZeroOrderSize { queue: 2 }));
        assert!(Policy::new(&[0, 1]).is_ok());
    }

    #[test]
    fn repeats_of_the_tail_are_dropped() {
        assert_eq!(Policy::new(&[0, 4, 5, 4, 4, 4]).unwrap().shortest().sizes(), [0, 4, 5, 4]);
        assert_eq!(Policy::new(&[4, 4]).unwrap().shortest().sizes(), [4]);
    }
}
