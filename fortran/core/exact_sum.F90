!> A weighted mean whose bits do not depend on the order of its terms.
!>
!> Each term is written in fixed point, as integer digits, and integers add in any order. So
!> processes can add their sums with an ordinary integer reduction.
module bulkflux_exact_sum
   use, intrinsic :: iso_fortran_env, only: int64, real64
   use bulkflux_finite, only: is_nan
   implicit none
   private
   public :: added_sums, mean_from_sums, weighted_sums

   integer, parameter, public :: freshwater_sum_size = 16
   integer(int64), parameter, public :: no_sums(freshwater_sum_size) = 0
   integer, parameter :: digit_bits = 30, n_digits = freshwater_sum_size/2
   !> The value of each digit, from 2**-150 to 2**60; terms stay far below 2**90 [the terms' unit]
   real(real64), parameter :: place(n_digits) = &
      2.0_real64**(digit_bits*[-5, -4, -3, -2, -1, 0, 1, 2])

contains

   !> The sums of value times weight and of weight, leaving out values that are NaN.
   pure function weighted_sums(values, weights) result(sums)
      real(real64), intent(in) :: values(:)   !! [any unit]
      real(real64), intent(in) :: weights(:)  !! As many [any unit]
      integer(int64) :: sums(freshwater_sum_size)
      integer(int64) :: i

      sums = 0
      do i = 1, size(values, kind=int64)
         if (is_nan(values(i))) cycle
         call add(values(i)*weights(i), sums(:n_digits))
         call add(weights(i), sums(n_digits + 1:))
      end do
      sums = added_sums(sums, no_sums)
   end function weighted_sums

   !> Two sums together, with every carry made, so that any number of them can be added.
   pure function added_sums(one, other) result(sums)
      integer(int64), intent(in) :: one(freshwater_sum_size), other(freshwater_sum_size)
      integer(int64) :: sums(freshwater_sum_size)

      sums = one + other
      sums(:n_digits) = carried(sums(:n_digits))
      sums(n_digits + 1:) = carried(sums(n_digits + 1:))
   end function added_sums

   !> The mean, from the total of everyone's sums; zero if there was no weight.
   pure real(real64) function mean_from_sums(sums) result(mean)  ! [the values' unit]
      integer(int64), intent(in) :: sums(freshwater_sum_size)

      mean = total(sums(n_digits + 1:))
      if (mean > 0) mean = total(sums(:n_digits))/mean
   end function mean_from_sums

   pure subroutine add(term, digits)
      real(real64), intent(in) :: term  !! [any unit]
      integer(int64), intent(inout) :: digits(n_digits)
      real(real64) :: rest  !! [the term's unit]
      integer(int64) :: digit
      integer :: k

      rest = abs(term)
      do k = n_digits, 1, -1
         digit = int(rest*(1/place(k)), int64)
         rest = rest - digit*place(k)
         digits(k) = digits(k) + merge(-digit, digit, term < 0)
      end do
   end subroutine add

   !> The one way of writing a number with every digit but the highest in 0 to 2**30 - 1.
   pure function carried(digits)
      integer(int64), intent(in) :: digits(n_digits)
      integer(int64) :: carried(n_digits)
      integer :: k

      carried = digits
      do k = 1, n_digits - 1
         carried(k + 1) = carried(k + 1) + shifta(carried(k), digit_bits)
         carried(k) = iand(carried(k), maskr(digit_bits, int64))
      end do
   end function carried

   pure real(real64) function total(digits)  ! [the terms' unit]
      integer(int64), intent(in) :: digits(n_digits)
      integer(int64) :: tidy(n_digits), sense
      integer :: k

      tidy = carried(digits)
      sense = sign(1_int64, tidy(n_digits))
      tidy = carried(sense*digits)
      total = 0
      do k = 1, n_digits
         total = total + sense*tidy(k)*place(k)
      end do
   end function total
end module bulkflux_exact_sum
