//! The families that have names. `p` holds the link values, in the order of `coef()`.

use super::{Distribution, Forms, Parameter, Role};
use crate::error::{Error, Result};
use crate::expression::{Function, Graph, Node, Op, Smooth, Template};
use crate::family::Clock;
use crate::likelihood::Scale;
use std::f64::consts::LN_2;

const POSITIVE: Parameter = Parameter { scale: Scale::Log, role: Role::Other };
const REAL: Parameter = Parameter { scale: Scale::Identity, role: Role::Other };
/// A power of time, and a standard deviation of log time.
const POWER: Parameter = Parameter { scale: Scale::Log, role: Role::Spread(-1.0) };
const SIGMA: Parameter = Parameter { scale: Scale::Log, role: Role::Spread(1.0) };

impl Distribution {
    /// The family called `name`. A Pareto threshold or a user's table comes in as `clock`.
    pub fn named(name: &str, clock: Option<&Clock>) -> Result<Self> {
        let unknown = || Error::Input(format!("There is no family called \"{name}\"."));
        let parameters = parameters(name).ok_or_else(unknown)?;
        let (graph, n) = (Graph::default(), parameters.len());
        let inputs = graph.inputs(n + 1);
        let (p, last) = (&inputs[..n], inputs[n]);
        Ok(Self {
            ln_moment: ln_moment(name, p, last).map(|moment| Function::scalar(moment, n + 1)),
            ln_rate: ln_rate(name, p).map(|ln_rate| Function::scalar(ln_rate, n)),
            has_one_peak: n < 3 && name != "lomax",
            rounded: rounded(name, clock, n),
            ..Self::new(forms(name, clock, p, last).ok_or_else(unknown)?, parameters)
        })
    }
}

fn parameters(name: &str) -> Option<Vec<Parameter>> {
    Some(match name {
        "exponential" | "rayleigh" => vec![POSITIVE],
        "pareto" => vec![POWER],
        "weibull" | "loglogistic" | "inverse_weibull" | "burr12" => vec![POWER, POSITIVE],
        "lomax" | "chen" | "modified_weibull" | "moore_bilikam" => vec![POSITIVE, POSITIVE],
        "burr12_scale" | "burr3" => vec![POWER, POSITIVE, POSITIVE],
        "gompertz" => vec![REAL, POSITIVE],
        "lognormal" => vec![REAL, SIGMA],
        "gamma" => vec![Parameter { role: Role::Spread(-2.0), ..POSITIVE }, POSITIVE],
        "gengamma" => vec![REAL, SIGMA, REAL],
        "weibull3" => vec![POWER, POSITIVE, Parameter { role: Role::Threshold(0), ..REAL }],
        _ => return None,
    })
}

fn forms<'g>(name: &str, clock: Option<&Clock>, p: &[Node<'g>], x: Node<'g>) -> Option<Forms<'g>> {
    let constant = |value: f64| x.constant(value);
    Some(match (name, clock) {
        ("exponential", _) => power(constant(0.0), x).times(p[0]),
        ("rayleigh", _) => power(constant(LN_2), x - p[0]).times(constant(-LN_2)),
        ("weibull", _) => power(p[0], x - p[1]),
        ("modified_weibull", _) => power(p[0], x + x.exp()).stretched(x.softplus()).times(p[1]),
        ("moore_bilikam", Some(Clock::Table(table))) => {
            x.graph.set_table(table);
            let y = x.smooth(Smooth::Tabulated);
            power(p[0], y).stretched(y.derivative(p.len()).ln()).times(-p[1])
        }
        ("weibull3", _) => {
            let age = x.exp() - p[2];
            // The time itself overflows long before its logarithm is of no interest.
            let ln_age = x.above(700.0, x, age.ln());
            power(p[0], ln_age - p[1]).stretched(x - ln_age).not_before(-age + f64::MIN_POSITIVE)
        }
        ("burr12", _) => burr(p[0], x).times(p[1]),
        ("burr12_scale", _) => burr(p[0], x - p[2]).times(p[1]),
        ("loglogistic", _) => burr(p[0], x - p[1]),
        ("lomax", _) => burr(constant(0.0), x - p[1]).times(p[0]),
        ("pareto", Some(Clock::Log { origin })) => {
            let y = x - *origin;
            // A failure at the threshold itself must not fall before it by rounding.
            let early = -y - 4.0 * f64::EPSILON * origin.abs();
            Forms::from_hazards(p[0] + y.below(0.0, constant(0.0), y).ln(), p[0]).not_before(early)
        }
        ("gompertz", _) => {
            let growth = p[0] * x.exp();
            Forms::from_hazards(x + growth.smooth(Smooth::LnExprel), x + growth).times(p[1])
        }
        ("chen", _) => {
            let z = p[0].exp() * x;
            Forms::from_hazards(z.ln_expm1_exp(), p[0] + z + z.exp()).times(p[1])
        }
        ("inverse_weibull", _) => reflected(power(p[0], p[1] - x)),
        ("burr3", _) => reflected(burr(p[0], p[2] - x).times(p[1])),
        ("lognormal", _) => {
            let z = (x - p[0]) * (-p[1]).exp();
            let [ln_survival, ln_cdf] = [-z, z].map(|z| z.map(Op::LnNormalCdf));
            Forms::from_tails(z.ln_normal_density() - p[1], ln_survival, ln_cdf)
                .with_far_hazard(z.ln() - p[1])
        }
        ("gamma", _) => {
            let (q, w) = (x + p[1]).as_prentice(p[0]);
            prentice(q, w).stretched(p[0] * 0.5)
        }
        ("gengamma", _) => prentice(p[2], (x - p[0]) * (-p[1]).exp()).stretched(-p[1]),
        _ => return None,
    })
}

