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

/// The most coordinates that are followed.
const MOST_COORDINATES: usize = 10;

/// A ridge that is still in the region after so many yardsticks is followed no further.
const LONG_RIDGE: f64 = 6.0;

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

/// A parameter, the bits of the root of a cut, and whether ridges were followed to their ends.
type Key = (usize, u64, bool);

/// The tips and ridges that have been found for one fit.
#[derive(Debug, Default)]
pub struct Outposts(Mutex<HashMap<Key, Vec<Outpost>>>);

impl Outposts {
    fn remember(&self, key: Key, find: impl FnOnce() -> Vec<Outpost>) -> Vec<Outpost> {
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
        let mut all = self.tips(landscape, root, is_needed);
        let (fit, mut centre) = (self.fitted.fit, None);
        for peak in &fit.other_peaks {
            let centre = centre.get_or_insert_with(|| landscape.locate(&fit.theta));
            let known =
                |(&link, &estimate): (&f64, &f64)| if link.is_nan() { estimate } else { link };
            let at = landscape.locate(&peak.iter().zip(&fit.theta).map(known).collect::<Vec<_>>());
            if at != *centre && landscape.loglik(&at).value > self.floor(root) {
                all.push(Outpost { theta: self.model_at(landscape, &at).into(), kind: Kind::Peak });
            }
        }
        all
    }

    fn tips(&self, landscape: &mut impl Landscape, root: f64, is_needed: bool) -> Vec<Outpost> {
        let loose = match (is_needed, self.profiler.has_one_peak(self.fitted.data)) {
            (true, _) => 0.0,
            (_, true) => LOOSE_WITH_ONE_PEAK,
            _ => LOOSE,
        };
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
            let is_whole = is_needed || spreads[i] > 0.99;
            let distance = if is_whole { f64::MAX } else { LONG_RIDGE * yardsticks[i] };
            self.fitted.outposts.remember(
                (landscape.parameter(i), root.to_bits(), is_whole),
                || {
                    let tip = |side| self.tip(landscape, &centre, (i, side), distance, root);
                    [-1.0, 1.0].into_iter().filter_map(tip).collect()
                },
            )
        });
        tips.collect()
    }

    /// The furthest model along a coordinate, or the first beyond a `distance`.
    fn tip(
        &self,
        landscape: &mut impl Landscape,
        centre: &[f64],
        (coordinate, side): (usize, f64),
        distance: f64,
        root: f64,
    ) -> Option<Outpost> {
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
            .then(|| Outpost { theta: self.model_at(landscape, &climb.at).into(), kind })
    }
}
