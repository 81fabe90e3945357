#' Censoring when no plan is stated
#'
#' Calibrated intervals, [life_boot()], [life_gof()] and [simulate.life_fit()] all simulate the test
#' that a sample came from. A `Surv` object or a table states no plan, so they repeat the censoring
#' that the data show, and print what they assumed.
#'
#' | the withdrawals fall | censoring | a simulated test |
#' |---|---|---|
#' | all at the last failure | Type-II | stops at the same number of failures |
#' | all at failures | progressive | withdraws the same numbers at the same failures |
#' | at failures, and after the last | progressive hybrid | does so too, and stops at that time |
#' | all at one time after the last failure | Type-I | stops at that time |
#' | in batches at other times | at fixed ages | withdraws units at those ages |
#' | singly at other times | random | withdraws units at those ages |
#'
#' In the last two, a unit that was withdrawn keeps its censoring age. A unit that failed is given a
#' later one, from the Kaplan-Meier estimate of the censoring distribution. No unit is followed
#' past the last time in its group.
#'
#' Each group is taken to be its own test, unless every withdrawal falls at a failure and some fall
#' at another group's. The groups were then tested jointly.
#'
#' Under a falling Gompertz hazard some units never fail. A simulated test that is left waiting for
#' them stops at the sample's last time, or at its own last failure if that is later.
#'
#' Some [tables][read_lifetest] tell their plan by their layout, and the sample then states it. In a
#' warranty table each shipment is a Type-I test, stopped at the age that it had reached. A life
#' table that counts several failures at one time, or has evenly spaced times, was kept at set
#' times. Its withdrawals are repeated at their ages even if all share a row with failures: it is
#' then a [progressive Type-I test][plan_progressive_type1] of each group or stress level.
#'
#' To overrule all this, state the plan with [lifetest()].
#'
#' @section Covariates:
#' Every unit keeps its covariates. If they take at most 50 values, each on 3 or more units, those
#' are stress levels, and each is its own test as a group would be; but levels whose survivors all
#' left at one last time share that limit. Other covariates leave the groups as the tests.
#'
#' Time-varying covariates or groups are refused, since the data do not show how they would have
#' gone on after a failure. They are recognised by every late row starting where another stops.
#'
#' @section Late entry:
#' Every unit keeps its age at entry, and its life is drawn given that it survived to that age.
#' Withdrawals are repeated at their ages, or at their times since entry unless those are more
#' varied.
#'
#' @section Inspections and rounding:
#' Withdrawals are repeated at their ages, and a unit is looked at when it is withdrawn.
#'
#' | the failures | a simulated test |
#' |---|---|
#' | lie between neighbouring times of one schedule | inspects every unit on that schedule |
#' | were each found at the unit's first look | looks at each unit once, at its own age |
#' | are exact, unless they came before a first look | watches each unit from its first look |
#' | lie in intervals that overlap | inspects each unit at the spacing of its own interval |
#'
#' A first look that the data do not show is drawn from the Kaplan-Meier estimate, with time
#' reversed. The last rule is the roughest, because the data show only two of a unit's inspections.
#' It gives survivors the median spacing, and if some failures are exact it watches that share of
#' the survivors.
#'
#' With a `resolution`, the simulated times are rounded again. If rounding has tied some failures,
#' a withdrawal at the time of one may be chance, so all are repeated at their ages.
#'
#' @examples
#' units <- data.frame(time = c(11, 19, 26, 33, 33), status = c(1, 1, 1, 1, 0))
#' life_gof(life_fit(units, "weibull"), seed = 1)
#' @name assumed_censoring
NULL

censoring_phrases <- c(
  none = "no censoring", type2 = "Type-II censoring", progressive = "progressive Type-II censoring",
  progressive_hybrid = "progressive censoring with a time limit", type1 = "Type-I censoring",
  fixed_ages = "censoring at fixed ages", random = "random censoring"
)

look_phrases <- c(
  schedule = "inspections at times common to the units",
  once = "one inspection of each unit, at its own age",
  first_look = "a first look, before which a failure's time is not seen",
  irregular = "inspections of each unit as far apart as the ends of its own interval"
)

# A sentence on what simulations assume, or NULL if the plan is stated.
format_censoring <- function(sample) {
  if (states_censoring(sample$plan)) {
    return(NULL)
  }
  found <- rust(rs_assumed(sample))
  kinds <- strsplit(found$kinds, " ")[[1L]]
  looks <- intersect(names(look_phrases), strsplit(found$looks, " ")[[1L]])
  censoring <- if (found$by_level > 0) level_censoring(kinds) else group_censoring(kinds, sample)
  if (found$from_entry > 0) censoring <- paste0(censoring, ", timed from entry")
  kept <- c(
    if (found$by_level == 0 && !is.null(sample[["x"]])) "covariates",
    if (!is.null(sample$entry)) "age at entry"
  )
  is_implied <- identical(looks, "once") || (length(looks) > 0L && all(kinds == "none"))
  parts <- c(
    if (!is_implied) censoring, look_phrases[looks],
    if (length(kept) > 0L) paste("each unit's own", enumerate(kept)),
    if (!is.null(sample$resolution)) paste("rounding to a step of", format(sample$resolution))
  )
  paste0(
    "No plan was stated, so the simulations repeat what the data show: ",
    paste(parts, collapse = "; "), "."
  )
}

# `kinds` has one for each group, or one for groups that were tested jointly.
group_censoring <- function(kinds, sample) {
  groups <- levels(sample$group)
  if (length(groups) < 2L) {
    censoring_phrases[[kinds]]
  } else if (length(kinds) == 1L) {
    paste("joint", censoring_phrases[[kinds]], "of all groups")
  } else if (all(kinds == kinds[1L])) {
    paste(censoring_phrases[[kinds[1L]]], "within each group")
  } else {
    members <- vapply(split(groups, factor(kinds, unique(kinds))), enumerate, "")
    paste(censoring_phrases[names(members)], "in", members, collapse = "; ")
  }
}

level_censoring <- function(kinds) {
  counts <- table(factor(kinds, unique(kinds)))
  where <- paste("of the", counted(length(kinds), "level"), "of the covariates")
  if (length(counts) == 1L) {
    paste(censoring_phrases[[kinds[1L]]], "at each", where)
  } else {
    paste(enumerate(paste(censoring_phrases[names(counts)], "at", counts)), where)
  }
}
