//! The unseen lifetimes of withdrawn units, which both EM algorithms fill in.

use super::{information, Block, Data, Law, Maximiser, Model, Objective};
use crate::family::{Curve, Family, Group, Kind};
use crate::fit::{Completion, Unseen};
use crate::likelihood::Fit;
use crate::numeric::ascend::newton_step;
use crate::numeric::gauss::{halved_rule, UnitNode};
use crate::numeric::random::{categorical, uniform, Rng};
use crate::numeric::special::ln_add;
use smallvec::SmallVec;

/// The law of a lifetime given survival to a transformed time.
///
/// Where a family lets units never fail, the complete data follow each unit only to a horizon
/// at twice the last time. Elsewhere the horizon is infinite.
#[derive(Debug)]
pub struct Remainder<'a> {
    family: &'a Family,
    law: &'a Law<f64>,
    ln_g: f64,
    pub horizon: f64,
    /// The probability of outliving the horizon, and of not doing so.
    pub outlives: f64,
    pub fails: f64,
}

impl<'a> Remainder<'a> {
    pub fn new(family: &'a Family, law: &'a Law<f64>, group: &Group, y: f64) -> Self {
        let ln_g = family.curve.ln_g(&law.shape, y);
        let (mut horizon, mut hazard) = (f64::INFINITY, f64::INFINITY);
        if family.curve.kinds().contains(&Kind::Slope) {
            horizon = 2.0 * group.summary.last;
            let gain = (family.curve.ln_g(&law.shape, horizon) - ln_g).exp_m1().max(0.0);
            hazard = (law.ln_total + ln_g + gain.ln()).exp();
        }
        Self { family, law, ln_g, horizon, outlives: (-hazard).exp(), fails: -(-hazard).exp_m1() }
    }

    /// The quantile `p = 1 - q` among the failures before the horizon.
    pub fn quantile(&self, p: f64, q: f64) -> f64 {
        let failed = p * self.fails;
        let further =
            if failed < 0.5 { -(-failed).ln_1p() } else { -(q * self.fails + self.outlives).ln() };
        let ln_g = ln_add(self.ln_g, further.ln() - self.law.ln_total);
        self.family.curve.invert(&self.law.shape, ln_g).min(self.horizon)
    }

    /// A quadrature rule's failure times, with their probabilities.
    pub fn nodes<'r>(&'r self, rule: &'r [UnitNode]) -> impl Iterator<Item = (f64, f64)> + 'r {
        let Law { shape, ln_total, .. } = self.law;
        let mut transformed: SmallVec<[f64; 64]> = SmallVec::new();
        if self.horizon.is_finite() {
            transformed.extend(rule.iter().map(|node| self.quantile(node.p, node.q)));
        } else {
            let so_far = (ln_total + self.ln_g).exp();
            transformed.extend(rule.iter().map(|node| so_far + node.hazard));
            self.family.curve.invert_all(shape, *ln_total, &mut transformed);
        }
        transformed.into_iter().zip(rule).map(|(y, node)| (y, node.weight * self.fails))
    }
}

/// Copies the failures into `complete`, and lets `impute` add each batch of withdrawn units,
/// given its size and the probabilities of the causes.
fn complete(
    model: &Model,
    data: &Data,
    theta: &[f64],
    complete: &mut Data,
    mut impute: impl FnMut(&Remainder, f64, &[f64], &mut Group),
) {
    complete.clear();
    for (index, (seen, all)) in data.groups.iter().zip(&mut complete.groups).enumerate() {
        let law = model.law(theta, index);
        let shares = law.shares();
        seen.rows().filter(|row| row.1 > 0.0).for_each(|(y, d, _)| all.push(y, d, 0.0, 0));
        all.by_cause.copy_from_slice(&seen.by_cause);
        for (y, d, w) in seen.rows().filter(|row| row.2 > row.1) {
            crate::numeric::interrupt::tick(200);
            impute(&Remainder::new(&model.family, &law, seen, y), w - d, &shares, all);
        }
    }
    complete.finish();
}

