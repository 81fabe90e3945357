//! Quantities of any distribution. Their `group` is one of the model's conditions.

use super::law::{Law, Rule, EARLY, FAR, RANGE};
use super::model::{Effect, Model};
use crate::likelihood::{ln_hazard_of, Quantity};
use crate::numeric::real::{constant, Real};
use crate::numeric::special::{ln_add, ln_failed, ln_sum};
use crate::numeric::tails::ln_tail_limit;

const ALL_TIME: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

/// Pairs of `ln H` that show a limit: far out, and short of where `S` underflows.
const DISTANT: [[f64; 2]; 2] = [[12.0, 16.0], [5.5, 6.2]];

impl Model {
    pub fn law_of<T: Real>(&self, theta: &[T], condition: usize) -> Law<'_, T> {
        let asked = &self.conditions[condition];
        self.law_at(self.kept_curves(), self.inputs_at(theta, asked.group, &asked.covariates))
    }

    pub fn quantity<T: Real>(&self, quantity: Quantity, theta: &[T]) -> T {
        if let Quantity::Parameter(parameter) = quantity {
            return theta[parameter];
        }
        if let Quantity::FleetHazard { fleet, horizon } = quantity {
            return self.ln_fleet_hazard(theta, &self.fleets[fleet], horizon);
        }
        let law = self.law_of(theta, quantity.group().unwrap_or(0));
        match quantity {
            Quantity::Survival { time, .. } => -law.ln_cumhaz(time.ln()),
            Quantity::CumulativeHazard { time, .. } => law.ln_cumhaz(time.ln()),
            Quantity::Hazard { time, .. } => law.ln_hazard_in_time(time.ln()),
            Quantity::Quantile { p, .. } => law.ln_time(ln_hazard_of(p)),
            Quantity::QuantileRatio { other, p, .. } => {
                law.ln_time(ln_hazard_of(p)) - self.law_of(theta, other).ln_time(ln_hazard_of(p))
            }
            Quantity::Moment { order, upper, .. } => match self.closed_moment(&law, order) {
                Some(moment) if upper == f64::INFINITY => moment,
                _ => law.ln_moment(order, upper.ln()),
            },
            Quantity::Entropy { .. } => law.entropy(),
            Quantity::TailIndex { .. } => law.ln_tail_index(),
            Quantity::Incidence { cause, time, .. } => law.incidence(cause, time.ln()),
            Quantity::FailsFirst { other, .. } => law.fails_first(&self.law_of(theta, other)),
            Quantity::Theta { cause, .. } => {
                let links =
                    &law.inputs[cause * self.slots()..][..self.distribution.parameters.len()];
                self.distribution
                    .ln_rate
                    .as_ref()
                    .map_or(constant(f64::NAN), |ln_rate| -ln_rate.at(links))
            }
            Quantity::Generating { at, .. } => law.ln_generating(at),
            Quantity::Parameter(_) | Quantity::FleetHazard { .. } => constant(f64::NAN),
        }
    }

    /// The groups whose lifetimes a quantity is about, in order.
    pub fn groups_behind(&self, quantity: Quantity) -> Vec<usize> {
        let mut groups: Vec<usize> = match quantity {
            Quantity::Parameter(p) => {
                (0..self.groups()).filter(|&group| self.uses(group, p)).collect()
            }
            Quantity::FleetHazard { fleet, .. } => {
                self.fleets[fleet].members.iter().map(|members| members.condition.group).collect()
            }
            _ => quantity.groups().map(|condition| self.conditions[condition].group).collect(),
        };
        groups.sort_unstable();
        groups.dedup();
        groups
    }

    fn closed_moment<T: Real>(&self, law: &Law<T>, order: f64) -> Option<T> {
        let is_scaled = self.regression.as_ref().is_none_or(|regression| {
            regression.effect == Effect::Time && regression.changes.is_empty()
        });
        let function =
            self.distribution.ln_moment.as_ref().filter(|_| is_scaled && self.causes() == 1)?;
        let (links, effect) = law.inputs.split_at(self.distribution.parameters.len());
        let moment = function.at(&[links, &[constant(order)]].concat());
        let scaled = effect.iter().fold(moment, |moment, &effect| moment + effect * order);
        Some(if moment.re().is_nan() { constant(f64::INFINITY) } else { scaled })
    }
}

