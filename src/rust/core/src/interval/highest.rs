//! The highest value of a quantity in a whole likelihood region, by searches from several starts.

use super::profile::Profile;
use super::region::{Heading, Region, Target};
use super::remote_starts::{Kind, RemoteStart};
use super::Fitted;
use crate::likelihood::{Landscape, Likelihood, Profiler};
use crate::numeric::answer::Answer;
use crate::numeric::budget::Budget;
use crate::numeric::constrained::Climb;
use crate::numeric::Few;

/// The search goes on from the highest tips of the region. Unless the quantity is an integral, it
/// also does from any that has come this share of the way from the estimate to the best value so
/// far, and with kinks from all.
const BEST_TIPS: usize = 2;
const PROMISING: f64 = 0.4;

/// The tolerance of a search that need only show whether it leads higher than another.
const ROUGH: f64 = 3e-4;

/// Heights that differ by less than this share of the quantity's scale are the same.
const SAME: f64 = 1e-4;

/// A coordinate this many step scales from the estimate is on its way to a limit.
const RUN_OFF: f64 = 5.0;

/// The further starts of one bound may spend the budget of this many searches between them. If any
/// are then left untried, the bound has failed.
const MOST_SEARCHES: u64 = 4;

/// Whether the quantity is at the wrong end of its range, where it has no slope to follow.
fn is_out(height: f64) -> bool {
    height == f64::NEG_INFINITY
}

impl Heading {
    /// A search that failed counts for nothing, unless it got further than all the rest.
    fn rank(self, climb: &Climb) -> f64 {
        match climb.ending {
            Answer::Found(()) => climb.value,
            Answer::Limit(()) => f64::INFINITY,
            Answer::Failed => climb.value - SAME * self.scale,
        }
    }

    fn higher(self, climb: Climb, other: Option<Climb>) -> Climb {
        other.filter(|other| self.rank(other) > self.rank(&climb)).unwrap_or(climb)
    }
}

impl<S: Landscape> Region<S> {
    /// A point, with those coordinates of another that are more than `least` step scales from the
    /// estimate.
    fn with_moves_of(&self, at: &[f64], other: &[f64], least: f64) -> Few<f64> {
        let has_moved = |i: usize| {
            (other[i] - self.centre[i]).abs() > least * self.landscape.step_scale(other, i)
        };
        (0..at.len()).map(|i| if has_moved(i) { other[i] } else { at[i] }).collect()
    }

    /// Starts that combine the best model with each ridge, since a quantity can gain from two
    /// limits together and from neither alone. So they do with each start that is out, since a mean
    /// may be finite only at a limit.
    ///
    /// The best model takes the other's limits, and also all its large moves, which may be what
    /// keeps those limits in the region. The other takes the best model's limits, and comes with
    /// its old height, which it must beat to be worth a search.
    fn grafts(
        &mut self,
        best: &Climb,
        starts: &[(f64, RemoteStart)],
    ) -> Vec<(Few<f64>, Option<f64>)> {
        let mut grafts = Vec::new();
        for (height, start) in starts {
            if start.kind.is_far() || start.kind == Kind::Ridge || is_out(*height) {
                let other = self.landscape.locate(&start.theta);
                let all = [
                    (self.with_moves_of(&best.at, &other, RUN_OFF), None),
                    (self.with_moves_of(&other, &best.at, RUN_OFF), Some(*height)),
                    (self.with_moves_of(&best.at, &other, 1.0), None),
                ];
                // With no limit to take, the last is no new kind of model.
                let wanted = if all[0].0 == best.at || all[2].0 == all[0].0 { 2 } else { 3 };
                let is_new = |(at, _): &(Few<f64>, _)| *at != best.at && *at != other;
                grafts.extend(all.into_iter().take(wanted).filter(is_new));
            }
        }
        grafts
    }

