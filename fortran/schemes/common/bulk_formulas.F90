!> The bulk formulas in which every scheme ends.
module bulkflux_bulk_formulas
   use bulkflux_constants, only: von_karman
   use bulkflux_kinds, only: nb, wp
   use bulkflux_types, only: flux_t, host_values_t, request_t, surface_state_t
   implicit none
   private
   public :: bulk_formulas, set_neutral_from_coefficients, set_neutral_from_roughness, &
             surface_at_sst, surface_i, with_salt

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

   !> What salt leaves of a vapour pressure or a humidity at saturation.
   pure function with_salt(state, published, fresh) result(salt)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: published  !! The scheme's share, which is for a salinity of 35 [1]
      real(wp), intent(in) :: fresh(nb)  !! [any unit]
      real(wp) :: salt(nb)               !! [the same unit]

      if (state%use_salinity) then
         salt = (1 - (1 - published)/35*state%salinity)*fresh
      else
         salt = published*fresh
      end if
   end function with_salt

   !> The scheme's surface at the SST, but with the host's own humidity if that is given.
   pure subroutine surface_at_sst(state, surface, humidity, latent_heat)
      type(surface_state_t), intent(in) :: state
      procedure(surface_i) :: surface
      real(wp), intent(out) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(out) :: latent_heat(nb)  !! [J kg-1]

      call surface(state, state%sst, humidity, latent_heat)
      if (state%has_surface_humidity) humidity = state%surface_humidity
   end subroutine surface_at_sst

   !> MRI.COM manual, eqs. 9.5, 9.6 and 9.30, from the coefficients, the density and the surface
   !> humidity in flux. A host's own density replaces the scheme's.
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

      if (state%has_density) flux%density = state%density
      do i = 1, nb
         mass_flow = flux%density(i)*speed(i)
         flux%stress(i) = mass_flow*flux%drag_coefficient(i)*state%wind(i)
         flux%sensible(i) = mass_flow*flux%heat_coefficient(i)*heat_capacity(i) &
                            *(temperature(i) - state%sst(i))
         flux%evaporation(i) = mass_flow*flux%moisture_coefficient(i) &
                               *(flux%surface_humidity(i) - humidity(i))
         flux%latent(i) = -latent_heat(i)*flux%evaporation(i)
      end do
      if (request%for_host) then
         flux%host%bulk_wind = speed
         flux%host%heat_capacity = heat_capacity
         flux%host%latent_heat = latent_heat
         flux%host%temperature_difference = temperature - state%sst
         flux%host%humidity_difference = humidity - flux%surface_humidity
         flux%host%heat_ratio = 1
         flux%host%moisture_ratio = 1
      end if
      if (.not. request%derivatives) return
      flux%sensible_derivative = -flux%density*speed*flux%heat_coefficient*heat_capacity
      flux%latent_derivative = -flux%density*speed*flux%moisture_coefficient &
                               *latent_slope(state, surface, humidity)
   end subroutine bulk_formulas

   !> For a scheme that starts from its neutral coefficients at 10 m.
   pure subroutine set_neutral_from_coefficients(drag, heat, moisture, host)
      real(wp), intent(in) :: drag(nb), heat(nb), moisture(nb)  !! [1]
      type(host_values_t), intent(inout) :: host

      host%neutral_drag = drag
      host%neutral_heat = heat
      host%neutral_moisture = moisture
      host%log_z0 = -von_karman/sqrt(drag)
   end subroutine set_neutral_from_coefficients

   !> For a scheme that starts from its roughness lengths.
   pure subroutine set_neutral_from_roughness(karman, log_z0, log_z0t, log_z0q, host)
      real(wp), intent(in) :: karman                                !! [1]
      real(wp), intent(in) :: log_z0(nb), log_z0t(nb), log_z0q(nb)  !! Over 10 m [1]
      type(host_values_t), intent(inout) :: host

      host%neutral_drag = (karman/log_z0)**2
      host%neutral_heat = karman**2/(log_z0*log_z0t)
      host%neutral_moisture = karman**2/(log_z0*log_z0q)
      host%log_z0 = log_z0
   end subroutine set_neutral_from_roughness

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
      real(wp) :: share(nb)  !! A host's surface humidity over the scheme's [1]
      integer :: k

      share = 1
      if (state%has_surface_humidity) then
         call surface(state, state%sst, warm_humidity, warm_heat)
         share = state%surface_humidity/warm_humidity
      end if
      slope = 0
      do k = 1, size(weight)
         call surface(state, state%sst + k*step, warm_humidity, warm_heat)
         call surface(state, state%sst - k*step, cold_humidity, cold_heat)
         if (state%has_surface_humidity) then
            warm_humidity = share*warm_humidity
            cold_humidity = share*cold_humidity
         end if
         slope = slope + weight(k)*(warm_heat*(warm_humidity - humidity) &
                                    - cold_heat*(cold_humidity - humidity))
      end do
   end function latent_slope
end module bulkflux_bulk_formulas
