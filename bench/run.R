# Prints the tables of vignette("methods"). Takes about fifteen minutes, with hact installed.
# Usage: Rscript bench/run.R [speed] [applied] [equations] [peer] [memory] [accuracy]

source("bench/common.R")
parts <- commandArgs(trailingOnly = TRUE)
if (length(parts) == 0) parts <- c("speed", "applied", "equations", "peer", "memory", "accuracy")
for (part in parts) source(file.path("bench", paste0(part, ".R")))
