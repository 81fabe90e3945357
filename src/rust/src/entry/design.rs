//! What a plan buys, the best design, and the bias of a fit under its plan.

use crate::either;
use crate::read::{self, damaged, Fields, Problem};
use crate::reply::{reply, Value};
use burrlife_core::design::{
    best_scheme, by_quadrature, by_simulation, cox_snell, even_scheme, one_step_scheme, Assessor,
    Caps, Cohort, Criterion, Effort, Expectations, Plannable, Precision,
};
use burrlife_core::error::{Error, Result as Outcome};
use burrlife_core::likelihood::{Likelihood, Quantity};
use burrlife_core::numeric::real::along;
use burrlife_core::numeric::special::two_sided;
use extendr_api::prelude::*;

/// A row of the table of precision. The interval is symmetric on the link scale.
fn precision_row(
    model: &impl Likelihood,
    theta: &[f64],
    quantity: Quantity,
    z: f64,
    errors: (f64, f64),
) -> [f64; 5] {
    let (scale, link) = (quantity.scale(model), quantity.link(model, theta));
    let (value, (se, mcse)) = (scale.natural(link), errors);
    if link.is_infinite() {
        return [value, se, value, value, 0.0];
    }
    let natural = |error: f64| (error.ln() + scale.ln_stretch(link)).exp();
    [value, natural(se), scale.natural(link - z * se), scale.natural(link + z * se), natural(mcse)]
}

fn properties(request: &Fields, model: &impl Plannable) -> Outcome<Value> {
    let (theta, probs) = (request.numbers("link")?, request.numbers("probs")?);
    let test = request.fields("plan")?.test()?;
    let found = if request.has("seed") {
        let (reps, threads) = (request.count("reps")?, request.count("threads")?);
        let seed = read::seed(request.number("seed")?);
        Some(by_simulation(model, theta, &test, probs, reps, seed, threads)?)
    } else {
        by_quadrature(&Cohort::new(model, theta, &test)?, &test, probs)
    };
    let Some(found) = found else { return Ok(Vec::new().into()) };
    check_stored(found.information.as_slice())?;
    let (precision, errors) =
        (Precision::new(model, theta, &found.information), found.errors.as_ref());
    let z = two_sided(request.number("level")?);
    let row = |q| precision_row(model, theta, q, z, precision.standard_error(q, errors));
    let rows: Vec<_> =
        read::quantities(&request.get("quantities")?)?.into_iter().map(row).collect();
    let stretch = |i: usize| model.scale(i).ln_stretch(theta[i]).exp();
    let entry_error = |i: usize| errors.map_or(0.0, |errors| errors.of(|batch| batch[i]));
    Ok(crate::record!(
        information: found.information.as_slice().to_vec(),
        information_mcse: (0..found.information.len()).map(entry_error).collect::<Value>(),
        stretch: (0..theta.len()).map(stretch).collect::<Value>(),
        precision: Value::table(["value", "se", "lower", "upper", "se_mcse"], &rows),
        failures_mcse: errors.map_or(0.0, |errors| errors.failures),
        duration_mcse: errors.map_or(0.0, |errors| errors.duration),
        failures: found.failures,
        duration: found.duration,
        duration_quantiles: found.duration_quantiles,
    ))
}

fn check_stored(information: &[f64]) -> Outcome<()> {
    if information.iter().all(|x| x.is_finite()) {
        return Ok(());
    }
    Err(Error::Numeric(
        "The information is too large to store. Use less extreme planning values, or another unit \
         of time."
            .into(),
    ))
}

/// Simulates if the request has a seed. Otherwise the reply is empty where quadrature cannot serve.
#[extendr]
fn rs_properties(request: Robj) -> Robj {
    reply(|| {
        let request = Fields::of(&request)?;
        either!(read::model(&request.get("model")?)?, |model| properties(&request, &model))
    })
}

fn not_exact() -> Error {
    Error::Unsupported(
        "A design needs the exact information many times over. That cannot be had with removals \
         from several groups, or for so large a test. Leave `removals` out, or lower `inspections`."
            .into(),
    )
}

