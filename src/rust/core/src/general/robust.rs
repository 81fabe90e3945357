//! The sandwich estimate of a covariance, for case weights and for clusters of related units.

mod leverage;

use super::data::Data;
use super::model::Model;
use super::sums::Point;
use crate::likelihood::Fit;
use crate::sample::{Sample, Selection};
use nalgebra::{DMatrix, DVector};

impl Model {
    /// `V (Σ s s') V`, where `V` is the fit's own covariance and `s` the score of one cluster.
    /// `clusters` has a code for each row, or is empty if each row is its own.
    pub fn robust_covariance(&self, sample: &Sample, clusters: &[i32], fit: &Fit) -> Vec<f64> {
        let n = self.fixed.len();
        let covariance = DMatrix::from_column_slice(n, n, &fit.covariance);
        let mut total = DMatrix::zeros(n, n);
        self.visit_clusters(sample, clusters, fit, |_, score| {
            let influence = &covariance * score;
            total.ger(1.0, &influence, &influence, 1.0);
        });
        total.as_slice().to_vec()
    }

    /// Visits the rows of each cluster, with their score.
    fn visit_clusters(
        &self,
        sample: &Sample,
        clusters: &[i32],
        fit: &Fit,
        mut each: impl FnMut(&Data, DVector<f64>),
    ) {
        let (n, point) = (self.fixed.len(), Point { theta: &fit.theta, origin: &[] });
        let cluster = |row: usize| clusters.get(row).map_or(row, |&code| code as usize);
        let mut rows: Vec<_> = (0..sample.time.len())
            .map(|row| (row, sample.failed[row], sample.withdrawn[row]))
            .collect();
        rows.sort_by_key(|row| cluster(row.0));
        for members in rows.chunk_by(|a, b| cluster(a.0) == cluster(b.0)) {
            let data = Data::of(self, &Selection::new(sample, members).sample());
            let mut score = DVector::zeros(n);
            for block in self.blocks.iter().filter(|block| !block.groups.is_empty()) {
                let gradient = self.sums(block, &data, point, true).gradient;
                block.free.iter().zip(&gradient).for_each(|(&p, &slope)| score[p] = slope);
            }
            each(&data, score);
        }
    }
}
