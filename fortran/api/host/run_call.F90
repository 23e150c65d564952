!> Run a Fortran or C program's call: check it, share it among threads, and report by status.
module bulkflux_run_call
   use, intrinsic :: iso_c_binding, only: c_f_pointer
   use, intrinsic :: iso_fortran_env, only: int32, int64, real64
   use bulkflux_arguments, only: as_input, call_t, entry_manual, refuse, use_scheme
   use bulkflux_builds, only: run_in_best_build
   use bulkflux_dependencies, only: single_output
   use bulkflux_exact_sum, only: freshwater_sum_size, mean_from_sums
   use bulkflux_flags, only: flag_invalid
   use bulkflux_fortran_arrays, only: set_argument
   use bulkflux_job, only: balance_apply, balance_measure, balance_off, freshwater_bulk, job_t, &
      opt_balance_freshwater, opt_freshwater, opt_scheme, opt_task, task_ocean_forcing, &
      task_warm_layer
   use bulkflux_kinds, only: lk
   use bulkflux_lost_points, only: describe_lost_points
   use bulkflux_plan_call, only: plan_call, use_all_inputs
   use bulkflux_quantities, only: in_freshwater_mean, n_outputs, out_flag, out_freshwater_flux, &
      output_cgs
   use bulkflux_registry, only: scheme_numbered
   use bulkflux_status, only: report, status_no_result, status_ok
   use bulkflux_tally, only: add_tally, clear_tally, tally_t
   use bulkflux_types, only: scheme_t
   implicit none
   private
   public :: run_call

contains

   !> A wrong call from the manual's view sets every output to zero and every flag to flag_invalid.
   !> From the others it writes nothing, since an output itself may be what is wrong.
   recursive subroutine run_call(this, status, message, sums)
      type(call_t), intent(inout) :: this
      integer, intent(out), optional :: status
      character(len=*), intent(out), optional :: message
      !> This process's share of the global mean of the fresh water
      integer(int64), intent(out), optional :: sums(freshwater_sum_size)
      type(scheme_t), target :: scheme
      type(tally_t) :: tally
      integer :: code
      logical :: measure, balance

      scheme = scheme_numbered(this%job%option(opt_scheme))
      call use_scheme(this, scheme)
      balance = this%job%option(opt_balance_freshwater) /= balance_off
      if (balance .and. this%job%given(in_freshwater_mean)) then
         call refuse(this, "give freshwater_mean or balance_freshwater, not both")
      end if
      measure = (balance .or. present(sums)) .and. this%job%option(opt_task) == task_ocean_forcing &
                .and. this%job%option(opt_freshwater) == freshwater_bulk
      this%job%option(opt_balance_freshwater) = merge(balance_apply, balance_off, measure)
      call plan_call(this, measure, code)
      call clear_tally(tally)
      if (code /= status_ok) then
         if (this%entry == entry_manual) call clear_outputs(this)
         call report(code, this%problem, status, message)
      else
         ! The two calls of a host that reduces the sums itself must leave out the same points.
         if (present(sums) .or. this%job%given(in_freshwater_mean)) call use_all_inputs(this%job)
         if (measure) then
            call run_with_sums(this, balance, tally)
         else if (any(this%job%wanted) .or. this%job%option(opt_task) == task_warm_layer) then
            call run_on_threads(this%job, this%points, tally)
         end if
         call report(merge(status_no_result, status_ok, tally%lost > 0), "", status, message)
         if (tally%lost > 0 .and. present(message)) call describe_lost_points(this, tally, message)
      end if
      if (present(sums)) sums = tally%freshwater_sums
   end subroutine run_call

   subroutine clear_outputs(this)
      type(call_t), intent(in) :: this
      real(real64), pointer :: values(:)  !! [the caller's unit]
      integer(int32), pointer :: flag(:)
      integer :: k

      do k = 1, n_outputs
         if (.not. this%job%wanted(k) .or. this%points == 0) cycle
         if (k == out_flag) then
            call c_f_pointer(this%job%output(k)%address, flag, [this%points])
            flag = flag_invalid
         else
            call c_f_pointer(this%job%output(k)%address, values, [this%points])
            values = 0
         end if
      end do
   end subroutine clear_outputs

   !> A first pass finds the sums of the manual's eq. 9.32, and stores only the flags.
   recursive subroutine run_with_sums(this, balance, tally)
      type(call_t), intent(inout) :: this
      logical, intent(in) :: balance
      type(tally_t), intent(out) :: tally
      real(real64), target :: mean  !! [the caller's unit]
      integer(int64) :: sums(freshwater_sum_size)
      logical(lk) :: wanted(n_outputs)

      wanted = this%job%wanted
      this%job%wanted = wanted .and. single_output(out_flag)
      this%job%output(out_freshwater_flux)%scale = &
         1/merge(output_cgs(out_freshwater_flux), 1.0_real64, this%cgs)
      this%job%option(opt_balance_freshwater) = balance_measure
      this%job%sum_freshwater = .true.
      call run_on_threads(this%job, this%points, tally)
      if (all(wanted .eqv. this%job%wanted)) return
      sums = tally%freshwater_sums
      mean = mean_from_sums(sums)
      if (balance) call set_argument(this, as_input, in_freshwater_mean, mean)
      this%job%wanted = wanted
      this%job%option(opt_balance_freshwater) = balance_apply
      this%job%sum_freshwater = .false.
      call run_on_threads(this%job, this%points, tally)
      tally%freshwater_sums = sums
   end subroutine run_with_sums

   recursive subroutine run_on_threads(job, points, tally)
      type(job_t), intent(in) :: job
      integer(int64), intent(in) :: points
      type(tally_t), intent(out) :: tally
      integer(int64) :: first, share
      type(tally_t) :: part

      share = points
      !$ share = min(max(points/64, 4096_int64), 65536_int64)
      if (points <= share) then  ! Even a team of one thread takes time and memory to start.
         call run_in_best_build(job, 1_int64, points, tally)
         return
      end if
      call clear_tally(tally)
      !$omp parallel do schedule(dynamic) private(part)
      do first = 1, points, share
         call run_in_best_build(job, first, min(first + share - 1, points), part)
         !$omp critical (bulkflux_add_tally)
         call add_tally(tally, part)
         !$omp end critical (bulkflux_add_tally)
      end do
   end subroutine run_on_threads
end module bulkflux_run_call