/// The M-step: climbs the complete-data likelihood from `theta`. Returns whether every block
/// reached a maximum and not a limit.
fn maximise(model: &Model, complete: &Data, theta: &mut [f64]) -> bool {
    let mut interior = true;
    for block in lifetime_blocks(model) {
        let objective = Objective::new(model, block, complete);
        let mut maximiser = Maximiser::new(objective);
        match maximiser.climb(&objective.coordinates(theta)) {
            Some(peak) if peak.runaway.is_none() => {
                maximiser.local(&peak.at).store(&peak.at, theta)
            }
            _ => interior = false,
        }
    }
    interior
}

fn lifetime_blocks(model: &Model) -> impl Iterator<Item = &Block> {
    model.blocks.iter().filter(|block| !block.groups.is_empty())
}

impl Completion for Model {
    fn unseen(&self, data: &Data) -> Unseen {
        let withdrawn = || data.groups.iter().flat_map(Group::rows).map(|(_, d, w)| w - d);
        Unseen { rows: withdrawn().filter(|&units| units > 0.0).count(), units: withdrawn().sum() }
    }

    fn has_idle_group(&self, _: &Data, theta: &[f64]) -> bool {
        (0..self.groups()).any(|group| self.law(theta, group).ln_total == f64::NEG_INFINITY)
    }

    fn removal(&self) -> Option<usize> {
        self.removal
    }

    fn given_start(&self) -> Option<&[f64]> {
        self.start.as_deref()
    }

    fn em_start(&self, data: &Data, theta: &mut [f64]) {
        for block in lifetime_blocks(self) {
            let maximiser = Maximiser::new(Objective::new(self, block, data));
            let u = maximiser.first_start();
            maximiser.local(&u).store(&u, theta);
        }
    }

    fn em_step(&self, data: &Data, theta: &mut [f64], filled: &mut Data) -> bool {
        complete(self, data, theta, filled, |remainder, count, shares, group| {
            let first_cause = group.by_cause[0];
            remainder
                .nodes(halved_rule(0))
                .for_each(|(y, share)| group.push(y, count * share, 0.0, 0));
            group.by_cause[0] = first_cause;
            for (failures, share) in group.by_cause.iter_mut().zip(shares) {
                *failures += count * remainder.fails * share;
            }
            if remainder.outlives > 0.0 {
                group.push(remainder.horizon, 0.0, count * remainder.outlives, 0);
            }
        });
        maximise(self, filled, theta)
    }

    fn sem_step(&self, data: &Data, theta: &mut [f64], filled: &mut Data, rng: &mut Rng) -> bool {
        complete(self, data, theta, filled, |remainder, count, shares, group| {
            for _ in 0..count as u64 {
                let p = uniform(rng);
                if remainder.outlives > 0.0 && uniform(rng) < remainder.outlives {
                    group.push(remainder.horizon, 0.0, 1.0, 0);
                } else {
                    group.push(remainder.quantile(p, 1.0 - p), 1.0, 0.0, categorical(rng, shares));
                }
            }
        });
        maximise(self, filled, theta)
    }

    fn newton_step(&self, data: &Data, theta: &mut [f64]) {
        for block in lifetime_blocks(self) {
            let objective = Objective::new(self, block, data);
            let (mut maximiser, u) = (Maximiser::new(objective), objective.coordinates(theta));
            let u = if u.is_empty() { u } else { newton_step(&mut maximiser, &u).unwrap_or(u) };
            maximiser.local(&u).store(&u, theta);
        }
    }

    fn em_covariance(&self, data: &Data, fit: &mut Fit) -> bool {
        lifetime_blocks(self)
            .all(|block| information::store_covariance(Objective::new(self, block, data), fit))
    }
}
