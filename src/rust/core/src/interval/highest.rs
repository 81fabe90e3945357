//! The highest value of a quantity in a whole likelihood region, by searches from several starts.

use super::outposts::{Kind, Outpost};
use super::profile::Profile;
use super::region::{Heading, Region, Target};
use super::Fitted;
use crate::likelihood::{Landscape, Likelihood, Profiler};
use crate::numeric::answer::Answer;
use crate::numeric::constrained::Climb;

/// The search goes on from the highest tips of the region. Unless the quantity is an integral, it
/// also does from any that has come this share of the way from the estimate to the best value so
/// far, and with kinks from all.
const BEST_TIPS: usize = 2;
const PROMISING: f64 = 0.4;

/// The tolerance of a search that need only show whether it leads higher than another.
const ROUGH: f64 = 3e-4;

/// Heights that differ by less than this share of the quantity's scale are the same.
const SAME: f64 = 1e-4;

impl<L: Likelihood, P: Profiler<L::Data>> Profile<'_, L, P> {
    /// The highest point, and whether it was reached only from another peak.
    pub(super) fn highest(
        &self,
        region: &mut Region<impl Landscape>,
        heading: Heading,
    ) -> (Climb, bool) {
        let centre = region.centre.clone();
        let mut best = region.extreme(heading, &centre, None);
        if best.ending == Answer::Limit(()) {
            return (best, false);
        }
        let starts = self.starts(region, heading, &best);
        // A quantity can be at the far end of its range in the whole region, as the chance of
        // failing before a threshold can.
        let is_out = |height: f64| height == f64::NEG_INFINITY;
        let are_all_out = !starts.is_empty() && starts.iter().all(|start| is_out(start.0));
        if are_all_out && is_out(self.height(heading, &self.fitted.fit.theta)) {
            return (
                Climb { at: centre, value: f64::NEG_INFINITY, ending: Answer::Found(()) },
                false,
            );
        }
        // A search that failed counts for nothing, unless it got further than all the rest.
        let rank = |climb: &Climb| match climb.ending {
            Answer::Found(()) => climb.value,
            Answer::Limit(()) => f64::INFINITY,
            Answer::Failed => climb.value - SAME * heading.scale,
        };
        // Whether the search from the estimate ended short of another peak, or did not lead as high.
        let (near, mut is_on_other_peak) = (rank(&best) + SAME * heading.scale, false);
        for (height, peak) in starts.iter().filter(|start| start.1.kind == Kind::Peak) {
            let at = region.landscape.locate(&peak.theta);
            is_on_other_peak |=
                !best.ending.is_failed() && *height > near && region.edges(&at).next().is_none();
        }
        for (height, Outpost { theta, kind }) in starts.iter().filter(|start| !is_out(start.0)) {
            let is_far = matches!(kind, Kind::Far | Kind::FarFromPeak);
            if is_far && height.max(f64::MIN) < best.value + SAME * heading.scale {
                continue;
            }
            let (start, is_lost) = (region.landscape.locate(theta), best.ending.is_failed());
            let rough = Heading { tolerance: ROUGH, ..heading };
            let rival = Some(&best).filter(|_| !is_lost);
            let mut climb = region.extreme(rough, &start, rival);
            // A piece of the region that clings to an edge is easily left, so it is searched alone too.
            let along = region.along_edges(rough, &start, rival);
            climb = along.filter(|along| rank(along) > rank(&climb)).unwrap_or(climb);
            if climb.ending == Answer::Found(()) && (climb.value > best.value || is_lost) {
                let along = region.along_edges(heading, &climb.at, None);
                let free = region.extreme(heading, &climb.at, None);
                let polished = along.filter(|along| rank(along) > rank(&free)).unwrap_or(free);
                climb = if polished.value < climb.value - ROUGH * heading.scale {
                    climb
                } else {
                    polished
                };
            }
            if rank(&climb) > rank(&best) {
                let is_peak = *kind >= Kind::Peak && region.edges(&start).next().is_none();
                is_on_other_peak |= is_peak && rank(&climb) > best.value + SAME * heading.scale;
                best = climb;
            }
            if best.ending == Answer::Limit(()) {
                break;
            }
        }
        (best, is_on_other_peak)
    }

    /// The models to search from besides the estimate, with their heights.
    fn starts(
        &self,
        region: &mut Region<impl Landscape>,
        heading: Heading,
        best: &Climb,
    ) -> Vec<(f64, Outpost)> {
        let mut outposts = self.outposts(region, best.ending.is_failed());
        outposts.extend(self.guided(region, heading.side, &outposts));
        if outposts.is_empty() {
            return Vec::new();
        }
        let with_height = |outpost: Outpost| (self.height(heading, &outpost.theta), outpost);
        let mut starts: Vec<_> = outposts.into_iter().map(with_height).collect();
        starts.sort_by(|a, b| b.0.max(f64::MIN).total_cmp(&a.0.max(f64::MIN)));
        let at_estimate = self.height(heading, &self.fitted.fit.theta);
        let promising = PROMISING * best.value + (1.0 - PROMISING) * at_estimate;
        let has_kinks = region.landscape.has_kinks();
        let (is_cheap, mut tips) = (!self.quantity.is_integral(), 0);
        starts.retain(|(height, Outpost { kind, .. })| {
            tips += usize::from(*kind == Kind::Tip);
            *kind != Kind::Tip
                || tips <= BEST_TIPS
                || (is_cheap && (*height > promising || has_kinks))
        });
        starts.sort_by_key(|start| start.1.kind);
        starts
    }

    /// The model at which the quantity's [guide](crate::likelihood::Quantity::guide) is extreme.
    fn guided(
        &self,
        region: &mut Region<impl Landscape>,
        side: f64,
        outposts: &[Outpost],
    ) -> Option<Outpost> {
        let Fitted { model, fit, .. } = self.fitted;
        let threshold = self.profiler.group_with_threshold(&fit.theta);
        let (guide, sign) = self.quantity.guide(self.estimate, threshold)?;
        let side = sign * side;
        let enough = side * guide.last_link(model, side);
        let heading =
            Heading { target: Target::Quantity(guide), side, scale: 1.0, enough, tolerance: 1e-6 };
        let models = outposts.iter().map(|outpost| &outpost.theta).chain([&fit.theta]);
        let heights = models.map(|theta| (side * guide.link(model, theta), theta));
        let (_, highest) =
            heights.filter(|start| start.0.is_finite()).max_by(|a, b| a.0.total_cmp(&b.0))?;
        let start = region.landscape.locate(highest);
        let climb = region.extreme(heading, &start, None);
        (climb.value > f64::NEG_INFINITY)
            .then(|| Outpost { theta: self.model_at(region, &climb.at), kind: Kind::Tip })
    }

    fn height(&self, heading: Heading, theta: &[f64]) -> f64 {
        heading.side * self.quantity.link(self.fitted.model, theta)
    }
}
