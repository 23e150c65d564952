!> bulkflux in the shape of ROMS's bulk_flux_tile, for the turbulent fluxes of one tile.
!> It reads one row and column to the south and west of the tile, and writes only within it.
module roms_adapter
   use, intrinsic :: iso_fortran_env, only: wp => real64  ! Or real32, as the model's r8
   use bulkflux_si, only: air_sea_config, air_sea_fluxes, air_sea_humidity, air_sea_setup, status_ok
   implicit none
   private
   public :: roms_fluxes, roms_setup

contains

   subroutine roms_setup(config, scheme, status, message)
      type(air_sea_config), intent(out) :: config
      character(len=*), intent(in) :: scheme
      integer, intent(out) :: status
      character(len=*), intent(out) :: message

      call air_sea_setup(config, scheme, status, message, leave_land=.true.)
   end subroutine roms_setup

   !> Nothing is written unless the status is 0.
   subroutine roms_fluxes(config, lbi, lbj, istr, istrr, iendr, jstr, jstrr, jendr, zw, zt, rho0, &
                          cp, rmask, umask, vmask, sst, hair, pair, tair, uwind, vwind, &
                          lhflx, shflx, evap, sustr, svstr, status, message)
      type(air_sea_config), intent(in) :: config
      integer, intent(in) :: lbi, lbj      !! Where the arrays start
      integer, intent(in) :: istr, jstr    !! The tile's first u and v points
      integer, intent(in) :: istrr, iendr, jstrr, jendr  !! Its rho points
      real(wp), intent(in) :: zw, zt       !! Heights of the wind, and of tair and hair [m]
      real(wp), intent(in) :: rho0, cp     !! Of sea water [kg m-3], [J kg-1 K-1]
      real(wp), dimension(lbi:, lbj:), intent(in) :: &
         rmask, umask, vmask, &  !! 0 on land [1]
         sst, tair, &            !! [degC]
         hair, &                 !! Relative humidity if below 2 [1], else specific [g kg-1]
         pair, &                 !! [hPa]
         uwind, vwind            !! At rho points [m s-1]
      real(wp), dimension(lbi:, lbj:), intent(inout) :: &
         lhflx, shflx, &         !! Latent and sensible heat, downward [degC m s-1]
         evap, &                 !! Upward [kg m-2 s-1]
         sustr, svstr            !! At u and v points [m2 s-2]
      integer, intent(out) :: status
      character(len=*), intent(out) :: message
      real(wp), dimension(istr - 1:iendr, jstr - 1:jendr) :: &
         q, &                    !! [kg kg-1]
         latent, sensible, &     !! [W m-2]
         water, &                !! [kg m-2 s-1]
         tx, ty                  !! [N m-2]

      latent = 0
      sensible = 0
      water = 0
      tx = 0
      ty = 0
      associate (sea => rmask(istr - 1:iendr, jstr - 1:jendr), &
                 h => hair(istr - 1:iendr, jstr - 1:jendr), &
                 t => tair(istr - 1:iendr, jstr - 1:jendr), &
                 p => pair(istr - 1:iendr, jstr - 1:jendr))
         q = h/1000
         call air_sea_humidity(config, t, status, message, mask=sea > 0 .and. h < 2, pressure=p, &
                               temperature_height=zt, given_relative_humidity=100*h, &
                               specific_humidity=q)
         if (status /= status_ok) return
         call air_sea_fluxes(config, sst(istr - 1:iendr, jstr - 1:jendr), status, message, &
                             mask=sea, air_temperature=t, specific_humidity=q, pressure=p, &
                             wind_u=uwind(istr - 1:iendr, jstr - 1:jendr), &
                             wind_v=vwind(istr - 1:iendr, jstr - 1:jendr), wind_height=zw, &
                             temperature_height=zt, latent_heat_flux=latent, &
                             sensible_heat_flux=sensible, evaporation=water, stress_u=tx, &
                             stress_v=ty)
         if (status /= status_ok) return
      end associate
      lhflx(istrr:iendr, jstrr:jendr) = latent(istrr:, jstrr:)/(rho0*cp)
      shflx(istrr:iendr, jstrr:jendr) = sensible(istrr:, jstrr:)/(rho0*cp)
      evap(istrr:iendr, jstrr:jendr) = water(istrr:, jstrr:)
      sustr(istr:iendr, jstrr:jendr) = umask(istr:iendr, jstrr:jendr) &
                                       *(tx(:iendr - 1, jstrr:) + tx(istr:, jstrr:))/(2*rho0)
      svstr(istrr:iendr, jstr:jendr) = vmask(istrr:iendr, jstr:jendr) &
                                       *(ty(istrr:, :jendr - 1) + ty(istrr:, jstr:))/(2*rho0)
   end subroutine roms_fluxes
end module roms_adapter
