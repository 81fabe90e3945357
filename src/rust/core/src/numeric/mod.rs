//! Numerical tools that know nothing of life tests.

pub mod answer;
pub mod ascend;
pub mod budget;
pub mod chains;
pub mod chebyshev;
pub mod constrained;
pub mod envelope;
pub mod gauss;
pub mod interrupt;
pub mod memory;
pub mod order;
pub mod parallel;
pub mod progress;
pub mod quadrature;
pub mod random;
pub mod real;
pub mod root;
pub mod simd;
pub mod special;
pub mod summary;
pub mod tails;
pub mod univariate;

/// A vector that stays on the stack for the usual handful of parameters.
pub type Few<T> = smallvec::SmallVec<[T; 4]>;
