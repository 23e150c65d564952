!> Turbulent fluxes for an ocean model, in CGS, modelled on the MRI.COM manual's bulk.F90.
module bulkflux_bulk
   use, intrinsic :: iso_fortran_env, only: int32, int64, real64
   use bulkflux_host_call, only: call_t, run_job, set_flag, set_input, set_option, set_output, &
      start_job
   use bulkflux_job, only: opt_cool_skin, task_fluxes
   use bulkflux_parts, only: similarity_parts
   use bulkflux_quantities, only: in_air_temperature, in_albedo, in_boundary_layer_height, &
      in_current_u, in_current_v, in_dew_point, in_humidity_height, in_latitude, in_longwave_down, &
      in_mask, in_precipitation, in_pressure, in_reference_height, in_relative_humidity, &
      in_salinity, in_shortwave_down, in_specific_humidity, in_sst, in_temperature_height, &
      in_wave_height, in_wave_phase_speed, in_wind_height, in_wind_speed, in_wind_u, in_wind_v, &
      out_air_density, out_drag_coefficient, out_evaporation, out_friction_velocity, &
      out_heat_coefficient, out_latent_heat_flux, out_latent_heat_flux_derivative, &
      out_moisture_coefficient, out_neutral_wind, out_obukhov_length, out_rain_heat_flux, &
      out_reference_specific_humidity, out_reference_temperature, out_reference_wind, &
      out_sensible_heat_flux, out_sensible_heat_flux_derivative, out_skin_temperature, out_stress, &
      out_stress_u, out_stress_v, out_surface_specific_humidity
   implicit none
   private
   public :: bulk

contains

   !> Heat is positive into the ocean. Land, missing and impossible points get zeros and a flag.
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
      type(call_t), target :: this

      this = start_job(task_fluxes, scheme, int(nx, int64), ny, .true., parts)
      call set_option(this, opt_cool_skin, switch=cool_skin)
      call set_input(this, in_mask, mask)
      call set_input(this, in_sst, sst)
      call set_input(this, in_air_temperature, air_temperature)
      if (.not. (present(dew_point) .or. present(relative_humidity))) then
         call set_input(this, in_specific_humidity, specific_humidity)
      end if
      call set_input(this, in_wind_speed, wind_speed)
      call set_input(this, in_pressure, pressure)
      call set_input(this, in_dew_point, dew_point)
      call set_input(this, in_relative_humidity, relative_humidity)
      call set_input(this, in_wind_u, wind_u)
      call set_input(this, in_wind_v, wind_v)
      call set_input(this, in_current_u, current_u)
      call set_input(this, in_current_v, current_v)
      call set_input(this, in_wind_height, wind_height)
      call set_input(this, in_temperature_height, temperature_height)
      call set_input(this, in_humidity_height, humidity_height)
      call set_input(this, in_reference_height, reference_height)
      call set_input(this, in_shortwave_down, shortwave_down)
      call set_input(this, in_longwave_down, longwave_down)
      call set_input(this, in_albedo, albedo)
      call set_input(this, in_latitude, latitude)
      call set_input(this, in_salinity, salinity)
      call set_input(this, in_precipitation, precipitation)
      call set_input(this, in_boundary_layer_height, boundary_layer_height)
      call set_input(this, in_wave_phase_speed, wave_phase_speed)
      call set_input(this, in_wave_height, wave_height)
      call set_output(this, out_latent_heat_flux, latent_heat_flux)
      call set_output(this, out_sensible_heat_flux, sensible_heat_flux)
      call set_output(this, out_evaporation, evaporation)
      call set_output(this, out_stress, stress)
      call set_output(this, out_stress_u, stress_u)
      call set_output(this, out_stress_v, stress_v)
      call set_output(this, out_drag_coefficient, drag_coefficient)
      call set_output(this, out_heat_coefficient, heat_coefficient)
      call set_output(this, out_moisture_coefficient, moisture_coefficient)
      call set_output(this, out_air_density, air_density)
      call set_output(this, out_surface_specific_humidity, surface_specific_humidity)
      call set_output(this, out_friction_velocity, friction_velocity)
      call set_output(this, out_obukhov_length, obukhov_length)
      call set_output(this, out_sensible_heat_flux_derivative, sensible_heat_flux_derivative)
      call set_output(this, out_latent_heat_flux_derivative, latent_heat_flux_derivative)
      call set_output(this, out_skin_temperature, skin_temperature)
      call set_output(this, out_reference_wind, reference_wind)
      call set_output(this, out_neutral_wind, neutral_wind)
      call set_output(this, out_reference_temperature, reference_temperature)
      call set_output(this, out_reference_specific_humidity, reference_specific_humidity)
      call set_output(this, out_rain_heat_flux, rain_heat_flux)
      call set_flag(this, flag)
      call run_job(this, status, message)
   end subroutine bulk
end module bulkflux_bulk
