//! Planning for any distribution. Readings are log times, and a test's groups are the cohorts.

use super::law::{Plannable, ScoreVisitor, UnitLaw};
use crate::distribution::Role;
use crate::error::{Error, Result};
use crate::expression::Function;
use crate::general::{Condition, Law, Model, Outcome};
use crate::numeric::real::{along, Quadratic};
use crate::numeric::Few;
use crate::simulate::Test;
use nalgebra::{DMatrix, DVector};
use smallvec::SmallVec;
use std::sync::Arc;

/// A smaller share of lifetimes below zero is passed over.
const LN_NEGLIGIBLE: f64 = -21.0;

/// A function's value, gradient and Hessian in the law's inputs, laid out as [`Function`] has them.
type Terms = SmallVec<[f64; 16]>;

struct Unit<'a> {
    model: &'a Model,
    law: Law<'a, f64>,
    parameters: Vec<usize>,
    /// For each of those, the inputs that it moves and how fast. Inputs are linear in them.
    slopes: Vec<Few<(usize, f64)>>,
    threshold_power: Option<f64>,
    jumps: Vec<f64>,
}

impl Plannable for Model {
    fn unit_laws<'a>(&'a self, test: &Test, theta: &[f64]) -> Result<Vec<Arc<dyn UnitLaw + 'a>>> {
        let cohorts = self.cohorts_in(test);
        cohorts.iter().map(|cohort| Ok(Arc::new(Unit::new(self, theta, cohort)?) as _)).collect()
    }

    fn causes(&self) -> usize {
        Model::causes(self)
    }

    fn removal(&self) -> Option<usize> {
        self.removal
    }

    fn has_free_threshold(&self) -> bool {
        (0..self.groups()).any(|group| shapes_at_threshold(self, group).next().is_some())
    }
}

/// For each cause with a free threshold, the input that is its log shape.
fn shapes_at_threshold(model: &Model, group: usize) -> impl Iterator<Item = usize> + '_ {
    model.cells[group].iter().enumerate().flat_map(move |(cause, cell)| {
        cell.iter().zip(&model.distribution.parameters).filter_map(move |(&p, parameter)| {
            let Role::Threshold(shape) = parameter.role else { return None };
            model.fixed[p].is_none().then_some(cause * model.slots() + shape)
        })
    })
}

/// At an age `u` past the threshold its score is `(1 - shape) / u`, and `H` is `u^shape`.
fn threshold_power(model: &Model, group: usize, law: &Law<f64>) -> Result<Option<f64>> {
    let least = shapes_at_threshold(model, group).map(|i| law.inputs[i].exp()).reduce(f64::min);
    if least.is_some_and(|shape| shape <= 2.0) {
        return Err(Error::Unsupported(
            "With a shape of 2 or less the information on a threshold is infinite, and \
             large-sample precision does not apply. Hold `threshold` with `fixed`, or simulate \
             with life_study()."
                .into(),
        ));
    }
    Ok(least.map(|shape| 1.0 - 2.0 / shape))
}

/// The times at which the density breaks. Where one cause sets in among the failures from another,
/// its hazard is a power of the time since, so further times close in on that one.
fn jumps(law: &Law<f64>) -> Vec<f64> {
    const CLOSING: i32 = 20;
    let mut times = Vec::new();
    for end in law.breaks() {
        let is_onset = end.is_singular && law.ln_cumhaz(end.x - 1e-9).is_finite();
        let after = (0..CLOSING).filter(|_| is_onset).map(|k| end.x + 0.25_f64.powi(k));
        times.extend(after.chain((is_onset || !end.is_singular).then_some(end.x)).map(f64::exp));
    }
    times
}

impl<'a> Unit<'a> {
    fn new(model: &'a Model, theta: &[f64], cohort: &Condition) -> Result<Self> {
        let law = model.law(theta, cohort.group, &cohort.covariates);
        if law.ln_cumhaz(f64::NEG_INFINITY) > LN_NEGLIGIBLE {
            return Err(Error::Input(
                "At these planning values some lifetimes are below zero. Use a threshold of zero \
                 or more."
                    .into(),
            ));
        }
        let mut parameters: Vec<usize> = model.parameters_of(cohort.group).collect();
        parameters.sort_unstable();
        parameters.dedup();
        let slopes = |&p: &usize| {
            let inputs = model.inputs_at(&along(theta, p), cohort.group, &cohort.covariates);
            let moves = |term: &(usize, f64)| term.1 != 0.0 && law.inputs[term.0].is_finite();
            inputs.iter().map(|input| input.v1).enumerate().filter(moves).collect()
        };
        Ok(Self {
            model,
            slopes: parameters.iter().map(slopes).collect(),
            threshold_power: threshold_power(model, cohort.group, &law)?,
            jumps: jumps(&law),
            parameters,
            law,
        })
    }

