//! Logarithms of the normal, gamma and beta distribution functions.
//!
//! Each keeps its relative accuracy at both ends, and the last two carry derivatives in their
//! shapes.

use super::real::{constant, Real};
use super::special::{ln_gamma_moment, ln_one_minus_exp, softplus, stirling_remainder};
use std::f64::consts::FRAC_1_SQRT_2;

pub const LN_SQRT_TAU: f64 = 0.918_938_533_204_672_8;

/// A series or continued fraction that has not settled by now gives NaN.
const MAX_TERMS: usize = 20_000;

/// Well below rounding, so that the derivatives have settled too.
const LAST_TERM: f64 = 1e-19;

fn polynomial<T: Real>(x: T, terms: &[f64]) -> T {
    terms.iter().rev().fold(constant(0.0), |sum: T, &term| sum * x + term)
}

/// `ln Φ(z)`.
pub fn ln_normal_cdf(z: f64) -> f64 {
    if z > 0.0 {
        (-0.5 * libm::erfc(z * FRAC_1_SQRT_2)).ln_1p()
    } else if z < -35.0 {
        let series = [1.0, -1.0, 3.0, -15.0, 105.0, -945.0, 10_395.0, -135_135.0];
        -0.5 * z * z - LN_SQRT_TAU + (polynomial(z.powi(-2), &series) / -z).ln()
    } else {
        (0.5 * libm::erfc(-z * FRAC_1_SQRT_2)).ln()
    }
}

/// [`ln_normal_cdf`] with two derivatives.
fn ln_normal_cdf_near<T: Real>(z: T) -> T {
    let (at, step) = (z.re(), z - z.re());
    let value = ln_normal_cdf(at);
    let slope = (-0.5 * at * at - LN_SQRT_TAU - value).exp();
    step * (step * (-0.5 * slope * (at + slope)) + slope) + value
}

/// `ln Γ(a)` for a positive `a`.
pub fn ln_gamma_of<T: Real>(a: T) -> T {
    if a.re() >= 16.0 {
        (a - 0.5) * a.ln() - a + LN_SQRT_TAU + stirling_remainder(a)
    } else if a.re() > 0.0 {
        ln_gamma_moment(constant(1.0), a) - a.ln()
    } else {
        constant(f64::NAN)
    }
}

/// What Stirling's formula leaves of `ln Γ(1 / s)`, which is smooth at `s = 0`.
pub fn stirling_remainder_at_recip<T: Real>(s: T) -> T {
    if s.re() <= 1.0 / 16.0 {
        let series = [1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0, -1.0 / 1680.0, 1.0 / 1188.0];
        return s * polynomial(s * s, &series);
    }
    let a = s.recip();
    ln_gamma_of(a) - (a - 0.5) * a.ln() + a - LN_SQRT_TAU
}

/// `(e^z - 1 - z) / z²`.
pub fn exp_remainder<T: Real>(z: T) -> T {
    if z.re().abs() > 0.5 {
        return (z.exp_m1() - z) / (z * z);
    }
    (3..=18).rev().fold(constant(1.0), |sum: T, k| sum * z / f64::from(k) + 1.0) * 0.5
}

/// The log survival function of Prentice's standard variable `W`, for which `exp(q W) / q²` is
/// gamma with shape `1 / q²`, and which is normal at `q = 0`. By symmetry, the log distribution
/// function is this at `(-q, -w)`.
pub fn ln_gamma_tail<T: Real>(q: T, w: T) -> T {
    if w.re().is_infinite() {
        return constant((-w.re()).min(0.0));
    }
    let z = q * w;
    if q.re().abs() < 0.05 && z.re().abs() < 0.25 {
        return ln_tail_near_normal(q, w);
    }
    let (a, is_upper) = ((q * q).recip(), q.re() > 0.0);
    if z.re() + a.re().ln() > 700.0 || z.re() > 700.0 {
        return constant(if is_upper { f64::NEG_INFINITY } else { 0.0 });
    }
    let x = a * z.exp();
    if a.re() < 1e-3 && x.re() < 1.0 {
        let ln_lower = ln_lower_of_small_shape(a, a.ln() + z);
        return if is_upper { ln_one_minus_exp(-ln_lower) } else { ln_lower };
    }
    // ln(x^a e^-x / Γ(a)), arranged so that nothing large cancels.
    let ln_front = (a.ln() * 0.5 - LN_SQRT_TAU)
        - stirling_remainder_at_recip(q * q)
        - w * w * exp_remainder(z);
    let is_beyond = x.re() > a.re() + 1.0;
    let ln_tail = ln_front + if is_beyond { upper_fraction(a, x) } else { lower_series(a, x) }.ln();
    if is_beyond == is_upper {
        ln_tail
    } else {
        ln_one_minus_exp(-ln_tail)
    }
}

