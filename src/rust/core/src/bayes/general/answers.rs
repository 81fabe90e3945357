//! Estimates, intervals and predictions from a posterior under the general likelihood.

use super::approximate::{tierney_kadane, Expansion};
use super::lattice::Lattice;
use super::marginal::Marginal;
use super::{Part, Posterior};
use crate::bayes::draws::needs_draws;
use crate::bayes::loss::CUTS;
use crate::bayes::weighted::Weighted;
use crate::bayes::{Answers, Estimate, Future, Loss, Source, Verdict};
use crate::error::{Error, Result};
use crate::likelihood::{Likelihood, Quantity, Scale};
use crate::numeric::progress;
use crate::numeric::special::{ln_failed, ln_one_minus_exp, ln_sum};
use crate::numeric::{interrupt, root};
use std::rc::Rc;

/// On a larger lattice, draws stand in for a quantity that is itself an integral.
const MOST_INTEGRALS: usize = 8000;

impl<'a> Part<'a> {
    /// Applies `f` to the link values at each node.
    fn map<T>(&self, lattice: &Lattice, mut f: impl FnMut(&[f64]) -> T) -> Vec<T> {
        let fixed = self.density.objective.model().fixed();
        let mut theta: Vec<f64> = fixed.iter().map(|link| link.unwrap_or(0.0)).collect();
        let each = |links: &[f64]| {
            interrupt::tick(50);
            progress::pulse();
            self.density.free().iter().zip(links).for_each(|(&p, &link)| theta[p] = link);
            f(&theta)
        };
        lattice.nodes.iter().map(|node| &node.links[..]).map(each).collect()
    }
}

/// Whether `E h` changes when the rim of a lattice is left out.
fn has_weight_at_rim(lattice: &Lattice, links: &[f64], ln_h: &dyn Fn(f64) -> f64) -> bool {
    let ln_mean = |depth: f64| {
        let within = lattice.nodes.iter().zip(links).filter(|pair| pair.0.ln_weight > -depth);
        ln_sum(within.map(|(node, &link)| node.ln_weight + ln_h(link)).filter(|y| !y.is_nan()))
    };
    let whole = ln_mean(CUTS[1]);
    whole == f64::INFINITY || whole - ln_mean(CUTS[0]) > 1e-5
}

/// The logarithms of the functions of a link value whose means an estimate and its risk need.
fn integrands(scale: Scale, loss: Loss) -> [Box<dyn Fn(f64) -> f64>; 2] {
    let ln_size = move |link: f64| match scale {
        Scale::Identity => link.abs().ln(),
        _ => scale.ln_natural(link),
    };
    match loss {
        Loss::Squared => [Box::new(ln_size), Box::new(move |link| 2.0 * ln_size(link))],
        Loss::Absolute => [Box::new(|_| 0.0), Box::new(ln_size)],
        Loss::Linex(a) => [Box::new(move |link| -a * scale.natural(link)), Box::new(ln_size)],
        Loss::Entropy(q) => [
            Box::new(move |link| -q * ln_size(link)),
            Box::new(move |link| ln_size(link).abs().ln()),
        ],
    }
}

