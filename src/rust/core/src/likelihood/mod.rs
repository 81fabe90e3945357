//! The one trait above both likelihoods, and the terms that it is stated in.
//!
//! Intervals, the bootstrap, EM, the fit tests and studies are written against [`Likelihood`]
//! alone. A vector `theta` holds the link value of every parameter, fixed ones too.

mod estimate;
mod prior;
mod profiler;
mod quantity;
mod scale;

pub use estimate::Fit;
pub use prior::{Prior, PriorTarget};
pub use profiler::{Landscape, Profiler, ROUNDINGS};
pub use quantity::{ln_hazard_of, Quantity};
pub use scale::Scale;

use crate::error::Result;
use crate::numeric::random::Rng;
use crate::numeric::real::Real;
use crate::numeric::Few;
use crate::sample::{Sample, Trials};
use crate::simulate::{Lifetimes, Row, Simulator, Test};

/// A model for the lifetimes in a test, with its likelihood.
pub trait Likelihood: Sync + Sized {
    /// A sample in the form that this likelihood reads.
    type Data: Clone + Send + Sync;
    type Lifetimes<'a>: Lifetimes
    where
        Self: 'a;

    /// For each parameter, its link value if it is held fixed. There is at least one.
    fn fixed(&self) -> &[Option<f64>];

    fn scale(&self, parameter: usize) -> Scale;

    /// The parameters that the lifetimes of a group depend on.
    fn parameters_in(&self, group: usize) -> Few<usize>;

    /// A quantity's link value.
    fn evaluate<T: Real>(&self, quantity: Quantity, theta: &[T]) -> T;

    fn prepare(&self, sample: &Sample) -> Self::Data;

    /// Room for [`Self::load`] to fill.
    fn empty_data(&self) -> Self::Data;

    /// Replaces `data` by a run of `test`. Its likelihood may then lack a constant.
    fn load(&self, test: &Test, rows: &[Row], trials: Trials, data: &mut Self::Data);

    /// The lifetimes of the units of `test`.
    fn lifetimes(&self, test: &Test, theta: &[f64]) -> Self::Lifetimes<'_>;

    /// The whole log-likelihood, without the plan's combinatorial constant.
    fn loglik(&self, data: &Self::Data, theta: &[f64]) -> f64;

    /// Puts the maximum and its covariance into `fit`. A search may save time by starting from
    /// `near`, the values that the data were simulated from.
    fn refit(&self, data: &Self::Data, near: Option<&[f64]>, fit: &mut Fit) -> Result<()>;

    /// The part of the likelihood that bears on a quantity.
    fn profiler(&self, quantity: Quantity) -> impl Profiler<Self::Data>;

    /// Prepares for the profile intervals of many quantities, given the maximum. From then on a
    /// [`Landscape`] need only bring up to date the parameters that its quantity depends on.
    fn expect_profiles(&self, _data: &mut Self::Data, _theta: &[f64]) {}

    /// Forgets each failure's cause with the probability `share`, so that a simulated sample has as
    /// many unknown causes as the real one. It does nothing where they are refused.
    fn hide_causes(&self, _data: &mut Self::Data, _share: f64, _rng: &mut Rng) {}

    fn parameters(&self) -> usize {
        self.fixed().len()
    }

    /// The parameters that a quantity of some groups depends on. Fixed ones may be left out.
    fn parameters_behind(&self, quantity: Quantity) -> Few<usize> {
        let mut used: Few<usize> =
            quantity.groups().flat_map(|group| self.parameters_in(group)).collect();
        used.sort_unstable();
        used.dedup();
        used
    }

    fn fit(&self, data: &Self::Data) -> Result<Fit> {
        let mut fit = Fit::blank(self);
        self.refit(data, None, &mut fit)?;
        Ok(fit)
    }

    /// The maximum again, given an estimate at or near it. The [other peaks](Fit::other_peaks) are
    /// sought again unless they are given.
    fn fit_from(
        &self,
        data: &Self::Data,
        _estimate: &[f64],
        _other_peaks: Option<Vec<Vec<f64>>>,
    ) -> Result<Fit> {
        self.fit(data)
    }

    fn simulator<'a>(
        &'a self,
        test: &'a Test,
        theta: &[f64],
    ) -> Result<Simulator<'a, Self::Lifetimes<'a>>> {
        Simulator::new(test, self.lifetimes(test, theta))
    }

    /// Runs a simulator's test into `data`.
    fn simulate<'a>(
        &'a self,
        simulator: &mut Simulator<'a, Self::Lifetimes<'a>>,
        data: &mut Self::Data,
        rng: &mut Rng,
    ) -> Result<()> {
        let test = simulator.test();
        let (rows, trials) = simulator.rows(rng)?;
        self.load(test, rows, trials, data);
        Ok(())
    }
}