/// Temme's uniform expansion: `S = Φ(-r) + φ(r) q (C₀ + C₁ q² + C₂ q⁴)`, where `r` is the signed
/// root of the deviance and each `C` is a series in `q r`.
fn ln_tail_near_normal<T: Real>(q: T, w: T) -> T {
    const C0: [f64; 8] = [
        -1.0 / 3.0,
        1.0 / 12.0,
        -2.0 / 135.0,
        1.0 / 864.0,
        1.0 / 2835.0,
        -139.0 / 777_600.0,
        1.0 / 25_515.0,
        -571.0 / 261_273_600.0,
    ];
    const C1: [f64; 5] = [-1.0 / 540.0, -1.0 / 288.0, 1.0 / 378.0, -77.0 / 77_760.0, 1.0 / 4860.0];
    const C2: [f64; 3] = [25.0 / 6048.0, -139.0 / 51_840.0, 1.0 / 1296.0];
    let r = w * (exp_remainder(q * w) * 2.0).sqrt();
    let [c0, c1, c2] = [&C0[..], &C1, &C2].map(|series| polynomial(q * r, series));
    let correction = q * (c0 + q * q * (c1 + q * q * c2));
    let ln_normal = ln_normal_cdf_near(-r);
    ln_normal + (correction * (r * r * -0.5 - LN_SQRT_TAU - ln_normal).exp()).ln_1p()
}

/// The log of the gamma distribution function, `x^a / Γ(1 + a) · (1 + a Σ (-x)^n / (n! (a + n)))`.
/// It is of the order of `a`, as is each term here, so its complement keeps all its digits.
fn ln_lower_of_small_shape<T: Real>(a: T, ln_x: T) -> T {
    // The series of ln Γ(1 + a): minus Euler's constant, and then ±ζ(k) / k.
    const LN_FACTORIAL: [f64; 5] = [
        -0.577_215_664_901_532_9,
        0.822_467_033_424_113_2,
        -0.400_685_634_386_531_4,
        0.270_580_808_427_784_5,
        -0.207_385_551_028_674,
    ];
    let (x, mut power, mut sum) = (ln_x.exp(), constant::<T>(1.0), constant::<T>(0.0));
    for n in (1..=20).map(f64::from) {
        power *= -x / n;
        sum += power / (a + n);
    }
    a * (ln_x - polynomial(a, &LN_FACTORIAL)) + (a * sum).ln_1p()
}

/// `Σ x^n / (a (a + 1) ... (a + n))`.
fn lower_series<T: Real>(a: T, x: T) -> T {
    let (mut term, mut sum) = (a.recip(), a.recip());
    for n in 1..MAX_TERMS {
        term *= x / (a + n as f64);
        sum += term;
        if term.re() <= LAST_TERM * sum.re() {
            return sum;
        }
    }
    constant(f64::NAN)
}

/// `1 / (b₀ + a₁ / (b₁ + a₂ / ...))`, summed as the series of its convergents' differences.
/// `terms` gives each `(a, b)`.
fn continued_fraction<T: Real>(first: T, terms: impl Fn(usize) -> (T, T)) -> T {
    let mut ratio = first.recip();
    let (mut change, mut sum) = (ratio, ratio);
    // A whole-number shape ends the fraction but not its derivatives, so the size of the terms
    // is followed as if no numerator were zero. Small and large factors may take turns.
    let (mut size, mut last) = (1.0, 1.0_f64);
    for n in 1..MAX_TERMS {
        let (a, b) = terms(n);
        let next = (b + a * ratio).recip();
        let factor = -a * ratio * next;
        change *= factor;
        sum += change;
        last = factor.re().abs().max(1e-3 / last.max(1.0));
        size *= last;
        if size < LAST_TERM {
            return sum;
        }
        ratio = next;
    }
    constant(f64::NAN)
}

/// Legendre's fraction for `Γ(a, x) e^x x^-a`.
fn upper_fraction<T: Real>(a: T, x: T) -> T {
    continued_fraction(x - a + 1.0, |n| ((a - n as f64) * n as f64, x - a + (2 * n + 1) as f64))
}

/// The log of the beta distribution function at the point with the given logit.
pub fn ln_beta_cdf<T: Real>(a: T, b: T, logit: f64) -> T {
    if logit.is_infinite() {
        return constant(logit.min(0.0));
    }
    if logit > ((a.re() + 1.0) / (b.re() + 1.0)).ln() {
        return ln_one_minus_exp(-ln_beta_lower(b, a, -logit));
    }
    ln_beta_lower(a, b, logit)
}

