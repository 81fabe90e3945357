use super::*;
use crate::numeric::real::Hyper;
use num_dual::DualNum;

struct Formulas {
    objective: fn(&[Hyper]) -> Hyper,
    constraint: fn(&[Hyper]) -> Hyper,
    bounds: Bounds,
}

impl Problem for Formulas {
    fn objective(&mut self, at: &[f64]) -> Quadratic {
        Quadratic::of(at, self.objective)
    }
    fn constraint(&mut self, at: &[f64]) -> Quadratic {
        Quadratic::of(at, self.constraint)
    }
    fn is_constraint_the_likelihood(&self) -> bool {
        true
    }
    fn bounds(&self, _: usize) -> Bounds {
        self.bounds
    }
    fn step_scale(&self, _: &[f64], _: usize) -> f64 {
        1.0
    }
}

const WIDE: Bounds = Bounds { low: -25.0, high: 25.0, is_edge: [false; 2] };

fn climb(
    objective: fn(&[Hyper]) -> Hyper,
    constraint: fn(&[Hyper]) -> Hyper,
    bounds: Bounds,
) -> Climb {
    let settings = Settings {
        enough: 700.0,
        tolerance: 1e-10,
        scale: 1.0,
        radius: 2.0,
        is_smooth: true,
        rival: None,
        budget: Budget::of(0),
        objective_noise: 1e-14,
        constraint_noise: 1e-13,
    };
    maximise(&mut Formulas { objective, constraint, bounds }, &[0.0, 0.0], settings)
}

fn assert_found(climb: &Climb, value: f64) {
    assert_eq!(climb.ending, Answer::Found(()));
    assert!((climb.value - value).abs() < 1e-8, "{} is not {value}", climb.value);
}

fn disc(x: &[Hyper]) -> Hyper {
    -(x[0] * x[0] + x[1] * x[1]) + 4.0
}

/// A ridge that stays inside for ever as the first coordinate grows.
fn ridge(x: &[Hyper]) -> Hyper {
    -(x[1] - x[0].sin()).powi(2) * 50.0 - (-x[0]).exp() + 2.0
}

#[test]
fn a_line_touches_a_circle() {
    assert_found(&climb(|x| x[0] * 3.0 + x[1] * 4.0, disc, WIDE), 10.0);
}

#[test]
fn a_start_with_no_slope_is_left_by_its_curvature() {
    assert_found(&climb(|x| x[0] * x[1], disc, WIDE), 2.0);
}

#[test]
fn a_maximum_can_lie_inside() {
    assert_found(&climb(|x| -(x[0] - 1.0).powi(2) - x[1].powi(2) + 7.0, disc, WIDE), 7.0);
}

#[test]
fn a_winding_ridge_is_followed_to_a_limit_or_to_where_the_objective_levels_off() {
    let endless = climb(|x| x[0], ridge, WIDE);
    assert_eq!((endless.ending, endless.at[0]), (Answer::Limit(()), WIDE.high));
    // No point attains this one, so the search ends once its gains are negligible.
    let level = climb(|x| -(-x[0]).exp() + 1.0, ridge, WIDE);
    assert_eq!(level.ending, Answer::Found(()));
    assert!((1.0 - NEGLIGIBLE_GAIN..=1.0).contains(&level.value));
}

#[test]
fn an_edge_is_no_limit() {
    let bounds = Bounds { low: -1.0, is_edge: [true, false], ..WIDE };
    assert_found(&climb(|x| x[1] - x[0], disc, bounds), 1.0 + 3.0_f64.sqrt());
}

#[test]
fn a_maximum_can_lie_on_a_cliff() {
    let cliff = |x: &[Hyper]| if x[0].re > 1.0 { f64::NEG_INFINITY.into() } else { x[0] + x[1] };
    let found = climb(cliff, disc, WIDE);
    assert_eq!(found.ending, Answer::Found(()));
    assert!((found.value - 1.0 - 3.0_f64.sqrt()).abs() < 1e-6);
}

#[test]
fn a_function_that_breaks_down_is_a_failure() {
    let broken = |x: &[Hyper]| if x[0].re > 1.0 { Hyper::from(f64::NAN) } else { disc(x) };
    assert_eq!(climb(|x| x[0], broken, WIDE).ending, Answer::Failed);
}
