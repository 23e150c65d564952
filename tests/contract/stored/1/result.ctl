DSET ^result.bin
TITLE bulkflux: heat and fresh water are positive into the ocean
UNDEF -9.99e+33
OPTIONS big_endian
XDEF 2 LINEAR 0.0 1.0
YDEF 1 LINEAR 10.0 1.0
ZDEF 1 LINEAR 1 1
TDEF 2 LINEAR 00:00Z01jan2020 1dy
VARS 5
stress 0 99 Wind stress on the ocean [N m-2]
sensible_heat_f 0 99 Sensible heat flux into the ocean [W m-2]
latent_heat_flu 0 99 Latent heat flux into the ocean [W m-2]
evaporation 0 99 Evaporation, positive upward [kg m-2 s-1]
flag 0 99 Quality flag
ENDVARS
@ stress String full_name stress
@ stress String long_name Wind stress on the ocean
@ stress String standard_name magnitude_of_surface_downward_stress
@ sensible_heat_f String full_name sensible_heat_flux
@ sensible_heat_f String long_name Sensible heat flux into the ocean
@ sensible_heat_f String standard_name surface_downward_sensible_heat_flux
@ latent_heat_flu String full_name latent_heat_flux
@ latent_heat_flu String long_name Latent heat flux into the ocean
@ latent_heat_flu String standard_name surface_downward_latent_heat_flux
@ evaporation String full_name evaporation
@ evaporation String long_name Evaporation, positive upward
@ evaporation String standard_name water_evaporation_flux
@ flag String full_name flag
@ flag String long_name Quality flag
@ flag String standard_name status_flag
@ global String scheme kondo
@ global Int32 cool_skin 0
@ global String unit_system si
@ global String precision double
@ global String bulkflux_version 0.1.0
@ global Int32 bulkflux_format_version 1
@ global String air_temperature 18 degC
@ global String sst 20 degC
@ global String specific_humidity 0.01 kg kg-1
@ global String pressure 1013 hPa
