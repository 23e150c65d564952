!> Turbulent fluxes for an ocean model, in CGS, modelled on the MRI.COM manual's bulk.F90.
module bulkflux_bulk
   use, intrinsic :: iso_c_binding, only: c_loc
   use, intrinsic :: iso_fortran_env, only: int32, int64, real64
   use bulkflux_arguments, only: as_input, as_output, call_t, entry_manual, set_doubles, &
      set_option, set_parts, set_shape, start_call
   use bulkflux_fortran_arrays, only: set_argument
   use bulkflux_job, only: opt_cool_skin, task_fluxes
   use bulkflux_parts, only: similarity_parts
   use bulkflux_quantities, only: in_air_temperature, in_albedo, in_boundary_layer_height, &
      in_current_u, in_current_v, in_dew_point, in_humidity_height, in_latitude, in_longwave_down, &
      in_mask, in_precipitation, in_pressure, in_reference_height, in_relative_humidity, &
      in_salinity, in_shortwave_down, in_specific_humidity, in_sst, in_temperature_height, &
      in_wave_height, in_wave_phase_speed, in_wind_height, in_wind_speed, in_wind_u, in_wind_v, &
      out_air_density, out_drag_coefficient, out_evaporation, out_flag, out_friction_velocity, &
      out_heat_coefficient, out_latent_heat_flux, out_latent_heat_flux_derivative, &
      out_moisture_coefficient, out_neutral_wind, out_obukhov_length, out_rain_heat_flux, &
      out_reference_specific_humidity, out_reference_temperature, out_reference_wind, &
      out_sensible_heat_flux, out_sensible_heat_flux_derivative, out_skin_temperature, out_stress, &
      out_stress_u, out_stress_v, out_surface_specific_humidity
   use bulkflux_run_call, only: run_call
   implicit none
   private
   public :: bulk

