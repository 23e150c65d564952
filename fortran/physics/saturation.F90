!> Saturation vapour pressure over pure water, in the forms that the schemes publish.
module bulkflux_saturation
   use bulkflux_constants, only: celsius_offset_273p16, ice_point
   use bulkflux_kinds, only: nb, wp
   use bulkflux_vector_math, only: vexp, vexp_short, vlog
   implicit none
   private
   public :: buck, buck_2012_saturation, buck_over_ice_below_zero, buck_saturation, &
             goff_ice_saturation, goff_saturation, kara_saturation, tetens_saturation

contains

   !> Tetens' formula, the MRI.COM manual's eq. 9.17. Departure: that misprints 237.3 as 273.3.
   pure function tetens_saturation(temperature, pressure) result(vapor_pressure)
      real(wp), intent(in) :: temperature(nb)  !! [degC]
      real(wp), intent(in) :: pressure(nb)     !! Not in this formula [hPa]
      real(wp) :: vapor_pressure(size(pressure))  !! [hPa]

      vapor_pressure = 6.1078_wp*vexp(7.5_wp*log(10.0_wp)*temperature/(237.3_wp + temperature))
   end function tetens_saturation

   !> That of Kara et al. (2000), the manual's eq. 9.7, in one division.
   pure function kara_saturation(temperature, pressure) result(vapor_pressure)
      real(wp), intent(in) :: temperature(nb)  !! [degC]
      real(wp), intent(in) :: pressure(nb)     !! Not in this formula [hPa]
      real(wp) :: vapor_pressure(size(pressure))  !! [hPa]

      vapor_pressure = 6.1121_wp*vexp((18.729_wp - temperature*(1/227.3_wp))*temperature &
                                      /(temperature + 257.87_wp))
   end function kara_saturation

   !> Goff (1957).
   pure function goff_saturation(temperature, pressure) result(vapor_pressure)
      real(wp), intent(in) :: temperature(nb)  !! [degC]
      real(wp), intent(in) :: pressure(nb)     !! Not in this formula [hPa]
      real(wp) :: vapor_pressure(size(pressure))  !! [hPa]
      real(wp), parameter :: ln10 = log(10.0_wp)  !! [1]
      real(wp) :: y(nb)  !! 1 - 273.15 K/T [1]

      y = temperature/(temperature + ice_point)
      vapor_pressure = vexp(5.028_wp*vlog(1 - y) + ln10*(0.78614_wp + 10.79574_wp*y &
         + 1.50475e-4_wp*(1 - vexp_short(-8.2969_wp*ln10/ice_point*temperature)) &
         + 0.42873e-3_wp*(vexp_short(4.76955_wp*ln10*y) - 1)))
   end function goff_saturation

   !> Goff and Gratch (1946), over ice.
   pure function goff_ice_saturation(temperature) result(vapor_pressure)
      real(wp), intent(in) :: temperature(nb)  !! [degC]
      real(wp) :: vapor_pressure(nb)           !! [hPa]
      real(wp) :: r(nb)  !! The triple point over the temperature [1]

      r = 273.16_wp/(temperature + ice_point)
      vapor_pressure = 6.1071_wp*vexp(log(10.0_wp)*(r - 1)*(0.876793_wp/r - 9.09718_wp) &
                                      - 3.56654_wp*vlog(r))
   end function goff_ice_saturation

   !> Buck's later constants, with the factor for moist air that AirSeaFluxCode gives them.
   pure function buck_2012_saturation(t, pressure) result(vapor_pressure)
      real(wp), intent(in) :: t(nb)         !! [degC]
      real(wp), intent(in) :: pressure(nb)  !! [hPa]
      real(wp) :: vapor_pressure(nb)        !! [hPa]

      vapor_pressure = 6.1121_wp*vexp((18.678_wp - t*(1/234.5_wp))*t/(257.14_wp + t)) &
         *(1 + 1.0e-4_wp*(7.2_wp + 0.032_wp*pressure + 5.9e-6_wp*(t + celsius_offset_273p16)**2))
   end function buck_2012_saturation

   pure function buck_saturation(temperature, pressure) result(vapor_pressure)
      real(wp), intent(in) :: temperature(nb)  !! [degC]
      real(wp), intent(in) :: pressure(nb)     !! [hPa]
      real(wp) :: vapor_pressure(nb)           !! [hPa]
      real(wp), parameter :: water(nb) = 1     !! [1]

      vapor_pressure = buck(temperature, pressure, water)
   end function buck_saturation

   !> What COARE 3.6 means by a relative humidity of 100 %.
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
end module bulkflux_saturation
