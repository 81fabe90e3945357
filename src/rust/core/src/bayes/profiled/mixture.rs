//! The law of a link value that is log-gamma given the coordinates: a mixture over their posterior.
//!
//! In two dimensions an adaptive integral for every value is slow. One set of nodes serves them
//! all, if a check shows that it resolves the log-gamma density.

use super::conditional::{ConditionalLaw, Estimand};
use super::marginal_posterior::Dimension;
use crate::likelihood::Quantity;
use crate::numeric::interrupt;
use crate::numeric::special::LogGamma;
use crate::numeric::univariate::Univariate;

/// Where two densities are compared, in standard deviations from the centre.
const CHECKS: [f64; 7] = [0.0, 1.1, -1.3, 2.3, -2.1, 3.7, -3.9];
/// The nodes serve if they are this near an adaptive integral.
const ADAPTIVE_AGREEMENT: f64 = 1e-7;
/// Or if they are this near their Gauss rule. Its degree is 19 to their 31, so their own error is
/// about this to the power 1.6.
const COARSE_AGREEMENT: f64 = 2e-5;
/// Cells to a standard deviation of the log-gamma. Merging within them errs by under 1e-7.
const CELLS_PER_WIDTH: f64 = 8.0;
const MAX_CELLS: f64 = 2e4;
/// A mean below this depends on the nodes that were dropped.
const LEAST_MEAN: f64 = 1e-2;

#[derive(Debug, Clone, Copy)]
struct Component {
    offset: f64,
    slope: f64,
    weight: f64,
}

fn density(components: &[Component], gamma: LogGamma, link: f64) -> f64 {
    interrupt::tick(4 * components.len());
    let term = |c: &Component| {
        c.weight * gamma.ln_density((link - c.offset) / c.slope).exp() / c.slope.abs()
    };
    components.iter().map(term).sum()
}

/// Components of one slope differ only by a shift. Those in each narrow cell are replaced by two
/// with the same first three moments, which leaves hundreds of the many thousands.
fn merged(components: Vec<Component>, gamma: LogGamma) -> Vec<Component> {
    let Some(&Component { slope, .. }) = components.first() else { return components };
    let size = slope.abs() * gamma.width() / CELLS_PER_WIDTH;
    let offsets = || components.iter().map(|c| c.offset);
    let low = offsets().fold(f64::INFINITY, f64::min);
    let count = (offsets().fold(low, f64::max) - low) / size + 1.0;
    if count > MAX_CELLS || components.iter().any(|c| c.slope != slope) {
        return components;
    }
    let mut cells = vec![[0.0; 4]; count as usize + 1];
    for Component { offset, weight, .. } in components {
        let position = (offset - low) / size;
        let (sums, x) = (&mut cells[position as usize], position - (position as usize) as f64);
        *sums = [
            sums[0] + weight,
            sums[1] + weight * x,
            sums[2] + weight * x * x,
            sums[3] + weight * x * x * x,
        ];
    }
    let filled = cells.into_iter().enumerate().filter(|(_, sums)| sums[0] > 0.0);
    let pair = |(cell, sums): (usize, [f64; 4])| {
        two_points(sums).map(|(x, weight)| Component {
            offset: low + size * (cell as f64 + x),
            slope,
            weight,
        })
    };
    filled.flat_map(pair).filter(|c| c.weight > 0.0).collect()
}

/// Two points with weights, whose sums of the powers 0 to 3 are given.
fn two_points([total, first, second, third]: [f64; 4]) -> [(f64, f64); 2] {
    let mean = first / total;
    let variance = second / total - mean * mean;
    if variance < 1e-10 {
        return [(mean, total), (mean, 0.0)];
    }
    let lean = 0.5 * (third / total - mean * (3.0 * variance + mean * mean)) / variance;
    let half_width = (lean * lean + variance).sqrt();
    [-1.0, 1.0].map(|side| {
        (mean + lean + side * half_width, 0.5 * total * (1.0 - side * lean / half_width))
    })
}

pub fn law(estimand: &Estimand) -> Option<Univariate> {
    let marginal = estimand.marginal;
    let gamma = estimand.rates.as_ref()?.gamma.filter(|_| marginal.is_exact())?;
    let (centre, width) = Some(estimand.bulk()).filter(|bulk| (bulk.0 + bulk.1).is_finite())?;
    let mut adaptive = |link: f64| {
        let ln_conditional = |point: &_| {
            let ConditionalLaw { offset, slope, .. } = estimand.conditional(point);
            gamma.ln_density((link - offset) / slope) - slope.abs().ln()
        };
        // Where the rate follows the shapes closely, few shapes can give this value.
        let distance = |point: &_| {
            let ConditionalLaw { offset, slope, .. } = estimand.conditional(point);
            (link - offset) / (slope * gamma.width())
        };
        let ln_size = -(width + (link - centre).abs()).ln();
        marginal.ln_bounded_mean(&ln_conditional, Some(&distance), ln_size)
    };
    let tolerance = 10.0 * marginal.noise;
    if matches!(marginal.dimension, Dimension::Two { .. }) {
        let (mut fine, mut coarse) = (Vec::new(), Vec::new());
        for node in marginal.nodes() {
            let ConditionalLaw { offset, slope, .. } = estimand.conditional(&node.point);
            let component = Component { offset, slope, weight: node.ln_weight.exp() };
            if offset.is_finite() {
                fine.push(component);
                coarse.extend(
                    (node.coarse > 0.0).then_some(Component {
                        weight: component.weight * node.coarse,
                        ..component
                    }),
                );
            }
        }
        let (fine, coarse) = (merged(fine, gamma), merged(coarse, gamma));
        let agrees = |distance: f64| {
            let link = centre + distance * width;
            let error = |other: f64| (density(&fine, gamma, link) - other).abs() * width;
            error(density(&coarse, gamma, link)) < COARSE_AGREEMENT
                || error(adaptive(link).exp()) < ADAPTIVE_AGREEMENT
        };
        if CHECKS.into_iter().all(agrees) {
            return Some(Univariate::around(centre, width, tolerance, &mut |link| {
                density(&fine, gamma, link).ln()
            }));
        }
    }
    Some(Univariate::around(centre, width, tolerance, &mut adaptive))
}

impl Estimand<'_, '_> {
    /// The mean of a survival probability in two dimensions, if the nodes resolve it. It is
    /// bounded, so its tails need no examination.
    pub(super) fn survival_at_nodes(&self) -> Option<f64> {
        let is_survival =
            matches!(self.quantity, Quantity::Survival { time, .. } if time.is_finite());
        if !is_survival || !matches!(self.marginal.dimension, Dimension::Two { .. }) {
            return None;
        }
        let (mut fine, mut coarse, mut total) = (0.0, 0.0, 0.0);
        for node in self.marginal.nodes() {
            let weight = node.ln_weight.exp();
            let term = weight * self.ln_mean(&node.point).exp();
            (fine, coarse, total) = (fine + term, coarse + term * node.coarse, total + weight);
        }
        let is_resolved = (fine - coarse).abs() < COARSE_AGREEMENT * fine.min(total - fine) / 10.0;
        (is_resolved && fine > LEAST_MEAN).then_some(fine / total)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_points_are_recovered_from_their_moments() {
        let sums = [0, 1, 2, 3].map(|k| 3.0 * 0.1_f64.powi(k) + 0.5 * 0.8_f64.powi(k));
        let [(a, v), (b, w)] = two_points(sums);
        assert!([a - 0.1, v - 3.0, b - 0.8, w - 0.5].iter().all(|error| error.abs() < 1e-12));
    }
}
