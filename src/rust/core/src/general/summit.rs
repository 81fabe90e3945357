//! What a climb has reached: a maximum, a limit, or no verdict.

use super::coordinates::Place;
use super::landscape::BlockLandscape;
use super::objective::Objective;
use crate::distribution::Role;
use crate::numeric::ascend::{ascend, Peak, Surface};
use crate::numeric::real::Quadratic;
use smallvec::SmallVec;

/// A coordinate this far from its typical value is on its way to a limit.
pub const FAR: f64 = 6.0;

/// Log-likelihoods that differ by less than this are the same, for searches that did not converge.
pub const SAME: f64 = 1e-4;

/// The distance over which the slope of a climb is measured.
const STRETCH: f64 = 1.5;

/// So many steps in a row are a crawl.
const CRAWL: usize = 50;

/// An unbounded log-likelihood gains at least this for each unit of distance. A density that
/// narrows on one failure gains 1.
const LEAST_SLOPE: f64 = 0.25;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A maximum at which the likelihood is smooth.
    Regular,
    /// A maximum at which a threshold meets a time in the sample.
    Kink,
    /// The likelihood levels off as some coordinates run away.
    Limit,
    /// It goes on rising as they do.
    Unbounded,
    /// The climb stopped on a slope.
    Stalled,
}

#[derive(Debug, Clone)]
pub struct Summit {
    pub peak: Peak,
    pub kind: Kind,
}

impl Summit {
    pub fn is_maximum(&self) -> bool {
        matches!(self.kind, Kind::Regular | Kind::Kink)
    }
}

/// An objective that notes how a climb rises as it moves away from the typical shapes.
struct Trail<'a> {
    objective: &'a Objective<'a>,
    /// The distance and the value at each new height.
    steps: SmallVec<[(f64, f64); 16]>,
}

impl Trail<'_> {
    /// Whether the last two stretches were equally steep, or a long crawl along a ridge was steep
    /// to its end. Towards a limit the gains die away.
    fn is_rising_steadily(&self) -> bool {
        let before =
            |later: &(f64, f64)| self.steps.iter().rfind(|step| step.0 < later.0 - STRETCH);
        let slope = |from: &(f64, f64), to: &(f64, f64)| (to.1 - from.1) / (to.0 - from.0);
        let slopes = self.steps.last().and_then(|last| {
            let middle = before(last)?;
            Some((slope(before(middle)?, middle), slope(middle, last)))
        });
        let is_crawling = match &self.steps[self.steps.len().saturating_sub(2 * CRAWL)..] {
            crawl @ [.., last] if crawl.len() == 2 * CRAWL => {
                last.0 > crawl[CRAWL].0 && slope(&crawl[CRAWL], last) > LEAST_SLOPE
            }
            _ => false,
        };
        is_crawling
            || slopes.is_some_and(|(earlier, later)| {
                later > LEAST_SLOPE && (0.5..2.0).contains(&(later / earlier))
            })
    }
}

impl Surface for Trail<'_> {
    fn quadratic(&mut self, at: &[f64]) -> Quadratic {
        let expansion = self.objective.expand(at);
        if self.steps.last().is_none_or(|last| expansion.value > last.1) {
            self.steps.push((self.objective.shape_distance(at), expansion.value));
        }
        expansion
    }

    fn bounds(&self, coordinate: usize) -> (f64, f64) {
        self.objective.coordinates.bounds[coordinate]
    }

    fn step_scale(&self, _: &[f64], _: usize) -> f64 {
        1.0
    }
}

