//! The two searches that a profile is made of: the extreme of a quantity among the models whose
//! log-likelihood reaches a floor, and the likeliest of the models whose quantity reaches a value.

use crate::likelihood::{Landscape, Quantity, ROUNDINGS};
use crate::numeric::answer::Answer;
use crate::numeric::budget::Budget;
use crate::numeric::constrained::{maximise, Bounds, Climb, Problem, Settings};
use crate::numeric::real::Quadratic;
use crate::numeric::Few;

/// The error of a quantity that takes an integral or a root, as a share of its scale.
const HEIGHT_NOISE: f64 = 1e-11;

/// Kinks are rounded off until that changes the answer by less than this share of its scale, or
/// until the search fails. The answer then counts if the last change was below the second share.
const KINK_TOLERANCE: f64 = 1e-6;
const LAST_CHANGE: f64 = 5e-4;

/// A search with some coordinates held is carried on without that if it has come within this share
/// of the quantity's scale of its rival.
const NEARLY: f64 = 0.1;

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
    /// The panels of quadrature that each search may take.
    pub most_panels: u64,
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
    /// The coordinates that stay where they start.
    held: Few<(usize, f64)>,
}

impl<S: Landscape> Region<S> {
    /// The highest model that can be reached from `start`. The search ends early if it is sure to
    /// get no higher than a `rival`.
    pub fn extreme(&mut self, heading: Heading, start: &[f64], rival: Option<&Climb>) -> Climb {
        self.extreme_holding(heading, (start, 1.1 * self.root), rival, &[])
    }

    /// The same by way of the highest model that stays on the edges that `start` is on, or with its
    /// thresholds. A piece of the region that clings to an edge or a kink is easily stepped out of.
    pub fn clinging(
        &mut self,
        heading: Heading,
        start: &[f64],
        rival: Option<&Climb>,
    ) -> Option<Climb> {
        let edges: Few<usize> = self.edges(start).collect();
        let kinks: Few<usize> =
            (0..start.len()).filter(|&i| self.landscape.makes_kinks(i)).collect();
        let mut climbs = Vec::new();
        for held in [edges, kinks].iter().filter(|held| !held.is_empty()) {
            let along = self.extreme_holding(heading, (start, 1.1 * self.root), rival, held);
            let is_promising = |rival: &Climb| along.value > rival.value - NEARLY * heading.scale;
            if along.value > f64::NEG_INFINITY && rival.is_none_or(is_promising) {
                let free = self.extreme_holding(heading, (&along.at, 0.0), rival, &[]);
                let is_lower = free.value < along.value;
                climbs.push(if is_lower { along } else { free });
            }
        }
        climbs.into_iter().max_by(|a, b| a.value.total_cmp(&b.value))
    }

    /// `radius` is that of the first step, in standard errors.
    fn extreme_holding(
        &mut self,
        heading: Heading,
        (start, radius): (&[f64], f64),
        rival: Option<&Climb>,
        held: &[usize],
    ) -> Climb {
        let held = held.iter().map(|&i| (i, start[i])).collect();
        let settings = Settings {
            enough: heading.enough,
            tolerance: heading.tolerance,
            scale: heading.scale,
            radius: radius.max(0.1),
            objective_noise: HEIGHT_NOISE * heading.scale,
            constraint_noise: self.noise,
            is_smooth: !self.landscape.has_kinks(),
            rival,
            budget: Budget::of(self.most_panels),
        };
        let (aim, inside) = (Aim::Extreme { floor: self.floor }, Some(&self.centre[..]));
        Search { landscape: &mut self.landscape, heading, aim, inside, held }.run(start, settings)
    }

    /// The likeliest model whose height is [`Heading::enough`] or more, whether inside or not.
    pub fn likeliest(&mut self, heading: Heading, start: &[f64]) -> Climb {
        let settings = Settings {
            enough: f64::INFINITY,
            tolerance: heading.tolerance,
            scale: 1.0,
            radius: 3.0,
            objective_noise: self.noise,
            constraint_noise: HEIGHT_NOISE * heading.scale + 1e-14 * heading.enough.abs(),
            is_smooth: !self.landscape.has_kinks(),
            rival: None,
            budget: Budget::of(self.most_panels),
        };
        let (landscape, aim) = (&mut self.landscape, Aim::Likeliest { height: heading.enough });
        Search { landscape, heading, aim, inside: None, held: Few::new() }.run(start, settings)
    }

