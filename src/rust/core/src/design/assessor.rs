//! Assesses progressive schemes. The integrals are taken once for each rank, so that a scheme costs
//! only its chain of [`Ranks`].

use super::cohort::Cohort;
use super::criterion::Objective;
use super::grid::{self, Span};
use super::ranks::Ranks;
use crate::error::{Error, Result};
use crate::numeric::summary::sum_of;
use nalgebra::DMatrix;
use std::cell::Cell;

const MAX_WORK: f64 = 2e10;
const MAX_TABLE: usize = 20_000_000;

/// Of schemes that differ by less than this share of the criterion, the shorter test is better.
const TIE: f64 = 1e-7;

/// A gain in the log of the criterion that is no more than rounding.
const ROUNDING: f64 = 1e-13;

/// Ranks less likely than this are dropped.
const NEGLIGIBLE: f64 = 1e-24;

/// Stands for an infinite excess, so that such schemes can still be ordered.
const ENDLESS: f64 = 1e300;

/// Each is infinite if there is no cap.
#[derive(Debug, Clone, Copy)]
pub struct Caps {
    pub median_duration: f64,
    pub mean_duration: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Assessment {
    /// How far the scheme is past the caps; zero if it is within them.
    pub excess: f64,
    /// The log of the criterion.
    pub ln_value: f64,
    /// `ln_value`, with ties broken.
    merit: f64,
}

impl Assessment {
    pub fn beats(&self, other: &Self) -> bool {
        self.excess < other.excess
            || (self.excess == other.excess && self.merit < other.merit - ROUNDING)
    }
}

#[derive(Debug)]
pub struct Assessor {
    pub units: u64,
    /// For each entry of the free parameters' information, what each rank adds to it.
    entries: Vec<((usize, usize), Vec<f64>)>,
    size: usize,
    objective: Objective,
    /// For each cap, a value for each rank, whose mean at the last rank must not exceed 1.
    cap_shares: Vec<Vec<f64>>,
    work: Cell<usize>,
}

impl Assessor {
    pub fn new(cohort: &Cohort, objective: Objective, caps: Caps) -> Result<Self> {
        let (free, units, size) = (&objective.free, cohort.units(), cohort.parameters);
        let for_times = caps.mean_duration.is_finite();
        let span = Span { from: 0.0, to: f64::INFINITY, ranks: units, is_ranked: true, for_times };
        if span.work(cohort) > MAX_WORK || units as usize * size * size > MAX_TABLE {
            return Err(Error::TooLarge(
                "There are too many groups or causes to design a test of this size. Use fewer."
                    .into(),
            ));
        }
        let (information, times) = by_rank(cohort, span);
        let pairs = (0..free.len()).flat_map(|i| (0..=i).map(move |j| (i, j)));
        let entry = |(i, j): (usize, usize)| {
            let by_rank =
                information.chunks(size * size).map(|matrix| matrix[free[i] * size + free[j]]);
            ((i, j), by_rank.collect::<Vec<f64>>())
        };
        let entries = pairs.map(entry).filter(|entry| entry.1.iter().any(|&x| x != 0.0)).collect();
        Ok(Self {
            units,
            entries,
            size: free.len(),
            objective,
            cap_shares: cap_shares(cohort, caps, &times),
            work: Cell::new(0),
        })
    }

    /// The arithmetic done so far, which bounds a search without the help of a clock.
    pub fn work(&self) -> usize {
        self.work.get()
    }

    /// About how much of [`Self::work`] one scheme takes.
    pub fn work_for(&self, failures: usize) -> usize {
        (self.units as usize + 1 - failures) * failures + self.overhead()
    }

    fn overhead(&self) -> usize {
        const FIXED_WORK: usize = 400;
        FIXED_WORK + self.size.pow(3) + self.entries.len() * self.units as usize / 4
    }

    pub fn assess(&self, removals: &[u64]) -> Assessment {
        let ranks = Ranks::new(self.units, removals, removals.len() as u64, NEGLIGIBLE);
        self.work.set(self.work() + ranks.work + self.overhead());
        let sure = ranks.sure as usize;
        let mut information = DMatrix::zeros(self.size, self.size);
        for &((i, j), ref by_rank) in &self.entries {
            let total = by_rank[..sure].iter().sum::<f64>()
                + sum_of(&by_rank[sure..], &ranks.seen, |a, b| a * b);
            (information[(i, j)], information[(j, i)]) = (total, total);
        }
        // However unlikely the highest rank is, an infinite mean there is the scheme's own.
        let highest = (self.units - 1 - removals[removals.len() - 1]) as usize;
        let excess = |cap_share: &Vec<f64>| match cap_share[highest] {
            f64::INFINITY => ENDLESS * (1.0 + highest as f64),
            _ => (sum_of(&cap_share[sure..], &ranks.last, |a, b| a * b) - 1.0).max(0.0),
        };
        let ln_value = self.objective.ln_value(&information);
        let last_rank: f64 = ranks.last.iter().zip(sure..).map(|(p, rank)| p * rank as f64).sum();
        let merit = ln_value + TIE * last_rank / self.units as f64;
        Assessment { excess: self.cap_shares.iter().map(excess).sum(), ln_value, merit }
    }
}

/// The information in each order statistic, and its mean.
fn by_rank(cohort: &Cohort, span: Span) -> (Vec<f64>, Vec<f64>) {
    let (ranks, square) = (span.ranks as usize, cohort.parameters.pow(2));
    let (mut information, mut times) = (vec![0.0; ranks * square], vec![0.0; ranks]);
    let mut failure = cohort.no_failures();
    grid::visit(cohort, span, |node| {
        failure.information.fill(0.0);
        cohort.add_failures(node.group, node.y, 1.0, &mut failure);
        for (rank, ln_p) in node.rank.iter() {
            let (rank, weight) = (rank as usize, (node.ln_weight + ln_p).exp());
            times[rank] += (node.ln_weight + ln_p + node.ln_time).exp();
            if weight > 0.0 {
                let sums = information[rank * square..].iter_mut();
                sums.zip(failure.information.as_slice())
                    .for_each(|(sum, entry)| *sum += weight * entry);
            }
        }
    });
    (information, times)
}

fn cap_shares(cohort: &Cohort, caps: Caps, times: &[f64]) -> Vec<Vec<f64>> {
    let (units, mut cap_shares) = (cohort.units(), Vec::new());
    if caps.median_duration.is_finite() {
        // The median is within its cap if the test outlasts the cap at most half the time.
        let mut later = vec![0.0; units as usize];
        for (count, ln_p) in cohort.failed_by(caps.median_duration, units - 1).iter() {
            later[count as usize] = 2.0 * ln_p.exp();
        }
        (1..later.len()).for_each(|rank| later[rank] += later[rank - 1]);
        cap_shares.push(later);
    }
    if caps.mean_duration.is_finite() {
        let tails = cohort.tails();
        let share = |(rank, time): (u64, &f64)| {
            let is_possible = caps.mean_duration > 0.0 && tails.has_moment(1.0, units - rank);
            if is_possible {
                time / caps.mean_duration
            } else {
                f64::INFINITY
            }
        };
        cap_shares.push((0..).zip(times).map(share).collect());
    }
    cap_shares
}