impl Objective<'_> {
    /// `None` if the likelihood is not finite at the start.
    pub(super) fn summit(&self, start: &[f64]) -> Option<Summit> {
        let mut trail = Trail { objective: self, steps: SmallVec::new() };
        let peak = if start.is_empty() { self.climb(start) } else { ascend(&mut trail, start) }?;
        let peak = self.past_bounds(&peak).unwrap_or(peak);
        if peak.runaway.is_none() {
            return Some(Summit { peak, kind: Kind::Regular });
        }
        let distance = self.shape_distance(&peak.at);
        let is_away = distance > FAR || peak.at.iter().any(|u| u.abs() > 3.0 * FAR);
        let kind = match () {
            () if self.is_at_shape_edge(&peak.at) => Kind::Limit,
            () if distance > FAR && trail.is_rising_steadily() => Kind::Unbounded,
            () if is_away || self.is_level(&peak.at) => Kind::Limit,
            () => Kind::Stalled,
        };
        Some(Summit { peak, kind })
    }

    /// Carries on a climb that ended on a slope with a real shape far out. Such a shape nears its
    /// limit much more slowly than a logarithm does.
    fn past_bounds(&self, peak: &Peak) -> Option<Peak> {
        peak.runaway?;
        let is_far = |place: &&Place| {
            self.coordinates.is_real_shape(place) && peak.at[place.position].abs() > FAR
        };
        let shape = self.coordinates.places.iter().find(is_far)?.position;
        let mut wider = self.clone();
        let far = BlockLandscape::new(self.clone()).climb(&peak.at)?;
        wider.coordinates.bounds[shape] = (-far[shape].abs() - 1.0, far[shape].abs() + 1.0);
        wider.climb(&far).filter(|onward| onward.value > peak.value)
    }

    /// Far out on a level ridge, rounding can pass for a peak. A true one is found again by a climb
    /// from its parameters as they are reported.
    pub(super) fn confirmed(&self, summit: Summit) -> Summit {
        let at = &summit.peak.at;
        if summit.kind != Kind::Regular || self.shape_distance(at) < FAR {
            return summit;
        }
        let is_same = |again: &Summit| {
            again.is_maximum() && again.peak.at.iter().zip(at).all(|(a, b)| (a - b).abs() < 0.01)
        };
        match self.summit(&self.coordinates.locate(&self.theta(at))) {
            Some(again) if is_same(&again) => summit,
            _ => Summit { kind: Kind::Limit, ..summit },
        }
    }

    fn is_level(&self, at: &[f64]) -> bool {
        let failures = |&group: &usize| self.coordinates.summary(group).failures;
        let failures: f64 = self.block().groups.iter().map(failures).sum();
        self.expand(at).gradient.amax() < 1e-4 * (1.0 + failures)
    }

    /// How far the furthest shape or threshold is from its typical value.
    fn shape_distance(&self, at: &[f64]) -> f64 {
        let coordinates = &self.coordinates;
        let shapes = coordinates
            .places
            .iter()
            .filter(|place| place.anchor.is_none() || coordinates.role(place) != Role::Other);
        shapes
            .map(|place| (at[place.position] - coordinates.typical(place)).abs())
            .fold(0.0, f64::max)
    }

    /// Whether a shape has come down to 1, below which the likelihood is unbounded.
    pub(super) fn is_at_shape_edge(&self, at: &[f64]) -> bool {
        let coordinates = &self.coordinates;
        let mut places = coordinates.places.iter();
        places.any(|place| at[place.position] <= 0.0 && coordinates.is_kept_above_one(place))
    }

    /// The summit that is the answer, and whether the likelihood was seen to be higher elsewhere.
    /// Where it is unbounded the highest maximum is the answer, as is usual.
    pub(super) fn choose(&self, summits: &[Summit]) -> Option<(Summit, bool)> {
        let highest_of = |is_wanted: &dyn Fn(&Summit) -> bool| {
            let wanted = summits.iter().filter(|summit| is_wanted(summit));
            wanted.max_by(|a, b| a.peak.score().total_cmp(&b.peak.score()))
        };
        let is_known = |summit: &Summit| !self.is_at_shape_edge(&summit.peak.at);
        let chosen = match highest_of(&Summit::is_maximum) {
            Some(maximum) if self.coordinates.has_shape_edge() => maximum,
            Some(_) => highest_of(&|summit| summit.is_maximum() || summit.kind == Kind::Limit)?,
            None => {
                let (top, decided) =
                    (highest_of(&|_| true)?, highest_of(&|summit| summit.kind != Kind::Stalled));
                decided.filter(|decided| decided.peak.value > top.peak.value - SAME).unwrap_or(top)
            }
        };
        let is_higher = |summit: &Summit| summit.peak.value > chosen.peak.value + SAME;
        Some((chosen.clone(), summits.iter().any(|summit| is_higher(summit) && is_known(summit))))
    }
}
