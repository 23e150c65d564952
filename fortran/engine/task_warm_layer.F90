!> The task that runs the warm layer: one record of a block of places, with their state.
module bulkflux_task_warm_layer
   use, intrinsic :: iso_fortran_env, only: real64
   use bulkflux_block, only: block_t, fault_invalid, fault_none, has_result, set_input_flags, &
      start_faults
   use bulkflux_elements, only: gather, scatter
   use bulkflux_finite, only: is_finite
   use bulkflux_flags, only: clamp
   use bulkflux_job, only: job_t
   use bulkflux_kinds, only: ip, lk, nb, wp
   use bulkflux_load, only: load_input
   use bulkflux_ocean_budget, only: snow_heat
   use bulkflux_quantities, only: in_longitude, in_precipitation, in_snowfall, in_sst_depth, &
      in_time_of_day, n_inputs, n_outputs, out_subskin_temperature, out_warm_layer_depth, &
      out_warm_layer_warming
   use bulkflux_radiation_input, only: add_longwave_needs, add_shortwave_needs
   use bulkflux_run_scheme, only: run_scheme
   use bulkflux_store, only: store_no_result, store_output
   use bulkflux_task_fluxes, only: add_flux_needs, load_surface_state, store_fluxes, workspace_t
   use bulkflux_warm_layer, only: layer_depth, layer_heat_flux, layer_size, &
      layer_skin_depression, layer_stage, layer_stress, layer_warming
   implicit none
   private
   public :: add_warm_layer_needs, compute_warm_layer, step_warm_layer

   !> What it adds to the outputs of the fluxes
   integer, parameter, public :: warm_layer_outputs(*) = &
      [out_warm_layer_warming, out_warm_layer_depth, out_subskin_temperature]

