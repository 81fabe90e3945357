//! Runs a plan on complete lifetimes.

use super::state::{Row, TestState, Units};
use super::Test;
use crate::error::Result;
use crate::numeric::random::{below, Rng};
use crate::sample::{Sample, Trials};
use rand::seq::SliceRandom;

/// One group's lifetimes in order, as ranks among all groups, with their causes.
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

/// Moments are ranks, so that tied lifetimes fail in an order that favours no group or cause.
struct Ranked {
    times: Vec<f64>,
    queues: Vec<Queue>,
}

impl Units for Ranked {
    fn moment(&mut self, time: f64) -> f64 {
        self.times.partition_point(|&lifetime| lifetime <= time) as f64 - 0.5
    }

    fn start(&mut self, group: usize, _: u64, _: &mut Rng) -> f64 {
        let queue = &mut self.queues[group];
        queue.alive = (0..queue.lifetimes.len()).collect();
        queue.place = queue.alive.iter().copied().map(Some).collect();
        queue.next = 0;
        queue.due()
    }

    fn fail(&mut self, group: usize, _: u64, _: &mut Rng) -> (usize, f64) {
        let queue = &mut self.queues[group];
        (queue.lifetimes[queue.next].1, queue.take(queue.next))
    }

    fn remove(&mut self, group: usize, count: u64, _: u64, rng: &mut Rng) -> Option<f64> {
        let queue = &mut self.queues[group];
        for _ in 0..count {
            queue.take(queue.alive[below(rng, queue.alive.len() as u64) as usize]);
        }
        Some(queue.due())
    }
}

/// Censors one lifetime for each unit; only `time`, `group` and `cause` are read. Where the plan
/// tests units in sets, they are dealt into the sets at random. The rows' times are not
/// transformed.
pub fn censor(
    lifetimes: &Sample,
    test: &Test,
    p: f64,
    rng: &mut Rng,
) -> Result<(Vec<Row>, Trials)> {
    let mut groups = vec![Vec::new(); test.sizes.len()];
    for (row, &time) in lifetimes.time.iter().enumerate() {
        let group = lifetimes.group_of(row);
        groups[group].push((time, group, lifetimes.cause_of(row)));
    }
    let by_time = |a: &(f64, usize, usize), b: &(f64, usize, usize)| a.0.total_cmp(&b.0);
    let mut units = Vec::new();
    for group in &mut groups {
        group.shuffle(rng);
        let sets = group.chunks(test.plan.set_size() as usize);
        units.extend(sets.filter_map(|set| set.iter().copied().min_by(by_time)));
    }
    units.shuffle(rng);
    units.sort_by(by_time);
    let mut queues = vec![Queue::default(); groups.len()];
    for (rank, &(_, group, cause)) in units.iter().enumerate() {
        queues[group].lifetimes.push((rank as f64, cause));
    }
    let mut state =
        TestState::new(Ranked { times: units.iter().map(|unit| unit.0).collect(), queues });
    let trials = state.run(test, p, rng)?;
    for row in &mut state.rows {
        let is_set = !row.set_time.is_nan();
        row.y = if is_set { row.set_time } else { state.units.times[row.y as usize] };
    }
    Ok((state.rows, trials))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::random::Seed;
    use crate::plan::{named, Settings};

    /// The time, failures and withdrawals of each row, for five units that last 1 to 5.
    fn run(kind: &str, failures: f64, limit: f64) -> Vec<(f64, bool, f64)> {
        let settings = vec![("failures".into(), vec![failures]), ("limit".into(), vec![limit])];
        let test = Test::new(named(kind, &Settings(settings)).unwrap(), vec![5]);
        let lifetimes = Sample { time: &[3.0, 1.0, 5.0, 2.0, 4.0], ..Sample::default() };
        let (rows, _) = censor(&lifetimes, &test, 0.0, &mut Seed(1).rng()).unwrap();
        rows.iter().map(|row| (row.y, row.failed, row.withdrawn)).collect()
    }

    #[test]
    fn a_hybrid_test_stops_at_the_earlier_or_the_later_of_its_ends() {
        let at_failure = [(1.0, true, 0.0), (2.0, true, 3.0)];
        let at_limit = [(1.0, true, 0.0), (2.0, true, 0.0), (2.5, false, 3.0)];
        assert_eq!(run("type2", 2.0, 2.5), at_failure);
        assert_eq!(run("hybrid1", 2.0, 2.5), at_failure);
        assert_eq!(run("type1", 2.0, 2.5), at_limit);
        assert_eq!(run("hybrid2", 2.0, 2.5), at_limit);
    }

    #[test]
    fn a_failure_at_the_limit_is_seen() {
        assert_eq!(run("type1", 0.0, 1.0), [(1.0, true, 0.0), (1.0, false, 4.0)]);
    }
}
