//! The law of a quantity given the coordinates, when only the gamma-distributed rates are left.

use super::marginal_posterior::MarginalPosterior;
use super::slice::Point;
use crate::family::Shape;
use crate::likelihood::{Quantity, Scale};
use crate::numeric::quadrature::{ordered, Accuracy, Breakpoints};
use crate::numeric::root;
use crate::numeric::special::{ln_gamma_moment, ln_sum, softplus, LogGamma};
use crate::numeric::Few;
use crate::profiled::Objective;

/// The rates of some causes of one group: each is in a `λ` or is known from the coordinates.
#[derive(Debug, Clone)]
pub struct Rates<'a> {
    objective: Objective<'a>,
    position: usize,
    /// Each `λ`'s index in the block, with the shape of its gamma posterior.
    pub lambdas: Few<(usize, f64)>,
    /// The log of the first of those shapes, which is wanted at every node.
    ln_first_count: f64,
    known: Few<usize>,
    /// The law of the sum about its mean, if the sum is gamma too.
    pub gamma: Option<LogGamma>,
}

impl<'a> Rates<'a> {
    fn new(objective: Objective<'a>, position: usize, only: Option<usize>) -> Self {
        let block = objective.block;
        let wanted =
            |&(g, cause): &(usize, usize)| g == position && only.is_none_or(|only| only == cause);
        let lambdas =
            (0..block.lambdas.len()).filter(|&p| block.lambdas[p].cells.iter().any(wanted));
        let lambdas: Few<(usize, f64)> =
            lambdas.map(|p| (p, objective.failures(p) + objective.lambda_prior(p).0)).collect();
        let known: Few<usize> =
            block.others.iter().filter(|cell| wanted(cell)).map(|cell| cell.1).collect();
        let rate = |p: usize| {
            let lambda = &block.lambdas[p];
            (
                objective.lambda_prior(p).1,
                objective.model.prior_target(lambda.parameter),
                lambda.cells.len(),
            )
        };
        let is_gamma =
            known.is_empty() && lambdas.iter().all(|lambda| rate(lambda.0) == rate(lambdas[0].0));
        let gamma = is_gamma.then(|| LogGamma::new(lambdas.iter().map(|lambda| lambda.1).sum()));
        let ln_first_count = lambdas.first().map_or(0.0, |lambda| lambda.1.ln());
        Self { objective, position, lambdas, ln_first_count, known, gamma }
    }

    pub fn of_group(objective: Objective<'a>, group: usize, only: Option<usize>) -> Self {
        Self::new(
            objective,
            objective.block.groups.iter().position(|&g| g == group).unwrap_or(0),
            only,
        )
    }

    pub fn shape(&self, point: &Point) -> Shape<f64> {
        self.objective.shape(self.position, &point.u)
    }

    /// The log sum of the rates that are known.
    fn ln_known(&self, point: &Point, shape: &Shape<f64>) -> f64 {
        let Objective { model, block, .. } = self.objective;
        let link = |cause: usize| {
            self.objective.link(model.rates[block.groups[self.position]][cause], &point.u)
        };
        ln_sum(self.known.iter().map(|&cause| model.family.rate_form.ln_rate(shape, link(cause))))
    }

    /// The log mean of the sum.
    pub fn ln_mean(&self, point: &Point, shape: &Shape<f64>) -> f64 {
        if let ([(lambda, _)], []) = (&self.lambdas[..], &self.known[..]) {
            return self.ln_first_count - point.ln_exposures[*lambda];
        }
        let lambdas =
            self.lambdas.iter().map(|&(lambda, count)| count.ln() - point.ln_exposures[lambda]);
        ln_sum(lambdas.chain([self.ln_known(point, shape)]))
    }

    /// `ln E[exp(-Λ G)]`.
    pub fn ln_survival(&self, point: &Point, shape: &Shape<f64>, ln_g: f64) -> f64 {
        let lambdas = self
            .lambdas
            .iter()
            .map(|&(lambda, count)| count * softplus(ln_g - point.ln_exposures[lambda]));
        let known =
            if self.known.is_empty() { 0.0 } else { (self.ln_known(point, shape) + ln_g).exp() };
        -lambdas.sum::<f64>() - known
    }
}

/// A link value `offset + slope v`, where `v` follows `law`; just `offset` if there is no law.
#[derive(Debug, Clone, Copy)]
pub struct ConditionalLaw {
    pub offset: f64,
    pub slope: f64,
    pub law: Option<LogGamma>,
}

impl ConditionalLaw {
    /// `ln E[h]` over the part of the law that lies less than `depth` below its peak.
    pub fn ln_mean(self, depth: f64, ln_h: impl Fn(f64) -> f64) -> f64 {
        let Some(law) = self.law else { return ln_h(self.offset) };
        let mut ln_f = |v: f64| ordered(law.ln_density(v) + ln_h(self.offset + self.slope * v));
        let goal = Accuracy::relative(1e-11);
        if depth.is_finite() {
            let [low, high] = [-1.0, 1.0].map(|side: f64| {
                side * root::increasing(|x| law.depth(side * x) - depth, 0.0, law.width(), 1e9)
                    .min(1e9)
            });
            return Breakpoints::new(0.0, law.width(), (low, high))
                .bounded(goal, &mut ln_f)
                .ln_value;
        }
        let breakpoints = Breakpoints::new(
            0.0,
            law.width(),
            (-1e3 - 100.0 / law.shape, 10.0 + (100.0 / law.shape).ln_1p()),
        );
        let values: Vec<f64> = breakpoints.edges.iter().map(|&v| ln_f(v)).collect();
        breakpoints.unbounded(&values, goal, &mut ln_f)
    }

