//! Functions of nodes, in forms that neither overflow nor cancel.

use super::{Node, Op, Smooth};
use crate::numeric::special::NEGLIGIBLE;
use crate::numeric::tails::LN_SQRT_TAU;

/// A logarithm below this is that of zero.
const LN_ZERO: f64 = -1e300;

impl Node<'_> {
    pub fn exp(self) -> Self {
        self.map(Op::Exp)
    }

    pub fn exp_m1(self) -> Self {
        self.map(Op::ExpM1)
    }

    pub fn ln(self) -> Self {
        self.map(Op::Ln)
    }

    pub fn ln_1p(self) -> Self {
        self.map(Op::Ln1p)
    }

    /// `ln(1 + e^z)`.
    pub fn softplus(self) -> Self {
        self.map(Op::Softplus)
    }

    /// `ln(1 - e^-x)`.
    pub fn ln_one_minus_exp(self) -> Self {
        self.map(Op::LnOneMinusExp)
    }

    pub fn smooth(self, function: Smooth) -> Self {
        self.map(Op::Smooth(function, 0))
    }

    pub fn ln_gamma(self) -> Self {
        self.smooth(Smooth::LnGamma)
    }

    /// `yes` where `self > bound`, and otherwise `no`, as where `self` is NaN.
    pub fn above(self, bound: f64, yes: Self, no: Self) -> Self {
        self.graph.apply(Op::Select, &[self - bound, yes, no])
    }

    /// `yes` where `self < bound`, and otherwise `no`, as where `self` is NaN.
    pub fn below(self, bound: f64, yes: Self, no: Self) -> Self {
        self.graph.apply(Op::Select, &[self.constant(bound) - self, yes, no])
    }

    /// `yes` where `self` is the logarithm of zero, and otherwise `no`.
    pub fn if_ln_zero(self, yes: Self, no: Self) -> Self {
        self.below(LN_ZERO, yes, no)
    }

    pub fn abs(self) -> Self {
        self.above(0.0, self, -self)
    }

    /// Zero where this is smaller than its rounding `error`, but with its own derivatives.
    pub fn beyond_rounding(self, error: Self) -> Self {
        let value = (error - self.abs()).above(0.0, self.constant(0.0), self);
        self.graph.apply(Op::Rounded, &[self, value])
    }

    /// `ln(e^a + e^b)`.
    pub fn ln_add(self, other: Self) -> Self {
        let gap = self - other;
        let (high, low) = (gap.above(0.0, self, other), gap.above(0.0, other, self));
        low.if_ln_zero(high, high + (low - high).softplus())
    }

    /// `ln ln(1 + e^z)`.
    pub fn ln_softplus(self) -> Self {
        self.below(-NEGLIGIBLE, self, self.softplus().ln())
    }

    /// `ln(exp(e^v) - 1)`.
    pub fn ln_expm1_exp(self) -> Self {
        self.below(-NEGLIGIBLE, self, self.exp() + self.exp().ln_one_minus_exp())
    }

    /// `ln(1 - exp(-e^v))`: the log probability of failure at the log cumulative hazard `v`.
    pub fn ln_failed(self) -> Self {
        let middle = self.exp().ln_one_minus_exp();
        self.above(7.0, self.constant(0.0), self.below(-NEGLIGIBLE, self, middle))
    }

    /// Given `ln(-ln p)`, the same of `1 - p`.
    pub fn complement(self) -> Self {
        let ln_rest = self.below(-NEGLIGIBLE, self, self.exp().ln_one_minus_exp());
        let value = self.above(NEGLIGIBLE.ln(), -self.exp(), (-ln_rest).ln());
        self.graph.apply(Op::Complement, &[self, value])
    }

    /// The log of minus the slope of `c`, the complement of this: `(v + e^c) - (c + e^v)`. In
    /// each tail one of the two sums vanishes.
    pub(super) fn ln_complement_slope(self, complement: Self) -> Self {
        let zero = self.constant(0.0);
        self.below(-NEGLIGIBLE, zero, self + complement.exp())
            - self.above(NEGLIGIBLE.ln(), zero, complement + self.exp())
    }

    /// `ln(-ln p)`, given `ln p` and, for where that underflows, `ln(1 - p)`.
    pub fn ln_neg(self, ln_rest: Self) -> Self {
        self.above(-1e-100, ln_rest, (-self).ln())
    }

    pub fn ln_normal_density(self) -> Self {
        self * self * -0.5 - LN_SQRT_TAU
    }

    /// The log density of Prentice's standard variable with shape `q`.
    pub fn ln_prentice_density(self, q: Self) -> Self {
        let front = (q * q).smooth(Smooth::StirlingRemainderAtRecip) + LN_SQRT_TAU;
        -front - self * self * (q * self).smooth(Smooth::ExpRemainder)
    }

    /// The log survival function of Prentice's standard variable with shape `q`.
    pub fn ln_prentice_tail(self, q: Self) -> Self {
        let tail = self.graph.apply(Op::LnGammaTail(0), &[q, self]);
        // Long after all its digits have become those of 1, its derivatives overflow.
        (q * self).above(600.0, q.below(0.0, q.constant(0.0), tail), tail)
    }

    /// Prentice's `(q, w)` for the log of a gamma variable with unit rate.
    pub fn as_prentice(self, ln_shape: Self) -> (Self, Self) {
        let q = (ln_shape * -0.5).exp();
        (q, (self - ln_shape) / q)
    }
}
