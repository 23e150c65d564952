!> Sunlight at depth: Paulson and Simpson (1977), which is the MRI.COM manual's eq. 9.3.
module bulkflux_shortwave_penetration
   use, intrinsic :: iso_fortran_env, only: real64
   use bulkflux_finite, only: is_nan
   use bulkflux_kinds, only: nb, wp
   use bulkflux_vector_math, only: vexp
   implicit none
   private
   public :: absorbed_fractions, are_layers, transmitted

   !> Jerlov's types of water, from the clearest.
   integer, parameter, public :: water_type_i = 0, water_type_ia = 1, water_type_ib = 2, &
                                 water_type_ii = 3, water_type_iii = 4
   !> R: the share of the light that is absorbed near the surface [1]
   real(wp), parameter :: share(0:4) = [0.58_wp, 0.62_wp, 0.67_wp, 0.77_wp, 0.78_wp]
   !> The depths in which that share, and the rest, fall by e [m]
   real(wp), parameter :: shallow(0:4) = [0.35_wp, 0.6_wp, 1.0_wp, 1.5_wp, 1.4_wp], &
                          deep(0:4) = [23.0_wp, 20.0_wp, 17.0_wp, 14.0_wp, 7.9_wp]

contains

   !> The fraction of the light entering the sea that passes a depth.
   pure function transmitted(water_type, depth) result(fraction)
      integer, intent(in) :: water_type
      real(wp), intent(in) :: depth(nb)  !! Positive downward [m]
      real(wp) :: fraction(nb)           !! [1]

      fraction = share(water_type)*vexp(-depth/shallow(water_type)) &
                 + (1 - share(water_type))*vexp(-depth/deep(water_type))
   end function transmitted

   !> Whether the water type exists, and the edges start at the surface and go down.
   pure logical function are_layers(water_type, edges)
      integer, intent(in) :: water_type
      real(real64), intent(in) :: edges(:)  !! Depths [any unit]

      are_layers = water_type >= water_type_i .and. water_type <= water_type_iii &
                   .and. size(edges) > 1 .and. .not. any(is_nan(edges))
      if (are_layers) then
         are_layers = abs(edges(1)) <= 0 .and. all(edges(2:) > edges(:size(edges) - 1))
      end if
   end function are_layers

   !> The fraction that each layer absorbs. The deepest takes what is left, so they add up to 1.
   pure function absorbed_fractions(water_type, tops) result(fraction)
      integer, intent(in) :: water_type
      real(real64), intent(in) :: tops(:)   !! Depth of the top of each layer, the first 0 [m]
      real(real64) :: fraction(size(tops))  !! [1]
      real(wp) :: depth(nb)   !! [m]
      real(wp) :: passed(nb)  !! [1]
      integer :: first, last

      do first = 1, size(tops), nb
         last = min(first + nb - 1, size(tops))
         depth = 0
         depth(:last - first + 1) = real(tops(first:last), wp)
         passed = transmitted(water_type, depth)
         fraction(first:last) = passed(:last - first + 1)
      end do
      fraction = fraction - eoshift(fraction, 1)
   end function absorbed_fractions
end module bulkflux_shortwave_penetration
