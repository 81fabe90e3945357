//! Numbers that can carry exact derivatives, so that each formula is written once.

use super::Few;
use nalgebra::{Const, DMatrix, DVector};
use num_dual::{Derivative, Dual2SVec64};
pub use num_dual::{
    Dual2_64 as Dual2, Dual3_64 as Dual3, HyperDual64 as Hyper, HyperHyperDual64 as Hyper3,
};

/// Half the number of coordinates in which a [`Wide`] carries derivatives.
const BLOCK: usize = 3;

/// A dual number with a gradient and a Hessian in several coordinates at once.
pub type Wide = Dual2SVec64<{ 2 * BLOCK }>;

/// `f64`, or a dual number built on it.
pub trait Real: num_dual::DualNum<f64> + Copy {}
impl<T: num_dual::DualNum<f64> + Copy> Real for T {}

/// A constant: all its derivatives are zero.
#[inline]
pub fn constant<T: Real>(x: f64) -> T {
    T::from(x)
}

/// The point `at`, moving at unit speed along one coordinate.
pub fn along(at: &[f64], coordinate: usize) -> Few<Dual2> {
    let speed = |i| f64::from(i == coordinate);
    (0..at.len()).map(|i| Dual2::new(at[i], speed(i), 0.0)).collect()
}

/// The point `at`, seeded for the second derivative in coordinates `i` and `j`.
pub fn across(at: &[f64], i: usize, j: usize) -> Few<Hyper> {
    let seed = |k| Hyper::new(at[k], f64::from(k == i), f64::from(k == j), 0.0);
    (0..at.len()).map(seed).collect()
}

/// A function's value, gradient and Hessian at one point.
#[derive(Debug, Clone)]
pub struct Quadratic {
    pub value: f64,
    pub gradient: DVector<f64>,
    pub hessian: DMatrix<f64>,
}

impl From<Dual2> for Quadratic {
    fn from(y: Dual2) -> Self {
        let (gradient, hessian) =
            (DVector::from_element(1, y.v1), DMatrix::from_element(1, 1, y.v2));
        Self { value: y.re, gradient, hessian }
    }
}

impl Quadratic {
    /// A constant function of `size` coordinates.
    pub fn flat(value: f64, size: usize) -> Self {
        Self { value, gradient: DVector::zeros(size), hessian: DMatrix::zeros(size, size) }
    }

    pub fn is_finite(&self) -> bool {
        (self.value + self.gradient.sum() + self.hessian.sum()).is_finite()
    }

    /// `factor · (self - origin)`.
    pub fn measured_from(mut self, origin: f64, factor: f64) -> Self {
        self.value = factor * (self.value - origin);
        self.gradient *= factor;
        self.hessian *= factor;
        self
    }

    pub fn of(at: &[f64], mut f: impl FnMut(&[Hyper]) -> Hyper) -> Self {
        let n = at.len();
        let mut out = Self::flat(if n == 0 { f(&[]).re } else { 0.0 }, n);
        for i in 0..n {
            for j in 0..=i {
                let y = f(&across(at, i, j));
                out.value = y.re;
                out.gradient[i] = y.eps1;
                out.hessian[(i, j)] = y.eps1eps2;
                out.hessian[(j, i)] = y.eps1eps2;
            }
        }
        out
    }

    /// The same in fewer calls, each for two blocks of coordinates. It suits a function that does
    /// much work on the values alone, such as placing the nodes of an integral.
    pub fn by_blocks(at: &[f64], mut f: impl FnMut(&[Wide]) -> Wide) -> Self {
        let (n, wide) = (at.len(), Const::<{ 2 * BLOCK }>);
        let block = |index: usize| index * BLOCK..n.min((index + 1) * BLOCK);
        let mut out = Self::flat(0.0, n);
        for (a, b) in (1..n.div_ceil(BLOCK).max(2)).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let moving: Few<usize> = block(a).chain(block(b)).collect();
            let mut point: Vec<Wide> = at.iter().map(|&x| constant(x)).collect();
            for (lane, &i) in moving.iter().enumerate() {
                point[i].v1 = Derivative::derivative_generic(Const::<1>, wide, lane);
            }
            let y = f(&point);
            let gradient = y.v1.unwrap_generic(Const::<1>, wide);
            let hessian = y.v2.unwrap_generic(wide, wide);
            out.value = y.re;
            for (row, &i) in moving.iter().enumerate() {
                out.gradient[i] = gradient[row];
                moving
                    .iter()
                    .enumerate()
                    .for_each(|(column, &j)| out.hessian[(i, j)] = hessian[(row, column)]);
            }
        }
        out
    }
}

/// The inverse of a positive-definite matrix, scaled first so that units do not matter.
pub fn invert(information: &DMatrix<f64>) -> Option<DMatrix<f64>> {
    let scale = information.diagonal().map(|d| d.sqrt().recip());
    let outer = &scale * scale.transpose();
    let inverse = information.component_mul(&outer).cholesky()?.inverse();
    let inverse = inverse.component_mul(&outer);
    inverse.iter().all(|x| x.is_finite()).then_some(inverse)
}
