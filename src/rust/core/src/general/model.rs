//! Which parameters each group and cause uses, and how covariates act on them.
//!
//! Each cause has some *inputs*: the link values of the distribution's parameters and then, in a
//! regression, the effect of the covariates at each step of stress. Every input is a sum of
//! [`Term`]s, and so is linear in the model's parameters.

use super::fleet::Fleet;
use super::programs::{Curves, Programs};
use crate::distribution::{Distribution, Role};
use crate::error::{Error, Result};
use crate::expression::MAX_INPUTS;
use crate::likelihood::Scale;
use crate::numeric::real::{constant, Real};
use smallvec::SmallVec;
use std::sync::{Arc, OnceLock};

/// The most free parameters that one search may have.
const MAX_COORDINATES: usize = 150;

pub type Inputs<T> = SmallVec<[T; 8]>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    /// `T = T₀ exp(effect)`. Over steps of stress this is cumulative exposure.
    Time,
    /// `h = h₀ exp(effect)`. Over steps of stress this is the tampered failure rate.
    Hazard,
}

/// Adds a parameter times a covariate to one input. Either may be absent, and is then 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Term {
    pub input: usize,
    pub parameter: Option<usize>,
    pub column: Option<usize>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Regression {
    pub effect: Effect,
    /// The times at which the stress steps.
    pub changes: Vec<f64>,
    /// The columns of covariates, of which the last have these values in every row of a sample.
    pub columns: usize,
    pub constants: Vec<f64>,
    /// The same in every group.
    pub terms: Vec<Term>,
}

/// Units that are alike: what a quantity is asked of, or a test is run on.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Condition {
    pub group: usize,
    pub covariates: Vec<f64>,
}

#[derive(Debug, Clone)]
pub struct Layout {
    /// For each group and cause, the distribution's parameters.
    pub cells: Vec<Vec<Vec<usize>>>,
    /// The probability of removal.
    pub removal: Option<usize>,
    /// For each parameter, its value if it is held fixed.
    pub fixed: Vec<Option<f64>>,
    pub regression: Option<Regression>,
}

/// Groups that are estimated together. With none, it is for the probability of removal.
#[derive(Debug, Clone, Default)]
pub struct Block {
    pub groups: Vec<usize>,
    /// Their free parameters.
    pub free: Vec<usize>,
}

#[derive(Debug)]
pub struct Model {
    pub distribution: Distribution,
    pub cells: Vec<Vec<Vec<usize>>>,
    pub regression: Option<Regression>,
    pub removal: Option<usize>,
    /// Link values.
    pub fixed: Vec<Option<f64>>,
    pub blocks: Vec<Block>,
    /// What the `group` of a quantity refers to. At first these are the groups themselves.
    pub conditions: Vec<Condition>,
    /// What the `group` of a simulated test refers to. At first, these are the groups too.
    pub cohorts: Vec<Condition>,
    /// What the `fleet` of a quantity refers to.
    pub fleets: Vec<Fleet>,
    /// Link values that the search tries besides its own.
    pub start: Option<Vec<f64>>,
    /// How many may share the sums over a large sample.
    pub threads: usize,
    /// Whether the product of spacings stands in for the likelihood.
    pub by_spacings: bool,
    /// The causes that quantities leave out, as if they had been designed away.
    pub omitted: Vec<usize>,
    pub(super) scales: Vec<Scale>,
    /// For each group.
    pub(super) terms: Vec<Vec<Term>>,
    pub(super) programs: Arc<Programs>,
    pub(super) kept_causes: OnceLock<Curves>,
    rounded: OnceLock<Option<Box<Model>>>,
    proportional: OnceLock<bool>,
}

