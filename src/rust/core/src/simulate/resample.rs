//! Draws a sample's own units with replacement, within each group.

use crate::family::Family;
use crate::numeric::random::{binomial, Rng};
use crate::sample::{Data, Sample};

/// Units that shared one fate.
#[derive(Debug, Clone, Copy)]
struct Batch {
    clock: f64,
    count: f64,
    /// `None` if they were withdrawn.
    cause: Option<usize>,
}

#[derive(Debug, Clone)]
pub struct Resampler(Vec<Vec<Batch>>);

impl Resampler {
    pub fn new(sample: &Sample, family: &Family, groups: usize) -> Self {
        let mut batches = vec![Vec::new(); groups];
        for (row, &time) in sample.time.iter().enumerate() {
            let clock = family.clock.read(time).0;
            let fates =
                [(sample.failed[row], Some(sample.cause_of(row))), (sample.withdrawn[row], None)];
            let seen = fates.into_iter().filter(|fate| fate.0 > 0.0);
            batches[sample.group_of(row)].extend(seen.map(|(count, cause)| Batch {
                clock,
                count,
                cause,
            }));
        }
        Self(batches)
    }

    pub fn fill(&self, data: &mut Data, rng: &mut Rng) {
        data.clear();
        for (batches, group) in self.0.iter().zip(&mut data.groups) {
            let mut units: f64 = batches.iter().map(|batch| batch.count).sum();
            let mut draws = units as u64;
            for batch in batches {
                let drawn = binomial(rng, draws, batch.count / units);
                (draws, units) = (draws - drawn, units - batch.count);
                match batch.cause {
                    _ if drawn == 0 => {}
                    Some(cause) => group.push(batch.clock, drawn as f64, 0.0, cause),
                    None => group.push(batch.clock, 0.0, drawn as f64, 0),
                }
            }
        }
        data.finish();
    }
}
