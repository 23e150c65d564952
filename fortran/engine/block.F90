!> One block of a job's points: where it lies, and what is missing or invalid at each point.
module bulkflux_block
   use, intrinsic :: iso_fortran_env, only: int64, real64
   use bulkflux_elements, only: find_rows, gather, points_t
   use bulkflux_flags, only: flag_invalid, flag_missing
   use bulkflux_job, only: job_t
   use bulkflux_kinds, only: ip, lk, nb
   use bulkflux_quantities, only: input_t, n_inputs, n_outputs
   use bulkflux_tally, only: tally_t
   implicit none
   private
   public :: has_result, move_block, record_faults, record_impossible, scatter_block, &
             set_input_flags, start_faults

   !> The bits of a point's faults. The first two leave it without any result.
   integer(int64), parameter, public :: &
      fault_missing = flag_missing, &  !! Of an input that every output needs
      fault_invalid = flag_invalid, &
      fault_missing_side_input = 4, &  !! Of an input that only side outputs need
      fault_missing_direction = 8, &   !! Of the wind's direction alone
      fault_masked = 16, &             !! Always with fault_missing
      fault_none = 0
   integer(int64), parameter, public :: fatal_faults = ior(fault_missing, fault_invalid)

   !> No member has a default value, since a compiler would then fill the whole on every call.
   type, public :: block_t
      ! allow(C101)
      type(job_t), pointer :: job
      type(points_t) :: points
      type(input_t) :: rule(n_inputs)  !! The ranges and defaults that hold for this job
      !> Outputs that the job's mode does not rest on, and the inputs that only they need
      logical(lk) :: side_output(n_outputs), side_input(n_inputs)
      logical(lk) :: must_load(n_inputs)  !! False once a valid constant has been loaded
      logical :: may_queue            !! A block with many gaps may send its points to a queue
      logical :: queued
      logical :: empty                !! No point of the block has a result, or none yet
      logical :: has_faults           !! Whether the members below are in use, but for the last
      integer(int64) :: faults(nb)
      integer(ip) :: flag(nb)
      integer(int64) :: land(nb)                    !! Every bit is set on land, and none at sea.
      logical(lk) :: has_input_faults(n_inputs)         !! Whether that column of the next is in use
      integer(int64) :: input_faults(nb, n_inputs)  !! The faults that each input causes
      ! allow(C101)
      type(tally_t), pointer :: tally               !! Over the blocks so far
   end type block_t

