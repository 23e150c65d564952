!> The bulk scheme of ECMWF's IFS, as Brodeau et al. (2017) formulate it, iterated to convergence.
module bulkflux_ecmwf
   use bulkflux_aerobulk_air, only: density_at_wind, dry_lapse_rate, fluxes_at_wind, gravity, &
      heat_capacity, inverse_length_limit, lapse_rate, least_resistance, molar, sea_surface, &
      stratification
   use bulkflux_bulk_formulas, only: set_neutral_from_roughness, surface_at_sst
   use bulkflux_constants, only: ice_point, standard_height, strongest_fitted_wind, von_karman
   use bulkflux_ecmwf_skin, only: advance_layer, non_solar_flux, skin_less_bulk
   use bulkflux_flags, only: clamp, flag_clamped, flag_outside
   use bulkflux_iteration, only: all_converged, convergence_t, flag_unconverged, mark_converged, &
      start_iteration, update
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_moist_air, only: air_viscosity
   use bulkflux_monin_obukhov, only: flag_two_solutions, psi_at_sensors, sensor_psi_t, &
      shift_to_reference
   use bulkflux_neutral_profile, only: shifted_to_height
   use bulkflux_psi_fitted, only: ecmwf_psi, ecmwf_surface_psi, ecmwf_zeta_limits
   use bulkflux_quantities, only: in_roughness_length_cap
   use bulkflux_saturation, only: goff_saturation
   use bulkflux_sea_water, only: greatest_depression, sea_expansion
   use bulkflux_types, only: flux_t, passes_for, request_t, scheme_t, surface_state_t
   use bulkflux_vector_math, only: vlog, vpow
   implicit none
   private
   public :: ecmwf

   real(wp), parameter :: mixed_depth = 1000.0_wp       !! [m]
   real(wp), parameter :: z0_max = 1.0e-3_wp            !! Cap on smooth flow's lengths [m]
   !> The roughness lengths for heat and vapour, over nu/u* [1]
   real(wp), parameter :: heat_reynolds = 0.4_wp, vapor_reynolds = 0.62_wp
   real(wp), parameter :: least_wind = 0.2_wp           !! [m s-1]

   !> The surface, which only a cool skin changes from pass to pass, and the air at its sensor.
   type :: ends_t
      real(wp) :: skin(nb)              !! [degC]
      real(wp) :: surface_humidity(nb)  !! [kg kg-1]
      real(wp) :: latent_heat(nb)       !! [J kg-1]
      real(wp) :: theta(nb)             !! Potential temperature at the thermometer [degC]
      real(wp) :: viscosity(nb)         !! [m2 s-1]
   end type ends_t

   type :: pass_t
      real(wp) :: wind(nb)            !! With gusts [m s-1]
      real(wp) :: u_star(nb)          !! [m s-1]
      real(wp) :: inverse_length(nb)  !! [m-1]
      real(wp) :: theta(nb)           !! At the wind's height [degC]
      real(wp) :: humidity(nb)        !! At the wind's height [kg kg-1]
      real(wp) :: z0(nb)              !! [m]
      real(wp) :: log_z0(nb)          !! ln(z0/10 m) [1]
      !> F: each profile's rise from its roughness length to the wind's height [1]
      real(wp), dimension(nb) :: momentum, heat, moisture
   end type pass_t

