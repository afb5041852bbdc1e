# Reads the output of `sojourn histories`, and adds a row wherever a person passes the edge of an age band.
edges <- c(55, 70)

read_histories <- function(file) {
  rows <- read.csv(file)
  rows$person <- match(rows$person_id, unique(rows$person_id))
  rows$kind <- ifelse(rows$observation == "screen", ifelse(rows$finding == "none", "negative", "detected"), rows$observation)
  rows <- rows[c("person", "age", "kind")]
  first <- rows$age[!duplicated(rows$person)]
  last <- rows$age[!duplicated(rows$person, fromLast = TRUE)]
  for (edge in edges) {
    passing <- which(first < edge & edge < last)
    rows <- rbind(rows, data.frame(person = passing, age = rep(edge, length(passing)), kind = rep("edge", length(passing))))
  }
  rows[order(rows$person, rows$age), ]
}

# Prints numbers as one line of JSON.
answer <- function(...) cat(sprintf("{%s}\n", paste(sprintf('"%s": %.10g', names(list(...)), c(...)), collapse = ", ")))
