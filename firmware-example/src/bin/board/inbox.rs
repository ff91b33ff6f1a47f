use core::cell::RefCell;

use cortex_m::interrupt::{self, Mutex};
use heapless::Deque;

/// A queue from an interrupt to the main loop.
pub struct Inbox<T, const N: usize>(Mutex<RefCell<Deque<T, N>>>);

impl<T, const N: usize> Inbox<T, N> {
    pub const fn new() -> Self {
        Self(Mutex::new(RefCell::new(Deque::new())))
    }

    /// Returns whether there was room.
    pub fn put(&self, item: impl Into<T>) -> bool {
        self.with(|items| items.push_back(item.into()).is_ok())
    }

    pub fn take(&self) -> Option<T> {
        self.with(Deque::pop_front)
    }

    pub fn is_empty(&self) -> bool {
        self.with(|items| items.is_empty())
    }

    pub fn is_full(&self) -> bool {
        self.with(|items| items.is_full())
    }

    fn with<R>(&self, action: impl FnOnce(&mut Deque<T, N>) -> R) -> R {
        interrupt::free(|section| action(&mut self.0.borrow(section).borrow_mut()))
    }
}
