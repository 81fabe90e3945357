//! Finds the best progressive scheme: by trying all, or by an iterated local search.

use super::assessor::{Assessment, Assessor};
use crate::error::{Error, Result};
use crate::numeric::interrupt;
use crate::numeric::progress::{self, Count};
use crate::numeric::random::{below, Rng, Seed};
use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

/// Budgets in units of [`Assessor::work`], of which a second holds some hundreds of millions.
const SMALL: f64 = 3e8;
const MAX_ENUMERATION: f64 = 1e11;
const SEARCH_BUDGET: usize = 600_000_000;

/// The search ends after this many restarts in a row have gained nothing.
const PATIENCE: usize = 1500;

/// How many restarts it makes before it goes back to the best scheme.
const WANDER: usize = 3;

/// With no more failures than this, a move may go to any of them.
const FEW_FAILURES: usize = 16;

/// The failures tried on each grid, in the search for a start.
const GRID_POINTS: usize = 32;

/// Assessing a scheme costs at least as much as reading this many rows.
const ROWS_PER_SCHEME: usize = 100;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Enumerates a small problem, and searches a large one.
    Auto,
    Enumerate,
    Search,
    /// One descent, with no restarts.
    Quick,
}

#[derive(Debug, Clone)]
pub struct Found {
    pub removals: Vec<u64>,
    pub is_enumerated: bool,
    /// How many different schemes were assessed.
    pub tried: usize,
}

/// Withdraws all spare units at the failure with index `at`.
pub fn one_step_scheme(units: u64, failures: usize, at: usize) -> Vec<u64> {
    (0..failures).map(|i| if i == at { units - failures as u64 } else { 0 }).collect()
}

pub fn even_scheme(units: u64, failures: usize) -> Vec<u64> {
    let by = |i: usize| (units - failures as u64) * i as u64 / failures as u64;
    (0..failures).map(|i| by(i + 1) - by(i)).collect()
}

/// If no scheme is within the caps, the result is the shortest: all removals last.
pub fn best_scheme(assessor: &Assessor, failures: usize, effort: Effort) -> Result<Found> {
    let spare = (assessor.units - failures as u64) as f64;
    let schemes: f64 = (1..failures).map(|i| 1.0 + spare / i as f64).product();
    let work = schemes * assessor.work_for(failures) as f64;
    if effort == Effort::Enumerate && work > MAX_ENUMERATION {
        return Err(Error::TooLarge(
            "There are too many schemes to enumerate. Use method = \"search\".".into(),
        ));
    }
    let is_enumerated = effort == Effort::Enumerate || (effort == Effort::Auto && work <= SMALL);
    let mut search = Search { assessor, tried: 0, known: HashMap::new() };
    let shortest = search.assess(one_step_scheme(assessor.units, failures, failures - 1));
    let best = match effort {
        _ if shortest.assessment.excess > 0.0 || schemes == 1.0 => shortest,
        _ if is_enumerated => search.enumerate(shortest, schemes.round() as usize),
        Effort::Quick => search.start_from_one_step(shortest),
        _ => search.iterate(shortest),
    };
    Ok(Found { removals: best.removals, is_enumerated, tried: search.tried })
}

#[derive(Debug, Clone)]
struct Candidate {
    removals: Vec<u64>,
    assessment: Assessment,
}

impl Candidate {
    /// Whether `other` was better, and has taken this one's place.
    fn yield_to(&mut self, other: Self) -> bool {
        let is_better = other.assessment.beats(&self.assessment);
        if is_better {
            *self = other;
        }
        is_better
    }
}

struct Search<'a> {
    assessor: &'a Assessor,
    tried: usize,
    /// Descents keep crossing the same ground. Schemes can be long, so the keys are their hashes.
    known: HashMap<u64, Assessment>,
}

