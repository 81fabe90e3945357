//! Profile bounds: the extremes of a quantity over a likelihood region.
//!
//! The deviance of a model is `D = 2 (max loglik - loglik)`, and the region at a root `z` is all
//! models with `D ≤ z²`. Its highest value of the quantity is the end for a positive `z`, and its
//! lowest that for a negative one. Every value of a quantity here is a link value.

use super::region::{Heading, Region, Target};
use super::Fitted;
use crate::likelihood::{Fit, Landscape, Likelihood, Profiler, Quantity, Scale};
use crate::numeric::answer::Answer;
use crate::numeric::budget::counting;
use crate::numeric::constrained::Climb;
use crate::numeric::tails::ln_normal_cdf;
use crate::numeric::Few;
use std::sync::OnceLock;

/// The relative rounding error of a sum of log-likelihood terms.
const ROUNDING: f64 = 1e-14;

/// With this many failures the log-likelihood is a quadratic to better than it can be computed.
const COUNTLESS: f64 = 1e8;

/// A model this far from the estimate in some coordinate is checked as it will be reported.
const REMOTE: f64 = 3.0;

/// A limit must be shown by a model this far from the estimate, in units of [`Profile::scale`].
const FAR: f64 = 5.0;

/// One search may integrate as much as this many evaluations at the estimate would. An evaluation
/// counts as no fewer than the second number of panels.
const MOST_EVALUATIONS: u64 = 500;
const FEWEST_PANELS: u64 = 40;

/// The roots of the regions in which a model with a given value is looked for, in turn.
const WIDENING: [f64; 8] = [2.0, 3.0, 5.0, 10.0, 30.0, 100.0, 1e3, 1e5];

pub struct Profile<'a, L: Likelihood, P> {
    pub fitted: Fitted<'a, L>,
    pub quantity: Quantity,
    pub profiler: P,
    pub estimate: f64,
    /// A change in the quantity that matters: 1, or if it has a unit, its standard error.
    pub scale: f64,
    se: f64,
    loglik: f64,
    failures: Few<f64>,
    most_panels: u64,
    /// The standard errors of the search's coordinates, and whether the likelihood has one peak.
    pub(super) spreads: OnceLock<(Few<f64>, bool)>,
}

/// One end of an interval.
#[derive(Debug, Clone)]
pub struct End {
    /// Infinite for a limit.
    pub link: f64,
    /// A model in the region that attains it, or the last of a run that approaches the limit.
    pub theta: Vec<f64>,
    /// Whether it belongs to a second peak of the likelihood.
    pub is_on_other_peak: bool,
}

impl<'a, L: Likelihood> Fitted<'a, L> {
    /// The fit must be the maximum.
    pub fn profile(self, quantity: Quantity) -> Profile<'a, L, impl Profiler<L::Data> + 'a> {
        let profiler = self.model.profiler(quantity);
        let (((estimate, se), loglik), panels) = counting(|| {
            (self.fit.estimate(self.model, quantity), profiler.peak(self.data, &self.fit.theta))
        });
        let has_unit = quantity.has_unit(self.model) && estimate.is_finite();
        let scale = match se > 0.0 {
            _ if !has_unit => 1.0,
            true => se,
            false => estimate.abs(),
        };
        Profile {
            most_panels: MOST_EVALUATIONS * panels.max(FEWEST_PANELS),
            failures: profiler.failures(self.data),
            spreads: OnceLock::new(),
            fitted: self,
            quantity,
            profiler,
            estimate,
            scale,
            se,
            loglik,
        }
    }
}

