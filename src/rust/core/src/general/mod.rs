//! The likelihood of any distribution, for any kind of row, with covariates:
//!
//! `loglik = Σ count · [ln f(t) or ln(S(lower) - S(upper))] - Σ count · ln S(entry)`.

mod boundary;
mod coefficients;
mod completion;
mod coordinates;
mod data;
mod fleet;
mod kinks;
mod landscape;
mod law;
mod lifetimes;
mod model;
mod objective;
mod profiler;
mod programs;
mod quantity;
mod robust;
mod search;
mod summary;
mod summit;
mod sums;
mod table;
#[cfg(test)]
pub(crate) mod tests;
mod verdict;

pub use coordinates::{Coordinates, Place};
pub use data::{Data, Group, Record};
pub use fleet::{Fleet, Members};
pub use law::Law;
pub use lifetimes::Cohorts;
pub use model::{Block, Condition, Effect, Inputs, Layout, Model, Regression, Term};
pub use objective::Objective;
pub use programs::{Curves, Outcome};
pub use search::Effort;
pub use sums::Point;

use crate::error::Result;
use crate::likelihood::{Fit, Likelihood, Profiler, Quantity, Scale};
use crate::numeric::random::Rng;
use crate::numeric::real::Real;
use crate::numeric::Few;
use crate::sample::{Sample, Trials};
use crate::simulate::{Row, Test};

impl Likelihood for Model {
    type Data = Data;
    type Lifetimes<'a> = lifetimes::Cohorts<'a>;

    fn fixed(&self) -> &[Option<f64>] {
        &self.fixed
    }

    fn scale(&self, parameter: usize) -> Scale {
        self.scales[parameter]
    }

    fn parameters_in(&self, condition: usize) -> Few<usize> {
        let mut used: Few<usize> = self.parameters_of(self.conditions[condition].group).collect();
        used.sort_unstable();
        used.dedup();
        used
    }

    fn parameters_behind(&self, quantity: Quantity) -> Few<usize> {
        self.block_of(&self.groups_behind(quantity)).free.into()
    }

    fn evaluate<T: Real>(&self, quantity: Quantity, theta: &[T]) -> T {
        self.quantity(quantity, theta)
    }

    fn prepare(&self, sample: &Sample) -> Data {
        Data::of(self, sample)
    }

    fn empty_data(&self) -> Data {
        Data::empty(self)
    }

    fn load(&self, test: &Test, rows: &[Row], trials: Trials, data: &mut Data) {
        self.load_run(test, rows, trials, data);
    }

    fn lifetimes(&self, test: &Test, theta: &[f64]) -> Self::Lifetimes<'_> {
        lifetimes::Cohorts::of_test(self, test, theta)
    }

    fn hide_causes(&self, data: &mut Data, share: f64, rng: &mut Rng) {
        if share > 0.0 {
            data.hide_causes(share, rng);
        }
    }

    fn loglik(&self, data: &Data, theta: &[f64]) -> f64 {
        let point = Point { theta, origin: &[] };
        self.blocks.iter().map(|block| self.sums(block, data, point, false).value).sum()
    }

    /// With up to two parameters, the maximum nearest the truth is taken to be the highest.
    fn refit(&self, data: &Data, near: Option<&[f64]>, fit: &mut Fit) -> Result<()> {
        let is_simple = near.is_some() && self.distribution.parameters.len() <= 2;
        let effort = if is_simple { Effort::Nearby } else { Effort::Everywhere };
        self.fit_blocks(data, (near, effort), fit)
    }

    fn fit_from(
        &self,
        data: &Data,
        estimate: &[f64],
        other_peaks: Option<Vec<Vec<f64>>>,
    ) -> Result<Fit> {
        let mut fit = Fit::blank(self);
        self.fit_blocks(data, (Some(estimate), Effort::Nearby), &mut fit)?;
        let search = || self.fit(data).map_or_else(|_| Vec::new(), |fit| fit.other_peaks);
        fit.other_peaks = other_peaks.unwrap_or_else(search);
        Ok(fit)
    }

    fn profiler(&self, quantity: Quantity) -> impl Profiler<Data> {
        profiler::BlockProfiler::new(self, quantity)
    }
}
