! One specific of set_argument, for fortran_arrays.F90. SET_ARGUMENT is its name.
   subroutine SET_ARGUMENT(this, role, k, values)
      type(call_t), intent(inout) :: this
      integer, intent(in) :: role, k
      ELEMENT, intent(in), target :: values(..)  !! [any unit]
      integer(c_intptr_t) :: address(0:max_strided_rank)  !! Of the first element and its neighbours
      integer :: i(max_strided_rank), axis
      type(array_t) :: array

      array%storage = STORAGE
      array%rank = rank(values)
      do axis = 1, array%rank
         array%extent(axis) = size(values, axis, int64)
      end do
      array%size = product(array%extent(:array%rank))
      array%contiguous = array%size <= 1
      if (.not. array%contiguous) array%contiguous = is_contiguous(values)
      if (array%size < 1) then
         array%first = c_null_ptr
      else if (array%contiguous .or. array%rank > max_strided_rank) then
         array%first = c_loc(values)
      else
         do axis = array%rank, 0, -1
            i = 0
            if (axis > 0) i(max(axis, 1)) = merge(1, 0, array%extent(max(axis, 1)) > 1)
            select rank (values)
            rank (1)
               i(:1) = i(:1) + lbound(values)
               array%first = c_loc(values(i(1)))
            rank (2)
               i(:2) = i(:2) + lbound(values)
               array%first = c_loc(values(i(1), i(2)))
            rank (3)
               i(:3) = i(:3) + lbound(values)
               array%first = c_loc(values(i(1), i(2), i(3)))
            rank (4)
               i(:4) = i(:4) + lbound(values)
               array%first = c_loc(values(i(1), i(2), i(3), i(4)))
            rank (5)
               i(:5) = i(:5) + lbound(values)
               array%first = c_loc(values(i(1), i(2), i(3), i(4), i(5)))
            rank (6)
               i(:6) = i(:6) + lbound(values)
               array%first = c_loc(values(i(1), i(2), i(3), i(4), i(5), i(6)))
            rank (7)
               i = i + lbound(values)
               array%first = c_loc(values(i(1), i(2), i(3), i(4), i(5), i(6), i(7)))
            end select
            address(axis) = transfer(array%first, address(0))
         end do
         array%step(:array%rank) = address(1:array%rank) - address(0)
      end if
      call set_array(this, role, k, array)
   end subroutine SET_ARGUMENT
#undef SET_ARGUMENT
#undef ELEMENT
#undef STORAGE
