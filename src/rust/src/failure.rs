//! The core's errors as the records that `raise_failure()` reads in R.

use crate::record;
use crate::reply::Value;
use burrlife_core::error::{Error, Limit};

pub fn describe(error: &Error) -> Value {
    let plain = |kind: &str| record!(kind: kind, message: error.to_string().as_str());
    match *error {
        Error::NoMle { group, limit } => {
            let limit = match limit {
                Limit::Weibull => "weibull",
                Limit::Pareto => "pareto",
                Limit::Exponential => "exponential",
                Limit::PointMass => "point mass",
            };
            record!(kind: "no_mle", group: group as f64 + 1.0, limit: limit)
        }
        Error::Runaway { group, ref moves, loglik } => record!(
            kind: "no_mle",
            group: group as f64 + 1.0,
            limit: "runaway",
            parameters: moves.iter().map(|moved| moved.0 as f64 + 1.0).collect::<Value>(),
            directions: moves.iter().map(|moved| moved.1).collect::<Value>(),
            loglik: loglik,
        ),
        Error::Unbounded { group } => {
            record!(kind: "no_mle", group: group as f64 + 1.0, limit: "unbounded")
        }
        Error::SearchFailed { loglik } => record!(kind: "search", loglik: loglik),
        Error::NotIdentified { ref parameters } => record!(
            kind: "no_mle",
            limit: "not identified",
            parameters: parameters.iter().map(|&p| p as f64 + 1.0).collect::<Value>(),
        ),
        Error::NoFailures { group } => {
            record!(kind: "no_mle", group: group as f64 + 1.0, limit: "no failures")
        }
        Error::Improper { parameter } => {
            record!(kind: "improper", parameter: parameter as f64 + 1.0)
        }
        Error::Input(_) | Error::NeverEnds => plain("input"),
        Error::Unsupported(_) => plain("unsupported"),
        Error::TooLarge(_) => plain("limit"),
        Error::Numeric(_) => plain("numeric"),
    }
}
