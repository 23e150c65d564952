!> Which outputs a job offers, which inputs they need, and the ranges and defaults that hold for it.
module bulkflux_dependencies
   use, intrinsic :: iso_fortran_env, only: real64
   use bulkflux_albedo, only: albedo_given
   use bulkflux_host_outputs, only: host_outputs
   use bulkflux_job, only: highest_option, job_t, opt_albedo_formula, opt_cool_skin, &
      opt_scheme, opt_task, task_fluxes, task_humidity, task_ocean_forcing, task_radiation, &
      task_warm_layer
   use bulkflux_kinds, only: lk
   use bulkflux_quantities, only: in_albedo, in_cloud_fraction, in_day_of_year, in_ice_fraction, &
      in_latitude, in_salinity, in_salinity_observed, in_sst, input_t, inputs, &
      n_inputs, n_outputs, out_rain_heat_flux
   use bulkflux_task_fluxes, only: add_flux_needs, flux_outputs
   use bulkflux_task_humidity, only: add_humidity_needs, humidity_outputs
   use bulkflux_task_ocean_forcing, only: add_forcing_needs, forcing_outputs, main_outputs
   use bulkflux_task_radiation, only: add_radiation_needs, radiation_outputs
   use bulkflux_task_warm_layer, only: add_warm_layer_needs, warm_layer_outputs
   implicit none
   private
   public :: defaults_for, needed_inputs, offered_outputs, option_is_usable, rules_of, &
             side_quantities, single_output

contains

   !> Whether option k has one of its values, and one that the scheme allows.
   pure logical function option_is_usable(job, k) result(usable)
      type(job_t), intent(in) :: job
      integer, intent(in) :: k

      usable = job%option(k) >= 0 .and. job%option(k) <= highest_option(k)
      if (k == opt_scheme) usable = associated(job%scheme%exchange)
      if (k == opt_cool_skin .and. job%option(k) /= 0) then
         usable = usable .and. job%scheme%has_cool_skin
      end if
   end function option_is_usable

   !> The outputs that a job can have; none if its scheme lacks an ability that it asks for.
   pure function offered_outputs(job) result(offered)
      type(job_t), intent(in) :: job
      logical(lk) :: offered(n_outputs)

      offered = .false.
      if (.not. option_is_usable(job, opt_cool_skin)) return
      select case (job%option(opt_task))
      case (task_humidity)
         offered(humidity_outputs) = .true.
      case (task_ocean_forcing)
         offered(forcing_outputs) = .true.
      case (task_radiation)
         offered(radiation_outputs) = .true.
      case default
         offered = job%scheme%further_outputs
         offered(flux_outputs) = .true.
         offered(host_outputs) = .true.
         offered(out_rain_heat_flux) = job%scheme%has_rain_heat
         if (job%option(opt_task) == task_warm_layer) then
            offered(warm_layer_outputs) = .true.
            offered = offered .and. logical(associated(job%scheme%warm_layer), lk)
         end if
      end select
   end function offered_outputs

   !> The inputs that some of the offered outputs depend on. Where there is a choice, such as the
   !> form of the humidity, the given inputs make it.
   pure function needed_inputs(job, given, wanted) result(needed)
      type(job_t), intent(in) :: job
      logical(lk), intent(in) :: given(n_inputs), wanted(n_outputs)
      logical(lk) :: needed(n_inputs)

      needed = .false.
      select case (job%option(opt_task))
      case (task_humidity)
         call add_humidity_needs(job, given, wanted, needed)
      case (task_ocean_forcing)
         call add_forcing_needs(job, given, wanted, needed)
      case (task_radiation)
         call add_radiation_needs(job, given, wanted, needed)
      case (task_warm_layer)
         call add_warm_layer_needs(job, given, wanted, needed)
      case default
         call add_flux_needs(job, given, wanted, needed)
      end select
   end function needed_inputs

   !> The set of one output.
   pure function single_output(k) result(wanted)
      integer, intent(in) :: k
      logical(lk) :: wanted(n_outputs)

      wanted = .false.
      wanted(k) = .true.
   end function single_output

   !> The inputs whose default can serve when these are needed.
   pure function defaults_for(job, needed) result(has_default)
      type(job_t), intent(in) :: job
      logical(lk), intent(in) :: needed(n_inputs)
      logical(lk) :: has_default(n_inputs)
      logical(lk), parameter :: in_table(n_inputs) = logical(inputs%has_default, lk)

      has_default = in_table
      ! Restoring a default salinity would be nonsense.
      if (needed(in_salinity_observed)) has_default(in_salinity) = .false.
      ! A default latitude will do for gravity, but not for radiation.
      if (needed(in_day_of_year) .or. needed(in_cloud_fraction) &
          .or. job%option(opt_albedo_formula) /= albedo_given) has_default(in_latitude) = .false.
   end function defaults_for

   pure function rules_of(job) result(rule)
      type(job_t), intent(in) :: job
      type(input_t) :: rule(n_inputs)

      rule = inputs
      if (job%scheme%over_ice) rule(in_sst) = input_t(-90, 1, -10, .false., .false.)
      if (job%scheme%over_ice .and. job%option(opt_task) == task_fluxes) then
         rule(in_ice_fraction)%typical = 1
      end if
      if (job%option(opt_task) == task_ocean_forcing) then
         rule(in_albedo)%typical = 0.1_real64  ! The MRI.COM manual's appendix A
      end if
   end function rules_of

   !> The used inputs that no main output needs, and the outputs that need one of them.
   pure subroutine side_quantities(job, side_input, side_output)
      type(job_t), intent(in) :: job
      logical(lk), intent(out) :: side_input(n_inputs), side_output(n_outputs)
      integer :: k

      side_input = .false.
      side_output = .false.
      if (job%option(opt_task) /= task_ocean_forcing) return
      side_input = job%used .and. .not. needed_inputs(job, job%given, main_outputs(job%given))
      if (.not. any(side_input)) return
      do k = 1, n_outputs
         if (.not. job%wanted(k)) cycle
         side_output(k) = any(side_input .and. needed_inputs(job, job%given, single_output(k)))
      end do
   end subroutine side_quantities
end module bulkflux_dependencies
