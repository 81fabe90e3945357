//! The maximum of an objective `f` where one constraint holds, `g ≥ 0`, within a box.
//!
//! This is sequential quadratic programming with a trust region. Each step maximises a quadratic
//! model of `f` along the boundary `g = 0`, and Newton steps on `g` then bring it back inside. So
//! every point that is kept satisfies the constraint, and wherever the search ends it has a point
//! to show for its value.

mod step;
#[cfg(test)]
mod tests;

use super::answer::Answer;
use super::budget::Budget;
use super::real::Quadratic;
use super::{interrupt, Few};
use nalgebra::{DMatrix, DVector};
use step::Step;

const MAX_ITERATIONS: usize = 400;

/// A trust region that has shrunk below this has met a kink, or the rounding of the functions.
const LEAST_RADIUS: f64 = 1e-7;

/// A step within a trust region of this radius shows all that there is to gain nearby.
const TELLING_RADIUS: f64 = 0.1;

/// One that shrinks below this, where little was left to gain, has met only rounding.
const SMALL_RADIUS: f64 = 1e-3;

/// Where progress is slow or rounding defeats a step, so many standard errors may be left.
const NEGLIGIBLE_GAIN: f64 = 1e-6;

/// The same, once no step at all succeeds.
const LAST_GAIN: f64 = 1e-4;

/// A step shorter than this, and gaining less than that, is taken without a look at where it ends.
const LAST_STEP: f64 = 3e-3;

/// If a step through the side of the box would gain this many standard errors, `f` has no bound.
const ENDLESS_GAIN: f64 = 3e-3;

/// Up to this much of the constraint can be turned into the objective at a steady rate.
const NEARLY_SPENT: f64 = 0.01;

/// At a maximum, the objective rises by less than this many standard errors for each unit of
/// length.
const LEVEL: f64 = 0.2;

/// A curvature, in step scales, beside which that along a ridge is lost in rounding.
const SHEER: f64 = 1e16;

/// The most Newton steps that may bring a point back inside.
const MAX_CORRECTIONS: usize = 10;

/// The range of one coordinate. Its ends stand for limits, unless they are edges.
#[derive(Debug, Clone, Copy)]
pub struct Bounds {
    pub low: f64,
    pub high: f64,
    /// Whether `low` and `high` are true bounds, at which a maximum can lie.
    pub is_edge: [bool; 2],
}

impl Bounds {
    pub fn between(low: f64, high: f64) -> Self {
        Self { low, high, is_edge: [false; 2] }
    }
}

/// One of the two functions is a log-likelihood, whose curvature measures the steps.
pub trait Problem {
    fn objective(&mut self, at: &[f64]) -> Quadratic;
    fn constraint(&mut self, at: &[f64]) -> Quadratic;
    /// Whether the log-likelihood is the constraint, and not the objective.
    fn is_constraint_the_likelihood(&self) -> bool;
    fn bounds(&self, coordinate: usize) -> Bounds;
    /// A change in a coordinate that alters the model appreciably.
    fn step_scale(&self, at: &[f64], coordinate: usize) -> f64;
}

#[derive(Debug, Clone, Copy)]
pub struct Settings<'a> {
    /// The search stops once the objective reaches this, which then counts as a limit.
    pub enough: f64,
    /// The gain that may be left, in standard errors of the objective.
    pub tolerance: f64,
    /// A change in the objective that matters, such as its standard error at the estimate.
    pub scale: f64,
    /// The longest first step, in standard errors.
    pub radius: f64,
    /// The rounding errors of the two functions.
    pub objective_noise: f64,
    pub constraint_noise: f64,
    /// If the functions may have kinks, the search gives up sooner on a step that keeps failing.
    pub is_smooth: bool,
    /// A maximum that is known. The search ends as soon as it is seen to lead there, or lower.
    pub rival: Option<&'a Climb>,
    /// The search fails once this is spent.
    pub budget: Budget,
}

/// Where a search ended, and how.
#[derive(Debug, Clone)]
pub struct Climb {
    pub at: Few<f64>,
    /// The objective there; `-∞` if no point that satisfies the constraint was reached.
    pub value: f64,
    pub ending: Answer<()>,
}

/// A point that satisfies the constraint.
struct Position {
    at: Few<f64>,
    objective: Quadratic,
    constraint: Quadratic,
}

impl Position {
    fn ends(self, ending: Answer<()>) -> Climb {
        Climb { at: self.at, value: self.objective.value, ending }
    }
}

/// The points that a search has kept, with the objective at each.
#[derive(Debug, Default)]
struct Trail(Vec<(Few<f64>, f64)>);