impl<'a> Posterior<'a> {
    /// `None` for a quantity that compares two blocks.
    fn part(&self, quantity: Quantity) -> Option<&Part<'a>> {
        self.parts.iter().find(|part| {
            let block = part.density.objective.block();
            match quantity {
                Quantity::Parameter(p) => block.free.contains(&p),
                _ => quantity.groups().all(|condition| {
                    block.groups.contains(&self.model.conditions[condition].group)
                }),
            }
        })
    }

    fn remembered(
        &self,
        quantity: Quantity,
        is_exact: bool,
        make: impl FnOnce() -> Vec<f64>,
    ) -> Rc<[f64]> {
        let mut latest = self.latest.borrow_mut();
        latest.take_if(|kept| (kept.0, kept.1) != (quantity, is_exact));
        latest.get_or_insert_with(|| (quantity, is_exact, make().into())).2.clone()
    }

    /// A quantity's lattice and its link values there, if quadrature is to be used.
    fn tabulated(&self, source: Source, quantity: Quantity) -> Option<(&Lattice, Rc<[f64]>)> {
        let part = self.part(quantity).filter(|_| matches!(source, Source::Exact(_)))?;
        let lattice = part.lattice()?;
        let is_integral = matches!(
            quantity,
            Quantity::Moment { .. }
                | Quantity::Entropy { .. }
                | Quantity::Incidence { .. }
                | Quantity::FailsFirst { .. }
        );
        if is_integral && lattice.nodes.len() > MOST_INTEGRALS && source.draws().is_ok() {
            return None;
        }
        let links = || part.map(lattice, |theta| quantity.link(self.model, theta));
        Some((lattice, self.remembered(quantity, true, links)))
    }

    fn marginal(&self, source: Source, quantity: Quantity) -> Option<Marginal> {
        let (lattice, links) = self.tabulated(source, quantity)?;
        Marginal::new(lattice, &links, quantity.scale(self.model))
    }

    fn drawn(&self, source: Source, quantity: Quantity) -> Result<Weighted> {
        let draws = source.draws()?;
        let links = self
            .remembered(quantity, false, || draws.map(|theta| quantity.link(self.model, theta)));
        Ok(draws.weighted(quantity.scale(self.model), &links))
    }

    /// The verdicts of the tails on an estimate and on its risk, and the sign of an infinite mean.
    fn judge(
        &self,
        quantity: Quantity,
        loss: Loss,
        with_risk: bool,
    ) -> Result<([Verdict; 2], f64)> {
        let scale = quantity.scale(self.model);
        let is_bounded =
            matches!(scale, Scale::Logit | Scale::LogLog) && !matches!(loss, Loss::Entropy(_));
        let is_needed = !is_bounded && (with_risk || loss != Loss::Absolute);
        let Some(part) = self.part(quantity).filter(|_| is_needed) else {
            return Ok(([Verdict::Finite; 2], 1.0));
        };
        let paths = part.paths()?;
        let links = paths.evaluate(|theta| quantity.link(self.model, theta));
        let [value, risk] = integrands(scale, loss).map(|ln_h| paths.judge(&links, &ln_h));
        let is_below =
            scale == Scale::Identity && paths.judge(&links, &|link| link.max(0.0).ln()) < value;
        let value = if loss == Loss::Absolute { Verdict::Finite } else { value };
        Ok(([value, risk], if is_below { -1.0 } else { 1.0 }))
    }

    /// By quadrature, which has the last word on each verdict: an integral that diverges is cut off
    /// only if the rim of the lattice adds nothing, and one that converges is followed further out.
    fn integrated(
        &self,
        source: Source,
        quantity: Quantity,
        loss: Loss,
        with_risk: bool,
        verdicts: &mut [Verdict; 2],
    ) -> Option<Estimate> {
        let (part, scale) = (self.part(quantity)?, quantity.scale(self.model));
        let (lattice, links) = self.tabulated(source, quantity)?;
        let estimate = |lattice: &Lattice, links: &[f64]| {
            let weights = lattice.weights();
            Weighted::new(scale, links, |i| weights[i]).estimate(loss)
        };
        let mut found = estimate(lattice, &links);
        let needed =
            integrands(scale, loss).into_iter().enumerate().take(1 + usize::from(with_risk));
        for (index, ln_h) in needed.skip(usize::from(loss == Loss::Absolute)) {
            let link = |theta: &[f64]| quantity.link(self.model, theta);
            verdicts[index] = match (verdicts[index], has_weight_at_rim(lattice, &links, &ln_h)) {
                (Verdict::Finite, false) => Verdict::Finite,
                (_, false) => Verdict::Cut,
                (Verdict::Finite, true) => {
                    let tilt = |theta: &[f64]| ln_h(link(theta));
                    let wider = lattice.widened(&part.density, &tilt, super::MOST_POINTS);
                    let better = wider.map(|widened| estimate(&widened, &part.map(&widened, link)));
                    let better = better.unwrap_or(Estimate::finite(f64::NAN, f64::NAN));
                    found.risk = better.risk;
                    found.value = if index == 0 { better.value } else { found.value };
                    match [found.value, found.risk][index].is_infinite() {
                        true => Verdict::Infinite,
                        false => Verdict::Finite,
                    }
                }
                (_, true) => Verdict::Infinite,
            };
        }
        if loss != Loss::Absolute {
            return Some(found);
        }
        let marginal = Marginal::new(lattice, &links, scale)?;
        let median = marginal.quantile(0.5);
        Some(Estimate::finite(median, marginal.mean_distance(median)))
    }

    fn approximated(&self, source: Source, quantity: Quantity, loss: Loss) -> Result<Estimate> {
        let part = self.part(quantity).ok_or_else(needs_draws)?;
        if matches!(source, Source::TierneyKadane) {
            return tierney_kadane(&part.density, &part.modes()?[0], quantity, loss);
        }
        let fit =
            self.fit.get_or_init(|| self.model.fit(self.data)).as_ref().map_err(Error::clone)?;
        let expansion = part.expansion.get_or_init(|| Expansion::new(&part.density, fit));
        expansion.as_ref().map_err(Error::clone)?.estimate(&part.density, quantity, loss)
    }
}

