//! Lets the host follow a long computation.
//!
//! Only the thread that set the watcher reports to it. Jobs are handed out in order, so that
//! thread's own show how far all have come.

use std::cell::RefCell;

/// How far a loop of known length has come.
#[derive(Debug, Clone, Copy)]
pub struct Count {
    pub done: usize,
    pub total: usize,
    /// What is counted, in the plural.
    pub unit: &'static str,
}

/// Takes a count, or `None` from work that has no known end.
pub type Watcher = Box<dyn FnMut(Option<Count>)>;

/// A [`Count::step`] can be so short that reading a clock would slow it.
const STEPS_PER_REPORT: usize = 64;

thread_local! {
    static WATCHER: RefCell<Option<Watcher>> = const { RefCell::new(None) };
}

pub fn watch(watcher: Option<Watcher>) {
    WATCHER.set(watcher);
}

pub fn is_watched() -> bool {
    WATCHER.with_borrow(Option::is_some)
}

fn tell(count: Option<Count>) {
    WATCHER.with_borrow_mut(|watcher| watcher.iter_mut().for_each(|watcher| watcher(count)));
}

/// Says that the simulated sample at `index` has begun.
pub fn report(index: usize, reps: usize) {
    Count { done: index + 1, total: reps, unit: "samples" }.report();
}

/// Says that work goes on, where there is nothing to count.
pub fn pulse() {
    tell(None);
}

impl Count {
    pub fn new(total: usize, unit: &'static str) -> Self {
        Self { done: 0, total, unit }
    }

    pub fn report(self) {
        tell(Some(self));
    }

    /// Counts one of very many short steps.
    #[inline]
    pub fn step(&mut self) {
        self.done += 1;
        if self.done % STEPS_PER_REPORT == 0 {
            self.report();
        }
    }
}
