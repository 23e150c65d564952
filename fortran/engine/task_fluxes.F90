!> The main task: load the surface state, run a scheme, store its fluxes.
module bulkflux_task_fluxes
   use bulkflux_air_input, only: add_air_needs, air_as_given_t, load_air
   use bulkflux_block, only: block_t, fault_missing_direction, fault_none, set_input_flags, &
      start_faults
   use bulkflux_flags, only: flag_extrapolated, flag_outside
   use bulkflux_height_input, only: load_heights, load_reference_heights, sensor_heights
   use bulkflux_host_outputs, only: host_outputs, store_host_outputs
   use bulkflux_job, only: job_t, opt_cool_skin, opt_most_passes, opt_task, opt_use_salinity, &
      task_fluxes, task_ocean_forcing
   use bulkflux_kinds, only: lk, nb, wp
   use bulkflux_load, only: load_input
   use bulkflux_net_heat, only: add_net_heat_needs, heat_outputs, store_net_heat
   use bulkflux_quantities, only: in_boundary_layer_height, in_given_air_density, &
      in_given_surface_specific_humidity, in_humidity_height, in_ice_fraction, in_latitude, &
      in_mask, in_precipitation, in_pressure, in_reference_height, in_reference_wind_height, &
      in_roughness_length_cap, in_salinity, in_snowfall, in_sst, in_wave_height, &
      in_wave_phase_speed, n_inputs, n_outputs, out_air_density, out_drag_coefficient, &
      out_evaporation, out_flag, out_friction_velocity, out_heat_coefficient, &
      out_latent_heat_flux, out_latent_heat_flux_derivative, out_moisture_coefficient, &
      out_neutral_wind, out_obukhov_length, out_rain_heat_flux, out_reference_specific_humidity, &
      out_reference_temperature, out_reference_wind, out_sensible_heat_flux, &
      out_sensible_heat_flux_derivative, out_skin_temperature, out_stress, out_stress_u, &
      out_stress_v, out_surface_specific_humidity
   use bulkflux_radiation_input, only: add_longwave_needs, add_shortwave_needs, load_radiation, &
      radiation_t
   use bulkflux_run_scheme, only: run_scheme
   use bulkflux_sets, only: add_to_set, is_subset
   use bulkflux_store, only: store_flag, store_no_result, store_output
   use bulkflux_types, only: flux_t, request_t, surface_state_t
   use bulkflux_warm_layer, only: place_t
   use bulkflux_wind_input, only: add_wind_needs, load_wind, wind_t
   implicit none
   private
   public :: add_flux_needs, compute_fluxes, load_surface_state, start_workspace, store_fluxes, &
             store_stress

   !> All that a block of this task holds. Constant inputs stay in it from block to block.
   type, public :: workspace_t
      type(request_t) :: request
      logical :: has_further_inputs  !! If not, the members of the state for those are left unset
      type(surface_state_t) :: state
      logical :: has_net_heat        !! store_fluxes has heat_outputs to store
      type(air_as_given_t) :: air
      type(place_t) :: place
      type(wind_t) :: wind
      type(radiation_t) :: radiation
      type(flux_t) :: flux
      real(wp) :: mask(nb)  !! [1]
   end type workspace_t

   integer, parameter :: from_host(2) = [in_given_air_density, in_given_surface_specific_humidity]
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
      out_surface_specific_humidity, scale_outputs, derivative_outputs, reference_outputs, &
      heat_outputs]

