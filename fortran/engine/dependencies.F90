!> Which inputs a job needs, which it lacks, and the ranges and defaults that hold for it.
module bulkflux_dependencies
   use, intrinsic :: iso_fortran_env, only: real64
   use bulkflux_block, only: window_t
   use bulkflux_bulk_formulas, only: scheme_t
   use bulkflux_job, only: field_t, highest_option, job_t, members, n_options, opt_cool_skin, &
      opt_scheme, opt_task, stored_constant, task_fluxes, task_forcing, task_humidity, &
      task_warming
   use bulkflux_quantities, only: in_albedo, in_humidity_height, in_salinity, &
      in_salinity_observed, in_sst, input_t, inputs, n_inputs, n_outputs, set
   use bulkflux_registry, only: scheme_numbered
   use bulkflux_task_fluxes, only: flux_needs
   use bulkflux_task_humidity, only: humidity_needs
   use bulkflux_task_ocean_forcing, only: forcing_needs, main_outputs
   use bulkflux_task_warm_layer, only: warming_needs
   implicit none
   private
   public :: lacking, needs_of, open_window, option_is_usable, rules_of

contains

   !> Whether option k has one of its values, and one that the scheme allows.
   pure logical function option_is_usable(option, k) result(usable)
      integer, intent(in) :: option(n_options), k
      type(scheme_t) :: scheme

      scheme = scheme_numbered(option(opt_scheme))
      usable = option(k) >= 0 .and. option(k) <= highest_option(k)
      if (k == opt_scheme) usable = scheme%name /= ""
      if (k == opt_cool_skin .and. option(k) /= 0) usable = usable .and. scheme%has_skin
   end function option_is_usable

   !> For each output, the inputs that it depends on; none if the job cannot have that output.
   !> Where there is a choice, such as the form of the humidity, the given inputs make it.
   pure function needs_of(option, given) result(needs)
      integer, intent(in) :: option(n_options)
      integer(set), intent(in) :: given
      integer(set) :: needs(n_outputs)
      type(scheme_t) :: scheme
      integer :: k

      scheme = scheme_numbered(option(opt_scheme))
      needs = 0
      if (.not. option_is_usable(option, opt_cool_skin)) return
      do k = 1, n_outputs
         select case (option(opt_task))
         case (task_fluxes)
            needs(k) = flux_needs(option, scheme, given, k)
         case (task_humidity)
            needs(k) = humidity_needs(scheme, given, k)
         case (task_forcing)
            needs(k) = forcing_needs(option, scheme, given, k)
         case (task_warming)
            needs(k) = warming_needs(option, scheme, given, k)
         case default
            needs(k) = 0
         end select
      end do
      if (.not. btest(given, in_humidity_height)) needs = ibclr(needs, in_humidity_height)
   end function needs_of

   !> Those of the needed inputs that are neither given nor have a default.
   elemental integer(set) function lacking(needs, given)
      integer(set), intent(in) :: needs, given
      integer :: k
      integer(set), parameter :: defaults = &
         sum(merge([(shiftl(1_set, k), k=1, n_inputs)], 0_set, inputs%has_default))

      lacking = iand(needs, not(ior(given, defaults)))
      ! Restoring a default salinity would be nonsense.
      if (btest(needs, in_salinity_observed) .and. .not. btest(given, in_salinity)) then
         lacking = ibset(lacking, in_salinity)
      end if
   end function lacking

   pure function rules_of(option) result(rule)
      integer, intent(in) :: option(n_options)
      type(input_t) :: rule(n_inputs)
      type(scheme_t) :: scheme

      rule = inputs
      scheme = scheme_numbered(option(opt_scheme))
      if (scheme%over_ice) rule(in_sst) = input_t("sst", -90, 1, -10)
      if (option(opt_task) == task_forcing) rule(in_albedo)%typical = 0.1_real64  ! Appendix A
   end function rules_of

   !> Prepare to work through a job that lacks nothing, using the inputs in `used`.
   pure subroutine open_window(job, used, window)
      type(job_t), intent(in) :: job
      integer(set), intent(in) :: used
      type(window_t), intent(out) :: window
      integer(set) :: given, needs(n_outputs)
      integer :: k

      given = members(job%source)
      window%job = job
      window%rule = rules_of(job%option)
      window%used = used
      if (job%option(opt_task) == task_forcing) then
         needs = needs_of(job%option, given)
         window%side_inputs = iand(used, not(iany(needs(main_outputs(given)))))
         do k = 1, n_outputs
            if (iand(needs(k), window%side_inputs) == 0) cycle
            window%side_outputs = ibset(window%side_outputs, k)
         end do
      end if
      do k = 1, n_inputs
         if (.not. btest(used, k)) then
            window%job%source(k) = field_t()
         else if (.not. btest(given, k)) then
            window%job%source(k) = field_t(stored_constant, constant=window%rule(k)%typical)
         end if
      end do
   end subroutine open_window
end module bulkflux_dependencies
