//! The vector passes for curves that depend on `z = power (y - origin)`.
//!
//! Derivatives are in `p = ln power` and in the origin: `dz/dp = z` and `dz/d(origin) = -power`.

use super::sums::{Jet, Sums};
use super::Group;
use crate::numeric::simd::{map_in_place, sum_rows, Elementwise, Lanes, RowSum};
use crate::numeric::special::NEGLIGIBLE;
use pulp::Simd;

/// A Burr pass sums two functions of `z`: `G = ln(1 + e^z)` over all units, and `ln G_z` over the
/// failures.
const EXPOSURE: usize = 0;
const HAZARD: usize = 1;

/// For each function `f`, these are where the sums of `f`, `z f'`, `z² f''`, `f'`, `z f''` and
/// `f''` begin.
const PLAIN: usize = 0;
const SLOPE_Z: usize = 2;
const BEND_ZZ: usize = 4;
const SLOPE: usize = 6;
const BEND_Z: usize = 8;
const BEND: usize = 10;

/// How many sums a pass keeps: for the values, for derivatives in `p`, and in the origin too.
pub const VALUE: usize = SLOPE_Z;
pub const IN_POWER: usize = SLOPE;
pub const IN_BOTH: usize = BEND + 2;

/// Sums `e^z`, `z e^z` and `z² e^z`, with `z` measured from the last time so that none overflows.
#[derive(Clone, Copy)]
struct Exponentials {
    power: f64,
    last: f64,
}

impl RowSum<3> for Exponentials {
    #[inline(always)]
    fn add<S: Simd>(self, [y, _, units]: [Lanes<S>; 3], sums: &mut [Lanes<S>; 3]) {
        let z = ((y - self.last) * self.power).at_most(0.0);
        let term = units * z.exp();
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
    fn add<S: Simd>(self, [y, failed, units]: [Lanes<S>; 3], sums: &mut [Lanes<S>; N]) {
        let z = (y - self.origin) * self.power;
        // With s = e^-|z|, the logistic function σ and 1 - σ are 1 / (1 + s) and s / (1 + s).
        let small = (-z.abs()).exp();
        let (ln_1p, larger) = small.ln_1p_and_recip();
        sums[PLAIN + EXPOSURE] = units.fma(z.at_least(0.0) + ln_1p, sums[PLAIN + EXPOSURE]);
        sums[PLAIN + HAZARD] = failed.fma(z.at_most(0.0) - ln_1p, sums[PLAIN + HAZARD]);
        if N == VALUE {
            return;
        }
        // G' = σ and (ln σ)' = 1 - σ. They bend by σ (1 - σ), up and down.
        let smaller = small * larger;
        let slopes =
            [units * z.above(0.0, larger, smaller), failed * z.above(0.0, smaller, larger)];
        let bend = smaller * larger;
        let bends = [units * bend, -failed * bend];
        for f in [EXPOSURE, HAZARD] {
            sums[SLOPE_Z + f] = slopes[f].fma(z, sums[SLOPE_Z + f]);
            sums[BEND_ZZ + f] = (bends[f] * z).fma(z, sums[BEND_ZZ + f]);
            if N == IN_BOTH {
                sums[SLOPE + f] = slopes[f] + sums[SLOPE + f];
                sums[BEND_Z + f] = bends[f].fma(z, sums[BEND_Z + f]);
                sums[BEND + f] = bends[f] + sums[BEND + f];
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
    let jet = |f: usize| {
        let [value, slope_z, bend_zz, slope, bend_z, bend] =
            [PLAIN, SLOPE_Z, BEND_ZZ, SLOPE, BEND_Z, BEND]
                .map(|k| sums.get(k + f).copied().unwrap_or(0.0));
        let hessian = [slope_z + bend_zz, -power * (slope + bend_z), power * power * bend];
        Jet { value, gradient: [slope_z, -power * slope], hessian }
    };
    let mut hazard = jet(HAZARD);
    hazard.value += group.summary.failures * ln_power;
    hazard.gradient[0] += group.summary.failures;
    Sums { shift: Jet::default(), hazard, ln_exposure: jet(EXPOSURE).ln() }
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
