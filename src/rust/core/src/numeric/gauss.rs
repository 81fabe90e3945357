//! Fixed quadrature rules on the unit interval, with weights that sum to one.

use super::real::{constant, Real};
use nalgebra::DMatrix;
use std::sync::OnceLock;

/// The `n`-point Gauss rule for a Beta(a, b) weight, by Golub and Welsch's eigenvalue method.
pub fn beta_rule(n: usize, a: f64, b: f64) -> Vec<(f64, f64)> {
    // The canonical moments of the beta law give the recurrence without any 0/0 cases.
    let canonical = |k: usize| {
        let j = (k / 2) as f64;
        match k {
            0 => 0.0,
            _ if k % 2 == 1 => (a + j) / (a + b + 2.0 * j),
            _ => j / (a + b + 2.0 * j - 1.0),
        }
    };
    let zeta = |k: usize| if k == 0 { 0.0 } else { canonical(k) * (1.0 - canonical(k - 1)) };
    let jacobi = DMatrix::from_fn(n, n, |i, j| match i.abs_diff(j) {
        0 => zeta(2 * i) + zeta(2 * i + 1),
        1 => (zeta(2 * i.max(j) - 1) * zeta(2 * i.max(j))).sqrt(),
        _ => 0.0,
    });
    let eigen = jacobi.symmetric_eigen();
    (0..n).map(|i| (eigen.eigenvalues[i], eigen.eigenvectors[(0, i)].powi(2))).collect()
}

/// A node of the tanh-sinh rule, with its distance from 1 kept apart to keep its accuracy.
#[derive(Debug, Clone, Copy)]
pub struct UnitNode {
    pub p: f64,
    pub q: f64,
    /// `-ln q`: the standard exponential quantile.
    pub hazard: f64,
    pub weight: f64,
}

pub const MOST_HALVINGS: usize = 5;

/// The tanh-sinh rule with a step of 1/4, halved some times.
pub fn halved_rule(halvings: usize) -> &'static [UnitNode] {
    static RULES: [OnceLock<Vec<UnitNode>>; MOST_HALVINGS + 1] =
        [const { OnceLock::new() }; MOST_HALVINGS + 1];
    RULES[halvings].get_or_init(|| tanh_sinh(0.25 / f64::from(1 << halvings)))
}

/// The mean of a function of a standard exponential variable. The step is halved until the odd and
/// the even nodes agree, by when the two together have about twice their digits.
pub fn exponential_mean<T: Real>(f: impl Fn(f64) -> T) -> T {
    let mut halves = [constant::<T>(0.0); 2];
    for halvings in 1..=MOST_HALVINGS {
        halves.fill(constant(0.0));
        for (i, node) in halved_rule(halvings).iter().enumerate() {
            let value = f(node.hazard);
            // A formula may break down only at nodes that are so far out that they have no weight.
            if value.re().is_finite() {
                halves[i % 2] += value * node.weight;
            } else if node.weight > 1e-12 {
                return constant(f64::NAN);
            }
        }
        let [even, odd] = halves.map(|half| half.re());
        if (even - odd).abs() < 1e-7 * (1.0 + even.abs()) {
            break;
        }
    }
    halves[0] + halves[1]
}

/// The tanh-sinh rule with the given step, which takes singular ends in its stride.
pub fn tanh_sinh(step: f64) -> Vec<UnitNode> {
    let half = (3.3 / step) as i32;
    let node = |i: i32| {
        let s = f64::from(i) * step;
        let odds = (std::f64::consts::PI * s.sinh()).exp();
        let (p, q) = (odds / (1.0 + odds), 1.0 / (1.0 + odds));
        UnitNode { p, q, hazard: odds.ln_1p(), weight: s.cosh() * p * q }
    };
    let mut rule: Vec<UnitNode> = (-half..=half).map(node).collect();
    let total: f64 = rule.iter().map(|node| node.weight).sum();
    rule.iter_mut().for_each(|node| node.weight /= total);
    rule
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn beta_rules_give_beta_moments() {
        for (a, b) in [(1.0, 1.0), (0.5, 0.5), (3.0, 0.2)] {
            let moment: f64 = beta_rule(4, a, b).iter().map(|(x, w)| w * x.powi(7)).sum();
            let exact: f64 = (0..7).map(f64::from).map(|i| (a + i) / (a + b + i)).product();
            assert!((moment / exact - 1.0).abs() < 1e-12);
        }
    }

    #[test]
    fn tanh_sinh_gives_the_second_moment_of_an_exponential() {
        let moment: f64 = tanh_sinh(0.25).iter().map(|n| n.weight * n.q.ln().powi(2)).sum();
        assert!((moment - 2.0).abs() < 1e-12);
    }
}
