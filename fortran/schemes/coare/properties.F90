!> COARE's constants, and the properties of air and sea that its iteration does not change.
module bulkflux_coare_properties
   use bulkflux_constants, only: triple_point
   use bulkflux_kinds, only: nb, wp
   use bulkflux_moist_air, only: air_density, air_heat_capacity, air_viscosity, dry_gas_constant, &
      humidity_from_vapor_pressure, latent_heat_of_vaporization, molar_ratio_t
   use bulkflux_types, only: air_t
   use bulkflux_vector_math, only: vexp, vpow, vsin_degrees
   implicit none
   private
   public :: buck_over_ice_below_zero, buck_saturation, clausius_clapeyron, coare_surface, &
             coare_surface_3p6, gravity_at, sea_expansion, set_properties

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
      real(wp) :: density(nb)      !! Of the air [kg m-3]
      real(wp) :: viscosity(nb)    !! Of the air [m2 s-1]
      real(wp) :: latent_heat(nb)  !! [J kg-1]
      real(wp) :: surface_humidity(nb)  !! At the bulk temperature [kg kg-1]
      real(wp) :: humidity_slope(nb)    !! Its change with temperature [kg kg-1 K-1]
      real(wp) :: theta(nb)        !! Potential temperature of the air [degC]
      real(wp) :: water(nb)        !! 1 over water; 0 over what version 3.6 takes for ice [1]
   end type properties_t

contains

   pure subroutine set_properties(version, air, p)
      integer, intent(in) :: version
      type(air_t), intent(in) :: air
      type(properties_t), intent(out) :: p

      p%version = version
      p%gravity = gravity_at(air%latitude)
      p%kelvin = air%temperature + triple_point
      p%viscosity = air_viscosity(air%temperature)
      if (version == version_3p6) then
         call coare_surface_3p6(air, air%sst, p%surface_humidity, p%latent_heat)
         p%water = open_water(air)
         p%theta = air%temperature + p%gravity*(1/air_heat_capacity)*air%temperature_height
         p%density = air_density(air%temperature, air%humidity, &
                                 air%pressure - pressure_drop_3p6*air%temperature_height)
      else
         call coare_surface(air, air%sst, p%surface_humidity, p%latent_heat)
         p%water = 1
         p%theta = air%temperature + 0.0098_wp*air%temperature_height
         p%density = air_density(air%temperature, air%humidity, air%pressure)
      end if
      p%humidity_slope = clausius_clapeyron(p%surface_humidity, air%sst, p%latent_heat)
   end subroutine set_properties

   pure function gravity_at(latitude) result(g)
      real(wp), intent(in) :: latitude(nb)  !! [degree]
      real(wp) :: g(nb)                     !! [m s-2]

      g = vsin_degrees(latitude)**2
      g = 9.7803267715_wp*(1 + g*(0.0052790414_wp + g*(2.32718e-5_wp &
                                                       + g*(1.262e-7_wp + g*7.0e-10_wp))))
   end function gravity_at

   pure function clausius_clapeyron(humidity, temperature, latent_heat) result(slope)
      real(wp), intent(in) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(in) :: temperature(nb)  !! [degC]
      real(wp), intent(in) :: latent_heat(nb)  !! [J kg-1]
      real(wp) :: slope(nb)                    !! [kg kg-1 K-1]

      slope = (0.622_wp/dry_gas_constant)*latent_heat*humidity/(temperature + triple_point)**2
   end function clausius_clapeyron

   !> Thermal expansion at salinity 35. Departure: the fit has no value below -3.1 degC.
   pure function sea_expansion(sst) result(expansion)
      real(wp), intent(in) :: sst(nb)  !! [degC]
      real(wp) :: expansion(nb)        !! [K-1]

      expansion = 2.1e-5_wp*vpow(max(sst + 3.2_wp, 0.1_wp), 0.79_wp)
   end function sea_expansion

   pure function open_water(air)
      type(air_t), intent(in) :: air
      real(wp) :: open_water(nb)  !! 0 below the freezing point, else 1 [1]

      open_water = air%salinity*(-0.0575_wp + 1.71052e-3_wp*sqrt(air%salinity) &
                                 - 2.154996e-4_wp*air%salinity)
      open_water = merge(0.0_wp, 1.0_wp, air%sst < open_water)
   end function open_water

   pure subroutine coare_surface(air, sst, humidity, latent_heat)
      type(air_t), intent(in) :: air
      real(wp), intent(in) :: sst(nb)           !! [degC]
      real(wp), intent(out) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(out) :: latent_heat(nb)  !! [J kg-1]

      humidity = humidity_from_vapor_pressure( &
                 coare_molar, 0.98_wp*buck_saturation(sst, air%pressure), air%pressure)
      latent_heat = latent_heat_of_vaporization(sst)
   end subroutine coare_surface

   pure subroutine coare_surface_3p6(air, sst, humidity, latent_heat)
      type(air_t), intent(in) :: air
      real(wp), intent(in) :: sst(nb)           !! [degC]
      real(wp), intent(out) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(out) :: latent_heat(nb)  !! [J kg-1]

      humidity = humidity_from_vapor_pressure(coare_molar, (1 - (0.02_wp/35)*air%salinity) &
                                              *buck(sst, air%pressure, open_water(air)), &
                                              air%pressure)
      latent_heat = latent_heat_of_vaporization(sst)
   end subroutine coare_surface_3p6

   pure function buck_saturation(temperature, pressure) result(vapor_pressure)
      real(wp), intent(in) :: temperature(nb)  !! [degC]
      real(wp), intent(in) :: pressure(nb)     !! [hPa]
      real(wp) :: vapor_pressure(nb)           !! [hPa]
      real(wp), parameter :: water(nb) = 1     !! [1]

      vapor_pressure = buck(temperature, pressure, water)
   end function buck_saturation

   !> What version 3.6 means by a relative humidity of 100 %.
   pure function buck_over_ice_below_zero(temperature, pressure) result(vapor_pressure)
      real(wp), intent(in) :: temperature(nb)  !! [degC]
      real(wp), intent(in) :: pressure(nb)     !! [hPa]
      real(wp) :: vapor_pressure(nb)           !! [hPa]

      vapor_pressure = buck(temperature, pressure, merge(0.0_wp, 1.0_wp, temperature < 0))
   end function buck_over_ice_below_zero

   !> Buck (1981).
   pure function buck(t, pressure, water) result(vapor_pressure)
      real(wp), intent(in) :: t(nb)         !! [degC]
      real(wp), intent(in) :: pressure(nb)  !! [hPa]
      real(wp), intent(in) :: water(nb)     !! 1 over water, 0 over ice [1]
      real(wp) :: vapor_pressure(nb)        !! [hPa]

      vapor_pressure = vexp(merge(17.502_wp, 22.452_wp, water > 0)*t &
                            /(t + merge(240.97_wp, 272.55_wp, water > 0)))
      vapor_pressure = vapor_pressure*merge(6.1121_wp*(1.0007_wp + 3.46e-6_wp*pressure), &
                                            6.1115_wp*(1.0003_wp + 4.18e-6_wp*pressure), water > 0)
   end function buck
end module bulkflux_coare_properties
