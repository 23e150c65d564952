!> Elementary functions of a whole block, in arithmetic that every compiler can vectorise.
!>
!> The system's vector library is not everywhere, and need not give its scalar library's bits.
!> These are good to a few units in the last place; their arguments must be finite. The short ones
!> are good to 2e-11, which is enough inside an iteration, and take about a quarter less time.
module bulkflux_vector_math
   use bulkflux_constants, only: pi
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_vector_math_series, only: atan_series, atanh_series, exp_series, &
      short_atanh_series, short_exp_series, sin_series
   implicit none
   private
   public :: vatan, vexp, vexp_short, vlog, vlog_short, vpow, vpow_short, vsin_degrees

   integer, parameter :: fraction_bits = digits(1.0_wp) - 1
   integer, parameter :: exponent_bias = maxexponent(1.0_wp) - 1
   integer(ip), parameter :: bits_of_one = shiftl(int(exponent_bias, ip), fraction_bits)
   !> Adding this rounds a real to an integer, and leaves that integer in the lowest bits [1]
   real(wp), parameter :: rounding_offset = 1.5_wp*2.0_wp**fraction_bits
   !> ln 2 in two parts; whole multiples of the first are exact [1]
   real(wp), parameter :: ln2_head = 0.693359375_wp, ln2_tail = -2.1219444005469058e-4_wp

