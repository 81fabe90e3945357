//! The expressions of a model, each built when it is first needed.
//!
//! Their inputs are those of [`Model::inputs_at`], then the log time `x`, then for an interval the
//! log of the ratio of its ends.

use super::model::{Effect, Model, Regression};
use crate::distribution::{Anchor, Distribution, Forms, Parameter};
use crate::expression::{Function, Graph, Node, Program, Template};
use std::cell::Cell;
use std::sync::{Arc, OnceLock};

/// What a row adds to the log-likelihood, with the density that of `x`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// `ln S(x)`.
    Survived,
    /// `ln F(x)`.
    FailedBy,
    /// `ln(S(x - width) - S(x))`.
    FailedIn,
    /// The same, where the difference would lose digits.
    FailedInNarrow,
    /// `ln(h S)`, with the hazard of one cause or of all.
    Failed(Option<usize>),
    /// The log of one cause's share of the hazard.
    Share(usize),
}

impl Outcome {
    pub fn all(causes: usize) -> impl Iterator<Item = Self> {
        [Self::Survived, Self::FailedBy, Self::FailedIn, Self::FailedInNarrow, Self::Failed(None)]
            .into_iter()
            .chain((0..causes).flat_map(|cause| [Self::Failed(Some(cause)), Self::Share(cause)]))
    }

    /// The position in [`Self::all`].
    pub fn index(self) -> usize {
        match self {
            Self::Survived => 0,
            Self::FailedBy => 1,
            Self::FailedIn => 2,
            Self::FailedInNarrow => 3,
            Self::Failed(cause) => cause.map_or(4, |cause| 5 + 2 * cause),
            Self::Share(cause) => 6 + 2 * cause,
        }
    }
}

/// The time to failure from any of some causes, with derivatives in `x` too.
#[derive(Debug)]
pub struct Curves {
    pub ln_cumhaz: Function,
    pub ln_hazard: Function,
    pub ln_density: Function,
    /// The log density of failing from each cause.
    pub ln_subdensities: Vec<Function>,
    /// The log probability of having failed from each cause, if the causes share the failures as
    /// they do the cumulative hazard. It stands for those that come before all log times.
    pub ln_early_failures: Vec<Function>,
    /// `ln H` and its slope, over a column of `x`.
    pub inversion: Program,
    /// The same for each cause alone. It is empty if there is only one.
    pub cause_inversions: Vec<Program>,
}

/// All that decides a model's expressions.
#[derive(Debug, PartialEq)]
struct Recipe {
    forms: Template,
    parameters: Vec<Parameter>,
    causes: usize,
    regression: Option<Regression>,
}

#[derive(Debug)]
pub struct Programs {
    recipe: Recipe,
    anchors: Vec<Anchor>,
    outcomes: Vec<OnceLock<Function>>,
    all_causes: OnceLock<Curves>,
}

thread_local! {
    /// Building them takes longer than a small fit, and loops ask for the same ones again.
    static LAST: Cell<Option<Arc<Programs>>> = const { Cell::new(None) };
}

impl Programs {
    pub fn of(
        distribution: &Distribution,
        causes: usize,
        regression: Option<&Regression>,
    ) -> Arc<Self> {
        let recipe = Recipe {
            forms: distribution.template().clone(),
            parameters: distribution.parameters.clone(),
            causes,
            regression: regression.cloned(),
        };
        let programs = LAST.take().filter(|last| last.recipe == recipe).unwrap_or_else(|| {
            Arc::new(Self {
                recipe,
                anchors: distribution.anchors(),
                outcomes: Outcome::all(causes).map(|_| OnceLock::new()).collect(),
                all_causes: OnceLock::new(),
            })
        });
        LAST.set(Some(Arc::clone(&programs)));
        programs
    }
}

/// Gauss's three-point rule on the unit interval.
const GAUSS: [(f64, f64); 3] = [
    (0.112_701_665_379_258_3, 5.0 / 18.0),
    (0.5, 8.0 / 18.0),
    (0.887_298_334_620_741_7, 5.0 / 18.0),
];

fn ln_total<'g>(terms: impl Iterator<Item = Node<'g>>) -> Node<'g> {
    terms.reduce(Node::ln_add).expect("a model has at least one cause")
}

