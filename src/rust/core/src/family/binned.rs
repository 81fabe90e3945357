//! A few thousand weighted rows that stand for millions.
//!
//! The range of the transformed times is cut into narrow bins. Within each, the rows' weights move
//! to eight Chebyshev points in such a way that every polynomial of degree seven keeps its sum. The
//! Burr and power terms are that smooth to about 1e-14 while `power * width` is at most a quarter.

use super::Group;

const NODES: usize = 8;
const WIDEST: f64 = 0.25;

#[derive(Debug, Clone)]
pub struct BinnedRows {
    width: f64,
    columns: [Vec<f64>; 3],
}

impl BinnedRows {
    /// Serves powers up to about twice `power`. `None` if it would save little.
    pub fn new(group: &Group, power: f64) -> Option<Self> {
        let first = group.y.iter().copied().fold(f64::INFINITY, f64::min);
        let range = group.summary.last - first;
        let bins = (2.0 * power * range / WIDEST).ceil();
        if !(1.0..=(group.y.len() / (3 * NODES)) as f64).contains(&bins) {
            return None;
        }
        let width = range / bins;
        let mut moments = vec![[[0.0; 2]; NODES]; bins as usize];
        for (y, d, w) in group.rows() {
            let position = (y - first) / width;
            let bin = position.floor().min(bins - 1.0);
            let x = 2.0 * (position - bin) - 1.0;
            let (mut term, mut next) = (1.0, x);
            for moment in &mut moments[bin as usize] {
                *moment = [moment[0] + d * term, moment[1] + w * term];
                (term, next) = (next, 2.0 * x * next - term);
            }
        }
        let mut columns: [Vec<f64>; 3] = Default::default();
        for (bin, moment) in moments.iter().enumerate().filter(|(_, moment)| moment[0][1] > 0.0) {
            for node in 0..NODES {
                let angle = std::f64::consts::PI * (node as f64 + 0.5) / NODES as f64;
                columns[0].push(first + width * (bin as f64 + 0.5 + 0.5 * angle.cos()));
                for side in 0..2 {
                    let term = |k: usize| 2.0 * moment[k][side] * (k as f64 * angle).cos();
                    let sum = moment[0][side] + (1..NODES).map(term).sum::<f64>();
                    columns[side + 1].push(sum / NODES as f64);
                }
            }
        }
        Some(Self { width, columns })
    }

    pub fn columns(&self, power: f64) -> Option<[&[f64]; 3]> {
        (power * self.width <= WIDEST).then(|| self.columns.each_ref().map(Vec::as_slice))
    }
}
