//! The lifetimes of each group, for simulation. Their times are transformed as the family's are.

use super::{Law, Model};
use crate::family::{Curve, Family};
use crate::numeric::random::{categorical, Rng};
use crate::simulate::Lifetimes;

#[derive(Debug, Clone)]
pub struct GroupLaws<'a> {
    family: &'a Family,
    /// Each group's law, with the total rate of a whole set, and the probabilities of its causes.
    groups: Vec<(Law<f64>, Vec<f64>)>,
    removal_probability: f64,
}

impl<'a> GroupLaws<'a> {
    pub fn new(model: &'a Model, theta: &[f64], set_size: u64) -> Self {
        let of_group = |group| {
            let mut law = model.law(theta, group);
            let shares = law.shares();
            law.ln_total += (set_size as f64).ln();
            (law, shares)
        };
        Self {
            family: &model.family,
            groups: (0..model.groups()).map(of_group).collect(),
            removal_probability: model.removal.map_or(0.0, |i| model.scale(i).natural(theta[i])),
        }
    }
}

impl Lifetimes for GroupLaws<'_> {
    fn cumulative_hazard(&self, group: usize, time: f64) -> f64 {
        let law = &self.groups[group].0;
        (law.ln_total + self.family.ln_g(&law.shape, time)).exp()
    }

    fn invert(&self, group: usize, hazards: &mut [f64]) {
        let law = &self.groups[group].0;
        self.family.curve.invert_all(&law.shape, law.ln_total, hazards);
    }

    fn transformed(&self, time: f64) -> f64 {
        self.family.transform.apply(time).0
    }

    fn time(&self, y: f64) -> f64 {
        self.family.transform.time(y)
    }

    #[inline]
    fn cause(&self, group: usize, _: f64, rng: &mut Rng) -> usize {
        categorical(rng, &self.groups[group].1)
    }

    fn removal_probability(&self) -> f64 {
        self.removal_probability
    }
}