impl Model {
    pub fn new(distribution: Distribution, layout: Layout) -> Result<Self> {
        let Layout { cells, removal, fixed, regression } = layout;
        let mut scales = vec![Scale::Identity; fixed.len()];
        for cell in cells.iter().flatten() {
            cell.iter()
                .zip(&distribution.parameters)
                .for_each(|(&p, parameter)| scales[p] = parameter.scale);
        }
        removal.into_iter().for_each(|p| scales[p] = Scale::Logit);
        let covariates = regression.as_ref().map_or_else(Vec::new, |regression| {
            [
                vec![0.0; regression.columns - regression.constants.len()],
                regression.constants.clone(),
            ]
            .concat()
        });
        let groups: Vec<Condition> = (0..cells.len())
            .map(|group| Condition { group, covariates: covariates.clone() })
            .collect();
        let mut model = Self {
            programs: Programs::of(&distribution, cells[0].len(), regression.as_ref()),
            kept_causes: OnceLock::new(),
            rounded: OnceLock::new(),
            proportional: OnceLock::new(),
            fixed: fixed.iter().zip(&scales).map(|(x, scale)| x.map(|x| scale.link(x))).collect(),
            conditions: groups.clone(),
            cohorts: groups,
            fleets: Vec::new(),
            threads: 1,
            by_spacings: false,
            start: None,
            omitted: Vec::new(),
            terms: Vec::new(),
            blocks: Vec::new(),
            distribution,
            cells,
            regression,
            removal,
            scales,
        };
        model.terms = (0..model.groups()).map(|group| model.terms_of(group)).collect();
        model.blocks = model.find_blocks();
        let is_large = |block: &Block| block.free.len() > MAX_COORDINATES;
        if model.inputs() + 2 > MAX_INPUTS || model.blocks.iter().any(is_large) {
            return Err(Error::TooLarge(format!(
                "This model can estimate at most {MAX_COORDINATES} parameters together, and have \
                 at most {} over all the causes and steps of one unit. Use fewer groups, causes or \
                 covariates.",
                MAX_INPUTS - 2
            )));
        }
        Ok(model)
    }

    /// The same model for [`Distribution::rounded`], with the width as a last parameter.
    pub(super) fn rounded(&self) -> Option<&Self> {
        let build = || {
            let (width, slots) = (self.fixed.len(), self.slots());
            let cell = |cell: &Vec<usize>| [&[width], &cell[..]].concat();
            let mut regression = self.regression.clone();
            for term in regression.iter_mut().flat_map(|regression| &mut regression.terms) {
                term.input += term.input / slots + 1;
            }
            let held =
                self.fixed.iter().zip(&self.scales).map(|(x, scale)| x.map(|x| scale.natural(x)));
            let layout = Layout {
                cells: self.cells.iter().map(|causes| causes.iter().map(cell).collect()).collect(),
                removal: self.removal,
                fixed: held.chain([Some(1.0)]).collect(),
                regression,
            };
            Self::new(self.distribution.rounded()?, layout).ok().map(Box::new)
        };
        self.rounded.get_or_init(build).as_deref()
    }

    /// Whether the causes' hazards are multiples of each other whatever the parameters, as they are
    /// if all that tells the causes apart is a rate.
    pub(super) fn has_proportional_causes(&self) -> bool {
        *self.proportional.get_or_init(|| {
            // Values with no pattern among them stand for all.
            let any = |index: usize| 0.3 * (1.0 + index as f64).sqrt().sin();
            let theta: Vec<f64> = (0..self.fixed.len()).map(any).collect();
            let covariates: Vec<f64> =
                (0..self.columns()).map(|column| 1.0 + any(column)).collect();
            let law = self.law(&theta, 0, &covariates);
            let [early, middle, late] =
                [-3.0, -1.0, 0.5].map(|ln_cumhaz| law.shares(law.ln_time(ln_cumhaz)));
            let is_same =
                |shares: &[f64]| shares.iter().zip(&middle).all(|(a, b)| (a - b).abs() < 1e-13);
            let has_end =
                !self.distribution.has_threshold() && !law.curves.ln_cumhaz.bounds().is_empty();
            is_same(&early) && is_same(&late) && !has_end && !self.has_terms_by_cause()
        })
    }

    /// Whether some coefficient or offset acts on one cause and not on all.
    pub(super) fn has_terms_by_cause(&self) -> bool {
        let terms = self.covariate_terms();
        let uses = |term: &Term| {
            terms
                .iter()
                .filter(|other| other.parameter == term.parameter && other.column == term.column)
                .count()
        };
        terms.iter().any(|term| uses(term) < self.causes())
    }

    pub fn is_threshold(&self, parameter: usize) -> bool {
        let role = |slot: usize| self.distribution.parameters[slot].role;
        matches!(self.slot_of(parameter).map(role), Some(Role::Threshold(_)))
    }

    pub fn groups(&self) -> usize {
        self.cells.len()
    }

    pub fn causes(&self) -> usize {
        self.cells[0].len()
    }

    pub fn columns(&self) -> usize {
        self.regression.as_ref().map_or(0, |regression| regression.columns)
    }

