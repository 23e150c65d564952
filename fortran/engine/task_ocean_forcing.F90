!> The task behind mkflux: stress, heat and freshwater fluxes, and the top layer's tendencies.
!> "9.n" are equations of the MRI.COM manual.
module bulkflux_task_ocean_forcing
   use, intrinsic :: iso_fortran_env, only: int64, real64
   use bulkflux_block, only: block_t, has_result, set_input_flags
   use bulkflux_elements, only: gather
   use bulkflux_exact_sum, only: added_sums, freshwater_sum_size, weighted_sums
   use bulkflux_job, only: balance_measure, balance_off, freshwater_bulk, freshwater_restore, &
      heat_bulk, job_t, opt_balance_freshwater, opt_cool_skin, opt_freshwater, opt_heat, &
      opt_surface, opt_water_type, surface_free
   use bulkflux_kinds, only: lk, nb, wp
   use bulkflux_load, only: load_input
   use bulkflux_net_heat, only: add_net_heat_needs, heat_outputs, store_heat_terms
   use bulkflux_ocean_budget, only: freshwater_heat, restoring_freshwater, restoring_heat, &
      restoring_salinity, salt_flux, temperature_rate, water_density
   use bulkflux_quantities, only: in_calving, in_cell_area, in_freshwater_mean, in_ice_fraction, &
      in_ice_freshwater_flux, in_ice_heat_flux, in_initial_layer_thickness, in_layer_thickness, &
      in_mask, in_piston_velocity, in_precipitation, in_runoff, in_salinity, in_salinity_observed, &
      in_salinity_restoring_time, in_snowfall, in_sst, in_sst_observed, in_sst_restoring_time, &
      in_stress_u, &
      in_stress_v, in_wind_height, n_inputs, n_outputs, out_evaporation, out_flag, &
      out_freshwater_flux, out_freshwater_heat_flux, out_latent_heat_flux, out_longwave_flux, &
      out_net_heat_flux, out_salinity_tendency, out_sensible_heat_flux, out_snow_heat_flux, &
      out_stress, out_stress_u, out_stress_v, out_temperature_tendency, out_thickness_tendency
   use bulkflux_run_scheme, only: run_scheme
   use bulkflux_shortwave_penetration, only: transmitted
   use bulkflux_store, only: store_flag, store_no_result, store_output
   use bulkflux_task_fluxes, only: add_flux_needs, load_surface_state, store_stress, workspace_t
   implicit none
   private
   public :: add_forcing_needs, add_freshwater, compute_forcing, main_outputs

   !> The inputs that this task adds to those of the fluxes.
   type, public :: ocean_inputs_t
      real(wp), dimension(nb) :: stress_u, stress_v  !! [N m-2]
      real(wp), dimension(nb) :: runoff, calving                       !! [kg m-2 s-1]
      real(wp), dimension(nb) :: ice_freshwater_flux, freshwater_mean  !! [kg m-2 s-1]
      real(wp), dimension(nb) :: thickness, initial_thickness                  !! [m]
      real(wp), dimension(nb) :: sst_restoring_time, salinity_restoring_time   !! [s]
      real(wp) :: salinity_observed(nb)  !! [1e-3]
      real(wp) :: piston_velocity(nb)    !! [m s-1]
      real(wp) :: cell_area(nb)          !! Loaded only to be checked [m2]
      real(wp) :: ice_heat_flux(nb)      !! [W m-2]
      real(wp) :: freshwater(nb)         !! The result, for the global mean [kg m-2 s-1]
   end type ocean_inputs_t

   integer, parameter :: given_stress(2) = [in_stress_u, in_stress_v]
   integer, parameter :: stress_outputs(3) = [out_stress, out_stress_u, out_stress_v]
   integer, parameter :: turbulent_outputs(3) = &
      [out_latent_heat_flux, out_sensible_heat_flux, out_evaporation]
   integer, parameter :: water_outputs(3) = &
      [out_freshwater_flux, out_freshwater_heat_flux, out_thickness_tendency]
   integer, parameter, public :: forcing_outputs(*) = [out_flag, stress_outputs, &
      turbulent_outputs, water_outputs, heat_outputs, out_temperature_tendency, &
      out_salinity_tendency]

