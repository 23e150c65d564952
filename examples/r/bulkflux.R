# Load it with source("bulkflux.R"); from another folder, add chdir = TRUE.
dyn.load(paste0("glue", .Platform$dynlib.ext))

# Turbulent fluxes for each row of a data frame, whose columns have the names and units of the
# reference page. A row with a missing or impossible input gets NA, and the call gives a warning.
bulkflux <- function(data, scheme,
                     outputs = c("stress", "sensible_heat_flux", "latent_heat_flux")) {
  stopifnot(is.data.frame(data), vapply(data, is.numeric, TRUE), lengths(data) == nrow(data))
  blank <- sapply(outputs, function(name) double(nrow(data)), simplify = FALSE)
  blank$flag <- integer(nrow(data))
  result <- as.data.frame(.Call("glue_fluxes", scheme, lapply(data, as.double), blank))
  missing_or_invalid <- bitwAnd(result$flag, 1 + 2) != 0
  result[missing_or_invalid, names(result) != "flag"] <- NA
  result
}
