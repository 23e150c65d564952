!> Read forcing files as MRI.COM's force.F90 does, and interpolate them linearly in time.
module bulkflux_force
   use, intrinsic :: iso_fortran_env, only: int32, int64, int8, real32, real64
   use bulkflux_record_times, only: bracket, wrong_byte_order
   use bulkflux_status, only: report, status_bad_file, status_bad_option, status_ok, &
      status_time_outside
   implicit none
   private
   public :: mid_month_days, open_forcing, read_forcing

   !> How many fields each of the manual's groups has, and their order.
   integer, parameter, public :: wind_fields = 2    !! stress_u, stress_v
   integer, parameter, public :: heat_fields = 3    !! shortwave_net, longwave_net, sst_observed
   integer, parameter, public :: bulk_fields = 4    !! air_temperature, humidity, wind, pressure
   integer, parameter, public :: rain_fields = 1    !! precipitation
   integer, parameter, public :: runoff_fields = 1  !! runoff

   !> A file of fields at a series of times. It holds two of its records, and no open unit.
   type, public :: forcing_file
      private
      character(len=:), allocatable :: path
      integer :: nx = 0, ny = 0, fields = 0, real_bytes = 4
      integer :: fields_per_marker = 0  !! In one sequential record; 0 for direct access
      logical :: swap = .false.         !! Its byte order is not this machine's
      real(real64), allocatable :: times(:)  !! [the caller's unit]
      real(real64) :: period = 0             !! [the caller's unit]
      integer :: held(2) = 0
      real(real64), allocatable :: record(:, :, :, :)  !! [the file's units]
   end type forcing_file

   logical, parameter :: big_endian_machine = transfer(int([0, 0, 0, 1], int8), 1_int32) == 1
   integer, parameter :: marker_bytes = 4

contains

   !> Describe a file and check that it fits the description. By default it is as the JRA55-do
   !> tools write it: direct access, big-endian, 4-byte reals.
   subroutine open_forcing(file, path, nx, ny, fields, times, status, message, period, &
                           sequential, big_endian, real_bytes)
      type(forcing_file), intent(out) :: file
      character(len=*), intent(in) :: path
      integer, intent(in) :: nx, ny, fields
      real(real64), intent(in) :: times(:)  !! Of the records, increasing [any unit]
      integer, intent(out) :: status
      character(len=*), intent(out), optional :: message
      real(real64), intent(in), optional :: period  !! After which the data repeat [the same unit]
      logical, intent(in), optional :: sequential, big_endian
      integer, intent(in), optional :: real_bytes
      character(len=500) :: problem

      file%path = trim(path)
      file%nx = nx
      file%ny = ny
      file%fields = fields
      file%times = times
      file%swap = .not. big_endian_machine
      if (present(period)) file%period = period
      if (present(real_bytes)) file%real_bytes = real_bytes
      if (present(big_endian)) file%swap = big_endian .neqv. big_endian_machine
      if (present(sequential)) file%fields_per_marker = merge(fields, 0, sequential)
      problem = wrong_description(file)
      status = status_bad_option
      if (problem == "") then
         status = status_bad_file
         call check_layout(file, problem)
      end if
      if (problem == "") then
         allocate (file%record(nx, ny, fields, 2))
         call load(file, 1, 1, problem)
         if (problem /= "") deallocate (file%record)
      end if
      if (problem == "") status = status_ok
      if (present(message)) message = problem
   end subroutine open_forcing

   !> The file's fields at a time. They are zero unless the status is status_ok.
   subroutine read_forcing(file, time, values, status, message)
      type(forcing_file), intent(inout) :: file
      real(real64), intent(in) :: time             !! [the unit of the file's times]
      real(real64), intent(out) :: values(:, :, :)  !! (nx, ny, fields) [the file's units]
      integer, intent(out) :: status
      character(len=*), intent(out), optional :: message
      character(len=500) :: problem
      real(real64) :: weight  !! Of the later record [1]
      integer :: wanted(2), slot(2), k

      values = 0
      if (.not. allocated(file%record)) then
         call report(status_bad_option, "open_forcing has not succeeded", status, message)
         return
      else if (any(shape(values) /= [file%nx, file%ny, file%fields])) then
         call report(status_bad_option, "values must have the shape (nx, ny, fields) of " &
                     //file%path, status, message)
         return
      end if
      call bracket(file%times, time, file%period, wanted(1), wanted(2), weight)
      if (wanted(1) == 0) then
         write (problem, "(3(a, g0.8), a)") "time ", time, " is outside the data, ", &
            file%times(1), " to ", file%times(size(file%times)), &
            " (a climatology needs its period), in"
         call report(status_time_outside, trim(problem)//" "//file%path, status, message)
         return
      end if
      problem = ""
      do k = 1, 2
         if (all(file%held /= wanted(k)) .and. problem == "") then
            call load(file, wanted(k), merge(2, 1, file%held(1) == wanted(3 - k)), problem)
         end if
         slot(k) = merge(1, 2, file%held(1) == wanted(k))
      end do
      call report(merge(status_ok, status_bad_file, problem == ""), problem, status, message)
      if (status == status_ok) then
         call interpolate(file%record(:, :, :, slot(1)), file%record(:, :, :, slot(2)), weight, &
                          values)
      end if
   end subroutine read_forcing

   !> The middles of the months, in days from the start of a year of 360, 365 or 366 days.
   pure function mid_month_days(year_length) result(days)
      integer, intent(in) :: year_length
      real(real64) :: days(12)  !! [day]
      integer :: length(12), month

      length = [31, year_length - 337, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
      if (year_length == 360) length = 30
      days = [(sum(length(:month)) - 0.5_real64*length(month), month=1, 12)]
   end function mid_month_days

   !> Land cells may hold anything, so the host's floating-point traps are suspended here.
   subroutine interpolate(earlier, later, weight, values)
      use, intrinsic :: ieee_exceptions, only: ieee_all, ieee_get_status, ieee_set_halting_mode, &
         ieee_set_status, ieee_status_type, ieee_support_halting
      real(real64), intent(in) :: earlier(:, :, :), later(:, :, :)  !! [the file's units]
      real(real64), intent(in) :: weight                            !! [1]
      real(real64), intent(out) :: values(:, :, :)                  !! [the file's units]
      type(ieee_status_type) :: host_status

      call ieee_get_status(host_status)
      if (ieee_support_halting(ieee_all(1))) call ieee_set_halting_mode(ieee_all, .false.)
      values = earlier + weight*(later - earlier)
      call ieee_set_status(host_status)
   end subroutine interpolate

   pure function wrong_description(file) result(problem)
      type(forcing_file), intent(in) :: file
      character(len=100) :: problem
      integer :: n

      n = size(file%times)
      problem = ""
      if (min(file%nx, file%ny, file%fields, n) < 1) then
         problem = "nx, ny, fields and the number of times must be positive"
      else if (real(file%nx, real64)*file%ny*file%fields > huge(n)) then
         problem = "nx*ny*fields is too large for one record"
      else if (all(file%real_bytes /= [4, 8])) then
         problem = "real_bytes must be 4 or 8"
      else if (.not. all(file%times(2:) > file%times(:n - 1))) then
         problem = "the times must increase"
      else if (file%period < 0 &
               .or. (file%period > 0 .and. file%times(n) - file%times(1) >= file%period)) then
         problem = "the times must lie within one period"
      end if
   end function wrong_description

   pure integer(int64) function field_bytes(file)
      type(forcing_file), intent(in) :: file

      field_bytes = int(file%nx, int64)*file%ny*file%real_bytes
   end function field_bytes

   !> The bytes before a field, counting the file's fields from 0, and before any marker of its own.
   pure integer(int64) function offset(file, field)
      type(forcing_file), intent(in) :: file
      integer(int64), intent(in) :: field

      offset = field*field_bytes(file)
      if (file%fields_per_marker == 0) return
      offset = offset + 2*marker_bytes*(field/file%fields_per_marker)
   end function offset

   !> Check the file's size and its first marker. A sequential record may hold a group or one field.
   subroutine check_layout(file, problem)
      type(forcing_file), intent(inout) :: file
      character(len=*), intent(out) :: problem
      integer(int8) :: first(marker_bytes)
      integer(int64) :: actual, expected, lengths(2), marker, other_marker
      integer :: unit, failure

      open (newunit=unit, file=file%path, access="stream", action="read", status="old", &
            iostat=failure, iomsg=problem)
      if (failure /= 0) return
      inquire (unit=unit, size=actual)
      read (unit, iostat=failure) first
      close (unit)
      problem = ""
      if (file%fields_per_marker > 0 .and. failure == 0) then
         lengths = field_bytes(file)*[1, file%fields]
         marker = transfer(ordered(first, marker_bytes, file%swap), 1_int32)
         other_marker = transfer(ordered(first, marker_bytes, .not. file%swap), 1_int32)
         if (marker == lengths(1)) file%fields_per_marker = 1
         if (all(marker /= lengths) .and. any(other_marker == lengths)) then
            problem = file%path//" has the other byte order: change big_endian"
         else if (all(marker /= lengths)) then
            write (problem, "(a, 2(i0, a))") "the first record has ", marker, " bytes, not ", &
               lengths(2), ": check the grid size, real_bytes and sequential of "
            problem = trim(problem)//" "//file%path
         end if
      end if
      expected = offset(file, size(file%times, kind=int64)*file%fields)
      if (problem == "" .and. actual /= expected) then
         write (problem, "(a, 2(i0, a))") " has ", actual, " bytes, not ", expected, &
            ": it is truncated, or the grid size, fields, times, real_bytes or sequential is wrong"
         problem = file%path//problem
      end if
   end subroutine check_layout

   subroutine load(file, record, slot, problem)
      use, intrinsic :: ieee_exceptions, only: ieee_all, ieee_get_status, ieee_set_halting_mode, &
         ieee_set_status, ieee_status_type, ieee_support_halting
      type(forcing_file), intent(inout) :: file
      integer, intent(in) :: record, slot
      character(len=*), intent(out) :: problem
      integer(int8), allocatable :: bytes(:)
      real(real64), allocatable :: field(:)  !! [the file's unit]
      type(ieee_status_type) :: host_status
      integer :: unit, failure, k

      file%held(slot) = 0
      open (newunit=unit, file=file%path, access="stream", action="read", status="old", &
            iostat=failure, iomsg=problem)
      if (failure /= 0) return
      call ieee_get_status(host_status)
      if (ieee_support_halting(ieee_all(1))) call ieee_set_halting_mode(ieee_all, .false.)
      problem = ""
      allocate (bytes(field_bytes(file)))
      do k = 1, file%fields
         read (unit, iostat=failure, pos=1 + merge(marker_bytes, 0, file%fields_per_marker > 0) &
               + offset(file, (record - 1_int64)*file%fields + k - 1)) bytes
         if (failure /= 0) then
            problem = file%path//" cannot be read, or has been truncated"
            exit
         end if
         field = reals(bytes, file%real_bytes, file%swap)
         file%record(:, :, k, slot) = reshape(field, [file%nx, file%ny])
         ! Markers have already proved the byte order of a sequential file.
         if (file%fields_per_marker > 0 .or. record > 1) cycle
         if (wrong_byte_order(field, reals(bytes, file%real_bytes, .not. file%swap))) then
            problem = file%path//" makes sense only in the other byte order: change big_endian"
         end if
      end do
      close (unit)
      call ieee_set_status(host_status)
      if (problem == "") file%held(slot) = record
   end subroutine load

   pure function reals(bytes, width, swap)
      integer(int8), intent(in) :: bytes(:)
      integer, intent(in) :: width
      logical, intent(in) :: swap
      real(real64), allocatable :: reals(:)  !! [the file's unit]

      if (width == 4) then
         reals = transfer(ordered(bytes, width, swap), [1.0_real32])
      else
         reals = transfer(ordered(bytes, width, swap), [1.0_real64])
      end if
   end function reals

   pure function ordered(bytes, width, swap)
      integer(int8), intent(in) :: bytes(:)
      integer, intent(in) :: width
      logical, intent(in) :: swap
      integer(int8), allocatable :: ordered(:)
      integer :: k

      ordered = bytes
      if (.not. swap) return
      do k = 1, width
         ordered(k::width) = bytes(width + 1 - k::width)
      end do
   end function ordered
end module bulkflux_force
