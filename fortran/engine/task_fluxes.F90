!> The main task: load the surface state, run a scheme, store its fluxes.
module bulkflux_task_fluxes
   use bulkflux_block, only: block_t, fault_missing_direction, fault_none, set_input_flags
   use bulkflux_constants, only: standard_height
   use bulkflux_humidity_input, only: humidity_form, load_humidity
   use bulkflux_iteration, only: any_positive
   use bulkflux_job, only: is_stored, job_t, opt_cool_skin
   use bulkflux_kinds, only: nb, wp
   use bulkflux_load, only: load_input
   use bulkflux_quantities, only: in_air_temperature, in_boundary_layer_height, &
      in_humidity_height, in_latitude, in_mask, in_precipitation, in_pressure, &
      in_reference_height, in_salinity, in_sst, in_temperature_height, in_wave_height, &
      in_wave_phase_speed, in_wind_height, n_inputs, n_outputs, out_air_density, &
      out_drag_coefficient, out_evaporation, out_flag, out_friction_velocity, &
      out_heat_coefficient, out_latent_heat_flux, out_latent_heat_flux_derivative, &
      out_moisture_coefficient, out_neutral_wind, out_obukhov_length, out_rain_heat_flux, &
      out_reference_specific_humidity, out_reference_temperature, out_reference_wind, &
      out_sensible_heat_flux, out_sensible_heat_flux_derivative, out_skin_temperature, out_stress, &
      out_stress_u, out_stress_v, out_surface_specific_humidity
   use bulkflux_radiation_input, only: add_longwave_needs, add_shortwave_needs, load_radiation, &
      radiation_t
   use bulkflux_store, only: is_wanted, store_flag, store_no_result, store_output
   use bulkflux_types, only: flux_t, request_t, surface_state_t
   use bulkflux_vector_math, only: vlog
   use bulkflux_wind_input, only: add_wind_needs, load_wind, wind_t
   implicit none
   private
   public :: add_flux_needs, compute_fluxes, load_surface_state, request_of, store_fluxes, &
             store_stress

   !> All that a block of this task holds. Constant inputs stay in it from block to block.
   type, public :: workspace_t
      type(request_t) :: request
      type(surface_state_t) :: state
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
   !> What every scheme offers
   integer, parameter, public :: flux_outputs(*) = [out_flag, out_stress, out_stress_u, &
      out_stress_v, out_sensible_heat_flux, out_latent_heat_flux, out_evaporation, &
      out_drag_coefficient, out_heat_coefficient, out_moisture_coefficient, out_air_density, &
      out_surface_specific_humidity, scale_outputs, derivative_outputs, reference_outputs]

