//! The test that is assumed of any sample with no plan.
//!
//! A few stress levels are separate tests, as groups are. Withdrawals can be seen to follow
//! failures only if those have exact times and all units began together; otherwise each unit
//! repeats its own history.

use super::histories::{Histories, Stratum};
use super::looks::Pattern;
use super::{Inferred, Kind, SAME_TIME};
use crate::error::{Error, Result};
use crate::plan::Plan;
use crate::sample::{Cohort, Partition, Sample};
use std::collections::HashMap;

/// Covariates are stress levels if they have at most this many values, and each this many units.
const MOST_LEVELS: usize = 50;
const FEWEST_AT_LEVEL: u64 = 3;

/// Each failure of a joint test costs a pass over its cohorts. With more than these, stopping at
/// a failure hardly differs from stopping at its time.
const MOST_JOINT: usize = 1000;

/// A plan, with the size and the units of each of its groups. Without `cohorts`, the groups are
/// the sample's own.
#[derive(Debug)]
pub struct Assumed {
    pub plan: Box<dyn Plan>,
    pub sizes: Vec<u64>,
    pub cohorts: Vec<Cohort>,
    pub reading: Reading,
}

/// What to tell the user.
#[derive(Debug, Default)]
pub struct Reading {
    /// One for each group or level, or one for all if they were tested jointly.
    pub kinds: Vec<Kind>,
    /// The names of the ways in which units were observed.
    pub looks: Vec<&'static str>,
    pub is_by_level: bool,
    /// Whether some withdrawals are timed from a unit's entry.
    pub is_from_entry: bool,
}

/// Units with one history, as it was written down before any rounding made intervals of it.
#[derive(Debug, Clone, Copy)]
pub struct Record {
    pub row: usize,
    pub entry: f64,
    /// When they were last seen working before `time`; NaN if they were watched.
    pub since: f64,
    pub time: f64,
    pub count: f64,
    pub failed: bool,
}

/// In order of time.
fn records(sample: &Sample, resolution: Option<f64>) -> Vec<Record> {
    let mut all = Vec::new();
    for (row, &time) in sample.time.iter().enumerate() {
        let (entry, count) = (sample.entry_of(row), sample.withdrawn[row]);
        let withdrawn = Record { row, entry, since: f64::NAN, time, count, failed: false };
        let mut failed = Record { count: sample.failed[row], failed: true, ..withdrawn };
        if let Some(since) = sample.since_of(row) {
            let is_rounded = |step: &f64| (since - entry.max(time - step)).abs() <= 1e-6 * step;
            match resolution.filter(is_rounded) {
                Some(step) => failed.time = entry.max(time - 0.5 * step),
                None => failed.since = since,
            }
        }
        all.extend([failed, withdrawn].into_iter().filter(|record| record.count > 0.0));
    }
    all.sort_by(|a, b| a.time.total_cmp(&b.time));
    all
}

/// The rule for exact times, with the given groups.
fn by_failures(records: &[Record], group: impl Fn(usize) -> usize) -> Result<Inferred> {
    let column = |value: fn(&Record) -> f64| records.iter().map(value).collect::<Vec<_>>();
    Inferred::new(&Sample {
        time: &column(|record| record.time),
        failed: &column(|record| if record.failed { record.count } else { 0.0 }),
        withdrawn: &column(|record| if record.failed { 0.0 } else { record.count }),
        group: &records.iter().map(|record| group(record.row) as i32 + 1).collect::<Vec<_>>(),
        ..Sample::default()
    })
}

/// Where failures share a rounded time, a withdrawal may well share one by chance.
fn has_tied_failures(records: &[Record]) -> bool {
    let failures: Vec<_> = records.iter().filter(|record| record.failed).collect();
    failures.iter().any(|record| record.count > 1.0)
        || failures.windows(2).any(|pair| pair[1].time - pair[0].time <= SAME_TIME * pair[1].time)
}

