//! Profile bounds: the extremes of a quantity over a likelihood region.
//!
//! The deviance of a model is `D = 2 (max loglik - loglik)`, and the region at a root `z` is all
//! models with `D ≤ z²`. Its highest value of the quantity is the end for a positive `z`, and its
//! lowest that for a negative one. Every value of a quantity here is a link value.

use super::outposts::Kind;
use super::region::{Heading, Precision, Target};
use super::Fitted;
use crate::likelihood::{Landscape, Likelihood, Profiler, Quantity, Scale};
use crate::numeric::answer::Answer;
use crate::numeric::constrained::Climb;
use crate::numeric::tails::ln_normal_cdf;
use crate::numeric::Few;

/// The relative rounding error of a sum of log-likelihood terms.
const ROUNDING: f64 = 1e-14;

/// With this many failures the log-likelihood is a quadratic to better than it can be computed.
const COUNTLESS: f64 = 1e8;

/// The search goes on from the highest tips of the region, and from any other that has come this
/// share of the way from the estimate to the best value so far. With kinks it goes on from all.
const BEST_TIPS: usize = 2;
const PROMISING: f64 = 0.4;

/// The tolerance of a search that need only show whether it leads higher than another.
const ROUGH: f64 = 3e-4;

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

/// A region, as its least log-likelihood and the root of its greatest deviance.
type Cut = (f64, f64);

impl<'a, L: Likelihood> Fitted<'a, L> {
    /// The fit must be the maximum.
    pub fn profile(self, quantity: Quantity) -> Profile<'a, L, impl Profiler<L::Data> + 'a> {
        let profiler = self.model.profiler(quantity);
        let (estimate, se) = self.fit.estimate(self.model, quantity);
        // The link value of a threshold, a slope or an entropy has a unit, and any other has none.
        let has_unit = quantity.scale(self.model) == Scale::Identity && estimate.is_finite();
        let scale = match se > 0.0 {
            _ if !has_unit => 1.0,
            true => se,
            false => estimate.abs(),
        };
        Profile {
            loglik: profiler.peak(self.data, &self.fit.theta),
            failures: profiler.failures(self.data),
            fitted: self,
            quantity,
            profiler,
            estimate,
            scale,
            se,
        }
    }
}

