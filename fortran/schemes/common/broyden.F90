!> Solve the similarity equations for their two unknowns, by Broyden's (1965) second method.
!>
!> A scheme's pass takes a guess of a speed and of z/L, and returns the values that its fluxes then
!> imply; the residual is these less the guess. Substituting them gains a digit in each pass at
!> best. This method learns from the passes how far to go beyond them, or short of them. A point
!> that has converged keeps its guess, so that further passes repeat its result.
module bulkflux_broyden
   use bulkflux_iteration, only: advance, convergence_t, mark_within, start_iteration, update
   use bulkflux_kinds, only: nb, wp
   use bulkflux_root_search, only: next_guess, search_t, start_search
   use bulkflux_types, only: surface_state_t
   implicit none
   private
   public :: check_guess, improve_guess, start_guess

   !> The few points that Broyden's method leaves take a slower and surer way: a search for z/L
   !> within a bracket, with some passes at each step for the speed to settle.
   integer, parameter :: quick_passes = 14, passes_in_a_step = 3, steps = 20
   integer, parameter, public :: most_passes = quick_passes + passes_in_a_step*steps

   !> Departure, for profiles with no limit of their own: linear ones have no solution past a
   !> critical Richardson number. z/L stops here, where the fluxes are near zero. [1]
   real(wp), parameter, public :: zeta_limits(2) = [-1.0e4_wp, 1.0e2_wp]

   !> Of the indices after the first, 1 is the speed and 2 is z/L.
   type, public :: guess_t
      real(wp) :: speed(nb)  !! u*, or the neutral wind: what sets the roughness. Positive [m s-1]
      real(wp) :: zeta(nb)   !! z/L at the wind's height [1]
      real(wp) :: step(nb, 2), residual(nb, 2)  !! Those that led to this guess [m s-1, 1]
      real(wp) :: gain(nb, 2, 2)                !! Turns a residual into a step [their ratios]
      integer :: passes
      type(search_t) :: search  !! After the quick passes
      type(convergence_t) :: convergence
   end type guess_t

