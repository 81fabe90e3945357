//! The two searches that a profile is made of: the extreme of a quantity among the models whose
//! log-likelihood reaches a floor, and the likeliest of the models whose quantity reaches a value.

use crate::likelihood::{Landscape, Quantity, ROUNDINGS};
use crate::numeric::answer::Answer;
use crate::numeric::constrained::{maximise, Climb, Problem, Reach, Settings};
use crate::numeric::real::Quadratic;
use crate::numeric::Few;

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

/// A target and the way to push it. The *height* of a model is its target times `side`.
#[derive(Debug, Clone, Copy)]
pub struct Heading {
    pub target: Target,
    /// 1 or -1.
    pub side: f64,
    /// A change in the target that matters, such as its standard error.
    pub scale: f64,
    /// A height that ends the search for an extreme.
    pub enough: f64,
    /// What may be left to gain, in standard errors.
    pub tolerance: f64,
}

/// The models whose log-likelihood is `floor` or more.
pub struct Region<S> {
    pub landscape: S,
    pub floor: f64,
    /// The root of the deviance at the floor.
    pub root: f64,
    /// The estimate.
    pub centre: Few<f64>,
    /// The rounding error of the log-likelihood.
    pub noise: f64,
}

#[derive(Debug, Clone, Copy)]
enum Aim {
    Extreme { floor: f64 },
    Likeliest { height: f64 },
}

struct Search<'a, S> {
    landscape: &'a mut S,
    heading: Heading,
    aim: Aim,
    /// A point well within the constraint, if one is known.
    inside: Option<&'a [f64]>,
    /// The coordinates that stay at their low edges.
    held: Few<usize>,
}

impl<S: Landscape> Region<S> {
    /// The highest model that can be reached from `start`. The search ends early if it is sure to
    /// get no higher than a `rival`.
    pub fn extreme(&mut self, heading: Heading, start: &[f64], rival: Option<&Climb>) -> Climb {
        self.extreme_holding(heading, start, rival, Few::new())
    }

    /// The same among the models that stay on the edges that `start` is on, if there are any.
    pub fn along_edges(
        &mut self,
        heading: Heading,
        start: &[f64],
        rival: Option<&Climb>,
    ) -> Option<Climb> {
        let held: Few<usize> = self.edges(start).collect();
        (!held.is_empty()).then(|| self.extreme_holding(heading, start, rival, held))
    }

    fn extreme_holding(
        &mut self,
        heading: Heading,
        start: &[f64],
        rival: Option<&Climb>,
        held: Few<usize>,
    ) -> Climb {
        let settings = Settings {
            enough: heading.enough,
            tolerance: heading.tolerance,
            scale: heading.scale,
            radius: (1.1 * self.root).max(0.1),
            objective_noise: HEIGHT_NOISE * heading.scale,
            constraint_noise: self.noise,
            is_smooth: !self.landscape.has_kinks(),
            rival,
        };
        let (aim, inside) = (Aim::Extreme { floor: self.floor }, Some(&self.centre[..]));
        Search { landscape: &mut self.landscape, heading, aim, inside, held }.run(start, settings)
    }

    /// The coordinates that are on an edge of their range.
    pub fn edges<'a>(&'a self, at: &'a [f64]) -> impl Iterator<Item = usize> + 'a {
        (0..at.len()).filter(|&i| {
            let Reach { low, is_edge, .. } = self.landscape.reach(i);
            is_edge[0] && at[i] <= low + 1e-9
        })
    }
}

/// The likeliest model whose height is [`Heading::enough`] or more. `noise` is the rounding error
/// of the log-likelihood.
pub fn likeliest(
    landscape: &mut impl Landscape,
    heading: Heading,
    start: &[f64],
    noise: f64,
) -> Climb {
    let settings = Settings {
        enough: f64::INFINITY,
        tolerance: heading.tolerance,
        scale: 1.0,
        radius: 3.0,
        objective_noise: noise,
        constraint_noise: HEIGHT_NOISE * heading.scale + 1e-14 * heading.enough.abs(),
        is_smooth: !landscape.has_kinks(),
        rival: None,
    };
    let aim = Aim::Likeliest { height: heading.enough };
    Search { landscape, heading, aim, inside: None, held: Few::new() }.run(start, settings)
}

