//! Models far apart in a likelihood region, from which searches start besides the estimate.
//!
//! A region that is not close to an ellipsoid can have several ridges, or several pieces, and a
//! search from the estimate follows only one. Its remote starts are the other peaks of the
//! likelihood and the furthest models along each loose coordinate. They serve every quantity, and
//! so are kept.

use super::profile::Profile;
use super::region::{Heading, Region, Target};
use crate::likelihood::{Landscape, Likelihood, Profiler};
use crate::numeric::answer::Answer;
use crate::numeric::constrained::{spreads, Climb};
use crate::numeric::Few;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// A coordinate is loose if the region spans this many step scales of it on each side. Where the
/// likelihood has one peak, and the quantity one extreme, it takes more.
const LOOSE: f64 = 0.3;
const LOOSE_WITH_ONE_PEAK: f64 = 1.0;

/// The most coordinates that are followed.
const MOST_COORDINATES: usize = 10;

/// A ridge that is still in the region after so many step scales is followed no further.
const LONG_RIDGE: f64 = 6.0;

/// The most ridges and peaks that are searched beyond, along coordinates that have not yet been
/// seen to go this far.
const MOST_RIDGES: usize = 4;
const ENDLESS: f64 = 20.0;

/// A tip this many times as far out as an ellipsoid would have it is on a ridge.
const DRAWN_OUT: f64 = 2.0;

/// In the order in which searches start from them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// Where the region ends along a coordinate, about as an ellipsoid would.
    Tip,
    /// Much further out along one.
    Ridge,
    /// The far end of a ridge, where derivatives are too poor for a search to begin without cause.
    Far,
    /// Another peak or limit of the likelihood, with its deviance below the cut.
    Peak,
    /// As `Far`, but reached from such a peak.
    FarFromPeak,
}

impl Kind {
    pub fn is_far(self) -> bool {
        matches!(self, Self::Far | Self::FarFromPeak)
    }
}

#[derive(Debug, Clone)]
pub struct RemoteStart {
    pub theta: Vec<f64>,
    pub kind: Kind,
}

/// A region is known by a parameter and the bits of its root.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    /// With whether ridges were followed to their ends at once.
    Tips(usize, u64, bool),
    /// With the number of remote starts that they lie beyond.
    Beyond(usize, u64, usize),
}

/// The tips and ridges that have been found for one fit.
#[derive(Debug, Default)]
pub struct RemoteStarts(Mutex<BTreeMap<Key, Vec<RemoteStart>>>);

impl RemoteStarts {
    fn remember(&self, key: Key, find: impl FnOnce() -> Vec<RemoteStart>) -> Vec<RemoteStart> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(key).or_insert_with(find).clone()
    }
}

