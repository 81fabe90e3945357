//! The coordinates `u` in which a block is searched, one for each free parameter.
//!
//! A parameter with an [`Anchor`] has the anchor's value at its group's centre. The coefficients
//! have those of [`Coefficients`], and any other parameter its link value. So a unit step is a
//! moderate change in the model, whatever the units of time and of the covariates.

mod links;

pub use links::Links;

use super::coefficients::Coefficients;
use super::data::{Data, Record};
use super::model::{Block, Inputs, Model};
use super::summary::{Onset, Summary};
use crate::distribution::{Anchor, Role};
use crate::likelihood::Scale;
use crate::numeric::Few;
use nalgebra::DVector;

/// How far each kind of coordinate can go before that stands for a limit. An anchor may be a
/// multiple of a large shape.
const LINK_BOUND: f64 = 25.0;
const COEFFICIENT_BOUND: f64 = 300.0;
const ANCHOR_BOUND: f64 = 1e6;

/// Where a free parameter of the distribution is first used.
#[derive(Debug, Clone, Copy)]
pub struct Place<'a> {
    /// Among the block's free parameters.
    pub position: usize,
    pub group: usize,
    pub cause: usize,
    pub slot: usize,
    pub anchor: Option<&'a Anchor>,
}

#[derive(Debug, Clone)]
pub struct Coordinates<'a> {
    pub model: &'a Model,
    pub block: &'a Block,
    data: &'a Data,
    /// Those with anchors come last, each after all that it depends on.
    pub places: Vec<Place<'a>>,
    pub coefficients: Coefficients,
    /// The origin of the covariates while the likelihood is summed. It is their centre if the
    /// family can absorb that, and otherwise empty.
    pub origin: Vec<f64>,
    pub bounds: Few<(f64, f64)>,
}

impl<'a> Coordinates<'a> {
    pub fn new(model: &'a Model, block: &'a Block, data: &'a Data) -> Self {
        let spread = block.groups.first().map_or(1.0, |&group| data.groups[group].summary.spread);
        let mut coordinates = Self {
            model,
            block,
            data,
            places: places(model, block),
            coefficients: Coefficients::new(model, &block.free, data, spread),
            origin: Vec::new(),
            bounds: Few::from_elem((-COEFFICIENT_BOUND, COEFFICIENT_BOUND), block.free.len()),
        };
        for place in coordinates.places.clone() {
            coordinates.bounds[place.position] = coordinates.bounds_of(&place);
        }
        if coordinates.can_centre() {
            coordinates.origin.clone_from(&coordinates.coefficients.centres);
        }
        coordinates
    }

