//! The log of a sum over what was not seen, as a function of a unit's inputs.
//!
//! With `p` each outcome's share of the sum and `l` its log, the gradient is the mean of `l'`, and
//! the Hessian is the mean of `l''` plus the variance of `l'`.

use crate::expression::{Function, Outputs};

#[derive(Debug)]
pub struct Mixture {
    inputs: usize,
    /// The sums of `p`, of `p l'` and of `p (l'' + l' l')`, laid out as a [`Function`]'s expansion.
    sums: Outputs,
}

/// Where each second derivative is in an expansion, and where the two first ones are.
fn pairs(inputs: usize) -> impl Iterator<Item = (usize, usize, usize)> {
    let firsts = (1..=inputs).flat_map(|i| (1..=i).map(move |j| (i, j)));
    (1 + inputs..).zip(firsts).map(|(at, (i, j))| (at, i, j))
}

impl Mixture {
    pub fn new(inputs: usize) -> Self {
        Self { inputs, sums: Outputs::from_elem(0.0, (inputs + 1) * (inputs + 2) / 2) }
    }

    /// Adds an outcome at some log times. `share` gives `p`, from the position of a time and `l`.
    /// `inputs` has room at its end for the time and a width.
    pub fn add(
        &mut self,
        outcome: &Function,
        inputs: &[f64],
        times: &[f64],
        share: impl Fn(usize, f64) -> f64,
    ) {
        let (size, sums) = (self.inputs, &mut self.sums);
        outcome.expansion().over(inputs, size, times, |machine, rows| {
            let output = |index: usize| machine.output(index, rows.len());
            let shares: Outputs = rows.clone().zip(output(0)).map(|(k, &l)| share(k, l)).collect();
            // An outcome of no weight may have no derivatives.
            let counted = || shares.iter().enumerate().filter(|share| *share.1 > 0.0);
            sums[0] += counted().map(|share| share.1).sum::<f64>();
            for i in 0..size {
                let a = output(1 + i);
                sums[1 + i] += counted().map(|(k, p)| p * a[k]).sum::<f64>();
            }
            for (at, i, j) in pairs(size) {
                let (a, b, bend) = (output(i), output(j), output(outcome.second(i - 1, j - 1)));
                sums[at] += counted().map(|(k, p)| p * (bend[k] + a[k] * b[k])).sum::<f64>();
            }
        });
    }

    /// Adds one outcome, given the expansion of its log.
    pub fn push(&mut self, share: f64, terms: &[f64]) {
        if share > 0.0 {
            self.sums[0] += share;
            (1..=self.inputs).for_each(|i| self.sums[i] += share * terms[i]);
            for (at, i, j) in pairs(self.inputs) {
                self.sums[at] += share * (terms[at] + terms[i] * terms[j]);
            }
        }
    }

    /// The expansion, given its value.
    pub fn expansion(&self, value: f64) -> Outputs {
        let mut terms: Outputs = self.sums.iter().map(|sum| sum / self.sums[0]).collect();
        terms[0] = value;
        pairs(self.inputs).for_each(|(at, i, j)| terms[at] -= terms[i] * terms[j]);
        terms
    }
}
