!> The integrated profile functions psi(z/L) of the schemes.
!>
!> Their logarithms, roots and arctangents are replaced by polynomials in one logarithm;
!> tools/fit_profiles.py has the exact forms. Each function gives 0 for the side it is not on, so
!> the two sides are added and no loop branches.
module bulkflux_psi_fitted
   use bulkflux_iteration, only: any_positive
   use bulkflux_kinds, only: nb, wp
   use bulkflux_psi_exact, only: power_law
   use bulkflux_vector_math, only: vexp_short, vlog_short
   implicit none
   private
   public :: add_grachev_psi, coare_psi, ecmwf_psi, ecmwf_surface_psi, ncar_psi, paulson, &
             paulson_near_neutral, psi_i

   abstract interface
      pure subroutine psi_i(zeta, momentum, heat)
         import :: nb, wp
         implicit none
         real(wp), intent(in) :: zeta(nb)                           !! z/L [1]
         real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]
      end subroutine psi_i
   end interface

   real(wp), parameter, public :: ncar_zeta_limit = 10.0_wp                    !! [1]
   real(wp), parameter, public :: ecmwf_zeta_limits(2) = [-50.0_wp, 5.0_wp]    !! [1]
   real(wp), parameter, public :: coare_zeta_limit = 1.0e5_wp                  !! [1]
   real(wp), parameter, public :: grachev_zeta_limit = 15.0_wp                 !! [1]

   !> COARE's wind profiles: of 3.0, of 3.5 and 3.6, and of those two in their first guess
   integer, parameter, public :: coare_wind_2003 = 1, coare_wind_2013 = 2, coare_wind_guess = 3

   !> What COARE's functions share at one z/L.
   type :: coare_terms_t
      real(wp), dimension(nb) :: s, forced, free  !! The fits' variable, and their factors [1]
      real(wp), dimension(nb) :: stable, decay    !! max(z/L, 0) and exp(-0.35 of it) [1]
   end type coare_terms_t

