!> Net longwave radiation into the sea from cloud cover, in the forms that GOTM has.
module bulkflux_cloud_longwave
   use bulkflux_constants, only: ice_point, sea_emissivity
   use bulkflux_kinds, only: nb, wp
   use bulkflux_moist_air, only: molar_ratio_t, vapor_pressure_from_humidity
   use bulkflux_vector_math, only: vlog
   implicit none
   private
   public :: longwave_from_cloud

   integer, parameter, public :: longwave_clark = 0, longwave_hastenrath = 1, &
      longwave_berliand = 2, longwave_bignami = 3, longwave_josey1 = 4, longwave_josey2 = 5

contains

   pure function longwave_from_cloud(formula, molar, cloud, sst, air_temperature, humidity, &
                                     pressure, latitude) result(net)
      integer, intent(in) :: formula
      type(molar_ratio_t), intent(in) :: molar              !! That of the humidity
      real(wp), intent(in) :: cloud(nb)                     !! [1]
      real(wp), intent(in) :: sst(nb), air_temperature(nb)  !! [degC]
      real(wp), intent(in) :: humidity(nb)                  !! [kg kg-1]
      real(wp), intent(in) :: pressure(nb)                  !! [hPa]
      real(wp), intent(in) :: latitude(nb)                  !! [degree]
      real(wp) :: net(nb)                                   !! [W m-2]
      real(wp), parameter :: sigma = 5.670374419e-8_wp      !! [W m-2 K-4]
      real(wp), dimension(nb) :: sea, air, sky  !! [K]
      real(wp) :: e(nb)                         !! [hPa]
      real(wp) :: moist(nb)                     !! [1]

      sea = sst + ice_point
      air = air_temperature + ice_point
      e = vapor_pressure_from_humidity(molar, humidity, pressure)
      moist = 0.05_wp*sqrt(e)
      select case (formula)
      case (longwave_berliand)  ! Berliand and Berliand (1952)
         net = sea_emissivity*brunt_form(air, moist, 0.6823_wp*cloud**2, sea - air)
      case (longwave_bignami)  ! Bignami et al. (1995)
         net = air**4*(0.653_wp + 0.00535_wp*e)*(1 + 0.1762_wp*cloud**2) - sea_emissivity*sea**4
      case (longwave_josey1, longwave_josey2)  ! Josey et al. (2003)
         sky = air + (10.77_wp*cloud + 2.34_wp)*cloud - 18.44_wp
         if (formula == longwave_josey2) then  ! By the dew point's depression
            sky = sky + 0.84_wp*(34.07_wp + 4157/vlog(2.1718e8_wp/max(e, 0.1_wp)) - air + 4.01_wp)
         end if
         net = 0.955_wp*sky**4 - sea_emissivity*sea**4
      case default  ! Clark et al. (1974); Hastenrath and Lamb (1978)
         if (formula == longwave_hastenrath) moist = 0.056_wp*sqrt(1000*humidity)
         ! Departure: GOTM rounds the latitude to a degree, which would put steps in a map.
         net = sea_emissivity*brunt_form(sea, moist, &
                                         (0.497202_wp + 0.00468295_wp*abs(latitude))*cloud**2, &
                                         sea - air)
      end select
      net = sigma*net
   end function longwave_from_cloud

   elemental real(wp) function brunt_form(kelvin, moist, cloudy, difference)  ! [K4]
      real(wp), intent(in) :: kelvin, difference  !! The latter is sea less air [K]
      real(wp), intent(in) :: moist, cloudy       !! [1]

      brunt_form = -kelvin**3*(kelvin*(0.39_wp - moist)*(1 - cloudy) + 4*difference)
   end function brunt_form
end module bulkflux_cloud_longwave
