//! What can be asked of a model. Each quantity is evaluated on its link scale.

use super::{Likelihood, Scale};
use crate::numeric::real::Real;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Quantity {
    Parameter(usize),
    /// Moore and Bilikam's `θ = 1 / λ`.
    Theta {
        group: usize,
        cause: usize,
    },
    Survival {
        group: usize,
        time: f64,
    },
    CumulativeHazard {
        group: usize,
        time: f64,
    },
    Hazard {
        group: usize,
        time: f64,
    },
    /// The time by which a share `p` has failed.
    Quantile {
        group: usize,
        p: f64,
    },
    /// That time over the same for `other`: an acceleration factor.
    QuantileRatio {
        group: usize,
        other: usize,
        p: f64,
    },
    /// The `α` in `S(t) ~ t^-α`. A moment of order `α` or more is infinite.
    TailIndex {
        group: usize,
    },
    /// Shannon's.
    Entropy {
        group: usize,
    },
    /// `E[T^order; T <= upper]`.
    Moment {
        group: usize,
        order: f64,
        upper: f64,
    },
    /// `E[exp(at T)]`.
    Generating {
        group: usize,
        at: f64,
    },
    /// `-ln(1 - share)`, for the share of some running units that fails within a horizon.
    FleetHazard {
        fleet: usize,
        horizon: f64,
    },
    /// The probability of failing from one cause by a time.
    Incidence {
        group: usize,
        cause: usize,
        time: f64,
    },
    /// The probability that a unit of `group` fails before one of `other`.
    FailsFirst {
        group: usize,
        other: usize,
    },
}

/// `ln H` at the time by which a share `p` has failed.
pub fn ln_hazard_of(p: f64) -> f64 {
    (-(-p).ln_1p()).ln()
}

impl Quantity {
    pub fn group(self) -> Option<usize> {
        match self {
            Self::Parameter(_) | Self::FleetHazard { .. } => None,
            Self::Theta { group, .. }
            | Self::Survival { group, .. }
            | Self::CumulativeHazard { group, .. }
            | Self::Hazard { group, .. }
            | Self::Quantile { group, .. }
            | Self::QuantileRatio { group, .. }
            | Self::TailIndex { group }
            | Self::Entropy { group }
            | Self::Generating { group, .. }
            | Self::Moment { group, .. }
            | Self::Incidence { group, .. }
            | Self::FailsFirst { group, .. } => Some(group),
        }
    }

    /// Its group, and any that it is compared with.
    pub fn groups(self) -> impl Iterator<Item = usize> {
        let other = match self {
            Self::FailsFirst { other, .. } | Self::QuantileRatio { other, .. } => Some(other),
            _ => None,
        };
        self.group().into_iter().chain(other)
    }

    pub fn scale(self, model: &impl Likelihood) -> Scale {
        match self {
            Self::Parameter(parameter) => model.scale(parameter),
            Self::Survival { .. } => Scale::LogLog,
            Self::Entropy { .. } => Scale::Identity,
            Self::Incidence { .. } | Self::FailsFirst { .. } => Scale::Logit,
            _ => Scale::Log,
        }
    }

    /// Whether it has a single highest and lowest point in a region where the likelihood has one
    /// peak. A hazard or an entropy can rise with a shape at one end of the region, and fall at
    /// another.
    pub fn has_one_extreme(self) -> bool {
        !matches!(
            self,
            Self::Hazard { .. }
                | Self::Entropy { .. }
                | Self::Moment { .. }
                | Self::Generating { .. }
        )
    }

    /// Whether it is an integral, and so costs as much as many likelihoods.
    pub fn is_integral(self) -> bool {
        matches!(
            self,
            Self::Entropy { .. }
                | Self::Moment { .. }
                | Self::Generating { .. }
                | Self::Incidence { .. }
                | Self::FailsFirst { .. }
        )
    }

    /// Whether its link value has a unit, so that no size of it is large in itself. An entropy is
    /// like the logarithm of a time.
    pub fn has_unit(self, model: &impl Likelihood) -> bool {
        matches!(self, Self::Parameter(p) if model.scale(p) == Scale::Identity)
    }

    /// The link value on a side, 1 or -1, that stands for the end of its range.
    pub fn last_link(self, model: &impl Likelihood, side: f64) -> f64 {
        match self {
            Self::Entropy { .. } => Scale::Log.last_link(side),
            _ => self.scale(model).last_link(side),
        }
    }

    /// The time at which a group's units begin to fail.
    pub fn onset(group: usize) -> Self {
        Self::Quantile { group, p: 1e-30 }
    }

    /// A quantity can be 0 or infinite in a whole set of models, where no slope leads in or out.
    /// Its guide is one that varies there, with the sign of their relation. `with_threshold` is the
    /// group whose threshold matters, if any does.
    pub fn guide(self, estimate: f64, with_threshold: Option<usize>) -> Option<(Self, f64)> {
        match self {
            Self::Moment { group, order, upper } if order > 0.0 && upper == f64::INFINITY => {
                Some((Self::TailIndex { group }, -1.0))
            }
            Self::Quantile { group, .. } if estimate.is_infinite() => {
                Some((Self::Survival { group, time: estimate.exp() }, 1.0))
            }
            Self::Survival { .. } => with_threshold.map(|group| (Self::onset(group), 1.0)),
            Self::CumulativeHazard { .. }
            | Self::Hazard { .. }
            | Self::Incidence { .. }
            | Self::FleetHazard { .. } => with_threshold.map(|group| (Self::onset(group), -1.0)),
            _ => None,
        }
    }

    /// The link value, given those of the parameters.
    pub fn link<T: Real>(self, model: &impl Likelihood, theta: &[T]) -> T {
        model.evaluate(self, theta)
    }
}
