//! What a profile interval needs of a likelihood. Values of a quantity are link values.

use super::{Fit, Quantity};
use crate::error::Result;
use crate::numeric::constrained::Bounds;
use crate::numeric::real::Quadratic;
use crate::numeric::Few;

/// The widths over which kinks are rounded off in turn, as shares of the time at the kink. Each
/// search starts where the one before ended.
pub const ROUNDINGS: [f64; 7] = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-8, 1e-10];

/// The groups that one quantity depends on, with all that are estimated together with them.
pub trait Profiler<Data>: Sync {
    /// Their log-likelihood at `theta`, with any parameter that can be profiled out at its best.
    fn peak(&self, data: &Data, theta: &[f64]) -> f64;

    /// As [`super::Likelihood::refit`], without the covariance. Returns their log-likelihood.
    fn refit(&self, data: &Data, near: &[f64], fit: &mut Fit) -> Result<f64>;

    /// Their log-likelihood, which need only be right where it is above `floor`.
    fn landscape<'a>(&'a self, data: &'a Data, floor: f64) -> impl Landscape + 'a;

    /// Whether the model is of a kind whose likelihood has a single peak.
    fn has_one_peak(&self, data: &Data) -> bool;

    /// Their failures, by group and cause.
    fn failures(&self, data: &Data) -> Few<f64>;

    /// Whether no group that the quantity itself belongs to has a failure.
    fn is_without_failures(&self, data: &Data) -> bool;

    /// If an estimated threshold decides whether the quantity is zero, the group that has it.
    fn group_with_threshold(&self, _theta: &[f64]) -> Option<usize> {
        None
    }
}

/// A log-likelihood, in coordinates that suit a search.
pub trait Landscape {
    fn locate(&mut self, theta: &[f64]) -> Few<f64>;

    /// Writes the parameters at a point into `theta`.
    fn store(&mut self, at: &[f64], theta: &mut [f64]);

    fn loglik(&mut self, at: &[f64]) -> Quadratic;

    fn quantity(&mut self, quantity: Quantity, at: &[f64]) -> Quadratic;

    fn bounds(&self, coordinate: usize) -> Bounds;

    /// A change in a coordinate that alters the model appreciably.
    fn step_scale(&self, at: &[f64], coordinate: usize) -> f64;

    /// The parameter that a coordinate stands for.
    fn parameter(&self, coordinate: usize) -> usize;

    /// Whether a threshold can pass a time in the sample, which puts a kink in the likelihood.
    fn has_kinks(&self) -> bool {
        false
    }

    /// Whether it is this coordinate that moves it past one.
    fn makes_kinks(&self, _coordinate: usize) -> bool {
        false
    }

    /// Rounds off the kinks over one of [`ROUNDINGS`], or with `None` restores them.
    fn round_kinks(&mut self, _width: Option<f64>) {}
}
