//! Lifetime families: each has the cumulative hazard `H(t) = λ G(y; φ)`.
//!
//! A family is a [`TimeTransform`] that turns a time `t` into `y`, a [`Curve`] `G` with up to two
//! shape parameters `φ`, and a [`RateForm`] that says how `λ` is reported.

mod binned;
mod burr12;
mod burr12_scale;
pub mod burr_functions;
mod chen;
mod curve;
mod gompertz;
mod group;
mod kernel;
mod linear;
mod lomax;
mod moment;
mod monomial;
mod power;
mod sums;
mod table;
#[cfg(test)]
pub(crate) mod tests;
mod time_transform;

pub use curve::{typical_ln_power, AnyCurve, Curve, Kind, Shape, Starts};
pub use group::{Group, Summary};
pub use moment::hazard_breakpoints;
pub use sums::{Jet, Sums};
pub use table::Table;
pub use time_transform::TimeTransform;

use crate::error::{Error, Result};
use crate::numeric::real::{constant, Real};
use crate::numeric::tails::ln_tail_limit;

/// How the reported parameter `r` gives `λ`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RateForm {
    /// `λ = r`.
    Rate,
    /// `λ = 1 / r`.
    Theta,
    /// `λ = r^-power`.
    Scale,
    /// `λ = 1 / (2 r^2)`.
    RayleighScale,
}

impl RateForm {
    /// `(offset, slope)` in `ln λ = offset + slope ln r`.
    #[inline]
    pub fn line<T: Real>(self, shape: &Shape<T>) -> (f64, T) {
        match self {
            Self::Rate => (0.0, constant(1.0)),
            Self::Theta => (0.0, constant(-1.0)),
            Self::Scale => (0.0, -shape.power),
            Self::RayleighScale => (-std::f64::consts::LN_2, constant(-2.0)),
        }
    }

    #[inline]
    pub fn ln_rate<T: Real>(self, shape: &Shape<T>, ln_reported: T) -> T {
        let (offset, slope) = self.line(shape);
        if ln_reported.re().is_infinite() {
            return constant(slope.re() * ln_reported.re());
        }
        slope * ln_reported + offset
    }

    #[inline]
    pub fn ln_reported<T: Real>(self, shape: &Shape<T>, ln_rate: T) -> T {
        let (offset, slope) = self.line(shape);
        if ln_rate.re().is_infinite() {
            return constant(slope.re() * ln_rate.re());
        }
        (ln_rate - offset) / slope
    }
}

#[derive(Debug, Clone)]
pub struct Family {
    pub curve: AnyCurve,
    pub transform: TimeTransform,
    pub rate_form: RateForm,
}

impl Family {
    /// The family called `name`. A Pareto threshold or a user's table comes in as `transform`.
    pub fn named(name: &str, transform: Option<TimeTransform>) -> Result<Self> {
        const LOG: TimeTransform = TimeTransform::Log { origin: 0.0 };
        let (curve, usual, rate_form): (AnyCurve, _, _) = match name {
            "burr12" => (burr12::Burr12.into(), LOG, RateForm::Rate),
            "burr12_scale" => (burr12_scale::Burr12Scale.into(), LOG, RateForm::Rate),
            "exponential" => (monomial::Monomial(1.0).into(), LOG, RateForm::Rate),
            "weibull" => (power::Power.into(), LOG, RateForm::Scale),
            "rayleigh" => (monomial::Monomial(2.0).into(), LOG, RateForm::RayleighScale),
            "lomax" => (lomax::Lomax.into(), LOG, RateForm::Rate),
            "pareto" => (linear::Linear.into(), LOG, RateForm::Rate),
            "gompertz" => (gompertz::Gompertz.into(), TimeTransform::Time, RateForm::Rate),
            "chen" => (chen::Chen.into(), LOG, RateForm::Rate),
            "modified_weibull" => (power::Power.into(), TimeTransform::LogPlusTime, RateForm::Rate),
            "moore_bilikam" => (power::Power.into(), LOG, RateForm::Theta),
            _ => return Err(Error::Input(format!("There is no family called \"{name}\"."))),
        };
        Ok(Self { curve, transform: transform.unwrap_or(usual), rate_form })
    }

    #[inline]
    pub fn shape<T: Real>(&self, link: [T; 2]) -> Shape<T> {
        let is_power = self.curve.kinds().first() == Some(&Kind::Power);
        Shape { link, power: if is_power { link[0].exp() } else { link[0] } }
    }

    /// `ln G` at a time, where `t = 0` gives `-∞`.
    pub fn ln_g<T: Real>(&self, shape: &Shape<T>, time: f64) -> T {
        if time == 0.0 {
            return constant(f64::NEG_INFINITY);
        }
        if time == f64::INFINITY {
            return self.curve.ln_ceiling(shape);
        }
        self.curve.ln_g(shape, constant(self.transform.apply(time).0))
    }

    /// The log of the `α` in `S(t) ~ t^-α`, for `λ = 1`: the limit of `dG / d ln t`.
    pub fn ln_tail_index<T: Real>(&self, shape: &Shape<T>) -> T {
        if self.curve.ln_ceiling(shape).re().is_finite() {
            return constant(f64::NEG_INFINITY);
        }
        // Beyond its table, a user's `g` is not known.
        let far = match &self.transform {
            TimeTransform::Log { .. } => 1e100,
            TimeTransform::Table(table) if table.x[table.x.len() - 1] > 0.0 => {
                table.x[table.x.len() - 1]
            }
            _ => return constant(f64::INFINITY),
        };
        ln_tail_limit([0.25, 0.5, 1.0].map(|share| {
            let [y, slope, _] = self.transform.at_ln_time(share * far);
            self.curve.ln_dg(shape, constant(y)) + slope.ln()
        }))
    }

    /// The log time at which `ln G` reaches a value; infinite if it never does.
    pub fn ln_time<T: Real>(&self, shape: &Shape<T>, ln_g: T) -> T {
        self.transform.ln_time(self.curve.invert(shape, ln_g))
    }
}
