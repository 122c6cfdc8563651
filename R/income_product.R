#' The product of two income processes
#'
#' Income is the product of two independent processes, such as a persistent and a transitory one.
#' State `(i - 1) * m + j` has state `i` of `first` and state `j` of the `m` of `second`.
#'
#' [update()][update.hact_model], calibration, sweeps and paths reach the arguments of each as
#' `first.sd`, `second.rates` and so on, or by the plain name where only one has it.
#'
#' @param first,second Income processes, from [income_poisson()] or its relatives.
#' @return An income process for [ha_model()].
#' @examples
#' income_product(income_ar1(0.95, 0.4, 5), income_poisson(c(0.8, 1.2), c(1, 1)))
#' @export
income_product <- function(first, second) {
  makers <- "`income_poisson()` or its relatives"
  first <- check_part(first, "first", "hact_income", makers)
  second <- check_part(second, "second", "hact_income", makers)
  sizes <- c(length(first$levels), length(second$levels))
  if (prod(sizes) > most_states) {
    abort_input("The product has {count(prod(sizes))} states; the limit is {most_states}.")
  }
  generator <- first$generator %x% diag(sizes[2]) + diag(sizes[1]) %x% second$generator
  levels <- c(first$levels %x% second$levels)
  new_income(levels, generator, "income_product", list(first = first, second = second))
}

# An income process's arguments by the names under which they can be changed.
income_values <- function(income) {
  if (income$maker != "income_product") return(income$arguments[names(income$arguments) != "n"])
  factors <- lapply(income$arguments, income_values)
  all <- do.call(c, unname(factors))
  c(income$arguments, all[!names(all) %in% names(all)[duplicated(names(all))]], do.call(c, factors))
}

remake_product <- function(income, changes) {
  factors <- overwrite(income$arguments, changes)
  for (factor in names(factors)) {
    names(changes) <- sub(paste0("^", factor, "\\."), "", original <- names(changes))
    own <- changes[
      names(changes) %in% names(income_values(factors[[factor]])) & !original %in% names(factors)
    ]
    if (length(own) > 0) factors[[factor]] <- remake(factors[[factor]], own)
    names(changes) <- original
  }
  do.call(income_product, factors)
}
