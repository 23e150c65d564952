!> Gravity at sea level.
module bulkflux_gravity
   use bulkflux_kinds, only: nb, wp
   use bulkflux_vector_math, only: vsin_degrees
   implicit none
   private
   public :: gravity_at

contains

   pure function gravity_at(latitude) result(g)
      real(wp), intent(in) :: latitude(nb)  !! [degree]
      real(wp) :: g(nb)                     !! [m s-2]

      g = vsin_degrees(latitude)**2
      g = 9.7803267715_wp*(1 + g*(0.0052790414_wp + g*(2.32718e-5_wp &
                                                       + g*(1.262e-7_wp + g*7.0e-10_wp))))
   end function gravity_at
end module bulkflux_gravity
