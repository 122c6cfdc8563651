# Ages or times that a table holds more than once: a jump, or several tables stacked.

# `keys` and `values` are those of the rows of `table`. `key` is "age" or "time".
check_jumps_only <- function(table, keys, values, name, key) {
  if (anyDuplicated(keys) == 0) return(invisible())
  if (any(diff(sort(keys), lag = 2) == 0) || looks_stacked(keys, values)) {
    abort_stacked(table, keys, name, key, "One may appear twice, for a jump, but not throughout.")
  }
}

# Jumps are few, or lie between flat steps, or stand in neighbouring rows inside the table.
looks_stacked <- function(keys, values) {
  repeated <- keys[duplicated(keys)]
  moves <- diff(values[order(keys)])[diff(sort(keys)) > 0]
  is_most <- length(repeated) > max(length(unique(keys)) / 2, 1)
  is_throughout <- is_most && all(range(keys) %in% repeated)
  if (sum(diff(keys) == 0) == length(repeated)) {
    return(is_throughout && length(repeated) > 2 && any(moves != 0))
  }
  is_throughout || any(moves != 0) && (is_most || length(repeated) >= 5)
}

abort_stacked <- function(table, keys, name, key, rule = NULL) {
  first <- keys[anyDuplicated(keys)]
  splits <- function(column) {
    is.atomic(column) && is.null(dim(column)) && length(unique(column)) <= length(keys) / 2 &&
      length(unique(column[keys == first])) > 1
  }
  # Columns of figures can repeat too, but have more values than the one that labels the tables.
  counts <- lengths(lapply(Filter(splits, table), unique))
  groups <- plain_text(names(counts)[counts <= max(sum(keys == first), min(counts, Inf))])
  abort_input(
    "`{name}` has the {key} {num(first)} in {sum(keys == first)} rows,",
    if (length(groups) > 0) {
      "so it stacks a table for each {ticked(groups)}."
    } else if (key == "age") {
      "as if tables for both sexes or several years were stacked."
    } else {
      "as if several paths were stacked."
    },
    rule,
    hint = "Pass the rows of one table, or their mean at each {key}."
  )
}
