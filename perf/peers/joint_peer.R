# gstat's side of the studies of several variables and of classes. It prints one number for the case that it is given.
suppressMessages(library(gstat))
options(warn = -1)
case <- commandArgs(TRUE)[1]
samples <- read.csv("samples.csv")
place <- ~ x + y

# The seconds of ten conditional realizations of two variables, with 16 neighbors of each and a process for each five.
cosimulation <- function() {
  model <- function(nugget, sill) vgm(sill, "Sph", 100, nugget)
  joint <- gstat(NULL, "a", a ~ 1, samples, locations = place, model = model(0.1, 0.9), beta = 0, nmax = 16)
  joint <- gstat(joint, "b", b ~ 1, samples, locations = place, model = model(0.1, 0.9), beta = 0, nmax = 16)
  joint <- gstat(joint, c("a", "b"), model = model(0.05, 0.6))
  grid <- expand.grid(x = 0:499, y = 0:499)
  five <- function(half) predict(joint, grid, nsim = 5, debug.level = 0)
  system.time(stopifnot(sapply(parallel::mclapply(1:2, five, mc.cores = 2), is.data.frame)))[["elapsed"]]
}

# The RMSE at Meuse's withheld zinc values, after fit.lmc. The diagonal is raised by the factor that cross-validates best.
cokriging <- function() {
  has_zinc <- !is.na(samples$logzinc_sparse)
  joint <- gstat(NULL, "zinc", logzinc_sparse ~ 1, samples[has_zinc, ], locations = place)
  joint <- gstat(joint, "copper", logcopper ~ 1, samples, locations = place)
  joint <- gstat(joint, model = vgm(1, "Sph", 900, 1), fill.all = TRUE)
  # With samples that differ in number, gstat pairs each with itself too, which its own weights cannot take.
  lags <- variogram(joint)
  withheld <- samples[!has_zinc, ]
  fits <- lapply(c(1.01, 1.05, 1.1, 1.2, 1.5), function(factor) fit.lmc(lags[lags$dist > 0, ], joint, correct.diagonal = factor))
  errors <- sapply(fits, function(fitted) mean(gstat.cv(fitted, verbose = FALSE, debug.level = 0)$residual^2))
  sqrt(mean((predict(fits[[which.min(errors)]], withheld, debug.level = 0)$zinc.pred - withheld$logzinc)^2))
}

# The Brier score of ordinary indicator kriging, with a variogram fitted for each class, and clipped and scaled to sum to 1.
indicators <- function() {
  withheld <- read.csv("withheld.csv")
  classes <- sort(unique(samples$rock))
  probability_of <- function(class) {
    samples$is <- as.numeric(samples$rock == class)
    start <- vgm(0.9 * var(samples$is), c("Sph", "Exp"), 150, 0.1 * var(samples$is))
    fitted <- fit.variogram(variogram(is ~ 1, place, samples), start)
    krige(is ~ 1, place, samples, withheld, fitted, debug.level = 0)$var1.pred
  }
  clipped <- pmin(pmax(sapply(classes, probability_of), 0), 1)
  mean(rowSums((clipped / rowSums(clipped) - outer(withheld$rock, classes, "=="))^2))
}

cat(get(case)(), "\n")
