//! The ways to state one distribution. A program keeps only the one that it uses.

use crate::expression::{Node, Op};

/// The hazard and the density are those of `x = ln t`.
#[derive(Debug, Clone, Copy)]
pub struct Forms<'g> {
    pub ln_cumhaz: Node<'g>,
    pub ln_hazard: Node<'g>,
    pub ln_survival: Node<'g>,
    pub ln_density: Node<'g>,
}

impl<'g> Forms<'g> {
    pub fn from_hazards(ln_cumhaz: Node<'g>, ln_hazard: Node<'g>) -> Self {
        let ln_survival = -ln_cumhaz.exp();
        Self { ln_cumhaz, ln_hazard, ln_survival, ln_density: ln_hazard + ln_survival }
    }

    /// `x` is the index of the input that holds the log time.
    pub fn from_cumhaz(ln_cumhaz: Node<'g>, x: usize) -> Self {
        Self::from_hazards(ln_cumhaz, ln_cumhaz + ln_cumhaz.derivative(x).ln())
    }

    /// From `w = ln(-ln F)`, with `x` as above. The density is `-F e^w dw/dx`.
    pub fn from_cdf(w: Node<'g>, x: usize) -> Self {
        let ln_density = w - w.exp() + (-w.derivative(x)).ln();
        Self {
            ln_density: w.above(f64::MAX, w.constant(f64::NEG_INFINITY), ln_density),
            ln_survival: w.ln_failed(),
            ..Self::from_cumhaz(w.complement(), x)
        }
    }

    pub fn from_tails(ln_density: Node<'g>, ln_survival: Node<'g>, ln_cdf: Node<'g>) -> Self {
        let ln_cumhaz = ln_survival.ln_neg(ln_cdf);
        Self { ln_cumhaz, ln_hazard: ln_density - ln_survival, ln_survival, ln_density }
    }

    /// Far in the upper tail, the difference of the log density and the log survival loses its
    /// digits. `ln_far` is the log of minus the slope of the log density, which the hazard nears.
    pub fn with_far_hazard(self, ln_far: Node<'g>) -> Self {
        Self { ln_hazard: self.ln_survival.below(-1e8, ln_far, self.ln_hazard), ..self }
    }

    /// The same distribution of a variable that has this log derivative in `x`.
    pub fn stretched(self, ln_slope: Node<'g>) -> Self {
        Self {
            ln_hazard: self.ln_hazard + ln_slope,
            ln_density: self.ln_density + ln_slope,
            ..self
        }
    }

    /// With the hazard multiplied by `exp(effect)`.
    pub fn times(self, effect: Node<'g>) -> Self {
        Self::from_hazards(self.ln_cumhaz + effect, self.ln_hazard + effect)
    }

    /// Nothing fails where `early` is above zero.
    pub fn not_before(self, early: Node<'g>) -> Self {
        self.unless(early, [f64::NEG_INFINITY, f64::NEG_INFINITY, 0.0, f64::NEG_INFINITY])
    }

    /// Everything has failed where `late` is above zero.
    pub fn not_after(self, late: Node<'g>) -> Self {
        self.unless(late, [f64::INFINITY, f64::INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY])
    }

    /// Where `tail` is zero, the probability of having failed has rounded to nothing.
    pub fn not_yet(self, tail: Node<'g>, ln_density: Node<'g>) -> Self {
        let is_nothing = |yes, no| tail.abs().below(f64::MIN_POSITIVE, yes, no);
        Self {
            ln_hazard: is_nothing(ln_density, self.ln_hazard),
            ln_density: is_nothing(ln_density, self.ln_density),
            ..self
        }
    }

    /// The same for the probability of surviving.
    pub fn no_longer(self, tail: Node<'g>, ln_density: Node<'g>) -> Self {
        let is_nothing = |yes, no| tail.abs().below(f64::MIN_POSITIVE, yes, no);
        Self {
            ln_hazard: is_nothing(tail.constant(f64::INFINITY), self.ln_hazard),
            ln_density: is_nothing(ln_density, self.ln_density),
            ..self
        }
    }

    /// Each form as `pick` chooses between this distribution's and another's.
    pub fn or_else(self, other: Self, pick: impl Fn(Node<'g>, Node<'g>) -> Node<'g>) -> Self {
        Self {
            ln_cumhaz: pick(self.ln_cumhaz, other.ln_cumhaz),
            ln_hazard: pick(self.ln_hazard, other.ln_hazard),
            ln_survival: pick(self.ln_survival, other.ln_survival),
            ln_density: pick(self.ln_density, other.ln_density),
        }
    }

    fn unless(self, test: Node<'g>, values: [f64; 4]) -> Self {
        let test = test.map(Op::Bound);
        let [ln_cumhaz, ln_hazard, ln_survival, ln_density] = values.map(|v| test.constant(v));
        let outside = Self { ln_cumhaz, ln_hazard, ln_survival, ln_density };
        outside.or_else(self, |outside, inside| test.above(0.0, outside, inside))
    }
}
