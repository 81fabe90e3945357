//! The EM algorithms, for any likelihood that can fill in the lifetimes that were not seen.

pub mod em;
pub mod sem;

use crate::error::{Error, Result};
use crate::likelihood::{Fit, Likelihood};
use crate::numeric::random::Rng;

/// How much of a sample is not an exact failure.
#[derive(Debug, Clone, Copy)]
pub struct Unseen {
    pub rows: usize,
    pub units: f64,
}

/// The steps of EM. Each moves `theta`, uses `filled` as room for the completed sample, and says
/// whether that sample had a maximum.
pub trait Completion: Likelihood {
    fn unseen(&self, data: &Self::Data) -> Unseen;

    /// Whether some group has a rate of exactly zero.
    fn has_idle_group(&self, _data: &Self::Data, _theta: &[f64]) -> bool {
        false
    }

    /// The parameter that is the probability of removal.
    fn removal(&self) -> Option<usize>;

    /// The link values that the user asked a search to try.
    fn given_start(&self) -> Option<&[f64]>;

    /// Sets the parameters of the lifetimes to where a search would begin, or to NaN if it cannot.
    fn em_start(&self, data: &Self::Data, theta: &mut [f64]);

    /// Completes the sample by quadrature, and maximises.
    fn em_step(&self, data: &Self::Data, theta: &mut [f64], filled: &mut Self::Data) -> bool;

    /// Completes the sample at random, and maximises.
    fn sem_step(
        &self,
        data: &Self::Data,
        theta: &mut [f64],
        filled: &mut Self::Data,
        rng: &mut Rng,
    ) -> bool;

    /// A Newton step on the observed likelihood, which is what Louis's acceleration approximates.
    fn newton_step(&self, data: &Self::Data, theta: &mut [f64]);

    /// Sets the covariance of `fit` by the missing-information principle, and says whether it
    /// could.
    fn em_covariance(&self, data: &Self::Data, fit: &mut Fit) -> bool;
}

/// EM needs every unit to have a lifetime to fill in.
fn maximum<L: Completion>(model: &L, data: &L::Data) -> Result<Fit> {
    let fit = model.fit(data)?;
    if fit.is_at_limit() || model.has_idle_group(data, &fit.theta) {
        return Err(Error::Unsupported(
            "Some units have no hazard at the maximum, so EM cannot complete their lifetimes. Use \
             method = \"newton\"."
                .into(),
        ));
    }
    Ok(fit)
}
