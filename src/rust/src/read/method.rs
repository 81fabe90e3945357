//! Priors, losses and the settings of estimators.

use super::{damaged, Fields};
use burrlife_core::bayes::ebayes::{Hyper, Hyperprior, ScaledBeta};
use burrlife_core::bayes::{Choice, Inference, Loss, Sampling, Settings};
use burrlife_core::error::Result;
use burrlife_core::fit::{em, sem};
use burrlife_core::interval::bootstrap;
use burrlife_core::likelihood::{Prior, PriorTarget};
use burrlife_core::study::{Bounds, Estimator, Solver};
use extendr_api::prelude::Robj;

fn prior(fields: &Fields) -> Result<Prior> {
    let &[a, b] = fields.numbers("parameters")? else { return Err(damaged("parameters")) };
    match fields.text("kind")? {
        "gamma" => Ok(Prior::Gamma { shape: a, rate: b }),
        "inv_gamma" => Ok(Prior::InverseGamma { shape: a, scale: b }),
        "normal" | "lognormal" => Ok(Prior::Normal { mean: a, sd: b }),
        "beta" => Ok(Prior::Beta { a, b }),
        _ => Err(damaged("kind")),
    }
}

fn prior_target(fields: &Fields) -> Result<PriorTarget> {
    if fields.find("on").is_none() {
        return Ok(PriorTarget::Usual);
    }
    match fields.text("on")? {
        "parameter" => Ok(PriorTarget::Parameter),
        "rate" => Ok(PriorTarget::Rate),
        "quantile" => Ok(PriorTarget::Quantile(fields.number("at")?)),
        "cumhaz" => Ok(PriorTarget::CumulativeHazard(fields.number("at")?)),
        "scaled" => Ok(PriorTarget::Coordinate),
        _ => Err(damaged("on")),
    }
}

/// Each parameter's prior, and what it is on.
pub fn priors(list: &Robj) -> Result<(Vec<Prior>, Vec<PriorTarget>)> {
    Fields::each(list)?.iter().map(|fields| Ok((prior(fields)?, prior_target(fields)?))).collect()
}

pub fn hypers(list: &Robj) -> Result<Vec<Hyper>> {
    let hyper = |fields: &Fields| {
        let spread = |name| match *fields.fields(name)?.numbers("parameters")? {
            [low, high, a, b] => Ok(ScaledBeta { low, high, a, b }),
            _ => Err(damaged(name)),
        };
        let prior = match fields.text("kind")? {
            "hyper" => Hyperprior::Gamma { shape: spread("shape")?, rate: spread("rate")? },
            _ => Hyperprior::Known(prior(fields)?),
        };
        Ok(Hyper { prior, prior_target: prior_target(fields)? })
    };
    Fields::each(list)?.iter().map(hyper).collect()
}

pub fn loss(fields: &Fields) -> Result<Loss> {
    match fields.text("kind")? {
        "squared" => Ok(Loss::Squared),
        "absolute" => Ok(Loss::Absolute),
        "linex" => Ok(Loss::Linex(fields.number("constant")?)),
        "entropy" => Ok(Loss::Entropy(fields.number("constant")?)),
        _ => Err(damaged("kind")),
    }
}

pub fn solver(fields: &Fields) -> Result<Solver> {
    Ok(match fields.text("method")? {
        "em" => Solver::Em(em::Settings {
            max_iterations: fields.count("max_iter")?,
            tolerance: fields.number("tol")?,
            accelerate: fields.flag("accelerate")?,
        }),
        "sem" => Solver::Sem(sem::Settings {
            iterations: fields.count("iter")?,
            burnin: fields.count("burnin")?,
        }),
        _ => Solver::Newton,
    })
}

pub fn sampling(fields: &Fields) -> Result<Sampling> {
    Ok(match fields.text("method")? {
        "exact" => Sampling::Exact { draws: fields.count("draws")? },
        "mh" => Sampling::Metropolis(Settings {
            iterations: fields.count("iter")?,
            burnin: fields.count("burnin")?,
            chains: fields.count("chains")?,
        }),
        "importance" => {
            let is_gamma = fields.text("proposal")? == "gamma";
            let proposal = if is_gamma { Choice::Gamma } else { Choice::Fitted };
            Sampling::Importance { draws: fields.count("draws")?, proposal }
        }
        "tierney-kadane" => Sampling::TierneyKadane,
        _ => Sampling::Lindley,
    })
}

pub fn bootstrap_method(name: &str) -> bootstrap::Method {
    if name == "t" {
        bootstrap::Method::T
    } else {
        bootstrap::Method::Percentile
    }
}

pub fn estimator(fields: &Fields) -> Result<Estimator> {
    let interval = fields.text("interval")?;
    Ok(match fields.text("kind")? {
        "mle" => Estimator::Likelihood {
            solver: solver(&fields.fields("control")?)?,
            bounds: match interval {
                "wald" => Bounds::Wald,
                "log" => Bounds::Link,
                "profile" => Bounds::Profile,
                "calibrated" => Bounds::Calibrated { reps: fields.count("reps")? },
                _ => Bounds::None,
            },
        },
        "boot" => Estimator::Bootstrap {
            reps: fields.count("reps")?,
            method: bootstrap_method(interval),
            corrected: fields.text("estimate")? == "corrected",
        },
        "bayes" => {
            let (priors, prior_targets) = priors(&fields.get("prior")?)?;
            Estimator::Bayes(Inference {
                priors,
                prior_targets,
                sampling: sampling(&fields.fields("control")?)?,
                loss: loss(&fields.fields("loss")?)?,
                shortest: (interval != "none").then_some(interval == "hpd"),
            })
        }
        _ => Estimator::EBayes(hypers(&fields.get("hyper")?)?),
    })
}
