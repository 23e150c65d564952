!> The moist air, the surfaces and the bulk formulas of AeroBulk (Brodeau et al. 2017).
module bulkflux_aerobulk_air
   use bulkflux_bulk_formulas, only: bulk_formulas, surface_i, with_salt
   use bulkflux_constants, only: ice_point
   use bulkflux_flags, only: clamp
   use bulkflux_kinds, only: nb, wp
   use bulkflux_moist_air, only: gas_law, humidity_from_vapor_pressure, &
      latent_heat_of_vaporization, molar_ratio_t
   use bulkflux_saturation, only: goff_ice_saturation, goff_saturation
   use bulkflux_types, only: flux_t, request_t, surface_state_t
   implicit none
   private
   public :: density_at_wind, dry_lapse_rate, fluxes_at_wind, heat_capacity, ice_surface, &
             sea_surface, stratification

   real(wp), parameter :: gas_constant = 287.05_wp           !! Of dry air [J kg-1 K-1]
   real(wp), parameter, public :: gravity = 9.8_wp           !! [m s-2]
   real(wp), parameter, public :: lapse_rate = gravity/1005  !! [K m-1]
   real(wp), parameter, public :: least_resistance = 0.5_wp  !! Binds only close to the surface [1]
   real(wp), parameter, public :: inverse_length_limit = 200.0_wp  !! [m-1]
   type(molar_ratio_t), parameter, public :: molar = &
      molar_ratio_t(gas_constant/461.495_wp, 1 - gas_constant/461.495_wp)
   real(wp), parameter, public :: virtual = 1/molar%ratio - 1  !! [1]

contains

   pure function dry_lapse_rate(state)
      type(surface_state_t), intent(in) :: state
      real(wp) :: dry_lapse_rate(size(state%sst))  !! [K m-1]

      dry_lapse_rate = lapse_rate
   end function dry_lapse_rate

   elemental real(wp) function heat_capacity(humidity)  ! [J kg-1 K-1]
      real(wp), intent(in) :: humidity  !! [kg kg-1]

      heat_capacity = 1005 + 1860*humidity
   end function heat_capacity

   !> The buoyancy of the air at a height over that at the surface: Ri U^2/z.
   pure function stratification(height, sst, surface_humidity, theta, humidity) result(buoyancy)
      real(wp), intent(in) :: height(nb)                          !! [m]
      real(wp), intent(in) :: sst(nb), theta(nb)                  !! [degC]
      real(wp), intent(in) :: surface_humidity(nb), humidity(nb)  !! [kg kg-1]
      real(wp) :: buoyancy(nb)                                    !! [m s-2]
      real(wp) :: twice_mean  !! Of the layer's virtual temperature [K]
      integer :: i

      do i = 1, nb
         twice_mean = (sst(i) + ice_point)*(1 + virtual*surface_humidity(i)) &
                      + (theta(i) + ice_point - lapse_rate*height(i))*(1 + virtual*humidity(i))
         ! The virtual temperatures' difference, without the cancellation that single would feel
         buoyancy(i) = (2*gravity)*((theta(i) - sst(i))*(1 + virtual*humidity(i)) &
            + virtual*(sst(i) + ice_point)*(humidity(i) - surface_humidity(i)))/twice_mean
      end do
   end function stratification

   !> One hydrostatic step reduces the pressure to the wind's height.
   pure function density_at_wind(state, theta, humidity) result(density)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: theta(nb)     !! At that height [degC]
      real(wp), intent(in) :: humidity(nb)  !! At that height [kg kg-1]
      real(wp) :: density(nb)               !! [kg m-3]

      density = gas_law(gas_constant, virtual, theta + ice_point - lapse_rate*state%wind_height, &
                        humidity, state%pressure)
      density = density*(1 - density*gravity*state%wind_height/(100*state%pressure))
   end function density_at_wind

   !> From the coefficients and the surface humidity in flux, for air at the wind's height.
   pure subroutine fluxes_at_wind(state, request, surface, wind, theta, humidity, latent_heat, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      procedure(surface_i) :: surface
      real(wp), intent(in) :: wind(nb)         !! With any floor or gusts [m s-1]
      real(wp), intent(in) :: theta(nb)        !! [degC]
      real(wp), intent(in) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(in) :: latent_heat(nb)  !! [J kg-1]
      type(flux_t), intent(inout) :: flux

      if (.not. state%has_density) then
         call clamp(density_at_wind(state, theta, humidity), 1.0_wp, huge(1.0_wp), flux%density, &
                    flux%flag)
      end if
      call bulk_formulas(state, request, surface, wind, theta, humidity, heat_capacity(humidity), &
                         latent_heat, flux)
      flux%skin_temperature = state%sst
   end subroutine fluxes_at_wind

   !> Salt lowers the specific humidity here, and not the vapour pressure.
   pure subroutine sea_surface(state, sst, humidity, latent_heat)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: sst(nb)           !! [degC]
      real(wp), intent(out) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(out) :: latent_heat(nb)  !! [J kg-1]

      humidity = with_salt(state, 0.98_wp, &
         humidity_from_vapor_pressure(molar, goff_saturation(sst, state%pressure), state%pressure))
      latent_heat = latent_heat_of_vaporization(sst)
   end subroutine sea_surface

   pure subroutine ice_surface(state, sst, humidity, latent_heat)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: sst(nb)           !! Of the ice or snow [degC]
      real(wp), intent(out) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(out) :: latent_heat(nb)  !! Of sublimation [J kg-1]

      humidity = humidity_from_vapor_pressure(molar, goff_ice_saturation(sst), state%pressure)
      latent_heat = 2.834e6_wp
   end subroutine ice_surface
end module bulkflux_aerobulk_air
