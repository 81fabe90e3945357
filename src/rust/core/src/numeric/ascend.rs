//! Newton ascent that tells a maximum from a supremum reached only in a limit.
//!
//! Near a maximum Newton's steps shrink quadratically. On the way to a limit they keep their
//! length while the gains vanish. That difference, and not a count of iterations, is the verdict.

use super::real::{invert, Dual2, Quadratic};
use super::Few;
use nalgebra::{DMatrix, DVector};

/// A function to maximise.
pub trait Surface {
    /// Value and two derivatives, when there is one coordinate.
    fn curve(&mut self, at: f64) -> Dual2 {
        let Quadratic { value, gradient, hessian } = self.quadratic(&[at]);
        Dual2::new(value, gradient[0], hessian[0])
    }
    fn quadratic(&mut self, at: &[f64]) -> Quadratic;
    /// The range of a coordinate, wide enough that its ends stand for its limits.
    fn bounds(&self, coordinate: usize) -> (f64, f64);
    /// A change in a coordinate that alters the model by about one part in one.
    fn step_scale(&self, at: &[f64], coordinate: usize) -> f64;
}

#[derive(Debug, Clone)]
pub struct Peak {
    pub at: Few<f64>,
    pub value: f64,
    /// The inverse of minus the Hessian, by columns. Empty unless the peak is a true maximum.
    pub covariance: Few<f64>,
    /// The coordinate that was still running away, if the peak is a limit.
    pub runaway: Option<usize>,
    pub iterations: usize,
}

impl Peak {
    /// The value, with a limit's raised a little: a maximum must beat it by more than rounding.
    pub fn score(&self) -> f64 {
        self.value + self.runaway.map_or(0.0, |_| 1e-11 * (1.0 + self.value.abs()))
    }
}

/// The peak with the highest score.
pub fn best(peaks: &[Peak]) -> Option<&Peak> {
    peaks.iter().max_by(|a, b| a.score().total_cmp(&b.score()))
}

/// A variance, in step scales, beyond which the curvature cannot be told from rounding.
const FLAT: f64 = 1e9;

/// The relative rounding error of a value.
const ROUNDING: f64 = 1e-13;

/// The longest step at first, in step scales. It grows while whole steps succeed.
const FIRST_RADIUS: f64 = 2.0;

/// A step that fails is cut by this factor, so many times at most.
const SHRINK: f64 = 0.3;
const TRIALS: usize = 23;

/// A search that ends with a longer step than this is on its way to a limit.
const SHORT_STEP: f64 = 1e-3;

/// A search ends when its step and decrement are below these, after so many steps in a row that
/// gain nothing, or after so many in all.
const LAST_STEP: f64 = 5e-8;
const LAST_DECREMENT: f64 = 1e-8;
const MAX_STALLS: usize = 3;
const MAX_ITERATIONS: usize = 500;

/// A gain in log-likelihood that shows the search to be still far from any peak.
const LARGE_GAIN: f64 = 100.0;

/// What Newton's method proposes at one point.
struct Proposal {
    value: f64,
    step: Few<f64>,
    /// Twice the gain that the quadratic model predicts.
    decrement: f64,
    covariance: Few<f64>,
    /// A coordinate that is pressed against one of its bounds.
    pinned: Option<usize>,
}

impl Proposal {
    /// In one dimension, Halley's correction, from the change in curvature over the last step.
    /// It saves about one pass in five.
    fn bend_step(&mut self, before: &Self, moved: f64) {
        if let ([step], [now], [then]) =
            (&mut self.step[..], &self.covariance[..], &before.covariance[..])
        {
            let correction = 0.5 * *step * (1.0 - now / then) / moved;
            if correction.abs() < 0.2 {
                *step *= 1.0 - correction;
            }
        }
    }
}

