!> Work through a job's points, block by block.
!>
!> A block costs as much as its slowest point, and as much with land in it as without. So for the
!> slow schemes two kinds of point wait in queues until they fill blocks of their own: the sea
!> points of blocks with land, and those that an attempt of few passes leaves unconverged. A
!> point's result is the same whichever way it goes.
module bulkflux_driver
   ! Here and not in the procedure, where gfortran would save the state again, and slowly.
   use, intrinsic :: ieee_exceptions, only: ieee_all, ieee_get_halting_mode, ieee_get_status, &
      ieee_set_halting_mode, ieee_set_status, ieee_status_type
   use, intrinsic :: iso_c_binding, only: c_associated
   use, intrinsic :: iso_fortran_env, only: int64, real64
   use bulkflux_block, only: block_t, has_result, move_block, scatter_block
   use bulkflux_dependencies, only: rules_of, side_quantities
   use bulkflux_elements, only: points_t
   use bulkflux_flags, only: flag_not_converged
   use bulkflux_iteration, only: list_negative
   use bulkflux_job, only: job_t, opt_task, task_fluxes, task_humidity, task_ocean_forcing, &
      task_radiation, task_warm_layer
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_quantities, only: in_neutral_wind_speed
   use bulkflux_tally, only: clear_tally, tally_t
   use bulkflux_task_fluxes, only: compute_fluxes, start_workspace, workspace_t
   use bulkflux_task_humidity, only: convert_humidity
   use bulkflux_task_ocean_forcing, only: add_freshwater, compute_forcing, ocean_inputs_t
   use bulkflux_task_radiation, only: compute_radiation
   use bulkflux_task_warm_layer, only: compute_warm_layer, step_warm_layer
   use bulkflux_warm_layer, only: layer_size
   implicit none
   private
   public :: run_points, run_records

   type :: queue_t
      integer :: length
      integer(int64) :: point(3*nb)
   end type queue_t

   !> All that a thread holds while it works.
   type :: thread_state_t
      type(block_t) :: blk
      type(workspace_t) :: work
      type(ocean_inputs_t) :: ocean
      real(wp) :: sst_depth(nb)  !! [m]
      type(queue_t) :: queue(3)  !! For each attempt; the first takes the sea beside land
   end type thread_state_t

