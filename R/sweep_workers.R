# Where a sweep's rows run. Neither future nor progressr is loaded for it: a user who set a plan or
# asked for progress has loaded them already.

run_sweep <- function(job, parameters) {
  advance <- function(rows) NULL
  if (isNamespaceLoaded("progressr")) {
    progressor <- progressr::progressor(steps = length(parameters[[1]]))
    advance <- function(rows) progressor(amount = rows)
  }
  in_process <- !isNamespaceLoaded("future") || inherits(future::plan(), "sequential")
  solve <- if (in_process) solve_rows else solve_on_workers
  if (!has_functions(list(job, parameters))) return(solve(job, parameters, NULL, advance))

  # Each row has a seed of its own. The user's stream moves on only if some row drew from it.
  job$random_state <- random_state()
  on.exit(set_random_state(job$random_state))
  seeds <- sample.int(.Machine$integer.max, length(parameters[[1]]), useHash = TRUE)
  advanced <- random_state()
  rows <- solve(job, parameters, seeds, advance)
  if (any(rows$drew)) on.exit(set_random_state(advanced))
  rows
}

# A future costs about 50 ms, so chunks aim at three seconds, once `pace`, the seconds per row, is
# known. They shrink towards the end, so that workers finish together.
chunk_size <- function(left, workers, pace) {
  size <- if (is.na(pace)) {
    min(1000, left / (2 * workers))
  } else {
    max(min(3 / pace, left / (workers + 0.5)), 0.4 / pace)
  }
  min(ceiling(size), left)
}

clock_tick <- 1e-3 # In seconds: the least time that proc.time() tells from none

# Runs on a worker. Where that shares the user's temporary folder, it leaves its process number in
# `job$folder`, and stops between rows once that folder is gone.
solve_chunk <- function(job, parameters, seeds) {
  started <- proc.time()[["elapsed"]]
  local <- dir.exists(job$folder)
  if (local) {
    marker <- file.path(job$folder, paste(Sys.info()[["nodename"]], Sys.getpid()))
    file.create(marker)
    on.exit(unlink(marker))
  }
  stopped <- function() local && !dir.exists(job$folder)
  rows <- solve_rows(job, parameters, seeds, stopped = stopped)
  rows$pace <- max(proc.time()[["elapsed"]] - started, clock_tick) / length(rows$status)
  rows
}

# Returns a future, or the error that kept it from starting.
start_chunk <- function(job, parameters, seeds, needs) {
  tryCatch(
    # The data travel inside the call, since each global costs a round trip to the worker.
    future::future(
      as.call(list(solve_chunk, job, parameters, seeds)),
      substitute = FALSE, envir = baseenv(), packages = needs$packages,
      globals = if (length(needs$globals) > 0) needs$globals else FALSE, seed = NULL
    ),
    FutureError = identity
  )
}

# Before version 1.40, future does not replace a worker that has died.
restart_workers <- function() {
  strategies <- future::plan("list")
  try(future::plan(future::sequential), silent = TRUE)
  try(future::plan(strategies), silent = TRUE)
  !inherits(future::plan(), "sequential")
}

has_ended <- function(task) {
  !inherits(task$work, "Future") ||
    tryCatch(future::resolved(task$work, timeout = 0.01), FutureError = function(condition) TRUE)
}

finish_chunk <- function(job, task) {
  rows <- task$work
  if (inherits(rows, "Future")) rows <- tryCatch(future::value(rows), FutureError = identity)
  if (!inherits(rows, "FutureError")) return(rows)
  failed <- empty_rows(job, length(task$rows))
  failed$status[] <- "worker"
  failed$message[] <- conditionMessage(rows)
  failed
}

# Ends the chunks that still run. On Windows a signal would kill the worker, so there, as on other
# machines, a chunk stops after its current row.
stop_chunks <- function(folder) {
  markers <- list.files(folder)
  unlink(folder, recursive = TRUE)
  here <- markers[startsWith(markers, paste0(Sys.info()[["nodename"]], " "))]
  processes <- setdiff(as.integer(sub(".* ", "", here)), Sys.getpid())
  if (.Platform$OS.type == "unix") tools::pskill(processes, tools::SIGINT)
}

solve_on_workers <- function(job, parameters, seeds, advance) {
  size <- length(parameters[[1]])
  job$folder <- tempfile("sweep")
  dir.create(job$folder)
  pool <- list2env(list(
    job = job, parameters = parameters, seeds = seeds, advance = advance,
    workers = min(future::nbrOfWorkers(), 100), needs = needs_of(list(job, parameters)),
    rows = empty_rows(job, size), running = list(), sent = 0, pace = NA, can_restart = TRUE
  ))
  tryCatch(
    while (pool$sent < size || length(pool$running) > 0) {
      has_room <- pool$sent < size && length(pool$running) < pool$workers
      if (has_room) launch_chunk(pool) else collect_chunks(pool)
    },
    # In a terminal the interrupt reaches the workers too, and they hand in what they have.
    interrupt = function(condition) await_chunks(pool, seconds = 0.3),
    finally = {
      stop_chunks(job$folder)
      await_chunks(pool, seconds = 10)
    }
  )
  pool$rows
}

launch_chunk <- function(pool) {
  left <- length(pool$rows$status) - pool$sent
  rows <- pool$sent + seq_len(chunk_size(left, pool$workers, pool$pace))
  start <- function() {
    start_chunk(pool$job, lapply(pool$parameters, `[`, rows), pool$seeds[rows], pool$needs)
  }
  work <- start()
  if (!inherits(work, "Future") && pool$can_restart) {
    await_chunks(pool, seconds = Inf)
    if (restart_workers()) work <- start()
    pool$can_restart <- inherits(work, "Future")
  }
  pool$running <- c(pool$running, list(list(work = work, rows = rows)))
  pool$sent <- max(rows)
}

collect_chunks <- function(pool) {
  ready <- vapply(pool$running, has_ended, logical(1))
  tasks <- pool$running[ready]
  pool$running <- pool$running[!ready]
  for (task in tasks) {
    chunk <- finish_chunk(pool$job, task)
    pool$rows$values <- with_columns(pool$rows$values, colnames(chunk$values))
    pool$rows$values[task$rows, colnames(chunk$values)] <- chunk$values
    for (part in setdiff(names(pool$rows), "values")) pool$rows[[part]][task$rows] <- chunk[[part]]
    pool$pace <- chunk$pace %||% pool$pace
    pool$advance(length(task$rows))
  }
  if (!any(ready)) Sys.sleep(0.015)
}

await_chunks <- function(pool, seconds) {
  deadline <- proc.time()[["elapsed"]] + seconds
  while (length(pool$running) > 0 && proc.time()[["elapsed"]] < deadline) collect_chunks(pool)
}
