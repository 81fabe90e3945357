//! The three ways in which a search can end.

/// A search finds a value, shows that there is none, or fails.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Answer<T> {
    Found(T),
    /// What was sought lies beyond the end of the range. This is the last of a run of points that
    /// shows it.
    Limit(T),
    /// The search gave up, which says nothing about the value.
    Failed,
}

impl<T> Answer<T> {
    pub fn map<U>(self, f: impl FnOnce(T) -> U) -> Answer<U> {
        match self {
            Self::Found(value) => Answer::Found(f(value)),
            Self::Limit(value) => Answer::Limit(f(value)),
            Self::Failed => Answer::Failed,
        }
    }

    pub fn as_ref(&self) -> Answer<&T> {
        match self {
            Self::Found(value) => Answer::Found(value),
            Self::Limit(value) => Answer::Limit(value),
            Self::Failed => Answer::Failed,
        }
    }

    /// What was found or shown.
    pub fn known(self) -> Option<T> {
        match self {
            Self::Found(value) | Self::Limit(value) => Some(value),
            Self::Failed => None,
        }
    }

    pub fn is_failed(&self) -> bool {
        matches!(self, Self::Failed)
    }
}

impl Answer<f64> {
    /// NaN for a failure, which R shows as `NA`.
    pub fn or_nan(self) -> f64 {
        self.known().unwrap_or(f64::NAN)
    }
}
