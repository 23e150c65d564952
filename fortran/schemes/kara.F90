!> Kara et al. (2000), with the fit for C_E that the MRI.COM manual gives (eqs. 9.7 to 9.16).
module bulkflux_kara
   use bulkflux_bulk_formulas, only: scheme_t
   use bulkflux_flags, only: clamp
   use bulkflux_kinds, only: nb, wp
   use bulkflux_moist_air, only: air_density, humidity_from_vapor_pressure, &
      latent_heat_of_vaporization, molar_ratio_t
   use bulkflux_neutral_profile, only: carried, carry_to_standard_height, finish_log_scheme, &
      profile_t
   use bulkflux_types, only: air_t, flux_t, request_t
   use bulkflux_vector_math, only: vexp
   implicit none
   private
   public :: kara

contains

   pure type(scheme_t) function kara()
      kara = scheme_t("kara", exchange, saturation)
   end function kara

   pure subroutine exchange(air, request, flux)
      type(air_t), intent(in) :: air
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux
      type(profile_t) :: profile
      real(wp) :: temperature(nb)  !! At 10 m [degC]
      real(wp) :: latent_heat(nb)  !! [J kg-1]

      call carry_to_standard_height(air, request, coefficients, huge(1.0_wp), profile, flux)
      if (air%at_standard_height) then
         flux%density = air_density(air%temperature, air%humidity, air%pressure)
      else  ! The density too is that at 10 m.
         call surface(air, air%sst, flux%surface_humidity, latent_heat)
         call clamp(carried(air%temperature, air%sst, 1/profile%temperature), -100.0_wp, 100.0_wp, &
                    temperature, flux%flag)
         flux%density = air_density(temperature, carried(air%humidity, flux%surface_humidity, &
                                                         1/profile%humidity), air%pressure)
      end if
      call finish_log_scheme(air, request, surface, air%wind, profile, flux)
   end subroutine exchange

   !> 9.13 to 9.16 in SI. The manual gives no drag, so that is from Kara et al. (2000).
   !> Departure: the last term of 9.14 is misprinted a hundred times too small.
   pure subroutine coefficients(wind, difference, flux)
      real(wp), intent(in) :: wind(nb)        !! At 10 m [m s-1]
      real(wp), intent(in) :: difference(nb)  !! Sea minus air temperature at 10 m [K]
      type(flux_t), intent(inout) :: flux
      real(wp) :: u(nb)  !! Within the range of the fits [m s-1]

      call clamp(wind, 2.5_wp, 32.5_wp, u, flux%flag)
      call clamp(1.0e-3_wp*(0.8195_wp + 0.0506_wp*u - 0.0009_wp*u**2 &
                            + (-0.0154_wp + (0.5698_wp*u - 0.6743_wp)/u**2)*difference), &
                 0.3e-3_wp, 2.0e-3_wp, flux%moisture_coefficient, flux%flag)
      flux%heat_coefficient = 0.96_wp*flux%moisture_coefficient
      call clamp(1.0e-3_wp*(0.862_wp + 0.088_wp*u - 0.00089_wp*u**2 &
                            + (0.1034_wp - 0.00678_wp*u + 0.0001147_wp*u**2)*difference), &
                 0.1e-3_wp, huge(1.0_wp), flux%drag_coefficient, flux%flag)
   end subroutine coefficients

   !> 9.8, 9.10 and 9.11.
   pure subroutine surface(air, sst, humidity, latent_heat)
      type(air_t), intent(in) :: air
      real(wp), intent(in) :: sst(nb)           !! [degC]
      real(wp), intent(out) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(out) :: latent_heat(nb)  !! [J kg-1]

      humidity = humidity_from_vapor_pressure( &
                 molar_ratio_t(), 0.9815_wp*saturation(sst, air%pressure), air%pressure)
      latent_heat = latent_heat_of_vaporization(sst)
   end subroutine surface

   !> 9.7, in one division.
   pure function saturation(temperature, pressure) result(vapor_pressure)
      real(wp), intent(in) :: temperature(nb)  !! [degC]
      real(wp), intent(in) :: pressure(nb)     !! Not in this formula [hPa]
      real(wp) :: vapor_pressure(size(pressure))  !! [hPa]

      vapor_pressure = 6.1121_wp*vexp((18.729_wp - temperature*(1/227.3_wp))*temperature &
                                      /(temperature + 257.87_wp))
   end function saturation
end module bulkflux_kara
