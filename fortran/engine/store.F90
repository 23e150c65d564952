!> Store a block's results in the outputs that were asked for, in the caller's units.
module bulkflux_store
   use, intrinsic :: iso_fortran_env, only: int64, real64
   use bulkflux_block, only: block_t, fatal_faults, fault_missing_direction, &
      fault_missing_side_input
   use bulkflux_elements, only: in_place_block, scatter, scatter_flags
   use bulkflux_flags, only: flag_missing
   use bulkflux_job, only: opt_leave_land
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_quantities, only: n_outputs, out_flag
   implicit none
   private
   public :: store_flag, store_no_result, store_output

contains

   !> Write y to output k if it is wanted, with a fill value at the points that have no result.
   subroutine store_output(blk, k, y, fault)
      type(block_t), intent(in) :: blk
      integer, intent(in) :: k
      real(wp), intent(in) :: y(nb)                  !! [the output's unit]
      integer(int64), intent(in), optional :: fault  !! A further one that blanks this output

      if (blk%job%wanted(k)) call store_wanted(blk, k, y, fault)
   end subroutine store_output

   subroutine store_wanted(blk, k, y, fault)
      type(block_t), intent(in) :: blk
      integer, intent(in) :: k
      real(wp), intent(in) :: y(nb)  !! [the output's unit]
      integer(int64), intent(in), optional :: fault
      real(real64), pointer, contiguous :: stored(:)  !! [the caller's unit]
      real(real64) :: copy(nb)                        !! [the caller's unit]
      integer(int64) :: blanking
      logical :: at_sea(nb)

      blanking = fatal_faults
      if (present(fault)) blanking = ior(blanking, fault)
      if (blk%side_output(k)) blanking = ior(blanking, fault_missing_side_input)
      associate (field => blk%job%output(k))
         if (blk%has_faults .and. blk%job%option(opt_leave_land) /= 0) then
            at_sea = blk%land == 0
            call convert(blk, y, field%scale, field%offset, blanking, copy)
            call scatter(blk%points, field, copy, at_sea)
            return
         end if
         call in_place_block(blk%points, field, stored)
         if (associated(stored)) then
            call convert(blk, y, field%scale, field%offset, blanking, stored)
         else
            call convert(blk, y, field%scale, field%offset, blanking, copy)
            call scatter(blk%points, field, copy)
         end if
      end associate
   end subroutine store_wanted

   !> Even an offset of zero does something: it turns -0 into the 0 that a table should show.
   pure subroutine convert(blk, y, scale, offset, blanking, stored)
      type(block_t), intent(in) :: blk
      real(wp), intent(in) :: y(nb)         !! [the output's unit]
      real(real64), value :: scale, offset  !! [the caller's unit]
      integer(int64), value :: blanking
      real(real64), intent(out) :: stored(nb)  !! [the caller's unit]
      integer(int64) :: fill, land_fill, blank
      integer :: i

      if (.not. blk%has_faults) then
         stored = y*scale + offset
         return
      end if
      fill = transfer(blk%job%fill, fill)
      land_fill = transfer(blk%job%land_fill, fill)
      do i = 1, nb
         blank = -shiftr(-iand(blk%faults(i), blanking), 63)
         stored(i) = transfer(merge_bits(merge_bits(land_fill, fill, blk%land(i)), &
                                         transfer(y(i)*scale + offset, fill), blank), scale)
      end do
   end subroutine convert

   !> Write the flags. A point without result keeps the flag of its inputs.
   subroutine store_flag(blk, flag)
      type(block_t), intent(in) :: blk
      integer(ip), intent(in) :: flag(nb)
      integer(int64), parameter :: partial = ior(fault_missing_side_input, fault_missing_direction)
      integer(ip) :: final(nb)

      if (.not. blk%job%wanted(out_flag)) return
      if (blk%has_faults) then
         final = ior(flag, merge(int(flag_missing, ip), 0_ip, iand(blk%faults, partial) /= 0))
         final = merge(blk%flag, final, iand(blk%faults, fatal_faults) /= 0)
         call scatter_flags(blk%points, blk%job%output(out_flag), final)
      else
         call scatter_flags(blk%points, blk%job%output(out_flag), flag)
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
