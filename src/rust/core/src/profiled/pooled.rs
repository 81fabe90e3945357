//! Profiles for many groups that have one shape in common, in a time that does not grow with them.
//!
//! A quantity of one group depends on the shape and on that group's `λ`, and leaves the others at
//! their best. So the likelihood is the shape's own profile, less what the one group loses. That
//! profile is the same for every group and quantity, and is interpolated once.

use super::{Block, Data, Maximiser, Model, Objective};
use crate::likelihood::Quantity;
use crate::numeric::ascend::Surface;
use crate::numeric::chebyshev::Series;

/// With fewer groups there is little to save.
const FEWEST_GROUPS: usize = 8;

/// The interpolation reaches so many standard errors each way, and must be this accurate.
const HALF_WIDTH: f64 = 6.0;
const ACCURACY: f64 = 1e-9;

impl Model {
    /// The profile log-likelihood of the common shape, in its link value, around its maximum in
    /// `theta`. `None` unless that shape is all that ties the groups together.
    pub(super) fn pooled_profile(&self, data: &Data, theta: &[f64]) -> Option<Series> {
        let block = self.blocks.first().filter(|block| block.groups.len() >= FEWEST_GROUPS)?;
        let &[shape] = &block.coordinates[..] else { return None };
        let has_own_rates =
            block.others.is_empty() && block.lambdas.iter().all(|lambda| lambda.cells.len() == 1);
        let objective = Objective::new(self, block, data);
        if !has_own_rates || objective.users(0).count() < block.groups.len() {
            return None;
        }
        let u = objective.to_coordinate(0, theta[shape]);
        let se = objective.ln_stretch(0, u).exp() / (-Maximiser::new(objective).curve(u).v2).sqrt();
        let (low, high) = (theta[shape] - HALF_WIDTH * se, theta[shape] + HALF_WIDTH * se);
        let values = Series::points(low, high).map(|link| {
            let u = [objective.to_coordinate(0, link)];
            objective.value(&u, &objective.sums(&u)) + objective.ln_jacobian()
        });
        let series = Series::through(low, high, values);
        (series.error() < ACCURACY).then_some(series)
    }
}

/// The one group that a quantity depends on, if that is one of many in a block.
pub fn member_block(model: &Model, shared: &Block, quantity: Quantity) -> Option<Block> {
    if shared.groups.len() < FEWEST_GROUPS || quantity.groups().count() > 1 {
        return None;
    }
    let group = match quantity {
        Quantity::Parameter(p) => {
            shared.groups[shared.lambdas.iter().find(|rate| rate.parameter == p)?.cells[0].0]
        }
        _ => quantity.group()?,
    };
    Some(model.block_of(&[group]))
}
