//! The families that have names. `p` holds the link values, in the order of `coef()`.

use super::{Distribution, Forms, Parameter, Role};
use crate::error::{Error, Result};
use crate::expression::{Function, Graph, Node, Op, Smooth};
use crate::family::TimeTransform;
use crate::likelihood::Scale;
use std::f64::consts::LN_2;

const POSITIVE: Parameter = Parameter { scale: Scale::Log, role: Role::Other };
const REAL: Parameter = Parameter { scale: Scale::Identity, role: Role::Other };
/// A power of time, and a standard deviation of log time.
const POWER: Parameter = Parameter { scale: Scale::Log, role: Role::Spread(-1.0) };
const SIGMA: Parameter = Parameter { scale: Scale::Log, role: Role::Spread(1.0) };

/// All that the general likelihood knows of a family that has a name.
struct Record {
    parameters: &'static [Parameter],
    /// At the log time `x`. `None` if the family needs a time transform that was not given.
    forms: for<'g> fn(&[Node<'g>], Node<'g>, Option<&TimeTransform>) -> Option<Forms<'g>>,
    /// `ln E[T^r]`, if it has a closed form. It is NaN where a gamma function meets its pole.
    ln_moment: Option<for<'g> fn(&[Node<'g>], Node<'g>) -> Node<'g>>,
    /// `ln λ`, if the cumulative hazard is `λ G`.
    ln_rate: Option<for<'g> fn(&[Node<'g>]) -> Node<'g>>,
    /// For a family with a threshold, `ln H` with `width · softplus(z / width)` in place of `z₊`,
    /// where `z` is how far a time is past the threshold, as a share of that time. The third
    /// argument is the log of the width.
    rounded: Option<RoundedCumhaz>,
    /// Whether one climb reaches the maximum, wherever it starts.
    has_one_peak: bool,
}

type RoundedCumhaz =
    for<'g> fn(&[Node<'g>], Node<'g>, Node<'g>, Option<&TimeTransform>) -> Node<'g>;

/// What a record has unless it says otherwise.
const USUAL: Record = Record {
    parameters: &[POWER, POSITIVE],
    forms: |_, _, _| None,
    ln_moment: None,
    ln_rate: None,
    rounded: None,
    has_one_peak: true,
};

impl Distribution {
    /// The family called `name`. A Pareto threshold or a user's table comes in as `transform`.
    pub fn named(name: &str, transform: Option<&TimeTransform>) -> Result<Self> {
        let unknown = || Error::Input(format!("There is no family called \"{name}\"."));
        let record = record(name).ok_or_else(unknown)?;
        let (graph, n) = (Graph::default(), record.parameters.len());
        let inputs = graph.inputs(n + 1);
        let (p, last) = (&inputs[..n], inputs[n]);
        // The log of the width is the first input, and the family's parameters follow.
        let rounded = record.rounded.map(|ln_cumhaz| {
            let graph = Graph::default();
            let inputs = graph.inputs(n + 2);
            let ln_cumhaz = ln_cumhaz(&inputs[1..], inputs[n + 1], inputs[0], transform);
            Self::new(Forms::from_cumhaz(ln_cumhaz, n + 1), Vec::new()).forms
        });
        Ok(Self {
            ln_moment: record.ln_moment.map(|moment| Function::scalar(moment(p, last), n + 1)),
            ln_rate: record.ln_rate.map(|ln_rate| Function::scalar(ln_rate(p), n)),
            has_one_peak: record.has_one_peak,
            rounded,
            ..Self::new(
                (record.forms)(p, last, transform).ok_or_else(unknown)?,
                record.parameters.into(),
            )
        })
    }
}

