//! The [`Ranks`] of a test with binomial removals.
//!
//! Between two seen failures the state is how many spare units are on test, and how many withdrawn
//! ones have failed unseen.

use super::ranks::Ranks;
use crate::numeric::interrupt;
use crate::numeric::progress;

/// Smaller probabilities are dropped, since their products would be subnormal and slow.
const FLOOR: f64 = 1e-150;

/// About how many multiplications [`ranks`] takes.
pub fn work(units: u64, failures: u64) -> f64 {
    failures as f64 * ((units - failures) as f64 + 20.0).powi(3) / 6.0
}

pub fn ranks(units: u64, failures: u64, p: f64) -> Ranks {
    let (spare, failures) = ((units - failures) as usize, failures as usize);
    let nothing = vec![0.0; units as usize];
    let mut ranks = Ranks { seen: nothing.clone(), last: nothing, ..Ranks::default() };
    // By spare units on test, then by unseen failures.
    let mut chance: Vec<Vec<f64>> = (0..=spare).map(|kept| vec![0.0; spare - kept + 1]).collect();
    chance[spare][0] = 1.0;
    for seen in 0..failures {
        for (kept, row) in chance.iter_mut().enumerate() {
            let (on_test, mut waiting) = ((failures - seen + kept) as f64, 0.0);
            for (unseen, chance) in row.iter_mut().enumerate() {
                let unfailed = (failures - seen + spare - unseen) as f64;
                let reached = *chance + waiting;
                let share = if reached > FLOOR { reached / unfailed } else { 0.0 };
                (*chance, waiting) = (share * on_test, share * (unfailed - on_test));
                ranks.seen[seen + unseen] += *chance;
                ranks.last[seen + unseen] += if seen + 1 == failures { *chance } else { 0.0 };
            }
        }
        thin(&mut chance, p);
        progress::pulse();
    }
    ranks
}

/// Withdraws each spare unit with probability `p`.
fn thin(chance: &mut [Vec<f64>], p: f64) {
    // The binomial law of how many of `kept` stay, built up a unit at a time.
    let mut stay = vec![1.0];
    for kept in 1..chance.len() {
        stay.push(0.0);
        (1..=kept).rev().for_each(|k| stay[k] = p * stay[k] + (1.0 - p) * stay[k - 1]);
        stay[0] *= p;
        let (fewer, rest) = chance.split_at_mut(kept);
        interrupt::tick(kept * rest[0].len() / 8);
        for (row, share) in fewer.iter_mut().zip(&stay).filter(|to| *to.1 > FLOOR) {
            row.iter_mut().zip(&rest[0]).for_each(|(to, from)| *to += share * from);
        }
        rest[0].iter_mut().for_each(|x| *x *= stay[kept]);
    }
}

/// The information on the logit of `p`: `p (1 - p)` for each unit exposed to each removal.
pub fn removal_information(units: u64, failures: u64, p: f64) -> f64 {
    let ever_removed = -((failures - 1) as f64 * (-p).ln_1p()).exp_m1();
    if p < 1.0 {
        (units - failures) as f64 * (1.0 - p) * ever_removed
    } else {
        0.0
    }
}
