# hact beside sequence-jacobian, on that package's three examples and on one thread. The peer runs
# if the Python in HACT_PYTHON, or else python3, can import it, as with a copy on PYTHONPATH.
source("bench/economies.R")

python <- Sys.getenv("HACT_PYTHON", "python3")
one_thread <- paste0(c("OMP", "OPENBLAS", "MKL", "NUMBA"), "_NUM_THREADS=1")
has_peer <- suppressWarnings(
  system2(python, c("-c", shQuote("import sequence_jacobian")), stdout = FALSE, stderr = FALSE)
) == 0
if (!has_peer) message("sequence-jacobian is not at hand, so hact is timed alone.")

# The peer's solvers print lines of their own among those with times.
peer_seconds <- function(name, tasks) {
  if (!has_peer) return(rep(NA, length(tasks)))
  lines <- system2(python, c("bench/peer.py", name), stdout = TRUE, env = one_thread)
  as.numeric(sub(".*,", "", lines[match(tasks, sub(",.*", "", lines))]))
}

timings <- do.call(rbind, lapply(names(peer_economies), function(name) {
  tasks <- peer_tasks(peer_economies[[name]]())
  # A likelihood finds households' Jacobians in its first calls; the peer is given its own.
  for (work in tasks[startsWith(names(tasks), "Likelihood")]) replicate(50, work())
  own <- vapply(tasks, function(work) median(replicate(5, seconds(work))), numeric(1))
  data.frame(economy = name, task = names(tasks), own, peer = peer_seconds(name, names(tasks)))
}))
timings$ratio <- timings$peer / timings$own
timings$cell <- with(timings, {
  if (has_peer) paste0(duration(own), ", ", signif(ratio, 2), " times") else duration(own)
})

table_head("Time, and how much faster", "Krusell-Smith", "One-asset HANK", "Two-asset HANK")
for (task in unique(timings$task)) {
  rows <- timings[timings$task == task, ]
  cells <- rows$cell[match(names(peer_economies), rows$economy)]
  table_row(task, replace(cells, is.na(cells), ""))
}
if (has_peer) {
  solves <- timings$ratio[!startsWith(timings$task, "Likelihood")]
  cat("\nGeometric mean, without the likelihoods:", signif(exp(mean(log(solves))), 3), "\n")
}