/// Independent causes that compete for one unit.
struct Race<'g>(Vec<Forms<'g>>);

impl<'g> Race<'g> {
    fn ln_cumhaz(&self) -> Node<'g> {
        ln_total(self.0.iter().map(|cause| cause.ln_cumhaz))
    }

    fn ln_hazard(&self) -> Node<'g> {
        ln_total(self.0.iter().map(|cause| cause.ln_hazard))
    }

    fn ln_survival(&self) -> Node<'g> {
        self.0.iter().skip(1).fold(self.0[0].ln_survival, |sum, cause| sum + cause.ln_survival)
    }

    fn ln_subdensity(&self, cause: usize) -> Node<'g> {
        let rivals = self.0.iter().enumerate().filter(|rival| rival.0 != cause);
        rivals.fold(self.0[cause].ln_density, |sum, rival| sum + rival.1.ln_survival)
    }

    fn ln_density(&self) -> Node<'g> {
        ln_total((0..self.0.len()).map(|cause| self.ln_subdensity(cause)))
    }
}

impl Model {
    pub(super) fn anchors(&self) -> &[Anchor] {
        &self.programs.anchors
    }

    pub fn outcome(&self, outcome: Outcome) -> &Function {
        self.programs.outcomes[outcome.index()].get_or_init(|| {
            let (graph, n) = (Graph::default(), self.inputs());
            let mut is_column = [vec![false; n], vec![true; 2]].concat();
            self.covariate_terms().iter().for_each(|term| is_column[term.input] = true);
            Function::new(self.ln_probability(outcome, &graph.inputs(n + 2)), n, is_column)
        })
    }

    fn ln_probability<'g>(&self, outcome: Outcome, inputs: &[Node<'g>]) -> Node<'g> {
        let (x, width) = (inputs[self.inputs()], inputs[self.inputs() + 1]);
        let at = |x| self.race(inputs, x, &[]);
        match outcome {
            Outcome::Survived => at(x).ln_survival(),
            Outcome::FailedBy => at(x).ln_cumhaz().ln_failed(),
            Outcome::FailedIn => {
                let (start, end) = (at(x - width), at(x).ln_cumhaz());
                let before = start.ln_cumhaz();
                let ln_gain = before.if_ln_zero(end, end + (end - before).ln_one_minus_exp());
                before.if_ln_zero(x.constant(0.0), start.ln_survival()) + ln_gain.ln_failed()
            }
            Outcome::FailedInNarrow => {
                let terms =
                    GAUSS.iter().map(|&(p, weight)| at(x - width * p).ln_hazard() + weight.ln());
                at(x - width).ln_survival() + (ln_total(terms) + width.ln()).ln_failed()
            }
            Outcome::Failed(Some(cause)) => at(x).ln_subdensity(cause),
            Outcome::Failed(None) => at(x).ln_density(),
            Outcome::Share(cause) => at(x).0[cause].ln_hazard - at(x).ln_hazard(),
        }
    }

    /// For all causes, as a test sees them.
    pub fn curves(&self) -> &Curves {
        self.programs.all_causes.get_or_init(|| self.build_curves(&[]))
    }

    /// Without the omitted causes, as quantities see them.
    pub fn kept_curves(&self) -> &Curves {
        if self.omitted.is_empty() {
            return self.curves();
        }
        self.kept_causes.get_or_init(|| self.build_curves(&self.omitted))
    }

    fn build_curves(&self, omitted: &[usize]) -> Curves {
        let (graph, n) = (Graph::default(), self.inputs());
        let inputs = graph.inputs(n + 1);
        let race = self.race(&inputs, inputs[n], omitted);
        let (ln_cumhaz, ln_hazard) = (race.ln_cumhaz(), race.ln_hazard());
        let function = |output| Function::scalar(output, n + 1);
        let by_cause = |kept: Vec<Node>, is_column: &[bool]| {
            let mut kept = kept.into_iter();
            let next = |cause| if omitted.contains(&cause) { None } else { kept.next() };
            let outputs = (0..self.causes()).map(next);
            let never = graph.constant(f64::NEG_INFINITY);
            outputs
                .map(|output| Function::new(output.unwrap_or(never), n + 1, is_column.to_vec()))
                .collect()
        };
        let early = race.0.iter().map(|cause| cause.ln_cumhaz - ln_cumhaz + ln_cumhaz.ln_failed());
        let is_column: Vec<bool> = (0..=n).map(|input| input == n).collect();
        let inversion = |ln_cumhaz, ln_hazard| {
            let slope = Node::exp(ln_hazard - ln_cumhaz);
            Program::new(graph.extract(&[ln_cumhaz, slope]), &is_column)
        };
        let rivals = race.0.iter().filter(|_| race.0.len() > 1);
        Curves {
            ln_subdensities: by_cause(
                (0..race.0.len()).map(|cause| race.ln_subdensity(cause)).collect(),
                &vec![false; n + 1],
            ),
            ln_early_failures: by_cause(early.collect(), &is_column),
            ln_cumhaz: function(ln_cumhaz),
            ln_hazard: function(ln_hazard),
            ln_density: function(race.ln_density()),
            inversion: inversion(ln_cumhaz, ln_hazard),
            cause_inversions: rivals
                .map(|cause| inversion(cause.ln_cumhaz, cause.ln_hazard))
                .collect(),
        }
    }

    fn race<'g>(&self, inputs: &[Node<'g>], x: Node<'g>, omitted: &[usize]) -> Race<'g> {
        let by_cause = inputs[..self.inputs()].chunks(self.slots()).enumerate();
        Race(
            by_cause
                .filter(|by_cause| !omitted.contains(&by_cause.0))
                .map(|by_cause| self.cause(by_cause.1, x))
                .collect(),
        )
    }

    fn cause<'g>(&self, slots: &[Node<'g>], x: Node<'g>) -> Forms<'g> {
        let (links, effects) = slots.split_at(self.distribution.parameters.len());
        let base = |x| self.distribution.forms(links, x);
        match &self.regression {
            None => base(x),
            Some(regression) if regression.effect == Effect::Time => {
                let (ln_age, ln_slope) = exposure(effects, &regression.changes, x);
                base(ln_age).stretched(ln_slope)
            }
            Some(regression) => tampered(base, effects, &regression.changes, x),
        }
    }
}

