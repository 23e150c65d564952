!> The main task: read the air, run a scheme, write its fluxes.
module bulkflux_task_fluxes
   use bulkflux_block, only: gap_direction, gap_harmless, judge, window_t
   use bulkflux_bulk_formulas, only: scheme_t
   use bulkflux_constants, only: standard_height
   use bulkflux_iteration, only: any_positive
   use bulkflux_job, only: members, n_options, opt_cool_skin
   use bulkflux_kinds, only: nb, wp
   use bulkflux_load, only: take
   use bulkflux_quantities, only: has, in_air_temperature, in_boundary_layer_height, &
      in_humidity_height, in_latitude, in_mask, in_precipitation, in_pressure, &
      in_reference_height, in_salinity, in_sst, in_temperature_height, in_wave_height, &
      in_wave_phase_speed, in_wind_height, out_air_density, out_drag_coefficient, out_evaporation, &
      out_flag, out_friction_velocity, out_heat_coefficient, out_latent_heat_flux, &
      out_latent_heat_flux_derivative, out_moisture_coefficient, out_neutral_wind, &
      out_obukhov_length, out_rain_heat_flux, out_reference_specific_humidity, &
      out_reference_temperature, out_reference_wind, out_sensible_heat_flux, &
      out_sensible_heat_flux_derivative, out_skin_temperature, out_stress, out_stress_u, &
      out_stress_v, out_surface_specific_humidity, set, set_of
   use bulkflux_radiation_input, only: longwave_needs, radiation_t, read_radiation, shortwave_needs
   use bulkflux_store, only: put, put_flag, put_nothing, wants
   use bulkflux_task_humidity, only: humidity_form, read_humidity
   use bulkflux_types, only: air_t, flux_t, request_t
   use bulkflux_vector_math, only: vlog
   use bulkflux_wind_input, only: read_wind, wind_needs, wind_t
   implicit none
   private
   public :: compute_fluxes, flux_needs, put_stress, read_air, request_of, write_fluxes

   !> All that a block of this task holds. Constant inputs stay in it from block to block.
   type, public :: workspace_t
      type(scheme_t) :: scheme
      type(request_t) :: request
      type(air_t) :: air
      type(wind_t) :: wind
      type(radiation_t) :: radiation
      type(flux_t) :: flux
      real(wp) :: mask(nb)               !! [1]
      real(wp) :: humidity_as_given(nb)  !! [that input's unit]
   end type workspace_t

   integer, parameter :: heights(3) = [in_wind_height, in_temperature_height, in_humidity_height]
   integer, parameter :: scale_outputs(3) = &
      [out_friction_velocity, out_obukhov_length, out_skin_temperature]
   integer, parameter :: derivative_outputs(2) = &
      [out_sensible_heat_flux_derivative, out_latent_heat_flux_derivative]
   integer, parameter :: reference_outputs(4) = [out_reference_wind, out_neutral_wind, &
      out_reference_temperature, out_reference_specific_humidity]
   integer, parameter :: plain_outputs(*) = [out_flag, out_stress, out_sensible_heat_flux, &
      out_latent_heat_flux, out_evaporation, out_drag_coefficient, out_heat_coefficient, &
      out_moisture_coefficient, out_air_density, out_surface_specific_humidity, scale_outputs, &
      derivative_outputs]

contains

   !> The inputs that an output depends on; none if this task has no such output.
   pure integer(set) function flux_needs(option, scheme, given, output) result(needs)
      integer, intent(in) :: option(n_options)
      type(scheme_t), intent(in) :: scheme
      integer(set), intent(in) :: given
      integer, intent(in) :: output
      logical :: directed

      directed = output == out_stress_u .or. output == out_stress_v
      needs = ior(ior(wind_needs(given, directed), scheme%further_inputs), &
                  set_of([in_mask, in_air_temperature, in_sst, in_pressure, heights, &
                          humidity_form(given)]))
      needs = iand(needs, ior(given, not(set_of([in_wave_phase_speed, in_wave_height]))))
      if (.not. btest(given, in_wave_phase_speed)) needs = ibclr(needs, in_wave_height)
      if (option(opt_cool_skin) /= 0) then
         needs = iany([needs, shortwave_needs(given), longwave_needs(given)])
      end if
      if (any(output == reference_outputs)) then
         needs = ibset(needs, in_reference_height)
      else if (output == out_rain_heat_flux .and. scheme%has_skin) then
         needs = ibset(needs, in_precipitation)
      else if (.not. (directed .or. any(output == plain_outputs))) then
         needs = 0
      end if
   end function flux_needs

   pure type(request_t) function request_of(window) result(request)
      type(window_t), intent(in) :: window
      integer(set) :: wanted

      wanted = members(window%job%sink)
      request%scales = has(wanted, scale_outputs)
      request%derivatives = has(wanted, derivative_outputs)
      request%reference = has(wanted, reference_outputs)
      request%rain = btest(wanted, out_rain_heat_flux)
      request%cool_skin = window%job%option(opt_cool_skin) /= 0
      request%parts = window%job%parts
   end function request_of

   subroutine compute_fluxes(window, work)
      type(window_t), intent(inout) :: window
      type(workspace_t), intent(inout) :: work

      call read_air(window, work)
      call judge(window, work%flux%flag)
      if (window%empty) then
         call put_nothing(window)
         return
      end if
      call work%scheme%exchange(work%air, work%request, work%flux)
      call write_fluxes(window, work%wind, work%flux)
   end subroutine compute_fluxes

   subroutine read_air(window, work)
      type(window_t), intent(inout) :: window
      type(workspace_t), intent(inout) :: work

      call take(window, in_mask, work%mask)
      call take(window, in_sst, work%air%sst)
      call take(window, in_air_temperature, work%air%temperature)
      call take(window, in_pressure, work%air%pressure)
      call take(window, in_reference_height, work%air%reference_height)
      call take(window, in_salinity, work%air%salinity)
      call take(window, in_precipitation, work%air%precipitation)
      call take(window, in_latitude, work%air%latitude)
      call take(window, in_boundary_layer_height, work%air%boundary_layer_height)
      call take(window, in_wave_phase_speed, work%air%wave_phase_speed, gap_harmless)
      call take(window, in_wave_height, work%air%wave_height, gap_harmless)
      work%air%with_waves = btest(window%used, in_wave_phase_speed)
      call read_radiation(window, work%radiation, work%air)
      if (has(window%stale, heights)) call read_heights(window, work%air)
      call read_wind(window, work%wind, work%air%wind)
      call read_humidity(window, work%scheme, work%humidity_as_given, work%air)
   end subroutine read_air

   subroutine read_heights(window, air)
      type(window_t), intent(inout) :: window
      type(air_t), intent(inout) :: air

      call take(window, in_wind_height, air%wind_height)
      call take(window, in_temperature_height, air%temperature_height)
      if (btest(window%used, in_humidity_height)) then
         call take(window, in_humidity_height, air%humidity_height)
      else
         air%humidity_height = air%temperature_height
         window%stale = ibclr(window%stale, in_humidity_height)
      end if
      air%one_scalar_height = .not. any_positive(abs(air%humidity_height - air%temperature_height))
      air%one_height = air%one_scalar_height &
                       .and. .not. any_positive(abs(air%wind_height - air%temperature_height))
      air%at_standard_height = air%one_height &
                               .and. .not. any_positive(abs(air%wind_height - standard_height))
      air%log_wind_height = vlog(air%wind_height/standard_height)
      air%log_temperature_height = air%log_wind_height
      if (.not. air%one_height) then
         air%log_temperature_height = vlog(air%temperature_height/standard_height)
      end if
      air%log_humidity_height = air%log_temperature_height
      if (.not. air%one_scalar_height) then
         air%log_humidity_height = vlog(air%humidity_height/standard_height)
      end if
   end subroutine read_heights

   subroutine write_fluxes(window, wind, flux)
      type(window_t), intent(in) :: window
      type(wind_t), intent(in) :: wind
      type(flux_t), intent(in) :: flux
      real(wp), parameter :: longest = 1.0e10_wp  !! The Obukhov length of neutral air [m]

      call put_flag(window, flux%flag)
      call put_stress(window, wind, flux%stress)
      call put(window, out_sensible_heat_flux, flux%sensible)
      call put(window, out_latent_heat_flux, flux%latent)
      call put(window, out_evaporation, flux%evaporation)
      call put(window, out_drag_coefficient, flux%drag_coefficient)
      call put(window, out_heat_coefficient, flux%heat_coefficient)
      call put(window, out_moisture_coefficient, flux%moisture_coefficient)
      call put(window, out_air_density, flux%density)
      call put(window, out_surface_specific_humidity, flux%surface_humidity)
      call put(window, out_friction_velocity, flux%friction_velocity)
      if (wants(window, out_obukhov_length)) then
         call put(window, out_obukhov_length, &
                  1/sign(max(abs(flux%inverse_length), 1/longest), flux%inverse_length + 0))
      end if
      call put(window, out_rain_heat_flux, flux%rain_heat)
      call put(window, out_skin_temperature, flux%skin_temperature)
      call put(window, out_sensible_heat_flux_derivative, flux%sensible_derivative)
      call put(window, out_latent_heat_flux_derivative, flux%latent_derivative)
      call put(window, out_reference_wind, flux%reference_wind)
      call put(window, out_neutral_wind, flux%neutral_wind)
      call put(window, out_reference_temperature, flux%reference_temperature)
      call put(window, out_reference_specific_humidity, flux%reference_humidity)
   end subroutine write_fluxes

   subroutine put_stress(window, wind, stress)
      type(window_t), intent(in) :: window
      type(wind_t), intent(in) :: wind
      real(wp), intent(in) :: stress(nb)  !! [N m-2]

      call put(window, out_stress, stress)
      if (wants(window, out_stress_u)) then
         call put(window, out_stress_u, stress*wind%east, gap_direction)
      end if
      if (wants(window, out_stress_v)) then
         call put(window, out_stress_v, stress*wind%north, gap_direction)
      end if
   end subroutine put_stress
end module bulkflux_task_fluxes
