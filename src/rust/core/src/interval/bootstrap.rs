//! The bootstrap: refits on new samples, and the intervals made from them.

use crate::error::Result;
use crate::likelihood::{Fit, Likelihood, Quantity, Scale};
use crate::numeric::progress;
use crate::numeric::random::{Rng, Seed};
use crate::numeric::summary::{quantile, sorted, Moments};
use crate::numeric::{memory, parallel};
use crate::simulate::{Resampler, Test};

/// Where new samples come from.
#[derive(Debug, Clone, Copy)]
pub enum Source<'a> {
    /// A test, run on the fitted model.
    Model(&'a Test),
    Units(&'a Resampler<'a>),
}

/// A link value and its standard error.
pub type Estimate = (f64, f64);

#[derive(Debug, Clone, Copy)]
pub struct Replication {
    pub reps: usize,
    pub seed: Seed,
    pub threads: usize,
}

impl Replication {
    /// Refits `reps` new samples like the one that gave `theta`, and lets `read` fill `width`
    /// results from each. The results of a sample with no estimate stay `blank`. `obscure` takes
    /// from a simulated sample whatever would not have been recorded.
    pub fn refit<L: Likelihood, T: Copy + Send>(
        self,
        model: &L,
        theta: &[f64],
        source: Source,
        obscure: impl Fn(&mut L::Data, &mut Rng) + Sync,
        (width, blank): (usize, T),
        read: impl Fn(&L::Data, &Fit, &mut [T]) + Sync,
    ) -> Result<Vec<T>> {
        let simulator = match source {
            Source::Model(test) => Some(model.simulator(test, theta)?),
            Source::Units(_) => None,
        };
        let mut results = memory::filled(blank, self.reps * width);
        let workspace = || (simulator.clone(), model.empty_data(), Fit::blank(model));
        parallel::fill(
            &mut results,
            width,
            self.threads,
            workspace,
            |(simulator, data, fit), index, out| {
                progress::report(index, self.reps);
                let rng = &mut self.seed.branch(index).rng();
                if let Source::Units(resampler) = source {
                    *data = model.prepare(&resampler.draw(rng).sample());
                }
                let drawn = simulator.as_mut().map_or(Ok(()), |simulator| {
                    model.simulate(simulator, data, rng).map(|()| obscure(data, rng))
                });
                if drawn.and_then(|()| model.refit(data, Some(theta), fit)).is_ok() {
                    read(data, fit, out);
                }
            },
        );
        Ok(results)
    }

    /// For each quantity, its estimate in every replicate; NaN where there is none.
    pub fn estimates(
        self,
        model: &impl Likelihood,
        theta: &[f64],
        source: Source,
        quantities: &[Quantity],
    ) -> Result<Vec<Vec<Estimate>>> {
        self.obscured_estimates(model, theta, source, |_, _| {}, quantities)
    }

    /// The same, with `obscure` as in [`Self::refit`].
    pub fn obscured_estimates<L: Likelihood>(
        self,
        model: &L,
        theta: &[f64],
        source: Source,
        obscure: impl Fn(&mut L::Data, &mut Rng) + Sync,
        quantities: &[Quantity],
    ) -> Result<Vec<Vec<Estimate>>> {
        let n = quantities.len();
        let all =
            self.refit(model, theta, source, obscure, (n, (f64::NAN, f64::NAN)), |_, fit, out| {
                out.iter_mut().zip(quantities).for_each(|(out, &q)| *out = fit.estimate(model, q));
            })?;
        Ok((0..n).map(|i| memory::collect(all.iter().skip(i).step_by(n).copied())).collect())
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    Percentile,
    /// Studentised: a parameter on its own scale, as is usual, and a prediction on its link
    /// scale, which keeps the ends in range.
    T,
}

/// One quantity's estimate from the sample itself and from each replicate.
#[derive(Debug, Clone, Copy)]
pub struct Replicates<'a> {
    pub quantity: Quantity,
    pub scale: Scale,
    pub original: Estimate,
    pub all: &'a [Estimate],
}

impl Replicates<'_> {
    /// `None` if the method is `T` and some estimate cannot be studentised: one that is infinite,
    /// or at the end of its range, has no standard error. The caller then profiles instead.
    pub fn interval(self, level: f64, method: Method) -> Option<[f64; 2]> {
        let (scale, tails) = (self.scale, [0.5 - 0.5 * level, 0.5 + 0.5 * level]);
        let found = || self.all.iter().filter(|replicate| !replicate.0.is_nan());
        let is_constant = found().all(|replicate| replicate.0 == self.original.0);
        if method == Method::Percentile || is_constant {
            let values = sorted(found().map(|replicate| scale.natural(replicate.0)));
            return Some(tails.map(|p| quantile(&values, p)));
        }
        let has_error = |&(link, se): &Estimate| link.is_finite() && se > 0.0;
        if !(has_error(&self.original) && found().all(has_error)) {
            return None;
        }
        let is_on_natural_scale =
            matches!(self.quantity, Quantity::Parameter(_) | Quantity::Theta { .. });
        let rescale = |(link, se): Estimate| {
            if is_on_natural_scale {
                (scale.natural(link), se * scale.ln_stretch(link).exp())
            } else {
                (link, se)
            }
        };
        let (centre, se) = rescale(self.original);
        let pivots = sorted(found().map(|&r| rescale(r)).map(|r| (r.0 - centre) / r.1));
        let ends = [tails[1], tails[0]].map(|p| centre - se * quantile(&pivots, p));
        Some(ends.map(|end| if is_on_natural_scale { end } else { scale.natural(end) }))
    }

    /// The mean of the replicates that have an estimate, on the quantity's own scale.
    pub fn mean(self) -> f64 {
        let moments: Moments =
            self.all.iter().filter(|r| !r.0.is_nan()).map(|r| self.scale.natural(r.0)).collect();
        if moments.count > 0.0 {
            moments.mean
        } else {
            f64::NAN
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn interval(all: &[Estimate], method: Method) -> Option<[f64; 2]> {
        let (quantity, scale) = (Quantity::Parameter(0), Scale::Identity);
        Replicates { quantity, scale, original: (10.0, 2.0), all }.interval(0.5, method)
    }

    #[test]
    fn three_replicates_give_their_extremes_as_quartiles() {
        // The pivots are -1, 0 and 3.
        let all = [(9.0, 1.0), (f64::NAN, f64::NAN), (10.0, 1.0), (16.0, 2.0)];
        assert_eq!(interval(&all, Method::Percentile), Some([9.0, 16.0]));
        assert_eq!(interval(&all, Method::T), Some([4.0, 12.0]));
    }

    #[test]
    fn an_infinite_replicate_can_be_ranked_but_not_studentised() {
        let all = [(9.0, 1.0), (10.0, 1.0), (f64::INFINITY, 0.0)];
        assert_eq!(interval(&all, Method::Percentile), Some([9.0, f64::INFINITY]));
        assert_eq!(interval(&all, Method::T), None);
    }
}
