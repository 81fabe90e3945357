//! Models, and the quantities asked of them.

use super::{damaged, Fields};
use burrlife_core::error::Result;
use burrlife_core::family::{Curve, Family, Table, TimeTransform};
use burrlife_core::likelihood::Quantity;
use burrlife_core::profiled::{Layout, Model};
use extendr_api::prelude::{Robj, Strings};
use std::sync::Arc;

/// A Pareto threshold or a user's table.
pub fn transform(family: &Fields) -> Result<Option<TimeTransform>> {
    if family.find("table").is_none() {
        return Ok(family
            .numbers("threshold")?
            .first()
            .map(|&threshold| TimeTransform::from_threshold(threshold)));
    }
    let table = family.fields("table")?;
    let column = |name| table.numbers(name).map(<[f64]>::to_vec);
    let (x, y, slope) = (column("x")?, column("y")?, column("slope")?);
    Ok(Some(TimeTransform::Table(Arc::new(Table { x, y, slope }))))
}

pub fn fixed(model: &Fields) -> Result<Vec<Option<f64>>> {
    Ok(model.numbers("fixed")?.iter().map(|&x| (!x.is_nan()).then_some(x)).collect())
}

/// The link values in `start`, if the user gave any.
pub fn start(model: &Fields, parameters: usize) -> Result<Option<Vec<f64>>> {
    Ok(Some(model.numbers("start")?.to_vec()).filter(|start| start.len() == parameters))
}

/// Positions from 1 to `most`, as indices.
pub fn positions(fields: &Fields, name: &str, most: usize) -> Result<Vec<usize>> {
    let position =
        |&i: &i32| (i as usize).checked_sub(1).filter(|&i| i < most).ok_or_else(|| damaged(name));
    fields.integers(name)?.iter().map(position).collect()
}

/// `index` lists each group's shapes and then its rates, as positions from 1.
pub fn profiled_model(fields: &Fields) -> Result<Model> {
    let (named, fixed) = (fields.fields("family")?, fixed(fields)?);
    let family = Family::named(named.text("name")?, transform(&named)?)?;
    let positions = |name| positions(fields, name, fixed.len());
    let (index, n) = (positions("index")?, family.curve.kinds().len());
    let width = n + fields.count("n_causes")?;
    if width == n || index.is_empty() || index.len() % width != 0 {
        return Err(damaged("index"));
    }
    let (shapes, rates) =
        index.chunks(width).map(|cell| (cell[..n].to_vec(), cell[n..].to_vec())).unzip();
    let removal = positions("removal")?.first().copied();
    let mut model = Model::new(family, Layout { shapes, rates, removal, fixed })?;
    model.start = start(fields, model.len())?;
    Ok(model)
}

/// Columns `kind`, `index` (a parameter or a group), `second` (a cause, another group or the order
/// of a moment) and `at`.
pub fn quantities(list: &Robj) -> Result<Vec<Quantity>> {
    let fields = Fields::of(list)?;
    let kinds = Strings::try_from(fields.get("kind")?).map_err(|_| damaged("kind"))?;
    let (index, second, at) =
        (fields.numbers("index")?, fields.numbers("second")?, fields.numbers("at")?);
    let quantity = |i: usize| {
        let (group, other, time) =
            (index[i] as usize - 1, (second[i] as usize).saturating_sub(1), at[i]);
        Ok(match &*kinds[i] {
            "parameter" => Quantity::Parameter(group),
            "theta" => Quantity::Theta { group, cause: other },
            "survival" => Quantity::Survival { group, time },
            "cumhaz" => Quantity::CumulativeHazard { group, time },
            "hazard" => Quantity::Hazard { group, time },
            "quantile" => Quantity::Quantile { group, p: at[i] },
            "ratio" => Quantity::QuantileRatio { group, other, p: at[i] },
            "entropy" => Quantity::Entropy { group },
            "generating" => Quantity::Generating { group, at: at[i] },
            "moment" => Quantity::Moment { group, order: second[i], upper: at[i] },
            "incidence" => Quantity::Incidence { group, cause: other, time },
            "first" => Quantity::FailsFirst { group, other },
            _ => return Err(damaged("kind")),
        })
    };
    (0..index.len()).map(quantity).collect()
}
