!> Work through a job's points, block by block.
!>
!> A block costs as much as its slowest point, and as much with land in it as without. So for the
!> costly schemes the sea points of mixed blocks, and the points that a hurried iteration leaves
!> unfinished, wait in queues until they fill blocks of their own. A point's result is the same
!> whichever way it goes.
module bulkflux_driver
   use, intrinsic :: iso_c_binding, only: c_associated
   use, intrinsic :: iso_fortran_env, only: int64, real64
   use bulkflux_block, only: has_result, move_window, scatter_window, window_t
   use bulkflux_dependencies, only: open_window
   use bulkflux_flags, only: flag_not_converged
   use bulkflux_job, only: job_t, opt_scheme, opt_task, tally_t, task_forcing, task_humidity
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_quantities, only: set
   use bulkflux_registry, only: scheme_numbered
   use bulkflux_task_fluxes, only: compute_fluxes, request_of, workspace_t
   use bulkflux_task_humidity, only: convert_humidity
   use bulkflux_task_ocean_forcing, only: compute_forcing, ocean_workspace_t
   use bulkflux_task_warm_layer, only: compute_warming, warming_workspace_t
   use bulkflux_warm_layer, only: layer_size
   implicit none
   private
   public :: run_points, run_records

   type :: queue_t
      integer :: length = 0
      integer(int64) :: point(3*nb)
   end type queue_t

   !> All that a thread holds while it works.
   type :: desk_t
      type(window_t) :: window
      type(workspace_t) :: work
      type(ocean_workspace_t) :: ocean
      type(queue_t) :: sea, slow
   end type desk_t

contains

   !> Compute points first to last. Any number of threads may do so at once.
   !>
   !> Merely comparing a NaN raises an exception, and land cells may hold anything, so the host's
   !> floating-point traps are suspended here. Its traps and flags are as they were on return.
   recursive subroutine run_points(job, used, first, last, tally)
      use, intrinsic :: ieee_exceptions, only: ieee_all, ieee_get_status, ieee_set_halting_mode, &
         ieee_set_status, ieee_status_type, ieee_support_halting
      type(job_t), intent(in) :: job
      integer(set), intent(in) :: used  !! The inputs that its outputs need
      integer(int64), intent(in) :: first, last
      type(tally_t), intent(out) :: tally
      type(ieee_status_type) :: hosts_status
      type(desk_t) :: desk
      integer(int64) :: from
      logical :: queueing

      call ieee_get_status(hosts_status)
      if (ieee_support_halting(ieee_all(1))) call ieee_set_halting_mode(ieee_all, .false.)
      call open_desk(job, used, desk)
      queueing = desk%work%scheme%costly .and. last - first >= 2*nb &
                 .and. job%option(opt_task) /= task_humidity .and. .not. in_place(job)
      do from = first, last, nb
         call move_window(desk%window, from, int(min(int(nb, int64), last - from + 1)), queueing)
         call run_block(desk, queueing)
         if (desk%sea%length >= nb) call run_queued(desk, hurried=.true.)
         do while (desk%slow%length >= nb)
            call run_queued(desk, hurried=.false.)
         end do
      end do
      if (desk%sea%length > 0) call run_queued(desk, hurried=.true.)
      do while (desk%slow%length > 0)
         call run_queued(desk, hurried=.false.)
      end do
      tally = desk%window%tally
      call ieee_set_status(hosts_status)
   end subroutine run_points

   !> Run the warm layer over consecutive records of the same places.
   recursive subroutine run_records(job, used, places, records, state, tally)
      type(job_t), intent(in) :: job
      integer(set), intent(in) :: used
      integer(int64), intent(in) :: places, records
      real(real64), intent(inout) :: state(places, layer_size)  !! [each its own]
      type(tally_t), intent(out) :: tally
      real(wp) :: layer(nb, layer_size)  !! [each its own]
      type(warming_workspace_t) :: warming
      type(desk_t) :: desk
      integer(int64) :: from, record
      integer :: count

      call open_desk(job, used, desk)
      do from = 1, places, nb
         count = int(min(int(nb, int64), places - from + 1))
         layer = 0
         layer(:count, :) = real(state(from:from + count - 1, :), wp)
         do record = 0, records - 1
            call move_window(desk%window, from + record*places, count, .false.)
            call compute_warming(desk%window, desk%work, warming, layer)
         end do
         state(from:from + count - 1, :) = layer(:count, :)
      end do
      tally = desk%window%tally
   end subroutine run_records

   !> Whether an output overwrites an input, as C allows. Then no point can be read twice.
   pure logical function in_place(job)
      type(job_t), intent(in) :: job
      integer :: j, k

      in_place = .false.
      do k = 1, size(job%sink)
         if (.not. c_associated(job%sink(k)%address)) cycle
         do j = 1, size(job%source)
            in_place = in_place .or. c_associated(job%source(j)%address, job%sink(k)%address)
         end do
      end do
   end function in_place

   subroutine open_desk(job, used, desk)
      type(job_t), intent(in) :: job
      integer(set), intent(in) :: used
      type(desk_t), intent(inout) :: desk

      call open_window(job, used, desk%window)
      desk%work%scheme = scheme_numbered(job%option(opt_scheme))
      desk%work%request = request_of(desk%window)
   end subroutine open_desk

   recursive subroutine run_block(desk, hurried)
      type(desk_t), intent(inout) :: desk
      logical, intent(in) :: hurried

      associate (window => desk%window, work => desk%work)
         work%request%hurried = hurried .and. work%scheme%hurries
         select case (window%job%option(opt_task))
         case (task_humidity)
            call convert_humidity(window, work%scheme, work%humidity_as_given, work%air)
         case (task_forcing)
            call compute_forcing(window, work, desk%ocean)
         case default
            call compute_fluxes(window, work)
         end select
         if (window%postponed) then
            call enqueue(window, has_result(window), desk%sea)
         else if (work%request%hurried .and. .not. window%empty) then
            call enqueue(window, has_result(window) &
                         .and. iand(work%flux%flag, int(flag_not_converged, ip)) /= 0, desk%slow)
         end if
      end associate
   end subroutine run_block

   !> Compute a block from the end of the queue of sea points, if hurried, or of slow points.
   recursive subroutine run_queued(desk, hurried)
      type(desk_t), intent(inout) :: desk
      logical, intent(in) :: hurried

      if (hurried) then
         call dequeue(desk%sea, desk%window)
      else
         call dequeue(desk%slow, desk%window)
      end if
      call run_block(desk, hurried)
   end subroutine run_queued

   pure subroutine enqueue(window, chosen, queue)
      type(window_t), intent(in) :: window
      logical, intent(in) :: chosen(nb)
      type(queue_t), intent(inout) :: queue
      integer :: i, length

      length = queue%length
      do i = 1, window%count
         queue%point(length + 1) = merge(window%point(i), window%first + i - 1, window%scattered)
         length = length + merge(1, 0, chosen(i))
      end do
      queue%length = length
   end subroutine enqueue

   pure subroutine dequeue(queue, window)
      type(queue_t), intent(inout) :: queue
      type(window_t), intent(inout) :: window
      integer :: count

      count = min(queue%length, nb)
      call scatter_window(window, queue%point(queue%length - count + 1:queue%length))
      queue%length = queue%length - count
   end subroutine dequeue
end module bulkflux_driver
