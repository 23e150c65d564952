!> What the schemes of Monin-Obukhov similarity share: profiles at each sensor's height, and the
!> values that they imply at the reference height.
module bulkflux_monin_obukhov
   use bulkflux_constants, only: standard_height, von_karman
   use bulkflux_flags, only: flag_extrapolated, flag_outside
   use bulkflux_kinds, only: nb, wp
   use bulkflux_neutral_profile, only: height_factor
   use bulkflux_psi_fitted, only: psi_i
   use bulkflux_types, only: flux_t, surface_state_t
   use bulkflux_vector_math, only: vlog
   implicit none
   private
   public :: flag_two_solutions, psi_at_sensors, set_wind_level_ratios, shift_to_reference

   !> The profile functions at the three sensors, and that for heat at the wind's height.
   type, public :: sensor_psi_t
      real(wp), dimension(nb) :: wind, temperature, humidity, heat_at_wind  !! [1]
   end type sensor_psi_t

contains

   !> Sensors that share a height share the work. heat_at_wind is set only if `at_wind` is true.
   pure subroutine psi_at_sensors(state, psi, inverse_length, at_wind, at)
      type(surface_state_t), intent(in) :: state
      procedure(psi_i) :: psi
      real(wp), intent(in) :: inverse_length(nb)  !! [m-1]
      logical, intent(in) :: at_wind
      type(sensor_psi_t), intent(inout) :: at

      if (state%one_height) then
         call psi(state%wind_height*inverse_length, at%wind, at%temperature)
         if (at_wind) at%heat_at_wind = at%temperature
      else
         if (at_wind) then
            call psi(state%wind_height*inverse_length, at%wind, at%heat_at_wind)
         else
            call psi(state%wind_height*inverse_length, momentum=at%wind)
         end if
         call psi(state%temperature_height*inverse_length, heat=at%temperature)
      end if
      if (state%one_scalar_height) then
         at%humidity = at%temperature
      else
         call psi(state%humidity_height*inverse_length, heat=at%humidity)
      end if
   end subroutine psi_at_sensors

   !> Where heat and vapour pull the buoyancy opposite ways, the equations can have a stable and an
   !> unstable solution, and the fluxes jump from one to the other.
   pure subroutine flag_two_solutions(state, heat_coefficient_jumps, flux)
      type(surface_state_t), intent(in) :: state
      logical, intent(in) :: heat_coefficient_jumps  !! At neutral, by less than a factor of 2
      type(flux_t), intent(inout) :: flux
      real(wp), parameter :: as_sensible = 0.072_wp  !! The latent heat's buoyancy, for a watt [1]
      real(wp), dimension(nb) :: above, below        !! Positive where that holds [any unit]

      ! Fog over a warmer sea, with the two fluxes of buoyancy within that factor
      if (heat_coefficient_jumps) then
         call flag_outside(min(2.1_wp*as_sensible*flux%latent + flux%sensible, &
                               -2.1_wp*flux%sensible - as_sensible*flux%latent), &
                           -huge(1.0_wp), 0.0_wp, flag_extrapolated, flux%flag)
      end if
      if (state%one_height) return
      ! Warm, dry air, measured above a light wind, or in stable air far below the wind
      above = min(2 - state%wind, max(state%temperature_height, state%humidity_height) &
                  - 1.25_wp*state%wind_height)
      below = min(state%wind_height*flux%inverse_length - 0.5_wp, &
                  state%wind_height - 5.5_wp*min(state%temperature_height, state%humidity_height))
      call flag_outside(min(flux%sensible, -flux%latent, max(above, below)), -huge(1.0_wp), &
                        0.0_wp, flag_extrapolated, flux%flag)
   end subroutine flag_two_solutions

   !> For a scheme whose coefficients apply at the sensors, with the Obukhov length that is in flux.
   pure subroutine set_wind_level_ratios(state, psi, heat, moisture, flux)
      type(surface_state_t), intent(in) :: state
      procedure(psi_i) :: psi
      real(wp), intent(in) :: heat(nb), moisture(nb)  !! Each scale over its difference [1]
      type(flux_t), intent(inout) :: flux
      type(sensor_psi_t) :: at

      call psi_at_sensors(state, psi, flux%inverse_length, .true., at)
      flux%host%heat_ratio = height_factor(heat/von_karman, &
         (state%log_wind_height - state%log_temperature_height) &
         - (at%heat_at_wind - at%temperature))
      flux%host%moisture_ratio = height_factor(moisture/von_karman, &
         (state%log_wind_height - state%log_humidity_height) - (at%heat_at_wind - at%humidity))
   end subroutine set_wind_level_ratios

   !> Carry the measurements to the reference height, with the Obukhov length that is in flux.
   pure subroutine shift_to_reference(state, psi, wind_scale, t_scale, q_scale, lapse_rate, flux)
      type(surface_state_t), intent(in) :: state
      procedure(psi_i) :: psi
      real(wp), intent(in) :: wind_scale(nb)  !! u*/k, less the share of any gusts [m s-1]
      real(wp), intent(in) :: t_scale(nb)     !! theta*/k [K]
      real(wp), intent(in) :: q_scale(nb)     !! q*/k [kg kg-1]
      real(wp), intent(in) :: lapse_rate(nb)  !! [K m-1]
      type(flux_t), intent(inout) :: flux
      real(wp), dimension(nb) :: log_height, momentum, heat  !! At the reference height [1]
      type(sensor_psi_t) :: at

      call psi_at_sensors(state, psi, flux%inverse_length, .false., at)
      call psi(state%reference_height*flux%inverse_length, momentum, heat)
      log_height = vlog(state%reference_height/standard_height)
      flux%reference_temperature = state%air_temperature &
         + t_scale*((log_height - state%log_temperature_height) - (heat - at%temperature)) &
         + lapse_rate*(state%temperature_height - state%reference_height)
      flux%reference_humidity = &
         max(state%humidity + q_scale*((log_height - state%log_humidity_height) &
         - (heat - at%humidity)), 0.0_wp)
      if (.not. state%one_reference_height) then
         call psi(state%reference_wind_height*flux%inverse_length, momentum=momentum)
         log_height = vlog(state%reference_wind_height/standard_height)
      end if
      flux%neutral_wind = max(state%wind + wind_scale*(log_height - state%log_wind_height &
         + at%wind), 0.0_wp)
      flux%reference_wind = max(state%wind + wind_scale*((log_height - state%log_wind_height) &
                                                       - (momentum - at%wind)), 0.0_wp)
   end subroutine shift_to_reference
end module bulkflux_monin_obukhov
