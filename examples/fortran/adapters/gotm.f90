!> bulkflux in the shape of GOTM's airsea_fluxes: one column, so every argument is a scalar.
!> Set `config` up once with air_sea_setup, in its default units.
module gotm_adapter
   use, intrinsic :: iso_fortran_env, only: wp => real64
   use bulkflux_si, only: air_sea_config, air_sea_fluxes
   implicit none
   private
   public :: gotm_fluxes

contains

   subroutine gotm_fluxes(config, zt, sst, airt, u10, v10, qa, qs, rhoa, rho_0, &
                          evap, taux, tauy, qe, qh, status, message)
      type(air_sea_config), intent(in) :: config
      real(wp), intent(in) :: zt           !! Height of airt and qa [m]
      real(wp), intent(in) :: sst, airt    !! [degC]
      real(wp), intent(in) :: u10, v10     !! Relative to the water [m s-1]
      real(wp), intent(in) :: qa, qs       !! Of the air, and at the surface [kg kg-1]
      real(wp), intent(in) :: rhoa, rho_0  !! Of the air, and of the water [kg m-3]
      real(wp), intent(out) :: evap        !! Negative when the sea loses water [m s-1]
      real(wp), intent(out) :: taux, tauy  !! [N m-2]
      real(wp), intent(out) :: qe, qh      !! Latent and sensible heat, downward [W m-2]
      integer, intent(out) :: status
      character(len=*), intent(out) :: message

      evap = 0  ! A call that is refused writes nothing.
      call air_sea_fluxes(config, sst, status, message, wind_u=u10, wind_v=v10, &
                          air_temperature=airt, specific_humidity=qa, temperature_height=zt, &
                          given_surface_specific_humidity=qs, given_air_density=rhoa, &
                          evaporation=evap, stress_u=taux, stress_v=tauy, latent_heat_flux=qe, &
                          sensible_heat_flux=qh)
      evap = -evap/rho_0
   end subroutine gotm_fluxes
end module gotm_adapter
