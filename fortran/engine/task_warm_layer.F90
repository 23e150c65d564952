!> The task that runs the warm layer: one record of a block of places, with their state.
module bulkflux_task_warm_layer
   use bulkflux_block, only: has_result, judge, window_t
   use bulkflux_bulk_formulas, only: scheme_t
   use bulkflux_flags, only: clamp
   use bulkflux_job, only: n_options
   use bulkflux_kinds, only: nb, wp
   use bulkflux_load, only: take
   use bulkflux_quantities, only: in_longitude, in_precipitation, in_sst_depth, in_time_of_day, &
      out_stress, out_subskin_temperature, out_warm_layer_depth, out_warm_layer_warming, set, &
      set_of
   use bulkflux_radiation_input, only: longwave_needs, shortwave_needs
   use bulkflux_store, only: put, put_nothing
   use bulkflux_task_fluxes, only: flux_needs, read_air, workspace_t, write_fluxes
   use bulkflux_warm_layer, only: advance_layer, layer_depression, layer_depth, layer_gain, &
      layer_size, layer_stress, layer_warming
   implicit none
   private
   public :: compute_warming, warming_needs

   type, public :: warming_workspace_t
      real(wp) :: time_of_day(nb)  !! UTC [s]
      real(wp) :: longitude(nb)    !! [degree]
      real(wp) :: sst_depth(nb)    !! [m]
   end type warming_workspace_t

contains

   !> The inputs that an output depends on; none if this task has no such output.
   pure integer(set) function warming_needs(option, scheme, given, output) result(needs)
      integer, intent(in) :: option(n_options)
      type(scheme_t), intent(in) :: scheme
      integer(set), intent(in) :: given
      integer, intent(in) :: output

      needs = flux_needs(option, scheme, given, output)
      if (any(output == [out_warm_layer_warming, out_warm_layer_depth, &
                         out_subskin_temperature])) then
         needs = flux_needs(option, scheme, given, out_stress)
      end if
      if (.not. scheme%has_skin) needs = 0
      if (needs == 0) return
      needs = iany([needs, shortwave_needs(given), longwave_needs(given), &
                    set_of([in_time_of_day, in_longitude, in_sst_depth]), &
                    iand(given, set_of([in_precipitation]))])
   end function warming_needs

   !> A point that has no result leaves its state as it was.
   subroutine compute_warming(window, work, warming, layer)
      type(window_t), intent(inout) :: window
      type(workspace_t), intent(inout) :: work
      type(warming_workspace_t), intent(inout) :: warming
      real(wp), intent(inout) :: layer(nb, layer_size)  !! [each its own]
      real(wp) :: new(nb, layer_size)  !! [each its own]
      real(wp) :: measured(nb)         !! [degC]
      real(wp) :: warmed(nb)           !! At the top of the layer [degC]
      integer :: k

      call read_air(window, work)
      call take(window, in_time_of_day, warming%time_of_day)
      call take(window, in_longitude, warming%longitude)
      call take(window, in_sst_depth, warming%sst_depth)
      call judge(window, work%flux%flag)
      if (window%empty) then
         call put_nothing(window)
         return
      end if
      new = layer
      call advance_layer(work%air, warming%time_of_day, warming%longitude, new)
      measured = work%air%sst
      warmed = measured + new(:, layer_warming)*min(warming%sst_depth/new(:, layer_depth), 1.0_wp)
      call clamp(warmed, -huge(1.0_wp), 60.0_wp, work%air%sst, work%flux%flag)
      work%request%rain = btest(window%used, in_precipitation)
      work%flux%rain_heat = 0
      call work%scheme%exchange(work%air, work%request, work%flux)
      new(:, layer_stress) = work%flux%stress
      new(:, layer_gain) = work%flux%sensible + work%flux%latent + work%flux%rain_heat
      new(:, layer_depression) = work%air%sst - work%flux%skin_temperature
      call write_fluxes(window, work%wind, work%flux)
      call put(window, out_warm_layer_warming, new(:, layer_warming))
      call put(window, out_warm_layer_depth, new(:, layer_depth))
      call put(window, out_subskin_temperature, work%air%sst)
      work%air%sst = measured
      do k = 1, layer_size
         where (has_result(window)) layer(:, k) = new(:, k)
      end do
   end subroutine compute_warming
end module bulkflux_task_warm_layer
