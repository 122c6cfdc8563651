# Tolerances that several files share. Each of the others is named in its own file.

# Relative: what rounding may add to a number that was typed, or summed over a grid.
rounding_slack <- 1e-12
# Relative: results this near are equal, at ten times the solvers' default tolerance.
solver_noise <- 1e-9
