!> The cool skin (Saunders 1967; Fairall et al. 1996), and cooling by rain (Gosnell et al. 1995).
module bulkflux_coare_skin
   use bulkflux_coare_properties, only: clausius_clapeyron, properties_t, sea_density, &
      sea_heat_capacity, version_3p6
   use bulkflux_constants, only: celsius_offset_273p16, pi
   use bulkflux_kinds, only: nb, wp
   use bulkflux_moist_air, only: air_heat_capacity
   use bulkflux_radiation, only: longwave_flux
   use bulkflux_sea_water, only: greatest_depression, sea_conductivity, sea_expansion, &
      sea_viscosity, skin_absorption
   use bulkflux_types, only: surface_state_t
   use bulkflux_vector_math, only: vpow, vpow_short
   implicit none
   private
   public :: rain_heat_flux, set_skin_properties, update_skin

   real(wp), parameter :: thickness_max = 0.1_wp  !! Departure: for a wind that all but stops [m]

   type, public :: skin_properties_t
      real(wp) :: expansion(nb)   !! Thermal, times M [m6 s-4 W-1]
      real(wp) :: salt(nb)        !! The same for evaporation [m6 s-3 kg-1]
      real(wp) :: saunders(nb)    !! 6 nu_w sqrt(rho_w/rho) [m2 s-1]
   end type skin_properties_t

contains

   pure subroutine set_skin_properties(state, p, skin)
      type(surface_state_t), intent(in) :: state
      type(properties_t), intent(in) :: p
      type(skin_properties_t), intent(out) :: skin
      real(wp), parameter :: water = 16*sea_heat_capacity*(sea_density*sea_viscosity)**3 &
                                     /sea_conductivity**2  !! M rho^2/g [kg2 K s-1 m-1 W-1]
      real(wp) :: fresh(nb)  !! Thermal expansion of fresh water [K-1]
      real(wp) :: m(nb)      !! [m6 K s-4 W-1]

      skin%expansion = sea_expansion(state%sst)
      skin%salt = 0.026_wp
      if (p%version == version_3p6 .or. state%use_salinity) then
         ! Below 1 degC the power means its real part.
         fresh = vpow_short(max(abs(state%sst - 1), 1.0e-20_wp), 0.82_wp)
         fresh = 1.0e-5_wp*(2.2_wp*fresh*merge(cos(0.82_wp*pi), 1.0_wp, state%sst < 1) - 5)
         skin%expansion = fresh + (skin%expansion - fresh)*state%salinity*(1/35.0_wp)
         skin%salt = 0.00075_wp*state%salinity
      end if
      m = water*p%gravity/p%density**2
      skin%expansion = m*skin%expansion
      skin%salt = m*sea_heat_capacity*skin%salt
      skin%saunders = 6*sea_viscosity*sqrt(sea_density/p%density)
   end subroutine set_skin_properties

   !> One step, from the last pass's depression and thickness to this one's.
   pure subroutine update_skin(state, p, skin, u_star, t_star, q_star, old_depression, &
                               old_thickness, depression, thickness)
      type(surface_state_t), intent(in) :: state
      type(properties_t), intent(in) :: p
      type(skin_properties_t), intent(in) :: skin
      real(wp), intent(in) :: u_star(nb)         !! [m s-1]
      real(wp), intent(in) :: t_star(nb)         !! [K]
      real(wp), intent(in) :: q_star(nb)         !! [kg kg-1]
      real(wp), intent(in) :: old_depression(nb)  !! [K]
      real(wp), intent(in) :: old_thickness(nb)   !! [m]
      real(wp), intent(out) :: depression(nb)     !! Bulk minus skin [K]
      real(wp), intent(out) :: thickness(nb)      !! [m]
      real(wp) :: cooling(nb)  !! Of the skin [W m-2]
      real(wp) :: evaporation  !! [kg m-2 s-1]
      real(wp) :: inverse_u_star     !! 1/u* [s m-1]
      real(wp), dimension(nb) :: absorbed, convection, thinning  !! [1]
      integer :: i

      cooling = -longwave_flux(state%longwave_down, state%sst - old_depression)
      absorbed = skin_absorption(old_thickness)
      do i = 1, nb
         evaporation = -p%density(i)*u_star(i)*q_star(i)
         cooling(i) = cooling(i) + p%latent_heat(i)*evaporation &
            - air_heat_capacity*p%density(i)*u_star(i)*t_star(i) &
            - state%shortwave_net(i)*absorbed(i)
         inverse_u_star = 1/u_star(i)
         convection(i) = (skin%expansion(i)*cooling(i) + skin%salt(i)*evaporation)*inverse_u_star**4
         thickness(i) = skin%saunders(i)*inverse_u_star
         thinning(i) = sqrt(max(convection(i), 0.0_wp))
         thinning(i) = 1 + thinning(i)*sqrt(thinning(i))
      end do
      thinning = vpow_short(thinning, -0.333_wp)
      thickness = min(thickness*thinning, merge(thickness_max, 0.01_wp, convection > 0))
      depression = p%water*min(max(cooling*thickness*(1/sea_conductivity), -greatest_depression), &
                               greatest_depression)
   end subroutine update_skin

   !> Rain that falls at the wet-bulb temperature. Positive into the ocean.
   pure function rain_heat_flux(state, p, depression) result(flux)
      type(surface_state_t), intent(in) :: state
      type(properties_t), intent(in) :: p
      real(wp), intent(in) :: depression(nb)  !! [K]
      real(wp) :: flux(nb)                    !! [W m-2]
      real(wp) :: diffusivity(nb)   !! Of vapour [m2 s-1]
      real(wp) :: conductivity(nb)  !! Of air [W m-1 K-1]

      diffusivity = 2.11e-5_wp*vpow(p%kelvin*(1/celsius_offset_273p16), 1.94_wp)
      conductivity = 0.02411_wp*(1 + 3.309e-3_wp*state%air_temperature - 1.44e-6_wp &
         *state%air_temperature**2)
      flux = -max(state%precipitation - state%snowfall, 0.0_wp)*sea_heat_capacity &
             *(state%sst - depression - state%air_temperature &
               + p%latent_heat*(1/air_heat_capacity) &
               *(p%surface_humidity - p%humidity_slope*depression - state%humidity)) &
             /(1 + clausius_clapeyron(state%humidity, state%air_temperature, p%latent_heat) &
               *p%latent_heat*p%density*diffusivity/conductivity)
   end function rain_heat_flux
end module bulkflux_coare_skin
