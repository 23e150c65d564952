!> Work through a job's points, block by block.
module bulkflux_driver
   use, intrinsic :: iso_fortran_env, only: int64
   use bulkflux_forcing, only: compute_forcing, ocean_workspace_t
   use bulkflux_humidity, only: convert_humidity
   use bulkflux_job, only: job_t, opt_scheme, opt_task, tally_t, task_forcing, task_humidity
   use bulkflux_kinds, only: nb
   use bulkflux_planning, only: open_window
   use bulkflux_quantities, only: set
   use bulkflux_schemes, only: scheme_numbered
   use bulkflux_turbulent_fluxes, only: compute_fluxes, request_of, workspace_t
   use bulkflux_window, only: move_window, window_t
   implicit none
   private
   public :: run_points

contains

   !> Compute points first to last. Any number of threads may do so at once.
   !>
   !> Merely comparing a NaN raises an exception, and land cells may hold anything, so the host's
   !> floating-point traps are suspended here. Its traps and flags are as they were on return.
   recursive subroutine run_points(job, used, first, last, tally)
      use, intrinsic :: ieee_exceptions, only: ieee_all, ieee_get_status, ieee_set_halting_mode, &
                                               ieee_set_status, ieee_status_type, &
                                               ieee_support_halting
      type(job_t), intent(in) :: job
      integer(set), intent(in) :: used  !! The inputs that its outputs need
      integer(int64), intent(in) :: first, last
      type(tally_t), intent(out) :: tally
      type(ieee_status_type) :: hosts_status
      type(window_t) :: window
      type(workspace_t) :: work
      type(ocean_workspace_t) :: ocean
      integer(int64) :: start

      call ieee_get_status(hosts_status)
      if (ieee_support_halting(ieee_all(1))) call ieee_set_halting_mode(ieee_all, .false.)
      call open_window(job, used, window)
      work%scheme = scheme_numbered(job%option(opt_scheme))
      work%request = request_of(window)
      do start = first, last, nb
         call move_window(window, start, int(min(int(nb, int64), last - start + 1)))
         select case (job%option(opt_task))
         case (task_humidity)
            call convert_humidity(window, work%scheme, work%humidity_as_given, work%air)
         case (task_forcing)
            call compute_forcing(window, work, ocean)
         case default
            call compute_fluxes(window, work)
         end select
      end do
      tally = window%tally
      call ieee_set_status(hosts_status)
   end subroutine run_points
end module bulkflux_driver
