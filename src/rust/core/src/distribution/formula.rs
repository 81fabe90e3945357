//! A user's own distribution, from a formula in postfix order.

use super::value::{Product, Value};
use super::{Distribution, Forms, Parameter, Role};
use crate::error::{Error, Result};
use crate::expression::{Graph, Node, Smooth};
use crate::likelihood::Scale;
use std::f64::consts::FRAC_PI_2;

#[derive(Debug, Clone, PartialEq)]
pub enum Token {
    Number(f64),
    Time,
    Parameter(usize),
    /// An operator or a function, by R's name for it. A minus sign alone is `"negate"`.
    Call(String),
}

/// Which function of time the formula gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Given {
    Cdf,
    Survival,
    CumulativeHazard,
}

#[derive(Debug, Clone)]
pub struct Formula {
    pub given: Given,
    pub tokens: Vec<Token>,
    pub scales: Vec<Scale>,
    /// The times between which the formula holds.
    pub support: [f64; 2],
}

fn malformed() -> Error {
    Error::Input("The family's formula is damaged. Make it again with life_family().".into())
}

impl Formula {
    pub fn distribution(&self) -> Result<Distribution> {
        let (graph, n) = (Graph::default(), self.scales.len());
        let inputs = graph.inputs(n + 1);
        let mut forms = self.forms(&inputs)?;
        let [lower, upper] = self.support.map(f64::ln);
        if lower.is_finite() {
            forms = forms.not_before(-inputs[n] + lower);
        }
        if upper.is_finite() {
            forms = forms.not_after(inputs[n] - upper + f64::MIN_POSITIVE);
        }
        let parameter = |&scale| Parameter { scale, role: Role::Other };
        Ok(Distribution::new(forms, self.scales.iter().map(parameter).collect()))
    }

    /// The formula as it was written, at some log times.
    pub fn values(&self, links: &[f64], ln_times: &[f64]) -> Result<Vec<f64>> {
        let graph = Graph::default();
        let value = self.evaluate(&self.tokens, &graph.inputs(self.scales.len() + 1))?;
        let template = graph.extract(&[value.node()]);
        Ok(ln_times.iter().map(|&x| template.at(&[links, &[x]].concat())[0]).collect())
    }