/// The information on the link values, and the gradient in them of each quantity's link value.
#[extendr]
fn rs_expected_information(request: Robj) -> Robj {
    reply(|| {
        let request = Fields::of(&request)?;
        let (theta, test) = (request.numbers("link")?, request.fields("plan")?.test()?);
        let quantities = read::quantities(&request.get("quantities")?)?;
        either!(read::model(&request.get("model")?)?, |model| {
            let cohort = Cohort::new(&model, theta, &test)?;
            let expected = Expectations::new(&cohort, &test, 1).ok_or_else(not_exact)?;
            let information = expected.information(&cohort).as_slice().to_vec();
            check_stored(&information)?;
            let entries =
                quantities.iter().flat_map(|quantity| (0..theta.len()).map(move |i| (quantity, i)));
            let slopes: Value =
                entries.map(|(quantity, i)| quantity.link(&model, &along(theta, i)).v1).collect();
            Ok(crate::record!(information: information, gradients: slopes))
        })
    })
}

fn criterion(request: &Fields) -> Outcome<Criterion> {
    Ok(match request.text("criterion")? {
        "D" => Criterion::Determinant,
        "A" => Criterion::Trace,
        _ => Criterion::Variance(read::quantities(&request.get("targets")?)?),
    })
}

/// The log of the criterion of a plan, with each set of `times` in place of its inspections.
#[extendr]
fn rs_inspection_values(request: Robj, times: &[f64]) -> Robj {
    reply(|| {
        let request = Fields::of(&request)?;
        let (theta, test) = (request.numbers("link")?, request.fields("plan")?.test()?);
        let inspections = request.count("inspections")?;
        either!(read::model(&request.get("model")?)?, |model| {
            let cohort = Cohort::new(&model, theta, &test)?;
            let objective = criterion(&request)?.at(&model, theta);
            let passes = request.count("passes")?;
            let mut expected = Expectations::new(&cohort, &test, passes).ok_or_else(not_exact)?;
            let ln_value = |times| {
                expected.inspect_at(times);
                expected.ln_value(&cohort, &objective)
            };
            Ok(times.chunks(inspections).map(ln_value).collect())
        })
    })
}

fn assessor(request: &Fields) -> Outcome<Assessor> {
    let (theta, mut test) = (request.numbers("link")?, request.fields("plan")?.test()?);
    test.sizes = request.numbers("n")?.iter().map(|&n| n as u64).collect();
    let caps = Caps {
        median_duration: request.number("max_duration")?,
        mean_duration: request.number("max_mean_duration")?,
    };
    either!(read::model(&request.get("model")?)?, |model| {
        let objective = criterion(request)?.at(&model, theta);
        Assessor::new(&Cohort::new(&model, theta, &test)?, objective, caps)
    })
}

/// The best scheme, then those that remove all first, all last and evenly.
#[extendr]
fn rs_design(request: Robj) -> Robj {
    reply(|| {
        let request = Fields::of(&request)?;
        let effort = match request.text("method")? {
            "auto" => Effort::Auto,
            "enumerate" => Effort::Enumerate,
            "search" => Effort::Search,
            "quick" => Effort::Quick,
            _ => return Err(damaged("method")),
        };
        let (assessor, failures) = (assessor(&request)?, request.count("failures")?);
        let found = best_scheme(&assessor, failures, effort)?;
        let schemes = [
            found.removals,
            one_step_scheme(assessor.units, failures, 0),
            one_step_scheme(assessor.units, failures, failures - 1),
            even_scheme(assessor.units, failures),
        ];
        let assessments = schemes.each_ref().map(|scheme| assessor.assess(scheme));
        Ok(crate::record!(
            removals: schemes.iter().flatten().map(|&count| count as f64).collect::<Value>(),
            ln_value: assessments.iter().map(|assessment| assessment.ln_value).collect::<Value>(),
            excess: assessments.iter().map(|assessment| assessment.excess).collect::<Value>(),
            method: if found.is_enumerated { "enumerate" } else { "search" },
            tried: found.tried as f64,
        ))
    })
}

fn corrected<L: Plannable>(problem: Problem<L>, request: &Fields) -> Outcome<Value> {
    let model = &problem.model;
    let test = if request.flag("is_stated")? { problem.stated_test() } else { problem.test() }?;
    let fit = problem.maximum()?;
    let bias = cox_snell(model, &test, &fit, request.count("reps")?)?;
    let quantities = read::quantities(&request.get("quantities")?)?;
    Ok(quantities.into_iter().map(|quantity| bias.corrected(model, quantity)).collect())
}

/// A fit's estimates of some quantities, less their first-order bias.
#[extendr]
fn rs_cox_snell(fit: Robj, request: Robj) -> Robj {
    reply(|| either!(read::problem(&fit)?, |problem| corrected(problem, &Fields::of(&request)?)))
}

extendr_module! {
    mod design;
    fn rs_properties;
    fn rs_expected_information;
    fn rs_inspection_values;
    fn rs_design;
    fn rs_cox_snell;
}
