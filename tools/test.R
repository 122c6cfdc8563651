# Runs the tests against the installed package. Usage: Rscript tools/test.R [filter]

Sys.setenv(NOT_CRAN = "true")
options(testthat.summary.max_reports = 100)
filter <- commandArgs(trailingOnly = TRUE)
results <- as.data.frame(testthat::test_dir(
  "tests/testthat",
  package = "hact", load_package = "installed", filter = if (length(filter) > 0) filter,
  reporter = "summary", stop_on_failure = FALSE
))
failed <- results$failed > 0 | results$error | results$warning > 0
skipped <- results$skipped & !failed
cat(sprintf("%d passed, %d failed", sum(!failed & !skipped), sum(failed)))
cat(if (any(skipped)) sprintf(", %d skipped", sum(skipped)), "\n", sep = "")
quit(status = as.integer(any(failed)))