    fn forms<'g>(&self, inputs: &[Node<'g>]) -> Result<Forms<'g>> {
        let x = self.scales.len();
        let (given, value) = match self.inner(inputs) {
            Some(inner) => inner,
            None => (self.given, self.evaluate(&self.tokens, inputs)?),
        };
        let forms = Self::forms_of(given, value, x);
        if !forms.ln_cumhaz.graph.extract(&[forms.ln_cumhaz]).can_cancel() {
            return Ok(forms);
        }
        // Where a tail has rounded to nothing, the formula's slope is still its density.
        let slope = value.product.node().derivative(x);
        let slope = if given == Given::Survival { -slope } else { slope };
        let ln_density = slope.above(0.0, slope.ln(), slope.constant(f64::NEG_INFINITY));
        let (at_zero, at_one) = (value.product.rest, value.log.rest);
        Ok(match given {
            Given::Cdf => forms.not_yet(at_zero, ln_density).no_longer(at_one, ln_density),
            Given::Survival => forms.not_yet(at_one, ln_density).no_longer(at_zero, ln_density),
            Given::CumulativeHazard => forms.not_yet(at_zero, ln_density),
        })
    }

    fn forms_of<'g>(given: Given, value: Value<'g>, x: usize) -> Forms<'g> {
        // Rounding can carry a value to the end of its range, or just past it.
        let ln_of = |product: Product<'g>| {
            product.rest.below(
                f64::MIN_POSITIVE,
                product.ln.constant(f64::NEG_INFINITY),
                product.ln_node(),
            )
        };
        if given == Given::CumulativeHazard {
            return Forms::from_cumhaz(ln_of(value.product), x);
        }
        let never = value.product.ln.constant(f64::INFINITY);
        let ln_neg = value.product.rest.below(f64::MIN_POSITIVE, never, ln_of(value.log.negated()));
        if given == Given::Cdf {
            Forms::from_cdf(ln_neg, x)
        } else {
            Forms::from_cumhaz(ln_neg, x)
        }
    }

    /// What is written as `1 - p` or as `-log(p)` is best known by `p`.
    fn inner<'g>(&self, inputs: &[Node<'g>]) -> Option<(Given, Value<'g>)> {
        use Token::{Call, Number};
        let (given, rest) = match (self.given, &self.tokens[..]) {
            (Given::Cdf, [Number(1.0), rest @ .., Call(last)]) if last == "-" => {
                (Given::Survival, rest)
            }
            (Given::Survival, [Number(1.0), rest @ .., Call(last)]) if last == "-" => {
                (Given::Cdf, rest)
            }
            (Given::CumulativeHazard, [rest @ .., Call(inner), Call(last)])
                if inner == "log" && last == "negate" =>
            {
                (Given::Survival, rest)
            }
            _ => return None,
        };
        Some((given, self.evaluate(rest, inputs).ok()?))
    }

    fn evaluate<'g>(&self, tokens: &[Token], inputs: &[Node<'g>]) -> Result<Value<'g>> {
        let (x, mut stack) = (inputs[self.scales.len()], Vec::new());
        for token in tokens {
            let value = match *token {
                Token::Number(value) => Value::real(x.constant(value)),
                Token::Time => Value::positive(x),
                Token::Parameter(i) => {
                    parameter(*self.scales.get(i).ok_or_else(malformed)?, inputs[i])
                }
                Token::Call(ref name) => call(name, &mut stack).ok_or_else(malformed)?,
            };
            stack.push(value.settled(self.scales.len()));
        }
        stack.pop().filter(|_| stack.is_empty()).ok_or_else(malformed)
    }
}

fn parameter(scale: Scale, link: Node) -> Value {
    match scale {
        Scale::Log => Value::positive(link),
        Scale::Logit => Value::probability(-(-link).softplus(), (-link).ln_softplus()),
        _ => Value::real(link),
    }
}

/// Applies a function to the arguments on top of the stack.
fn call<'g>(name: &str, stack: &mut Vec<Value<'g>>) -> Option<Value<'g>> {
    let last = stack.pop()?;
    let (one, half) = (last.constant(1.0), last.constant(0.5));
    let decay = || last.times(last.constant(-2.0)).exp();
    Some(match name {
        "+" => stack.pop()?.plus(last),
        "-" => stack.pop()?.minus(last),
        "*" => stack.pop()?.times(last),
        "/" => stack.pop()?.over(last),
        "^" => stack.pop()?.power(last),
        "negate" => last.negated(),
        "exp" => last.exp(),
        "expm1" => last.exp().minus(one),
        "log" => last.ln(),
        "log1p" => one.plus(last).ln(),
        "sqrt" => last.power(half),
        "sin" => last.smooth(Smooth::Sin),
        "cos" => last.smooth(Smooth::Cos),
        "tan" => last.smooth(Smooth::Sin).over(last.smooth(Smooth::Cos)),
        "asin" => last.smooth(Smooth::Asin),
        "acos" => last.constant(FRAC_PI_2).minus(last.smooth(Smooth::Asin)),
        "atan" => last.smooth(Smooth::Atan),
        "sinh" => last.exp().times(half).times(one.minus(decay())),
        "cosh" => last.exp().times(half).times(one.plus(decay())),
        "tanh" => one.minus(decay()).over(one.plus(decay())),
        "lgamma" => last.smooth(Smooth::LnGamma),
        "gamma" => last.smooth(Smooth::LnGamma).exp(),
        "pnorm" => last.normal_cdf(),
        "pgamma" => stack.pop()?.gamma_cdf(last),
        "pbeta" => {
            let a = stack.pop()?;
            stack.pop()?.beta_cdf(a, last)
        }
        _ => return None,
    })
}
