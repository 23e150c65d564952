!> Andreas et al. (2015) over water, without spray or gusts, and Andreas et al. (2005) over ice,
!> in AeroBulk's forms and iterated to convergence.
module bulkflux_andreas
   use bulkflux_aerobulk_air, only: dry_lapse_rate, fluxes_at_wind, gravity, ice_surface, &
      inverse_length_limit, lapse_rate, least_resistance, molar, sea_surface, stratification, &
      virtual
   use bulkflux_andreas_roughness, only: ice_roughness, ice_scalar_roughness, &
      sea_friction_velocity, sea_scalar_roughness
   use bulkflux_broyden, only: check_guess, guess_t, improve_guess, most_passes, start_guess
   use bulkflux_bulk_formulas, only: set_neutral_from_roughness, surface_at_sst, surface_i
   use bulkflux_constants, only: ice_point, standard_height, strongest_fitted_wind, von_karman
   use bulkflux_flags, only: clamp, flag_clamped, flag_outside
   use bulkflux_iteration, only: all_converged, flag_unconverged, update
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_moist_air, only: air_viscosity
   use bulkflux_monin_obukhov, only: psi_at_sensors, sensor_psi_t, shift_to_reference
   use bulkflux_neutral_profile, only: shifted_to_height
   use bulkflux_psi_exact, only: holtslag_de_bruin
   use bulkflux_psi_fitted, only: add_grachev_psi, grachev_zeta_limit, paulson, psi_i
   use bulkflux_saturation, only: goff_saturation
   use bulkflux_types, only: flux_t, passes_for, request_t, scheme_t, surface_state_t
   use bulkflux_vector_math, only: vlog_short
   implicit none
   private
   public :: andreas, sea_ice_andreas

   real(wp), parameter :: ice_zeta_limit = 50.0_wp  !! [1]
   !> Beyond this Richardson number u* is a hundredth of the wind, which is its least [1]
   real(wp), parameter :: richardson_limit = 0.15_wp, least_root = 0.01_wp

   !> What the iteration does not change.
   type :: invariants_t
      logical :: over_ice
      real(wp) :: wind(nb)              !! With its floor [m s-1]
      real(wp) :: theta(nb)             !! Potential temperature at the thermometer [degC]
      real(wp) :: surface_humidity(nb)  !! [kg kg-1]
      real(wp) :: viscosity(nb)         !! Of the air at the thermometer [m2 s-1]
   end type invariants_t

   !> What the sea's drag and roughness take from the air at the wind's height
   type :: wind_level_t
      real(wp) :: richardson(nb)  !! [1]
      real(wp) :: viscosity(nb)   !! [m2 s-1]
   end type wind_level_t

   type :: pass_t
      real(wp) :: u_star(nb)          !! [m s-1]
      real(wp) :: inverse_length(nb)  !! [m-1]
      real(wp) :: theta(nb)           !! At the wind's height [degC]
      real(wp) :: humidity(nb)        !! At the wind's height [kg kg-1]
      !> Each profile's rise from its roughness length to the wind's height [1]
      real(wp), dimension(nb) :: heat, moisture
      real(wp), dimension(nb) :: log_z0, log_z0t, log_z0q  !! Over 10 m [1]
      real(wp) :: margin(nb)          !! Zero or less where a cap or floor binds [1]
   end type pass_t

