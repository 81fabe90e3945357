//! What a profile needs to know of the block that its quantity lies in.

use super::data::Data;
use super::landscape::BlockLandscape;
use super::model::{Block, Model};
use super::objective::Objective;
use super::search::Effort;
use super::sums::Point;
use crate::error::Result;
use crate::likelihood::{Fit, Landscape, Profiler, Quantity};
use crate::numeric::Few;

#[derive(Debug)]
pub struct BlockProfiler<'a> {
    model: &'a Model,
    block: Block,
    quantity: Quantity,
}

impl<'a> BlockProfiler<'a> {
    pub fn new(model: &'a Model, quantity: Quantity) -> Self {
        let groups = model.groups_behind(quantity);
        let is_needed = |block: &&Block| match quantity {
            Quantity::Parameter(p) if model.removal == Some(p) => block.groups.is_empty(),
            _ => groups.iter().any(|group| block.groups.contains(group)),
        };
        let blocks: Vec<&Block> = model.blocks.iter().filter(is_needed).collect();
        let block = match blocks[..] {
            [block] => block.clone(),
            _ => model.block_of(
                &blocks.iter().flat_map(|block| block.groups.clone()).collect::<Vec<_>>(),
            ),
        };
        Self { model, block, quantity }
    }
}

impl Profiler<Data> for BlockProfiler<'_> {
    fn peak(&self, data: &Data, theta: &[f64]) -> f64 {
        self.model.sums(&self.block, data, Point { theta, origin: &[] }, false).value
    }

    fn refit(&self, data: &Data, near: &[f64], fit: &mut Fit) -> Result<f64> {
        fit.clear();
        self.model.fit_block(&self.block, data, (Some(near), Effort::Nearby), fit)
    }

    fn landscape<'d>(&'d self, data: &'d Data, _: f64) -> impl Landscape + 'd {
        BlockLandscape::new(Objective::new(self.model, &self.block, data))
    }

    /// Where units enter late, a ridge can run off to models under which almost none lives so long.
    fn has_one_peak(&self, data: &Data) -> bool {
        self.model.has_one_peak() && !data.has_late_entry()
    }

    fn failures(&self, data: &Data) -> Few<f64> {
        self.block.groups.iter().map(|&group| data.groups[group].summary.failures).collect()
    }

    fn is_without_failures(&self, data: &Data) -> bool {
        let groups = self.model.groups_behind(self.quantity);
        !groups.is_empty() && groups.iter().all(|&group| data.groups[group].summary.failures == 0.0)
    }

    /// Of a fleet, it is the members who come nearest to their threshold.
    fn group_with_threshold(&self, theta: &[f64]) -> Option<usize> {
        let model = self.model;
        self.block.free.iter().find(|&&p| model.is_threshold(p))?;
        let Quantity::FleetHazard { fleet, horizon } = self.quantity else {
            return self.quantity.group();
        };
        let nearness = model.fleets[fleet].members.iter().filter_map(|members| {
            let group = model.conditions.iter().position(|known| *known == members.condition)?;
            Some((group, (members.age + horizon).ln() - Quantity::onset(group).link(model, theta)))
        });
        nearness.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(group, _)| group)
    }
}
