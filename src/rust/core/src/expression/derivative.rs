//! Exact derivatives, as further nodes of a graph.

use super::{Node, Op, Smooth};

impl Node<'_> {
    /// The derivative in one of the graph's inputs.
    pub fn derivative(self, input: usize) -> Self {
        if !self.depends_on(input) {
            return self.constant(0.0);
        }
        let at = self.id as usize;
        let known = self.graph.slopes.borrow().get(input).and_then(|by_node| *by_node.get(at)?);
        if let Some(id) = known {
            return Self { id, ..self };
        }
        let slope = self.chain(input);
        let mut slopes = self.graph.slopes.borrow_mut();
        let inputs = slopes.len().max(input + 1);
        slopes.resize(inputs, Vec::new());
        let by_node = &mut slopes[input];
        by_node.resize(by_node.len().max(at + 1), None);
        by_node[at] = Some(slope.id);
        slope
    }

    /// Whether this is a multiple of an input, plus terms without it.
    pub fn is_linear_in(self, input: usize) -> bool {
        self.depends_on(input)
            && !self.derivative(input).depends_on(input)
            && self
                .parts()
                .iter()
                .all(|part| part.step().op != Op::Select || !part.depends_on(input))
    }

    fn chain(self, input: usize) -> Self {
        let op = self.step().op;
        let (a, b) = (self.arg(0), self.arg(1));
        let slope = |position: usize| self.arg(position).derivative(input);
        match op {
            Op::Input(_) => self.constant(1.0),
            Op::Add => slope(0) + slope(1),
            Op::Sub => slope(0) - slope(1),
            Op::Neg => -slope(0),
            Op::Bound | Op::Rounded => slope(0),
            Op::Mul => slope(0) * b + a * slope(1),
            // Dividing last keeps the squares of tiny numbers out.
            Op::Div => (slope(0) - self * slope(1)) / b,
            Op::Ln => slope(0) / a,
            Op::Ln1p => slope(0) / (a + 1.0),
            Op::Complement => -a.ln_complement_slope(self).exp() * slope(0),
            Op::Select => self.graph.apply(op, &[a, slope(1), slope(2)]),
            _ => (0..op.arity())
                .filter(|&position| self.arg(position).depends_on(input))
                .fold(self.constant(0.0), |sum, position| {
                    sum + self.partial(position) * slope(position)
                }),
        }
    }

    /// The derivative in one argument.
    fn partial(self, position: usize) -> Self {
        let op = self.step().op;
        let args = [0, 1, 2].map(|position| self.arg(position));
        let with = |op: Op| self.graph.apply(op, &args[..op.arity()]);
        let a = args[0];
        match (op, position) {
            (Op::Exp, _) => self,
            (Op::ExpM1, _) => a.exp(),
            (Op::Softplus, _) => (-(-a).softplus()).exp(),
            (Op::LnOneMinusExp, _) => (-self).exp_m1(),
            // Far down, the two logarithms agree in most of their digits.
            (Op::LnNormalCdf, _) => {
                a.below(-1e3, -a - a.constant(1.0) / a, (a.ln_normal_density() - self).exp())
            }
            (Op::Smooth(function, order), _) => with(Op::Smooth(function, order + 1)),
            (Op::LnGammaTail(order), 0) => with(Op::LnGammaTail(order + 1)),
            (Op::LnGammaTail(order), _) => {
                let [q, w, _] = args;
                let slope = -(w.ln_prentice_density(q) - with(Op::LnGammaTail(0))).exp();
                let first = |function, at: Self| at.map(Op::Smooth(function, 1));
                let density_in_q = || {
                    q * first(Smooth::StirlingRemainderAtRecip, q * q) * -2.0
                        - w * w * w * first(Smooth::ExpRemainder, q * w)
                };
                self.mixed(order, slope, density_in_q)
            }
            (Op::LnBetaCdf(i, j), 0) => with(Op::LnBetaCdf(i + 1, j)),
            (Op::LnBetaCdf(i, j), 1) => with(Op::LnBetaCdf(i, j + 1)),
            (Op::LnBetaCdf(i, j), _) => {
                let [a, b, logit] = args;
                let (ln_x, ln_rest) = (-(-logit).softplus(), -logit.softplus());
                let ln_beta = a.ln_gamma() + b.ln_gamma() - (a + b).ln_gamma();
                let slope = (a * ln_x + b * ln_rest - ln_beta - with(Op::LnBetaCdf(0, 0))).exp();
                let digamma = |at: Self| at.map(Op::Smooth(Smooth::LnGamma, 1));
                let (ln_argument, shape) = if i > 0 { (ln_x, a) } else { (ln_rest, b) };
                self.mixed(i + j, slope, || ln_argument - digamma(shape) + digamma(a + b))
            }
            _ => self.constant(f64::NAN),
        }
    }

    /// A log tail `y` has the `slope` `±exp(ln f - y)` in its point. If this node is the
    /// derivative of `y` in a shape, its own slope is that times `(ln f)' - y'`. A Hessian needs
    /// no higher order.
    fn mixed(self, order: u8, slope: Self, density_in_shape: impl Fn() -> Self) -> Self {
        match order {
            0 => slope,
            1 => slope * (density_in_shape() - self),
            _ => self.constant(f64::NAN),
        }
    }
}
