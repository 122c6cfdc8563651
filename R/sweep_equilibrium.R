#' Solve many equilibria
#'
#' Solves the economy once for each row of `parameters`. Only the rows of the result are kept, so
#' memory does not grow with the solutions.
#'
#' The sweep runs in the R process, unless you have set a plan with `future::plan()`; it then sends
#' chunks of rows to that plan's workers, on which hact must be installed. For a progress bar, wrap
#' the call in `progressr::with_progress()`, or set `progressr::handlers(global = TRUE)`.
#'
#' Every plan gives the same numbers. Your functions travel with the objects of the workspace that
#' they name. Each row has its own random seed, drawn from the current state of the generator, so
#' [set.seed()] before the sweep repeats it.
#'
#' A row that fails costs only that row, and a worker that dies only its chunk of rows. An
#' interrupted sweep stops its workers and returns the rows that it finished, with a warning.
#'
#' @inheritParams calibrate_equilibrium
#' @inheritParams solve_equilibrium
#' @param parameters A data frame with a column for each parameter of the model or market to change,
#'   named as in [update()][update.hact_model]. Use a list column for a vector such as `levels`.
#' @return A data frame with one row per row of `parameters`: its columns, the equilibrium's, one
#'   for each number of `statistics`, and
#' * `status`: `"ok"`, or the cause of a failure: `"input"`, `"no_equilibrium"`, `"convergence"`,
#'   `"statistic"` (the equilibrium's columns are filled), `"worker"`, or `"error"` for any other.
#' * `message`: the text of the failure or of a warning, or `""`.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' swept <- sweep_equilibrium(
#'   model, aiyagari(0.95, 0.35, 0.1),
#'   parameters = expand.grid(gamma = c(2, 5, 10), psi = c(0.5, 1.5)),
#'   statistics = list(gini = function(eq) inequality(eq)$gini)
#' )
#' swept[c("gamma", "psi", "r", "gini", "status")]
#' plot(swept)
#' @export
sweep_equilibrium <- function(model, market, parameters, statistics = NULL, method = "auto",
                              control = solver_control()) {
  check_model(model)
  check_market(market)
  control_for_core(control, method)
  parameters <- check_parameters(parameters, model, market)
  columns <- equilibrium_columns(model, market, has_government(market, names(parameters)))
  inform_of_replaced(model, market, names(parameters))
  job <- list(
    model = model, market = market, method = method, control = control, columns = columns,
    statistics = check_statistics(statistics, c(names(parameters), columns, "status", "message"))
  )

  rows <- run_sweep(job, parameters)
  done <- !is.na(rows$status)
  if (!all(done)) {
    warn_hact(
      "interrupt",
      "The sweep was interrupted after {count(sum(done))} of {count(length(done))} rows."
    )
  }
  if (any(rows$cramped)) {
    warn_hact(
      "grid",
      "In {count(sum(rows$cramped))} of the rows,",
      "the upper bound holds enough mass to move the answer.",
      hint = "See the column `message`, and raise `upper` or leave it `NULL`."
    )
  }
  unseen <- Filter(function(x) !any(is_from(colnames(rows$values), x)), names(job$statistics))
  rows$values <- with_columns(rows$values, unseen)
  solved <- setdiff(colnames(rows$values), names(parameters))
  result <- c(
    lapply(parameters, `[`, done),
    lapply(stats::setNames(nm = solved), function(name) unname(rows$values[done, name])),
    list(status = rows$status[done], message = rows$message[done])
  )
  new_table(result, "hact_sweep", list(parameters = names(parameters)))
}

check_parameters <- function(parameters, model, market) {
  check_given(parameters, "parameters")
  if (!is.data.frame(parameters) || ncol(parameters) == 0) {
    abort_input(
      "`parameters` must be a data frame with a column for each parameter,",
      "not {describe(parameters)}.",
      hint = "For all combinations of some values, use `expand.grid()`."
    )
  }
  allowed <- c(changeable_names(model), market_parameters(market))
  lapply(check_names(parameters, "parameters", allowed), function(column) {
    if (is.matrix(column)) asplit(column, 1) else column
  })
}

# Room for `size` rows; a row's status is NA until it is done.
empty_rows <- function(job, size) {
  list(
    values = matrix(NA_real_, size, length(job$columns), dimnames = list(NULL, job$columns)),
    status = rep(NA_character_, size), message = character(size), cramped = logical(size),
    drew = logical(size)
  )
}

# A row's parts and statistics can bring columns that earlier rows did not have.
with_columns <- function(values, names) {
  more <- setdiff(names, colnames(values))
  if (length(more) == 0) return(values)
  cbind(values, matrix(NA_real_, nrow(values), length(more), dimnames = list(NULL, more)))
}

# Solves the rows in turn. An interrupt ends it early, with the rows so far.
solve_rows <- function(job, parameters, seeds, advance = function(rows) NULL,
                       stopped = function() FALSE) {
  size <- length(parameters[[1]])
  rows <- empty_rows(job, size)
  stride <- max(1, size %/% 100)
  tryCatch(
    for (k in seq_len(size)) {
      if (stopped()) break
      seeded <- if (!is.null(seeds)) seed_row(job, seeds[k])
      row <- solve_row(
        job, lapply(parameters, function(x) if (is.factor(x)) as.character(x[k]) else x[[k]])
      )
      rows$values <- with_columns(rows$values, names(row$values))
      rows$values[k, names(row$values)] <- row$values
      rows$message[k] <- row$message
      rows$cramped[k] <- row$cramped
      rows$drew[k] <- !is.null(seeds) && !identical(random_state(), seeded)
      rows$status[k] <- row$status
      if (k %% stride == 0 || k == size) advance((k - 1) %% stride + 1)
    },
    interrupt = function(condition) NULL
  )
  rows
}

# The user's state brings the user's kind of generator with it.
seed_row <- function(job, seed) {
  set_random_state(job$random_state)
  set.seed(seed)
  random_state()
}

is_time_limit <- function(condition) {
  limits <- paste("reached", c("elapsed", "CPU", "session elapsed", "session CPU"), "time limit")
  conditionMessage(condition) %in% gettext(limits, domain = "R")
}

solve_row <- function(job, values) {
  row <- list(values = numeric(), status = "ok", message = "", cramped = FALSE)
  note <- function(condition) {
    row$message <<- gsub("\\s+", " ", cli::ansi_strip(conditionMessage(condition)))
  }
  tryCatch(
    withCallingHandlers(
      {
        changed <- with_values(job$model, job$market, values)
        eq <- solve_equilibrium(changed$model, changed$market, job$method, job$control)
        row$values <- unlist(eq)
        row$values <- c(row$values, compute_statistics(job$statistics, eq))
      },
      hact_warning = function(condition) {
        note(condition)
        row$cramped <<- row$cramped || inherits(condition, "hact_warning_grid")
        invokeRestart("muffleWarning")
      }
    ),
    error = function(condition) {
      if (is_time_limit(condition)) stop(condition)
      note(condition)
      kind <- sub("hact_error_", "", grep("^hact_error_", class(condition), value = TRUE))
      row$status <<- if (length(row$values) > 0) "statistic" else c(kind, "error")[[1]]
    }
  )
  row
}
