!> The window through which a task sees one block of a job, and the verdict on each of its points.
module bulkflux_block
   use, intrinsic :: iso_c_binding, only: c_int, c_ptr
   use, intrinsic :: iso_fortran_env, only: int64
   use bulkflux_flags, only: flag_invalid, flag_missing
   use bulkflux_job, only: job_t, tally_t
   use bulkflux_kinds, only: ip, nb
   use bulkflux_quantities, only: input_t, n_inputs, set
   implicit none
   private
   public :: has_result, judge, last_point, look_ahead, move_window, note_faults, scatter_window

   !> In a point's faults, bit k says that input k is impossible. These say what is missing.
   integer, parameter, public :: gap_fatal = 0      !! Something that every output needs
   integer, parameter, public :: gap_aside = 60      !! Something that only side outputs need
   integer, parameter, public :: gap_direction = 61  !! The wind's direction alone
   integer, parameter, public :: gap_harmless = 62  !! Something that the scheme can do without
   integer(set), parameter :: any_input = shiftl(maskr(n_inputs, set), 1)
   integer(set), parameter, public :: spoiling = ibset(any_input, gap_fatal)

   type, public :: window_t
      type(job_t) :: job                !! With defaults filled in and unused inputs dropped
      type(input_t) :: rule(n_inputs)   !! The ranges that hold for this job
      integer(set) :: used              !! The inputs that the outputs depend on
      !> Outputs that the job's mode does not rest on, and the inputs that only they need
      integer(set) :: side_outputs = 0, side_inputs = 0
      integer(set) :: stale = not(0_set)  !! The inputs to read; a sound constant is read once
      logical :: opening = .true.       !! No block has been judged yet
      integer(int64) :: first           !! The block's first point; if scattered, its last
      integer :: count                  !! Its points. The rest of the block repeats the first.
      logical :: scattered              !! The block is the points listed next, not a run
      integer(int64) :: point(nb) = 0
      logical :: may_postpone           !! A block with many gaps may send its points to a queue
      logical :: postponed
      logical :: faulty                 !! Whether the next two arrays are in use
      integer(set) :: faults(nb)
      integer(ip) :: flag(nb)
      logical :: empty                  !! No point of the block has a result, or none yet
      type(tally_t) :: tally
   end type window_t

#ifdef BULKFLUX_PREFETCH
   interface
      pure subroutine prefetch(block, bytes) bind(c, name="bulkflux_prefetch")
         import :: c_int, c_ptr
         implicit none
         type(c_ptr), value :: block
         integer(c_int), value :: bytes
      end subroutine prefetch
   end interface
#endif

contains

   !> Start to fetch the block after next, so that memory works while this one is computed.
   pure subroutine look_ahead(block, element_bytes)
      type(c_ptr), intent(in) :: block
      integer(c_int), intent(in) :: element_bytes

#ifdef BULKFLUX_PREFETCH
      call prefetch(block, nb*element_bytes)
#else
      associate (unused => block, either => element_bytes)
      end associate
#endif
   end subroutine look_ahead

   pure subroutine move_window(window, first, count, may_postpone)
      type(window_t), intent(inout) :: window
      integer(int64), intent(in) :: first
      integer, intent(in) :: count
      logical, intent(in) :: may_postpone

      window%first = first
      window%count = count
      window%scattered = .false.
      window%may_postpone = may_postpone
      window%faulty = .false.
   end subroutine move_window

   pure subroutine scatter_window(window, points)
      type(window_t), intent(inout) :: window
      integer(int64), intent(in) :: points(:)

      call move_window(window, maxval(points), size(points), .false.)
      window%scattered = .true.
      window%point = points(1)
      window%point(:size(points)) = points
   end subroutine scatter_window

   pure integer(int64) function last_point(window)
      type(window_t), intent(in) :: window

      last_point = window%first + merge(0, window%count - 1, window%scattered)
   end function last_point

   pure function has_result(window)
      type(window_t), intent(in) :: window
      logical :: has_result(nb)

      has_result = .true.
      if (window%faulty) has_result = iand(window%faults, spoiling) == 0
   end function has_result

   !> Prepare to record faults. A block without any never pays for them.
   pure subroutine note_faults(window)
      type(window_t), intent(inout) :: window

      if (window%faulty) return
      window%faulty = .true.
      window%faults = 0
      window%flag = 0
   end subroutine note_faults

   !> Once every input is read: the flags that the inputs alone decide.
   !> A point that is missing is not also impossible, since land cells often hold junk.
   pure subroutine judge(window, flag)
      type(window_t), intent(inout) :: window
      integer(ip), intent(out) :: flag(nb)
      integer(set) :: impossible(nb)
      integer :: i, k, sound

      window%opening = .false.
      window%empty = .false.
      window%postponed = .false.
      if (.not. window%faulty) then
         flag = 0
         return
      end if
      impossible = iand(iand(window%faults, any_input), ibits(window%faults, gap_fatal, 1) - 1)
      window%flag = merge(int(ibits(window%faults, gap_fatal, 1)*flag_missing &
                              + merge(flag_invalid, 0, impossible /= 0), ip), &
                          window%flag, iand(window%faults, spoiling) /= 0)
      flag = window%flag
      sound = count(iand(window%faults, spoiling) == 0)
      window%postponed = window%may_postpone .and. sound > 0 .and. 8*sound < 7*nb
      window%empty = sound == 0 .or. window%postponed
      if (iany(impossible) == 0) return
      do i = 1, window%count
         do while (impossible(i) /= 0)
            k = trailz(impossible(i))
            impossible(i) = ibclr(impossible(i), k)
            if (window%tally%count(k) == 0) window%tally%first(k) = window%first + i - 1
            window%tally%count(k) = window%tally%count(k) + 1
         end do
      end do
   end subroutine judge
end module bulkflux_block
