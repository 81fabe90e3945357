//! The terms of a rule whose nodes move, with all their derivatives in a law's inputs at once.
//! Dual numbers would take a pass over the nodes for each pair of inputs.

use super::{place, Part, Rule, CHORD, DERIVATIVE_DEPTH, LEAST_FALL};
use crate::expression::{Function, Outputs};
use crate::general::law::Law;
use crate::numeric::real::{across, Hyper};

/// A function of two ends, given its expansions in `aa`, `ab` and `bb`, as the ends move.
fn chain([aa, ab, bb]: [Hyper; 3], [a, b]: [Hyper; 2]) -> Hyper {
    let bend = aa.eps1eps2 * a.eps1 * a.eps2
        + ab.eps1eps2 * (a.eps1 * b.eps2 + a.eps2 * b.eps1)
        + bb.eps1eps2 * b.eps1 * b.eps2;
    let slope = |a: f64, b: f64| ab.eps1 * a + ab.eps2 * b;
    let (first, second) = (slope(a.eps1, b.eps1), slope(a.eps2, b.eps2));
    Hyper::new(ab.re, first, second, slope(a.eps1eps2, b.eps1eps2) + bend)
}

impl Part<'_> {
    /// `ln_density + ln(dx / du)` at some values of `u`.
    fn expansions(&self, law: &Law<f64>, ln_density: &Function, nodes: &[f64]) -> Vec<Outputs> {
        let (size, ends) = (law.inputs.len(), [self.piece.low, self.piece.high]);
        let follow = |(i, j): (usize, usize)| {
            let inputs = across(&law.inputs, i, j).into_iter().collect();
            let moving = Law { curves: law.curves, inputs, changes: law.changes };
            (i, j, ends.map(|end| end.follow(&[&moving])))
        };
        let pairs: Vec<_> =
            (0..size).flat_map(|i| (0..=i).map(move |j| (i, j))).map(follow).collect();
        let seeds = [(0, 0), (0, 1), (1, 1)].map(|(i, j)| across(&ends.map(|end| end.x), i, j));
        let places: Vec<_> =
            nodes.iter().map(|&u| seeds.each_ref().map(|at| place(u, [at[0], at[1]]))).collect();
        let times: Vec<f64> = places.iter().map(|place| place[0].0.re).collect();
        let mut all = Vec::with_capacity(nodes.len());
        let inputs = [&law.inputs[..], &[0.0]].concat();
        ln_density.expansion_over_last().over(&inputs, size, &times, |machine, rows| {
            for (k, place) in places[rows].iter().enumerate() {
                let first = |i: usize| machine.output(1 + i, k + 1)[k];
                let second = |i, j| machine.output(ln_density.second(i, j), k + 1)[k];
                let mut terms = Outputs::from_elem(0.0, 1 + size + pairs.len());
                terms[0] = machine.output(0, k + 1)[k] + place[0].1.re;
                for (at, &(i, j, ends)) in (1 + size..).zip(&pairs) {
                    let x = chain(place.map(|place| place.0), ends);
                    let ln_slope = chain(place.map(|place| place.1), ends);
                    terms[1 + i] = first(i) + first(size) * x.eps1 + ln_slope.eps1;
                    terms[at] = second(i, j)
                        + second(i, size) * x.eps2
                        + (second(j, size) + second(size, size) * x.eps2) * x.eps1
                        + first(size) * x.eps1eps2
                        + ln_slope.eps1eps2;
                }
                all.push(terms);
            }
        });
        all
    }
}

impl Rule<'_> {
    /// Visits the nodes that [`Self::fixed_nodes`] leaves out, for the integrand `exp(ln_density)`.
    /// Each comes with its share of the integral, and the expansion of the log of its term.
    pub fn visit_moving(
        &self,
        law: &Law<f64>,
        ln_density: &Function,
        mut each: impl FnMut(f64, &[f64]),
    ) {
        for part in self.parts.iter().filter(|part| part.piece.is_singular()) {
            let (first, last) = part.trusted(DERIVATIVE_DEPTH);
            let inside = || part.integral.rule().filter(|node| (first..=last).contains(&node.0));
            let nodes: Vec<f64> = inside().map(|node| node.0).collect();
            for (terms, (_, ln_weight)) in
                part.expansions(law, ln_density, &nodes).iter().zip(inside())
            {
                each((terms[0] + ln_weight - self.ln_value).exp(), terms);
            }
            for (end, inwards) in [(first, CHORD), (last, -CHORD)] {
                let beyond =
                    part.integral.rule().map(|(u, ln_weight)| ((end - u) / inwards, ln_weight));
                let mut chord = None;
                for (chords, ln_weight) in beyond.filter(|node| node.0 > 0.0) {
                    let at = chord.get_or_insert_with(|| {
                        part.expansions(law, ln_density, &[end, end + inwards])
                    });
                    let mut terms = at[0].clone();
                    if at[1][0] - at[0][0] < LEAST_FALL * CHORD {
                        terms[0] -= chords * CHORD;
                    } else {
                        terms.iter_mut().zip(&at[1]).for_each(|(a, b)| *a -= (b - *a) * chords);
                    }
                    each((terms[0] + ln_weight - self.ln_value).exp(), &terms);
                }
            }
        }
    }
}