    /// `rest` has the inputs that follow the law's own.
    fn terms(&self, function: &Function, rest: &[f64]) -> Terms {
        let mut inputs = self.law.inputs.clone();
        inputs.extend_from_slice(rest);
        function.expansion().template().at(&inputs)
    }

    /// Visits each cause with its probability, and its log hazard in the layout of a function.
    fn visit_causes(&self, x: f64, mut each: impl FnMut(usize, f64, &Function, &Terms)) {
        let mut if_finite = |cause, share, function, terms: Terms| {
            // Rounding can put a time just outside the range of the lifetimes.
            if share > 0.0 && terms[0].is_finite() {
                each(cause, share, function, &terms);
            }
        };
        if self.model.causes() == 1 {
            let function = &self.law.curves.ln_hazard;
            return if_finite(0, 1.0, function, self.terms(function, &[x]));
        }
        let survived = self.terms(self.model.outcome(Outcome::Survived), &[x, 0.0]);
        for (cause, share) in self.law.shares(x).into_iter().enumerate() {
            let function = self.model.outcome(Outcome::Failed(Some(cause)));
            let failed = self.terms(function, &[x, 0.0]);
            let ln_hazard = failed.iter().zip(&survived).map(|(f, s)| f - s).collect();
            if_finite(cause, share, function, ln_hazard);
        }
    }

    fn gradient<'t>(&'t self, terms: &'t Terms) -> impl Iterator<Item = f64> + 't {
        self.slopes.iter().map(|inputs| inputs.iter().map(|&(i, slope)| slope * terms[1 + i]).sum())
    }

    fn quadratic(&self, function: &Function, terms: &Terms) -> Quadratic {
        let second = |p: usize, q: usize| {
            let pairs =
                self.slopes[p].iter().flat_map(|a| self.slopes[q].iter().map(move |b| (a, b)));
            pairs.map(|(a, b)| a.1 * b.1 * terms[function.second(a.0, b.0)]).sum()
        };
        let size = self.parameters.len();
        Quadratic {
            value: terms[0],
            gradient: DVector::from_iterator(size, self.gradient(terms)),
            hessian: DMatrix::from_fn(size, size, second),
        }
    }
}

impl UnitLaw for Unit<'_> {
    fn ln_cumhaz(&self, x: f64) -> f64 {
        self.law.ln_cumhaz(x)
    }

    fn ln_cumhaz_at(&self, time: f64) -> f64 {
        self.law.ln_cumhaz(time.ln())
    }

    fn invert(&self, values: &mut [f64], near: f64) {
        self.law.invert(values, |_| near);
    }

    fn ln_time(&self, x: f64) -> f64 {
        x
    }

    fn tail_index(&self) -> f64 {
        self.law.ln_tail_index().exp()
    }

    fn scores(&self, x: f64, each: ScoreVisitor) {
        self.visit_causes(x, |cause, share, _, terms| {
            let score: Few<(usize, f64)> =
                self.parameters.iter().copied().zip(self.gradient(terms)).collect();
            each(cause, share, &score);
        });
    }

    fn parameters(&self) -> &[usize] {
        &self.parameters
    }

    fn expand_ln_hazards(&self, x: f64) -> Vec<(usize, f64, Quadratic)> {
        let mut all = Vec::new();
        self.visit_causes(x, |cause, share, function, terms| {
            all.push((cause, share, self.quadratic(function, terms)));
        });
        all
    }

    fn expand_ln_cumhaz(&self, time: f64) -> Quadratic {
        let function = &self.law.curves.ln_cumhaz;
        self.quadratic(function, &self.terms(function, &[time.ln()]))
    }

    fn jumps(&self) -> &[f64] {
        &self.jumps
    }

    fn ln_hazard(&self, x: f64) -> Option<f64> {
        Some(self.law.ln_hazard(x))
    }

    fn threshold_power(&self) -> Option<f64> {
        self.threshold_power
    }
}