impl<T: Real> Law<'_, T> {
    /// At either end of time this is the limit, as far as two distant times show it.
    pub fn ln_hazard_in_time(&self, x: f64) -> T {
        if x.is_finite() {
            return self.ln_hazard(x) - x;
        }
        let plain = self.plain();
        let late = |[near, far]: [f64; 2]| {
            let far = plain.reaches(far)?;
            Some([plain.stated_ln_time(near).min(0.5 * FAR), far])
        };
        let times = match x > 0.0 {
            true => DISTANT.into_iter().find_map(late).unwrap_or_else(|| plain.late_times()),
            false => [-0.5 * FAR, -FAR],
        };
        let [near, far] = times.map(|x| self.ln_hazard_in_time(x.clamp(-FAR, FAR)));
        match far.re() - near.re() {
            change if change.abs() < 1e-4 => far,
            change if change > 0.0 => constant(f64::INFINITY),
            _ => constant(f64::NEG_INFINITY),
        }
    }

    pub fn ln_density_in_time(&self, x: f64) -> T {
        match x {
            f64::INFINITY => constant(-x),
            f64::NEG_INFINITY => self.ln_hazard_in_time(x) - self.ln_cumhaz(x).exp(),
            _ => self.at(&self.curves.ln_density, constant(x)) - x,
        }
    }

    /// The log of the `α` in `S(t) ~ t^-α`, which is the limit of the hazard of `x`.
    pub fn ln_tail_index(&self) -> T {
        let plain = self.plain();
        if plain.ln_cumhaz(f64::INFINITY).is_finite() {
            return constant(f64::NEG_INFINITY);
        }
        if plain.stated_ln_cumhaz(FAR) < 20.0 {
            return ln_tail_limit([0.25, 0.5, 1.0].map(|share| self.ln_hazard(share * FAR)));
        }
        // The tail is light, or its formula has run out of digits.
        let [near, far] = plain.late_times().map(|x| self.ln_hazard(x));
        if far.re() - near.re() < 0.02 {
            far
        } else {
            constant(f64::INFINITY)
        }
    }

    /// `ln E[T^order] = ln(order ∫ exp(order x) S dx)`, which needs no inversion and is smooth at a
    /// threshold.
    fn ln_whole_moment(&self, order: f64) -> T {
        let plain = self.plain();
        if plain.ln_tail_index() <= order.ln() + 1e-9 {
            return constant(f64::INFINITY);
        }
        if plain.runs_out() {
            return self.ln_mean_of(f64::INFINITY, (|x| order * x, |x| x * order));
        }
        let rule = self.rule(ALL_TIME, |law, x| order * x + law.ln_tail(x, false));
        rule.ln_integral(&[self], |x| x * order + self.ln_tail(x, false)) + order.ln()
    }

    /// `ln E[exp(g(x)); x <= upper]`. `g` is given twice, without and with derivatives.
    fn ln_mean_of(&self, upper: f64, g: (impl Fn(f64) -> f64, impl Fn(T) -> T)) -> T {
        let density = &self.curves.ln_density;
        let rule = self.rule((f64::NEG_INFINITY, upper), |law, x| g.0(x) + law.at(density, x));
        rule.ln_integral(&[self], |x| g.1(x) + self.at(density, x))
    }

    /// `ln F` or `ln S`.
    fn ln_tail(&self, x: T, is_lower: bool) -> T {
        let ln_cumhaz = self.at(&self.curves.ln_cumhaz, x);
        match ln_cumhaz.re() {
            _ if is_lower => ln_failed(ln_cumhaz),
            // The derivatives of a logarithm this far down can overflow.
            plain if plain < -FAR => constant(0.0),
            _ => -ln_cumhaz.exp(),
        }
    }

    /// `ln E[exp(at T)]`. By parts it is `1 + at ∫ exp(at t) S dt`, or for a negative `at`,
    /// `-at ∫ exp(at t) F dt`. The first is finite if the hazard ends above `at`.
    fn ln_generating(&self, at: f64) -> T {
        let plain = self.plain();
        if at == 0.0 {
            return constant(0.0);
        }
        if at > 0.0 && plain.ln_hazard_in_time(f64::INFINITY) <= at.ln() + 1e-9 {
            return constant(f64::INFINITY);
        }
        if at > 0.0 && plain.runs_out() {
            return self.ln_mean_of(FAR, (|x| at * x.exp(), |x| x.exp() * at));
        }
        fn ln_term<U: Real>(law: &Law<U>, at: f64, x: U) -> U {
            law.ln_tail(x, at < 0.0) + x + x.exp() * at
        }
        let rule = Rule::new(&[&plain], (f64::NEG_INFINITY, FAR), &[-at.abs().ln()], &|nodes| {
            nodes.iter_mut().for_each(|x| *x = ln_term(&plain, at, *x));
        });
        let ln_integral = rule.ln_integral(&[self], |x| ln_term(self, at, x)) + at.abs().ln();
        if at > 0.0 {
            ln_add(ln_integral, constant(0.0))
        } else {
            ln_integral
        }
    }

    /// `ln E[T^order; ln T <= upper]`.
    fn ln_moment(&self, order: f64, upper: f64) -> T {
        if upper == f64::INFINITY && order > 0.0 {
            return self.ln_whole_moment(order);
        }
        let plain = self.plain();
        let (start, end) = (plain.ln_cumhaz(f64::NEG_INFINITY), self.ln_cumhaz(upper));
        if end.re() == f64::NEG_INFINITY || order == 0.0 {
            return ln_failed(end);
        }
        if order < 0.0 && (start.is_finite() || plain.early_power() <= -order) {
            return constant(f64::INFINITY);
        }
        self.ln_mean_of(upper, (|x| order * x, |x| x * order))
    }

    /// `-∫ f ln f dt`, where the density of time is that of `x` over `t`.
    fn entropy(&self) -> T {
        let (plain, density) = (self.plain(), &self.curves.ln_density);
        // If most log times are beyond the range of a rule, it is too large to tell from infinity.
        let is_vast = plain.ln_cumhaz(RANGE) < -1.0 && plain.ln_cumhaz(-RANGE) < EARLY;
        if is_vast || plain.ln_cumhaz(f64::INFINITY).is_finite() {
            return constant(f64::INFINITY);
        }
        let ln_density = |x| self.at(density, x);
        let rule = self.rule(ALL_TIME, |law, x| law.at(density, x));
        // Lifetimes below zero add nothing. Any other that the rule does not reach adds `RANGE` or
        // more.
        let [at_zero, too_early] = [-FAR, -RANGE].map(|x| plain.stated_ln_cumhaz(x).exp());
        let below_zero = if too_early >= at_zero { at_zero } else { 0.0 };
        let mean = rule.mean(&[self], ln_density, |x| x - ln_density(x));
        let is_whole = (rule.ln_value + below_zero).abs() < 1e-4
            && (too_early - below_zero).max(0.0) * RANGE < 1e-7 * (1.0 + mean.re().abs());
        if !is_whole {
            return constant(f64::NAN);
        }
        match self.ln_cumhaz(f64::NEG_INFINITY) {
            start if start.re().is_finite() => mean * (-start.exp()).exp(),
            _ => mean,
        }
    }

    /// The logit of the probability of failing from a cause by `x`.
    fn incidence(&self, cause: usize, x: f64) -> T {
        let ln_cumhaz = self.ln_cumhaz(x);
        if ln_cumhaz.re() == f64::NEG_INFINITY {
            return ln_cumhaz;
        }
        let ln_survival =
            if ln_cumhaz.re() < FAR { -ln_cumhaz.exp() } else { constant(f64::NEG_INFINITY) };
        let all = &self.curves.ln_subdensities;
        if all.len() == 1 {
            return ln_failed(ln_cumhaz) - ln_survival;
        }
        let (ln_shares, ln_cdf) = (self.ln_shares((f64::NEG_INFINITY, x)), ln_failed(ln_cumhaz));
        let rivals = ln_sum((0..all.len()).filter(|&rival| rival != cause).map(|i| ln_shares[i]));
        ln_cdf + ln_shares[cause] - ln_add(ln_cdf + rivals, ln_survival)
    }

    /// The logit of `P(X < Y) = E[S_Y(X)]`.
    fn fails_first(&self, other: &Self) -> T {
        let (plain, rival, density) = (self.plain(), other.plain(), &self.curves.ln_density);
        let [first, second] = [false, true].map(|is_later| {
            let rule = Rule::new(&[&plain, &rival], ALL_TIME, &[], &|nodes| {
                let ln_f = |x: f64| plain.at(density, x) + rival.ln_tail(x, is_later);
                nodes.iter_mut().for_each(|x| *x = ln_f(*x));
            });
            rule.ln_integral(&[self, other], |x| self.at(density, x) + other.ln_tail(x, is_later))
        });
        let ceiling = self.ln_cumhaz(f64::INFINITY);
        first - if ceiling.re().is_finite() { ln_add(second, -ceiling.exp()) } else { second }
    }
}

