!> Kara et al. (2000), with the fit for C_E that the MRI.COM manual gives (eqs. 9.7 to 9.16).
module bulkflux_kara
   use, intrinsic :: iso_fortran_env, only: real64
   use bulkflux_bulk_formulas, only: surface_at_sst, with_salt
   use bulkflux_flags, only: clamp
   use bulkflux_kinds, only: nb, wp
   use bulkflux_moist_air, only: air_density, humidity_from_vapor_pressure, &
      latent_heat_of_vaporization, molar_ratio_t
   use bulkflux_neutral_profile, only: adjust_to_10_m, fluxes_from_10_m_coefficients, &
      neutral_wind_from_stress, profile_t, shifted_to_height
   use bulkflux_saturation, only: kara_saturation
   use bulkflux_types, only: flux_t, request_t, scheme_t, surface_state_t
   implicit none
   private
   public :: kara

contains

   pure type(scheme_t) function kara()
      kara = scheme_t("kara", exchange, kara_saturation)
      kara%parameters(1) = 0.96_real64  ! C_H over C_E
   end function kara

   pure subroutine exchange(state, request, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux
      type(profile_t) :: profile
      real(wp) :: temperature(nb)  !! At 10 m [degC]
      real(wp) :: humidity(nb)     !! At 10 m [kg kg-1]
      real(wp) :: latent_heat(nb)  !! [J kg-1]

      call adjust_to_10_m(state, request, coefficients, huge(1.0_wp), profile, flux)
      if (state%at_standard_height) then
         flux%density = air_density(state%air_temperature, state%humidity, state%pressure)
      else  ! The density too is that at 10 m.
         call surface_at_sst(state, surface, flux%surface_humidity, latent_heat)
         call clamp(shifted_to_height(state%air_temperature, state%sst, 1/profile%temperature), &
                    -100.0_wp, 100.0_wp, temperature, flux%flag)
         humidity = shifted_to_height(state%humidity, flux%surface_humidity, 1/profile%humidity)
         flux%density = air_density(temperature, humidity, state%pressure)
      end if
      call fluxes_from_10_m_coefficients(state, request, surface, state%wind, profile, flux)
      if (request%neutral_wind) then
         call neutral_wind_from_stress(state, request, coefficients, 0.0_wp, profile, flux)
      end if
   end subroutine exchange

   !> 9.13 to 9.16 in SI. The manual gives no drag, so that is from Kara et al. (2000).
   !> Departure: the last term of 9.14 is misprinted a hundred times too small.
   pure subroutine coefficients(request, wind, difference, flux)
      type(request_t), intent(in) :: request
      real(wp), intent(in) :: wind(nb)        !! At 10 m [m s-1]
      real(wp), intent(in) :: difference(nb)  !! Sea minus air temperature at 10 m [K]
      type(flux_t), intent(inout) :: flux
      real(wp) :: u(nb)  !! Within the range of the fits [m s-1]

      call clamp(wind, 2.5_wp, 32.5_wp, u, flux%flag)
      call clamp(1.0e-3_wp*(0.8195_wp + 0.0506_wp*u - 0.0009_wp*u**2 &
                            + (-0.0154_wp + (0.5698_wp*u - 0.6743_wp)/u**2)*difference), &
                 0.3e-3_wp, 2.0e-3_wp, flux%moisture_coefficient, flux%flag)
      flux%heat_coefficient = real(request%parameters(1), wp)*flux%moisture_coefficient
      call clamp(1.0e-3_wp*(0.862_wp + 0.088_wp*u - 0.00089_wp*u**2 &
                            + (0.1034_wp - 0.00678_wp*u + 0.0001147_wp*u**2)*difference), &
                 0.1e-3_wp, huge(1.0_wp), flux%drag_coefficient, flux%flag)
   end subroutine coefficients

   !> 9.8, 9.10 and 9.11.
   pure subroutine surface(state, sst, humidity, latent_heat)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: sst(nb)           !! [degC]
      real(wp), intent(out) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(out) :: latent_heat(nb)  !! [J kg-1]

      humidity = humidity_from_vapor_pressure( &
         molar_ratio_t(), with_salt(state, 0.9815_wp, kara_saturation(sst, state%pressure)), &
         state%pressure)
      latent_heat = latent_heat_of_vaporization(sst)
   end subroutine surface
end module bulkflux_kara
