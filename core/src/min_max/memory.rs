//! How the planner's workspace is laid out.

use super::lead_times;

/// The fewest diagonals whose shortages are worked out at once.
const LEAST_TILE: usize = 8;

/// A mean, a top count and its chance, for each lead time's arrivals and for its work.
const TOP_CELLS: usize = 2 * 3 * lead_times::MOST;

/// Before the first pass, the tile keeps a walk for each lead time.
const WALK_CELLS: usize = 4 * lead_times::MOST;

/// The cells of [`Queue`].
const QUEUE_CELLS: usize = 7;

/// No plan tells longer queues apart.
pub(super) const LONGEST_QUEUE: u32 = 1000;

const fn queues(longest_queue: u32) -> usize {
    let capped = if longest_queue < LONGEST_QUEUE { longest_queue } else { LONGEST_QUEUE };
    if capped == 0 { 2 } else { capped as usize + 1 }
}

/// The numbers that a [`Planner`](super::Planner) needs, to tell queues up to this length apart.
///
/// From 5 jobs up, that is 15 for each queue length, and 112 more. For 24 jobs in `f32` it is
/// 1,948 bytes.
pub const fn workspace_len(longest_queue: u32) -> usize {
    let queues = queues(longest_queue);
    let tile = LEAST_TILE * (queues + 2);
    TOP_CELLS + QUEUE_CELLS * queues + if tile > WALK_CELLS { tile } else { WALK_CELLS }
}

/// The most rows that the planner's rule can have.
pub const fn rows_len(longest_queue: u32) -> usize {
    queues(longest_queue) + 1
}

/// What is kept for one queue length: the value and the time to the next order on the current
/// diagonal, the value of ordering, the best state's value and time, and the min and the max.
pub(super) type Queue<T> = [T; QUEUE_CELLS];

pub(super) struct Memory<'w, T> {
    /// For each lead time, the arrivals' top and then the work's.
    pub tops: &'w mut [[T; 3]],
    pub queues: &'w mut [Queue<T>],
    /// For each diagonal of a tile: two sums of the arrivals, then a shortage for each queue.
    pub tile: &'w mut [T],
}

impl<'w, T> Memory<'w, T> {
    pub fn new(workspace: &'w mut [T], queues: usize) -> Option<Self> {
        let (tops, rest) = workspace.split_at_mut_checked(TOP_CELLS)?;
        let (queues, tile) = rest.split_at_mut_checked(queues.checked_mul(QUEUE_CELLS)?)?;
        Some(Self { tops: tops.as_chunks_mut().0, queues: queues.as_chunks_mut().0, tile })
    }

    /// The cells of one diagonal in the tile.
    pub fn row_len(&self) -> usize {
        self.queues.len().saturating_add(2)
    }

    /// The diagonals that the tile holds.
    pub fn tile_rows(&self) -> usize {
        self.tile.len() / self.row_len()
    }
}