impl<L: Likelihood, P: Profiler<L::Data>> Profile<'_, L, P> {
    /// The end at the signed root `z`. `tolerance` is in standard errors.
    pub fn end(&self, z: f64, tolerance: f64) -> Answer<End> {
        let (Fitted { model, data, fit, .. }, side, root) = (self.fitted, z.signum(), z.abs());
        if z == 0.0 || self.estimate == side * f64::INFINITY {
            return self.at_estimate();
        }
        if self.is_quadratic() {
            let theta = fit.moved_along(model, self.quantity, z);
            let link = self.estimate + z * self.se;
            return Answer::Found(End { link, theta, is_on_other_peak: false });
        }
        let cut = (self.floor(root), root);
        let mut landscape = self.profiler.landscape(data, cut.0);
        let enough = side * self.quantity.scale(model).last_link(side);
        let (climb, is_on_other_peak) = self.highest(&mut landscape, side, cut, enough, tolerance);
        let link = side * climb.value;
        let end = End { link, theta: self.model_at(&mut landscape, &climb.at), is_on_other_peak };
        match climb.ending {
            Answer::Failed => Answer::Failed,
            // Far out, the parameters can lack the digits that the search's coordinates have.
            _ if !self.is_inside(&end.theta, cut.0) => Answer::Failed,
            Answer::Found(())
                if link.is_finite() && !self.is_past_edge(&landscape, &climb, side) =>
            {
                Answer::Found(end)
            }
            Answer::Found(()) if link.is_infinite() => Answer::Limit(end),
            _ => Answer::Limit(End { link: side * f64::INFINITY, ..end }),
        }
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
        let Fitted { data, fit, .. } = self.fitted;
        if value == self.estimate {
            return Answer::Found((0.0, fit.theta.clone()));
        }
        let side = (value - self.estimate).signum();
        if self.is_quadratic() {
            let z = (value - self.estimate) / self.se;
            return self.end(z, 0.0).map(|end| (z * z, end.theta));
        }
        let mut landscape = self.profiler.landscape(data, f64::NEG_INFINITY);
        let height = (side * value).min(f64::MAX);
        for root in WIDENING {
            let (reached, _) =
                self.highest(&mut landscape, side, (self.floor(root), root), height, 1e-9);
            let start = match reached.ending {
                _ if reached.value >= height => reached.at,
                _ if self.is_past_edge(&landscape, &reached, side) => {
                    return Answer::Found((0.0, self.model_at(&mut landscape, &reached.at)))
                }
                Answer::Found(()) => continue,
                Answer::Limit(()) if value.is_infinite() => reached.at,
                _ => return Answer::Failed,
            };
            let (heading, height) = (self.heading(side), height.min(reached.value));
            let climb = heading.likeliest(&mut landscape, height, &start, self.precision(1e-9));
            let deviance = (2.0 * (self.loglik - climb.value)).max(0.0);
            let found = (deviance, self.model_at(&mut landscape, &climb.at));
            return climb.ending.known().map_or(Answer::Failed, |()| Answer::Found(found));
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

    /// The highest point of a region, from the estimate and from the outposts, and whether it was
    /// reached only from another peak.
    fn highest(
        &self,
        landscape: &mut impl Landscape,
        side: f64,
        cut: Cut,
        enough: f64,
        tolerance: f64,
    ) -> (Climb, bool) {
        let (heading, precision) = (self.heading(side), self.precision(tolerance));
        let centre = landscape.locate(&self.fitted.fit.theta);
        let mut best = heading.extreme(landscape, cut, enough, &centre, precision);
        if matches!(best.ending, Answer::Limit(())) {
            return (best, false);
        }
        let starts = self.starts(landscape, side, cut, &best);
        // A quantity can be at the far end of its range in the whole region, as the chance of
        // failing before a threshold can.
        let is_out = |theta: &[f64]| self.height(side, theta) == f64::NEG_INFINITY;
        let is_out_at_estimate = is_out(&self.fitted.fit.theta);
        if is_out_at_estimate && !starts.is_empty() && starts.iter().all(|start| is_out(&start.1)) {
            return (
                Climb { at: centre, value: f64::NEG_INFINITY, ending: Answer::Found(()) },
                false,
            );
        }
        let (margin, mut is_on_other_peak) = (1e-4 * self.scale, false);
        for (kind, theta) in starts.iter().filter(|start| !is_out(&start.1)) {
            let start = landscape.locate(theta);
            // Most of these searches lead to the same model, so they are first made roughly.
            let mut climb = heading.extreme(landscape, cut, enough, &start, self.precision(ROUGH));
            if climb.ending == Answer::Found(())
                && (climb.value > best.value || best.ending.is_failed())
            {
                climb = heading.extreme(landscape, cut, enough, &climb.at, precision);
            }
            // A search that failed counts for nothing, unless it got further than all the rest.
            let rank = |climb: &Climb| match climb.ending {
                Answer::Found(()) => climb.value,
                Answer::Limit(()) => f64::INFINITY,
                Answer::Failed => climb.value - margin,
            };
            if rank(&climb) > rank(&best) {
                let is_peak = *kind == Kind::Peak && edges(landscape, &start).next().is_none();
                is_on_other_peak |= is_peak && rank(&climb) > best.value + margin;
                best = climb;
            }
            if matches!(best.ending, Answer::Limit(())) {
                break;
            }
        }
        (best, is_on_other_peak)
    }

    /// The models to search from besides the estimate, with other peaks last.
    fn starts(
        &self,
        landscape: &mut impl Landscape,
        side: f64,
        cut: Cut,
        best: &Climb,
    ) -> Vec<(Kind, Vec<f64>)> {
        let Fitted { model, fit, .. } = self.fitted;
        let outposts = self.outposts(landscape, cut.1, best.ending.is_failed());
        let mut starts: Vec<_> =
            outposts.iter().map(|post| (post.kind, post.theta.to_vec())).collect();
        let threshold = self.profiler.group_with_threshold(&fit.theta);
        if let Some((guide, sign)) = self.quantity.guide(self.estimate, threshold) {
            let heading = Heading { target: Target::Quantity(guide), side: sign * side };
            let enough = heading.side * guide.scale(model).last_link(heading.side);
            let models = starts.iter().map(|start| &start.1).chain([&fit.theta]);
            let heights = models.map(|theta| (heading.side * guide.link(model, theta), theta));
            let highest =
                heights.filter(|start| start.0.is_finite()).max_by(|a, b| a.0.total_cmp(&b.0));
            if let Some(start) = highest.map(|(_, theta)| landscape.locate(theta)) {
                let climb = heading.extreme(landscape, cut, enough, &start, self.precision(1e-6));
                starts.push((Kind::Tip, self.model_at(landscape, &climb.at)));
            }
        }
        let mut ranked: Vec<_> = starts
            .into_iter()
            .map(|start| (self.height(side, &start.1).max(f64::MIN), start))
            .collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let has_kinks = landscape.round_kinks(None);
        let promising = PROMISING * best.value + (1.0 - PROMISING) * self.height(side, &fit.theta);
        let mut tips = 0;
        ranked.retain(|(height, (kind, _))| {
            tips += usize::from(*kind == Kind::Tip);
            *kind != Kind::Tip || tips <= BEST_TIPS || *height > promising || has_kinks
        });
        let mut starts: Vec<_> = ranked.into_iter().map(|(_, start)| start).collect();
        starts.sort_by_key(|start| start.0 == Kind::Peak);
        starts
    }

    /// Whether the quantity is a shape that has reached the edge at 1. Any lower one has a model
    /// in the region too, with its threshold close to a failure.
    fn is_past_edge(&self, landscape: &impl Landscape, climb: &Climb, side: f64) -> bool {
        let is_target = |i: usize| self.quantity == Quantity::Parameter(landscape.parameter(i));
        side < 0.0 && edges(landscape, &climb.at).any(is_target)
    }

    fn is_inside(&self, theta: &[f64], floor: f64) -> bool {
        self.profiler.peak(self.fitted.data, theta) > floor - 1e-4 - 10.0 * self.loglik_noise()
    }

    fn is_quadratic(&self) -> bool {
        self.estimate.is_finite()
            && self.loglik_noise() > 1e-4
            && self.failures.iter().all(|&m| m > COUNTLESS)
    }

    pub(super) fn heading(&self, side: f64) -> Heading {
        Heading { target: Target::Quantity(self.quantity), side }
    }

    fn height(&self, side: f64, theta: &[f64]) -> f64 {
        side * self.quantity.link(self.fitted.model, theta)
    }

    pub(super) fn floor(&self, root: f64) -> f64 {
        self.loglik - 0.5 * root * root
    }

    pub(super) fn loglik_noise(&self) -> f64 {
        ROUNDING * (100.0 + self.loglik.abs() + self.failures.iter().sum::<f64>())
    }

    pub(super) fn precision(&self, tolerance: f64) -> Precision {
        Precision { tolerance, loglik_noise: self.loglik_noise(), scale: self.scale }
    }

    pub(super) fn model_at(&self, landscape: &mut impl Landscape, at: &[f64]) -> Vec<f64> {
        let mut theta = self.fitted.fit.theta.clone();
        landscape.store(at, &mut theta);
        theta
    }
}

/// The coordinates that are on an edge of their range.
fn edges<'a>(landscape: &'a impl Landscape, at: &'a [f64]) -> impl Iterator<Item = usize> + 'a {
    (0..at.len())
        .filter(|&i| landscape.reach(i).is_edge[0] && at[i] <= landscape.reach(i).low + 1e-9)
}
