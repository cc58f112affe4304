# Prints the columns that Boruta confirms, or that the lasso keeps at its least cross-validation error. For planted_columns.py.
# Usage: planted_columns.R boruta|lasso FILE LABEL TASK
args <- commandArgs(trailingOnly = TRUE)
table <- read.csv(args[2], check.names = FALSE, na.strings = c("", "NA", "?"))
label <- if (args[4] == "regression") table[[args[3]]] else factor(table[[args[3]]])
fill <- function(x) if (is.numeric(x)) replace(x, is.na(x), median(x, na.rm = TRUE)) else factor(replace(x, is.na(x), "missing"))
columns <- Filter(function(x) length(unique(x)) > 1, lapply(table[names(table) != args[3]], fill))
x <- setNames(as.data.frame(columns), paste0("x", seq_along(columns)))
set.seed(1)

if (args[1] == "boruta") {
  ranger <- Boruta::getImpRfZ
  found <- Boruta::Boruta(x, label, maxRuns = 30, getImp = ranger, ntree = 100, num.threads = 1)$finalDecision == "Confirmed"
} else {
  design <- model.matrix(~ ., x)
  family <- c(regression = "gaussian", binary = "binomial", multiclass = "multinomial")[[args[4]]]
  fit <- glmnet::cv.glmnet(design[, -1], label, family = family, nfolds = 5, nlambda = 50)
  weights <- coef(fit, s = "lambda.min")
  sizes <- Reduce(`+`, lapply(if (is.list(weights)) weights else list(weights), function(w) abs(as.numeric(w))))
  found <- seq_along(columns) %in% attr(design, "assign")[sizes > 0]
}
writeLines(names(columns)[found])
