!> One solver of Monin-Obukhov similarity with exchangeable parts, and Kondo's full solution as one
!> choice of them. Equations are Kondo's (1973), section 8, solved forward from the measurements.
module bulkflux_similarity
   use, intrinsic :: iso_c_binding, only: c_double
   use bulkflux_broyden, only: check_guess, guess_t, improve_guess, most_passes, start_guess, &
      zeta_limits
   use bulkflux_bulk_formulas, only: bulk_formulas, set_neutral_from_roughness, surface_at_sst
   use bulkflux_constants, only: celsius_offset_273p16, standard_gravity, standard_height, &
      virtual_factor, von_karman
   use bulkflux_flags, only: clamp, flag_clamped, flag_outside
   use bulkflux_iteration, only: all_converged, flag_unconverged
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_kondo, only: kondo_density, kondo_surface, neutral_coefficients
   use bulkflux_moist_air, only: air_density, air_heat_capacity, air_viscosity
   use bulkflux_neutral_profile, only: height_factor, shifted_to_height
   use bulkflux_parts, only: buoyancy_moist, functions_ito, parts_from_parameters, &
      roughness_charnock, roughness_kondo, roughness_smooth, similarity_parts, sublayer_kondo_fit
   use bulkflux_saturation, only: tetens_saturation
   use bulkflux_sublayer, only: smooth_reynolds, sublayer_resistance
   use bulkflux_types, only: flux_t, passes_for, request_t, scheme_t, surface_state_t
   use bulkflux_universal, only: karman_of, neutral_phi, profile_heat, profile_momentum, &
      profile_vapor, psi_near_neutral, psi_of
   use bulkflux_vector_math, only: vexp_short, vlog
   implicit none
   private
   public :: kondo_full, similarity

   real(wp), parameter :: least_wind = 0.3_wp  !! Lets free convection survive a calm [m s-1]
   real(wp), parameter :: least_resistance = 0.5_wp  !! [1]

   type :: pass_t
      real(wp) :: zeta(nb)          !! At the wind's height [1]
      real(wp) :: u_star(nb)        !! [m s-1]
      !> The neutral wind at 10 m with Kondo's roughness, and with any other u* [m s-1]
      real(wp) :: speed(nb)
      !> k times the resistance from the water to each sensor: 38, and the brackets of 44, 45 [1]
      real(wp), dimension(nb) :: momentum, heat, moisture
      real(wp) :: margin(nb)        !! Zero or less where a cap or floor binds [any unit]
   end type pass_t

