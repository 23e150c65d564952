!> The bits of the flag that each point carries.
module bulkflux_flags
   use bulkflux_kinds, only: ip, nb, wp
   implicit none
   private
   public :: clamp, flag_outside

   integer, parameter, public :: &
      flag_missing = 1, &      !! Land, or an input is NaN
      flag_invalid = 2, &      !! An input is physically impossible
      flag_clamped = 4, &      !! Computed at the edge of the range
      flag_not_converged = 8, &  !! The iteration reached its limit
      flag_extrapolated = 16, &  !! Computed as published, but beyond the scheme's fits or meaning
      flag_filled = 32         !! An input's gap was filled as the user asked

contains

   !> Set a bit of the flag wherever x lies outside a range.
   pure subroutine flag_outside(x, lowest, highest, bit, flag)
      real(wp), intent(in) :: x(nb), lowest, highest  !! [any one unit]
      integer, intent(in) :: bit
      integer(ip), intent(inout) :: flag(nb)
      integer, parameter :: sign_bit = bit_size(1_ip) - 1
      integer(ip) :: margin
      integer :: i

      ! By the bits of the margin, since SSE2 cannot turn a comparison of reals into integers.
      ! It is negative if it has a sign and is not zero.
      do i = 1, nb
         margin = transfer(min(x(i) - lowest, highest - x(i)), margin)
         flag(i) = ior(flag(i), iand(int(bit, ip), &
                                     -shiftr(iand(margin, -ibclr(margin, sign_bit)), sign_bit)))
      end do
   end subroutine flag_outside

   !> Bring x into a range, and flag the points that had to move.
   pure subroutine clamp(x, lowest, highest, clamped, flag)
      real(wp), intent(in) :: x(nb), lowest, highest  !! [any one unit]
      real(wp), intent(out) :: clamped(nb)            !! [the same unit]
      integer(ip), intent(inout) :: flag(nb)

      clamped = min(max(x, lowest), highest)
      call flag_outside(x, lowest, highest, flag_clamped, flag)
   end subroutine clamp
end module bulkflux_flags
