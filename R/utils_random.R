# The state of R's random generator, which also records its kind.

random_state <- function() {
  if (!exists(".Random.seed", globalenv(), inherits = FALSE)) stats::runif(1)
  get(".Random.seed", globalenv())
}

set_random_state <- function(state) {
  home <- globalenv()
  home[[".Random.seed"]] <- state
}

# Seeds the generator, and returns the attribute that stats::simulate() asks for.
use_seed <- function(seed) {
  if (is.integer(seed) && length(seed) > 1) {
    set_random_state(seed)
    # R reads the state when asked for its kind, and objects if it is none.
    tryCatch(RNGkind(), condition = function(condition) {
      abort_input("`seed` must be one number, or the attribute \"seed\" of a panel.")
    })
    return(seed)
  }
  number <- check_count(seed, "seed", least = -.Machine$integer.max)
  do.call(set.seed, c(list(number), attr(seed, "kind")))
  structure(seed, kind = as.list(RNGkind()))
}

# Calls `draw`, and gives its result the attribute "seed". After a `seed`, the generator goes back
# to the state that it had.
with_seed <- function(seed, draw) {
  used <- state <- random_state()
  if (!is.null(seed)) {
    on.exit(set_random_state(state))
    used <- use_seed(seed)
  }
  result <- draw()
  attr(result, "seed") <- used
  result
}
