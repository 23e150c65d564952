!> The unit that impossible values were probably given in. It is only ever a hint in a message.
module bulkflux_likely_unit
   use, intrinsic :: iso_fortran_env, only: real64
   use bulkflux_quantities, only: input_kind, input_t, units
   implicit none
   private
   public :: likely_unit

contains

   !> The place among `units` of the usual one in which the values of input k would be possible
   !> and most ordinary; 0 if there is none.
   pure integer function likely_unit(k, rule, least, greatest) result(best)
      integer, intent(in) :: k
      type(input_t), intent(in) :: rule
      real(real64), intent(in) :: least, greatest  !! Not NaN [the caller's unit]
      real(real64) :: lowest, highest, small       !! [the input's unit]
      real(real64) :: distance, shortest           !! From the typical value, as a logarithm [1]
      integer :: j

      best = 0
      if (max(abs(least), abs(greatest)) > 1.0e30_real64) return
      shortest = huge(shortest)
      small = (rule%highest - rule%lowest)*1.0e-6_real64
      do j = 1, size(units)
         if (units(j)%kind /= input_kind(k) .or. .not. units(j)%usual) cycle
         lowest = least*units(j)%scale + units(j)%offset
         highest = greatest*units(j)%scale + units(j)%offset
         if (lowest < rule%lowest .or. highest > rule%highest) cycle
         distance = abs(log((abs(lowest + highest)/2 + small)/(abs(rule%typical) + small)))
         if (distance >= shortest) cycle
         shortest = distance
         best = j
      end do
   end function likely_unit
end module bulkflux_likely_unit
