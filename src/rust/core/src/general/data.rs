//! A sample as records, for the general likelihood.

use super::model::Model;
use super::summary::{Covariation, Onset, Summary};
use super::table::Tables;
use crate::numeric::memory;
use crate::numeric::random::{binomial, Rng};
use crate::numeric::simd::{map_in_place, Ln};
use crate::sample::{Sample, Trials};

/// Units of one group with one history. All times are logarithms.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Record {
    /// When they failed or were withdrawn, or were found to have failed.
    pub x: f64,
    /// They failed after `x - width`: zero if exactly then, and infinite if at any time before.
    pub width: f64,
    /// `-∞` if they were seen from the start.
    pub entry: f64,
    pub count: f64,
    pub failed: bool,
    /// `None` if it is not known.
    pub cause: Option<u16>,
    /// A row of [`Data::covariates`].
    pub row: u32,
}

impl Record {
    pub fn is_exact(&self) -> bool {
        self.failed && self.width == 0.0
    }

    /// About when it happened.
    pub fn middle(&self) -> f64 {
        self.x - 0.5 * self.width.min(1.0)
    }
}

#[derive(Debug, Clone)]
pub struct Group {
    pub records: Vec<Record>,
    pub summary: Summary,
    /// For a family with a threshold: that of each cause's failures, then of those whose cause is
    /// unknown, and then of them all.
    pub(super) onsets: Vec<Option<Onset>>,
    pub(super) tables: Tables,
    /// `-Σ x` over the exact failures, which turns densities of `x` into densities of time.
    pub(super) ln_jacobian: f64,
}

#[derive(Debug, Clone)]
pub struct Data {
    pub groups: Vec<Group>,
    /// Row after row.
    pub covariates: Vec<f64>,
    pub trials: Trials,
    pub(super) covariation: Covariation,
    /// Whether the tables hold the product of spacings in place of the likelihood.
    pub by_spacings: bool,
    columns: usize,
    causes: usize,
}

impl Data {
    pub fn empty(model: &Model) -> Self {
        let (columns, causes) = (model.columns(), model.causes());
        let group = Group {
            records: Vec::new(),
            summary: Summary::default(),
            onsets: vec![None; if model.distribution.has_threshold() { causes + 2 } else { 0 }],
            tables: Tables::new(causes, columns, causes > 1 && model.has_proportional_causes()),
            ln_jacobian: 0.0,
        };
        Self {
            groups: vec![group; model.groups()],
            covariates: Vec::new(),
            trials: Trials::default(),
            covariation: Covariation::default(),
            by_spacings: model.by_spacings,
            columns,
            causes,
        }
    }

    pub fn of(model: &Model, sample: &Sample) -> Self {
        let mut data = Self::empty(model);
        data.trials = sample.trials;
        let constants =
            model.regression.as_ref().map_or(&[][..], |regression| &regression.constants);
        let mut ln_times = memory::collect(sample.time.iter().copied());
        map_in_place(Ln, &mut ln_times);
        memory::reserve(&mut data.covariates, data.columns * ln_times.len());
        if let [group] = &mut data.groups[..] {
            memory::reserve(&mut group.records, ln_times.len());
        }
        for (row, &time) in sample.time.iter().enumerate() {
            data.covariates.extend(sample.covariates_of(row).take(data.columns - constants.len()));
            data.covariates.extend(constants);
            let entry = sample.entry_of(row);
            let failure = Record {
                x: if time > 1e-300 { ln_times[row] } else { time.ln() },
                width: sample.since_of(row).map_or(0.0, |since| ((time - since) / since).ln_1p()),
                entry: if entry > 0.0 { entry.ln() } else { f64::NEG_INFINITY },
                count: sample.failed[row],
                failed: true,
                cause: sample.known_cause(row).map(|cause| cause as u16),
                row: if data.columns > 0 { row as u32 } else { 0 },
            };
            data.push_row(sample.group_of(row), failure, sample.withdrawn[row]);
        }
        data.finish();
        data
    }

    pub fn covariates_of(&self, record: &Record) -> &[f64] {
        &self.covariates[record.row as usize * self.columns..][..self.columns]
    }

    /// Forgets each failure's cause with the probability `share`.
    pub fn hide_causes(&mut self, share: f64, rng: &mut Rng) {
        for group in 0..self.groups.len() {
            for record in std::mem::take(&mut self.groups[group].records) {
                let failures = if record.failed { record.count as u64 } else { 0 };
                let hidden = binomial(rng, failures, share) as f64;
                self.push(group, Record { count: record.count - hidden, ..record });
                self.push(group, Record { count: hidden, cause: None, ..record });
            }
        }
        self.finish();
    }

