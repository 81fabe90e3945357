//! Quadrature in up to three dimensions, by the trapezoid rule on a lattice.
//!
//! The lattice is laid out by the curvature at the mode and stretched towards the tails, and it
//! grows outwards from the mode for as long as the density matters. For a smooth density the
//! rule's error falls faster than any power of the spacing. Sums with alternating signs show the
//! error at twice the spacing, which is halved until they vanish.

use super::density::Density;
use super::modes::Mode;
use crate::bayes::loss::CUTS;
use crate::general::Inputs;
use crate::numeric::random::{exponential, uniform, Rng};
use crate::numeric::Few;
use nalgebra::{DMatrix, DVector};
use std::cell::OnceCell;
use std::collections::HashMap;

pub const MOST_DIMENSIONS: usize = 3;

/// For each dimension, the first spacing in standard deviations, and the alternating sum allowed.
const SPACINGS: [f64; 4] = [1.0, 0.04, 0.2, 0.36];
const TOLERANCES: [f64; 4] = [0.0, 1e-6, 3e-5, 1e-3];

/// The spacing grows exponentially beyond about this many standard deviations.
const STRETCH: f64 = 3.0;

type Key = [i32; MOST_DIMENSIONS];

#[derive(Debug, Clone)]
pub struct Node {
    key: Key,
    /// The density times the size of the node's cell, relative to that at the mode.
    pub ln_weight: f64,
    /// The link values of the block's free parameters.
    pub links: [f64; MOST_DIMENSIONS],
}

#[derive(Debug, Clone)]
pub struct Lattice {
    centre: DVector<f64>,
    factor: DMatrix<f64>,
    spacing: f64,
    peak: f64,
    pub nodes: Vec<Node>,
    /// The log weight wherever it has been computed, which includes a rim around the nodes.
    seen: HashMap<Key, f64>,
    lines: [OnceCell<Vec<Vec<usize>>>; MOST_DIMENSIONS],
}

impl Lattice {
    /// `None` if it would take more than `budget` points. It grows from `starts` as well.
    pub fn new(density: &Density, mode: &Mode, starts: &[&[f64]], budget: usize) -> Option<Self> {
        let d = density.dimension();
        let mut spacing = *SPACINGS.get(d)?;
        loop {
            let mut lattice = Self {
                centre: DVector::from_column_slice(&mode.at),
                factor: mode.factor(),
                spacing,
                peak: mode.value,
                nodes: Vec::new(),
                seen: HashMap::new(),
                lines: Default::default(),
            };
            let keys =
                starts.iter().filter_map(|u| lattice.key(u)).chain([Key::default()]).collect();
            lattice.grow(density, keys, budget, &mut |node, _| node > -CUTS[1])?;
            let excess = lattice.alternating_sum() / TOLERANCES[d];
            if d == 0 || excess <= 1.0 {
                return Some(lattice);
            }
            let shrink: f64 = if excess < 8.0 { 0.7 } else { 0.5 };
            if lattice.seen.len() as f64 > budget as f64 * shrink.powi(d as i32) || spacing < 1e-5 {
                return None;
            }
            spacing *= shrink;
        }
    }

    /// The same, with more nodes wherever the density times `exp(ln_h)` matters.
    pub fn widened(
        &self,
        density: &Density,
        ln_h: &dyn Fn(&[f64]) -> f64,
        budget: usize,
    ) -> Option<Self> {
        let mut lattice = Self {
            nodes: Vec::new(),
            seen: HashMap::new(),
            lines: Default::default(),
            ..self.clone()
        };
        let mut peak = f64::NEG_INFINITY;
        let mut keep = |ln_weight: f64, theta: &[f64]| {
            let tilted = ln_weight + ln_h(theta);
            peak = peak.max(tilted);
            ln_weight > -CUTS[1] || tilted > peak - CUTS[0]
        };
        lattice.grow(
            density,
            self.nodes.iter().rev().map(|node| node.key).collect(),
            budget,
            &mut keep,
        )?;
        Some(lattice)
    }

    fn grow(
        &mut self,
        density: &Density,
        mut pending: Vec<Key>,
        budget: usize,
        keep: &mut dyn FnMut(f64, &[f64]) -> bool,
    ) -> Option<()> {
        while let Some(key) = pending.pop() {
            if self.seen.contains_key(&key) {
                continue;
            }
            let (ln_weight, theta) = self.at(density, key.map(f64::from));
            self.seen.insert(key, ln_weight);
            if self.seen.len() > budget {
                return None;
            }
            if ln_weight.is_finite() && keep(ln_weight, &theta) {
                let mut links = [0.0; MOST_DIMENSIONS];
                links.iter_mut().zip(density.free()).for_each(|(link, &p)| *link = theta[p]);
                self.nodes.push(Node { key, ln_weight, links });
                pending.extend((0..self.dimension()).flat_map(|axis| neighbours(key, axis)));
            }
        }
        (!self.nodes.is_empty()).then_some(())
    }