fn propose(surface: &mut impl Surface, at: &[f64]) -> Option<Proposal> {
    let pressed = |surface: &_, i: usize, slope: f64| {
        let (low, high) = Surface::bounds(surface, i);
        (at[i] <= low && slope <= 0.0) || (at[i] >= high && slope >= 0.0)
    };
    if let [x] = *at {
        let y = surface.curve(x);
        let pinned = pressed(&*surface, 0, y.v1).then_some(0);
        let step = if pinned.is_some() { 0.0 } else { y.v1 / y.v2.abs().max(1e-300) };
        return (y.re + y.v1 + y.v2).is_finite().then(|| Proposal {
            value: y.re,
            step: Few::from_buf_and_len([step; 4], 1),
            decrement: step * y.v1,
            covariance: Few::from_buf_and_len([-y.v2.recip(); 4], usize::from(y.v2 < 0.0)),
            pinned,
        });
    }
    let Quadratic { value, mut gradient, hessian } = surface.quadratic(at);
    if !(value + gradient.sum() + hessian.sum()).is_finite() {
        return None;
    }
    let mut information = -hessian;
    let mut pinned = None;
    for i in 0..at.len() {
        if pressed(&*surface, i, gradient[i]) {
            pinned = Some(i);
            gradient[i] = 0.0;
            information.row_mut(i).fill(0.0);
            information.column_mut(i).fill(0.0);
            information[(i, i)] = 1.0;
        }
    }
    let covariance = invert(&information);
    let step = match &covariance {
        Some(covariance) => covariance * &gradient,
        None => uphill(information, &gradient)?,
    };
    Some(Proposal {
        value,
        decrement: step.dot(&gradient),
        step: Few::from_slice(step.as_slice()),
        covariance: covariance.map_or_else(Few::new, |c| Few::from_slice(c.as_slice())),
        pinned,
    })
}

/// Newton's step with every eigenvalue made positive, for where the surface is not concave.
fn uphill(information: DMatrix<f64>, gradient: &DVector<f64>) -> Option<DVector<f64>> {
    let floor = 1e-24 * information.amax() + 1e-200;
    let scale = information.diagonal().map(|d| d.abs().max(floor).sqrt().recip());
    let scaled = information.component_mul(&(&scale * scale.transpose()));
    let eigen = scaled.try_symmetric_eigen(f64::EPSILON, 1000)?;
    let turned = eigen.eigenvectors.tr_mul(&gradient.component_mul(&scale));
    let turned = turned.zip_map(&eigen.eigenvalues, |g, e| g / e.abs().max(1e-12));
    Some((eigen.eigenvectors * turned).component_mul(&scale))
}

/// The largest of `lengths`, with its index.
fn longest(lengths: impl Iterator<Item = f64>) -> (usize, f64) {
    lengths.enumerate().fold((0, 0.0), |best, next| if next.1 > best.1 { next } else { best })
}

fn moved(surface: &impl Surface, at: &[f64], step: &[f64], share: f64) -> Few<f64> {
    let coordinate = |i: usize| {
        let (low, high) = surface.bounds(i);
        (at[i] + share * step[i]).max(low).min(high)
    };
    (0..at.len()).map(coordinate).collect()
}

/// A point, with what Newton's method proposes there.
struct Position {
    at: Few<f64>,
    proposal: Proposal,
}

impl Position {
    fn new(surface: &mut impl Surface, at: Few<f64>) -> Option<Self> {
        propose(surface, &at).map(|proposal| Self { at, proposal })
    }

    /// The position after a share of the proposed step.
    fn advanced(&self, surface: &mut impl Surface, share: f64) -> Option<Self> {
        Self::new(surface, moved(surface, &self.at, &self.proposal.step, share))
    }

    /// The coordinate that the step moves furthest, and how many step scales.
    fn stride(&self, surface: &impl Surface) -> (usize, f64) {
        let step = &self.proposal.step;
        longest((0..step.len()).map(|i| step[i].abs() / surface.step_scale(&self.at, i)))
    }

    /// A change in the value that is only rounding.
    fn noise(&self) -> f64 {
        ROUNDING * (1.0 + self.proposal.value.abs())
    }

    /// The first of ever smaller shares of the step that loses no more than `slack`.
    fn backtrack(&self, surface: &mut impl Surface, full: f64, slack: f64) -> Option<(Self, f64)> {
        let mut shares =
            std::iter::successors(Some(full), |share| Some(share * SHRINK)).take(TRIALS);
        shares.find_map(|share| {
            let next = self.advanced(surface, share)?;
            (next.proposal.value >= self.proposal.value - slack).then_some((next, share))
        })
    }

    /// Newton's method comes down an exponential wall one unit at a time, and gains more than it
    /// predicted. So after a whole step, this doubles it while the gains are large.
    fn leap(&self, surface: &mut impl Surface, mut next: Self) -> Self {
        let mut share = 1.0;
        while next.proposal.value - self.proposal.value > LARGE_GAIN + 0.6 * self.proposal.decrement
        {
            share *= 2.0;
            match self.advanced(surface, share) {
                Some(far) if far.proposal.value > next.proposal.value + LARGE_GAIN => next = far,
                _ => break,
            }
        }
        next
    }

