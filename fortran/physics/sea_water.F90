!> The water at the surface, as the cool skins and warm layers take it.
module bulkflux_sea_water
   use bulkflux_kinds, only: nb, wp
   use bulkflux_vector_math, only: vexp_short, vpow_short
   implicit none
   private
   public :: sea_expansion, skin_absorption

   real(wp), parameter, public :: sea_viscosity = 1.0e-6_wp  !! [m2 s-1]
   real(wp), parameter, public :: sea_conductivity = 0.6_wp  !! [W m-1 K-1]
   !> Departure: a cap that keeps a skin finite where the wind has all but stopped [K]
   real(wp), parameter, public :: greatest_depression = 10.0_wp

contains

   !> Thermal expansion at salinity 35. Departure: the fit has no value below -3.1 degC.
   pure function sea_expansion(sst) result(expansion)
      real(wp), intent(in) :: sst(nb)  !! [degC]
      real(wp) :: expansion(nb)        !! [K-1]

      expansion = 2.1e-5_wp*vpow_short(max(sst + 3.2_wp, 0.1_wp), 0.79_wp)
   end function sea_expansion

   !> The share of the sunlight that the skin absorbs (Fairall et al. 1996).
   pure function skin_absorption(thickness) result(share)
      real(wp), intent(in) :: thickness(nb)  !! [m]
      real(wp) :: share(nb)                  !! [1]

      share = vexp_short(max(thickness*(-1/8.0e-4_wp), -50.0_wp))
      share = 0.065_wp + 11*thickness - 6.6e-5_wp*(1 - share)/thickness
   end function skin_absorption
end module bulkflux_sea_water