/// The log of the age `∫ exp(-effect) dt`, and the log of its slope in `x`.
fn exposure<'g>(effects: &[Node<'g>], changes: &[f64], x: Node<'g>) -> (Node<'g>, Node<'g>) {
    let Some((&change, earlier)) = changes.split_last() else {
        return (x - effects[0], x.constant(0.0));
    };
    let (start, effect) = (change.ln(), effects[changes.len()]);
    let before = exposure(effects, earlier, x);
    let so_far = exposure(effects, earlier, x.constant(start)).0;
    let ln_age = so_far.ln_add(x + (x - start).ln_one_minus_exp() - effect);
    (x.above(start, ln_age, before.0), x.above(start, x - effect - ln_age, before.1))
}

/// The distribution whose hazard is that of `base` times `exp(effect)` in each step.
fn tampered<'g>(
    base: impl Fn(Node<'g>) -> Forms<'g>,
    effects: &[Node<'g>],
    changes: &[f64],
    x: Node<'g>,
) -> Forms<'g> {
    let now = base(x);
    let (mut ln_cumhaz, mut effect) = (now.ln_cumhaz + effects[0], effects[0]);
    // The log cumulative hazards, tampered and not, at the start of the step before.
    let mut reached: Option<(Node, Node)> = None;
    let since =
        |reached: Option<(Node<'g>, Node<'g>)>, end: Node<'g>, effect: Node<'g>| match reached {
            None => end + effect,
            Some((total, baseline)) => baseline.if_ln_zero(
                end + effect,
                total.ln_add(end + (end - baseline).ln_one_minus_exp() + effect),
            ),
        };
    for (step, change) in changes.iter().map(|change| change.ln()).enumerate() {
        let baseline = base(x.constant(change)).ln_cumhaz;
        reached = Some((since(reached, baseline, effects[step]), baseline));
        ln_cumhaz = x.above(change, since(reached, now.ln_cumhaz, effects[step + 1]), ln_cumhaz);
        effect = x.above(change, effects[step + 1], effect);
    }
    Forms::from_hazards(ln_cumhaz, now.ln_hazard + effect)
}
