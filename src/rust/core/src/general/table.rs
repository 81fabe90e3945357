//! A group's records, sorted into tables whose rows add alike to the log-likelihood.

use super::data::Record;
use super::programs::Outcome;
use crate::numeric::simd::dot;
use crate::numeric::{memory, Few};

/// An interval whose ends differ by less than this share is integrated, not differenced.
const NARROW: f64 = 1e-3;

impl Record {
    /// Its place among the [`Tables`].
    #[inline]
    fn table(&self, causes: usize) -> usize {
        let known = if causes == 1 { Some(0) } else { self.cause.map(usize::from) };
        if let Some(cause) = known.filter(|_| causes > 1 && self.failed && self.width > 0.0) {
            return Outcome::Share(causes - 1).index() + 1 + cause;
        }
        let within = match self.width {
            f64::INFINITY => Outcome::FailedBy,
            width if width < NARROW && width > 0.0 => Outcome::FailedInNarrow,
            _ => Outcome::FailedIn,
        };
        // Failures and survivors alternate at random, and an index costs less than a wrong branch.
        let kind = usize::from(self.failed) * (1 + usize::from(self.width > 0.0));
        [Outcome::Survived, Outcome::Failed(known), within].map(Outcome::index)[kind]
    }
}

#[derive(Debug, Clone)]
pub(super) struct Table {
    pub outcome: Outcome,
    /// For failures from one of several causes within intervals, over which `outcome` is
    /// integrated.
    pub interval_cause: Option<usize>,
    pub x: Vec<f64>,
    /// Empty if the outcome has no use for it.
    pub width: Vec<f64>,
    pub weight: Vec<f64>,
    pub covariates: Vec<Vec<f64>>,
}

impl Table {
    fn is_exact(&self) -> bool {
        matches!(self.outcome, Outcome::Failed(_)) && self.interval_cause.is_none()
    }

    fn has_width(&self) -> bool {
        matches!(self.outcome, Outcome::FailedIn | Outcome::FailedInNarrow)
            | self.interval_cause.is_some()
    }

    fn clear(&mut self) {
        let columns = [&mut self.x, &mut self.width, &mut self.weight];
        columns.into_iter().chain(&mut self.covariates).for_each(Vec::clear);
    }

    fn reserve(&mut self, rows: usize) {
        let width = self.has_width().then_some(&mut self.width);
        let columns = [&mut self.x, &mut self.weight].into_iter().chain(width);
        columns.chain(&mut self.covariates).for_each(|column| memory::reserve(column, rows));
    }

    #[inline]
    fn push(&mut self, x: f64, width: f64, weight: f64, covariates: &[f64]) {
        self.x.push(x);
        if self.has_width() {
            self.width.push(width);
        }
        self.weight.push(weight);
        self.covariates.iter_mut().zip(covariates).for_each(|(column, &value)| column.push(value));
    }

    /// The same, but a row like one of the last few joins it.
    fn push_or_join(&mut self, x: f64, width: f64, weight: f64, covariates: &[f64]) {
        let is_like = |&row: &usize| {
            (self.x[row], self.width[row]) == (x, width)
                && self
                    .covariates
                    .iter()
                    .zip(covariates)
                    .all(|(column, &value)| column[row] == value)
        };
        match (0..self.x.len()).rev().take(16).find(is_like) {
            Some(row) => self.weight[row] += weight,
            None => self.push(x, width, weight, covariates),
        }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Tables {
    /// One for each [`Outcome`], and then one for the intervals of each cause.
    all: Vec<Table>,
    causes: usize,
    /// Whether each cause has the same share of the hazard at all times.
    are_proportional: bool,
}

impl Tables {
    pub fn new(causes: usize, columns: usize, are_proportional: bool) -> Self {
        let table = |outcome, interval_cause| Table {
            outcome,
            interval_cause,
            x: Vec::new(),
            width: Vec::new(),
            weight: Vec::new(),
            covariates: vec![Vec::new(); columns],
        };
        let intervals = (0..causes).map(|cause| table(Outcome::Failed(Some(cause)), Some(cause)));
        let tables = Outcome::all(causes).map(|outcome| table(outcome, None)).chain(intervals);
        Self { all: tables.collect(), causes, are_proportional }
    }

    /// Those that have rows.
    pub fn iter(&self) -> impl Iterator<Item = &Table> {
        self.all.iter().filter(|table| !table.x.is_empty())
    }

    /// Replaces the rows, and keeps the memory.
    pub fn fill<'a>(&mut self, records: &[Record], covariates: impl Fn(&Record) -> &'a [f64]) {
        let mut sizes = Few::from_elem(0, self.all.len());
        records.iter().for_each(|record| sizes[record.table(self.causes)] += 1);
        for (table, rows) in self.all.iter_mut().zip(sizes) {
            table.clear();
            table.reserve(rows);
        }
        records.iter().for_each(|record| self.push(record, covariates(record)));
    }

    /// `-Σ x` over the exact failures.
    pub fn ln_jacobian(&self) -> f64 {
        let exact = self.iter().filter(|table| table.is_exact());
        -exact.map(|table| dot(&table.weight, &table.x, None)).sum::<f64>()
    }

    #[inline]
    fn push(&mut self, record: &Record, covariates: &[f64]) {
        let (tables, causes) = (&mut self.all, self.causes);
        let Record { x, width, entry, count, .. } = *record;
        match record.cause.filter(|_| causes > 1 && record.failed && width > 0.0) {
            None => tables[record.table(causes)].push(x, width, count, covariates),
            // The cause's share of the failures is then its share of the hazard, and takes no
            // integral.
            Some(cause) if self.are_proportional => {
                tables[Record { cause: None, ..*record }.table(causes)]
                    .push(x, width, count, covariates);
                tables[Outcome::Share(cause.into()).index()].push(x, 0.0, count, covariates);
            }
            Some(_) => tables[record.table(causes)].push_or_join(x, width, count, covariates),
        }
        if entry > f64::NEG_INFINITY {
            tables[Outcome::Survived.index()].push(entry, 0.0, -count, covariates);
        }
    }
}
