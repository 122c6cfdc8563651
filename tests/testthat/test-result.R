hjb <- solve_hjb(small_model(), 0.02)
eq <- small_equilibrium()

test_that("a filtered, reordered or bound solution is a plain data frame", {
  changed <- list(
    hjb[-1, ], hjb[rev(seq_len(nrow(hjb))), ], hjb[1:3], subset(hjb, state == 1), head(hjb),
    rbind(hjb, hjb), rbind(eq, eq), merge(hjb, data.frame(state = 1:2, name = c("a", "b"))),
    as.data.frame(hjb)
  )
  for (frame in changed) {
    expect_identical(class(frame), "data.frame")
    expect_null(attr(frame, "hact"))
    expect_refusal(solve_fpk(frame), "filtered, reordered or bound")
  }
  expect_identical(hjb[, "saving"], hjb$saving)
})

test_that("an edited solution is refused, but new columns are welcome", {
  edited <- hjb
  edited$saving[7] <- edited$saving[7] * (1 + 1e-15)
  expect_refusal(solve_fpk(edited), "has been edited")
  edited$saving <- as.character(hjb$saving)
  expect_refusal(glance(edited), "has been edited")
  eq$r <- 0.03
  expect_refusal(households(eq), "has been edited")
  hjb$note <- "mine"
  expect_identical(solve_fpk(hjb[seq_len(nrow(hjb)), ]), solve_fpk(solve_hjb(small_model(), 0.02)))
})

test_that("a table keeps its class while it keeps its columns", {
  table <- mpc(eq)
  expect_s3_class(table[table$state == 1, ], "hact_mpc")
  expect_identical(class(table[c("wealth", "mpc")]), "data.frame")
})

test_that("results work in dplyr", {
  skip_if_not_installed("dplyr")
  changed <- list(
    dplyr::filter(hjb, state == 1), dplyr::arrange(hjb, wealth), dplyr::bind_rows(hjb, hjb),
    dplyr::mutate(hjb, saving = 0), dplyr::select(hjb, wealth)
  )
  for (frame in changed) expect_identical(class(frame), "data.frame")
  expect_identical(
    dplyr::bind_rows(a = eq, b = small_equilibrium(gamma = 2), .id = "case")$case, c("a", "b")
  )
  expect_true(glance(dplyr::mutate(hjb, cash = income + 0.02 * wealth))$converged)
})

test_that("results work in write.csv(), kable() and ggplot()", {
  skip_if_not_installed("knitr")
  file <- withr::local_tempfile()
  for (result in list(eq, households(eq), mpc(eq))) {
    write.csv(result, file, row.names = FALSE)
    expect_equal(read.csv(file), as.data.frame(result), tolerance = 1e-13)
    expect_length(knitr::kable(result), nrow(result) + 2)
  }
  drawn <- ggplot2::ggplot(hjb, ggplot2::aes(wealth, saving)) + ggplot2::geom_point()
  expect_identical(ggplot2::layer_data(drawn)$y, hjb$saving)
})

test_that("slicing and renaming by other packages give plain frames", {
  skip_if_not_installed("dplyr")
  changed <- list(
    vctrs::vec_slice(hjb, 1:3), dplyr::rename(hjb, x = wealth), vctrs::vec_rbind(eq, eq),
    setNames(eq, toupper(names(eq))), dplyr::slice(hjb, 1:3)
  )
  for (frame in changed) expect_identical(class(frame), "data.frame")
  expect_true(glance(vctrs::vec_slice(hjb, seq_len(nrow(hjb))))$converged)
})

test_that("rows bound by base R's own method never pass for a solution", {
  bound <- rbind(data.frame(), eq, eq)
  for (verb in list(households, inequality, summary, plot, glance, refine)) {
    expect_refusal(verb(bound), "bound to other rows")
  }
  expect_identical(capture.output(print(bound)), capture.output(print(rbind(eq, eq))))
})

test_that("sorting or renaming in place reaches no other result", {
  skip_if_not_installed("data.table")
  eq <- small_equilibrium()
  hjb <- solve_hjb(small_model(), 0.02)
  before <- serialize(list(eq, hjb), NULL)
  derived <- list(households(eq), mpc(eq), welfare(eq, eq), solve_fpk(hjb), barriers(hjb))
  for (frame in derived) data.table::setnames(data.table::setorder(frame, wealth), "state", "z")
  expect_identical(serialize(list(eq, hjb), NULL), before)
  expect_refusal(inequality(derived[[1]]), "has been edited")
  data.table::setorder(attr(eq, "hact")$households, wealth)
  expect_refusal(inequality(eq), "has been edited")
})

test_that("results saved as text open, and edits to them are still noticed", {
  as_text <- function(x) unserialize(serialize(x, NULL, ascii = TRUE))
  saved <- readRDS(test_path("fixtures", "format-1.rds"))
  path <- solve_transition(eq, times = 0:3)
  for (result in c(list(eq, hjb, path), saved[c("equilibrium", "fpk", "transition")])) {
    copy <- as_text(result)
    expect_true(glance(copy)$converged)
    expect_refusal(glance(rbind(data.frame(), copy, copy)), "has been edited")
  }
  expect_near(inequality(as_text(eq))$gini, inequality(eq)$gini, 1e-14)
  edited <- as_text(hjb)
  edited$saving[7] <- signif(edited$saving[7], 9)
  expect_refusal(solve_fpk(edited), "has been edited")
})
