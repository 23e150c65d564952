!> The share of the sunlight that the sea reflects.
module bulkflux_albedo
   use bulkflux_kinds, only: nb, wp
   use bulkflux_payne_table, only: payne_table
   use bulkflux_sun, only: solar_altitude
   use bulkflux_vector_math, only: vpow, vsin_degrees
   implicit none
   private
   public :: sea_albedo

   !> The first takes the albedo as an input. The second goes by latitude, and the rest by the sun.
   integer, parameter, public :: albedo_given = 0, albedo_large_yeager = 1, albedo_payne = 2, &
                                 albedo_briegleb = 3, albedo_taylor = 4

contains

   pure function sea_albedo(formula, latitude, mu, shortwave_down) result(albedo)
      integer, intent(in) :: formula
      real(wp), intent(in) :: latitude(nb)        !! [degree]
      real(wp), intent(in) :: mu(nb)              !! The sine of the sun's altitude [1]
      real(wp), intent(in) :: shortwave_down(nb)  !! [W m-2]
      real(wp) :: albedo(nb)                      !! [1]
      real(wp) :: up(nb)  !! mu, with the sun no lower than the horizon [1]

      up = max(mu, 1.0e-10_wp)
      select case (formula)
      case (albedo_payne)
         albedo = payne(solar_altitude(up), shortwave_down/(1380*up))
      case (albedo_briegleb)  ! Briegleb et al. (1986), for the direct beam
         albedo = 0.026_wp/(vpow(up, 1.7_wp) + 0.065_wp) &
                  + 0.15_wp*(up - 0.1_wp)*(up - 0.5_wp)*(up - 1)
      case (albedo_taylor)  ! Taylor et al. (1996), for the direct beam
         albedo = 0.037_wp/(1.1_wp*vpow(up, 1.4_wp) + 0.15_wp)
      case default  ! Large and Yeager (2009)
         albedo = 0.069_wp - 0.011_wp*vsin_degrees(2*latitude + 90)
      end select
      ! What light there is after sunset is diffuse.
      if (formula /= albedo_large_yeager) albedo = merge(albedo, 0.06_wp, mu > 0)
   end function sea_albedo

   !> Bilinear within the table.
   pure function payne(altitude, transmittance) result(albedo)
      real(wp), intent(in) :: altitude(nb)       !! 0 to 90 [degree]
      real(wp), intent(in) :: transmittance(nb)  !! Not negative [1]
      real(wp) :: albedo(nb)                     !! [1]
      real(wp) :: x, y  !! The place within a cell of the table [1]
      integer :: i, j, k

      do i = 1, nb
         x = altitude(i)/2
         y = 20*min(transmittance(i), 1.0_wp)
         j = min(int(x), 44)
         k = min(int(y), 19)
         x = x - j
         y = y - k
         albedo(i) = ((1 - y)*((1 - x)*payne_table(j, k) + x*payne_table(j + 1, k)) &
                      + y*((1 - x)*payne_table(j, k + 1) + x*payne_table(j + 1, k + 1)))/1000
      end do
   end function payne
end module bulkflux_albedo
