parameters <- data.frame(gamma = c(-1, seq(1, 10, length.out = 39)))

local_workers <- function(envir = parent.frame()) {
  testthat::skip_if_not_installed("future")
  skip_unless_installed()
  previous <- future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(previous), envir)
}

test_that("two worker processes give the rows of one process", {
  expected <- sweep_equilibrium(small_model(), firm(), parameters)
  local_workers()
  # A statistic from the workspace that leans on another object there.
  home <- globalenv()
  home$hact_test_offset <- 1000
  withr::defer(rm("hact_test_offset", envir = home))
  statistics <- list(pid = eval(quote(function(eq) Sys.getpid() + hact_test_offset), home))
  swept <- sweep_equilibrium(small_model(), firm(), parameters, statistics)
  expect_identical(swept[names(expected)], as.data.frame(expected))
  expect_length(setdiff(swept$pid - 1000, c(NA, Sys.getpid())), 2)
})

test_that("a worker that dies costs only its chunk", {
  skip_on_cran()
  local_workers()
  fatal <- list(
    pid = function(eq) if (eq$assets > 3.5) tools::pskill(Sys.getpid()) else Sys.getpid()
  )
  swept <- suppressWarnings(sweep_equilibrium(
    small_model(), huggett(), data.frame(bonds = c(4, 1, 2, 3)), fatal
  ))
  expect_identical(swept$status, c("worker", "ok", "ok", "ok"))
  expect_false(Sys.getpid() %in% swept$pid)
})

test_that("a chunk that cannot start does not run in the user's process", {
  skip_on_cran()
  skip_if_not_installed("future")
  skip_unless_installed()
  cluster <- parallel::makeCluster(2)
  previous <- future::plan(future::cluster, workers = cluster)
  withr::defer(try(future::plan(previous), silent = TRUE))
  parallel::stopCluster(cluster)
  swept <- suppressWarnings(sweep_equilibrium(
    small_model(), huggett(), data.frame(bonds = 1:4), list(pid = function(eq) Sys.getpid())
  ))
  expect_false(Sys.getpid() %in% swept$pid)
  expect_true(all(swept$status == "worker" | !is.na(swept$pid)))
})

# Evaluates `code` as a user would, in the workspace, and cleans up after the test.
in_workspace <- function(code, envir = parent.frame()) {
  before <- ls(globalenv())
  withr::defer(rm(list = setdiff(ls(globalenv()), before), envir = globalenv()), envir)
  eval(substitute(code), globalenv())
}

test_that("workers keep globals and closures apart, wherever the functions are", {
  job <- in_workspace({
    supply <- 1
    unit <- 3
    from_workspace <- function() supply
    worth <- function(x) UseMethod("worth")
    assign("worth.default", function(x) unit * x)
    make_excess <- function(supply, ...) {
      function(r, assets, extra) assets - supply - from_workspace() - extra$f() - sum(...)
    }
    list(
      market = hact::custom_market(
        function(r) list(w = supply), make_excess(0.25, unit / 6),
        parameters = list(extra = list(f = function() unit / 12))
      ),
      statistics = list(worth = function(eq) worth(eq$assets))
    )
  })
  local_workers()
  swept <- sweep_equilibrium(small_model(), job$market, data.frame(gamma = 2:5), job$statistics)
  expect_near(unlist(swept[c("w", "assets", "worth")]), rep(c(1, 2, 6), each = 4), 1e-7)
})

test_that("random statistics are the same under every plan", {
  statistics <- list(
    seeded = function(eq) mean(simulate(eq, 5, seed = 1)$wealth), free = function(eq) runif(1)
  )
  sweep <- function(statistics) {
    withr::local_seed(3)
    swept <- sweep_equilibrium(small_model(), firm(), parameters[-1, , drop = FALSE], statistics)
    list(swept = swept, next_draw = runif(1))
  }
  alone <- sweep(statistics)
  expect_identical(anyDuplicated(alone$swept$free), 0L)
  first <- solve_equilibrium(small_model(gamma = 1), firm())
  expect_identical(alone$swept$seeded[1], statistics$seeded(first))
  untouched <- withr::with_seed(3, runif(1))
  expect_identical(sweep(statistics["seeded"])$next_draw, untouched)
  expect_false(alone$next_draw == untouched)
  local_workers()
  expect_identical(sweep(statistics), alone)
})

test_that("chunks follow the pace of the rows, and never overrun", {
  expect_identical(chunk_size(1e6, 2, pace = 1e-3), 3000)
  expect_identical(chunk_size(1e6, 2, pace = 10), 1)
  expect_identical(chunk_size(7, 2, pace = 1e-3), 7)
})

test_that("progress adds up to the rows", {
  skip_if_not_installed("progressr")
  loadNamespace("progressr")
  done <- 0
  count <- function(condition) if (condition$type == "update") done <<- done + condition$amount
  progressr::with_progress(
    withCallingHandlers(sweep_equilibrium(small_model(), firm(), parameters), progression = count),
    handlers = progressr::handler_void(), enable = TRUE
  )
  expect_identical(done, 40)
})

test_that("a real interrupt returns the finished rows, in one process or on workers", {
  skip_on_cran()
  skip_if_not_installed("callr")
  skip_if_not_installed("future")
  stall_at_third_row <- function(started, model, workers) {
    if (workers > 1) future::plan(future::multisession, workers = workers)
    stall <- function(eq) {
      if (eq$assets > 3.5 && started()) Sys.sleep(20)
      1
    }
    rows <- data.frame(bonds = c(1, 2, 4, 4))
    swept <- suppressWarnings(
      hact::sweep_equilibrium(model, hact::huggett(), rows, list(x = stall))
    )
    structure(swept, free_workers = future::nbrOfFreeWorkers())
  }
  for (workers in 1:2) {
    swept <- interrupt_work(local_hact_session(), stall_at_third_row, small_model(), workers)
    expect_true(nrow(swept) %in% 1:2)
    expect_near(swept$assets, swept$bonds, 1e-8)
    if (.Platform$OS.type == "unix") expect_equal(attr(swept, "free_workers"), workers)
  }
})
