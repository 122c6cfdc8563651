# Dates in text. Each is cut into numbers and marks, whose shape says what the numbers may be.

# The marks: "Y" is four digits and "n" one or two, "b" a month by name, and "q", "m", "h" and "w"
# announce a quarter, a month, a half-year and a week. Each layout names the numbers in order:
# "y" is the year, "d" the day, "f" the year in which a fiscal one ends, and "_" is of no use.
date_layouts <- list(
  Y = "y", YY = "yf", Yn = c("yq", "ym", "yh", "yf"), nY = c("qy", "my"), nn = c("my", "ym", "yq"),
  Yqn = "yq", Ynq = "yq", qnY = "qy", nqY = "qy", qnn = "qy", nqn = c("qy", "yq"),
  Ymn = "ym", mnY = "my", nmn = "ym", Yhn = "yh", hnY = "hy", nhY = "hy", Ywn = "yw",
  bY = "my", Yb = "ym", bn = "my", nb = "ym", bbY = "m_y", Ybb = "ym_",
  nbY = "dmy", bnY = "mdy", Ybn = "ymd", nbn = c("dmy", "ymd"), bnn = "mdy",
  Ynn = c("ymd", "ydm"), nnY = c("dmy", "mdy"), nnn = c("dmy", "mdy", "ymd")
)

# In English, German, French, Spanish and Italian. A letter with an accent has become "z".
month_patterns <- c(
  "j[az]n.*|ene(ro)?|gen(naio)?", "f[ez][bv].*", "mar(ch|s|zo)?|m(z|ae)?rz?", "a[pbv]r.*",
  "ma[yi]o?|mag(gio)?", "jun[eio]*|juin|giu(gno)?", "jul[yio]*|juil.*|lug(lio)?",
  "aug.*|ao[uz]t?|ago.*", "sep.*|set(t.*)?", "o[ckt]t.*", "nov.*", "d[eiz][cz].*"
)

date_words <- c(
  stats::setNames(month_patterns, paste0("b", 1:12)),
  "q 1" = "i", "q 2" = "ii", "q 3" = "iii", "q 4" = "iv",
  q = "q|qtr|quart.*|t|trim.*|vj", m = "m|month", h = "h|s|half|hj|sem.*", w = "w|wk|week",
  " " = "st|nd|rd|th|of|de|x|y|yr|fy|cy|year|[aper]|(mon|tue|wed|thu|fri|sat|sun)([a-z]*day)?"
)

# A list with the marks and numbers of each date.
date_tokens <- function(text) {
  text <- sub("[ T]+[0-9]{1,2}:[0-9]{2}(:[0-9.]+)?\\s*[A-Za-z]*\\s*([-+][0-9:]+)?$", "", text)
  text <- gsub("[^ -~]", "z", tolower(text), perl = TRUE)
  text <- gsub("([0-9]+)", " \\1 ", gsub("[^a-z0-9]", " ", text))
  for (word in unique(unlist(regmatches(text, gregexpr("[a-z]+", text))))) {
    meaning <- names(date_words)[vapply(paste0("^(", date_words, ")$"), grepl, TRUE, word)]
    # Capitals keep a mark from being read as a word again.
    text <- gsub(paste0("\\b", word, "\\b"), toupper(c(meaning, "?")[1]), text)
  }
  strsplit(trimws(tolower(gsub("Q +Q", "Q", text))), " +")
}

date_shape <- function(tokens) {
  marks <- sub("^[0-9]{4}$", "Y", sub("^[0-9]{1,2}$", "n", sub("^b.+", "b", tokens)))
  paste(marks, collapse = "")
}

# "1995 1/4" to "1995 4/4" are quarters, unless other dates show them to be days.
with_fractions_as_quarters <- function(text) {
  has_fraction <- grepl("[0-9]{4}[-. ]+[0-9]+/[0-9]|^[0-9]+/[0-9]+ +[0-9]{4}", text)
  marked <- sub("(^|[-. ])([1-4])/4( |$)", " Q\\2 ", text[has_fraction])
  if (any(grepl("/", marked))) text else replace(text, has_fraction, marked)
}