contains

   !> The outputs on which a model runs. A gap in what only the others need leaves these whole.
   pure function main_outputs(given) result(wanted)
      logical(lk), intent(in) :: given(n_inputs)
      logical(lk) :: wanted(n_outputs)

      wanted = .false.
      wanted([out_temperature_tendency, out_salinity_tendency, out_freshwater_heat_flux]) = .true.
      wanted(out_stress) = any(given(given_stress))
   end function main_outputs

   pure subroutine add_forcing_needs(job, given, wanted, needed)
      type(job_t), intent(in) :: job
      logical(lk), intent(in) :: given(n_inputs), wanted(n_outputs)
      logical(lk), intent(inout) :: needed(n_inputs)
      logical(lk) :: computed(n_outputs)  !! Those wanted, and those that they are made from

      computed = wanted
      needed(in_mask) = .true.
      call add_heat_needs(job, computed, needed)
      call add_water_needs(job, given, computed, needed)
      if (any(given(given_stress)) .and. any(computed(stress_outputs))) then
         needed(given_stress) = .true.
         computed(stress_outputs) = .false.
      end if
      if (computed(out_longwave_flux) .and. job%option(opt_cool_skin) /= 0) then
         computed(out_latent_heat_flux) = .true.  ! It is the skin that radiates.
      end if
      if (any(computed([stress_outputs, turbulent_outputs]))) then
         call add_flux_needs(job, given, computed, needed)
         needed(in_ice_fraction) = .true.
      end if
      if (any(computed(heat_outputs))) then
         call add_net_heat_needs(job, given, computed, needed)
         needed(in_ice_fraction) = .true.
      end if
      if (given(in_calving) .and. any(computed([out_snow_heat_flux, out_net_heat_flux]))) then
         needed(in_calving) = .true.
         needed(in_snowfall) = given(in_snowfall)
      end if
      if (computed(out_longwave_flux)) needed(in_sst) = .true.
   end subroutine add_forcing_needs

   pure subroutine add_heat_needs(job, computed, needed)
      type(job_t), intent(in) :: job
      logical(lk), intent(inout) :: computed(n_outputs), needed(n_inputs)

      if (computed(out_temperature_tendency)) needed(in_layer_thickness) = .true.
      if (.not. (computed(out_net_heat_flux) .or. computed(out_temperature_tendency))) return
      if (job%option(opt_heat) == heat_bulk) then
         needed(in_ice_heat_flux) = .true.
         computed([out_net_heat_flux, out_longwave_flux, out_latent_heat_flux]) = .true.
      else
         computed(out_net_heat_flux) = .false.  ! It is not the sum of the fluxes.
         needed([in_sst, in_sst_observed, in_layer_thickness, in_sst_restoring_time]) = .true.
      end if
   end subroutine add_heat_needs

   pure subroutine add_water_needs(job, given, computed, needed)
      type(job_t), intent(in) :: job
      logical(lk), intent(in) :: given(n_inputs)
      logical(lk), intent(inout) :: computed(n_outputs), needed(n_inputs)
      logical :: free_surface

      free_surface = job%option(opt_surface) == surface_free
      if (job%option(opt_freshwater) == freshwater_restore) then
         if (.not. computed(out_salinity_tendency)) return
         needed([in_salinity, in_salinity_observed, in_salinity_restoring_time]) = .true.
         if (free_surface .and. given(in_initial_layer_thickness)) then
            needed([in_initial_layer_thickness, in_layer_thickness]) = .true.
         end if
      else if (any(computed([water_outputs, out_salinity_tendency]))) then
         computed(out_evaporation) = .true.
         needed([in_precipitation, in_runoff, in_ice_freshwater_flux, in_freshwater_mean]) = .true.
         needed(in_calving) = given(in_calving)
         if (given(in_salinity_observed)) then
            needed([in_salinity, in_salinity_observed, in_piston_velocity]) = .true.
         end if
         if (job%option(opt_balance_freshwater) /= balance_off) needed(in_cell_area) = .true.
         if (computed(out_salinity_tendency) .and. .not. free_surface) then
            needed([in_salinity, in_layer_thickness]) = .true.
         end if
      end if
   end subroutine add_water_needs

   subroutine compute_forcing(blk, work, ocean)
      type(block_t), intent(inout) :: blk
      type(workspace_t), intent(inout) :: work
      type(ocean_inputs_t), intent(inout) :: ocean
      real(wp) :: open_water(nb)  !! [1]

      call load_surface_state(blk, work)
      call load_ocean(blk, ocean)
      call set_input_flags(blk, work%flux%flag)
      if (blk%empty) then
         call store_no_result(blk)
         return
      end if
      open_water = 1 - work%state%ice_fraction
      if (blk%job%used(in_wind_height)) then  ! Every scheme uses it, and nothing else does.
         call run_scheme(blk%job, work%wind%neutral, work%request, work%state, work%flux)
         work%flux%stress = open_water*work%flux%stress
         work%flux%sensible = open_water*work%flux%sensible
         work%flux%latent = open_water*work%flux%latent
         work%flux%evaporation = open_water*work%flux%evaporation
      else  ! No output that was asked for depends on these.
         work%flux%sensible = 0
         work%flux%latent = 0
         work%flux%evaporation = 0
      end if
      if (blk%job%used(in_stress_u)) then
         call store_output(blk, out_stress_u, ocean%stress_u)
         call store_output(blk, out_stress_v, ocean%stress_v)
         call store_output(blk, out_stress, sqrt(ocean%stress_u**2 + ocean%stress_v**2))
      else
         call store_stress(blk, work%wind, work%flux%stress)
      end if
      call store_heat(blk, work, ocean, open_water)
      call store_water(blk, work, ocean, open_water)
      call store_flag(blk, work%flux%flag)
   end subroutine compute_forcing

   subroutine load_ocean(blk, ocean)
      type(block_t), intent(inout) :: blk
      type(ocean_inputs_t), intent(inout) :: ocean

      call load_input(blk, in_stress_u, ocean%stress_u)
      call load_input(blk, in_stress_v, ocean%stress_v)
      call load_input(blk, in_runoff, ocean%runoff)
      call load_input(blk, in_calving, ocean%calving)
      call load_input(blk, in_salinity_observed, ocean%salinity_observed)
      call load_input(blk, in_piston_velocity, ocean%piston_velocity)
      call load_input(blk, in_cell_area, ocean%cell_area)
      call load_input(blk, in_freshwater_mean, ocean%freshwater_mean)
      call load_input(blk, in_ice_heat_flux, ocean%ice_heat_flux)
      call load_input(blk, in_ice_freshwater_flux, ocean%ice_freshwater_flux)
      call load_input(blk, in_layer_thickness, ocean%thickness)
      call load_input(blk, in_initial_layer_thickness, ocean%initial_thickness)
      call load_input(blk, in_sst_restoring_time, ocean%sst_restoring_time)
      call load_input(blk, in_salinity_restoring_time, ocean%salinity_restoring_time)
   end subroutine load_ocean

   subroutine store_heat(blk, work, ocean, open_water)
      type(block_t), intent(in) :: blk
      type(workspace_t), intent(in) :: work
      type(ocean_inputs_t), intent(in) :: ocean
      real(wp), intent(in) :: open_water(nb)  !! [1]
      real(wp) :: net(nb)                     !! Into the ocean [W m-2]
      logical :: bulk

      bulk = blk%job%option(opt_heat) == heat_bulk
      if (work%request%cool_skin .and. blk%job%used(in_wind_height)) then
         call store_heat_terms(blk, work%state, work%flux%skin_temperature, open_water, &
                               ocean%calving, work%flux, net)
      else
         call store_heat_terms(blk, work%state, work%state%sst, open_water, ocean%calving, &
                               work%flux, net)
      end if
      if (bulk) then  ! 9.2
         net = net + ocean%ice_heat_flux
      else
         net = restoring_heat(work%state%sst, work%radiation%sst_observed, ocean%thickness, &
                              ocean%sst_restoring_time)
      end if
      call store_output(blk, out_latent_heat_flux, work%flux%latent)
      call store_output(blk, out_sensible_heat_flux, work%flux%sensible)
      call store_output(blk, out_net_heat_flux, net)
      if (.not. blk%job%wanted(out_temperature_tendency)) return
      ! Sunlight that passes through the layer does not warm it.
      if (bulk) then
         net = net - open_water*work%state%shortwave_net &
               *transmitted(blk%job%option(opt_water_type), ocean%thickness)
      end if
      call store_output(blk, out_temperature_tendency, temperature_rate(net, ocean%thickness))
   end subroutine store_heat

   subroutine store_water(blk, work, ocean, open_water)
      type(block_t), intent(in) :: blk
      type(workspace_t), intent(inout) :: work
      type(ocean_inputs_t), intent(inout) :: ocean
      real(wp), intent(in) :: open_water(nb)  !! [1]
      real(wp) :: freshwater(nb)  !! Into the ocean [kg m-2 s-1]
      real(wp) :: thickness_rate(nb)  !! [m s-1]
      real(wp) :: salinity_rate(nb)   !! [1e-3 s-1]

      freshwater = 0
      thickness_rate = 0
      salinity_rate = 0
      if (blk%job%option(opt_freshwater) == freshwater_bulk) then
         if (blk%job%used(in_salinity_observed)) then
            call restoring_freshwater(work%state%salinity, ocean%salinity_observed, &
                                      ocean%piston_velocity, freshwater, work%flux%flag)
         end if
         freshwater = freshwater + open_water*work%state%precipitation - work%flux%evaporation &
                      + ocean%runoff + ocean%calving  ! 9.29
         if (blk%job%option(opt_balance_freshwater) /= balance_measure) then
            freshwater = freshwater - ocean%freshwater_mean + ocean%ice_freshwater_flux  ! 9.32
         end if
         if (blk%job%option(opt_surface) == surface_free) then
            thickness_rate = freshwater/water_density
         else
            salinity_rate = salt_flux(work%state%salinity, freshwater, ocean%thickness)
         end if
      else
         salinity_rate = restoring_salinity(work%state%salinity, ocean%salinity_observed, &
                                      ocean%salinity_restoring_time)
         if (blk%job%used(in_initial_layer_thickness)) then
            salinity_rate = salinity_rate*ocean%initial_thickness/ocean%thickness  ! 9.36
         end if
      end if
      call store_output(blk, out_evaporation, work%flux%evaporation)
      call store_output(blk, out_freshwater_flux, freshwater)
      call store_output(blk, out_freshwater_heat_flux, freshwater_heat(work%state%sst, freshwater))
      call store_output(blk, out_thickness_tendency, thickness_rate)
      call store_output(blk, out_salinity_tendency, salinity_rate)
      if (blk%job%sum_freshwater) ocean%freshwater = freshwater
   end subroutine store_water

   !> Add the block's share to the sums of 9.32, in the caller's units.
   subroutine add_freshwater(blk, ocean, left_out)
      type(block_t), intent(inout) :: blk
      type(ocean_inputs_t), intent(in) :: ocean
      logical, intent(in) :: left_out(nb)
      real(real64) :: freshwater(nb), area(nb)  !! [the caller's units]
      logical :: counted(nb)
      integer(int64) :: sums(freshwater_sum_size)

      counted = has_result(blk) .and. .not. left_out
      counted(blk%points%count + 1:) = .false.
      call gather(blk%points, blk%job%input(in_cell_area), area)
      area = merge(area, 0.0_real64, counted)
      freshwater = merge(ocean%freshwater*blk%job%output(out_freshwater_flux)%scale, 0.0_real64, &
                         counted)
      sums = weighted_sums(freshwater, area)
      blk%tally%freshwater_sums = added_sums(blk%tally%freshwater_sums, sums)
   end subroutine add_freshwater
end module bulkflux_task_ocean_forcing
