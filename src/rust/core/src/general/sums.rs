//! The log-likelihood of some groups, with its gradient and Hessian in the link values.
//!
//! A row adds `weight · l(inputs)`. Each input is linear in the parameters, so a term with the
//! covariate `a` gives its parameter the score `weight · a · ∂l/∂input`, and two terms give their
//! parameters the curvature `weight · a · b · ∂²l/∂input∂input`.

mod interval;
mod mixture;

pub use mixture::Mixture;

use super::data::Data;
use super::model::{Block, Inputs, Model, Term};
use super::table::Table;
use crate::expression::{Function, Machine, CHUNK};
use crate::numeric::real::Quadratic;
use crate::numeric::simd::dot;
use crate::numeric::{interrupt, parallel, Few};
use nalgebra::{DMatrix, DVector};
use std::ops::Range;

type Column = [f64; CHUNK];

/// A long table is summed in parts of this many rows, whatever the number of threads.
const SEGMENT: usize = 128 * CHUNK;

/// A point in the parameters. Each coefficient multiplies its covariate less its `origin`, which
/// is empty if all are zero.
#[derive(Debug, Clone, Copy)]
pub struct Point<'a> {
    pub theta: &'a [f64],
    pub origin: &'a [f64],
}

impl Model {
    /// For each term of a unit's inputs: the input, the parameter, and the slope of the one in the
    /// other.
    pub(super) fn slopes<'a>(
        &'a self,
        group: usize,
        covariates: &'a [f64],
    ) -> impl Iterator<Item = (usize, usize, f64)> + 'a {
        self.terms[group].iter().filter_map(|term| {
            Some((term.input, term.parameter?, term.column.map_or(1.0, |j| covariates[j])))
        })
    }

    /// The derivatives are in the block's free parameters, and are empty unless they are wanted.
    pub fn sums(&self, block: &Block, data: &Data, point: Point, derivatives: bool) -> Quadratic {
        let size = if derivatives { block.free.len() } else { 0 };
        let zero = || Quadratic {
            value: 0.0,
            gradient: DVector::zeros(size),
            hessian: DMatrix::zeros(size, size),
        };
        let mut total = zero();
        if let (true, Some(p)) = (block.groups.is_empty(), self.removal) {
            let point = &[point.theta[p]][..];
            return Quadratic::of(&point[..size], |u| {
                data.trials.loglik(u.first().copied().unwrap_or(point[0].into()))
            });
        }
        for &group in &block.groups {
            let new_pass = || Pass::new(self, &self.terms[group], &block.free[..size], point);
            let mut pass = new_pass();
            for table in data.groups[group].tables.iter() {
                let (function, rows) = (self.outcome(table.outcome), table.x.len());
                if let Some(cause) = table.interval_cause {
                    pass.add_intervals(self, cause, table, &mut total);
                    continue;
                }
                if rows <= SEGMENT {
                    pass.add_rows(function, table, 0..rows, &mut total);
                    continue;
                }
                let mut parts = vec![zero(); rows.div_ceil(SEGMENT)];
                parallel::fill(&mut parts, 1, self.threads, new_pass, |pass, i, part| {
                    let segment = i * SEGMENT..rows.min((i + 1) * SEGMENT);
                    pass.add_rows(function, table, segment, &mut part[0]);
                });
                for part in parts {
                    total.value += part.value;
                    total.gradient += part.gradient;
                    total.hessian += part.hessian;
                }
            }
            total.value += data.groups[group].ln_jacobian;
        }
        total.hessian.fill_upper_triangle_with_lower_triangle();
        total
    }
}

/// One group's terms, and their covariates for the rows in hand.
struct Pass<'a> {
    terms: &'a [Term],
    point: Point<'a>,
    /// The inputs without their covariates, and then room for `x` and the width.
    constants: Inputs<f64>,
    /// Each term of a free parameter, as its position in `terms` and that of the parameter.
    moving: Few<(usize, usize)>,
    /// For each term that has a covariate. Such terms come last.
    covariates: Vec<Column>,
    plain_terms: usize,
}

impl<'a> Pass<'a> {
    fn new(model: &Model, terms: &'a [Term], free: &[usize], point: Point<'a>) -> Self {
        let plain_terms = terms.len() - model.covariate_terms().len();
        let mut constants = Inputs::from_elem(0.0, model.inputs() + 2);
        for term in &terms[..plain_terms] {
            constants[term.input] = term.parameter.map_or(1.0, |p| point.theta[p]);
        }
        let position = |(index, term): (usize, &Term)| {
            Some((index, free.binary_search(&term.parameter?).ok()?))
        };
        Self {
            moving: terms.iter().enumerate().filter_map(position).collect(),
            covariates: vec![[0.0; CHUNK]; terms.len() - plain_terms],
            terms,
            point,
            constants,
            plain_terms,
        }
    }

