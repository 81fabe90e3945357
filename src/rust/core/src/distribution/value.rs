//! Arithmetic on a user's formula that keeps both tails of the distribution.
//!
//! Each value is held as `exp(ln) * rest`, and so is its logarithm. Where `rest` is a constant the
//! sign is known. A probability `exp(-H)` is thus held by `ln H`, from which powers, products and
//! `1 - p` all follow without rounding to 0 or 1.
//!
//! Any other difference can end a rounding short of zero, which would be read as units that never
//! fail, or that fail at time zero. So each carries a bound on its error, and within that is zero.

use crate::expression::{Node, Op, Smooth};

/// The relative error of a few operations.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// No greater share is ever put down to rounding.
const MOST_ERROR: f64 = 1e-8;

/// `exp(ln) * rest`.
#[derive(Debug, Clone, Copy)]
pub struct Product<'g> {
    pub ln: Node<'g>,
    pub rest: Node<'g>,
}

impl<'g> Product<'g> {
    fn signed(ln: Node<'g>, sign: f64) -> Self {
        Self { ln, rest: ln.constant(sign) }
    }

    fn plain(node: Node<'g>) -> Self {
        match node.value() {
            Some(x) if x != 0.0 => Self::signed(node.constant(x.abs().ln()), x.signum()),
            _ => Self { ln: node.constant(0.0), rest: node },
        }
    }

