//! Units that are still running, and the share of them that fails within a horizon.

use super::law::FAR;
use super::model::{Condition, Model};
use crate::numeric::interrupt;
use crate::numeric::real::{constant, Real};
use crate::numeric::special::{ln_add, ln_failed, ln_one_minus_exp, ln_sum, NEGLIGIBLE};

/// Units that are alike, and of one age.
#[derive(Debug, Clone)]
pub struct Members {
    pub condition: Condition,
    pub age: f64,
    pub count: f64,
}

#[derive(Debug, Clone)]
pub struct Fleet {
    pub members: Vec<Members>,
    /// The only cause whose failures are counted.
    pub cause: Option<usize>,
}

impl Fleet {
    pub fn size(&self) -> f64 {
        self.members.iter().map(|members| members.count).sum()
    }

    /// At most about `most` members, each standing for those whose chance of failing is like its
    /// own.
    pub fn thinned(&self, chances: &[f64], most: usize) -> Self {
        if self.members.len() <= most {
            return self.clone();
        }
        let mut order: Vec<usize> = (0..chances.len()).collect();
        order.sort_by(|&a, &b| chances[a].total_cmp(&chances[b]));
        let stand_in = |like: &[usize]| Members {
            count: like.iter().map(|&i| self.members[i].count).sum(),
            ..self.members[like[like.len() / 2]].clone()
        };
        Self { members: order.chunks(order.len().div_ceil(most)).map(stand_in).collect(), ..*self }
    }
}

impl Model {
    /// The logs of the chances that a member's failure is counted, and that it is not.
    fn ln_chances<T: Real>(
        &self,
        theta: &[T],
        members: &Members,
        horizon: f64,
        cause: Option<usize>,
    ) -> (T, T) {
        interrupt::tick(50);
        let inputs = self.inputs_at(theta, members.condition.group, &members.condition.covariates);
        let law = self.law_at(self.kept_curves(), inputs);
        let (start, end) =
            (law.ln_cumhaz(members.age.ln()), law.ln_cumhaz((members.age + horizon).ln()));
        let ln_gain = match (start.re(), end.re()) {
            (_, f64::INFINITY) | (f64::NEG_INFINITY, _) => end,
            (before, after) if after > before => end + ln_one_minus_exp(end - start),
            _ => return (constant(f64::NEG_INFINITY), constant(0.0)),
        };
        let ln_outlives =
            if ln_gain.re() < FAR { -ln_gain.exp() } else { constant(f64::NEG_INFINITY) };
        let Some(cause) = cause.filter(|_| ln_gain.re() > f64::NEG_INFINITY) else {
            return (ln_failed(ln_gain), ln_outlives);
        };
        let ln_shares = law.ln_shares((members.age.ln(), (members.age + horizon).ln()));
        let ln_rivals = ln_sum((0..ln_shares.len()).filter(|&i| i != cause).map(|i| ln_shares[i]));
        (ln_failed(ln_gain) + ln_shares[cause], ln_add(ln_outlives, ln_failed(ln_gain) + ln_rivals))
    }

    /// Each member's chance of a failure that is counted.
    pub fn chances(&self, theta: &[f64], fleet: &Fleet, horizon: f64) -> Vec<f64> {
        let chance = |members| self.ln_chances(theta, members, horizon, fleet.cause).0.exp();
        fleet.members.iter().map(chance).collect()
    }

    /// `ln(-ln(1 - share))`. For one unit, this is the log of the hazard that it gains.
    pub(super) fn ln_fleet_hazard<T: Real>(&self, theta: &[T], fleet: &Fleet, horizon: f64) -> T {
        let (size, none) = (fleet.size(), constant::<T>(f64::NEG_INFINITY));
        let (ln_share, ln_rest) = fleet.members.iter().fold((none, none), |sums, members| {
            let (ln_yes, ln_no) = self.ln_chances(theta, members, horizon, fleet.cause);
            let ln_weight = (members.count / size).ln();
            (ln_add(sums.0, ln_yes + ln_weight), ln_add(sums.1, ln_no + ln_weight))
        });
        match ln_share.re() {
            plain if plain < -NEGLIGIBLE => ln_share,
            plain if plain < -1.0 => (-(-ln_share.exp()).ln_1p()).ln(),
            _ => (-ln_rest).ln(),
        }
    }
}
