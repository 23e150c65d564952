!> One coefficient over ice (Large and Yeager 2004), with the moist air of Gill (1982).
!> The SST is then the temperature of the ice or snow surface.
module bulkflux_sea_ice
   use bulkflux_bulk_formulas, only: surface_at_sst
   use bulkflux_flags, only: clamp
   use bulkflux_gill, only: gill_density, gill_heat_capacity, gill_molar, gill_saturation
   use bulkflux_kinds, only: nb, wp
   use bulkflux_moist_air, only: humidity_from_vapor_pressure
   use bulkflux_neutral_profile, only: fluxes_from_10_m_coefficients, keep_as_neutral, profile_t, &
      set_profile, shifted_to_height
   use bulkflux_types, only: flux_t, request_t, scheme_t, surface_state_t
   use bulkflux_vector_math, only: vexp
   implicit none
   private
   public :: sea_ice

contains

   pure type(scheme_t) function sea_ice()
      sea_ice = scheme_t("sea_ice", exchange, gill_saturation, gill_molar, over_ice=.true.)
   end function sea_ice

   pure subroutine exchange(state, request, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux
      real(wp), parameter :: coefficient = 1.63e-3_wp  !! At 10 m [1]
      real(wp) :: wind(nb)         !! [m s-1]
      real(wp) :: temperature(nb)  !! At 10 m [degC]
      real(wp) :: humidity(nb)     !! At 10 m [kg kg-1]
      real(wp) :: latent_heat(nb)  !! [J kg-1]
      type(profile_t) :: profile

      call clamp(state%wind, 0.3_wp, huge(1.0_wp), wind, flux%flag)
      flux%drag_coefficient = coefficient
      flux%heat_coefficient = coefficient
      flux%moisture_coefficient = coefficient
      if (request%for_host) call keep_as_neutral(flux)
      call set_profile(state, flux, profile)
      call surface_at_sst(state, surface, flux%surface_humidity, latent_heat)
      temperature = shifted_to_height(state%air_temperature, state%sst, 1/profile%temperature)
      humidity = shifted_to_height(state%humidity, flux%surface_humidity, 1/profile%humidity)
      flux%density = gill_density(temperature, humidity, state%pressure)
      call fluxes_from_10_m_coefficients(state, request, surface, wind, profile, flux, &
                                         gill_heat_capacity(humidity))
   end subroutine exchange

   pure subroutine surface(state, sst, humidity, latent_heat)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: sst(nb)           !! [degC]
      real(wp), intent(out) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(out) :: latent_heat(nb)  !! Of sublimation [J kg-1]

      humidity = humidity_from_vapor_pressure(gill_molar, gill_saturation(sst, state%pressure) &
                                              *vexp(0.00422_wp*log(10.0_wp)*sst), state%pressure)
      latent_heat = 2.839e6_wp - 3.6_wp*(sst + 35)**2
   end subroutine surface
end module bulkflux_sea_ice