impl<L: Likelihood, P: Profiler<L::Data>> Profile<'_, L, P> {
    /// There are none if the region is small and has one peak, unless they are needed.
    pub(super) fn remote_starts(
        &self,
        region: &mut Region<impl Landscape>,
        is_needed: bool,
    ) -> Vec<RemoteStart> {
        let (mut all, fit) = (self.tips(region, is_needed), self.fitted.fit);
        for peak in &fit.other_peaks {
            let known =
                |(&link, &estimate): (&f64, &f64)| if link.is_nan() { estimate } else { link };
            let theta: Vec<f64> = peak.iter().zip(&fit.theta).map(known).collect();
            let at = region.landscape.locate(&theta);
            let at = region.within_bounds(at);
            if at != region.centre && region.contains(&at) {
                all.push(RemoteStart { theta: self.model_at(region, &at), kind: Kind::Peak });
            }
        }
        let returns = self.returns(region, &all);
        all.extend(self.beyond(region, &all));
        all.extend(returns);
        all
    }

    /// Where several coordinates of the estimate stand at limits, the furthest model in which they
    /// all come back together. The same is found for large and small values of each coordinate that
    /// has no effect at the estimate, such as the shape of a cause with no failures.
    fn returns(
        &self,
        region: &mut Region<impl Landscape>,
        known: &[RemoteStart],
    ) -> Vec<RemoteStart> {
        let (fit, size) = (self.fitted.fit, region.centre.len());
        let select = |is_wanted: &dyn Fn(usize) -> bool| -> Few<usize> {
            (0..size).filter(|&i| is_wanted(region.landscape.parameter(i))).collect()
        };
        let at_limits = select(&|p| fit.divergence[p] != 0.0 || fit.theta[p].is_infinite());
        let idle = select(&|p| fit.lacks_se[p] && !fit.is_at_kink);
        if at_limits.is_empty() || at_limits.len() + idle.len() < 2 || size > MOST_COORDINATES {
            return Vec::new();
        }
        let reached: Vec<_> =
            known.iter().map(|remote_start| region.landscape.locate(&remote_start.theta)).collect();
        let (mut far, mut near) = (region.centre.clone(), region.centre.clone());
        for &i in &at_limits {
            let side = region.centre[i].signum();
            let outwards = reached.iter().chain([&region.centre]).map(|at| side * at[i]);
            far[i] = side * outwards.clone().fold(f64::MIN, f64::max);
            near[i] = side * outwards.fold(f64::MAX, f64::min);
        }
        let shifts = idle.iter().flat_map(|&i| [(i, -LONG_RIDGE), (i, LONG_RIDGE)]);
        let comeback = |(i, shift): (usize, f64)| {
            let (mut far, mut near) = (far.clone(), near.clone());
            far[i] += shift;
            near[i] += shift;
            let at = region.last_inside(&far, &near)?;
            Some(RemoteStart { theta: self.model_at(region, &at), kind: Kind::Ridge })
        };
        shifts.chain([(0, 0.0)]).filter_map(comeback).collect()
    }

    /// What lies beyond the ridges and other peaks: from each, the furthest model along every
    /// coordinate, if that is clearly further than any other remote start.
    fn beyond(
        &self,
        region: &mut Region<impl Landscape>,
        known: &[RemoteStart],
    ) -> Vec<RemoteStart> {
        let starts = known
            .iter()
            .filter(|remote_start| matches!(remote_start.kind, Kind::Ridge | Kind::Peak));
        let size = region.centre.len();
        if starts.clone().next().is_none() || size > MOST_COORDINATES {
            return Vec::new();
        }
        let key =
            Key::Beyond(region.landscape.parameter(size - 1), region.root.to_bits(), known.len());
        self.fitted.remote_starts.remember(key, || {
            let mut reached: Vec<_> = known
                .iter()
                .map(|remote_start| region.landscape.locate(&remote_start.theta))
                .collect();
            let mut found = Vec::new();
            for start in starts.take(MOST_RIDGES) {
                let kind = if start.kind == Kind::Peak { Kind::FarFromPeak } else { Kind::Far };
                let start = region.landscape.locate(&start.theta);
                for (i, side) in (0..size).flat_map(|i| [(i, -1.0), (i, 1.0)]) {
                    let furthest =
                        reached.iter().max_by(|a, b| (side * a[i]).total_cmp(&(side * b[i])));
                    let Some(at) =
                        furthest.filter(|at| (at[i] - region.centre[i]).abs() < ENDLESS).cloned()
                    else {
                        continue;
                    };
                    let (scale, target) =
                        (region.landscape.step_scale(&start, i), Target::Coordinate(i));
                    let heading =
                        Heading { target, side, scale, enough: f64::MAX, tolerance: 1e-3 };
                    let rival = Climb { value: side * at[i], at, ending: Answer::Found(()) };
                    let climb = region.extreme(heading, &start, Some(&rival));
                    if climb.value > rival.value + 0.1 * scale {
                        found.push(RemoteStart { theta: self.model_at(region, &climb.at), kind });
                        reached.push(climb.at);
                    }
                }
            }
            found
        })
    }

    fn tips(&self, region: &mut Region<impl Landscape>, is_needed: bool) -> Vec<RemoteStart> {
        let (root, size) = (region.root, region.centre.len());
        let (spreads, has_one_peak) = self.spreads.get_or_init(|| {
            let Region { landscape, centre, .. } = region;
            let step_scales: Few<f64> =
                (0..size).map(|i| landscape.step_scale(centre, i)).collect();
            let spreads = spreads(&landscape.loglik(centre), &step_scales);
            (
                spreads.unwrap_or(Few::from_elem(1.0, size)),
                self.profiler.has_one_peak(self.fitted.data),
            )
        });
        let loose = match (is_needed, has_one_peak) {
            (true, _) => 0.0,
            (_, true) if self.quantity.has_one_extreme() => LOOSE_WITH_ONE_PEAK,
            _ => LOOSE,
        };
        let mut coordinates: Few<usize> =
            (0..size).filter(|&i| root * spreads[i] > loose).collect();
        if coordinates.len() > MOST_COORDINATES {
            let groups = self.quantity.groups();
            let used: Vec<usize> =
                groups.flat_map(|g| self.fitted.model.parameters_in(g)).collect();
            let is_used = |i: usize| used.contains(&region.landscape.parameter(i));
            let rank = |i: usize| spreads[i] + f64::from(is_used(i));
            coordinates.sort_by(|&a, &b| rank(b).total_cmp(&rank(a)));
            coordinates.truncate(MOST_COORDINATES);
        }
        let tips = coordinates.into_iter().flat_map(|i| {
            // The likelihood is level in a coordinate that stands at a limit, however far that is.
            let is_whole = is_needed || spreads[i] > 0.99;
            let key = Key::Tips(region.landscape.parameter(i), root.to_bits(), is_whole);
            self.fitted.remote_starts.remember(key, || {
                let tip = |side| self.tip(region, (i, side), spreads[i], is_whole);
                [-1.0, 1.0].into_iter().flat_map(tip).collect()
            })
        });
        tips.collect()
    }

    /// The furthest model along a coordinate, whose standard error is `spread` step scales.
    fn tip(
        &self,
        region: &mut Region<impl Landscape>,
        (coordinate, side): (usize, f64),
        spread: f64,
        is_whole: bool,
    ) -> Vec<RemoteStart> {
        let centre = region.centre.clone();
        let (scale, start) =
            (region.landscape.step_scale(&centre, coordinate), side * centre[coordinate]);
        let enough = if is_whole { f64::MAX } else { start + LONG_RIDGE * scale };
        let heading = Heading {
            target: Target::Coordinate(coordinate),
            side,
            scale,
            enough,
            tolerance: 1e-4,
        };
        let climb = region.extreme(heading, &centre, None);
        let distance = (climb.value - start) / scale;
        let is_tip =
            climb.ending == Answer::Found(()) && distance < DRAWN_OUT * region.root * spread;
        let kind = if is_tip { Kind::Tip } else { Kind::Ridge };
        if distance < 0.0 {
            return Vec::new();
        }
        let mut found = vec![RemoteStart { theta: self.model_at(region, &climb.at), kind }];
        if climb.value >= enough {
            let onward = Heading { enough: f64::MAX, tolerance: 1e-2, ..heading };
            let end = region.extreme(onward, &climb.at, None);
            found.push(RemoteStart { theta: self.model_at(region, &end.at), kind: Kind::Far });
        }
        found
    }
}
