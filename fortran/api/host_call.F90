!> Run a job for a Fortran or C program: check it, share it among threads, and report by status.
module bulkflux_host_call
   use, intrinsic :: ieee_arithmetic, only: ieee_quiet_nan, ieee_value
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_loc
   use, intrinsic :: iso_fortran_env, only: int32, int64, real64
   use bulkflux_dependencies, only: lacking, needs_of, option_is_usable
   use bulkflux_driver, only: run_points
   use bulkflux_exact_sum, only: freshwater_sum_size, mean_from_sums, weighted_sums
   use bulkflux_flags, only: flag_invalid
   use bulkflux_job, only: balance_apply, balance_measure, field_t, freshwater_bulk, job_t, &
      members, n_options, opt_balance_freshwater, opt_freshwater, opt_scheme, opt_task, &
      option_names, stored_constant, stored_int32, stored_real64, tally_t, task_forcing
   use bulkflux_quantities, only: in_cell_area, in_freshwater_mean, in_longwave_down, &
      in_longwave_net, in_shortwave_down, in_shortwave_net, in_wind_from_direction, in_wind_u, &
      inputs, n_inputs, n_outputs, out_flag, out_freshwater_flux, outputs, set, set_of
   use bulkflux_similarity_parts, only: parts_are_usable, similarity_parts
   use bulkflux_status, only: report, status_bad_option, status_missing_input, status_ok
   use bulkflux_task_humidity, only: humidity_forms
   implicit none
   private
   public :: choose, give, receive, receive_flag, run_job, start_job

   type :: copy_t
      real(real64), allocatable :: values(:, :)  !! [the caller's unit]
   end type copy_t

   !> A job in the making. Its arrays all have `points` elements, in rows of `row`.
   type, public :: call_t
      type(job_t) :: job
      integer(int64) :: row, points
      logical :: cgs
      type(copy_t) :: copy(n_inputs)      !! Of the inputs that are not contiguous
      character(len=100) :: mistake = ""  !! In an argument
   end type call_t

contains

   pure type(call_t) function start_job(task, scheme, nx, ny, cgs, parts) result(this)
      integer, intent(in) :: task, scheme
      integer(int64), intent(in) :: nx
      integer, intent(in) :: ny
      logical, intent(in) :: cgs
      type(similarity_parts), intent(in), optional :: parts

      this%job%option([opt_task, opt_scheme]) = [task, scheme]
      this%row = max(nx, 0_int64)
      this%points = this%row*max(ny, 0)
      this%cgs = cgs
      if (.not. present(parts)) return
      this%job%parts = parts
      if (cgs) this%job%parts%roughness_length = parts%roughness_length/100
      if (.not. parts_are_usable(this%job%parts)) then
         this%mistake = "parts has an unknown choice, or lacks its charnock or roughness_length"
      end if
   end function start_job

   !> Set an option from an integer or a logical, if one is present.
   pure subroutine choose(this, k, number, switch)
      type(call_t), intent(inout) :: this
      integer, intent(in) :: k
      integer, intent(in), optional :: number
      logical, intent(in), optional :: switch

      if (present(number)) this%job%option(k) = number
      if (present(switch)) this%job%option(k) = merge(1, 0, switch)
   end subroutine choose

   !> Take input k from one value, or from an array with one for each point, if it is present.
   !> An array must stay a target until the job has run.
   !> It is not declared contiguous, since gfortran would then try to pack an absent one.
   subroutine give(this, k, values)
      type(call_t), intent(inout), target :: this
      integer, intent(in) :: k
      real(real64), intent(in), optional, target :: values(..)  !! [the caller's unit]
      real(real64), pointer :: only                             !! [the caller's unit]
      logical :: fits

      if (.not. present(values)) return
      this%job%source(k) = field_t(stored_real64, scale=merge(inputs(k)%cgs, 1.0_real64, this%cgs))
      fits = size(values, kind=int64) == this%points .and. rank(values) <= 2
      if (rank(values) == 2) fits = fits .and. size(values, 1, int64) == this%row
      if (size(values, kind=int64) == 1) then
         call c_f_pointer(c_loc(values), only)
         this%job%source(k)%storage = stored_constant
         this%job%source(k)%constant = only
      else if (this%points == 0) then
         return
      else if (.not. fits) then
         this%mistake = trim(inputs(k)%name)//" must have one value, or one for each point in turn"
      else if (is_contiguous(values)) then
         this%job%source(k)%address = c_loc(values)
      else
         select rank (values)
         rank (1)
            this%copy(k)%values = spread(values, 2, 1)
         rank (2)
            this%copy(k)%values = values
         end select
         this%job%source(k)%address = c_loc(this%copy(k)%values)
      end if
   end subroutine give

   !> Send output k to an array, if present. It must stay a target until the job has run.
   subroutine receive(this, k, values)
      type(call_t), intent(inout) :: this
      integer, intent(in) :: k
      real(real64), intent(inout), optional, target :: values(*)  !! [the caller's unit]

      if (.not. present(values)) return
      this%job%sink(k) = field_t(stored_real64, scale=1/merge(outputs(k)%cgs, 1.0_real64, this%cgs))
      if (this%points > 0) this%job%sink(k)%address = c_loc(values(1))
   end subroutine receive

   subroutine receive_flag(this, flag)
      type(call_t), intent(inout) :: this
      integer(int32), intent(inout), target :: flag(*)

      this%job%sink(out_flag) = field_t(stored_int32)
      if (this%points > 0) this%job%sink(out_flag)%address = c_loc(flag(1))
   end subroutine receive_flag

   !> Run the job. If it is ill-formed, every output is zero and every flag is flag_invalid.
   recursive subroutine run_job(this, status, message, sums)
      type(call_t), intent(inout) :: this
      integer, intent(out), optional :: status
      character(len=*), intent(out), optional :: message
      !> This process's share of the global mean of the fresh water
      integer(int64), intent(out), optional :: sums(freshwater_sum_size)
      integer(int64) :: own_sums(freshwater_sum_size)
      character(len=200) :: problem
      integer(set) :: used
      integer :: code
      logical :: measure, balance

      balance = this%job%option(opt_balance_freshwater) /= 0
      measure = (balance .or. present(sums)) .and. this%job%option(opt_task) == task_forcing &
                .and. this%job%option(opt_freshwater) == freshwater_bulk
      this%job%option(opt_balance_freshwater) = merge(balance_apply, 0, measure)
      own_sums = 0
      if (balance .and. btest(members(this%job%source), in_freshwater_mean)) then
         this%mistake = "give freshwater_mean or balance_freshwater, not both"
      end if
      call check(this%job, measure, used, code, problem)
      if (this%mistake /= "") then
         code = status_bad_option
         problem = this%mistake
      end if
      ! The two calls of a host that reduces the sums itself must leave out the same points.
      if (code == status_ok .and. this%job%option(opt_task) == task_forcing .and. (present(sums) &
          .or. btest(members(this%job%source), in_freshwater_mean))) then
         used = ior(used, all_usable(this%job))
      end if
      call report(code, trim(problem), status, message)
      if (code /= status_ok) then
         call refuse(this)
      else if (this%points > 0) then
         if (measure) own_sums = measured(this, used)
         if (measure .and. balance) call give(this, in_freshwater_mean, mean_from_sums(own_sums))
         if (ibclr(members(this%job%sink), out_flag) /= 0 .or. .not. measure) then
            call run_on_threads(this%job, used, this%points)
         end if
      end if
      if (present(sums)) sums = own_sums
   end subroutine run_job

   pure subroutine check(job, measure, used, code, problem)
      type(job_t), intent(in) :: job
      logical, intent(in) :: measure
      integer(set), intent(out) :: used
      integer, intent(out) :: code
      character(len=*), intent(out) :: problem
      integer(set) :: given, wanted, needs(n_outputs), rivals(4)
      integer :: k

      used = 0
      code = status_bad_option
      do k = opt_scheme, n_options
         problem = "this value of "//trim(option_names(k))//" is not one that the call can take"
         if (.not. option_is_usable(job%option, k)) return
      end do
      given = members(job%source)
      rivals = iand(given, [set_of(humidity_forms), set_of([in_wind_u, in_wind_from_direction]), &
                            set_of([in_shortwave_down, in_shortwave_net]), &
                            set_of([in_longwave_down, in_longwave_net])])
      do k = 1, size(rivals)
         if (popcnt(rivals(k)) < 2) cycle
         problem = "give "//trim(inputs(trailz(rivals(k)))%name)//" or " &
                   //trim(inputs(bit_size(given) - 1 - leadz(rivals(k)))%name)//", not both"
         return
      end do
      wanted = members(job%sink)
      if (measure) wanted = ibset(wanted, out_freshwater_flux)
      needs = needs_of(job%option, given)
      do k = n_outputs, 1, -1
         if (.not. btest(wanted, k)) cycle
         problem = "this call and scheme have no output "//outputs(k)%name
         if (needs(k) == 0) return
         used = ior(used, needs(k))
         if (lacking(needs(k), given) == 0) cycle
         code = status_missing_input
         problem = trim(outputs(k)%name)//" needs "//inputs(trailz(lacking(needs(k), given)))%name
         return
      end do
      code = status_ok
      problem = ""
   end subroutine check

   !> The inputs of every output that the job could have.
   pure integer(set) function all_usable(job)
      type(job_t), intent(in) :: job
      integer(set) :: needs(n_outputs)

      needs = needs_of(job%option, members(job%source))
      all_usable = iany(needs, lacking(needs, members(job%source)) == 0)
   end function all_usable

   subroutine refuse(this)
      type(call_t), intent(in) :: this
      real(real64), pointer :: values(:)  !! [the caller's unit]
      integer(int32), pointer :: flag(:)
      integer :: k

      if (this%points == 0) return
      do k = 1, n_outputs
         if (this%job%sink(k)%storage == stored_real64) then
            call c_f_pointer(this%job%sink(k)%address, values, [this%points])
            values = 0
         else if (this%job%sink(k)%storage == stored_int32) then
            call c_f_pointer(this%job%sink(k)%address, flag, [this%points])
            flag = flag_invalid
         end if
      end do
   end subroutine refuse

   !> The sums for the manual's eq. 9.32, from a pass that computes only the fresh water and flag.
   recursive function measured(this, used) result(sums)
      type(call_t), intent(in) :: this
      integer(set), intent(in) :: used
      integer(int64) :: sums(freshwater_sum_size)
      real(real64), allocatable, target :: freshwater(:)  !! [the caller's unit]
      real(real64), pointer :: area(:)                    !! [the caller's unit]
      type(call_t) :: first

      allocate (freshwater(this%points))
      first = start_job(task_forcing, 0, this%points, 1, this%cgs)
      first%job = this%job
      first%job%option(opt_balance_freshwater) = balance_measure
      first%job%fill = ieee_value(first%job%fill, ieee_quiet_nan)
      first%job%sink = field_t()
      first%job%sink(out_flag) = this%job%sink(out_flag)
      call receive(first, out_freshwater_flux, freshwater)
      call run_on_threads(first%job, used, this%points)
      if (this%job%source(in_cell_area)%storage == stored_constant) then
         sums = weighted_sums(freshwater, [this%job%source(in_cell_area)%constant])
      else
         call c_f_pointer(this%job%source(in_cell_area)%address, area, [this%points])
         sums = weighted_sums(freshwater, area)
      end if
   end function measured

   recursive subroutine run_on_threads(job, used, points)
      type(job_t), intent(in) :: job
      integer(set), intent(in) :: used
      integer(int64), intent(in) :: points
      integer(int64) :: first, share
      type(tally_t) :: tally

      share = points
      !$ share = min(max(points/64, 4096_int64), 65536_int64)
      !$omp parallel do schedule(dynamic) private(tally) if (points > share)
      do first = 1, points, share
         call run_points(job, used, first, min(first + share - 1, points), tally)
      end do
   end subroutine run_on_threads
end module bulkflux_host_call
