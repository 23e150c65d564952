!> COARE 3.0, 3.5 and 3.6 (Fairall et al. 1996, 2003; Edson et al. 2013), with the rounded
!> constants and exponents of NOAA's programs.
module bulkflux_coare
   use bulkflux_bulk_formulas, only: bulk_formulas, set_neutral_from_roughness, surface_i
   use bulkflux_coare_properties, only: coare_molar, coare_surface, coare_surface_3p6, &
      lapse_rate_2003, lapse_rate_3p6, pressure_drop_3p6, properties_t, set_properties, &
      version_3p0, version_3p5, version_3p6
   use bulkflux_coare_roughness, only: charnock_2003, charnock_2013, log_scalar_roughness, &
      roughness, wave_height_3p6, z0_min
   use bulkflux_coare_skin, only: rain_heat_flux, set_skin_properties, skin_properties_t, &
      update_skin
   use bulkflux_coare_warm_layer, only: advance_layer
   use bulkflux_constants, only: standard_height, strongest_fitted_wind, virtual_factor, von_karman
   use bulkflux_flags, only: flag_clamped, flag_outside
   use bulkflux_iteration, only: all_converged, convergence_t, flag_unconverged, mark_converged, &
      mark_within, start_iteration, update
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_moist_air, only: air_heat_capacity
   use bulkflux_monin_obukhov, only: psi_at_sensors, sensor_psi_t, set_wind_level_ratios, &
      shift_to_reference
   use bulkflux_psi_fitted, only: coare_psi, coare_wind_2003, coare_wind_2013, coare_wind_guess, &
      coare_zeta_limit, psi_i
   use bulkflux_quantities, only: in_boundary_layer_height, in_latitude, in_salinity
   use bulkflux_saturation, only: buck_over_ice_below_zero, buck_saturation
   use bulkflux_sea_water, only: greatest_depression
   use bulkflux_types, only: flux_t, passes_for, request_t, scheme_t, surface_state_t
   use bulkflux_vector_math, only: vlog, vlog_short, vpow_short
   implicit none
   private
   public :: coare3p0, coare3p5, coare3p6

   real(wp), parameter :: gustiness = 1.2_wp         !! beta [1]
   real(wp), parameter :: least_resistance = 0.5_wp  !! Binds only within a metre of the sea [1]

   !> All that one pass hands to the next. A point that has converged keeps it, and so repeats its
   !> result.
   type :: guess_t
      real(wp) :: wind(nb)            !! With gusts [m s-1]
      real(wp) :: u_star(nb)          !! [m s-1]
      real(wp) :: inverse_length(nb)  !! [m-1]
      real(wp) :: charnock(nb)        !! [1]
      real(wp) :: depression(nb)      !! Of the skin [K]
      real(wp) :: thickness(nb)       !! Of the skin [m]
   end type guess_t

   type :: pass_t
      type(guess_t) :: guess  !! With which it began
      type(guess_t) :: next   !! What its fluxes give
      real(wp) :: t_star(nb)  !! [K]
      real(wp) :: q_star(nb)  !! [kg kg-1]
      real(wp), dimension(nb) :: heat, moisture  !! Each scale over its air-sea difference [1]
      real(wp) :: z0(nb)      !! [m]
      real(wp) :: margin(nb)  !! Zero where a floor on a resistance binds [1]
   end type pass_t