contains

   pure type(scheme_t) function andreas()
      andreas = scheme_t("andreas", exchange_over_sea, goff_saturation, molar, &
                         lapse_rate=dry_lapse_rate, fitted_wind=strongest_fitted_wind, &
                         pack_sea_points=.true., early_attempts=2)
   end function andreas

   pure type(scheme_t) function sea_ice_andreas() result(scheme)
      scheme = andreas()
      scheme%name = "sea_ice_andreas"
      scheme%exchange => exchange_over_ice
      scheme%over_ice = .true.
   end function sea_ice_andreas

   pure subroutine exchange_over_sea(state, request, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux

      call exchange(.false., sea_psi, sea_surface, state, request, flux)
   end subroutine exchange_over_sea

   pure subroutine exchange_over_ice(state, request, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux

      call exchange(.true., ice_psi, ice_surface, state, request, flux)
   end subroutine exchange_over_ice

   pure subroutine exchange(over_ice, psi, surface, state, request, flux)
      logical, intent(in) :: over_ice
      procedure(psi_i) :: psi
      procedure(surface_i) :: surface
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux
      real(wp) :: latent_heat(nb)  !! [J kg-1]
      real(wp) :: root(nb)         !! sqrt(C_D) [1]
      real(wp) :: least            !! Of C_H and C_E [1]
      type(invariants_t) :: fixed
      type(pass_t) :: last

      call surface_at_sst(state, surface, flux%surface_humidity, latent_heat)
      fixed%over_ice = over_ice
      call clamp(state%wind, merge(0.2_wp, 0.25_wp, over_ice), huge(1.0_wp), fixed%wind, flux%flag)
      fixed%theta = state%air_temperature + lapse_rate*state%temperature_height
      fixed%surface_humidity = flux%surface_humidity
      fixed%viscosity = air_viscosity(fixed%theta)
      call iterate(psi, state, fixed, request, last, flux%flag)
      call flag_outside(last%margin, tiny(1.0_wp), huge(1.0_wp), flag_clamped, flux%flag)
      call flag_outside(max(state%wind_height, state%temperature_height, state%humidity_height) &
                        *last%inverse_length, merge(-ice_zeta_limit, -huge(1.0_wp), over_ice), &
                        merge(ice_zeta_limit, grachev_zeta_limit, over_ice), flag_clamped, &
                        flux%flag)
      root = last%u_star/fixed%wind
      flux%drag_coefficient = max(root, merge(0.0_wp, least_root, over_ice))**2
      least = merge(0.0_wp, 0.35e-3_wp, over_ice)
      call clamp(root*von_karman/last%heat, least, huge(1.0_wp), flux%heat_coefficient, flux%flag)
      call clamp(root*von_karman/last%moisture, least, huge(1.0_wp), flux%moisture_coefficient, &
                 flux%flag)
      call fluxes_at_wind(state, request, surface, fixed%wind, last%theta, last%humidity, &
                          latent_heat, flux)
      flux%friction_velocity = last%u_star
      flux%inverse_length = last%inverse_length
      if (request%for_host) then
         call set_neutral_from_roughness(von_karman, min(last%log_z0, -least_resistance), &
                                         last%log_z0t, last%log_z0q, flux%host)
      end if
      if (request%reference) then
         call shift_to_reference(state, psi, root*state%wind/von_karman, &
                                 (last%theta - state%sst)/last%heat, &
                                 (last%humidity - flux%surface_humidity)/last%moisture, &
                                 dry_lapse_rate(state), flux)
      end if
   end subroutine exchange

   pure subroutine iterate(psi, state, fixed, request, last, flag)
      procedure(psi_i) :: psi
      type(surface_state_t), intent(in) :: state
      type(invariants_t), intent(in) :: fixed
      type(request_t), intent(in) :: request
      type(pass_t), intent(out) :: last
      integer(ip), intent(inout) :: flag(nb)
      real(wp), parameter :: tolerance = 1.0e-6_wp  !! [1]
      !> The fits jump a little between their bands, and a point can cycle across a jump [1]
      real(wp), parameter :: late_tolerance = 5.0e-3_wp
      real(wp) :: zeta(nb)    !! [1]
      real(wp) :: change(nb)  !! Of the viscosity, relative; 1 more if Ri crosses its limit [1]
      type(wind_level_t) :: level, next
      type(guess_t) :: guess
      logical :: level_moves
      integer :: pass

      call start_guess(guess, state, fixed%wind, fixed%theta - state%sst, &
                       state%humidity - fixed%surface_humidity, as_u_star=.true.)
      if (.not. fixed%over_ice) level = wind_level(state, fixed, fixed%theta, state%humidity)
      level_moves = .not. (fixed%over_ice .or. state%one_height)
      change = 0
      do pass = 1, passes_for(request, merge(6, 5, fixed%over_ice), most_passes)
         if (pass > 1) call improve_guess(guess, last%u_star, zeta)
         call one_pass(psi, state, fixed, level, guess, last)
         zeta = state%wind_height*last%inverse_length
         if (level_moves) then
            next = wind_level(state, fixed, last%theta, last%humidity)
            change = abs(next%viscosity/level%viscosity - 1) + merge(1, 0, &
               (next%richardson - richardson_limit)*(level%richardson - richardson_limit) < 0)
         end if
         call check_guess(guess, last%u_star, zeta, &
                          merge(late_tolerance, tolerance, pass == most_passes), change)
         if (all_converged(guess%convergence)) return
         if (level_moves) then
            call update(guess%convergence, level%richardson, next%richardson)
            call update(guess%convergence, level%viscosity, next%viscosity)
         end if
      end do
      call flag_unconverged(guess%convergence, flag)
   end subroutine iterate

   pure type(wind_level_t) function wind_level(state, fixed, theta, humidity) result(level)
      type(surface_state_t), intent(in) :: state
      type(invariants_t), intent(in) :: fixed
      real(wp), intent(in) :: theta(nb)     !! [degC]
      real(wp), intent(in) :: humidity(nb)  !! [kg kg-1]

      level%richardson = stratification(state%wind_height, state%sst, fixed%surface_humidity, &
                                        theta, humidity)*state%wind_height/fixed%wind**2
      level%viscosity = air_viscosity(theta)
   end function wind_level

   pure subroutine one_pass(psi, state, fixed, level, guess, new)
      procedure(psi_i) :: psi
      type(surface_state_t), intent(in) :: state
      type(invariants_t), intent(in) :: fixed
      type(wind_level_t), intent(in) :: level  !! Not read over ice
      type(guess_t), intent(in) :: guess
      type(pass_t), intent(out) :: new
      real(wp) :: rise(nb)  !! Of a profile, up to its sensor [1]
      real(wp) :: kelvin    !! [K]
      real(wp) :: moist     !! Virtual temperature over temperature [1]
      type(sensor_psi_t) :: at
      integer :: i

      call psi_at_sensors(state, psi, within_limit(guess%zeta/state%wind_height), .true., at)
      if (fixed%over_ice) then
         call drag_over_ice(state, fixed, at%wind, guess%speed, new)
      else
         call drag_over_sea(state, fixed, level, at%wind, guess%speed, new)
      end if
      new%heat = max(state%log_wind_height - new%log_z0t - at%heat_at_wind, least_resistance)
      new%moisture = max(state%log_wind_height - new%log_z0q - at%heat_at_wind, least_resistance)
      if (state%one_height) then
         new%theta = fixed%theta
         new%humidity = state%humidity
      else
         rise = max(state%log_temperature_height - new%log_z0t - at%temperature, least_resistance)
         new%margin = min(new%margin, rise - least_resistance)
         new%theta = max(shifted_to_height(fixed%theta, state%sst, new%heat/rise), -ice_point/2)
         rise = max(state%log_humidity_height - new%log_z0q - at%humidity, least_resistance)
         new%humidity = min(max(shifted_to_height(state%humidity, fixed%surface_humidity, &
                                                  new%moisture/rise), 0.0_wp), 1.0_wp)
      end if
      do i = 1, nb
         kelvin = new%theta(i) + ice_point
         moist = 1 + virtual*new%humidity(i)
         new%inverse_length(i) = within_limit(gravity*von_karman**2 &
            *((new%theta(i) - state%sst(i))*moist*new%moisture(i) &
              + virtual*kelvin*(new%humidity(i) - fixed%surface_humidity(i))*new%heat(i)) &
            /(new%heat(i)*new%moisture(i)*max(new%u_star(i)**2*kelvin*moist, 1.0e-9_wp)))
         new%margin(i) = min(new%margin(i), min(new%heat(i), new%moisture(i)) - least_resistance, &
                             inverse_length_limit - abs(new%inverse_length(i)))
      end do
   end subroutine one_pass

   !> u* from the neutral wind at 10 m, and the roughness lengths from u*.
   pure subroutine drag_over_sea(state, fixed, level, psi, u_star, new)
      type(surface_state_t), intent(in) :: state
      type(invariants_t), intent(in) :: fixed
      type(wind_level_t), intent(in) :: level
      real(wp), intent(in) :: psi(nb)     !! For the wind [1]
      real(wp), intent(in) :: u_star(nb)  !! The guess [m s-1]
      type(pass_t), intent(inout) :: new
      real(wp) :: least(nb)  !! [m s-1]

      least = least_root*fixed%wind
      new%u_star = sea_friction_velocity(fixed%wind, &
                                         (state%log_wind_height - psi)*(1/von_karman), u_star)
      new%u_star = merge(new%u_star, least, level%richardson < richardson_limit)
      new%margin = new%u_star - least
      new%log_z0 = state%log_wind_height - von_karman*fixed%wind/max(new%u_star, least) - psi
      call sea_scalar_roughness(new%log_z0, new%u_star, level%viscosity, new%log_z0t, &
                                new%log_z0q, new%margin)
   end subroutine drag_over_sea

   !> The roughness lengths from u*, and u* from the wind's profile.
   pure subroutine drag_over_ice(state, fixed, psi, u_star, new)
      type(surface_state_t), intent(in) :: state
      type(invariants_t), intent(in) :: fixed
      real(wp), intent(in) :: psi(nb)     !! For the wind [1]
      real(wp), intent(in) :: u_star(nb)  !! The guess [m s-1]
      type(pass_t), intent(inout) :: new
      real(wp) :: z0(nb)    !! [m]
      real(wp) :: rise(nb)  !! [1]

      z0 = ice_roughness(u_star, fixed%viscosity)
      new%margin = 0.1_wp*state%wind_height - z0
      z0 = min(z0, 0.1_wp*state%wind_height, 1.0_wp)
      new%log_z0 = vlog_short(z0*(1/standard_height))
      call ice_scalar_roughness(new%log_z0, z0*u_star/fixed%viscosity, new%log_z0t, new%log_z0q)
      rise = state%log_wind_height - new%log_z0 - psi
      new%margin = min(new%margin, rise - least_resistance)
      new%u_star = von_karman*fixed%wind/max(rise, least_resistance)
   end subroutine drag_over_ice

   elemental real(wp) function within_limit(inverse_length)  ! [m-1]
      real(wp), intent(in) :: inverse_length  !! [m-1]

      within_limit = min(max(inverse_length, -inverse_length_limit), inverse_length_limit)
   end function within_limit

   pure subroutine sea_psi(zeta, momentum, heat)
      real(wp), intent(in) :: zeta(nb)                           !! [1]
      real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]

      call paulson(16.0_wp, zeta, momentum, heat)
      call add_grachev_psi(zeta, momentum, heat)
   end subroutine sea_psi

   pure subroutine ice_psi(zeta, momentum, heat)
      real(wp), intent(in) :: zeta(nb)                           !! [1]
      real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]
      real(wp) :: stable(nb)  !! [1]

      call paulson(16.0_wp, max(zeta, -ice_zeta_limit), momentum, heat)
      stable = holtslag_de_bruin(min(zeta, ice_zeta_limit))
      if (present(momentum)) momentum = momentum + stable
      if (present(heat)) heat = heat + stable
   end subroutine ice_psi
end module bulkflux_andreas