contains

   !> Heat is positive into the ocean. Land, missing and impossible points get zeros and a flag;
   !> at sea they also give status_no_result.
   !> Each optional input is one value, or an array of nx*ny.
   recursive subroutine bulk(scheme, nx, ny, mask, sst, air_temperature, specific_humidity, &
      wind_speed, pressure, latent_heat_flux, sensible_heat_flux, evaporation, flag, dew_point, &
      stress, wind_height, temperature_height, humidity_height, status, message, &
      relative_humidity, wind_u, wind_v, current_u, current_v, stress_u, stress_v, cool_skin, &
      shortwave_down, longwave_down, albedo, latitude, salinity, precipitation, &
      boundary_layer_height, wave_phase_speed, wave_height, reference_height, drag_coefficient, &
      heat_coefficient, moisture_coefficient, air_density, surface_specific_humidity, &
      friction_velocity, obukhov_length, sensible_heat_flux_derivative, &
      latent_heat_flux_derivative, skin_temperature, reference_wind, neutral_wind, &
      reference_temperature, reference_specific_humidity, rain_heat_flux, parts)
      integer, intent(in) :: scheme, nx, ny
      real(real64), dimension(nx, ny), intent(in), target :: &
         mask, &               !! 1 over the sea, 0 over land [1]
         sst, air_temperature  !! [degC]
      real(real64), dimension(nx, ny), intent(in), optional, target :: &
         specific_humidity, &  !! Unused if another humidity is given [g g-1]
         wind_speed, &         !! [cm s-1]
         pressure              !! At sea level [hPa]
      real(real64), dimension(nx, ny), intent(out), target :: &
         latent_heat_flux, sensible_heat_flux, &  !! [erg s-1 cm-2]
         evaporation                              !! Positive upward [cm s-1]
      integer(int32), intent(out), target :: flag(nx, ny)
      real(real64), dimension(..), intent(in), optional, target :: &
         dew_point, &                                                           !! [degC]
         relative_humidity, &                                                   !! [%]
         wind_u, wind_v, current_u, current_v, wave_phase_speed, &              !! [cm s-1]
         wind_height, temperature_height, humidity_height, reference_height, &  !! [cm]
         boundary_layer_height, wave_height, &                                  !! [cm]
         shortwave_down, longwave_down, &                                       !! [erg s-1 cm-2]
         albedo, &                                                              !! [1]
         latitude, &                                                            !! [degree]
         salinity, &                                                            !! [1e-3]
         precipitation                                                          !! [cm s-1]
      real(real64), dimension(nx, ny), intent(out), optional, target :: &
         stress, stress_u, stress_v, &                                  !! [dyn cm-2]
         rain_heat_flux, &                                              !! [erg s-1 cm-2]
         drag_coefficient, heat_coefficient, moisture_coefficient, &    !! [1]
         air_density, &                                                 !! [g cm-3]
         surface_specific_humidity, reference_specific_humidity, &      !! [g g-1]
         friction_velocity, reference_wind, neutral_wind, &             !! [cm s-1]
         obukhov_length, &                                              !! [cm]
         sensible_heat_flux_derivative, latent_heat_flux_derivative, &  !! [erg s-1 cm-2 K-1]
         skin_temperature, reference_temperature                        !! [degC]
      integer, intent(out), optional :: status
      character(len=*), intent(out), optional :: message
      logical, intent(in), optional :: cool_skin
      type(similarity_parts), intent(in), optional :: parts  !! For scheme_similarity
      type(call_t) :: this

      call start_call(this, entry_manual, task_fluxes, scheme, cgs=.true.)
      call set_shape(this, [integer(int64) :: nx, ny])
      call set_parts(this, parts)
      call set_option(this, opt_cool_skin, switch=cool_skin)
      call set_doubles(this, as_input, in_mask, c_loc(mask))
      call set_doubles(this, as_input, in_sst, c_loc(sst))
      call set_doubles(this, as_input, in_air_temperature, c_loc(air_temperature))
      if (.not. (present(dew_point) .or. present(relative_humidity))) then
         if (present(specific_humidity)) then
            call set_doubles(this, as_input, in_specific_humidity, c_loc(specific_humidity))
         end if
      end if
      if (present(wind_speed)) call set_doubles(this, as_input, in_wind_speed, c_loc(wind_speed))
      if (present(pressure)) call set_doubles(this, as_input, in_pressure, c_loc(pressure))
      if (present(dew_point)) call set_argument(this, as_input, in_dew_point, dew_point)
      if (present(relative_humidity)) then
         call set_argument(this, as_input, in_relative_humidity, relative_humidity)
      end if
      if (present(wind_u)) call set_argument(this, as_input, in_wind_u, wind_u)
      if (present(wind_v)) call set_argument(this, as_input, in_wind_v, wind_v)
      if (present(current_u)) call set_argument(this, as_input, in_current_u, current_u)
      if (present(current_v)) call set_argument(this, as_input, in_current_v, current_v)
      if (present(wind_height)) call set_argument(this, as_input, in_wind_height, wind_height)
      if (present(temperature_height)) then
         call set_argument(this, as_input, in_temperature_height, temperature_height)
      end if
      if (present(humidity_height)) then
         call set_argument(this, as_input, in_humidity_height, humidity_height)
      end if
      if (present(reference_height)) then
         call set_argument(this, as_input, in_reference_height, reference_height)
      end if
      if (present(shortwave_down)) then
         call set_argument(this, as_input, in_shortwave_down, shortwave_down)
      end if
      if (present(longwave_down)) call set_argument(this, as_input, in_longwave_down, longwave_down)
      if (present(albedo)) call set_argument(this, as_input, in_albedo, albedo)
      if (present(latitude)) call set_argument(this, as_input, in_latitude, latitude)
      if (present(salinity)) call set_argument(this, as_input, in_salinity, salinity)
      if (present(precipitation)) call set_argument(this, as_input, in_precipitation, precipitation)
      if (present(boundary_layer_height)) then
         call set_argument(this, as_input, in_boundary_layer_height, boundary_layer_height)
      end if
      if (present(wave_phase_speed)) then
         call set_argument(this, as_input, in_wave_phase_speed, wave_phase_speed)
      end if
      if (present(wave_height)) call set_argument(this, as_input, in_wave_height, wave_height)
      call set_doubles(this, as_output, out_latent_heat_flux, c_loc(latent_heat_flux))
      call set_doubles(this, as_output, out_sensible_heat_flux, c_loc(sensible_heat_flux))
      call set_doubles(this, as_output, out_evaporation, c_loc(evaporation))
      if (present(stress)) call set_doubles(this, as_output, out_stress, c_loc(stress))
      if (present(stress_u)) call set_doubles(this, as_output, out_stress_u, c_loc(stress_u))
      if (present(stress_v)) call set_doubles(this, as_output, out_stress_v, c_loc(stress_v))
      if (present(drag_coefficient)) then
         call set_doubles(this, as_output, out_drag_coefficient, c_loc(drag_coefficient))
      end if
      if (present(heat_coefficient)) then
         call set_doubles(this, as_output, out_heat_coefficient, c_loc(heat_coefficient))
      end if
      if (present(moisture_coefficient)) then
         call set_doubles(this, as_output, out_moisture_coefficient, c_loc(moisture_coefficient))
      end if
      if (present(air_density)) then
         call set_doubles(this, as_output, out_air_density, c_loc(air_density))
      end if
      if (present(surface_specific_humidity)) then
         call set_doubles(this, as_output, out_surface_specific_humidity, &
            c_loc(surface_specific_humidity))
      end if
      if (present(friction_velocity)) then
         call set_doubles(this, as_output, out_friction_velocity, c_loc(friction_velocity))
      end if
      if (present(obukhov_length)) then
         call set_doubles(this, as_output, out_obukhov_length, c_loc(obukhov_length))
      end if
      if (present(sensible_heat_flux_derivative)) then
         call set_doubles(this, as_output, out_sensible_heat_flux_derivative, &
            c_loc(sensible_heat_flux_derivative))
      end if
      if (present(latent_heat_flux_derivative)) then
         call set_doubles(this, as_output, out_latent_heat_flux_derivative, &
            c_loc(latent_heat_flux_derivative))
      end if
      if (present(skin_temperature)) then
         call set_doubles(this, as_output, out_skin_temperature, c_loc(skin_temperature))
      end if
      if (present(reference_wind)) then
         call set_doubles(this, as_output, out_reference_wind, c_loc(reference_wind))
      end if
      if (present(neutral_wind)) then
         call set_doubles(this, as_output, out_neutral_wind, c_loc(neutral_wind))
      end if
      if (present(reference_temperature)) then
         call set_doubles(this, as_output, out_reference_temperature, c_loc(reference_temperature))
      end if
      if (present(reference_specific_humidity)) then
         call set_doubles(this, as_output, out_reference_specific_humidity, &
            c_loc(reference_specific_humidity))
      end if
      if (present(rain_heat_flux)) then
         call set_doubles(this, as_output, out_rain_heat_flux, c_loc(rain_heat_flux))
      end if
      call set_argument(this, as_output, out_flag, flag)
      call run_call(this, status, message)
   end subroutine bulk
end module bulkflux_bulk
