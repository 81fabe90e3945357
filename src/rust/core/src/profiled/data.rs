//! A sample as the profiled likelihood reads it, with each time transformed as its family asks.

use crate::family::{Family, Group};
use crate::numeric::chebyshev::Series;
use crate::sample::{Sample, Trials};

#[derive(Debug, Clone)]
pub struct Data {
    pub groups: Vec<Group>,
    pub trials: Trials,
    /// The profile log-likelihood of a shape that many groups share, if it has been interpolated.
    pub pooled: Option<Series>,
}

impl Data {
    pub fn empty(groups: usize, causes: usize) -> Self {
        Self { groups: vec![Group::empty(causes); groups], trials: Trials::default(), pooled: None }
    }

    pub fn of(family: &Family, sample: &Sample, groups: usize, causes: usize) -> Self {
        let mut data = Self::empty(groups, causes);
        data.trials = sample.trials;
        if groups == 1 && causes == 1 {
            let group = &mut data.groups[0];
            group.y = sample.time.to_vec();
            group.failed = sample.failed.to_vec();
            group.leaving =
                sample.failed.iter().zip(sample.withdrawn).map(|(d, r)| d + r).collect();
            group.by_cause[0] = sample.failed.iter().sum();
        } else {
            for (row, &time) in sample.time.iter().enumerate() {
                let (failed, withdrawn) = (sample.failed[row], sample.withdrawn[row]);
                data.groups[sample.group_of(row)].push(
                    time,
                    failed,
                    withdrawn,
                    sample.cause_of(row),
                );
            }
        }
        for group in &mut data.groups {
            group.ln_jacobian = family.transform.apply_all(&mut group.y, &group.failed);
        }
        data.finish();
        data
    }

    /// Empties the rows and keeps their memory.
    pub fn clear(&mut self) {
        self.groups.iter_mut().for_each(Group::clear);
        self.pooled = None;
    }

    /// To be called once all rows are in.
    pub fn finish(&mut self) {
        self.groups.iter_mut().for_each(Group::finish);
    }

    /// As [`Group::coarsened`].
    pub fn coarsened(&self, size: usize) -> Self {
        let merged = |group: &Group| group.coarsened(size);
        Self { groups: self.groups.iter().map(merged).collect(), trials: self.trials, pooled: None }
    }

    pub fn rows(&self) -> usize {
        self.groups.iter().map(|group| group.y.len()).sum()
    }
}
