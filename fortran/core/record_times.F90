!> The times and the byte order of records of forcing data, for Fortran and Python.
module bulkflux_record_times
   use, intrinsic :: iso_fortran_env, only: int64, real64
   implicit none
   private
   public :: bracket, wrong_byte_order

contains

   !> The records on either side of a time, and the weight of the later one. At a record's own
   !> time both are that record. `before` is 0 if the time lies outside the data.
   pure subroutine bracket(times, time, period, before, after, weight)
      real(real64), intent(in) :: times(:), time  !! The first increasing [any one unit]
      real(real64), intent(in) :: period          !! 0 unless the data repeat [the same unit]
      integer, intent(out) :: before, after
      real(real64), intent(out) :: weight  !! [1]
      real(real64) :: now, next            !! [the times' unit]
      integer :: middle

      now = time
      if (period > 0) now = times(1) + modulo(time - times(1), period)
      before = 0
      after = size(times) + 1
      do while (after - before > 1)
         middle = (before + after)/2
         if (times(middle) <= now) then
            before = middle
         else
            after = middle
         end if
      end do
      weight = 0
      if (before == 0) return
      if (now <= times(before)) then
         after = before
      else if (after <= size(times) .or. period > 0) then
         next = times(1) + period
         if (after <= size(times)) next = times(after)
         weight = (now - times(before))/(next - times(before))
         after = modulo(after - 1, size(times)) + 1
      else
         before = 0
      end if
   end subroutine bracket

   !> Whether a field makes sense only with its bytes the other way round.
   pure logical function wrong_byte_order(as_read, swapped) result(wrong)
      real(real64), intent(in) :: as_read(:), swapped(:)  !! [any unit]

      wrong = count_implausible(as_read) > count_implausible(swapped)
   end function wrong_byte_order

   !> How many values are too large or small for any forcing. The first huge value, wherever it
   !> recurs, counts as the mark for missing data. Only bits are examined, so nothing can trap.
   pure integer function count_implausible(values) result(implausible)
      real(real64), intent(in) :: values(:)  !! [any unit]
      integer(int64), parameter :: least = transfer(1.0e-25_real64, 1_int64), &
                                   greatest = transfer(1.0e16_real64, 1_int64)
      integer(int64) :: magnitude, undefined
      integer :: i

      implausible = 0
      undefined = 0
      do i = 1, size(values)
         magnitude = ibclr(transfer(values(i), 1_int64), 63)
         if (magnitude > greatest .and. undefined == 0) undefined = magnitude
         if (magnitude == 0 .or. magnitude == undefined) cycle
         if (magnitude < least .or. magnitude > greatest) implausible = implausible + 1
      end do
   end function count_implausible
end module bulkflux_record_times
