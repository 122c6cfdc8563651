# From a change in the certainty equivalent to the rise in consumption that is worth as much. With
# hours the two differ, since only consumption rises.

# A transition's policies are evaluated on about so many of its dates.
most_stages <- 50

# For each type of `x`: what the log of a factor on all of its consumption, at time 0 and later,
# adds to the log certainty equivalents of its welfare_rows(). That is a number, if it is a multiple
# of that log, and else a function of it.
gain_curves <- function(x, frame) {
  Map(function(block, type) {
    hours <- block$model[["hours"]]
    if (identical(hours$maker, "hours_leisure")) return(hours$arguments$consumption_share)
    is_log <- identical(hours$maker, "hours_separable") && block$model$preferences$psi == 1
    if (is.null(hours) || is_log) return(1)
    stages <- stages_of(x, block, type)
    known <- list()
    function(log_factor) {
      key <- format(log_factor)
      if (is.null(known[[key]])) {
        gain <- from_core(core_consumption_gain(stages, log_factor))$gain
        # Of a life cycle, only the first age counts, and the core gives only that. It passes for
        # a certainty equivalent, which must be positive.
        block$columns$certainty_equivalent[seq_along(gain)] <- exp(gain)
        known[[key]] <<- log(welfare_rows(block)$certainty_equivalent)
      }
      known[[key]]
    }
  }, blocks_of(frame), seq_along(record_of(frame)$types))
}

stages_of <- function(x, block, type) {
  stage <- function(block, time) {
    list(type = block_for_core(block), households = block$columns, time = time)
  }
  if (!inherits(x, "hact_transition")) return(list(stage(block, 0)))
  dates <- every_few_dates(x$time, record_of(x)$breaks)
  lapply(dates, function(time) {
    stage(blocks_of(households_at(record_of(x), x$time, time))[[type]], time)
  })
}

every_few_dates <- function(times, breaks) {
  while (length(times) > most_stages) {
    fewer <- times[every_other_date(times, breaks)]
    if (length(fewer) == length(times)) break
    times <- fewer
  }
  times
}

# Logs of factors at which a curve is found, on either side of zero, until they enclose all gains.
log_factor_steps <- 0.03 * cumsum(1.25^(0:16))

# The logs of the factors at which `curve` gives each of `wanted`. They are infinite where no factor
# within reach does, as when utility is bounded.
invert_curve <- function(curve, wanted) {
  if (is.numeric(curve)) return(wanted / curve)
  side <- function(sign) {
    found <- list()
    for (log_factor in sign * log_factor_steps) {
      gain <- tryCatch(curve(log_factor), hact_error_convergence = function(e) {
        if (length(found) < 2) stop(e)
      })
      if (is.null(gain)) break
      found <- c(found, list(gain))
      if (length(found) == 1) next
      # One more point is kept beyond the last gain, so that the cubic has two on each side.
      if (!any(sign * (wanted - found[[length(found) - 1]]) > 0, na.rm = TRUE)) break
    }
    found
  }
  below <- side(-1)
  above <- side(1)
  logs <- c(-rev(log_factor_steps[seq_along(below)]), 0, log_factor_steps[seq_along(above)])
  interpolate_inverse(do.call(cbind, c(rev(below), 0, above)), logs, wanted)
}

# Each row of `gains` rises along `logs`. This is the cubic through the four points around `wanted`.
interpolate_inverse <- function(gains, logs, wanted) {
  passed <- rowSums(gains <= wanted)
  first <- pmin(pmax(passed - 1, 1), length(logs) - 3)
  at <- function(k) gains[cbind(seq_along(wanted), first + k)]
  inverse <- Reduce(`+`, lapply(0:3, function(k) {
    others <- lapply(setdiff(0:3, k), function(j) (wanted - at(j)) / (at(k) - at(j)))
    logs[first + k] * Reduce(`*`, others)
  }))
  # Where a curve is nearly flat, the cubic can leave the cell that holds the answer.
  inverse <- pmin(pmax(inverse, c(-Inf, logs)[passed + 1], na.rm = TRUE), c(logs, Inf)[passed + 1])
  ifelse(passed == 0, -Inf, ifelse(passed == length(logs), Inf, inverse))
}

warn_if_out_of_reach <- function(gain, mass = 1) {
  if (!any(gain[mass > 0] == Inf, na.rm = TRUE)) return(invisible())
  warn_hact(
    "undefined", "For some, no rise in consumption alone is worth as much as `new`, since the",
    "utility of consumption is bounded. Their gain is infinite."
  )
}
