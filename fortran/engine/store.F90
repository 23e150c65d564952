!> Write a block's results to the outputs that were asked for, in the caller's units.
module bulkflux_store
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_loc
   use, intrinsic :: iso_fortran_env, only: int32, int64, int8, real32, real64
   use bulkflux_block, only: gap_aside, gap_direction, last_point, look_ahead, spoiling, window_t
   use bulkflux_flags, only: flag_missing
   use bulkflux_job, only: stored_int8, stored_nowhere, stored_real32
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_quantities, only: n_outputs, out_flag, set
   implicit none
   private
   public :: put, put_flag, put_nothing, wants

contains

   pure logical function wants(window, k)
      type(window_t), intent(in) :: window
      integer, intent(in) :: k

      wants = window%job%sink(k)%storage /= stored_nowhere
   end function wants

   !> Write y to output k, with the job's fill value at the points that have no result.
   subroutine put(window, k, y, gap)
      type(window_t), intent(in) :: window
      integer, intent(in) :: k
      real(wp), intent(in) :: y(nb)         !! [the output's unit]
      integer, intent(in), optional :: gap  !! A further gap that leaves this output without result
      real(real64), pointer, contiguous :: doubles(:)  !! [the caller's unit]
      real(real32), pointer, contiguous :: singles(:)  !! [the caller's unit]
      real(real64) :: staged(nb)                       !! [the caller's unit]
      integer(int64) :: last
      integer(set) :: blanking

      if (.not. wants(window, k)) return
      last = last_point(window)
      blanking = spoiling
      if (present(gap)) blanking = ibset(blanking, gap)
      if (btest(window%side_outputs, k)) blanking = ibset(blanking, gap_aside)
      if (window%job%sink(k)%storage == stored_real32) then
         call c_f_pointer(window%job%sink(k)%address, singles, [last])
         call convert(window, y, window%job%sink(k)%scale, blanking, staged)
         if (window%scattered) then
            singles(window%point(:window%count)) = real(staged(:window%count), real32)
         else
            singles(window%first:) = real(staged(:window%count), real32)
            call look_ahead(c_loc(singles(window%first)), 4)
         end if
         return
      end if
      call c_f_pointer(window%job%sink(k)%address, doubles, [last])
      if (window%count == nb .and. .not. window%scattered) then
         call convert(window, y, window%job%sink(k)%scale, blanking, doubles(window%first:))
         call look_ahead(c_loc(doubles(window%first)), 8)
         return
      end if
      call convert(window, y, window%job%sink(k)%scale, blanking, staged)
      if (window%scattered) then
         doubles(window%point(:window%count)) = staged(:window%count)
      else
         doubles(window%first:) = staged(:window%count)
      end if
   end subroutine put

   pure subroutine convert(window, y, scale, blanking, stored)
      type(window_t), intent(in) :: window
      real(wp), intent(in) :: y(nb)  !! [the output's unit]
      real(real64), value :: scale   !! [the caller's unit over the output's]
      integer(set), value :: blanking
      real(real64), intent(out) :: stored(nb)  !! [the caller's unit]
      integer(int64) :: fill, chosen
      integer :: i

      ! Adding zero turns -0 into 0, which is what a table should show for no flux.
      if (.not. window%faulty) then
         stored = y*scale + 0
         return
      end if
      fill = transfer(window%job%fill, fill)
      do i = 1, nb
         chosen = shifta(-iand(window%faults(i), blanking), bit_size(chosen) - 1)
         stored(i) = transfer(merge_bits(fill, transfer(y(i)*scale + 0, fill), chosen), scale)
      end do
   end subroutine convert

   !> Write the flags. A point without result keeps the flag that its inputs earned it.
   subroutine put_flag(window, flag)
      type(window_t), intent(in) :: window
      integer(ip), intent(in) :: flag(nb)
      integer(int8), pointer, contiguous :: bytes(:)
      integer(int32), pointer, contiguous :: words(:)
      integer(set), parameter :: partial = ibset(shiftl(1_set, gap_aside), gap_direction)
      integer(ip) :: final(nb)
      integer(int64) :: last

      if (.not. wants(window, out_flag)) return
      last = last_point(window)
      final = flag
      if (window%faulty) then
         final = ior(flag, merge(int(flag_missing, ip), 0_ip, iand(window%faults, partial) /= 0))
         final = merge(window%flag, final, iand(window%faults, spoiling) /= 0)
      end if
      if (window%job%sink(out_flag)%storage == stored_int8) then
         call c_f_pointer(window%job%sink(out_flag)%address, bytes, [last])
         if (window%scattered) then
            bytes(window%point(:window%count)) = int(final(:window%count), int8)
         else
            bytes(window%first:) = int(final(:window%count), int8)
         end if
      else
         call c_f_pointer(window%job%sink(out_flag)%address, words, [last])
         if (window%scattered) then
            words(window%point(:window%count)) = int(final(:window%count), int32)
         else
            words(window%first:) = int(final(:window%count), int32)
         end if
      end if
   end subroutine put_flag

   !> Fill every output of a block in which no point has a result.
   subroutine put_nothing(window)
      type(window_t), intent(in) :: window
      real(wp), parameter :: unused(nb) = 0  !! [any unit]
      integer :: k

      call put_flag(window, window%flag)
      do k = 1, n_outputs
         if (k /= out_flag) call put(window, k, unused)
      end do
   end subroutine put_nothing
end module bulkflux_store
