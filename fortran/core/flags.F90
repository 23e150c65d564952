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
      flag_not_converged = 8   !! The iteration reached its limit

contains

   !> Set a bit of the flag wherever x lies outside a range.
   pure subroutine flag_outside(x, lowest, highest, bit, flag)
      real(wp), intent(in) :: x(nb), lowest, highest  !! [any one unit]
      integer, intent(in) :: bit
      integer(ip), intent(inout) :: flag(nb)
      integer :: i

      ! By the sign of the margin, since SSE2 cannot turn a comparison of reals into integers.
      do i = 1, nb
         flag(i) = ior(flag(i), iand(int(bit, ip), -shiftr( &
                   transfer(min(x(i) - lowest, highest - x(i)) + 0, 1_ip), bit_size(1_ip) - 1)))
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
