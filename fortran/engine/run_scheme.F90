!> Run a job's scheme on a block, and flag what lies beyond it.
module bulkflux_run_scheme
   use bulkflux_flags, only: flag_extrapolated, flag_not_converged, flag_outside
   use bulkflux_iteration, only: all_converged
   use bulkflux_job, only: job_t
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_quantities, only: in_neutral_wind_speed, in_wind_speed, inputs
   use bulkflux_root_search, only: next_guess, search_t, start_search
   use bulkflux_types, only: flux_t, request_t, scheme_t, surface_state_t
   implicit none
   private
   public :: run_scheme

contains

   subroutine run_scheme(job, neutral_wind, request, state, flux)
      type(job_t), intent(in) :: job
      real(wp), intent(in) :: neutral_wind(nb)  !! Read only if that is the input [m s-1]
      type(request_t), intent(in) :: request
      type(surface_state_t), intent(inout) :: state
      type(flux_t), intent(inout) :: flux
      real(wp), parameter :: usual_slope = 0.1_wp  !! Of the wind against ln(height) [1]

      if (job%used(in_neutral_wind_speed)) then
         call find_true_wind(job%scheme, neutral_wind, request, state, flux)
      end if
      call job%scheme%exchange(state, request, flux)
      if (job%scheme%fitted_wind > 0) then
         call flag_outside(state%wind &
                           - job%scheme%fitted_wind*(1 + usual_slope*state%log_wind_height), &
                           -huge(1.0_wp), 0.0_wp, flag_extrapolated, flux%flag)
      end if
      if (request%reference .or. request%for_host) call flag_far_shifts(state, request, flux)
   end subroutine run_scheme

   !> Set the wind whose equivalent neutral wind, at its own height, is the given one.
   subroutine find_true_wind(scheme, neutral_wind, request, state, flux)
      type(scheme_t), intent(in) :: scheme
      real(wp), intent(in) :: neutral_wind(nb)  !! [m s-1]
      type(request_t), intent(in) :: request
      type(surface_state_t), intent(inout) :: state
      type(flux_t), intent(inout) :: flux
      real(wp), parameter :: tolerance = merge(1.0e-9_wp, 1.0e-5_wp, precision(1.0_wp) > 10)  !! [1]
      !> What a scheme's own small steps may leave, where the bracket closes on one [1]
      real(wp), parameter :: close_enough = 2.0e-3_wp
      real(wp), parameter :: calm(nb) = 0  !! [m s-1]
      real(wp), parameter :: most(nb) = real(inputs(in_wind_speed)%highest, wp)  !! [m s-1]
      real(wp) :: residual(nb)  !! [m s-1]
      integer(ip) :: flag(nb)
      type(surface_state_t) :: trial
      type(request_t) :: neutral_only
      type(search_t) :: wind
      integer :: pass

      flag = flux%flag
      neutral_only = request_t(scales=.false., derivatives=.false., reference=.true., &
                               neutral_wind=.true., for_host=.false., rain=.false., &
                               cool_skin=request%cool_skin, attempt=0, &
                               most_passes=request%most_passes, parameters=request%parameters)
      trial = state
      trial%reference_height = state%wind_height
      trial%reference_wind_height = state%wind_height
      trial%one_reference_height = .true.
      call start_search(wind, neutral_wind, calm, most)
      do pass = 1, 60
         trial%wind = wind%x
         call scheme%exchange(trial, neutral_only, flux)
         residual = flux%neutral_wind - neutral_wind
         call next_guess(wind, residual, tolerance*(1 + neutral_wind))
         if (all_converged(wind%convergence)) exit
      end do
      state%wind = trial%wind
      flux%flag = flag
      call flag_outside(abs(residual)/(1 + neutral_wind), 0.0_wp, close_enough, &
                        flag_not_converged, flux%flag)
   end subroutine find_true_wind

   !> Profiles that lead far from a sensor's own reading no longer describe the air. That is so in
   !> very stable air, which ends the surface layer within metres.
   pure subroutine flag_far_shifts(state, request, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux

      if (request%reference) then
         call flag_if_far(state, flux%surface_humidity, flux%reference_temperature, &
                          flux%reference_humidity, flux%flag)
         call flag_outside(flux%reference_wind - 2*state%wind, -huge(1.0_wp), 1.0_wp, &
                           flag_extrapolated, flux%flag)
      end if
      if (request%for_host) then
         call flag_if_far(state, flux%surface_humidity, &
            flux%skin_temperature + flux%host%heat_ratio*flux%host%temperature_difference, &
            flux%surface_humidity + flux%host%moisture_ratio*flux%host%humidity_difference, &
            flux%flag)
      end if
   end subroutine flag_far_shifts

   !> Far is 5 K, or no vapour at all, or as much vapour again as the sensor and the surface have.
   pure subroutine flag_if_far(state, surface_humidity, temperature, humidity, flag)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: surface_humidity(nb), humidity(nb)  !! [kg kg-1]
      real(wp), intent(in) :: temperature(nb)                     !! [degC]
      integer(ip), intent(inout) :: flag(nb)

      ! Only beyond the sensor: between it and the surface every value is possible.
      call flag_outside(max(temperature - max(state%air_temperature, state%sst), &
                            min(state%air_temperature, state%sst) - temperature), &
                        -huge(1.0_wp), 5.0_wp, flag_extrapolated, flag)
      call flag_outside(humidity/max(state%humidity, surface_humidity, tiny(1.0_wp)), &
                        epsilon(1.0_wp), 1.5_wp, flag_extrapolated, flag)
   end subroutine flag_if_far
end module bulkflux_run_scheme
