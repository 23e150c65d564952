# COARE 3.6 at four points, of which the last has no wind measurement.
source("bulkflux.R")

weather <- data.frame(
  wind_speed = c(3, 8, 15, NA), sst = c(28, 20, 16, 20),
  air_temperature = 18, relative_humidity = 75, temperature_height = 2
)
write.csv(bulkflux(weather, "coare3p6"), quote = FALSE, row.names = FALSE)
