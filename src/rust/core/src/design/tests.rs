use super::counts::Counts;
use super::ranks::Ranks;

#[test]
fn ranks_match_a_case_solved_by_hand() {
    // One of three survivors goes at the first failure, so the second to fail is seen in 2 of 3.
    let ranks = Ranks::new(4, &[1, 1], 2, 0.0);
    let expected = [(1.0, 0.0), (2.0 / 3.0, 2.0 / 3.0), (1.0 / 3.0, 1.0 / 3.0), (0.0, 0.0)];
    for (rank, (seen, last)) in (0..).zip(expected) {
        assert!((ranks.at(rank).0 - seen).abs() + (ranks.at(rank).1 - last).abs() < 1e-15);
    }
}

#[test]
fn ranks_account_for_every_failure_of_a_long_test() {
    let ranks = Ranks::new(2000, &[3; 500], 500, 1e-290);
    assert!((ranks.seen.iter().sum::<f64>() - 500.0).abs() < 1e-9);
    assert!((ranks.last.iter().sum::<f64>() - 1.0).abs() < 1e-12);
}

#[test]
fn like_groups_count_as_one_at_any_depth() {
    for (ln_hazard, depth) in [(-0.3, 60.0), (4.0, 5000.0)] {
        let one = Counts::of([(50, ln_hazard)].into_iter(), 45, depth);
        let two = Counts::of([(20, ln_hazard), (30, ln_hazard)].into_iter(), 45, depth);
        assert_eq!((one.iter().count(), two.iter().count()), (46, 46));
        assert!(one.iter().zip(two.iter()).all(|(a, b)| a.0 == b.0 && (a.1 - b.1).abs() < 1e-9));
    }
}
