//! Runs a plan on complete lifetimes.

use super::bench::{Bench, Row, Units};
use super::Test;
use crate::error::Result;
use crate::numeric::random::{below, Rng};
use crate::sample::{Sample, Trials};

/// One group's lifetimes in order, with their causes.
#[derive(Debug, Clone, Default)]
struct Queue {
    lifetimes: Vec<(f64, usize)>,
    /// The units still on test, in no order.
    alive: Vec<usize>,
    /// Where each unit is in `alive`.
    place: Vec<Option<usize>>,
    next: usize,
}

impl Queue {
    /// Takes a unit off test, and returns the time of the next failure.
    fn take(&mut self, unit: usize) -> f64 {
        if let Some(place) = self.place[unit].take() {
            self.alive.swap_remove(place);
            if let Some(&moved) = self.alive.get(place) {
                self.place[moved] = Some(place);
            }
        }
        while self.place.get(self.next) == Some(&None) {
            self.next += 1;
        }
        self.due()
    }

    fn due(&self) -> f64 {
        self.lifetimes.get(self.next).map_or(f64::INFINITY, |unit| unit.0)
    }
}

impl Units for Vec<Queue> {
    fn moment(&mut self, time: f64) -> f64 {
        time
    }

    fn start(&mut self, group: usize, _: u64, _: &mut Rng) -> f64 {
        let queue = &mut self[group];
        queue.lifetimes.sort_by(|a, b| a.0.total_cmp(&b.0));
        queue.alive = (0..queue.lifetimes.len()).collect();
        queue.place = queue.alive.iter().copied().map(Some).collect();
        queue.next = 0;
        queue.due()
    }

    fn fail(&mut self, group: usize, _: u64, _: &mut Rng) -> (usize, f64) {
        let queue = &mut self[group];
        (queue.lifetimes[queue.next].1, queue.take(queue.next))
    }

    fn remove(&mut self, group: usize, count: u64, _: u64, rng: &mut Rng) -> Option<f64> {
        let queue = &mut self[group];
        for _ in 0..count {
            queue.take(queue.alive[below(rng, queue.alive.len() as u64) as usize]);
        }
        Some(queue.due())
    }
}

/// Censors one lifetime for each unit; only `time`, `group` and `cause` are read. Where the plan
/// tests units in sets, they are dealt into the sets at random. The rows' clocks are times.
pub fn censor(
    lifetimes: &Sample,
    test: &Test,
    p: f64,
    rng: &mut Rng,
) -> Result<(Vec<Row>, Trials)> {
    let mut queues = vec![Queue::default(); test.sizes.len()];
    for (row, &time) in lifetimes.time.iter().enumerate() {
        queues[lifetimes.group_of(row)].lifetimes.push((time, lifetimes.cause_of(row)));
    }
    let set_size = test.plan.set_size() as usize;
    for queue in queues.iter_mut().filter(|_| set_size > 1) {
        rand::seq::SliceRandom::shuffle(&mut queue.lifetimes[..], rng);
        let first = |set: &[(f64, usize)]| set.iter().copied().min_by(|a, b| a.0.total_cmp(&b.0));
        queue.lifetimes = queue.lifetimes.chunks(set_size).filter_map(first).collect();
    }
    let mut bench = Bench::new(queues);
    let trials = bench.run(test, p, rng)?;
    Ok((bench.rows, trials))
}
