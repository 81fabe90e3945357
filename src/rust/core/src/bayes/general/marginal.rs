//! The posterior distribution of one quantity, from its values on a [`Lattice`].
//!
//! The event that it lies below a value has an edge, which the trapezoid rule cannot follow. So
//! along the axis on which the quantity changes most, it and the log density are interpolated by
//! polynomials, and each line is integrated up to the very point where it crosses that value.

use super::lattice::Lattice;
use crate::likelihood::Scale;
use crate::numeric::{interrupt, root};

/// The nodes that each polynomial passes through.
const STENCIL: usize = 6;

/// Segments this far below the peak hold less than 1e-8 of the posterior together.
const NEGLIGIBLE: f64 = -22.0;

/// Gauss's three-point rule on the unit interval.
const GAUSS: [(f64, f64); 3] = [
    (0.112_701_665_379_258_3, 5.0 / 18.0),
    (0.5, 8.0 / 18.0),
    (0.887_298_334_620_741_7, 5.0 / 18.0),
];

/// Newton's forward differences, from a node that lies `lead` before the start of a segment.
#[derive(Debug, Clone, Copy)]
struct Polynomial {
    terms: [f64; STENCIL],
    lead: f64,
}

impl Polynomial {
    fn through(values: &[f64], segment: usize) -> Self {
        let size = values.len().min(STENCIL);
        let first = segment.saturating_sub(STENCIL / 2 - 1).min(values.len() - size);
        let mut terms = [0.0; STENCIL];
        terms[..size].copy_from_slice(&values[first..first + size]);
        for order in 1..size {
            (order..size).rev().for_each(|i| terms[i] = (terms[i] - terms[i - 1]) / order as f64);
        }
        Self { terms, lead: (segment - first) as f64 }
    }

    fn at(&self, t: f64) -> f64 {
        (0..STENCIL).rev().fold(0.0, |sum, i| self.terms[i] + (t + self.lead - i as f64) * sum)
    }
}

/// The stretch of a line between two nodes, with `t` from 0 to 1.
#[derive(Debug)]
struct Segment {
    link: Polynomial,
    ln_density: Polynomial,
    /// A polynomial can overshoot where the density falls off a cliff.
    ceiling: f64,
    ends: [f64; 2],
}

impl Segment {
    fn integral(&self, from: f64, to: f64, f: impl Fn(f64) -> f64) -> f64 {
        let term = |&(p, weight): &(f64, f64)| {
            let t = from + p * (to - from);
            weight * self.ln_density.at(t).min(self.ceiling).exp() * f(t)
        };
        (to - from) * GAUSS.iter().map(term).sum::<f64>()
    }

    /// Where the quantity has a value that lies between its ends.
    fn crossing(&self, link: f64) -> f64 {
        let [start, end] = self.ends.map(|end| end - link);
        root::between(|t| self.link.at(t) - link, (0.0, start), (1.0, end), 1e-9).0
    }

    fn mass_below(&self, link: f64) -> f64 {
        let t = self.crossing(link);
        let (from, to) = if self.ends[0] < self.ends[1] { (0.0, t) } else { (t, 1.0) };
        self.integral(from, to, |_| 1.0)
    }
}

#[derive(Debug)]
pub struct Marginal {
    segments: Vec<Segment>,
    /// The least and greatest link value of each segment, and its mass.
    spans: Vec<[f64; 3]>,
    total: f64,
    /// Link values at even shares of the mass, from which searches start.
    guides: Vec<f64>,
    scale: Scale,
}

impl Marginal {
    /// `None` if the quantity is constant, or is not finite on a part that matters.
    pub fn new(lattice: &Lattice, links: &[f64], scale: Scale) -> Option<Self> {
        let weights = lattice.weights();
        let lost: f64 = links
            .iter()
            .zip(&weights)
            .filter(|weighted| !weighted.0.is_finite())
            .map(|weighted| weighted.1)
            .sum();
        let change = |axis: usize| {
            let pairs = lattice.lines(axis).iter().flat_map(|line| line.windows(2));
            // The root keeps a few vast changes in a tail from deciding.
            let changes =
                pairs.map(|pair| weights[pair[0]] * (links[pair[1]] - links[pair[0]]).abs().sqrt());
            (changes.filter(|change| change.is_finite()).sum::<f64>(), axis)
        };
        let (most, axis) =
            (0..lattice.dimension()).map(change).max_by(|a, b| a.0.total_cmp(&b.0))?;
        if lost > 1e-7 || most == 0.0 {
            return None;
        }
        let mut segments = Vec::new();
        for line in
            lattice.lines(axis).iter().flat_map(|line| line.split(|&i| !links[i].is_finite()))
        {
            let (edge_links, heights): (Vec<f64>, Vec<f64>) =
                line.iter().map(|&i| (links[i], lattice.nodes[i].ln_weight)).unzip();
            for i in (1..line.len()).filter(|&i| heights[i - 1].max(heights[i]) > NEGLIGIBLE) {
                segments.push(Segment {
                    link: Polynomial::through(&edge_links, i - 1),
                    ln_density: Polynomial::through(&heights, i - 1),
                    ceiling: heights[i - 1].max(heights[i]) + 0.5,
                    ends: [edge_links[i - 1], edge_links[i]],
                });
            }
        }
        let span = |segment: &Segment| {
            let [a, b] = segment.ends;
            [a.min(b), a.max(b), segment.integral(0.0, 1.0, |_| 1.0)]
        };
        let spans: Vec<[f64; 3]> = segments.iter().map(span).collect();
        let total = spans.iter().map(|span| span[2]).sum();
        let guides = guides(&spans, total);
        (guides.first()? < guides.last()?).then_some(Self { segments, spans, total, guides, scale })
    }

