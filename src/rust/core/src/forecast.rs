//! Forecasts of how many running units will fail, and of when.
//!
//! The chance of an outcome is averaged over what the share of the fleet that fails could be. A
//! posterior gives that share's distribution by its draws. A fit gives it by the profile
//! likelihood: its quantile at `Φ(z)` is where the signed root is `z`.

use crate::error::{Error, Result};
use crate::general::{Data, Fleet, Model};
use crate::interval::{Calibration, Fitted, RemoteStarts, Trial};
use crate::likelihood::{ln_hazard_of, Fit, Likelihood, Quantity};
use crate::numeric::answer::Answer;
use crate::numeric::special::{ln_failed, two_sided};
use crate::numeric::summary::Moments;
use crate::numeric::tails::ln_beta_cdf;
use crate::numeric::{progress, root};

/// How many members stand for a fleet where its uncertainty is found, and where that is calibrated.
const FINE: usize = 300;
const COARSE: usize = 12;

/// The profile is solved at whole values of the root, and interpolated at so many between two.
const STEPS: usize = 40;

/// How closely an end of the profile, and a log horizon, are solved for.
const TOLERANCE: f64 = 1e-6;

/// The mean and standard deviation of a signed root that is not calibrated.
const NORMAL: (f64, f64) = (0.0, 1.0);

/// One thing that the fleet could be, with its weight.
#[derive(Debug, Clone, Copy)]
struct Scenario {
    weight: f64,
    /// `ln(-ln(1 - share))`.
    link: f64,
    /// The size of the binomial that has the mean and variance of the fleet's count.
    trials: f64,
}

/// `P(Y >= least)` for a binomial whose size need not be whole.
fn binomial_tail(least: f64, trials: f64, ln_chance: f64, ln_rest: f64) -> f64 {
    match ln_chance - ln_rest {
        _ if least <= 0.0 => 1.0,
        _ if least >= trials + 1.0 => 0.0,
        logit if logit.is_finite() => ln_beta_cdf(least, trials - least + 1.0, logit).exp(),
        logit => f64::from(logit > 0.0),
    }
}

/// The chance that `least` or more of a fleet of `size` fail.
fn chance_of(least: f64, size: f64, scenarios: &[Scenario]) -> f64 {
    let given = |scenario: &Scenario| {
        let (ln_share, trials) = (ln_failed(scenario.link), scenario.trials);
        if trials == size {
            return binomial_tail(least, size, ln_share, -scenario.link.exp());
        }
        let chance = (ln_share.exp() * size / trials).min(1.0);
        binomial_tail(least, trials, chance.ln(), (-chance).ln_1p())
    };
    let total: f64 = scenarios.iter().map(|scenario| scenario.weight).sum();
    scenarios.iter().map(|scenario| scenario.weight * given(scenario)).sum::<f64>() / total
}

/// The least count that is exceeded with a chance of `excess` at most.
fn count_quantile(excess: f64, size: f64, scenarios: &[Scenario]) -> f64 {
    let (mut too_few, mut enough) = (-1.0_f64, size);
    while enough - too_few > 1.0 {
        let middle = (0.5 * (too_few + enough)).floor();
        let is_enough = chance_of(middle + 1.0, size, scenarios) <= excess;
        *(if is_enough { &mut enough } else { &mut too_few }) = middle;
    }
    enough
}

/// The expected failures, and the trials of the binomial with their variance.
fn moments(fleet: &Fleet, chances: &[f64]) -> (f64, f64) {
    let total = |power| {
        fleet.members.iter().zip(chances).map(move |(members, p)| members.count * p.powi(power))
    };
    let (mean, squares): (f64, f64) = (total(1).sum(), total(2).sum());
    let is_even = fleet.members.len() == 1 || squares <= 0.0;
    (mean, if is_even { fleet.size() } else { (mean * mean / squares).min(fleet.size()) })
}

/// Catmull and Rom's cubic between the middle two of four links. Beside an infinite one, the line
/// between the shares.
fn interpolate([a, b, c, d]: [f64; 4], t: f64) -> f64 {
    if (a + b + c + d).is_finite() {
        let bend = 2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a);
        return (b + 0.5 * t * (c - a + t * bend)).max(b).min(c);
    }
    ln_hazard_of((1.0 - t) * ln_failed(b).exp() + t * ln_failed(c).exp())
}

