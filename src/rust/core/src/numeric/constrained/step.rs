//! One step of the constrained search, from quadratic models of the two functions.
//!
//! Steps are found in whitened coordinates `y`, with the change `basis · y`. There a unit is one
//! standard error, or one step scale in a direction that the data say little about.

use crate::numeric::real::Quadratic;
use nalgebra::{DMatrix, DVector};

/// The boundary is followed once it is nearer than this share of the trust region.
const NEAR: f64 = 0.3;

/// A correction aims inside the boundary by this share of the way back, so that one is enough.
const OVERSHOOT: f64 = 1e-3;

#[derive(Debug)]
pub struct Step {
    pub change: DVector<f64>,
    /// In whitened coordinates.
    pub length: f64,
    /// What the objective should gain.
    pub gain: f64,
    /// Whether it is Newton's whole step, which nothing has shortened.
    pub is_whole: bool,
    /// Lagrange's multiplier: what the objective gains for each unit that the constraint loses.
    pub multiplier: f64,
    /// The objective's standard error.
    pub spread: f64,
    /// How steeply the objective still rises within the constraint, for each unit of length.
    pub slope: f64,
}

impl Step {
    pub fn none(size: usize) -> Self {
        let change = DVector::zeros(size);
        Self {
            change,
            length: 0.0,
            gain: 0.0,
            is_whole: true,
            multiplier: 0.0,
            spread: 0.0,
            slope: 0.0,
        }
    }
}

/// A basis of the `free` coordinates in which `|information| + 1 / step_scale²` is the identity.
pub fn whitening(
    hessian: &DMatrix<f64>,
    step_scales: &[f64],
    free: &[usize],
) -> Option<DMatrix<f64>> {
    let n = free.len();
    let information = |i: usize, j: usize| {
        -hessian[(free[i], free[j])] * step_scales[free[i]] * step_scales[free[j]]
    };
    let metric = DMatrix::from_fn(n, n, |i, j| information(i, j) + f64::from(i == j));
    let is_firm = |factor: &DMatrix<f64>| (0..n).all(|i| factor[(i, i)] > 0.7);
    let factor = metric.cholesky().map(|factor| factor.unpack()).filter(is_firm).or_else(|| {
        let size = DVector::from_fn(n, |i, _| (information(i, i).abs() + 1.0).sqrt());
        let scaled = DMatrix::from_fn(n, n, |i, j| information(i, j) / (size[i] * size[j]));
        let mut eigen = scaled.try_symmetric_eigen(f64::EPSILON, 1000)?;
        let least = 1e-15 * eigen.eigenvalues.amax();
        eigen.eigenvalues.apply(|value| *value = value.abs() + least);
        let positive = eigen.recompose().component_mul(&(&size * size.transpose()));
        Some((positive + DMatrix::identity(n, n)).cholesky()?.unpack())
    })?;
    let mut inverse = DMatrix::identity(n, n);
    factor.solve_lower_triangular_mut(&mut inverse).then_some(())?;
    let mut basis = DMatrix::zeros(step_scales.len(), n);
    for (i, &coordinate) in free.iter().enumerate() {
        (0..n).for_each(|j| basis[(coordinate, j)] = inverse[(j, i)] * step_scales[coordinate]);
    }
    Some(basis)
}

/// A quadratic model in whitened coordinates.
fn whitened(model: &Quadratic, basis: &DMatrix<f64>) -> Quadratic {
    let hessian = basis.tr_mul(&(&model.hessian * basis));
    Quadratic { value: model.value, gradient: basis.tr_mul(&model.gradient), hessian }
}

/// `a' M b`.
fn form(matrix: &DMatrix<f64>, a: &DVector<f64>, b: &DVector<f64>) -> f64 {
    matrix.column_iter().zip(b).map(|(column, b)| column.dot(a) * b).sum()
}

/// The root nearest zero of `value + slope t + bend t² / 2`, on the side that the slope points to.
fn nearest_root(value: f64, slope: f64, bend: f64) -> Option<f64> {
    let root = -2.0 * value / (slope + (slope * slope - 2.0 * bend * value).sqrt().copysign(slope));
    root.is_finite().then_some(root)
}

/// The step that gains most within the trust region.
pub fn ascent(
    objective: &Quadratic,
    constraint: &Quadratic,
    basis: &DMatrix<f64>,
    radius: f64,
) -> Option<Step> {
    let (f, mut g) = (whitened(objective, basis), whitened(constraint, basis));
    g.value = g.value.max(0.0);
    let is_near = g.value < NEAR * radius.min(1.0) * g.gradient.norm();
    let multiplier = -f.gradient.dot(&g.gradient) / g.gradient.norm_squared();
    let is_pressing = is_near && multiplier > 0.0;
    let along = is_pressing.then(|| along_boundary(&f, &g, multiplier, radius)).flatten();
    let mut step = along.or_else(|| through_interior(&f, &g, radius, is_near && !is_pressing))?;
    (step.length, step.spread) = (step.change.norm(), f.gradient.norm());
    step.change = basis * step.change;
    (step.gain + step.change.sum()).is_finite().then_some(step)
}

