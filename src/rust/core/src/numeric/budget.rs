//! A limit on the numerical integration that one search may do.
//!
//! Far from the estimate an integral can take hundreds of times its usual work, so a count of
//! iterations does not bound a search's time. The work is counted in panels of quadrature and not
//! in seconds, so a result does not depend on the machine.

use std::cell::Cell;

thread_local! {
    static PANELS: Cell<u64> = const { Cell::new(0) };
}

pub fn count_panel() {
    PANELS.set(PANELS.get() + 1);
}

/// The result of a computation on this thread, and the panels that it took.
pub fn counting<T>(compute: impl FnOnce() -> T) -> (T, u64) {
    let before = PANELS.get();
    (compute(), PANELS.get() - before)
}

/// It must be used on the thread that made it.
#[derive(Debug, Clone, Copy)]
pub struct Budget {
    last_panel: u64,
}

impl Budget {
    /// So many panels from now on.
    pub fn of(panels: u64) -> Self {
        Self { last_panel: PANELS.get().saturating_add(panels) }
    }

    pub fn is_spent(self) -> bool {
        PANELS.get() > self.last_panel
    }
}