fn record(name: &str) -> Option<Record> {
    Some(match name {
        "exponential" => Record {
            parameters: &[POSITIVE],
            forms: |p, x, _| Some(power(x.constant(0.0), x).times(p[0])),
            ln_moment: Some(|p, r| ln_factorial(r) - r * p[0]),
            ln_rate: Some(|p| p[0]),
            ..USUAL
        },
        "rayleigh" => Record {
            parameters: &[POSITIVE],
            forms: |p, x, _| Some(power(x.constant(LN_2), x - p[0]).times(x.constant(-LN_2))),
            ln_rate: Some(|p| p[0] * -2.0 - LN_2),
            ..USUAL
        },
        "weibull" => Record {
            forms: |p, x, _| Some(power(p[0], x - p[1])),
            ln_moment: Some(|p, r| ln_factorial(r * (-p[0]).exp()) + r * p[1]),
            ln_rate: Some(|p| -p[0].exp() * p[1]),
            ..USUAL
        },
        "modified_weibull" => Record {
            parameters: &[POSITIVE, POSITIVE],
            forms: |p, x, _| Some(power(p[0], x + x.exp()).stretched(x.softplus()).times(p[1])),
            ln_rate: Some(|p| p[1]),
            ..USUAL
        },
        "moore_bilikam" => Record {
            parameters: &[POSITIVE, POSITIVE],
            forms: |p, x, transform| {
                let Some(TimeTransform::Table(table)) = transform else { return None };
                x.graph.set_table(table);
                let y = x.smooth(Smooth::Tabulated);
                Some(power(p[0], y).stretched(y.derivative(p.len()).ln()).times(-p[1]))
            },
            ln_rate: Some(|p| -p[1]),
            ..USUAL
        },
        "weibull3" => Record {
            parameters: &[POWER, POSITIVE, Parameter { role: Role::Threshold(0), ..REAL }],
            forms: |p, x, _| {
                let age = x.exp() - p[2];
                // The time itself overflows long before its logarithm is of no interest.
                let ln_age = x.above(700.0, x, age.ln());
                let past = power(p[0], ln_age - p[1]).stretched(x - ln_age);
                Some(past.not_before(-age + f64::MIN_POSITIVE))
            },
            rounded: Some(|p, x, ln_width, _| {
                let sharpness = (-ln_width).exp();
                let past = (-p[2] * (-x).exp() + 1.0) * sharpness;
                p[0].exp() * (x + ln_width + past.ln_softplus() - p[1])
            }),
            has_one_peak: false,
            ..USUAL
        },
        "burr12" => Record {
            forms: |p, x, _| Some(burr(p[0], x).times(p[1])),
            ln_rate: Some(|p| p[1]),
            ..USUAL
        },
        "burr12_scale" => Record {
            parameters: &[POWER, POSITIVE, POSITIVE],
            forms: |p, x, _| Some(burr(p[0], x - p[2]).times(p[1])),
            ln_rate: Some(|p| p[1]),
            has_one_peak: false,
            ..USUAL
        },
        "loglogistic" => Record {
            forms: |p, x, _| Some(burr(p[0], x - p[1])),
            ln_moment: Some(|p, r| {
                let over_power = r * (-p[0]).exp();
                ln_factorial(over_power) + ln_factorial(-over_power) + r * p[1]
            }),
            ..USUAL
        },
        "lomax" => Record {
            parameters: &[POSITIVE, POSITIVE],
            forms: |p, x, _| Some(burr(x.constant(0.0), x - p[1]).times(p[0])),
            ln_rate: Some(|p| p[0]),
            has_one_peak: false,
            ..USUAL
        },
        "pareto" => Record {
            parameters: &[POWER],
            forms: |p, x, transform| {
                let Some(&TimeTransform::Log { origin }) = transform else { return None };
                let y = x - origin;
                // A failure at the threshold itself must not fall before it by rounding.
                let early = -y - 4.0 * f64::EPSILON * origin.abs();
                let ln_cumhaz = p[0] + y.below(0.0, x.constant(0.0), y).ln();
                Some(Forms::from_hazards(ln_cumhaz, p[0]).not_before(early))
            },
            ln_rate: Some(|p| p[0]),
            rounded: Some(|p, x, ln_width, transform| {
                let origin =
                    if let Some(&TimeTransform::Log { origin }) = transform { origin } else { 0.0 };
                let sharpness = (-ln_width).exp();
                p[0] + ln_width + ((x - origin) * sharpness).ln_softplus()
            }),
            ..USUAL
        },
        "gompertz" => Record {
            parameters: &[REAL, POSITIVE],
            forms: |p, x, _| {
                let growth = p[0] * x.exp();
                Some(
                    Forms::from_hazards(x + growth.smooth(Smooth::LnExprel), x + growth)
                        .times(p[1]),
                )
            },
            ln_rate: Some(|p| p[1]),
            ..USUAL
        },
        "chen" => Record {
            parameters: &[POSITIVE, POSITIVE],
            forms: |p, x, _| {
                let z = p[0].exp() * x;
                Some(Forms::from_hazards(z.ln_expm1_exp(), p[0] + z + z.exp()).times(p[1]))
            },
            ln_rate: Some(|p| p[1]),
            ..USUAL
        },
        "inverse_weibull" => Record {
            forms: |p, x, _| Some(reflected(power(p[0], p[1] - x))),
            ln_moment: Some(|p, r| ln_factorial(-(r * (-p[0]).exp())) + r * p[1]),
            ..USUAL
        },
        "burr3" => Record {
            parameters: &[POWER, POSITIVE, POSITIVE],
            forms: |p, x, _| Some(reflected(burr(p[0], p[2] - x).times(p[1]))),
            ln_moment: Some(|p, r| {
                let over_power = r * (-p[0]).exp();
                ln_factorial(-over_power) + ln_rising(p[1], over_power) + r * p[2]
            }),
            has_one_peak: false,
            ..USUAL
        },
        "lognormal" => Record {
            parameters: &[REAL, SIGMA],
            forms: |p, x, _| {
                let z = (x - p[0]) * (-p[1]).exp();
                let [ln_survival, ln_cdf] = [-z, z].map(|z| z.map(Op::LnNormalCdf));
                let forms = Forms::from_tails(z.ln_normal_density() - p[1], ln_survival, ln_cdf);
                Some(forms.with_far_hazard(z.ln() - p[1]))
            },
            ln_moment: Some(|p, r| r * p[0] + r * r * (p[1] * 2.0).exp() * 0.5),
            ..USUAL
        },
        "gamma" => Record {
            parameters: &[Parameter { role: Role::Spread(-2.0), ..POSITIVE }, POSITIVE],
            forms: |p, x, _| {
                let (q, w) = (x + p[1]).as_prentice(p[0]);
                Some(prentice(q, w).stretched(p[0] * 0.5))
            },
            ln_moment: Some(|p, r| ln_rising(p[0], r) - r * p[1]),
            ..USUAL
        },
        "gengamma" => Record {
            parameters: &[REAL, SIGMA, REAL],
            forms: |p, x, _| Some(prentice(p[2], (x - p[0]) * (-p[1]).exp()).stretched(-p[1])),
            has_one_peak: false,
            ..USUAL
        },
        _ => return None,
    })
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

fn ln_factorial(a: Node) -> Node {
    (a + 1.0).ln_gamma()
}

/// `ln(Γ(a + by) / Γ(a))`, given `ln a`. For a large `a` the two terms would cancel.
fn ln_rising<'g>(ln_a: Node<'g>, by: Node<'g>) -> Node<'g> {
    let series = by * (ln_a + (by - 1.0) * (-ln_a).exp() * 0.5);
    ln_a.above(13.0, series, (ln_a.exp() + by).ln_gamma() - ln_a.exp().ln_gamma())
}
