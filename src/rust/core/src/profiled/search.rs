//! The search for the highest point of an [`Objective`].

use super::{Expansion, Local, Objective, Role};
use crate::family::{typical_ln_power, Curve, Kind, RateForm, Starts};
use crate::numeric::ascend::{ascend, best, Peak, Surface};
use crate::numeric::real::{Dual2, Quadratic};
use crate::numeric::special::NEGLIGIBLE;
use crate::numeric::Few;
use smallvec::SmallVec;

pub type Peaks = SmallVec<[Peak; 1]>;

/// An objective as a surface, which remembers its last pass over the data.
#[derive(Debug)]
pub struct Maximiser<'a> {
    objective: Objective<'a>,
    bounds: Few<(f64, f64)>,
    last: Expansion,
}

impl Surface for Maximiser<'_> {
    fn curve(&mut self, at: f64) -> Dual2 {
        self.objective.expand_into(&[at], &mut self.last);
        let u = [Dual2::new(at, 1.0, 0.0)];
        self.objective.value(&u, &self.objective.sums_near(&self.last, &u))
    }

    fn quadratic(&mut self, at: &[f64]) -> Quadratic {
        self.objective.expand_into(at, &mut self.last);
        Quadratic::of(at, |u| {
            crate::numeric::interrupt::tick(4 * at.len());
            self.objective.value(u, &self.objective.sums_near(&self.last, u))
        })
    }

    fn bounds(&self, coordinate: usize) -> (f64, f64) {
        self.bounds[coordinate]
    }

    fn step_scale(&self, at: &[f64], coordinate: usize) -> f64 {
        self.objective.step_scale(at, coordinate)
    }
}

impl<'a> Maximiser<'a> {
    pub fn new(objective: Objective<'a>) -> Self {
        let bounds = (0..objective.block.coordinates.len()).map(|i| objective.bounds(i)).collect();
        Self { objective, bounds, last: Expansion::default() }
    }

