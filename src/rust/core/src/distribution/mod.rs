//! Any lifetime distribution, as expressions in `x = ln t` and its parameters' link values.

mod anchor;
mod built_in;
mod forms;
mod formula;
#[cfg(test)]
mod tests;
mod value;

pub use anchor::Anchor;
pub use forms::Forms;
pub use formula::{Formula, Given, Token};

use crate::expression::{Function, Graph, Node, Template};
use crate::likelihood::Scale;

/// The logit beyond which all units can fail. It is short of where a search for a limit ends.
pub const WHOLE_FRACTION: f64 = 20.0;

#[derive(Debug)]
pub struct Distribution {
    /// The [`Forms`], of the parameters and then `x`.
    forms: Template,
    pub parameters: Vec<Parameter>,
    /// `ln E[T^r]` where that is finite, of the parameters and then `r`.
    pub ln_moment: Option<Function>,
    /// `ln λ`, for a family with the cumulative hazard `λ G`.
    pub ln_rate: Option<Function>,
    /// Whether one climb reaches the maximum, wherever it starts.
    pub has_one_peak: bool,
    /// The forms of [`Self::rounded`].
    rounded: Option<Template>,
    is_rounded: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Parameter {
    pub scale: Scale,
    pub role: Role,
}

/// What a search can assume of a parameter.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    /// Its link value is about this multiple of the log of the spread of the log times.
    Spread(f64),
    /// The time before which nothing fails. The likelihood is unbounded as it nears the first
    /// failure, unless the parameter with this index is at least 1.
    Threshold(usize),
    /// The share of units that can fail, which may well be 1.
    Fraction,
    Other,
}

impl Distribution {
    fn new(forms: Forms, parameters: Vec<Parameter>) -> Self {
        let Forms { ln_cumhaz, ln_hazard, ln_survival, ln_density } = forms;
        let forms = ln_cumhaz.graph.extract(&[ln_cumhaz, ln_hazard, ln_survival, ln_density]);
        Self {
            forms,
            parameters,
            ln_moment: None,
            ln_rate: None,
            has_one_peak: false,
            rounded: None,
            is_rounded: false,
        }
    }

    pub fn template(&self) -> &Template {
        &self.forms
    }

    /// The distribution in another graph, at these link values and log time.
    pub fn forms<'g>(&self, links: &[Node<'g>], x: Node<'g>) -> Forms<'g> {
        let outputs = x.graph.import(&self.forms, &[links, &[x]].concat());
        Forms {
            ln_cumhaz: outputs[0],
            ln_hazard: outputs[1],
            ln_survival: outputs[2],
            ln_density: outputs[3],
        }
    }

    /// Whether no unit fails before some time, which may be known or estimated.
    pub fn has_threshold(&self) -> bool {
        self.rounded.is_some()
    }

    /// For a family with a threshold, the same with the corner there rounded off, so that its
    /// likelihood has no kinks. The width of the rounding is a further parameter, and comes first.
    pub fn rounded(&self) -> Option<Self> {
        let plain = |scale| Parameter { scale, role: Role::Other };
        let scales = [Scale::Log].into_iter().chain(self.parameters.iter().map(|p| p.scale));
        Some(Self {
            forms: self.rounded.clone()?,
            parameters: scales.map(plain).collect(),
            ln_moment: None,
            ln_rate: None,
            has_one_peak: false,
            rounded: None,
            is_rounded: true,
        })
    }

    /// The width over which its corner is rounded off at some link values, if it is.
    pub fn rounding(&self, links: &[f64]) -> Option<f64> {
        self.is_rounded.then(|| links[0].exp())
    }

    /// `F = fraction F₀`, with the fraction as a last parameter.
    pub fn limited(&self) -> Self {
        let (graph, n) = (Graph::default(), self.parameters.len());
        let inputs = graph.inputs(n + 2);
        let (base, logit) = (self.forms(&inputs[..n], inputs[n + 1]), inputs[n]);
        let (ln_share, ln_immune) = (-(-logit).softplus(), -logit.softplus());
        let ln_cdf = ln_share + base.ln_cumhaz.ln_failed();
        let late = ln_immune.ln_add(ln_share + base.ln_survival);
        let ln_survival = ln_cdf.above(-1.0, late, (-ln_cdf.exp()).ln_1p());
        // The hazard of the units that can fail, times their share of the survivors.
        let ln_hazard = base.ln_hazard - (-logit - base.ln_survival).softplus();
        let mixed = Forms {
            ln_hazard: base.ln_survival.if_ln_zero(base.ln_survival, ln_hazard),
            ..Forms::from_tails(ln_share + base.ln_density, ln_survival, ln_cdf)
        };
        // A fraction that is as good as 1 must leave no unit for ever, or the mean would be
        // infinite.
        let forms = base.or_else(mixed, |whole, part| logit.above(WHOLE_FRACTION, whole, part));
        let fraction = Parameter { scale: Scale::Logit, role: Role::Fraction };
        Self {
            rounded: self.rounded().map(|rounded| rounded.limited().forms),
            ..Self::new(forms, [&self.parameters[..], &[fraction]].concat())
        }
    }
}
