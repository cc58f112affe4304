# Prints the seconds that leaps takes to find the subset of least training error of each size.
# The argument is a CSV file without a header, whose last column is the target.
library(leaps)
rows <- as.matrix(read.csv(commandArgs(trailingOnly = TRUE)[1], header = FALSE))
p <- ncol(rows) - 1
cat(system.time(regsubsets(rows[, 1:p], rows[, p + 1], nvmax = p, really.big = TRUE))[["elapsed"]])
