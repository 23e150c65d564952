!> The logarithmic profiles by which the manual's three schemes, fitted at 10 m, serve any height.
!>
!> The wind, and each air-sea difference, is its 10 m value times 1 + slope ln(z/10 m); the slopes
!> follow from the 10 m coefficients (Kondo 1973, eqs. A.6 to A.10). At 10 m the factor is exactly
!> 1, so the manual's formulas are untouched there.
module bulkflux_neutral_profile
   use bulkflux_bulk_formulas, only: bulk_formulas, set_neutral_from_coefficients, surface_at_sst, &
      surface_i
   use bulkflux_constants, only: celsius_offset_273p16, standard_gravity, standard_height, &
      virtual_factor, von_karman
   use bulkflux_flags, only: flag_clamped, flag_outside
   use bulkflux_iteration, only: all_converged, convergence_t, flag_unconverged, mark_converged, &
      start_iteration, update
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_moist_air, only: air_heat_capacity
   use bulkflux_types, only: flux_t, request_t, surface_state_t
   use bulkflux_vector_math, only: vlog
   implicit none
   private
   public :: adjust_to_10_m, coefficients_i, fluxes_from_10_m_coefficients, height_factor, &
             keep_as_neutral, neutral_wind_from_stress, scales_from_fluxes, set_profile, &
             shifted_to_height

   type, public :: profile_t
      real(wp), dimension(nb) :: wind_slope, temperature_slope, humidity_slope  !! [1]
      !> Each sensor's wind or air-sea difference over that at 10 m [1]
      real(wp), dimension(nb) :: wind, temperature, humidity
   end type profile_t

   abstract interface
      !> Set a scheme's three coefficients in flux, and flag its clamps there.
      pure subroutine coefficients_i(request, wind, difference, flux)
         import :: flux_t, nb, request_t, wp
         implicit none
         type(request_t), intent(in) :: request  !! With the scheme's parameters
         real(wp), intent(in) :: wind(nb)        !! At 10 m [m s-1]
         real(wp), intent(in) :: difference(nb)  !! Sea minus air temperature at 10 m [K]
         type(flux_t), intent(inout) :: flux
      end subroutine coefficients_i
   end interface

   !> A floor on the profile factor. It binds only for sensors within centimetres of the waves'
   !> roughness, in air tens of degrees colder than the sea. [1]
   real(wp), parameter :: least_factor = 0.1_wp