    /// The coordinate that is running away, if this is no maximum.
    fn runaway(&self, surface: &impl Surface) -> Option<usize> {
        let (Proposal { covariance, pinned, .. }, n) = (&self.proposal, self.at.len());
        let (moving, size) = self.stride(surface);
        if pinned.is_some() || covariance.is_empty() || size > SHORT_STEP {
            return pinned.or(Some(moving));
        }
        let variance = |i| covariance[i * (n + 1)] / surface.step_scale(&self.at, i).powi(2);
        let (loosest, variance) = longest((0..n).map(variance));
        (variance > FLAT).then_some(loosest)
    }
}

/// Climbs from `start`. Gives `None` if the surface is not finite there.
pub fn ascend(surface: &mut impl Surface, start: &[f64]) -> Option<Peak> {
    let mut here = Position::new(surface, moved(surface, start, start, 0.0))?;
    let (mut radius, mut stalls, mut iterations) = (FIRST_RADIUS, 0, 0);
    while iterations < MAX_ITERATIONS && stalls < MAX_STALLS {
        let (_, size) = here.stride(surface);
        if size < LAST_STEP && here.proposal.decrement < LAST_DECREMENT {
            break;
        }
        iterations += 1;
        // So close to a maximum that rounding hides the gain, the step is still right.
        let slack = here.noise() * if size < SHORT_STEP { 1e3 } else { 1.0 };
        let full = (radius / size).min(1.0);
        let Some((mut next, share)) = here.backtrack(surface, full, slack) else { break };
        radius = if share < full { FIRST_RADIUS } else { radius.max(2.0 * share * size) };
        if share >= 1.0 {
            next = here.leap(surface, next);
        }
        next.proposal.bend_step(&here.proposal, next.at[0] - here.at[0]);
        let is_stalled = next.proposal.value - here.proposal.value <= here.noise();
        stalls = if is_stalled { stalls + 1 } else { 0 };
        here = next;
    }
    let runaway = here.runaway(surface);
    let Position { at, proposal: Proposal { value, step, covariance, .. } } = here;
    Some(match runaway {
        Some(_) => Peak { at, value, covariance: Few::new(), runaway, iterations },
        None => {
            Peak { at: moved(surface, &at, &step, 1.0), value, covariance, runaway, iterations }
        }
    })
}

/// One safeguarded Newton step from `at`: the new point, if it is no lower.
pub fn newton_step(surface: &mut impl Surface, at: &[f64]) -> Option<Few<f64>> {
    let here = Position::new(surface, Few::from_slice(at))?;
    let full = (FIRST_RADIUS / here.stride(surface).1).min(1.0);
    here.backtrack(surface, full, 0.1 * here.noise()).map(|(next, _)| next.at)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::real::Hyper;
    use num_dual::DualNum;

    struct Formula(fn(&[Hyper]) -> Hyper);

    impl Surface for Formula {
        fn quadratic(&mut self, at: &[f64]) -> Quadratic {
            Quadratic::of(at, self.0)
        }
        fn bounds(&self, _: usize) -> (f64, f64) {
            (-300.0, 300.0)
        }
        fn step_scale(&self, _: &[f64], _: usize) -> f64 {
            1.0
        }
    }

    #[test]
    fn follows_rosenbrocks_valley_to_its_end() {
        let valley = |x: &[Hyper]| -(x[0] - 1.0).powi(2) - (x[1] - x[0] * x[0]).powi(2) * 100.0;
        let peak = ascend(&mut Formula(valley), &[-1.2, 1.0]).unwrap();
        assert_eq!(peak.runaway, None);
        assert!((peak.at[0] - 1.0).abs() < 1e-10 && (peak.at[1] - 1.0).abs() < 1e-10);
        assert!((peak.covariance[0] - 0.5).abs() < 1e-6);
    }

    #[test]
    fn a_plateau_is_not_a_maximum() {
        let plateau = |x: &[Hyper]| -(x[0] * x[0]) - (-x[1]).exp() + 3.0;
        let peak = ascend(&mut Formula(plateau), &[1.0, 0.0]).unwrap();
        assert_eq!(peak.runaway, Some(1));
        assert!((peak.value - 3.0).abs() < 1e-11);
    }

    #[test]
    fn leaps_down_an_exponential_wall() {
        let peak = ascend(&mut Formula(|x| x[0] - x[0].exp()), &[250.0]).unwrap();
        assert!(peak.at[0].abs() < 1e-12);
    }
}
