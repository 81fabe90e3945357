//! Which ranks of the complete sample a progressive test sees.
//!
//! If `γ` of the `u` units yet to fail are on test, the next to fail is seen with probability
//! `γ / u`. The number seen is thus a Markov chain in the rank (Guilbaud's mixture).

use crate::numeric::interrupt;

/// Rank `k` is the failure that has `k` others before it.
#[derive(Debug, Clone, Default)]
pub struct Ranks {
    /// Ranks below this are sure to be seen, and do not end the test.
    pub sure: u64,
    /// From `sure` on, the probability that each rank is seen.
    pub seen: Vec<f64>,
    /// From `sure` on, the probability that each rank is the last to be seen.
    pub last: Vec<f64>,
    /// How many states the chain went through.
    pub work: usize,
}

impl Ranks {
    /// For a test that stops at a number of `failures`. States less likely than `floor` are
    /// dropped.
    pub fn new(units: u64, removals: &[u64], failures: u64, floor: f64) -> Self {
        let Some(earlier) = failures.checked_sub(1) else { return Self::default() };
        let removals = &removals[..removals.len().min(earlier as usize)];
        let quiet = removals.iter().position(|&count| count > 0);
        let sure = quiet.map_or(earlier, |i| i as u64);
        let mut on_test = vec![(units - sure) as f64];
        for &count in &removals[quiet.unwrap_or(removals.len())..] {
            on_test.push(on_test[on_test.len() - 1] - 1.0 - count as f64);
        }
        let mut ranks = Self { sure, ..Self::default() };
        ranks.follow(&on_test, floor);
        ranks
    }

    /// `on_test` has `γ` for each state, and only the states `low..high` have any probability.
    fn follow(&mut self, on_test: &[f64], floor: f64) {
        let mut chance = vec![0.0; on_test.len() + 1];
        chance[0] = 1.0;
        let (mut low, mut high, mut unfailed) = (0, 1, on_test[0]);
        while low < high {
            let (each, mut seen, mut moved) = (unfailed.recip(), 0.0, 0.0);
            for (chance, &on_test) in chance[low..high].iter_mut().zip(&on_test[low..high]) {
                let share = *chance * each;
                *chance = share * (unfailed - on_test) + moved;
                moved = share * on_test;
                seen += moved;
            }
            self.seen.push(seen);
            self.last.push(if high == on_test.len() { moved } else { 0.0 });
            self.work += high - low + 4;
            interrupt::tick((high - low) / 8);
            if high < on_test.len() && moved > floor {
                chance[high] = moved;
                high += 1;
            }
            while low < high && chance[low] <= floor {
                low += 1;
            }
            unfailed -= 1.0;
        }
    }

    /// One more than the highest rank that can be seen.
    pub fn end(&self) -> u64 {
        self.sure + self.seen.len() as u64
    }

    /// The probabilities that a rank is seen, and that it is the last.
    pub fn at(&self, rank: u64) -> (f64, f64) {
        match rank.checked_sub(self.sure).map(|i| i as usize) {
            None => (1.0, 0.0),
            Some(i) if i < self.seen.len() => (self.seen[i], self.last[i]),
            Some(_) => (0.0, 0.0),
        }
    }

    /// The probability that the test is still running, given how many units have failed.
    pub fn running(&self) -> impl Fn(u64) -> f64 + '_ {
        let mut tail = self.last.clone();
        (1..tail.len()).rev().for_each(|i| tail[i - 1] += tail[i]);
        move |failed| match failed.checked_sub(self.sure) {
            None => 1.0,
            Some(i) => tail.get(i as usize).copied().unwrap_or(0.0),
        }
    }
}
