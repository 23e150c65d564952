!> The bulk scheme of ECMWF's IFS, as Brodeau et al. (2017) formulate it, iterated to convergence.
module bulkflux_ecmwf
   use bulkflux_aerobulk_air, only: density_at_wind, dry_lapse_rate, fluxes_at_wind, gravity, &
      heat_capacity, inverse_length_limit, lapse_rate, least_resistance, molar, sea_surface, &
      stratification
   use bulkflux_broyden, only: check_guess, guess_t, improve_guess, most_passes, start_guess
   use bulkflux_bulk_formulas, only: set_neutral_from_roughness, surface_at_sst
   use bulkflux_constants, only: ice_point, standard_height, strongest_fitted_wind, von_karman
   use bulkflux_ecmwf_skin, only: advance_layer, non_solar_flux, skin_less_bulk
   use bulkflux_flags, only: clamp, flag_clamped, flag_outside
   use bulkflux_iteration, only: all_converged, convergence_t, flag_unconverged, update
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
   use bulkflux_vector_math, only: vlog, vlog_short, vpow_short
   implicit none
   private
   public :: ecmwf

   real(wp), parameter :: mixed_depth = 1000.0_wp       !! [m]
   real(wp), parameter :: z0_max = 1.0e-3_wp            !! Cap on smooth flow's lengths [m]
   !> The roughness lengths for heat and vapour, over nu/u* [1]
   real(wp), parameter :: heat_reynolds = 0.4_wp, vapor_reynolds = 0.62_wp
   real(wp), parameter :: least_wind = 0.2_wp           !! [m s-1]

   !> Only a cool skin changes it from pass to pass.
   type :: surface_t
      real(wp) :: skin(nb)         !! [degC]
      real(wp) :: humidity(nb)     !! [kg kg-1]
      real(wp) :: latent_heat(nb)  !! [J kg-1]
   end type surface_t

   type :: air_t
      real(wp) :: theta(nb)      !! Potential temperature at the thermometer [degC]
      real(wp) :: viscosity(nb)  !! [m2 s-1]
   end type air_t

   type :: pass_t
      real(wp) :: wind(nb)            !! With gusts [m s-1]
      real(wp) :: u_star(nb)          !! [m s-1]
      real(wp) :: zeta(nb)            !! At the wind's height [1]
      real(wp) :: theta(nb)           !! At the wind's height [degC]
      real(wp) :: humidity(nb)        !! At the wind's height [kg kg-1]
      real(wp) :: z0(nb)              !! [m]
      real(wp) :: log_z0(nb)          !! ln(z0/10 m) [1]
      !> F: each profile's rise from its roughness length to the wind's height [1]
      real(wp), dimension(nb) :: momentum, heat, moisture
      type(surface_t) :: surface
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
      type(air_t) :: air
      type(pass_t) :: last

      last%surface%skin = state%sst
      call surface_at_sst(state, sea_surface, last%surface%humidity, last%surface%latent_heat)
      air%theta = state%air_temperature + lapse_rate*state%temperature_height
      air%viscosity = air_viscosity(air%theta)
      call iterate(state, request, air, last, flux%flag)
      if (request%cool_skin) then
         at_skin = state
         at_skin%sst = last%surface%skin
         at_skin%surface_humidity = last%surface%humidity
         call flag_outside(abs(at_skin%sst - state%sst), 0.0_wp, 0.999_wp*greatest_depression, &
                           flag_clamped, flux%flag)
         call set_results(at_skin, request, air, last, flux)
      else
         call set_results(state, request, air, last, flux)
      end if
   end subroutine exchange

   pure subroutine set_results(state, request, air, last, flux)
      type(surface_state_t), intent(in) :: state  !! With the skin for its SST
      type(request_t), intent(in) :: request
      type(air_t), intent(in) :: air
      type(pass_t), intent(in) :: last
      type(flux_t), intent(inout) :: flux
      real(wp), parameter :: least_coefficient = 1.0e-4_wp  !! [1]
      real(wp) :: all_three(nb)    !! One division serves k^2/(F_m F) for each F. [1]
      real(wp) :: log_viscous(nb)  !! ln(nu/u* over 10 m) [1]

      flux%surface_humidity = last%surface%humidity
      flux%inverse_length = last%zeta/state%wind_height
      call flag_limits(state, last, flux%inverse_length, flux%flag)
      all_three = von_karman**2/(last%momentum**2*last%heat*last%moisture)
      call clamp(all_three*last%heat*last%moisture, least_coefficient, huge(1.0_wp), &
                 flux%drag_coefficient, flux%flag)
      call clamp(all_three*last%momentum*last%moisture, least_coefficient, huge(1.0_wp), &
                 flux%heat_coefficient, flux%flag)
      call clamp(all_three*last%momentum*last%heat, least_coefficient, huge(1.0_wp), &
                 flux%moisture_coefficient, flux%flag)
      call fluxes_at_wind(state, request, sea_surface, last%wind, last%theta, last%humidity, &
                          last%surface%latent_heat, flux)
      flux%friction_velocity = last%u_star
      call flag_two_solutions(state, .false., flux)
      if (request%for_host) then
         log_viscous = vlog(air%viscosity/last%u_star*(1/standard_height))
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

   pure subroutine iterate(state, request, air, last, flag)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(air_t), intent(in) :: air
      type(pass_t), intent(inout) :: last  !! At first with the surface at the SST, and no more
      integer(ip), intent(inout) :: flag(nb)
      logical, parameter :: is_double = precision(1.0_wp) > 10
      !> After the usual passes the error left varies sharply with the inputs. It must then be
      !> smaller, or it would show in the slopes. [1, and K for the skin]
      real(wp), parameter :: tolerances(2) = [3.0e-5_wp, merge(1.0e-7_wp, 3.0e-5_wp, is_double)]
      real(wp) :: tolerance           !! [the same]
      real(wp) :: expansion(nb)       !! Of the water [K-1]
      real(wp) :: share(nb)           !! A host's surface humidity over the scheme's [1]
      real(wp) :: buoyancy(nb)        !! Ri U^2/z [m s-2]
      real(wp) :: over_height(nb)     !! Of the wind [m-1]
      real(wp) :: inverse_length(nb)  !! [m-1]
      type(surface_t) :: surface      !! The guess of it
      type(guess_t) :: guess
      integer :: pass, usual_passes

      last%theta = air%theta  ! At one height these two stay.
      last%humidity = state%humidity
      surface = last%surface
      if (request%cool_skin) then
         expansion = sea_expansion(state%sst)
         share = 1
         if (state%has_surface_humidity) then
            call set_surface(state, state%sst, share, surface)
            share = state%surface_humidity/surface%humidity
         end if
         call set_surface(state, state%sst - 0.25_wp, share, surface)
      end if
      call start_guess(guess, state, sqrt(state%wind**2 + 0.25_wp), air%theta - surface%skin, &
                       state%humidity - surface%humidity, as_u_star=.true.)
      over_height = 1/state%wind_height
      usual_passes = merge(5, 4, request%cool_skin)
      do pass = 1, passes_for(request, usual_passes, most_passes)
         tolerance = tolerances(merge(1, 2, pass <= usual_passes .or. pass == most_passes))
         if (pass > 1) call improve_guess(guess, last%u_star, last%zeta)
         inverse_length = within_limit(guess%zeta*over_height)
         call set_profiles(state, air, surface, guess%speed, inverse_length, last)
         if (pass == 1 .or. request%cool_skin .or. .not. state%one_height) then
            buoyancy = buoyancy_over(state, surface, last)
         end if
         call set_wind(state, buoyancy, guess%speed, last)
         if (request%cool_skin) then
            call renew_skin(state, expansion, share, surface, last)
            buoyancy = buoyancy_over(state, last%surface, last)
         end if
         last%zeta = state%wind_height*implied_inverse_length(buoyancy, last%u_star, last%heat)
         if (request%cool_skin) then
            call check_guess(guess, last%u_star, last%zeta, tolerance, &
                             abs(last%surface%skin - surface%skin))
            call update_surface(guess%convergence, surface, last%surface)
         else
            call check_guess(guess, last%u_star, last%zeta, tolerance)
         end if
         if (all_converged(guess%convergence)) return
      end do
      call flag_unconverged(guess%convergence, flag)
   end subroutine iterate

   !> Set the surface of a pass, from its fluxes over the old one.
   pure subroutine renew_skin(state, expansion, share, old, this)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: expansion(nb)  !! [K-1]
      real(wp), intent(in) :: share(nb)      !! [1]
      type(surface_t), intent(in) :: old
      type(pass_t), intent(inout) :: this
      real(wp) :: density(nb)    !! [kg m-3]
      real(wp) :: turbulent(nb)  !! [W m-2]
      real(wp) :: skin(nb)       !! [degC]

      if (state%has_density) then
         density = state%density
      else
         density = max(density_at_wind(state, this%theta, this%humidity), 1.0_wp)
      end if
      turbulent = density*this%u_star*von_karman &
                  *(heat_capacity(this%humidity)*(this%theta - old%skin)/this%heat &
                    + old%latent_heat*(this%humidity - old%humidity)/this%moisture)
      skin = skin_less_bulk(state, expansion, this%u_star, &
                            non_solar_flux(state, turbulent, old%skin))
      skin = state%sst + min(max(skin, -greatest_depression), greatest_depression)
      call set_surface(state, skin, share, this%surface)
   end subroutine renew_skin

   pure subroutine set_surface(state, skin, share, surface)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: skin(nb)   !! [degC]
      real(wp), intent(in) :: share(nb)  !! [1]
      type(surface_t), intent(out) :: surface

      surface%skin = skin
      call sea_surface(state, skin, surface%humidity, surface%latent_heat)
      surface%humidity = share*surface%humidity
   end subroutine set_surface

   !> The roughness, the profiles and the air at the wind's height, from a guess of u* and of 1/L.
   pure subroutine set_profiles(state, air, surface, u_star, inverse_length, new)
      type(surface_state_t), intent(in) :: state
      type(air_t), intent(in) :: air
      type(surface_t), intent(in) :: surface
      real(wp), intent(in) :: u_star(nb)          !! [m s-1]
      real(wp), intent(in) :: inverse_length(nb)  !! [m-1]
      type(pass_t), intent(inout) :: new
      real(wp) :: viscous      !! nu/u* [m]
      !> nu/u* and z0 over 10 m, and the logarithm of the first [1]
      real(wp), dimension(nb) :: scaled_viscous, scaled_z0, log_viscous
      !> At each roughness length: z/L, and then psi less the length's logarithm [1]
      real(wp), dimension(nb) :: zeta_momentum, zeta_heat, zeta_moisture
      real(wp), dimension(nb) :: low_momentum, low_heat, low_moisture
      type(sensor_psi_t) :: psi
      integer :: i

      call psi_at_sensors(state, ecmwf_psi, inverse_length, .true., psi)
      do i = 1, nb
         viscous = air%viscosity(i)/u_star(i)
         new%z0(i) = roughness(viscous, u_star(i), state%roughness_cap(i))
         scaled_viscous(i) = viscous*(1/standard_height)
         scaled_z0(i) = new%z0(i)*(1/standard_height)
         zeta_momentum(i) = new%z0(i)*inverse_length(i)
         zeta_heat(i) = min(heat_reynolds*viscous, z0_max)*inverse_length(i)
         zeta_moisture(i) = min(vapor_reynolds*viscous, z0_max)*inverse_length(i)
      end do
      new%log_z0 = vlog_short(scaled_z0)
      log_viscous = vlog_short(scaled_viscous)
      call ecmwf_surface_psi(zeta_momentum, momentum=low_momentum)
      call ecmwf_surface_psi(zeta_heat, heat=low_heat)
      call ecmwf_surface_psi(zeta_moisture, heat=low_moisture)
      do i = 1, nb
         low_heat(i) = low_heat(i) - log_scalar_roughness(heat_reynolds, log_viscous(i))
         low_moisture(i) = low_moisture(i) - log_scalar_roughness(vapor_reynolds, log_viscous(i))
         new%momentum(i) = rise(state%log_wind_height(i), psi%wind(i), &
                                low_momentum(i) - new%log_z0(i))
         new%heat(i) = rise(state%log_wind_height(i), psi%heat_at_wind(i), low_heat(i))
         new%moisture(i) = rise(state%log_wind_height(i), psi%heat_at_wind(i), low_moisture(i))
      end do
      if (state%one_height) return
      new%theta = max(shifted_to_height(air%theta, surface%skin, new%heat &
         /rise(state%log_temperature_height, psi%temperature, low_heat)), -ice_point/2)
      new%humidity = max(shifted_to_height(state%humidity, surface%humidity, new%moisture &
         /rise(state%log_humidity_height, psi%humidity, low_moisture)), 0.0_wp)
   end subroutine set_profiles

   !> The wind with the gusts of Beljaars (1995), and its u*.
   pure subroutine set_wind(state, buoyancy, u_star, new)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: buoyancy(nb)  !! [m s-2]
      real(wp), intent(in) :: u_star(nb)    !! The guess [m s-1]
      type(pass_t), intent(inout) :: new
      real(wp) :: depth(nb), gust(nb)  !! -z_i/(k L); the gusts over u* [1]
      integer :: i

      depth = max(-(mixed_depth/von_karman)*implied_inverse_length(buoyancy, u_star, new%heat), &
                  1.0e-30_wp)
      gust = vpow_short(depth, 1/3.0_wp)
      do i = 1, nb
         new%wind(i) = max(sqrt(state%wind(i)**2 + (u_star(i)*gust(i))**2), least_wind)
         new%u_star(i) = von_karman*new%wind(i)/new%momentum(i)
      end do
   end subroutine set_wind

   pure function buoyancy_over(state, surface, this) result(buoyancy)
      type(surface_state_t), intent(in) :: state
      type(surface_t), intent(in) :: surface
      type(pass_t), intent(in) :: this
      real(wp) :: buoyancy(nb)  !! [m s-2]

      buoyancy = stratification(state%wind_height, surface%skin, surface%humidity, this%theta, &
                                this%humidity)
   end function buoyancy_over

   !> z/L = Ri F_m^2/F_h, where F_m = k U/u*.
   elemental real(wp) function implied_inverse_length(buoyancy, u_star, heat)  ! [m-1]
      real(wp), intent(in) :: buoyancy  !! Ri U^2/z [m s-2]
      real(wp), intent(in) :: u_star    !! [m s-1]
      real(wp), intent(in) :: heat      !! F_h [1]

      implied_inverse_length = within_limit(von_karman**2*buoyancy/(u_star**2*heat))
   end function implied_inverse_length

   !> F, from the terms at a height and those at the roughness length.
   elemental real(wp) function rise(log_height, psi, low)  ! [1]
      real(wp), intent(in) :: log_height, psi, low  !! [1]

      rise = max(log_height - psi + low, least_resistance)
   end function rise

   elemental real(wp) function within_limit(inverse_length)  ! [m-1]
      real(wp), intent(in) :: inverse_length  !! [m-1]

      within_limit = min(max(inverse_length, -inverse_length_limit), inverse_length_limit)
   end function within_limit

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

   pure subroutine update_surface(convergence, kept, new)
      type(convergence_t), intent(in) :: convergence
      type(surface_t), intent(inout) :: kept
      type(surface_t), intent(in) :: new

      call update(convergence, kept%skin, new%skin)
      call update(convergence, kept%humidity, new%humidity)
      call update(convergence, kept%latent_heat, new%latent_heat)
   end subroutine update_surface

   pure subroutine flag_limits(state, last, inverse_length, flag)
      type(surface_state_t), intent(in) :: state
      type(pass_t), intent(in) :: last
      real(wp), intent(in) :: inverse_length(nb)  !! [m-1]
      integer(ip), intent(inout) :: flag(nb)

      call flag_outside(max(state%wind_height, state%temperature_height, state%humidity_height) &
                        *inverse_length, ecmwf_zeta_limits(1), ecmwf_zeta_limits(2), &
                        flag_clamped, flag)
      call flag_outside(min(state%roughness_cap - last%z0, last%wind - least_wind, &
                        min(last%momentum, last%moisture) - least_resistance), tiny(1.0_wp), &
                        huge(1.0_wp), flag_clamped, flag)
   end subroutine flag_limits
end module bulkflux_ecmwf