contains

   !> Start from typical coefficients, and never far from neutral. Where heat and vapour nearly
   !> cancel there can be a solution on each side, so those points start at neutral itself.
   pure subroutine start_guess(guess, state, wind, temperature, humidity, as_u_star)
      type(guess_t), intent(out) :: guess
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: wind(nb)         !! Positive [m s-1]
      real(wp), intent(in) :: temperature(nb)  !! Air less surface [K]
      real(wp), intent(in) :: humidity(nb)     !! Air less surface [kg kg-1]
      logical, intent(in) :: as_u_star         !! Or else the speed is the neutral wind at 10 m
      real(wp), parameter :: per_kelvin = 4.5e-4_wp  !! k g/T, times theta* for a kelvin [m s-2 K-1]
      real(wp) :: u_star(nb)  !! [m s-1]
      real(wp) :: vapor(nb)   !! The temperature with the same buoyancy [K]
      real(wp) :: most(nb)    !! Of z/L. In a calm the schemes differ too much to go far. [1]

      guess%speed = wind/max(1 + 0.09_wp*state%log_wind_height, 0.5_wp)
      u_star = guess%speed*min(max(0.028_wp + 0.0009_wp*guess%speed, 0.034_wp), 0.046_wp)
      if (as_u_star) guess%speed = u_star
      vapor = 190*humidity
      guess%zeta = per_kelvin*state%wind_height*(temperature + vapor)/u_star**2
      guess%zeta = guess%zeta*(1 + max(guess%zeta, 0.0_wp)/2)
      most = min(0.2_wp + 200*u_star**2, 3.0_wp)
      guess%zeta = merge(min(max(guess%zeta, -1 - most), most), 0.0_wp, &
                         (temperature + 0.6_wp*vapor)*(temperature + 1.6_wp*vapor) > 0)
      call start_gain(guess, u_star, as_u_star)
      guess%passes = 0
      call start_iteration(guess%convergence)
   end subroutine start_guess

   !> One plus the slopes of a pass over a typical sea, which is Newton's gain to first order.
   pure subroutine start_gain(guess, u_star, as_u_star)
      type(guess_t), intent(inout) :: guess
      real(wp), intent(in) :: u_star(nb)  !! [m s-1]
      logical, intent(in) :: as_u_star
      real(wp) :: by_speed(nb)  !! d ln(u*)/d ln(speed), through the roughness [1]
      real(wp) :: by_zeta(nb)   !! d ln(u*)/d(z/L), through psi [1]

      by_speed = min(0.8_wp*u_star - 0.1_wp, 0.21_wp)
      by_zeta = -0.4_wp/(1 + max(-8*guess%zeta, 0.3_wp*guess%zeta))
      guess%gain(:, 1, 1) = 1 + merge(1, 0, as_u_star)*by_speed
      guess%gain(:, 1, 2) = guess%speed*by_zeta
      guess%gain(:, 2, 1) = -2*guess%zeta*by_speed/guess%speed
      guess%gain(:, 2, 2) = 1 - guess%zeta*by_zeta
   end subroutine start_gain

   !> Stop the points that a pass left as they were, relative to the speed and to a scale of z/L.
   !> That is small in stable air, where z/L matters more and a small change can hide a large error.
   pure subroutine check_guess(guess, speed, zeta, tolerance, other_change)
      type(guess_t), intent(inout) :: guess
      real(wp), intent(in) :: speed(nb)  !! What the pass made of the guess. Positive [m s-1]
      real(wp), intent(in) :: zeta(nb)   !! [1]
      real(wp), intent(in) :: tolerance  !! [1]
      real(wp), intent(in), optional :: other_change(nb)  !! That must settle too [1]
      real(wp), parameter :: rounding = 30*epsilon(1.0_wp)  !! What a pass may leave [1]
      real(wp) :: change(nb), size(nb)  !! [m s-1]
      real(wp) :: scale(nb)             !! [1]

      scale = max(1 - 3*guess%zeta, 0.3_wp + 0.1_wp*guess%zeta)
      size = guess%speed*scale
      change = abs(speed - guess%speed)*scale &
               + max(abs(zeta - guess%zeta) - rounding*abs(zeta), 0.0_wp)*guess%speed
      if (present(other_change)) change = change + other_change*size
      call mark_within(guess%convergence, change, size, max(tolerance, rounding))
   end subroutine check_guess

   !> Move the guess of each point that has not converged.
   pure subroutine improve_guess(guess, speed, zeta, highest)
      type(guess_t), intent(inout) :: guess
      real(wp), intent(in) :: speed(nb)  !! What the pass made of the guess. Positive [m s-1]
      real(wp), intent(in) :: zeta(nb)   !! [1]
      real(wp), intent(in), optional :: highest  !! Of z/L, if the pass has a limit [1]
      real(wp) :: residual(2), step(2)   !! [m s-1, 1]
      integer :: i

      guess%passes = guess%passes + 1
      if (guess%passes >= quick_passes) then
         call search_in_bracket(guess, speed, zeta, highest)
         return
      end if
      if (guess%passes > 1) call learn(guess, speed, zeta)
      do i = 1, nb
         residual = [speed(i) - guess%speed(i), zeta(i) - guess%zeta(i)]
         step = guess%gain(i, :, 1)*residual(1) + guess%gain(i, :, 2)*residual(2)
         guess%residual(i, :) = residual
         guess%step(i, :) = bounded(step, residual, abs([speed(i), zeta(i)])/2)
      end do
      call advance(guess%convergence, guess%speed, guess%step(:, 1))
      call advance(guess%convergence, guess%zeta, guess%step(:, 2))
   end subroutine improve_guess

   !> Where a law jumps and leaves no solution, the bracket closes on the jump. So that rounding
   !> does not choose, the last step takes neutral if that is the jump, and else its unstable side.
   pure subroutine search_in_bracket(guess, speed, zeta, highest)
      type(guess_t), intent(inout) :: guess
      real(wp), intent(in) :: speed(nb)  !! [m s-1]
      real(wp), intent(in) :: zeta(nb)   !! [1]
      real(wp), intent(in), optional :: highest  !! [1]
      real(wp), parameter :: far(nb) = 1.0e9_wp, no_tolerance(nb) = 1.0e-20_wp  !! [1]
      real(wp) :: next(nb)  !! [1]

      call settle_speed(guess, speed)
      if (guess%passes == quick_passes) then
         call start_search(guess%search, guess%zeta, -far, far)
      else if (mod(guess%passes - quick_passes, passes_in_a_step) == 0) then
         call next_guess(guess%search, guess%zeta - zeta, no_tolerance)
         if (present(highest)) guess%search%x = min(guess%search%x, highest)
         next = guess%search%x
         if (guess%passes == most_passes - passes_in_a_step) then
            associate (low => guess%search%low, high => guess%search%high)
               next = merge(merge(0.0_wp, low, low*high <= 0), next, high - low < 0.01_wp)
            end associate
         end if
         call update(guess%convergence, guess%zeta, next)
      end if
   end subroutine search_in_bracket

   !> By substitution, but for one secant while z/L stands still.
   pure subroutine settle_speed(guess, speed)
      type(guess_t), intent(inout) :: guess
      real(wp), intent(in) :: speed(nb)  !! [m s-1]
      real(wp) :: residual(nb), step(nb)  !! [m s-1]

      residual = speed - guess%speed
      step = residual
      if (mod(guess%passes - quick_passes, passes_in_a_step) == 2) then
         step = abs(guess%residual(:, 1))/max(abs(guess%residual(:, 1) - residual), tiny(1.0_wp))
         step = bounded(residual*min(step, 3.0_wp), residual, speed/2)
      end if
      guess%residual(:, 1) = residual
      call advance(guess%convergence, guess%speed, step)
   end subroutine settle_speed

   !> Make the gain turn the last fall of the residual into the last step. Where the residual did
   !> not fall, or the step went far into convection, that would mislead: the gain is 1 again.
   pure subroutine learn(guess, speed, zeta)
      type(guess_t), intent(inout) :: guess
      real(wp), intent(in) :: speed(nb)  !! [m s-1]
      real(wp), intent(in) :: zeta(nb)   !! [1]
      real(wp) :: fall(2), miss(2)  !! [m s-1, 1]
      real(wp) :: share(2)          !! Of the miss, for each unit of the fall [s m-1, 1]
      real(wp) :: keep              !! 0 where the gain starts anew, and else 1 [1]
      integer :: i

      do i = 1, nb
         fall = guess%residual(i, :) - [speed(i) - guess%speed(i), zeta(i) - guess%zeta(i)]
         miss = guess%step(i, :) - guess%gain(i, :, 1)*fall(1) - guess%gain(i, :, 2)*fall(2)
         share = fall*[1 + abs(guess%zeta(i)), guess%speed(i)]**2
         keep = merge(1.0_wp, 0.0_wp, sum(share*guess%residual(i, :)) > 0)
         keep = merge(keep, 0.0_wp, -guess%step(i, 2) < 1 + abs(guess%zeta(i))/2)
         share = share*(keep/(sum(share*fall) + tiny(1.0_wp)))
         guess%gain(i, :, 1) = keep*guess%gain(i, :, 1) + miss*share(1)
         guess%gain(i, :, 2) = keep*guess%gain(i, :, 2) + miss*share(2)
         guess%gain(i, 1, 1) = guess%gain(i, 1, 1) + (1 - keep)
         guess%gain(i, 2, 2) = guess%gain(i, 2, 2) + (1 - keep)
      end do
   end subroutine learn

   !> A step lies between none and the residual, or within a reach of the residual.
   elemental real(wp) function bounded(step, residual, reach)  ! [any one unit]
      real(wp), intent(in) :: step, residual, reach  !! [the same unit]

      bounded = min(max(step, min(residual - reach, 0.0_wp)), max(residual + reach, 0.0_wp))
   end function bounded
end module bulkflux_broyden
