//! Models far apart in a likelihood region, from which searches start besides the estimate.
//!
//! A region that is not close to an ellipsoid can have several ridges, or several pieces, and a
//! search from the estimate follows only one. Its outposts are the other peaks of the likelihood
//! and the furthest models along each loose coordinate. They serve every quantity, and so are kept.

use super::profile::Profile;
use super::region::{Heading, Precision, Target};
use crate::likelihood::{Landscape, Likelihood, Profiler};
use crate::numeric::answer::Answer;
use crate::numeric::constrained::spreads;
use crate::numeric::Few;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// A coordinate is loose if the region spans this many yardsticks of it on each side. Where the
/// likelihood has one peak it takes more.
const LOOSE: f64 = 0.3;
const LOOSE_WITH_ONE_PEAK: f64 = 1.0;

/// The most other peaks that are kept, and the most coordinates that are followed.
const MOST_PEAKS: usize = 6;
const MOST_COORDINATES: usize = 8;

/// A ridge that is still in the region after so many yardsticks is followed no further.
const LONG_RIDGE: f64 = 6.0;

/// With more failures than this, two peaks are not of nearly one height.
const MANY_FAILURES: f64 = 2000.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Where the region ends along a coordinate.
    Tip,
    /// Some way out on a ridge.
    Ridge,
    /// Another peak or limit of the likelihood, with its deviance below the cut.
    Peak,
}

#[derive(Debug, Clone)]
pub struct Outpost {
    pub theta: Arc<[f64]>,
    pub kind: Kind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// By the first and the last group of a block, and their number.
    Peaks([usize; 3]),
    /// By a parameter, and the bits of the root of the cut.
    Tips(usize, u64),
}

/// Those that have been found for one fit, each with its log-likelihood.
#[derive(Debug, Default)]
pub struct Outposts(Mutex<HashMap<Key, Vec<(f64, Outpost)>>>);

impl Outposts {
    fn remember(
        &self,
        key: Key,
        find: impl FnOnce() -> Vec<(f64, Outpost)>,
    ) -> Vec<(f64, Outpost)> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(key).or_insert_with(find).clone()
    }
}

impl<L: Likelihood, P: Profiler<L::Data>> Profile<'_, L, P> {
    /// The outposts of the region whose deviance is `root²` at most. There are none if it is small
    /// and has one peak, unless they are `needed`.
    pub(super) fn outposts(
        &self,
        landscape: &mut impl Landscape,
        root: f64,
        is_needed: bool,
    ) -> Vec<Outpost> {
        let has_one_peak = self.profiler.has_one_peak(self.fitted.data);
        let loose = match (is_needed, has_one_peak) {
            (true, _) => 0.0,
            (_, true) => LOOSE_WITH_ONE_PEAK,
            _ => LOOSE,
        };
        let mut all = self.tips(landscape, root, loose);
        if !has_one_peak && self.failures.iter().sum::<f64>() < MANY_FAILURES {
            let peaks = self.other_peaks().into_iter();
            all.extend(peaks.filter(|peak| peak.0 > self.floor(root)).map(|peak| peak.1));
        }
        all
    }

    fn other_peaks(&self) -> Vec<(f64, Outpost)> {
        let groups = self.profiler.groups();
        let key = Key::Peaks([groups[0], groups[groups.len() - 1], groups.len()]);
        self.fitted.outposts.remember(key, || {
            let mut peaks = self.profiler.peaks(self.fitted.data, &self.fitted.fit.theta);
            // One of just the fit's height is the fit, perhaps with its parameters' roles swapped.
            let same = 1e-6 + self.loglik_noise();
            peaks.retain(|peak| (peak.0 - self.loglik).abs() > same);
            peaks.sort_by(|a, b| b.0.total_cmp(&a.0));
            peaks.dedup_by(|lower, higher| higher.0 - lower.0 < 1e-2);
            peaks.truncate(MOST_PEAKS);
            let outpost = |theta: Vec<f64>| Outpost { theta: theta.into(), kind: Kind::Peak };
            peaks.into_iter().map(|(loglik, theta)| (loglik, outpost(theta))).collect()
        })
    }

    fn tips(&self, landscape: &mut impl Landscape, root: f64, loose: f64) -> Vec<Outpost> {
        let centre = landscape.locate(&self.fitted.fit.theta);
        let yardsticks: Few<f64> =
            (0..centre.len()).map(|i| landscape.yardstick(&centre, i)).collect();
        let spreads = spreads(&landscape.loglik(&centre), &yardsticks)
            .unwrap_or_else(|| Few::from_elem(1.0, centre.len()));
        let mut coordinates: Few<usize> =
            (0..centre.len()).filter(|&i| root * spreads[i] > loose).collect();
        if coordinates.len() > MOST_COORDINATES {
            let groups = self.quantity.groups();
            let used: Vec<usize> =
                groups.flat_map(|g| self.fitted.model.parameters_in(g)).collect();
            let rank = |i: usize| spreads[i] + f64::from(used.contains(&landscape.parameter(i)));
            coordinates.sort_by(|&a, &b| rank(b).total_cmp(&rank(a)));
            coordinates.truncate(MOST_COORDINATES);
        }
        let tips = coordinates.into_iter().flat_map(|i| {
            // The likelihood is level in a coordinate that stands at a limit, however far that is.
            let distance = if spreads[i] > 0.99 { f64::MAX } else { LONG_RIDGE * yardsticks[i] };
            self.fitted.outposts.remember(Key::Tips(landscape.parameter(i), root.to_bits()), || {
                let tip = |side| self.tip(landscape, &centre, (i, side), distance, root);
                [-1.0, 1.0].into_iter().filter_map(tip).collect()
            })
        });
        tips.map(|(_, outpost)| outpost).collect()
    }

    /// The furthest model along a coordinate, or the first beyond a `distance`.
    fn tip(
        &self,
        landscape: &mut impl Landscape,
        centre: &[f64],
        (coordinate, side): (usize, f64),
        distance: f64,
        root: f64,
    ) -> Option<(f64, Outpost)> {
        let (heading, floor) =
            (Heading { target: Target::Coordinate(coordinate), side }, self.floor(root));
        let scale = landscape.yardstick(centre, coordinate);
        let precision = Precision { tolerance: 1e-4, loglik_noise: self.loglik_noise(), scale };
        let enough = side * centre[coordinate] + distance;
        let climb = heading.extreme(landscape, (floor, root), enough, centre, precision);
        let kind = if climb.ending == Answer::Found(()) { Kind::Tip } else { Kind::Ridge };
        climb
            .value
            .is_finite()
            .then(|| (floor, Outpost { theta: self.model_at(landscape, &climb.at).into(), kind }))
    }
}
