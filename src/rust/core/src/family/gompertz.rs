//! Gompertz: `G = (e^(a t) - 1) / a`. With `a < 0` some units never fail.

use super::curve::{Curve, Kind, Shape, Starts};
use super::sums::{Jet, Sums};
use super::{Group, Summary};
use crate::numeric::real::{constant, Real};
use crate::numeric::simd::{sum_rows, Lanes, RowSum};
use crate::numeric::special::{ln_exprel, NEGLIGIBLE};
use pulp::Simd;

#[derive(Debug, Clone, Copy)]
pub struct Gompertz;

impl Curve for Gompertz {
    fn kinds(&self) -> &'static [Kind] {
        &[Kind::Slope]
    }

    fn ln_g<T: Real>(&self, shape: &Shape<T>, y: T) -> T {
        if y.re() == f64::INFINITY {
            return self.ln_ceiling(shape);
        }
        y.ln() + ln_exprel(shape.power * y)
    }

    fn ln_dg<T: Real>(&self, shape: &Shape<T>, y: T) -> T {
        shape.power * y
    }

    fn ln_slope<T: Real>(&self, shape: &Shape<T>, y: T) -> T {
        -self.ln_g(&Shape { power: -shape.power, ..*shape }, y)
    }

    fn invert<T: Real>(&self, shape: &Shape<T>, ln_g: T) -> T {
        let a = shape.power;
        if a.re() > 0.0 && a.re().ln() + ln_g.re() > NEGLIGIBLE {
            return (a.ln() + ln_g) / a;
        }
        let z = a * ln_g.exp();
        match z.re() {
            x if x.abs() < 1e-4 => ln_g.exp() * (((z * -0.25 + 1.0 / 3.0) * z - 0.5) * z + 1.0),
            x if x > -1.0 => z.ln_1p() / a,
            _ => constant(f64::INFINITY),
        }
    }

    fn ln_ceiling<T: Real>(&self, shape: &Shape<T>) -> T {
        if shape.power.re() < 0.0 {
            -(-shape.power).ln()
        } else {
            constant(f64::INFINITY)
        }
    }

    /// The profile is concave in `a`.
    fn starts(&self, summary: &Summary, _: Option<f64>) -> Starts {
        Starts::from_slice(&[[0.5 / summary.last, 0.0]])
    }

    fn jets(&self, shape: &Shape<f64>, group: &Group, _: bool) -> Sums<Jet> {
        let Summary { failures, last, gap, .. } = group.summary;
        let top = shape.power * last;
        if top.abs() > 300.0 {
            return Sums::differentiate(self, shape, group);
        }
        let [sum, first, second] = sum_rows(Integrals { top, last }, group.columns());
        let times = gap + failures * last;
        Sums {
            shift: Jet::single(last.ln(), 0.0, 0.0),
            hazard: Jet::single(shape.power * times - failures * last.ln(), times, 0.0),
            ln_exposure: Jet::single(sum, first * last, second * last * last).ln(),
        }
    }
}

/// Sums `x^(n+1) I_n(z)` for `x = t / last` and `z = a t`, with `I_n = ∫ s^n e^(z s) ds` on [0, 1].
#[derive(Clone, Copy)]
struct Integrals {
    top: f64,
    last: f64,
}

/// `1 / (k! (k + 3))`: the series of `I_2`.
const SERIES: [f64; 16] = {
    let (mut terms, mut factorial, mut k) = ([0.0; 16], 1.0, 0);
    while k < 16 {
        terms[k] = 1.0 / (factorial * (k + 3) as f64);
        k += 1;
        factorial *= k as f64;
    }
    terms
};

impl RowSum<3> for Integrals {
    #[inline(always)]
    fn add<S: Simd>(self, [y, _, w]: [Lanes<S>; 3], sums: &mut [Lanes<S>; 3]) {
        let x = y * self.last.recip();
        let z = x * self.top;
        let e = z.exp();
        // n I_(n-1) = e^z - z I_n is stable downwards for small z, and upwards for large z.
        let near2 = z.polynomial(&SERIES);
        let near1 = (e - z * near2) * 0.5;
        let recip = z.splat(1.0) / z.abs().above(0.5, z, z.splat(1.0));
        let far0 = (e - 1.0) * recip;
        let far1 = (e - far0) * recip;
        let (near, far) = ([e - z * near1, near1, near2], [far0, far1, (e - far1 * 2.0) * recip]);
        let mut weight = w;
        for n in 0..3 {
            weight = weight * x;
            sums[n] = weight.fma(z.abs().above(0.5, far[n], near[n]), sums[n]);
        }
    }
}
