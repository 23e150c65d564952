!> The bulk scheme of ECMWF's IFS, as Brodeau et al. (2017) formulate it, iterated to convergence.
module bulkflux_ecmwf
   use bulkflux_bulk_formulas, only: bulk_formulas, set_neutral_from_roughness, surface_at_sst
   use bulkflux_constants, only: ice_point, standard_height, von_karman
   use bulkflux_flags, only: clamp, flag_clamped, flag_outside
   use bulkflux_iteration, only: all_converged, convergence_t, flag_unconverged, mark_converged, &
      start_iteration, update
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_moist_air, only: air_viscosity, gas_law, humidity_from_vapor_pressure, &
      latent_heat_of_vaporization, molar_ratio_t
   use bulkflux_monin_obukhov, only: psi_at_sensors, sensor_psi_t, shift_to_reference
   use bulkflux_neutral_profile, only: shifted_to_height
   use bulkflux_psi_fitted, only: ecmwf_psi, ecmwf_surface_psi, ecmwf_zeta_limits
   use bulkflux_saturation, only: goff_saturation
   use bulkflux_types, only: flux_t, request_t, scheme_t, surface_state_t
   use bulkflux_vector_math, only: vlog, vpow
   implicit none
   private
   public :: ecmwf

   real(wp), parameter :: gravity = 9.8_wp              !! [m s-2]
   real(wp), parameter :: gas_constant = 287.05_wp      !! Of dry air [J kg-1 K-1]
   real(wp), parameter :: lapse_rate = gravity/1005     !! [K m-1]
   real(wp), parameter :: mixed_depth = 1000.0_wp       !! [m]
   real(wp), parameter :: z0_max = 1.0e-3_wp          !! Cap on each roughness length [m]
   !> The roughness lengths for heat and vapour, over nu/u* [1]
   real(wp), parameter :: heat_reynolds = 0.4_wp, vapor_reynolds = 0.62_wp
   real(wp), parameter :: least_wind = 0.2_wp           !! [m s-1]
   real(wp), parameter :: least_resistance = 0.5_wp     !! Binds only within a metre of the sea [1]
   type(molar_ratio_t), parameter :: molar = &
      molar_ratio_t(gas_constant/461.495_wp, 1 - gas_constant/461.495_wp)
   real(wp), parameter :: virtual = 1/molar%ratio - 1   !! [1]

   !> What the iteration does not change.
   type :: invariants_t
      real(wp) :: theta(nb)             !! Potential temperature at the thermometer [degC]
      real(wp) :: surface_humidity(nb)  !! [kg kg-1]
      real(wp) :: viscosity(nb)         !! [m2 s-1]
   end type invariants_t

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
                       pack_sea_points=.true., can_stop_early=.true.)
   end function ecmwf

   pure function dry_lapse_rate(state)
      type(surface_state_t), intent(in) :: state
      real(wp) :: dry_lapse_rate(size(state%sst))  !! [K m-1]

      dry_lapse_rate = lapse_rate
   end function dry_lapse_rate

   pure subroutine exchange(state, request, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux
      real(wp), parameter :: least_coefficient = 1.0e-4_wp  !! [1]
      real(wp) :: latent_heat(nb)  !! [J kg-1]
      real(wp) :: root(nb)         !! sqrt(C_D) k [1]
      real(wp) :: log_viscous(nb)  !! ln(nu/u* over 10 m) [1]
      type(invariants_t) :: invariants
      type(pass_t) :: last

      call surface_at_sst(state, surface, flux%surface_humidity, latent_heat)
      invariants%surface_humidity = flux%surface_humidity
      invariants%theta = state%air_temperature + lapse_rate*state%temperature_height
      invariants%viscosity = air_viscosity(invariants%theta)
      call iterate(state, invariants, merge(5, 200, request%few_passes), last, flux%flag)
      call flag_limits(state, last, flux%flag)
      root = von_karman**2/last%momentum
      call clamp(root/last%momentum, least_coefficient, huge(1.0_wp), flux%drag_coefficient, &
                 flux%flag)
      call clamp(root/last%heat, least_coefficient, huge(1.0_wp), flux%heat_coefficient, flux%flag)
      call clamp(root/last%moisture, least_coefficient, huge(1.0_wp), flux%moisture_coefficient, &
                 flux%flag)
      if (.not. state%has_density) then
         call clamp(density(state, last), 1.0_wp, huge(1.0_wp), flux%density, flux%flag)
      end if
      call bulk_formulas(state, request, surface, last%wind, last%theta, last%humidity, &
                         1005 + 1860*last%humidity, latent_heat, flux)
      flux%friction_velocity = last%u_star
      flux%inverse_length = last%inverse_length
      flux%skin_temperature = state%sst
      if (request%for_host) then
         log_viscous = vlog(invariants%viscosity/last%u_star*(1/standard_height))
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
   end subroutine exchange

   pure subroutine iterate(state, invariants, most_passes, last, flag)
      type(surface_state_t), intent(in) :: state
      type(invariants_t), intent(in) :: invariants
      integer, intent(in) :: most_passes
      type(pass_t), intent(out) :: last
      integer(ip), intent(inout) :: flag(nb)
      real(wp), parameter :: tolerance = 1.0e-4_wp  !! [1]
      real(wp) :: change(nb)  !! Relative, and in tens of kelvins or their worth of vapour [1]
      type(pass_t) :: next
      type(convergence_t) :: convergence
      integer :: pass

      last%wind = sqrt(state%wind**2 + 0.25_wp)
      last%u_star = last%wind*(0.029_wp + 0.001_wp*min(last%wind, 18.0_wp))
      last%inverse_length = 0
      last%theta = invariants%theta
      last%humidity = state%humidity
      last%z0 = roughness(invariants%viscosity/last%u_star, last%u_star)
      last%log_z0 = vlog(last%z0*(1/standard_height))
      last%momentum = state%log_wind_height - last%log_z0
      last%heat = state%log_wind_height + 13.2_wp
      last%moisture = last%heat
      call start_iteration(convergence)
      do pass = 1, most_passes
         call one_pass(state, invariants, last, next)
         change = (abs(next%momentum - last%momentum) + abs(next%heat - last%heat) &
                   + abs(next%wind - last%wind)*(next%momentum/next%wind))/next%momentum &
                  + 0.1_wp*abs(next%theta - last%theta) + 250*abs(next%humidity - last%humidity)
         call update_pass(convergence, last, next)
         call mark_converged(convergence, change, tolerance)
         if (all_converged(convergence)) return
      end do
      call flag_unconverged(convergence, flag)
   end subroutine iterate

   pure subroutine one_pass(state, invariants, old, new)
      type(surface_state_t), intent(in) :: state
      type(invariants_t), intent(in) :: invariants
      type(pass_t), intent(in) :: old
      type(pass_t), intent(out) :: new
      real(wp) :: viscous(nb)      !! nu/u* [m]
      real(wp) :: log_viscous(nb)  !! ln of that over 10 m [1]
      real(wp) :: gust(nb)         !! [m s-1]
      real(wp) :: low(nb)          !! psi at a roughness length [1]
      type(sensor_psi_t) :: psi

      new%inverse_length = inverse_length(state, invariants, old)
      call psi_at_sensors(state, ecmwf_psi, new%inverse_length, .true., psi)
      call ecmwf_surface_psi(old%z0*new%inverse_length, momentum=low)
      new%u_star = von_karman*old%wind &
                   /max(state%log_wind_height - old%log_z0 - psi%wind + low, least_resistance)
      viscous = invariants%viscosity/new%u_star
      new%z0 = roughness(viscous, new%u_star)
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
      new%theta = invariants%theta
      if (.not. state%one_height) new%theta = shifted_to_height(invariants%theta, state%sst, &
         new%heat/max(state%log_temperature_height - psi%temperature + low, least_resistance))
      call ecmwf_surface_psi(min(vapor_reynolds*viscous, z0_max)*new%inverse_length, heat=low)
      low = low - log_scalar_roughness(vapor_reynolds, log_viscous)
      new%moisture = max(state%log_wind_height - psi%heat_at_wind + low, least_resistance)
      new%humidity = state%humidity
      if (state%one_height) return
      new%theta = max(new%theta, -ice_point/2)
      new%humidity = max(shifted_to_height(state%humidity, invariants%surface_humidity, &
         new%moisture &
         /max(state%log_humidity_height - psi%humidity + low, least_resistance)), 0.0_wp)
   end subroutine one_pass

   elemental real(wp) function roughness(viscous, u_star)  ! [m]
      real(wp), intent(in) :: viscous  !! nu/u* [m]
      real(wp), intent(in) :: u_star   !! [m s-1]

      roughness = min(0.11_wp*viscous + (0.018_wp/gravity)*u_star**2, z0_max)
   end function roughness

   !> ln of the roughness length for heat or vapour, over 10 m.
   elemental real(wp) function log_scalar_roughness(reynolds, log_viscous)  ! [1]
      real(wp), intent(in) :: reynolds     !! [1]
      real(wp), intent(in) :: log_viscous  !! ln(nu/u* over 10 m) [1]

      log_scalar_roughness = min(log_viscous + log(reynolds), log(z0_max/standard_height))
   end function log_scalar_roughness

   !> From the bulk Richardson number.
   pure function inverse_length(state, invariants, old)
      type(surface_state_t), intent(in) :: state
      type(invariants_t), intent(in) :: invariants
      type(pass_t), intent(in) :: old
      real(wp) :: inverse_length(nb)  !! [m-1]
      real(wp) :: at_sea, aloft, mean  !! Virtual temperatures [K]
      integer :: i

      do i = 1, nb
         at_sea = (state%sst(i) + ice_point)*(1 + virtual*invariants%surface_humidity(i))
         aloft = (old%theta(i) + ice_point)*(1 + virtual*old%humidity(i))
         mean = (at_sea + aloft - lapse_rate*state%wind_height(i)*(1 + virtual*old%humidity(i)))/2
         ! aloft - at_sea, without the cancellation that single precision would feel
         inverse_length(i) = gravity*old%momentum(i)**2/(mean*old%wind(i)**2*old%heat(i)) &
            *((old%theta(i) - state%sst(i))*(1 + virtual*old%humidity(i)) &
              + virtual*(state%sst(i) + ice_point) &
              *(old%humidity(i) - invariants%surface_humidity(i)))
         inverse_length(i) = min(max(inverse_length(i), -200.0_wp), 200.0_wp)
      end do
   end function inverse_length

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
      call flag_outside(min(z0_max - last%z0, last%wind - least_wind, &
                        min(last%momentum, last%moisture) - least_resistance), tiny(1.0_wp), &
                        huge(1.0_wp), flag_clamped, flag)
   end subroutine flag_limits

   !> At the wind's height, to which one hydrostatic step reduces the pressure.
   pure function density(state, last)
      type(surface_state_t), intent(in) :: state
      type(pass_t), intent(in) :: last
      real(wp) :: density(nb)  !! [kg m-3]

      density = gas_law(gas_constant, virtual, &
                        last%theta + ice_point - lapse_rate*state%wind_height, last%humidity, &
                        state%pressure)
      density = density*(1 - density*gravity*state%wind_height/(100*state%pressure))
   end function density

   !> Salt lowers the specific humidity here, and not the vapour pressure.
   pure subroutine surface(state, sst, humidity, latent_heat)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: sst(nb)           !! [degC]
      real(wp), intent(out) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(out) :: latent_heat(nb)  !! [J kg-1]

      humidity = 0.98_wp*humidity_from_vapor_pressure(molar, goff_saturation(sst, state%pressure), &
                                                      state%pressure)
      latent_heat = latent_heat_of_vaporization(sst)
   end subroutine surface
end module bulkflux_ecmwf
