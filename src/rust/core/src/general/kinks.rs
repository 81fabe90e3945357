//! Maxima at kinks, which a likelihood has where a threshold meets a time in the sample.

use super::coordinates::Place;
use super::objective::Objective;
use super::summit::{Kind, Summit, FAR, SAME};
use crate::likelihood::ROUNDINGS;
use crate::numeric::ascend::Peak;
use crate::numeric::Few;
use nalgebra::DMatrix;

/// The most climbs that are carried on across kinks.
const MOST_KINKS: usize = 4;

/// The positions in [`ROUNDINGS`] from which a climb is carried on, until it ends no lower.
const FIRST_ROUNDINGS: [usize; 3] = [0, 2, 4];

/// A curvature of the log-likelihood that only a rounded kink has.
const SHARP: f64 = 1e6;

/// Under a narrower rounding than this, that curvature swamps the digits of the covariance.
const NARROWEST: f64 = 1e-8;

/// A curvature must hold over this share of the standard error that it implies.
const SLIVER: f64 = 1e-3;

impl Objective<'_> {
    /// Carries on the highest climbs that a kink may have stopped, and drops the rest of those.
    pub(super) fn past_kinks(&self, summits: Vec<Summit>) -> Vec<Summit> {
        if !summits.iter().any(|summit| self.may_be_at_kink(summit)) {
            return summits;
        }
        let (mut stopped, mut summits): (Vec<_>, Vec<_>) =
            summits.into_iter().partition(|summit| self.may_be_at_kink(summit));
        stopped.sort_by(|a, b| b.peak.value.total_cmp(&a.peak.value));
        stopped.dedup_by(|a, b| b.peak.value - a.peak.value < 1e-6);
        for summit in stopped.into_iter().take(MOST_KINKS) {
            // A wide rounding can smooth away the very peak or spike that the climb was on.
            let is_carried_on = FIRST_ROUNDINGS.into_iter().any(|first| {
                let onward = self.narrowing(&summit.peak.at, &ROUNDINGS[first..]);
                let is_no_lower = onward.as_ref().is_some_and(|onward| {
                    onward.peak.value > summit.peak.value - SAME || onward.kind == Kind::Unbounded
                });
                summits.extend(onward);
                is_no_lower
            });
            if !is_carried_on {
                summits.push(summit);
            }
        }
        summits
    }

    /// Whether a kink may be what kept a climb from a maximum.
    fn may_be_at_kink(&self, summit: &Summit) -> bool {
        let coordinates = &self.coordinates;
        let is_remote =
            |place: &Place| summit.peak.at[place.position] > coordinates.typical(place) + FAR;
        let (mut thresholds, is_stalled) = (coordinates.thresholds(), summit.kind == Kind::Stalled);
        !summit.is_maximum()
            && self.has_kinks()
            && !self.is_at_shape_edge(&summit.peak.at)
            && (is_stalled || thresholds.any(|place| !is_remote(place)))
    }

    /// Climbs on with the kinks rounded off, less and less. The maxima that this finds approach
    /// one at a kink, unless the likelihood is unbounded there.
    pub(super) fn across_kinks(&self, start: &[f64]) -> Option<Summit> {
        self.narrowing(start, &ROUNDINGS)
    }

    /// The same, through the given `widths` of rounding.
    fn narrowing(&self, start: &[f64], widths: &[f64]) -> Option<Summit> {
        let (mut rounded, mut at) = (self.clone(), Few::from_slice(start));
        for place in self.coordinates.thresholds() {
            let nearest = self.coordinates.typical(place) - 0.5 * FAR;
            at[place.position] = at[place.position].max(nearest);
        }
        let (mut last, mut rise) = (None::<Summit>, 0.0);
        for &width in widths {
            rounded.round_kinks(Some(width));
            let mut summit = rounded.summit(&at)?;
            rise = last.as_ref().map_or(0.0, |last| summit.peak.value - last.peak.value);
            if let Some(wider) = last.filter(|last| width < NARROWEST && last.is_maximum()) {
                summit.peak.covariance = wider.peak.covariance;
            }
            at.clone_from(&summit.peak.at);
            last = Some(summit);
        }
        let Summit { mut peak, kind } = last?;
        if rise > SAME {
            return Some(Summit { peak: Peak { runaway: Some(0), ..peak }, kind: Kind::Unbounded });
        }
        peak.value = self.value(&peak.at);
        let smooth = self.summit(&peak.at).filter(|smooth| smooth.kind == Kind::Regular);
        let kind = if kind == Kind::Regular { Kind::Kink } else { kind };
        smooth.or(peak.value.is_finite().then_some(Summit { peak, kind }))
    }

    /// The coordinates that hold a maximum at a kink. A smooth maximum that is very close to one is
    /// taken to be on it, and gets the covariance of the models which stay there.
    pub(super) fn settle_on_kinks(&self, summit: &mut Summit) -> Few<usize> {
        let (Summit { peak, kind }, n) = (summit, self.block().free.len());
        let candidates = (0..n).filter(|&i| self.makes_kinks(i));
        match kind {
            Kind::Kink => candidates.filter(|&i| self.is_at_kink(i, &peak.at)).collect(),
            Kind::Regular if self.has_kinks() => {
                let held: Few<usize> =
                    candidates.filter(|&i| self.is_beside_kink(i, peak)).collect();
                let mut covariance = DMatrix::from_column_slice(n, n, &peak.covariance);
                for &i in &held {
                    let column = covariance.column(i).into_owned();
                    covariance.ger(-column[i].recip(), &column, &column, 1.0);
                    *kind = Kind::Kink;
                }
                peak.covariance = Few::from_slice(covariance.as_slice());
                held
            }
            _ => Few::new(),
        }
    }

    /// With a kink rounded off, the likelihood is sharply bent in a coordinate that rests on it,
    /// unless that has run to an edge.
    fn is_at_kink(&self, coordinate: usize, at: &[f64]) -> bool {
        let mut rounded = self.clone();
        rounded.round_kinks(ROUNDINGS.last().copied());
        let is_at_edge = |place: &Place| {
            place.position == coordinate && at[coordinate] < self.coordinates.typical(place) - FAR
        };
        self.coordinates.thresholds().any(is_at_edge)
            || rounded.expand(at).hessian[(coordinate, coordinate)].abs() > SHARP
    }

    /// Whether a peak's curvature in a coordinate is gone within a sliver of a standard error.
    fn is_beside_kink(&self, coordinate: usize, peak: &Peak) -> bool {
        let variance = peak.covariance[coordinate * (peak.at.len() + 1)];
        [-SLIVER, SLIVER].into_iter().any(|share| {
            let mut moved = peak.at.clone();
            moved[coordinate] += share * variance.sqrt();
            -self.expand(&moved).hessian[(coordinate, coordinate)] * variance < 0.5
        })
    }

    /// The highest point at which the shapes are on their edge, if they have one. If the usual
    /// start is impossible, the search begins where one of the `summits` is.
    pub(super) fn corner(&self, summits: &[Summit]) -> Option<Summit> {
        let coordinates = &self.coordinates;
        let is_kept = |place: &&Place| coordinates.is_kept_above_one(place);
        let shapes: Few<usize> =
            coordinates.places.iter().filter(is_kept).map(|place| place.position).collect();
        if shapes.is_empty() {
            return None;
        }
        let mut held = self.clone();
        shapes.iter().for_each(|&shape| held.coordinates.bounds[shape] = (0.0, 0.0));
        let others = summits.iter().take(MOST_KINKS).map(|summit| summit.peak.at.clone());
        [self.first_start()].into_iter().chain(others).find_map(|mut start| {
            shapes.iter().for_each(|&shape| start[shape] = 0.0);
            held.across_kinks(&start)
        })
    }
}
