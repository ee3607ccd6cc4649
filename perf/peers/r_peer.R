# Prints the seconds that gstat or RandomFields takes for one case. R's start and reading the samples are not counted.
case <- commandArgs(TRUE)[1]
seconds <- function(work, runs = 1) median(replicate(runs, system.time(work())[["elapsed"]]))

if (case %in% c("tbm", "spectral")) {
  suppressMessages(library(RandomFields))
  invisible(capture.output(RFoptions(spConform = FALSE, cores = 2, install = "no", printlevel = 0)))
  model <- RMwhittle(nu = 1.5, scale = 25)
  if (case == "tbm") {
    elapsed <- seconds(function() RFsimulate(RPtbm(model), x = 0:1023, y = 0:1023), 3)
  } else {
    # RPspectral is ten times faster on a grid than at scattered points, so it gets a grid of as many nodes.
    elapsed <- seconds(function() RFsimulate(RPspectral(model, sp_lines = 16384), x = 1:200, y = 1:100), 3)
  }
} else {
  suppressMessages(library(gstat))
  samples <- read.csv("samples.csv")
  model <- vgm(0.9, "Sph", 100, 0.1)
  grid <- expand.grid(x = 0:499, y = 0:499)
  # gstat has no threads, so kriging gets a process for each half of the grid.
  halves <- function(nmax) parallel::mclapply(split(grid, grid$y < 250), function(half) {
    krige(v ~ 1, ~ x + y, samples, half, model, nmax = nmax, debug.level = 0)
  }, mc.cores = 2)
  elapsed <- seconds(switch(case,
    variogram = function() variogram(v ~ 1, ~ x + y, samples, cutoff = 500, width = 25),
    local = function() krige(v ~ 1, ~ x + y, samples, grid, model, nmax = 32, debug.level = 0),
    local_halves = function() halves(32),
    global_halves = function() halves(Inf),
    sequential = function() krige(v ~ 1, ~ x + y, samples, grid, model, nmax = 32, nsim = 10, beta = 0, debug.level = 0)
  ))
}
cat(elapsed, "\n")
