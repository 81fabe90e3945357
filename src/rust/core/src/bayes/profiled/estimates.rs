//! Bayes estimates and their posterior risks, by quadrature.

use super::conditional::{ConditionalLaw, Estimand};
use super::slice::Point;
use crate::bayes::loss::{Estimate, Loss, Verdict, CUTS};
use crate::likelihood::Scale;
use crate::numeric::special::{expm1_minus_x, ln_add, ln_gamma_moment, softplus};

type Judged = (f64, Verdict);

impl Estimand<'_, '_> {
    /// `ln E[h]`. The integrand is told how much deeper than its point it may look.
    fn judge(&self, ln_h: impl Fn(&Point, f64) -> f64) -> Judged {
        let marginal = self.marginal;
        let whole = marginal.ln_mean(&|point| ln_h(point, f64::INFINITY));
        if whole != f64::INFINITY {
            return (whole, Verdict::Finite);
        }
        let cut = |depth: f64| {
            marginal.ln_region_mean(&|point| match point.ln_density - marginal.mode.value + depth {
                left if left > 0.0 => ln_h(point, left),
                _ => f64::NEG_INFINITY,
            })
        };
        let far = cut(CUTS[1]);
        if far.is_finite() && (far - cut(CUTS[0])).abs() < 1e-6 {
            (if marginal.is_exact() { far } else { f64::NAN }, Verdict::Cut)
        } else {
            (f64::INFINITY, Verdict::Infinite)
        }
    }

    /// The mean of a function of either sign, as the difference of two smooth positive parts:
    /// `x = (exp(asinh x) - exp(-asinh x)) / 2`.
    fn signed_mean(&self, centre: f64, width: f64, f: impl Fn(ConditionalLaw) -> f64) -> Judged {
        if !centre.is_finite() {
            return (centre, Verdict::Finite);
        }
        let width = width.max(1e-150);
        let [above, below] = [1.0, -1.0].map(|side| {
            self.judge(|point, _| (side * (f(self.conditional(point)) - centre) / width).asinh())
        });
        let value = match above.1 {
            Verdict::Infinite => f64::INFINITY,
            _ => centre + 0.5 * width * (above.0.exp() - below.0.exp()),
        };
        (value, above.1.max(below.1))
    }

    pub fn mean(&self) -> Judged {
        if self.scale == Scale::Identity {
            let (centre, width) = self.bulk();
            return self.signed_mean(centre, width, |conditional| conditional.offset);
        }
        if let Some(mean) = self.survival_at_nodes() {
            return (mean, Verdict::Finite);
        }
        let (ln_mean, verdict) = self.judge(|point, _| self.ln_mean(point));
        (ln_mean.exp(), verdict)
    }

    fn mean_log(&self) -> Judged {
        let (centre, width) = self.bulk();
        self.signed_mean(self.scale.ln_natural(centre), width, |conditional| {
            match (self.scale, conditional.law) {
                (Scale::Log, Some(law)) => conditional.offset + conditional.slope * law.mean(),
                (Scale::LogLog, _) => -conditional.ln_power(-1.0).exp(),
                _ => self.scale.ln_natural(conditional.offset),
            }
        })
    }

    /// `ln |x - centre|` for the natural value `x`, without overflow.
    fn ln_distance(&self, link: f64, centre: f64) -> f64 {
        match self.scale {
            Scale::Log if link > centre.ln() + 40.0 => link,
            scale => (scale.natural(link) - centre).abs().ln(),
        }
    }

    /// The mean of the squared distance from `mean`: nothing large is subtracted.
    fn variance(&self, mean: f64) -> Judged {
        let (ln_variance, verdict) = self.judge(|point, depth| {
            let conditional = self.conditional(point);
            let (Scale::Log, Some(law)) = (self.scale, conditional.law) else {
                return conditional.ln_mean(depth, |link| 2.0 * self.ln_distance(link, mean));
            };
            let [first, second] =
                [1.0, 2.0].map(|k| ln_gamma_moment(law.shape, k * conditional.slope));
            if second == f64::INFINITY {
                return second;
            }
            let within = 2.0 * conditional.offset
                + second
                + (-(2.0 * first - second).exp_m1()).max(0.0).ln();
            ln_add(within, 2.0 * self.ln_distance(conditional.offset + first, mean))
        });
        (ln_variance.exp(), verdict)
    }