contains

   pure subroutine move_block(blk, first, count, may_queue)
      type(block_t), intent(inout) :: blk
      integer(int64), intent(in) :: first
      integer, intent(in) :: count
      logical, intent(in) :: may_queue

      blk%points%first = first
      blk%points%count = count
      blk%points%scattered = .false.
      blk%may_queue = may_queue
      blk%has_faults = .false.
      if (blk%job%rank > 0) call find_rows(blk%points, blk%job)
   end subroutine move_block

   pure subroutine scatter_block(blk, points)
      type(block_t), intent(inout) :: blk
      integer(int64), intent(in) :: points(:)

      blk%points%count = size(points)
      blk%points%scattered = .true.
      blk%points%point(:size(points)) = points
      blk%may_queue = .false.
      blk%has_faults = .false.
      if (blk%job%rank > 0) call find_rows(blk%points, blk%job)
   end subroutine scatter_block

   pure function has_result(blk)
      type(block_t), intent(in) :: blk
      logical :: has_result(nb)

      has_result = .true.
      if (blk%has_faults) has_result = iand(blk%faults, fatal_faults) == 0
   end function has_result

   !> Prepare to record faults. A block without any never pays for them.
   pure subroutine start_faults(blk)
      type(block_t), intent(inout) :: blk

      if (blk%has_faults) return
      blk%has_faults = .true.
      blk%faults = 0
      blk%flag = 0
      blk%has_input_faults = .false.
   end subroutine start_faults

   !> Record the faults that input k causes.
   pure subroutine record_faults(blk, k, faults)
      type(block_t), intent(inout) :: blk
      integer, intent(in) :: k
      integer(int64), intent(in) :: faults(nb)

      call start_faults(blk)
      blk%faults = ior(blk%faults, faults)
      blk%has_input_faults(k) = .true.
      blk%input_faults(:, k) = faults
   end subroutine record_faults

   !> Record where input k, though within its range, is impossible beside the others. Points with
   !> faults already hold stand-ins, and are passed over.
   pure subroutine record_impossible(blk, k, impossible)
      type(block_t), intent(inout) :: blk
      integer, intent(in) :: k
      logical, intent(in) :: impossible(nb)
      integer(int64) :: faults(nb)

      call start_faults(blk)
      faults = merge(fault_invalid, fault_none, impossible &
                     .and. iand(blk%faults, ior(fatal_faults, fault_missing_side_input)) == 0)
      if (blk%has_input_faults(k)) faults = ior(faults, blk%input_faults(:, k))
      call record_faults(blk, k, faults)
   end subroutine record_impossible

   !> Once every input is loaded: the flags that the inputs alone decide.
   subroutine set_input_flags(blk, flag)
      type(block_t), intent(inout) :: blk
      integer(ip), intent(out) :: flag(nb)
      integer, parameter :: min_points_to_run = 7*nb/8
      integer(int64) :: fatal(nb)
      integer :: n_valid

      blk%empty = .false.
      blk%queued = .false.
      if (.not. blk%has_faults) then
         flag = 0
         return
      end if
      ! A point that is missing is not also invalid, since land cells often hold junk.
      fatal = iand(iand(blk%faults, fatal_faults), not(2*iand(blk%faults, fault_missing)))
      blk%flag = merge(int(fatal, ip), blk%flag, fatal /= 0)
      flag = blk%flag
      blk%land = -shiftr(-iand(blk%faults, &
                               merge(fault_missing, fault_masked, blk%job%missing_is_land)), 63)
      n_valid = count(fatal == 0)
      blk%queued = blk%may_queue .and. n_valid > 0 .and. n_valid < min_points_to_run
      blk%empty = n_valid == 0 .or. blk%queued
      ! Points from a queue were counted when they joined it.
      if (blk%points%scattered) return
      if (iany(iand(blk%faults, not(blk%land))) /= 0) call count_lost(blk)
   end subroutine set_input_flags

   subroutine count_lost(blk)
      type(block_t), intent(inout) :: blk
      logical :: lost(nb)
      integer :: i, k

      lost = iand(blk%faults, not(blk%land)) /= 0
      if (blk%tally%lost == 0) call record_first_lost(blk, findloc(lost, .true., 1))
      blk%tally%lost = blk%tally%lost + count(lost(:blk%points%count))
      if (iand(iany(blk%flag), int(flag_invalid, ip)) == 0) return
      do k = 1, n_inputs
         if (.not. blk%has_input_faults(k)) cycle
         do i = 1, blk%points%count
            if (blk%input_faults(i, k) /= fault_invalid .or. blk%flag(i) /= flag_invalid) cycle
            if (blk%tally%invalid(k) == 0) blk%tally%first_invalid(k) = blk%points%first + i - 1
            blk%tally%invalid(k) = blk%tally%invalid(k) + 1
         end do
      end do
   end subroutine count_lost

   subroutine record_first_lost(blk, i)
      type(block_t), intent(inout) :: blk
      integer, intent(in) :: i
      real(real64) :: values(nb)  !! [the caller's unit]
      integer :: k

      blk%tally%first_lost = blk%points%first + i - 1
      blk%tally%invalid = 0
      blk%tally%first_invalid = 0
      blk%tally%value = 0
      blk%tally%at_fault = blk%has_input_faults
      do k = 1, n_inputs
         if (.not. blk%has_input_faults(k)) cycle
         blk%tally%at_fault(k) = blk%input_faults(i, k) /= 0
         if (.not. blk%job%given(k)) cycle
         call gather(blk%points, blk%job%input(k), values)
         blk%tally%value(k) = values(i)
      end do
   end subroutine record_first_lost
end module bulkflux_block
