!> The root of a rising function at each point of a block, by secants kept within a bracket.
!>
!> The caller evaluates the function at search%x and calls next_guess, until all have converged.
module bulkflux_root_search
   use bulkflux_iteration, only: convergence_t, mark_within, start_iteration, update
   use bulkflux_kinds, only: nb, wp
   implicit none
   private
   public :: next_guess, start_search

   type, public :: search_t
      real(wp) :: x(nb)                         !! [the root's unit]
      real(wp), dimension(nb) :: low, high      !! The bracket [the root's unit]
      real(wp), dimension(nb) :: old_x, old_residual  !! [the root's unit]
      logical :: is_first
      type(convergence_t) :: convergence
   end type search_t

contains

   pure subroutine start_search(search, guess, low, high)
      type(search_t), intent(out) :: search
      real(wp), intent(in) :: guess(nb), low(nb), high(nb)  !! [the root's unit]

      search%x = guess
      search%low = low
      search%high = high
      search%is_first = .true.
      call start_iteration(search%convergence)
   end subroutine start_search

   !> A point stops, and keeps its x, once its residual or its bracket is within the tolerance.
   !> The function's slope should be of the order of 1, which the first step assumes.
   pure subroutine next_guess(search, residual, tolerance)
      type(search_t), intent(inout) :: search
      real(wp), intent(in) :: residual(nb)   !! At search%x [the root's unit]
      real(wp), intent(in) :: tolerance(nb)  !! Positive [the root's unit]
      real(wp) :: next(nb), left(nb), low, high, step, run, rise  !! [the root's unit]
      integer :: i

      if (search%is_first) then
         search%old_x = search%x - 2*residual
         search%old_residual = -residual
      end if
      do i = 1, nb
         low = merge(search%x(i), search%low(i), residual(i) < 0)
         high = merge(search%high(i), search%x(i), residual(i) < 0)
         run = abs(search%x(i) - search%old_x(i))
         rise = (residual(i) - search%old_residual(i)) &
                *merge(1.0_wp, -1.0_wp, search%x(i) > search%old_x(i))
         ! Where the function is flat or falls, the steps grow, but not at once past a near root.
         step = -residual(i)*run/max(rise, abs(residual(i))/4, tiny(1.0_wp))
         next(i) = merge(search%x(i) + step, (low + high)/2, &
                         min(search%x(i) + step - low, high - (search%x(i) + step)) > 0)
         left(i) = min(abs(residual(i)), high - low)
         search%low(i) = low
         search%high(i) = high
         search%old_x(i) = search%x(i)
         search%old_residual(i) = residual(i)
      end do
      search%is_first = .false.
      call mark_within(search%convergence, left, tolerance, 1.0_wp)
      call update(search%convergence, search%x, next)
   end subroutine next_guess
end module bulkflux_root_search
