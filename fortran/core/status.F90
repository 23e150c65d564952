!> How a call as a whole turned out. The flags say more about single points.
module bulkflux_status
   implicit none
   private
   public :: report

   integer, parameter, public :: &
      status_ok = 0, &
      status_bad_option = 1, &    !! An argument is wrong, or two conflict
      status_missing_input = 2, & !! An output lacks one of its inputs
      status_no_result = 5, &     !! Some sea points have no result; the others have theirs
      status_bad_build = 6        !! The compiler's flags have broken the arithmetic
   !> Only from the routines that read forcing files, which C does not have
   integer, parameter, public :: &
      status_bad_file = 3, &      !! Unreadable, or not as described
      status_time_outside = 4     !! The data do not cover that time

contains

   pure subroutine report(code, problem, status, message)
      integer, intent(in) :: code
      character(len=*), intent(in) :: problem
      integer, intent(out), optional :: status
      character(len=*), intent(out), optional :: message

      if (present(status)) status = code
      if (present(message)) message = problem
   end subroutine report
end module bulkflux_status
