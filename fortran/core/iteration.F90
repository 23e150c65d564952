!> Iteration over a block, in which each point stops by itself.
!>
!> A point that has converged keeps the values that a pass begins with, so its result does not
!> depend on how many more passes its neighbours need.
module bulkflux_iteration
   use bulkflux_flags, only: flag_not_converged
   use bulkflux_kinds, only: ip, nb, wp
   implicit none
   private
   public :: advance, all_converged, any_positive, flag_unconverged, list_negative, &
             mark_converged, mark_within, start_iteration, update

   type, public :: convergence_t
      integer(ip) :: active(nb)  !! Every bit is set until the point has converged
   end type convergence_t

contains

   pure subroutine start_iteration(convergence)
      type(convergence_t), intent(out) :: convergence

      convergence%active = not(0_ip)
   end subroutine start_iteration

   !> Give x its new value at the points that have not converged.
   pure subroutine update(convergence, x, new)
      type(convergence_t), intent(in) :: convergence
      real(wp), intent(inout) :: x(nb)  !! [any one unit]
      real(wp), intent(in) :: new(nb)   !! [the same unit]
      integer :: i

      ! Selecting by bits keeps the store unconditional; masked stores are slow or absent.
      do i = 1, nb
         x(i) = transfer(merge_bits(transfer(new(i), 1_ip), transfer(x(i), 1_ip), &
                                    convergence%active(i)), 1.0_wp)
      end do
   end subroutine update

   !> Add a step to x at the points that have not converged.
   pure subroutine advance(convergence, x, step)
      type(convergence_t), intent(in) :: convergence
      real(wp), intent(inout) :: x(nb)  !! [any one unit]
      real(wp), intent(in) :: step(nb)  !! [the same unit]
      integer :: i

      do i = 1, nb
         x(i) = x(i) + transfer(iand(transfer(step(i), 1_ip), convergence%active(i)), 1.0_wp)
      end do
   end subroutine advance

   !> Stop the points whose last change was smaller than the tolerance.
   pure subroutine mark_converged(convergence, change, tolerance)
      type(convergence_t), intent(inout) :: convergence
      real(wp), intent(in) :: change(nb), tolerance  !! [any one unit]
      integer :: i

      do i = 1, nb  ! The sign bit, less 1, is the mask.
         convergence%active(i) = iand(convergence%active(i), &
            shiftr(transfer(abs(change(i)) - tolerance, 1_ip), bit_size(1_ip) - 1) - 1)
      end do
   end subroutine mark_converged

   !> The same for a change relative to a size, without the division.
   pure subroutine mark_within(convergence, change, size, tolerance)
      type(convergence_t), intent(inout) :: convergence
      real(wp), intent(in) :: change(nb), size(nb)  !! [any one unit]
      real(wp), intent(in) :: tolerance             !! [1]
      integer :: i

      do i = 1, nb
         convergence%active(i) = iand(convergence%active(i), &
            shiftr(transfer(abs(change(i)) - tolerance*size(i), 1_ip), bit_size(1_ip) - 1) - 1)
      end do
   end subroutine mark_within

   pure logical function all_converged(convergence)
      type(convergence_t), intent(in) :: convergence

      all_converged = iany(convergence%active) == 0
   end function all_converged

   pure subroutine flag_unconverged(convergence, flag)
      type(convergence_t), intent(in) :: convergence
      integer(ip), intent(inout) :: flag(nb)

      flag = ior(flag, iand(int(flag_not_converged, ip), convergence%active))
   end subroutine flag_unconverged

   !> any(x > 0), without the early exit that would stop it vectorising.
   pure logical function any_positive(x)
      real(wp), intent(in) :: x(nb)  !! [any unit]
      integer(ip) :: bits, signs
      integer :: i

      signs = 0
      do i = 1, nb
         bits = transfer(x(i), bits)
         signs = ior(signs, iand(not(bits), -ibclr(bits, bit_size(bits) - 1)))
      end do
      any_positive = signs < 0
   end function any_positive

   !> The places of the negative numbers. If they are few, this is sooner than a branch on each.
   pure subroutine list_negative(x, count, place)
      integer(ip), intent(in) :: x(nb)
      integer, intent(out) :: count, place(nb)
      integer, parameter :: width = bit_size(1_ip)
      integer :: first, i
      integer(ip), parameter :: bit(width) = [(ibset(0_ip, i - 1), i=1, width)]
      integer(ip) :: word

      count = 0
      do first = 0, nb - 1, width
         word = iany(iand(bit, -shiftr(x(first + 1:first + width), width - 1)))
         do i = 1, popcnt(word)
            count = count + 1
            place(count) = first + trailz(word) + 1
            word = ibclr(word, trailz(word))
         end do
      end do
   end subroutine list_negative
end module bulkflux_iteration
