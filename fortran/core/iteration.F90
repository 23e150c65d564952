!> Iteration over a block, in which each point stops by itself.
!>
!> A point that has converged is frozen, so its result does not depend on how many more passes
!> its neighbours need.
module bulkflux_iteration
   use bulkflux_flags, only: flag_not_converged
   use bulkflux_kinds, only: ip, nb, wp
   implicit none
   private
   public :: advance, any_positive, finished, flag_unfinished, freeze, start

   type, public :: progress_t
      real(wp) :: moving(nb)  !! 1 until the point has converged, then 0 [1]
   end type progress_t

contains

   pure subroutine start(progress)
      type(progress_t), intent(out) :: progress

      progress%moving = 1
   end subroutine start

   !> Give x its new value at the points that are still moving.
   pure subroutine advance(progress, x, new)
      type(progress_t), intent(in) :: progress
      real(wp), intent(inout) :: x(nb)  !! [any one unit]
      real(wp), intent(in) :: new(nb)   !! [the same unit]
      integer(ip) :: chosen
      integer :: i

      ! Selecting by bits keeps the store unconditional; masked stores are slow or absent.
      do i = 1, nb
         chosen = merge(not(0_ip), 0_ip, progress%moving(i) > 0)
         x(i) = transfer(merge_bits(transfer(new(i), 1_ip), transfer(x(i), 1_ip), chosen), 1.0_wp)
      end do
   end subroutine advance

   !> Stop the points whose last change was smaller than the tolerance.
   pure subroutine freeze(progress, change, tolerance)
      type(progress_t), intent(inout) :: progress
      real(wp), intent(in) :: change(nb), tolerance  !! [any one unit]

      progress%moving = min(progress%moving, merge(0.0_wp, 1.0_wp, abs(change) < tolerance))
   end subroutine freeze

   pure logical function finished(progress)
      type(progress_t), intent(in) :: progress

      finished = .not. any_positive(progress%moving)
   end function finished

   pure subroutine flag_unfinished(progress, flag)
      type(progress_t), intent(in) :: progress
      integer(ip), intent(inout) :: flag(nb)

      flag = ior(flag, merge(int(flag_not_converged, ip), 0_ip, progress%moving > 0))
   end subroutine flag_unfinished

   !> any(x > 0), without the early exit that would stop it vectorising.
   pure logical function any_positive(x)
      real(wp), intent(in) :: x(nb)  !! [any unit]

      any_positive = iany(merge(1_ip, 0_ip, x > 0)) /= 0
   end function any_positive
end module bulkflux_iteration