# Every way to read `text`, each with NA where it does not apply.
text_readings <- function(text) {
  tokens <- date_tokens(with_fractions_as_quarters(text))
  shapes <- vapply(tokens, date_shape, "")
  layouts <- date_layouts[intersect(names(sort(-table(shapes))), names(date_layouts))]
  # Among numbers with slashes or dots, a short year comes first only if no day could.
  if ("nnn" %in% names(layouts) && !any(grepl("-|^(00|3[2-9]|[4-9][0-9])", text))) {
    layouts$nnn <- c("dmy", "mdy")
  }
  numbers <- lapply(tokens, function(x) as.double(sub("^b", "", grep("[0-9]", x, value = TRUE))))
  lapply(seq_len(max(lengths(layouts), 0)), function(k) {
    chosen <- vapply(layouts, function(options) options[min(k, length(options))], "")
    keys <- c("y", "h", "q", "m", "w", "d", "f", "_")
    fields <- matrix(NA_real_, length(text), length(keys), dimnames = list(NULL, keys))
    for (shape in names(chosen)) {
      fields[shapes == shape, strsplit(chosen[[shape]], "")[[1]]] <-
        do.call(rbind, numbers[shapes == shape])
    }
    is_short <- !grepl("Y", shapes)
    fields[is_short, "y"] <- full_years(fields[is_short, "y"])
    reading_of_fields(as.data.frame(fields), chosen[[1]])
  })
}

# Two-digit years, as the shortest run of years that they can be. It ends before 2069.
full_years <- function(years) {
  seen <- sort(unique(years))
  if (length(seen) == 0) return(years)
  run <- if (length(seen) == 100) {
    # A century or more has no break to start from, so the rows must lead from year to year.
    known <- years[!is.na(years)]
    replace(years, !is.na(years), known[1] + cumsum(c(0, (diff(known) + 50) %% 100 - 50)))
  } else {
    last <- seen[which.max(diff(c(seen, seen[1] + 100)))]
    years - 100 * (years > last)
  }
  run + 100 * ((2068 - max(run, na.rm = TRUE)) %/% 100)
}

days_a_year <- 365.25
parts_a_year <- c(h = 2, q = 4, m = 12, w = 52)
field_words <- c(y = "year", h = "half-year", q = "quarter", m = "month", w = "week", d = "day")

# `kinds` is the finest field of each date.
reading_of_fields <- function(fields, layout) {
  times <- fields$y
  kinds <- rep("y", length(times))
  for (kind in c("h", "q", "m", "w", "d")) kinds[!is.na(fields[[kind]])] <- kind
  for (kind in names(parts_a_year)) {
    part <- match(fields[[kind]], seq_len(parts_a_year[[kind]]))
    times <- ifelse(kinds == kind, times + (part - 1) / parts_a_year[[kind]], times)
  }
  times[which((fields$f - fields$y) %% 100 > 1)] <- NA
  day_of <- function(...) as.double(as.Date(paste(fields$y, ..., sep = "-"), "%Y-%m-%d"))
  days <- day_of(fields$m, fields$d)
  has_iso_weeks <- 53 %in% fields$w
  if (has_iso_weeks) {
    # Week 1 holds 4 January, and starts on a Monday.
    fourth <- day_of(1, 4)
    days <- ifelse(kinds == "w", fourth - (fourth + 3) %% 7 + 7 * match(fields$w, 1:53) - 7, days)
  }
  times <- ifelse(kinds %in% c("d", if (has_iso_weeks) "w"), day_times(days), times)
  meaning <- paste(stats::na.omit(field_words[strsplit(layout, "")[[1]]]), collapse = "/")
  new_reading(times, meaning = meaning, kinds = kinds)
}

# Days since 1970 in years. Daily data without weekends count five days to the week.
day_times <- function(days) {
  weekday <- (days + 3) %% 7
  is_daily <- isTRUE(stats::median(diff(sort(unique(days)))) == 1)
  if (is_daily && all(weekday < 5, na.rm = TRUE)) days <- days + 0.4 * weekday
  1970 + days / days_a_year
}
