//! The EM algorithm, with its E-step by quadrature.
//!
//! Each withdrawn unit becomes a set of weighted failures at the nodes of its remaining life
//! under the current parameters. The likelihood of that sample is EM's `Q`, and stays a function
//! of the new parameters.
//!
//! EM cannot tell a maximum from a slow drift to a limit, nor one maximum from the highest. So
//! Newton's search says whether there is a maximum and how high it is, and EM is judged by that.

use super::Completion;
use crate::error::{Error, Result};
use crate::likelihood::Fit;

/// The most rows with withdrawals; each becomes some 30 rows in the E-step.
const MAX_CENSORED_ROWS: usize = 200_000;

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    pub max_iterations: usize,
    /// On the largest change in a link value.
    pub tolerance: f64,
    /// Once EM fails to halve its steps, follow each by a Newton step, kept if it is no lower.
    pub accelerate: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { max_iterations: 5000, tolerance: 1e-9, accelerate: true }
    }
}

#[derive(Debug, Clone)]
pub struct Step {
    pub theta: Vec<f64>,
    pub loglik: f64,
    pub accelerated: bool,
}

/// The fit, and the trace from the starting point on. EM runs from the user's start, and if there
/// is none or that leads nowhere, from the model's own. If it falls short of the maximum or cannot
/// give the covariance, the fit is Newton's, and says so by having no iterations.
pub fn fit<L: Completion>(
    model: &L,
    data: &L::Data,
    settings: Settings,
) -> Result<(Fit, Vec<Step>)> {
    let censored = model.unseen(data).rows;
    if censored > MAX_CENSORED_ROWS {
        return Err(Error::TooLarge(format!(
            "EM takes at most {MAX_CENSORED_ROWS} rows with withdrawals, and this sample has \
             {censored}. Use method = \"newton\", which has the same answer."
        )));
    }
    let newton = super::maximum(model, data)?;
    let slack = (1e-9 + settings.tolerance) * (1.0 + newton.loglik.abs());
    // Where the likelihood is unbounded, to be higher than its peak is not to be at it.
    let is_at_peak = |step: &Step| {
        step.loglik >= newton.loglik - slack
            && (!newton.is_local || step.loglik <= newton.loglik + slack)
    };
    let reached = |trace: &[Step]| trace.len() > 1 && trace.last().is_some_and(is_at_peak);
    let given = model.given_start().map(|start| {
        // The probability of removal, and a rate of zero, need no EM.
        let mut theta = newton.theta.clone();
        let is_moved = |&p: &usize| {
            model.fixed()[p].is_none() && newton.theta[p].is_finite() && model.removal() != Some(p)
        };
        (0..start.len()).filter(is_moved).for_each(|p| theta[p] = start[p]);
        iterate(model, data, theta, settings)
    });
    let trace = match given {
        Some(Ok(trace)) if reached(&trace) => trace,
        _ => {
            let mut start = newton.theta.clone();
            model.em_start(data, &mut start);
            iterate(model, data, start, settings)?
        }
    };
    if let Some(last) = trace.last().filter(|_| reached(&trace)) {
        let (theta, loglik, iterations) = (last.theta.clone(), last.loglik, trace.len() - 1);
        let mut fit = Fit { theta, loglik, iterations, ..newton.clone() };
        if model.em_covariance(data, &mut fit) {
            return Ok((fit, trace));
        }
    } else if !settings.accelerate && trace.len() > 1 {
        return Err(stalled());
    }
    Ok((Fit { iterations: 0, ..newton }, trace))
}

fn stalled() -> Error {
    Error::Numeric(
        "EM did not reach the maximum. Raise `max_iter`, set `accelerate = TRUE`, or use \
         method = \"newton\"."
            .into(),
    )
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs() / (1.0 + a.abs())).fold(0.0, f64::max)
}

fn iterate<L: Completion>(
    model: &L,
    data: &L::Data,
    theta: Vec<f64>,
    settings: Settings,
) -> Result<Vec<Step>> {
    let mut filled = model.empty_data();
    let mut here = Step { loglik: model.loglik(data, &theta), theta, accelerated: false };
    let mut trace = vec![here.clone()];
    if !here.loglik.is_finite() {
        return Ok(trace);
    }
    let (mut last_stride, mut crawling) = (f64::INFINITY, false);
    for iteration in 0..settings.max_iterations {
        let before = here.theta.clone();
        let accept = |here: &mut Step, theta: Vec<f64>| {
            let loglik = model.loglik(data, &theta);
            let is_no_lower = loglik >= here.loglik - 1e-14 * (1.0 + loglik.abs());
            if is_no_lower {
                (here.theta, here.loglik) = (theta, loglik);
            }
            is_no_lower
        };
        let mut theta = before.clone();
        let rose = model.em_step(data, &mut theta, &mut filled) & accept(&mut here, theta);
        let stride = distance(&before, &here.theta);
        crawling |= !rose || stride > 0.5 * last_stride;
        here.accelerated = crawling && settings.accelerate && {
            let mut theta = here.theta.clone();
            model.newton_step(data, &mut theta);
            accept(&mut here, theta)
        };
        trace.push(here.clone());
        // Steps that shrink at a rate r leave r / (1 - r) of the last one still to go.
        let rate = if here.accelerated { 0.0 } else { (stride / last_stride).min(0.999) };
        if iteration > 0 && distance(&before, &here.theta) <= settings.tolerance * (1.0 - rate) {
            return Ok(trace);
        }
        last_stride = stride.max(1e-300);
    }
    if settings.accelerate && settings.max_iterations >= Settings::default().max_iterations {
        return Ok(trace);
    }
    Err(stalled())
}
