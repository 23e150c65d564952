!> Large and Pond (1982), as the MRI.COM manual simplifies it (eqs. 9.25 to 9.27).
module bulkflux_large_pond
   use, intrinsic :: iso_fortran_env, only: real64
   use bulkflux_constants, only: strongest_fitted_wind
   use bulkflux_kinds, only: nb, wp
   use bulkflux_kondo, only: kondo_density, kondo_surface
   use bulkflux_neutral_profile, only: adjust_to_10_m, fluxes_from_10_m_coefficients, profile_t
   use bulkflux_saturation, only: tetens_saturation
   use bulkflux_types, only: flux_t, request_t, scheme_t, surface_state_t
   implicit none
   private
   public :: large_pond

contains

   pure type(scheme_t) function large_pond()
      large_pond = scheme_t("large_pond", exchange, tetens_saturation, &
                            fitted_wind=strongest_fitted_wind)
      ! C_E, and C_H in unstable and in stable air, over sqrt(C_D)
      large_pond%parameters(:3) = [3.46e-2_real64, 3.27e-2_real64, 1.8e-2_real64]
   end function large_pond

   pure subroutine exchange(state, request, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux
      !> Without this cap on the profiles, low sensors in storms have no 10 m wind [m s-1]
      real(wp), parameter :: wind_max = 50.0_wp
      type(profile_t) :: profile

      call adjust_to_10_m(state, request, coefficients, wind_max, profile, flux)
      flux%density = kondo_density
      call fluxes_from_10_m_coefficients(state, request, kondo_surface, state%wind, profile, flux)
   end subroutine exchange

   pure subroutine coefficients(request, wind, difference, flux)
      type(request_t), intent(in) :: request
      real(wp), intent(in) :: wind(nb)        !! At 10 m [m s-1]
      real(wp), intent(in) :: difference(nb)  !! Sea minus air temperature at 10 m [K]
      type(flux_t), intent(inout) :: flux
      real(wp) :: root(nb)  !! sqrt(C_D) [1]
      real(wp) :: ratio(3)  !! [1]

      ratio = real(request%parameters(:3), wp)
      flux%drag_coefficient = max(1.14e-3_wp, 4.9e-4_wp + 6.5e-5_wp*wind)  ! They meet at 10 m s-1.
      root = sqrt(flux%drag_coefficient)
      flux%moisture_coefficient = ratio(1)*root
      flux%heat_coefficient = merge(ratio(2), ratio(3), difference > 0)*root
   end subroutine coefficients
end module bulkflux_large_pond
