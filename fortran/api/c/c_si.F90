!> The functions of bulkflux.h that take a bulkflux_config. The header says what they mean.
module bulkflux_c_si
   use, intrinsic :: iso_c_binding, only: c_associated, c_char, c_double, c_f_pointer, c_int, &
      c_int64_t, c_intptr_t, c_ptr, c_size_t
   use, intrinsic :: iso_fortran_env, only: int64
   use bulkflux_arguments, only: as_input, as_output, as_state, call_t, entry_c, refuse, &
      set_array, set_shape
   use bulkflux_arrays, only: array_t
   use bulkflux_c_strings, only: c_message_size, from_c, look_up, to_c_message
   use bulkflux_config, only: air_sea_config, air_sea_setup, start_configured_call
   use bulkflux_exact_sum, only: freshwater_sum_size
   use bulkflux_finite, only: is_finite
   use bulkflux_job, only: bytes_of, stored_int32, stored_int8, stored_real32, stored_real64, &
      task_fluxes, task_humidity, task_ocean_forcing, task_radiation
   use bulkflux_parts, only: similarity_parts
   use bulkflux_quantities, only: in_mask, input_names, n_outputs, name_length, out_flag, &
      output_names
   use bulkflux_run_call, only: run_call
   use bulkflux_status, only: status_bad_option
   use bulkflux_warm_layer, only: layer_size
   implicit none
   private
   public :: c_air_sea_fluxes, c_air_sea_forcing, c_air_sea_humidity, c_air_sea_radiation, &
             c_air_sea_setup

   integer, parameter, public :: type_double = 1, type_float = 2, type_int8 = 3, type_int32 = 4
   integer, parameter :: storage_of(4) = [stored_real64, stored_real32, stored_int8, stored_int32]

   type, bind(c), public :: c_setting_t
      type(c_ptr) :: name
      real(c_double) :: value  !! [the setting's unit]
   end type c_setting_t

   type, bind(c), public :: c_field_t
      type(c_ptr) :: name, values
      integer(c_int) :: type, constant
      integer(c_intptr_t) :: stride(3)
   end type c_field_t

   character(len=*), parameter :: setting_names(*) = [character(len=name_length) :: "kelvin", &
      "pascals", "cool_skin", "clamp", "leave_land", "heat", "freshwater", "surface", &
      "water_type", "balance_freshwater", "use_salinity", "albedo_formula", &
      "longwave_formula", "functions", "roughness", "sublayer", "buoyancy", "charnock", &
      "roughness_length", "land_value"]
   integer, parameter :: whole_settings = 17  !! The first so many are whole numbers.

contains

   recursive integer(c_int) function c_air_sea_setup(storage, scheme, settings, message) &
      result(status) bind(c, name="bulkflux_air_sea_setup")
      type(c_ptr), value :: storage, scheme
      type(c_setting_t), intent(in), optional :: settings(*)
      character(kind=c_char), intent(inout), optional :: message(*)
      type(air_sea_config), pointer :: config
      type(air_sea_config) :: unset
      real(c_double) :: value(size(setting_names))  !! [each its own]
      logical :: given(size(setting_names))
      character(len=c_message_size - 1) :: problem

      call c_f_pointer(storage, config)
      config = unset
      value = 0
      given = .false.
      problem = ""
      if (present(settings)) call read_settings(settings, value, given, problem)
      status = status_bad_option
      if (problem == "") call set_up(config, from_c(scheme), value, given, status, problem)
      call to_c_message(status, problem, message)
   end function c_air_sea_setup

   subroutine read_settings(settings, value, given, problem)
      type(c_setting_t), intent(in) :: settings(*)
      real(c_double), intent(inout) :: value(size(setting_names))  !! [each its own]
      logical, intent(inout) :: given(size(setting_names))
      character(len=*), intent(inout) :: problem
      logical :: whole
      integer :: i, k

      i = 1
      do while (c_associated(settings(i)%name))
         k = findloc(setting_names == from_c(settings(i)%name), .true., 1)
         if (k == 0) then
            problem = "there is no setting called "//from_c(settings(i)%name)
            return
         end if
         value(k) = settings(i)%value
         given(k) = .true.
         whole = is_finite(value(k))
         if (whole) whole = abs(value(k)) < 1000 .and. abs(value(k) - anint(value(k))) <= 0
         if (k <= whole_settings .and. .not. whole) then
            problem = trim(setting_names(k))//" must be 0, 1 or one of its named values"
         end if
         i = i + 1
      end do
   end subroutine read_settings

   recursive subroutine set_up(config, scheme, value, given, status, problem)
      type(air_sea_config), intent(out) :: config
      character(len=*), intent(in) :: scheme
      real(c_double), intent(in) :: value(size(setting_names))  !! [each its own]
      logical, intent(in) :: given(size(setting_names))
      integer, intent(out) :: status
      character(len=*), intent(out) :: problem
      ! Unless they are allocated, these two are absent arguments.
      type(similarity_parts), allocatable :: parts
      class(*), allocatable :: land_value

      if (any(given(at("functions"):at("roughness_length")))) then
         parts = similarity_parts(whole("functions"), whole("roughness"), whole("sublayer"), &
                                  whole("buoyancy"), value(at("charnock")), &
                                  value(at("roughness_length")))
      end if
      if (given(at("land_value"))) allocate (land_value, source=value(at("land_value")))
      call air_sea_setup(config, scheme, status, problem, &
                         merge("K   ", "degC", whole("kelvin") /= 0), &
                         merge("Pa ", "hPa", whole("pascals") /= 0), whole("cool_skin") /= 0, &
                         whole("clamp") /= 0, land_value, whole("leave_land") /= 0, whole("heat"), &
                         whole("freshwater"), whole("surface"), whole("water_type"), &
                         whole("balance_freshwater") /= 0, parts, whole("use_salinity") /= 0, &
                         whole("albedo_formula"), whole("longwave_formula"))

   contains

      pure integer function at(name)
         character(len=*), intent(in) :: name

         at = findloc(setting_names == name, .true., 1)
      end function at

      pure integer function whole(name)
         character(len=*), intent(in) :: name

         whole = nint(value(at(name)))
      end function whole
   end subroutine set_up

   recursive integer(c_int) function c_air_sea_fluxes(config, nx, ny, given, wanted, message) &
      bind(c, name="bulkflux_air_sea_fluxes")
      type(c_ptr), value :: config
      integer(c_size_t), value :: nx, ny
      type(c_field_t), intent(in) :: given(*), wanted(*)
      character(kind=c_char), intent(inout), optional :: message(*)

      c_air_sea_fluxes = run_fields(task_fluxes, config, nx, ny, given, wanted, message)
   end function c_air_sea_fluxes

   recursive integer(c_int) function c_air_sea_forcing(config, nx, ny, given, wanted, sums, &
      message) bind(c, name="bulkflux_air_sea_forcing")
      type(c_ptr), value :: config
      integer(c_size_t), value :: nx, ny
      type(c_field_t), intent(in) :: given(*), wanted(*)
      integer(c_int64_t), intent(out), optional :: sums(freshwater_sum_size)
      character(kind=c_char), intent(inout), optional :: message(*)

      c_air_sea_forcing = run_fields(task_ocean_forcing, config, nx, ny, given, wanted, message, &
         sums)
   end function c_air_sea_forcing

   recursive integer(c_int) function c_air_sea_humidity(config, nx, ny, given, wanted, message) &
      bind(c, name="bulkflux_air_sea_humidity")
      type(c_ptr), value :: config
      integer(c_size_t), value :: nx, ny
      type(c_field_t), intent(in) :: given(*), wanted(*)
      character(kind=c_char), intent(inout), optional :: message(*)

      c_air_sea_humidity = run_fields(task_humidity, config, nx, ny, given, wanted, message)
   end function c_air_sea_humidity

   recursive integer(c_int) function c_air_sea_radiation(config, nx, ny, given, wanted, message) &
      bind(c, name="bulkflux_air_sea_radiation")
      type(c_ptr), value :: config
      integer(c_size_t), value :: nx, ny
      type(c_field_t), intent(in) :: given(*), wanted(*)
      character(kind=c_char), intent(inout), optional :: message(*)

      c_air_sea_radiation = run_fields(task_radiation, config, nx, ny, given, wanted, message)
   end function c_air_sea_radiation

   recursive integer function run_fields(task, storage, nx, ny, given, wanted, message, sums) &
      result(status)
      integer, intent(in) :: task
      type(c_ptr), intent(in) :: storage
      integer(c_size_t), intent(in) :: nx, ny
      type(c_field_t), intent(in) :: given(*), wanted(*)
      character(kind=c_char), intent(inout), optional :: message(*)
      integer(c_int64_t), intent(out), optional :: sums(freshwater_sum_size)
      type(air_sea_config), pointer :: config
      character(len=c_message_size - 1) :: problem
      type(call_t) :: this
      integer :: i, k

      call c_f_pointer(storage, config)
      call start_configured_call(this, config, entry_c, task)
      call set_shape(this, [integer(int64) :: nx, ny])
      i = 1
      do while (c_associated(given(i)%name))
         call look_up(this, given(i)%name, given(i)%values, input_names, "input", k)
         call check_type(this, given(i), k == in_mask, .true.)
         if (.not. this%refused) call set_field(this, as_input, k, given(i))
         i = i + 1
      end do
      i = 1
      do while (c_associated(wanted(i)%name))
         call set_wanted(this, wanted(i), task == task_fluxes)
         i = i + 1
      end do
      call run_call(this, status, problem, sums)
      call to_c_message(status, problem, message)
   end function run_fields

   subroutine set_wanted(this, field, may_be_state)
      type(call_t), intent(inout) :: this
      type(c_field_t), intent(in) :: field
      logical, intent(in) :: may_be_state
      character(len=name_length), parameter :: names(*) = &
         [character(len=name_length) :: output_names, "warm_layer_state"]
      integer :: k

      call look_up(this, field%name, field%values, names(:n_outputs + merge(1, 0, may_be_state)), &
                   "output", k)
      call check_type(this, field, k == out_flag, k /= out_flag)
      if (.not. this%refused) call set_field(this, merge(as_state, as_output, k > n_outputs), k, &
         field)
   end subroutine set_wanted

   subroutine check_type(this, field, may_be_whole, may_be_real)
      type(call_t), intent(inout) :: this
      type(c_field_t), intent(in) :: field
      logical, intent(in) :: may_be_whole, may_be_real

      if (may_be_real .and. any(field%type == [type_double, type_float])) return
      if (may_be_whole .and. any(field%type == [type_int8, type_int32])) return
      if (may_be_real) then
         call refuse(this, "the type of "//trim(from_c(field%name)) &
                     //" must be BULKFLUX_TYPE_DOUBLE or _FLOAT; only a mask may be of integers")
      else
         call refuse(this, "the type of flag must be BULKFLUX_TYPE_INT32 or _INT8")
      end if
   end subroutine check_type

   pure subroutine set_field(this, role, k, field)
      type(call_t), intent(inout) :: this
      integer, intent(in) :: role, k
      type(c_field_t), intent(in) :: field
      type(array_t) :: array
      integer(int64) :: step
      integer :: axis

      array%storage = storage_of(field%type)
      array%first = field%values
      array%rank = merge(merge(3, 2, role == as_state), 0, field%constant == 0)
      array%extent(:2) = this%extent(:2)
      array%extent(3) = layer_size
      array%size = product(array%extent(:array%rank))
      array%contiguous = all(field%stride == 0)
      step = bytes_of(array%storage)
      do axis = 1, array%rank
         if (field%stride(axis) /= 0) step = field%stride(axis)*bytes_of(array%storage)
         array%step(axis) = step
         step = step*array%extent(axis)
      end do
      call set_array(this, role, k, array)
   end subroutine set_field
end module bulkflux_c_si
