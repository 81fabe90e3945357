use crate::distribution::Distribution;
use crate::general::{Effect, Layout, Model, Regression, Term};
use crate::likelihood::Quantity;
use crate::numeric::real::{along, Quadratic};

/// Two causes with thresholds of their own, one on each side of a step of stress at time 5.
fn stepped_thresholds(effect: Effect) -> Model {
    let term = |input| Term { input, parameter: Some(6), column: None };
    let regression = Regression {
        effect,
        changes: vec![5.0],
        columns: 0,
        constants: Vec::new(),
        terms: vec![term(4), term(9)],
    };
    let layout = Layout {
        cells: vec![vec![vec![0, 1, 2], vec![3, 4, 5]]],
        removal: None,
        fixed: vec![None; 7],
        regression: Some(regression),
    };
    Model::new(Distribution::named("weibull3", None).unwrap(), layout).unwrap()
}

#[test]
fn integrals_across_breaks_have_the_derivatives_of_their_values() {
    let (group, upper, step) = (0, 12.0, 1e-3);
    let quantities = [
        Quantity::Entropy { group },
        Quantity::Moment { group, order: 1.0, upper: f64::INFINITY },
        Quantity::Moment { group, order: 2.0, upper },
        Quantity::Generating { group, at: -0.2 },
        Quantity::Incidence { group, cause: 1, time: upper },
    ];
    let theta = [-0.1, 2.5, 1.0, 0.5, 1.5, 7.0, -0.4];
    for model in [Effect::Time, Effect::Hazard].map(stepped_thresholds) {
        for quantity in quantities {
            let exact = Quadratic::of(&theta, |theta| model.quantity(quantity, theta));
            for i in 0..theta.len() {
                let [below, above] = [-step, step].map(|shift| {
                    let mut moved = theta;
                    moved[i] += shift;
                    moved
                });
                let rise = model.quantity(quantity, &above) - model.quantity(quantity, &below);
                assert!((rise / (2.0 * step) - exact.gradient[i]).abs() < 1e-5, "{quantity:?} {i}");
                for j in 0..=i {
                    let slope = |at: &[f64]| model.quantity(quantity, &along(at, j)).v1;
                    let bend = (slope(&above) - slope(&below)) / (2.0 * step);
                    let miss = bend - exact.hessian[(i, j)];
                    assert!(miss.abs() < 1e-5, "{quantity:?} {i} {j}: {miss}");
                }
            }
        }
    }
}
