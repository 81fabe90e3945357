//! What planning asks of a model, whichever likelihood it has.

use crate::error::Result;
use crate::likelihood::Likelihood;
use crate::numeric::real::Quadratic;
use crate::simulate::Test;
use std::sync::Arc;

/// A model whose tests can be planned.
pub trait Plannable: Likelihood {
    /// The lifetimes of each group of a test, or why they cannot be planned for.
    fn unit_laws<'a>(&'a self, test: &Test, theta: &[f64]) -> Result<Vec<Arc<dyn UnitLaw + 'a>>>;

    fn causes(&self) -> usize;

    /// The parameter that is the probability of removal.
    fn removal(&self) -> Option<usize>;

    /// Whether a free parameter sets where the lifetimes begin.
    fn has_free_threshold(&self) -> bool {
        false
    }
}

/// Takes a cause, its probability, and the gradient of its log hazard as (parameter, slope).
pub type ScoreVisitor<'a> = &'a mut dyn FnMut(usize, f64, &[(usize, f64)]);

/// The lifetime of one unit. `y` is the transformed time that its simulated rows have.
pub trait UnitLaw: Send + Sync {
    fn ln_cumhaz(&self, y: f64) -> f64;

    /// At an infinite time this is finite if some units never fail.
    fn ln_cumhaz_at(&self, time: f64) -> f64;

    /// Replaces values of `ln H` by the `y` at which they are reached, which are about `near`.
    fn invert(&self, values: &mut [f64], near: f64);

    fn ln_time(&self, y: f64) -> f64;

    /// The `α` in `S(t) ~ t^-α`.
    fn tail_index(&self) -> f64;

    /// The score of a failure at `y`, for each cause that it can have.
    fn scores(&self, y: f64, each: ScoreVisitor);

    /// The parameters that the expansions below are in.
    fn parameters(&self) -> &[usize];

    /// Each cause that a failure at `y` can have, with its probability and its log hazard.
    fn expand_ln_hazards(&self, y: f64) -> Vec<(usize, f64, Quadratic)>;

    fn expand_ln_cumhaz(&self, time: f64) -> Quadratic;

    /// The times at which the hazard jumps or bends sharply.
    fn jumps(&self) -> &[f64] {
        &[]
    }

    /// `ln(dH / dy)`, for a law that may bend too sharply for the usual panels.
    fn ln_hazard(&self, _y: f64) -> Option<f64> {
        None
    }

    /// Next to a free threshold the information in the failures up to `H` shrinks only as `H` to
    /// this power, and not as `H` itself.
    fn threshold_power(&self) -> Option<f64> {
        None
    }
}
