//! Which parameters each group uses, and how the likelihood falls apart into independent blocks.

use super::Data;
use crate::error::{Error, Result};
use crate::family::{Curve, Family, Kind, RateForm, Shape};
use crate::likelihood::{PriorTarget, Scale};
use crate::numeric::real::{constant, Real};
use crate::numeric::special::ln_sum;
use crate::numeric::Few;
use std::sync::Arc;

/// The most coordinates that one search may have.
const MAX_COORDINATES: usize = 60;

/// Indices into the list of parameters. Groups share a parameter by naming the same index.
#[derive(Debug, Clone)]
pub struct Layout {
    /// For each group, its shape parameters.
    pub shapes: Vec<Vec<usize>>,
    /// For each group and cause, the parameter that gives `λ`.
    pub rates: Vec<Vec<usize>>,
    /// The probability of removal.
    pub removal: Option<usize>,
    /// For each parameter, its value if it is held fixed.
    pub fixed: Vec<Option<f64>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Shape(Kind),
    Rate,
    Removal,
}

/// One `λ`, which can be profiled or integrated out in closed form.
#[derive(Debug, Clone)]
pub struct Lambda {
    pub parameter: usize,
    /// Where it applies: a position in the block's groups, and a cause.
    pub cells: Vec<(usize, usize)>,
}

/// Groups that are estimated together.
#[derive(Debug, Clone, Default)]
pub struct Block {
    pub groups: Vec<usize>,
    /// The free parameters that have to be searched or integrated over.
    pub coordinates: Vec<usize>,
    pub lambdas: Vec<Lambda>,
    /// The cells whose `λ` is not profiled: fixed, or a function of the coordinates.
    pub others: Vec<(usize, usize)>,
}

/// A vector `theta` holds the link value of every parameter, fixed ones too.
#[derive(Debug, Clone)]
pub struct Model {
    pub family: Family,
    pub shapes: Arc<[Vec<usize>]>,
    pub rates: Arc<[Vec<usize>]>,
    pub removal: Option<usize>,
    /// Link values.
    pub fixed: Vec<Option<f64>>,
    pub roles: Vec<Role>,
    /// The block with no groups, if any, is for the probability of removal.
    pub blocks: Vec<Block>,
    /// Link values that the search tries besides its own.
    pub start: Option<Vec<f64>>,
    /// What each parameter's prior is on; empty if all are as usual.
    prior_targets: Vec<PriorTarget>,
}

/// One group's lifetime distribution.
#[derive(Debug, Clone)]
pub struct Law<T> {
    pub shape: Shape<T>,
    /// `ln λ` for each cause.
    pub ln_rates: Few<T>,
    pub ln_total: T,
}

impl Law<f64> {
    /// The probability of each cause.
    pub fn shares(&self) -> Vec<f64> {
        self.ln_rates.iter().map(|ln_rate| (ln_rate - self.ln_total).exp()).collect()
    }
}

impl Model {
    pub fn new(family: Family, layout: Layout) -> Result<Self> {
        let Layout { shapes, rates, removal, fixed } = layout;
        let mut roles = vec![Role::Rate; fixed.len()];
        for (&parameter, &kind) in
            shapes.iter().flat_map(|of_group| of_group.iter().zip(family.curve.kinds()))
        {
            roles[parameter] = Role::Shape(kind);
        }
        if let Some(parameter) = removal {
            roles[parameter] = Role::Removal;
        }
        let mut model = Self {
            family,
            shapes: shapes.into(),
            rates: rates.into(),
            removal,
            fixed,
            roles,
            blocks: Vec::new(),
            start: None,
            prior_targets: Vec::new(),
        };
        for i in 0..model.len() {
            model.fixed[i] = model.fixed[i].map(|value| model.scale(i).link(value));
        }
        model.with_blocks()
    }

    fn with_blocks(mut self) -> Result<Self> {
        self.blocks = self.find_blocks();
        if self.blocks.iter().any(|block| block.coordinates.len() > MAX_COORDINATES) {
            return Err(Error::TooLarge(format!(
                "Sharing ties more than {MAX_COORDINATES} shape parameters together. Share the \
                 shapes too, or use fewer groups."
            )));
        }
        Ok(self)
    }

    /// The same model, with whatever the priors are on as its coordinates.
    pub fn with_prior_targets(&self, prior_targets: &[PriorTarget]) -> Result<Self> {
        Self { prior_targets: prior_targets.to_vec(), ..self.clone() }.with_blocks()
    }

    #[inline]
    pub fn prior_target(&self, parameter: usize) -> PriorTarget {
        self.prior_targets.get(parameter).copied().unwrap_or_default()
    }

    /// Whether a parameter's prior is on a scale, a rate or a quantile, and is not conjugate.
    pub fn has_stated_level(&self, parameter: usize) -> bool {
        matches!(
            self.prior_target(parameter),
            PriorTarget::Parameter | PriorTarget::Rate | PriorTarget::Quantile(_)
        )
    }

    /// Whether a parameter is solved from a coordinate that stands for something else. A plain rate
    /// is `λ` itself.
    #[inline]
    pub fn is_solved(&self, parameter: usize) -> bool {
        match self.prior_target(parameter) {
            PriorTarget::Rate => self.family.rate_form != RateForm::Rate,
            prior_target => matches!(prior_target, PriorTarget::Quantile(_)),
        }
    }