    /// A search from a further start, whose height is given. It is finished only if it beats
    /// `best`.
    fn challenge(
        &mut self,
        heading: Heading,
        (start, height): (&[f64], f64),
        best: &Climb,
    ) -> Climb {
        let rough = Heading { tolerance: ROUGH, ..heading };
        let rival = Some(best).filter(|best| !best.ending.is_failed());
        let climb =
            rough.higher(self.extreme(rough, start, rival), self.clinging(rough, start, rival));
        if climb.value == f64::NEG_INFINITY && height > climb.value {
            // A model that no search can start from is in the region all the same.
            return Climb { value: height, ..climb };
        }
        if climb.ending != Answer::Found(())
            || rival.is_some_and(|rival| climb.value <= rival.value)
        {
            return climb;
        }
        let polished = heading.higher(
            self.extreme(heading, &climb.at, None),
            self.clinging(heading, &climb.at, None),
        );
        let gain = (polished.value - climb.value) / heading.scale;
        if gain < -ROUGH || (polished.ending.is_failed() && gain < SAME) {
            climb
        } else {
            polished
        }
    }
}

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
        let clinging =
            region.clinging(heading, &centre, Some(&best).filter(|best| !best.ending.is_failed()));
        best = heading.higher(best, clinging);
        // It can be out in the whole region, as the chance of failing before a threshold can.
        let are_all_out = !starts.is_empty() && starts.iter().all(|start| is_out(start.0));
        if are_all_out && is_out(self.height(heading, &self.fitted.fit.theta)) {
            return (
                Climb { at: centre, value: f64::NEG_INFINITY, ending: Answer::Found(()) },
                false,
            );
        }
        let rank = |climb: &Climb| heading.rank(climb);
        // Whether the search from the estimate ended short of another peak, or did not lead as
        // high.
        let (near, mut is_on_other_peak) = (rank(&best) + SAME * heading.scale, false);
        for (height, peak) in starts.iter().filter(|start| start.1.kind == Kind::Peak) {
            let at = region.landscape.locate(&peak.theta);
            is_on_other_peak |=
                !best.ending.is_failed() && *height > near && region.edges(&at).next().is_none();
        }
        let budget = Budget::of(MOST_SEARCHES * region.most_panels);
        for (height, RemoteStart { theta, kind }) in starts.iter().filter(|start| !is_out(start.0))
        {
            if kind.is_far() && height.max(f64::MIN) < best.value + SAME * heading.scale {
                continue;
            }
            if budget.is_spent() {
                return (Climb { ending: Answer::Failed, ..best }, false);
            }
            let start = region.landscape.locate(theta);
            let climb = region.challenge(heading, (&start, *height), &best);
            if rank(&climb) > rank(&best) {
                let is_peak = *kind >= Kind::Peak && region.edges(&start).next().is_none();
                is_on_other_peak |= is_peak && rank(&climb) > best.value + SAME * heading.scale;
                best = climb;
            }
            if best.ending == Answer::Limit(()) {
                break;
            }
        }
        for (start, to_beat) in region.grafts(&best, &starts) {
            let height = self.height(heading, &self.model_at(region, &start));
            let to_beat = to_beat.unwrap_or(best.value) + SAME * heading.scale;
            if best.ending != Answer::Limit(()) && height > to_beat {
                if budget.is_spent() {
                    return (Climb { ending: Answer::Failed, ..best }, false);
                }
                let climb = region.challenge(heading, (&start, f64::NEG_INFINITY), &best);
                best = if rank(&climb) > rank(&best) { climb } else { best };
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
    ) -> Vec<(f64, RemoteStart)> {
        let mut remote_starts = self.remote_starts(region, best.ending.is_failed());
        remote_starts.extend(self.guided(region, heading.side, &remote_starts));
        if remote_starts.is_empty() {
            return Vec::new();
        }
        let with_height =
            |remote_start: RemoteStart| (self.height(heading, &remote_start.theta), remote_start);
        let mut starts: Vec<_> = remote_starts.into_iter().map(with_height).collect();
        starts.sort_by(|a, b| b.0.max(f64::MIN).total_cmp(&a.0.max(f64::MIN)));
        starts.dedup_by(|a, b| a.1.kind == b.1.kind && a.1.theta == b.1.theta);
        let at_estimate = self.height(heading, &self.fitted.fit.theta);
        let promising = PROMISING * best.value + (1.0 - PROMISING) * at_estimate;
        let has_kinks = region.landscape.has_kinks();
        let (is_cheap, mut tips) = (!self.quantity.is_integral(), 0);
        starts.retain(|(height, RemoteStart { kind, .. })| {
            tips += usize::from(*kind == Kind::Tip);
            *kind != Kind::Tip
                || tips <= BEST_TIPS
                || is_out(*height)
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
        remote_starts: &[RemoteStart],
    ) -> Option<RemoteStart> {
        let Fitted { model, fit, .. } = self.fitted;
        let threshold = self.profiler.group_with_threshold(&fit.theta);
        let (guide, sign) = self.quantity.guide(self.estimate, threshold)?;
        let side = sign * side;
        let enough = side * guide.last_link(model, side);
        let heading =
            Heading { target: Target::Quantity(guide), side, scale: 1.0, enough, tolerance: 1e-6 };
        let models =
            remote_starts.iter().map(|remote_start| &remote_start.theta).chain([&fit.theta]);
        let heights = models.map(|theta| (side * guide.link(model, theta), theta));
        let (_, highest) =
            heights.filter(|start| start.0.is_finite()).max_by(|a, b| a.0.total_cmp(&b.0))?;
        let start = region.landscape.locate(highest);
        let climb = region.extreme(heading, &start, None);
        (climb.value > f64::NEG_INFINITY)
            .then(|| RemoteStart { theta: self.model_at(region, &climb.at), kind: Kind::Tip })
    }

    fn height(&self, heading: Heading, theta: &[f64]) -> f64 {
        heading.side * self.quantity.link(self.fitted.model, theta)
    }
}
