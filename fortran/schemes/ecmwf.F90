!> The bulk scheme of ECMWF's IFS, as Brodeau et al. (2017) formulate it, iterated to convergence.
module bulkflux_ecmwf
   use bulkflux_bulk_formulas, only: bulk_formulas, scheme_t
   use bulkflux_constants, only: ice_point, standard_height, von_karman
   use bulkflux_flags, only: clamp, flag_clamped, flag_outside
   use bulkflux_iteration, only: advance, finished, flag_unfinished, freeze, progress_t, start
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_moist_air, only: air_viscosity, gas_law, humidity_from_vapor_pressure, &
      latent_heat_of_vaporization, molar_ratio_t
   use bulkflux_monin_obukhov, only: psi_at_sensors, sensor_psi_t, shift_to_reference
   use bulkflux_neutral_profile, only: carried
   use bulkflux_psi_fitted, only: ecmwf_psi, ecmwf_surface_psi, ecmwf_zeta_limits
   use bulkflux_types, only: air_t, flux_t, request_t
   use bulkflux_vector_math, only: vexp, vlog, vpow
   implicit none
   private
   public :: ecmwf

   real(wp), parameter :: gravity = 9.8_wp              !! [m s-2]
   real(wp), parameter :: gas_constant = 287.05_wp      !! Of dry air [J kg-1 K-1]
   real(wp), parameter :: lapse_rate = gravity/1005     !! [K m-1]
   real(wp), parameter :: mixed_depth = 1000.0_wp       !! [m]
   real(wp), parameter :: roughest = 1.0e-3_wp          !! Cap on each roughness length [m]
   real(wp), parameter :: least_wind = 0.2_wp           !! [m s-1]
   real(wp), parameter :: least_resistance = 0.5_wp     !! Binds only within a metre of the sea [1]
   type(molar_ratio_t), parameter :: molar = &
      molar_ratio_t(gas_constant/461.495_wp, 1 - gas_constant/461.495_wp)
   real(wp), parameter :: virtual = 1/molar%ratio - 1   !! [1]

   !> What the iteration does not change.
   type :: setting_t
      real(wp) :: theta(nb)             !! Potential temperature at the thermometer [degC]
      real(wp) :: surface_humidity(nb)  !! [kg kg-1]
      real(wp) :: viscosity(nb)         !! [m2 s-1]
   end type setting_t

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
      ecmwf = scheme_t("ecmwf", exchange, goff_saturation, molar, costly=.true., hurries=.true.)
   end function ecmwf

   pure subroutine exchange(air, request, flux)
      type(air_t), intent(in) :: air
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux
      real(wp), parameter :: least_coefficient = 1.0e-4_wp  !! [1]
      real(wp) :: latent_heat(nb)  !! [J kg-1]
      real(wp) :: root(nb)         !! sqrt(C_D) k [1]
      type(setting_t) :: setting
      type(pass_t) :: last

      call surface(air, air%sst, flux%surface_humidity, latent_heat)
      setting%surface_humidity = flux%surface_humidity
      setting%theta = air%temperature + lapse_rate*air%temperature_height
      setting%viscosity = air_viscosity(setting%theta)
      call iterate(air, setting, merge(5, 200, request%hurried), last, flux%flag)
      call flag_limits(air, last, flux%flag)
      root = von_karman**2/last%momentum
      call clamp(root/last%momentum, least_coefficient, huge(1.0_wp), flux%drag_coefficient, &
                 flux%flag)
      call clamp(root/last%heat, least_coefficient, huge(1.0_wp), flux%heat_coefficient, flux%flag)
      call clamp(root/last%moisture, least_coefficient, huge(1.0_wp), flux%moisture_coefficient, &
                 flux%flag)
      call clamp(density(air, last), 1.0_wp, huge(1.0_wp), flux%density, flux%flag)
      call bulk_formulas(air, request, surface, last%wind, last%theta, last%humidity, &
                         1005 + 1860*last%humidity, latent_heat, flux)
      flux%friction_velocity = last%u_star
      flux%inverse_length = last%inverse_length
      flux%skin_temperature = air%sst
      if (request%reference) then
         call shift_to_reference(air, ecmwf_psi, air%wind/last%momentum, &
                                 (last%theta - air%sst)/last%heat, &
                                 (last%humidity - flux%surface_humidity)/last%moisture, &
                                 spread(lapse_rate, 1, nb), flux)
      end if
   end subroutine exchange

   pure subroutine iterate(air, setting, most_passes, last, flag)
      type(air_t), intent(in) :: air
      type(setting_t), intent(in) :: setting
      integer, intent(in) :: most_passes
      type(pass_t), intent(out) :: last
      integer(ip), intent(inout) :: flag(nb)
      real(wp), parameter :: tolerance = 1.0e-4_wp  !! [1]
      real(wp) :: change(nb)  !! Relative, and in tens of kelvins or their worth of vapour [1]
      type(pass_t) :: next
      type(progress_t) :: progress
      integer :: pass

      last%wind = sqrt(air%wind**2 + 0.25_wp)
      last%u_star = last%wind*(0.029_wp + 0.001_wp*min(last%wind, 18.0_wp))
      last%inverse_length = 0
      last%theta = setting%theta
      last%humidity = air%humidity
      last%z0 = roughness(setting%viscosity/last%u_star, last%u_star)
      last%log_z0 = vlog(last%z0*(1/standard_height))
      last%momentum = air%log_wind_height - last%log_z0
      last%heat = air%log_wind_height + 13.2_wp
      last%moisture = last%heat
      call start(progress)
      do pass = 1, most_passes
         call one_pass(air, setting, last, next)
         change = (abs(next%momentum - last%momentum) + abs(next%heat - last%heat) &
                   + abs(next%wind - last%wind)*(next%momentum/next%wind))/next%momentum &
                  + 0.1_wp*abs(next%theta - last%theta) + 250*abs(next%humidity - last%humidity)
         call keep(progress, last, next)
         call freeze(progress, change, tolerance)
         if (finished(progress)) return
      end do
      call flag_unfinished(progress, flag)
   end subroutine iterate

   pure subroutine one_pass(air, setting, old, new)
      type(air_t), intent(in) :: air
      type(setting_t), intent(in) :: setting
      type(pass_t), intent(in) :: old
      type(pass_t), intent(out) :: new
      real(wp), parameter :: log_roughest = log(roughest/standard_height)  !! [1]
      real(wp) :: viscous(nb)      !! nu/u* [m]
      real(wp) :: log_viscous(nb)  !! ln of that over 10 m [1]
      real(wp) :: gust(nb)         !! [m s-1]
      real(wp) :: low(nb)          !! psi at a roughness length [1]
      type(sensor_psi_t) :: psi

      new%inverse_length = inverse_length(air, setting, old)
      call psi_at_sensors(air, ecmwf_psi, new%inverse_length, .true., psi)
      call ecmwf_surface_psi(old%z0*new%inverse_length, momentum=low)
      new%u_star = von_karman*old%wind &
                   /max(air%log_wind_height - old%log_z0 - psi%wind + low, least_resistance)
      viscous = setting%viscosity/new%u_star
      new%z0 = roughness(viscous, new%u_star)
      new%log_z0 = vlog(new%z0*(1/standard_height))
      log_viscous = vlog(viscous*(1/standard_height))

      ! Beljaars (1995)
      gust = new%u_star &
             *vpow(max(-(mixed_depth/von_karman)*new%inverse_length, 1.0e-30_wp), 1/3.0_wp)
      new%wind = max(sqrt(air%wind**2 + gust**2), least_wind)

      call ecmwf_surface_psi(new%z0*new%inverse_length, momentum=low)
      new%momentum = max(air%log_wind_height - new%log_z0 - psi%wind + low, least_resistance)
      call ecmwf_surface_psi(min(0.4_wp*viscous, roughest)*new%inverse_length, heat=low)
      low = low - min(log_viscous + log(0.4_wp), log_roughest)
      new%heat = max(air%log_wind_height - psi%heat_at_wind + low, least_resistance)
      new%theta = setting%theta
      if (.not. air%one_height) new%theta = carried(setting%theta, air%sst, &
         new%heat/max(air%log_temperature_height - psi%temperature + low, least_resistance))
      call ecmwf_surface_psi(min(0.62_wp*viscous, roughest)*new%inverse_length, heat=low)
      low = low - min(log_viscous + log(0.62_wp), log_roughest)
      new%moisture = max(air%log_wind_height - psi%heat_at_wind + low, least_resistance)
      new%humidity = air%humidity
      if (air%one_height) return
      new%theta = max(new%theta, -ice_point/2)
      new%humidity = max(carried(air%humidity, setting%surface_humidity, new%moisture &
         /max(air%log_humidity_height - psi%humidity + low, least_resistance)), 0.0_wp)
   end subroutine one_pass

   elemental real(wp) function roughness(viscous, u_star)  ! [m]
      real(wp), intent(in) :: viscous  !! nu/u* [m]
      real(wp), intent(in) :: u_star   !! [m s-1]

      roughness = min(0.11_wp*viscous + (0.018_wp/gravity)*u_star**2, roughest)
   end function roughness

   !> From the bulk Richardson number.
   pure function inverse_length(air, setting, old)
      type(air_t), intent(in) :: air
      type(setting_t), intent(in) :: setting
      type(pass_t), intent(in) :: old
      real(wp) :: inverse_length(nb)  !! [m-1]
      real(wp) :: at_sea, aloft, mean  !! Virtual temperatures [K]
      integer :: i

      do i = 1, nb
         at_sea = (air%sst(i) + ice_point)*(1 + virtual*setting%surface_humidity(i))
         aloft = (old%theta(i) + ice_point)*(1 + virtual*old%humidity(i))
         mean = (at_sea + aloft - lapse_rate*air%wind_height(i)*(1 + virtual*old%humidity(i)))/2
         ! aloft - at_sea, without the cancellation that single precision would feel
         inverse_length(i) = gravity*old%momentum(i)**2/(mean*old%wind(i)**2*old%heat(i)) &
            *((old%theta(i) - air%sst(i))*(1 + virtual*old%humidity(i)) &
              + virtual*(air%sst(i) + ice_point)*(old%humidity(i) - setting%surface_humidity(i)))
         inverse_length(i) = min(max(inverse_length(i), -200.0_wp), 200.0_wp)
      end do
   end function inverse_length

   pure subroutine keep(progress, kept, new)
      type(progress_t), intent(in) :: progress
      type(pass_t), intent(inout) :: kept
      type(pass_t), intent(in) :: new

      call advance(progress, kept%wind, new%wind)
      call advance(progress, kept%u_star, new%u_star)
      call advance(progress, kept%inverse_length, new%inverse_length)
      call advance(progress, kept%theta, new%theta)
      call advance(progress, kept%humidity, new%humidity)
      call advance(progress, kept%z0, new%z0)
      call advance(progress, kept%log_z0, new%log_z0)
      call advance(progress, kept%momentum, new%momentum)
      call advance(progress, kept%heat, new%heat)
      call advance(progress, kept%moisture, new%moisture)
   end subroutine keep

   pure subroutine flag_limits(air, last, flag)
      type(air_t), intent(in) :: air
      type(pass_t), intent(in) :: last
      integer(ip), intent(inout) :: flag(nb)

      call flag_outside(max(air%wind_height, air%temperature_height, air%humidity_height) &
                        *last%inverse_length, ecmwf_zeta_limits(1), ecmwf_zeta_limits(2), &
                        flag_clamped, flag)
      call flag_outside(min(roughest - last%z0, last%wind - least_wind, &
                            min(last%momentum, last%moisture) - least_resistance), &
                        tiny(1.0_wp), huge(1.0_wp), flag_clamped, flag)
   end subroutine flag_limits

   !> At the wind's height, to which one hydrostatic step reduces the pressure.
   pure function density(air, last)
      type(air_t), intent(in) :: air
      type(pass_t), intent(in) :: last
      real(wp) :: density(nb)  !! [kg m-3]

      density = gas_law(gas_constant, virtual, &
                        last%theta + ice_point - lapse_rate*air%wind_height, last%humidity, &
                        air%pressure)
      density = density*(1 - density*gravity*air%wind_height/(100*air%pressure))
   end function density

   !> Salt lowers the specific humidity here, and not the vapour pressure.
   pure subroutine surface(air, sst, humidity, latent_heat)
      type(air_t), intent(in) :: air
      real(wp), intent(in) :: sst(nb)           !! [degC]
      real(wp), intent(out) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(out) :: latent_heat(nb)  !! [J kg-1]

      humidity = 0.98_wp*humidity_from_vapor_pressure(molar, goff_saturation(sst, air%pressure), &
                                                      air%pressure)
      latent_heat = latent_heat_of_vaporization(sst)
   end subroutine surface

   !> Goff (1957).
   pure function goff_saturation(temperature, pressure) result(vapor_pressure)
      real(wp), intent(in) :: temperature(nb)  !! [degC]
      real(wp), intent(in) :: pressure(nb)     !! Not in this formula [hPa]
      real(wp) :: vapor_pressure(size(pressure))  !! [hPa]
      real(wp), parameter :: ln10 = log(10.0_wp)  !! [1]
      real(wp) :: y(nb)  !! 1 - 273.15 K/T [1]

      y = temperature/(temperature + ice_point)
      vapor_pressure = vexp(5.028_wp*vlog(1 - y) + ln10*(0.78614_wp + 10.79574_wp*y &
         + 1.50475e-4_wp*(1 - vexp(-8.2969_wp*ln10/ice_point*temperature)) &
         + 0.42873e-3_wp*(vexp(4.76955_wp*ln10*y) - 1)))
   end function goff_saturation
end module bulkflux_ecmwf
