!> Tests for NaN and infinity by a number's bits. They hold under fast-math, and cannot trap.
module bulkflux_finite
   use, intrinsic :: iso_fortran_env, only: int64, real64
   implicit none
   private
   public :: is_finite, is_nan

   integer(int64), parameter, public :: bits_of_infinity = shiftl(2047_int64, 52)
   integer(int64), parameter, public :: bits_of_nan = shiftl(4095_int64, 51)

contains

   elemental logical function is_nan(x)
      real(real64), intent(in) :: x  !! [any unit]

      is_nan = ibclr(transfer(x, 1_int64), 63) > bits_of_infinity
   end function is_nan

   elemental logical function is_finite(x)
      real(real64), intent(in) :: x  !! [any unit]

      is_finite = ibclr(transfer(x, 1_int64), 63) < bits_of_infinity
   end function is_finite
end module bulkflux_finite
