//! The missing-information principle (Louis 1982): the observed information is that of the
//! complete data less the variance of their score, both given what was seen.

use super::completion::Remainder;
use super::{Local, Objective};
use crate::family::Curve;
use crate::likelihood::Fit;
use crate::numeric::gauss::{tanh_sinh, UnitNode};
use crate::numeric::interrupt;
use crate::numeric::real::{across, invert, Hyper};
use nalgebra::DMatrix;
use num_dual::DualNum;

/// Puts a block's covariance into `fit`. The subtraction magnifies the error of the quadrature
/// by the share of information that is missing, so the rule is refined until the answer settles.
/// Returns whether it did.
pub fn store_covariance(objective: Objective, fit: &mut Fit) -> bool {
    let local = Local::new(objective, &objective.coordinates(&fit.theta));
    let z = local.locate(&fit.theta);
    let mut previous: Option<DMatrix<f64>> = None;
    for step in [0.3, 0.2, 0.1, 0.05, 0.025, 0.0125] {
        let next = invert(&information(&local, &fit.theta, &z, &tanh_sinh(step)));
        if let (Some(next), Some(previous)) = (&next, &previous) {
            let change = next.diagonal().component_div(&previous.diagonal()).add_scalar(-1.0);
            if change.iter().all(|x| x.abs() < 3e-7) {
                local.spread(&z, |a, b| next[(a, b)], &mut fit.covariance);
                return true;
            }
        }
        previous = next;
    }
    false
}

fn information(local: &Local, theta: &[f64], z: &[f64], rule: &[UnitNode]) -> DMatrix<f64> {
    let mut matrix = DMatrix::identity(z.len(), z.len());
    for i in (0..z.len()).filter(|&i| z[i].is_finite()) {
        for j in (0..=i).filter(|&j| z[j].is_finite()) {
            let moving = local.theta(theta, &across(z, i, j));
            let groups = local.objective.block.groups.iter();
            matrix[(i, j)] = groups.map(|&g| entry(local.objective, g, theta, &moving, rule)).sum();
            matrix[(j, i)] = matrix[(i, j)];
        }
    }
    matrix
}

/// One group's part in the entry for which `moving` is seeded.
fn entry(
    objective: Objective,
    index: usize,
    theta: &[f64],
    moving: &[Hyper],
    rule: &[UnitNode],
) -> f64 {
    let Objective { model, data, .. } = objective;
    let (curve, group) = (&model.family.curve, &data.groups[index]);
    let (law, plain) = (model.law(moving, index), model.law(theta, index));
    let shares = plain.shares();
    let ln_survival = |y: f64| match law.ln_total + curve.ln_g(&law.shape, y.into()) {
        ln_hazard if ln_hazard.re == f64::NEG_INFINITY => Hyper::from(0.0),
        ln_hazard => -ln_hazard.exp(),
    };
    let ln_density = |y: f64| curve.ln_dg(&law.shape, y.into()) + ln_survival(y);
    let causes = group.by_cause.iter().zip(&law.ln_rates);
    let mut total: f64 = causes.map(|(m, ln_rate)| -m * ln_rate.eps1eps2).sum();
    let mut outcomes: Vec<(f64, Hyper)> = Vec::new();
    for (y, d, w) in group.rows() {
        if d > 0.0 {
            total -= d * ln_density(y).eps1eps2;
        }
        if w == d {
            continue;
        }
        interrupt::tick(30 * rule.len());
        let remainder = Remainder::new(&model.family, &plain, group, y);
        outcomes.clear();
        for (y, share) in remainder.nodes(rule) {
            let ln_density = ln_density(y);
            outcomes.extend(
                shares.iter().zip(&law.ln_rates).map(|(p, &r)| (p * share, ln_density + r)),
            );
        }
        if remainder.outlives > 0.0 {
            outcomes.push((remainder.outlives, ln_survival(remainder.horizon)));
        }
        let mean = |f: &dyn Fn(&Hyper) -> f64| outcomes.iter().map(|(p, l)| p * f(l)).sum::<f64>();
        let (first, second) = (mean(&|l| l.eps1), mean(&|l| l.eps2));
        let missing = mean(&|l| (l.eps1 - first) * (l.eps2 - second));
        total += (w - d) * (-mean(&|l| l.eps1eps2) - missing);
    }
    total
}
