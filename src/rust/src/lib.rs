//! The bridge between R and `burrlife-core`.
//!
//! `read` turns R's lists into the core's types, `entry` holds the functions that R calls, and
//! `reply` turns their results and errors back. R has already checked what users give it.

mod entry;
mod failure;
mod read;
mod reply;

use entry::{
    bayes, boot, calibrate, design, distribution, fit, forecast, gof, interval, nonparametric,
    progress, robust, rows, sample, study, text,
};
use extendr_api::prelude::*;

extendr_module! {
    mod burrlife;
    use bayes;
    use boot;
    use calibrate;
    use design;
    use distribution;
    use fit;
    use forecast;
    use gof;
    use interval;
    use nonparametric;
    use progress;
    use reply;
    use robust;
    use rows;
    use sample;
    use study;
    use text;
}
