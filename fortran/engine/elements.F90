!> Copy a block's values from and to a caller's array, whatever its type and strides.
module bulkflux_elements
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_int, c_intptr_t, c_loc, c_ptr
   use, intrinsic :: iso_fortran_env, only: int32, int64, int8, real32, real64
   use bulkflux_job, only: bytes_of, field_t, job_t, layout_constant, layout_contiguous, &
      layout_strided, max_strided_rank, stored_int32, stored_int8, stored_real32, stored_real64
   use bulkflux_kinds, only: ip, nb
   implicit none
   private
   public :: constant_value, find_rows, gather, in_place_block, scatter, scatter_flags

   !> The points of a block, counted from 1 in the order of Fortran's arrays.
   type, public :: points_t
      integer(int64) :: first      !! Unless they are scattered
      integer :: count             !! The rest of the block repeats its first point.
      logical :: scattered         !! They are those listed next, and not consecutive
      integer(int64) :: point(nb)
      !> For strided fields: the block in parts that each lie along the first axis
      integer :: rank, rows, row_start(nb + 1)
      integer(int64) :: row_index(max_strided_rank, nb)  !! Of each part's first point, from 0
   end type points_t

   !> The length given to a pointer into a caller's array
   integer(c_intptr_t), parameter :: any_length(1) = shiftr(huge(1_c_intptr_t), 4)

#ifdef BULKFLUX_PREFETCH
   interface
      !> Start to fetch the block after next, so that memory works while this one is computed.
      pure subroutine prefetch(address, bytes) bind(c, name="bulkflux_prefetch")
         import :: c_int, c_ptr
         implicit none
         type(c_ptr), value :: address
         integer(c_int), value :: bytes
      end subroutine prefetch
   end interface
#endif

