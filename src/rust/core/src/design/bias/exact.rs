//! The bias by quadrature. Since `E[l_ij l_k] = -∂_k I_ij - E[l_ijk]`,
//!
//! `c_i = Σ_jk K_jk (-∂_k I_ij - E[l_ijk] / 2)`.
//!
//! With `a` the log hazard and `m` the expected density of the failures that are seen,
//! `I_ij = ∫ a_i a_j m` and `-E[l_ijk] = ∫ (a_ij a_k + a_ik a_j + a_jk a_i + a_i a_j a_k) m`.
//! Between inspections the same holds with `a` the log probability of each fate.

use super::{axes_of, spread};
use crate::design::{Cohort, Expectations, Plannable};
use crate::error::Result;
use crate::numeric::real::Quadratic;
use crate::simulate::Test;
use nalgebra::{DMatrix, DVector};

/// The information is differenced over this many standard errors, for about seven digits.
const STEP: f64 = 2e-4;

/// The links' bias and the axes, or `None` if quadrature cannot serve.
pub fn bias(
    model: &impl Plannable,
    test: &Test,
    theta: &[f64],
    free: &[usize],
) -> Result<Option<(DVector<f64>, DMatrix<f64>)>> {
    let cohort = Cohort::new(model, theta, test)?;
    // What is seen depends on the probability of removal too, but that drops out, since its
    // estimate is uncorrelated with the others.
    let Some(expected) = Expectations::new(&cohort, test, 2 * (free.len() + 1)) else {
        return Ok(None);
    };
    let information = expected.information(&cohort);
    let axes = axes_of(&information.select_rows(free).select_columns(free))?;
    let axes = spread(&axes, free, theta.len());
    let covariance = &axes * axes.transpose();
    let mut third = third_derivatives(&cohort, &expected, &covariance);
    if let Some((i, p)) = cohort.removal {
        // In its logit, each trial has `-l'' = p (1 - p)` and `-l''' = p (1 - p) (1 - 2 p)`.
        third[i] = covariance[(i, i)] * information[(i, i)] * (1.0 - 2.0 * p);
    }
    let mut c = third * 0.5;
    for axis in axes.column_iter() {
        let moved = |step: f64| {
            let theta = DVector::from_column_slice(theta) + axis * step;
            Cohort::new(model, theta.as_slice(), test).map(|cohort| expected.information(&cohort))
        };
        c -= (moved(STEP)? - moved(-STEP)?) * axis / (2.0 * STEP);
    }
    Ok(Some((covariance * c, axes)))
}

/// `-Σ_jk K_jk E[l_ijk]`, for each `i`.
fn third_derivatives(
    cohort: &Cohort,
    expected: &Expectations,
    covariance: &DMatrix<f64>,
) -> DVector<f64> {
    let mut total = DVector::zeros(cohort.parameters);
    expected.visit(cohort, |parameters, count, Quadratic { gradient: a, hessian, .. }| {
        for (j, &q) in parameters.iter().enumerate() {
            for (k, &r) in parameters.iter().enumerate() {
                let weight = count * covariance[(q, r)];
                for (i, &p) in parameters.iter().enumerate() {
                    // `K` is symmetric, so the terms in `a_ij` and `a_ik` are equal.
                    let bent = 2.0 * hessian[(i, j)] * a[k] + hessian[(j, k)] * a[i];
                    total[p] += weight * (bent + a[i] * a[j] * a[k]);
                }
            }
        }
    });
    total
}
