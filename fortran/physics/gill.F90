!> Moist air after Gill (1982, appendix 4), with the constants of JRA55-do (Tsujino et al. 2018).
module bulkflux_gill
   use bulkflux_constants, only: ice_point
   use bulkflux_kinds, only: nb, wp
   use bulkflux_moist_air, only: gas_law, molar_ratio_t
   use bulkflux_vector_math, only: vexp
   implicit none
   private
   public :: gill_density, gill_heat_capacity, gill_saturation

   real(wp), parameter, public :: gill_gas_constant = 287.04_wp  !! Of dry air [J kg-1 K-1]
   type(molar_ratio_t), parameter, public :: gill_molar = &
      molar_ratio_t(18.016_wp/28.966_wp, 1 - 18.016_wp/28.966_wp)
   real(wp), parameter, public :: gill_virtual = 1/gill_molar%ratio - 1  !! [1]

contains

   pure function gill_saturation(temperature, pressure) result(vapor_pressure)
      real(wp), intent(in) :: temperature(nb)  !! [degC]
      real(wp), intent(in) :: pressure(nb)     !! [hPa]
      real(wp) :: vapor_pressure(nb)           !! [hPa]

      vapor_pressure = (1 + 1.0e-6_wp*pressure*(4.5_wp + 0.0006_wp*temperature**2)) &
         *vexp(log(10.0_wp)*(0.7859_wp + 0.03477_wp*temperature)/(1 + 0.00412_wp*temperature))
   end function gill_saturation

   pure function gill_density(temperature, humidity, pressure) result(density)
      real(wp), intent(in) :: temperature(nb)  !! [degC]
      real(wp), intent(in) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(in) :: pressure(nb)     !! [hPa]
      real(wp) :: density(nb)                  !! [kg m-3]

      density = gas_law(gill_gas_constant, gill_virtual, temperature + ice_point, humidity, &
                        pressure)
   end function gill_density

   pure function gill_heat_capacity(humidity) result(heat_capacity)
      real(wp), intent(in) :: humidity(nb)  !! [kg kg-1]
      real(wp) :: heat_capacity(nb)         !! [J kg-1 K-1]

      heat_capacity = 1004.6_wp*(1 + 0.8735_wp*humidity)
   end function gill_heat_capacity
end module bulkflux_gill
