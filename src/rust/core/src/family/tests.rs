//! Properties that every family must have.

use super::*;
use crate::numeric::random::{normal, uniform, Rng, Seed};
use crate::numeric::real::Dual2;
use crate::profiled::Data;
use crate::sample::Sample;

pub const NAMES: [&str; 11] = [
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
    "moore_bilikam",
];

fn each_family(mut check: impl FnMut(&str, &Family, &Shape<f64>, &mut Rng)) {
    let mut rng = Seed(1).rng();
    for name in NAMES {
        let family = Family::named(name, None).unwrap();
        for _ in 0..200 {
            let shape = family.shape([1.5 * normal(&mut rng), 2.0 * normal(&mut rng)]);
            check(name, &family, &shape, &mut rng);
        }
    }
}

fn random_data(family: &Family, rows: usize, rng: &mut Rng) -> Data {
    let centre = normal(rng);
    let time: Vec<f64> = (0..rows).map(|_| (centre + normal(rng)).exp()).collect();
    let failed: Vec<f64> = (0..rows).map(|i| f64::from(i % 4 != 3)).collect();
    let withdrawn: Vec<f64> = (0..rows).map(|i| (i % 4) as f64).collect();
    Data::of(
        family,
        &Sample { time: &time, failed: &failed, withdrawn: &withdrawn, ..Sample::default() },
        1,
        1,
    )
}

/// The unshifted sums and their derivatives, in one list.
fn unshifted(sums: Sums<Jet>, failures: f64, shapes: usize) -> Vec<f64> {
    let flat =
        |j: Jet| [j.value, j.gradient[0], j.hessian[0], j.gradient[1], j.hessian[1], j.hessian[2]];
    let (shift, hazard, exposure) = (flat(sums.shift), flat(sums.hazard), flat(sums.ln_exposure));
    let pair = |i: usize| [hazard[i] / failures + shift[i], exposure[i] + shift[i]];
    (0..[1, 3, 6][shapes]).flat_map(pair).collect()
}

fn assert_close(name: &str, a: &[f64], b: &[f64], tolerance: f64) {
    let size = a.iter().fold(1.0, |most, x| x.abs().max(most));
    assert!(a.iter().zip(b).all(|(x, y)| (x - y).abs() <= tolerance * size), "{name}: {a:?} {b:?}");
}

#[test]
fn the_slope_is_the_derivative_of_the_curve() {
    each_family(|name, family, shape, rng| {
        let shape = family.shape(shape.link.map(Dual2::from));
        let y = Dual2::new(0.01 + 0.3 * uniform(rng), 1.0, 0.0);
        let ln_g = family.curve.ln_g(&shape, y);
        let found = [family.curve.ln_slope(&shape, y).re, family.curve.ln_dg(&shape, y).re];
        assert_close(name, &[ln_g.v1.ln(), ln_g.v1.ln() + ln_g.re], &found, 1e-11);
    });
}

#[test]
fn inversion_undoes_the_curve_in_scalar_and_vector_form() {
    each_family(|name, family, shape, rng| {
        let time = 1.0 + 0.05 * uniform(rng);
        let ln_g = family.ln_g(shape, time);
        let mut hazard = [0.7];
        family.curve.invert_all(shape, 0.7_f64.ln() - ln_g, &mut hazard);
        let found = [family.ln_time(shape, ln_g).exp(), family.transform.time(hazard[0])];
        assert_close(name, &[time; 2], &found, 1e-11);
    });
}

#[test]
fn vector_kernels_agree_with_the_scalar_formulas() {
    each_family(|name, family, shape, rng| {
        let data = random_data(family, 1 + (40.0 * uniform(rng)) as usize, rng);
        let (group, n) = (&data.groups[0], family.curve.kinds().len());
        let failures = group.summary.failures;
        let scalar = unshifted(Sums::differentiate(&family.curve, shape, group), failures, n);
        if scalar.iter().all(|x| x.is_finite()) {
            let vector = unshifted(family.curve.jets(shape, group, true), failures, n);
            let value = unshifted(family.curve.jets(shape, group, false), failures, 0);
            assert_close(name, &scalar, &vector, 1e-12);
            assert_close(name, &scalar[..2], &value, 1e-13);
        }
    });
}

#[test]
fn a_condensed_group_has_the_same_sums() {
    let family = Family::named("burr12_scale", None).unwrap();
    let data = random_data(&family, 50_000, &mut Seed(2).rng());
    let (group, shape) = (&data.groups[0], family.shape([0.9, 0.2]));
    let sums = || unshifted(family.curve.jets(&shape, group, true), group.summary.failures, 2);
    let full = sums();
    group.condense(1.5);
    assert!(group.columns_for(shape.power)[0].len() < 2000);
    assert_close("binned", &full, &sums(), 1e-12);
}

#[test]
fn closed_form_moments_agree_with_quadrature() {
    for name in ["burr12", "burr12_scale", "weibull", "rayleigh", "lomax", "pareto"] {
        let family = Family::named(name, None).unwrap();
        let shape = family.shape([0.4, -0.3]);
        let moment = |upper| family.ln_moment(&shape, 1.7, 1.5, upper);
        assert_close(name, &[moment(f64::INFINITY)], &[moment(1e100)], 1e-11);
    }
}