fn ln_beta_lower<T: Real>(a: T, b: T, logit: f64) -> T {
    let (ln_x, ln_rest) = (-softplus(-logit), -softplus(logit));
    let (small, large) = if a.re() < b.re() { (a, b) } else { (b, a) };
    let ln_beta = ln_gamma_of(small) - ln_gamma_moment(large, small) - small * large.ln();
    let x = ln_x.exp();
    let term = |n: usize| {
        let m = (n / 2) as f64;
        let top = if n % 2 == 0 { (b - m) * m } else { -(a + m) * (a + b + m) };
        (top * x / ((a + (n - 1) as f64) * (a + n as f64)), constant(1.0))
    };
    a * ln_x + b * ln_rest - ln_beta + (continued_fraction(constant(1.0), term) / a).ln()
}

/// The log of the limit of a tail's local index, from its logs at three log times that double. An
/// index that falls as a power of `ln t` has the limit 0, and Aitken's extrapolation finds that.
pub fn ln_tail_limit<T: Real>(ln_indices: [T; 3]) -> T {
    let last = ln_indices[2];
    if !last.re().is_finite() {
        return constant(last.re());
    }
    let [first, second, _] = ln_indices.map(|ln_index| (ln_index - last).exp());
    let (earlier, later) = (second - first, -second + 1.0);
    if later.re().abs() < 1e-7 {
        return last;
    }
    if later.re().abs() >= earlier.re().abs() {
        return constant(f64::INFINITY.copysign(later.re()));
    }
    let limit = later * later / (earlier - later) + 1.0;
    if limit.re() > 1e-3 {
        last + limit.ln()
    } else {
        constant(f64::NEG_INFINITY)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::real::Dual2;
    use statrs::function::gamma::gamma_ur;

    #[test]
    fn the_gamma_tail_matches_an_independent_one_on_both_sides_of_each_switch() {
        for q in [0.02_f64, 0.0499, 0.0501, 0.3, 1.0, 2.5] {
            for w in [-6.0, -4.9, -1.0, 0.0, 0.4, 1.5] {
                let upper = gamma_ur(q.powi(-2), (q * w).exp() / (q * q));
                assert!((ln_gamma_tail(q, w).exp() - upper).abs() < 1e-11, "{q} {w}");
                assert!((ln_gamma_tail(-q, -w).exp() - (1.0 - upper)).abs() < 1e-11, "{q} {w}");
            }
        }
        assert!((ln_gamma_tail(1.0, 6.0) + 6.0_f64.exp()).abs() < 1e-11);
        assert!((ln_gamma_tail(0.0, 40.0) - ln_normal_cdf(-40.0)).abs() < 1e-12);
    }

    #[test]
    fn a_tiny_shape_has_the_tail_of_the_exponential_integral() {
        // The upper tail at x tends to a E₁(x), and E₁(1/2) is 0.5597735947761608.
        let (q, a) = (1e7_f64, 1e-14_f64);
        let tail = ln_gamma_tail(q, (0.5 / a).ln() / q).exp();
        assert!((tail / a - 0.559_773_594_776_160_8).abs() < 1e-12);
        let (q, w) = (40.0_f64, 0.15);
        let upper = gamma_ur(q.powi(-2), (q * w).exp() / (q * q));
        assert!((ln_gamma_tail(q, w).exp() / upper - 1.0).abs() < 1e-9);
    }

    #[test]
    fn shape_derivatives_match_differences_at_whole_shapes() {
        let check = |f: &dyn Fn(Dual2) -> Dual2, at: f64| {
            let [low, here, high] = [-1e-5, 0.0, 1e-5].map(|h| f(Dual2::new(at + h, 1.0, 0.0)));
            assert!(((high.re - low.re) / 2e-5 - here.v1).abs() < 1e-7);
            assert!(((high.v1 - low.v1) / 2e-5 - here.v2).abs() < 1e-6);
        };
        for q in [-1.0, 0.0, 0.5, 1.0] {
            check(&|q| ln_gamma_tail(q, 1.3.into()), q);
        }
        check(&|b| ln_beta_cdf(2.5.into(), b, -1.0), 2.0);
    }

    #[test]
    fn the_beta_function_matches_an_independent_one() {
        // From R's pbeta().
        let cases = [
            (0.3, 0.4, 0.2_f64, 0.414_626_964_825_266),
            (2.0, 3.0, 0.9, 0.996_299_999_999_999),
            (40.0, 0.5, 0.97, 0.119_673_137_138_75),
            (1.0, 7.0, 0.01, 0.067_934_652_093_01),
        ];
        for (a, b, x, wanted) in cases {
            let found = ln_beta_cdf(a, b, (x / (1.0 - x)).ln()).exp();
            assert!((found / wanted - 1.0).abs() < 1e-12);
        }
    }
}
