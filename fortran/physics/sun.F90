!> The sun's height, and the sunlight at the sea surface. Days count from 1 on 1 January.
module bulkflux_sun
   use bulkflux_constants, only: pi, seconds_in_day
   use bulkflux_kinds, only: nb, wp
   use bulkflux_vector_math, only: vatan, vexp, vsin_degrees
   implicit none
   private
   public :: share_of_daily_mean, shortwave_from_cloud, sine_of_altitude, solar_altitude

   real(wp), parameter :: degree = pi/180  !! [rad]

contains

   !> As GOTM has it: one declination for the whole day, and no equation of time.
   pure function sine_of_altitude(day, time_of_day, latitude, longitude) result(mu)
      real(wp), intent(in) :: day(nb)                      !! [day]
      real(wp), intent(in) :: time_of_day(nb)              !! UTC [s]
      real(wp), intent(in) :: latitude(nb), longitude(nb)  !! [degree]
      real(wp) :: mu(nb)                                   !! Negative at night [1]
      real(wp), dimension(nb) :: t, declination  !! [degree]

      t = day*(360/365.25_wp)
      declination = (0.006918_wp - 0.399912_wp*cosine(t) + 0.070257_wp*vsin_degrees(t) &
                     - 0.006758_wp*cosine(2*t) + 0.000907_wp*vsin_degrees(2*t) &
                     - 0.002697_wp*cosine(3*t) + 0.001480_wp*vsin_degrees(3*t))/degree
      mu = vsin_degrees(latitude)*vsin_degrees(declination) &
           + cosine(latitude)*cosine(declination)*cosine(hour_angle(time_of_day, longitude))
      mu = min(max(mu, -1.0_wp), 1.0_wp)
   end function sine_of_altitude

   pure function solar_altitude(mu) result(altitude)
      real(wp), intent(in) :: mu(nb)  !! Its sine [1]
      real(wp) :: altitude(nb)        !! [degree]

      altitude = vatan(abs(mu)/sqrt(max((1 - mu)*(1 + mu), 1.0e-30_wp)))
      altitude = min(altitude/degree, 90.0_wp)*merge(1.0_wp, -1.0_wp, mu >= 0)
   end function solar_altitude

   !> The clear sky of Rosati and Miyakoda (1988), and Reed's (1977) factor for cloud.
   pure function shortwave_from_cloud(mu, cloud, day, latitude) result(down)
      real(wp), intent(in) :: mu(nb)        !! The sine of the sun's altitude [1]
      real(wp), intent(in) :: cloud(nb)     !! [1]
      real(wp), intent(in) :: day(nb)       !! [day]
      real(wp), intent(in) :: latitude(nb)  !! [degree]
      real(wp) :: down(nb)                  !! [W m-2]
      real(wp), dimension(nb) :: top, direct  !! [W m-2]
      real(wp) :: noon(nb)                    !! The sun's altitude then [degree]

      top = 1350*max(mu, 0.0_wp)
      direct = top*vexp(log(0.7_wp)/max(mu, 0.01_wp))
      noon = 90 - abs(latitude - 23.439_wp*vsin_degrees((day - 81)*(360/365.0_wp)))
      down = (direct + (0.91_wp*top - direct)/2)*min(1 - 0.62_wp*cloud + 0.0019_wp*noon, 1.0_wp)
   end function shortwave_from_cloud

   !> The mean sunlight over a step, over that of its day (Bernie et al. 2007). The steps of one
   !> day in UTC average to 1. Departure: in polar night that is kept too, by an even light.
   pure function share_of_daily_mean(day, start, step, latitude, longitude) result(share)
      real(wp), intent(in) :: day(nb)                      !! [day]
      real(wp), intent(in) :: start(nb), step(nb)          !! From midnight UTC [s]
      real(wp), intent(in) :: latitude(nb), longitude(nb)  !! [degree]
      real(wp) :: share(nb)                                !! [1]
      !> Half of the shortest daylight. Single precision cannot integrate over less. [degree]
      real(wp), parameter :: shortest = merge(0.18_wp, 5.0_wp, precision(1.0_wp) > 10)
      real(wp), dimension(nb) :: a, b, whole  !! The sun's sine is a + b cos h; its integral [1]
      real(wp), dimension(nb) :: declination, sunset, first, last  !! [degree]

      declination = -23.5_wp*cosine((day + 11)*(360/365.0_wp))
      a = vsin_degrees(latitude)*vsin_degrees(declination)
      b = cosine(latitude)*cosine(declination)
      sunset = 90 + solar_altitude(min(max(a/max(b, 1.0e-20_wp), -1.0_wp), 1.0_wp))
      whole = 2*(a*sunset*degree + b*vsin_degrees(sunset))
      first = hour_angle(start, longitude)
      last = hour_angle(start + step, longitude)
      share = (turns(last) - turns(first))*whole + (since_noon(last) - since_noon(first))
      share = merge(max(share, 0.0_wp)*seconds_in_day/(step*max(whole, 1.0e-20_wp)), 1.0_wp, &
                    sunset > shortest)

   contains

      pure function since_noon(angle) result(integral)
         real(wp), intent(in) :: angle(nb)  !! [degree]
         real(wp) :: integral(nb)           !! From the nearest noon [1]
         real(wp) :: lit(nb)                !! [degree]

         lit = min(max(angle - 360*turns(angle), -sunset), sunset)
         integral = a*lit*degree + b*vsin_degrees(lit)
      end function since_noon
   end function share_of_daily_mean

   !> The number of the nearest noon.
   elemental real(wp) function turns(angle)  ! [1]
      real(wp), intent(in) :: angle  !! [degree]

      turns = floor(angle/360 + 0.5_wp)
   end function turns

   elemental real(wp) function hour_angle(time_of_day, longitude)  ! [degree]
      real(wp), intent(in) :: time_of_day  !! UTC [s]
      real(wp), intent(in) :: longitude    !! [degree]

      hour_angle = time_of_day/(seconds_in_day/360) + longitude - 180
   end function hour_angle

   pure function cosine(angle)
      real(wp), intent(in) :: angle(nb)  !! [degree]
      real(wp) :: cosine(nb)             !! [1]

      cosine = vsin_degrees(angle + 90)
   end function cosine
end module bulkflux_sun