contains

   pure type(scheme_t) function coare3p0() result(scheme)
      scheme = coare("coare3p0", version_3p0)
   end function coare3p0

   pure type(scheme_t) function coare3p5() result(scheme)
      scheme = coare("coare3p5", version_3p5)
   end function coare3p5

   pure type(scheme_t) function coare3p6() result(scheme)
      scheme = coare("coare3p6", version_3p6)
      scheme%further_inputs(in_salinity) = .true.
      scheme%full_humidity => buck_over_ice_below_zero
      scheme%lapse_rate => lapse_rate_3p6
      scheme%pressure_drop = pressure_drop_3p6
   end function coare3p6

   pure type(scheme_t) function coare(name, version) result(scheme)
      character(len=*), intent(in) :: name
      integer, intent(in) :: version

      scheme = scheme_t(name, exchange, buck_saturation, coare_molar, has_cool_skin=.true., &
                        warm_layer=advance_layer, has_daily_layer=.true., has_rain_heat=.true., &
                        has_waves=.true., fitted_wind=strongest_fitted_wind, &
                        pack_sea_points=.true., early_attempts=1)
      scheme%further_inputs([in_latitude, in_boundary_layer_height]) = .true.
      scheme%lapse_rate => lapse_rate_2003
      scheme%parameters(1) = version
   end function coare

   pure subroutine exchange(state, request, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux

      select case (nint(request%parameters(1)))
      case (version_3p0)
         call solve(version_3p0, psi_2003, coare_surface, state, request, flux)
      case (version_3p5)
         call solve(version_3p5, psi_2013, coare_surface, state, request, flux)
      case default
         call solve(version_3p6, psi_2013, coare_surface_3p6, state, request, flux)
      end select
   end subroutine exchange

   pure subroutine solve(version, psi, surface, state, request, flux)
      integer, intent(in) :: version
      procedure(psi_i) :: psi
      procedure(surface_i) :: surface
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux
      real(wp), parameter :: heat_capacity(nb) = air_heat_capacity  !! [J kg-1 K-1]
      real(wp) :: root(nb)     !! sqrt(C_D) [1]
      real(wp) :: log_z0t(nb)  !! Over 10 m [1]
      type(properties_t) :: p
      type(pass_t) :: last

      call set_properties(version, state, p)
      call iterate(psi, state, request, p, last, flux%flag)
      call flag_outside(min(last%margin, greatest_depression - abs(last%next%depression), &
                            last%z0 - z0_min, &
                            state%wind_height*0.1_wp*(1 - epsilon(1.0_wp)) - last%z0), &
                        tiny(1.0_wp), huge(1.0_wp), flag_clamped, flux%flag)
      call flag_outside(state%wind_height*last%guess%inverse_length, -coare_zeta_limit, &
                        coare_zeta_limit, flag_clamped, flux%flag)
      root = last%next%u_star/last%next%wind
      flux%drag_coefficient = root**2
      flux%heat_coefficient = root*last%heat
      flux%moisture_coefficient = root*last%moisture
      flux%density = p%density
      flux%surface_humidity = p%surface_humidity
      ! A cooler skin acts as warmer, moister air would.
      call bulk_formulas(state, request, surface, last%next%wind, p%theta + last%guess%depression, &
                         state%humidity + p%humidity_slope*last%guess%depression, heat_capacity, &
                         p%latent_heat, flux)
      flux%surface_humidity = p%surface_humidity - p%humidity_slope*last%guess%depression
      flux%friction_velocity = last%next%u_star
      flux%inverse_length = last%guess%inverse_length
      flux%skin_temperature = state%sst - last%next%depression
      if (request%rain) flux%rain_heat = rain_heat_flux(state, p, last%next%depression)
      if (request%for_host) then
         call set_wind_level_ratios(state, psi, last%heat, last%moisture, flux)
         log_z0t = log_scalar_roughness(p, last%z0, last%next%u_star)
         call set_neutral_from_roughness(von_karman, vlog(min(last%z0/standard_height, 0.9_wp)), &
                                         log_z0t, log_z0t, flux%host)
      end if
      if (request%reference) then
         call shift_to_reference(state, psi, root*state%wind/von_karman, last%t_star/von_karman, &
                                 last%q_star/von_karman, p%gravity/air_heat_capacity, flux)
      end if
   end subroutine solve

   !> The result of ten passes; a point stops sooner once further passes would not matter.
   !> Points whose first guess of z/L exceeds 50 keep the scales of the first pass, and are flagged.
   pure subroutine iterate(psi, state, request, p, last, flag)
      procedure(psi_i) :: psi
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(properties_t), intent(in) :: p
      type(pass_t), intent(out) :: last
      integer(ip), intent(inout) :: flag(nb)
      integer, parameter :: least_passes = 4  !! Hardly a point could stop sooner.
      real(wp), parameter :: tolerance = 1.0e-4_wp  !! [1]
      real(wp), parameter :: unsettled = 5.0e-3_wp  !! A last change that is flagged [1]
      real(wp) :: wave_height(nb)  !! [m]
      real(wp) :: heat(nb)         !! That of the pass before [1]
      real(wp) :: size(nb), change(nb)  !! Of the product of u*, the wind and that [m2 s-2]
      type(skin_properties_t) :: skin
      type(pass_t) :: first
      type(convergence_t) :: convergence, decoupled
      integer :: pass, passes, i

      call first_guess(state, request, p, last, wave_height, decoupled)
      if (request%cool_skin) call set_skin_properties(state, p, skin)
      passes = passes_for(request, merge(7, 6, request%cool_skin), 10)
      call start_iteration(convergence)
      do pass = 1, passes
         call update_guess(convergence, request%cool_skin, last%guess, last%next)
         heat = last%heat
         call one_pass(psi, state, p, wave_height, pass == 1, last)
         if (request%cool_skin) then
            call update_skin(state, p, skin, last%next%u_star, last%t_star, last%q_star, &
                             last%guess%depression, last%guess%thickness, last%next%depression, &
                             last%next%thickness)
         end if
         if (pass == 1 .and. .not. all_converged(decoupled)) first = last
         if (pass < min(least_passes, passes)) cycle
         associate (old => last%guess, new => last%next)
            do i = 1, nb
               size(i) = new%u_star(i)*new%wind(i)*last%heat(i)
               change(i) = (abs(new%u_star(i) - old%u_star(i))*new%wind(i) &
                            + abs(new%wind(i) - old%wind(i))*new%u_star(i))*last%heat(i) &
                           + abs(last%heat(i) - heat(i))*new%u_star(i)*new%wind(i) &
                           + abs(new%depression(i) - old%depression(i))*size(i)
            end do
         end associate
         call mark_within(convergence, change, size, tolerance)
         if (all_converged(convergence)) exit
      end do
      if (request%attempt == 0) call mark_within(convergence, change, size, unsettled)
      call flag_unconverged(convergence, flag)
      if (all_converged(decoupled)) return
      call flag_unconverged(decoupled, flag)
      first%next%wind = last%next%wind
      call update_pass(decoupled, last, first)
   end subroutine iterate

   !> From a bulk Richardson number (Grachev and Fairall 1997).
   pure subroutine first_guess(state, request, p, start, wave_height, decoupled)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(properties_t), intent(in) :: p
      type(pass_t), intent(out) :: start
      real(wp), intent(out) :: wave_height(nb)  !! [m]
      type(convergence_t), intent(out) :: decoupled
      real(wp) :: u10(nb)  !! [m s-1]
      real(wp) :: z0(nb)   !! [m]
      real(wp), dimension(nb) :: log_z0, log_z0t  !! Over 10 m [1]
      real(wp) :: richardson, ratio, stable(nb), unstable  !! [1]
      type(guess_t) :: guess
      type(sensor_psi_t) :: at
      integer :: i

      guess%wind = sqrt(state%wind**2 + 0.25_wp)
      guess%depression = merge(0.3_wp, 0.0_wp, request%cool_skin)*p%water
      guess%thickness = 0.001_wp
      u10 = guess%wind*log(1.0e5_wp)/(state%log_wind_height + log(1.0e5_wp))
      guess%u_star = 0.035_wp*u10
      z0 = 0.011_wp*guess%u_star**2/p%gravity + 0.11_wp*p%viscosity/guess%u_star
      log_z0 = vlog_short(min(z0, 0.1_wp*state%wind_height, 9.0_wp)*(1/standard_height))
      log_z0t = (von_karman**2/0.00115_wp)/log_z0
      do i = 1, nb
         ratio = (state%log_wind_height(i) - log_z0(i))**2 &
                 /(state%log_temperature_height(i) - log_z0t(i))
         richardson = p%gravity(i)*state%wind_height(i)/(p%kelvin(i)*guess%wind(i)**2) &
                      *(p%theta(i) - state%sst(i) + guess%depression(i) &
                        + virtual_factor*p%kelvin(i)*(state%humidity(i) - p%surface_humidity(i)))
         stable(i) = (ratio + 3*richardson)*richardson
         unstable = ratio*richardson/(state%wind_height(i) - min(richardson, 0.0_wp) &
                                      *(0.004_wp*gustiness**3)*state%boundary_layer_height(i))
         guess%inverse_length(i) = merge(unstable, stable(i)/state%wind_height(i), richardson < 0)
      end do
      call start_iteration(decoupled)  ! NOAA's test holds for either sign of the Richardson number.
      call mark_converged(decoupled, max(stable, 0.0_wp), nearest(50.0_wp, 1.0_wp))
      wave_height = state%wave_height
      if (p%version == version_3p0) then
         guess%charnock = charnock_2003(guess%wind)
         call psi_at_sensors(state, psi_2003, guess%inverse_length, .false., at)
      else
         guess%charnock = charnock_2013(u10)
         call psi_at_sensors(state, psi_guess, guess%inverse_length, .false., at)
      end if
      if (p%version == version_3p6 .and. state%with_waves) wave_height = wave_height_3p6(state, u10)
      start%guess = guess
      start%next = guess
      call set_scales(state, p, log_z0, log_z0t, at, start)
   end subroutine first_guess

   !> All of a pass but the skin.
   pure subroutine one_pass(psi, state, p, wave_height, is_first, this)
      procedure(psi_i) :: psi
      type(surface_state_t), intent(in) :: state
      type(properties_t), intent(in) :: p
      real(wp), intent(in) :: wave_height(nb)  !! [m]
      logical, intent(in) :: is_first
      type(pass_t), intent(inout) :: this
      real(wp) :: log_z0(nb)    !! ln(z0/10 m) [1]
      real(wp) :: buoyancy(nb)  !! Its flux times the mixed depth [m3 s-3]
      real(wp) :: gust(nb)      !! [m s-1]
      type(sensor_psi_t) :: at

      call psi_at_sensors(state, psi, this%guess%inverse_length, .false., at)
      this%z0 = roughness(state, p, wave_height, this%guess%u_star, this%guess%charnock, is_first)
      log_z0 = vlog_short(this%z0*(1/standard_height))
      call set_scales(state, p, log_z0, log_scalar_roughness(p, this%z0, this%guess%u_star), at, &
                      this)
      buoyancy = -p%gravity*state%boundary_layer_height*this%next%u_star &
                 *(this%t_star*p%gust_expansion + virtual_factor*this%q_star)
      gust = vpow_short(max(buoyancy, 1.0e-30_wp), 0.333_wp)
      this%next%wind = sqrt(state%wind**2 &
                            + max(merge(gustiness*gust, 0.2_wp, buoyancy > 0), 1.0e-3_wp)**2)
      if (p%version == version_3p0) return
      this%next%charnock = charnock_2013(-log_z0*this%next%u_star*state%wind &
                                         /(von_karman*this%next%wind))
   end subroutine one_pass

   !> The scales and their Obukhov length, from the wind and the skin's depression in the guess.
   pure subroutine set_scales(state, p, log_z0, log_z0t, psi, this)
      type(surface_state_t), intent(in) :: state
      type(properties_t), intent(in) :: p
      real(wp), intent(in) :: log_z0(nb), log_z0t(nb)  !! Over 10 m [1]
      type(sensor_psi_t), intent(in) :: psi
      type(pass_t), intent(inout) :: this
      real(wp) :: for_wind, for_heat, for_moisture, all_three  !! Resistances [1]
      integer :: i

      do i = 1, nb
         for_wind = max(state%log_wind_height(i) - log_z0(i) - psi%wind(i), least_resistance)
         for_heat = max(state%log_temperature_height(i) - log_z0t(i) - psi%temperature(i), &
                        least_resistance)
         for_moisture = max(state%log_humidity_height(i) - log_z0t(i) - psi%humidity(i), &
                            least_resistance)
         this%margin(i) = min(for_wind, for_heat, for_moisture) - least_resistance
         all_three = von_karman/(for_wind*for_heat*for_moisture)
         this%next%u_star(i) = this%guess%wind(i)*(all_three*for_heat*for_moisture)
         this%heat(i) = all_three*for_wind*for_moisture
         this%moisture(i) = all_three*for_wind*for_heat
      end do
      do i = 1, nb
         this%t_star(i) = this%heat(i)*(p%theta(i) + this%guess%depression(i) - state%sst(i))
         this%q_star(i) = this%moisture(i)*(state%humidity(i) &
            + p%humidity_slope(i)*this%guess%depression(i) - p%surface_humidity(i))
         this%next%inverse_length(i) = von_karman*p%gravity(i) &
            *(this%t_star(i)*p%expansion(i) + virtual_factor*this%q_star(i))/this%next%u_star(i)**2
      end do
   end subroutine set_scales

   pure subroutine update_guess(convergence, with_skin, kept, new)
      type(convergence_t), intent(in) :: convergence
      logical, intent(in) :: with_skin
      type(guess_t), intent(inout) :: kept
      type(guess_t), intent(in) :: new

      call update(convergence, kept%wind, new%wind)
      call update(convergence, kept%u_star, new%u_star)
      call update(convergence, kept%inverse_length, new%inverse_length)
      call update(convergence, kept%charnock, new%charnock)
      if (.not. with_skin) return
      call update(convergence, kept%depression, new%depression)
      call update(convergence, kept%thickness, new%thickness)
   end subroutine update_guess

   pure subroutine update_pass(convergence, kept, new)
      type(convergence_t), intent(in) :: convergence
      type(pass_t), intent(inout) :: kept
      type(pass_t), intent(in) :: new

      call update_guess(convergence, .true., kept%guess, new%guess)
      call update_guess(convergence, .true., kept%next, new%next)
      call update(convergence, kept%t_star, new%t_star)
      call update(convergence, kept%q_star, new%q_star)
      call update(convergence, kept%heat, new%heat)
      call update(convergence, kept%moisture, new%moisture)
      call update(convergence, kept%z0, new%z0)
      call update(convergence, kept%margin, new%margin)
   end subroutine update_pass

   pure subroutine psi_2003(zeta, momentum, heat)
      real(wp), intent(in) :: zeta(nb)                           !! [1]
      real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]

      call coare_psi(zeta, coare_wind_2003, momentum, heat)
   end subroutine psi_2003

   pure subroutine psi_2013(zeta, momentum, heat)
      real(wp), intent(in) :: zeta(nb)                           !! [1]
      real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]

      call coare_psi(zeta, coare_wind_2013, momentum, heat)
   end subroutine psi_2013

   pure subroutine psi_guess(zeta, momentum, heat)
      real(wp), intent(in) :: zeta(nb)                           !! [1]
      real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]

      call coare_psi(zeta, coare_wind_guess, momentum, heat)
   end subroutine psi_guess
end module bulkflux_coare