impl Answers for Posterior<'_> {
    fn scale(&self, quantity: Quantity) -> Scale {
        quantity.scale(self.model)
    }

    fn certain_value(&self, quantity: Quantity) -> Option<f64> {
        let link = match quantity {
            Quantity::Parameter(p) => self.model.fixed[p]?,
            _ => {
                let density =
                    &self.part(quantity).filter(|part| part.density.dimension() == 0)?.density;
                quantity.link(self.model, &density.objective.theta::<f64>(&[]))
            }
        };
        Some(quantity.scale(self.model).natural(link))
    }

    fn uncertain_estimate(
        &self,
        source: Source,
        quantity: Quantity,
        loss: Loss,
        with_risk: bool,
    ) -> Result<Estimate> {
        let (mut verdicts, sign) = self.judge(quantity, loss, with_risk)?;
        let mut found =
            match (source, self.integrated(source, quantity, loss, with_risk, &mut verdicts)) {
                (_, Some(found)) => found,
                (Source::Lindley | Source::TierneyKadane, _) => {
                    self.approximated(source, quantity, loss)?
                }
                _ => self.drawn(source, quantity)?.estimate(loss),
            };
        if verdicts[0] == Verdict::Infinite {
            found.value = match loss {
                Loss::Linex(a) => f64::INFINITY.copysign(-a),
                Loss::Entropy(q) => f64::INFINITY.copysign(-q).exp(),
                _ => f64::INFINITY.copysign(sign),
            };
        }
        (found.verdict, found.risk_verdict) = (verdicts[0], verdicts[0].max(verdicts[1]));
        if found.risk_verdict == Verdict::Infinite {
            found.risk = f64::INFINITY;
        }
        Ok(found)
    }

    fn uncertain_interval(
        &self,
        source: Source,
        quantity: Quantity,
        level: f64,
        shortest: bool,
    ) -> Result<[f64; 3]> {
        let probabilities = [0.5, 0.5 - 0.5 * level, 0.5 + 0.5 * level];
        let (median, [lower, upper]) = match self.marginal(source, quantity) {
            Some(law) if shortest => (law.quantile(0.5), law.hpd(level)),
            Some(law) => return Ok(probabilities.map(|p| law.quantile(p))),
            None => {
                // Without draws, the nodes themselves serve for a quantity that is constant.
                let values = self.drawn(source, quantity).or_else(|error| {
                    let (_, links) = self.tabulated(source, quantity).ok_or(error.clone())?;
                    let is_constant = links.iter().all(|&link| link == links[0]);
                    let only = Weighted::new(quantity.scale(self.model), &links[..1], |_| 1.0);
                    is_constant.then_some(only).ok_or(error)
                })?;
                let [median, lower, upper] = values.quantiles(probabilities);
                (median, if shortest { values.hpd(level) } else { [lower, upper] })
            }
        };
        Ok([median, lower, upper])
    }

    fn density(&self, quantity: Quantity, tail: f64, count: usize) -> Vec<[f64; 2]> {
        let law = self.marginal(Source::Exact(&Default::default()), quantity);
        law.map_or_else(Vec::new, |law| law.density(tail, count))
    }

    fn predict(&self, source: Source, future: Future, probabilities: [f64; 3]) -> Result<[f64; 3]> {
        let condition = &self.model.conditions[future.group];
        let outlived = |theta: &[f64]| {
            let law = self.model.law(theta, condition.group, &condition.covariates);
            (law.ln_cumhaz(future.since.ln()), law)
        };
        // A late order statistic has so narrow a law that it would show the lattice's spacing.
        let is_smooth = future.order <= 200.0 || source.draws().is_err();
        let part = self.part(Quantity::TailIndex { group: future.group });
        let part = part.filter(|_| is_smooth && matches!(source, Source::Exact(_)));
        let (laws, weights) = match part.and_then(|part| Some((part, part.lattice()?))) {
            Some((part, lattice)) => (part.map(lattice, outlived), lattice.weights()),
            None => {
                let draws = source.draws()?;
                (draws.map(outlived), (0..draws.count).map(|i| draws.weight(i)).collect())
            }
        };
        let order = (future.order > 1.0).then(|| future.law(None));
        let cdf = |x: f64| {
            interrupt::tick(20 * laws.len());
            progress::pulse();
            let terms = laws.iter().zip(&weights).filter(|weighted_law| *weighted_law.1 > 1e-13);
            let given = terms.map(|((before, law), weight)| {
                let now = law.ln_cumhaz(x);
                let ln_gain = now + ln_one_minus_exp(now - before);
                match &order {
                    _ if now == f64::INFINITY => *weight,
                    _ if now <= *before || ln_gain.is_nan() => 0.0,
                    Some(order) => weight * order.cdf(ln_gain),
                    None => weight * ln_failed(ln_gain + future.units.ln()).exp(),
                }
            });
            given.sum::<f64>()
        };
        let start = self.data.groups[condition.group].summary.centre;
        Ok(probabilities.map(|p| root::increasing(|x| cdf(x) - p, start, 0.5, 700.0).exp()))
    }
}
