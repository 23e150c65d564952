!> COARE's constants, and the properties of air and sea that its iteration does not change.
module bulkflux_coare_properties
   use bulkflux_bulk_formulas, only: surface_at_sst, with_salt
   use bulkflux_constants, only: celsius_offset_273p16, virtual_factor
   use bulkflux_gravity, only: gravity_at
   use bulkflux_kinds, only: nb, wp
   use bulkflux_moist_air, only: air_density, air_heat_capacity, air_viscosity, dry_gas_constant, &
      humidity_from_vapor_pressure, latent_heat_of_vaporization, molar_ratio_t
   use bulkflux_saturation, only: buck, buck_saturation
   use bulkflux_types, only: surface_state_t
   implicit none
   private
   public :: clausius_clapeyron, coare_surface, coare_surface_3p6, lapse_rate_2003, &
             lapse_rate_3p6, set_properties

   integer, parameter, public :: version_3p0 = 30, version_3p5 = 35, version_3p6 = 36
   type(molar_ratio_t), parameter, public :: coare_molar = molar_ratio_t(0.622_wp, 0.378_wp)
   real(wp), parameter, public :: sea_heat_capacity = 4000.0_wp  !! [J kg-1 K-1]
   real(wp), parameter, public :: sea_density = 1022.0_wp        !! [kg m-3]
   !> Version 3.6 takes the pressure at the thermometer [hPa m-1]
   real(wp), parameter, public :: pressure_drop_3p6 = 0.125_wp

   type, public :: properties_t
      integer :: version
      real(wp) :: gravity(nb)      !! [m s-2]
      real(wp) :: kelvin(nb)       !! Of the air [K]
      !> Of the air: 1/T, and the same as the gusts take it [K-1]
      real(wp), dimension(nb) :: expansion, gust_expansion
      real(wp) :: density(nb)      !! Of the air [kg m-3]
      real(wp) :: viscosity(nb)    !! Of the air [m2 s-1]
      real(wp) :: latent_heat(nb)  !! [J kg-1]
      real(wp) :: surface_humidity(nb)  !! At the bulk temperature [kg kg-1]
      real(wp) :: humidity_slope(nb)    !! Its change with temperature [kg kg-1 K-1]
      real(wp) :: theta(nb)        !! Potential temperature of the air [degC]
      real(wp) :: water(nb)        !! 1 over water; 0 over what version 3.6 takes for ice [1]
   end type properties_t

contains

   pure subroutine set_properties(version, state, p)
      integer, intent(in) :: version
      type(surface_state_t), intent(in) :: state
      type(properties_t), intent(out) :: p

      p%version = version
      p%gravity = gravity_at(state%latitude)
      p%kelvin = state%air_temperature + celsius_offset_273p16
      p%expansion = 1/p%kelvin
      p%viscosity = air_viscosity(state%air_temperature)
      if (version == version_3p6) then
         call surface_at_sst(state, coare_surface_3p6, p%surface_humidity, p%latent_heat)
         p%water = open_water(state)
         p%gust_expansion = p%expansion*(1 + virtual_factor*state%humidity)
         p%theta = state%air_temperature + adiabatic_rate(p%gravity)*state%temperature_height
         p%density = air_density(state%air_temperature, state%humidity, &
                                 state%pressure - pressure_drop_3p6*state%temperature_height)
      else
         call surface_at_sst(state, coare_surface, p%surface_humidity, p%latent_heat)
         p%water = 1
         p%gust_expansion = p%expansion
         p%theta = state%air_temperature + lapse_rate_2003(state)*state%temperature_height
         p%density = air_density(state%air_temperature, state%humidity, state%pressure)
      end if
      if (state%has_density) p%density = state%density
      p%humidity_slope = clausius_clapeyron(p%surface_humidity, state%sst, p%latent_heat)
   end subroutine set_properties

   pure function lapse_rate_2003(state) result(lapse_rate)
      type(surface_state_t), intent(in) :: state
      real(wp) :: lapse_rate(size(state%sst))  !! [K m-1]

      lapse_rate = 0.0098_wp
   end function lapse_rate_2003

   pure function lapse_rate_3p6(state) result(lapse_rate)
      type(surface_state_t), intent(in) :: state
      real(wp) :: lapse_rate(nb)  !! [K m-1]

      lapse_rate = adiabatic_rate(gravity_at(state%latitude))
   end function lapse_rate_3p6

   elemental real(wp) function adiabatic_rate(gravity)  ! [K m-1]
      real(wp), intent(in) :: gravity  !! [m s-2]

      adiabatic_rate = gravity*(1/air_heat_capacity)
   end function adiabatic_rate

   pure function clausius_clapeyron(humidity, temperature, latent_heat) result(slope)
      real(wp), intent(in) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(in) :: temperature(nb)  !! [degC]
      real(wp), intent(in) :: latent_heat(nb)  !! [J kg-1]
      real(wp) :: slope(nb)                    !! [kg kg-1 K-1]

      slope = (0.622_wp/dry_gas_constant)*latent_heat*humidity &
         /(temperature + celsius_offset_273p16)**2
   end function clausius_clapeyron

   pure function open_water(state)
      type(surface_state_t), intent(in) :: state
      real(wp) :: open_water(nb)  !! 0 below the freezing point, else 1 [1]

      open_water = state%salinity*(-0.0575_wp + 1.71052e-3_wp*sqrt(state%salinity) &
                                 - 2.154996e-4_wp*state%salinity)
      open_water = merge(0.0_wp, 1.0_wp, state%sst < open_water)
   end function open_water

   pure subroutine coare_surface(state, sst, humidity, latent_heat)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: sst(nb)           !! [degC]
      real(wp), intent(out) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(out) :: latent_heat(nb)  !! [J kg-1]

      humidity = humidity_from_vapor_pressure( &
         coare_molar, with_salt(state, 0.98_wp, buck_saturation(sst, state%pressure)), &
         state%pressure)
      latent_heat = latent_heat_of_vaporization(sst)
   end subroutine coare_surface

   pure subroutine coare_surface_3p6(state, sst, humidity, latent_heat)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: sst(nb)           !! [degC]
      real(wp), intent(out) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(out) :: latent_heat(nb)  !! [J kg-1]

      humidity = humidity_from_vapor_pressure(coare_molar, (1 - (0.02_wp/35)*state%salinity) &
                                              *buck(sst, state%pressure, open_water(state)), &
                                              state%pressure)
      latent_heat = latent_heat_of_vaporization(sst)
   end subroutine coare_surface_3p6
end module bulkflux_coare_properties
