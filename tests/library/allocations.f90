!> Print how many allocations calls of every sort make, and then how many a failing one does.
program allocations_in_calls
   use, intrinsic :: iso_c_binding, only: c_int
   use, intrinsic :: iso_fortran_env, only: r4 => real32, r8 => real64
   use bulkflux, only: bulk, mkflux, scheme_ncar
   use bulkflux_si, only: air_sea_config, air_sea_fluxes, air_sea_forcing, air_sea_humidity, &
      air_sea_setup, warm_layer_size
   implicit none
   interface
      integer(c_int) function allocations() bind(c)
         import :: c_int
         implicit none
      end function allocations
   end interface
   character(len=*), parameter :: schemes(*) = [character(len=10) :: "kondo", "kara", &
      "large_pond", "kondo_full", "ncar", "ncar2004", "coare3p0", "coare3p5", "ecmwf", &
      "similarity", "coare3p6"]
   integer, parameter :: n = 30
   real(r8) :: sst(0:n, n), sea(n, n), y(n, n, 8), state(n, n, warm_layer_size)  !! [mixed]
   real(r4) :: dew  !! [degC]
   logical :: wet(n, n)
   type(air_sea_config) :: config(size(schemes))
   character(len=300) :: message
   integer :: flag(n, n), status(6), k, before

   sst = 20
   wet = .true.
   wet(::3, :) = .false.
   sea = merge(1, 0, wet)
   state = 0
   do k = 1, size(schemes)
      call air_sea_setup(config(k), schemes(k), status(1), clamp=.true., leave_land=.true., &
                         balance_freshwater=.true., cool_skin=schemes(k)(:5) == "coare")
   end do
   before = allocations()
   do k = 1, size(schemes)
      call air_sea_fluxes(config(k), sst(1:, :), status(1), message, mask=wet, flag=flag, &
         potential_temperature=18.0_r8, dew_point=10.0_r8, wind_u=sst(:n - 1, :), wind_v=1.0_r8, &
         current_u=1.0_r8, current_v=0.0_r8, temperature_height=2.0_r8, shortwave_down=-1.0_r8, &
         longwave_down=300.0_r8, reference_wind_height=5.0_r8, stress_u=y(:, :, 1), &
         neutral_wind=y(:, :, 2), wind_level_temperature=y(:, :, 3), obukhov_length=y(:, :, 4), &
         latent_heat_flux_derivative=y(:, :, 5))
      call air_sea_forcing(config(k), sst(1:, :), status(2), message, mask=wet, cell_area=sea, &
         air_temperature=18.0_r8, relative_humidity=70.0_r8, wind_speed=8.0_r8, &
         shortwave_down=100.0_r8, longwave_down=300.0_r8, precipitation=0.0_r8, &
         freshwater_flux=y(:, :, 1), temperature_tendency=y(:, :, 2))
      call air_sea_humidity(config(k), 20.0_r4, status(3), given_relative_humidity=50.0_r4, &
                            dew_point=dew)
      if (any(status(:3) /= 0)) error stop "A call failed."
   end do
   call air_sea_fluxes(config(size(schemes)), sst(1:, :), status(4), air_temperature=18.0_r8, &
      dew_point=10.0_r8, wind_speed=2.0_r8, shortwave_down=900.0_r8, longwave_down=300.0_r8, &
      time_of_day=0.0_r8, longitude=0.0_r8, sst_depth=1.0_r8, warm_layer_state=state)
   y = 20
   call bulk(scheme_ncar, n, n, sea, y(:, :, 1), y(:, :, 2), wind_speed=y(:, :, 3), flag=flag, &
             latent_heat_flux=y(:, :, 4), sensible_heat_flux=y(:, :, 5), evaporation=y(:, :, 6), &
             dew_point=sst(1:, :), status=status(5))
   call mkflux(scheme_ncar, n, n, sea, y(:, :, 1), flag, status(6), message, cell_area=sea, &
               air_temperature=sst(1:, :), dew_point=10.0_r8, wind_speed=800.0_r8, &
               precipitation=0.0_r8, balance_freshwater=.true., freshwater_flux=y(:, :, 4))
   if (any(status /= 0)) error stop "A call failed."
   k = allocations() - before
   before = allocations()
   call air_sea_fluxes(config(1), 20.0_r8, status(1), message, stress=y(1, 1, 1))
   before = allocations() - before
   print *, k, before
end program allocations_in_calls