contains

   pure type(scheme_t) function ecmwf()
      ecmwf = scheme_t("ecmwf", exchange, goff_saturation, molar, lapse_rate=dry_lapse_rate, &
                       fitted_wind=strongest_fitted_wind, has_cool_skin=.true., &
                       warm_layer=advance_layer, pack_sea_points=.true., early_attempts=2)
      ecmwf%further_inputs(in_roughness_length_cap) = .true.
   end function ecmwf

   pure subroutine exchange(state, request, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux
      type(surface_state_t) :: at_skin
      type(ends_t) :: ends
      type(pass_t) :: last

      ends%skin = state%sst
      call surface_at_sst(state, sea_surface, ends%surface_humidity, ends%latent_heat)
      ends%theta = state%air_temperature + lapse_rate*state%temperature_height
      ends%viscosity = air_viscosity(ends%theta)
      call iterate(state, request, ends, last, flux%flag)
      if (request%cool_skin) then
         at_skin = state
         at_skin%sst = ends%skin
         at_skin%surface_humidity = ends%surface_humidity
         call flag_outside(abs(ends%skin - state%sst), 0.0_wp, 0.999_wp*greatest_depression, &
                           flag_clamped, flux%flag)
         call set_results(at_skin, request, ends, last, flux)
      else
         call set_results(state, request, ends, last, flux)
      end if
   end subroutine exchange

   pure subroutine set_results(state, request, ends, last, flux)
      type(surface_state_t), intent(in) :: state  !! With the skin for its SST
      type(request_t), intent(in) :: request
      type(ends_t), intent(in) :: ends
      type(pass_t), intent(in) :: last
      type(flux_t), intent(inout) :: flux
      real(wp), parameter :: least_coefficient = 1.0e-4_wp  !! [1]
      real(wp) :: root(nb)         !! sqrt(C_D) k [1]
      real(wp) :: log_viscous(nb)  !! ln(nu/u* over 10 m) [1]

      flux%surface_humidity = ends%surface_humidity
      call flag_limits(state, last, flux%flag)
      root = von_karman**2/last%momentum
      call clamp(root/last%momentum, least_coefficient, huge(1.0_wp), flux%drag_coefficient, &
                 flux%flag)
      call clamp(root/last%heat, least_coefficient, huge(1.0_wp), flux%heat_coefficient, flux%flag)
      call clamp(root/last%moisture, least_coefficient, huge(1.0_wp), flux%moisture_coefficient, &
                 flux%flag)
      call fluxes_at_wind(state, request, sea_surface, last%wind, last%theta, last%humidity, &
                          ends%latent_heat, flux)
      flux%friction_velocity = last%u_star
      flux%inverse_length = last%inverse_length
      call flag_two_solutions(state, .false., flux)
      if (request%for_host) then
         log_viscous = vlog(ends%viscosity/last%u_star*(1/standard_height))
         call set_neutral_from_roughness(von_karman, last%log_z0, &
                                         log_scalar_roughness(heat_reynolds, log_viscous), &
                                         log_scalar_roughness(vapor_reynolds, log_viscous), &
                                         flux%host)
      end if
      if (request%reference) then
         call shift_to_reference(state, ecmwf_psi, state%wind/last%momentum, &
                                 (last%theta - state%sst)/last%heat, &
                                 (last%humidity - flux%surface_humidity)/last%moisture, &
                                 dry_lapse_rate(state), flux)
      end if
   end subroutine set_results

   pure subroutine iterate(state, request, ends, last, flag)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(ends_t), intent(inout) :: ends
      type(pass_t), intent(out) :: last
      integer(ip), intent(inout) :: flag(nb)
      real(wp), parameter :: tolerance = 1.0e-4_wp  !! [1]
      real(wp) :: change(nb)  !! Relative, and in tens of kelvins or their worth of vapour [1]
      real(wp) :: expansion(nb)  !! Of the water [K-1]
      real(wp) :: share(nb)      !! A host's surface humidity over the scheme's [1]
      type(pass_t) :: next
      type(convergence_t) :: convergence
      integer :: pass

      last%wind = sqrt(state%wind**2 + 0.25_wp)
      last%u_star = last%wind*(0.029_wp + 0.001_wp*min(last%wind, 18.0_wp))
      last%inverse_length = 0
      last%theta = ends%theta
      last%humidity = state%humidity
      last%z0 = roughness(ends%viscosity/last%u_star, last%u_star, state%roughness_cap)
      last%log_z0 = vlog(last%z0*(1/standard_height))
      last%momentum = state%log_wind_height - last%log_z0
      last%heat = state%log_wind_height + 13.2_wp
      last%moisture = last%heat
      call start_iteration(convergence)
      if (request%cool_skin) then
         expansion = sea_expansion(state%sst)
         call sea_surface(state, state%sst, share, ends%latent_heat)
         share = ends%surface_humidity/share
         call move_skin(state, state%sst - 0.25_wp, share, convergence, ends)
      end if
      do pass = 1, passes_for(request, merge(6, 5, request%cool_skin), 200)
         call one_pass(state, ends, last, next)
         change = ((abs(next%momentum - last%momentum) + abs(next%heat - last%heat))*next%wind &
                   + abs(next%wind - last%wind)*next%momentum)/(next%momentum*next%wind) &
                  + 0.1_wp*abs(next%theta - last%theta) + 250*abs(next%humidity - last%humidity)
         if (request%cool_skin) call renew_skin(state, expansion, share, next, convergence, ends, &
                                                change)
         call update_pass(convergence, last, next)
         call mark_converged(convergence, change, tolerance)
         if (all_converged(convergence)) return
      end do
      call flag_unconverged(convergence, flag)
   end subroutine iterate

   !> From the fluxes of a pass. The skin's step is added to `change`.
   pure subroutine renew_skin(state, expansion, share, this, convergence, ends, change)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: expansion(nb)  !! [K-1]
      real(wp), intent(in) :: share(nb)      !! [1]
      type(pass_t), intent(in) :: this
      type(convergence_t), intent(in) :: convergence
      type(ends_t), intent(inout) :: ends
      real(wp), intent(inout) :: change(nb)  !! [1 or K]
      real(wp) :: density(nb)    !! [kg m-3]
      real(wp) :: turbulent(nb)  !! [W m-2]
      real(wp) :: skin(nb)       !! [degC]

      if (state%has_density) then
         density = state%density
      else
         density = max(density_at_wind(state, this%theta, this%humidity), 1.0_wp)
      end if
      turbulent = density*this%wind*von_karman**2/this%momentum &
                  *(heat_capacity(this%humidity)*(this%theta - ends%skin)/this%heat &
                    + ends%latent_heat*(this%humidity - ends%surface_humidity)/this%moisture)
      skin = skin_less_bulk(state, expansion, this%u_star, &
                            non_solar_flux(state, turbulent, ends%skin))
      skin = state%sst + min(max(skin, -greatest_depression), greatest_depression)
      change = change + abs(skin - ends%skin)
      call move_skin(state, skin, share, convergence, ends)
   end subroutine renew_skin

   pure subroutine move_skin(state, skin, share, convergence, ends)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: skin(nb)   !! [degC]
      real(wp), intent(in) :: share(nb)  !! [1]
      type(convergence_t), intent(in) :: convergence
      type(ends_t), intent(inout) :: ends

      call update(convergence, ends%skin, skin)
      call sea_surface(state, ends%skin, ends%surface_humidity, ends%latent_heat)
      ends%surface_humidity = share*ends%surface_humidity
   end subroutine move_skin

   pure subroutine one_pass(state, ends, old, new)
      type(surface_state_t), intent(in) :: state
      type(ends_t), intent(in) :: ends
      type(pass_t), intent(in) :: old
      type(pass_t), intent(out) :: new
      real(wp) :: viscous(nb)      !! nu/u* [m]
      real(wp) :: log_viscous(nb)  !! ln of that over 10 m [1]
      real(wp) :: gust(nb)         !! [m s-1]
      real(wp) :: low(nb)          !! psi at a roughness length [1]
      type(sensor_psi_t) :: psi

      new%inverse_length = stratification(state%wind_height, ends%skin, ends%surface_humidity, &
                                          old%theta, old%humidity) &
                           *old%momentum**2/(old%wind**2*old%heat)
      new%inverse_length = min(max(new%inverse_length, -inverse_length_limit), inverse_length_limit)
      call psi_at_sensors(state, ecmwf_psi, new%inverse_length, .true., psi)
      call ecmwf_surface_psi(old%z0*new%inverse_length, momentum=low)
      new%u_star = von_karman*old%wind &
                   /max(state%log_wind_height - old%log_z0 - psi%wind + low, least_resistance)
      viscous = ends%viscosity/new%u_star
      new%z0 = roughness(viscous, new%u_star, state%roughness_cap)
      new%log_z0 = vlog(new%z0*(1/standard_height))
      log_viscous = vlog(viscous*(1/standard_height))

      ! Beljaars (1995)
      gust = new%u_star &
             *vpow(max(-(mixed_depth/von_karman)*new%inverse_length, 1.0e-30_wp), 1/3.0_wp)
      new%wind = max(sqrt(state%wind**2 + gust**2), least_wind)

      call ecmwf_surface_psi(new%z0*new%inverse_length, momentum=low)
      new%momentum = max(state%log_wind_height - new%log_z0 - psi%wind + low, least_resistance)
      call ecmwf_surface_psi(min(heat_reynolds*viscous, z0_max)*new%inverse_length, heat=low)
      low = low - log_scalar_roughness(heat_reynolds, log_viscous)
      new%heat = max(state%log_wind_height - psi%heat_at_wind + low, least_resistance)
      new%theta = ends%theta
      if (.not. state%one_height) new%theta = shifted_to_height(ends%theta, ends%skin, &
         new%heat/max(state%log_temperature_height - psi%temperature + low, least_resistance))
      call ecmwf_surface_psi(min(vapor_reynolds*viscous, z0_max)*new%inverse_length, heat=low)
      low = low - log_scalar_roughness(vapor_reynolds, log_viscous)
      new%moisture = max(state%log_wind_height - psi%heat_at_wind + low, least_resistance)
      new%humidity = state%humidity
      if (state%one_height) return
      new%theta = max(new%theta, -ice_point/2)
      new%humidity = max(shifted_to_height(state%humidity, ends%surface_humidity, &
         new%moisture &
         /max(state%log_humidity_height - psi%humidity + low, least_resistance)), 0.0_wp)
   end subroutine one_pass

   elemental real(wp) function roughness(viscous, u_star, cap)  ! [m]
      real(wp), intent(in) :: viscous  !! nu/u* [m]
      real(wp), intent(in) :: cap      !! [m]
      real(wp), intent(in) :: u_star   !! [m s-1]

      roughness = min(min(0.11_wp*viscous, z0_max) + (0.018_wp/gravity)*u_star**2, cap)
   end function roughness

   !> ln of the roughness length for heat or vapour, over 10 m.
   elemental real(wp) function log_scalar_roughness(reynolds, log_viscous)  ! [1]
      real(wp), intent(in) :: reynolds     !! [1]
      real(wp), intent(in) :: log_viscous  !! ln(nu/u* over 10 m) [1]

      log_scalar_roughness = min(log_viscous + log(reynolds), log(z0_max/standard_height))
   end function log_scalar_roughness

   pure subroutine update_pass(convergence, kept, new)
      type(convergence_t), intent(in) :: convergence
      type(pass_t), intent(inout) :: kept
      type(pass_t), intent(in) :: new

      call update(convergence, kept%wind, new%wind)
      call update(convergence, kept%u_star, new%u_star)
      call update(convergence, kept%inverse_length, new%inverse_length)
      call update(convergence, kept%theta, new%theta)
      call update(convergence, kept%humidity, new%humidity)
      call update(convergence, kept%z0, new%z0)
      call update(convergence, kept%log_z0, new%log_z0)
      call update(convergence, kept%momentum, new%momentum)
      call update(convergence, kept%heat, new%heat)
      call update(convergence, kept%moisture, new%moisture)
   end subroutine update_pass

   pure subroutine flag_limits(state, last, flag)
      type(surface_state_t), intent(in) :: state
      type(pass_t), intent(in) :: last
      integer(ip), intent(inout) :: flag(nb)

      call flag_outside(max(state%wind_height, state%temperature_height, state%humidity_height) &
                        *last%inverse_length, ecmwf_zeta_limits(1), ecmwf_zeta_limits(2), &
                        flag_clamped, flag)
      call flag_outside(min(state%roughness_cap - last%z0, last%wind - least_wind, &
                        min(last%momentum, last%moisture) - least_resistance), tiny(1.0_wp), &
                        huge(1.0_wp), flag_clamped, flag)
   end subroutine flag_limits
end module bulkflux_ecmwf
