//! The search for the highest point of an [`Objective`], which needs no starting values.

use super::objective::Objective;
use super::summit::{Kind, Summit, SAME};
use super::sums::Point;
use crate::distribution::Role;
use crate::numeric::ascend::{ascend, Peak};
use crate::numeric::random::{normal, Seed};
use crate::numeric::real::{constant, Dual2};
use crate::numeric::{root, Few};

/// In one share of the search: the random points looked at, and how many of the highest, and of the
/// rest, are climbed from. The shares grow as the square of the distribution's parameters.
const MOST_SHARES: usize = 12;
const CANDIDATES: usize = 30;
const HIGHEST: usize = 3;
const OTHERS: usize = 3;

/// The standard deviations with which they are drawn, in turn.
const SCATTER: [f64; 3] = [0.8, 1.8, 4.0];

/// A real shape this far from zero is beyond any peak that it is likely to have.
const FAR_SHAPE: f64 = 15.0;

/// A larger sample is first searched on about this many of its failures and of its survivors.
const THIN: usize = 400;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// A maximum that is found from the given start will do.
    Nearby,
    Everywhere,
}

impl Objective<'_> {
    /// `None` if the likelihood is not finite at the start.
    pub fn climb(&self, start: &[f64]) -> Option<Peak> {
        if !start.is_empty() {
            return ascend(&mut &*self, start);
        }
        let (value, none) = (self.value(&[]), Few::new());
        let peak = Peak { at: none.clone(), value, covariance: none, runaway: None, iterations: 0 };
        value.is_finite().then_some(peak)
    }

    pub fn first_start(&self) -> Few<f64> {
        self.start(|_| 0.0)
    }

    /// The typical coordinates, each moved by `shift` of its slot, which a coefficient lacks.
    fn start(&self, mut shift: impl FnMut(Option<usize>) -> f64) -> Few<f64> {
        let coordinates = &self.coordinates;
        let mut u = Few::from_elem(0.0, self.block().free.len());
        for (&position, &start) in
            coordinates.coefficients.positions.iter().zip(&coordinates.coefficients.start)
        {
            u[position] = start + shift(None);
        }
        for place in &coordinates.places {
            let (low, high) = coordinates.bounds[place.position];
            u[place.position] =
                (coordinates.typical(place) + shift(Some(place.slot))).clamp(low + 0.1, high);
        }
        self.block().groups.iter().for_each(|&group| self.match_hazard(group, &mut u));
        u
    }

    /// Moves a group's last anchors until about as many units fail as did.
    fn match_hazard(&self, group: usize, u: &mut [f64]) {
        let coordinates = &self.coordinates;
        let anchored = || {
            coordinates.places.iter().filter(|place| place.group == group && place.anchor.is_some())
        };
        let Some(last) =
            anchored().next_back().filter(|place| coordinates.role(place) == Role::Other)
        else {
            return;
        };
        let moved: Few<usize> = anchored()
            .filter(|place| place.slot == last.slot)
            .map(|place| place.position)
            .collect();
        let miss = |shift: Dual2| {
            let mut point: Few<Dual2> = u.iter().map(|&u| constant(u)).collect();
            moved.iter().for_each(|&position| point[position] += shift);
            let mut inputs =
                coordinates.central_inputs(group, &self.centred(&point), &coordinates.origin);
            inputs.push(constant(coordinates.summary(group).centre));
            self.model().curves().ln_cumhaz.at(&inputs) - coordinates.summary(group).ln_cumhaz
        };
        if let Some(shift) = root::by_newton(miss, 0.0, 0.05).filter(|shift| shift.abs() < 100.0) {
            moved.iter().for_each(|&position| u[position] += shift);
        }
    }

    /// The peak or the limit that a fit would report.
    pub fn highest(&self, near: Option<&[f64]>, effort: Effort) -> Option<Peak> {
        self.choose(&self.summits(near, effort)).map(|(summit, _)| summit.peak)
    }

    /// Where the climbs of a search end.
    pub(super) fn summits(&self, near: Option<&[f64]>, effort: Effort) -> Vec<Summit> {
        let is_enough = effort == Effort::Nearby || self.model().has_one_peak();
        let is_done = |summits: &[Summit]| is_enough && summits.iter().any(Summit::is_maximum);
        let records = |&group: &usize| self.data.groups[group].records.len();
        // The other likelihood gives an estimate at the end of its range as infinite.
        let near = near.map(|theta| self.coordinates.locate(theta));
        let near = near.filter(|u| u.iter().all(|u| u.is_finite()));
        let from_near = near.as_ref().and_then(|u| self.summit(u));
        // An estimate at a limit that no climb improves on is the answer of an earlier search.
        let is_repeated = from_near.as_ref().zip(near).is_some_and(|(summit, u)| {
            effort == Effort::Nearby
                && summit.kind == Kind::Limit
                && summit.peak.value < self.value(&u) + 1e-9
        });
        let mut summits = self.past_kinks(from_near.into_iter().collect());
        if is_repeated || is_done(&summits) {
            return summits;
        }
        let given = self.model().start.as_ref().map(|theta| self.coordinates.locate(theta));
        let mut found: Vec<Summit> = given.and_then(|u| self.summit(&u)).into_iter().collect();
        if self.block().groups.iter().map(records).max() > Some(5 * THIN)
            && self.block().groups.len() == self.model().groups()
        {
            let thin = self.data.thinned(self.model(), THIN);
            let mut rough = self.clone();
            rough.data = &thin;
            let mut starts = rough.explore(is_done);
            starts.sort_by(|a, b| b.peak.value.total_cmp(&a.peak.value));
            starts.dedup_by(|a, b| (a.peak.value - b.peak.value).abs() < 1e-6 * b.peak.value.abs());
            let maximum = starts.iter().skip(HIGHEST).find(|start| start.is_maximum());
            let starts = starts.iter().take(HIGHEST).chain(maximum);
            found.extend(starts.filter_map(|start| self.summit(&start.peak.at)));
            if !self.choose(&found).is_some_and(|(summit, _)| summit.is_maximum()) {
                found.extend(self.summit(&self.first_start()));
            }
        } else {
            found.extend(self.explore(is_done));
        }
        summits.extend(self.past_kinks(found));
        if effort == Effort::Everywhere && !summits.is_empty() {
            summits.extend(self.corner(&summits));
            summits.extend(self.near_limits());
        }
        if summits.is_empty() && self.has_kinks() {
            // Every start puts some failure before its threshold, which a rounded corner allows.
            summits.extend(self.across_kinks(&self.first_start()));
        }
        summits.extend(self.given_above(&summits));
        summits
    }

    /// Climbs from limits that few others lead to: all units can fail, or a real shape is far out.
    fn near_limits(&self) -> Vec<Summit> {
        let coordinates = &self.coordinates;
        let mut shifts: Vec<(usize, f64)> = Vec::new();
        for place in &coordinates.places {
            if shifts.iter().any(|shift| shift.0 == place.slot) {
                continue;
            }
            if coordinates.role(place) == Role::Fraction {
                shifts.push((place.slot, f64::INFINITY));
            } else if coordinates.is_real_shape(place) {
                shifts.extend([-FAR_SHAPE, FAR_SHAPE].map(|shift| (place.slot, shift)));
            }
        }
        shifts.into_iter().filter_map(|(slot, shift)| self.summit_beyond(slot, shift)).collect()
    }

    /// A climb from the highest point at which one parameter of the distribution is shifted.
    fn summit_beyond(&self, slot: usize, shift: f64) -> Option<Summit> {
        let start = self.start(|moved| if moved == Some(slot) { shift } else { 0.0 });
        let mut held = self.clone();
        for place in self.coordinates.places.iter().filter(|place| place.slot == slot) {
            held.coordinates.bounds[place.position] =
                (start[place.position], start[place.position]);
        }
        self.summit(&held.climb(&start)?.at)
    }

    /// The user's start, if it is higher than every climb. It then lies beyond their reach.
    fn given_above(&self, summits: &[Summit]) -> Option<Summit> {
        let theta = self.model().start.as_ref()?;
        let (at, point) = (self.coordinates.locate(theta), Point { theta, origin: &[] });
        let value = self.model().sums(self.block(), self.data, point, false).value;
        let is_above = summits.iter().all(|summit| value > summit.peak.value + SAME);
        (is_above && value.is_finite() && !self.is_at_shape_edge(&at)).then(|| Summit {
            peak: Peak { at, value, covariance: Few::new(), runaway: Some(0), iterations: 0 },
            kind: Kind::Stalled,
        })
    }

    fn explore(&self, is_done: impl Fn(&[Summit]) -> bool) -> Vec<Summit> {
        let mut summits: Vec<Summit> = self.summit(&self.first_start()).into_iter().collect();
        if is_done(&summits) || self.coordinates.places.is_empty() {
            return summits;
        }
        // Where there is one peak at most, a few starts make sure that it was not missed.
        let has_one_peak = self.model().has_one_peak();
        let model = self.model();
        // A second cause, or covariates, can do what a third parameter does.
        let least = if model.inputs() > model.distribution.parameters.len() { 3 } else { 1 };
        let parameters = model.distribution.parameters.len().max(least);
        let size =
            if has_one_peak { 1 } else { (parameters * parameters).div_ceil(2).min(MOST_SHARES) };
        let mut candidates = self.candidates(CANDIDATES * size);
        let others: Vec<_> = candidates.iter().take(OTHERS * size).cloned().collect();
        candidates.drain(..others.len());
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, start) in candidates.iter().take(HIGHEST * size).chain(&others) {
            summits.extend(self.summit(start));
            if is_done(&summits) {
                break;
            }
        }
        summits
    }

    /// Random starts with their heights. The stream is fixed, so a sample always has one answer.
    pub fn candidates(&self, count: usize) -> Vec<(f64, Few<f64>)> {
        let (mut rng, slots) = (Seed(0).rng(), self.model().distribution.parameters.len());
        let coefficients = self.coordinates.coefficients.positions.len() as f64;
        let draw = |index: usize| {
            let scatter = SCATTER[index % SCATTER.len()];
            let common: Few<f64> = (0..slots).map(|_| scatter * normal(&mut rng)).collect();
            let u = self.start(|slot| match slot {
                // Groups and causes may belong in one basin, or each in its own.
                Some(slot) if index % 2 == 0 => common[slot],
                Some(_) => scatter * normal(&mut rng),
                None if index % 4 < 2 => 0.0,
                None => scatter * normal(&mut rng) / (2.0 * coefficients).sqrt(),
            });
            (self.value(&u), u)
        };
        (0..count).map(draw).filter(|candidate| candidate.0.is_finite()).collect()
    }
}
