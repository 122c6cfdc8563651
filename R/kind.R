# The kinds of household: one asset, two assets and a life cycle. Verbs do not ask which kind they
# have: they call through its table. `one_asset_kind` has every entry and says what each means; the
# other tables hold only what differs.

# The table of a model. `$` takes the first entry of a name, so earlier tables override later ones.
# A population has the entries of all its types; where it mixes them, ages decide how results are
# shown, and two assets how they are refined.
kind_of <- function(model) {
  if (!has_parts(model)) return(one_asset_kind)
  ages <- if (has_life_cycle(model)) life_cycle_kind
  c(ages[c("plot", "grid_errors")], if (has_illiquid(model)) two_asset_kind, ages, one_asset_kind)
}

# The columns that place a household of any kind, apart from its state.
all_keys <- c("age", "wealth", "illiquid")
