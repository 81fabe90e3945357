//! The two searches that a profile is made of: the extreme of a quantity among the models whose
//! log-likelihood reaches a floor, and the likeliest of the models whose quantity reaches a value.

use crate::likelihood::{Landscape, Quantity, ROUNDINGS};
use crate::numeric::constrained::{maximise, Climb, Problem, Reach, Settings};
use crate::numeric::real::Quadratic;

/// The error of a quantity that takes an integral or a root, as a share of its scale.
const HEIGHT_NOISE: f64 = 1e-11;

/// Kinks are rounded off until that changes the answer by less than this share of its scale, or
/// until the search fails. The answer counts if the rounding was by then this narrow.
const KINK_TOLERANCE: f64 = 1e-6;
const NARROW_ROUNDING: f64 = 1e-5;

/// What is pushed up or down.
#[derive(Debug, Clone, Copy)]
pub enum Target {
    Quantity(Quantity),
    Coordinate(usize),
}

/// A target with a direction, 1 or -1. Their product is the *height* of a model.
#[derive(Debug, Clone, Copy)]
pub struct Heading {
    pub target: Target,
    pub side: f64,
}

#[derive(Debug, Clone, Copy)]
enum Aim {
    Extreme { floor: f64 },
    Likeliest { height: f64 },
}

/// How well an answer is wanted, and how well the log-likelihood is known.
#[derive(Debug, Clone, Copy)]
pub struct Precision {
    /// In standard errors.
    pub tolerance: f64,
    pub loglik_noise: f64,
    /// A change in the height that matters, such as its standard error.
    pub scale: f64,
}

struct Search<'a, S> {
    landscape: &'a mut S,
    heading: Heading,
    aim: Aim,
}

impl Heading {
    /// The highest model with a log-likelihood of `floor` or more, which is `root² / 2` below the
    /// maximum. A height of `enough` ends the search.
    pub fn extreme(
        self,
        landscape: &mut impl Landscape,
        (floor, root): (f64, f64),
        enough: f64,
        start: &[f64],
        precision: Precision,
    ) -> Climb {
        let settings = Settings {
            enough,
            tolerance: precision.tolerance,
            scale: precision.scale,
            radius: (1.1 * root).max(0.1),
            objective_noise: HEIGHT_NOISE * precision.scale,
            constraint_noise: precision.loglik_noise,
        };
        Search { landscape, heading: self, aim: Aim::Extreme { floor } }.run(start, settings)
    }

    /// The likeliest model that has at least this height.
    pub fn likeliest(
        self,
        landscape: &mut impl Landscape,
        height: f64,
        start: &[f64],
        precision: Precision,
    ) -> Climb {
        let settings = Settings {
            enough: f64::INFINITY,
            tolerance: precision.tolerance,
            scale: 1.0,
            radius: 3.0,
            objective_noise: precision.loglik_noise,
            constraint_noise: HEIGHT_NOISE * precision.scale + 1e-14 * height.abs(),
        };
        Search { landscape, heading: self, aim: Aim::Likeliest { height } }.run(start, settings)
    }
}

impl<S: Landscape> Search<'_, S> {
    /// A search that a kink has stopped goes on with the kinks rounded off, less and less.
    fn run(mut self, start: &[f64], settings: Settings) -> Climb {
        let stopped = maximise(&mut self, start, settings);
        if !stopped.ending.is_failed() || !self.landscape.round_kinks(None) {
            return stopped;
        }
        let (mut last, mut answer) = (stopped.clone(), None);
        for width in ROUNDINGS {
            self.landscape.round_kinks(Some(width));
            let climb = maximise(&mut self, &last.at, Settings { radius: 1.0, ..settings });
            if climb.ending.is_failed() && answer.is_some() {
                break;
            }
            let tolerance = settings.tolerance.max(KINK_TOLERANCE) * settings.scale;
            let is_known = !climb.ending.is_failed() && !last.ending.is_failed();
            let is_settled = is_known && (climb.value - last.value).abs() <= tolerance;
            if is_settled || (!climb.ending.is_failed() && width <= NARROW_ROUNDING) {
                answer = Some(climb.clone());
            }
            if is_settled {
                break;
            }
            last = climb;
        }
        self.landscape.round_kinks(None);
        answer.unwrap_or(stopped)
    }

    fn height(&mut self, at: &[f64], origin: f64) -> Quadratic {
        let value = match self.heading.target {
            Target::Quantity(quantity) => self.landscape.quantity(quantity, at),
            Target::Coordinate(i) => {
                let mut line = Quadratic::flat(at[i], at.len());
                line.gradient[i] = 1.0;
                line
            }
        };
        value.measured_from(self.heading.side * origin, self.heading.side)
    }
}

impl<S: Landscape> Problem for Search<'_, S> {
    fn objective(&mut self, at: &[f64]) -> Quadratic {
        match self.aim {
            Aim::Extreme { .. } => self.height(at, 0.0),
            Aim::Likeliest { .. } => self.landscape.loglik(at),
        }
    }

    fn constraint(&mut self, at: &[f64]) -> Quadratic {
        match self.aim {
            Aim::Extreme { floor } => {
                let mut loglik = self.landscape.loglik(at);
                loglik.value =
                    if loglik.value.is_finite() { loglik.value - floor } else { f64::NAN };
                loglik
            }
            Aim::Likeliest { height } => self.height(at, height),
        }
    }

    fn is_constraint_the_likelihood(&self) -> bool {
        matches!(self.aim, Aim::Extreme { .. })
    }

    fn reach(&self, coordinate: usize) -> Reach {
        self.landscape.reach(coordinate)
    }

    fn yardstick(&self, at: &[f64], coordinate: usize) -> f64 {
        self.landscape.yardstick(at, coordinate)
    }
}
