use super::{Distribution, Formula, Given, Token};
use crate::expression::Graph;
use crate::family::TimeTransform;
use crate::likelihood::Scale;

const NAMES: [&str; 17] = [
    "burr12",
    "burr12_scale",
    "exponential",
    "weibull",
    "rayleigh",
    "lomax",
    "pareto",
    "gompertz",
    "chen",
    "modified_weibull",
    "lognormal",
    "loglogistic",
    "gamma",
    "gengamma",
    "inverse_weibull",
    "burr3",
    "weibull3",
];

/// `ln H`, `ln h`, `ln S` and `ln f`, and the derivative of the first in `x`.
fn values(distribution: &Distribution, links: &[f64], x: f64) -> Vec<f64> {
    let (graph, n) = (Graph::default(), distribution.parameters.len());
    let inputs = graph.inputs(n + 1);
    let forms = distribution.forms(&inputs[..n], inputs[n]);
    let outputs = [
        forms.ln_cumhaz,
        forms.ln_hazard,
        forms.ln_survival,
        forms.ln_density,
        forms.ln_cumhaz.derivative(n),
    ];
    graph.extract(&outputs).at(&[&links[..n], &[x]].concat()).to_vec()
}

#[test]
fn the_forms_of_every_family_agree() {
    for name in NAMES {
        let base = Distribution::named(name, Some(&TimeTransform::Log { origin: -2.0 })).unwrap();
        for distribution in [base.limited(), base] {
            for x in [-1.0, 0.2, 1.3] {
                let [v, u, s, f, slope] = values(&distribution, &[0.3, -0.2, 0.1, 0.5], x)[..]
                else {
                    unreachable!()
                };
                for gap in [s + v.exp(), f - u - s, u - v - slope.ln()] {
                    assert!(gap.abs() < 1e-11, "{name} at {x}");
                }
            }
        }
    }
}

fn postfix(given: Given, text: &str) -> Distribution {
    let token = |word: &str| match word {
        "t" => Token::Time,
        "a" => Token::Parameter(0),
        "b" => Token::Parameter(1),
        _ => word.parse().map_or_else(|_| Token::Call(word.into()), Token::Number),
    };
    let (tokens, scales) = (text.split(' ').map(token).collect(), vec![Scale::Log; 2]);
    Formula { given, tokens, scales, support: [0.0, f64::INFINITY] }.distribution().unwrap()
}

#[test]
fn formulas_keep_tails_far_past_the_range_of_a_double() {
    let cases = [
        ("weibull", Given::Cdf, "1 t b / a ^ negate exp -"),
        ("weibull", Given::Cdf, "t b / a ^ negate expm1 negate"),
        ("burr12", Given::CumulativeHazard, "b 1 t a ^ + log *"),
        ("burr12", Given::Survival, "1 t a ^ + b negate ^"),
        ("loglogistic", Given::Cdf, "t b / a ^ 1 t b / a ^ + /"),
        ("inverse_weibull", Given::Survival, "1 b t / a ^ negate exp -"),
    ];
    for (name, given, text) in cases {
        let (written, built_in) = (postfix(given, text), Distribution::named(name, None).unwrap());
        for x in [-400.0, -20.0, 0.5, 4.0, 400.0] {
            let [found, wanted] = [&written, &built_in].map(|d| values(d, &[0.3, -0.2], x));
            assert!((found[0] / wanted[0] - 1.0).abs() < 1e-12, "{text} at {x}");
            assert!((found[3] / wanted[3] - 1.0).abs() < 1e-12, "{text} at {x}");
        }
    }
}

#[test]
fn anchors_take_the_parameters_that_carry_the_unit() {
    let anchored = |distribution: Distribution| {
        distribution.anchors().iter().map(|a| a.parameter).collect::<Vec<_>>()
    };
    for (name, wanted) in
        [("weibull", &[1][..]), ("lognormal", &[0]), ("gompertz", &[0, 1]), ("weibull3", &[2, 1])]
    {
        assert_eq!(anchored(Distribution::named(name, None).unwrap()), wanted, "{name}");
    }
    assert_eq!(anchored(postfix(Given::CumulativeHazard, "a t * b t 2 ^ * +")).len(), 2);
}