contains

   !> exp(x). Arguments beyond the range of normal numbers saturate.
   pure function vexp(x) result(y)
      real(wp), intent(in) :: x(nb)  !! [1]
      real(wp) :: y(nb)              !! [1]
      real(wp), parameter :: limit = (exponent_bias - 2)*log(2.0_wp)  !! [1]
      real(wp) :: r(nb), shifted(nb), n  !! x = n ln 2 + r; n plus the rounding_offset [1]
      integer :: i

      do i = 1, nb  ! In one loop the constants would not fit the processor's registers.
         r(i) = min(max(x(i), -limit), limit)
         shifted(i) = r(i)*(1/log(2.0_wp)) + rounding_offset
         n = whole_number(shifted(i), rounding_offset)
         r(i) = (r(i) - n*ln2_head) - n*ln2_tail
      end do
      do i = 1, nb
         y(i) = times_power_of_two(1 + r(i)*polynomial(size(exp_series), exp_series, r(i)), &
                                   shifted(i))
      end do
   end function vexp

   !> exp(x) for |x| < 85.
   pure function vexp_short(x) result(y)
      real(wp), intent(in) :: x(nb)  !! [1]
      real(wp) :: y(nb)              !! [1]
      real(wp) :: r, shifted  !! As in vexp [1]
      integer :: i

      do i = 1, nb
         shifted = x(i)*(1/log(2.0_wp)) + rounding_offset
         r = x(i) - log(2.0_wp)*whole_number(shifted, rounding_offset)
         y(i) = times_power_of_two(1 + r*polynomial(size(short_exp_series), short_exp_series, r), &
                                   shifted)
      end do
   end function vexp_short

   !> ln(x) for positive, normal x. ln(1) is exactly zero.
   pure function vlog(x) result(y)
      real(wp), intent(in) :: x(nb)  !! [1]
      real(wp) :: y(nb)              !! [1]
      real(wp), parameter :: series(*) = 2*[1.0_wp, atanh_series]  !! [1]
      real(wp) :: n, s  !! [1]
      integer :: i

      do i = 1, nb
         call split_for_log(x(i), n, s)
         y(i) = n*log(2.0_wp) + s*polynomial(size(series), series, s**2)
      end do
   end function vlog

   pure function vlog_short(x) result(y)
      real(wp), intent(in) :: x(nb)  !! [1]
      real(wp) :: y(nb)              !! [1]
      real(wp), parameter :: series(*) = 2*[1.0_wp, short_atanh_series]  !! [1]
      real(wp) :: n, s  !! [1]
      integer :: i

      do i = 1, nb
         call split_for_log(x(i), n, s)
         y(i) = n*log(2.0_wp) + s*polynomial(size(series), series, s**2)
      end do
   end function vlog_short

   !> x**power for positive, normal x.
   pure function vpow(x, power) result(y)
      real(wp), intent(in) :: x(nb), power  !! [1]
      real(wp) :: y(nb)                     !! [1]

      y = vexp(power*vlog(x))
   end function vpow

   !> The same, where the result lies between 1e-36 and 1e36.
   pure function vpow_short(x, power) result(y)
      real(wp), intent(in) :: x(nb), power  !! [1]
      real(wp) :: y(nb)                     !! [1]

      y = vexp_short(power*vlog_short(x))
   end function vpow_short

   !> arctan(x) for x >= 0.
   pure function vatan(x) result(y)
      real(wp), intent(in) :: x(nb)  !! [1]
      real(wp) :: y(nb)              !! [rad]
      real(wp) :: above, beyond  !! 1 past tan(pi/8); 1 past tan(3 pi/8); else 0 [1]
      real(wp) :: t              !! Tangent of the angle left after turning back by pi/4s [1]
      integer :: i

      do i = 1, nb
         above = merge(1.0_wp, 0.0_wp, x(i) > tan(pi/8))
         beyond = merge(1.0_wp, 0.0_wp, x(i) > tan(3*pi/8))
         t = ((1 - beyond)*x(i) - above)/((1 - beyond) + above*x(i))
         y(i) = (above + beyond)*(pi/4) &
                + t*(1 + t**2*polynomial(size(atan_series), atan_series, t**2))
      end do
   end function vatan

   !> The sine of an angle in degrees. It is exactly zero at multiples of 180.
   pure function vsin_degrees(angle) result(y)
      real(wp), intent(in) :: angle(nb)  !! [degree]
      real(wp) :: y(nb)                  !! [1]
      real(wp) :: shifted  !! The number of half turns, plus the rounding_offset [1]
      real(wp) :: r        !! What is left of the angle [rad]
      integer :: i

      do i = 1, nb
         shifted = angle(i)*(1/180.0_wp) + rounding_offset
         r = (angle(i) - 180*whole_number(shifted, rounding_offset))*(pi/180)
         ! An odd number of half turns flips the sign bit.
         r = transfer(ieor(transfer(r, 1_ip), &
                           shiftl(transfer(shifted, 1_ip), bit_size(1_ip) - 1)), 1.0_wp)
         y(i) = r*(1 + r**2*polynomial(size(sin_series), sin_series, r**2))
      end do
   end function vsin_degrees

   !> x = m 2^n with m near 1, and s = (m - 1)/(m + 1), so that ln(m) = 2 atanh(s).
   pure subroutine split_for_log(x, n, s)
      real(wp), intent(in) :: x      !! [1]
      real(wp), intent(out) :: n, s  !! [1]
      integer(ip), parameter :: bits_of_root_half = transfer(sqrt(0.5_wp), 1_ip)
      real(wp) :: m  !! [1]
      integer(ip) :: bits

      bits = transfer(x, 1_ip) + (bits_of_one - bits_of_root_half)
      n = transfer(shiftr(bits, fraction_bits) + transfer(rounding_offset, 1_ip), 1.0_wp)
      n = whole_number(n, rounding_offset + exponent_bias)
      m = transfer(iand(bits, maskr(fraction_bits, ip)) + bits_of_root_half, 1.0_wp)
      s = (m - 1)/(m + 1)
   end subroutine split_for_log

   !> x 2^n, from n plus the rounding_offset.
   pure real(wp) function times_power_of_two(x, shifted) result(y)  ! [1]
      real(wp), intent(in) :: x, shifted  !! [1]

      y = transfer(transfer(x, 1_ip) + shiftl(transfer(shifted, 1_ip), fraction_bits), y)
   end function times_power_of_two

   !> shifted - offset. Under fast-math a compiler would cancel the offset against the sum that
   !> rounded `shifted`, or multiply it out. Clearing a bit that is already clear prevents both.
   pure real(wp) function whole_number(shifted, offset) result(n)  ! [1]
      real(wp), intent(in) :: shifted, offset  !! Positive, and a small whole number apart [1]

      n = transfer(ibclr(transfer(shifted, 1_ip), bit_size(1_ip) - 1), n) - offset
      n = transfer(ibclr(transfer(n, 1_ip), 0), n)
   end function whole_number

   !> Horner's rule in x**2 on pairs of terms, which halves the chain of dependent operations.
   pure real(wp) function polynomial(terms, c, x)  ! [1]
      integer, intent(in) :: terms
      real(wp), intent(in) :: c(terms), x  !! Coefficients, lowest power first; argument [1]
      integer :: k

      if (mod(terms, 2) == 1) then
         polynomial = c(terms)
      else
         polynomial = c(terms - 1) + c(terms)*x
      end if
      do k = 2*((terms - 1)/2), 2, -2
         polynomial = polynomial*x**2 + (c(k - 1) + c(k)*x)
      end do
   end function polynomial
end module bulkflux_vector_math
