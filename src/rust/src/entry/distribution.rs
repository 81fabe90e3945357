//! The Burr XII distribution functions.

use crate::read;
use crate::reply::reply;
use burrlife_core::family::distribution::{Burr, Tail};
use burrlife_core::numeric::interrupt;
use burrlife_core::numeric::random::exponential;
use extendr_api::prelude::*;

/// `arguments` holds `x`, `c`, `k`, `scale` and one more vector, which are recycled to length `n`.
/// A missing argument passes through, and one that is out of range gives NaN.
#[extendr]
fn rs_burr(kind: &str, arguments: List, n: f64, lower: bool, log: bool, seed: f64) -> Robj {
    reply(|| {
        let vectors: Vec<Robj> = arguments.values().collect();
        let columns: Vec<&[f64]> = vectors.iter().filter_map(|x| x.as_real_slice()).collect();
        let (tail, mut rng) = (Tail { lower, log }, read::seed(seed).rng());
        let scaled = |ln_value: f64| if log { ln_value } else { ln_value.exp() };
        let one = |i: usize| {
            interrupt::tick(0);
            let row: [f64; 5] = std::array::from_fn(|j| columns[j][i % columns[j].len()]);
            let [x, c, k, scale, upper] = row;
            if let Some(missing) = row.into_iter().find(|x| x.is_nan()) {
                return Ok(missing);
            }
            let burr = Burr { c, k, scale };
            Ok(match kind {
                _ if ![c, k, scale].iter().all(|&x| x > 0.0 && x.is_finite()) => f64::NAN,
                "d" => scaled(burr.ln_density(x)),
                "h" => scaled(burr.ln_hazard(x)),
                "p" => burr.probability(x, tail),
                "q" => burr.quantile(x, tail),
                "r" => burr.quantile(-exponential(&mut rng), Tail { lower: false, log: true }),
                _ if x.is_infinite() => f64::NAN,
                _ => burr.moment(x, upper)?,
            })
        };
        (0..n as usize).map(one).collect()
    })
}

extendr_module! {
    mod distribution;
    fn rs_burr;
}