impl Trail {
    fn push(&mut self, at: &[f64], value: f64) {
        self.0.push((at.into(), value));
    }

    /// What the last half step scale has gained. It is infinite if the search has not come so far.
    fn last_gain(&self, step_scale: impl Fn(usize) -> f64) -> f64 {
        let Some((end, value)) = self.0.last() else { return f64::INFINITY };
        let is_behind =
            |at: &[f64]| (0..at.len()).any(|i| (at[i] - end[i]).abs() > 0.5 * step_scale(i));
        self.0
            .iter()
            .rfind(|point| is_behind(&point.0))
            .map_or(f64::INFINITY, |point| value - point.1)
    }
}

struct Search<'a, P> {
    problem: &'a mut P,
    settings: Settings<'a>,
    bounds: Few<Bounds>,
}

/// Climbs from `start`, which must satisfy the constraint or nearly so.
pub fn maximise(problem: &mut impl Problem, start: &[f64], settings: Settings) -> Climb {
    let bounds = (0..start.len()).map(|i| problem.bounds(i)).collect();
    let mut search = Search { problem, settings, bounds };
    match search.enter(search.clamped(start.iter().copied()), None) {
        Some(position) => search.climb(position),
        None => Climb { at: start.into(), value: f64::NEG_INFINITY, ending: Answer::Failed },
    }
}

/// The standard error of each coordinate in step scales, which is 1 at most.
pub fn spreads(loglik: &Quadratic, step_scales: &[f64]) -> Option<Few<f64>> {
    let free: Few<usize> = (0..step_scales.len()).collect();
    let basis = step::whitening(&loglik.hessian, step_scales, &free)?;
    Some(free.iter().map(|&i| basis.row(i).norm() / step_scales[i]).collect())
}