impl<L: Likelihood, P: Profiler<L::Data>> Profile<'_, L, P> {
    /// The end at the signed root `z`. `tolerance` is in standard errors.
    pub fn end(&self, z: f64, tolerance: f64) -> Answer<End> {
        let (Fitted { model, fit, .. }, side, root) = (self.fitted, z.signum(), z.abs());
        if z == 0.0 || self.estimate == side * f64::INFINITY {
            return self.at_estimate();
        }
        if self.is_quadratic() {
            let theta = fit.moved_along(model, self.quantity, z);
            let link = self.estimate + z * self.se;
            return Answer::Found(End { link, theta, is_on_other_peak: false });
        }
        let mut region = self.region(root);
        let enough = side * self.quantity.last_link(model, side);
        let (climb, is_on_other_peak) =
            self.highest(&mut region, self.heading(side, enough, tolerance));
        let (link, theta) = (side * climb.value, self.model_at(&mut region, &climb.at));
        let end = End { link, theta, is_on_other_peak };
        match climb.ending {
            Answer::Failed => Answer::Failed,
            _ if !self.is_inside(&mut region, &climb, &end.theta) => Answer::Failed,
            Answer::Limit(()) if climb.value < enough.min(self.far_out(side)) => Answer::Failed,
            Answer::Found(()) if link.is_infinite() => Answer::Limit(end),
            Answer::Found(()) if !self.is_past_edge(&region, &climb, side) => Answer::Found(end),
            _ => Answer::Limit(End { link: side * f64::INFINITY, ..end }),
        }
    }

    /// The height that a run of models must reach to show a limit. A probability must come near
    /// that end of its range, however near the other its estimate is.
    fn far_out(&self, side: f64) -> f64 {
        let middle = match self.quantity.scale(self.fitted.model) {
            Scale::Logit | Scale::LogLog => 0.0,
            Scale::Identity | Scale::Log => f64::NEG_INFINITY,
        };
        (side * self.estimate).max(middle) + FAR * self.scale
    }

    /// The estimate as an end.
    pub fn at_estimate(&self) -> Answer<End> {
        let theta = self.fitted.fit.theta.clone();
        let end = End { link: self.estimate, theta, is_on_other_peak: false };
        match self.estimate {
            link if link.is_finite() => Answer::Found(end),
            link if link.is_infinite() => Answer::Limit(end),
            _ => Answer::Failed,
        }
    }

    /// The least deviance of the models whose quantity is `value`, or further from the estimate,
    /// and the model that has it. It is a limit, and infinite, if no model comes near.
    pub fn deviance(&self, value: f64) -> Answer<(f64, Vec<f64>)> {
        let fit = self.fitted.fit;
        if value == self.estimate {
            return Answer::Found((0.0, fit.theta.clone()));
        }
        let side = (value - self.estimate).signum();
        if self.is_quadratic() {
            let z = (value - self.estimate) / self.se;
            return self.end(z, 0.0).map(|end| (z * z, end.theta));
        }
        let heading = self.heading(side, (side * value).min(f64::MAX), 1e-9);
        for root in WIDENING {
            let mut region = self.region(root);
            let (reached, _) = self.highest(&mut region, heading);
            match reached.ending {
                _ if reached.value >= heading.enough => {}
                _ if self.is_past_edge(&region, &reached, side) => {
                    return Answer::Found((0.0, self.model_at(&mut region, &reached.at)))
                }
                Answer::Found(()) => continue,
                Answer::Limit(()) if value.is_infinite() => {}
                _ => return Answer::Failed,
            }
            let heading = Heading { enough: heading.enough.min(reached.value), ..heading };
            let climb = region.likeliest(heading, &reached.at);
            let deviance = (2.0 * (self.loglik - climb.value)).max(0.0);
            return climb.ending.map(|()| (deviance, self.model_at(&mut region, &climb.at)));
        }
        Answer::Limit((f64::INFINITY, fit.theta.clone()))
    }

    /// The root that a bound must reach to miss with the probability that `z` has for the normal.
    /// With no failures the likelihood is the probability of none, so `exp(-D / 2)` is an exact
    /// p-value.
    pub fn critical_root(&self, z: f64) -> f64 {
        if self.estimate.is_finite() || !self.profiler.is_without_failures(self.fitted.data) {
            return z;
        }
        (-2.0 * ln_normal_cdf(-z.abs())).sqrt().copysign(z)
    }

    /// The highest log-likelihood of another sample, with the maximum `fit`, among the models whose
    /// quantity is at least as far out as in `truth`. It is NaN if the search fails.
    pub(super) fn held_loglik(&self, data: &L::Data, fit: &Fit, side: f64, truth: &End) -> f64 {
        let mut region = self.region_around(data, &truth.theta, f64::INFINITY);
        let start = region.centre.clone();
        let climb = region.likeliest(self.heading(side, side * truth.link, 1e-7), &start);
        if !climb.ending.is_failed() {
            return climb.value;
        }
        let remote_starts = &Default::default();
        let profile = Fitted { data, fit, remote_starts, ..self.fitted }.profile(self.quantity);
        profile.deviance(truth.link).map(|(deviance, _)| profile.loglik - 0.5 * deviance).or_nan()
    }

    fn region(&self, root: f64) -> Region<impl Landscape + '_> {
        self.region_around(self.fitted.data, &self.fitted.fit.theta, root)
    }

    fn region_around<'s>(
        &'s self,
        data: &'s L::Data,
        theta: &[f64],
        root: f64,
    ) -> Region<impl Landscape + 's> {
        let floor = self.loglik - 0.5 * root * root;
        let mut landscape = self.profiler.landscape(data, floor);
        let (centre, most_panels) = (landscape.locate(theta), self.most_panels);
        Region { landscape, floor, root, centre, noise: self.loglik_noise(), most_panels }
    }

    fn heading(&self, side: f64, enough: f64, tolerance: f64) -> Heading {
        Heading {
            target: Target::Quantity(self.quantity),
            side,
            scale: self.scale,
            enough,
            tolerance,
        }
    }

    /// Whether the quantity is a shape that has reached the edge at 1. Any lower one has a model
    /// in the region too, with its threshold close to a failure.
    fn is_past_edge(&self, region: &Region<impl Landscape>, climb: &Climb, side: f64) -> bool {
        let is_target =
            |i: usize| self.quantity == Quantity::Parameter(region.landscape.parameter(i));
        side < 0.0 && region.edges(&climb.at).any(is_target)
    }

    /// Far out, or beside a kink, the parameters can lack digits that the search's coordinates
    /// have.
    fn is_inside(&self, region: &mut Region<impl Landscape>, climb: &Climb, theta: &[f64]) -> bool {
        let is_near =
            climb.at.iter().zip(&region.centre).all(|(x, centre)| (x - centre).abs() < REMOTE);
        (is_near && !region.landscape.has_kinks())
            || self.profiler.peak(self.fitted.data, theta)
                > region.floor - 3e-5 - 10.0 * region.noise
    }

    fn is_quadratic(&self) -> bool {
        self.estimate.is_finite()
            && self.loglik_noise() > 1e-4
            && self.failures.iter().all(|&m| m > COUNTLESS)
    }

    fn loglik_noise(&self) -> f64 {
        ROUNDING * (100.0 + self.loglik.abs() + self.failures.iter().sum::<f64>())
    }

    pub(super) fn model_at(&self, region: &mut Region<impl Landscape>, at: &[f64]) -> Vec<f64> {
        let mut theta = self.fitted.fit.theta.clone();
        region.landscape.store(at, &mut theta);
        theta
    }
}
