!> Numbers and names as text, for messages.
module bulkflux_text
   use, intrinsic :: iso_fortran_env, only: int64, real64
   implicit none
   private
   public :: in_brackets, lower_case, number_text, whole_text

contains

   pure character(len=20) function whole_text(n)
      integer(int64), intent(in) :: n

      write (whole_text, "(i0)") n
   end function whole_text

   !> Six digits, without the zeros at their end.
   pure character(len=20) function number_text(x) result(text)
      real(real64), intent(in) :: x  !! Not NaN [any unit]
      integer :: last, exponent_at

      if (abs(x) >= 1.0e6_real64 .or. (abs(x) < 1.0e-3_real64 .and. abs(x) > 0)) then
         write (text, "(es13.5e3)") x
      else
         write (text, "(f20.8)") x
         if (abs(x) >= 0.1_real64) write (text, "(g0.6)") x
      end if
      text = adjustl(text)
      if (index(text, ".") == 0) return
      exponent_at = scan(text, "E ")
      last = verify(text(:exponent_at - 1), "0", back=.true.)
      if (text(last:last) == ".") last = last - 1
      text = text(:last)//text(exponent_at:)
   end function number_text

   !> A shape or a point's subscripts, as "(3, 4)".
   pure character(len=60) function in_brackets(numbers) result(text)
      integer(int64), intent(in) :: numbers(:)
      integer :: k

      text = "("
      do k = 1, size(numbers)
         text = trim(text)//repeat(", ", min(k - 1, 1))//whole_text(numbers(k))
      end do
      text = trim(text)//")"
   end function in_brackets

   pure function lower_case(text) result(lower)
      character(len=*), intent(in) :: text
      character(len=len(text)) :: lower
      integer :: i

      lower = text
      do i = 1, len(text)
         if (lge(text(i:i), "A") .and. lle(text(i:i), "Z")) lower(i:i) = achar(iachar(text(i:i)) &
            + 32)
      end do
   end function lower_case
end module bulkflux_text
