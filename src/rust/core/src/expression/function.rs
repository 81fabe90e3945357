//! One expression, with its gradient and Hessian made when they are first needed.

use super::{Graph, Node, Op, Outputs, Program, Template};
use crate::numeric::real::{constant, Real};
use smallvec::SmallVec;
use std::sync::OnceLock;

#[derive(Debug)]
pub struct Function {
    /// Derivatives are in this many inputs, which come first.
    variables: usize,
    is_column: Vec<bool>,
    value: Program,
    can_cancel: bool,
    expansion: OnceLock<Program>,
    expansion_over_last: OnceLock<Program>,
    bounds: OnceLock<Vec<Function>>,
}

impl Function {
    /// `is_column` has an entry for each input of the graph.
    pub fn new(output: Node, variables: usize, is_column: Vec<bool>) -> Self {
        let value = Program::new(output.graph.extract(&[output]), &is_column);
        Self {
            variables,
            is_column,
            can_cancel: value.template().can_cancel(),
            value,
            expansion: OnceLock::new(),
            expansion_over_last: OnceLock::new(),
            bounds: OnceLock::new(),
        }
    }

    /// A function of single numbers, with derivatives in all of them.
    pub fn scalar(output: Node, inputs: usize) -> Self {
        Self::new(output, inputs, vec![false; inputs])
    }

    pub fn value(&self) -> &Program {
        &self.value
    }

    /// Whether it has a difference that can lose its digits.
    pub fn can_cancel(&self) -> bool {
        self.can_cancel
    }

    /// The value, then the gradient, then the lower triangle of the Hessian by rows.
    pub fn expansion(&self) -> &Program {
        self.expansion.get_or_init(|| Program::new(self.differentiate(), &self.is_column))
    }

    /// The same, with the last input as the only column.
    pub fn expansion_over_last(&self) -> &Program {
        self.expansion_over_last.get_or_init(|| {
            let is_column: Vec<bool> =
                (1..=self.is_column.len()).map(|i| i == self.is_column.len()).collect();
            Program::new(self.expansion().template().clone(), &is_column)
        })
    }

    /// Functions of the same inputs, each of which changes sign where the last input passes an end
    /// of a support.
    pub fn bounds(&self) -> &[Function] {
        self.bounds.get_or_init(|| {
            let (template, inputs) = (self.value.template(), self.is_column.len());
            let marked = template.steps.iter().filter(|step| step.op == Op::Bound);
            let outputs = marked.map(|step| step.args[0]).collect();
            let graph = Graph::default();
            let tests =
                graph.import(&Template { outputs, ..template.clone() }, &graph.inputs(inputs));
            let in_time = tests.into_iter().filter(|test| test.depends_on(inputs - 1));
            in_time.map(|test| Self::scalar(test, inputs)).collect()
        })
    }

    /// Where an entry of the Hessian is among the outputs of [`Self::expansion`].
    pub fn second(&self, i: usize, j: usize) -> usize {
        let (row, column) = (i.max(j), i.min(j));
        1 + self.variables + row * (row + 1) / 2 + column
    }

    fn differentiate(&self) -> Template {
        let graph = Graph::default();
        let mut outputs = graph.import(self.value.template(), &graph.inputs(self.is_column.len()));
        let gradient: Vec<Node> = (0..self.variables).map(|i| outputs[0].derivative(i)).collect();
        outputs.extend(&gradient);
        for (i, slope) in gradient.iter().enumerate() {
            outputs.extend((0..=i).map(|j| slope.derivative(j)));
        }
        graph.extract(&outputs)
    }

    /// The value at one row, right to two derivatives.
    pub fn at<T: Real>(&self, inputs: &[T]) -> T {
        if T::NDERIV == 0 {
            return constant(self.value.template().at(&real_parts(inputs))[0]);
        }
        self.near(&self.terms_at(inputs), inputs)
    }

    /// The outputs of [`Self::expansion`] at one row.
    pub fn terms_at<T: Real>(&self, inputs: &[T]) -> Outputs {
        self.expansion().template().at(&real_parts(inputs))
    }

    /// As [`Self::at`], given the terms at the same point.
    pub fn near<T: Real>(&self, terms: &[f64], inputs: &[T]) -> T {
        let mut total = constant::<T>(terms[0]);
        // An input at the end of its range stays there.
        let moves = |i: &usize| inputs[*i].re().is_finite() && terms[0].is_finite();
        let step = |i: usize| inputs[i] - inputs[i].re();
        for i in (0..self.variables).filter(moves) {
            let mut slope = step(i) * (0.5 * terms[self.second(i, i)]) + terms[1 + i];
            for j in (0..i).filter(moves) {
                slope += step(j) * terms[self.second(i, j)];
            }
            total += step(i) * slope;
        }
        total
    }
}

fn real_parts<T: Real>(inputs: &[T]) -> SmallVec<[f64; 8]> {
    inputs.iter().map(|x| x.re()).collect()
}
