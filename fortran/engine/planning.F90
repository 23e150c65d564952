!> Which inputs a job needs, which it lacks, and the ranges and defaults that hold for it.
module bulkflux_planning
   use bulkflux_humidity, only: humidity_needs
   use bulkflux_job, only: field_t, job_t, members, n_options, opt_scheme, opt_task, &
                           stored_constant, task_fluxes, task_humidity
   use bulkflux_quantities, only: in_humidity_height, input_t, inputs, n_inputs, n_outputs, set
   use bulkflux_scheme, only: scheme_t
   use bulkflux_schemes, only: scheme_numbered
   use bulkflux_turbulent_fluxes, only: flux_needs
   use bulkflux_window, only: window_t
   implicit none
   private
   public :: lacking, needs_of, open_window, rules_of

contains

   !> For each output, the inputs that it depends on; none if the job cannot have that output.
   !> Where there is a choice, such as the form of the humidity, the given inputs make it.
   pure function needs_of(option, given) result(needs)
      integer, intent(in) :: option(n_options)
      integer(set), intent(in) :: given
      integer(set) :: needs(n_outputs)
      type(scheme_t) :: scheme
      integer :: k

      scheme = scheme_numbered(option(opt_scheme))
      do k = 1, n_outputs
         select case (option(opt_task))
         case (task_fluxes)
            needs(k) = flux_needs(scheme, given, k)
         case (task_humidity)
            needs(k) = humidity_needs(given, k)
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
   end function lacking

   pure function rules_of(option) result(rule)
      integer, intent(in) :: option(n_options)
      type(input_t) :: rule(n_inputs)

      rule = inputs
   end function rules_of

   !> Prepare to work through a job that lacks nothing, using the inputs in `used`.
   pure subroutine open_window(job, used, window)
      type(job_t), intent(in) :: job
      integer(set), intent(in) :: used
      type(window_t), intent(out) :: window
      integer(set) :: given
      integer :: k

      given = members(job%source)
      window%job = job
      window%rule = rules_of(job%option)
      window%used = used
      do k = 1, n_inputs
         if (.not. btest(used, k)) then
            window%job%source(k) = field_t()
         else if (.not. btest(given, k)) then
            window%job%source(k) = field_t(stored_constant, constant=window%rule(k)%typical)
         end if
      end do
   end subroutine open_window
end module bulkflux_planning
