//! A queue from a job's threads to Python's, which holds a bounded number of bytes.
//!
//! The receiver takes all that is waiting at once, and is woken only for many results or for a
//! posted item. It finds a few results when its wait times out.

use std::collections::VecDeque;
use std::mem;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// Senders wait while the queue holds this many bytes.
const CAPACITY: usize = 1 << 19;

/// The bytes that wake the receiver. Fewer would have the threads take turns more often.
const WAKING_BYTES: usize = CAPACITY / 2;

pub(crate) struct Mailbox<T> {
    state: Mutex<State<T>>,
    has_items: Condvar,
    has_room: Condvar,
}

struct State<T> {
    items: VecDeque<T>,
    bytes: usize,
    is_due: bool,
    is_closed: bool,
}

impl<T> Mailbox<T> {
    pub(crate) fn new() -> Self {
        let state =
            Mutex::new(State { items: VecDeque::new(), bytes: 0, is_due: false, is_closed: false });
        Self { state, has_items: Condvar::new(), has_room: Condvar::new() }
    }

    /// Queues an item that owns so many more bytes, once there is room.
    pub(crate) fn send(&self, item: T, bytes: usize) {
        let is_full = |state: &mut State<T>| state.bytes >= CAPACITY && !state.is_closed;
        let state = self.has_room.wait_while(self.lock(), is_full);
        self.push(state.unwrap_or_else(PoisonError::into_inner), item, bytes, false);
    }

    /// Queues an item without waiting, and wakes the receiver.
    pub(crate) fn post(&self, item: T) {
        self.push(self.lock(), item, 0, true);
    }

    /// All waiting items, once they are due or the time is up. There may be none.
    pub(crate) fn take(&self, timeout: Duration) -> VecDeque<T> {
        let waited = self.has_items.wait_timeout_while(self.lock(), timeout, |state| !state.is_due);
        let (mut state, _) = waited.unwrap_or_else(PoisonError::into_inner);
        if mem::take(&mut state.bytes) >= CAPACITY {
            self.has_room.notify_all();
        }
        state.is_due = false;
        let next = VecDeque::with_capacity(state.items.len());
        mem::replace(&mut state.items, next)
    }

    /// Drops all later items, and releases the senders that wait.
    pub(crate) fn close(&self) {
        self.lock().is_closed = true;
        self.has_room.notify_all();
    }

    fn push(&self, mut state: MutexGuard<'_, State<T>>, item: T, bytes: usize, is_urgent: bool) {
        if !state.is_closed {
            state.items.push_back(item);
            state.bytes += size_of::<T>() + bytes;
            if !state.is_due && (is_urgent || state.bytes >= WAKING_BYTES) {
                state.is_due = true;
                drop(state);
                self.has_items.notify_one();
            }
        }
    }

    fn lock(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
