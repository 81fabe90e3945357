//! Results and errors as R values.
//!
//! Errors travel as data and are raised in R: raising them here would skip destructors, and
//! extendr would use the message as a format string. For the same reason, when R itself jumps out
//! of a call, for an interrupt, a time limit or a lack of memory, the jump is held until Rust has
//! returned, and [`rs_resume`] then lets it go on.

use crate::entry::progress::followed;
use crate::failure::describe;
use burrlife_core::error::Result;
use burrlife_core::numeric::interrupt::{self, Interrupted};
use burrlife_core::numeric::memory::{self, OutOfMemory};
use burrlife_core::numeric::progress;
use extendr_api::prelude::{extendr, extendr_module, Attributes, Robj};
use extendr_ffi::{
    cetype_t, R_NamesSymbol, R_NilValue, R_xlen_t, Rf_allocVector, Rf_mkCharLenCE, Rf_protect,
    Rf_setAttrib, Rf_unprotect, REAL, SET_STRING_ELT, SET_VECTOR_ELT, SEXP, SEXPTYPE,
};
use std::any::Any;
use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::panic::{catch_unwind, AssertUnwindSafe};

/// A result, kept apart from R's heap until the work is done.
#[derive(Debug)]
pub enum Value {
    Numbers(Vec<f64>),
    Text(String),
    Record(Vec<(&'static str, Value)>),
}

impl From<f64> for Value {
    fn from(x: f64) -> Self {
        Self::Numbers(vec![x])
    }
}

impl From<Vec<f64>> for Value {
    fn from(x: Vec<f64>) -> Self {
        Self::Numbers(x)
    }
}

impl From<&str> for Value {
    fn from(x: &str) -> Self {
        Self::Text(x.to_owned())
    }
}

impl FromIterator<f64> for Value {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        Self::Numbers(memory::collect(values))
    }
}

/// A named list.
#[macro_export]
macro_rules! record {
    ($($name:ident: $value:expr),* $(,)?) => {
        $crate::reply::Value::Record(vec![$((stringify!($name), $value.into())),*])
    };
}

impl Value {
    /// A named list of columns, from rows.
    pub fn table<const N: usize>(names: [&'static str; N], rows: &[[f64; N]]) -> Self {
        Self::Record((0..N).map(|i| (names[i], rows.iter().map(|row| row[i]).collect())).collect())
    }

    /// `None` if R could not make it, and is jumping.
    fn to_robj(&self) -> Option<Robj> {
        unsafe extern "C" fn allocate(value: *mut c_void) -> SEXP {
            (*value.cast::<Value>()).allocate()
        }
        // SAFETY: `reply` runs on R's thread, `allocate` only reads the value and owns nothing, and
        // the new object is protected at once.
        unsafe {
            let object = burrlife_guard(allocate, std::ptr::from_ref(self).cast_mut().cast());
            (!object.is_null()).then(|| Robj::from_sexp(object))
        }
    }

    /// Builds the value through R's own interface, so that extendr need register only the whole.
    unsafe fn allocate(&self) -> SEXP {
        let text = |x: &str| Rf_mkCharLenCE(x.as_ptr().cast(), x.len() as c_int, cetype_t::CE_UTF8);
        let vector = |kind, length: usize| Rf_protect(Rf_allocVector(kind, length as R_xlen_t));
        let object = match self {
            Self::Numbers(values) => {
                let numbers = vector(SEXPTYPE::REALSXP, values.len());
                if !values.is_empty() {
                    REAL(numbers).copy_from_nonoverlapping(values.as_ptr(), values.len());
                }
                numbers
            }
            Self::Text(value) => {
                let strings = vector(SEXPTYPE::STRSXP, 1);
                SET_STRING_ELT(strings, 0, text(value));
                strings
            }
            Self::Record(fields) => {
                let list = vector(SEXPTYPE::VECSXP, fields.len());
                let names = vector(SEXPTYPE::STRSXP, fields.len());
                for (i, (name, value)) in (0..).zip(fields) {
                    SET_STRING_ELT(names, i, text(name));
                    SET_VECTOR_ELT(list, i, value.allocate());
                }
                Rf_setAttrib(list, R_NamesSymbol, names);
                Rf_unprotect(1);
                list
            }
        };
        Rf_unprotect(1);
        object
    }
}

#[allow(improper_ctypes, reason = "a SEXP is a plain pointer to an opaque type")]
extern "C" {
    fn R_CheckUserInterrupt();
    // These two are in entrypoint.c.
    fn burrlife_guard(call: unsafe extern "C" fn(*mut c_void) -> SEXP, data: *mut c_void) -> SEXP;
    fn burrlife_resume();
}

thread_local! {
    /// Whether a jump is being held. Asking R again would overwrite it.
    static IS_JUMPING: Cell<bool> = const { Cell::new(false) };
}

fn r_wants_to_stop() -> bool {
    unsafe extern "C" fn check(_: *mut c_void) -> SEXP {
        R_CheckUserInterrupt();
        R_NilValue
    }
    progress::pulse();
    if !IS_JUMPING.get() {
        // SAFETY: only R's own thread has this probe. A jump leaves `check`, which owns nothing,
        // and goes no further than the guard.
        IS_JUMPING.set(unsafe { burrlife_guard(check, std::ptr::null_mut()) }.is_null());
    }
    IS_JUMPING.get()
}

/// `None` if it was R that stopped the work.
fn describe_unwind(payload: &(dyn Any + Send)) -> Option<Value> {
    if payload.is::<Interrupted>() {
        return None;
    }
    if let Some(&OutOfMemory { bytes }) = payload.downcast_ref() {
        return Some(record!(kind: "memory", bytes: bytes as f64));
    }
    let text = payload.downcast_ref::<String>().map(String::as_str);
    let message = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("");
    Some(record!(kind: "internal", message: message))
}

/// Runs `work`. An error, a held jump or a panic comes back as a list of class `rust_failure`.
pub fn reply(work: impl FnOnce() -> Result<Value>) -> Robj {
    interrupt::set_probe(r_wants_to_stop);
    let outcome = followed(|| catch_unwind(AssertUnwindSafe(work)));
    let failure = match outcome {
        _ if IS_JUMPING.replace(false) => None,
        Ok(Ok(value)) => match value.to_robj() {
            Some(object) => return object,
            None => None,
        },
        Ok(Err(error)) => Some(describe(&error)),
        Err(payload) => describe_unwind(payload.as_ref()),
    };
    let mut failure = failure.and_then(|failure| failure.to_robj()).unwrap_or_else(|| {
        // SAFETY: as in `to_robj`, but with no guard, which would overwrite the held jump.
        unsafe { Robj::from_sexp(record!(kind: "jump").allocate()) }
    });
    let _ = failure.set_class(["rust_failure"]);
    failure
}

/// Lets the held jump go on. It never returns.
#[extendr]
fn rs_resume() {
    // SAFETY: R calls this straight after a reply of the kind "jump", while the jump's target is
    // still on its stack. No frame in between owns anything.
    unsafe { burrlife_resume() }
}

extendr_module! {
    mod reply;
    fn rs_resume;
}
