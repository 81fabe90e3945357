//! Spreads independent jobs over threads that live for one call, so that forking stays safe.

use super::interrupt;
use std::panic::{catch_unwind, resume_unwind, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{mpsc, Arc, Mutex, PoisonError};
use std::time::Duration;

/// Calls `job(workspace, index, slot)` for each `width`-long slot of `out`. A job must depend on
/// its index alone; then the result is the same for any number of threads.
pub fn fill<T: Send, W>(
    out: &mut [T],
    width: usize,
    threads: usize,
    workspace: impl Fn() -> W + Sync,
    job: impl Fn(&mut W, usize, &mut [T]) + Sync,
) {
    if out.is_empty() {
        return;
    }
    let jobs = out.len() / width;
    let threads = threads.min(jobs);
    let per_batch = (jobs / (64 * threads.max(1))).clamp(1, 256);
    let batches = Mutex::new(out.chunks_mut(per_batch * width).enumerate());
    let next = || batches.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work = || {
        let mut space = workspace();
        while let Some((batch, slots)) = next() {
            for (i, slot) in slots.chunks_mut(width).enumerate() {
                interrupt::tick(0);
                job(&mut space, batch * per_batch + i, slot);
            }
        }
    };
    if threads <= 1 {
        work();
    } else {
        supervise(threads, &work);
    }
}

/// Runs `work` on the calling thread and on `threads - 1` others. The caller watches for an
/// interrupt, while it works and then while it waits.
fn supervise(threads: usize, work: &(dyn Fn() + Sync)) {
    let stop = Arc::new(AtomicBool::new(false));
    let (sender, outcomes) = mpsc::channel();
    let mut failure = None;
    std::thread::scope(|scope| {
        for _ in 1..threads {
            let (sender, stop) = (sender.clone(), Arc::clone(&stop));
            // If the system refuses a thread, the others take its share.
            let _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                interrupt::set_probe(move || stop.load(Ordering::Relaxed));
                sender.send(catch_unwind(AssertUnwindSafe(work))).ok();
            });
        }
        sender.send(catch_unwind(AssertUnwindSafe(work))).ok();
        drop(sender);
        loop {
            match outcomes.recv_timeout(Duration::from_millis(50)) {
                Ok(Ok(())) => {}
                Ok(Err(payload)) => {
                    stop.store(true, Ordering::Relaxed);
                    failure.get_or_insert(payload);
                }
                Err(mpsc::RecvTimeoutError::Timeout) => {
                    stop.fetch_or(interrupt::requested(), Ordering::Relaxed);
                }
                Err(mpsc::RecvTimeoutError::Disconnected) => break,
            }
        }
    });
    if let Some(payload) = failure {
        resume_unwind(payload);
    }
    if stop.load(Ordering::Relaxed) || interrupt::requested() {
        interrupt::stop();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_slot_is_filled_by_its_own_index() {
        for threads in [1, 3] {
            let mut out = vec![0; 2002];
            fill(&mut out, 2, threads, || (), |(), i, slot| slot.fill(i));
            assert!(out.iter().enumerate().all(|(i, &x)| x == i / 2));
        }
    }

    #[test]
    fn an_interrupt_stops_endless_workers() {
        interrupt::set_probe(|| true);
        let endless = |(): &mut (), _, _: &mut [u8]| loop {
            interrupt::tick(1000);
        };
        let outcome = catch_unwind(|| fill(&mut [0; 2], 1, 2, || (), endless));
        assert!(outcome.is_err_and(|payload| payload.is::<interrupt::Interrupted>()));
    }
}
