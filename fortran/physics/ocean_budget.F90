!> The heat and water budgets of the top layer. "9.n" are equations of the MRI.COM manual.
module bulkflux_ocean_budget
   use bulkflux_flags, only: clamp
   use bulkflux_kinds, only: ip, nb, wp
   implicit none
   private
   public :: freshwater_heat, restoring_freshwater, restoring_heat, restoring_salinity, salt_flux, &
             snow_heat, temperature_rate

   real(wp), parameter, public :: water_density = 1000.0_wp  !! Appendix A [kg m-3]
   real(wp), parameter :: water_heat_capacity = 3990.0_wp    !! Appendix A [J kg-1 K-1]

contains

   !> 9.1.
   pure function temperature_rate(heat_flux, thickness) result(rate)
      real(wp), intent(in) :: heat_flux(nb)  !! Absorbed in the layer [W m-2]
      real(wp), intent(in) :: thickness(nb)  !! [m]
      real(wp) :: rate(nb)                   !! [K s-1]

      rate = heat_flux/(water_density*water_heat_capacity*thickness)
   end function temperature_rate

   !> 9.28.
   pure function restoring_heat(sst, observed, thickness, time) result(flux)
      real(wp), intent(in) :: sst(nb), observed(nb)  !! [degC]
      real(wp), intent(in) :: thickness(nb)          !! [m]
      real(wp), intent(in) :: time(nb)               !! [s]
      real(wp) :: flux(nb)                           !! Into the ocean [W m-2]

      flux = water_density*water_heat_capacity*(observed - sst)*thickness/time
   end function restoring_heat

   !> The second term of 9.31. Departure: it divides by a salinity of at least 1.
   pure subroutine restoring_freshwater(salinity, observed, piston_velocity, flux, flag)
      real(wp), intent(in) :: salinity(nb), observed(nb)  !! [1e-3]
      real(wp), intent(in) :: piston_velocity(nb)         !! [m s-1]
      real(wp), intent(out) :: flux(nb)                   !! Into the ocean [kg m-2 s-1]
      integer(ip), intent(inout) :: flag(nb)
      real(wp) :: divisor(nb)  !! [1e-3]

      call clamp(salinity, 1.0_wp, huge(1.0_wp), divisor, flag)
      flux = water_density*piston_velocity*(salinity - observed)/divisor
   end subroutine restoring_freshwater

   !> 9.33. Departure: the manual's sign would have rain raise the salinity.
   pure function salt_flux(salinity, freshwater, thickness) result(rate)
      real(wp), intent(in) :: salinity(nb)    !! [1e-3]
      real(wp), intent(in) :: freshwater(nb)  !! Into the ocean [kg m-2 s-1]
      real(wp), intent(in) :: thickness(nb)   !! [m]
      real(wp) :: rate(nb)                    !! [1e-3 s-1]

      rate = -salinity*freshwater/(water_density*thickness)
   end function salt_flux

   !> 9.35.
   pure function freshwater_heat(sst, freshwater) result(flux)
      real(wp), intent(in) :: sst(nb)         !! [degC]
      real(wp), intent(in) :: freshwater(nb)  !! Into the ocean [kg m-2 s-1]
      real(wp) :: flux(nb)                    !! Into the ocean [W m-2]

      flux = water_heat_capacity*sst*freshwater
   end function freshwater_heat

   !> The heat that melts the snow.
   pure function snow_heat(snowfall) result(flux)
      real(wp), intent(in) :: snowfall(nb)  !! [kg m-2 s-1]
      real(wp) :: flux(nb)                  !! Into the ocean [W m-2]

      flux = -3.34e5_wp*snowfall
   end function snow_heat

   !> 9.37; 9.36 is this times the initial over the present thickness.
   pure function restoring_salinity(salinity, observed, time) result(rate)
      real(wp), intent(in) :: salinity(nb), observed(nb)  !! [1e-3]
      real(wp), intent(in) :: time(nb)                    !! [s]
      real(wp) :: rate(nb)                                !! [1e-3 s-1]

      rate = (observed - salinity)/time
   end function restoring_salinity
end module bulkflux_ocean_budget
