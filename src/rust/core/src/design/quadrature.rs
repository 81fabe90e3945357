//! What a plan buys, without simulation, for plans that have an [`Outline`].
//!
//! Before its limit such a test runs as one that stops at `most` failures, and after it as one
//! that stops at `least`.

use super::cohort::Cohort;
use super::grid::{self, Span};
use super::ranks::Ranks;
use super::scores::{by_cause, Scores};
use super::{binomial, Properties};
use crate::numeric::root;
use crate::plan::{Outline, Plan};
use nalgebra::DMatrix;

/// Some seconds of work, and some tens of megabytes.
const MAX_WORK: f64 = 2e10;
const MAX_STATES: f64 = 2e9;
const MAX_RANKS: f64 = 4e6;

/// `None` if the plan has no outline or is too large. `probs` are for the duration's quantiles.
pub fn by_quadrature(cohort: &Cohort, plan: &dyn Plan, probs: &[f64]) -> Option<Properties> {
    let (outline, size) = (plan.outline()?, cohort.model.len());
    let ([early, late], limit) = (stage_ranks(cohort, outline)?, outline.limit);
    let for_times = cohort.duration_has_moment(1.0, plan);
    let stages = [(&early, 0.0, limit), (&late, limit, f64::INFINITY)].map(|(ranks, from, to)| {
        let is_ranked = !is_surely_running(cohort, ranks, to);
        (ranks, Span { from, to, ranks: ranks.end(), is_ranked, for_times })
    });
    if stages.iter().map(|stage| stage.1.work(cohort)).sum::<f64>() > MAX_WORK {
        return None;
    }
    let scores = Scores::of_groups(cohort);
    let (mut information, mut failures) = (DMatrix::zeros(size, size), vec![0.0; scores.len()]);
    let at_limit = still_running(cohort, &early)(limit) - still_running(cohort, &late)(limit);
    let mut duration = limit * at_limit.max(0.0);
    for (ranks, span) in stages {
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
                failures[node.group] += count;
                scores[node.group].add(node.y, count, information.as_mut_slice());
            }
        });
    }
    if let Some(i) = cohort.model.removal {
        let p = cohort.removal_probability();
        information[(i, i)] = binomial::removal_information(cohort.units(), outline.most, p);
    }
    // Rounding must not carry the mean past a limit that binds.
    let longest = if outline.least == 0 { limit } else { f64::INFINITY };
    Some(Properties {
        failures: by_cause(&scores, &failures),
        duration: if for_times { duration.min(longest) } else { f64::INFINITY },
        duration_quantiles: probs
            .iter()
            .map(|&p| quantile(cohort, [&early, &late], limit, p))
            .collect(),
        information,
        errors: None,
    })
}

/// The ranks that are seen before the limit and after it, unless they would take too long to find.
fn stage_ranks(cohort: &Cohort, outline: Outline) -> Option<[Ranks; 2]> {
    let (Outline { removals, least, most, .. }, units) = (outline, cohort.units());
    if outline.is_binomial {
        let find = || binomial::ranks(units, most, cohort.removal_probability());
        return (binomial::work(units, most) <= MAX_STATES).then(|| [Ranks::default(), find()]);
    }
    let removed = removals.iter().rev().skip(1).sum::<u64>() as f64;
    (removed <= MAX_RANKS && removed * removals.len() as f64 <= MAX_STATES)
        .then(|| [most.min(units), least].map(|m| Ranks::new(units, removals, m, 1e-290)))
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

fn quantile(cohort: &Cohort, stages: [&Ranks; 2], limit: f64, p: f64) -> f64 {
    let [early, late] = stages.map(|ranks| still_running(cohort, ranks));
    let running = match 1.0 - p {
        _ if limit == 0.0 => late,
        rest if early(limit) <= rest => early,
        rest if late(limit) <= rest => return limit,
        _ => late,
    };
    let start = if limit > 0.0 { limit.ln() } else { cohort.ln_first_time().clamp(-700.0, 700.0) };
    root::increasing(|x| (1.0 - p) - running(x.exp()), start, 0.25, 709.0).exp()
}
