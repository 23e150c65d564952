!> The roughness lengths and profiles of five schemes, in the forms that AirSeaFluxCode gives them
!> (Biri et al. 2023). Logarithms are of lengths over 10 m.
module bulkflux_airseafluxcode_laws
   use, intrinsic :: iso_fortran_env, only: real64
   use bulkflux_constants, only: standard_height, von_karman
   use bulkflux_kinds, only: nb, wp
   use bulkflux_psi_fitted, only: paulson
   use bulkflux_vector_math, only: vexp, vlog
   implicit none
   private
   public :: add_zeng_terms, gain_16_psi, gain_20_psi, slope_7_psi, set_roughness, zeng_psi

   !> The drag, as a coefficient of the neutral wind at 10 m, or as Charnock's and smooth roughness
   integer, parameter, public :: drag_smith = 1, drag_yelland_taylor = 2, drag_large_pond = 3, &
                                 drag_charnock = 4
   integer, parameter, public :: profiles_dyer = 1, profiles_gain_20 = 2, profiles_slope_7 = 3, &
                                 profiles_zeng = 4

   type, public :: law_t
      integer :: drag, profiles
      real(real64) :: charnock  !! [1]
      !> The neutral coefficients at 10 m, in unstable and in stable air. Zeng has none. [1]
      real(real64) :: heat(2), moisture(2)
      real(real64) :: fitted(2)  !! The range of the neutral wind [m s-1]
   end type law_t

   type, public :: roughness_t
      real(wp), dimension(nb) :: log_z0, log_z0t, log_z0q  !! [1]
   end type roughness_t

   !> Where Zeng's profiles turn to those of free convection [1]
   real(wp), parameter :: free_momentum = -1.574_wp, free_heat = -0.465_wp

