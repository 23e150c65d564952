!> What the two solvers of Large and Yeager's equations share.
module bulkflux_ncar_laws
   use bulkflux_constants, only: ice_point, standard_gravity, von_karman
   use bulkflux_gill, only: gill_virtual
   use bulkflux_kinds, only: nb, wp
   implicit none
   private
   public :: inverse_length, neutral_root

   !> The drag of 2009 steps by 0.07 % at 33 m s-1. The last law spreads that over 0.1 m s-1.
   integer, parameter, public :: drag_2004 = 1, drag_2009 = 2, drag_2009_joined = 3

   real(wp), parameter, public :: ncar_least_wind = 0.3_wp  !! [m s-1]
   real(wp), parameter, public :: neutral_moisture = 34.6e-3_wp  !! C_EN over sqrt(C_DN) [1]
   !> C_HN over sqrt(C_DN) [1]
   real(wp), parameter, public :: stable_heat = 18.0e-3_wp, unstable_heat = 32.7e-3_wp
   !> A floor on the profiles' factors, which near the water in free convection can vanish [1]
   real(wp), parameter, public :: least_factor = 0.1_wp

   !> What a pass leaves. The scales are those with which it began.
   type, public :: pass_t
      real(wp) :: neutral_root(nb)  !! sqrt(C_DN) at 10 m [1]
      real(wp) :: root(nb)          !! sqrt(C_D) [1]
      real(wp), dimension(nb) :: heat, moisture  !! C_H and C_E over sqrt(C_D) [1]
      real(wp) :: temperature(nb)     !! At the wind's height [degC]
      real(wp) :: humidity(nb)        !! At the wind's height [kg kg-1]
      real(wp) :: inverse_length(nb)  !! [m-1]
      real(wp) :: wind_scale(nb)      !! u*/(k V) [1]
      real(wp) :: t_scale(nb)         !! theta*/k [K]
      real(wp) :: q_scale(nb)         !! q*/k [kg kg-1]
      real(wp) :: margin(nb)          !! Negative where a floor binds [1]
   end type pass_t

contains

   !> The root of the neutral drag at 10 m.
   pure function neutral_root(wind, law) result(root)
      real(wp), intent(in) :: wind(nb)  !! Neutral, at 10 m [m s-1]
      integer, intent(in) :: law
      real(wp) :: root(nb)              !! [1]
      real(wp), parameter :: cap = 2.34e-3_wp  !! [1]
      real(wp) :: highest, u  !! [m s-1]
      real(wp) :: sixth       !! The factor of u**6 [s6 m-6]
      real(wp) :: steepness   !! Of the passage to the cap [s m-1]
      real(wp) :: drag, capped  !! [1]
      integer :: i

      highest = merge(1.0e6_wp, 33.0_wp, law == drag_2004)
      sixth = merge(0.0_wp, -3.14807e-13_wp, law == drag_2004)
      steepness = merge(10.0_wp, 1.0e20_wp, law == drag_2009_joined)
      if (law == drag_2009) highest = nearest(highest, -1.0_wp)
      do i = 1, nb
         u = min(wind(i), highest)
         drag = 2.7e-3_wp/u + 0.142e-3_wp + 0.0764e-3_wp*u + sixth*(u**2)**3
         capped = min(steepness*(wind(i) - u), 1.0_wp)
         root(i) = sqrt(drag + (cap - drag)*capped)
      end do
   end function neutral_root

   pure function inverse_length(t_scale, q_scale, temperature, humidity, u_star)
      real(wp), intent(in) :: t_scale(nb), temperature(nb)  !! theta*/k [K, degC]
      real(wp), intent(in) :: q_scale(nb), humidity(nb)     !! q*/k [kg kg-1]
      real(wp), intent(in) :: u_star(nb)                    !! [m s-1]
      real(wp) :: inverse_length(nb)                        !! [m-1]

      inverse_length = von_karman**2*standard_gravity &
                       *(t_scale + gill_virtual*(temperature + ice_point)*q_scale) &
                       /((temperature + ice_point)*(1 + gill_virtual*humidity)*u_star**2)
   end function inverse_length
end module bulkflux_ncar_laws
