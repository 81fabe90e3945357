//! Importance sampling of the coordinates, with an exact gamma draw of each rate.

use super::marginal_posterior::MarginalPosterior;
use super::posterior::Posterior;
use super::rates::{draw_rates, record};
use super::slice::Point;
use crate::bayes::draws::{normalise, with_weights, Draws};
use crate::bayes::proposal::Proposal;
use crate::bayes::Choice;
use crate::error::{Error, Result};
use crate::family::Kind;
use crate::likelihood::Prior;
use crate::numeric::progress::Count;
use crate::numeric::random::{LnGamma, Rng};
use crate::numeric::{memory, Few};
use crate::profiled::Role;

enum Source {
    Fitted(Proposal),
    /// A shape and a rate for each coordinate.
    Gammas(Vec<(f64, f64)>),
}

impl Source {
    /// A draw and its log weight. One so far out that the likelihood overflows has no weight,
    /// and is stored as the mode.
    fn draw(&self, marginal: &MarginalPosterior, rng: &mut Rng) -> (Point, f64) {
        let u: Few<f64> = match self {
            Self::Fitted(proposal) => proposal.draw(rng),
            Self::Gammas(gammas) => gammas
                .iter()
                .map(|&(shape, rate)| LnGamma::new(shape).draw(rng) - rate.ln())
                .collect(),
        };
        let ln_proposal: f64 = match self {
            Self::Fitted(proposal) => proposal.ln_density(&u),
            Self::Gammas(gammas) => gammas
                .iter()
                .zip(&u)
                .map(|(&(shape, rate), &u)| Prior::Gamma { shape, rate }.ln_kernel(u))
                .sum(),
        };
        let point = Point::new(&marginal.objective, &u);
        match point.ln_density - ln_proposal {
            ln_weight if ln_weight.is_finite() => (point, ln_weight),
            _ => (Point::new(&marginal.objective, &marginal.mode.at), f64::NEG_INFINITY),
        }
    }
}

pub fn sample(posterior: &Posterior, count: usize, choice: Choice, rng: &mut Rng) -> Result<Draws> {
    let mut draws = Draws::blank(posterior.model, count);
    let mut ln_weights = memory::filled(0.0, count);
    let mut made = Count::new(count * posterior.marginals.len(), "draws");
    for marginal in &posterior.marginals {
        let is_published = choice == Choice::Gamma && !marginal.objective.block.groups.is_empty();
        let source = if is_published { published(marginal)? } else { fitted(marginal, rng) };
        for (i, ln_weight) in ln_weights.iter_mut().enumerate() {
            made.step();
            let (point, ln_ratio) = source.draw(marginal, rng);
            *ln_weight += ln_ratio;
            record(&marginal.objective, &point.u, &point.ln_exposures, &mut draws, i);
        }
        draw_rates(&marginal.objective, &mut draws, rng);
    }
    with_weights(draws, ln_weights)
}

/// Starts from the curvature at the mode, and moves to the moments of two pilot runs.
fn fitted(marginal: &MarginalPosterior, rng: &mut Rng) -> Source {
    let (mut source, d) = (Source::Fitted(marginal.proposal()), marginal.mode.at.len());
    for _ in 0..2 {
        let pilot = (0..400 * d).map(|_| source.draw(marginal, rng));
        let (points, ln_weights): (Vec<_>, Vec<_>) = pilot.map(|(point, w)| (point.u, w)).unzip();
        let weights = normalise(ln_weights);
        let is_enough = weights.iter().map(|w| w * w).sum::<f64>().recip() > 5.0 * d as f64;
        let points: Vec<_> = points.into_iter().zip(weights).collect();
        source = Proposal::through(&points).filter(|_| is_enough).map_or(source, Source::Fitted);
    }
    source
}

fn published(marginal: &MarginalPosterior) -> Result<Source> {
    let objective = marginal.objective;
    let gamma = |(i, &parameter): (usize, &usize)| {
        let (Role::Shape(Kind::Power), Prior::Gamma { shape, rate }) =
            (objective.role(i), objective.priors[parameter])
        else {
            return Err(Error::Unsupported(
                "The gamma proposal is for a shape that is a power of time, under a gamma prior. \
                 Use proposal = \"fitted\"."
                    .into(),
            ));
        };
        let summaries = || objective.users(i).map(|g| objective.group(g).summary);
        let shape = shape + summaries().map(|s| s.failures).sum::<f64>();
        let tilted = rate - summaries().map(|s| s.gap + s.failures * s.last).sum::<f64>();
        match [tilted, rate].into_iter().find(|&rate| rate > 0.0) {
            Some(rate) => Ok((shape, rate)),
            None => Err(Error::Unsupported(format!(
                "The gamma proposal does not exist here: its rate, the prior's rate less the sum \
                 of the log times, is {tilted:.4}. Use proposal = \"fitted\"."
            ))),
        }
    };
    objective
        .block
        .coordinates
        .iter()
        .enumerate()
        .map(gamma)
        .collect::<Result<_>>()
        .map(Source::Gammas)
}