    /// Whether the priors let a `λ` be integrated out. A scale that is solved from a quantile
    /// depends on `λ`, and so prevents it.
    fn is_conjugate(&self, parameter: usize) -> bool {
        let is_solved = |&shape: &usize| self.is_solved(shape);
        let is_entangled =
            |g: usize| self.uses(g, parameter) && self.shapes[g].iter().any(is_solved);
        self.prior_targets.is_empty()
            || !(self.has_stated_level(parameter) || (0..self.groups()).any(is_entangled))
    }

    /// The number of parameters, which is at least one.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.roles.len()
    }

    pub fn groups(&self) -> usize {
        self.rates.len()
    }

    pub fn scale(&self, parameter: usize) -> Scale {
        match self.roles[parameter] {
            Role::Shape(Kind::Slope) => Scale::Identity,
            Role::Removal => Scale::Logit,
            _ => Scale::Log,
        }
    }

    pub fn parameters_of(&self, group: usize) -> impl Iterator<Item = usize> + '_ {
        self.shapes[group].iter().chain(&self.rates[group]).copied()
    }

    pub fn uses(&self, group: usize, parameter: usize) -> bool {
        self.parameters_of(group).any(|used| used == parameter)
    }

    fn find_blocks(&self) -> Vec<Block> {
        // A parameter is a group's own or common to all, so groups are all linked or all apart.
        let is_shared = |p: usize| self.fixed[p].is_none() && self.uses(self.groups() - 1, p);
        let groups: Vec<usize> = (0..self.groups()).collect();
        let size = if self.parameters_of(0).any(is_shared) { groups.len() } else { 1 };
        let mut blocks: Vec<Block> =
            groups.chunks(size).map(|groups| self.block_of(groups)).collect();
        if let Some(p) = self.removal {
            let coordinates = self.fixed[p].is_none().then_some(p).into_iter().collect();
            blocks.push(Block { coordinates, ..Block::default() });
        }
        blocks
    }

    /// The block of the given groups, which must include all that share a parameter with them.
    pub fn block_of(&self, groups: &[usize]) -> Block {
        let mut block = Block { groups: groups.to_vec(), ..Block::default() };
        let mut searched: Vec<usize> =
            groups.iter().flat_map(|&g| &self.shapes[g]).copied().collect();
        for (position, &group) in groups.iter().enumerate() {
            for (cause, &parameter) in self.rates[group].iter().enumerate() {
                // A parameter is a group's own or common to all.
                let is_common = groups.iter().take(2).all(|&g| self.uses(g, parameter));
                // One scale under different powers is not one λ.
                let is_apart = is_common
                    && self.family.rate_form == RateForm::Scale
                    && groups.iter().take(2).any(|&g| self.shapes[g] != self.shapes[groups[0]]);
                if self.fixed[parameter].is_some() || is_apart || !self.is_conjugate(parameter) {
                    block.others.push((position, cause));
                    searched.push(parameter);
                    continue;
                }
                let earlier = if is_common { &mut block.lambdas[..] } else { &mut [] };
                match earlier.iter_mut().find(|lambda| lambda.parameter == parameter) {
                    Some(lambda) => lambda.cells.push((position, cause)),
                    None => {
                        block.lambdas.push(Lambda { parameter, cells: vec![(position, cause)] })
                    }
                }
            }
        }
        for parameter in searched {
            if self.fixed[parameter].is_none() && !block.coordinates.contains(&parameter) {
                block.coordinates.push(parameter);
            }
        }
        // Quadrature wants a coordinate in which quantities are monotone to come last.
        block.coordinates.sort_by_key(|&p| {
            (matches!(self.prior_target(p), PriorTarget::Quantile(_)), self.has_stated_level(p))
        });
        block
    }

    #[inline]
    pub fn shape_from<T: Real>(&self, group: usize, link: impl Fn(usize) -> T) -> Shape<T> {
        let shape_link = |k: usize| self.shapes[group].get(k).map_or(constant(0.0), |&p| link(p));
        self.family.shape([shape_link(0), shape_link(1)])
    }

    pub fn law<T: Real>(&self, theta: &[T], group: usize) -> Law<T> {
        let shape = self.shape_from(group, |parameter| theta[parameter]);
        let ln_rate = |&parameter: &usize| self.family.rate_form.ln_rate(&shape, theta[parameter]);
        let ln_rates: Few<T> = self.rates[group].iter().map(ln_rate).collect();
        Law { shape, ln_total: ln_sum(ln_rates.iter().copied()), ln_rates }
    }

    /// The whole log-likelihood, without the plan's combinatorial constant.
    pub fn loglik(&self, data: &Data, theta: &[f64]) -> f64 {
        let mut total = self.removal.map_or(0.0, |p| data.trials.loglik(theta[p]));
        for (index, group) in data.groups.iter().enumerate() {
            let law = self.law(theta, index);
            let sums = self.family.curve.jets(&law.shape, group, false).map(|jet| jet.value);
            let causes = group.by_cause.iter().zip(&law.ln_rates).filter(|cause| *cause.0 > 0.0);
            total += causes.map(|(m, ln_rate)| m * (ln_rate + sums.shift)).sum::<f64>();
            total += sums.hazard - (law.ln_total + sums.shift + sums.ln_exposure).exp()
                + group.ln_jacobian;
        }
        total
    }
}