    pub fn summary(&self, group: usize) -> &'a Summary {
        &self.data.groups[group].summary
    }

    pub fn role(&self, place: &Place) -> Role {
        self.model.distribution.parameters[place.slot].role
    }

    /// The coordinate that suits the data, as far as that is known before a search.
    pub fn typical(&self, place: &Place) -> f64 {
        let summary = self.summary(place.group);
        let ln_spread = (summary.spread * self.coefficients.unexplained).ln();
        match self.role(place) {
            Role::Spread(multiple) => multiple * ln_spread,
            Role::Threshold(_) => ln_spread.min(0.0) - 0.5,
            Role::Fraction => {
                let share = (summary.failures + 0.5) / (summary.units + 1.0);
                (share / (1.0 - share)).ln() + 0.5
            }
            // A real parameter is often singular at zero, and a positive one at 1.
            Role::Other => 0.1,
        }
    }

    fn bounds_of(&self, place: &Place) -> (f64, f64) {
        let is_free_to_go = place.anchor.is_some() && self.role(place) == Role::Other;
        let room = if is_free_to_go { ANCHOR_BOUND } else { LINK_BOUND };
        let (low, high) = (self.typical(place) - room, self.typical(place) + room);
        match self.role(place) {
            // Further down, the rounding of the times hides the rest of their distribution.
            Role::Threshold(_) => (low, self.typical(place) + 0.5 * LINK_BOUND),
            Role::Fraction => (low, high.max(LINK_BOUND)),
            _ if self.is_kept_above_one(place) => (0.0, high),
            _ => (low, high),
        }
    }

    pub fn is_at_bound(&self, coordinate: usize, at: &[f64]) -> bool {
        let (low, high) = self.bounds[coordinate];
        at[coordinate] < low + 0.1 || at[coordinate] > high - 0.1
    }

    /// Whether this is a shape that may have either sign, and so is no logarithm.
    pub fn is_real_shape(&self, place: &Place) -> bool {
        let parameter = self.model.distribution.parameters[place.slot];
        parameter.scale == Scale::Identity
            && parameter.role == Role::Other
            && place.anchor.is_none()
    }

    pub fn thresholds(&self) -> impl Iterator<Item = &Place<'a>> {
        self.places.iter().filter(|place| matches!(self.role(place), Role::Threshold(_)))
    }

    pub fn has_shape_edge(&self) -> bool {
        self.places.iter().any(|place| self.is_kept_above_one(place))
    }

    /// The failures that a cause's threshold must come before: its own, or those of every cause if
    /// all set in at one time.
    fn onset(&self, group: usize, cause: usize) -> Option<&'a Onset> {
        let (onsets, cells) = (&self.data.groups[group].onsets, &self.model.cells[group]);
        let all = onsets.last()?.as_ref();
        let differs = |(&a, &b): (&usize, &usize)| a != b && self.model.is_threshold(a);
        if cells.iter().any(|cell| cell.iter().zip(&cells[0]).any(differs)) {
            onsets[cause].as_ref()
        } else if self.model.scales_time() && self.model.has_terms_by_cause() {
            onsets[cause].as_ref().or(all)
        } else {
            all
        }
    }

    /// Whether this is a shape below 1 of which a free threshold would make the likelihood
    /// infinite.
    pub fn is_kept_above_one(&self, shape: &Place) -> bool {
        let (model, parameter) = (self.model, self.block.free[shape.position]);
        let mut thresholds =
            self.thresholds().filter(|place| self.role(place) == Role::Threshold(shape.slot));
        thresholds.any(|place| {
            let threshold = self.block.free[place.position];
            let mut exposed = self.cells().filter(|&(group, cause)| {
                let cell = &model.cells[group][cause];
                cell[shape.slot] == parameter && cell[place.slot] == threshold
            });
            exposed.any(|cell| self.can_meet_failure(cell, place.slot))
        })
    }

    /// Each group of the block with each cause.
    fn cells(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let causes = |&group: &usize| (0..self.model.causes()).map(move |cause| (group, cause));
        self.block.groups.iter().flat_map(causes)
    }

    /// Whether a cause's threshold can rise as far as an exact failure that may be from that cause.
    /// An earlier failure stops it, in any group or cause that has the same threshold.
    fn can_meet_failure(&self, (group, cause): (usize, usize), slot: usize) -> bool {
        let (model, unknown) = (self.model, self.model.causes());
        if model.reorders_times() {
            let is_its =
                |record: &&Record| record.cause.is_none_or(|known| usize::from(known) == cause);
            return self.data.groups[group].records.iter().filter(is_its).any(Record::is_exact);
        }
        let onset = |(group, cause): (usize, usize)| self.data.groups[group].onsets[cause].as_ref();
        let shares =
            |&(g, c): &(usize, usize)| model.cells[g][c][slot] == model.cells[group][cause][slot];
        let is_whole = |&&g: &&usize| (0..unknown).all(|c| shares(&(g, c)));
        let of_any_cause = self.block.groups.iter().filter(is_whole).map(|&g| (g, unknown));
        let stops = self.cells().filter(shares).chain(of_any_cause).filter_map(onset);
        let latest = stops.map(|onset| onset.first).fold(f64::INFINITY, f64::min);
        let mut candidates = [(group, cause), (group, unknown)].into_iter().filter_map(onset);
        candidates.any(|onset| onset.is_first_exact && onset.first <= latest)
    }

    /// The inverse of [`Links::at`].
    pub fn locate(&self, theta: &[f64]) -> Few<f64> {
        let mut u: Few<f64> = self.block.free.iter().map(|&p| theta[p]).collect();
        let Coefficients { positions, basis, .. } = &self.coefficients;
        let values = DVector::from_fn(positions.len(), |i, _| u[positions[i]]);
        for solved in basis.solve_upper_triangular(&values).iter() {
            positions.iter().zip(solved).for_each(|(&position, &value)| u[position] = value);
        }
        for place in &self.places {
            let [at_zero, at_one] = [0.0, 1.0].map(|u| self.link(place, theta, u, &[]));
            let linear = (u[place.position] - at_zero) / (at_one - at_zero);
            u[place.position] = match self.role(place) {
                Role::Threshold(_) => (linear * 1.0_f64.exp_m1()).ln_1p(),
                _ => linear,
            };
        }
        u
    }

    /// Whether the same coordinates give the same model from either origin, as they do if the
    /// family has a free scale to absorb the move.
    fn can_centre(&self) -> bool {
        let n = self.model.distribution.parameters.len();
        let terms = self.model.covariate_terms();
        if terms.is_empty() || terms.iter().any(|term| term.input % self.model.slots() < n) {
            return false;
        }
        let mut base: Vec<f64> = self.model.fixed.iter().map(|link| link.unwrap_or(0.0)).collect();
        let centres = &self.coefficients.centres;
        for p in (0..base.len()).filter(|&p| self.model.is_coefficient(p)) {
            base[p] = (0.3 + 0.01 * p as f64) / (centres[p].abs() + 1e-100);
        }
        let ln_cumhaz = |origin: &[f64], group: usize, later: f64| {
            let mut theta = Inputs::from_slice(&base);
            for place in &self.places {
                let u = self.typical(place) + 0.1 * place.position as f64;
                theta[self.block.free[place.position]] = self.link(place, &theta, u, origin);
            }
            let mut inputs = self.central_inputs(group, &theta, origin);
            inputs.push(self.summary(group).centre + later * self.summary(group).spread);
            self.model.curves().ln_cumhaz.at(&inputs)
        };
        let agrees = |group, later| {
            (ln_cumhaz(&[], group, later) - ln_cumhaz(centres, group, later)).abs() < 1e-9
        };
        self.block
            .groups
            .iter()
            .all(|&group| [0.0, 0.4, 1.1].into_iter().all(|later| agrees(group, later)))
    }
}

fn places<'a>(model: &'a Model, block: &Block) -> Vec<Place<'a>> {
    let anchor = |slot: usize| model.anchors().iter().find(|anchor| anchor.parameter == slot);
    let plain = (0..model.distribution.parameters.len()).filter(|&slot| anchor(slot).is_none());
    let slots: Few<usize> =
        plain.chain(model.anchors().iter().map(|anchor| anchor.parameter)).collect();
    let mut places: Vec<Place> = Vec::new();
    for &group in &block.groups {
        for (cause, cell) in model.cells[group].iter().enumerate() {
            for &slot in &slots {
                let Ok(position) = block.free.binary_search(&cell[slot]) else { continue };
                if places.iter().all(|place| place.position != position) {
                    places.push(Place { position, group, cause, slot, anchor: anchor(slot) });
                }
            }
        }
    }
    places.sort_by_key(|place| place.anchor.is_some());
    places
}
