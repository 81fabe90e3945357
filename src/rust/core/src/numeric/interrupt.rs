//! Lets the host stop a long computation.
//!
//! Loops report their work with [`tick`]. Now and then the thread's probe is asked whether to
//! stop, and if so the stack unwinds with [`Interrupted`], which the host catches. Unwinding
//! keeps cancellation out of every numerical signature.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// The payload of the unwind. No panic hook runs for it.
#[derive(Debug)]
pub struct Interrupted;

type Probe = Rc<dyn Fn() -> bool>;

/// Work between probes, in rows: some milliseconds.
const PROBE_EVERY: usize = 1 << 19;

thread_local! {
    static PROBE: RefCell<Option<Probe>> = const { RefCell::new(None) };
    static WORK: Cell<usize> = const { Cell::new(0) };
}

/// Sets how this thread learns that it should stop.
pub fn set_probe(probe: impl Fn() -> bool + 'static) {
    PROBE.set(Some(Rc::new(probe)));
}

pub fn requested() -> bool {
    PROBE.with_borrow(Clone::clone).is_some_and(|probe| probe())
}

pub fn stop() -> ! {
    std::panic::resume_unwind(Box::new(Interrupted))
}

/// Reports work about equal to a pass over `rows` rows.
#[inline]
pub fn tick(rows: usize) {
    let work = WORK.get() + rows + 16;
    WORK.set(if work < PROBE_EVERY { work } else { 0 });
    if work >= PROBE_EVERY && requested() {
        stop();
    }
}