contains

   pure subroutine set_roughness(law, neutral_wind, u_star, inverse_length, viscosity, gravity, &
                                 height, new, margin)
      type(law_t), intent(in) :: law
      real(wp), intent(in) :: neutral_wind(nb), u_star(nb)  !! [m s-1]
      real(wp), intent(in) :: inverse_length(nb)            !! [m-1]
      real(wp), intent(in) :: viscosity(nb)                 !! [m2 s-1]
      real(wp), intent(in) :: gravity(nb)                   !! [m s-2]
      real(wp), intent(in) :: height(nb)                    !! Of the wind [m]
      type(roughness_t), intent(out) :: new
      real(wp), intent(out) :: margin(nb)  !! Zero or less where a cap binds [any unit]
      real(wp) :: z0(nb)  !! [m]
      real(wp) :: n(nb)   !! [m s-1]

      n = min(neutral_wind, 120.0_wp)
      margin = 1
      select case (law%drag)
      case (drag_smith)
         new%log_z0 = -von_karman/sqrt(0.61e-3_wp + 0.063e-3_wp*max(n, 6.0_wp))
      case (drag_large_pond)
         new%log_z0 = -von_karman/sqrt(merge(1.2e-3_wp, 0.49e-3_wp + 0.065e-3_wp*n, n < 11))
      case (drag_yelland_taylor)  ! Departure: the cubic gives stress in a calm, and falls past 42.
         margin = min(n - 1, 42 - n)
         n = min(max(n, 1.0_wp), 42.0_wp)
         new%log_z0 = -von_karman*n/(0.10038_wp + n*(0.00217_wp + n*(0.00278_wp - 4.4e-5_wp*n)))
      case default
         z0 = (real(law%charnock, wp)*u_star**3 + 0.11_wp*viscosity*gravity)/(gravity*u_star)
         margin = min(0.1_wp*height, 1.0_wp) - z0
         z0 = min(z0, 0.1_wp*height, 1.0_wp)
         new%log_z0 = vlog(z0*(1/standard_height))
      end select
      if (law%profiles == profiles_zeng) then  ! Brutsaert (1982)
         new%log_z0t = new%log_z0 + 2.57_wp - 2.67_wp*sqrt(sqrt(u_star*z0/viscosity))
         new%log_z0t = min(new%log_z0t, -1.0_wp)
         new%log_z0q = new%log_z0t
      else
         new%log_z0t = von_karman**2/(new%log_z0*by_stability(law%heat, inverse_length))
         new%log_z0q = von_karman**2/(new%log_z0*by_stability(law%moisture, inverse_length))
      end if
   end subroutine set_roughness

   pure function by_stability(pair, inverse_length) result(chosen)
      real(real64), intent(in) :: pair(2)         !! [1]
      real(wp), intent(in) :: inverse_length(nb)  !! [m-1]
      real(wp) :: chosen(nb)                      !! [1]

      chosen = merge(real(pair(2), wp), real(pair(1), wp), inverse_length > 0)
   end function by_stability

   pure subroutine gain_16_psi(zeta, momentum, heat)
      real(wp), intent(in) :: zeta(nb)                           !! [1]
      real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]

      call dyer(16.0_wp, 5.0_wp, zeta, momentum, heat)
   end subroutine gain_16_psi

   pure subroutine gain_20_psi(zeta, momentum, heat)
      real(wp), intent(in) :: zeta(nb)                           !! [1]
      real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]

      call dyer(20.0_wp, 5.0_wp, zeta, momentum, heat)
   end subroutine gain_20_psi

   pure subroutine slope_7_psi(zeta, momentum, heat)
      real(wp), intent(in) :: zeta(nb)                           !! [1]
      real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]

      call dyer(16.0_wp, 7.0_wp, zeta, momentum, heat)
   end subroutine slope_7_psi

   !> Paulson's profiles in unstable air, and linear ones in stable air.
   pure subroutine dyer(gain, slope, zeta, momentum, heat)
      real(wp), intent(in) :: gain, slope, zeta(nb)              !! [1]
      real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]

      call paulson(gain, zeta, momentum, heat)
      if (present(momentum)) momentum = momentum - slope*max(zeta, 0.0_wp)
      if (present(heat)) heat = heat - slope*max(zeta, 0.0_wp)
   end subroutine dyer

   !> Zeng et al. (1998) change those profiles in free convection and past z/L = 1.
   pure subroutine zeng_psi(zeta, momentum, heat)
      real(wp), intent(in) :: zeta(nb)                           !! [1]
      real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]
      real(wp), dimension(nb) :: very_stable, log_ratio  !! [1]

      very_stable = max(zeta, 1.0_wp)
      very_stable = 1 - very_stable - 4*vlog(very_stable)
      if (present(momentum)) then
         call gain_16_psi(min(max(zeta, free_momentum), 1.0_wp), momentum=momentum)
         log_ratio = vlog(max(zeta/free_momentum, 1.0_wp))
         momentum = momentum + very_stable + log_ratio &
                    - 1.14_wp*(-free_momentum)**(1/3.0_wp)*(vexp(log_ratio/3) - 1)
      end if
      if (present(heat)) then
         call gain_16_psi(min(max(zeta, free_heat), 1.0_wp), heat=heat)
         log_ratio = vlog(max(zeta/free_heat, 1.0_wp))
         heat = heat + very_stable + log_ratio &
                - 0.8_wp*(-free_heat)**(-1/3.0_wp)*(1 - vexp(-log_ratio/3))
      end if
   end subroutine zeng_psi

   !> In those two ranges the profiles also count psi at the roughness length, save that of heat in
   !> free convection. This takes it from each sensor's psi.
   pure subroutine add_zeng_terms(roughness, inverse_length, heights, wind, temperature, humidity)
      type(roughness_t), intent(in) :: roughness
      real(wp), intent(in) :: inverse_length(nb)  !! [m-1]
      real(wp), intent(in) :: heights(nb, 3)      !! Of the three sensors [m]
      real(wp), dimension(nb), intent(inout) :: wind, temperature, humidity  !! [1]
      real(wp) :: low(nb)  !! [1]

      call gain_16_psi(standard_height*vexp(roughness%log_z0)*inverse_length, momentum=low)
      wind = wind - low*outside(heights(:, 1)*inverse_length, free_momentum)
      call gain_16_psi(standard_height*vexp(roughness%log_z0t)*inverse_length, heat=low)
      temperature = temperature - min(low, 0.0_wp)*outside(heights(:, 2)*inverse_length, free_heat)
      humidity = humidity - low*outside(heights(:, 3)*inverse_length, free_heat)
   end subroutine add_zeng_terms

   !> 1 in free convection and past z/L = 1, and else 0.
   elemental real(wp) function outside(zeta, free)  ! [1]
      real(wp), intent(in) :: zeta, free  !! [1]

      outside = merge(1.0_wp, 0.0_wp, max(free - zeta, zeta - 1) > 0)
   end function outside
end module bulkflux_airseafluxcode_laws