contains

   pure subroutine add_flux_needs(job, given, wanted, needed)
      type(job_t), intent(in) :: job
      logical, intent(in) :: given(n_inputs), wanted(n_outputs)
      logical, intent(inout) :: needed(n_inputs)

      needed = needed .or. job%scheme%further_inputs
      needed([in_mask, in_air_temperature, in_sst, in_pressure, heights]) = .true.
      needed(in_humidity_height) = given(in_humidity_height)
      needed(humidity_form(given)) = .true.
      call add_wind_needs(given, wanted(out_stress_u) .or. wanted(out_stress_v), needed)
      if (job%scheme%has_waves .and. given(in_wave_phase_speed)) then
         needed(in_wave_phase_speed) = .true.
         needed(in_wave_height) = given(in_wave_height)
      end if
      if (job%option(opt_cool_skin) /= 0) then
         call add_shortwave_needs(given, needed)
         call add_longwave_needs(given, needed)
      end if
      if (any(wanted(reference_outputs))) needed(in_reference_height) = .true.
      if (wanted(out_rain_heat_flux)) needed(in_precipitation) = .true.
   end subroutine add_flux_needs

   pure type(request_t) function request_of(job) result(request)
      type(job_t), intent(in) :: job
      logical :: wanted(n_outputs)

      wanted = is_stored(job%output)
      request = request_t(scales=any(wanted(scale_outputs)), &
                          derivatives=any(wanted(derivative_outputs)), &
                          reference=any(wanted(reference_outputs)), &
                          rain=wanted(out_rain_heat_flux), &
                          cool_skin=job%option(opt_cool_skin) /= 0, few_passes=.false., &
                          parameters=job%scheme%parameters)
   end function request_of

   subroutine compute_fluxes(blk, work)
      type(block_t), intent(inout) :: blk
      type(workspace_t), intent(inout) :: work

      call load_surface_state(blk, work)
      call set_input_flags(blk, work%flux%flag)
      if (blk%empty) then
         call store_no_result(blk)
         return
      end if
      call blk%job%scheme%exchange(work%state, work%request, work%flux)
      call store_fluxes(blk, work%wind, work%flux)
   end subroutine compute_fluxes

   subroutine load_surface_state(blk, work)
      type(block_t), intent(inout) :: blk
      type(workspace_t), intent(inout) :: work

      call load_input(blk, in_mask, work%mask)
      call load_input(blk, in_sst, work%state%sst)
      call load_input(blk, in_air_temperature, work%state%air_temperature)
      call load_input(blk, in_pressure, work%state%pressure)
      call load_input(blk, in_reference_height, work%state%reference_height)
      call load_input(blk, in_salinity, work%state%salinity)
      call load_input(blk, in_precipitation, work%state%precipitation)
      call load_input(blk, in_latitude, work%state%latitude)
      call load_input(blk, in_boundary_layer_height, work%state%boundary_layer_height)
      call load_input(blk, in_wave_phase_speed, work%state%wave_phase_speed, fault_none)
      call load_input(blk, in_wave_height, work%state%wave_height, fault_none)
      work%state%with_waves = blk%job%used(in_wave_phase_speed)
      call load_radiation(blk, work%radiation, work%state)
      if (any(blk%must_load(heights))) call load_heights(blk, work%state)
      call load_wind(blk, work%wind, work%state%wind)
      call load_humidity(blk, blk%job%scheme, work%humidity_as_given, work%state)
   end subroutine load_surface_state

   subroutine load_heights(blk, state)
      type(block_t), intent(inout) :: blk
      type(surface_state_t), intent(inout) :: state

      call load_input(blk, in_wind_height, state%wind_height)
      call load_input(blk, in_temperature_height, state%temperature_height)
      if (blk%job%used(in_humidity_height)) then
         call load_input(blk, in_humidity_height, state%humidity_height)
      else
         state%humidity_height = state%temperature_height
         blk%must_load(in_humidity_height) = .false.
      end if
      state%one_scalar_height = &
         .not. any_positive(abs(state%humidity_height - state%temperature_height))
      state%one_height = state%one_scalar_height &
                       .and. .not. any_positive(abs(state%wind_height - state%temperature_height))
      state%at_standard_height = state%one_height &
                               .and. .not. any_positive(abs(state%wind_height - standard_height))
      state%log_wind_height = vlog(state%wind_height/standard_height)
      state%log_temperature_height = state%log_wind_height
      if (.not. state%one_height) then
         state%log_temperature_height = vlog(state%temperature_height/standard_height)
      end if
      state%log_humidity_height = state%log_temperature_height
      if (.not. state%one_scalar_height) then
         state%log_humidity_height = vlog(state%humidity_height/standard_height)
      end if
   end subroutine load_heights

   subroutine store_fluxes(blk, wind, flux)
      type(block_t), intent(in) :: blk
      type(wind_t), intent(in) :: wind
      type(flux_t), intent(in) :: flux
      real(wp), parameter :: longest = 1.0e10_wp  !! The Obukhov length of neutral air [m]

      call store_flag(blk, flux%flag)
      call store_stress(blk, wind, flux%stress)
      call store_output(blk, out_sensible_heat_flux, flux%sensible)
      call store_output(blk, out_latent_heat_flux, flux%latent)
      call store_output(blk, out_evaporation, flux%evaporation)
      call store_output(blk, out_drag_coefficient, flux%drag_coefficient)
      call store_output(blk, out_heat_coefficient, flux%heat_coefficient)
      call store_output(blk, out_moisture_coefficient, flux%moisture_coefficient)
      call store_output(blk, out_air_density, flux%density)
      call store_output(blk, out_surface_specific_humidity, flux%surface_humidity)
      call store_output(blk, out_friction_velocity, flux%friction_velocity)
      if (is_wanted(blk, out_obukhov_length)) then
         call store_output(blk, out_obukhov_length, &
            1/sign(max(abs(flux%inverse_length), 1/longest), flux%inverse_length + 0))
      end if
      call store_output(blk, out_rain_heat_flux, flux%rain_heat)
      call store_output(blk, out_skin_temperature, flux%skin_temperature)
      call store_output(blk, out_sensible_heat_flux_derivative, flux%sensible_derivative)
      call store_output(blk, out_latent_heat_flux_derivative, flux%latent_derivative)
      call store_output(blk, out_reference_wind, flux%reference_wind)
      call store_output(blk, out_neutral_wind, flux%neutral_wind)
      call store_output(blk, out_reference_temperature, flux%reference_temperature)
      call store_output(blk, out_reference_specific_humidity, flux%reference_humidity)
   end subroutine store_fluxes

   subroutine store_stress(blk, wind, stress)
      type(block_t), intent(in) :: blk
      type(wind_t), intent(in) :: wind
      real(wp), intent(in) :: stress(nb)  !! [N m-2]

      call store_output(blk, out_stress, stress)
      if (is_wanted(blk, out_stress_u)) then
         call store_output(blk, out_stress_u, stress*wind%east, fault_missing_direction)
      end if
      if (is_wanted(blk, out_stress_v)) then
         call store_output(blk, out_stress_v, stress*wind%north, fault_missing_direction)
      end if
   end subroutine store_stress
end module bulkflux_task_fluxes