impl<S: Landscape> Search<'_, S> {
    fn run(mut self, start: &[f64], settings: Settings) -> Climb {
        let stopped = maximise(&mut self, start, settings);
        if settings.is_smooth || !stopped.ending.is_failed() {
            return stopped;
        }
        let rounded =
            self.across_kinks(&stopped, Settings { radius: 1.0, is_smooth: true, ..settings });
        self.landscape.round_kinks(None);
        let Some(mut climb) = rounded else { return stopped };
        let is_same = (climb.value - stopped.value).abs() <= KINK_TOLERANCE * settings.scale;
        if is_same && climb.ending == Answer::Found(()) {
            return Climb { ending: climb.ending, ..stopped };
        }
        let at = self.pulled_inside(&climb.at, settings.constraint_noise + 1e-6);
        if at != climb.at && climb.ending == Answer::Found(()) {
            climb.value = self.objective(&at).value;
        }
        Climb { at, ..climb }
    }

    /// Goes on from where a kink stopped a search, with the kinks rounded off less and less.
    fn across_kinks(&mut self, stopped: &Climb, settings: Settings) -> Option<Climb> {
        let tolerance = settings.tolerance.max(KINK_TOLERANCE) * settings.scale;
        let to_beat = settings.rival.map_or(f64::NEG_INFINITY, |rival| rival.value);
        let (mut last, mut answer) = (stopped.clone(), None);
        for width in ROUNDINGS {
            self.landscape.round_kinks(Some(width));
            let mut climb_from = |at: &[f64]| {
                let start = self.pulled_inside(at, 0.1);
                maximise(self, &start, Settings { rival: None, ..settings })
            };
            let mut climb = climb_from(&last.at);
            // A wider rounding can lead so far astray that this one cannot begin there.
            if climb.value == f64::NEG_INFINITY && last.at != stopped.at {
                climb = climb_from(&stopped.at);
            }
            if climb.ending.is_failed() && answer.is_some() {
                break;
            }
            let change = (climb.value - last.value).abs();
            let is_known = !climb.ending.is_failed() && !last.ending.is_failed();
            if is_known && (change <= tolerance || climb.value + change < to_beat) {
                return Some(climb);
            }
            if !climb.ending.is_failed() && width <= NARROW_ROUNDING {
                answer = Some(climb.clone());
            }
            last = climb;
        }
        answer
    }

    /// A rounded corner lets a point stray just past a true one. This moves it a little of the way
    /// inside, until it misses the constraint by no more than `slack`.
    fn pulled_inside(&mut self, at: &[f64], slack: f64) -> Few<f64> {
        let Some(inside) = self.inside else { return at.into() };
        let shares = [0.0, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1].into_iter();
        let mut points = shares.map(|share| -> Few<f64> {
            at.iter().zip(inside).map(|(x, goal)| x + share * (goal - x)).collect()
        });
        points.find(|point| self.constraint(point).value > -slack).unwrap_or_else(|| at.into())
    }

    /// The log-likelihood above a floor. Where that is infinite, it is of no use to a search.
    fn loglik(&mut self, at: &[f64], floor: f64) -> Quadratic {
        let mut loglik = self.landscape.loglik(at);
        loglik.value = if loglik.value.is_finite() { loglik.value - floor } else { f64::NAN };
        loglik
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
            Aim::Likeliest { .. } => self.loglik(at, 0.0),
        }
    }

    fn constraint(&mut self, at: &[f64]) -> Quadratic {
        match self.aim {
            Aim::Extreme { floor } => self.loglik(at, floor),
            Aim::Likeliest { height } => self.height(at, height),
        }
    }

    fn is_constraint_the_likelihood(&self) -> bool {
        matches!(self.aim, Aim::Extreme { .. })
    }

    fn reach(&self, coordinate: usize) -> Reach {
        let reach = self.landscape.reach(coordinate);
        if self.held.contains(&coordinate) {
            Reach { high: reach.low, is_edge: [true; 2], ..reach }
        } else {
            reach
        }
    }

    fn yardstick(&self, at: &[f64], coordinate: usize) -> f64 {
        self.landscape.yardstick(at, coordinate)
    }
}