    /// The inputs of one cause.
    pub fn slots(&self) -> usize {
        let effects = self.regression.as_ref().map_or(0, |regression| regression.changes.len() + 1);
        self.distribution.parameters.len() + effects
    }

    pub fn inputs(&self) -> usize {
        self.causes() * self.slots()
    }

    /// The terms with a covariate.
    pub fn covariate_terms(&self) -> &[Term] {
        self.regression.as_ref().map_or(&[], |regression| &regression.terms)
    }

    /// Whether a covariate acts on one of the distribution's parameters.
    pub fn has_covariate_on(&self, slot: usize) -> bool {
        self.covariate_terms().iter().any(|term| term.input % self.slots() == slot)
    }

    /// Whether covariates or steps of stress speed up time, and do not multiply the hazard.
    pub fn scales_time(&self) -> bool {
        self.regression.as_ref().is_some_and(|regression| regression.effect == Effect::Time)
    }

    /// Whether one climb reaches the maximum, wherever it starts. Causes, steps of stress and a
    /// shape that varies can each give even the simplest family several peaks.
    pub fn has_one_peak(&self) -> bool {
        let has_varying_shape =
            (0..self.distribution.parameters.len()).any(|slot| self.has_covariate_on(slot));
        self.distribution.has_one_peak
            && self.causes() == 1
            && self.changes().is_empty()
            && !has_varying_shape
    }

    /// Whether covariates scale the times of some units and not of others. Steps of stress do not.
    pub fn reorders_times(&self) -> bool {
        self.regression.as_ref().is_some_and(|regression| {
            regression.effect == Effect::Time && regression.columns > regression.constants.len()
        })
    }

    pub fn is_coefficient(&self, parameter: usize) -> bool {
        self.covariate_terms().iter().any(|term| term.parameter == Some(parameter))
    }

    /// Which of the distribution's parameters this is, if any.
    pub fn slot_of(&self, parameter: usize) -> Option<usize> {
        self.cells.iter().flatten().find_map(|cell| cell.iter().position(|&p| p == parameter))
    }

    fn terms_of(&self, group: usize) -> Vec<Term> {
        let intercepts = self.cells[group].iter().enumerate().flat_map(|(cause, cell)| {
            cell.iter().enumerate().map(move |(slot, &p)| Term {
                input: cause * self.slots() + slot,
                parameter: Some(p),
                column: None,
            })
        });
        intercepts.chain(self.covariate_terms().iter().copied()).collect()
    }

    pub fn parameters_of(&self, group: usize) -> impl Iterator<Item = usize> + '_ {
        self.terms[group].iter().filter_map(|term| term.parameter)
    }

    pub fn uses(&self, group: usize, parameter: usize) -> bool {
        self.parameters_of(group).any(|used| used == parameter)
    }

    fn find_blocks(&self) -> Vec<Block> {
        // A parameter is a group's own or common to all, so groups are all linked or all apart.
        let is_shared = |p: usize| self.fixed[p].is_none() && self.uses(self.groups() - 1, p);
        let groups: Vec<usize> = (0..self.groups()).collect();
        let size = if self.parameters_of(0).any(is_shared) { groups.len() } else { 1 };
        let removal = self.removal.map(|p| Block {
            groups: Vec::new(),
            free: self.fixed[p].is_none().then_some(p).into_iter().collect(),
        });
        groups.chunks(size).map(|groups| self.block_of(groups)).chain(removal).collect()
    }

    /// The block of the given groups, which must include all that share a parameter with them.
    pub fn block_of(&self, groups: &[usize]) -> Block {
        let used = groups.iter().flat_map(|&group| self.parameters_of(group));
        let mut free: Vec<usize> = used.filter(|&p| self.fixed[p].is_none()).collect();
        free.sort_unstable();
        free.dedup();
        Block { groups: groups.to_vec(), free }
    }

    /// The inputs of all causes for one unit.
    pub fn inputs_at<T: Real>(&self, theta: &[T], group: usize, covariates: &[f64]) -> Inputs<T> {
        let mut inputs = Inputs::from_elem(constant(0.0), self.inputs());
        for term in &self.terms[group] {
            let coefficient = term.parameter.map_or(constant(1.0), |p| theta[p]);
            inputs[term.input] += coefficient * term.column.map_or(1.0, |j| covariates[j]);
        }
        inputs
    }
}
