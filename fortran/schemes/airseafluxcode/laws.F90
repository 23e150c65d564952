!> The roughness lengths and profiles of five schemes, in the forms that AirSeaFluxCode gives them
!> (Biri et al. 2023). Logarithms are of lengths over 10 m.
module bulkflux_airseafluxcode_laws
   use, intrinsic :: iso_fortran_env, only: real64
   use bulkflux_constants, only: standard_height, von_karman
   use bulkflux_kinds, only: nb, wp
   use bulkflux_monin_obukhov, only: sensor_psi_t
   use bulkflux_psi_fitted, only: ncar_psi, paulson, paulson_near_neutral
   use bulkflux_types, only: surface_state_t
   use bulkflux_vector_math, only: vexp_short, vlog_short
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
      real(wp) :: z0(nb)  !! With Charnock's law alone [m]
   end type roughness_t

   !> Where Zeng's profiles turn to those of free convection [1]
   real(wp), parameter :: free_momentum = -1.574_wp, free_heat = -0.465_wp

contains

   pure subroutine set_roughness(law, speed, inverse_length, viscosity, gravity, height, new, &
                                 margin)
      type(law_t), intent(in) :: law
      real(wp), intent(in) :: speed(nb)  !! u* with Charnock's law; else the neutral wind [m s-1]
      real(wp), intent(in) :: inverse_length(nb)  !! [m-1]
      real(wp), intent(in) :: viscosity(nb)       !! [m2 s-1]
      real(wp), intent(in) :: gravity(nb)         !! [m s-2]
      real(wp), intent(in) :: height(nb)          !! Of the wind [m]
      type(roughness_t), intent(out) :: new
      real(wp), intent(out) :: margin(nb)  !! Zero or less where a cap binds [any unit]
      real(wp), parameter :: strongest = 120  !! Where a linear drag stops rising [m s-1]
      real(wp) :: n(nb)        !! [m s-1]
      real(wp) :: per_log(nb)  !! k^2/ln(z0/10 m) [1]
      real(wp) :: z0, highest  !! [m]
      integer :: i

      select case (law%drag)
      case (drag_smith)
         margin = 1
         new%log_z0 = -von_karman/sqrt(0.61e-3_wp + 0.063e-3_wp*min(max(speed, 6.0_wp), strongest))
      case (drag_large_pond)
         margin = 1
         new%log_z0 = -von_karman &
            /sqrt(merge(1.2e-3_wp, 0.49e-3_wp + 0.065e-3_wp*min(speed, strongest), speed < 11))
      case (drag_yelland_taylor)  ! Departure: the cubic gives stress in a calm, and falls past 42.
         margin = min(speed - 1, 42 - speed)
         n = min(max(speed, 1.0_wp), 42.0_wp)
         new%log_z0 = -von_karman*n/(0.10038_wp + n*(0.00217_wp + n*(0.00278_wp - 4.4e-5_wp*n)))
      case default
         do i = 1, nb
            z0 = (real(law%charnock, wp)*speed(i)**3 + 0.11_wp*viscosity(i)*gravity(i)) &
                 /(gravity(i)*speed(i))
            highest = min(0.1_wp*height(i), 1.0_wp)
            margin(i) = highest - z0
            new%z0(i) = min(z0, highest)
         end do
         new%log_z0 = vlog_short(new%z0*(1/standard_height))
      end select
      if (law%profiles == profiles_zeng) then  ! Brutsaert (1982)
         new%log_z0t = min(new%log_z0 + 2.57_wp - 2.67_wp*sqrt(sqrt(speed*new%z0/viscosity)), &
                           -1.0_wp)
         new%log_z0q = new%log_z0t
      else
         per_log = von_karman**2/new%log_z0
         new%log_z0t = per_log*by_stability(1/law%heat, inverse_length)
         new%log_z0q = per_log*by_stability(1/law%moisture, inverse_length)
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
      real(wp), parameter :: at_free_heat = 2*log((1 + sqrt(1 - 16*free_heat))/2)  !! psi [1]
      real(wp), dimension(nb) :: log_zeta, root  !! Of |z/L|: its logarithm and cube root [1]
      real(wp) :: very_stable(nb)                !! [1]

      call ncar_psi(min(max(zeta, free_momentum), 1.0_wp), momentum, heat)  ! Dyer's, within that
      log_zeta = vlog_short(max(abs(zeta), -free_heat))
      root = vexp_short(log_zeta*(1/3.0_wp))
      very_stable = merge(1 - zeta - 4*log_zeta, 0.0_wp, zeta > 1)
      if (present(momentum)) then
         momentum = momentum + merge(log_zeta - log(-free_momentum) &
                                     - 1.14_wp*(root - (-free_momentum)**(1/3.0_wp)), &
                                     very_stable, zeta < free_momentum)
      end if
      if (present(heat)) then
         heat = merge(at_free_heat + log_zeta - log(-free_heat) &
                      - 0.8_wp*((-free_heat)**(-1/3.0_wp) - 1/root), &
                      heat + very_stable, zeta < free_heat)
      end if
   end subroutine zeng_psi

   !> In those two ranges the profiles also count psi at the roughness length, save that of heat in
   !> free convection. This takes it from each sensor's psi.
   pure subroutine add_zeng_terms(state, roughness, inverse_length, at)
      type(surface_state_t), intent(in) :: state
      type(roughness_t), intent(in) :: roughness
      real(wp), intent(in) :: inverse_length(nb)  !! [m-1]
      type(sensor_psi_t), intent(inout) :: at
      !> z/L at the roughness lengths for momentum and for heat, and their psi in unstable air [1]
      real(wp), dimension(nb) :: zeta_m, zeta_h, low_m, low_h
      real(wp) :: stable_h  !! [1]
      integer :: i

      zeta_m = roughness%z0*inverse_length
      zeta_h = standard_height*vexp_short(max(roughness%log_z0t, -50.0_wp))*inverse_length
      low_m = paulson_near_neutral(4, 16.0_wp, zeta_m)
      low_h = paulson_near_neutral(2, 16.0_wp, zeta_h)
      do i = 1, nb
         stable_h = -5*max(zeta_h(i), 0.0_wp)
         at%wind(i) = at%wind(i) - (low_m(i) - 5*max(zeta_m(i), 0.0_wp)) &
                      *outside(state%wind_height(i)*inverse_length(i), free_momentum)
         at%temperature(i) = at%temperature(i) &
            - stable_h*outside(state%temperature_height(i)*inverse_length(i), free_heat)
         at%humidity(i) = at%humidity(i) &
            - (low_h(i) + stable_h)*outside(state%humidity_height(i)*inverse_length(i), free_heat)
      end do
   end subroutine add_zeng_terms

   !> 1 in free convection and past z/L = 1, and else 0.
   elemental real(wp) function outside(zeta, free)  ! [1]
      real(wp), intent(in) :: zeta, free  !! [1]

      outside = merge(1.0_wp, 0.0_wp, max(free - zeta, zeta - 1) > 0)
   end function outside
end module bulkflux_airseafluxcode_laws
