//! Independent draws from a tabulated posterior.

use super::marginal_posterior::{Dimension, MarginalPosterior};
use super::rates::{draw_rates, record};
use super::slice::{Point, Slice};
use crate::bayes::Draws;
use crate::error::{Error, Result};
use crate::numeric::envelope::RejectionEnvelope;
use crate::numeric::interrupt;
use crate::numeric::progress::Count;
use crate::numeric::random::{uniform, Rng};
use crate::numeric::univariate::Univariate;
use crate::numeric::Few;
use std::collections::HashMap;

/// A polynomial in the distance from `middle`.
#[derive(Clone, Copy)]
struct Cubic {
    middle: f64,
    terms: [f64; 4],
}

impl Cubic {
    /// One for each log exposure, through four points; `None` if any misses the fifth between them.
    fn along(slice: &Slice, (low, high): (f64, f64)) -> Option<Few<Self>> {
        let (middle, h) = (0.5 * (low + high), 0.25 * (high - low));
        let points = [-2.0, -1.0, 0.0, 1.0, 2.0].map(|k| slice.at(middle + k * h));
        let through = |lambda: usize| {
            let [a, b, centre, c, d] = points.each_ref().map(|point| point.ln_exposures[lambda]);
            let (square, cube) = ((a + d - b - c) / 6.0, (d - a - 2.0 * (c - b)) / 12.0);
            let terms = [
                0.5 * (b + c) - square,
                (0.5 * (c - b) - cube) / h,
                square / (h * h),
                cube / h.powi(3),
            ];
            ((terms[0] - centre).abs() < 1e-7).then_some(Self { middle, terms })
        };
        (0..points[0].ln_exposures.len()).map(through).collect()
    }

    #[inline]
    fn at(&self, x: f64) -> f64 {
        let (t, [a, b, c, d]) = (x - self.middle, self.terms);
        a + t * (b + t * (c + t * d))
    }
}

impl MarginalPosterior<'_> {
    /// Fills this block's columns of `draws`.
    pub fn draw_into(&self, draws: &mut Draws, rng: &mut Rng) -> Result<()> {
        if let Dimension::Zero(point) = &self.dimension {
            (0..draws.count)
                .for_each(|i| record(&self.objective, &[], &point.ln_exposures, draws, i));
        } else {
            self.draw_coordinates(draws, rng)?;
        }
        draw_rates(&self.objective, draws, rng);
        Ok(())
    }

    fn draw_coordinates(&self, draws: &mut Draws, rng: &mut Rng) -> Result<()> {
        let failed =
            || Error::Numeric("The posterior could not be tabulated. Use method = \"mh\".".into());
        let first = self.coordinate_law(0).filter(Univariate::is_valid).ok_or_else(failed)?;
        let sampler = RejectionEnvelope::new(&first);
        if let Dimension::One(slice) = &self.dimension {
            self.draw_along(slice, &sampler, draws, rng);
            return Ok(());
        }
        let (mut slices, mut made) = (HashMap::new(), Count::new(draws.count, "draws"));
        for i in 0..draws.count {
            made.step();
            let (x, _) = sampler.draw(rng);
            let u = [x, self.second_quantile(x, uniform(rng), &mut slices)];
            record(&self.objective, &u, &Point::new(&self.objective, &u).ln_exposures, draws, i);
        }
        Ok(())
    }

    /// The sampler's steps are so short that a cubic on each gives the log exposures, as is
    /// checked.
    fn draw_along(
        &self,
        slice: &Slice,
        sampler: &RejectionEnvelope,
        draws: &mut Draws,
        rng: &mut Rng,
    ) {
        let mut ln_exposures = vec![0.0; self.objective.block.lambdas.len()];
        let mut cubics: Vec<Option<Option<Few<Cubic>>>> = vec![None; sampler.steps()];
        for i in 0..draws.count {
            if i % 1024 == 0 {
                interrupt::tick(10_000);
                Count { done: i, ..Count::new(draws.count, "draws") }.report();
            }
            let (x, step) = sampler.draw(rng);
            match cubics[step].get_or_insert_with(|| Cubic::along(slice, sampler.span(step))) {
                Some(series) => {
                    ln_exposures.iter_mut().zip(series).for_each(|(out, c)| *out = c.at(x))
                }
                None => ln_exposures.copy_from_slice(&slice.at(x).ln_exposures),
            }
            record(&self.objective, &[x], &ln_exposures, draws, i);
        }
    }

    /// A quantile of the second coordinate given the first: a cubic through the same quantile of
    /// the four nearest slices, which lie an eighth of a standard deviation apart.
    fn second_quantile(&self, first: f64, p: f64, slices: &mut HashMap<i64, Univariate>) -> f64 {
        let spacing = self.width(0) / 8.0;
        let position = (first - self.mode.at[0]) / spacing;
        let (below, t) = (position.floor() as i64, position - position.floor());
        let [a, b, c, d] = [-1, 0, 1, 2].map(|k| {
            let tabulate = || {
                let slice = self.slice_at(self.mode.at[0] + (below + k) as f64 * spacing);
                Univariate::new(&slice.bulk, 1e-7, &mut |x| slice.at(x).ln_density)
            };
            slices.entry(below + k).or_insert_with(tabulate).quantile(p)
        });
        let bend = (2.0 - t) * (a - 2.0 * b + c) + (1.0 + t) * (b - 2.0 * c + d);
        b + t * (c - b) - t * (1.0 - t) * bend / 6.0
    }
}