contains

   pure subroutine add_flux_needs(job, given, wanted, needed)
      type(job_t), intent(in) :: job
      logical(lk), intent(in) :: given(n_inputs), wanted(n_outputs)
      logical(lk), intent(inout) :: needed(n_inputs)

      call add_to_set(n_inputs, needed, job%scheme%further_inputs)
      needed([in_mask, sensor_heights]) = .true.
      call add_air_needs(given, needed)
      needed(from_host) = given(from_host)
      needed(in_humidity_height) = given(in_humidity_height)
      if (job%option(opt_use_salinity) /= 0 .and. .not. job%scheme%over_ice) then
         needed(in_salinity) = .true.
      end if
      call add_wind_needs(given, wanted(out_stress_u) .or. wanted(out_stress_v), needed)
      if (job%scheme%has_waves .and. given(in_wave_phase_speed)) then
         needed(in_wave_phase_speed) = .true.
         needed(in_wave_height) = given(in_wave_height)
      end if
      if (job%option(opt_cool_skin) /= 0) then
         call add_shortwave_needs(job, given, needed)
         call add_longwave_needs(job, given, needed)
      end if
      if (any(wanted(reference_outputs))) then
         needed(in_reference_height) = .true.
         needed(in_reference_wind_height) = given(in_reference_wind_height)
      end if
      if (wanted(out_rain_heat_flux)) then
         needed(in_precipitation) = .true.
         needed(in_snowfall) = given(in_snowfall)
      end if
      if (any(wanted(heat_outputs))) call add_net_heat_needs(job, given, wanted, needed)
   end subroutine add_flux_needs

   pure subroutine start_workspace(job, work)
      type(job_t), intent(in) :: job
      type(workspace_t), intent(inout) :: work
      logical(lk), parameter :: none(n_inputs) = .false.

      work%has_net_heat = any(job%wanted(heat_outputs)) &
                          .and. job%option(opt_task) /= task_ocean_forcing
      work%state%use_salinity = job%option(opt_use_salinity) /= 0
      work%has_further_inputs = job%option(opt_task) /= task_fluxes .or. job%scheme%has_waves &
         .or. job%option(opt_cool_skin) /= 0 .or. job%wanted(out_rain_heat_flux) &
         .or. work%has_net_heat .or. work%state%use_salinity &
         .or. .not. is_subset(n_inputs, job%scheme%further_inputs, none)
      work%request%for_host = any(job%wanted(host_outputs))
      work%request%scales = work%request%for_host .or. any(job%wanted(scale_outputs)) &
                            .or. work%has_net_heat
      work%request%derivatives = any(job%wanted(derivative_outputs))
      work%request%reference = any(job%wanted(reference_outputs))
      work%request%neutral_wind = job%wanted(out_neutral_wind)
      work%request%rain = job%wanted(out_rain_heat_flux)
      work%request%cool_skin = job%option(opt_cool_skin) /= 0
      work%request%attempt = 0
      work%request%most_passes = job%option(opt_most_passes)
      if (work%request%most_passes == 0) work%request%most_passes = huge(1)
      work%request%parameters = job%scheme%parameters
   end subroutine start_workspace

   subroutine compute_fluxes(blk, work)
      type(block_t), intent(inout) :: blk
      type(workspace_t), intent(inout) :: work

      call load_surface_state(blk, work)
      call set_input_flags(blk, work%flux%flag)
      if (blk%empty) then
         call store_no_result(blk)
         return
      end if
      call run_scheme(blk%job, work%wind%neutral, work%request, work%state, work%flux)
      call store_fluxes(blk, work)
   end subroutine compute_fluxes

   subroutine load_surface_state(blk, work)
      type(block_t), intent(inout) :: blk
      type(workspace_t), intent(inout) :: work

      call load_input(blk, in_mask, work%mask)
      call load_input(blk, in_sst, work%state%sst)
      call load_input(blk, in_pressure, work%state%pressure)
      if (work%request%reference) call load_reference_heights(blk, work%state)
      if (work%has_further_inputs) call load_further_inputs(blk, work)
      if (any(blk%must_load(sensor_heights))) call load_heights(blk, work%state)
      call load_host_values(blk, work%state)
      call load_wind(blk, work%wind, work%state%wind)
      call load_air(blk, work%air, work%state)
      if (work%has_further_inputs) call load_radiation(blk, work%place, work%radiation, work%state)
   end subroutine load_surface_state

   subroutine load_further_inputs(blk, work)
      type(block_t), intent(inout) :: blk
      type(workspace_t), intent(inout) :: work

      call load_input(blk, in_salinity, work%state%salinity)
      call load_input(blk, in_precipitation, work%state%precipitation)
      call load_input(blk, in_latitude, work%state%latitude)
      call load_input(blk, in_boundary_layer_height, work%state%boundary_layer_height)
      call load_input(blk, in_wave_phase_speed, work%state%wave_phase_speed, fault_none)
      call load_input(blk, in_wave_height, work%state%wave_height, fault_none)
      work%state%with_waves = blk%job%used(in_wave_phase_speed)
      call load_input(blk, in_ice_fraction, work%state%ice_fraction)
      call load_input(blk, in_roughness_length_cap, work%state%roughness_cap)
      call load_input(blk, in_snowfall, work%state%snowfall)
      if (blk%job%used(in_snowfall) .and. blk%job%used(in_precipitation)) then
         ! More snow than precipitation: that may be the rain alone. Packing leaves a little.
         call start_faults(blk)
         call flag_outside(work%state%snowfall - 1.01_wp*work%state%precipitation, -huge(1.0_wp), &
                           1.0e-6_wp, flag_extrapolated, blk%flag)
      end if
   end subroutine load_further_inputs

   subroutine load_host_values(blk, state)
      type(block_t), intent(inout) :: blk
      type(surface_state_t), intent(inout) :: state

      state%has_density = blk%job%used(in_given_air_density)
      if (state%has_density) call load_input(blk, in_given_air_density, state%density)
      state%has_surface_humidity = blk%job%used(in_given_surface_specific_humidity)
      if (state%has_surface_humidity) then
         call load_input(blk, in_given_surface_specific_humidity, state%surface_humidity)
      end if
   end subroutine load_host_values

   subroutine store_fluxes(blk, work)
      type(block_t), intent(in) :: blk
      type(workspace_t), intent(in) :: work
      real(wp), parameter :: longest = 1.0e10_wp  !! The Obukhov length of neutral air [m]
      real(wp) :: length(nb)                      !! [m]

      call store_flag(blk, work%flux%flag)
      call store_stress(blk, work%wind, work%flux%stress)
      call store_output(blk, out_sensible_heat_flux, work%flux%sensible)
      call store_output(blk, out_latent_heat_flux, work%flux%latent)
      call store_output(blk, out_evaporation, work%flux%evaporation)
      call store_output(blk, out_drag_coefficient, work%flux%drag_coefficient)
      call store_output(blk, out_heat_coefficient, work%flux%heat_coefficient)
      call store_output(blk, out_moisture_coefficient, work%flux%moisture_coefficient)
      call store_output(blk, out_air_density, work%flux%density)
      call store_output(blk, out_surface_specific_humidity, work%flux%surface_humidity)
      call store_output(blk, out_friction_velocity, work%flux%friction_velocity)
      if (blk%job%wanted(out_obukhov_length)) then
         length = 1/max(abs(work%flux%inverse_length), 1/longest)
         length = merge(length, -length, work%flux%inverse_length >= 0)
         call store_output(blk, out_obukhov_length, length)
      end if
      call store_output(blk, out_rain_heat_flux, work%flux%rain_heat)
      call store_output(blk, out_skin_temperature, work%flux%skin_temperature)
      call store_output(blk, out_sensible_heat_flux_derivative, work%flux%sensible_derivative)
      call store_output(blk, out_latent_heat_flux_derivative, work%flux%latent_derivative)
      call store_output(blk, out_reference_wind, work%flux%reference_wind)
      call store_output(blk, out_neutral_wind, work%flux%neutral_wind)
      call store_output(blk, out_reference_temperature, work%flux%reference_temperature)
      call store_output(blk, out_reference_specific_humidity, work%flux%reference_humidity)
      if (work%has_net_heat) call store_net_heat(blk, work%state, work%flux)
      if (work%request%for_host) call store_host_outputs(blk, work%flux)
   end subroutine store_fluxes

   subroutine store_stress(blk, wind, stress)
      type(block_t), intent(in) :: blk
      type(wind_t), intent(in) :: wind
      real(wp), intent(in) :: stress(nb)  !! [N m-2]

      call store_output(blk, out_stress, stress)
      if (blk%job%wanted(out_stress_u)) then
         call store_output(blk, out_stress_u, stress*wind%east, fault_missing_direction)
      end if
      if (blk%job%wanted(out_stress_v)) then
         call store_output(blk, out_stress_v, stress*wind%north, fault_missing_direction)
      end if
   end subroutine store_stress
end module bulkflux_task_fluxes