    /// `ln E[exp(-a x)]`, where `x` is the natural value or its logarithm.
    fn cumulant(&self, a: f64, logarithm: bool) -> Judged {
        self.judge(|point, depth| match (self.scale, self.conditional(point)) {
            (Scale::Log, conditional) if logarithm => conditional.ln_power(-a),
            (Scale::Log, ConditionalLaw { offset, slope: 1.0, law: Some(law) }) => {
                let ln_size = a.abs().ln() + offset - law.shape.ln();
                match a > 0.0 {
                    true => -law.shape * softplus(ln_size),
                    false if ln_size < 0.0 => -law.shape * (-ln_size.exp()).ln_1p(),
                    false => f64::INFINITY,
                }
            }
            (_, conditional) => {
                conditional.ln_mean(depth, |link| -a * self.transformed(link, logarithm))
            }
        })
    }

    fn transformed(&self, link: f64, logarithm: bool) -> f64 {
        if logarithm {
            self.scale.ln_natural(link)
        } else {
            self.scale.natural(link)
        }
    }

    /// The LINEX estimate of the natural value or of its logarithm.
    fn tilted(&self, a: f64, logarithm: bool) -> Estimate {
        let (cumulant, verdict) = self.cumulant(a, logarithm);
        let (mean, mean_verdict) = if logarithm { self.mean_log() } else { self.mean() };
        let (mut value, mut risk) = (-cumulant / a, a * mean + cumulant);
        let risk_verdict = verdict.max(mean_verdict);
        if risk_verdict == Verdict::Infinite {
            risk = f64::INFINITY;
        } else if risk < 1e-2 {
            // The two terms nearly cancel, so integrate their sum.
            let excess = |link| match -a * (self.transformed(link, logarithm) - mean) {
                x if x > 700.0 => x,
                x => expm1_minus_x(x.max(-1e300)).ln(),
            };
            let (ln_excess, again) =
                self.judge(|point, depth| self.conditional(point).ln_mean(depth, excess));
            if again != Verdict::Infinite {
                risk = ln_excess.exp().ln_1p();
                value = mean - risk / a;
            }
        }
        Estimate { value: if logarithm { value.exp() } else { value }, risk, verdict, risk_verdict }
    }

    /// The risk of a median: the mean distance from it.
    pub fn mean_distance(&self, median: f64) -> Judged {
        let distance = |point: &Point, depth| {
            self.conditional(point).ln_mean(depth, |link| self.ln_distance(link, median))
        };
        let (ln_risk, verdict) = self.judge(distance);
        (ln_risk.exp(), verdict)
    }

    /// `None` for a median, and where the conditional law is not known well enough.
    /// The risk of a mean is NaN unless it is asked for.
    pub fn estimate(&self, loss: Loss, with_risk: bool) -> Option<Estimate> {
        match loss {
            Loss::Squared => {
                let (value, verdict) = self.mean();
                let centre = if value.is_nan() { self.scale.natural(self.bulk().0) } else { value };
                let (risk, risk_verdict) = match verdict {
                    Verdict::Infinite => (f64::INFINITY, verdict),
                    _ if with_risk && self.is_complete() => self.variance(centre),
                    _ => (f64::NAN, Verdict::Finite),
                };
                Some(Estimate { value, risk, verdict, risk_verdict })
            }
            Loss::Linex(a) if self.is_complete() => Some(self.tilted(a, false)),
            Loss::Entropy(q) if self.is_complete() => Some(self.tilted(q, true)),
            _ => None,
        }
    }
}