contains

   pure type(scheme_t) function similarity()
      similarity = scheme_t("similarity", exchange_chosen, tetens_saturation, &
                            pack_sea_points=.true., early_attempts=2)
   end function similarity

   pure type(scheme_t) function kondo_full()
      kondo_full = scheme_t("kondo_full", exchange_kondo, tetens_saturation, &
                            pack_sea_points=.true., early_attempts=2)
   end function kondo_full

   pure subroutine exchange_chosen(state, request, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux

      flux%density = air_density(state%air_temperature, state%humidity, state%pressure)
      call exchange(parts_from_parameters(request%parameters), state, request, flux)
   end subroutine exchange_chosen

   pure subroutine exchange_kondo(state, request, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux

      flux%density = kondo_density
      call exchange(similarity_parts(sublayer=sublayer_kondo_fit), state, request, flux)
   end subroutine exchange_kondo

   pure subroutine exchange(parts, state, request, flux)
      type(similarity_parts), intent(in) :: parts
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux
      real(wp), parameter :: heat_capacity(nb) = air_heat_capacity  !! [J kg-1 K-1]
      real(wp) :: wind(nb)         !! [m s-1]
      real(wp) :: latent_heat(nb)  !! [J kg-1]
      type(pass_t) :: last

      call clamp(state%wind, least_wind, huge(1.0_wp), wind, flux%flag)
      call surface_at_sst(state, kondo_surface, flux%surface_humidity, latent_heat)
      call iterate(parts, state, wind, flux%surface_humidity, request, last, flux%flag)
      call flag_outside(last%margin, tiny(1.0_wp), huge(1.0_wp), flag_clamped, flux%flag)
      call flag_outside(last%zeta, nearest(zeta_limits(1), 1.0_wp), &
                        nearest(zeta_limits(2), -1.0_wp), flag_clamped, flux%flag)
      flux%drag_coefficient = (karman_of(parts%functions)/last%momentum)**2     ! 35
      flux%heat_coefficient = flux%drag_coefficient*last%momentum/last%heat          ! 44
      flux%moisture_coefficient = flux%drag_coefficient*last%momentum/last%moisture  ! 45
      call bulk_formulas(state, request, kondo_surface, wind, state%air_temperature, &
                         state%humidity, heat_capacity, latent_heat, flux)
      flux%friction_velocity = last%u_star
      flux%inverse_length = last%zeta/state%wind_height
      flux%skin_temperature = state%sst
      if (request%for_host) call host_values(parts, state, last, flux)
      if (request%reference) call reference_values(parts%functions, state, last, flux)
   end subroutine exchange

   pure subroutine iterate(parts, state, wind, surface_humidity, request, last, flag)
      type(similarity_parts), intent(in) :: parts
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: wind(nb)              !! [m s-1]
      real(wp), intent(in) :: surface_humidity(nb)  !! [kg kg-1]
      type(request_t), intent(in) :: request
      type(pass_t), intent(out) :: last
      integer(ip), intent(inout) :: flag(nb)
      real(wp), parameter :: tolerance = 1.0e-7_wp  !! [1]
      !> Kondo's fits jump by up to 4e-4 between bands, and a point can cycle across the jump [1]
      real(wp), parameter :: late_tolerance = 1.0e-3_wp
      real(wp) :: humidity(nb)  !! Air less surface, where that gives buoyancy [kg kg-1]
      type(guess_t) :: guess
      integer :: pass

      humidity = 0
      if (parts%buoyancy == buoyancy_moist) humidity = state%humidity - surface_humidity
      call start_guess(guess, state, wind, state%air_temperature - state%sst, humidity, &
                       as_u_star=parts%roughness /= roughness_kondo)
      do pass = 1, passes_for(request, 5, most_passes)
         if (pass > 1) call improve_guess(guess, last%speed, last%zeta, zeta_limits(2))
         call one_pass(parts, state, wind, humidity, guess, last)
         call check_guess(guess, last%speed, last%zeta, &
                          merge(late_tolerance, tolerance, pass == most_passes))
         if (all_converged(guess%convergence)) return
      end do
      call flag_unconverged(guess%convergence, flag)
   end subroutine iterate

   pure subroutine one_pass(parts, state, wind, humidity, guess, new)
      type(similarity_parts), intent(in) :: parts
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: wind(nb)      !! [m s-1]
      real(wp), intent(in) :: humidity(nb)  !! Air less surface, or 0 [kg kg-1]
      type(guess_t), intent(in) :: guess
      type(pass_t), intent(out) :: new
      real(wp) :: z0(nb)              !! [m]
      real(wp) :: inverse_length(nb)  !! [m-1]
      real(wp), dimension(nb) :: log_z0, for_heat, for_vapor  !! ln(z0/10 m); 1/B_H; 1/B_E [1]
      real(wp) :: k  !! [1]

      k = karman_of(parts%functions)
      call surface_parts(parts, state, guess%speed, z0, log_z0, for_heat, for_vapor, new%margin)
      inverse_length = within_limits(guess%zeta)/state%wind_height
      new%momentum = integral(parts%functions, profile_momentum, z0, state%wind_height, &
                              state%log_wind_height - log_z0, inverse_length)
      new%heat = integral(parts%functions, profile_heat, z0, state%temperature_height, &
                          state%log_temperature_height - log_z0, inverse_length)
      if (state%one_scalar_height .and. parts%functions /= functions_ito) then
         new%moisture = new%heat
      else
         new%moisture = integral(parts%functions, profile_vapor, z0, state%humidity_height, &
                                 state%log_humidity_height - log_z0, inverse_length)
      end if
      new%momentum = max(new%momentum, least_resistance)
      new%heat = max(new%heat + k*for_heat, least_resistance)
      new%moisture = max(new%moisture + k*for_vapor, least_resistance)
      new%margin = min(new%margin, min(new%momentum, new%heat, new%moisture) - least_resistance)
      new%u_star = k*wind/new%momentum
      new%speed = new%u_star
      if (parts%roughness == roughness_kondo) new%speed = new%u_star*log_z0*(-1/von_karman)
      new%zeta = within_limits(standard_gravity*state%wind_height*(k/new%u_star)**2 &  ! 43
         *((state%air_temperature - state%sst) &
           /((state%air_temperature + celsius_offset_273p16)*new%heat) &
           + virtual_factor*humidity/((1 + virtual_factor*state%humidity)*new%moisture)))
   end subroutine one_pass

   elemental real(wp) function within_limits(zeta)  ! [1]
      real(wp), intent(in) :: zeta  !! [1]

      within_limits = min(max(zeta, zeta_limits(1)), zeta_limits(2))
   end function within_limits

   !> The roughness length and the sublayer's resistances.
   pure subroutine surface_parts(parts, state, speed, z0, log_z0, for_heat, for_vapor, margin)
      type(similarity_parts), intent(in) :: parts
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: speed(nb)  !! As in pass_t [m s-1]
      real(wp), intent(out) :: z0(nb)    !! [m]
      real(wp), intent(out) :: log_z0(nb), for_heat(nb), for_vapor(nb)  !! [1]
      real(wp), intent(out) :: margin(nb)  !! Zero or less where a cap or floor binds [any unit]
      real(wp) :: viscosity(nb)  !! [m2 s-1]
      real(wp) :: over_root(nb)  !! 1/sqrt(C_DN) [1]
      real(wp) :: u_star(nb)     !! [m s-1]
      real(wp) :: highest(nb)    !! Cap on log_z0: a tenth of the lowest sensor [1]
      type(flux_t) :: neutral

      viscosity = air_viscosity(state%air_temperature)
      margin = 1
      select case (parts%roughness)
      case (roughness_kondo)
         call kondo_fits(speed, neutral, over_root, margin)
         log_z0 = -von_karman*over_root
      case (roughness_charnock)
         log_z0 = vlog(real(parts%charnock, wp)*speed**2/(standard_gravity*standard_height))
      case (roughness_smooth)
         log_z0 = vlog(smooth_reynolds*viscosity/(speed*standard_height))
      case default
         log_z0 = -huge(1.0_wp)
      end select
      log_z0 = max(log_z0, real(log(max(parts%roughness_length, 1.0e-20_c_double)/10), wp))
      highest = min(state%log_wind_height, state%log_temperature_height, &
         state%log_humidity_height, 0.0_wp) - log(10.0_wp)
      margin = min(margin, highest - log_z0)
      log_z0 = min(log_z0, highest)
      z0 = standard_height*vexp_short(log_z0)
      if (parts%sublayer == sublayer_kondo_fit) then  ! 46 and 47
         if (parts%roughness /= roughness_kondo) then
            call kondo_fits(speed*log_z0*(-1/von_karman), neutral, over_root, margin)
         end if
         for_heat = (neutral%drag_coefficient/neutral%heat_coefficient - 1)*over_root
         for_vapor = (neutral%drag_coefficient/neutral%moisture_coefficient - 1)*over_root
      else
         u_star = speed
         if (parts%roughness == roughness_kondo) u_star = -von_karman*speed/log_z0
         for_heat = sublayer_resistance(parts%sublayer, profile_heat, u_star, z0, viscosity)
         for_vapor = sublayer_resistance(parts%sublayer, profile_vapor, u_star, z0, viscosity)
      end if
   end subroutine surface_parts

   !> His neutral coefficients, held at the ends of their range.
   pure subroutine kondo_fits(wind, neutral, over_root, margin)
      real(wp), intent(in) :: wind(nb)        !! Neutral, at 10 m [m s-1]
      type(flux_t), intent(inout) :: neutral
      real(wp), intent(out) :: over_root(nb)  !! 1/sqrt(C_DN) [1]
      real(wp), intent(inout) :: margin(nb)   !! Made zero beyond the range [any unit]
      real(wp) :: within(nb)  !! [m s-1]

      within = min(max(wind, least_wind), 50.0_wp)
      margin = min(margin, merge(0.0_wp, 1.0_wp, abs(within - wind) > 0))
      call neutral_coefficients(within, neutral)
      over_root = 1/sqrt(neutral%drag_coefficient)
   end subroutine kondo_fits

   !> 38 to 40: the integral of phi/z from the roughness length to a height.
   pure function integral(functions, quantity, z0, height, log_ratio, inverse_length)
      integer, intent(in) :: functions, quantity
      real(wp), intent(in) :: z0(nb), height(nb)    !! [m]
      real(wp), intent(in) :: log_ratio(nb)         !! ln(height/z0) [1]
      real(wp), intent(in) :: inverse_length(nb)    !! [m-1]
      real(wp) :: integral(nb)                      !! [1]

      integral = neutral_phi(functions, quantity)*log_ratio &
                 - (psi_of(functions, quantity, height*inverse_length) &
                    - psi_near_neutral(functions, quantity, z0*inverse_length))
   end function integral

   pure function between_heights(functions, quantity, from, to, log_ratio, inverse_length) &
      result(integral)
      integer, intent(in) :: functions, quantity
      real(wp), intent(in) :: from(nb), to(nb)    !! [m]
      real(wp), intent(in) :: log_ratio(nb)       !! ln(to/from) [1]
      real(wp), intent(in) :: inverse_length(nb)  !! [m-1]
      real(wp) :: integral(nb)                    !! [1]

      integral = neutral_phi(functions, quantity)*log_ratio &
                 - (psi_of(functions, quantity, to*inverse_length) &
                    - psi_of(functions, quantity, from*inverse_length))
   end function between_heights

   pure subroutine host_values(parts, state, last, flux)
      type(similarity_parts), intent(in) :: parts
      type(surface_state_t), intent(in) :: state
      type(pass_t), intent(in) :: last
      type(flux_t), intent(inout) :: flux
      real(wp) :: z0(nb)  !! [m]
      real(wp), dimension(nb) :: log_z0, for_heat, for_vapor, further, unused  !! [1]
      real(wp) :: k  !! [1]

      k = karman_of(parts%functions)
      call surface_parts(parts, state, last%speed, z0, log_z0, for_heat, for_vapor, unused)
      call set_neutral_from_roughness(k, log_z0, &
         min(neutral_phi(parts%functions, profile_heat)*log_z0 - k*for_heat, -least_resistance), &
         min(neutral_phi(parts%functions, profile_vapor)*log_z0 - k*for_vapor, -least_resistance), &
         flux%host)
      further = between_heights(parts%functions, profile_heat, state%temperature_height, &
         state%wind_height, state%log_wind_height - state%log_temperature_height, &
         flux%inverse_length)
      flux%host%heat_ratio = height_factor(1/last%heat, further)
      further = between_heights(parts%functions, profile_vapor, state%humidity_height, &
         state%wind_height, state%log_wind_height - state%log_humidity_height, &
         flux%inverse_length)
      flux%host%moisture_ratio = height_factor(1/last%moisture, further)
   end subroutine host_values

   pure subroutine reference_values(functions, state, last, flux)
      integer, intent(in) :: functions
      type(surface_state_t), intent(in) :: state
      type(pass_t), intent(in) :: last
      type(flux_t), intent(inout) :: flux
      real(wp), dimension(nb) :: log_height, further  !! [1]

      log_height = vlog(state%reference_wind_height/standard_height)
      further = between_heights(functions, profile_momentum, state%wind_height, &
         state%reference_wind_height, log_height - state%log_wind_height, flux%inverse_length)
      flux%reference_wind = state%wind*max(1 + further/last%momentum, 0.0_wp)
      further = psi_of(functions, profile_momentum, last%zeta)
      flux%neutral_wind = state%wind*max(1 + (log_height - state%log_wind_height + further) &
                                       /last%momentum, 0.0_wp)
      log_height = vlog(state%reference_height/standard_height)
      further = between_heights(functions, profile_heat, state%temperature_height, &
         state%reference_height, log_height - state%log_temperature_height, flux%inverse_length)
      flux%reference_temperature = shifted_to_height(state%air_temperature, state%sst, &
         1 + further/last%heat)
      further = between_heights(functions, profile_vapor, state%humidity_height, &
         state%reference_height, log_height - state%log_humidity_height, flux%inverse_length)
      flux%reference_humidity = max(shifted_to_height(state%humidity, flux%surface_humidity, &
                                            1 + further/last%moisture), 0.0_wp)
   end subroutine reference_values
end module bulkflux_similarity
