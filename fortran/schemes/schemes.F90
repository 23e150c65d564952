!> The table of schemes. Python and the command line list whatever is here.
module bulkflux_schemes
   use bulkflux_kara, only: kara
   use bulkflux_kondo, only: kondo
   use bulkflux_large_pond, only: large_pond
   use bulkflux_scheme, only: scheme_t
   implicit none
   private
   public :: scheme_numbered

   !> Models store these numbers, so they never change. They run from 1 without gaps.
   integer, parameter, public :: scheme_kondo = 1, scheme_kara = 2, scheme_large_pond = 3

contains

   pure type(scheme_t) function scheme_numbered(number) result(scheme)
      integer, intent(in) :: number

      select case (number)
      case (scheme_kondo); scheme = kondo()
      case (scheme_kara); scheme = kara()
      case (scheme_large_pond); scheme = large_pond()
      case default; scheme = scheme_t()
      end select
   end function scheme_numbered
end module bulkflux_schemes
