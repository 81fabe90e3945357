//! The functions that R calls, by topic.

pub mod bayes;
pub mod boot;
pub mod calibrate;
pub mod design;
pub mod distribution;
pub mod fit;
pub mod forecast;
pub mod gof;
pub mod interval;
pub mod nonparametric;
pub mod progress;
pub mod robust;
pub mod rows;
pub mod sample;
pub mod study;
pub mod text;
