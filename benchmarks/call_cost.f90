!> What a call from Fortran costs: one point, rows of 64, and a whole array. Best of many rounds.
program call_cost
   use, intrinsic :: iso_fortran_env, only: int64, real64
   use bulkflux, only: bulk, scheme_coare3p6, scheme_kondo, scheme_ncar
   use bulkflux_si, only: air_sea_config, air_sea_fluxes, air_sea_setup
   implicit none
   integer, parameter :: nx = 64, ny = 256, rounds = 60
   integer, parameter :: schemes(3) = [scheme_kondo, scheme_ncar, scheme_coare3p6]
   character(len=*), parameter :: names(3) = ["kondo   ", "ncar    ", "coare3p6"]
   real(real64), dimension(nx, ny) :: mask, sst, air, humidity, wind, cgs_wind, pressure  !! [mixed]
   real(real64), dimension(nx, ny) :: latent, sensible, evaporation, stress               !! [mixed]
   real(real64) :: best(4)  !! [ns]
   type(air_sea_config) :: config
   integer :: flag(nx, ny), status, k, entry, way, round

   call random_number(wind)
   call random_number(air)
   mask = 1
   sst = 20
   air = 16 + 5*air
   humidity = 0.01_real64
   wind = 2 + 12*wind
   cgs_wind = 100*wind
   pressure = 1013
   print "(a)", "| Scheme | Entry | No point, ns | One point, ns | Rows of 64, ns a point | " &
      //"Whole array, ns a point |", "|---|---|---|---|---|---|"
   do k = 1, size(schemes)
      call air_sea_setup(config, names(k), status)
      do entry = 1, 2
         best = huge(best)
         do round = 1, rounds
            do way = 1, 4
               best(way) = min(best(way), timed(way))
            end do
         end do
         print "(5a, 2(i0, a), 2(f0.1, a))", "| `", trim(names(k)), "` | `", &
            trim(merge("air_sea_fluxes", "bulk          ", entry == 1)), "` | ", &
            nint(best(1)/ny), " | ", nint(best(2)/ny), " | ", best(3)/(nx*ny), " | ", &
            best(4)/(nx*ny), " |"
      end do
   end do

contains

   real(real64) function timed(way)  ! [ns]
      integer, intent(in) :: way
      integer, parameter :: length(3) = [0, 1, nx]
      integer(int64) :: start, finish, rate
      integer :: j

      call system_clock(start, rate)
      if (way == 4) then
         call fluxes(nx, 1, ny)
      else
         do j = 1, ny
            call fluxes(length(way), j, j)
         end do
      end if
      call system_clock(finish)
      if (status /= 0) error stop "A call failed."
      timed = (finish - start)*(1.0e9_real64/rate)
   end function timed

   subroutine fluxes(n, j, last)
      integer, intent(in) :: n, j, last

      if (entry == 2) then
         call bulk(schemes(k), n, last - j + 1, mask(1, j), sst(1, j), air(1, j), humidity(1, j), &
                   cgs_wind(1, j), pressure(1, j), latent(1, j), sensible(1, j), &
                   evaporation(1, j), flag(1, j), stress=stress(1, j), status=status)
      else if (n == 1) then
         call air_sea_fluxes(config, sst(1, j), status, air_temperature=air(1, j), &
                             specific_humidity=humidity(1, j), wind_speed=wind(1, j), &
                             pressure=pressure(1, j), latent_heat_flux=latent(1, j), &
                             sensible_heat_flux=sensible(1, j), evaporation=evaporation(1, j), &
                             stress=stress(1, j))
      else
         call air_sea_fluxes(config, sst(:n, j:last), status, mask=mask(:n, j:last), &
                             air_temperature=air(:n, j:last), wind_speed=wind(:n, j:last), &
                             specific_humidity=humidity(:n, j:last), stress=stress(:n, j:last), &
                             pressure=pressure(:n, j:last), latent_heat_flux=latent(:n, j:last), &
                             sensible_heat_flux=sensible(:n, j:last), &
                             evaporation=evaporation(:n, j:last))
      end if
   end subroutine fluxes
end program call_cost
