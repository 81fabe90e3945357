//! Independent draws from a tabulated posterior.

use super::draws::{Draws, Recorder};
use super::field::{Field, Geometry};
use super::line::Spot;
use crate::error::{Error, Result};
use crate::numeric::interrupt;
use crate::numeric::random::{uniform, Rng};
use crate::numeric::univariate::Univariate;
use std::collections::HashMap;

impl Field<'_> {
    /// Fills this block's columns of `draws`.
    pub fn draw_into(&self, draws: &mut Draws, rng: &mut Rng) -> Result<()> {
        let recorder = Recorder::new(self.objective);
        if let Geometry::Point(spot) = &self.geometry {
            (0..draws.count).for_each(|i| recorder.record(&[], &spot.ln_rates, draws, i, rng));
            return Ok(());
        }
        let failed =
            || Error::Numeric("The posterior could not be tabulated. Use method = \"mh\".".into());
        let first = self.coordinate_law(0).filter(Univariate::is_valid).ok_or_else(failed)?;
        let sampler = first.sampler();
        let mut sections = HashMap::new();
        let mut ln_rates = vec![0.0; self.objective.block.pools.len()];
        for i in 0..draws.count {
            interrupt::tick(0);
            let x = sampler.draw(rng);
            if let Geometry::Line(line) = &self.geometry {
                line.ln_rates(x, &mut ln_rates);
                recorder.record(&[x], &ln_rates, draws, i, rng);
            } else {
                let spot = Spot::new(
                    &self.objective,
                    &[x, self.second_quantile(x, uniform(rng), &mut sections)],
                );
                recorder.record(&spot.u, &spot.ln_rates, draws, i, rng);
            }
        }
        Ok(())
    }

    /// A quantile of the second coordinate given the first: a cubic through the same quantile of
    /// the four nearest cross-sections, which lie an eighth of a standard deviation apart.
    fn second_quantile(&self, first: f64, p: f64, sections: &mut HashMap<i64, Univariate>) -> f64 {
        let spacing = self.width(0) / 8.0;
        let position = (first - self.mode.at[0]) / spacing;
        let (below, t) = (position.floor() as i64, position - position.floor());
        let [a, b, c, d] = [-1, 0, 1, 2].map(|k| {
            let tabulate = || {
                let line = self.line_at(self.mode.at[0] + (below + k) as f64 * spacing);
                Univariate::new(&line.bulk, 1e-7, &mut |x| line.at(x).ln_density)
            };
            sections.entry(below + k).or_insert_with(tabulate).quantile(p)
        });
        let bend = (2.0 - t) * (a - 2.0 * b + c) + (1.0 + t) * (b - 2.0 * c + d);
        b + t * (c - b) - t * (1.0 - t) * bend / 6.0
    }
}