contains

   !> The value at a height over that at 10 m.
   pure function height_factor(slope, log_height)
      real(wp), intent(in) :: slope(nb), log_height(nb)  !! [1]
      real(wp) :: height_factor(nb)                             !! [1]

      height_factor = max(1 + slope*log_height, least_factor)
   end function height_factor

   !> A temperature or humidity at the height where its difference from the surface is `ratio`
   !> times that at its sensor.
   pure function shifted_to_height(value, surface, ratio)
      real(wp), intent(in) :: value(nb), surface(nb)  !! [any one unit]
      real(wp), intent(in) :: ratio(nb)               !! [1]
      real(wp) :: shifted_to_height(nb)                         !! [the same unit]

      shifted_to_height = value + (value - surface)*(ratio - 1)
   end function shifted_to_height

   !> The profiles that the 10 m coefficients in flux imply.
   pure subroutine set_profile(state, flux, profile)
      type(surface_state_t), intent(in) :: state
      type(flux_t), intent(in) :: flux
      type(profile_t), intent(out) :: profile
      real(wp) :: per_root(nb)  !! 1/(k sqrt(C_D)) [1]

      per_root = (1/von_karman)/sqrt(flux%drag_coefficient)
      profile%wind_slope = flux%drag_coefficient*per_root
      profile%temperature_slope = flux%heat_coefficient*per_root
      profile%humidity_slope = flux%moisture_coefficient*per_root
      profile%wind = height_factor(profile%wind_slope, state%log_wind_height)
      profile%temperature = height_factor(profile%temperature_slope, state%log_temperature_height)
      profile%humidity = height_factor(profile%humidity_slope, state%log_humidity_height)
   end subroutine set_profile

   !> Find the 10 m wind and temperature difference whose own profiles pass through the
   !> measurements, by substitution, and set the 10 m coefficients in flux.
   pure subroutine adjust_to_10_m(state, request, coefficients, wind_max, profile, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      procedure(coefficients_i) :: coefficients
      real(wp), intent(in) :: wind_max  !! Caps the 10 m wind in the profiles' slopes [m s-1]
      type(profile_t), intent(out) :: profile
      type(flux_t), intent(inout) :: flux
      integer, parameter :: most_passes = 200
      real(wp), parameter :: tolerance = max(1.0e-13_wp, 8*epsilon(1.0_wp))  !! [1]
      real(wp), dimension(nb) :: wind_factor, temperature_factor  !! [1]
      real(wp) :: wind(nb)        !! At 10 m [m s-1]
      real(wp) :: difference(nb)  !! Sea minus air at 10 m [K]
      integer(ip) :: flag(nb)
      type(convergence_t) :: convergence
      integer :: pass

      wind = state%wind
      difference = state%sst - state%air_temperature
      if (.not. state%at_standard_height .or. request%reference) then
         flag = flux%flag
         wind_factor = 1
         temperature_factor = 1
         call start_iteration(convergence)
         do pass = 1, most_passes
            call coefficients(request, min(wind, wind_max), difference, flux)
            call set_profile(state, flux, profile)
            call mark_converged(convergence, abs(profile%wind - wind_factor) &
                                + abs(profile%temperature - temperature_factor), tolerance)
            if (all_converged(convergence)) exit
            call update(convergence, wind_factor, profile%wind)
            call update(convergence, temperature_factor, profile%temperature)
            wind = state%wind/wind_factor
            difference = (state%sst - state%air_temperature)/temperature_factor
         end do
         flux%flag = flag  ! Only the clamps of the last pass count.
         call flag_unconverged(convergence, flux%flag)
         call flag_outside(merge(wind, 0.0_wp, abs(state%log_wind_height) &
            + abs(state%log_temperature_height) + abs(state%log_humidity_height) > 0), 0.0_wp, &
            wind_max, flag_clamped, flux%flag)
         call flag_outside(min(profile%wind, profile%temperature, profile%humidity), &
                           nearest(least_factor, 1.0_wp), huge(1.0_wp), flag_clamped, flux%flag)
      end if
      if (request%for_host) then  ! A vanishing difference still says stable or unstable.
         flag = flux%flag
         call coefficients(request, wind, 1.0e-20_wp*difference, flux)
         call keep_as_neutral(flux)
         flux%flag = flag
      end if
      call coefficients(request, wind, difference, flux)
   end subroutine adjust_to_10_m

   !> Keep for a host the coefficients that are in flux, before stability changes them.
   pure subroutine keep_as_neutral(flux)
      type(flux_t), intent(inout) :: flux

      call set_neutral_from_coefficients(flux%drag_coefficient, flux%heat_coefficient, &
                                         flux%moisture_coefficient, flux%host)
   end subroutine keep_as_neutral

   !> From the density and the 10 m coefficients in flux to everything else.
   pure subroutine fluxes_from_10_m_coefficients(state, request, surface, speed, profile, flux, &
                                                 heat_capacity)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      procedure(surface_i) :: surface
      real(wp), intent(in) :: speed(nb)       !! The wind with the scheme's floor [m s-1]
      type(profile_t), intent(in) :: profile  !! Read away from 10 m, and for reference values
      type(flux_t), intent(inout) :: flux
      real(wp), intent(in), optional :: heat_capacity(nb)  !! If not the manual's [J kg-1 K-1]
      real(wp), parameter :: manual_heat_capacity(nb) = air_heat_capacity  !! [J kg-1 K-1]
      real(wp) :: latent_heat(nb)  !! [J kg-1]
      real(wp) :: all_three        !! One division serves the three profiles. [1]
      integer :: i

      if (.not. state%at_standard_height) then  ! Kondo (1973), eqs. A.6 to A.8
         do i = 1, nb
            all_three = 1/(profile%wind(i)*profile%temperature(i)*profile%humidity(i))
            flux%drag_coefficient(i) = flux%drag_coefficient(i) &
                                       *(all_three*profile%temperature(i)*profile%humidity(i))**2
            flux%heat_coefficient(i) = flux%heat_coefficient(i)*(all_three*profile%humidity(i))
            flux%moisture_coefficient(i) = flux%moisture_coefficient(i) &
                                           *(all_three*profile%temperature(i))
         end do
      end if
      call surface_at_sst(state, surface, flux%surface_humidity, latent_heat)
      if (present(heat_capacity)) then
         call bulk_formulas(state, request, surface, speed, state%air_temperature, state%humidity, &
                            heat_capacity, latent_heat, flux)
      else
         call bulk_formulas(state, request, surface, speed, state%air_temperature, state%humidity, &
                            manual_heat_capacity, latent_heat, flux)
      end if
      if (request%for_host .and. .not. state%one_height) then
         flux%host%heat_ratio = height_factor(profile%temperature_slope, state%log_wind_height) &
                                /profile%temperature
         flux%host%moisture_ratio = height_factor(profile%humidity_slope, state%log_wind_height) &
                                    /profile%humidity
      end if
      if (request%scales) call scales_from_fluxes(state, flux)
      if (request%reference) call reference_values(state, profile, flux)
   end subroutine fluxes_from_10_m_coefficients

   !> These schemes have no Obukhov length of their own: give the one that their fluxes imply.
   pure subroutine scales_from_fluxes(state, flux)
      type(surface_state_t), intent(in) :: state
      type(flux_t), intent(inout) :: flux
      real(wp), parameter :: least_cube = 1.0e-20_wp  !! Floor on u*^3 in a calm [m3 s-3]

      flux%skin_temperature = state%sst
      flux%friction_velocity = sqrt(flux%stress/flux%density)
      flux%inverse_length = von_karman*standard_gravity &
         *(flux%sensible/(air_heat_capacity*(state%air_temperature + celsius_offset_273p16)) &
         - virtual_factor*flux%evaporation/(1 + virtual_factor*state%humidity)) &
         /(flux%density*max(flux%friction_velocity**3, least_cube))
   end subroutine scales_from_fluxes

   pure subroutine reference_values(state, profile, flux)
      type(surface_state_t), intent(in) :: state
      type(profile_t), intent(in) :: profile
      type(flux_t), intent(inout) :: flux
      real(wp) :: log_height(nb)  !! [1]

      log_height = vlog(state%reference_wind_height/standard_height)
      flux%reference_wind = state%wind*(height_factor(profile%wind_slope, log_height)/profile%wind)
      flux%neutral_wind = flux%reference_wind
      if (.not. state%one_reference_height) then
         log_height = vlog(state%reference_height/standard_height)
      end if
      flux%reference_temperature = shifted_to_height(state%air_temperature, state%sst, &
         height_factor(profile%temperature_slope, log_height)/profile%temperature)
      flux%reference_humidity = shifted_to_height(state%humidity, flux%surface_humidity, &
         height_factor(profile%humidity_slope, log_height)/profile%humidity)
   end subroutine reference_values

   !> For a drag that changes with stability: the wind that gives the same stress in neutral air.
   pure subroutine neutral_wind_from_stress(state, request, coefficients, least_wind, profile, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      procedure(coefficients_i) :: coefficients
      real(wp), intent(in) :: least_wind  !! The scheme's floor [m s-1]
      type(profile_t), intent(in) :: profile
      type(flux_t), intent(inout) :: flux
      real(wp), parameter :: tolerance = max(1.0e-11_wp, 8*epsilon(1.0_wp))  !! [1]
      real(wp), parameter :: no_difference(nb) = 0  !! [K]
      real(wp) :: wind(nb), next(nb)                !! Neutral, at 10 m [m s-1]
      type(flux_t) :: neutral
      type(convergence_t) :: convergence
      integer :: pass

      wind = state%wind/profile%wind
      neutral%flag = 0
      call start_iteration(convergence)
      do pass = 1, 40  ! The stress goes as the first to third power, so each pass halves the error.
         call coefficients(request, wind, no_difference, neutral)
         next = sqrt(flux%stress*wind/(flux%density*neutral%drag_coefficient &
                                       *max(wind, least_wind, tiny(1.0_wp)**0.5_wp)))
         call mark_converged(convergence, (next - wind)/(wind + 0.01_wp), tolerance)
         if (all_converged(convergence) .or. pass == 40) exit
         call update(convergence, wind, next)
      end do
      flux%neutral_wind = wind*height_factor(sqrt(neutral%drag_coefficient)/von_karman, &
                                             vlog(state%reference_wind_height/standard_height))
   end subroutine neutral_wind_from_stress
end module bulkflux_neutral_profile