    fn cdf(&self, link: f64) -> f64 {
        interrupt::tick(self.spans.len());
        let below = |(&[low, high, mass], segment): (&[f64; 3], &Segment)| match link {
            _ if link >= high => mass,
            _ if link <= low => 0.0,
            _ => segment.mass_below(link),
        };
        self.spans.iter().zip(&self.segments).map(below).sum::<f64>() / self.total
    }

    fn link_at(&self, p: f64) -> f64 {
        let (p, n) = (p.clamp(1e-9, 1.0 - 1e-9), self.guides.len());
        let start = self.guides[((p * n as f64) as usize).min(n - 1)];
        let spread = match self.guides[3 * n / 4] - self.guides[n / 4] {
            0.0 => self.guides[n - 1] - self.guides[0],
            spread => spread,
        };
        let miss = self.cdf(start) - p;
        let end = f64::MAX.copysign(-miss);
        let found =
            root::toward(|x| self.cdf(x) - p, (start, miss), 0.1 * spread, end, 1e-9 * spread);
        found.root()
    }

    pub fn quantile(&self, p: f64) -> f64 {
        self.scale.natural(self.link_at(p))
    }

    /// The shortest interval, by a golden-section search for the share that lies below it.
    pub fn hpd(&self, level: f64) -> [f64; 2] {
        const GOLDEN: f64 = 0.618_033_988_749_894_9;
        let interval = |below: f64| (below, [below, below + level].map(|p| self.quantile(p)));
        let length = |candidate: &(f64, [f64; 2])| candidate.1[1] - candidate.1[0];
        let (mut low, mut high) = (0.0, 1.0 - level);
        let (mut left, mut right) = (interval(high * (1.0 - GOLDEN)), interval(high * GOLDEN));
        for _ in 0..22 {
            if length(&right) < length(&left) {
                (low, left) = (left.0, right);
                right = interval(low + GOLDEN * (high - low));
            } else {
                (high, right) = (right.0, left);
                left = interval(high - GOLDEN * (high - low));
            }
        }
        // A density that is highest at an end of its range gives an interval that reaches it.
        let [least, most] = [f64::NEG_INFINITY, f64::INFINITY].map(|end| self.scale.natural(end));
        let reaching = [
            (low == 0.0).then(|| [least, self.quantile(level)]),
            (high == 1.0 - level).then(|| [self.quantile(1.0 - level), most]),
        ];
        let is_shorter = |ends: &[f64; 2]| ends[1] - ends[0] <= length(&left) * (1.0 + 1e-6);
        reaching.into_iter().flatten().find(is_shorter).unwrap_or(left.1)
    }

    /// The mean distance from a natural value.
    pub fn mean_distance(&self, value: f64) -> f64 {
        let link = self.scale.link(value);
        let part = |(span, segment): (&[f64; 3], &Segment)| {
            let distance = |t: f64| {
                (self.scale.natural(segment.link.at(t).clamp(span[0], span[1])) - value).abs()
            };
            let t = if span[0] < link && link < span[1] { segment.crossing(link) } else { 0.5 };
            segment.integral(0.0, t, distance) + segment.integral(t, 1.0, distance)
        };
        self.spans.iter().zip(&self.segments).map(part).sum::<f64>() / self.total
    }

    /// `count` link values that span all but `tail` of each end, each with its density.
    pub fn density(&self, tail: f64, count: usize) -> Vec<[f64; 2]> {
        let low = self.link_at(tail);
        let step = (self.link_at(1.0 - tail) - low) / (count as f64 - 1.0);
        let edges: Vec<f64> =
            (0..=count).map(|i| self.cdf(low + (i as f64 - 0.5) * step)).collect();
        (0..count)
            .map(|i| [low + i as f64 * step, (edges[i + 1] - edges[i]).max(0.0) / step])
            .collect()
    }
}

/// The middles of the segments at 200 even shares of the mass.
fn guides(spans: &[[f64; 3]], total: f64) -> Vec<f64> {
    let mut middles: Vec<(f64, f64)> = spans.iter().map(|s| (0.5 * (s[0] + s[1]), s[2])).collect();
    middles.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut guides, mut below) = (Vec::new(), 0.0);
    for (middle, mass) in middles {
        below += mass / total;
        guides.resize(((200.0 * below + 0.5) as usize).max(guides.len()), middle);
    }
    guides
}
