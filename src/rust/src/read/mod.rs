//! R's lists as the core's types.

mod method;
mod model;

pub use method::{bootstrap_method, estimator, hypers, loss, priors, sampling, solver};
pub use model::{model, quantities, Problem};

use burrlife_core::error::{Error, Result};
use burrlife_core::numeric::random::Seed;
use burrlife_core::plan::{self, Settings};
use burrlife_core::sample::{Sample, Trials};
use burrlife_core::simulate::Test;
use extendr_api::prelude::{Attributes, Conversions, Rinternals, Robj};

/// For what only a hand-edited or corrupted object can cause.
pub fn damaged(name: &str) -> Error {
    Error::Input(format!(
        "The object is damaged: its `{name}` is missing or malformed. Make it again."
    ))
}

/// A named list.
#[derive(Debug)]
pub struct Fields(Vec<(&'static str, Robj)>);

impl Fields {
    pub fn of(list: &Robj) -> Result<Self> {
        let list =
            list.as_list().filter(|list| list.names().is_some()).ok_or_else(|| damaged("list"))?;
        Ok(Self(list.iter().collect()))
    }

    /// The members of a list of named lists.
    pub fn each(list: &Robj) -> Result<Vec<Self>> {
        list.as_list()
            .ok_or_else(|| damaged("list"))?
            .values()
            .map(|item| Self::of(&item))
            .collect()
    }

    pub fn find(&self, name: &str) -> Option<&Robj> {
        self.0.iter().find(|(key, value)| *key == name && !value.is_null()).map(|field| &field.1)
    }

    pub fn get(&self, name: &str) -> Result<&Robj> {
        self.find(name).ok_or_else(|| damaged(name))
    }

    pub fn fields(&self, name: &str) -> Result<Self> {
        Self::of(self.get(name)?)
    }

    /// Empty if the field is absent.
    pub fn numbers(&self, name: &str) -> Result<&[f64]> {
        self.find(name).map_or(Ok(&[]), |value| value.as_real_slice().ok_or_else(|| damaged(name)))
    }

    /// Empty if the field is absent.
    pub fn integers(&self, name: &str) -> Result<&[i32]> {
        self.find(name)
            .map_or(Ok(&[]), |value| value.as_integer_slice().ok_or_else(|| damaged(name)))
    }

    pub fn number(&self, name: &str) -> Result<f64> {
        self.numbers(name)?.first().copied().ok_or_else(|| damaged(name))
    }

    pub fn count(&self, name: &str) -> Result<usize> {
        Ok(self.number(name)? as usize)
    }

    pub fn text(&self, name: &str) -> Result<&str> {
        self.get(name)?.as_str().ok_or_else(|| damaged(name))
    }

    pub fn flag(&self, name: &str) -> Result<bool> {
        self.get(name)?.as_bool().ok_or_else(|| damaged(name))
    }

    /// These fields as a `lifetest`.
    pub fn sample(&self) -> Result<Sample<'_>> {
        let trials = match *self.numbers("trials")? {
            [removed, spared] => Trials { removed, spared },
            _ => Trials::default(),
        };
        let (time, failed, withdrawn) =
            (self.numbers("time")?, self.numbers("failed")?, self.numbers("withdrawn")?);
        let (group, cause) = (self.integers("group")?, self.integers("cause")?);
        let fits = |n: usize| n == time.len();
        if !(fits(failed.len())
            && fits(withdrawn.len())
            && [group, cause].iter().all(|x| x.is_empty() || fits(x.len())))
        {
            return Err(damaged("time"));
        }
        Ok(Sample { time, failed, withdrawn, group, cause, trials })
    }

    /// These fields as a plan whose `n` has the size of each group.
    pub fn test(&self) -> Result<Test> {
        let numeric = |(name, value): &(&str, Robj)| {
            Some(((*name).to_owned(), value.as_real_slice()?.to_vec()))
        };
        let plan = plan::named(
            self.text("kind")?,
            &Settings(self.0.iter().filter_map(numeric).collect()),
        )?;
        Ok(Test { plan, sizes: self.numbers("n")?.iter().map(|&n| n as u64).collect() })
    }
}

pub fn seed(value: f64) -> Seed {
    Seed(value as i64 as u64).branch(0)
}
