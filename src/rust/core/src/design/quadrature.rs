//! The failures that a plan with an [`Outline`] expects to see, as a quadrature rule.
//!
//! Before its limit such a test runs as one that stops at `most` failures, and after it as one
//! that stops at `least`.

use super::binomial;
use super::cohort::{Cohort, Totals};
use super::duration::Duration;
use super::grid::{self, Node, Span};
use super::ranks::Ranks;
use crate::plan::Outline;

/// Some seconds of work, and some tens of megabytes.
const MAX_STATES: f64 = 2e9;
const MAX_RANKS: f64 = 4e6;

/// Ranks less likely than this are dropped. Under a heavy tail, far less likely ones than the
/// information needs still add to the mean duration.
const LEAST_CHANCE: f64 = 1e-290;

/// The ranks that a test sees before its limit, and after it.
pub(super) struct Stages<'a> {
    outline: Outline<'a>,
    ranks: [Ranks; 2],
}

impl<'a> Stages<'a> {
    /// `None` if the ranks would take too long to find.
    pub fn new(cohort: &Cohort, outline: Outline<'a>) -> Option<Self> {
        let units = cohort.units();
        let Outline { removals, least, most, .. } = outline;
        let removed = removals.iter().rev().skip(1).sum::<u64>() as f64;
        let ranks = if outline.is_binomial {
            let find = || binomial::ranks(units, most, cohort.removal_probability());
            (binomial::work(units, most) <= MAX_STATES).then(|| [Ranks::default(), find()])
        } else {
            let find = |failures| Ranks::new(units, removals, failures, LEAST_CHANCE);
            (removed <= MAX_RANKS && removed * removals.len() as f64 <= MAX_STATES)
                .then(|| [most.min(units), least].map(find))
        };
        Some(Self { outline, ranks: ranks? })
    }

    fn spans(&self, cohort: &Cohort, for_times: bool) -> [(&Ranks, Span); 2] {
        let ([early, late], limit) = (&self.ranks, self.outline.limit);
        [(early, 0.0, limit), (late, limit, f64::INFINITY)].map(|(ranks, from, to)| {
            // A test that sees every failure needs the ranks only to tell when it ends.
            let sees_all = ranks.sure + 1 == cohort.units() && !for_times;
            let is_ranked = !(sees_all || is_surely_running(cohort, ranks, to));
            (ranks, Span { from, to, ranks: ranks.end(), is_ranked, for_times })
        })
    }

    /// About how many multiplications [`Self::visit`] takes.
    pub fn work(&self, cohort: &Cohort, for_times: bool) -> f64 {
        self.spans(cohort, for_times).iter().map(|span| span.1.work(cohort)).sum()
    }

    /// Visits each node with the number of failures that are expected to be seen there. With
    /// `for_times`, returns what the tests that end at a failure add to the mean duration.
    pub fn visit(&self, cohort: &Cohort, for_times: bool, mut each: impl FnMut(&Node, f64)) -> f64 {
        let mut duration = 0.0;
        for (ranks, span) in self.spans(cohort, for_times) {
            grid::visit(cohort, span, |node| {
                let mut count = 0.0;
                for (rank, ln_p) in node.rank.iter() {
                    let ((seen, last), ln_weight) = (ranks.at(rank), node.ln_weight + ln_p);
                    count += seen * ln_weight.exp();
                    if for_times && last > 0.0 {
                        duration += (last.ln() + ln_weight + node.ln_time).exp();
                    }
                }
                if count > 0.0 {
                    each(node, count);
                }
            });
        }
        duration
    }

    /// Adds the test to some totals. Returns its mean duration, or infinity without `for_times`.
    pub fn add(&self, cohort: &Cohort, for_times: bool, totals: &mut Totals) -> f64 {
        let (Outline { least, most, limit, .. }, [early, late]) = (self.outline, &self.ranks);
        let at_failures = self.visit(cohort, for_times, |node, count| {
            cohort.add_failures(node.group, node.y, count, totals);
        });
        if let Some((i, p)) = cohort.removal.filter(|_| self.outline.is_binomial) {
            totals.information[(i, i)] += binomial::removal_information(cohort.units(), most, p);
        }
        if !for_times {
            return f64::INFINITY;
        }
        let at_limit = still_running(cohort, early)(limit) - still_running(cohort, late)(limit);
        // Rounding must not carry the mean past a limit that binds.
        let longest = if least == 0 { limit } else { f64::INFINITY };
        (at_failures + limit * at_limit.max(0.0)).min(longest)
    }

    pub fn duration<'d>(&'d self, cohort: &'d Cohort, mean: f64) -> Duration<'d> {
        let [early, late] = self.ranks.each_ref().map(|ranks| still_running(cohort, ranks));
        let limit = self.outline.limit;
        Duration {
            mean,
            running: Box::new(move |time| if time < limit { early(time) } else { late(time) }),
            set_times: if limit > 0.0 { vec![limit] } else { Vec::new() },
            ln_start: if limit > 0.0 { limit.ln() } else { cohort.ln_first_time() },
        }
    }
}

/// Whether all failures up to a time are sure to be seen, and none of them to end the test.
fn is_surely_running(cohort: &Cohort, ranks: &Ranks, time: f64) -> bool {
    time.is_finite() && grid::beyond(cohort.expected_by(time)) < ranks.sure as f64
}

/// The probability that the last of `ranks` comes after a time.
fn still_running<'a>(cohort: &'a Cohort, ranks: &'a Ranks) -> impl Fn(f64) -> f64 + 'a {
    let running = ranks.running();
    move |time| match ranks.end().checked_sub(1) {
        None => 0.0,
        Some(_) if is_surely_running(cohort, ranks, time) => 1.0,
        Some(most) => cohort.failed_by(time, most).mean_of(&running),
    }
}
