//! The operations that a graph is made of, and their values.

use crate::family::Table;
use crate::numeric::real::{Dual2, Dual3, Hyper, Real};
use crate::numeric::special::{ln_exprel, ln_one_minus_exp, softplus};
use crate::numeric::tails::{
    exp_remainder, ln_beta_cdf, ln_gamma_of, ln_gamma_tail, ln_normal_cdf,
    stirling_remainder_at_recip,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Op {
    /// The bits of a number.
    Constant(u64),
    Input(u8),
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    Exp,
    ExpM1,
    Ln,
    Ln1p,
    /// `ln(1 + e^a)`.
    Softplus,
    /// `ln(1 - e^-a)`.
    LnOneMinusExp,
    LnNormalCdf,
    /// The second argument, which is [`super::Node::complement`] of the first. Marking it so gives
    /// it a shorter derivative than that of its parts.
    Complement,
    /// The second argument, which is the first or, if that is only rounding, zero. Its derivatives
    /// are those of the first.
    Rounded,
    /// Its argument, marked as one that changes sign at an end of a support.
    Bound,
    /// A derivative of a function, of order up to 3.
    Smooth(Smooth, u8),
    /// A derivative in `q` of [`ln_gamma_tail`] at `(q, w)`, of order up to 2.
    LnGammaTail(u8),
    /// A derivative in `a` and in `b` of [`ln_beta_cdf`] at `(a, b, logit)`, of order up to 2.
    LnBetaCdf(u8, u8),
    /// The second argument where the first is above zero, and otherwise the third.
    Select,
}

/// Functions whose derivatives come from dual numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Smooth {
    Sin,
    Cos,
    Asin,
    Atan,
    LnGamma,
    /// `ln((e^z - 1) / z)`.
    LnExprel,
    ExpRemainder,
    StirlingRemainderAtRecip,
    /// The graph's own table.
    Tabulated,
}

impl Smooth {
    fn at<T: Real>(self, x: T) -> T {
        match self {
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Asin => x.asin(),
            Self::Atan => x.atan(),
            Self::LnGamma => ln_gamma_of(x),
            Self::LnExprel => ln_exprel(x),
            Self::ExpRemainder => exp_remainder(x),
            Self::StirlingRemainderAtRecip => stirling_remainder_at_recip(x),
            Self::Tabulated => T::from(f64::NAN),
        }
    }

    #[inline(never)]
    fn derivative(self, order: usize, x: f64, table: Option<&Table>) -> f64 {
        let all = match (self, table) {
            (Self::Tabulated, Some(table)) => table.at(x),
            _ if order == 0 => return self.at(x),
            _ => {
                let y = self.at(Dual3::new(x, 1.0, 0.0, 0.0));
                [y.re, y.v1, y.v2, y.v3]
            }
        };
        all.get(order).copied().unwrap_or(f64::NAN)
    }
}

impl Op {
    pub fn arity(self) -> usize {
        match self {
            Self::Constant(_) | Self::Input(_) => 0,
            Self::Add | Self::Sub | Self::Mul | Self::Div => 2,
            Self::Complement | Self::Rounded | Self::LnGammaTail(_) => 2,
            Self::LnBetaCdf(..) | Self::Select => 3,
            _ => 1,
        }
    }

    /// The value at some arguments, of which those past the arity are ignored.
    #[inline(always)]
    pub fn apply(self, [a, b, c]: [f64; 3], table: Option<&Table>) -> f64 {
        match self {
            Self::Constant(bits) => f64::from_bits(bits),
            Self::Input(_) => f64::NAN,
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Neg => -a,
            Self::Exp => a.exp(),
            Self::ExpM1 => a.exp_m1(),
            Self::Ln => a.ln(),
            Self::Ln1p => a.ln_1p(),
            Self::Softplus => softplus(a),
            Self::LnOneMinusExp => ln_one_minus_exp(a),
            Self::LnNormalCdf => ln_normal_cdf(a),
            Self::Complement | Self::Rounded => b,
            Self::Bound => a,
            Self::Smooth(function, order) => function.derivative(order.into(), a, table),
            Self::LnGammaTail(_) | Self::LnBetaCdf(..) => self.incomplete([a, b, c]),
            Self::Select if a > 0.0 => b,
            Self::Select => c,
        }
    }

    #[inline(never)]
    fn incomplete(self, [a, b, c]: [f64; 3]) -> f64 {
        if a.is_nan() || b.is_nan() || (self.arity() == 3 && c.is_nan()) {
            return f64::NAN;
        }
        let gamma = || ln_gamma_tail(Dual2::new(a, 1.0, 0.0), b.into());
        let beta = |first_a: bool, second_a: bool| {
            let seeded = |x, is_a: bool| {
                Hyper::new(x, f64::from(first_a == is_a), f64::from(second_a == is_a), 0.0)
            };
            ln_beta_cdf(seeded(a, true), seeded(b, false), c)
        };
        match self {
            Self::LnGammaTail(0) => ln_gamma_tail(a, b),
            Self::LnGammaTail(1) => gamma().v1,
            Self::LnGammaTail(2) => gamma().v2,
            Self::LnBetaCdf(0, 0) => ln_beta_cdf(a, b, c),
            Self::LnBetaCdf(i, j) if i + j == 1 => beta(i > 0, false).eps1,
            Self::LnBetaCdf(i, j) if i + j == 2 => beta(i > 0, j == 0).eps1eps2,
            _ => f64::NAN,
        }
    }
}
