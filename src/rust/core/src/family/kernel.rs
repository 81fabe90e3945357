//! The vector passes for curves that depend on `z = power (y - origin)`.
//!
//! Derivatives are in `p = ln power` and in the origin: `dz/dp = z` and `dz/d(origin) = -power`.

use super::sums::{Jet, Sums};
use crate::numeric::simd::{map_in_place, sum_rows, Elementwise, Lanes, RowSum};
use crate::numeric::special::NEGLIGIBLE;
use crate::sample::Group;
use pulp::Simd;

/// How many sums a Burr pass keeps: the values, then derivatives in `p`, then in the origin too.
pub const VALUE: usize = 2;
pub const IN_POWER: usize = 6;
pub const IN_BOTH: usize = 12;

#[derive(Clone, Copy)]
struct Exponentials {
    power: f64,
    last: f64,
}

impl RowSum<3> for Exponentials {
    #[inline(always)]
    fn add<S: Simd>(self, [y, _, w]: [Lanes<S>; 3], sums: &mut [Lanes<S>; 3]) {
        let z = ((y - self.last) * self.power).at_most(0.0);
        let term = w * z.exp();
        *sums = [sums[0] + term, term.fma(z, sums[1]), (term * z).fma(z, sums[2])];
    }
}

/// The sums of `G = e^z`.
pub fn power_sums(power: f64, ln_power: f64, origin: f64, group: &Group) -> Sums<Jet> {
    let (summary, columns) = (&group.summary, group.columns_for(power));
    let [sum, first, second] = sum_rows(Exponentials { power, last: summary.last }, columns);
    let (top, gap) = (power * (summary.last - origin), power * summary.gap);
    Sums {
        shift: Jet { value: top, gradient: [top, -power], hessian: [top, -power, 0.0] },
        hazard: Jet::single(summary.failures * ln_power + gap, summary.failures + gap, gap),
        ln_exposure: Jet::single(sum, first, first + second).ln(),
    }
}

#[derive(Clone, Copy)]
struct Softplus {
    power: f64,
    origin: f64,
}

impl<const N: usize> RowSum<N> for Softplus {
    #[inline(always)]
    fn add<S: Simd>(self, [y, d, w]: [Lanes<S>; 3], sums: &mut [Lanes<S>; N]) {
        let z = (y - self.origin) * self.power;
        let small = (-z.abs()).exp();
        let (ln, larger) = small.ln_1p_and_recip();
        sums[0] = w.fma(z.at_least(0.0) + ln, sums[0]);
        sums[1] = d.fma(z.at_most(0.0) - ln, sums[1]);
        if N == VALUE {
            return;
        }
        // With σ the logistic function: G_z = σ, (ln σ)_z = 1 - σ, and both bend by σ (1 - σ).
        let smaller = small * larger;
        let slopes = [w * z.above(0.0, larger, smaller), d * z.above(0.0, smaller, larger)];
        let bend = smaller * larger;
        let bends = [w * bend, -d * bend];
        for i in 0..2 {
            sums[2 + i] = slopes[i].fma(z, sums[2 + i]);
            sums[4 + i] = (bends[i] * z).fma(z, sums[4 + i]);
            if N == IN_BOTH {
                sums[6 + i] = slopes[i] + sums[6 + i];
                sums[8 + i] = bends[i].fma(z, sums[8 + i]);
                sums[10 + i] = bends[i] + sums[10 + i];
            }
        }
    }
}

/// The sums of `G = ln(1 + e^z)`, with the derivatives that `N` asks for.
pub fn burr_sums<const N: usize>(
    power: f64,
    ln_power: f64,
    origin: f64,
    group: &Group,
) -> Sums<Jet> {
    if power * (group.summary.last - origin) < -NEGLIGIBLE {
        return power_sums(power, ln_power, origin, group);
    }
    let sums: [f64; N] = sum_rows(Softplus { power, origin }, group.columns_for(power));
    let jet = |i: usize| {
        let [value, slope_z, bend_zz, slope, bend_z, bend] =
            [0, 2, 4, 6, 8, 10].map(|k| sums.get(k + i).copied().unwrap_or(0.0));
        let hessian = [slope_z + bend_zz, -power * (slope + bend_z), power * power * bend];
        Jet { value, gradient: [slope_z, -power * slope], hessian }
    };
    let mut hazard = jet(1);
    hazard.value += group.summary.failures * ln_power;
    hazard.gradient[0] += group.summary.failures;
    Sums { shift: Jet::default(), hazard, ln_exposure: jet(0).ln() }
}

/// Solves `λ G = H` for `y`, where `G` is `e^z`, or `ln(1 + e^z)` if `BURR`.
#[derive(Clone, Copy)]
struct Inverse<const BURR: bool> {
    power: f64,
    origin: f64,
    ln_rate: f64,
    mean: f64,
}

impl<const BURR: bool> Elementwise for Inverse<BURR> {
    #[inline(always)]
    fn apply<S: Simd>(self, hazard: Lanes<S>) -> Lanes<S> {
        let z = if BURR {
            let g = hazard * self.mean;
            g + (-(-g).exp_and_m1().1).ln()
        } else {
            hazard.ln() - self.ln_rate
        };
        z * self.power.recip() + self.origin
    }
}

pub fn power_inverse(power: f64, origin: f64, ln_rate: f64, hazards: &mut [f64]) {
    map_in_place(Inverse::<false> { power, origin, ln_rate, mean: 1.0 }, hazards);
}

pub fn burr_inverse(power: f64, origin: f64, ln_rate: f64, hazards: &mut [f64]) {
    if ln_rate > 2.0 * NEGLIGIBLE {
        return power_inverse(power, origin, ln_rate, hazards);
    }
    map_in_place(Inverse::<true> { power, origin, ln_rate, mean: (-ln_rate).exp() }, hazards);
}
