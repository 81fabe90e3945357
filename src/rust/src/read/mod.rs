//! R's lists as the core's types.

mod general;
mod method;
mod model;
mod plan;
mod problem;

pub use general::{formula, general_model};
pub use method::{bootstrap_method, estimator, hypers, loss, priors, sampling, solver};
pub use model::quantities;
pub use problem::{general_problem, model, problem, Either, Problem};

use burrlife_core::error::{Error, Result};
use burrlife_core::numeric::random::Seed;
use burrlife_core::sample::{Sample, Trials};
use extendr_api::prelude::{Conversions, Robj};
use extendr_api::robj::GetSexp;
use extendr_ffi::{
    dataptr, R_NamesSymbol, R_NilValue, R_xlen_t, Rf_getAttrib, Rf_xlength, R_CHAR, SEXP, SEXPTYPE,
    STRING_ELT, TYPEOF, VECTOR_ELT,
};
use std::rc::Rc;
use std::slice::from_raw_parts;

/// For what only a hand-edited or corrupted object can cause.
pub fn damaged(name: &str) -> Error {
    Error::Input(format!(
        "The object is damaged: its `{name}` is missing or malformed. Make it again."
    ))
}

/// A named list. Its fields are read in place: an `Robj` for each would be registered with extendr,
/// which takes longer than a small fit.
#[derive(Debug)]
pub struct Fields {
    /// The outermost list, which keeps this one alive. R does not move or change an object while a
    /// call is reading it.
    owner: Rc<Robj>,
    list: SEXP,
    names: Vec<&'static str>,
}

/// An element of a character vector; empty unless it is UTF-8.
///
/// # Safety
/// The index must be within the vector, and the result must not outlive it.
unsafe fn string<'a>(strings: SEXP, index: R_xlen_t) -> &'a str {
    let element = STRING_ELT(strings, index);
    std::str::from_utf8(from_raw_parts(R_CHAR(element).cast(), Rf_xlength(element) as usize))
        .unwrap_or("")
}

impl Fields {
    pub fn of(list: &Robj) -> Result<Self> {
        // SAFETY: the pointer is that of its owner.
        unsafe { Self::within(Rc::new(list.clone()), list.get()) }
    }

    /// # Safety
    /// `list` must be the owner or a part of it.
    unsafe fn within(owner: Rc<Robj>, list: SEXP) -> Result<Self> {
        let names = Rf_getAttrib(list, R_NamesSymbol);
        if TYPEOF(list) != SEXPTYPE::VECSXP || TYPEOF(names) != SEXPTYPE::STRSXP {
            return Err(damaged("list"));
        }
        let names =
            (0..Rf_xlength(list).min(Rf_xlength(names))).map(|i| string(names, i)).collect();
        Ok(Self { owner, list, names })
    }

    /// The members of a list of named lists.
    pub fn each(list: &Robj) -> Result<Vec<Self>> {
        list.as_list()
            .ok_or_else(|| damaged("list"))?
            .values()
            .map(|item| Self::of(&item))
            .collect()
    }

    /// `None` if the field is absent or `NULL`.
    fn element(&self, name: &str) -> Option<SEXP> {
        let index = self.names.iter().position(|&key| key == name)?;
        // SAFETY: the index is within the list.
        unsafe {
            Some(VECTOR_ELT(self.list, index as R_xlen_t)).filter(|&value| value != R_NilValue)
        }
    }

    pub fn find(&self, name: &str) -> Option<Robj> {
        // SAFETY: the element is alive.
        self.element(name).map(|value| unsafe { Robj::from_sexp(value) })
    }

    /// Whether there is such a field, other than `NULL`.
    pub fn has(&self, name: &str) -> bool {
        // A vector of another type is there too.
        self.slice::<f64>(name, SEXPTYPE::REALSXP).map_or(true, |values| !values.is_empty())
    }

    pub fn get(&self, name: &str) -> Result<Robj> {
        self.find(name).ok_or_else(|| damaged(name))
    }

    pub fn fields(&self, name: &str) -> Result<Self> {
        let list = self.element(name).ok_or_else(|| damaged(name))?;
        // SAFETY: it is a part of the owner, as this list is.
        unsafe { Self::within(Rc::clone(&self.owner), list) }
    }

    /// A vector of R's type `kind`, whose elements must be `T`.
    fn slice<T>(&self, name: &str, kind: SEXPTYPE) -> Result<&[T]> {
        let Some(value) = self.element(name) else { return Ok(&[]) };
        // SAFETY: the vector lives as long as `self`, and its type and length are checked.
        unsafe {
            match (TYPEOF(value), Rf_xlength(value) as usize) {
                (_, 0) => Ok(&[]),
                (found, n) if found == kind => Ok(from_raw_parts(dataptr(value).cast(), n)),
                _ => Err(damaged(name)),
            }
        }
    }

    /// Empty if the field is absent.
    pub fn numbers(&self, name: &str) -> Result<&[f64]> {
        self.slice(name, SEXPTYPE::REALSXP)
    }

    /// Empty if the field is absent.
    pub fn integers(&self, name: &str) -> Result<&[i32]> {
        self.slice(name, SEXPTYPE::INTSXP)
    }

    pub fn number(&self, name: &str) -> Result<f64> {
        self.numbers(name)?.first().copied().ok_or_else(|| damaged(name))
    }

    pub fn count(&self, name: &str) -> Result<usize> {
        Ok(self.number(name)? as usize)
    }

    pub fn text(&self, name: &str) -> Result<&str> {
        // SAFETY: as in `slice`.
        let text = self.element(name).and_then(|value| unsafe {
            (TYPEOF(value) == SEXPTYPE::STRSXP && Rf_xlength(value) == 1).then(|| string(value, 0))
        });
        text.ok_or_else(|| damaged(name))
    }

    pub fn flag(&self, name: &str) -> Result<bool> {
        self.get(name)?.as_bool().ok_or_else(|| damaged(name))
    }

    /// These fields as a `lifetest`.
    pub fn sample(&self) -> Result<Sample<'_>> {
        let trials = match *self.numbers("trials")? {
            [removed, spared] => Trials { removed, spared },
            _ => Trials::default(),
        };
        let (time, failed, withdrawn) =
            (self.numbers("time")?, self.numbers("failed")?, self.numbers("withdrawn")?);
        let (group, cause) = (self.integers("group")?, self.integers("cause")?);
        let (since, entry) = (self.numbers("since")?, self.numbers("entry")?);
        let (covariates, n) = (self.numbers("x")?, time.len());
        let optional = [group.len(), cause.len(), since.len(), entry.len()];
        let is_aligned = [failed.len(), withdrawn.len()] == [n, n]
            && optional.iter().all(|&length| length == 0 || length == n)
            && covariates.len() % n.max(1) == 0;
        if !is_aligned {
            return Err(damaged("time"));
        }
        Ok(Sample { time, failed, withdrawn, since, entry, group, cause, covariates, trials })
    }
}

pub fn seed(value: f64) -> Seed {
    Seed(value as i64 as u64).branch(0)
}
