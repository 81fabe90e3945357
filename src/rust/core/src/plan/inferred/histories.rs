//! Repeats each unit's own history: its covariates, its entry, its inspections and its censoring.
//!
//! A unit that was withdrawn keeps its age. One that failed is given a later age from the
//! Kaplan-Meier estimate of the censoring. Units with one history are a group of the simulated
//! test and the groups are run one after another, so the cost is linear in the rows.

use super::assume::Record;
use super::looks::{Looks, Pattern};
use super::waits::{Observed, Waits};
use super::{Kind, BATCH};
use crate::error::Result;
use crate::numeric::interrupt;
use crate::numeric::random::{below, hypergeometric, Rng, Seed};
use crate::plan::{Plan, RunningTest};
use crate::sample::Trials;

/// Starting a group costs about as much as reading this many rows.
const WORK_PER_GROUP: usize = 200;

/// The units of one group or stress level, which were censored and inspected alike.
#[derive(Debug)]
pub struct Stratum {
    pub records: Vec<Record>,
    pub pattern: Pattern,
    /// Whether withdrawals came after a time under observation, and not at an age.
    pub is_from_entry: bool,
    waits: Waits,
    last_time: f64,
    /// How long a unit is followed that outlasts every withdrawal.
    longest: f64,
}

/// On the scale of age, or on that of time since entry.
fn withdrawals(records: &[Record], is_from_entry: bool) -> Waits {
    let mut all = Vec::new();
    for record in records {
        let (seen, lost) = if record.failed { (0.0, record.count) } else { (record.count, 0.0) };
        if is_from_entry {
            all.push(Observed { value: record.time - record.entry, seen, lost });
        } else {
            all.push(Observed { value: record.time, seen, lost });
            all.push(Observed { value: record.entry, seen: 0.0, lost: -record.count });
        }
    }
    Waits::new(all)
}

impl Stratum {
    /// `pooled` is the pattern of the whole sample, which shows more than a part of it can.
    pub fn new(records: Vec<Record>, pooled: &Pattern) -> Self {
        let is_shared = matches!(pooled, Pattern::Schedule(_) | Pattern::Once)
            || !records.iter().any(|record| record.failed);
        let pattern = if is_shared { pooled.clone() } else { Pattern::of(&records) };
        let mut waits = withdrawals(&records, false);
        let mut is_from_entry = false;
        // The scale on which the withdrawals are more alike is taken to be the one that set them.
        if records.iter().any(|record| record.entry > 0.0) && !waits.values.is_empty() {
            let spans = withdrawals(&records, true);
            is_from_entry = spans.values.len() <= waits.values.len();
            waits = if is_from_entry { spans } else { waits };
        }
        let last = |value: &dyn Fn(&Record) -> f64| records.iter().map(value).fold(0.0, f64::max);
        let last_time = last(&|record| record.time);
        let longest = if waits.values.is_empty() && matches!(pattern, Pattern::Watched) {
            f64::INFINITY
        } else if is_from_entry {
            last(&|record| record.time - record.entry)
        } else {
            last_time
        };
        let records = match pattern {
            Pattern::Irregular { spacing, watched } => share_out(records, spacing, watched),
            _ => records,
        };
        Self { records, pattern, is_from_entry, waits, last_time, longest }
    }

    pub fn kind(&self) -> Kind {
        let withdrawn: f64 =
            self.records.iter().filter(|record| !record.failed).map(|r| r.count).sum();
        match self.waits.values[..] {
            [] => Kind::Complete,
            [only] if only >= self.longest * (1.0 - 1e-9) => Kind::Type1,
            ref all if withdrawn >= (BATCH as usize * all.len()) as f64 => Kind::FixedAges,
            _ => Kind::Random,
        }
    }

