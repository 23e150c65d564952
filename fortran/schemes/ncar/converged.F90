!> The solution of Large and Yeager's (2009) equations, which their five passes only approach.
!>
!> Their neutral C_H jumps at z/L = 0. Where the larger value makes the air stable and the smaller
!> unstable, the solution is z/L = 0, with the C_H between them at which buoyancy has no flux.
!> Where both sides have a solution, which takes fog over a warmer sea, it is the unstable one.
module bulkflux_ncar_converged
   use bulkflux_constants, only: ice_point, von_karman
   use bulkflux_iteration, only: all_converged, convergence_t, flag_unconverged, start_iteration
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_monin_obukhov, only: psi_at_sensors, sensor_psi_t
   use bulkflux_ncar_laws, only: drag_2009_joined, inverse_length, least_factor, ncar_least_wind, &
      neutral_moisture, neutral_root, pass_t, stable_heat, unstable_heat
   use bulkflux_psi_fitted, only: ncar_psi
   use bulkflux_root_search, only: next_guess, search_t, start_search
   use bulkflux_types, only: passes_for, request_t, surface_state_t
   implicit none
   private
   public :: solve_exactly

   logical, parameter :: is_double = precision(1.0_wp) > 10
   integer, parameter :: most_passes = 100

contains

   pure subroutine solve_exactly(state, request, wind, surface_humidity, last, neutral_heat, flag)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      real(wp), intent(in) :: wind(nb)              !! [m s-1]
      real(wp), intent(in) :: surface_humidity(nb)  !! [kg kg-1]
      type(pass_t), intent(out) :: last
      real(wp), intent(out) :: neutral_heat(nb)     !! C_HN over sqrt(C_DN) [1]
      integer(ip), intent(inout) :: flag(nb)
      real(wp), parameter :: tolerance = merge(1.0e-8_wp, 2.0e-5_wp, is_double)  !! [1]
      real(wp), parameter :: zero(nb) = 0, far = 1.0e9_wp  !! z/L [1]
      real(wp) :: side(nb)          !! 1 in stable air, -1 in unstable and 0 in neutral [1]
      real(wp) :: neutral_wind(nb)  !! At 10 m [m s-1]
      real(wp) :: residual(nb)      !! [1]
      type(sensor_psi_t) :: psi
      type(search_t) :: zeta
      integer :: pass

      psi = sensor_psi_t(zero, zero, zero, zero)
      neutral_wind = wind
      call start_iteration(zeta%convergence)
      call solve_drag(state, wind, psi, zeta%convergence, neutral_wind, last)
      call choose_side(state, wind, surface_humidity, psi, last, side, neutral_heat)
      call start_search(zeta, zero, far*min(side, 0.0_wp), far*max(side, 0.0_wp))
      do pass = 1, passes_for(request, 4, most_passes)
         if (pass > 1) then
            call psi_at_sensors(state, ncar_psi, zeta%x/state%wind_height, .true., psi)
            call solve_drag(state, wind, psi, zeta%convergence, neutral_wind, last)
         end if
         call set_scalars(state, surface_humidity, neutral_heat, psi, last)
         residual = zeta%x - state%wind_height*implied(wind, last)
         last%inverse_length = zeta%x/state%wind_height
         call next_guess(zeta, residual, tolerance*(abs(zeta%x) + 0.01_wp))
         if (all_converged(zeta%convergence)) return
      end do
      call flag_unconverged(zeta%convergence, flag)
   end subroutine solve_exactly

   !> By the flux of buoyancy that neutral profiles give with each of the two values of C_H.
   pure subroutine choose_side(state, wind, surface_humidity, neutral, this, side, neutral_heat)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: wind(nb)              !! [m s-1]
      real(wp), intent(in) :: surface_humidity(nb)  !! [kg kg-1]
      type(sensor_psi_t), intent(in) :: neutral
      type(pass_t), intent(inout) :: this           !! With its drag
      real(wp), intent(out) :: side(nb), neutral_heat(nb)  !! [1]
      real(wp), dimension(nb) :: if_stable, if_unstable    !! 1/L [m-1]
      real(wp), dimension(nb) :: share, rise               !! [1]

      neutral_heat = stable_heat
      call set_scalars(state, surface_humidity, neutral_heat, neutral, this)
      if_stable = implied(wind, this)
      neutral_heat = unstable_heat
      call set_scalars(state, surface_humidity, neutral_heat, neutral, this)
      if_unstable = implied(wind, this)
      side = merge(-1.0_wp, merge(1.0_wp, 0.0_wp, if_stable >= 0), if_unstable < 0)
      ! The buoyancy is linear in 1/(1/neutral_heat + rise).
      share = -min(if_stable, 0.0_wp)/max(abs(if_stable) + abs(if_unstable), tiny(1.0_wp))
      share = merge(1.0_wp, share, if_unstable < 0)
      rise = state%log_temperature_height/von_karman
      neutral_heat = 1/(1/((1 - share)/(1/stable_heat + rise) + share/(1/unstable_heat + rise)) &
                        - rise)
   end subroutine choose_side

   !> Find the neutral wind whose own drag carries it to the measured one.
   pure subroutine solve_drag(state, wind, psi, outer, neutral_wind, this)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: wind(nb)             !! [m s-1]
      type(sensor_psi_t), intent(in) :: psi
      type(convergence_t), intent(in) :: outer     !! Its converged points keep their wind.
      real(wp), intent(inout) :: neutral_wind(nb)  !! A guess, and the result [m s-1]
      type(pass_t), intent(inout) :: this
      real(wp), parameter :: tolerance = merge(1.0e-10_wp, 1.0e-6_wp, is_double)  !! [1]
      real(wp), parameter :: calm(nb) = 0  !! [m s-1]
      real(wp) :: shift(nb), factor(nb)    !! [1]
      type(search_t) :: search
      integer :: pass

      shift = (state%log_wind_height - psi%wind)*(1/von_karman)
      call start_search(search, neutral_wind, calm, wind*(2/least_factor))
      search%convergence = outer
      do pass = 1, most_passes
         neutral_wind = search%x
         this%neutral_root = neutral_root(max(neutral_wind, ncar_least_wind), drag_2009_joined)
         factor = max(1 + this%neutral_root*shift, least_factor)
         call next_guess(search, neutral_wind - wind/factor, tolerance*neutral_wind)
         if (all_converged(search%convergence)) exit
      end do
      this%root = this%neutral_root/factor
      this%wind_scale = this%root*(1/von_karman)
      this%margin = min(neutral_wind - ncar_least_wind, this%neutral_root*shift + 1 - least_factor)
   end subroutine solve_drag

   !> The scales, and the air at the wind's height, under the given profiles.
   pure subroutine set_scalars(state, surface_humidity, neutral_heat, psi, this)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: surface_humidity(nb)  !! [kg kg-1]
      real(wp), intent(in) :: neutral_heat(nb)      !! [1]
      type(sensor_psi_t), intent(in) :: psi
      type(pass_t), intent(inout) :: this
      real(wp) :: at_wind, t_shift, q_shift, for_heat, for_moisture  !! [1]
      integer :: i

      do i = 1, nb
         at_wind = (state%log_wind_height(i) - psi%heat_at_wind(i))*(1/von_karman)
         t_shift = (state%log_temperature_height(i) - psi%temperature(i))*(1/von_karman)
         q_shift = (state%log_humidity_height(i) - psi%humidity(i))*(1/von_karman)
         this%margin(i) = min(this%margin(i), &
                              1 + neutral_moisture*min(at_wind, t_shift, q_shift) - least_factor)
         for_heat = max(1 + neutral_heat(i)*at_wind, least_factor)
         for_moisture = max(1 + neutral_moisture*at_wind, least_factor)
         this%heat(i) = neutral_heat(i)/for_heat
         this%moisture(i) = neutral_moisture/for_moisture
         t_shift = (state%air_temperature(i) - state%sst(i)) &
                   /max(1 + neutral_heat(i)*t_shift, least_factor)
         q_shift = (state%humidity(i) - surface_humidity(i)) &
                   /max(1 + neutral_moisture*q_shift, least_factor)
         this%t_scale(i) = neutral_heat(i)*t_shift*(1/von_karman)
         this%q_scale(i) = neutral_moisture*q_shift*(1/von_karman)
         this%temperature(i) = max(state%sst(i) + for_heat*t_shift, -ice_point/2)
         this%humidity(i) = max(surface_humidity(i) + for_moisture*q_shift, -0.5_wp)
      end do
   end subroutine set_scalars

   pure function implied(wind, this)
      real(wp), intent(in) :: wind(nb)  !! [m s-1]
      type(pass_t), intent(in) :: this
      real(wp) :: implied(nb)           !! 1/L [m-1]

      implied = inverse_length(this%t_scale, this%q_scale, this%temperature, this%humidity, &
                               this%root*wind)
   end function implied
end module bulkflux_ncar_converged
