!> Operations on sets of inputs or outputs. Compilers vectorise them on bytes, but not on logicals.
module bulkflux_sets
   use, intrinsic :: iso_fortran_env, only: int8
   use bulkflux_kinds, only: lk
   implicit none
   private
   public :: add_to_set, is_subset

contains

   pure logical function is_subset(n, part, whole)
      integer, intent(in) :: n
      logical(lk), intent(in) :: part(n), whole(n)
      integer(int8) :: outside
      integer :: k

      outside = 0
      do k = 1, n
         outside = ior(outside, iand(transfer(part(k), outside), not(transfer(whole(k), outside))))
      end do
      is_subset = outside == 0
   end function is_subset

   pure subroutine add_to_set(n, set, more)
      integer, intent(in) :: n
      logical(lk), intent(inout) :: set(n)
      logical(lk), intent(in) :: more(n)
      integer :: k

      do k = 1, n
         set(k) = transfer(ior(transfer(set(k), 1_int8), transfer(more(k), 1_int8)), set(k))
      end do
   end subroutine add_to_set
end module bulkflux_sets
