!> The root of a rising function at each point of a block, by secants kept within a bracket.
!>
!> The caller evaluates the function at search%x and calls next_guess, until all have converged.
module bulkflux_root_search
   use bulkflux_iteration, only: convergence_t, mark_converged, start_iteration, update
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
      real(wp) :: next(nb), step, run, rise  !! [the root's unit]
      integer :: i

      if (search%is_first) then
         search%old_x = search%x - 2*residual
         search%old_residual = -residual
      end if
      do i = 1, nb
         search%low(i) = merge(search%x(i), search%low(i), residual(i) < 0)
         search%high(i) = merge(search%high(i), search%x(i), residual(i) < 0)
         run = abs(search%x(i) - search%old_x(i))
         rise = (residual(i) - search%old_residual(i)) &
                *merge(1.0_wp, -1.0_wp, search%x(i) > search%old_x(i))
         ! Where the function is flat or falls, the steps grow, but not at once past a near root.
         step = abs(residual(i))*run/max(rise, abs(residual(i))/4, tiny(1.0_wp))
         next(i) = search%x(i) + merge(step, -step, residual(i) < 0)
         next(i) = merge(next(i), (search%low(i) + search%high(i))/2, &
                         min(next(i) - search%low(i), search%high(i) - next(i)) > 0)
      end do
      search%is_first = .false.
      search%old_x = search%x
      search%old_residual = residual
      call mark_converged(search%convergence, &
                          min(abs(residual), search%high - search%low)/tolerance, 1.0_wp)
      call update(search%convergence, search%x, next)
   end subroutine next_guess
end module bulkflux_root_search