    pub fn has_late_entry(&self) -> bool {
        self.groups.iter().flat_map(|group| &group.records).any(|record| record.entry.is_finite())
    }

    /// Empties the records, and keeps the covariates and the memory.
    pub fn clear(&mut self) {
        self.groups.iter_mut().for_each(|group| group.records.clear());
    }

    /// Units just like the last ones join their record.
    #[inline(always)]
    pub fn push(&mut self, group: usize, record: Record) {
        let records = &mut self.groups[group].records;
        let is_like =
            |last: &Record| last.x == record.x && *last == Record { count: last.count, ..record };
        match records.last_mut() {
            _ if record.count <= 0.0 => {}
            Some(last) if is_like(last) => last.count += record.count,
            _ => records.push(record),
        }
    }

    /// A row's failures, if any, and then the units that were withdrawn with them.
    #[inline(always)]
    pub fn push_row(&mut self, group: usize, row: Record, withdrawn: f64) {
        let survivors = Record { width: 0.0, count: withdrawn, failed: false, cause: None, ..row };
        if row.count.min(withdrawn) > 0.0 {
            self.push(group, row);
            return self.push(group, survivors);
        }
        // Most rows are of one kind, and which one cannot be predicted, so no branch asks.
        let failed = row.count > 0.0;
        let (width, cause) = ([0.0, row.width][usize::from(failed)], row.cause.filter(|_| failed));
        self.push(group, Record { width, count: row.count + withdrawn, failed, cause, ..row });
    }

    /// To be called once all records are in.
    pub fn finish(&mut self) {
        let Self { columns, causes, .. } = *self;
        for group in &mut self.groups {
            let spacings = self.by_spacings.then(|| spacings(&group.records));
            let records = spacings.as_ref().unwrap_or(&group.records);
            group.summary = Summary::of(records, causes);
            let covariates =
                |record: &Record| &self.covariates[record.row as usize * columns..][..columns];
            for (index, onset) in group.onsets.iter_mut().enumerate() {
                let is_counted = |record: &&Record| {
                    record.failed
                        && (index > causes || record.cause.map_or(causes, usize::from) == index)
                };
                *onset = Onset::of(records.iter().filter(is_counted).map(|r| (r, covariates(r))));
            }
            group.tables.fill(records, covariates);
            group.ln_jacobian = group.tables.ln_jacobian();
        }
        if columns > 0 {
            self.covariation = Covariation::of(self, columns);
        }
    }

    /// About `size` failures and as many survivors of each group, which stand for them all.
    pub fn thinned(&self, model: &Model, size: usize) -> Self {
        let mut thin = Self::empty(model);
        for (index, group) in self.groups.iter().enumerate() {
            let Summary { units, failures, .. } = group.summary;
            let strides = [units - failures, failures].map(|all| (all / size as f64).max(1.0));
            let mut owed = strides.map(|stride| 0.5 * stride);
            for record in &group.records {
                let kind = usize::from(record.failed);
                owed[kind] += record.count;
                if owed[kind] >= strides[kind] {
                    let count = strides[kind] * (owed[kind] / strides[kind]).floor();
                    let row = (thin.covariates.len() / self.columns.max(1)) as u32;
                    thin.covariates.extend(self.covariates_of(record));
                    thin.push(index, Record { count, row, ..*record });
                    owed[kind] -= count;
                }
            }
        }
        thin.finish();
        thin
    }
}

/// The records whose likelihood is the product of spacings, from exact failures and withdrawals in
/// order of time. Each failure stands for the interval since the one before, and one more unit
/// outlives the last. A tie, whose spacing is zero, keeps its density.
fn spacings(records: &[Record]) -> Vec<Record> {
    let (mut all, mut previous) = (Vec::new(), None::<Record>);
    for record in records {
        let width = record.x - previous.map_or(f64::NEG_INFINITY, |before| before.x);
        let spaced = f64::from(record.failed && width > 0.0).min(record.count);
        all.extend([
            Record { width, count: spaced, ..*record },
            Record { count: record.count - spaced, ..*record },
        ]);
        previous = if record.failed { Some(*record) } else { previous };
    }
    all.extend(previous.map(|last| Record { count: 1.0, failed: false, cause: None, ..last }));
    all.retain(|record| record.count > 0.0);
    all
}
