!> The resistance 1/B of the molecular sublayer to heat and vapour. Equations are Kondo's (1973).
module bulkflux_sublayer
   use bulkflux_constants, only: von_karman
   use bulkflux_kinds, only: nb, wp
   use bulkflux_parts, only: sublayer_kondo, sublayer_owen_thomson, sublayer_sheppard
   use bulkflux_universal, only: profile_heat
   use bulkflux_vector_math, only: vlog, vpow
   implicit none
   private
   public :: sublayer_resistance

   real(wp), parameter, public :: smooth_reynolds = 0.111_wp  !! u* z0/nu of smooth flow [1]

contains

   !> For every choice but sublayer_kondo_fit, which rests on the neutral coefficients.
   pure function sublayer_resistance(sublayer, quantity, u_star, z0, viscosity) result(resistance)
      integer, intent(in) :: sublayer, quantity
      real(wp), intent(in) :: u_star(nb)     !! [m s-1]
      real(wp), intent(in) :: z0(nb)         !! [m]
      real(wp), intent(in) :: viscosity(nb)  !! [m2 s-1]
      real(wp) :: resistance(nb)             !! [1]
      real(wp) :: schmidt       !! Viscosity over the diffusivity of heat or vapour [1]
      real(wp) :: reynolds(nb)  !! u* h_p/nu [1]

      schmidt = merge(0.71_wp, 0.6_wp, quantity == profile_heat)
      ! The height h_p of the ripples is Yamagishi's (1976), who misprints its slope as 0.09.
      reynolds = max(u_star*(0.001_wp + 0.009_wp*u_star)/viscosity, 1.0e-20_wp)
      select case (sublayer)
      case (sublayer_owen_thomson)
         resistance = rough(reynolds, schmidt)
      case (sublayer_sheppard)  ! 33
         resistance = vlog(schmidt*(1 + von_karman*reynolds/15))/von_karman
      case (sublayer_kondo)
         resistance = three_regimes(max(u_star*z0/viscosity, smooth_reynolds), schmidt)
      case default
         resistance = 0
      end select
   end function sublayer_resistance

   !> 16, with the sand grains twice the ripples' height, which gives 17 and 18.
   pure function rough(reynolds, schmidt) result(resistance)
      real(wp), intent(in) :: reynolds(nb), schmidt  !! u* h_p/nu; nu/D [1]
      real(wp) :: resistance(nb)                     !! [1]

      resistance = 0.52_wp*vpow(2*reynolds, 0.45_wp)*schmidt**0.8_wp
   end function rough

   !> Smooth and transitional flow by 23 and 27, and rough flow with h_p = 15 z0. Between them,
   !> where Kondo draws a dashed line, the blend is linear in the logarithm of the Reynolds number.
   pure function three_regimes(reynolds, schmidt) result(resistance)
      real(wp), intent(in) :: reynolds(nb), schmidt  !! u* z0/nu; nu/D [1]
      real(wp) :: resistance(nb)                     !! [1]
      real(wp), parameter :: last_laminar = 0.91_wp, first_rough = 67/15.0_wp  !! [1]
      real(wp), dimension(nb) :: log_reynolds, gap, x, weight  !! x is k lambda [1]
      integer :: pass

      log_reynolds = vlog(reynolds)
      ! 27 is x - 1 - ln x = gap. Newton's method solves it from the start of its series.
      gap = -log(von_karman) - 1 - min(log_reynolds, log(last_laminar))
      x = 1 + sqrt(2*gap) + 2*gap/3
      do pass = 1, 3
         x = x - x*(x - 1 - vlog(x) - gap)/(x - 1)
      end do
      resistance = (x*(schmidt**(2/3.0_wp) - 1) + log(schmidt)/3)/von_karman
      weight = min(max(log_reynolds - log(last_laminar), 0.0_wp)/log(first_rough/last_laminar), &
                   1.0_wp)
      resistance = (1 - weight)*resistance + weight*rough(15*max(reynolds, first_rough), schmidt)
   end function three_regimes
end module bulkflux_sublayer