    /// The model near `u`, from the last pass if that was close enough.
    pub fn local(self, u: &[f64]) -> Local<'a> {
        let is_near = |i: usize| (u[i] - self.last.at[i]).abs() < 1e-7 * self.step_scale(u, i);
        if !self.last.at.is_empty() && (0..u.len()).all(is_near) {
            Local { objective: self.objective, expansion: self.last }
        } else {
            Local::new(self.objective, u)
        }
    }

    /// Climbs from one start. With no coordinates the peak is the only point.
    pub fn climb(&mut self, start: &[f64]) -> Option<Peak> {
        if !start.is_empty() {
            return ascend(self, start);
        }
        let value = self.objective.value(&[], &self.objective.sums(&[]));
        let (at, covariance) = (Few::new(), Few::new());
        value.is_finite().then_some(Peak { at, value, covariance, runaway: None, iterations: 0 })
    }

    fn group_starts(&self, position: usize) -> Starts {
        let Objective { model, block, .. } = self.objective;
        let first = model.shapes[block.groups[position]].first();
        let power = first.filter(|&&p| model.roles[p] == Role::Shape(Kind::Power));
        let summary = &self.objective.group(position).summary;
        model.family.curve.starts(summary, power.and_then(|&p| model.fixed[p]))
    }

    /// Sets the coordinates that a group uses to one of its starts.
    fn place(&self, position: usize, start: [f64; 2], u: &mut [f64]) {
        let Objective { model, block, .. } = self.objective;
        let summary = &self.objective.group(position).summary;
        let group = block.groups[position];
        for (i, &parameter) in block.coordinates.iter().enumerate() {
            let place = model.shapes[group].iter().position(|&p| p == parameter);
            let is_rate = model.rates[group].contains(&parameter);
            let is_shared_scale =
                model.family.rate_form == RateForm::Scale && !model.has_stated_level(parameter);
            if let Some(k) = place.filter(|_| !model.has_stated_level(parameter)) {
                u[i] = self.objective.to_coordinate(i, start[k]);
            } else if is_rate && is_shared_scale {
                u[i] = summary.mean_failure();
            } else if is_rate || place.is_some() {
                let held = |k: usize| model.shapes[group].get(k).and_then(|&p| model.fixed[p]);
                let shape = model.family.shape([0, 1].map(|k| held(k).unwrap_or(start[k])));
                let ln_rate = self.objective.likely_ln_rate(position, &shape);
                let link = self.objective.prior_target_at(parameter, &shape, ln_rate);
                // A quantile is infinite where too few units ever fail.
                u[i] = if link.is_finite() {
                    link
                } else {
                    model.family.transform.ln_time(summary.last)
                };
            }
        }
    }

    /// Every group at its `index`-th start, with `lead` deciding the shared coordinates.
    fn start(&self, starts: &[Starts], index: usize, lead: usize) -> Few<f64> {
        let mut u = Few::from_elem(0.0, self.bounds.len());
        for position in
            (0..starts.len()).filter(|&g| g != lead).chain((lead < starts.len()).then_some(lead))
        {
            self.place(position, starts[position][index.min(starts[position].len() - 1)], &mut u);
        }
        u
    }

    fn all_starts(&self) -> SmallVec<[Starts; 1]> {
        (0..self.objective.block.groups.len()).map(|g| self.group_starts(g)).collect()
    }

    /// Where a search would begin.
    pub fn first_start(&self) -> Few<f64> {
        self.start(&self.all_starts(), 0, 0)
    }

    /// So it is for one group with one start, and for Weibull groups whose power alone is searched.
    pub fn has_one_peak(&self) -> bool {
        let Objective { model, block, priors, .. } = self.objective;
        match block.groups.len() {
            0 => true,
            1 => self.group_starts(0).len() == 1,
            _ => {
                model.family.rate_form == RateForm::Scale
                    && priors.is_empty()
                    && self.bounds.len() == 1
                    && self.objective.role(0) == Role::Shape(Kind::Power)
            }
        }
    }

    /// Climbs from every start that the family offers, and from `warm` if there is one.
    pub fn peaks(&mut self, warm: Option<&[f64]>) -> Peaks {
        if self.bounds.is_empty() {
            return self.climb(&[]).into_iter().collect();
        }
        let mut peaks: Peaks = warm.and_then(|u| self.climb(u)).into_iter().collect();
        if self.has_one_peak() && peaks.iter().any(|peak| peak.runaway.is_none()) {
            return peaks;
        }
        let starts = self.all_starts();
        let rounds = starts.iter().map(Starts::len).max().unwrap_or(1);
        let shared = (0..self.bounds.len()).any(|i| self.objective.users(i).count() > 1);
        for lead in 0..if shared { starts.len().min(6) } else { 1 } {
            for index in 0..rounds {
                peaks.extend(self.climb(&self.start(&starts, index, lead)));
            }
        }
        if rounds > 1 && starts.len() > 1 {
            // Each group may belong in a different basin from the others.
            for (position, of_group) in starts.iter().enumerate() {
                let Some(so_far) = best(&peaks).map(|peak| peak.at.clone()) else { break };
                for &start in of_group {
                    let mut u = so_far.clone();
                    self.place(position, start, &mut u);
                    peaks.extend(self.climb(&u));
                }
            }
        }
        self.climb_towards_parallel_weibulls(&mut peaks);
        self.climb_across_a_shared_scale(&mut peaks);
        self.climb_from_priors(&mut peaks);
        peaks
    }

    /// A Weibull scale that groups share under their own powers can have a peak near the life of
    /// each, where the powers of the others are small, and more peaks between those.
    fn climb_across_a_shared_scale(&mut self, peaks: &mut Peaks) {
        const STEPS: u32 = 6;
        const MOST_GROUPS: usize = 12;
        let objective = self.objective;
        let Objective { model, block, .. } = objective;
        let is_shared =
            |&i: &usize| objective.role(i) == Role::Rate && objective.users(i).count() > 1;
        let scale = (0..self.bounds.len())
            .find(is_shared)
            .filter(|_| model.family.rate_form == RateForm::Scale);
        let Some(scale) = scale else { return };
        let first = self.first_start();
        let life = |position: usize| {
            let shape = objective.shape(position, &first);
            -objective.likely_ln_rate(position, &shape) / shape.power
        };
        let lives: Vec<f64> = (0..block.groups.len()).map(life).collect();
        let low = lives.iter().copied().fold(f64::MAX, f64::min);
        let high = lives.iter().copied().fold(low, f64::max);
        let between = (1..STEPS).map(|i| low + (high - low) * f64::from(i) / f64::from(STEPS));
        for ln_scale in lives.iter().copied().take(MOST_GROUPS).chain(between) {
            let mut u = first.clone();
            u[scale] = ln_scale;
            for i in (0..u.len()).filter(|&i| i != scale) {
                // The power at which the group's own life is about one step scale from the scale.
                let distance = (lives[objective.users(i).next().unwrap_or(0)] - ln_scale).abs();
                u[i] = -((-first[i]).exp() + distance).ln();
            }
            peaks.extend(self.climb(&u));
        }
    }

    /// Far below a common scale `s`, groups with a common `λ` are Weibull, and their lines
    /// `ln H = ln λ + c (ln t - ln s)` meet at `s`. As `s` recedes the lines become parallel, each
    /// at its own height. No start of a single group lies on that narrow ridge.
    fn climb_towards_parallel_weibulls(&mut self, peaks: &mut Peaks) {
        /// `ln s` beyond the last time, in spans of the groups' log lives.
        const DISTANCES: [f64; 4] = [1.0, 10.0, 1e3, 1e6];
        let objective = self.objective;
        let Objective { model, block, .. } = objective;
        let is_shared_scale = |&i: &usize| {
            objective.role(i) == Role::Shape(Kind::Scale) && objective.users(i).count() > 1
        };
        let Some(scale) = (0..self.bounds.len()).find(is_shared_scale) else { return };
        let powers = || {
            (0..block.coordinates.len()).filter(|&i| objective.role(i) == Role::Shape(Kind::Power))
        };
        if powers().count() < 2 || block.lambdas.iter().all(|lambda| lambda.cells.len() == 1) {
            return;
        }
        let summaries = || (0..block.groups.len()).map(|g| objective.group(g).summary);
        let power = (summaries().map(|s| typical_ln_power(&s)).sum::<f64>()
            / block.groups.len() as f64)
            .exp();
        let last = summaries().map(|s| s.last).fold(f64::MIN, f64::max);
        // The log time at which a group's own Weibull of that power has H = 1.
        let life = |position: usize| {
            let far = last + NEGLIGIBLE / power;
            far - objective.likely_ln_rate(position, &model.family.shape([power.ln(), far])) / power
        };
        let lives: Few<f64> = (0..block.groups.len()).map(life).collect();
        let longest = lives.iter().copied().fold(last, f64::max);
        let span = longest - lives.iter().copied().fold(longest, f64::min) + power.recip();
        for distance in DISTANCES {
            let mut u = self.first_start();
            u[scale] = longest + distance * span;
            for i in powers() {
                let typical_life = lives[objective.users(i).next().unwrap_or(0)];
                u[i] = (power * distance * span / (u[scale] - typical_life)).ln();
            }
            peaks.extend(self.climb(&u));
        }
    }

    /// A prior at odds with the data can make a peak of its own.
    fn climb_from_priors(&mut self, peaks: &mut Peaks) {
        let Objective { block, priors, .. } = self.objective;
        let centre = |i: usize| priors.get(block.coordinates[i]).and_then(|prior| prior.centre());
        if (0..self.bounds.len()).any(|i| centre(i).is_some()) {
            let mut u = self.first_start();
            for (i, u) in u.iter_mut().enumerate() {
                *u = centre(i).map_or(*u, |link| self.objective.to_coordinate(i, link));
            }
            peaks.extend(self.climb(&u));
        }
    }
}
