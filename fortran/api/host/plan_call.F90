!> Check a call's options and arguments against one another, and choose the inputs that it uses.
module bulkflux_plan_call
   use bulkflux_arguments, only: call_t, entry_manual, refuse
   use bulkflux_dependencies, only: defaults_for, needed_inputs, offered_outputs, &
      option_is_usable, single_output
   use bulkflux_job, only: job_t, n_options, opt_cool_skin, opt_scheme, opt_task, option_names, &
      task_ocean_forcing, task_warm_layer
   use bulkflux_kinds, only: lk
   use bulkflux_quantities, only: alternatives, input_names, n_inputs, n_outputs, &
      out_freshwater_flux, out_warm_layer_warming, output_names
   use bulkflux_sets, only: add_to_set, is_subset
   use bulkflux_status, only: status_bad_option, status_missing_input, status_ok
   use bulkflux_task_ocean_forcing, only: forcing_outputs
   use bulkflux_task_warm_layer, only: warm_layer_outputs
   implicit none
   private
   public :: check_options, plan_call, use_all_inputs

contains

   !> Refuse the call if an option has none of its values, or one that the scheme does not allow.
   pure subroutine check_options(this)
      type(call_t), intent(inout) :: this
      integer :: k

      do k = opt_scheme, n_options
         if (option_is_usable(this%job, k)) cycle
         if (k == opt_cool_skin .and. this%job%option(k) == 1) then
            call refuse(this, "cool_skin is not for the scheme "//this%job%scheme%name)
         end if
         call refuse(this, "this value of "//trim(option_names(k)) &
                     //" is not one that the call can take")
      end do
      if (this%job%option(opt_task) == task_warm_layer &
         .and. .not. associated(this%job%scheme%warm_layer)) then
         call refuse(this, "warm_layer_state is not for the scheme "//this%job%scheme%name)
      end if
   end subroutine check_options

   !> Set the inputs that the job uses, or say why it cannot run.
   pure subroutine plan_call(this, with_freshwater, code)
      type(call_t), intent(inout) :: this
      logical, intent(in) :: with_freshwater  !! Even if it is not stored
      integer, intent(out) :: code
      logical(lk) :: wanted(n_outputs)

      wanted = this%job%wanted
      if (with_freshwater) wanted(out_freshwater_flux) = .true.
      if (this%job%option(opt_task) == task_warm_layer) wanted(out_warm_layer_warming) = .true.
      call check_options(this)
      call check_alternatives(this)
      if (.not. this%refused) call check_outputs(this, wanted)
      code = merge(status_bad_option, status_ok, this%refused)
      if (this%refused .or. .not. any(wanted)) return
      this%job%used = needed_inputs(this%job, this%job%given, wanted)
      if (first_lacking(this%job, this%job%used) == 0) return
      code = status_missing_input
      call name_lacking_input(this, wanted)
   end subroutine plan_call

   pure subroutine check_alternatives(this)
      type(call_t), intent(inout) :: this
      integer :: k

      do k = 1, size(alternatives, 2)
         associate (one => alternatives(1, k), other => alternatives(2, k))
            if (.not. (this%job%given(one) .and. this%job%given(other))) cycle
            call refuse(this, "give "//trim(input_names(one))//" or "//trim(input_names(other)) &
                        //", not both")
         end associate
      end do
   end subroutine check_alternatives

   pure subroutine check_outputs(this, wanted)
      type(call_t), intent(inout) :: this
      logical(lk), intent(in) :: wanted(n_outputs)
      logical(lk) :: offered(n_outputs)
      integer :: k

      offered = offered_outputs(this%job)
      if (is_subset(n_outputs, wanted, offered)) return
      do k = 1, n_outputs
         if (offered(k) .or. .not. wanted(k)) cycle
         if (this%entry /= entry_manual .and. any(warm_layer_outputs == k)) then
            call refuse(this, trim(output_names(k))//" needs warm_layer_state")
         end if
         call refuse(this, "this call and scheme have no output "//output_names(k))
      end do
   end subroutine check_outputs

   pure subroutine name_lacking_input(this, wanted)
      type(call_t), intent(inout) :: this
      logical(lk), intent(in) :: wanted(n_outputs)
      integer :: j, k

      do k = n_outputs, 1, -1
         if (.not. wanted(k)) cycle
         j = first_lacking(this%job, needed_inputs(this%job, this%job%given, single_output(k)))
         if (j > 0) call refuse(this, trim(output_names(k))//" needs "//input_names(j))
      end do
   end subroutine name_lacking_input

   !> The first needed input that is lacking; 0 if none is.
   pure integer function first_lacking(job, needed) result(k)
      type(job_t), intent(in) :: job
      logical(lk), intent(in) :: needed(n_inputs)
      logical(lk) :: available(n_inputs)

      available = defaults_for(job, needed)
      call add_to_set(n_inputs, available, job%given)
      k = 0
      if (is_subset(n_inputs, needed, available)) return
      k = findloc(logical(needed .and. .not. available), .true., 1)
   end function first_lacking

   !> Use the inputs of every output that the job could have.
   pure subroutine use_all_inputs(job)
      type(job_t), intent(inout) :: job
      logical(lk) :: wanted(n_outputs), needed(n_inputs)
      integer :: k

      if (job%option(opt_task) /= task_ocean_forcing) return
      do k = 1, size(forcing_outputs)
         wanted = single_output(forcing_outputs(k))
         needed = needed_inputs(job, job%given, wanted)
         if (first_lacking(job, needed) == 0) job%used = job%used .or. needed
      end do
   end subroutine use_all_inputs
end module bulkflux_plan_call
