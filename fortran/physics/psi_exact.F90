!> Integrated profile functions psi(z/L) in closed form, for any z/L.
!>
!> Each gives 0 for the side of neutral that it is not on, so that two sides can be added.
module bulkflux_psi_exact
   use bulkflux_kinds, only: nb, wp
   use bulkflux_vector_math, only: vatan, vexp_short, vlog, vpow
   implicit none
   private
   public :: holtslag_de_bruin, power_law

contains

   !> phi = (1 + y)**(1/order) in stable air, and its inverse in unstable air. Either way psi is
   !> the same logarithm and arctangent of that root, with the sign of the arctangent turned.
   pure subroutine power_law(order, is_stable, y, phi, psi)
      integer, intent(in) :: order
      logical, intent(in) :: is_stable
      real(wp), intent(in) :: y(nb)              !! A gain times |zeta| [1]
      real(wp), intent(out) :: phi(nb), psi(nb)  !! [1]
      real(wp) :: x(nb), arc(nb)                 !! [1]

      select case (order)
      case (2)
         x = sqrt(1 + y)
         psi = 2*vlog((1 + x)/2)
         arc = 0
      case (3)
         x = max(vpow(1 + y, 1/3.0_wp), 1.0_wp)
         psi = 1.5_wp*vlog((1 + x + x**2)/3)
         arc = sqrt(3.0_wp)*vatan((x - 1)/(sqrt(3.0_wp)*(x + 1)))
      case default  ! Paulson (1970)
         x = sqrt(sqrt(1 + y))
         psi = vlog((1 + x)**2*(1 + x**2)/8)
         arc = 2*vatan((x - 1)/(x + 1))
      end select
      if (is_stable) then
         phi = x
         psi = psi + arc - order*(x - 1)
      else
         phi = 1/x
         psi = psi - arc
      end if
   end subroutine power_law

   !> Holtslag and de Bruin (1988), in stable air. With these constants psi is 0.025, not 0, just
   !> above neutral.
   pure function holtslag_de_bruin(zeta) result(psi)
      real(wp), intent(in) :: zeta(nb)  !! [1]
      real(wp) :: psi(nb)               !! [1]
      real(wp) :: x(nb)  !! [1]

      x = max(zeta, 0.0_wp)
      psi = -(0.7_wp*x + 0.75_wp*(x - 14.3_wp)*vexp_short(-min(0.35_wp*x, 50.0_wp)) + 10.7_wp) &
            *merge(1.0_wp, 0.0_wp, zeta >= 0)
   end function holtslag_de_bruin
end module bulkflux_psi_exact
