//! A block's likelihood as a function of its coordinates `u` alone.
//!
//! A `λ` with `m` failures and exposure `S(u)` contributes `-(m + a) ln(b + S)`. With a
//! Gamma(a, b) prior that is `λ` integrated out, and with `a = b = 0` it is `λ` profiled out. So
//! one function is both the profile likelihood and the marginal posterior.

mod prior_target;
mod value;

use super::model::{Block, Model, Role};
use super::Data;
use crate::family::{typical_ln_power, Curve, Group, Jet, Kind, RateForm, Shape, Summary, Sums};
use crate::likelihood::{Prior, PriorTarget};
use crate::numeric::interrupt;
use crate::numeric::real::{constant, Real};
use crate::numeric::special::NEGLIGIBLE;
use crate::numeric::Few;
use smallvec::SmallVec;

/// One value for each group of a block.
pub type PerGroup<T> = SmallVec<[T; 2]>;

#[derive(Debug, Clone, Copy)]
pub struct Objective<'a> {
    pub model: &'a Model,
    pub block: &'a Block,
    pub data: &'a Data,
    /// One for each parameter, or none. A `λ` that is integrated out has a gamma prior.
    pub priors: &'a [Prior],
}

/// The data's sums near one point, from which any dual number can be evaluated without them.
#[derive(Debug, Clone, Default)]
pub struct Expansion {
    pub at: Few<f64>,
    groups: PerGroup<([f64; 2], Sums<Jet>)>,
}

impl<'a> Objective<'a> {
    pub fn new(model: &'a Model, block: &'a Block, data: &'a Data) -> Self {
        Self { model, block, data, priors: &[] }
    }

