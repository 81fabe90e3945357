//! The operations over whole registers. Unlike the kernels of the profiled likelihood, these must
//! take any argument, and treat infinities and NaN as the scalar functions do.

use super::program::Instruction;
use super::Op;
use crate::family::Table;
use crate::numeric::simd::Lanes;
use crate::numeric::tails::LN_SQRT_TAU;
use pulp::{Simd, WithSimd};
use std::cell::Cell;
use std::f64::consts::{FRAC_1_SQRT_2, LN_2, PI};
use std::sync::LazyLock;

/// Runs the instructions on the first `rows` of each register, which is `width` long.
pub fn run(
    instructions: &[Instruction],
    table: Option<&Table>,
    memory: &mut [f64],
    width: usize,
    rows: usize,
) {
    pulp::Arch::new().dispatch(Run { instructions, table, memory, width, rows });
}

struct Run<'a> {
    instructions: &'a [Instruction],
    table: Option<&'a Table>,
    memory: &'a mut [f64],
    width: usize,
    rows: usize,
}

impl WithSimd for Run<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { instructions, table, memory, width, rows } = self;
        let (stride, length) = (width / S::F64_LANES, rows.div_ceil(S::F64_LANES));
        let normal_series = &*MILLS_SERIES;
        for &Instruction { op, args, out } in instructions {
            let cells = Cell::from_mut(S::as_mut_simd_f64s(memory).0).as_slice_of_cells();
            let register = |index: u32| &cells[index as usize * stride..][..length];
            let (target, a) = (register(out), register(args[0]));
            // Closures would not be compiled for this processor's vector instructions.
            macro_rules! each {
                (|$a:ident| $value:expr) => {
                    for (target, a) in target.iter().zip(a) {
                        let $a = Lanes(simd, a.get());
                        target.set($value.1);
                    }
                };
                (|$a:ident, $b:ident| $value:expr) => {
                    for ((target, a), b) in target.iter().zip(a).zip(register(args[1])) {
                        let ($a, $b) = (Lanes(simd, a.get()), Lanes(simd, b.get()));
                        target.set($value.1);
                    }
                };
            }
            match op {
                Op::Add => each!(|a, b| a + b),
                Op::Sub => each!(|a, b| a - b),
                Op::Mul => each!(|a, b| a * b),
                Op::Div => each!(|a, b| a / b),
                Op::Neg => each!(|a| -a),
                Op::Exp => each!(|a| exp_and_m1(a).0),
                Op::ExpM1 => each!(|a| exp_and_m1(a).1),
                Op::Ln => each!(|a| ln(a)),
                Op::Ln1p => each!(|a| ln_1p(a)),
                Op::Softplus => each!(|a| softplus(a)),
                Op::LnOneMinusExp => each!(|a| ln_one_minus_exp(a)),
                Op::LnNormalCdf => each!(|a| ln_normal_cdf(a, normal_series)),
                Op::Complement | Op::Rounded => each!(|_a, b| b),
                Op::Bound => each!(|a| a),
                Op::Select => {
                    let choices = register(args[1]).iter().zip(register(args[2]));
                    for ((target, a), (yes, no)) in target.iter().zip(a).zip(choices) {
                        let (yes, no) = (Lanes(simd, yes.get()), Lanes(simd, no.get()));
                        target.set(Lanes(simd, a.get()).above(0.0, yes, no).1);
                    }
                }
                _ => one_by_one(Instruction { op, args, out }, table, memory, width, rows),
            }
        }
    }
}

#[inline(never)]
fn one_by_one(
    step: Instruction,
    table: Option<&Table>,
    memory: &mut [f64],
    width: usize,
    rows: usize,
) {
    let out = step.out as usize * width;
    for row in 0..rows {
        memory[out + row] =
            step.op.apply(step.args.map(|arg| memory[arg as usize * width + row]), table);
    }
    let first = memory[out];
    memory[out + rows..out + width].fill(first);
}

