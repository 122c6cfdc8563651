# lintr on all R code. The package must be installed, so that its functions are known.

# These files hold methods of generics that are registered lazily, whose dots lintr takes for style.
lazy <- c("result.R", list.files("R", "^plot_"))
exclusions <- lapply(stats::setNames(nm = lazy), function(file) list(object_name_linter = Inf))
package_lints <- lintr::lint_dir("R", exclusions = c(list("RcppExports.R"), exclusions))

# Tests, scripts and documents use functions that other files define, which lintr cannot see.
script_linters <- lintr::linters_with_defaults(
  line_length_linter = lintr::line_length_linter(100), object_usage_linter = NULL
)
scripts <- list.files(
  c("tests", "tools", "bench", "vignettes", "inst"), "\\.(R|Rmd)$",
  recursive = TRUE, full.names = TRUE
)
script_lints <- lapply(scripts, lintr::lint, linters = script_linters, parse_settings = FALSE)

# Of two definitions of one name, R would silently keep the later.
defined <- unlist(lapply(list.files("R", full.names = TRUE), function(file) {
  lapply(parse(file), function(x) if (is.call(x) && identical(x[[1]], quote(`<-`))) deparse(x[[2]]))
}))
if (anyDuplicated(defined) > 0) stop("Defined twice: ", toString(defined[duplicated(defined)]))

found <- Filter(length, c(list(package_lints), script_lints))
for (lints in found) print(lints)
quit(status = as.integer(length(found) > 0))
