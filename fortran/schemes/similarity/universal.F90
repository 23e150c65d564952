!> Four families of universal functions, in closed form.
!>
!> phi is the dimensionless gradient, and psi the integral of (phi(0) - phi)/zeta from 0 to zeta.
module bulkflux_universal
   use bulkflux_constants, only: von_karman
   use bulkflux_kinds, only: nb, wp
   use bulkflux_parts, only: functions_businger, functions_ito, functions_kondo
   use bulkflux_psi_exact, only: power_law
   implicit none
   private
   public :: karman_of, neutral_phi, universal

   integer, parameter, public :: profile_momentum = 1, profile_heat = 2, profile_vapor = 3

contains

   pure real(wp) function karman_of(functions)  ! [1]
      integer, intent(in) :: functions

      karman_of = merge(0.35_wp, von_karman, functions == functions_businger)
   end function karman_of

   pure real(wp) function neutral_phi(functions, quantity)  ! [1]
      integer, intent(in) :: functions, quantity

      neutral_phi = merge(0.74_wp, 1.0_wp, &
                          functions == functions_businger .and. quantity /= profile_momentum)
   end function neutral_phi

   pure subroutine universal(functions, quantity, zeta, phi, psi)
      integer, intent(in) :: functions, quantity
      real(wp), intent(in) :: zeta(nb)           !! z/L [1]
      real(wp), intent(out) :: phi(nb), psi(nb)  !! [1]
      real(wp), parameter :: knee = 0.3_wp, root_at_knee = sqrt(1 + 22.8_wp*knee)  !! [1]
      real(wp), dimension(nb) :: stable, stable_phi, stable_psi  !! [1]
      real(wp) :: gain, slope  !! [1]
      integer :: order

      order = merge(4, 2, quantity == profile_momentum)
      if (functions == functions_ito) order = 5 - quantity
      gain = 16
      if (functions == functions_businger) gain = merge(15, 9, quantity == profile_momentum)
      call power_law(order, .false., -gain*min(zeta, 0.0_wp), phi, psi)
      stable = max(zeta, 0.0_wp)
      select case (functions)
      case (functions_ito)  ! Ito (1970), as Nemoto (1972) gives it in his table 2
         call power_law(order, .true., gain*stable, stable_phi, stable_psi)
      case (functions_kondo)  ! Kondo (1973), eq. 50
         call power_law(2, .true., 22.8_wp*max(stable, knee), stable_phi, stable_psi)
         stable_psi = merge(stable_psi - 2*(log((1 + root_at_knee)/2) + 1 - root_at_knee), 0.0_wp, &
                            stable > knee) - 6*min(stable, knee)
         stable_phi = merge(stable_phi, 1 + 6*stable, stable > knee)
      case default
         slope = merge(4.7_wp, 7.0_wp, functions == functions_businger) &
                 /neutral_phi(functions, quantity)
         stable_phi = 1 + slope*stable
         stable_psi = -slope*stable
      end select
      phi = neutral_phi(functions, quantity)*phi*stable_phi
      psi = neutral_phi(functions, quantity)*(psi + stable_psi)
   end subroutine universal
end module bulkflux_universal