/// For a family with a threshold, the forms with `width · softplus(z / width)` in place of `z₊`,
/// where `z` is how far a time is past the threshold, as a share of that time. The log of the width
/// is the first input, and the family's `n` parameters follow.
fn rounded(name: &str, clock: Option<&Clock>, n: usize) -> Option<Template> {
    let graph = matches!(name, "weibull3" | "pareto").then(Graph::default)?;
    let inputs = graph.inputs(n + 2);
    let (ln_width, p, x) = (inputs[0], &inputs[1..], inputs[n + 1]);
    let sharpness = (-ln_width).exp();
    let ln_cumhaz = match clock {
        Some(Clock::Log { origin }) => p[0] + ln_width + ((x - *origin) * sharpness).ln_softplus(),
        _ => {
            let past = (-p[2] * (-x).exp() + 1.0) * sharpness;
            p[0].exp() * (x + ln_width + past.ln_softplus() - p[1])
        }
    };
    Some(Distribution::new(Forms::from_cumhaz(ln_cumhaz, n + 1), Vec::new()).forms)
}

/// `H = exp(c y)`, as a distribution of `y`.
fn power<'g>(ln_c: Node<'g>, y: Node<'g>) -> Forms<'g> {
    let z = ln_c.exp() * y;
    Forms::from_hazards(z, ln_c + z)
}

/// `H = ln(1 + exp(c y))`, as a distribution of `y`.
fn burr<'g>(ln_c: Node<'g>, y: Node<'g>) -> Forms<'g> {
    let z = ln_c.exp() * y;
    Forms::from_hazards(z.ln_softplus(), ln_c - (-z).softplus())
}

fn prentice<'g>(q: Node<'g>, w: Node<'g>) -> Forms<'g> {
    Forms::from_tails(w.ln_prentice_density(q), w.ln_prentice_tail(q), (-w).ln_prentice_tail(-q))
        .with_far_hazard(w.ln() + (q * w).smooth(Smooth::LnExprel))
}

/// The distribution of minus a variable.
fn reflected(base: Forms) -> Forms {
    let ln_survival = base.ln_cumhaz.ln_failed();
    Forms {
        ln_cumhaz: base.ln_cumhaz.complement(),
        ln_hazard: base.ln_density - ln_survival,
        ln_survival,
        ln_density: base.ln_density,
    }
}

/// `ln E[T^r]`, which is NaN where a gamma function meets its pole.
fn ln_moment<'g>(name: &str, p: &[Node<'g>], r: Node<'g>) -> Option<Node<'g>> {
    let ln_factorial = |a: Node<'g>| (a + 1.0).ln_gamma();
    // ln(Γ(a + by) / Γ(a)), given ln a. For a large `a` the two terms would cancel.
    let ln_rising = |ln_a: Node<'g>, by: Node<'g>| {
        let series = by * (ln_a + (by - 1.0) * (-ln_a).exp() * 0.5);
        ln_a.above(13.0, series, (ln_a.exp() + by).ln_gamma() - ln_a.exp().ln_gamma())
    };
    let over_power = || r * (-p[0]).exp();
    Some(match name {
        "exponential" => ln_factorial(r) - r * p[0],
        "weibull" => ln_factorial(over_power()) + r * p[1],
        "inverse_weibull" => ln_factorial(-over_power()) + r * p[1],
        "loglogistic" => ln_factorial(over_power()) + ln_factorial(-over_power()) + r * p[1],
        "burr3" => ln_factorial(-over_power()) + ln_rising(p[1], over_power()) + r * p[2],
        "lognormal" => r * p[0] + r * r * (p[1] * 2.0).exp() * 0.5,
        "gamma" => ln_rising(p[0], r) - r * p[1],
        _ => return None,
    })
}

fn ln_rate<'g>(name: &str, p: &[Node<'g>]) -> Option<Node<'g>> {
    Some(match name {
        "exponential" | "lomax" | "pareto" => p[0],
        "burr12" | "burr12_scale" | "gompertz" | "chen" | "modified_weibull" => p[1],
        "weibull" => -p[0].exp() * p[1],
        "rayleigh" => p[0] * -2.0 - LN_2,
        "moore_bilikam" => -p[1],
        _ => return None,
    })
}
