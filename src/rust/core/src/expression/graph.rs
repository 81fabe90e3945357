//! Builds expressions, simplifying them as it goes.

use super::Op;
use crate::family::Table;
use crate::numeric::Few;
use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

/// A node records the inputs that it depends on as bits.
pub const MAX_INPUTS: usize = 128;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Step {
    pub op: Op,
    /// Earlier steps. Those past the arity are zero.
    pub args: [u32; 3],
    pub inputs: u128,
}

impl Step {
    pub fn used(&self) -> impl Iterator<Item = usize> + '_ {
        self.args[..self.op.arity()].iter().map(|&arg| arg as usize)
    }
}

#[derive(Debug, Default)]
pub struct Graph {
    pub(super) steps: RefCell<Vec<Step>>,
    known: RefCell<HashMap<(Op, [u32; 3]), u32>>,
    /// For each input, the derivatives found so far, by step.
    pub(super) slopes: RefCell<Vec<Vec<Option<u32>>>>,
    table: RefCell<Option<Arc<Table>>>,
}

#[derive(Debug, Clone, Copy)]
pub struct Node<'g> {
    pub graph: &'g Graph,
    pub(super) id: u32,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

/// Some outputs of a graph with the steps that they need, as plain data.
#[derive(Debug, Clone, PartialEq)]
pub struct Template {
    pub(super) steps: Vec<Step>,
    pub(super) outputs: Vec<u32>,
    pub(super) table: Option<Arc<Table>>,
}

impl Graph {
    pub fn constant(&self, value: f64) -> Node<'_> {
        // Adding zero turns -0 into 0.
        self.insert(Op::Constant((value + 0.0).to_bits()), &[])
    }

    pub fn input(&self, index: usize) -> Node<'_> {
        assert!(index < MAX_INPUTS);
        self.insert(Op::Input(index as u8), &[])
    }

    pub fn inputs(&self, count: usize) -> Vec<Node<'_>> {
        (0..count).map(|index| self.input(index)).collect()
    }

    pub fn set_table(&self, table: &Arc<Table>) {
        self.table.replace(Some(Arc::clone(table)));
    }

    fn insert(&self, op: Op, nodes: &[Node]) -> Node<'_> {
        let mut args = [0; 3];
        args.iter_mut().zip(nodes).for_each(|(arg, node)| *arg = node.id);
        if matches!(op, Op::Add | Op::Mul) {
            args[..2].sort_unstable();
        }
        let id = *self.known.borrow_mut().entry((op, args)).or_insert_with(|| {
            let mut steps = self.steps.borrow_mut();
            let input_bit = if let Op::Input(index) = op { 1 << index } else { 0 };
            let inputs =
                nodes.iter().fold(input_bit, |all, node| all | steps[node.id as usize].inputs);
            steps.push(Step { op, args, inputs });
            steps.len() as u32 - 1
        });
        Node { graph: self, id }
    }

    pub fn apply<'g>(&'g self, op: Op, args: &[Node<'g>]) -> Node<'g> {
        let known = [0, 1, 2].map(|i| args.get(i).map_or(Some(0.0), |node| node.value()));
        if let [Some(a), Some(b), Some(c)] = known {
            return self.constant(op.apply([a, b, c], self.table.borrow().as_deref()));
        }
        self.simplify(op, args, known).unwrap_or_else(|| self.insert(op, args))
    }

    fn simplify<'g>(
        &'g self,
        op: Op,
        args: &[Node<'g>],
        known: [Option<f64>; 3],
    ) -> Option<Node<'g>> {
        let (a, b) = (args[0], args[args.len().min(2) - 1]);
        match (op, known[0], known[1]) {
            (Op::Add, Some(0.0), _) | (Op::Mul, Some(1.0), _) => Some(b),
            (Op::Add | Op::Sub, _, Some(0.0)) | (Op::Mul | Op::Div, _, Some(1.0)) => Some(a),
            (Op::Mul | Op::Div, Some(0.0), _) | (Op::Mul, _, Some(0.0)) => Some(self.constant(0.0)),
            (Op::Sub, Some(0.0), _) | (Op::Mul, Some(-1.0), _) => Some(-b),
            (Op::Mul | Op::Div, _, Some(-1.0)) => Some(-a),
            (Op::Sub | Op::Div, ..) if a == b => Some(self.constant(f64::from(op == Op::Div))),
            (Op::Add, ..) => {
                b.inside(Op::Neg).map(|b| a - b).or_else(|| a.inside(Op::Neg).map(|a| b - a))
            }
            (Op::Sub, ..) => b.inside(Op::Neg).map(|b| a + b),
            (Op::Mul, ..) if a.step().op == Op::Div && a.arg(1) == b => Some(a.arg(0)),
            (Op::Mul, ..) if b.step().op == Op::Div && b.arg(1) == a => Some(b.arg(0)),
            // Signs move outwards, where sums absorb them.
            (Op::Mul | Op::Div, ..) => match (a.inside(Op::Neg), b.inside(Op::Neg)) {
                (Some(a), _) => Some(-self.apply(op, &[a, b])),
                (_, Some(b)) => Some(-self.apply(op, &[a, b])),
                _ => None,
            },
            (Op::Neg, ..) => a.inside(Op::Neg),
            (Op::Ln, ..) if a.step().op == Op::Mul => {
                [0, 1].into_iter().find_map(|i| Some(a.arg(i).inside(Op::Exp)? + a.arg(1 - i).ln()))
            }
            (Op::Ln, ..) => a.inside(Op::Exp),
            (Op::Select, Some(test), _) => Some(if test > 0.0 { b } else { args[2] }),
            (Op::Select, ..) => (b == args[2]).then_some(b),
            _ => None,
        }
    }

    pub fn extract(&self, outputs: &[Node]) -> Template {
        let all = self.steps.borrow();
        let mut is_needed = vec![false; all.len()];
        outputs.iter().for_each(|node| is_needed[node.id as usize] = true);
        for id in (0..all.len()).rev() {
            if is_needed[id] {
                all[id].used().for_each(|arg| is_needed[arg] = true);
            }
        }
        let (mut steps, mut new_id) = (Vec::new(), vec![0; all.len()]);
        for id in (0..all.len()).filter(|&id| is_needed[id]) {
            new_id[id] = steps.len() as u32;
            steps.push(Step { args: all[id].args.map(|arg| new_id[arg as usize]), ..all[id] });
        }
        let outputs = outputs.iter().map(|node| new_id[node.id as usize]).collect();
        Template { steps, outputs, table: self.table.borrow().clone() }
    }

    /// The outputs of a template, with these nodes for its inputs.
    pub fn import<'g>(&'g self, template: &Template, inputs: &[Node<'g>]) -> Vec<Node<'g>> {
        template.table.iter().for_each(|table| self.set_table(table));
        let mut nodes: Vec<Node> = Vec::with_capacity(template.steps.len());
        for step in &template.steps {
            nodes.push(match step.op {
                Op::Input(index) => inputs[index as usize],
                op => self.apply(op, &step.used().map(|arg| nodes[arg]).collect::<Few<_>>()),
            });
        }
        template.outputs.iter().map(|&id| nodes[id as usize]).collect()
    }
}

