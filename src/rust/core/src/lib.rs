//! The statistics of censored life tests.