contains

   pure subroutine add_warm_layer_needs(job, given, wanted, needed)
      type(job_t), intent(in) :: job
      logical(lk), intent(in) :: given(n_inputs), wanted(n_outputs)
      logical(lk), intent(inout) :: needed(n_inputs)

      call add_flux_needs(job, given, wanted, needed)
      call add_shortwave_needs(job, given, needed)
      call add_longwave_needs(job, given, needed)
      needed([in_time_of_day, in_sst_depth]) = .true.
      needed(in_snowfall) = needed(in_snowfall) .or. given(in_snowfall)
      if (job%scheme%has_daily_layer) needed(in_longitude) = .true.
      if (job%scheme%has_rain_heat .and. given(in_precipitation)) needed(in_precipitation) = .true.
   end subroutine add_warm_layer_needs

   !> One record, with the state in the job's fields. A state that no run can have left is invalid.
   subroutine step_warm_layer(blk, work, sst_depth)
      type(block_t), intent(inout) :: blk
      type(workspace_t), intent(inout) :: work
      real(wp), intent(inout) :: sst_depth(nb)  !! Kept between blocks [m]
      real(real64) :: stored(nb, layer_size)  !! [each its own]
      real(wp) :: layer(nb, layer_size)       !! [each its own]
      logical :: usable(nb)
      integer :: k

      usable = .true.
      do k = 1, layer_size
         call gather(blk%points, blk%job%layer(k), stored(:, k))
         usable = usable .and. is_finite(stored(:, k))
      end do
      usable = usable .and. is_stage(stored(:, layer_stage))
      do k = 1, layer_size
         layer(:, k) = real(merge(stored(:, k), 0.0_real64, usable), wp)
      end do
      if (.not. all(usable)) then
         call start_faults(blk)
         blk%faults = merge(fault_none, fault_invalid, usable)
      end if
      call compute_warm_layer(blk, work, sst_depth, layer)
      usable = has_result(blk)
      stored = layer
      do k = 1, layer_size
         call scatter(blk%points, blk%job%layer(k), stored(:, k), usable)
      end do
   end subroutine step_warm_layer

   elemental logical function is_stage(x)
      real(real64), intent(in) :: x  !! [1]

      is_stage = abs(x*(x - 1)) <= 0 .or. abs((x - 2)*(x - 3)) <= 0
   end function is_stage

   !> A point that has no result leaves its state as it was.
   subroutine compute_warm_layer(blk, work, sst_depth, layer)
      type(block_t), intent(inout) :: blk
      type(workspace_t), intent(inout) :: work
      real(wp), intent(inout) :: sst_depth(nb)  !! Kept between blocks [m]
      real(wp), intent(inout) :: layer(nb, layer_size)  !! [each its own]
      real(wp) :: new(nb, layer_size)  !! [each its own]
      real(wp) :: measured(nb)         !! [degC]
      real(wp) :: humidity(nb)         !! At the surface, as given [kg kg-1]
      integer(ip) :: flag(nb)
      logical :: computed(nb)
      integer :: k

      call load_surface_state(blk, work)
      call load_input(blk, in_sst_depth, sst_depth)
      call set_input_flags(blk, work%flux%flag)
      if (blk%empty) then
         call store_no_result(blk)
         return
      end if
      new = layer
      measured = work%state%sst
      if (work%state%has_surface_humidity) humidity = work%state%surface_humidity
      work%request%rain = blk%job%used(in_precipitation)
      work%flux%rain_heat = 0
      if (.not. blk%job%scheme%has_daily_layer) then
         flag = work%flux%flag
         call run_over_layer(blk, new, sst_depth, work)
         work%flux%flag = flag
         call restore_surface()
      end if
      call blk%job%scheme%warm_layer(work%state, work%flux, work%place, new)
      call run_over_layer(blk, new, sst_depth, work)
      new(:, layer_stress) = work%flux%stress
      new(:, layer_heat_flux) = work%flux%sensible + work%flux%latent + work%flux%rain_heat &
                                + snow_heat(work%state%snowfall)
      new(:, layer_skin_depression) = work%state%sst - work%flux%skin_temperature
      call store_fluxes(blk, work)
      call store_output(blk, out_warm_layer_warming, new(:, layer_warming))
      call store_output(blk, out_warm_layer_depth, new(:, layer_depth))
      call store_output(blk, out_subskin_temperature, work%state%sst)
      call restore_surface()
      computed = has_result(blk)
      do k = 1, layer_size
         where (computed) layer(:, k) = new(:, k)
      end do

   contains

      subroutine restore_surface()
         work%state%sst = measured
         if (work%state%has_surface_humidity) work%state%surface_humidity = humidity
      end subroutine restore_surface
   end subroutine compute_warm_layer

   !> Warm the SST in the workspace by what the thermometer misses, and run the scheme.
   subroutine run_over_layer(blk, layer, sst_depth, work)
      type(block_t), intent(in) :: blk
      real(wp), intent(in) :: layer(nb, layer_size)  !! [each its own]
      real(wp), intent(in) :: sst_depth(nb)          !! [m]
      type(workspace_t), intent(inout) :: work
      real(wp) :: measured(nb)  !! [degC]
      real(wp) :: warm(nb), cold(nb)  !! Saturation vapour pressures [hPa]

      measured = work%state%sst
      call clamp(measured + layer(:, layer_warming) &
                 *min(sst_depth/max(layer(:, layer_depth), 1.0e-20_wp), 1.0_wp), &
                 -huge(1.0_wp), 60.0_wp, work%state%sst, work%flux%flag)
      if (work%state%has_surface_humidity) then  ! It rises with the saturation vapour pressure.
         warm = blk%job%scheme%saturation(work%state%sst, work%state%pressure)
         cold = blk%job%scheme%saturation(measured, work%state%pressure)
         work%state%surface_humidity = work%state%surface_humidity*(warm/cold)
      end if
      call run_scheme(blk%job, work%wind%neutral, work%request, work%state, work%flux)
   end subroutine run_over_layer
end module bulkflux_task_warm_layer
