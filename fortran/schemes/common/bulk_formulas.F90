!> The bulk formulas in which every scheme ends.
module bulkflux_bulk_formulas
   use bulkflux_kinds, only: nb, wp
   use bulkflux_types, only: flux_t, request_t, surface_state_t
   implicit none
   private
   public :: bulk_formulas, surface_i

   abstract interface
      !> The properties of the surface that depend on its temperature.
      pure subroutine surface_i(state, sst, humidity, latent_heat)
         import :: surface_state_t, nb, wp
         implicit none
         type(surface_state_t), intent(in) :: state
         real(wp), intent(in) :: sst(nb)           !! Used in place of state%sst [degC]
         real(wp), intent(out) :: humidity(nb)     !! Salt included [kg kg-1]
         real(wp), intent(out) :: latent_heat(nb)  !! [J kg-1]
      end subroutine surface_i
   end interface

contains

   !> MRI.COM manual, eqs. 9.5, 9.6 and 9.30, from the coefficients, the density and the surface
   !> humidity in flux. Sets the fluxes and, on request, the derivatives.
   pure subroutine bulk_formulas(state, request, surface, speed, temperature, humidity, &
                                 heat_capacity, latent_heat, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      procedure(surface_i) :: surface
      real(wp), intent(in) :: speed(nb)          !! The wind with any floor or gusts [m s-1]
      real(wp), intent(in) :: temperature(nb)    !! Of the air, where C_H applies [degC]
      real(wp), intent(in) :: humidity(nb)       !! Of the air, where C_E applies [kg kg-1]
      real(wp), intent(in) :: heat_capacity(nb)  !! Of the air [J kg-1 K-1]
      real(wp), intent(in) :: latent_heat(nb)    !! [J kg-1]
      type(flux_t), intent(inout) :: flux
      real(wp) :: mass_flow  !! [kg m-2 s-1]
      integer :: i

      do i = 1, nb
         mass_flow = flux%density(i)*speed(i)
         flux%stress(i) = mass_flow*flux%drag_coefficient(i)*state%wind(i)
         flux%sensible(i) = mass_flow*flux%heat_coefficient(i)*heat_capacity(i) &
                            *(temperature(i) - state%sst(i))
         flux%evaporation(i) = mass_flow*flux%moisture_coefficient(i) &
                               *(flux%surface_humidity(i) - humidity(i))
         flux%latent(i) = -latent_heat(i)*flux%evaporation(i)
      end do
      if (.not. request%derivatives) return
      flux%sensible_derivative = -flux%density*speed*flux%heat_coefficient*heat_capacity
      flux%latent_derivative = -flux%density*speed*flux%moisture_coefficient &
                               *latent_slope(state, surface, humidity)
   end subroutine bulk_formulas

   !> d[L (q_s - q)]/d(SST), by a fourth-order difference of the scheme's own surface formulas,
   !> which must be smooth in sst. The step balances rounding against curvature: the error is about
   !> 1e-12 in double precision.
   pure function latent_slope(state, surface, humidity) result(slope)
      type(surface_state_t), intent(in) :: state
      procedure(surface_i) :: surface
      real(wp), intent(in) :: humidity(nb)  !! Of the air [kg kg-1]
      real(wp) :: slope(nb)                 !! [J kg-1 K-1]
      real(wp), parameter :: step = merge(2.0_wp**(-4), 0.5_wp, precision(1.0_wp) > 10)  !! [K]
      real(wp), parameter :: weight(2) = [8, -1]/(12*step)     !! [K-1]
      real(wp), dimension(nb) :: warm_humidity, cold_humidity  !! [kg kg-1]
      real(wp), dimension(nb) :: warm_heat, cold_heat          !! [J kg-1]
      integer :: k

      slope = 0
      do k = 1, size(weight)
         call surface(state, state%sst + k*step, warm_humidity, warm_heat)
         call surface(state, state%sst - k*step, cold_humidity, cold_heat)
         slope = slope + weight(k)*(warm_heat*(warm_humidity - humidity) &
                                    - cold_heat*(cold_humidity - humidity))
      end do
   end function latent_slope
end module bulkflux_bulk_formulas
