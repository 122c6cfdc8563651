# Installs the R packages that DESCRIPTION lists: Debian's builds where they will do, else CRAN's.
# Usage: Rscript tools/dependencies.R run|test|develop

stage <- match.arg(commandArgs(trailingOnly = TRUE)[1], c("run", "test", "develop"))
fields <- c(
  "Imports", "LinkingTo", if (stage != "run") "Suggests",
  if (stage == "develop") "Config/Needs/development"
)
entries <- trimws(unlist(strsplit(read.dcf("DESCRIPTION", fields), ",")))
wanted <- data.frame(
  name = sub("[ (].*", "", entries),
  version = ifelse(grepl(">=", entries), gsub(".*>= *|\\)", "", entries), "0.0")
)

private <- ".library"
if (dir.exists(private)) .libPaths(c(private, .libPaths()))

lacking <- function() {
  present <- mapply(function(name, version) {
    nzchar(system.file(package = name)) && utils::packageVersion(name) >= version
  }, wanted$name, wanted$version)
  unique(wanted$name[!present])
}

# Only an R that reads Debian's library can use what apt installs.
if (length(lacking()) > 0 && "/usr/lib/R/site-library" %in% .libPaths()) {
  status <- system2("sh", c("tools/apt.sh", paste0("r-cran-", tolower(lacking()))))
  if (status == 75) stop("apt is still locked. Run this again once it is free.", call. = FALSE)
}

# The package itself needs a writable library too, so this is made even if nothing is lacking.
if (file.access(.libPaths()[1], 2) != 0 || .libPaths()[1] == .Library) {
  personal <- path.expand(strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][1])
  dir.create(personal, recursive = TRUE, showWarnings = FALSE)
  .libPaths(personal)
}

if (length(lacking()) > 0) {
  if (identical(unname(getOption("repos")["CRAN"]), "@CRAN@")) utils::chooseCRANmirror(ind = 1)
  # fs, which testthat needs, would otherwise ask for a system library.
  Sys.setenv(USE_BUNDLED_LIBUV = "1")
  # A newer copy ahead of an installed package can break others that use it. So packages are built
  # in a library of the checkout's own, and join the user's only if they hide none.
  shared <- setdiff(.libPaths(), normalizePath(private, mustWork = FALSE))
  dir.create(private, showWarnings = FALSE)
  .libPaths(c(private, shared))
  utils::install.packages(lacking(), private, Ncpus = 2)
  if (any(list.files(private) %in% list.files(shared))) {
    message(
      "Newer versions of installed packages are kept apart, in ", .libPaths()[1], ".\n",
      "To use hact outside these scripts, add that folder to R_LIBS."
    )
  } else if (all(file.copy(list.files(private, full.names = TRUE), shared[1], recursive = TRUE))) {
    unlink(private, recursive = TRUE)
  }
}
if (length(lacking()) > 0) stop("Could not install: ", toString(lacking()), call. = FALSE)
