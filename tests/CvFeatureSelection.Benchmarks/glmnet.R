# Reads a table and tunes a lasso by cross-validation, with glmnet's defaults: Rscript glmnet.R FILE LABEL TASK
arguments <- commandArgs(trailingOnly = TRUE)
suppressMessages(library(glmnet))
table <- read.csv(arguments[1], check.names = FALSE)
y <- table[[arguments[2]]]
x <- data.matrix(table[names(table) != arguments[2]])
if (anyNA(x)) x <- na.replace(x, colMeans(x, na.rm = TRUE))
set.seed(1)
fit <- cv.glmnet(x, y, family = c(binary = "binomial", multiclass = "multinomial", regression = "gaussian")[[arguments[3]]])
cat(fit$nzero[fit$index[1]], "\n")
