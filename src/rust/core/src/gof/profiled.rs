//! The residuals of the profiled likelihood.

use super::{Exit, Residuals};
use crate::family::{Curve, Group};
use crate::profiled::{Data, Model};

impl Residuals for Model {
    fn exits(&self, data: &Data, theta: &[f64]) -> Vec<Vec<Exit>> {
        let of_group = |(index, group): (usize, &Group)| {
            let law = self.law(theta, index);
            let exit = |(y, failed, leaving)| {
                let ln_hazard = law.ln_total + self.family.curve.ln_g(&law.shape, y);
                Exit::new(ln_hazard, failed, leaving)
            };
            group.rows().map(exit).collect()
        };
        data.groups.iter().enumerate().map(of_group).collect()
    }
}