    /// The group at a position in the block.
    pub fn group(&self, position: usize) -> &'a Group {
        &self.data.groups[self.block.groups[position]]
    }

    /// The positions of the groups that use a coordinate.
    pub fn users(&self, coordinate: usize) -> impl Iterator<Item = usize> + '_ {
        let parameter = self.block.coordinates[coordinate];
        (0..self.block.groups.len())
            .filter(move |&g| self.model.uses(self.block.groups[g], parameter))
    }

    fn summaries(&self, coordinate: usize) -> impl Iterator<Item = &Summary> + '_ {
        self.users(coordinate).map(|position| &self.group(position).summary)
    }

    pub fn role(&self, coordinate: usize) -> Role {
        self.model.roles[self.block.coordinates[coordinate]]
    }

    /// A slope `a` has the coordinate `asinh(a * unit)`, which is free of the unit of time and
    /// reaches as far as a logarithm. Every other coordinate is the link value of its prior's
    /// target.
    #[inline]
    fn slope_unit(&self, coordinate: usize) -> Option<f64> {
        let longest = || self.summaries(coordinate).fold(0.0, |most, s| s.last.max(most));
        (self.role(coordinate) == Role::Shape(Kind::Slope)).then(longest)
    }

    /// The link value of a coordinate's prior target, which is as a rule its parameter.
    #[inline]
    pub fn to_link<T: Real>(&self, coordinate: usize, u: T) -> T {
        self.slope_unit(coordinate).map_or(u, |unit| u.sinh() / unit)
    }

    pub fn to_coordinate(&self, coordinate: usize, link: f64) -> f64 {
        self.slope_unit(coordinate).map_or(link, |unit| (link * unit).asinh())
    }

    /// The log derivative of [`Self::to_link`].
    pub fn ln_stretch<T: Real>(&self, coordinate: usize, u: T) -> T {
        self.slope_unit(coordinate).map_or(constant(0.0), |unit| u.cosh().ln() - unit.ln())
    }

    pub fn coordinates(&self, theta: &[f64]) -> Few<f64> {
        let parameters = self.block.coordinates.iter().enumerate();
        parameters
            .map(|(i, &parameter)| self.to_coordinate(i, self.prior_target_link(parameter, theta)))
            .collect()
    }

    pub fn bounds(&self, coordinate: usize) -> (f64, f64) {
        let summaries = self.summaries(coordinate);
        match self.role(coordinate) {
            Role::Shape(Kind::Power) => {
                let (mut low, mut high, mut most) = (0.0_f64, 0.0_f64, f64::INFINITY);
                for summary in summaries {
                    let typical = typical_ln_power(summary);
                    (low, high) = (low.min(typical), high.max(typical));
                    most = most.min(self.model.family.curve.max_ln_power(summary));
                }
                let range = (low - NEGLIGIBLE, high + NEGLIGIBLE);
                let prior = self.priors.get(self.block.coordinates[coordinate]);
                let (low, high) = prior.map_or(range, |prior| prior.widen(range));
                (low.max(-300.0), high.min(most))
            }
            Role::Shape(Kind::Slope) => {
                let first = summaries.fold(f64::INFINITY, |least, s| s.first_failure.min(least));
                let span = self.slope_unit(coordinate).map_or(0.0, |unit| (unit / first).ln());
                (-(NEGLIGIBLE + span).min(300.0), NEGLIGIBLE)
            }
            _ => (-1e9, 1e9),
        }
    }

    /// A scale matters in steps of `1 / power`.
    pub fn step_scale(&self, u: &[f64], coordinate: usize) -> f64 {
        let has_power = self.model.family.curve.kinds().first() == Some(&Kind::Power);
        let is_time = match (
            self.model.prior_target(self.block.coordinates[coordinate]),
            self.role(coordinate),
        ) {
            (PriorTarget::Rate, _) => false,
            (PriorTarget::Quantile(_), _) | (_, Role::Shape(Kind::Scale)) => true,
            (_, role) => role == Role::Rate && self.model.family.rate_form == RateForm::Scale,
        };
        if !has_power || !is_time {
            return 1.0;
        }
        self.users(coordinate).fold(0.0, |most, g| self.shape(g, u).power.max(most)).recip()
    }

    /// The link value of a parameter that is fixed or a coordinate.
    #[inline]
    pub fn link<T: Real>(&self, parameter: usize, u: &[T]) -> T {
        match self.block.coordinates.iter().position(|&p| p == parameter) {
            Some(coordinate) if self.model.is_solved(parameter) => self.solved_link(coordinate, u),
            Some(coordinate) => self.to_link(coordinate, u[coordinate]),
            None => constant(self.model.fixed[parameter].unwrap_or(f64::NAN)),
        }
    }

    #[inline]
    pub fn shape<T: Real>(&self, position: usize, u: &[T]) -> Shape<T> {
        self.model.shape_from(self.block.groups[position], |parameter| self.link(parameter, u))
    }

    /// One pass over the data.
    fn pass(&self, position: usize, u: &[f64], derivatives: bool) -> ([f64; 2], Sums<Jet>) {
        let (shape, group) = (self.shape(position, u), self.group(position));
        interrupt::tick(group.y.len() + 50);
        (shape.link, self.model.family.curve.jets(&shape, group, derivatives))
    }

    pub fn expand(&self, u: &[f64]) -> Expansion {
        let mut expansion = Expansion::default();
        self.expand_into(u, &mut expansion);
        expansion
    }

    pub fn expand_into(&self, u: &[f64], Expansion { at, groups }: &mut Expansion) {
        at.clear();
        u.iter().for_each(|&x| at.push(x));
        groups.clear();
        (0..self.block.groups.len()).for_each(|g| groups.push(self.pass(g, u, true)));
    }

    /// The sums at `u`, without derivatives.
    pub fn sums(&self, u: &[f64]) -> PerGroup<Sums<f64>> {
        (0..self.block.groups.len())
            .map(|g| self.pass(g, u, false).1.map(|jet| jet.value))
            .collect()
    }

    /// The sums at a dual `u` very near an expansion, right to two derivatives.
    #[inline]
    pub fn sums_near<T: Real>(&self, expansion: &Expansion, u: &[T]) -> PerGroup<Sums<T>> {
        let near = |(&group, (link, jets)): (&usize, &([f64; 2], Sums<Jet>))| {
            let shapes = &self.model.shapes[group];
            let step =
                [0, 1].map(|k| shapes.get(k).map_or(constant(0.0), |&p| self.link(p, u) - link[k]));
            jets.map(|jet| jet.at(&step[..shapes.len()]))
        };
        self.block.groups.iter().zip(&expansion.groups).map(near).collect()
    }

    /// The sums at a dual `u`, right to every derivative that it carries.
    pub fn sums_exact<T: Real>(&self, u: &[T]) -> PerGroup<Sums<T>> {
        let sums = |g| self.model.family.curve.sums(&self.shape(g, u), self.group(g));
        (0..self.block.groups.len()).map(sums).collect()
    }
}
