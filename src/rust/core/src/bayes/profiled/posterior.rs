//! A posterior under the profiled likelihood, and its answers by any method.

use super::conditional::Estimand;
use super::marginal_posterior::MarginalPosterior;
use super::quantity_posterior::QuantityPosterior;
use super::{lindley, tierney_kadane};
use crate::bayes::{Answers, Conflict, Draws, Estimate, Future, Loss, Source, Verdict};
use crate::error::{Error, Result};
use crate::likelihood::{Prior, Quantity, Scale};
use crate::numeric::random::Rng;
use crate::profiled::{Data, Model, Objective};

/// A posterior that is known to be proper.
#[derive(Debug)]
pub struct Posterior<'a> {
    pub model: &'a Model,
    pub(super) marginals: Vec<MarginalPosterior<'a>>,
}

impl<'a> Posterior<'a> {
    pub fn new(model: &'a Model, data: &'a Data, priors: &'a [Prior]) -> Result<Self> {
        let marginal = |block| {
            MarginalPosterior::new(Objective { priors, ..Objective::new(model, block, data) })
        };
        Ok(Self { model, marginals: model.blocks.iter().map(marginal).collect::<Result<_>>()? })
    }

    /// Refuses a model that quadrature cannot handle.
    pub fn check_exact(model: &Model) -> Result<()> {
        match model.blocks.iter().map(|block| block.coordinates.len()).max() {
            Some(d) if d > 2 => Err(Error::Unsupported(format!(
                "Sharing and the priors tie {d} parameters together, and quadrature handles at \
                 most 2. Use life_bayes(method = \"mh\")."
            ))),
            _ => Ok(()),
        }
    }

    /// The log marginal likelihood; not finite unless every prior is proper.
    pub fn ln_marginal(&self) -> f64 {
        self.marginals
            .iter()
            .map(|marginal| marginal.ln_total + marginal.objective.ln_constant())
            .sum()
    }

    pub fn independent_draws(&self, count: usize, rng: &mut Rng) -> Result<Draws> {
        Self::check_exact(self.model)?;
        let mut draws = Draws::blank(self.model, count);
        for marginal in self.marginals.iter().filter(|_| count > 0) {
            marginal.draw_into(&mut draws, rng)?;
        }
        Ok(draws)
    }

    pub(super) fn marginal(&self, quantity: Quantity) -> &MarginalPosterior<'a> {
        let found = self
            .marginals
            .iter()
            .find(|marginal| quantity.depends_on(self.model, marginal.objective.block));
        found.unwrap_or(&self.marginals[0])
    }

    fn tabulated(&self, source: Source, quantity: Quantity) -> Option<QuantityPosterior<'a>> {
        let is_exact = matches!(source, Source::Exact(_));
        is_exact.then(|| QuantityPosterior::new(self.marginal(quantity), quantity))?
    }

    /// For each parameter, how far the priors of its block lie from the data.
    pub fn conflicts(&self) -> Vec<Conflict> {
        let mut conflicts = vec![Conflict::NONE; self.model.len()];
        for marginal in &self.marginals {
            Conflict::record(marginal, &mut conflicts);
        }
        conflicts
    }

    fn quantiles<const N: usize>(
        &self,
        source: Source,
        quantity: Quantity,
        probabilities: [f64; N],
    ) -> Result<[f64; N]> {
        if let Some(law) = self.tabulated(source, quantity) {
            return Ok(probabilities.map(|p| law.quantile(p)));
        }
        let exact = match (source, quantity) {
            (Source::Exact(_), Quantity::Quantile { group, p }) => {
                self.life_quantiles(group, p, probabilities)
            }
            _ => None,
        };
        exact.map_or_else(
            || Ok(source.draws()?.values(self.model, quantity).quantiles(probabilities)),
            Ok,
        )
    }
}

impl Answers for Posterior<'_> {
    fn scale(&self, quantity: Quantity) -> Scale {
        quantity.scale(self.model)
    }

    fn certain_value(&self, quantity: Quantity) -> Option<f64> {
        match quantity {
            Quantity::Parameter(p) => Some(self.model.scale(p).natural(self.model.fixed[p]?)),
            _ => self.marginal(quantity).certain_value(quantity),
        }
    }

    fn uncertain_estimate(
        &self,
        source: Source,
        quantity: Quantity,
        loss: Loss,
        with_risk: bool,
    ) -> Result<Estimate> {
        let marginal = self.marginal(quantity);
        let estimand = Estimand::new(marginal, quantity);
        let exact = match (&estimand, loss) {
            (_, Loss::Absolute) => {
                let [value] = self.quantiles(source, quantity, [0.5])?;
                let estimand = estimand.filter(|estimand| with_risk && estimand.is_complete());
                let (risk, risk_verdict) = estimand
                    .map_or((f64::NAN, Verdict::Finite), |estimand| estimand.mean_distance(value));
                Some(Estimate { value, risk, verdict: Verdict::Finite, risk_verdict })
            }
            (Some(estimand), _) => estimand.estimate(loss, with_risk),
            (None, _) => None,
        };
        let approximate = match (source, exact) {
            (Source::Exact(_), Some(exact)) if !(with_risk && exact.risk.is_nan()) => {
                return Ok(exact)
            }
            (Source::TierneyKadane, _) => tierney_kadane::estimate(marginal, quantity, loss)?,
            (Source::Lindley, _) => lindley::estimate(marginal.objective, quantity, loss)?,
            _ => source.draws()?.values(self.model, quantity).estimate(loss),
        };
        let Some(exact) = exact else { return Ok(approximate) };
        let keep_value = exact.verdict == Verdict::Infinite || matches!(source, Source::Exact(_));
        Ok(Estimate {
            value: if keep_value { exact.value } else { approximate.value },
            risk: if exact.risk_verdict == Verdict::Infinite {
                f64::INFINITY
            } else {
                approximate.risk
            },
            ..exact
        })
    }

    fn uncertain_interval(
        &self,
        source: Source,
        quantity: Quantity,
        level: f64,
        shortest: bool,
    ) -> Result<[f64; 3]> {
        if !shortest {
            return self.quantiles(source, quantity, [0.5, 0.5 - 0.5 * level, 0.5 + 0.5 * level]);
        }
        let (median, [lower, upper]) = match self.tabulated(source, quantity) {
            Some(law) => (law.quantile(0.5), law.hpd(level)),
            None => {
                let values = source.draws()?.values(self.model, quantity);
                (values.quantiles([0.5])[0], values.hpd(level))
            }
        };
        Ok([median, lower, upper])
    }

    fn density(&self, quantity: Quantity, tail: f64, count: usize) -> Vec<[f64; 2]> {
        let law = QuantityPosterior::new(self.marginal(quantity), quantity);
        law.map_or_else(Vec::new, |law| law.density(tail, count))
    }

    fn predict(&self, source: Source, future: Future, probabilities: [f64; 3]) -> Result<[f64; 3]> {
        self.future_quantiles(source, future, probabilities)
    }
}
