# Source this from the root of the checkout. It puts the checkout's own R library first, if
# tools/dependencies.R had to make one.
if [ -d .library ]; then export R_LIBS="$PWD/.library${R_LIBS:+:$R_LIBS}"; fi