impl Inferred {
    /// `resolution` is the step to which the sample's exact times were rounded.
    pub fn assume(sample: &Sample, resolution: Option<f64>) -> Result<Assumed> {
        if sample.since.is_empty() && sample.entry.is_empty() && sample.covariates.is_empty() {
            return Ok(Self::new(sample)?.assumed(Vec::new(), false));
        }
        Self::check_separate_units(sample)?;
        let (records, levels) = (records(sample, resolution), Self::levels(sample));
        let pooled = by_failures(&records, |_| 0)?.kinds[0];
        // Levels that were all stopped at one time share that limit, even those that ran out first.
        let levels = levels.filter(|_| pooled != Kind::Type1);
        let is_exact = records.iter().all(|record| record.since.is_nan() && record.entry == 0.0)
            && !(resolution.is_some() && has_tied_failures(&records));
        if is_exact && sample.covariates.is_empty() {
            let inferred = by_failures(&records, |row| sample.group_of(row))?;
            return Ok(inferred.assumed(Vec::new(), false));
        }
        let found = sample.partition(|_| 0);
        let is_joint =
            matches!(pooled, Kind::Type2 | Kind::Progressive) && found.sizes.len() <= MOST_JOINT;
        if is_exact && (levels.is_some() || is_joint) {
            let inferred = by_failures(&records, |row| found.of_row[row])?;
            let is_by_level = !inferred.is_joint();
            return Ok(inferred.assumed(found.cohorts, is_by_level));
        }
        Ok(by_histories(sample, &records, &found, levels.as_ref()))
    }

    fn assumed(self, cohorts: Vec<Cohort>, is_by_level: bool) -> Assumed {
        let reading = Reading { kinds: self.kinds.clone(), is_by_level, ..Reading::default() };
        Assumed { sizes: self.sizes.clone(), plan: Box::new(self), cohorts, reading }
    }

    /// The sample's stress levels within each group, if its covariates have so few values.
    pub fn levels(sample: &Sample) -> Option<Partition> {
        if sample.covariates.is_empty() {
            return None;
        }
        let found = Sample { entry: &[], ..*sample }.partition(|_| 0);
        let is_few = found.sizes.len() <= MOST_LEVELS;
        (is_few && found.sizes.iter().all(|&size| size >= FEWEST_AT_LEVEL)).then_some(found)
    }

    /// Refuses covariates or groups where every late row takes up where another was withdrawn.
    pub fn check_separate_units(sample: &Sample) -> Result<()> {
        let has_groups = sample.group.iter().any(|&code| code > 1);
        if (sample.covariates.is_empty() && !has_groups) || sample.entry.is_empty() {
            return Ok(());
        }
        let mut unmatched: HashMap<u64, f64> = HashMap::new();
        for (row, (&entry, &time)) in sample.entry.iter().zip(sample.time).enumerate() {
            let withdrawn = sample.withdrawn[row];
            *unmatched.entry(time.to_bits()).or_default() -= withdrawn;
            if entry > 0.0 {
                *unmatched.entry(entry.to_bits()).or_default() += sample.failed[row] + withdrawn;
            }
        }
        if unmatched.values().any(|&count| count > 0.0) {
            return Ok(());
        }
        Err(Error::Unsupported(
            "This sample has time-varying covariates: each late row starts where another stops. \
             Its test cannot be repeated, as it does not show how they would have gone on after \
             a failure. For intervals, use confint() or predict() on the fit with \
             method = \"profile\"; to judge the fit, plot it with type = \"residual\"."
                .into(),
        ))
    }
}

fn by_histories(
    sample: &Sample,
    records: &[Record],
    found: &Partition,
    levels: Option<&Partition>,
) -> Assumed {
    let (mut strata, mut known) = (Vec::<Vec<Record>>::new(), HashMap::new());
    for &record in records {
        let Record { row, since, time, failed, .. } = record;
        let stratum = levels.map_or(sample.group_of(row), |levels| levels.of_row[row]);
        strata.resize(strata.len().max(stratum + 1), Vec::new());
        let members = &mut strata[stratum];
        let history = (found.of_row[row], since.to_bits(), time.to_bits(), failed);
        let position = *known.entry(history).or_insert(members.len());
        match members.get_mut(position) {
            Some(alike) => alike.count += record.count,
            None => members.push(record),
        }
    }
    let pooled = Pattern::of(records);
    let histories =
        Histories(strata.into_iter().map(|members| Stratum::new(members, &pooled)).collect());
    let reading = Reading {
        kinds: histories.0.iter().map(Stratum::kind).collect(),
        looks: histories.0.iter().map(|stratum| stratum.pattern.name()).collect(),
        is_by_level: levels.is_some(),
        is_from_entry: histories.0.iter().any(|stratum| stratum.is_from_entry),
    };
    let group = |(_, record): (_, &Record)| {
        (record.count as u64, found.cohorts[found.of_row[record.row]].clone())
    };
    let (sizes, cohorts) = histories.records().map(group).unzip();
    Assumed { plan: Box::new(histories), sizes, cohorts, reading }
}
