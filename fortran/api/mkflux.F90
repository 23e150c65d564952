!> The surface forcing of an ocean model, in CGS, modelled on the MRI.COM manual's mkflux.F90.
module bulkflux_mkflux
   use, intrinsic :: iso_c_binding, only: c_loc
   use, intrinsic :: iso_fortran_env, only: int32, int64, real64
   use bulkflux_arguments, only: as_input, as_output, call_t, entry_manual, set_doubles, &
      set_option, set_parts, set_shape, start_call
   use bulkflux_exact_sum, only: freshwater_sum_size, mean_from_sums
   use bulkflux_fortran_arrays, only: set_argument
   use bulkflux_job, only: opt_balance_freshwater, opt_cool_skin, opt_freshwater, opt_heat, &
      opt_surface, opt_water_type, task_ocean_forcing
   use bulkflux_parts, only: similarity_parts
   use bulkflux_quantities, only: in_air_temperature, in_albedo, in_boundary_layer_height, &
      in_cell_area, in_current_u, in_current_v, in_dew_point, in_freshwater_mean, &
      in_humidity_height, in_ice_fraction, in_ice_freshwater_flux, in_ice_heat_flux, &
      in_initial_layer_thickness, in_latitude, in_layer_thickness, in_longwave_down, &
      in_longwave_net, in_mask, in_piston_velocity, in_precipitation, in_pressure, &
      in_relative_humidity, in_runoff, in_salinity, in_salinity_observed, &
      in_salinity_restoring_time, in_shortwave_down, in_shortwave_net, in_specific_humidity, &
      in_sst, in_sst_observed, in_sst_restoring_time, in_stress_u, in_stress_v, &
      in_temperature_height, in_wave_height, in_wave_phase_speed, in_wind_height, in_wind_speed, &
      in_wind_u, in_wind_v, out_evaporation, out_flag, out_freshwater_flux, &
      out_freshwater_heat_flux, out_latent_heat_flux, out_longwave_flux, out_net_heat_flux, &
      out_salinity_tendency, out_sensible_heat_flux, out_shortwave_flux, out_stress, out_stress_u, &
      out_stress_v, out_temperature_tendency, out_thickness_tendency
   use bulkflux_run_call, only: run_call
   use bulkflux_shortwave_penetration, only: absorbed_fractions, are_layers, water_type_i
   use bulkflux_status, only: status_bad_option, status_ok
   implicit none
   private
   public :: mean_freshwater, mkflux, shortwave_absorption