/// Goes straight to the boundary, and climbs the Lagrangian `f + multiplier · g` in its tangent
/// plane. A last move along the normal makes up for the boundary's curvature.
fn along_boundary(f: &Quadratic, g: &Quadratic, multiplier: f64, radius: f64) -> Option<Step> {
    let steepness = g.gradient.norm();
    let normal = &g.gradient / steepness;
    let outward = &normal * (-g.value / steepness);
    let lagrangian = &f.hessian + &g.hessian * multiplier;
    let mut slope = &f.gradient + &lagrangian * &outward;
    slope.axpy(-slope.dot(&normal), &normal, 1.0);
    // Minus the Hessian projected on the plane, made stiff across it.
    let bent = &lagrangian * &normal;
    let across = lagrangian.amax() + f.gradient.norm() - bent.dot(&normal);
    let curvature = DMatrix::from_fn(normal.len(), normal.len(), |i, j| {
        normal[i] * bent[j] + bent[i] * normal[j] + across * normal[i] * normal[j]
            - lagrangian[(i, j)]
    });
    let (tangent, is_whole) = within_radius(&slope, &curvature, radius)?;
    let first_gain = f.gradient.dot(&outward) + 0.5 * form(&f.hessian, &outward, &outward);
    let gain = first_gain + slope.dot(&tangent) - 0.5 * form(&curvature, &tangent, &tangent);
    let mut change = outward + tangent;
    let miss = 0.5 * form(&g.hessian, &change, &change);
    let (rise, bend) = (form(&g.hessian, &normal, &change), form(&g.hessian, &normal, &normal));
    let back = nearest_root(miss, steepness + rise, bend).filter(|t| t.abs() < change.norm());
    change.axpy(back.unwrap_or(0.0), &normal, 1.0);
    (first_gain >= 0.0).then_some(Step {
        change,
        gain,
        is_whole,
        multiplier,
        slope: slope.norm(),
        ..Step::none(0)
    })
}

/// Climbs the objective as far as the boundary, unless it `is_leaving` that behind.
fn through_interior(f: &Quadratic, g: &Quadratic, radius: f64, is_leaving: bool) -> Option<Step> {
    let (mut change, mut is_whole) = within_radius(&f.gradient, &-&f.hessian, radius)?;
    let (slope, bend) = (g.gradient.dot(&change), form(&g.hessian, &change, &change));
    let crossing = 2.0 * g.value / ((slope * slope - 2.0 * bend * g.value).sqrt() - slope);
    if !is_leaving && crossing > 0.0 && crossing < 1.0 {
        change *= crossing;
        is_whole = false;
    }
    let gain = f.gradient.dot(&change) + 0.5 * form(&f.hessian, &change, &change);
    Some(Step { change, gain, is_whole, slope: f.gradient.norm(), ..Step::none(0) })
}

/// The step back to where the constraint holds or, if its model never does, to that model's peak.
pub fn correction(constraint: &Quadratic, basis: &DMatrix<f64>) -> Option<Step> {
    let gradient = basis.tr_mul(&constraint.gradient);
    let slope = gradient.norm();
    let direction = basis * (gradient / slope);
    let bend = form(&constraint.hessian, &direction, &direction);
    let length =
        nearest_root((1.0 + OVERSHOOT) * constraint.value, slope, bend).unwrap_or(-slope / bend);
    length.is_finite().then(|| Step { change: direction * length, length, ..Step::none(0) })
}

/// The maximum of `slope · y - y' curvature y / 2` within a radius, and whether it is interior.
/// Otherwise it is `(curvature + shift)⁻¹ slope`, with the shift that gives it that length.
fn within_radius(
    slope: &DVector<f64>,
    curvature: &DMatrix<f64>,
    radius: f64,
) -> Option<(DVector<f64>, bool)> {
    let newton = curvature.clone().cholesky().map(|factor| factor.solve(slope));
    if let Some(step) = newton.filter(|step| step.norm() <= radius) {
        return Some((step, true));
    }
    let size = curvature.amax() + slope.amax();
    if size == 0.0 {
        return Some((slope.clone(), true));
    }
    let eigen = (curvature / size).try_symmetric_eigen(f64::EPSILON, 1000)?;
    let turned = eigen.eigenvectors.tr_mul(slope) / size;
    let (lowest, least) = eigen.eigenvalues.argmin();
    let bends = eigen.eigenvalues.add_scalar(-least.min(0.0));
    let mut shift =
        turned.zip_fold(&bends, 1e-18_f64, |most, t, bend| most.max(t.abs() / radius - bend));
    let mut step = turned.zip_map(&bends, |t, bend| t / (bend + shift));
    for _ in 0..30 {
        let length = step.norm();
        if length <= 1.01 * radius {
            break;
        }
        let decay = step.zip_fold(&bends, 0.0, |sum, y, bend| sum + y * y / (bend + shift));
        shift += (length / radius - 1.0) * length * length / decay;
        step = turned.zip_map(&bends, |t, bend| t / (bend + shift));
    }
    // On a saddle the slope says nothing, and the way up is where the curvature is negative.
    if least < -1e-9 && step.norm() < 0.9 * radius {
        step[lowest] += (radius * radius - step.norm_squared()).sqrt().copysign(step[lowest]);
    }
    Some((eigen.eigenvectors * step, false))
}