impl Search<'_> {
    fn assess(&mut self, removals: Vec<u64>) -> Candidate {
        interrupt::tick(ROWS_PER_SCHEME);
        let key = BuildHasherDefault::<DefaultHasher>::default().hash_one(&removals);
        let assessment = *self.known.entry(key).or_insert_with(|| {
            self.tried += 1;
            progress::pulse();
            self.assessor.assess(&removals)
        });
        Candidate { assessment, removals }
    }

    /// Goes through all the `schemes` in lexicographic order, of which `best` must be the first.
    fn enumerate(&mut self, mut best: Candidate, schemes: usize) -> Candidate {
        let mut count = Count::new(schemes, "schemes");
        let (mut removals, end) = (best.removals.clone(), best.removals.len() - 1);
        while let Some(i) = removals.iter().rposition(|&removal| removal > 0).filter(|&i| i > 0) {
            let rest = std::mem::take(&mut removals[i]) - 1;
            removals[i - 1] += 1;
            removals[end] = rest;
            interrupt::tick(ROWS_PER_SCHEME);
            self.tried += 1;
            count.step();
            let assessment = self.assessor.assess(&removals);
            best.yield_to(Candidate { assessment, removals: removals.clone() });
        }
        best
    }

    /// The best schemes often withdraw at one failure as many as the caps allow, and the rest at
    /// the end. That failure is looked for on ever finer grids, to give the descent its start.
    fn start_from_one_step(&mut self, shortest: Candidate) -> Candidate {
        let (mut best, failures) = (shortest.clone(), shortest.removals.len());
        let (mut range, mut centre) = (0..failures - 1, 0);
        loop {
            let step = range.len().div_ceil(GRID_POINTS);
            for at in range.step_by(step) {
                if best.yield_to(self.bring_forward(&shortest, at)) {
                    centre = at;
                }
            }
            if step == 1 {
                break;
            }
            range = centre.saturating_sub(step)..(centre + step).min(failures - 1);
        }
        best.yield_to(self.assess(even_scheme(self.assessor.units, failures)));
        self.descend(best)
    }

    /// Moves as many of the last removals to the failure `to` as the caps allow.
    fn bring_forward(&mut self, base: &Candidate, to: usize) -> Candidate {
        let end = base.removals.len() - 1;
        let (mut found, mut allowed, mut refused) = (base.clone(), 0, base.removals[end] + 1);
        let mut count = refused - 1;
        while count > allowed {
            let candidate = self.assess(moved(&base.removals, end, to, count));
            if candidate.assessment.excess > 0.0 {
                refused = count;
            } else {
                (found, allowed) = (candidate, count);
            }
            count = (allowed + refused) / 2;
        }
        found
    }

    /// Descends again and again from a shaken scheme. A cap leaves many local optima along its
    /// edge, so the search wanders from each to the next before it goes back to the best. The
    /// stream is fixed, so a problem always has the same answer.
    fn iterate(&mut self, shortest: Candidate) -> Candidate {
        let mut best = self.start_from_one_step(shortest.clone());
        let mut latest = self.descend(shortest);
        best.yield_to(latest.clone());
        let (mut rng, mut idle) = (Seed(0).rng(), 0);
        while idle < PATIENCE && self.assessor.work() < SEARCH_BUDGET {
            let from = if idle % WANDER == 0 { &best } else { &latest };
            let moves = 1 + below(&mut rng, 4) as usize;
            let start = self.assess(shaken(&from.removals, moves, &mut rng));
            latest = self.descend(start);
            idle = if best.yield_to(latest.clone()) { 0 } else { idle + 1 };
        }
        best
    }

    /// Moves units from one failure to another for as long as that helps, or the work allows.
    fn descend(&mut self, mut best: Candidate) -> Candidate {
        let mut has_moved = true;
        while std::mem::take(&mut has_moved) && self.assessor.work() < 4 * SEARCH_BUDGET {
            for from in 0..best.removals.len() {
                let base = best.removals.clone();
                for count in move_sizes(base[from]) {
                    for to in destinations(&base, from) {
                        has_moved |= best.yield_to(self.assess(moved(&base, from, to, count)));
                    }
                }
            }
        }
        best
    }
}

fn moved(removals: &[u64], from: usize, to: usize, count: u64) -> Vec<u64> {
    let mut removals = removals.to_vec();
    removals[from] -= count;
    removals[to] += count;
    removals
}

/// All the units, half of them, a quarter, and so on down to one.
fn move_sizes(units: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(units), |count| Some(count / 2)).take_while(|&count| count > 0)
}

/// Both ends, the failures that have removals, and others at doubling distances.
fn destinations(removals: &[u64], from: usize) -> impl Iterator<Item = usize> + '_ {
    let failures = removals.len();
    let is_crowded = removals.iter().filter(|&&count| count > 0).count() > FEW_FAILURES;
    (0..failures).filter(move |&to| {
        let is_landmark = to == 0 || to == failures - 1 || (removals[to] > 0 && !is_crowded);
        to != from
            && (failures <= FEW_FAILURES || is_landmark || to.abs_diff(from).is_power_of_two())
    })
}

/// Makes some random moves. Half of them are to a nearby failure, as good moves tend to be.
fn shaken(removals: &[u64], moves: usize, rng: &mut Rng) -> Vec<u64> {
    let failures = removals.len();
    (0..moves).fold(removals.to_vec(), |removals, _| {
        let sources: Vec<usize> = (0..failures).filter(|&i| removals[i] > 0).collect();
        let from = sources[below(rng, sources.len() as u64) as usize];
        let reach = if below(rng, 2) == 0 { 2 } else { failures };
        let near = from.saturating_sub(reach)..(from + reach + 1).min(failures);
        let to = near.start + below(rng, near.len() as u64) as usize;
        let most = if below(rng, 2) == 0 { removals[from] } else { removals[from].min(2) };
        moved(&removals, from, to, 1 + below(rng, most))
    })
}
