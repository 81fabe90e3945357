//! Draws a sample's own units with replacement, within each group or stress level.

use crate::error::{Error, Result};
use crate::numeric::random::{binomial, Rng};
use crate::plan::Inferred;
use crate::sample::{Sample, Selection};

/// The units of one row that shared a fate.
#[derive(Debug, Clone, Copy)]
struct Batch {
    row: usize,
    count: f64,
    failed: bool,
}

#[derive(Debug, Clone)]
pub struct Resampler<'a> {
    sample: Sample<'a>,
    groups: Vec<Vec<Batch>>,
}

impl<'a> Resampler<'a> {
    pub fn new(sample: Sample<'a>) -> Result<Self> {
        if sample.failed.iter().chain(sample.withdrawn).any(|count| count.fract() != 0.0) {
            return Err(Error::Unsupported(
                "Units cannot be resampled with case weights that are not whole. For intervals, \
                 use confint() on the fit with method = \"log\"."
                    .into(),
            ));
        }
        Inferred::check_separate_units(&sample)?;
        let (levels, mut groups) = (Inferred::levels(&sample), Vec::<Vec<Batch>>::new());
        for row in 0..sample.time.len() {
            let group = levels.as_ref().map_or(sample.group_of(row), |levels| levels.of_row[row]);
            groups.resize(groups.len().max(group + 1), Vec::new());
            let fates = [(sample.failed[row], true), (sample.withdrawn[row], false)];
            let seen = fates.into_iter().filter(|fate| fate.0 > 0.0);
            groups[group].extend(seen.map(|(count, failed)| Batch { row, count, failed }));
        }
        Ok(Self { sample, groups })
    }

    pub fn draw(&self, rng: &mut Rng) -> Selection {
        let mut rows = Vec::new();
        for batches in &self.groups {
            let mut units: f64 = batches.iter().map(|batch| batch.count).sum();
            let mut draws = units as u64;
            for batch in batches {
                let drawn = binomial(rng, draws, batch.count / units);
                (draws, units) = (draws - drawn, units - batch.count);
                if drawn > 0 {
                    let failed = if batch.failed { drawn as f64 } else { 0.0 };
                    rows.push((batch.row, failed, drawn as f64 - failed));
                }
            }
        }
        Selection::new(&self.sample, &rows)
    }
}
