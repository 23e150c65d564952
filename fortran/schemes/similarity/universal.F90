!> Four families of universal functions, in closed form.
!>
!> phi is the dimensionless gradient, and psi the integral of (phi(0) - phi)/zeta from 0 to zeta.
module bulkflux_universal
   use bulkflux_constants, only: von_karman
   use bulkflux_iteration, only: any_positive
   use bulkflux_kinds, only: nb, wp
   use bulkflux_parts, only: functions_businger, functions_ito, functions_kondo
   use bulkflux_psi_exact, only: power_law
   implicit none
   private
   public :: karman_of, neutral_phi, universal, universal_near_neutral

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

   !> In unstable air phi is (1 - gain zeta)**(-1/order).
   pure integer function order_of(functions, quantity) result(order)
      integer, intent(in) :: functions, quantity

      order = merge(4, 2, quantity == profile_momentum)
      if (functions == functions_ito) order = 5 - quantity
   end function order_of

   pure real(wp) function gain_of(functions, quantity) result(gain)  ! [1]
      integer, intent(in) :: functions, quantity

      gain = 16
      if (functions == functions_businger) gain = merge(15, 9, quantity == profile_momentum)
   end function gain_of

   !> In slightly stable air phi is 1 + slope zeta, but for Ito's.
   pure real(wp) function slope_of(functions, quantity) result(slope)  ! [1]
      integer, intent(in) :: functions, quantity

      slope = merge(6.0_wp, 7.0_wp, functions == functions_kondo)
      if (functions == functions_businger) slope = 4.7_wp/neutral_phi(functions, quantity)
   end function slope_of

   pure subroutine universal(functions, quantity, zeta, phi, psi)
      integer, intent(in) :: functions, quantity
      real(wp), intent(in) :: zeta(nb)           !! z/L [1]
      real(wp), intent(out) :: phi(nb), psi(nb)  !! [1]
      real(wp), parameter :: knee = 0.3_wp, root_at_knee = sqrt(1 + 22.8_wp*knee)  !! [1]
      real(wp), dimension(nb) :: stable, stable_phi, stable_psi, far_phi, far_psi  !! [1]
      real(wp) :: gain, slope  !! [1]
      integer :: order

      order = order_of(functions, quantity)
      gain = gain_of(functions, quantity)
      slope = slope_of(functions, quantity)
      call power_law(order, .false., -gain*min(zeta, 0.0_wp), phi, psi)
      stable = max(zeta, 0.0_wp)
      if (functions == functions_ito) then  ! Ito (1970), as Nemoto (1972) gives it in his table 2
         call power_law(order, .true., gain*stable, stable_phi, stable_psi)
      else
         stable_phi = 1 + slope*stable
         stable_psi = -slope*stable
      end if
      if (functions == functions_kondo .and. any_positive(zeta - knee)) then  ! Kondo (1973), eq. 50
         call power_law(2, .true., 22.8_wp*max(stable, knee), far_phi, far_psi)
         far_psi = far_psi - 2*(log((1 + root_at_knee)/2) + 1 - root_at_knee) - slope*knee
         stable_psi = merge(far_psi, stable_psi, stable > knee)
         stable_phi = merge(far_phi, stable_phi, stable > knee)
      end if
      phi = neutral_phi(functions, quantity)*phi*stable_phi
      psi = neutral_phi(functions, quantity)*(psi + stable_psi)
   end subroutine universal

   !> The same, for where z/L is nearly always tiny, as at a roughness length. There the power law
   !> is its series, within 1e-11.
   pure subroutine universal_near_neutral(functions, quantity, zeta, phi, psi)
      integer, intent(in) :: functions, quantity
      real(wp), intent(in) :: zeta(nb)           !! z/L [1]
      real(wp), intent(out) :: phi(nb), psi(nb)  !! [1]
      real(wp), parameter :: reach = 1.0e-3_wp   !! Of the series [1]
      real(wp), dimension(nb) :: full_phi, full_psi  !! [1]
      real(wp) :: c(5), d(5)  !! The terms of phi, and of its integral [1]
      real(wp) :: below, above, slope, neutral  !! [1]
      integer :: i, n

      if (functions == functions_ito) then
         call universal(functions, quantity, zeta, phi, psi)
         return
      end if
      c(1) = gain_of(functions, quantity)/order_of(functions, quantity)
      do n = 2, size(c)
         c(n) = c(n - 1)*(c(1) + (n - 1)*gain_of(functions, quantity))/n
      end do
      d = c/[1, 2, 3, 4, 5]
      slope = slope_of(functions, quantity)
      neutral = neutral_phi(functions, quantity)
      do i = 1, nb
         below = max(min(zeta(i), 0.0_wp), -reach)
         above = slope*max(zeta(i), 0.0_wp)
         phi(i) = neutral*(1 + above &
            + below*(c(1) + below*(c(2) + below*(c(3) + below*(c(4) + below*c(5))))))
         psi(i) = -neutral*(above &
            + below*(d(1) + below*(d(2) + below*(d(3) + below*(d(4) + below*d(5))))))
      end do
      if (.not. any_positive(abs(zeta) - reach)) return
      call universal(functions, quantity, zeta, full_phi, full_psi)
      phi = merge(full_phi, phi, abs(zeta) > reach)
      psi = merge(full_psi, psi, abs(zeta) > reach)
   end subroutine universal_near_neutral
end module bulkflux_universal
