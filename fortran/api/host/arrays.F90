!> Where a host's array lies in memory, whatever its type, rank and strides.
module bulkflux_arrays
   use, intrinsic :: iso_c_binding, only: c_intptr_t, c_ptr
   use, intrinsic :: iso_fortran_env, only: int64
   use bulkflux_job, only: bytes_of, field_t, layout_contiguous, layout_strided, max_strided_rank
   implicit none
   private
   public :: moved, place_field

   integer, parameter, public :: max_rank = 15


   !> How place_field turned out
   integer, parameter, public :: placed_contiguous = 0, placed_strided = 1, &
                                 placed_wrong_shape = 2, placed_out_of_reach = 3

   type, public :: array_t
      integer :: storage, rank
      integer(int64) :: extent(max_rank), size
      type(c_ptr) :: first              !! The address of its first element, if it has one
      logical :: contiguous
      integer(int64) :: step(max_strided_rank)  !! If not: bytes to the next element on each axis
   end type array_t

contains

   pure type(c_ptr) function moved(address, bytes)
      type(c_ptr), intent(in) :: address
      integer(int64), intent(in) :: bytes

      moved = transfer(transfer(address, 1_c_intptr_t) + int(bytes, c_intptr_t), address)
   end function moved

   !> Set where a field lies, if the array has the shape of the points.
   pure subroutine place_field(array, extent, may_be_flat, field, outcome)
      type(array_t), intent(in) :: array
      integer(int64), intent(in) :: extent(:)  !! Of the points
      logical, intent(in) :: may_be_flat       !! An array of one axis may hold the points in turn.
      type(field_t), intent(inout) :: field
      integer, intent(out) :: outcome
      integer(int64) :: step(max_strided_rank), points
      integer :: axis
      logical :: flat

      field%storage = array%storage
      field%address = array%first
      field%layout = layout_contiguous
      outcome = placed_contiguous
      points = product(extent)
      if (points == 0 .or. (points == 1 .and. array%size == 1)) return
      flat = may_be_flat .and. array%rank == 1
      outcome = placed_wrong_shape
      if (array%size /= points) return
      if (.not. flat) then
         if (array%rank /= size(extent)) return
         if (any(array%extent(:array%rank) /= extent)) return
      end if
      outcome = merge(placed_contiguous, placed_out_of_reach, array%contiguous)
      if (array%contiguous .or. size(extent) > max_strided_rank) return
      step(:array%rank) = array%step(:array%rank)
      do axis = array%rank + 1, size(extent)
         step(axis) = step(axis - 1)*extent(axis - 1)
      end do
      field%layout = layout_strided
      field%origin = 1
      do axis = 1, size(extent)
         field%stride(axis) = step(axis)/bytes_of(array%storage)
         if (field%stride(axis)*bytes_of(array%storage) /= step(axis)) return
         field%origin = field%origin - min(field%stride(axis), 0_int64)*(extent(axis) - 1)
      end do
      field%address = moved(array%first, (1 - field%origin)*bytes_of(array%storage))
      outcome = placed_strided
   end subroutine place_field
end module bulkflux_arrays
