# A frame of households has one block of rows for each type, and its record one entry of `types`.

# The frame of `solve_hjb()`, or with `distributions` that of `solve_fpk()`, from the core's
# results.
new_households <- function(solved, model, method, control, distributions = NULL) {
  blocks <- types <- solved
  worst <- 0
  for (k in seq_along(solved)) {
    one <- solved[[k]]
    blocks[[k]] <- c(one$columns, one$choices)
    types[[k]] <- one[!names(one) %in% c("columns", "choices", "accuracy")]
    worst <- if (k == 1) one$accuracy else pmax(worst, one$accuracy)
  }
  record <- list(
    model = model, method = method, control = control, types = types,
    iterations = as.integer(worst[1]), residual = worst[2], error_bound = worst[3],
    misfit = worst[4]
  )
  if (!is.null(distributions)) return(new_distribution(blocks, distributions, record))
  new_solution(stack_types(blocks, model), "hact_hjb", record, fresh = TRUE)
}

new_distribution <- function(blocks, distributions, record) {
  shares <- shares_of(record$model)
  for (k in seq_along(blocks)) {
    mass <- distributions[[k]]$mass
    if (shares[k] != 1) mass <- shares[k] * mass
    nodes <- blocks[[k]]$wealth[seq_len(liquid_grid(types_of(record$model)[[k]])$n)]
    sizes <- cell_sizes(nodes, record$types[[k]][["illiquid_nodes"]])
    blocks[[k]][c("mass", "density")] <- list(mass, mass / sizes)
    summaries <- Filter(length, distributions[[k]][names(distributions[[k]]) != "mass"])
    record$types[[k]][names(summaries)] <- summaries
  }
  columns <- stack_types(blocks, record$model)
  new_solution(columns, c("hact_fpk", "hact_hjb"), record, fresh = TRUE)
}

cell_sizes <- function(nodes, illiquid_nodes) {
  if (is.null(illiquid_nodes)) return(node_widths(nodes))
  c(outer(node_widths(nodes), node_widths(illiquid_nodes)))
}

node_widths <- function(nodes) {
  n <- length(nodes)
  widths <- (c(nodes[2:n], nodes[n]) - c(nodes[1], nodes[1:(n - 1)])) / 2
  widths[c(1, n)] <- 2 * widths[c(1, n)]
  widths
}

# What a type without a part has in that part's column.
part_columns <- list(
  hours = 1, mean_hours = 1, other_income = 0, risky = 0, deposit = 0, adjustment_cost = 0
)

# One list of columns from one for each type, with a first column `type` in a population.
stack_types <- function(blocks, model) {
  if (!is_population(model)) return(blocks[[1]])
  sizes <- vapply(blocks, function(block) length(block[[1]]), integer(1))
  names <- unique(unlist(lapply(blocks, names)))
  absent <- function(block, name, type) {
    if (name == "hours" && !is.null(block[["age"]])) return(as.double(!is_retired(type, block$age)))
    c(part_columns, age = NA_real_, illiquid = 0, mean_illiquid = 0)[[name]]
  }
  last <- names %in% c("mass", "density")
  columns <- lapply(stats::setNames(nm = c(names[!last], names[last])), function(name) {
    filled <- Map(function(block, size, type) {
      block[[name]] %||% rep_len(absent(block, name, type), size)
    }, blocks, sizes, model$types)
    unlist(filled, use.names = FALSE)
  })
  c(list(type = rep(names(model$types), sizes)), columns)
}

# For each type: its entry of the record, with its `model`, `share`, `nodes` and `columns`.
blocks_of <- function(frame) {
  record <- record_of(frame)
  columns <- .subset(frame, setdiff(record$columns, "type"))
  Map(function(entry, model, share, name) {
    own <- if (is_population(record$model)) lapply(columns, `[`, frame$type == name) else columns
    own[setdiff(all_keys, kind_of(model)$keys)] <- NULL
    nodes <- entry[["grid_nodes"]] %||% own$wealth[own$state == 1]
    c(entry, list(model = model, share = share, nodes = nodes, columns = own))
  }, record$types, types_of(record$model), shares_of(record$model), type_names(record$model))
}

type_names <- function(model) names(types_of(model)) %||% ""

# Applies `f` to each block, and stacks the lists of columns that it returns.
by_type <- function(frame, f) stack_types(lapply(blocks_of(frame), f), record_of(frame)$model)

block_for_core <- function(block) {
  type <- type_for_core(block$model, block$terms, block$nodes, block$share, ages_of(block))
  type$illiquid <- block[["illiquid_nodes"]]
  type$loosenings <- block[["loosenings"]]
  type
}

highest_upper <- function(record) max(vapply(record$types, `[[`, numeric(1), "upper"))

# The means of the solver's own weights, which satisfy the accounting identities.
population_means <- function(frame) {
  record <- record_of(frame)
  by_type <- lapply(record$types, function(type) unlist(type$means))
  as.list(Reduce(`+`, Map(`*`, by_type, shares_of(record$model))))
}
