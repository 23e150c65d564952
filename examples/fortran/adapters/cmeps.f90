!> bulkflux in the shape of CMEPS's flux_atmOcn routines. Every flux is positive downward, and
!> points outside the mask get the missing value. The longwave is left to the model.
module cmeps_adapter
   use, intrinsic :: iso_fortran_env, only: wp => real64
   use bulkflux_si, only: air_sea_config, air_sea_fluxes, air_sea_setup, status_no_result, status_ok
   implicit none
   private
   public :: cmeps_fluxes, cmeps_setup

contains

   subroutine cmeps_setup(config, scheme, spval, status, message)
      type(air_sea_config), intent(out) :: config
      character(len=*), intent(in) :: scheme
      real(wp), intent(in) :: spval  !! The missing value [1]
      integer, intent(out) :: status
      character(len=*), intent(out) :: message

      call air_sea_setup(config, scheme, status, message, temperature_unit="K", &
                         pressure_unit="Pa", land_value=spval)
   end subroutine cmeps_setup

   subroutine cmeps_fluxes(config, mask, zbot, ubot, vbot, thbot, qbot, rbot, pslv, us, vs, ts, &
                           sen, lat, evap, taux, tauy, tref, qref, duu10n, ustar, re, ssq, &
                           status, message)
      type(air_sea_config), intent(in) :: config
      integer, intent(in) :: mask(:)  !! 0 outside the ocean
      real(wp), dimension(:), intent(in) :: &
         zbot, &        !! Height of the atmosphere's lowest level [m]
         ubot, vbot, &  !! [m s-1]
         thbot, &       !! Potential temperature, referred to the surface [K]
         qbot, &        !! [kg kg-1]
         rbot, &        !! [kg m-3]
         pslv, &        !! [Pa]
         us, vs, &      !! The current [m s-1]
         ts             !! [K]
      real(wp), dimension(:), intent(out) :: &
         sen, lat, &    !! [W m-2]
         evap, &        !! Negative when the sea loses water [kg m-2 s-1]
         taux, tauy, &  !! [N m-2]
         tref, qref, &  !! At 2 m [K], [kg kg-1]
         duu10n, &      !! Square of the neutral wind at 10 m [m2 s-2]
         ustar, &       !! [m s-1]
         re, &          !! Ce / sqrt(Cd) [1]
         ssq            !! Humidity at the surface [kg kg-1]
      integer, intent(out) :: status
      character(len=*), intent(out) :: message
      real(wp) :: cd(size(ts))  !! [1]

      call air_sea_fluxes(config, ts, status, message, mask=mask, wind_u=ubot, wind_v=vbot, &
                          current_u=us, current_v=vs, potential_temperature=thbot, &
                          specific_humidity=qbot, given_air_density=rbot, pressure=pslv, &
                          wind_height=zbot, temperature_height=zbot, reference_height=2.0_wp, &
                          reference_wind_height=10.0_wp, sensible_heat_flux=sen, &
                          latent_heat_flux=lat, evaporation=evap, stress_u=taux, stress_v=tauy, &
                          reference_temperature=tref, reference_specific_humidity=qref, &
                          neutral_wind=duu10n, friction_velocity=ustar, drag_coefficient=cd, &
                          wind_level_moisture_coefficient=re, surface_specific_humidity=ssq)
      if (status /= status_ok .and. status /= status_no_result) return
      where (mask /= 0)
         evap = -evap
         duu10n = duu10n**2
         where (cd > 0) re = re/sqrt(cd)
      end where
   end subroutine cmeps_fluxes
end module cmeps_adapter