    pub fn node(self) -> Node<'g> {
        self.ln.exp() * self.rest
    }

    fn sign(self) -> Option<f64> {
        self.rest.value().filter(|&sign| sign != 0.0)
    }

    pub fn negated(self) -> Self {
        Self { rest: -self.rest, ..self }
    }

    /// The logarithm, wherever this is positive.
    pub fn ln_node(self) -> Node<'g> {
        self.ln + self.rest.ln()
    }

    /// The sum, if the two are known to have one sign.
    fn plus_like(self, other: Self) -> Option<Self> {
        let sign = self.sign().filter(|&sign| other.sign() == Some(sign))?;
        Some(Self::signed(self.ln + (other.ln - self.ln).softplus(), sign))
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Value<'g> {
    pub product: Product<'g>,
    /// The logarithm, wherever the value is positive.
    pub log: Product<'g>,
    /// The value itself, where it was written out, which spares a constant from rounding.
    exact: Option<Node<'g>>,
    /// For a sum of two positive terms, their logarithms.
    terms: Option<[Node<'g>; 2]>,
    /// For minus a positive value, the logarithm of that value.
    negated_log: Option<Product<'g>>,
    /// The relative error that its operands bring.
    inherited: Node<'g>,
    /// Whether `log` was taken from `product`, and so has no more digits near 1 than that has.
    is_log_rounded: bool,
}

impl<'g> Value<'g> {
    fn new(product: Product<'g>, log: Product<'g>) -> Self {
        let inherited = product.ln.constant(0.0);
        Self {
            product,
            log,
            exact: None,
            terms: None,
            negated_log: None,
            inherited,
            is_log_rounded: false,
        }
    }

    fn of(product: Product<'g>) -> Self {
        Self { is_log_rounded: true, ..Self::new(product, Product::plain(product.ln_node())) }
    }

    /// A bound on the relative error.
    fn error(self) -> Node<'g> {
        let error = self.inherited + (self.product.ln.abs() + 2.0) * ROUNDING;
        error.below(MOST_ERROR, error, error.constant(MOST_ERROR))
    }

    /// A result that may be the small difference of large terms, given its absolute error.
    fn difference(node: Node<'g>, error: Node<'g>) -> Self {
        Self { inherited: error / node.abs(), ..Self::real(node.beyond_rounding(error)) }
    }

    /// Takes a value within rounding of 1 to be 1. A power of the time, whose log is the input `x`,
    /// only passes through 1 and cannot end there.
    pub fn settled(self, x: usize) -> Self {
        let log = self.log.node();
        if !self.is_log_rounded || !log.depends_on(x) || !log.derivative(x).depends_on(x) {
            return self;
        }
        Self {
            log: Product::plain(log.beyond_rounding(self.error())),
            is_log_rounded: false,
            ..self
        }
    }

    pub fn real(node: Node<'g>) -> Self {
        Self { exact: Some(node), ..Self::of(Product::plain(node)) }
    }

    pub fn positive(ln: Node<'g>) -> Self {
        Self::of(Product::signed(ln, 1.0))
    }

    /// A probability, from its logarithm and the logarithm of minus that.
    pub fn probability(ln: Node<'g>, ln_neg: Node<'g>) -> Self {
        Self::new(Product::signed(ln, 1.0), Product::signed(ln_neg, -1.0))
    }

    /// A probability, from its logarithm and that of its complement.
    pub fn from_tails(ln: Node<'g>, ln_rest: Node<'g>) -> Self {
        Self::probability(ln, ln.ln_neg(ln_rest))
    }

    pub fn node(self) -> Node<'g> {
        self.exact.unwrap_or_else(|| self.product.node())
    }

    fn number(self) -> Option<f64> {
        self.exact?.value()
    }

    pub fn constant(self, value: f64) -> Self {
        Self::real(self.product.ln.constant(value))
    }

    fn is_positive(self) -> bool {
        self.product.sign() == Some(1.0)
    }

    pub fn negated(self) -> Self {
        let plain = Self::of(self.product.negated());
        Self {
            exact: self.exact.map(|node| -node),
            log: self.negated_log.unwrap_or(plain.log),
            negated_log: self.is_positive().then_some(self.log),
            inherited: self.inherited,
            is_log_rounded: self.negated_log.is_none(),
            ..plain
        }
    }

    pub fn exp(self) -> Self {
        Self::new(Product::signed(self.node(), 1.0), self.product)
    }

    pub fn ln(self) -> Self {
        Self::of(self.log)
    }

    pub fn smooth(self, function: Smooth) -> Self {
        let (angle, value) = (self.node(), self.node().smooth(function));
        match function {
            Smooth::Sin | Smooth::Cos => Self::difference(value, angle.abs() * self.error()),
            _ => Self::real(value),
        }
    }

    pub fn times(self, other: Self) -> Self {
        if let (Some(a), Some(b)) = (self.number(), other.number()) {
            return self.constant(a * b);
        }
        let product = Product {
            ln: self.product.ln + other.product.ln,
            rest: self.product.rest * other.product.rest,
        };
        self.with_log(product, other, other.log)
    }

    pub fn over(self, other: Self) -> Self {
        if let (Some(a), Some(b)) = (self.number(), other.number()) {
            return self.constant(a / b);
        }
        // a / (a + b) is 1 / (1 + b / a), which is known to be below 1.
        if let Some([a, b]) = other.terms.filter(|_| self.is_positive()) {
            if self.product.ln == a || self.product.ln == b {
                let odds = if self.product.ln == a { b - a } else { a - b };
                return Self::probability(-odds.softplus(), odds.ln_softplus());
            }
        }
        let product = Product {
            ln: self.product.ln - other.product.ln,
            rest: self.product.rest / other.product.rest,
        };
        self.with_log(product, other, other.log.negated())
    }

    /// A product of this and `other`, which adds `added` to the logarithm.
    fn with_log(self, product: Product<'g>, other: Self, added: Product<'g>) -> Self {
        let log = match (self.number(), other.number()) {
            _ if !self.is_positive() || !other.is_positive() => None,
            (Some(1.0), _) => Some(added),
            (_, Some(1.0)) => Some(self.log),
            _ => self.log.plus_like(added),
        };
        let product = log.map_or_else(|| Self::of(product), |log| Self::new(product, log));
        Self { inherited: self.error() + other.error(), ..product }
    }

    pub fn power(self, exponent: Self) -> Self {
        match (self.number(), exponent.number()) {
            (Some(base), Some(n)) => self.constant(base.powf(n)),
            // A whole power is defined for a negative base too.
            (_, Some(n)) if !self.is_positive() && n.fract() == 0.0 && n.abs() <= 16.0 => {
                let whole = (0..n.abs() as u8).fold(self.constant(1.0), |all, _| all.times(self));
                if n < 0.0 {
                    self.constant(1.0).over(whole)
                } else {
                    whole
                }
            }
            _ => exponent.times(self.ln()).exp(),
        }
    }

    pub fn plus(self, other: Self) -> Self {
        match (self.number(), other.number()) {
            (Some(a), Some(b)) => self.constant(a + b),
            (Some(0.0), _) => other,
            (Some(1.0), _) => other.plus_one(),
            (Some(-1.0), _) => other.negated().plus_one().negated(),
            (None, Some(_)) => other.plus(self),
            _ => match self.product.plus_like(other.product) {
                Some(product) if self.is_positive() => {
                    // The sum's log is reached from the first term's, however small that term is.
                    let (terms, inherited) =
                        (Some([self.product.ln, other.product.ln]), self.error() + other.inherited);
                    Self { terms, inherited, ..Self::of(product) }
                }
                Some(product) => Self::of(product),
                None => {
                    let [a, b] = [self, other].map(|term| term.node().abs() * term.error());
                    Self::difference(self.node() + other.node(), a + b)
                }
            },
        }
    }

    pub fn minus(self, other: Self) -> Self {
        match (self.number(), other.number()) {
            (None, None) | (Some(_), Some(_)) => self.plus(other.negated()),
            (Some(1.0), _) if other.is_positive() => other.one_minus(),
            (_, Some(1.0)) if self.is_positive() => self.one_minus().negated(),
            _ => self.plus(other.negated()),
        }
    }

    fn plus_one(self) -> Self {
        let ln = self.product.ln;
        match self.product.sign() {
            Some(1.0) => Self {
                terms: Some([ln.constant(0.0), ln]),
                ..Self::new(
                    Product::signed(ln.softplus(), 1.0),
                    Product::signed(ln.ln_softplus(), 1.0),
                )
            },
            Some(_) => self.negated().one_minus(),
            None => {
                let sum = Self::difference(self.node() + 1.0, self.error());
                let log = sum.node().above(0.5, self.node().ln_1p(), sum.node().ln());
                Self { log: Product::plain(log), is_log_rounded: false, ..sum }
            }
        }
    }

    /// One minus a positive value `exp(y)`.
    fn one_minus(self) -> Self {
        let y = self.log;
        match y.sign() {
            Some(-1.0) => Self::probability(y.ln.ln_failed(), y.ln.complement()),
            Some(_) => Self::of(Product::signed(y.ln.ln_expm1_exp(), -1.0)),
            None => Self::new(
                Product { ln: y.ln + y.node().smooth(Smooth::LnExprel), rest: -y.rest },
                Product::signed(y.negated().ln_node().complement(), -1.0),
            ),
        }
    }

    pub fn normal_cdf(self) -> Self {
        let z = self.node();
        Self::from_tails(z.map(Op::LnNormalCdf), (-z).map(Op::LnNormalCdf))
    }

    pub fn gamma_cdf(self, shape: Self) -> Self {
        let (q, w) = self.product.ln_node().as_prentice(shape.product.ln_node());
        Self::from_tails((-w).ln_prentice_tail(-q), w.ln_prentice_tail(q))
    }

    pub fn beta_cdf(self, a: Self, b: Self) -> Self {
        let logit = self.product.ln_node() - self.log.negated().ln_node().ln_failed();
        let ln_cdf = |args: [Node<'g>; 3]| logit.graph.apply(Op::LnBetaCdf(0, 0), &args);
        Self::from_tails(ln_cdf([a.node(), b.node(), logit]), ln_cdf([b.node(), a.node(), -logit]))
    }
}