impl<P: Problem> Search<'_, P> {
    fn climb(&mut self, mut here: Position) -> Climb {
        let Settings { enough, tolerance, mut radius, .. } = self.settings;
        // The last gain, and the value at which it was last seen that little was left to gain.
        let (mut last_gain, mut settled) = (f64::INFINITY, None);
        let mut trail = Trail::default();
        for _ in 0..MAX_ITERATIONS {
            interrupt::tick(100 * here.at.len());
            if here.objective.value >= enough {
                return here.ends(Answer::Limit(()));
            }
            if self.settings.budget.is_spent() {
                break;
            }
            trail.push(&here.at, here.objective.value);
            let Some(step) = self.propose(&here, radius, |_| true) else { break };
            let is_telling = step.is_whole || radius >= TELLING_RADIUS;
            let unit = self.unit(&step);
            let is_below = |share: f64| is_telling && step.gain <= share * unit;
            // Towards a limit the gains shrink only by a steady factor, and the derivatives decay.
            let is_slow = step.gain > 0.05 * std::mem::replace(&mut last_gain, step.gain);
            settled = settled.filter(|value| here.objective.value < value + 3.0 * LAST_GAIN * unit);
            if is_below(LAST_GAIN) {
                settled = Some(here.objective.value);
            }
            let is_spent = (is_slow && is_below(NEGLIGIBLE_GAIN))
                || (settled.is_some() && radius < SMALL_RADIUS && !step.is_whole);
            if is_spent
                || is_below(tolerance)
                || (is_telling && step.gain <= self.noise(&here, &step))
            {
                return self.settle(here, &step, &trail);
            }
            let (trial, share) = self.advance(&here.at, &step.change);
            if self.is_outdone(&here, &step, &trial) {
                return here.ends(Answer::Found(()));
            }
            // So near a maximum, the step leaves about the square of what it gains.
            if step.is_whole
                && !is_slow
                && share == 1.0
                && step.length < LAST_STEP
                && is_below(LAST_GAIN)
                && self.is_clear(&trial)
                && self.is_convincing(&here, &step, &trail)
            {
                return Climb {
                    at: trial,
                    value: here.objective.value + step.gain,
                    ending: Answer::Found(()),
                };
            }
            let (length, promised) = (share * step.length, share * step.gain);
            // What is left of the constraint counts as a gain, at the multiplier's rate.
            let worth = |position: &Position| {
                position.objective.value
                    + step.multiplier * position.constraint.value.min(NEARLY_SPENT)
            };
            let slack = f64::from(share < 1.0) * self.noise(&here, &step);
            let is_better = |next: &Position| {
                next.objective.value > here.objective.value - slack
                    || worth(next) > worth(&here) + 0.1 * promised
            };
            match self.enter(trial, Some(&here)).filter(is_better) {
                Some(next) => {
                    let gained = worth(&next) - here.objective.value;
                    if gained > 0.5 * promised {
                        radius = radius.max(2.0 * length);
                    } else if gained < 0.1 * promised && share == 1.0 {
                        radius = 0.5 * length;
                    }
                    here = next;
                }
                None if is_below(NEGLIGIBLE_GAIN) => return self.settle(here, &step, &trail),
                None => radius = 0.3 * length.min(radius),
            }
            if radius < if self.settings.is_smooth { LEAST_RADIUS } else { SMALL_RADIUS } {
                if !self.fence_cliffs(&here.at, &step.change) {
                    break;
                }
                radius = 1.0;
            }
        }
        match self.propose(&here, 1.0, |_| true) {
            Some(step) if step.gain <= LAST_GAIN * self.unit(&step) => {
                self.settle(here, &step, &trail)
            }
            _ => here.ends(Answer::Failed),
        }
    }

    /// Whether Newton's step shows the search to lead to its rival, or to end well below it.
    fn is_outdone(&self, here: &Position, step: &Step, trial: &[f64]) -> bool {
        let Some(rival) = self.settings.rival.filter(|_| step.is_whole) else { return false };
        let gap = DVector::from_fn(trial.len(), |i, _| trial[i] - rival.at[i]);
        let in_step_scales = |i: usize| (gap[i] / self.problem.step_scale(trial, i)).powi(2);
        let in_errors = gap.dot(&(&self.loglik(here).hessian * &gap)).abs();
        let distance = (in_errors + (0..gap.len()).map(in_step_scales).sum::<f64>()).sqrt();
        let lag = rival.value - here.objective.value;
        lag > 0.0
            && (distance < 0.02 + 0.2 * step.length.min(1.0)
                || (lag > 20.0 * step.gain && step.length < 0.2))
    }

    fn loglik<'p>(&self, position: &'p Position) -> &'p Quadratic {
        if self.problem.is_constraint_the_likelihood() {
            &position.constraint
        } else {
            &position.objective
        }
    }

    /// Whether no coordinate is at a side of the box.
    fn is_clear(&self, at: &[f64]) -> bool {
        (0..at.len()).all(|i| self.side_of(at, i) == 0.0)
    }

    /// Makes an edge of each coordinate along which a function drops at once to `-∞`, as minus a
    /// mean does where the tail turns too heavy. Says whether there was any.
    fn fence_cliffs(&mut self, at: &[f64], change: &DVector<f64>) -> bool {
        let mut has_cliff = false;
        for i in (0..at.len()).filter(|&i| change[i] != 0.0) {
            let mut beyond = Few::from_slice(at);
            beyond[i] += 100.0 * LEAST_RADIUS * self.problem.step_scale(at, i).copysign(change[i]);
            let (objective, constraint) =
                (self.problem.objective(&beyond), self.problem.constraint(&beyond));
            if objective.value.min(constraint.value) == f64::NEG_INFINITY {
                let bounds = &mut self.bounds[i];
                *(if change[i] > 0.0 { &mut bounds.high } else { &mut bounds.low }) = at[i];
                (bounds.is_edge[usize::from(change[i] > 0.0)], has_cliff) = (true, true);
            }
        }
        has_cliff
    }

    /// The objective's standard error here, but no less than a little of its usual one: that can
    /// dwindle along with the gains as the objective levels off.
    fn unit(&self, step: &Step) -> f64 {
        step.spread.max(1e-2 * self.settings.scale)
    }

    /// A gain that is only rounding.
    fn noise(&self, here: &Position, step: &Step) -> f64 {
        self.settings.objective_noise
            + 1e-14 * here.objective.value.abs()
            + 2.0 * step.multiplier * self.settings.constraint_noise
    }

    /// Whether a search that gains no more has reached a maximum, and not the end of its digits.
    /// Far out, rounding can show a curvature that stops every step while the slope is still steep,
    /// or hide a ridge between sheer sides. There the objective must have been seen to level off.
    fn is_convincing(&self, here: &Position, step: &Step, trail: &Trail) -> bool {
        let step_scale = |i: usize| self.problem.step_scale(&here.at, i);
        let curvature = |i: usize| self.loglik(here).hessian[(i, i)].abs() * step_scale(i).powi(2);
        let is_sheer = (0..here.at.len()).any(|i| curvature(i) > SHEER);
        step.slope <= LEVEL * step.spread.max(0.1 * self.settings.scale)
            && (!is_sheer || trail.last_gain(step_scale) < ENDLESS_GAIN * self.settings.scale)
    }

    /// The verdict where a search gains no more: a limit if the objective goes on rising beyond the
    /// box.
    fn settle(&self, here: Position, step: &Step, trail: &Trail) -> Climb {
        let is_at_side = !self.is_clear(&here.at);
        let is_edge =
            |i: usize| self.bounds[i].is_edge[usize::from(self.side_of(&here.at, i) > 0.0)];
        let beyond = is_at_side.then(|| self.propose(&here, 1.0, is_edge)).flatten();
        let is_endless = beyond.is_some_and(|step| {
            step.gain
                > ENDLESS_GAIN * step.spread.max(self.settings.scale) + self.noise(&here, &step)
        });
        let ending = match () {
            () if is_endless => Answer::Limit(()),
            () if self.is_convincing(&here, step, trail) => Answer::Found(()),
            () => Answer::Failed,
        };
        here.ends(ending)
    }

    /// The best step that takes no coordinate through a side of the box at which it `is_barred`.
    fn propose(
        &self,
        here: &Position,
        radius: f64,
        is_barred: impl Fn(usize) -> bool,
    ) -> Option<Step> {
        self.within_box(&here.at, self.loglik(here), is_barred, |basis| {
            step::ascent(&here.objective, &here.constraint, basis, radius)
        })
    }

    /// Finds a step, and again without each coordinate that it takes out of the box.
    fn within_box(
        &self,
        at: &[f64],
        loglik: &Quadratic,
        is_barred: impl Fn(usize) -> bool,
        find: impl Fn(&DMatrix<f64>) -> Option<Step>,
    ) -> Option<Step> {
        let step_scales: Few<f64> = (0..at.len()).map(|i| self.problem.step_scale(at, i)).collect();
        let mut free: Few<usize> =
            (0..at.len()).filter(|&i| self.bounds[i].low < self.bounds[i].high).collect();
        while !free.is_empty() {
            let step = find(&step::whitening(&loglik.hessian, &step_scales, &free)?)?;
            let leaves = |&i: &usize| self.side_of(at, i) * step.change[i] > 0.0 && is_barred(i);
            match free.iter().position(leaves) {
                Some(position) => free.remove(position),
                None => return Some(step),
            };
        }
        Some(Step::none(at.len()))
    }

    /// -1 or 1 if a coordinate is at its lower or its upper bound, and otherwise 0.
    fn side_of(&self, at: &[f64], coordinate: usize) -> f64 {
        let (Bounds { low, high, .. }, x) = (self.bounds[coordinate], at[coordinate]);
        let near = 1e-12 * (1.0 + x.abs());
        f64::from(x >= high - near) - f64::from(x <= low + near)
    }

    fn clamped(&self, at: impl Iterator<Item = f64>) -> Few<f64> {
        let clamp = |(i, x): (usize, f64)| {
            let Bounds { low, high, .. } = self.bounds[i];
            x.clamp(low, high.max(low))
        };
        at.enumerate().map(clamp).collect()
    }

    /// The point after as much of a change as the box allows, and that share.
    fn advance(&self, at: &[f64], change: &DVector<f64>) -> (Few<f64>, f64) {
        let room = |i: usize| {
            let Bounds { low, high, .. } = self.bounds[i];
            ((if change[i] > 0.0 { high } else { low } - at[i]) / change[i]).abs()
        };
        let share = (0..at.len()).map(room).fold(1.0, f64::min);
        (self.clamped((0..at.len()).map(|i| at[i] + share * change[i])), share)
    }

    /// The position at `at` or, if the constraint fails there, where Newton steps on it lead.
    fn enter(&mut self, mut at: Few<f64>, last: Option<&Position>) -> Option<Position> {
        let (noise, mut last_deficit) = (self.settings.constraint_noise, f64::INFINITY);
        for _ in 0..MAX_CORRECTIONS {
            let mut constraint = self.problem.constraint(&at);
            if constraint.value == f64::INFINITY {
                constraint = Quadratic::flat(1e100, at.len());
            }
            let deficit = -constraint.value;
            if !constraint.is_finite() || deficit > 0.6 * last_deficit {
                return None;
            }
            if deficit <= noise {
                let objective = self.problem.objective(&at);
                let is_usable = objective.is_finite() || objective.value >= self.settings.enough;
                return is_usable.then_some(Position { at, objective, constraint });
            }
            let fresh;
            let loglik = match last {
                _ if self.problem.is_constraint_the_likelihood() => &constraint,
                Some(last) => &last.objective,
                None => {
                    fresh = self.problem.objective(&at);
                    &fresh
                }
            };
            let inward = |basis: &_| step::correction(&constraint, basis);
            let step = self.within_box(&at, loglik, |_| true, inward)?;
            (at, last_deficit) = (self.advance(&at, &step.change).0, deficit);
        }
        None
    }
}
