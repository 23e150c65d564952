!> bulkflux in the shape of MITgcm's EXF_BULKFORMULAE. Fields are (x, y, tile, tile) with halos,
!> which are not touched. Where atemp is 0 there are no data, and the fluxes are 0.
module mitgcm_adapter
   use, intrinsic :: iso_fortran_env, only: wp => real64
   use bulkflux_si, only: air_sea_config, air_sea_fluxes, air_sea_setup, status_no_result, status_ok
   implicit none
   private
   public :: mitgcm_fluxes, mitgcm_setup

contains

   subroutine mitgcm_setup(config, scheme, status, message)
      type(air_sea_config), intent(out) :: config
      character(len=*), intent(in) :: scheme
      integer, intent(out) :: status
      character(len=*), intent(out) :: message

      call air_sea_setup(config, scheme, status, message, temperature_unit="K")
   end subroutine mitgcm_setup

   subroutine mitgcm_fluxes(config, olx, oly, hu, ht, lapse, rho_fresh, tsf, atemp, aqh, uwind, &
                            vwind, hs, hl, evap, ustress, vstress, status, message, atmrho)
      type(air_sea_config), intent(in) :: config
      integer, intent(in) :: olx, oly    !! Widths of the halos
      real(wp), intent(in) :: hu, ht     !! Heights of the wind, and of atemp and aqh [m]
      real(wp), intent(in) :: lapse      !! The model's gamma_blk [K m-1]
      real(wp), intent(in) :: rho_fresh  !! [kg m-3]
      real(wp), dimension(1 - olx:, 1 - oly:, :, :), intent(in) :: &
         tsf, atemp, &     !! Of the sea and of the air [K]
         aqh, &            !! [kg kg-1]
         uwind, vwind      !! [m s-1]
      real(wp), dimension(1 - olx:, 1 - oly:, :, :), intent(inout) :: &
         hs, hl, &         !! Sensible and latent heat, downward [W m-2]
         evap, &           !! Upward [m s-1]
         ustress, vstress  !! At the cells' centres [N m-2]
      integer, intent(out) :: status
      character(len=*), intent(out) :: message
      real(wp), intent(in), optional :: atmrho  !! In place of the scheme's density [kg m-3]
      integer :: nx, ny

      nx = ubound(tsf, 1) - olx
      ny = ubound(tsf, 2) - oly
      call air_sea_fluxes(config, tsf(1:nx, 1:ny, :, :), status, message, &
                          mask=atemp(1:nx, 1:ny, :, :) /= 0, wind_height=hu, &
                          temperature_height=ht, given_air_density=atmrho, &
                          potential_temperature=atemp(1:nx, 1:ny, :, :) + lapse*ht, &
                          specific_humidity=aqh(1:nx, 1:ny, :, :), &
                          wind_u=uwind(1:nx, 1:ny, :, :), wind_v=vwind(1:nx, 1:ny, :, :), &
                          sensible_heat_flux=hs(1:nx, 1:ny, :, :), &
                          latent_heat_flux=hl(1:nx, 1:ny, :, :), &
                          evaporation=evap(1:nx, 1:ny, :, :), &
                          stress_u=ustress(1:nx, 1:ny, :, :), stress_v=vstress(1:nx, 1:ny, :, :))
      if (status /= status_ok .and. status /= status_no_result) return
      evap(1:nx, 1:ny, :, :) = evap(1:nx, 1:ny, :, :)/rho_fresh
   end subroutine mitgcm_fluxes
end module mitgcm_adapter
