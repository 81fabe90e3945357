//! A sample as it was recorded, before any likelihood has read it.

use super::Trials;

/// At each time, the units of one group that failed and were withdrawn. A column that does not
/// apply is empty.
#[derive(Debug, Clone, Copy, Default)]
pub struct Sample<'a> {
    pub time: &'a [f64],
    pub failed: &'a [f64],
    pub withdrawn: &'a [f64],
    /// The row's failures lie after this time, and by its own. NaN where they are exact.
    pub since: &'a [f64],
    /// The age at which the units came under observation.
    pub entry: &'a [f64],
    /// Codes from 1.
    pub group: &'a [i32],
    /// Codes from 1, and anything less where the cause is unknown. Read only where a unit failed.
    pub cause: &'a [i32],
    /// One column of covariates after another.
    pub covariates: &'a [f64],
    pub trials: Trials,
}

impl Sample<'_> {
    pub fn group_of(&self, row: usize) -> usize {
        self.group.get(row).map_or(0, |&code| code as usize - 1)
    }

    /// The first cause stands in for one that is unknown.
    pub fn cause_of(&self, row: usize) -> usize {
        self.known_cause(row).unwrap_or(0)
    }

    pub fn known_cause(&self, row: usize) -> Option<usize> {
        self.cause.get(row).map_or(Some(0), |&code| (code > 0).then(|| code as usize - 1))
    }

    /// The share of the failures whose cause is not known.
    pub fn unknown_share(&self) -> f64 {
        let failures = self.failed.iter().enumerate();
        let unknown = failures.filter(|&(row, _)| self.known_cause(row).is_none());
        unknown.map(|(_, count)| count).sum::<f64>() / self.failed.iter().sum::<f64>().max(1.0)
    }

    /// The start of the interval that a row's failures lie in, unless they are exact.
    pub fn since_of(&self, row: usize) -> Option<f64> {
        self.since.get(row).copied().filter(|since| !since.is_nan())
    }

    pub fn entry_of(&self, row: usize) -> f64 {
        self.entry.get(row).copied().unwrap_or(0.0)
    }

    pub fn covariates_of(&self, row: usize) -> impl Iterator<Item = f64> + '_ {
        self.covariates.iter().copied().skip(row).step_by(self.time.len())
    }

    /// Whether every row is an exact failure of known cause or a withdrawal, seen from age zero.
    pub fn is_right_censored(&self) -> bool {
        let is_unknown = |(&code, &failed): (&i32, &f64)| code < 1 && failed > 0.0;
        self.since.is_empty()
            && self.entry.is_empty()
            && !self.cause.iter().zip(self.failed).any(is_unknown)
    }
}

/// Some rows of a sample, with new counts.
#[derive(Debug, Clone)]
pub struct Selection {
    numbers: [Vec<f64>; 6],
    codes: [Vec<i32>; 2],
    trials: Trials,
}

impl Selection {
    /// Each of `rows` is a position in `sample`, with the units failed and withdrawn.
    pub fn new(sample: &Sample, rows: &[(usize, f64, f64)]) -> Self {
        fn pick<T: Copy>(columns: &[T], length: usize, rows: &[(usize, f64, f64)]) -> Vec<T> {
            columns.chunks(length).flat_map(|values| rows.iter().map(|row| values[row.0])).collect()
        }
        let length = sample.time.len().max(1);
        let [time, since, entry, covariates] =
            [sample.time, sample.since, sample.entry, sample.covariates]
                .map(|columns| pick(columns, length, rows));
        let (failed, withdrawn) = rows.iter().map(|row| (row.1, row.2)).unzip();
        Self {
            numbers: [time, failed, withdrawn, since, entry, covariates],
            codes: [sample.group, sample.cause].map(|column| pick(column, length, rows)),
            trials: sample.trials,
        }
    }

    pub fn sample(&self) -> Sample<'_> {
        let ([time, failed, withdrawn, since, entry, covariates], [group, cause]) =
            (&self.numbers, &self.codes);
        Sample {
            time,
            failed,
            withdrawn,
            since,
            entry,
            group,
            cause,
            covariates,
            trials: self.trials,
        }
    }
}
