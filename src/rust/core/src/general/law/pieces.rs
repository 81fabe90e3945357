//! The stretches of time within which a density is smooth.
//!
//! They end at the steps of stress, which stay where they are, and at the ends of a support, which
//! may move with the parameters and at which the density may be infinite.

use super::{Law, FAR};
use crate::expression::Function;
use crate::numeric::real::{constant, Real};
use crate::numeric::Few;

/// Log times closer than this share of their size are one.
const SAME_TIME: f64 = 1e-13;

/// A point at which a density breaks, or an end of a range.
#[derive(Debug, Clone, Copy)]
pub struct End<'a> {
    pub x: f64,
    /// Whether a support begins or ends here.
    pub is_singular: bool,
    /// If it does so inside the range: which law's, and the function that is zero there.
    root_of: Option<(usize, &'a Function)>,
}

#[derive(Debug, Clone, Copy)]
pub struct Piece<'a> {
    pub low: End<'a>,
    pub high: End<'a>,
}

impl Piece<'_> {
    pub fn is_singular(&self) -> bool {
        self.low.is_singular || self.high.is_singular
    }
}

impl End<'_> {
    fn fixed(x: f64) -> Self {
        Self { x, is_singular: false, root_of: None }
    }

    /// Its log time with derivatives, under the laws that it was found from.
    pub fn follow<T: Real>(&self, laws: &[&Law<T>]) -> T {
        let Some((law, test)) = self.root_of.filter(|_| T::NDERIV > 0) else {
            return constant(self.x);
        };
        let mut inputs = laws[law].inputs.clone();
        let last = inputs.len();
        inputs.push(constant(self.x));
        let terms = test.terms_at(&inputs);
        // Each step along the tangent makes one more derivative right.
        for _ in 0..T::NDERIV {
            let miss = test.near(&terms, &inputs) - terms[0];
            inputs[last] -= miss / terms[1 + last];
        }
        inputs[last]
    }
}

/// The pieces of a range of log times, in order, within which all of some laws are smooth.
pub fn pieces<'a>(laws: &[&Law<'a, f64>], (from, to): (f64, f64)) -> Few<Piece<'a>> {
    let mut ends: Few<End> = Few::from_slice(&[End::fixed(from), End::fixed(to)]);
    let steps = laws[0].changes.iter().map(|change| change.ln());
    ends.extend(steps.filter(|&x| x > from && x < to).map(End::fixed));
    let margin = |x: f64| SAME_TIME * (1.0 + x.abs().min(FAR));
    let wider = ((from - margin(from)).max(-FAR), (to + margin(to)).min(FAR));
    for (index, law) in laws.iter().enumerate() {
        for test in law.curves.ln_cumhaz.bounds() {
            let Some(x) = law.sign_change(test, wider) else { continue };
            match ends.iter_mut().find(|end| (end.x - x).abs() <= 2.0 * margin(x)) {
                Some(end) => end.is_singular = true,
                None => ends.push(End { x, is_singular: true, root_of: Some((index, test)) }),
            }
        }
    }
    ends.sort_unstable_by(|a, b| a.x.total_cmp(&b.x));
    ends.windows(2).map(|pair| Piece { low: pair[0], high: pair[1] }).collect()
}

impl Law<'_, f64> {
    /// Where a monotone function of `x` crosses zero, to the last digit.
    fn sign_change(&self, test: &Function, (mut low, mut high): (f64, f64)) -> Option<f64> {
        let is_positive = |x: f64| self.at(test, x) > 0.0;
        let first = is_positive(low);
        if low >= high || first == is_positive(high) {
            return None;
        }
        while high - low > f64::EPSILON * low.abs().max(0.1) {
            let middle = 0.5 * (low + high);
            *(if is_positive(middle) == first { &mut low } else { &mut high }) = middle;
        }
        Some(0.5 * (low + high))
    }

    /// Where its density breaks, in order.
    pub fn breaks(&self) -> Few<End<'_>> {
        let all = pieces(&[self], (f64::NEG_INFINITY, f64::INFINITY));
        all[1..].iter().map(|piece| piece.low).collect()
    }
}
