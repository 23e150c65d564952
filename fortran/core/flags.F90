!> The bits of the flag that each point carries.
module bulkflux_flags
   use bulkflux_kinds, only: ip, nb, wp
   implicit none
   private
   public :: clamp, flag_outside

   integer, parameter, public :: flag_missing = 1        !! Land, or an input is NaN
   integer, parameter, public :: flag_invalid = 2        !! An input is physically impossible
   integer, parameter, public :: flag_clamped = 4        !! Computed at the edge of the range
   integer, parameter, public :: flag_not_converged = 8  !! The iteration reached its limit

contains

   !> Set a bit of the flag wherever x lies outside a range.
   pure subroutine flag_outside(x, lowest, highest, bit, flag)
      real(wp), intent(in) :: x(nb), lowest, highest  !! [any one unit]
      integer, intent(in) :: bit
      integer(ip), intent(inout) :: flag(nb)

      flag = ior(flag, merge(int(bit, ip), 0_ip, max(lowest - x, x - highest) > 0))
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
