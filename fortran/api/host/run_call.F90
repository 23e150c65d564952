!> Run a job for a Fortran or C program: check it, share it among threads, and report by status.
module bulkflux_host_call
   use, intrinsic :: ieee_arithmetic, only: ieee_quiet_nan, ieee_value
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_loc
   use, intrinsic :: iso_fortran_env, only: int32, int64, real64
   use bulkflux_dependencies, only: lacking_inputs, needed_inputs, offered_outputs, &
      option_is_usable, single_output
   use bulkflux_driver, only: run_points
   use bulkflux_exact_sum, only: freshwater_sum_size, mean_from_sums, weighted_sums
   use bulkflux_flags, only: flag_invalid
   use bulkflux_job, only: balance_apply, balance_measure, balance_off, field_t, freshwater_bulk, &
      invalid_t, is_stored, job_t, n_options, opt_balance_freshwater, opt_freshwater, opt_scheme, &
      opt_task, option_names, stored_constant, stored_int32, stored_nowhere, stored_real64, &
      task_ocean_forcing
   use bulkflux_parts, only: parameters_from_parts, parts_are_usable, similarity_parts
   use bulkflux_quantities, only: alternatives, in_cell_area, in_freshwater_mean, input_cgs, &
      input_names, n_inputs, n_outputs, out_flag, out_freshwater_flux, output_cgs, output_names
   use bulkflux_registry, only: scheme_numbered, scheme_similarity
   use bulkflux_status, only: report, status_bad_option, status_missing_input, status_ok
   use bulkflux_task_ocean_forcing, only: forcing_outputs
   implicit none
   private
   public :: run_job, set_flag, set_input, set_option, set_output, start_job

   type :: copy_t
      real(real64), allocatable :: values(:, :)  !! [the caller's unit]
   end type copy_t

   !> A job and its arguments so far. Its arrays all have `points` elements, in rows of `row`.
   type, public :: call_t
      type(job_t) :: job
      integer(int64) :: row, points
      logical :: cgs
      type(copy_t) :: copy(n_inputs)      !! Of the inputs that are not contiguous
      character(len=100) :: problem = ""  !! In an argument
   end type call_t

contains

   pure type(call_t) function start_job(task, scheme, nx, ny, cgs, parts) result(this)
      integer, intent(in) :: task, scheme
      integer(int64), intent(in) :: nx
      integer, intent(in) :: ny
      logical, intent(in) :: cgs
      type(similarity_parts), intent(in), optional :: parts
      type(similarity_parts) :: in_metres

      this%job%option([opt_task, opt_scheme]) = [task, scheme]
      this%row = max(nx, 0_int64)
      this%points = this%row*max(ny, 0)
      this%cgs = cgs
      this%job%scheme = scheme_numbered(scheme)
      if (.not. present(parts)) return
      in_metres = parts
      if (cgs) in_metres%roughness_length = parts%roughness_length/100
      if (scheme == scheme_similarity) this%job%scheme%parameters = parameters_from_parts(in_metres)
      if (.not. parts_are_usable(in_metres)) then
         this%problem = "parts has an unknown choice, or lacks its charnock or roughness_length"
      end if
   end function start_job

   !> Set an option from an integer or a logical, if one is present.
   pure subroutine set_option(this, k, number, switch)
      type(call_t), intent(inout) :: this
      integer, intent(in) :: k
      integer, intent(in), optional :: number
      logical, intent(in), optional :: switch

      if (present(number)) this%job%option(k) = number
      if (present(switch)) this%job%option(k) = merge(1, 0, switch)
   end subroutine set_option

   !> Take input k from one value, or from an array with one for each point, if it is present.
   !> An array must stay a target until the job has run.
   !> It is not declared contiguous, since gfortran would then try to pack an absent one.
   subroutine set_input(this, k, values)
      type(call_t), intent(inout), target :: this
      integer, intent(in) :: k
      real(real64), intent(in), optional, target :: values(..)  !! [the caller's unit]
      real(real64), pointer :: only                             !! [the caller's unit]
      logical :: fits

      if (.not. present(values)) return
      this%job%input(k) = field_t(stored_real64, scale=merge(input_cgs(k), 1.0_real64, this%cgs))
      fits = size(values, kind=int64) == this%points .and. rank(values) <= 2
      if (rank(values) == 2) fits = fits .and. size(values, 1, int64) == this%row
      if (size(values, kind=int64) == 1) then
         call c_f_pointer(c_loc(values), only)
         this%job%input(k)%storage = stored_constant
         this%job%input(k)%constant = only
      else if (this%points == 0) then
         return
      else if (.not. fits) then
         this%problem = trim(input_names(k))//" must have one value, or one for each point in turn"
      else if (is_contiguous(values)) then
         this%job%input(k)%address = c_loc(values)
      else
         select rank (values)
         rank (1)
            this%copy(k)%values = spread(values, 2, 1)
         rank (2)
            this%copy(k)%values = values
         end select
         this%job%input(k)%address = c_loc(this%copy(k)%values)
      end if
   end subroutine set_input

   !> Send output k to an array, if present. It must stay a target until the job has run.
   subroutine set_output(this, k, values)
      type(call_t), intent(inout) :: this
      integer, intent(in) :: k
      real(real64), intent(inout), optional, target :: values(*)  !! [the caller's unit]

      if (.not. present(values)) return
      this%job%output(k) = field_t(stored_real64, scale=1/merge(output_cgs(k), 1.0_real64, &
         this%cgs))
      if (this%points > 0) this%job%output(k)%address = c_loc(values(1))
   end subroutine set_output

   subroutine set_flag(this, flag)
      type(call_t), intent(inout) :: this
      integer(int32), intent(inout), target :: flag(*)

      this%job%output(out_flag) = field_t(stored_int32)
      if (this%points > 0) this%job%output(out_flag)%address = c_loc(flag(1))
   end subroutine set_flag

   !> Run the job. If it is ill-formed, every output is zero and every flag is flag_invalid.
   recursive subroutine run_job(this, status, message, sums)
      type(call_t), intent(inout) :: this
      integer, intent(out), optional :: status
      character(len=*), intent(out), optional :: message
      !> This process's share of the global mean of the fresh water
      integer(int64), intent(out), optional :: sums(freshwater_sum_size)
      integer(int64) :: own_sums(freshwater_sum_size)
      character(len=200) :: problem
      integer :: code
      logical :: measure, balance, mean_given, forcing, wanted(n_outputs)

      forcing = this%job%option(opt_task) == task_ocean_forcing
      balance = this%job%option(opt_balance_freshwater) /= balance_off
      measure = (balance .or. present(sums)) .and. forcing &
                .and. this%job%option(opt_freshwater) == freshwater_bulk
      mean_given = this%job%input(in_freshwater_mean)%storage /= stored_nowhere
      this%job%option(opt_balance_freshwater) = merge(balance_apply, balance_off, measure)
      if (balance .and. mean_given) then
         this%problem = "give freshwater_mean or balance_freshwater, not both"
      end if
      wanted = is_stored(this%job%output)
      if (measure) wanted(out_freshwater_flux) = .true.
      call plan_job(this%job, wanted, code, problem)
      if (this%problem /= "") then
         code = status_bad_option
         problem = this%problem
      end if
      call report(code, trim(problem), status, message)
      own_sums = 0
      if (code /= status_ok) then
         call clear_outputs(this)
      else if (this%points > 0) then
         ! The two calls of a host that reduces the sums itself must leave out the same points.
         if (forcing .and. (present(sums) .or. mean_given)) call use_all_inputs(this%job)
         if (measure) own_sums = freshwater_sums_of(this)
         if (measure .and. balance) then
            call set_input(this, in_freshwater_mean, mean_from_sums(own_sums))
         end if
         wanted = is_stored(this%job%output)
         wanted(out_flag) = .not. measure  ! Measuring has already stored it.
         if (any(wanted)) call run_on_threads(this%job, this%points)
      end if
      if (present(sums)) sums = own_sums
   end subroutine run_job

   !> Set the inputs that the job uses, or say why it cannot run.
   pure subroutine plan_job(job, wanted, code, problem)
      type(job_t), intent(inout) :: job
      logical, intent(in) :: wanted(n_outputs)
      integer, intent(out) :: code
      character(len=*), intent(out) :: problem
      logical :: given(n_inputs), lacking(n_inputs)
      integer :: k

      code = status_bad_option
      do k = opt_scheme, n_options
         if (option_is_usable(job, k)) cycle
         problem = "this value of "//trim(option_names(k))//" is not one that the call can take"
         return
      end do
      given = is_stored(job%input)
      do k = 1, size(alternatives, 2)
         if (.not. all(given(alternatives(:, k)))) cycle
         problem = "give "//trim(input_names(alternatives(1, k)))//" or " &
                   //trim(input_names(alternatives(2, k)))//", not both"
         return
      end do
      k = findloc(wanted .and. .not. offered_outputs(job), .true., 1)
      if (k > 0) then
         problem = "this call and scheme have no output "//output_names(k)
         return
      end if
      code = status_ok
      problem = ""
      if (any(wanted)) job%used = needed_inputs(job, given, wanted)
      if (.not. any(lacking_inputs(job%used, given))) return
      code = status_missing_input
      do k = n_outputs, 1, -1
         if (.not. wanted(k)) cycle
         lacking = lacking_inputs(needed_inputs(job, given, single_output(k)), given)
         if (.not. any(lacking)) cycle
         problem = trim(output_names(k))//" needs "//input_names(findloc(lacking, .true., 1))
         return
      end do
   end subroutine plan_job

   !> Use the inputs of every output that the job could have.
   pure subroutine use_all_inputs(job)
      type(job_t), intent(inout) :: job
      logical :: given(n_inputs), needed(n_inputs)
      integer :: k

      given = is_stored(job%input)
      do k = 1, size(forcing_outputs)
         needed = needed_inputs(job, given, single_output(forcing_outputs(k)))
         if (.not. any(lacking_inputs(needed, given))) job%used = job%used .or. needed
      end do
   end subroutine use_all_inputs

   subroutine clear_outputs(this)
      type(call_t), intent(in) :: this
      real(real64), pointer :: values(:)  !! [the caller's unit]
      integer(int32), pointer :: flag(:)
      integer :: k

      if (this%points == 0) return
      do k = 1, n_outputs
         if (this%job%output(k)%storage == stored_real64) then
            call c_f_pointer(this%job%output(k)%address, values, [this%points])
            values = 0
         else if (this%job%output(k)%storage == stored_int32) then
            call c_f_pointer(this%job%output(k)%address, flag, [this%points])
            flag = flag_invalid
         end if
      end do
   end subroutine clear_outputs

   !> The sums for the manual's eq. 9.32, from a pass that computes only the fresh water and flag.
   recursive function freshwater_sums_of(this) result(sums)
      type(call_t), intent(in) :: this
      integer(int64) :: sums(freshwater_sum_size)
      real(real64), allocatable, target :: freshwater(:)  !! [the caller's unit]
      real(real64), pointer :: area(:)                    !! [the caller's unit]
      type(call_t) :: first

      allocate (freshwater(this%points))
      first = start_job(task_ocean_forcing, 0, this%points, 1, this%cgs)
      first%job = this%job
      first%job%option(opt_balance_freshwater) = balance_measure
      first%job%fill = ieee_value(first%job%fill, ieee_quiet_nan)
      first%job%output = field_t()
      first%job%output(out_flag) = this%job%output(out_flag)
      call set_output(first, out_freshwater_flux, freshwater)
      call run_on_threads(first%job, this%points)
      if (this%job%input(in_cell_area)%storage == stored_constant) then
         sums = weighted_sums(freshwater, [this%job%input(in_cell_area)%constant])
      else
         call c_f_pointer(this%job%input(in_cell_area)%address, area, [this%points])
         sums = weighted_sums(freshwater, area)
      end if
   end function freshwater_sums_of

   recursive subroutine run_on_threads(job, points)
      type(job_t), intent(in) :: job
      integer(int64), intent(in) :: points
      integer(int64) :: first, share
      type(invalid_t) :: invalid

      share = points
      !$ share = min(max(points/64, 4096_int64), 65536_int64)
      !$omp parallel do schedule(dynamic) private(invalid) if (points > share)
      do first = 1, points, share
         call run_points(job, first, min(first + share - 1, points), invalid)
      end do
   end subroutine run_on_threads
end module bulkflux_host_call