contains

   !> Paulson (1970) in unstable air, within 2e-9; linear in stable air.
   pure subroutine ncar_psi(zeta, momentum, heat)
      real(wp), intent(in) :: zeta(nb)                           !! [1]
      real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]
      real(wp) :: t(nb), stable(nb)  !! [1]

      t = kansas_variable(zeta, -ncar_zeta_limit)
      stable = -5*min(max(zeta, 0.0_wp), ncar_zeta_limit)
      if (present(momentum)) momentum = t*kansas_momentum_fit(t) + stable
      if (present(heat)) heat = t*kansas_heat_fit(t) + stable
   end subroutine ncar_psi

   !> Paulson (1970) in unstable air; Beljaars and Holtslag (1991) in stable air, within 1e-6.
   pure subroutine ecmwf_psi(zeta, momentum, heat)
      real(wp), intent(in) :: zeta(nb)                           !! [1]
      real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]
      real(wp) :: t(nb), x(nb)  !! [1]

      t = kansas_variable(zeta, ecmwf_zeta_limits(1))
      x = min(max(zeta, 0.0_wp), ecmwf_zeta_limits(2))
      if (present(momentum)) momentum = t*kansas_momentum_fit(t) + x*holtslag_momentum_fit(x)
      if (present(heat)) heat = t*kansas_heat_fit(t) + x*holtslag_heat_fit(x)
   end subroutine ecmwf_psi

   !> The same at a roughness length, where |z/L| <= 0.2, within 2e-5 and with no logarithm.
   pure subroutine ecmwf_surface_psi(zeta, momentum, heat)
      real(wp), intent(in) :: zeta(nb)                           !! [1]
      real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]
      real(wp) :: below, above  !! [1]
      integer :: i

      if (present(momentum)) then
         do i = 1, nb
            below = min(zeta(i), 0.0_wp)
            above = max(zeta(i), 0.0_wp)
            momentum(i) = below*slight_kansas_momentum_fit(below) &
                          + above*slight_holtslag_momentum_fit(above)
         end do
      end if
      if (present(heat)) then
         do i = 1, nb
            below = min(zeta(i), 0.0_wp)
            above = max(zeta(i), 0.0_wp)
            heat(i) = below*slight_kansas_heat_fit(below) &
                      + above*slight_holtslag_heat_fit(above)
         end do
      end if
   end subroutine ecmwf_surface_psi

   !> Paulson (1970) with any gain, in unstable air. Beyond the fit it is the closed form.
   pure subroutine paulson(gain, zeta, momentum, heat)
      real(wp), intent(in) :: gain, zeta(nb)                     !! [1]
      real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]
      real(wp), parameter :: lowest = ecmwf_zeta_limits(1)  !! Of the fit [1]
      real(wp), dimension(nb) :: scaled, t, phi, exact      !! [1]

      scaled = (gain/16)*zeta
      t = kansas_variable(scaled, lowest)
      if (present(momentum)) momentum = t*kansas_momentum_fit(t)
      if (present(heat)) heat = t*kansas_heat_fit(t)
      if (.not. any_positive(lowest - scaled)) return
      if (present(momentum)) then
         call power_law(4, .false., -16*min(scaled, 0.0_wp), phi, exact)
         momentum = merge(exact, momentum, scaled < lowest)
      end if
      if (present(heat)) then
         call power_law(2, .false., -16*min(scaled, 0.0_wp), phi, exact)
         heat = merge(exact, heat, scaled < lowest)
      end if
   end subroutine paulson

   !> The same for where z/L is nearly always tiny, as at a roughness length. There it is the series
   !> of phi = (1 - gain zeta)**(-1/order), within 2e-9.
   pure function paulson_near_neutral(order, gain, zeta) result(psi)
      integer, intent(in) :: order            !! His is 4 for momentum and 2 for heat.
      real(wp), intent(in) :: gain, zeta(nb)  !! [1]
      real(wp) :: psi(nb)                     !! [1]
      real(wp), parameter :: reach = 0.03_wp  !! Of the series, in -gain zeta [1]
      !> Its terms for each order [1]
      real(wp), parameter :: first(2:4) = 1/[2.0_wp, 3.0_wp, 4.0_wp], &
         second(2:4) = -first*(first + 1)/4, third(2:4) = -second*(first + 2)*(2/9.0_wp), &
         fourth(2:4) = -third*(first + 3)*(3/16.0_wp)
      real(wp) :: y, excess(nb), phi(nb), exact(nb)  !! [1]
      integer :: i

      do i = 1, nb
         y = -gain*min(zeta(i), 0.0_wp)
         psi(i) = y*(first(order) + y*(second(order) + y*(third(order) + y*fourth(order))))
         excess(i) = y - reach
      end do
      if (.not. any_positive(excess)) return
      call power_law(order, .false., -gain*min(zeta, 0.0_wp), phi, exact)
      psi = merge(exact, psi, excess > 0)
   end function paulson_near_neutral

   !> The variable of the fits to Paulson's functions, which is 0 in stable air.
   pure function kansas_variable(zeta, lowest) result(t)
      real(wp), intent(in) :: zeta(nb), lowest  !! [1]
      real(wp) :: t(nb)                         !! [1]

      t = vlog_short(1 - 16*max(min(zeta, 0.0_wp), lowest))
   end function kansas_variable

   !> Add Grachev et al. (2007) in stable air, within 1e-7.
   pure subroutine add_grachev_psi(zeta, momentum, heat)
      real(wp), intent(in) :: zeta(nb)                             !! [1]
      real(wp), intent(inout), optional :: momentum(nb), heat(nb)  !! [1]
      real(wp) :: t(nb)  !! [1]

      t = vlog_short(1 + 2*min(max(zeta, 0.0_wp), grachev_zeta_limit))
      if (present(momentum)) momentum = momentum + t*grachev_momentum_fit(t)
      if (present(heat)) heat = heat + t*grachev_heat_fit(t)
   end subroutine add_grachev_psi

   !> Grachev et al. (2000) in unstable air, within 2e-6; Beljaars and Holtslag (1991), with
   !> COARE's rounded constants, in stable air.
   pure subroutine coare_psi(zeta, wind_profile, momentum, heat)
      real(wp), intent(in) :: zeta(nb)  !! [1]
      integer, intent(in) :: wind_profile
      real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]
      type(coare_terms_t) :: c
      real(wp) :: power  !! [1]
      integer :: i

      call coare_terms(zeta, c)
      if (present(momentum)) then
         select case (wind_profile)
         case (coare_wind_2003)
            momentum = rounded_holtslag(zeta, 1 + c%stable, c%decay) &
                       + grachev_wind(c%forced, c%free, c%s)
         case (coare_wind_2013)
            momentum = edson(0.7_wp, c%stable, c%decay) + grachev_wind(c%forced, c%free, c%s)
         case default
            momentum = edson(1.0_wp, c%stable, c%decay) + c%forced*forced_first_guess_fit(c%s) &
                       + c%free*free_first_guess_fit(c%s)
         end select
      end if
      if (present(heat)) then
         do i = 1, nb
            power = 1 + 0.6667_wp*c%stable(i)
            heat(i) = rounded_holtslag(zeta(i), power*sqrt(power), c%decay(i)) &
                      + c%forced(i)*forced_heat_fit(c%s(i)) &
                      + c%free(i)*free_heat_fit(c%s(i))
         end do
      end if
   end subroutine coare_psi

   pure subroutine coare_terms(zeta, c)
      real(wp), intent(in) :: zeta(nb)  !! [1]
      type(coare_terms_t), intent(out) :: c
      real(wp) :: below(nb), t(nb), share  !! [1]
      integer :: i

      below = max(min(zeta, 0.0_wp), -coare_zeta_limit)
      t = vlog_short(1 - 25*below)
      do i = 1, nb
         share = t(i)/((t(i) + 8)*(1 + below(i)**2))
         c%s(i) = share*(1 + below(i)**2)
         c%forced(i) = share*(t(i) + 8)
         c%free(i) = c%forced(i)*below(i)**2
         c%stable(i) = min(max(zeta(i), 0.0_wp), coare_zeta_limit)
      end do
      c%decay = vexp_short(-min(0.35_wp*c%stable, 50.0_wp))
   end subroutine coare_terms

   elemental real(wp) function grachev_wind(forced, free, s) result(psi)  ! [1]
      real(wp), intent(in) :: forced, free, s  !! [1]

      psi = forced*forced_momentum_fit(s) + free*free_momentum_fit(s)
   end function grachev_wind

   elemental real(wp) function edson(slope, stable, decay) result(psi)  ! [1]
      real(wp), intent(in) :: slope, stable, decay  !! [1]

      psi = -slope*stable - 0.75_wp*(stable*decay + (5/0.35_wp)*(1 - decay))
   end function edson

   !> With these constants psi is -0.0045, not 0, just above neutral.
   elemental real(wp) function rounded_holtslag(zeta, leading, decay) result(psi)  ! [1]
      real(wp), intent(in) :: zeta, leading, decay  !! [1]

      psi = -(leading + 0.6667_wp*(max(zeta, 0.0_wp) - 14.28_wp)*decay + 8.525_wp) &
            *merge(1.0_wp, 0.0_wp, zeta >= 0)
   end function rounded_holtslag

#include "profile_fits.inc"
end module bulkflux_psi_fitted
