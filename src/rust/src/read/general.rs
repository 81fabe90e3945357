//! Families and models for the general likelihood.

use super::model::{fixed, positions, start, transform};
use super::{damaged, Fields};
use burrlife_core::distribution::{Distribution, Formula, Given, Token};
use burrlife_core::error::Result;
use burrlife_core::general::{Condition, Effect, Layout, Model, Regression, Term};
use burrlife_core::likelihood::Scale;
use extendr_api::prelude::Strings;

fn texts(fields: &Fields, name: &str) -> Result<Vec<String>> {
    let strings = Strings::try_from(fields.get(name)?).map_err(|_| damaged(name))?;
    Ok(strings.iter().map(|text| text.to_string()).collect())
}

/// `values` has each number, and the position from 1 of each parameter.
pub fn formula(fields: &Fields) -> Result<Formula> {
    let token = |(operation, &value): (String, &f64)| match operation.as_str() {
        "number" => Token::Number(value),
        "time" => Token::Time,
        "parameter" => Token::Parameter((value as usize).wrapping_sub(1)),
        _ => Token::Call(operation),
    };
    let scale = |range: &String| match range.as_str() {
        "positive" => Scale::Log,
        "unit" => Scale::Logit,
        _ => Scale::Identity,
    };
    Ok(Formula {
        given: match fields.text("given")? {
            "cdf" => Given::Cdf,
            "survival" => Given::Survival,
            _ => Given::CumulativeHazard,
        },
        tokens: texts(fields, "operations")?
            .into_iter()
            .zip(fields.numbers("values")?)
            .map(token)
            .collect(),
        scales: texts(fields, "ranges")?.iter().map(scale).collect(),
        support: fields.numbers("support")?.try_into().map_err(|_| damaged("support"))?,
    })
}

fn distribution(family: &Fields) -> Result<Distribution> {
    match family.text("name")? {
        "limited_failure" => Ok(distribution(&family.fields("base")?)?.limited()),
        "formula" => formula(&family.fields("program")?)?.distribution(),
        name => Distribution::named(name, transform(family)?.as_ref()),
    }
}

/// A term's `parameter` is 0 for an offset.
fn regression(fields: &Fields, parameters: usize) -> Result<Regression> {
    let columns = fields.count("columns")?;
    let (inputs, used) =
        (positions(fields, "input", i32::MAX as usize)?, positions(fields, "column", columns)?);
    let term = |((input, column), &parameter): ((usize, usize), &i32)| Term {
        input,
        column: Some(column),
        parameter: (parameter as usize).checked_sub(1).filter(|&p| p < parameters),
    };
    Ok(Regression {
        effect: if fields.text("form")? == "ph" { Effect::Hazard } else { Effect::Time },
        changes: fields.numbers("change")?.to_vec(),
        constants: fields.numbers("constants")?.to_vec(),
        terms: inputs.into_iter().zip(used).zip(fields.integers("parameter")?).map(term).collect(),
        columns,
    })
}

/// `covariates` has one condition after another.
pub fn conditions(fields: &Fields, model: &Model) -> Result<Vec<Condition>> {
    let (groups, covariates) =
        (positions(fields, "group", model.groups())?, fields.numbers("covariates")?);
    let width = model.columns();
    if covariates.len() != groups.len() * width {
        return Err(damaged("covariates"));
    }
    let condition =
        |(i, group)| Condition { group, covariates: covariates[i * width..][..width].to_vec() };
    Ok(groups.into_iter().enumerate().map(condition).collect())
}

/// `cells` lists the family's parameters for each cause of each group, as positions from 1.
pub fn general_model(fields: &Fields) -> Result<Model> {
    let (distribution, fixed) = (distribution(&fields.fields("family")?)?, fixed(fields)?);
    let (cells, size) = (positions(fields, "cells", fixed.len())?, distribution.parameters.len());
    let width = size * fields.count("n_causes")?;
    if width == 0 || cells.is_empty() || cells.len() % width != 0 {
        return Err(damaged("cells"));
    }
    let layout = Layout {
        cells: cells
            .chunks(width)
            .map(|group_cells| group_cells.chunks(size).map(<[_]>::to_vec).collect())
            .collect(),
        removal: positions(fields, "removal", fixed.len())?.first().copied(),
        regression: fields
            .has("regression")
            .then(|| regression(&fields.fields("regression")?, fixed.len()))
            .transpose()?,
        fixed,
    };
    let mut model = Model::new(distribution, layout)?;
    model.omitted = positions(fields, "omitted", model.causes())?;
    model.by_spacings = fields.has("by_spacings");
    model.start = start(fields, model.fixed.len())?;
    if fields.has("conditions") {
        model.conditions = conditions(&fields.fields("conditions")?, &model)?;
    }
    if fields.has("cohorts") {
        model.cohorts = conditions(&fields.fields("cohorts")?, &model)?;
    }
    Ok(model)
}
