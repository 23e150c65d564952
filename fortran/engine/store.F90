!> Store a block's results in the outputs that were asked for, in the caller's units.
module bulkflux_store
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_loc
   use, intrinsic :: iso_fortran_env, only: int32, int64, int8, real32, real64
   use bulkflux_block, only: block_t, fatal_faults, fault_missing_direction, &
      fault_missing_side_input, last_point, prefetch
   use bulkflux_flags, only: flag_missing
   use bulkflux_job, only: stored_int8, stored_nowhere, stored_real32
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_quantities, only: n_outputs, out_flag
   implicit none
   private
   public :: is_wanted, store_flag, store_no_result, store_output

contains

   pure logical function is_wanted(blk, k)
      type(block_t), intent(in) :: blk
      integer, intent(in) :: k

      is_wanted = blk%job%output(k)%storage /= stored_nowhere
   end function is_wanted

   !> Write y to output k, with the job's fill value at the points that have no result.
   subroutine store_output(blk, k, y, fault)
      type(block_t), intent(in) :: blk
      integer, intent(in) :: k
      real(wp), intent(in) :: y(nb)         !! [the output's unit]
      integer(int64), intent(in), optional :: fault  !! A further one that blanks this output
      real(real64), pointer, contiguous :: doubles(:)  !! [the caller's unit]
      real(real32), pointer, contiguous :: singles(:)  !! [the caller's unit]
      real(real64) :: copy(nb)                       !! [the caller's unit]
      integer(int64) :: last, blanking

      if (.not. is_wanted(blk, k)) return
      last = last_point(blk)
      blanking = fatal_faults
      if (present(fault)) blanking = ior(blanking, fault)
      if (blk%side_output(k)) blanking = ior(blanking, fault_missing_side_input)
      if (blk%job%output(k)%storage == stored_real32) then
         call c_f_pointer(blk%job%output(k)%address, singles, [last])
         call convert(blk, y, blk%job%output(k)%scale, blanking, copy)
         if (blk%scattered) then
            singles(blk%point(:blk%count)) = real(copy(:blk%count), real32)
         else
            singles(blk%first:) = real(copy(:blk%count), real32)
            call prefetch(c_loc(singles(blk%first)), 4)
         end if
         return
      end if
      call c_f_pointer(blk%job%output(k)%address, doubles, [last])
      if (blk%count == nb .and. .not. blk%scattered) then
         call convert(blk, y, blk%job%output(k)%scale, blanking, doubles(blk%first:))
         call prefetch(c_loc(doubles(blk%first)), 8)
         return
      end if
      call convert(blk, y, blk%job%output(k)%scale, blanking, copy)
      if (blk%scattered) then
         doubles(blk%point(:blk%count)) = copy(:blk%count)
      else
         doubles(blk%first:) = copy(:blk%count)
      end if
   end subroutine store_output

   pure subroutine convert(blk, y, scale, blanking, stored)
      type(block_t), intent(in) :: blk
      real(wp), intent(in) :: y(nb)  !! [the output's unit]
      real(real64), value :: scale   !! [the caller's unit over the output's]
      integer(int64), value :: blanking
      real(real64), intent(out) :: stored(nb)  !! [the caller's unit]
      integer(int64) :: fill, chosen
      integer :: i

      ! Adding zero turns -0 into 0, which is what a table should show for no flux.
      if (.not. blk%has_faults) then
         stored = y*scale + 0
         return
      end if
      fill = transfer(blk%job%fill, fill)
      do i = 1, nb
         chosen = shifta(-iand(blk%faults(i), blanking), bit_size(chosen) - 1)
         stored(i) = transfer(merge_bits(fill, transfer(y(i)*scale + 0, fill), chosen), scale)
      end do
   end subroutine convert

   !> Write the flags. A point without result keeps the flag of its inputs.
   subroutine store_flag(blk, flag)
      type(block_t), intent(in) :: blk
      integer(ip), intent(in) :: flag(nb)
      integer(int8), pointer, contiguous :: bytes(:)
      integer(int32), pointer, contiguous :: words(:)
      integer(int64), parameter :: partial = ior(fault_missing_side_input, fault_missing_direction)
      integer(ip) :: final(nb)
      integer(int64) :: last

      if (.not. is_wanted(blk, out_flag)) return
      last = last_point(blk)
      final = flag
      if (blk%has_faults) then
         final = ior(flag, merge(int(flag_missing, ip), 0_ip, iand(blk%faults, partial) /= 0))
         final = merge(blk%flag, final, iand(blk%faults, fatal_faults) /= 0)
      end if
      if (blk%job%output(out_flag)%storage == stored_int8) then
         call c_f_pointer(blk%job%output(out_flag)%address, bytes, [last])
         if (blk%scattered) then
            bytes(blk%point(:blk%count)) = int(final(:blk%count), int8)
         else
            bytes(blk%first:) = int(final(:blk%count), int8)
         end if
      else
         call c_f_pointer(blk%job%output(out_flag)%address, words, [last])
         if (blk%scattered) then
            words(blk%point(:blk%count)) = int(final(:blk%count), int32)
         else
            words(blk%first:) = int(final(:blk%count), int32)
         end if
      end if
   end subroutine store_flag

   !> Fill every output of a block in which no point has a result.
   subroutine store_no_result(blk)
      type(block_t), intent(in) :: blk
      real(wp), parameter :: unused(nb) = 0  !! [any unit]
      integer :: k

      call store_flag(blk, blk%flag)
      do k = 1, n_outputs
         if (k /= out_flag) call store_output(blk, k, unused)
      end do
   end subroutine store_no_result
end module bulkflux_store