impl Template {
    /// Whether it has a difference that can lose its digits.
    pub fn can_cancel(&self) -> bool {
        self.steps.iter().any(|step| step.op == Op::Rounded)
    }
}

impl<'g> Node<'g> {
    pub(super) fn step(self) -> Step {
        self.graph.steps.borrow()[self.id as usize]
    }

    pub(super) fn arg(self, position: usize) -> Self {
        Self { id: self.step().args[position], ..self }
    }

    /// The argument, if this node is `op` of one.
    fn inside(self, op: Op) -> Option<Self> {
        (self.step().op == op).then(|| self.arg(0))
    }

    /// The value, if it is a constant.
    pub fn value(self) -> Option<f64> {
        match self.step().op {
            Op::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub fn depends_on(self, input: usize) -> bool {
        self.step().inputs >> input & 1 == 1
    }

    /// This node and all that it is made from, each after its own parts. What only chooses
    /// between two ways to compute a value is no part of it.
    pub fn parts(self) -> Vec<Self> {
        let steps = self.graph.steps.borrow();
        let mut is_part = vec![false; self.id as usize + 1];
        is_part[self.id as usize] = true;
        for id in (0..is_part.len()).rev() {
            if is_part[id] {
                let tests = usize::from(steps[id].op == Op::Select);
                let most = if steps[id].op == Op::Rounded { 1 } else { 3 };
                steps[id].used().take(most).skip(tests).for_each(|arg| is_part[arg] = true);
            }
        }
        (0..=self.id).filter(|&id| is_part[id as usize]).map(|id| Self { id, ..self }).collect()
    }

    pub fn constant(self, value: f64) -> Self {
        self.graph.constant(value)
    }

    pub fn map(self, op: Op) -> Self {
        self.graph.apply(op, &[self])
    }
}

macro_rules! operator {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Node<'_> {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                self.graph.apply(Op::$name, &[self, other])
            }
        }
        impl $name<f64> for Node<'_> {
            type Output = Self;
            fn $method(self, other: f64) -> Self {
                self.$method(self.constant(other))
            }
        }
    )*};
}
operator!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Node<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        self.map(Op::Neg)
    }
}
