//! The likelihood of exact and right-censored rows under a cumulative hazard `λ G`, in which `λ`
//! can be profiled or integrated out.

mod completion;
mod data;
mod information;
mod landscape;
mod lifetimes;
mod local;
mod model;
mod newton;
mod objective;
mod pooled;
mod profiler;
mod quantity;
mod search;
#[cfg(test)]
pub(crate) mod tests;

pub use data::Data;
pub use local::Local;
pub use model::{Block, Law, Layout, Model, Role};
pub use objective::{Expansion, Objective};
pub use search::Maximiser;

use crate::error::Result;
use crate::likelihood::{Fit, Likelihood, Profiler, Quantity, Scale};
use crate::numeric::real::Real;
use crate::numeric::Few;
use crate::sample::{Sample, Trials};
use crate::simulate::{Row, Test};

impl Likelihood for Model {
    type Data = Data;
    type Lifetimes<'a> = lifetimes::GroupLaws<'a>;

    fn fixed(&self) -> &[Option<f64>] {
        &self.fixed
    }

    fn scale(&self, parameter: usize) -> Scale {
        Model::scale(self, parameter)
    }

    fn parameters_in(&self, group: usize) -> Few<usize> {
        self.parameters_of(group).collect()
    }

    fn evaluate<T: Real>(&self, quantity: Quantity, theta: &[T]) -> T {
        quantity.evaluate(self, theta)
    }

    fn prepare(&self, sample: &Sample) -> Data {
        Data::of(&self.family, sample, self.groups(), self.rates[0].len())
    }

    fn empty_data(&self) -> Data {
        Data::empty(self.groups(), self.rates[0].len())
    }

    fn load(&self, _: &Test, rows: &[Row], trials: Trials, data: &mut Data) {
        data.clear();
        data.trials = trials;
        for row in rows {
            let (failed, cause) = (f64::from(row.failed), row.cause as usize);
            data.groups[row.group as usize].push(row.y, failed, row.withdrawn, cause);
        }
        data.finish();
    }

    fn lifetimes(&self, test: &Test, theta: &[f64]) -> Self::Lifetimes<'_> {
        lifetimes::GroupLaws::new(self, theta, test.plan.set_size())
    }

    fn loglik(&self, data: &Data, theta: &[f64]) -> f64 {
        Model::loglik(self, data, theta)
    }

    /// The family's own starts are quicker than any other.
    fn refit(&self, data: &Data, _: Option<&[f64]>, fit: &mut Fit) -> Result<()> {
        fit.clear();
        for block in &self.blocks {
            fit.loglik += fit.refit_block(self, block, data, true)?;
        }
        Ok(())
    }

    fn expect_profiles(&self, data: &mut Data, theta: &[f64]) {
        data.pooled = self.pooled_profile(data, theta);
    }

    fn profiler(&self, quantity: Quantity) -> impl Profiler<Data> {
        profiler::BlockProfiler::new(self, quantity)
    }
}
