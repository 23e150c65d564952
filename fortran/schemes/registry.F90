!> The table of schemes. Every language and the command line offer whatever is here.
module bulkflux_registry
   use bulkflux_airseafluxcode, only: large_pond1982, smith1980, smith1988, yelland_taylor, zeng
   use bulkflux_andreas, only: andreas, sea_ice_andreas
   use bulkflux_coare, only: coare3p0, coare3p5, coare3p6
   use bulkflux_ecmwf, only: ecmwf
   use bulkflux_kara, only: kara
   use bulkflux_kondo, only: kondo
   use bulkflux_large_pond, only: large_pond
   use bulkflux_lupkes, only: sea_ice_lupkes
   use bulkflux_ncar, only: ncar, ncar2004, ncar_converged
   use bulkflux_sea_ice, only: sea_ice
   use bulkflux_similarity, only: kondo_full, similarity
   use bulkflux_types, only: scheme_t
   implicit none
   private
   public :: scheme_numbered

   !> Models store these numbers, so they never change. They run from 1 without gaps.
   integer, parameter, public :: scheme_kondo = 1, scheme_kara = 2, scheme_large_pond = 3, &
      scheme_kondo_full = 4, scheme_ncar = 5, scheme_ncar2004 = 6, scheme_coare3p0 = 7, &
      scheme_coare3p5 = 8, scheme_coare3p6 = 9, scheme_ecmwf = 10, scheme_sea_ice = 11, &
      scheme_similarity = 12, scheme_ncar_converged = 13, scheme_andreas = 14, &
      scheme_smith1980 = 15, scheme_smith1988 = 16, scheme_yelland_taylor = 17, &
      scheme_large_pond1982 = 18, scheme_zeng = 19, scheme_sea_ice_andreas = 20, &
      scheme_sea_ice_lupkes = 21

contains

   pure type(scheme_t) function scheme_numbered(number) result(scheme)
      integer, intent(in) :: number

      select case (number)
      case (scheme_kondo); scheme = kondo()
      case (scheme_kara); scheme = kara()
      case (scheme_large_pond); scheme = large_pond()
      case (scheme_kondo_full); scheme = kondo_full()
      case (scheme_ncar); scheme = ncar()
      case (scheme_ncar2004); scheme = ncar2004()
      case (scheme_coare3p0); scheme = coare3p0()
      case (scheme_coare3p5); scheme = coare3p5()
      case (scheme_coare3p6); scheme = coare3p6()
      case (scheme_ecmwf); scheme = ecmwf()
      case (scheme_sea_ice); scheme = sea_ice()
      case (scheme_similarity); scheme = similarity()
      case (scheme_ncar_converged); scheme = ncar_converged()
      case (scheme_andreas); scheme = andreas()
      case (scheme_smith1980); scheme = smith1980()
      case (scheme_smith1988); scheme = smith1988()
      case (scheme_yelland_taylor); scheme = yelland_taylor()
      case (scheme_large_pond1982); scheme = large_pond1982()
      case (scheme_zeng); scheme = zeng()
      case (scheme_sea_ice_andreas); scheme = sea_ice_andreas()
      case (scheme_sea_ice_lupkes); scheme = sea_ice_lupkes()
      case default; scheme = scheme_t()
      end select
   end function scheme_numbered
end module bulkflux_registry
