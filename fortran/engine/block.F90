!> One block of a job's points: where it lies, and what is missing or invalid at each point.
module bulkflux_block
   use, intrinsic :: iso_c_binding, only: c_int, c_ptr
   use, intrinsic :: iso_fortran_env, only: int64
   use bulkflux_flags, only: flag_invalid, flag_missing
   use bulkflux_job, only: invalid_t, job_t
   use bulkflux_kinds, only: ip, nb
   use bulkflux_quantities, only: input_t, n_inputs, n_outputs
   implicit none
   private
   public :: has_result, last_point, move_block, prefetch, record_invalid, scatter_block, &
             set_input_flags, start_faults

   !> The bits of a point's faults. The first two leave it without any result.
   integer(int64), parameter, public :: &
      fault_missing = flag_missing, &  !! Of an input that every output needs
      fault_invalid = flag_invalid, &
      fault_missing_side_input = 4, &  !! Of an input that only side outputs need
      fault_missing_direction = 8, &   !! Of the wind's direction alone
      fault_none = 0
   integer(int64), parameter, public :: fatal_faults = ior(fault_missing, fault_invalid)

   !> No member has a default value, since a compiler would then fill the whole on every call.
   type, public :: block_t
      ! allow(C101)
      type(job_t), pointer :: job
      type(input_t) :: rule(n_inputs)  !! The ranges and defaults that hold for this job
      !> Outputs that the job's mode does not rest on, and the inputs that only they need
      logical :: side_output(n_outputs), side_input(n_inputs)
      logical :: must_load(n_inputs)  !! False once a valid constant has been loaded
      integer(int64) :: first         !! The block's first point; if scattered, its last
      integer :: count                !! Its points. The rest of the block repeats the first.
      logical :: scattered            !! The block is the points listed next, not a run
      integer(int64) :: point(nb)
      logical :: may_queue            !! A block with many gaps may send its points to a queue
      logical :: queued
      logical :: empty                !! No point of the block has a result, or none yet
      logical :: has_faults           !! Whether the next three members are in use
      integer(int64) :: faults(nb)
      integer(ip) :: flag(nb)
      logical :: has_invalid(n_inputs)         !! Whether that column of the next is in use
      integer(int64) :: invalid(nb, n_inputs)  !! Not zero where that input is invalid
      type(invalid_t) :: total                 !! Over the blocks so far
   end type block_t

#ifdef BULKFLUX_PREFETCH
   interface
      pure subroutine c_prefetch(address, bytes) bind(c, name="bulkflux_prefetch")
         import :: c_int, c_ptr
         implicit none
         type(c_ptr), value :: address
         integer(c_int), value :: bytes
      end subroutine c_prefetch
   end interface
#endif

contains

   !> Start to fetch the block after next, so that memory works while this one is computed.
   pure subroutine prefetch(address, element_bytes)
      type(c_ptr), intent(in) :: address
      integer(c_int), intent(in) :: element_bytes

#ifdef BULKFLUX_PREFETCH
      call c_prefetch(address, nb*element_bytes)
#else
      associate (unused => address, also_unused => element_bytes)
      end associate
#endif
   end subroutine prefetch

   pure subroutine move_block(blk, first, count, may_queue)
      type(block_t), intent(inout) :: blk
      integer(int64), intent(in) :: first
      integer, intent(in) :: count
      logical, intent(in) :: may_queue

      blk%first = first
      blk%count = count
      blk%scattered = .false.
      blk%may_queue = may_queue
      blk%has_faults = .false.
   end subroutine move_block

   pure subroutine scatter_block(blk, points)
      type(block_t), intent(inout) :: blk
      integer(int64), intent(in) :: points(:)

      call move_block(blk, maxval(points), size(points), .false.)
      blk%scattered = .true.
      blk%point = points(1)
      blk%point(:size(points)) = points
   end subroutine scatter_block

   pure integer(int64) function last_point(blk)
      type(block_t), intent(in) :: blk

      last_point = blk%first + merge(0, blk%count - 1, blk%scattered)
   end function last_point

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
      blk%has_invalid = .false.
   end subroutine start_faults

   pure subroutine record_invalid(blk, k, invalid)
      type(block_t), intent(inout) :: blk
      integer, intent(in) :: k
      integer(int64), intent(in) :: invalid(nb)  !! fault_invalid where input k is, and else 0

      if (iany(invalid) == 0) return
      call start_faults(blk)
      blk%faults = ior(blk%faults, invalid)
      blk%has_invalid(k) = .true.
      blk%invalid(:, k) = invalid
   end subroutine record_invalid

   !> Once every input is loaded: the flags that the inputs alone decide.
   pure subroutine set_input_flags(blk, flag)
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
      n_valid = count(fatal == 0)
      blk%queued = blk%may_queue .and. n_valid > 0 .and. n_valid < min_points_to_run
      blk%empty = n_valid == 0 .or. blk%queued
      if (iand(iany(fatal), fault_invalid) /= 0) call count_invalid(blk)
   end subroutine set_input_flags

   pure subroutine count_invalid(blk)
      type(block_t), intent(inout) :: blk
      integer :: i, k

      do k = 1, n_inputs
         if (.not. blk%has_invalid(k)) cycle
         do i = 1, blk%count
            if (blk%invalid(i, k) == 0 .or. blk%flag(i) /= flag_invalid) cycle
            if (blk%total%count(k) == 0) blk%total%first(k) = blk%first + i - 1
            blk%total%count(k) = blk%total%count(k) + 1
         end do
      end do
   end subroutine count_invalid
end module bulkflux_block