/// What is known of the parameters.
#[derive(Debug, Clone, Copy)]
pub enum Knowledge<'a> {
    Fit {
        data: &'a Data,
        fit: &'a Fit,
        remote_starts: &'a RemoteStarts,
        calibration: Option<Calibration<'a>>,
    },
    /// Link values draw after draw, with their weights.
    Draws { links: &'a [f64], weights: &'a [f64] },
}

#[derive(Debug)]
pub struct Forecast<'a> {
    /// Its `fleets` are this forecast's to fill.
    pub model: &'a mut Model,
    pub knowledge: Knowledge<'a>,
    /// The probability that each bound may miss.
    pub miss: f64,
    /// Whether progress is told in simulated samples. A caller with many forecasts counts those.
    pub counts_samples: bool,
}

impl Forecast<'_> {
    /// The expected failures within a horizon, and their lower and upper bounds. Here and below,
    /// what a search failed to find is NaN.
    pub fn count(&mut self, fleet: &Fleet, horizon: f64) -> Result<[f64; 3]> {
        let (theta, size) = (self.central(), fleet.size());
        let chances = self.model.chances(&theta, fleet, horizon);
        self.model.fleets = vec![fleet.thinned(&chances, FINE), fleet.thinned(&chances, COARSE)];
        let mut scenarios =
            self.scenarios(horizon, self.root_moments(horizon)?).unwrap_or_default();
        // What thinning changes at the centre, it is taken to change everywhere.
        let expected = moments(fleet, &chances).0;
        let thin = Quantity::FleetHazard { fleet: 0, horizon }.link(self.model, &theta);
        let shift = ln_hazard_of(expected / size) - thin;
        if fleet.members.len() > FINE && shift.is_finite() {
            scenarios.iter_mut().for_each(|scenario| scenario.link += shift);
        }
        let expected = match self.knowledge {
            Knowledge::Fit { fit, .. } => {
                let link = fit.link(self.model, Quantity::FleetHazard { fleet: 0, horizon });
                if link == f64::NEG_INFINITY {
                    0.0
                } else {
                    expected
                }
            }
            Knowledge::Draws { .. } => {
                size * scenarios
                    .iter()
                    .map(|scenario| scenario.weight * ln_failed(scenario.link).exp())
                    .sum::<f64>()
            }
        };
        let bound =
            |p| if scenarios.is_empty() { f64::NAN } else { count_quantile(p, size, &scenarios) };
        Ok([expected, bound(1.0 - self.miss), bound(self.miss)])
    }

    /// The median and the bounds of the age at the `order`-th failure in a fleet of one member.
    pub fn age(&mut self, fleet: &Fleet, order: f64) -> Result<[f64; 3]> {
        self.model.fleets = vec![fleet.clone(); 2];
        let (members, theta) = (&fleet.members[0], self.central());
        let law = self.model.law(&theta, members.condition.group, &members.condition.covariates);
        let gain = ln_hazard_of((order - 0.3) / (members.count + 0.4)).exp();
        let guess =
            law.ln_time((law.ln_cumhaz(members.age.ln()).exp() + gain).ln()).exp() - members.age;
        let guess = Some(guess.ln()).filter(|x| x.is_finite()).unwrap_or(members.age.max(1.0).ln());
        let solve = |p: f64, from: f64, roots: (f64, f64)| {
            let excess = |x: f64| {
                let scenarios = self.scenarios(x.exp(), roots);
                scenarios
                    .map_or(f64::NAN, |scenarios| chance_of(order, members.count, &scenarios) - p)
            };
            let start = (from, excess(from));
            root::toward(excess, start, 0.5, 700.0_f64.copysign(-start.1), TOLERANCE).root()
        };
        let mut ages = [0.5, self.miss, 1.0 - self.miss];
        for p in &mut ages {
            let mut ln_horizon = solve(*p, guess, NORMAL);
            let near = if ln_horizon.is_finite() { ln_horizon } else { guess };
            let roots = self.root_moments(near.exp())?;
            if roots != NORMAL {
                ln_horizon = solve(*p, near, roots);
            }
            *p = members.age + ln_horizon.exp();
        }
        Ok(ages)
    }

    /// The estimate, or a posterior's mean link values.
    fn central(&self) -> Vec<f64> {
        match self.knowledge {
            Knowledge::Fit { fit, .. } => fit.theta.clone(),
            Knowledge::Draws { links, weights } => {
                let n = self.model.parameters();
                let mean = |p| links.chunks(n).zip(weights).map(|(draw, w)| draw[p] * w).sum();
                (0..n).map(mean).collect()
            }
        }
    }

    /// `None` if a search of the profile failed.
    fn scenarios(&self, horizon: f64, (mean, sd): (f64, f64)) -> Option<Vec<Scenario>> {
        let (model, fleet) = (&*self.model, &self.model.fleets[0]);
        let moments_at = |theta: &[f64]| moments(fleet, &model.chances(theta, fleet, horizon));
        let fitted = match self.knowledge {
            Knowledge::Fit { data, fit, remote_starts, .. } => {
                Fitted { model, data, fit, remote_starts }
            }
            Knowledge::Draws { links, weights } => {
                let scenario = |(theta, &weight): (&[f64], &f64)| {
                    progress::pulse();
                    let (mean, trials) = moments_at(theta);
                    Scenario { weight, link: ln_hazard_of((mean / fleet.size()).min(1.0)), trials }
                };
                return Some(links.chunks(model.parameters()).zip(weights).map(scenario).collect());
            }
        };
        let profile = fitted.profile(Quantity::FleetHazard { fleet: 0, horizon });
        let reach = (two_sided(1.0 - 2.0 * self.miss) + 2.0).ceil().max(4.0) as i32;
        let node = |z: i32| {
            progress::pulse();
            match profile.end(profile.critical_root(mean + sd * f64::from(z)), TOLERANCE) {
                Answer::Found(end) => Some((end.link, moments_at(&end.theta).1)),
                Answer::Limit(end) => Some((end.link, fleet.size())),
                Answer::Failed => None,
            }
        };
        let nodes: Vec<(f64, f64)> = (-reach..=reach).map(node).collect::<Option<_>>()?;
        let scenario = |index: usize| {
            let (i, t) = (index / STEPS, ((index % STEPS) as f64 + 0.5) / STEPS as f64);
            let ((b, from), (c, to)) = (nodes[i], nodes[i + 1]);
            let before = i.checked_sub(1).map_or(2.0 * b - c, |i| nodes[i].0);
            let after = nodes.get(i + 2).map_or(2.0 * c - b, |next| next.0);
            let z = i as f64 + t - f64::from(reach);
            let link = interpolate([before, b, c, after], t);
            Scenario { weight: (-0.5 * z * z).exp(), link, trials: from + t * (to - from) }
        };
        Some((0..STEPS * (nodes.len() - 1)).map(scenario).collect())
    }

    /// The mean and standard deviation of the signed root, in tests simulated from the fit.
    fn root_moments(&self, horizon: f64) -> Result<(f64, f64)> {
        let Knowledge::Fit { data, fit, remote_starts, calibration: Some(calibration) } =
            self.knowledge
        else {
            return Ok(NORMAL);
        };
        let (model, quantity) = (&*self.model, Quantity::FleetHazard { fleet: 1, horizon });
        let profile = Fitted { model, data, fit, remote_starts }.profile(quantity);
        let Answer::Found(truth) = profile.at_estimate() else { return Ok(NORMAL) };
        if fit.estimate(model, quantity).1 == 0.0 {
            return Ok(NORMAL);
        }
        let reps = calibration.reps;
        let mut roots = Trial::new(&calibration, &profile, &truth, 1.0)?.all_roots(|index| {
            if self.counts_samples {
                progress::report(index, reps);
            } else {
                progress::pulse();
            }
        });
        roots.retain(|root| root.is_finite());
        if 2 * roots.len() < reps {
            return Err(Error::Numeric(format!(
                "Only {} of {reps} simulated samples had an estimate, too few to calibrate. Use \
                 method = \"profile\".",
                roots.len()
            )));
        }
        let roots: Moments = roots.into_iter().collect();
        Ok((roots.mean, roots.variance().sqrt()))
    }
}
