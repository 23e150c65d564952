!> What a job found as it ran, apart from its outputs.
module bulkflux_tally
   use, intrinsic :: iso_fortran_env, only: int64, real64
   use bulkflux_exact_sum, only: added_sums, freshwater_sum_size
   use bulkflux_kinds, only: lk
   use bulkflux_quantities, only: n_inputs
   implicit none
   private
   public :: add_tally, clear_tally

   type, public :: tally_t
      integer(int64) :: lost  !! Sea points that lack some or all of their results
      integer(int64) :: freshwater_sums(freshwater_sum_size)
      ! The rest is set only if a point is lost.
      integer(int64) :: first_lost     !! From 1
      logical(lk) :: at_fault(n_inputs)    !! The inputs that are missing or invalid there
      real(real64) :: value(n_inputs)  !! Theirs, if they were given [the caller's unit]
      !> For each input: at how many otherwise complete points it is invalid, and the first of them
      integer(int64) :: invalid(n_inputs), first_invalid(n_inputs)
   end type tally_t

contains

   pure subroutine clear_tally(tally)
      type(tally_t), intent(inout) :: tally

      tally%lost = 0
      tally%freshwater_sums = 0
   end subroutine clear_tally

   !> Add the tally of other points. The counts for each input remain those of the earlier part.
   pure subroutine add_tally(total, part)
      type(tally_t), intent(inout) :: total
      type(tally_t), intent(in) :: part
      integer(int64) :: lost, sums(freshwater_sum_size)

      lost = total%lost + part%lost
      sums = added_sums(total%freshwater_sums, part%freshwater_sums)
      if (part%lost > 0) then
         if (total%lost == 0) total%first_lost = huge(lost)
         if (part%first_lost < total%first_lost) total = part
      end if
      total%lost = lost
      total%freshwater_sums = sums
   end subroutine add_tally
end module bulkflux_tally
