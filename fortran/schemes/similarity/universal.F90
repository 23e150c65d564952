!> Four families of universal functions, in closed form.
!>
!> phi is the dimensionless gradient, and psi the integral of (phi(0) - phi)/zeta from 0 to zeta.
module bulkflux_universal
   use bulkflux_constants, only: von_karman
   use bulkflux_iteration, only: any_positive
   use bulkflux_kinds, only: nb, wp
   use bulkflux_parts, only: functions_businger, functions_ito, functions_kondo
   use bulkflux_psi_exact, only: power_law
   use bulkflux_psi_fitted, only: paulson, paulson_near_neutral
   implicit none
   private
   public :: karman_of, neutral_phi, psi_near_neutral, psi_of, universal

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
      real(wp), dimension(nb) :: stable_phi, stable_psi  !! [1]

      call power_law(order_of(functions, quantity), .false., &
                     -gain_of(functions, quantity)*min(zeta, 0.0_wp), phi, psi)
      call in_stable_air(functions, quantity, zeta, stable_phi, stable_psi)
      phi = neutral_phi(functions, quantity)*phi*stable_phi
      psi = neutral_phi(functions, quantity)*(psi + stable_psi)
   end subroutine universal

   !> Its psi alone, sooner, and within 2e-9.
   pure function psi_of(functions, quantity, zeta) result(psi)
      integer, intent(in) :: functions, quantity
      real(wp), intent(in) :: zeta(nb)              !! z/L [1]
      real(wp), dimension(nb) :: psi, phi, unstable  !! [1]

      select case (order_of(functions, quantity))
      case (4)
         call paulson(gain_of(functions, quantity), zeta, momentum=unstable)
      case (2)
         call paulson(gain_of(functions, quantity), zeta, heat=unstable)
      case default
         call power_law(3, .false., -gain_of(functions, quantity)*min(zeta, 0.0_wp), phi, unstable)
      end select
      call in_stable_air(functions, quantity, zeta, phi, psi)
      psi = neutral_phi(functions, quantity)*(unstable + psi)
   end function psi_of

   !> The same, for where z/L is nearly always tiny, as at a roughness length.
   pure function psi_near_neutral(functions, quantity, zeta) result(psi)
      integer, intent(in) :: functions, quantity
      real(wp), intent(in) :: zeta(nb)  !! z/L [1]
      real(wp) :: psi(nb), phi(nb)      !! [1]

      call in_stable_air(functions, quantity, zeta, phi, psi)
      psi = neutral_phi(functions, quantity)*(psi + paulson_near_neutral( &
         order_of(functions, quantity), gain_of(functions, quantity), zeta))
   end function psi_near_neutral

   !> Both over phi(0). In unstable air they are 1 and 0.
   pure subroutine in_stable_air(functions, quantity, zeta, phi, psi)
      integer, intent(in) :: functions, quantity
      real(wp), intent(in) :: zeta(nb)           !! z/L [1]
      real(wp), intent(out) :: phi(nb), psi(nb)  !! [1]
      real(wp), parameter :: knee = 0.3_wp, root_at_knee = sqrt(1 + 22.8_wp*knee)  !! [1]
      real(wp), dimension(nb) :: far_phi, far_psi  !! [1]
      real(wp) :: slope  !! [1]

      if (functions == functions_ito) then  ! Ito (1970), as Nemoto (1972) gives it in his table 2
         call power_law(order_of(functions, quantity), .true., &
                        gain_of(functions, quantity)*max(zeta, 0.0_wp), phi, psi)
         return
      end if
      slope = slope_of(functions, quantity)
      psi = -slope*max(zeta, 0.0_wp)
      phi = 1 - psi
      if (functions /= functions_kondo) return
      if (.not. any_positive(zeta - knee)) return
      call power_law(2, .true., 22.8_wp*max(zeta, knee), far_phi, far_psi)  ! Kondo (1973), eq. 50
      far_psi = far_psi - 2*(log((1 + root_at_knee)/2) + 1 - root_at_knee) - slope*knee
      psi = merge(far_psi, psi, zeta > knee)
      phi = merge(far_phi, phi, zeta > knee)
   end subroutine in_stable_air
end module bulkflux_universal
