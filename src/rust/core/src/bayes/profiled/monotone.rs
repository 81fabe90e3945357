//! The law of a quantity `q` when `λ` is a coordinate and not integrated out.
//!
//! The last coordinate `y` is then a scale, a rate or a quantile, and `q` is monotone in it. So
//! `q` has the density `∫ p(x, y) / |∂q/∂y| dx`, with `y` solved from `q` at each `x`.

use super::marginal_posterior::{Dimension, MarginalPosterior, IGNORABLE};
use super::slice::Slice;
use crate::likelihood::Quantity;
use crate::numeric::quadrature::Accuracy;
use crate::numeric::real::along;
use crate::numeric::root;
use crate::numeric::univariate::Univariate;
use crate::profiled::Objective;

/// A law is refused if it lacks more mass than this, as when a quantile may be infinite.
const LOST_MASS: f64 = 1e-6;

/// Whether the quantity is a function of the coordinates alone, and monotone in the last.
fn applies(objective: Objective, quantity: Quantity) -> bool {
    let Objective { model, block, .. } = objective;
    let Some(&last) = block.coordinates.last().filter(|&&p| model.has_stated_level(p)) else {
        return false;
    };
    let has_lambda = |group| block.lambdas.iter().any(|lambda| model.uses(group, lambda.parameter));
    match quantity {
        Quantity::Parameter(parameter) => parameter == last,
        Quantity::Theta { group, cause } => model.rates[group][cause] == last,
        Quantity::Survival { group, .. }
        | Quantity::CumulativeHazard { group, .. }
        | Quantity::Hazard { group, .. }
        | Quantity::Quantile { group, .. } => model.uses(group, last) && !has_lambda(group),
        _ => false,
    }
}

pub fn law(marginal: &MarginalPosterior, quantity: Quantity) -> Option<Univariate> {
    let MarginalPosterior { objective, mode, .. } = marginal;
    if !marginal.is_exact() || !applies(*objective, quantity) {
        return None;
    }
    let (d, last) = (mode.at.len(), mode.at.len() - 1);
    let link = |u: &[f64]| quantity.link(objective.model, &objective.theta(u));
    let slope =
        |u: &[f64], axis| quantity.link(objective.model, &objective.theta(&along(u, axis))).v1;
    let covariance = |i: usize, j: usize| {
        let diagonal = || if i == j { marginal.width(i).powi(2) } else { 0.0 };
        mode.covariance.get(i * d + j).copied().unwrap_or_else(diagonal)
    };
    let gradient: Vec<f64> = (0..d).map(|axis| slope(&mode.at, axis)).collect();
    let variance: f64 =
        (0..d * d).map(|k| gradient[k / d] * covariance(k / d, k % d) * gradient[k % d]).sum();
    let (centre, width, sign) = (link(&mode.at), variance.sqrt(), gradient[last].signum());
    if !(centre + width.ln()).is_finite() {
        return None;
    }
    let ln_along = |slice: &Slice, value: f64| {
        let mut u = slice.top().u.clone();
        let start = u[last];
        let gap = |y| {
            u[last] = y;
            sign * (link(&u) - value)
        };
        u[last] = root::increasing(gap, start, marginal.width(last), start.abs() + 1e4);
        if u[last].is_infinite() {
            return f64::NEG_INFINITY;
        }
        slice.at(u[last]).ln_density - slope(&u, last).abs().ln() - marginal.ln_total
    };
    let goal = Accuracy { ln_floor: -width.ln() - IGNORABLE, ..Accuracy::relative(1e-6) };
    let mut ln_density = |value: f64| match &marginal.dimension {
        Dimension::One(slice) => ln_along(slice, value),
        Dimension::Two { bulk, .. } => {
            // On a thin ridge, few values of the first coordinate go with this value.
            let across = gradient[1]
                * (covariance(1, 1) - covariance(0, 1).powi(2) / covariance(0, 0)).sqrt();
            let finer = marginal.halved_towards(bulk, &|top| (value - link(&top.u)) / across);
            let mut ln_f = |x| ln_along(&marginal.slice_at(x), value);
            finer.as_ref().unwrap_or(bulk).bounded(goal, &mut ln_f).ln_value
        }
        _ => f64::NAN,
    };
    let law = Univariate::around(centre, width, 100.0 * marginal.noise, &mut ln_density);
    ((law.mass() - 1.0).abs() < LOST_MASS).then_some(law)
}