impl Law<'_, f64> {
    /// The log time of a value of `ln H`, unless `S` rounds or underflows to zero before it.
    fn reaches(&self, ln_cumhaz: f64) -> Option<f64> {
        let x = self.stated_ln_time(ln_cumhaz);
        (x > FAR || (self.stated_ln_cumhaz(x) - ln_cumhaz).abs() < 1e-3).then_some(x)
    }

    /// Whether its survival function is a difference that rounds to zero.
    fn runs_out(&self) -> bool {
        self.curves.ln_cumhaz.can_cancel() && self.reaches(4.0).is_none()
    }

    /// The `k` in `F(t) ~ t^k`, from as near to zero as the formula holds.
    fn early_power(&self) -> f64 {
        let power = |x: f64| (self.ln_hazard(x) - self.ln_cumhaz(x)).exp();
        Some(power(-FAR))
            .filter(|power| power.is_finite())
            .unwrap_or_else(|| power(self.stated_ln_time(EARLY)))
    }

    /// Two log times in the upper tail, past the last step of stress.
    fn late_times(&self) -> [f64; 2] {
        let at_breaks = self.breaks().into_iter().filter(|end| !end.is_singular);
        let passed = at_breaks.map(|end| self.ln_cumhaz(end.x) + 0.1).filter(|w| w.is_finite());
        let first = passed.fold(2.5, f64::max);
        [first, first + 0.7].map(|ln_cumhaz| self.stated_ln_time(ln_cumhaz))
    }
}
