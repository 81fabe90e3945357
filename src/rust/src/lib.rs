//! The bridge between R and `burrlife-core`.

use extendr_api::prelude::*;

extendr_module! {
    mod burrlife;
}
