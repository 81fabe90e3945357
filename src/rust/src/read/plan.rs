//! Plans, and the test that a sample came from.

use super::{damaged, Fields, Problem};
use burrlife_core::error::{Error, Result};
use burrlife_core::likelihood::Likelihood;
use burrlife_core::plan::{self, Inferred, Plan, Separate, Settings};
use burrlife_core::simulate::Test;

impl Fields {
    /// These fields as a plan whose `n` has the size of each group.
    pub fn test(&self) -> Result<Test> {
        let sizes: Vec<u64> = self.numbers("n")?.iter().map(|&n| n as u64).collect();
        Ok(Test::new(self.plan(&(0..sizes.len()).collect::<Vec<_>>())?, sizes))
    }

    /// `levels` has, for each group of the test in order, the entry of `n` that its units are from.
    fn plan(&self, levels: &[usize]) -> Result<Box<dyn Plan>> {
        if !self.has("plans") {
            let numeric = |&name: &&str| Some((name.to_owned(), self.numbers(name).ok()?.to_vec()));
            let settings = Settings(self.names.iter().filter_map(numeric).collect());
            return plan::named(self.text("kind")?, &settings);
        }
        let (mut parts, mut units, mut end) = (Vec::new(), Vec::new(), 0);
        for part in Self::each(&self.get("plans")?)? {
            let start = end;
            end += part.numbers("n")?.len();
            let groups = levels.iter().filter(|level| (start..end).contains(level)).count();
            units.push(part.numbers("n")?.iter().sum::<f64>() as u64);
            parts.push((part.plan(&[])?, groups));
        }
        if parts.iter().any(|part| part.1 == 0) || levels.iter().any(|&level| level >= end) {
            return Err(damaged("plans"));
        }
        Ok(Box::new(Separate::new(parts).with_units(units)))
    }
}

impl<L: Likelihood> Problem<L> {
    /// The test that the sample came from: by its plan, or by the censoring that it shows. Every
    /// complete sample carries a Type-II plan, whether or not anyone stated one.
    pub fn test(&self) -> Result<Test> {
        let sample = self.sample.sample()?;
        if self.sample.has("plan") {
            let plan = self.sample.fields("plan")?;
            let is_complete =
                sample.is_right_censored() && sample.withdrawn.iter().all(|&x| x == 0.0);
            let kind = plan.text("kind")?;
            if kind != "unstated" && !(is_complete && kind == "type2") {
                return self.stated_test();
            }
        }
        let resolution = self.resolution()?;
        let assumed = Inferred::assume(&sample, resolution)?;
        Ok(Test { cohorts: assumed.cohorts, resolution, ..Test::new(assumed.plan, assumed.sizes) })
    }

    fn resolution(&self) -> Result<Option<f64>> {
        Ok(self.sample.numbers("resolution")?.first().copied())
    }

    /// The sample's plan as it stands, on units like the sample's own.
    pub fn stated_test(&self) -> Result<Test> {
        let (sample, plan) = (self.sample.sample()?, self.sample.fields("plan")?);
        let levels = self.sample.integers("level")?;
        let mut test = if levels.is_empty() && sample.covariates.is_empty() {
            plan.test()?
        } else {
            let level = |row: usize| levels.get(row).map_or(0, |&code| code as usize - 1);
            let found = sample.partition(level);
            let levels: Vec<usize> = found.cohorts.iter().map(|cohort| level(cohort.row)).collect();
            Test { cohorts: found.cohorts, ..Test::new(plan.plan(&levels)?, found.sizes) }
        };
        if !test.plan.suits(&test.sizes) {
            return Err(Error::Unsupported(
                "This plan cannot be repeated, because covariates vary among units that it treats \
                 as alike. Leave the plan out, or use confint() with method = \"profile\"."
                    .into(),
            ));
        }
        test.resolution = self.resolution()?;
        Ok(test)
    }
}
