use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use lotwise_core::Policy;

use crate::{Error, Result};

/// A checked [`Policy`] that owns its sizes. As text it is a list such as `0,4,5,6`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PolicyList {
    sizes: Vec<u32>,
}

impl PolicyList {
    /// Checks the sizes.
    ///
    /// # Errors
    ///
    /// As [`Policy::new`].
    pub fn new(sizes: Vec<u32>) -> Result<Self> {
        Policy::new(&sizes)?;
        Ok(Self { sizes })
    }

    /// The policy, for pricing.
    pub fn as_policy(&self) -> Policy<'_> {
        Policy::new(&self.sizes).expect("the sizes were checked")
    }

    /// The size for each queue length. The last holds for all longer queues.
    pub fn sizes(&self) -> &[u32] {
        &self.sizes
    }

    /// Each size with the neighbouring queue lengths that share it. The last range has no end,
    /// which is written as `usize::MAX`.
    pub fn ranges(&self) -> Vec<(Range<usize>, u32)> {
        runs(&self.sizes)
    }
}

/// Each run of equal entries, with its places. The last never ends.
pub(crate) fn runs<T: Copy + PartialEq>(entries: &[T]) -> Vec<(Range<usize>, T)> {
    let mut end = 0;
    let placed = |run: &[T]| {
        end += run.len();
        (end - run.len()..if end == entries.len() { usize::MAX } else { end }, run[0])
    };
    entries.chunk_by(|a, b| a == b).map(placed).collect()
}

impl From<Policy<'_>> for PolicyList {
    fn from(policy: Policy<'_>) -> Self {
        Self { sizes: policy.sizes().to_vec() }
    }
}

impl FromStr for PolicyList {
    type Err = Error;

    /// Spaces are ignored, and so are the brackets of a JSON list.
    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let list = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
        if list.trim().is_empty() {
            return Self::new(Vec::new());
        }
        let sizes = list.split(',').enumerate().map(|(queue, entry)| {
            entry.trim().parse().map_err(|_| {
                let shown: String = entry.trim().chars().take(24).collect();
                Error::Input(format!(
                    "the policy's size for queue length {queue} is {shown:?}; \
                     give whole numbers from 0 to {} between commas, as in 0,4,5",
                    u32::MAX
                ))
            })
        });
        Self::new(sizes.collect::<Result<_>>()?)
    }
}

impl fmt::Display for PolicyList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sizes: Vec<String> = self.sizes.iter().map(u32::to_string).collect();
        f.write_str(&sizes.join(","))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_read_as_people_paste_it() {
        for text in ["0,4,5", " 0, 4 ,5\n", "[0, 4, 5]"] {
            assert_eq!(text.parse::<PolicyList>().unwrap().to_string(), "0,4,5");
        }
    }

    #[test]
    fn a_bad_entry_is_named() {
        for text in ["0,,5", "0,-4", "0,4.5", "0,99999999999", "0,0,4"] {
            let message = text.parse::<PolicyList>().unwrap_err().to_string();
            assert!(message.contains("queue length 1"), "{message}");
        }
        assert!("".parse::<PolicyList>().unwrap_err().to_string().contains("empty"));
    }

    #[test]
    fn equal_neighbours_merge() {
        let list: PolicyList = "0,4,4,5,5".parse().unwrap();
        assert_eq!(list.ranges(), [(0..1, 0), (1..3, 4), (3..usize::MAX, 5)]);
    }
}