#[inline(always)]
fn exp_and_m1<S: Simd>(x: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let (exp, m1) = x.exp_and_m1();
    let (infinite, zero_or_nan) = (x.splat(f64::INFINITY), (-x).above(0.0, x.splat(0.0), x));
    (
        x.above(-708.0, x.above(709.0, infinite, exp), zero_or_nan),
        x.above(-708.0, x.above(709.0, infinite, m1), zero_or_nan - 1.0),
    )
}

#[inline(always)]
fn ln<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    let not_positive = (-x).above(0.0, x.splat(f64::NAN), x - f64::INFINITY);
    x.above(0.0, x.above(f64::MAX, x, x.ln()), not_positive)
}

/// `ln(1 + x)`, corrected to first order for the rounding of the sum.
#[inline(always)]
fn ln_1p<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    let (sum, zero) = (x + 1.0, x.splat(0.0));
    let lost = (x - (sum - 1.0)) / sum;
    ln(sum) + sum.above(0.0, sum.above(f64::MAX, zero, lost), zero)
}

#[inline(always)]
fn softplus<S: Simd>(z: Lanes<S>) -> Lanes<S> {
    (-z).above(0.0, z.splat(0.0), z) + exp_and_m1(-z.abs()).0.ln_1p_and_recip().0
}

#[inline(always)]
fn ln_one_minus_exp<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    let (exp, m1) = exp_and_m1(-x);
    let lost = x.above(LN_2, (-exp - (-m1 - 1.0)) / -m1, x.splat(0.0));
    ln(-m1) + lost
}

/// `s = HALFWAY / (HALFWAY + a)` maps all `a >= 0` to the unit interval.
const HALFWAY: f64 = 5.0;

/// The Chebyshev series of `exp(a² / 2) Φ(-a) / s` in `2 s - 1`, which is smooth up to both ends.
static MILLS_SERIES: LazyLock<[f64; 26]> = LazyLock::new(|| {
    const POINTS: usize = 128;
    let scaled_tail = |a: f64| match a {
        ..3.0 => 0.5 * (0.5 * a * a).exp() * libm::erfc(a * FRAC_1_SQRT_2),
        // Laplace's continued fraction.
        _ => (-LN_SQRT_TAU).exp() / (1..200).rev().fold(a, |rest, k| a + f64::from(k) / rest),
    };
    let angle = |i: usize| PI * (i as f64 + 0.5) / POINTS as f64;
    let values: [f64; POINTS] = std::array::from_fn(|i| {
        let s = (0.5 * angle(i)).cos().powi(2);
        scaled_tail(HALFWAY * (0.5 * angle(i)).tan().powi(2)) / s
    });
    std::array::from_fn(|k| {
        let turned =
            |i: usize| PI * ((k * (2 * i + 1)) % (4 * POINTS)) as f64 / (2 * POINTS) as f64;
        let sum: f64 = (0..POINTS).map(|i| values[i] * turned(i).cos()).sum();
        sum * if k == 0 { 1.0 } else { 2.0 } / POINTS as f64
    })
});

#[inline(always)]
fn ln_normal_cdf<S: Simd>(z: Lanes<S>, series: &[f64; 26]) -> Lanes<S> {
    let s = z.splat(HALFWAY) / (z.abs() + HALFWAY);
    // Clenshaw's recurrence.
    let (twice, mut last, mut before) = (s * 4.0 - 2.0, z.splat(0.0), z.splat(0.0));
    for &term in series[1..].iter().rev() {
        (last, before) = (twice.fma(last, z.splat(term) - before), last);
    }
    let (scaled, exponent) = (s * (twice * last * 0.5 - before + series[0]), z * z * -0.5);
    // One logarithm serves both sides: that of `1 - tail`, corrected for its rounding, or of
    // `scaled`.
    let tail = scaled * exp_and_m1(exponent).0;
    let rest = -tail + 1.0;
    ln(z.above(0.0, rest, scaled)) + z.above(0.0, (-tail - (rest - 1.0)) / rest, exponent)
}