    fn add_rows(
        &mut self,
        function: &Function,
        table: &Table,
        all: Range<usize>,
        total: &mut Quadratic,
    ) {
        let program = if self.moving.is_empty() { function.value() } else { function.expansion() };
        let mut machine = program.start(&self.constants, all.len());
        for start in all.clone().step_by(CHUNK) {
            let rows = start..(start + CHUNK).min(all.end);
            let (n, weight) = (rows.len(), &table.weight[rows.clone()]);
            interrupt::tick(20 * n);
            self.load(&mut machine, table, rows.clone());
            machine.run(n);
            let output = |output| (!program.is_zero(output)).then(|| machine.output(output, n));
            self.add(function, weight, output, total);
        }
    }

    /// Each row is an integral, on nodes of its own.
    fn add_intervals(&mut self, model: &Model, cause: usize, table: &Table, total: &mut Quadratic) {
        for row in 0..table.x.len() {
            self.load_covariates(table, row..row + 1);
            let mut inputs = self.constants.clone();
            for (term, values) in self.terms[self.plain_terms..].iter().zip(&self.covariates) {
                inputs[term.input] +=
                    term.parameter.map_or(1.0, |p| self.point.theta[p]) * values[0];
            }
            let interval = (table.x[row], table.width[row]);
            let terms = model.failed_from(cause, &inputs, interval, !self.moving.is_empty());
            let (function, weight) = (model.outcome(table.outcome), &table.weight[row..=row]);
            self.add(function, weight, |output| Some(&terms[output..=output]), total);
        }
    }

    fn load_covariates(&mut self, table: &Table, rows: Range<usize>) {
        for (term, values) in self.terms[self.plain_terms..].iter().zip(&mut self.covariates) {
            let origin =
                term.parameter.and_then(|p| self.point.origin.get(p)).copied().unwrap_or(0.0);
            let raw = &table.covariates[term.column.unwrap_or(0)][rows.clone()];
            values.iter_mut().zip(raw).for_each(|(value, raw)| *value = raw - origin);
        }
    }

    fn load(&mut self, machine: &mut Machine, table: &Table, rows: Range<usize>) {
        let (n, inputs) = (rows.len(), self.constants.len() - 2);
        machine.set(inputs, &table.x[rows.clone()]);
        if let Some(width) = table.width.get(rows.clone()) {
            machine.set(inputs + 1, width);
        }
        self.load_covariates(table, rows);
        let terms = &self.terms[self.plain_terms..];
        for input in (0..inputs).filter(|&input| terms.iter().any(|term| term.input == input)) {
            let mut values = [self.constants[input]; CHUNK];
            for (term, column) in
                terms.iter().zip(&self.covariates).filter(|column| column.0.input == input)
            {
                let coefficient = term.parameter.map_or(1.0, |p| self.point.theta[p]);
                values.iter_mut().zip(column).for_each(|(value, x)| *value += coefficient * x);
            }
            machine.set(input, &values[..n]);
        }
    }

    /// `output` is `None` where it is zero in every row.
    fn add<'o>(
        &self,
        function: &Function,
        weight: &[f64],
        output: impl Fn(usize) -> Option<&'o [f64]>,
        total: &mut Quadratic,
    ) {
        let dot = |columns: [Option<&[f64]>; 3]| match columns {
            [Some(a), Some(b), c] => dot(a, b, c),
            _ => 0.0,
        };
        total.value += dot([Some(weight), output(0), None]);
        let mut room = [0.0; CHUNK];
        for &(a, row) in &self.moving {
            let (weighted, input) = (Some(self.times(a, weight, &mut room)), self.terms[a].input);
            total.gradient[row] += dot([weighted, output(1 + input), None]);
            for &(b, column) in self.moving.iter().filter(|other| other.1 <= row) {
                let bend = output(function.second(input, self.terms[b].input));
                total.hessian[(row, column)] += dot([weighted, bend, self.covariate(b)]);
            }
        }
    }

    fn covariate(&self, term: usize) -> Option<&[f64]> {
        term.checked_sub(self.plain_terms).map(|index| &self.covariates[index][..])
    }

    /// `values` times a term's covariate, if it has one.
    fn times<'v>(&self, term: usize, values: &'v [f64], room: &'v mut Column) -> &'v [f64] {
        let Some(covariate) = self.covariate(term) else { return values };
        let products = values.iter().zip(covariate).map(|(a, b)| a * b);
        room.iter_mut().zip(products).for_each(|(out, product)| *out = product);
        &room[..values.len()]
    }
}
