//! Planning for the cumulative hazard `λ G`, where a cause's log hazard is `ln λ_j + ln G'(y)`.

use super::law::{Plannable, ScoreVisitor, UnitLaw};
use crate::error::Result;
use crate::family::Curve;
use crate::numeric::real::{along, constant, Dual2, Hyper, Quadratic};
use crate::numeric::Few;
use crate::profiled::{Law, Model};
use crate::simulate::Test;
use std::sync::Arc;

struct Unit<'a> {
    model: &'a Model,
    group: usize,
    theta: Vec<f64>,
    parameters: Vec<usize>,
    law: Law<f64>,
    /// The law, differentiated in each shape parameter in turn.
    moving: Vec<Law<Dual2>>,
    /// The derivative of `ln λ` in its own parameter.
    slope: f64,
    /// The causes that can occur, with their probabilities, which do not change with time.
    shares: Vec<(usize, f64)>,
}

impl Plannable for Model {
    fn unit_laws<'a>(&'a self, _: &Test, theta: &[f64]) -> Result<Vec<Arc<dyn UnitLaw + 'a>>> {
        Ok((0..self.groups()).map(|group| Arc::new(Unit::new(self, theta, group)) as _).collect())
    }

    fn causes(&self) -> usize {
        self.rates[0].len()
    }

    fn removal(&self) -> Option<usize> {
        self.removal
    }
}

impl<'a> Unit<'a> {
    fn new(model: &'a Model, theta: &[f64], group: usize) -> Self {
        let law = model.law(theta, group);
        let moving = model.shapes[group].iter().map(|&k| model.law(&along(theta, k), group));
        Self {
            model,
            group,
            theta: theta.to_vec(),
            parameters: model.parameters_of(group).collect(),
            moving: moving.collect(),
            slope: model.family.rate_form.line(&law.shape).1,
            shares: law.shares().into_iter().enumerate().filter(|cause| cause.1 > 0.0).collect(),
            law,
        }
    }

    fn expand(&self, f: impl Fn(&Law<Hyper>) -> Hyper) -> Quadratic {
        let at: Few<f64> = self.parameters.iter().map(|&p| self.theta[p]).collect();
        let mut theta: Few<Hyper> = self.theta.iter().map(|&link| constant(link)).collect();
        Quadratic::of(&at, |links| {
            self.parameters.iter().zip(links).for_each(|(&p, &link)| theta[p] = link);
            f(&self.model.law(&theta, self.group))
        })
    }
}

impl UnitLaw for Unit<'_> {
    fn ln_cumhaz(&self, y: f64) -> f64 {
        self.law.ln_total + self.model.family.curve.ln_g(&self.law.shape, y)
    }

    fn ln_cumhaz_at(&self, time: f64) -> f64 {
        self.law.ln_total + self.model.family.ln_g(&self.law.shape, time)
    }

    fn invert(&self, values: &mut [f64], _: f64) {
        for value in values {
            *value = self.model.family.curve.invert(&self.law.shape, *value - self.law.ln_total);
        }
    }

    fn ln_time(&self, y: f64) -> f64 {
        self.model.family.transform.ln_time(y)
    }

    fn tail_index(&self) -> f64 {
        (self.law.ln_total + self.model.family.ln_tail_index(&self.law.shape)).exp()
    }

    fn scores(&self, y: f64, each: ScoreVisitor) {
        let Self { model, group, .. } = *self;
        let bend = |law: &Law<Dual2>| model.family.curve.ln_dg(&law.shape, y.into()).v1;
        let bends: Few<f64> = self.moving.iter().map(bend).collect();
        for &(cause, share) in &self.shares {
            let in_shape =
                |k: usize| (model.shapes[group][k], bends[k] + self.moving[k].ln_rates[cause].v1);
            let in_rate = (model.rates[group][cause], self.slope);
            let score: Few<(usize, f64)> =
                (0..bends.len()).map(in_shape).chain([in_rate]).collect();
            each(cause, share, &score);
        }
    }

    fn parameters(&self) -> &[usize] {
        &self.parameters
    }

    fn expand_ln_hazards(&self, y: f64) -> Vec<(usize, f64, Quadratic)> {
        let curve = &self.model.family.curve;
        let of_cause = |&(cause, share): &(usize, f64)| {
            let ln_hazard =
                |law: &Law<Hyper>| law.ln_rates[cause] + curve.ln_dg(&law.shape, y.into());
            (cause, share, self.expand(ln_hazard))
        };
        self.shares.iter().map(of_cause).collect()
    }

    fn expand_ln_cumhaz(&self, time: f64) -> Quadratic {
        self.expand(|law| law.ln_total + self.model.family.ln_g(&law.shape, time))
    }
}
