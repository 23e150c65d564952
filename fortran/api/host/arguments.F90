!> Collect the arguments of a Fortran or C program's call into a job.
module bulkflux_arguments
   use, intrinsic :: iso_c_binding, only: c_ptr
   use, intrinsic :: iso_fortran_env, only: int64, real64
   use bulkflux_arrays, only: array_t, max_rank, moved, place_field, placed_contiguous, &
      placed_out_of_reach, placed_strided, placed_wrong_shape
   use bulkflux_job, only: bytes_of, field_t, job_t, layout_constant, layout_contiguous, &
      max_strided_rank, n_options, opt_scheme, opt_task, start_job, stored_real64, task_warm_layer
   use bulkflux_parts, only: parameters_from_parts, parts_are_usable, similarity_parts
   use bulkflux_quantities, only: input_cgs, input_kind, input_names, kind_pressure, &
      kind_temperature, output_cgs, output_kind, output_names
   use bulkflux_registry, only: scheme_similarity
   use bulkflux_text, only: in_brackets
   use bulkflux_types, only: most_parameters, scheme_t
   use bulkflux_warm_layer, only: layer_size
   implicit none
   private
   public :: refuse, set_array, set_doubles, set_option, set_parts, set_shape, start_call, &
      use_scheme

   !> What an array is to a call. The leading input comes first, and gives the call its shape.
   integer, parameter, public :: as_leading = 1, as_input = 2, as_output = 3, as_state = 4
   !> The three ways in. They differ in how they count points and in what they accept.
   integer, parameter, public :: entry_manual = 1, entry_si = 2, entry_c = 3

   real(real64), parameter :: zero_celsius = 273.15_real64  !! In any precision of the physics [K]

   !> A job and its arguments so far. The arrays must stay targets until the job has run.
   type, public :: call_t
      type(job_t) :: job
      integer :: entry
      integer :: rank
      integer(int64) :: extent(max_rank), points
      logical :: cgs, kelvin, pascals
      logical :: has_parameters                    !! In place of the scheme's own
      real(real64) :: parameters(most_parameters)  !! [each its own]
      logical :: refused
      character(len=150) :: problem  !! If it is
   end type call_t