    pub fn contains(&mut self, at: &[f64]) -> bool {
        self.landscape.loglik(at).value > self.floor
    }

    /// Where the line from a model in the region towards another point leaves the region.
    pub fn last_inside(&mut self, inside: &[f64], outside: &[f64]) -> Option<Few<f64>> {
        let (mut low, mut high) = self.contains(inside).then_some((0.0, 1.0))?;
        for _ in 0..20 {
            let share = 0.5 * (low + high);
            *(if self.contains(&between(inside, outside, share)) { &mut low } else { &mut high }) =
                share;
        }
        Some(between(inside, outside, low))
    }

    /// A point far beyond the bounds of the coordinates gives way to one on the ridge that leads to
    /// it.
    pub fn within_bounds(&mut self, at: Few<f64>) -> Few<f64> {
        let share = |i: usize| {
            let (Bounds { low, high, .. }, centre) = (self.landscape.bounds(i), self.centre[i]);
            (i, ((at[i].max(low).min(high) - centre) / (at[i] - centre)).abs())
        };
        let shares = (0..at.len()).map(share).filter(|share| share.1 < 0.5);
        let Some((i, share)) = shares.min_by(|a, b| a.1.total_cmp(&b.1)) else { return at };
        let start = between(&self.centre, &at, 0.5 * share);
        let (target, side) = (Target::Coordinate(i), (at[i] - self.centre[i]).signum());
        let heading =
            Heading { target, side, scale: 1.0, enough: side * start[i], tolerance: 1e-3 };
        let climb = self.likeliest(heading, &start);
        if climb.value > self.floor {
            climb.at
        } else {
            at
        }
    }

    /// The coordinates that are on an edge of their range.
    pub fn edges<'a>(&'a self, at: &'a [f64]) -> impl Iterator<Item = usize> + 'a {
        (0..at.len()).filter(|&i| {
            let Bounds { low, is_edge, .. } = self.landscape.bounds(i);
            is_edge[0] && at[i] <= low + 1e-9
        })
    }
}

/// The point at a share of the way from one to another.
fn between(from: &[f64], to: &[f64], share: f64) -> Few<f64> {
    from.iter().zip(to).map(|(from, to)| from + share * (to - from)).collect()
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
        // The widths at which a search found its answer, with that answer.
        let mut path: Vec<(f64, Few<f64>)> = Vec::new();
        for width in ROUNDINGS.into_iter().take_while(|_| !settings.budget.is_spent()) {
            self.landscape.round_kinks(Some(width));
            let mut climb_from = |at: &[f64]| {
                let start = self.pulled_inside(at, 0.1);
                maximise(self, &start, Settings { rival: None, ..settings })
            };
            // Near a corner, the answer moves in proportion to the width.
            let foreseen = match &path[..] {
                [.., (wide, before), (narrow, latest)] => {
                    let share = (narrow - width) / (wide - narrow);
                    Some(climb_from(&between(latest, before, -share)))
                        .filter(|climb| !climb.ending.is_failed())
                }
                _ => None,
            };
            let mut climb = foreseen.unwrap_or_else(|| climb_from(&last.at));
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
            if is_known && change <= LAST_CHANGE * settings.scale {
                answer = Some(climb.clone());
            }
            path.extend(climb.ending.known().map(|()| (width, climb.at.clone())));
            last = climb;
        }
        answer
    }

    /// A rounded corner lets a point stray just past a true one. This moves it a little of the way
    /// inside, until it misses the constraint by no more than `slack`.
    fn pulled_inside(&mut self, at: &[f64], slack: f64) -> Few<f64> {
        let Some(inside) = self.inside else { return at.into() };
        let shares = [0.0, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1].into_iter();
        let mut points = shares.map(|share| between(at, inside, share));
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

    fn bounds(&self, coordinate: usize) -> Bounds {
        let bounds = self.landscape.bounds(coordinate);
        let held = self.held.iter().find(|held| held.0 == coordinate);
        held.map_or(bounds, |&(_, at)| {
            let at = at.max(bounds.low).min(bounds.high);
            Bounds { low: at, high: at, is_edge: [true; 2] }
        })
    }

    fn step_scale(&self, at: &[f64], coordinate: usize) -> f64 {
        self.landscape.step_scale(at, coordinate)
    }
}