    fn looks(&self, record: &Record, rng: &mut Rng) -> Looks<'_> {
        let is_interval = !record.since.is_nan();
        match &self.pattern {
            Pattern::Schedule(times) => Looks::At(times),
            Pattern::Once => Looks::At(&[]),
            Pattern::FromFirstLook(_) if is_interval => Looks::From(record.time),
            Pattern::FromFirstLook(waits) => {
                Looks::From(waits.draw(-record.time, rng).map_or(0.0, |look| -look))
            }
            Pattern::Irregular { .. } if is_interval => {
                Looks::Every { spacing: record.time - record.since, anchor: record.time }
            }
            Pattern::Irregular { .. } | Pattern::Watched => Looks::From(0.0),
        }
    }

    /// Replaces `ages` by those at which a record's units are due to leave, with how many.
    fn due(&self, record: &Record, ages: &mut Vec<(f64, u64)>, rng: &mut Rng) {
        ages.clear();
        if !record.failed || matches!(self.pattern, Pattern::Once) {
            return ages.push((record.time, record.count as u64));
        }
        let origin = if self.is_from_entry { record.entry } else { 0.0 };
        for _ in 0..record.count as u64 {
            let wait = self.waits.draw(record.time - origin, rng).unwrap_or(self.longest);
            ages.push((origin + wait, 1));
        }
        ages.sort_by(|a, b| a.0.total_cmp(&b.0));
        ages.dedup_by(|next, kept| {
            kept.1 += u64::from(next.0 == kept.0);
            next.0 == kept.0
        });
    }
}

/// A survivor does not show how it was observed. The survivors are watched in the share that the
/// failures were, and the rest get a last interval of the given length.
fn share_out(records: Vec<Record>, spacing: f64, watched: f64) -> Vec<Record> {
    let (mut all, mut owed) = (Vec::new(), 0.5);
    for record in records {
        if record.failed {
            all.push(record);
            continue;
        }
        owed += watched * record.count;
        let count = owed.floor().min(record.count);
        owed -= count;
        let inspected = Record { since: record.time - spacing, ..record };
        all.extend([
            Record { count, ..record },
            Record { count: record.count - count, ..inspected },
        ]);
    }
    all.retain(|record| record.count > 0.0);
    all
}

/// The groups of its test are the records of each stratum in turn.
#[derive(Debug)]
pub struct Histories(pub Vec<Stratum>);

impl Histories {
    pub fn records(&self) -> impl Iterator<Item = (&Stratum, &Record)> {
        self.0
            .iter()
            .flat_map(|stratum| stratum.records.iter().map(move |record| (stratum, record)))
    }
}

impl Plan for Histories {
    fn run(&self, test: &mut dyn RunningTest, _: f64) -> Result<Trials> {
        // With a stream of their own, the ages stay the same when the model changes.
        let (mut rng, mut ages) = (Seed(below(test.rng(), u64::MAX)).rng(), Vec::new());
        for (group, (stratum, record)) in self.records().enumerate() {
            interrupt::tick(WORK_PER_GROUP);
            test.turn_to(group..group + 1);
            let looks = stratum.looks(record, &mut rng);
            stratum.due(record, &mut ages, &mut rng);
            let (mut start, mut due) = (record.entry, record.count as u64);
            for &(age, count) in &ages {
                if age == f64::INFINITY {
                    // Units that never fail are followed as long as the sample's were.
                    while test.left() > 0 && !test.never_fails() {
                        test.fail()?;
                    }
                    test.wait(stratum.last_time);
                } else {
                    looks.follow(test, start, age)?;
                }
                // Of the units due now or later, those still on test are a random choice.
                let left = test.left();
                let leaving = if count == due {
                    left
                } else {
                    hypergeometric(test.rng(), left, due - left, count)
                };
                test.withdraw_from(0, leaving);
                (start, due) = (age, due - count);
            }
        }
        Ok(Trials::default())
    }

    fn failures(&self, _: &dyn Fn(f64) -> f64) -> f64 {
        self.records().filter(|entry| entry.1.failed).map(|entry| entry.1.count).sum()
    }
}
