//! Coordinates for a search that owe nothing to the unit of time.
//!
//! A parameter that carries the unit enters some part of `ln H` linearly: the log of a Weibull
//! scale enters `shape (x - ln scale)`, and the log of a rate `ln rate + x`. The value of that
//! part at a typical time of the sample is near zero in any unit, and almost uncorrelated with the
//! shapes. It stands in for the parameter, and is called its anchor.

use super::{Distribution, Role};
use crate::expression::{Function, Graph, Node};
use crate::likelihood::Scale;

#[derive(Debug)]
pub struct Anchor {
    pub parameter: usize,
    /// The parameter's link value. The inputs are those of `ln H`, with the anchor's value in the
    /// parameter's own place.
    pub link: Function,
}

impl Distribution {
    /// In an order in which each can be solved from those before it and the other parameters.
    /// `ln_cumhaz` is of the parameters, then a log acceleration, a log hazard ratio and `x`.
    pub fn anchors(&self) -> Vec<Anchor> {
        let (graph, n) = (Graph::default(), self.parameters.len());
        let inputs = graph.inputs(n + 3);
        let (time_effect, hazard_effect, x) = (inputs[n], inputs[n + 1], inputs[n + 2]);
        let ln_cumhaz = self.forms(&inputs[..n], x - time_effect).ln_cumhaz + hazard_effect;
        let is_threshold = |p: &usize| matches!(self.parameters[*p].role, Role::Threshold(_));
        let mut anchors: Vec<Anchor> = Vec::new();
        // A known threshold sets the unit, and a typical time may fall before it.
        if self.has_threshold() && !(0..n).any(|p| is_threshold(&p)) {
            return anchors;
        }
        for part in ln_cumhaz.parts().into_iter().rev().filter(|part| part.depends_on(n + 2)) {
            if anchors.iter().any(|anchor| part.depends_on(anchor.parameter)) {
                continue;
            }
            let fits = |&p: &usize| !is_threshold(&p) && self.can_anchor(p, part, n + 2);
            anchors.extend((0..n).rev().find(fits).map(|p| solved(p, part, &inputs)));
        }
        // A threshold is a log distance below the time that it is anchored at.
        anchors.extend((0..n).filter(is_threshold).map(|parameter| {
            let link = -(x - time_effect).exp() * inputs[parameter].exp_m1();
            Anchor { parameter, link: link_function(link, inputs.len()) }
        }));
        anchors.reverse();
        anchors
    }

    /// A real power of time is linear too, but its slope `x` depends on the unit.
    fn can_anchor(&self, parameter: usize, part: Node, x: usize) -> bool {
        part.is_linear_in(parameter)
            && (self.parameters[parameter].scale != Scale::Identity
                || !part.derivative(parameter).is_linear_in(x))
    }
}

/// The last input is a time, in which no derivative is wanted.
fn link_function(link: Node, inputs: usize) -> Function {
    Function::new(link, inputs - 1, vec![false; inputs])
}

fn solved<'g>(parameter: usize, part: Node<'g>, inputs: &[Node<'g>]) -> Anchor {
    let graph = part.graph;
    let mut at_zero = inputs.to_vec();
    at_zero[parameter] = graph.constant(0.0);
    let line = graph.import(&graph.extract(&[part, part.derivative(parameter)]), &at_zero);
    let link = (inputs[parameter] - line[0]) / line[1];
    Anchor { parameter, link: link_function(link, inputs.len()) }
}
