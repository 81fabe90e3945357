//! Quantities of a model with the cumulative hazard `λ G`.

use super::{Block, Law, Model};
use crate::family::{hazard_breakpoints, Curve, Family, Shape};
use crate::likelihood::{ln_hazard_of, Quantity};
use crate::numeric::gauss::exponential_mean;
use crate::numeric::quadrature::Accuracy;
use crate::numeric::real::{constant, Real};
use crate::numeric::special::{ln_add, ln_failed, ln_one_minus_exp, ln_sum};

impl Quantity {
    pub fn depends_on(self, model: &Model, block: &Block) -> bool {
        match self {
            Self::Parameter(p) if model.removal == Some(p) => block.groups.is_empty(),
            Self::Parameter(p) => block.groups.iter().any(|&group| model.uses(group, p)),
            _ => self.groups().any(|group| block.groups.contains(&group)),
        }
    }

    pub(super) fn evaluate<T: Real>(self, model: &Model, theta: &[T]) -> T {
        let family = &model.family;
        let law = match self {
            Self::Parameter(parameter) => return theta[parameter],
            _ => model.law(theta, self.group().unwrap_or(0)),
        };
        match self {
            Self::Theta { cause, .. } => -law.ln_rates[cause],
            Self::Incidence { cause, time, .. } => incidence(family, &law, cause, time),
            Self::FailsFirst { other, .. } => fails_first(family, &law, &model.law(theta, other)),
            Self::QuantileRatio { group, other, p } => {
                let [ours, theirs] =
                    [group, other].map(|group| Self::Quantile { group, p }.evaluate(model, theta));
                ours - theirs
            }
            // No hazard at all is none at any time, however late.
            Self::Survival { .. } if law.ln_total.re() == f64::NEG_INFINITY => -law.ln_total,
            Self::CumulativeHazard { .. } | Self::Hazard { .. }
                if law.ln_total.re() == f64::NEG_INFINITY =>
            {
                law.ln_total
            }
            _ => self.given_total(family, &law.shape, law.ln_total),
        }
    }

    /// Whether the quantity sees the causes' rates only through their total.
    pub fn is_of_total(self) -> bool {
        !matches!(
            self,
            Self::Parameter(_)
                | Self::Theta { .. }
                | Self::Incidence { .. }
                | Self::QuantileRatio { .. }
                | Self::FailsFirst { .. }
        )
    }

    /// The link value of a quantity that [`Self::is_of_total`].
    pub fn given_total<T: Real>(self, family: &Family, shape: &Shape<T>, ln_total: T) -> T {
        match self {
            Self::Survival { time, .. } => -(ln_total + family.ln_g(shape, time)),
            Self::CumulativeHazard { time, .. } => ln_total + family.ln_g(shape, time),
            Self::Hazard { time, .. } => {
                let (y, ln_jacobian) = family.transform.apply(time);
                ln_total + (family.curve.ln_dg(shape, constant(y)) + ln_jacobian)
            }
            Self::Quantile { p, .. } => family.ln_time(shape, -ln_total + ln_hazard_of(p)),
            Self::Moment { order, upper, .. } => family.ln_moment(shape, ln_total, order, upper),
            Self::TailIndex { .. } => ln_total + family.ln_tail_index(shape),
            Self::Entropy { .. } => entropy(family, shape, ln_total),
            _ => constant(f64::NAN),
        }
    }
}

/// `-E ln f(T) = 1 - E ln h(T)`.
fn entropy<T: Real>(family: &Family, shape: &Shape<T>, ln_total: T) -> T {
    if family.curve.ln_ceiling(shape).re().is_finite() || ln_total.re().is_infinite() {
        return constant(f64::INFINITY);
    }
    exponential_mean(|cumhaz| {
        let y = family.curve.invert(shape, -ln_total + cumhaz.ln());
        -(ln_total + family.curve.ln_dg(shape, y) + family.transform.ln_slope(y)) + 1.0
    })
}

/// The logit of `λ_j / Λ (1 - S(t))`.
fn incidence<T: Real>(family: &Family, law: &Law<T>, cause: usize, time: f64) -> T {
    let ln_hazard = law.ln_total + family.ln_g(&law.shape, time);
    if [ln_hazard, law.ln_rates[cause]].iter().any(|term| term.re() == f64::NEG_INFINITY) {
        return constant(f64::NEG_INFINITY);
    }
    let ln_survival =
        if ln_hazard.re() < 700.0 { -ln_hazard.exp() } else { constant(f64::NEG_INFINITY) };
    let rivals = ln_sum((0..law.ln_rates.len()).filter(|&j| j != cause).map(|j| law.ln_rates[j]));
    let failed = ln_failed(ln_hazard) - law.ln_total;
    law.ln_rates[cause] + failed - ln_add(rivals + failed, ln_survival)
}

/// The logit of `P(X < Y) = E[S_Y(X)]`, as an integral over the cumulative hazard of `X`.
fn fails_first<T: Real>(family: &Family, x: &Law<T>, y: &Law<T>) -> T {
    let plain = |law: &Law<T>| Law {
        shape: family.shape(law.shape.link.map(|link| link.re())),
        ln_rates: law.ln_rates.iter().map(|ln_rate| ln_rate.re()).collect(),
        ln_total: law.ln_total.re(),
    };
    let (plain_x, plain_y) = (plain(x), plain(y));
    let [first, second] = [true, false].map(|x_first| {
        let mut ln_f = |w| race(family, &plain_x, &plain_y, x_first, w);
        let integral = hazard_breakpoints(16.0).bounded(Accuracy::relative(1e-11), &mut ln_f);
        integral.repeat(|w| race(family, x, y, x_first, w))
    });
    let never = -(x.ln_total + family.curve.ln_ceiling(&x.shape)).exp();
    first - ln_add(second, never)
}

fn race<T: Real>(family: &Family, x: &Law<T>, y: &Law<T>, x_first: bool, w: f64) -> T {
    // Where the hazard has a ceiling, `e^w` is squeezed under it, so that the range stays fixed.
    let ln_ceiling = x.ln_total + family.curve.ln_ceiling(&x.shape);
    let (ln_hazard, ln_stretch) = if ln_ceiling.re().is_finite() {
        let share = (-ln_ceiling + w).exp();
        (ln_ceiling + ln_one_minus_exp(share), -share + w)
    } else {
        (constant(w), constant(w))
    };
    let transformed = family.curve.invert(&x.shape, ln_hazard - x.ln_total);
    let ln_rival = y.ln_total + family.curve.ln_g(&y.shape, transformed);
    ln_stretch - ln_hazard.exp() + if x_first { -ln_rival.exp() } else { ln_failed(ln_rival) }
}
