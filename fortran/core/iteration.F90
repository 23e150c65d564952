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
      integer(ip) :: moving(nb)  !! Every bit is set until the point has converged
   end type progress_t

contains

   pure subroutine start(progress)
      type(progress_t), intent(out) :: progress

      progress%moving = not(0_ip)
   end subroutine start

   !> Give x its new value at the points that are still moving.
   pure subroutine advance(progress, x, new)
      type(progress_t), intent(in) :: progress
      real(wp), intent(inout) :: x(nb)  !! [any one unit]
      real(wp), intent(in) :: new(nb)   !! [the same unit]
      integer :: i

      ! Selecting by bits keeps the store unconditional; masked stores are slow or absent.
      do i = 1, nb
         x(i) = transfer(merge_bits(transfer(new(i), 1_ip), transfer(x(i), 1_ip), &
                                    progress%moving(i)), 1.0_wp)
      end do
   end subroutine advance

   !> Stop the points whose last change was smaller than the tolerance.
   pure subroutine freeze(progress, change, tolerance)
      type(progress_t), intent(inout) :: progress
      real(wp), intent(in) :: change(nb), tolerance  !! [any one unit]
      integer :: i

      do i = 1, nb  ! The sign bit, less 1, is the mask.
         progress%moving(i) = iand(progress%moving(i), &
            shiftr(transfer(abs(change(i)) - tolerance, 1_ip), bit_size(1_ip) - 1) - 1)
      end do
   end subroutine freeze

   pure logical function finished(progress)
      type(progress_t), intent(in) :: progress

      finished = iany(progress%moving) == 0
   end function finished

   pure subroutine flag_unfinished(progress, flag)
      type(progress_t), intent(in) :: progress
      integer(ip), intent(inout) :: flag(nb)

      flag = ior(flag, iand(int(flag_not_converged, ip), progress%moving))
   end subroutine flag_unfinished

   !> any(x > 0), without the early exit that would stop it vectorising.
   pure logical function any_positive(x)
      real(wp), intent(in) :: x(nb)  !! [any unit]
      integer(ip) :: signs
      integer :: i

      signs = 0
      do i = 1, nb
         signs = ior(signs, transfer(0 - x(i), 1_ip))
      end do
      any_positive = signs < 0
   end function any_positive
end module bulkflux_iteration
