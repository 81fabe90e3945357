//! The correction of robust intervals for few clusters.

use crate::read;
use crate::reply::{reply, Value};
use extendr_api::prelude::*;

/// For each quantity, the `inflation` of its robust standard error, its degrees of freedom `df`,
/// and the shares of its variance that are `unseen`, and `from_shapes`: the parameters at these
/// positions from 1.
#[extendr]
fn rs_leverage(fit: Robj, quantities: Robj, shapes: &[i32]) -> Robj {
    reply(|| {
        let problem = read::general_problem(&fit)?;
        let (peak, clusters) = (problem.maximum()?, problem.sample.integers("cluster")?);
        let leverages = problem.model.leverages(&problem.sample.sample()?, clusters, &peak);
        let is_shape = |p: &usize| shapes.contains(&(*p as i32 + 1));
        let shapes: Vec<usize> = (0..peak.theta.len()).filter(is_shape).collect();
        let row = |&quantity| {
            let found = leverages.correction(quantity, &shapes);
            [found.inflation, found.degrees_of_freedom, found.unseen, found.explained]
        };
        let rows: Vec<_> = read::quantities(&quantities)?.iter().map(row).collect();
        Ok(Value::table(["inflation", "df", "unseen", "from_shapes"], &rows))
    })
}

extendr_module! {
    mod robust;
    fn rs_leverage;
}