contains

   pure subroutine find_rows(points, job)
      type(points_t), intent(inout) :: points
      type(job_t), intent(in) :: job
      integer(int64) :: rest
      integer :: i, axis

      points%rank = job%rank
      points%rows = 0
      i = 1
      do while (i <= points%count)
         points%rows = points%rows + 1
         points%row_start(points%rows) = i
         rest = points%first + i - 2
         if (points%scattered) rest = points%point(i) - 1
         do axis = 1, job%rank
            points%row_index(axis, points%rows) = mod(rest, job%extent(axis))
            rest = rest/job%extent(axis)
         end do
         rest = job%extent(1) - points%row_index(1, points%rows)
         i = i + merge(1, int(min(rest, int(nb, int64))), points%scattered)
      end do
      points%row_start(points%rows + 1) = points%count + 1
   end subroutine find_rows

   !> The element of the block's first point if the others follow it in memory, and else 0.
   pure integer(int64) function first_element(points, field) result(first)
      type(points_t), intent(in) :: points
      type(field_t), intent(in) :: field

      first = 0
      if (field%layout == layout_contiguous) then
         if (.not. points%scattered) first = points%first
      else if (field%layout == layout_strided) then
         if (points%rows == 1 .and. field%stride(1) == 1) first = start_of_row(points, field, 1)
      end if
   end function first_element

   pure integer(int64) function start_of_row(points, field, row)
      type(points_t), intent(in) :: points
      type(field_t), intent(in) :: field
      integer, intent(in) :: row

      start_of_row = field%origin &
                     + sum(points%row_index(:points%rank, row)*field%stride(:points%rank))
   end function start_of_row

   !> The element of each point.
   pure subroutine locate(points, field, element)
      type(points_t), intent(in) :: points
      type(field_t), intent(in) :: field
      integer(int64), intent(inout) :: element(nb)
      integer(int64) :: start
      integer :: i, row

      if (field%layout == layout_strided) then
         do row = 1, points%rows
            start = start_of_row(points, field, row)
            do i = points%row_start(row), points%row_start(row + 1) - 1
               element(i) = start + (i - points%row_start(row))*field%stride(1)
            end do
         end do
      else if (points%scattered) then
         element = points%point
      else
         do i = 1, points%count
            element(i) = points%first + (i - 1)
         end do
      end if
   end subroutine locate

   !> Point at the block in the caller's memory if it is a whole one of doubles; else at nothing.
   subroutine in_place_block(points, field, values)
      type(points_t), intent(in) :: points
      type(field_t), intent(in) :: field
      real(real64), pointer, contiguous, intent(out) :: values(:)  !! [the caller's unit]
      real(real64), pointer, contiguous :: doubles(:)              !! [the caller's unit]
      integer(int64) :: first

      values => null()
      if (points%count < nb .or. field%storage /= stored_real64) return
      first = first_element(points, field)
      if (first == 0) return
      call c_f_pointer(field%address, doubles, any_length)
      values => doubles(first:first + nb - 1)
#ifdef BULKFLUX_PREFETCH
      call prefetch(c_loc(doubles(first)), 8*nb)
#endif
   end subroutine in_place_block

   real(real64) function constant_value(field) result(value)  ! [the caller's unit]
      type(field_t), intent(in) :: field
      real(real64), pointer :: double  !! [the caller's unit]
      real(real32), pointer :: single  !! [the caller's unit]
      integer(int8), pointer :: bytes(:)

      select case (field%storage)
      case (stored_real64)
         call c_f_pointer(field%address, double)
         value = double
      case (stored_real32)
         call c_f_pointer(field%address, single)
         value = single
      case default
         call c_f_pointer(field%address, bytes, [bytes_of(field%storage)])
         value = merge(1, 0, any(bytes /= 0))
      end select
   end function constant_value

   !> Read a field as doubles. A whole number is a mask, and gives 1 unless it is 0.
   subroutine gather(points, field, values)
      type(points_t), intent(in) :: points
      type(field_t), intent(in) :: field
      real(real64), intent(out) :: values(nb)          !! [the caller's unit]
      real(real64), pointer, contiguous :: doubles(:)  !! [the caller's unit]
      real(real32), pointer, contiguous :: singles(:)  !! [the caller's unit]
      integer(int8), pointer, contiguous :: bytes(:)
      integer(int32), pointer, contiguous :: words(:)
      integer(int64), pointer, contiguous :: long_words(:)
      integer(int64) :: first, element(nb)
      integer :: n

      if (field%layout == layout_constant) then
         values = constant_value(field)
         return
      end if
      n = points%count
      first = first_element(points, field)
      if (first == 0 .or. field%storage /= stored_real32) call locate(points, field, element)
      select case (field%storage)
      case (stored_real64)
         call c_f_pointer(field%address, doubles, any_length)
         values(:n) = doubles(element(:n))
      case (stored_real32)
         call c_f_pointer(field%address, singles, any_length)
         if (first == 0) then
            values(:n) = singles(element(:n))
         else
            values(:n) = singles(first:first + n - 1)
#ifdef BULKFLUX_PREFETCH
            call prefetch(c_loc(singles(first)), 4*nb)
#endif
         end if
      case (stored_int8)
         call c_f_pointer(field%address, bytes, any_length)
         values(:n) = merge(1, 0, bytes(element(:n)) /= 0)
      case (stored_int32)
         call c_f_pointer(field%address, words, any_length)
         values(:n) = merge(1, 0, words(element(:n)) /= 0)
      case default
         call c_f_pointer(field%address, long_words, any_length)
         values(:n) = merge(1, 0, long_words(element(:n)) /= 0)
      end select
      values(n + 1:) = values(1)
   end subroutine gather

   !> Write reals to a field, at all of the block's points or at the chosen ones.
   subroutine scatter(points, field, values, chosen)
      type(points_t), intent(in) :: points
      type(field_t), intent(in) :: field
      real(real64), intent(in) :: values(nb)           !! [the caller's unit]
      logical, intent(in), optional :: chosen(nb)
      real(real64), pointer, contiguous :: doubles(:)  !! [the caller's unit]
      real(real32), pointer, contiguous :: singles(:)  !! [the caller's unit]
      integer(int64) :: first, element(nb)
      integer :: i

      call c_f_pointer(field%address, doubles, any_length)
      call c_f_pointer(field%address, singles, any_length)
      first = first_element(points, field)
      if (first > 0 .and. field%storage == stored_real32 .and. .not. present(chosen)) then
         singles(first:first + points%count - 1) = real(values(:points%count), real32)
#ifdef BULKFLUX_PREFETCH
         call prefetch(c_loc(singles(first)), 4*nb)
#endif
         return
      end if
      call locate(points, field, element)
      do i = 1, points%count
         if (present(chosen)) then
            if (.not. chosen(i)) cycle
         end if
         if (field%storage == stored_real32) then
            singles(element(i)) = real(values(i), real32)
         else
            doubles(element(i)) = values(i)
         end if
      end do
   end subroutine scatter

   subroutine scatter_flags(points, field, flag)
      type(points_t), intent(in) :: points
      type(field_t), intent(in) :: field
      integer(ip), intent(in) :: flag(nb)
      integer(int8), pointer, contiguous :: bytes(:)
      integer(int32), pointer, contiguous :: words(:)
      integer(int64), pointer, contiguous :: long_words(:)
      integer(int64) :: first, element(nb)

      call c_f_pointer(field%address, bytes, any_length)
      call c_f_pointer(field%address, words, any_length)
      call c_f_pointer(field%address, long_words, any_length)
      first = first_element(points, field)
      associate (n => points%count)
         if (first > 0 .and. field%storage == stored_int8) then
            bytes(first:first + n - 1) = int(flag(:n), int8)
         else if (first > 0 .and. field%storage == stored_int32) then
            words(first:first + n - 1) = int(flag(:n), int32)
         else
            call locate(points, field, element)
            if (field%storage == stored_int8) then
               bytes(element(:n)) = int(flag(:n), int8)
            else if (field%storage == stored_int32) then
               words(element(:n)) = int(flag(:n), int32)
            else
               long_words(element(:n)) = flag(:n)
            end if
         end if
      end associate
   end subroutine scatter_flags
end module bulkflux_elements
