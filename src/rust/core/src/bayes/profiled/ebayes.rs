//! E-Bayes estimates, by reweighting one posterior for each gamma prior.

use super::conditional::Estimand;
use super::posterior::Posterior;
use super::reweight::Reweighting;
use crate::bayes::ebayes::{Answer, Hyper};
use crate::bayes::Verdict;
use crate::error::Result;
use crate::likelihood::{Prior, Quantity};
use crate::profiled::{Data, Model};

/// For parameters, `θ` and survival probabilities.
pub fn estimates(
    model: &Model,
    data: &Data,
    hypers: &[Hyper],
    quantities: &[Quantity],
    with_error: bool,
) -> Result<Vec<Answer>> {
    let (hypers, prior_targets): (Vec<_>, Vec<_>) =
        hypers.iter().map(|hyper| (hyper.prior, hyper.prior_target)).unzip();
    let model = &model.with_prior_targets(&prior_targets)?;
    Posterior::check_exact(model)?;
    let priors: Vec<Prior> = hypers.iter().map(|hyper| hyper.central()).collect();
    let posterior = Posterior::new(model, data, &priors)?;
    let mut answers =
        vec![Answer { value: f64::NAN, error: 0.0, verdict: Verdict::Finite }; quantities.len()];
    for marginal in &posterior.marginals {
        let (mut estimands, mut places) = (Vec::new(), Vec::new());
        for (i, &quantity) in quantities.iter().enumerate() {
            if let Some(estimand) = Estimand::new(marginal, quantity)
                .filter(|_| quantity.depends_on(model, marginal.objective.block))
            {
                (answers[i].value, answers[i].verdict) = estimand.mean();
                if answers[i].verdict != Verdict::Infinite {
                    estimands.push(estimand);
                    places.push(i);
                }
            }
        }
        let is_cut = places.iter().any(|&i| answers[i].verdict == Verdict::Cut);
        let reweighting = Reweighting::new(marginal, &hypers, &estimands, is_cut);
        let nodes = reweighting.affordable_nodes()?;
        let fine = reweighting.average(nodes);
        let coarse = with_error.then(|| reweighting.average(nodes * 3 / 4));
        for (k, &i) in places.iter().enumerate() {
            answers[i].value = fine[k];
            answers[i].error =
                coarse.as_ref().map_or(f64::NAN, |coarse| (fine[k] - coarse[k]).abs());
            if !fine[k].is_finite() {
                answers[i] =
                    Answer { value: f64::INFINITY, error: 0.0, verdict: Verdict::Infinite };
            }
        }
    }
    Ok(answers)
}
