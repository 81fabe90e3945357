//! The choice between the two likelihoods, which is made here and nowhere else.

use super::general::general_model;
use super::model::profiled_model;
use super::{damaged, Fields};
use burrlife_core::error::Result;
use burrlife_core::likelihood::{Fit, Likelihood};
use burrlife_core::{general, profiled};
use extendr_api::prelude::Robj;

#[derive(Debug)]
pub enum Either<P, G> {
    Profiled(P),
    General(G),
}

/// Evaluates the body for whichever likelihood an [`Either`] holds.
#[macro_export]
macro_rules! either {
    ($value:expr, |$name:pat_param| $body:expr) => {
        match $value {
            $crate::read::Either::Profiled($name) => $body,
            $crate::read::Either::General($name) => $body,
        }
    };
}

/// Whether the cumulative hazard is `λ G`, with one `G` for all causes and units of a group.
/// A model has `cohorts` if its plan has covariates or leaves intervals.
fn can_be_profiled(model: &Fields) -> Result<bool> {
    let is_plain =
        ["regression", "by_cause", "by_spacings", "omitted"].iter().all(|name| !model.has(name));
    let has_only_groups = !model.has("conditions") && !model.has("cohorts");
    Ok(is_plain && has_only_groups && model.fields("family")?.has("rate"))
}

/// Whether the sample, and any repetition of its test, has exact times and no cohorts but its
/// groups. One from a plan that leaves intervals has `since`, even if no unit failed.
fn has_plain_rows(fields: &Fields) -> Result<bool> {
    let (sample, levels) = (fields.sample()?, fields.integers("level")?);
    Ok(sample.is_right_censored() && (levels.is_empty() || levels == sample.group))
}

pub fn model(list: &Robj) -> Result<Either<profiled::Model, general::Model>> {
    let fields = Fields::of(list)?;
    if can_be_profiled(&fields)? {
        profiled_model(&fields).map(Either::Profiled)
    } else {
        general_model(&fields).map(Either::General)
    }
}

/// From anything that has the fields `model` and `data`.
pub fn problem(list: &Robj) -> Result<Either<Problem<profiled::Model>, Problem<general::Model>>> {
    let fields = Fields::of(list)?;
    let (model, sample) = (fields.fields("model")?, fields.fields("data")?);
    if can_be_profiled(&model)? && has_plain_rows(&sample)? {
        Problem::new(profiled_model(&model)?, fields, sample).map(Either::Profiled)
    } else {
        general_problem(list).map(Either::General)
    }
}

/// For a method that only the general likelihood has.
pub fn general_problem(list: &Robj) -> Result<Problem<general::Model>> {
    let fields = Fields::of(list)?;
    let (model, sample) = (general_model(&fields.fields("model")?)?, fields.fields("data")?);
    Problem::new(model, fields, sample)
}

/// A model with its sample.
#[derive(Debug)]
pub struct Problem<L: Likelihood> {
    pub fields: Fields,
    pub sample: Fields,
    pub model: L,
    pub data: L::Data,
}

impl<L: Likelihood> Problem<L> {
    fn new(model: L, fields: Fields, sample: Fields) -> Result<Self> {
        let data = model.prepare(&sample.sample()?);
        Ok(Self { fields, sample, model, data })
    }

    /// The maximum, which a stochastic EM estimate is only near.
    pub fn maximum(&self) -> Result<Fit> {
        let (stored, n) = (self.fields.numbers("other_peaks")?, self.model.parameters());
        let other_peaks = self
            .fields
            .find("other_peaks")
            .map(|_| stored.chunks_exact(n).map(<[f64]>::to_vec).collect());
        self.model.fit_from(&self.data, self.theta()?, other_peaks)
    }

    /// The fitted link values.
    pub fn theta(&self) -> Result<&[f64]> {
        Some(self.fields.numbers("link")?)
            .filter(|link| link.len() == self.model.parameters())
            .ok_or_else(|| damaged("link"))
    }
}