contains

   pure subroutine start_call(this, entry, task, scheme, cgs)
      type(call_t), intent(inout) :: this
      integer, intent(in) :: entry, task, scheme
      logical, intent(in) :: cgs
      integer :: option(n_options)

      option = 0
      option(opt_task) = task
      option(opt_scheme) = scheme
      call start_job(this%job, option)
      this%entry = entry
      this%cgs = cgs
      this%kelvin = .false.
      this%pascals = .false.
      this%has_parameters = .false.
      this%refused = .false.
   end subroutine start_call

   !> The scheme stands apart from the call, whose members may have no default values.
   subroutine use_scheme(this, scheme)
      type(call_t), intent(inout) :: this
      type(scheme_t), intent(inout), target :: scheme  !! It must outlive every use of the call.

      if (this%has_parameters) scheme%parameters = this%parameters
      this%job%scheme => scheme
   end subroutine use_scheme

   !> The shape of the call's arrays. It comes before any of them.
   pure subroutine set_shape(this, extent)
      type(call_t), intent(inout) :: this
      integer(int64), intent(in) :: extent(:)

      this%rank = size(extent)
      this%extent(:this%rank) = max(extent, 0_int64)
      this%points = product(this%extent(:this%rank))
   end subroutine set_shape

   !> The first problem is the one that is reported.
   pure subroutine refuse(this, problem)
      type(call_t), intent(inout) :: this
      character(len=*), intent(in) :: problem

      if (.not. this%refused) this%problem = problem
      this%refused = .true.
   end subroutine refuse

   pure subroutine set_parts(this, parts)
      type(call_t), intent(inout) :: this
      type(similarity_parts), intent(in), optional :: parts
      type(similarity_parts) :: in_metres

      if (.not. present(parts)) return
      in_metres = parts
      if (this%cgs) in_metres%roughness_length = parts%roughness_length/100
      this%has_parameters = this%job%option(opt_scheme) == scheme_similarity
      this%parameters = parameters_from_parts(in_metres)
      if (.not. parts_are_usable(in_metres)) then
         call refuse(this, "parts has an unknown choice, or lacks its charnock or roughness_length")
      end if
   end subroutine set_parts

   !> Set an option from an integer or a logical, if one is present.
   pure subroutine set_option(this, k, number, switch)
      type(call_t), intent(inout) :: this
      integer, intent(in) :: k
      integer, intent(in), optional :: number
      logical, intent(in), optional :: switch

      if (present(number)) this%job%option(k) = number
      if (present(switch)) this%job%option(k) = merge(1, 0, switch)
   end subroutine set_option

   !> Take input or output k, or the warm layer's state, from an array. An input may be one value.
   pure subroutine set_array(this, role, k, array)
      type(call_t), intent(inout) :: this
      integer, intent(in) :: role, k
      type(array_t), intent(in) :: array
      integer :: outcome

      if (role == as_leading) then
         call set_shape(this, array%extent(:array%rank))
         if (array%size < 0) call refuse(this, &
            "an array of assumed size has no shape: pass a section")
      end if
      if (role == as_state) then
         call set_state(this, array)
      else if (role == as_output) then
         call declare_output(this, k)
         call place_field(array, this%extent(:this%rank), .false., this%job%output(k), outcome)
         if (outcome /= placed_contiguous) call note(this, outcome, output_names(k), array, .false.)
      else if (array%size == 1) then
         call declare_input(this, k)
         call place_whole(array%storage, array%first, layout_constant, this%job%input(k))
      else
         call declare_input(this, k)
         call place_field(array, this%extent(:this%rank), this%entry == entry_manual, &
                          this%job%input(k), outcome)
         if (outcome /= placed_contiguous) call note(this, outcome, input_names(k), array, .true.)
      end if
   end subroutine set_array

   !> The same, quickly, for doubles that are known to be contiguous and one for each point.
   pure subroutine set_doubles(this, role, k, address)
      type(call_t), intent(inout) :: this
      integer, intent(in) :: role, k
      type(c_ptr), value :: address

      if (role == as_output) then
         call declare_output(this, k)
         call place_whole(stored_real64, address, layout_contiguous, this%job%output(k))
      else
         call declare_input(this, k)
         call place_whole(stored_real64, address, &
                          merge(layout_constant, layout_contiguous, this%points == 1), &
                          this%job%input(k))
      end if
   end subroutine set_doubles

   pure subroutine place_whole(storage, address, layout, field)
      integer, intent(in) :: storage, layout
      type(c_ptr), value :: address
      type(field_t), intent(inout) :: field

      field%storage = storage
      field%address = address
      field%layout = layout
   end subroutine place_whole

   pure subroutine declare_input(this, k)
      type(call_t), intent(inout) :: this
      integer, intent(in) :: k

      this%job%given(k) = .true.
      associate (field => this%job%input(k))
         field%scale = merge(input_cgs(k), 1.0_real64, this%cgs)
         field%offset = 0
         if (this%kelvin .and. input_kind(k) == kind_temperature) field%offset = -zero_celsius
         if (this%pascals .and. input_kind(k) == kind_pressure) field%scale = 0.01_real64
      end associate
   end subroutine declare_input

   pure subroutine declare_output(this, k)
      type(call_t), intent(inout) :: this
      integer, intent(in) :: k

      this%job%wanted(k) = .true.
      associate (field => this%job%output(k))
         field%scale = 1
         if (this%cgs) field%scale = 1/output_cgs(k)
         field%offset = 0
         if (this%kelvin .and. output_kind(k) == kind_temperature) field%offset = zero_celsius
         if (this%pascals .and. output_kind(k) == kind_pressure) field%scale = 100
      end associate
   end subroutine declare_output

   !> Run the warm layer, on a state that has the call's shape and then one more axis.
   pure subroutine set_state(this, array)
      type(call_t), intent(inout) :: this
      type(array_t), intent(in) :: array
      character(len=*), parameter :: name = "warm_layer_state"
      type(array_t) :: column
      integer(int64) :: step  !! From one column of the state to the next, in bytes
      integer :: k, outcome

      this%job%option(opt_task) = task_warm_layer
      outcome = placed_wrong_shape
      if (array%rank > max_strided_rank .and. .not. array%contiguous) then
         outcome = placed_out_of_reach
      else if (array%rank == this%rank + 1) then
         column = array
         column%rank = this%rank
         column%size = array%size/layer_size
         step = column%size*bytes_of(array%storage)
         if (.not. array%contiguous) step = array%step(array%rank)
         do k = 1, merge(layer_size, 0, array%extent(array%rank) == layer_size)
            if (array%size > 0) column%first = moved(array%first, (k - 1)*step)
            call place_field(column, this%extent(:this%rank), .false., this%job%layer(k), outcome)
         end do
      end if
      if (outcome == placed_wrong_shape) then
         call refuse(this, name//" must have the shape of sst, and then an axis of warm_layer_size")
      else
         call note(this, outcome, name, array, .false.)
      end if
   end subroutine set_state

   pure subroutine note(this, outcome, name, array, is_input)
      type(call_t), intent(inout) :: this
      integer, intent(in) :: outcome
      character(len=*), intent(in) :: name
      type(array_t), intent(in) :: array
      logical, intent(in) :: is_input

      select case (outcome)
      case (placed_strided)
         this%job%rank = this%rank
         this%job%extent(:this%rank) = this%extent(:this%rank)
      case (placed_wrong_shape)
         call refuse(this, trim(name)//" must have "//repeat("one value or ", &
            merge(1, 0, is_input)) &
                     //"the shape "//trim(in_brackets(this%extent(:this%rank)))//", not " &
                     //in_brackets(array%extent(:array%rank)))
      case (placed_out_of_reach)
         call refuse(this, trim(name)//" has gaps that its rank or type does not allow: copy it")
      case default
      end select
   end subroutine note
end module bulkflux_arguments