contains

   !> Compute the outputs that are present. Heat and fresh water are positive into the ocean.
   !> Land, missing and impossible points get zeros and a flag; at sea they also give
   !> status_no_result. Each optional input is one value, or an array of nx*ny.
   recursive subroutine mkflux(scheme, nx, ny, mask, sst, flag, status, message, heat, freshwater, &
      surface, water_type, balance_freshwater, cool_skin, air_temperature, specific_humidity, &
      dew_point, relative_humidity, wind_speed, wind_u, wind_v, current_u, current_v, pressure, &
      wind_height, temperature_height, humidity_height, latitude, boundary_layer_height, &
      wave_phase_speed, wave_height, given_stress_u, given_stress_v, shortwave_down, albedo, &
      shortwave_net, longwave_down, longwave_net, sst_observed, precipitation, runoff, salinity, &
      salinity_observed, piston_velocity, cell_area, freshwater_mean, ice_fraction, ice_heat_flux, &
      ice_freshwater_flux, layer_thickness, initial_layer_thickness, sst_restoring_time, &
      salinity_restoring_time, stress, stress_u, stress_v, shortwave_flux, longwave_flux, &
      latent_heat_flux, sensible_heat_flux, net_heat_flux, evaporation, freshwater_flux, &
      freshwater_heat_flux, temperature_tendency, salinity_tendency, thickness_tendency, &
      freshwater_sums, parts)
      integer, intent(in) :: scheme, nx, ny
      real(real64), dimension(nx, ny), intent(in), target :: &
         mask, &  !! 1 over the sea, 0 over land [1]
         sst      !! [degC]
      integer(int32), intent(out), target :: flag(nx, ny)
      integer, intent(out) :: status
      character(len=*), intent(out), optional :: message
      integer, intent(in), optional :: heat, freshwater, surface, water_type
      !> Remove the mean fresh water of this call's points. Over several processes, reduce
      !> freshwater_sums and give freshwater_mean instead.
      logical, intent(in), optional :: balance_freshwater
      logical, intent(in), optional :: cool_skin
      real(real64), dimension(..), intent(in), optional, target :: &
         air_temperature, dew_point, sst_observed, &                            !! [degC]
         specific_humidity, &                                                   !! [g g-1]
         relative_humidity, &                                                   !! [%]
         wind_speed, wind_u, wind_v, current_u, current_v, wave_phase_speed, &  !! [cm s-1]
         pressure, &                                                            !! [hPa]
         wind_height, temperature_height, humidity_height, wave_height, &       !! [cm]
         boundary_layer_height, layer_thickness, initial_layer_thickness, &     !! [cm]
         latitude, &                                                            !! [degree]
         given_stress_u, given_stress_v, &                                      !! [dyn cm-2]
         shortwave_down, shortwave_net, longwave_down, longwave_net, &          !! [erg s-1 cm-2]
         ice_heat_flux, &                                                       !! [erg s-1 cm-2]
         albedo, ice_fraction, &                                                !! [1]
         precipitation, runoff, ice_freshwater_flux, freshwater_mean, &         !! [cm s-1]
         piston_velocity, &                                                     !! [cm s-1]
         salinity, salinity_observed, &                                         !! [1e-3]
         cell_area, &                                                           !! [cm2]
         sst_restoring_time, salinity_restoring_time                            !! [s]
      real(real64), dimension(nx, ny), intent(out), optional, target :: &
         stress, stress_u, stress_v, &                                           !! [dyn cm-2]
         shortwave_flux, longwave_flux, latent_heat_flux, sensible_heat_flux, &  !! [erg s-1 cm-2]
         net_heat_flux, freshwater_heat_flux, &                                  !! [erg s-1 cm-2]
         evaporation, freshwater_flux, thickness_tendency, &                     !! [cm s-1]
         temperature_tendency, &                                                 !! [K s-1]
         salinity_tendency                                                       !! [1e-3 s-1]
      !> These points' share of the mean in eq. 9.32. Shares add exactly, in any order.
      integer(int64), intent(out), optional :: freshwater_sums(freshwater_sum_size)
      type(similarity_parts), intent(in), optional :: parts  !! For scheme_similarity
      type(call_t) :: this

      call start_call(this, entry_manual, task_ocean_forcing, scheme, cgs=.true.)
      call set_shape(this, [integer(int64) :: nx, ny])
      call set_parts(this, parts)
      call set_option(this, opt_heat, heat)
      call set_option(this, opt_freshwater, freshwater)
      call set_option(this, opt_surface, surface)
      call set_option(this, opt_water_type, water_type)
      call set_option(this, opt_balance_freshwater, switch=balance_freshwater)
      call set_option(this, opt_cool_skin, switch=cool_skin)
      call set_doubles(this, as_input, in_mask, c_loc(mask))
      call set_doubles(this, as_input, in_sst, c_loc(sst))
      if (present(given_stress_u)) call set_argument(this, as_input, in_stress_u, given_stress_u)
      if (present(given_stress_v)) call set_argument(this, as_input, in_stress_v, given_stress_v)
      if (present(air_temperature)) then
         call set_argument(this, as_input, in_air_temperature, air_temperature)
      end if
      if (present(specific_humidity)) then
         call set_argument(this, as_input, in_specific_humidity, specific_humidity)
      end if
      if (present(dew_point)) call set_argument(this, as_input, in_dew_point, dew_point)
      if (present(relative_humidity)) then
         call set_argument(this, as_input, in_relative_humidity, relative_humidity)
      end if
      if (present(wind_speed)) call set_argument(this, as_input, in_wind_speed, wind_speed)
      if (present(wind_u)) call set_argument(this, as_input, in_wind_u, wind_u)
      if (present(wind_v)) call set_argument(this, as_input, in_wind_v, wind_v)
      if (present(current_u)) call set_argument(this, as_input, in_current_u, current_u)
      if (present(current_v)) call set_argument(this, as_input, in_current_v, current_v)
      if (present(pressure)) call set_argument(this, as_input, in_pressure, pressure)
      if (present(wind_height)) call set_argument(this, as_input, in_wind_height, wind_height)
      if (present(temperature_height)) then
         call set_argument(this, as_input, in_temperature_height, temperature_height)
      end if
      if (present(humidity_height)) then
         call set_argument(this, as_input, in_humidity_height, humidity_height)
      end if
      if (present(latitude)) call set_argument(this, as_input, in_latitude, latitude)
      if (present(boundary_layer_height)) then
         call set_argument(this, as_input, in_boundary_layer_height, boundary_layer_height)
      end if
      if (present(wave_phase_speed)) then
         call set_argument(this, as_input, in_wave_phase_speed, wave_phase_speed)
      end if
      if (present(wave_height)) call set_argument(this, as_input, in_wave_height, wave_height)
      if (present(shortwave_down)) then
         call set_argument(this, as_input, in_shortwave_down, shortwave_down)
      end if
      if (present(albedo)) call set_argument(this, as_input, in_albedo, albedo)
      if (present(shortwave_net)) call set_argument(this, as_input, in_shortwave_net, shortwave_net)
      if (present(longwave_down)) call set_argument(this, as_input, in_longwave_down, longwave_down)
      if (present(longwave_net)) call set_argument(this, as_input, in_longwave_net, longwave_net)
      if (present(sst_observed)) call set_argument(this, as_input, in_sst_observed, sst_observed)
      if (present(precipitation)) call set_argument(this, as_input, in_precipitation, precipitation)
      if (present(runoff)) call set_argument(this, as_input, in_runoff, runoff)
      if (present(salinity)) call set_argument(this, as_input, in_salinity, salinity)
      if (present(salinity_observed)) then
         call set_argument(this, as_input, in_salinity_observed, salinity_observed)
      end if
      if (present(piston_velocity)) then
         call set_argument(this, as_input, in_piston_velocity, piston_velocity)
      end if
      if (present(cell_area)) call set_argument(this, as_input, in_cell_area, cell_area)
      if (present(freshwater_mean)) then
         call set_argument(this, as_input, in_freshwater_mean, freshwater_mean)
      end if
      if (present(ice_fraction)) call set_argument(this, as_input, in_ice_fraction, ice_fraction)
      if (present(ice_heat_flux)) call set_argument(this, as_input, in_ice_heat_flux, ice_heat_flux)
      if (present(ice_freshwater_flux)) then
         call set_argument(this, as_input, in_ice_freshwater_flux, ice_freshwater_flux)
      end if
      if (present(layer_thickness)) then
         call set_argument(this, as_input, in_layer_thickness, layer_thickness)
      end if
      if (present(initial_layer_thickness)) then
         call set_argument(this, as_input, in_initial_layer_thickness, initial_layer_thickness)
      end if
      if (present(sst_restoring_time)) then
         call set_argument(this, as_input, in_sst_restoring_time, sst_restoring_time)
      end if
      if (present(salinity_restoring_time)) then
         call set_argument(this, as_input, in_salinity_restoring_time, salinity_restoring_time)
      end if
      if (present(stress)) call set_doubles(this, as_output, out_stress, c_loc(stress))
      if (present(stress_u)) call set_doubles(this, as_output, out_stress_u, c_loc(stress_u))
      if (present(stress_v)) call set_doubles(this, as_output, out_stress_v, c_loc(stress_v))
      if (present(shortwave_flux)) then
         call set_doubles(this, as_output, out_shortwave_flux, c_loc(shortwave_flux))
      end if
      if (present(longwave_flux)) then
         call set_doubles(this, as_output, out_longwave_flux, c_loc(longwave_flux))
      end if
      if (present(latent_heat_flux)) then
         call set_doubles(this, as_output, out_latent_heat_flux, c_loc(latent_heat_flux))
      end if
      if (present(sensible_heat_flux)) then
         call set_doubles(this, as_output, out_sensible_heat_flux, c_loc(sensible_heat_flux))
      end if
      if (present(net_heat_flux)) then
         call set_doubles(this, as_output, out_net_heat_flux, c_loc(net_heat_flux))
      end if
      if (present(evaporation)) then
         call set_doubles(this, as_output, out_evaporation, c_loc(evaporation))
      end if
      if (present(freshwater_flux)) then
         call set_doubles(this, as_output, out_freshwater_flux, c_loc(freshwater_flux))
      end if
      if (present(freshwater_heat_flux)) then
         call set_doubles(this, as_output, out_freshwater_heat_flux, c_loc(freshwater_heat_flux))
      end if
      if (present(temperature_tendency)) then
         call set_doubles(this, as_output, out_temperature_tendency, c_loc(temperature_tendency))
      end if
      if (present(salinity_tendency)) then
         call set_doubles(this, as_output, out_salinity_tendency, c_loc(salinity_tendency))
      end if
      if (present(thickness_tendency)) then
         call set_doubles(this, as_output, out_thickness_tendency, c_loc(thickness_tendency))
      end if
      call set_argument(this, as_output, out_flag, flag)
      call run_call(this, status, message, freshwater_sums)
   end subroutine mkflux

   !> The mean of eq. 9.32, from the total of every process's freshwater_sums.
   pure real(real64) function mean_freshwater(sums)  ! [that call's unit]
      integer(int64), intent(in) :: sums(freshwater_sum_size)

      mean_freshwater = mean_from_sums(sums)
   end function mean_freshwater

   !> The sunlight that each layer absorbs, by eq. 9.3. A column's deepest wet layer takes what is
   !> left. If the status is not status_ok, all is zero.
   !> Land cells may hold anything, so the host's floating-point traps are suspended here.
   recursive subroutine shortwave_absorption(nx, ny, nz, shortwave_flux, edges, absorbed, status, &
                                             water_type, wet_layers)
      use, intrinsic :: ieee_exceptions, only: ieee_all, ieee_get_status, ieee_set_halting_mode, &
         ieee_set_status, ieee_status_type, ieee_support_halting
      integer, intent(in) :: nx, ny, nz
      real(real64), intent(in) :: shortwave_flux(nx, ny)  !! From mkflux [erg s-1 cm-2]
      real(real64), intent(in) :: edges(0:nz)             !! Depths, rising from 0 [cm]
      real(real64), intent(out) :: absorbed(nx, ny, nz)   !! [erg s-1 cm-2]
      integer, intent(out) :: status
      integer, intent(in), optional :: water_type
      integer, intent(in), optional :: wet_layers(nx, ny)  !! 0 over land; nz by default
      real(real64) :: fraction(nz)  !! Of the sunlight, in each layer [1]
      real(real64) :: rest          !! In this layer and below [1]
      type(ieee_status_type) :: host_status
      integer :: jerlov, k

      jerlov = water_type_i
      if (present(water_type)) jerlov = water_type
      absorbed = 0
      status = status_bad_option
      if (.not. are_layers(jerlov, edges)) return
      status = status_ok
      call ieee_get_status(host_status)
      if (ieee_support_halting(ieee_all(1))) call ieee_set_halting_mode(ieee_all, .false.)
      fraction = absorbed_fractions(jerlov, edges(:nz - 1)/100)
      do k = 1, nz
         rest = sum(fraction(k:))
         if (present(wet_layers)) then
            where (wet_layers > k) absorbed(:, :, k) = fraction(k)*shortwave_flux
            where (min(wet_layers, nz) == k) absorbed(:, :, k) = rest*shortwave_flux
         else
            absorbed(:, :, k) = fraction(k)*shortwave_flux
         end if
      end do
      call ieee_set_status(host_status)
   end subroutine shortwave_absorption
end module bulkflux_mkflux