    pub fn dimension(&self) -> usize {
        self.centre.len()
    }

    /// The log weight and link values at a place, which is measured in spacings.
    fn at(&self, density: &Density, place: [f64; MOST_DIMENSIONS]) -> (f64, Inputs<f64>) {
        let (mut u, mut stretch) = (Few::from_slice(self.centre.as_slice()), 1.0);
        for (j, place) in place.iter().enumerate().take(u.len()) {
            let sinh = (place * self.spacing / STRETCH).sinh();
            stretch *= 1.0 + sinh * sinh;
            (j..u.len()).for_each(|i| u[i] += self.factor[(i, j)] * STRETCH * sinh);
        }
        let (value, theta) = density.at(&u);
        (value - self.peak + 0.5 * stretch.ln(), theta)
    }

    fn key(&self, u: &[f64]) -> Option<Key> {
        let z =
            self.factor.solve_lower_triangular(&(DVector::from_column_slice(u) - &self.centre))?;
        let place = |z: &f64| ((z / STRETCH).asinh() * STRETCH / self.spacing).round() as i32;
        Some(std::array::from_fn(|i| z.get(i).map_or(0, place)))
    }

    fn total(&self) -> f64 {
        self.nodes.iter().map(|node| node.ln_weight.exp()).sum()
    }

    /// The largest sum with signs that alternate along some axes, as a share of the total.
    fn alternating_sum(&self) -> f64 {
        let mut sums = [0.0; 1 << MOST_DIMENSIONS];
        for node in &self.nodes {
            let parity = (0..MOST_DIMENSIONS).map(|axis| (node.key[axis] & 1) << axis).sum::<i32>();
            sums[parity as usize] += node.ln_weight.exp();
        }
        let signed = |axes: usize| {
            let sign =
                |parity: usize| if (parity & axes).count_ones() % 2 == 0 { 1.0 } else { -1.0 };
            sums.iter().enumerate().map(|(parity, sum)| sign(parity) * sum).sum::<f64>().abs()
        };
        (1..1 << self.dimension()).map(signed).fold(0.0, f64::max) / signed(0)
    }

    /// The log integral of the density.
    pub fn ln_integral(&self) -> f64 {
        let ln_cell: f64 = self.factor.diagonal().iter().map(|x| (x * self.spacing).ln()).sum();
        self.peak + ln_cell + self.total().ln()
    }

    /// They sum to one.
    pub fn weights(&self) -> Vec<f64> {
        let total = self.total();
        self.nodes.iter().map(|node| node.ln_weight.exp() / total).collect()
    }

    /// The unbroken runs of nodes along an axis.
    pub fn lines(&self, axis: usize) -> &[Vec<usize>] {
        self.lines[axis].get_or_init(|| {
            let key = |&node: &usize| self.nodes[node].key;
            let mut order: Vec<usize> = (0..self.nodes.len()).collect();
            order.sort_unstable_by_key(|node| [1, 2, 0].map(|turn| key(node)[(axis + turn) % 3]));
            order
                .chunk_by(|a, b| neighbours(key(a), axis)[1] == key(b))
                .map(<[_]>::to_vec)
                .collect()
        })
    }

    /// Independent draws, by rejection. The envelope is flat on each cell, at a height that a
    /// density with the slopes of its neighbours cannot pass.
    pub fn draw(
        &self,
        density: &Density,
        count: usize,
        rng: &mut Rng,
        mut store: impl FnMut(usize, &[f64]),
    ) {
        let ceiling = |node: &Node| {
            let rise = |axis: usize| {
                let gap =
                    |key: Key| self.seen.get(&key).map_or(0.0, |y| (y - node.ln_weight).abs());
                let [below, above] = neighbours(node.key, axis).map(gap);
                (0.5 * below.max(above)).min(2.0)
            };
            node.ln_weight + (0..self.dimension()).map(rise).sum::<f64>()
        };
        let ceilings: Vec<f64> = self.nodes.iter().map(ceiling).collect();
        let mut total = 0.0;
        let accumulate = |ceiling: &f64| {
            total += ceiling.exp();
            total
        };
        let below: Vec<f64> = ceilings.iter().map(accumulate).collect();
        let mut done = 0;
        while done < count {
            let wanted = uniform(rng) * total;
            let cell = below.partition_point(|&sum| sum < wanted).min(below.len() - 1);
            let place = self.nodes[cell].key.map(|middle| f64::from(middle) + uniform(rng) - 0.5);
            let (ln_weight, theta) = self.at(density, place);
            if ln_weight + exponential(rng) > ceilings[cell] {
                store(done, &theta);
                done += 1;
            }
        }
    }
}

fn neighbours(key: Key, axis: usize) -> [Key; 2] {
    [-1, 1].map(|step| std::array::from_fn(|i| key[i] + if i == axis { step } else { 0 }))
}
