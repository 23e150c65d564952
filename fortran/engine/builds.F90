!> Run a job in the build that suits the processor.
!>
!> meson's library holds further copies of the kernel for wider instruction sets, whose names
!> tools/rename_kernel.py makes their own. Any other build has just the one.
module bulkflux_builds
   use, intrinsic :: iso_fortran_env, only: int64
   use bulkflux_driver, only: run_points
   use bulkflux_job, only: job_t
   use bulkflux_tally, only: tally_t
   implicit none
   private
   public :: run_in_best_build

contains

   recursive subroutine run_in_best_build(job, first, last, tally)
#ifdef BULKFLUX_DISPATCH
      use, intrinsic :: iso_c_binding, only: c_bool, c_double, c_int64_t, c_loc, c_ptr
#endif
      type(job_t), intent(in), target :: job
      integer(int64), intent(in) :: first, last
      type(tally_t), intent(out), target :: tally
#ifdef BULKFLUX_DISPATCH
      interface
         logical(c_bool) function ran_wider(job, parameters, first, last, tally) &
            bind(c, name="bulkflux_ran_wider")
            import :: c_bool, c_double, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: job, tally
            ! allow(C071)
            real(c_double), intent(in) :: parameters(*)  !! [each its own]
            integer(c_int64_t), value :: first, last
         end function ran_wider
      end interface

      if (ran_wider(c_loc(job), job%scheme%parameters, first, last, c_loc(tally))) return
#endif

      call run_points(job, first, last, tally)
   end subroutine run_in_best_build
#ifdef BULKFLUX_COPY

   !> The job's scheme points into the plain kernel, so this copy takes its own.
   recursive subroutine run_here(job_address, parameters, first, last, tally_address) &
      bind(c, name="bulkflux_run_here")
      use, intrinsic :: iso_c_binding, only: c_double, c_f_pointer, c_int64_t, c_ptr
      use bulkflux_job, only: opt_scheme
      use bulkflux_registry, only: scheme_numbered
      use bulkflux_types, only: most_parameters, scheme_t
      type(c_ptr), value :: job_address, tally_address
      real(c_double), intent(in) :: parameters(most_parameters)  !! [each its own]
      integer(c_int64_t), value :: first, last
      type(job_t), pointer :: theirs
      type(tally_t), pointer :: tally
      type(scheme_t), target :: scheme
      type(job_t) :: job

      call c_f_pointer(job_address, theirs)
      call c_f_pointer(tally_address, tally)
      job = theirs
      scheme = scheme_numbered(job%option(opt_scheme))
      scheme%parameters = parameters
      job%scheme => scheme
      call run_points(job, first, last, tally)
   end subroutine run_here
#endif
end module bulkflux_builds
