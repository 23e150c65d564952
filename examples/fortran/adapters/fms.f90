!> bulkflux in the shape of the FMS coupler's ncar_ocean_fluxes. Points outside the mask keep
!> their values, which are those of land and ice. The model forms the fluxes.
module fms_adapter
   use bulkflux_si, only: air_sea_config, air_sea_fluxes, air_sea_setup, status_no_result, status_ok
   implicit none
   private
   public :: fms_ocean_fluxes, fms_setup
   integer, parameter :: wp = kind(1.0)  !! The default real, whatever the flags make it
   real(wp), parameter :: gravity = 9.8_wp     !! [m s-2]
   real(wp), parameter :: virtual = 0.608_wp   !! Vapour's share in the virtual temperature [1]
   real(wp), parameter :: calm = 1.0e-6_wp     !! [m s-1]

contains

   subroutine fms_setup(config, scheme, status, message)
      type(air_sea_config), intent(out) :: config
      character(len=*), intent(in) :: scheme
      integer, intent(out) :: status
      character(len=*), intent(out) :: message

      call air_sea_setup(config, scheme, status, message, temperature_unit="K", leave_land=.true.)
   end subroutine fms_setup

   subroutine fms_ocean_fluxes(config, u_del, t, ts, q, qs, z, avail, cd, ch, ce, ustar, bstar, &
                               status, message)
      type(air_sea_config), intent(in) :: config
      real(wp), intent(in) :: u_del(:)     !! Wind relative to the water [m s-1]
      real(wp), intent(in) :: t(:), ts(:)  !! The air's potential temperature, and the SST [K]
      real(wp), intent(in) :: q(:), qs(:)  !! Humidity in the air and at the surface [kg kg-1]
      real(wp), intent(in) :: z(:)         !! [m]
      logical, intent(in) :: avail(:)
      real(wp), intent(inout) :: cd(:), ch(:), ce(:)  !! To be multiplied by u_del [1]
      real(wp), intent(inout) :: ustar(:)  !! [m s-1]
      real(wp), intent(inout) :: bstar(:)  !! Positive in stable air [m s-2]
      integer, intent(out) :: status
      character(len=*), intent(out) :: message
      real(wp), dimension(size(ts)) :: wind, tstar, qstar  !! [m s-1], [K], [kg kg-1]

      call air_sea_fluxes(config, ts, status, message, mask=avail, wind_speed=u_del, &
                          potential_temperature=t, specific_humidity=q, &
                          given_surface_specific_humidity=qs, wind_height=z, temperature_height=z, &
                          drag_coefficient=cd, wind_level_heat_coefficient=ch, &
                          wind_level_moisture_coefficient=ce, friction_velocity=ustar, &
                          bulk_wind=wind, temperature_scale=tstar, humidity_scale=qstar)
      if (status /= status_ok .and. status /= status_no_result) return
      ! The model takes no bulk wind back, so the coefficients carry the scheme's gusts and floor.
      where (avail)
         cd = cd*wind/max(u_del, calm)
         ch = ch*wind/max(u_del, calm)
         ce = ce*wind/max(u_del, calm)
         bstar = gravity*(tstar/t + virtual*qstar)/(1 + virtual*q)
      end where
   end subroutine fms_ocean_fluxes
end module fms_adapter
