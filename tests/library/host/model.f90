!> The first point of examples/c/air_sea.c, printed in the same way.
program model
   use, intrinsic :: iso_fortran_env, only: real64
   use bulkflux_si, only: air_sea_config, air_sea_fluxes, air_sea_setup
   implicit none
   type(air_sea_config) :: config
   character(len=300) :: message
   real(real64) :: latent  !! [W m-2]
   integer :: status

   call air_sea_setup(config, "coare3p6", status, message, temperature_unit="K")
   if (status /= 0) error stop message
   call air_sea_fluxes(config, 293.0_real64, status, message, wind_speed=8.0_real64, &
                       air_temperature=291.0_real64, relative_humidity=75.0_real64, &
                       latent_heat_flux=latent)
   if (status /= 0) error stop message
   print "(a, f0.3)", "latent heat ", latent
end program model
