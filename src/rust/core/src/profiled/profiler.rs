//! What a profile needs to know of the block that its quantity lies in.

use super::landscape::LocalLandscape;
use super::pooled::member_block;
use super::{Block, Data, Maximiser, Model, Objective};
use crate::error::Result;
use crate::family::{Curve, Kind};
use crate::likelihood::{Fit, Landscape, Profiler, Quantity};
use crate::numeric::chebyshev::Series;
use crate::numeric::Few;
use std::borrow::Cow;

#[derive(Debug)]
pub struct BlockProfiler<'a> {
    model: &'a Model,
    block: Cow<'a, Block>,
    /// The quantity's group alone, if it is one of many that have a shape in common.
    member: Option<Block>,
    quantity: Quantity,
}

impl<'a> BlockProfiler<'a> {
    pub fn new(model: &'a Model, quantity: Quantity) -> Self {
        let blocks: Few<&Block> =
            model.blocks.iter().filter(|block| quantity.depends_on(model, block)).collect();
        let block = match blocks[..] {
            [block] => Cow::Borrowed(block),
            _ => {
                let groups = blocks.iter().flat_map(|block| block.groups.iter().copied());
                Cow::Owned(model.block_of(&groups.collect::<Vec<_>>()))
            }
        };
        Self { model, member: member_block(model, &block, quantity), block, quantity }
    }

    /// The common shape's profile, if it has been interpolated, with the quantity's own group.
    fn pooled<'d>(&'d self, data: &'d Data) -> Option<(&'d Series, &'d Block)> {
        data.pooled.as_ref().zip(self.member.as_ref())
    }

    fn objective<'d>(&'d self, data: &'d Data) -> Objective<'d> {
        Objective::new(self.model, &self.block, data)
    }
}

impl Profiler<Data> for BlockProfiler<'_> {
    fn peak(&self, data: &Data, theta: &[f64]) -> f64 {
        if let Some((series, _)) = self.pooled(data) {
            return series.at(theta[self.block.coordinates[0]]);
        }
        let objective = self.objective(data);
        let u = objective.coordinates(theta);
        // A profile makes many passes near this point.
        if self.model.family.curve.kinds().first() == Some(&Kind::Power) {
            for position in 0..self.block.groups.len() {
                objective.group(position).condense(objective.shape(position, &u).power);
            }
        }
        objective.value(&u, &objective.sums(&u)) + objective.ln_jacobian()
    }

    fn refit(&self, data: &Data, _: &[f64], fit: &mut Fit) -> Result<f64> {
        fit.clear();
        fit.refit_block(self.model, &self.block, data, false)
    }

    fn landscape<'d>(&'d self, data: &'d Data, floor: f64) -> impl Landscape + 'd {
        let is_covered =
            |series: &Series| series.at(series.low).max(series.at(series.high)) < floor;
        let pooled = self.pooled(data).filter(|(series, _)| is_covered(series));
        let block = pooled.map_or(&*self.block, |(_, member)| member);
        let objective = Objective::new(self.model, block, data);
        LocalLandscape::new(objective, pooled.map(|(series, _)| series), self.quantity)
    }

    fn has_one_peak(&self, data: &Data) -> bool {
        let block = self.pooled(data).map_or(&*self.block, |(_, member)| member);
        Maximiser::new(Objective::new(self.model, block, data)).has_one_peak()
    }

    fn failures(&self, data: &Data) -> Few<f64> {
        self.block.groups.iter().flat_map(|&g| data.groups[g].by_cause.iter().copied()).collect()
    }

    fn is_without_failures(&self, data: &Data) -> bool {
        let bears = |&&group: &&usize| match self.quantity {
            Quantity::Parameter(p) => self.model.uses(group, p),
            _ => self.quantity.groups().any(|used| used == group),
        };
        let mut groups = self.block.groups.iter().filter(bears).peekable();
        groups.peek().is_some() && groups.all(|&group| data.groups[group].summary.failures == 0.0)
    }
}
