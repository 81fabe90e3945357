//! The bias by simulation, from differences of the log-likelihood. This serves any plan and any
//! kind of observation.

use super::{axes_of, spread, too_flat};
use crate::error::{Error, Result};
use crate::likelihood::{Fit, Likelihood};
use crate::numeric::interrupt;
use crate::numeric::progress;
use crate::numeric::random::Seed;
use crate::simulate::Test;
use nalgebra::{DMatrix, DVector};

const STREAM: Seed = Seed(1968);

/// In standard errors: small enough for four digits, and large enough that a third difference
/// keeps them.
const STEP: f64 = 0.01;

/// The most rows to read in all, and the fewest tests that are worth averaging.
const MAX_WORK: f64 = 1e9;
const LEAST_REPS: usize = 200;

/// The first pass only finds the axes, and takes this share of the tests.
const PILOT_SHARE: usize = 4;

/// The derivatives of a log-likelihood along some axes.
struct Derivatives {
    gradient: DVector<f64>,
    hessian: DMatrix<f64>,
    /// `Σ_j l_ijj`.
    third: DVector<f64>,
}

/// The links' bias, the axes, and how many tests were simulated.
pub fn bias<L: Likelihood>(
    model: &L,
    test: &Test,
    fit: &Fit,
    free: &[usize],
    reps: usize,
) -> Result<(DVector<f64>, DMatrix<f64>, usize)> {
    let (size, p) = (fit.theta.len(), free.len());
    let observed = DMatrix::from_column_slice(size, size, &fit.covariance);
    let observed = observed.select_rows(free).select_columns(free).cholesky();
    let rough = spread(&observed.ok_or_else(too_flat)?.unpack(), free, size);
    let reps = affordable(model, test, &fit.theta, p, reps)?;
    let pilot = simulate(model, test, &fit.theta, &rough, reps.div_ceil(PILOT_SHARE))?;
    let near = rough * axes_of(&information(&pilot))?;

    // Along these axes `K` is the identity, but for the pilot's error.
    let all = simulate(model, test, &fit.theta, &near, reps)?;
    let information = information(&all);
    let rest = axes_of(&information)?;
    let k = &rest * rest.transpose();
    // The mean of `l_ij` is taken off, since the mean of `l_k` is zero only in expectation.
    let term =
        |replicate: &Derivatives| (&replicate.hessian + &information) * &k * &replicate.gradient;
    let products = all.iter().map(term).sum::<DVector<f64>>() / (reps - 1) as f64;
    let third = all.iter().map(|replicate| &replicate.third).sum::<DVector<f64>>() / reps as f64;
    Ok((&near * k * (products + third * 0.5), near * rest, reps))
}

fn affordable(
    model: &impl Likelihood,
    test: &Test,
    theta: &[f64],
    free: usize,
    reps: usize,
) -> Result<usize> {
    let rows = model.simulator(test, theta)?.rows(&mut STREAM.rng())?.0.len();
    let evaluations = 2 * free * (free + 1) + 1;
    let most = (MAX_WORK / (rows * evaluations) as f64) as usize;
    if most < LEAST_REPS {
        return Err(Error::TooLarge(
            "The bias has to be simulated under this censoring, and the sample or the model is \
             too large for that. Leave the estimates uncorrected: with many failures for each \
             parameter their bias is far below their standard errors."
                .into(),
        ));
    }
    Ok(reps.clamp(LEAST_REPS, most))
}

fn information(all: &[Derivatives]) -> DMatrix<f64> {
    -all.iter().map(|replicate| &replicate.hessian).sum::<DMatrix<f64>>() / all.len() as f64
}

fn simulate<L: Likelihood>(
    model: &L,
    test: &Test,
    theta: &[f64],
    axes: &DMatrix<f64>,
    reps: usize,
) -> Result<Vec<Derivatives>> {
    let (mut simulator, mut data) = (model.simulator(test, theta)?, model.empty_data());
    let mut point = theta.to_vec();
    let replicate = |i: usize| {
        progress::report(i, reps);
        model.simulate(&mut simulator, &mut data, &mut STREAM.branch(i).rng())?;
        Ok(differences(axes.ncols(), |steps| {
            interrupt::tick(100);
            for (p, link) in point.iter_mut().enumerate() {
                let moved: f64 = steps.iter().map(|&(axis, count)| count * axes[(p, axis)]).sum();
                *link = theta[p] + STEP * moved;
            }
            model.loglik(&data, &point)
        }))
    };
    (0..reps).map(replicate).collect()
}

/// `f` takes some axes, each with a number of steps along it.
fn differences(size: usize, mut f: impl FnMut(&[(usize, f64)]) -> f64) -> Derivatives {
    let (centre, mut hessian) = (f(&[]), DMatrix::zeros(size, size));
    let (mut rise, mut third) = (DVector::zeros(size), DVector::zeros(size));
    for i in 0..size {
        let [far_down, down, up, far_up] = [-2.0, -1.0, 1.0, 2.0].map(|count| f(&[(i, count)]));
        rise[i] = 0.5 * (up - down);
        hessian[(i, i)] = up - 2.0 * centre + down;
        third[i] = 0.5 * (far_up - far_down) - 2.0 * rise[i];
        for j in 0..i {
            let [both_up, i_up, j_up, neither] =
                [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)]
                    .map(|(a, b)| f(&[(i, a), (j, b)]));
            hessian[(i, j)] = 0.25 * (both_up - i_up - j_up + neither);
            hessian[(j, i)] = hessian[(i, j)];
            third[i] += 0.5 * (both_up + i_up - j_up - neither) - 2.0 * rise[i];
            third[j] += 0.5 * (both_up - i_up + j_up - neither) - 2.0 * rise[j];
        }
    }
    Derivatives {
        gradient: rise / STEP,
        hessian: hessian / STEP.powi(2),
        third: third / STEP.powi(3),
    }
}
