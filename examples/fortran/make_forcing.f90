!> Write a made-up monthly climatology in the manual's groups: big-endian, direct access, CGS.
program make_forcing
   use, intrinsic :: iso_fortran_env, only: real32, real64
   implicit none
   integer, parameter :: nx = 24, ny = 13
   real(real64), parameter :: radian = atan(1.0_real64)/45  !! Of a degree [1]
   real(real64), dimension(nx, ny) :: latitude, longitude  !! [rad]
   real(real64) :: season(nx, ny)  !! 1 in the height of summer at a pole [1]
   real(real64) :: sst(nx, ny)     !! [degC]
   integer :: wind, heat, bulk, rain, runoff, month, i

   latitude = spread([((10*i - 70)*radian, i=1, ny)], 1, nx)
   longitude = spread([(15*i*radian, i=1, nx)], 2, ny)
   wind = opened("wind.bin")
   heat = opened("heat.bin")
   bulk = opened("bulk.bin")
   rain = opened("rain.bin")
   runoff = opened("runoff.bin")
   do month = 1, 12
      season = -cos((30*month - 15)*radian)*sin(latitude)
      sst = 28*cos(latitude)**2 + 4*season + sin(longitude)
      write (wind) real([-cos(4*latitude), 0.2_real64*sin(longitude)], real32)
      write (heat) real([2.1e5_real64*cos(latitude) + 8.0e4_real64*season, &
                         -5.0e4_real64 - 2.0e2_real64*sst, sst], real32)
      write (bulk) real([sst - 1, 3.0e-3_real64*exp(0.064_real64*(sst - 1)), &
                         700 - 200*season + 100*cos(longitude), 1013 + 5*sin(3*latitude)], real32)
      write (rain) real(4.0e-6_real64*(1 + 0.6_real64*cos(6*latitude)), real32)
      write (runoff) real(2.0e-6_real64*max(cos(longitude), 0.0_real64)**8, real32)
   end do

contains

   integer function opened(path) result(unit)
      character(len=*), intent(in) :: path

      open (newunit=unit, file=path, access="stream", action="write", status="replace", &
            convert="big_endian")
   end function opened
end program make_forcing
