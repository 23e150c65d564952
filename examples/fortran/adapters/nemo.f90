!> bulkflux in the shape of NEMO's turb_ncar and its kin, without a cool skin or a warm layer.
!> The model forms the fluxes from what this returns.
module nemo_adapter
   use, intrinsic :: iso_fortran_env, only: wp => real64  ! Or real32, as the model's wp
   use bulkflux_si, only: air_sea_config, air_sea_fluxes, air_sea_setup
   implicit none
   private
   public :: nemo_setup, turb_bulkflux

contains

   subroutine nemo_setup(config, scheme, status, message)
      type(air_sea_config), intent(out) :: config
      character(len=*), intent(in) :: scheme
      integer, intent(out) :: status
      character(len=*), intent(out) :: message

      call air_sea_setup(config, scheme, status, message, temperature_unit="K", leave_land=.true.)
   end subroutine nemo_setup

   subroutine turb_bulkflux(config, mask, true_sst, zt, zu, sst, t_zt, ssq, q_zt, u_zu, &
                            cd, ch, ce, t_zu, q_zu, ubzu, status, message, cdn, chn, cen)
      type(air_sea_config), intent(in) :: config
      real(wp), intent(in) :: zt, zu  !! Heights of t_zt and q_zt, and of the wind [m]
      real(wp), dimension(:, :), intent(in) :: &
         mask, &        !! 0 on land [1]
         true_sst, &    !! As a thermometer reads it [K]
         sst, t_zt, &   !! Potential temperatures, both referred to one pressure [K]
         ssq, q_zt, &   !! Humidity at the surface and in the air [kg kg-1]
         u_zu           !! Relative to the water [m s-1]
      real(wp), dimension(:, :), intent(out) :: &
         cd, ch, ce, &  !! For air at zu [1]
         t_zu, &        !! Referred to the same pressure as t_zt [K]
         q_zu, &        !! [kg kg-1]
         ubzu           !! With gusts [m s-1]
      integer, intent(out) :: status
      character(len=*), intent(out) :: message
      real(wp), dimension(:, :), intent(out), optional :: cdn, chn, cen  !! Neutral, at 10 m [1]

      ! The model applies its mask last, so land needs values that its formulas can take.
      cd = 0
      ch = 0
      ce = 0
      t_zu = true_sst
      q_zu = ssq
      ubzu = 0
      if (present(cdn)) cdn = 0
      if (present(chn)) chn = 0
      if (present(cen)) cen = 0
      ! Referred to 1000 hPa, freezing water under a high is below -4 degC, which is refused.
      ! So the air is referred to the surface for the call, keeping its difference from the sea.
      call air_sea_fluxes(config, true_sst, status, message, mask=mask, wind_speed=u_zu, &
                          potential_temperature=t_zt + (true_sst - sst), specific_humidity=q_zt, &
                          given_surface_specific_humidity=ssq, wind_height=zu, &
                          temperature_height=zt, drag_coefficient=cd, &
                          wind_level_heat_coefficient=ch, wind_level_moisture_coefficient=ce, &
                          wind_level_temperature=t_zu, wind_level_specific_humidity=q_zu, &
                          bulk_wind=ubzu, neutral_drag_coefficient=cdn, &
                          neutral_heat_coefficient=chn, neutral_moisture_coefficient=cen)
      t_zu = t_zu - (true_sst - sst)
   end subroutine turb_bulkflux
end module nemo_adapter