contains

   !> Compute points first to last. Any number of threads may do so at once.
   !>
   !> Merely comparing a NaN raises an exception, and land cells may hold anything, so the host's
   !> floating-point traps are suspended here. Its traps and flags are as they were on return.
   recursive subroutine run_points(job, first, last, tally)
      type(job_t), intent(in), target :: job
      integer(int64), intent(in) :: first, last
      type(tally_t), intent(out), target :: tally
      type(ieee_status_type) :: host_status
      type(thread_state_t) :: thread
      integer(int64) :: from
      logical :: queueing, halting
      integer :: k

      call ieee_get_status(host_status)
      do k = 1, size(ieee_all)
         call ieee_get_halting_mode(ieee_all(k), halting)
         if (halting) call ieee_set_halting_mode(ieee_all(k), .false.)
      end do
      call start_thread(job, tally, thread)
      queueing = job%scheme%pack_sea_points .and. last - first >= 2*nb &
                 .and. any(job%option(opt_task) == [task_fluxes, task_ocean_forcing])
      if (queueing) queueing = .not. in_place(job)
      do from = first, last, nb
         call move_block(thread%blk, from, int(min(int(nb, int64), last - from + 1)), queueing)
         call run_block(thread, merge(1, 0, queueing))
         if (queueing) call run_queues(thread, nb)
      end do
      if (queueing) call run_queues(thread, 1)
      call ieee_set_status(host_status)
   end subroutine run_points

   !> Run the warm layer over consecutive records of the same places.
   recursive subroutine run_records(job, places, records, layers, tally)
      type(job_t), intent(in), target :: job
      integer(int64), intent(in) :: places, records
      real(real64), intent(inout) :: layers(places, layer_size)  !! [each its own]
      type(tally_t), intent(out), target :: tally
      real(wp) :: layer(nb, layer_size)  !! [each its own]
      type(thread_state_t) :: thread
      integer(int64) :: from, record
      integer :: count

      call start_thread(job, tally, thread)
      do from = 1, places, nb
         count = int(min(int(nb, int64), places - from + 1))
         layer = 0
         layer(:count, :) = real(layers(from:from + count - 1, :), wp)
         do record = 0, records - 1
            call move_block(thread%blk, from + record*places, count, .false.)
            call compute_warm_layer(thread%blk, thread%work, thread%sst_depth, layer)
         end do
         layers(from:from + count - 1, :) = layer(:count, :)
      end do
   end subroutine run_records

   !> Whether an output overwrites an input, as C allows. Then no point can be read twice.
   pure logical function in_place(job)
      type(job_t), intent(in) :: job
      integer :: j, k

      in_place = .false.
      do k = 1, size(job%output)
         if (.not. job%wanted(k)) cycle
         do j = 1, size(job%input)
            if (.not. job%given(j)) cycle
            in_place = in_place .or. c_associated(job%input(j)%address, job%output(k)%address)
         end do
      end do
   end function in_place

   subroutine start_thread(job, tally, thread)
      type(job_t), intent(in), target :: job
      type(tally_t), intent(inout), target :: tally
      type(thread_state_t), intent(inout) :: thread

      thread%blk%job => job
      thread%blk%rule = rules_of(job)
      call side_quantities(job, thread%blk%side_input, thread%blk%side_output)
      thread%blk%must_load = .true.
      thread%blk%tally => tally
      call clear_tally(tally)
      call start_workspace(job, thread%work)
      thread%queue%length = 0
   end subroutine start_thread

   recursive subroutine run_block(thread, attempt)
      type(thread_state_t), intent(inout) :: thread
      integer, intent(in) :: attempt  !! From 1; 0 if no point can come again
      integer(ip) :: again(nb)  !! Negative at the points that are left for a later block

      associate (blk => thread%blk, work => thread%work)
         work%request%attempt = merge(attempt, 0, attempt <= blk%job%scheme%early_attempts &
                                      .and. .not. blk%job%used(in_neutral_wind_speed))
         select case (blk%job%option(opt_task))
         case (task_humidity)
            call convert_humidity(blk, blk%job%scheme, work%mask, work%air%humidity, work%state)
         case (task_ocean_forcing)
            call compute_forcing(blk, work, thread%ocean)
         case (task_warm_layer)
            call step_warm_layer(blk, work, thread%sst_depth)
         case (task_radiation)
            call compute_radiation(blk, work)
         case default
            call compute_fluxes(blk, work)
         end select
         if (blk%queued) then
            again = merge(-1, 0, has_result(blk))
            call enqueue(blk%points, again, thread%queue(1))
         else if (work%request%attempt > 0 .and. .not. blk%empty) then
            again = -iand(work%flux%flag, int(flag_not_converged, ip))
            if (blk%has_faults) again = merge(again, 0_ip, has_result(blk))
            call enqueue(blk%points, again, thread%queue(attempt + 1))
            if (blk%job%sum_freshwater) call add_freshwater(blk, thread%ocean, again < 0)
         else if (blk%job%sum_freshwater .and. .not. blk%empty) then
            again = 0
            call add_freshwater(blk, thread%ocean, again < 0)
         end if
      end associate
   end subroutine run_block

   !> Compute blocks from the queues, until each holds fewer than `least` points.
   recursive subroutine run_queues(thread, least)
      type(thread_state_t), intent(inout) :: thread
      integer, intent(in) :: least
      integer :: attempt

      do  ! Full queues go first, from the last, so that none can overflow.
         attempt = findloc(thread%queue%length >= nb, .true., 1, back=.true.)
         if (attempt == 0) attempt = findloc(thread%queue%length >= least, .true., 1)
         if (attempt == 0) return
         call dequeue(thread%queue(attempt), thread%blk)
         call run_block(thread, attempt)
      end do
   end subroutine run_queues

   pure subroutine enqueue(points, chosen, queue)
      type(points_t), intent(in) :: points
      integer(ip), intent(in) :: chosen(nb)  !! Negative at those that join
      type(queue_t), intent(inout) :: queue
      integer :: count, place(nb), k

      call list_negative(chosen, count, place)
      do k = 1, count
         if (place(k) > points%count) exit
         queue%length = queue%length + 1
         queue%point(queue%length) = points%first + place(k) - 1
         if (points%scattered) queue%point(queue%length) = points%point(place(k))
      end do
   end subroutine enqueue

   pure subroutine dequeue(queue, blk)
      type(queue_t), intent(inout) :: queue
      type(block_t), intent(inout) :: blk
      integer :: count

      count = min(queue%length, nb)
      call scatter_block(blk, queue%point(queue%length - count + 1:queue%length))
      queue%length = queue%length - count
   end subroutine dequeue
end module bulkflux_driver