    /// `ln E[exp(order * link)]`.
    pub fn ln_power(self, order: f64) -> f64 {
        order * self.offset
            + self.law.map_or(0.0, |law| ln_gamma_moment(law.shape, order * self.slope))
    }
}

/// One quantity, whose law can be had at any point of a marginal posterior.
#[derive(Debug)]
pub struct Estimand<'f, 'a> {
    pub marginal: &'f MarginalPosterior<'a>,
    pub quantity: Quantity,
    pub scale: Scale,
    /// `None` if the quantity is a coordinate or a fixed parameter.
    pub rates: Option<Rates<'a>>,
}

impl<'f, 'a> Estimand<'f, 'a> {
    /// `None` unless the quantity's link value is linear in a log rate.
    pub fn new(marginal: &'f MarginalPosterior<'a>, quantity: Quantity) -> Option<Self> {
        let objective = marginal.objective;
        let rates = match quantity {
            Quantity::Parameter(parameter) => {
                let lambda =
                    objective.block.lambdas.iter().find(|lambda| lambda.parameter == parameter);
                lambda
                    .map(|lambda| Rates::new(objective, lambda.cells[0].0, Some(lambda.cells[0].1)))
            }
            Quantity::Theta { group, cause } => {
                Some(Rates::of_group(objective, group, Some(cause)))
            }
            Quantity::Survival { group, .. }
            | Quantity::CumulativeHazard { group, .. }
            | Quantity::Hazard { group, .. } => Some(Rates::of_group(objective, group, None)),
            _ => return None,
        };
        Some(Self { marginal, quantity, scale: quantity.scale(objective.model), rates })
    }

    /// Whether [`Self::conditional`] is the whole law, and not only right for the mean rate.
    pub fn is_complete(&self) -> bool {
        self.rates.as_ref().is_none_or(|rates| rates.gamma.is_some() || rates.lambdas.is_empty())
    }

    pub fn conditional(&self, point: &Point) -> ConditionalLaw {
        let objective = &self.marginal.objective;
        let Some(rates) = &self.rates else {
            let parameter =
                if let Quantity::Parameter(parameter) = self.quantity { parameter } else { 0 };
            return ConditionalLaw {
                offset: objective.link(parameter, &point.u),
                slope: 0.0,
                law: None,
            };
        };
        let (family, shape) = (&objective.model.family, rates.shape(point));
        let ln_rate = rates.ln_mean(point, &shape);
        let (offset, slope) = match self.quantity {
            Quantity::Parameter(_) => (
                family.rate_form.ln_reported(&shape, ln_rate),
                family.rate_form.line(&shape).1.recip(),
            ),
            Quantity::Theta { .. } => (-ln_rate, -1.0),
            Quantity::Survival { .. } => (self.quantity.given_total(family, &shape, ln_rate), -1.0),
            _ => (self.quantity.given_total(family, &shape, ln_rate), 1.0),
        };
        ConditionalLaw { offset, slope, law: rates.gamma.filter(|_| offset.is_finite()) }
    }

    /// The log of the conditional mean on the quantity's own scale, which must be positive.
    pub fn ln_mean(&self, point: &Point) -> f64 {
        match (self.quantity, &self.rates) {
            (Quantity::Survival { time, .. }, Some(rates)) => {
                let shape = rates.shape(point);
                rates.ln_survival(
                    point,
                    &shape,
                    self.marginal.objective.model.family.ln_g(&shape, time),
                )
            }
            _ if self.scale == Scale::Log => self.conditional(point).ln_power(1.0),
            _ => self.scale.ln_natural(self.conditional(point).offset),
        }
    }

    /// The link value at the mode, and roughly its posterior standard deviation.
    pub fn bulk(&self) -> (f64, f64) {
        let MarginalPosterior { objective, mode, .. } = self.marginal;
        let conditional = self.conditional(&Point::new(objective, &mode.at));
        let mut variance =
            conditional.law.map_or(0.0, |law| (conditional.slope * law.width()).powi(2));
        let d = mode.at.len();
        for axis in 0..d {
            // Step along the ridge, on which the other coordinates follow this one.
            let follow = |i: usize| match mode.covariance.get(axis * d + i) {
                Some(covariance) => covariance / mode.covariance[axis * (d + 1)],
                None => f64::from(i == axis),
            };
            let u: Few<f64> =
                (0..d).map(|i| mode.at[i] + 0.5 * self.marginal.width(axis) * follow(i)).collect();
            variance += 4.0
                * (self.conditional(&Point::new(objective, &u)).offset - conditional.offset)
                    .powi(2);
        }
        (conditional.offset, variance.sqrt())
    }
}
