!> C's strings: the names in a list of fields, and the message.
module bulkflux_c_strings
   use, intrinsic :: iso_c_binding, only: c_associated, c_char, c_f_pointer, c_null_char, c_ptr
   use bulkflux_arguments, only: call_t, refuse
   use bulkflux_quantities, only: name_length
   use bulkflux_status, only: status_ok
   implicit none
   private
   public :: from_c, look_up, to_c_message

   integer, parameter, public :: c_message_size = 256

contains

   !> A name, cut short if it is longer than any of ours.
   character(len=name_length + 1) function from_c(string) result(name)
      type(c_ptr), intent(in) :: string
      character(kind=c_char), pointer :: letters(:)
      integer :: i

      name = ""
      if (.not. c_associated(string)) return
      call c_f_pointer(string, letters, [len(name)])
      do i = 1, len(name)
         if (letters(i) == c_null_char) exit
         name(i:i) = letters(i)
      end do
   end function from_c

   !> Find a C string among the names. k is 0 if the entry cannot be used.
   subroutine look_up(this, string, values, names, role, k)
      type(call_t), intent(inout) :: this
      type(c_ptr), intent(in) :: string, values
      character(len=name_length), intent(in) :: names(:)
      character(len=*), intent(in) :: role
      integer, intent(out) :: k
      character(len=name_length + 1) :: name

      name = from_c(string)
      do k = size(names), 1, -1
         if (names(k) == name(:name_length) .and. name(len(name):) == " ") exit
      end do
      if (k == 0) then
         call refuse(this, "there is no "//role//" called "//name)
      else if (.not. c_associated(values) .and. this%points > 0) then
         call refuse(this, "the values of "//trim(name)//" are NULL")
         k = 0
      end if
   end subroutine look_up

   !> The message is empty after a success.
   pure subroutine to_c_message(status, problem, message)
      integer, intent(in) :: status
      character(len=c_message_size - 1), intent(in) :: problem
      character(kind=c_char), intent(inout), optional :: message(*)
      integer :: i, length

      if (.not. present(message)) return
      length = 0
      if (status /= status_ok) length = len_trim(problem)
      do i = 1, length
         message(i) = problem(i:i)
      end do
      message(length + 1) = c_null_char
   end subroutine to_c_message
end module bulkflux_c_strings
